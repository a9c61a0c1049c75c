"""The tables of the commands that analyse a user's cases."""

from __future__ import annotations

from typing import TYPE_CHECKING

from comparisons.cli.printing import Parts
from comparisons.report.summary import comparison, remarks, utilisations
from comparisons.report.tables import in_shown_units

if TYPE_CHECKING:
    import pandas as pd

    from comparisons.design.running import Run


def of_run(run: Run) -> Parts:
    """The comparison, the utilisations and the remarks."""
    yield comparison(run.rows, run.attrs["units"])
    yield utilisations(run.rows)
    yield from remarks(run.rows, run.attrs["units"])
    yield run.attrs["backing"]


def of_sweep(table: pd.DataFrame) -> Parts:
    """The first cases' headline values, the agreement with FE, and the first failures."""
    import pandas as pd

    from comparisons.sweeping.summary import MOST_SHOWN

    names = table.case.unique()[:MOST_SHOWN]
    listed = in_shown_units(table[table.case.isin(names)], ["value"], table.attrs["units"])
    heading = f"{table.quantity.iloc[0]} [{listed.unit.iloc[0]}]"
    yield f"{heading}, for {len(names)} of {table.attrs['cases']} cases:"
    yield listed.pivot_table(
        "value", "case", "method", "first", sort=False, dropna=False
    ).reset_index()
    if table.attrs["reference"] != "fe":
        yield f"Against {table.attrs['reference']}:"
    yield agreement_view(pd.DataFrame(table.attrs["summary"]))
    for row in table[table.status == "failed"].head(MOST_SHOWN).itertuples():
        yield f"{row.case}, {row.method}: {row.note}"


def agreement_view(table: pd.DataFrame) -> pd.DataFrame:
    """The agreement with the reference, short enough for a terminal."""
    return table.drop(columns=["compared", "within_15"], errors="ignore").round(3)


def of_curve(table: pd.DataFrame) -> Parts:
    """The points."""
    from comparisons.pressure_impulse.curves import readable_points

    yield readable_points(table, table.attrs["units"])


def of_vent(table: pd.DataFrame) -> Parts:
    """The leaves tried."""
    from comparisons.design.vent import readable_leaves

    yield readable_leaves(table, table.attrs["units"])
    if not table.chosen.any():
        yield "No leaf tabled at this vent area strikes within the allowable stress."
