"""Each command's table as people are shown it. A view imports what it needs, so that --help is quick."""

from __future__ import annotations

from typing import TYPE_CHECKING

from comparisons.cli.printing import Parts
from comparisons.report.tables import in_shown_units

if TYPE_CHECKING:
    import pandas as pd

    from comparisons.commands.run import Run

_MOST_LISTED = 20


def of_run(run: Run) -> Parts:
    """The comparison, the utilisations, the checks and the remarks; or a line for each member."""
    from comparisons.report.checks import check_table
    from comparisons.report.summary import remarks, utilisations

    results = run.listed
    yield run.comparison()
    if run.members:
        for outcome in (each.outcome for each in run.members):
            if (found := outcome.verdict) and found.standing == "NO VERDICT":
                yield f"{outcome.case}: {found.finding}"
            elif not found or (found.governing and found.governing.reason):
                yield from (
                    f"{outcome.case}, {line}"
                    for line in remarks(outcome.results, run.attrs["units"])
                )
        return
    yield utilisations(results)
    if found := run.shown.verdict:
        yield f"The checks by {found.method}:"
        yield check_table(
            run.shown.results[found.method].checks, run.attrs["units"], with_grounds=False
        )
    yield from remarks(results, run.attrs["units"])
    if unlisted := [name for name in run.shown.results if name not in results]:
        yield f"Also in the rows and the report, and listed here if named: {', '.join(unlisted)}."
    yield run.attrs["backing"]
    yield run.attrs["real_structure"]


def of_sweep(table: pd.DataFrame) -> Parts:
    """The first cases' headline values, the agreement with FE, and the first failures."""
    import pandas as pd

    from comparisons.commands.sweep_summary import MOST_SHOWN

    shown = {"method": table.attrs["shown_as"]}
    table = table.replace(shown)
    names = table.case.unique()[:MOST_SHOWN]
    listed = in_shown_units(table[table.case.isin(names)], ["value"], table.attrs["units"])
    heading = f"{table.quantity.iloc[0]} [{listed.unit.iloc[0]}]"
    yield f"{heading}, for {len(names)} of {table.attrs['cases']} cases:"
    yield listed.pivot_table(
        "value", "case", "method", "first", sort=False, dropna=False
    ).reset_index()
    if table.attrs["reference"] != "fe":
        yield f"Against {table.attrs['reference']}:"
    yield agreement_view(pd.DataFrame(table.attrs["summary"]).replace(shown))
    if "verdicts" in table.attrs:
        yield pd.DataFrame(table.attrs["not_passed"][:MOST_SHOWN])
    for row in table[table.status == "failed"].head(MOST_SHOWN).itertuples():
        yield f"{row.case}, {row.method}: {row.note}"


def agreement_view(table: pd.DataFrame) -> pd.DataFrame:
    """The agreement with the reference, short enough for a terminal."""
    return table.drop(columns=["compared", "within_15"], errors="ignore").round(3)


def of_fragility(table: pd.DataFrame) -> Parts:
    """The curve, the inputs that drive it, and what FE changed."""
    import pandas as pd

    from comparisons.commands.fragility_report import readable_rows, summary_lines

    yield readable_rows(table)
    yield pd.DataFrame(table.attrs["drivers"]).round(3)
    yield from summary_lines(table)


def of_sections(table: pd.DataFrame) -> Parts:
    """Every section."""
    from comparisons.commands.catalogue import readable_sections

    yield readable_sections(table)


def of_curve(table: pd.DataFrame) -> Parts:
    """The points."""
    from comparisons.commands.pi import readable_points

    yield readable_points(table, table.attrs["units"])
    yield table.attrs["covers"]


def of_vent(table: pd.DataFrame) -> Parts:
    """The leaves tried."""
    from comparisons.commands.vent import readable_leaves

    yield readable_leaves(table, table.attrs["units"])
    if not table.chosen.any():
        yield "No leaf tabled at this vent area strikes within the allowable stress."


def of_pushover(table: pd.DataFrame) -> Parts:
    """The events."""
    from comparisons.commands.pushover import curve_notes, event_table

    yield event_table(table, table.attrs["units"])
    yield from curve_notes(table)


def of_steps(table: pd.DataFrame) -> Parts:
    """One case's steps, or how much each matters over a sweep."""
    from comparisons.commands import explain_report as report

    if "summary" in table.attrs:
        yield from (report.readable_summary(table), *report.sweep_remarks(table))
    else:
        yield from (report.readable_steps(table), *report.case_remarks(table))


