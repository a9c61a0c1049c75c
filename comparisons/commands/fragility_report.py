"""A fragility curve as people are shown it."""

import numpy as np
import pandas as pd

from comparisons.commands.fragility_estimates import CONFIDENCE
from comparisons.commands.fragility_search import PILOT
from comparisons.commands.fragility_trials import PASS, Trials
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel

_PROBABILITY = Axis("Probability of failing")
_MOST_DRAWN, _BINS = 4, 5
_MEANING = (
    "The probability is the share of the samples that do not pass the design check under that multiple of "
    "their load. One with no verdict, or whose analysis failed, has not passed. The interval is "
    f"{CONFIDENCE:.0%}, and its lower end counts only those that are shown to fail."
)


def fragility_charts(table: pd.DataFrame) -> list[Chart]:
    """Each method's curve, with its interval at each load factor."""
    lines = []
    for colour, (method, rows) in enumerate(table.groupby("method", sort=False)):
        is_corrected = method == "fe"
        label = "corrected by fe" if is_corrected else str(method)
        # A missing point lifts the pen between one interval and the next.
        bars = np.column_stack((rows.lower, rows.upper, np.full(len(rows), np.nan))).ravel()
        lines.append(Line(label, rows.load_factor, rows.probability, "joined", colour))
        lines.append(Line("", np.repeat(rows.load_factor.to_numpy(), 3), bars, "ink", colour % 8))
    caption = (
        f"The probability of failing the design check. Each bar is a {CONFIDENCE:.0%} interval."
    )
    return [Chart("fragility", caption, [Panel(Axis("Load factor"), _PROBABILITY, lines)])]


def driver_chart(
    inputs: pd.DataFrame, ranked: pd.DataFrame, trials: Trials, factors: list[float]
) -> Chart:
    """The probability within each fifth of the leading inputs, where the curve is nearest to a half."""
    failing = trials.first_failures().endings[inputs.index] != PASS
    column, lines = int(np.abs(failing.mean(axis=0) - 0.5).argmin()), []
    for colour, name in enumerate(ranked.dropna(subset="correlation").input[:_MOST_DRAWN]):
        percentiles = 100 * (inputs[name].rank() - 0.5) / len(inputs)
        bins = pd.DataFrame({"x": percentiles, "y": failing[:, column]})
        means = bins.groupby(percentiles // (100 / _BINS)).mean()
        lines.append(Line(name, means.x, means.y, "joined", colour))
    caption = (
        f"At a load factor of {factors[column]:g}, by where each input lies among its samples."
    )
    title = lines[0].label if len(lines) == 1 else ""
    return Chart(
        "drivers",
        caption,
        [Panel(Axis("Percentile of the input", "%"), _PROBABILITY, lines, title)],
    )


def readable_rows(table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns of the FE correction, if there was none."""
    unused = [] if table.fe_runs.any() else ["fe_runs", "shift"]
    return table.drop(columns=["samples", *unused]).round(4)


def summary_lines(table: pd.DataFrame) -> list[str]:
    """What the rows mean, how far FE moved them, and how many trials have no answer."""
    lines = [f"{table.samples.iloc[0]:,} samples. {_MEANING}"]
    for method, count in table.attrs["inferred"].items():
        if count:
            lines.append(
                f"By {method}, none of the first {PILOT} samples did worse under a lighter load. So "
                f"{count:,} passes of the others are inferred from a pass under a heavier one; "
                "--every-trial runs them."
            )
    corrected = table[table.method == "fe"]
    if runs := int(corrected.fe_runs.sum()):
        spent = f"fe was run {runs} times, on the samples nearest the limit"
        if corrected.probability.isna().all():
            lines.append(f"{spent}. None of those runs has an answer, so nothing is corrected.")
        else:
            most = corrected.loc[corrected["shift"].abs().idxmax()]
            lines.append(
                f"{spent}. That moved the estimate of {table.attrs['corrects']} by up to "
                f"{most['shift']:+.3f}: from {most.probability - most['shift']:.3f} to "
                f"{most.probability:.3f}, at a load factor of {most.load_factor:g}."
            )
    return [*lines, *table.attrs["failures"]]
