"""Definitions that both pipelines apply to their own curves, so that their rows are comparable."""

import math

import numpy as np

from workbench.results import Curve, Measure

COLLAPSE_ROTATION = math.radians(30)  # Far past every response limit, and past beam theory.
_PLATEAU = 0.1


def equivalent_yield(resistance: Curve) -> tuple[float, float]:
    """Yield displacement and resistance of the elastic-plastic curve of equal area.

    The curve is taken up to where its tangent first falls below a tenth of its secant, or else
    to where it is flattest. On a trilinear curve this is UFC 3-340-02's equivalent deflection XE.
    """
    x, y = resistance
    if len(x) < 3:
        return float(x[-1]), float(y[-1])
    slopes = (y[1:] - y[:-1]) / (x[1:] - x[:-1])
    flatness = slopes[1:] * x[1:-1] / y[1:-1]
    flat = flatness < _PLATEAU
    knee = 1 + int(flat.argmax() if flat.any() else flatness.argmin())
    area = float(np.dot(x[1 : knee + 1] - x[:knee], y[1 : knee + 1] + y[:knee])) / 2
    return 2 * (float(x[knee]) - area / float(y[knee])), float(y[knee])


def peak_values(
    peak: float, time: float, period: float, yield_displacement: float, arm: float | None = None
) -> dict[str, Measure]:
    """The quantities that follow from a peak. Support rotation is atan(peak / arm)."""
    values = {
        "peak_displacement": Measure(peak, "m"),
        "time_of_peak": Measure(time, "s"),
        "natural_period": Measure(period, "s"),
        "ductility": Measure(peak / yield_displacement, "1"),
    }
    if arm is not None:
        values["support_rotation"] = Measure(math.atan(peak / arm), "rad")
    return values
