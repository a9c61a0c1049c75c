"""The 90% interval of a correction. It comes from the held-out errors, and is wider where they are larger."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from comparisons.calibration.regression import Groups, chosen_products, fitted, folds
from comparisons.methods.calibration_file import Factor, Term, correction, half_widths
from workbench.curves import Array

COVERAGE = 0.9
_LEAST_FOR_TERMS = 150  # With fewer cases than this, the interval has one width everywhere.
_LEAST_IN_GROUP = 60
_MOST_TERMS = 5
_SLIGHT = 0.002  # Added to each error, so that a zero one has a logarithm.


class Interval(NamedTuple):
    """The half width for a typical case, and the terms whose sum is the logarithm of a multiplier on it."""

    half_width: float
    terms: tuple[Term, ...]


def conformal_width(errors: Array) -> float:
    """Return the conformal half width: the ceil(0.9 (n + 1))-th smallest of n held-out absolute errors."""
    rank = math.ceil(COVERAGE * (len(errors) + 1))
    return float(np.sort(np.abs(errors))[min(rank, len(errors)) - 1])


def _groups(parameters: pd.DataFrame) -> list[tuple[Factor, ...]]:
    """Find the yes-or-no parameters that have enough cases either way to get a term of their own."""
    return [
        (Factor(parameter=str(name)),)
        for name, values in parameters.items()
        if set(values) == {0, 1} and values.value_counts().min() >= _LEAST_IN_GROUP
    ]


def fit_interval(parameters: pd.DataFrame, errors: Array, most: int | None = None) -> Interval:
    """Fit the 0.9 quantile of ln |error|, and scale it so that it has a conformal interval's coverage.

    Each main group of cases has a term, so that the interval holds within it and not only on average.
    It has no more than ``most`` terms besides its constant.
    """
    uniform = Interval(float(f"{conformal_width(errors):.4g}"), ())
    if len(errors) < _LEAST_FOR_TERMS:
        return uniform

    def weigh(gaps: Array) -> Array:
        return np.where(gaps > 0, COVERAGE, 1 - COVERAGE) / np.maximum(np.abs(gaps), 0.05)

    sizes = np.log(np.abs(errors) + _SLIGHT)
    chosen = chosen_products(parameters, sizes, _MOST_TERMS, in_pairs=False)
    products = list(dict.fromkeys([*chosen, *_groups(parameters)]))[:most]
    terms = fitted(parameters, sizes, products, weigh, 40)[1:]
    if not terms:
        return uniform
    logs = np.asarray(correction(terms, parameters))
    typical = float(f"{np.median(logs):.3g}")
    width = conformal_width(errors / np.exp(logs - typical))
    return Interval(float(f"{width:.4g}"), (Term(coefficient=-typical), *terms))


def held_out_widths(
    parameters: pd.DataFrame, errors: Array, groups: Groups, most: int | None = None
) -> Array:
    """Each case's half width, from the held-out errors of the other folds."""
    widths = np.empty(len(errors))
    for held_out in folds(groups):
        interval = fit_interval(parameters[~held_out], errors[~held_out], most)
        widths[held_out] = half_widths(*interval, parameters[held_out])
    return widths
