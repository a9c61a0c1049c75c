"""The tables and figures of ``validate``, for people."""

from collections.abc import Iterator, Sequence

import pandas as pd

from comparisons.evidence.measured_sets import MeasuredSet
from comparisons.evidence.validation_statistics import outcomes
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
    """Predicted against measured, coloured ``by`` set or method, with a panel for each of the other."""
    points = table[(table.measured > 0) & (table.predicted > 0)]
    labels, panels = list(points[by].unique()), []
    for keys, rows in points.groupby(
        ["quantity", *(["method"] if by == "set" else [])], sort=False
    ):
        quantity = str(keys[0])
        ends = pd.Series([0.8 * rows.measured.min(), 1.25 * rows.measured.max()])
        lines = [Line("", ends, ends * factor, "guide") for factor in (0.5, 1, 2)]
        for label, each in rows.groupby(by, sort=False):
            lines.append(
                Line(str(label), each.measured, each.predicted, "points", labels.index(label))
            )
        if not (failed := rows[rows.failure != ""]).empty:
            lines.append(Line("the test failed", failed.measured, failed.predicted, "ringed"))
        axes = (
            Axis(side, quantity_named(quantity).unit, True) for side in ("Measured", "Predicted")
        )
        panels.append(
            Panel(next(axes), next(axes), lines, ", ".join(map(str, keys)).replace("_", " "))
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
    errors, failures, doubts = (
        pd.DataFrame(table.attrs[key]) for key in ("summary", "failures", "doubts")
    )
    links = {each.name: f"set-{number}" for number, each in enumerate(sets, start=1)}
    overview = table[table.quantity == table.quantity.mode()[0]].sort_values(
        "method", kind="stable"
    )
    charts = [parity_chart(overview, "parity", "set")] if len(sets) > 1 else []
    yield Section("Errors", [ERRORS], readable(errors), charts, links=links)
    if not failures.empty:
        yield Section(
            "Failures", [FAILURES], readable(failures), links=links, warnings=missed_failures(table)
        )
    for each in sets:
        file, rows = each.file, table[table["set"] == each.name]
        marked = (("Inferred", file.inferred), ("Assumed", file.assumed))
        text = [f"{file.title}. {file.credit}", file.remark]
        text += [f"{word}: {'; '.join(inputs)}." for word, inputs in marked if inputs]
        unanswered = rows[rows.status != "ok"].drop_duplicates(["test", "method"])
        text += [
            f"{row.test}, {row.method}: {row.status}, {row.note}" for row in unanswered.itertuples()
        ]
        chart = parity_chart(rows, f"parity-{links[each.name]}", "method")
        yield Section(
            each.name,
            list(filter(None, text)),
            tests_table(rows, system),
            [chart],
            links[each.name],
        )
        if not (own := doubts[doubts["set"] == each.name]).empty:
            yield Section(
                "Its doubtful inputs", [DOUBTS], readable(own.drop(columns="set")), level=3
            )
