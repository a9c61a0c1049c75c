"""The steps of ``explain`` for people: their table, their waterfall chart, and their summary over a sweep."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from comparisons.report.charts import Chart
from comparisons.report.display import shown
from comparisons.report.page import Section
from comparisons.report.panels import Axis, Line, Panel

ORDER_MATTERS = (
    "Each step keeps the changes above it, so the factors depend on the order of the steps. "
    "Their product does not."
)
# Our choices. A step matters to a case if it changes the peak by this factor. A sweep is split at these
# quantiles of a parameter. A split is shown if its two parts differ by this much in ln(factor), and if it
# accounts for this many times the variance that one split would by chance, or else for half of it.
_MATTERS, _SPLITS, _LEAST_CONTRAST, _BEYOND_CHANCE = 1.1, np.linspace(0.05, 0.95, 19), 0.02, 15.0
_MOST_PLOTTED, _HALF_BAR = 3, 0.35
_PEAK = Axis("Peak displacement", "m")


def readable_steps(rows: pd.DataFrame) -> pd.DataFrame:
    """One case's steps in shown units, each with its peak against that of ``fe``."""
    values, label = shown(rows.value.to_numpy(), "m", rows.attrs["units"])
    last = rows.value.iloc[-1] if len(rows) > 1 else math.nan
    return pd.DataFrame(
        {
            "step": rows.step,
            f"peak [{label}]": values,
            "factor": ["–" if math.isnan(each) else f"{each:.3f}" for each in rows.factor],
            "vs fe": [
                "–" if math.isnan(each) else f"{each:+z.1%}" for each in rows.value / last - 1
            ],
        }
    )


def case_remarks(rows: pd.DataFrame) -> list[str]:
    """Which step matters most, and why any has no peak."""
    said = [
        f"{row.step}: {row.note}." for row in rows.drop_duplicates("note").itertuples() if row.note
    ]
    if len(rows) == 1:
        return said
    if rows.value.isna().any():
        said.append("A step after one that has no peak has the factor of both.")
    if (sizes := np.log(rows.factor.iloc[1:]).abs()).max() > 0:
        most = rows.loc[sizes.idxmax()]
        said.insert(0, f"What matters most is the {most.step}, with a factor of {most.factor:.2f}.")
    return [*said, f"The last peak is that of fe. {ORDER_MATTERS}"]


def _bar(label: str, row: float, start: float, end: float, colour: int | None) -> Line:
    low, high = row - _HALF_BAR, row + _HALF_BAR
    return Line(label, [start, end, end, start], [low, low, high, high], "solid", colour)


def waterfall(steps: Sequence[str], values: Sequence[float], axis: Axis) -> Panel:
    """The first value and the last as whole bars, and between them a bar for each change."""
    lines, labels, before = [], [], math.nan
    for row, (step, value) in enumerate(zip(steps, values, strict=True)):
        if math.isnan(value):
            labels.append(f"{step}: no peak")
            continue
        if math.isnan(before):
            labels.append(step)
            lines.append(_bar("_whole", row, 0.0, value, None))
        else:
            labels.append(f"{step}  × {value / before:.2f}")
            change = ("raises the peak", 1) if value > before else ("lowers the peak", 0)
            label = change[0] if value != before else "_level"
            lines.append(_bar(label, row, before, value, change[1]))
        lines.append(Line("_onward", [value, value], [row, row + 1], "guide"))
        before = value
    if len(steps) > 1 and not math.isnan(values[-1]):
        labels.append("fe")
        lines.append(_bar("_whole", len(steps), 0.0, values[-1], None))
    return Panel(axis, Axis("", names=tuple(labels)), lines)


def waterfall_chart(rows: pd.DataFrame) -> Chart:
    """That of one case, or that of the geometric mean of a sweep's factors."""
    if "summary" not in rows.attrs:
        panel = waterfall(list(rows.step), list(rows.value), _PEAK)
        return Chart("waterfall", f"The peak after each step. {ORDER_MATTERS}", [panel])
    summary, method = rows.attrs["summary"], rows.step.iloc[0]
    values = np.cumprod([1.0, *summary["mean_factor"]]).tolist()
    panel = waterfall([method, *summary["step"]], values, Axis(f"Peak over that of {method}"))
    return Chart("waterfall", f"The geometric mean of each step's factor. {ORDER_MATTERS}", [panel])


def case_sections(rows: pd.DataFrame) -> list[Section]:
    """The report of one case."""
    return [Section("Steps", case_remarks(rows), readable_steps(rows), [waterfall_chart(rows)])]


def factors_by_case(rows: pd.DataFrame) -> pd.DataFrame:
    """A column for each step, and a row for each case that has a peak at all of its steps.

    A step that a case does not have, such as damping, leaves its peak as it is.
    """
    cases = rows.groupby("case", sort=False)
    order: list[str] = []
    for steps in dict.fromkeys(tuple(each.step) for _, each in cases):
        for place, step in enumerate(steps):
            if step not in order:
                order.insert(order.index(steps[place - 1]) + 1 if place else 0, step)
    is_whole = cases.value.transform("count") == cases.value.transform("size")
    factors = rows[is_whole].pivot(index="case", columns="step", values="factor")
    return factors.reindex(columns=order[1:]).fillna(1.0)


