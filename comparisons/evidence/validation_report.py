"""The tables and figures of the report that ``validate`` writes."""

from collections.abc import Iterator, Sequence

import pandas as pd

from comparisons.evidence.validation_statistics import outcomes
from comparisons.measured.measured_sets import MeasuredSet
from comparisons.report.charts import Chart
from comparisons.report.page import Section
from comparisons.report.panels import Axis, Line, Panel
from comparisons.report.tables import in_shown_units
from workbench.quantities import quantity_named

_SHARES = ("mean_error", "within_20", "unsafe", "error_with_failures")
_FORMS = {"bias": "{:+z.2f}", "scatter": "{:.2f}", "least_move": "×{:.2f}", "most_move": "×{:.2f}"}
ERRORS = (
    "Errors are over the tests that did not fail; the last column counts those that did too. Bias and "
    "scatter are the mean and standard deviation of ln(predicted / measured). A test with no "
    "prediction is not within 20%. Unsafe is too little displacement, or too much strength."
)
FAILURES = (
    "A failure is predicted if the method collapses or passes every limit, warned if a warning names "
    "its kind, and otherwise missed. A false alarm is a collapse, a shear over its capacity or a "
    "warning of buckling, for a test that stood. The last column counts those of shear."
)
DOUBTS = "By sdof, with one input read another way; and the least and most that a prediction moves."


def readable(summary: pd.DataFrame) -> pd.DataFrame:
    """A table of statistics as text, with shares in per cent."""
    forms = _FORMS | dict.fromkeys(_SHARES, "{:.0%}")
    texts = {
        name: ["–" if pd.isna(value) else form.format(value) for value in summary[name]]
        for name, form in forms.items()
        if name in summary
    }
    return summary.assign(**texts).rename(columns=lambda name: name.replace("_", " "))


def missed_failures(table: pd.DataFrame) -> list[str]:
    """A line for each test whose failure some method gave no sign of."""
    tests = outcomes(table)
    groups = tests[tests.outcome == "missed"].groupby(["set", "test", "failure"], sort=False)
    return [
        f"{name}, {test}: {failure}, missed by {', '.join(rows.method)}"
        for (name, test, failure), rows in groups
    ]


def parity_chart(table: pd.DataFrame, name: str, by: str) -> Chart:
    """Plot predicted against measured values, coloured ``by`` set or method.

    There is a panel for each quantity, and when the colours are by set, for each method too.
    """
    points = table[(table.measured > 0) & (table.predicted > 0)]
    labels, panels = list(points[by].unique()), []
    by_panel = ["quantity", "method"] if by == "set" else ["quantity"]
    for keys, rows in points.groupby(by_panel, sort=False):
        unit, title = quantity_named(rows.quantity.iloc[0]).unit, ", ".join(keys).replace("_", " ")
        ends = pd.Series([0.8 * rows.measured.min(), 1.25 * rows.measured.max()])
        lines = [Line("", ends, ends * factor, "guide") for factor in (0.5, 1, 2)]
        for label, each in rows.groupby(by, sort=False):
            lines.append(Line(label, each.measured, each.predicted, "points", labels.index(label)))
        if not (failed := rows[rows.failure != ""]).empty:
            lines.append(Line("the test failed", failed.measured, failed.predicted, "ringed"))
        panels.append(
            Panel(Axis("Measured", unit, True), Axis("Predicted", unit, True), lines, title)
        )
    return Chart(name, "Predicted against measured. Dashed: equal, and a factor of two.", panels)


def tests_table(rows: pd.DataFrame, system: str) -> pd.DataFrame:
    """One set's tests, with a column for each method."""
    rows = in_shown_units(rows, ["measured", "predicted"], system)
    keys = ["test", "quantity"]
    wide = rows.drop_duplicates(keys).set_index(keys)[["unit", "failure", "measured"]]
    for method, each in rows.groupby("method", sort=False):
        wide[method] = each.set_index(keys).predicted
    return wide.reset_index()


def sections(table: pd.DataFrame, sets: Sequence[MeasuredSet], system: str) -> Iterator[Section]:
    """The summaries, and then each set."""
    names = ("summary", "failures", "doubts")
    errors, failures, doubts = (pd.DataFrame(table.attrs[name]) for name in names)
    links = {each.name: f"set-{number}" for number, each in enumerate(sets, start=1)}
    commonest = table[table.quantity == table.quantity.mode()[0]]
    overview = commonest.sort_values("method", kind="stable")
    charts = [parity_chart(overview, "parity", "set")] if len(sets) > 1 else []
    yield Section("Errors", [ERRORS], readable(errors), charts, links=links)
    if not failures.empty:
        missed = missed_failures(table)
        yield Section("Failures", [FAILURES], readable(failures), links=links, warnings=missed)
    for each in sets:
        file, rows = each.file, table[table["set"] == each.name]
        marked = (("Inferred", file.inferred), ("Assumed", file.assumed))
        text = [f"{file.title}. {file.credit}", file.remark]
        text += [f"{word}: {'; '.join(inputs)}." for word, inputs in marked if inputs]
        unanswered = rows[rows.status != "ok"].drop_duplicates(["test", "method"])
        for row in unanswered.itertuples():
            text.append(f"{row.test}, {row.method}: {row.status}, {row.note}")
        anchor, text = links[each.name], list(filter(None, text))
        chart = parity_chart(rows, f"parity-{anchor}", "method")
        yield Section(each.name, text, tests_table(rows, system), [chart], anchor)
        if not (own := doubts[doubts["set"] == each.name].drop(columns="set")).empty:
            yield Section("Its doubtful inputs", [DOUBTS], readable(own), level=3)
