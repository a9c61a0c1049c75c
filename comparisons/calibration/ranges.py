"""The range of one parameter over which a calibration holds."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from comparisons.calibration.regression import is_wide
from workbench.curves import Array

_MARGIN = 1e-3  # Each range is widened by this share, so that its extreme cases survive rounding.
_FURTHEST = 1 / 8  # Of the sample's width. It is what a Latin hypercube of ten cases may leave.
# Where ratios end by nature, as damping does at none and an aspect ratio at a square.
_NATURAL_ENDS = (0.0, 1.0)
_GAPS_TO_AN_END = 3  # A uniform random sample comes this near to its end 19 times in 20.


Ranges = dict[str, tuple[float, float]]


def split_ranges(parameters: pd.DataFrame, listed: Collection[str]) -> tuple[Ranges, Ranges]:
    """The ranges of the ``listed`` parameters that vary, and those of all the others."""
    ranges = {str(name): sampled_range(values) for name, values in parameters.items()}
    first = {name: ranges[name] for name in ranges if name in listed and varies(parameters[name])}
    return first, {name: ends for name, ends in ranges.items() if name not in first}


def varies(values: pd.Series) -> bool:
    """Whether a parameter differs from case to case by more than rounding."""
    return bool(values.max() - values.min() > 1e-6 * values.abs().max())


def sampled_range(values: pd.Series) -> tuple[float, float]:
    """The interval that the values were drawn from, as far as they show it.

    A sample stops short of its ends, by up to one stratum in a Latin hypercube. So the range goes about that
    much further, and on to zero or one if that is near. It never crosses zero.
    """
    ordered = np.sort(values.to_numpy(float))
    least, most = float(ordered[0]), float(ordered[-1])
    # A sample that is even in the logarithm has its median nearer the geometric mean of its ends.
    is_log = is_wide(values) and 2 * values.median() < (least * most) ** 0.5 + (least + most) / 2
    low, high = _end(ordered, is_log), _end(ordered[::-1], is_log)
    if is_wide(values):  # The correction may take its logarithm.
        low = max(low, least / 2)
    low, high = max(low, 0.0) if least >= 0 else low, min(high, 0.0) if most <= 0 else high
    return min(low, _rounded(least, -1)), max(high, _rounded(most, 1))


def _rounded(end: float, sign: int) -> float:
    return float(f"{end + sign * _MARGIN * abs(end):.5g}")


def _end(inward: Array, is_log: bool) -> float:
    """The end of the range at the first of these values, which run from there to the other end."""
    first, last, strata = float(inward[0]), float(inward[-1]), len(inward) - 2
    if first == inward[2] or (inward == inward.round()).all():
        return first  # Counts, flags and the levels of a grid are sampled at their very ends.
    width, sign = abs(last - first), 1 if first > last else -1
    gap = width / strata
    if min(first, last) > 0:
        by_ratio = abs(first * ((first / last) ** (1 / strata) - 1))
        gap = by_ratio if is_log else max(gap, by_ratio)
    near = min(_GAPS_TO_AN_END * gap, _FURTHEST * width)
    # The first three values span at least one stratum, so a sample that crowds its end goes no further.
    step = min(gap, abs(float(inward[2]) - first), _FURTHEST * width)
    natural = (end for end in _NATURAL_ENDS if step < sign * (end - first) <= near)
    return next(natural, _rounded(first + sign * step, sign))