def of_validation(table: pd.DataFrame) -> Parts:
    """The errors, the failures, the doubts, and the first analyses that failed."""
    import pandas as pd

    from comparisons.evidence import validation_report as report

    for key, words in (
        ("summary", report.ERRORS),
        ("failures", report.FAILURES),
        ("doubts", report.DOUBTS),
    ):
        if not (summary := pd.DataFrame(table.attrs[key])).empty:
            yield words
            yield report.readable(summary)
    yield from report.missed_failures(table)[:_MOST_LISTED]
    failed = table[table.status == "failed"].drop_duplicates(["set", "test", "method"])
    for row in failed.head(_MOST_LISTED).itertuples():
        yield f"{row.set}, {row.test}, {row.method}: {row.note}"


def of_calibration(table: pd.DataFrame) -> Parts:
    """The agreement with the reference, and the formula or the fitted constants."""
    yield agreement_view(table.replace({"method": table.attrs["shown_as"]}))
    if "constants" in table.attrs:
        import pandas as pd

        from comparisons.calibration.constants_report import readable_constants

        yield readable_constants(pd.DataFrame(table.attrs["constants"]))
    yield from table.attrs["formula"]


def of_corrected(table: pd.DataFrame) -> Parts:
    """Every row, with its note if any has one."""
    from comparisons.calibration.correct import readable

    yield readable(table).drop(columns=[] if table.note.any() else ["note"])


def of_claims(table: pd.DataFrame) -> Parts:
    """A row for each claim, then what drifted."""
    state = table.drifted.map({True: "DRIFTED", False: "as recorded"})
    columns = ["claim", "basis", "metric", "bound", "value", "verdict", "inputs"]
    yield table[columns].assign(state=state)
    for row in table[table.drifted | table.claim.isin(table.attrs["calibrated"])].itertuples():
        yield f"{row.claim}: {row.note}"
    yield f"{int(table.drifted.sum())} of {len(table)} claims have drifted."


def of_readings(table: pd.DataFrame) -> Parts:
    """Each paper's score under each of its readings, and then what holds under which."""
    import pandas as pd

    from comparisons.papers.layout import ROBUST_KEY, by_reading

    scores = pd.DataFrame(table.attrs["readings"])
    scores = scores.astype({"reproduced": "Int64", "metric": float, "misfit": float})
    described = {(paper, subject): text for paper, subject, text in table.attrs["trials"]}
    for (paper, subject), own in scores.groupby(["paper", "subject"], sort=False):
        yield f"{paper}, {described.get((paper, subject), 'the items that have no other reading:')}"
        yield by_reading(own)
        yield ""
    yield ROBUST_KEY
    yield pd.DataFrame(table.attrs["robustness"])
    yield "Every value under every reading is in --format csv and in the folder of --out."


def of_ledger(table: pd.DataFrame) -> Parts:
    """The values that have a verdict, why those differ that do, and the scoreboard."""
    from comparisons.papers.layout import MOST_LISTED, READING_ORDER, scoreboard

    is_curve = table.quantity == "curve"  # The user's own, so it is shown even with no verdict.
    judged = table[(table.evidence != "none") | is_curve]
    sizes = judged.groupby(["paper", "item"]).verdict.transform("size")
    is_listed = (sizes <= MOST_LISTED) | (judged.quantity == "curve")
    listed = in_shown_units(judged[is_listed], ["published", "computed"], table.attrs["units"])
    yield listed[["paper", "item", "case", "quantity", *READING_ORDER]]
    explained = listed[(listed.verdict != "reproduced") | (listed.quantity == "curve")]
    by_note = explained.groupby(["paper", "item", "quantity", "note"], sort=False)
    for (paper, item, quantity, note), rows in by_note:
        yield f"{paper} {item}, {quantity} of {', '.join(rows.case)}: {note}"
    for (paper, item), rows in judged[~is_listed].groupby(["paper", "item"], sort=False):
        counts = ", ".join(f"{n} {verdict}" for verdict, n in rows.verdict.value_counts().items())
        yield f"{paper} {item} is too long to list: {counts}"
    yield ""
    yield scoreboard(table)
    for paper, _, description in table.attrs["trials"]:
        yield f"{paper}, {description}"
    if table.attrs["trials"]:
        yield "--readings gives the score under each reading, and what holds under any."
    yield "Every value, with a verdict or without, is in --format csv and in the folder of --out."
