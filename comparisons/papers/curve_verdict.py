"""The verdict on a digitised curve, from its greatest gap to one of our lines."""

import math

import numpy as np

from comparisons.kinds.frame_charts import STOREY
from comparisons.papers.digitised_curves import FEWEST_POINTS
from comparisons.papers.ledger import Entry, Inputs, Printed, Tolerance, beside, compare
from comparisons.report.display import si_unit, with_unit
from comparisons.report.panels import Axis, Line, Panel
from workbench.curves import Curve
from workbench.findings import in_words

_COVERED = 0.9  # Of the points: agreement over fewer says too little of the curve.
_OVERHANG = 0.02  # Of our line's length: a click may fall that far beyond its end.


def _as_function(panel: Panel, curve: Curve) -> tuple[Curve, Axis, Axis]:
    """A drift profile is read along its storeys, and a P-I curve along its pulses' durations."""
    if panel.y == STOREY:
        return Curve(curve.y, curve.x), panel.y, panel.x
    if panel.x.log and panel.x.label.startswith("Impulse"):
        duration = Axis("Duration", "1" if panel.x.unit == "1" else "s", log=True)
        return Curve(2 * curve.x / curve.y, curve.y), duration, panel.y
    return curve, panel.x, panel.y


def _ours_at(ours: Curve, theirs: Curve, along: Axis, up: Axis) -> np.ndarray:
    """Straight between our points as the axes draw them; NaN beyond their ends."""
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
    """An entry for the curve, and for a history another for its peak. ``points`` are in SI.

    The gap is a share of the curve's greatest value, or on a logarithmic axis of each point's own.
    """
    theirs, along, up = _as_function(panel, points)
    ours = _as_function(panel, Curve(np.asarray(line.x, float), np.asarray(line.y, float)))[0]
    own = _ours_at(ours, theirs, along, up)
    shared, label = np.isfinite(own), label._replace(quantity="curve", unit=si_unit(up.unit))
    if shared.sum() < FEWEST_POINTS:
        spans = [
            " to ".join(with_unit(float(end(each.x)), along.unit, "si") for end in (np.min, np.max))
            for each in (theirs, ours)
        ]
        why = f"it runs from {spans[0]} and our line from {spans[1]}, so check its units"
        return [beside(label, math.nan, inputs, why)]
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
        entry = beside(point, own[worst], inputs, why)
    if along.unit != "s" or along.log:
        return [entry]
    peak = label._replace(quantity="peak", value=float(theirs.y.max()))
    until = np.append(ours.y[ours.x <= theirs.x.max()], own[shared])
    return [entry, compare(peak, float(np.nanmax(until)), allowed, inputs)]