def _goes_with(factors: pd.Series, parameters: pd.DataFrame) -> tuple[str, float, float, float]:
    """The parameter and its value that best part the cases in two by a step's factor, and each part's mean.

    It is the split that accounts for most of the variance of the logarithms, so that it says little where
    the factors are all alike or owe their scatter to chance.
    """
    logarithms, count = np.log(factors.to_numpy()), len(factors)
    best, found = 0.0, ("", math.nan, math.nan, math.nan)
    if count < 2 or np.ptp(logarithms) < _LEAST_CONTRAST:
        return found
    tamed = np.clip(logarithms, *np.quantile(logarithms, [0.02, 0.98], method="nearest"))
    for name, values in parameters.loc[factors.index].dropna(axis=1).items():
        for split in np.unique(np.quantile(values, _SPLITS, method="lower")):
            if (is_low := values.to_numpy() <= split).all():
                continue
            contrast = tamed[is_low].mean() - tamed[~is_low].mean()
            between = round(is_low.var() * contrast**2, 12)
            if between > best and abs(contrast) >= _LEAST_CONTRAST:
                means = (math.exp(logarithms[side].mean()) for side in (is_low, ~is_low))
                best, found = between, (str(name), split, next(means), next(means))
    is_clear = best >= tamed.var() * min(_BEYOND_CHANCE / count, 0.5)
    return found if is_clear else ("", math.nan, math.nan, math.nan)


def step_summary(rows: pd.DataFrame, parameters: pd.DataFrame) -> pd.DataFrame:
    """For each step of a sweep: its factors, how often it matters, and the parameter that it goes with."""
    factors = factors_by_case(rows)
    sizes = np.log(factors).abs()
    greatest = sizes.idxmax(axis=1) if factors.size else pd.Series(dtype=str)
    found = [
        (
            step,
            len(each),
            math.exp(np.log(each).mean()),
            *each.quantile([0.1, 0.9]),
            (sizes[step] > math.log(_MATTERS)).mean(),
            (greatest == step).mean(),
            *_goes_with(each, parameters),
        )
        for step, each in factors.items()
    ]
    spread = ["mean_factor", "tenth_percentile", "ninetieth_percentile"]
    shares = ["share_over_10_percent", "share_greatest"]
    designs = ["parameter", "split", "factor_up_to_split", "factor_beyond_split"]
    return pd.DataFrame(found, columns=["step", "cases", *spread, *shares, *designs])


def readable_summary(rows: pd.DataFrame) -> pd.DataFrame:
    """The summary of a sweep, for people."""
    found = [
        (
            row.step,
            f"{row.mean_factor:.2f}",
            f"{row.tenth_percentile:.2f} to {row.ninetieth_percentile:.2f}",
            f"{row.share_over_10_percent:.0%}",
            f"{row.share_greatest:.0%}",
            row.parameter
            and f"{row.factor_up_to_split:.2f} up to {row.parameter} = {row.split:.3g}, "
            f"{row.factor_beyond_split:.2f} beyond",
        )
        for row in pd.DataFrame(rows.attrs["summary"]).query("cases > 0").itertuples()
    ]
    headings = [
        "step",
        "mean factor",
        "middle 80%",
        "over 10%",
        "greatest",
        "mean factor by design",
    ]
    return pd.DataFrame(found, columns=headings)


def sweep_remarks(rows: pd.DataFrame) -> list[str]:
    """What the summary rests on."""
    total, whole = rows.case.nunique(), max(rows.attrs["summary"]["cases"], default=0)
    said = f"Over the {whole} of {total} cases that have a peak at every step"
    if (lacking := rows[rows.value.isna()]).size:
        first = lacking.iloc[0]
        said += f"; the first that has not is {first.case}, at {first.step}: {first.note}"
    shares = (
        "The percentages are of the cases in which a step changes the peak by over 10%, and in which it "
        "changes it most."
    )
    return [f"{said}. {shares}", ORDER_MATTERS]


def designs_chart(rows: pd.DataFrame, parameters: pd.DataFrame) -> Chart:
    """The steps that matter most often, each against the parameter that it goes with."""
    factors, summary = factors_by_case(rows), pd.DataFrame(rows.attrs["summary"])
    panels = []
    for row in (
        summary[summary.parameter != ""]
        .nlargest(_MOST_PLOTTED, "share_over_10_percent")
        .itertuples()
    ):
        values = parameters.loc[factors.index, row.parameter]
        is_wide = 0 < 20 * values.min() < values.max()
        lines = [
            Line("_level", [values.min(), values.max()], [1, 1], "guide"),
            Line("_cases", values, factors[row.step], "points", 0),
        ]
        factor = Axis("Factor", log=factors[row.step].max() > 3 * factors[row.step].min())
        panels.append(Panel(Axis(row.parameter, log=is_wide), factor, lines, row.step))
    return Chart(
        "designs",
        "Each point is a case. Its parameters are by the method that is explained.",
        panels,
    )


def sweep_sections(rows: pd.DataFrame, parameters: pd.DataFrame) -> list[Section]:
    """The report of a sweep."""
    charts = [waterfall_chart(rows), designs_chart(rows, parameters)]
    return [
        Section("Which assumption matters", sweep_remarks(rows), readable_summary(rows), charts)
    ]
