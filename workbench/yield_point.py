"""The equivalent yield point of a resistance curve, which is tied to its collapse mechanism."""

import math
from typing import NamedTuple

import numpy as np

from workbench.curves import Array, Curve, first_crossing

# In yield strains. At the first an I section carries its plastic moment if it stays elastic; at the
# second a real one is within a few per cent of it, and hardening has hardly begun.
_SHAPE_FACTOR, HINGED = 1.15, 2.0


class YieldPoint(NamedTuple):
    """The corner of the equivalent elastic-plastic curve, in m and N."""

    displacement: float
    resistance: float


def equal_area_point(resistance: Curve, end: float) -> YieldPoint:
    """The elastic-plastic curve of equal area, up to the greatest resistance before ``end``.

    On a trilinear curve this is the equivalent deflection XE of UFC 3-340-02 eq. 3-34.
    """
    kept = slice(int(resistance.x.searchsorted(end)) + 1)
    x, y = resistance.x[kept].astype(float), resistance.y[kept].astype(float)
    if end < x[-1]:
        x[-1], y[-1] = end, resistance.at(end)
    if not (top := int(y.argmax())):  # It has buckled, and resists nothing.
        return YieldPoint(float(x[-1]), 0.0)
    area = float(np.dot(x[1 : top + 1] - x[:top], y[1 : top + 1] + y[:top])) / 2
    return YieldPoint(2 * (float(x[top]) - area / float(y[top])), float(y[top]))


def _lost_at(resistance: Curve) -> float:
    """Where it first has no resistance left; infinite if nowhere. What it regains later is no guide."""
    return (
        first_crossing(resistance.x[1:], -resistance.y[1:], 0.0)
        if len(resistance.x) > 1
        else math.inf
    )


def as_if_cracked(resistance: Curve, first_hinge: Array) -> Curve:
    """The curve with its secant in place of all that comes before first yield.

    Ductility is about yielding, so the stiffness of uncracked concrete must not count toward it.
    ``first_hinge`` is, at each point, the greatest strain anywhere over the yield strain.
    """
    x, y = resistance
    yielded = min(first_crossing(x, first_hinge, 1.0), float(x[-1]))
    if yielded > _lost_at(resistance):  # It fails without yielding.
        return resistance
    secant = x * np.interp(yielded, x, y) / yielded
    return Curve(x, np.where(x < yielded, secant, y))


def last_hinge(span: Array, support: Array, release: Array | float) -> Array:
    """The strain over the yield strain in the last of the two hinges that a mechanism needs.

    A fixed end that turns on a spring may never yield, and its span would then have no yield point.
    ``release`` is the end's rotation over the support rotation: 0 if it is rigid, and 1 or more if it is
    pinned. Our assumption is that the end counts as at least that share of the span's hinge.
    """
    return np.asarray(np.minimum(span, np.maximum(support, release * span)))


def equivalent_yield(resistance: Curve, mechanism: Array) -> YieldPoint:
    """The equal-area point of a curve, taken up to where its collapse mechanism has formed.

    ``mechanism`` is, at each point, the strain over the yield strain in the last hinge that the
    mechanism needs. What hardening or membrane action adds afterwards does not count. A curve that
    stiffens has no knee, so the yield displacement is never put past that hinge's own yielding.
    """
    hinged = first_crossing(resistance.x, mechanism, HINGED)
    point = equal_area_point(resistance, min(hinged, _lost_at(resistance)))
    yielded = first_crossing(resistance.x, mechanism, _SHAPE_FACTOR)
    return YieldPoint(min(point.displacement, yielded), point.resistance)
