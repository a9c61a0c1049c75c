"""A digitised curve drawn on one of our figures, and judged by its greatest gap to our line."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from comparisons.kinds.frame_charts import STOREY
from comparisons.papers.common import PublishedLine
from comparisons.papers.digitised_curves import FEWEST_POINTS, Digitised
from comparisons.papers.ledger import (
    Entry,
    Inputs,
    Printed,
    Reproduction,
    Tolerance,
    beside,
    compare,
    factor_to,
)
from comparisons.report.charts import Chart
from comparisons.report.display import shown, si_unit, with_unit
from comparisons.report.panels import Axis, Line, Panel
from workbench.curves import Curve
from workbench.errors import InputError
from workbench.findings import in_words
from workbench.hints import suggest
from workbench.io.frames import TableSource
from workbench.units import IMPULSE_UNITS

# The horizontal axis of a pressure-impulse curve that has no units.
SCALED_IMPULSE = Axis("Impulse, I / (u √(kM))", log=True)
# The share of the digitised points that our line must span, to be called reproduced.
_COVERED = 0.9
_OVERHANG = 0.02  # A digitised point may lie this share of our line's length beyond its end.
DEFAULT_SHARE = 0.1


def _as_function(panel: Panel, curve: Curve) -> tuple[Curve, Axis, Axis]:
    """Rearrange a curve so that it has one y for each x, and return it with its axes.

    A drift profile becomes a function of the storey, and a P-I curve a function of the pulse's duration.
    """
    if panel.y == STOREY:
        return Curve(curve.y, curve.x), panel.y, panel.x
    if panel.x == SCALED_IMPULSE or (panel.x.log and panel.x.unit in IMPULSE_UNITS):
        duration = Axis("Duration", "1" if panel.x.unit == "1" else "s", log=True)
        return Curve(2 * curve.x / curve.y, curve.y), duration, panel.y
    return curve, panel.x, panel.y


def _ours_at(ours: Curve, theirs: Curve, along: Axis, up: Axis) -> np.ndarray:
    """Interpolate our curve at the digitised points, straight as the axes draw it; NaN beyond its ends."""
    drawn = np.isfinite(ours.x) & np.isfinite(ours.y)
    x, at = (np.log(each) if along.log else each for each in (ours.x[drawn], theirs.x))
    y, order = np.log(ours.y[drawn]) if up.log else ours.y[drawn], np.argsort(x, kind="stable")
    slack = _OVERHANG * np.ptp(x)
    found = np.where((at >= x.min() - slack) & (at <= x.max() + slack), 1.0, np.nan)
    found *= np.interp(at, x[order], y[order])
    return np.exp(found) if up.log else found


def judge(
    label: Printed, panel: Panel, line: Line, points: Curve, allowed: Tolerance, inputs: Inputs
) -> list[Entry]:
    """Judge a digitised curve, and for a time history its peak too. ``points`` are in SI.

    The gap is a share of the curve's greatest value, or on a logarithmic axis of each point's own value.
    """
    theirs, along, up = _as_function(panel, points)
    ours, *_ = _as_function(panel, Curve(np.asarray(line.x, float), np.asarray(line.y, float)))
    own = _ours_at(ours, theirs, along, up)
    shared, label = np.isfinite(own), label._replace(quantity="curve", unit=si_unit(up.unit))
    if shared.sum() < FEWEST_POINTS:
        spans = [
            " to ".join(with_unit(float(end(each.x)), along.unit, "si") for end in (np.min, np.max))
            for each in (theirs, ours)
        ]
        why = f"it runs from {spans[0]} and our line from {spans[1]}, so check its units"
        return [beside(label, math.nan, why, inputs)]

    # The verdict on the curve is that on its worst point.
    greatest = float(np.abs(theirs.y).max())
    worst = int(np.nanargmax(np.abs(own - theirs.y) / (theirs.y if up.log else greatest)))
    where = (
        f"the worst of {shared.sum()} points, at {along.label.lower()} "
        f"{with_unit(float(theirs.x[worst]), along.unit, 'si')}"
    )
    beyond = "" if shared.all() else f"{(~shared).sum()} more lie beyond our line"
    band = allowed
    if not up.log:
        share = f"{100 * allowed.share:.3g}% of the curve's greatest value"
        band = Tolerance(allowed.share, in_words(share, allowed.reason), allowed.share * greatest)
    point = label._replace(value=float(theirs.y[worst]))
    entry = compare(point, own[worst], band, inputs, in_words(where, beyond))
    if entry.verdict == "reproduced" and shared.mean() < _COVERED:
        why = in_words("within tolerance, but over too little of the curve", where, beyond)
        entry = beside(point, own[worst], why, inputs)

    # A time history also gets a verdict on its peak, over the time that was digitised.
    if along.unit != "s" or along.log:
        return [entry]
    peak = label._replace(quantity="peak", value=float(theirs.y.max()))
    until = np.append(ours.y[ours.x <= theirs.x.max()], own[shared])
    return [entry, compare(peak, float(np.nanmax(until)), allowed, inputs)]


@dataclass(frozen=True)
class Tracing:
    """A digitised curve and the figure that it belongs on.

    ``words`` select the lines to judge it against: phrases of a panel's title and a line's label, separated
    by commas or colons.
    """

    item: str
    words: str
    file: TableSource
    digitised: Digitised
    units: tuple[str, str] | None
    tolerance: Tolerance
    inputs: Inputs = "assumed"


def _words(*texts: str) -> set[str]:
    return {" ".join(each.lower().split()) for each in re.split("[:,]", ",".join(texts))} - {""}


def _is_ours(line: Line) -> bool:
    """Whether a line is a labelled curve that we computed."""
    if (
        isinstance(line, PublishedLine)
        or not line.label
        or line.style in ("guide", "points", "ringed")
    ):
        return False
    return bool(np.isfinite(np.asarray(line.x, float) * np.asarray(line.y, float)).sum() > 1)


def _name(panel: Panel, line: Line) -> str:
    return ", ".join(filter(None, (panel.title, line.label)))


def _in_si(tracing: Tracing, panel: Panel, system: str) -> tuple[Curve, str]:
    """Convert the points to SI, and say in words which units they were read in."""
    given, axes = tracing.units or tracing.digitised.units, (panel.x, panel.y)
    units = given or tuple(shown(1.0, axis.unit, system)[1] for axis in axes)

    def converted(values: np.ndarray, unit: str, axis: Axis) -> np.ndarray:
        try:
            found = values * factor_to(unit, si_unit(axis.unit))
        except ValueError as error:
            raise InputError(f"{axis.label}: {error}", str(tracing.file), "units") from None
        if axis.log and found.min() <= 0:
            problem = f"{axis.label} is logarithmic; remove the points at or below zero"
            raise InputError(problem, str(tracing.file))
        return found

    points = Curve(*map(converted, tracing.digitised.points, units, axes))
    said = " and ".join(unit or "no unit" for unit in units)
    return points, f"read in {said}" + ("" if given else ", as our figure is: none were given")


def _chosen(chart: Chart, tracing: Tracing) -> list[tuple[int, Line]]:
    """Find the lines that the tracing's words select, each with the index of its panel."""
    panels, wanted = chart.panels, _words(tracing.words)
    lines = [(n, line) for n, panel in enumerate(panels) for line in panel.lines if _is_ours(line)]
    chosen = [(n, line) for n, line in lines if wanted <= _words(panels[n].title, line.label)]
    if not chosen:
        known = "; ".join(_name(panels[n], line) for n, line in lines) or "none"
        problem = f"{tracing.words!r} fits no line of {tracing.item}, whose lines are: {known}"
        raise InputError(problem, str(tracing.file), "curve")
    return chosen


def overlaid(found: Reproduction, tracing: Tracing, system: str) -> Reproduction:
    """Draw a digitised curve on its figure, and add the verdicts on it to the ledger."""
    charts = {chart.name: chart for chart in found.charts}
    if tracing.item not in charts:
        problem = f"{tracing.item!r} is not drawn; {suggest(tracing.item, charts)}"
        raise InputError(problem, str(tracing.file), "curve")
    chart, added, name = charts[tracing.item], [], tracing.file.name
    panels = list(chart.panels)
    for index, line in _chosen(chart, tracing):
        panel = chart.panels[index]
        points, read = _in_si(tracing, panel, system)
        label = Printed(tracing.item, f"{name}: {_name(panel, line)}", "", math.nan, "", note=read)
        added += judge(label, panel, line, points, tracing.tolerance, tracing.inputs)
        others = [each for each in panel.lines if each.label != f"digitised: {name}"]
        drawn = Line(f"digitised: {name}", *points, "points", len(others) + 1)
        panels[index] = replace(panel, lines=[*others, drawn])
    charts[chart.name] = replace(chart, panels=panels)
    return replace(found, entries=found.entries + added, charts=list(charts.values()))
