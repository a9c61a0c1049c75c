"""Each command's table as people are shown it."""

from collections.abc import Iterator

import pandas as pd

from comparisons.report.summary import comparison, remarks
from comparisons.report.tables import in_shown_units

Parts = Iterator[pd.DataFrame | str]
_MOST_LISTED = 20


def of_run(table: pd.DataFrame) -> Parts:
    """The comparison and the remarks."""
    yield comparison(table, table.attrs["units"])
    yield from remarks(table, table.attrs["units"])


def of_sweep(table: pd.DataFrame) -> Parts:
    """The first cases' headline values, the agreement with FE, and the first failures."""
    first = table.drop_duplicates(["case", "method"])
    names = first.case.unique()
    listed = in_shown_units(
        first[first.case.isin(names[:_MOST_LISTED])], ["value"], table.attrs["units"]
    )
    heading = f"{first.quantity.iloc[0]} [{listed.unit.iloc[0]}]"
    yield f"{heading}, for {min(len(names), _MOST_LISTED)} of {len(names)} cases:"
    yield listed.pivot_table(
        "value", "case", "method", "first", sort=False, dropna=False
    ).reset_index()
    yield _agreement(pd.DataFrame(table.attrs["summary"]))
    for row in first[first.status == "failed"].head(_MOST_LISTED).itertuples():
        yield f"{row.case}, {row.method}: {row.note}"


def _agreement(table: pd.DataFrame) -> pd.DataFrame:
    return table.drop(columns=["compared", "within_15"], errors="ignore").round(3)


def of_calibration(table: pd.DataFrame) -> Parts:
    """The agreement with FE, and the formula."""
    yield _agreement(table)
    yield from table.attrs["formula"]


def of_ledger(table: pd.DataFrame) -> Parts:
    """The values that have a verdict, why those differ that do, and the scoreboard."""
    from comparisons.papers.reproducing import scoreboard

    judged = in_shown_units(
        table[table.verdict != "not-comparable"], ["published", "computed"], table.attrs["units"]
    )
    yield judged.drop(columns="note")
    explained = judged[(judged.verdict != "reproduced") & ~judged.note.str.startswith("tolerance")]
    for (paper, item, quantity, note), rows in explained.groupby(
        ["paper", "item", "quantity", "note"], sort=False
    ):
        yield f"{paper} {item}, {quantity} of {', '.join(rows.case)}: {note}"
    yield ""
    yield scoreboard(table)
    yield "Values with no verdict are in --format csv, and in the report of --out."


def of_claims(table: pd.DataFrame) -> Parts:
    """A row for each claim, then what drifted."""
    state = table.drifted.map({True: "DRIFTED", False: "as recorded"})
    yield table[["claim", "basis", "metric", "bound", "value", "verdict"]].assign(state=state)
    for row in table[table.drifted].itertuples():
        yield f"{row.claim}: {row.note}"
    yield f"{int(table.drifted.sum())} of {len(table)} claims have drifted."


def of_curve(table: pd.DataFrame) -> Parts:
    """The points."""
    from comparisons.pressure_impulse import readable_points

    yield readable_points(table, table.attrs["units"])


def of_vent(table: pd.DataFrame) -> Parts:
    """The leaves tried."""
    from comparisons.vent_design import readable_leaves

    yield readable_leaves(table, table.attrs["units"])
    if not table.chosen.any():
        yield "No leaf tabled at this vent area strikes within the allowable stress."
