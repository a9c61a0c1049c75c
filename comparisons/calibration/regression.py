"""Forward selection of a short correction, and its cross-validation."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from comparisons.methods.calibration_file import Factor, Term, correction
from workbench.curves import Array

Groups = NDArray[np.generic]  # A label for each case.
Weigh = Callable[[Array], Array]  # From each case's error to its weight.

_FOLDS = 5
_MOST_TERMS = 12
_CASES_PER_TERM = 15
_MOST_SELECTING = 1500  # Terms are chosen on at most this many cases, and fitted on all.
_WILDEST = 50.0  # An extrapolation beyond this is still a miss, but its exponential stays finite.
# In robust standard deviations. Errors beyond the first count linearly, and beyond the second no further
# in choosing terms, so that a few wild cases do not steer the fit.
_HUBER, _CLIP = 1.35, 2.0
_LEAST_SUPPORT = 60  # The cases that a term must rest on, or a sixth of all if that is fewer.
# Zero is an ordinary value of these, though a sample may just miss it. A logarithm would shut it out.
_MAY_BE_ZERO = (
    *("axial_ratio", "burst_offset", "damping_ratio", "dead_ratio", "hardening", "membrane_ratio"),
    *("rise_to_period", "softening", "suction_ratio", "sway_ratio", "tension_ratio"),
)


def is_wide(values: pd.Series) -> bool:
    """Whether a parameter is positive and spans more than a factor of four, so that its logarithm is used."""
    return values.name not in _MAY_BE_ZERO and bool(
        values.min() > 0 and values.max() > 4 * values.min()
    )


def _factors(parameters: pd.DataFrame) -> Iterator[Factor]:
    """List the candidate factors: each parameter that varies, and its excess above and below three knots."""
    for name, values in parameters.items():
        if values.nunique() < 2:
            continue
        log = is_wide(values)
        yield Factor(parameter=name, log=log)
        knots = {float(f"{knot:.2g}") for knot in values[values != 0].quantile([0.2, 0.5, 0.8])}
        for knot in sorted(knots) if values.nunique() > 4 else ():
            if values.min() < knot < values.max():
                for side in ("above", "below"):
                    yield Factor(parameter=name, log=log, knot=knot, side=side)


def _scatter(values: Array) -> float:
    """Estimate a standard deviation, ignoring the quarter of the values furthest from the median."""
    return max(float(np.quantile(np.abs(values - np.median(values)), 0.75)) / 1.15, 0.002)


def _huber_weights(errors: Array) -> Array:
    knee = _HUBER * _scatter(errors)
    return knee / np.maximum(np.abs(errors), knee)


def _select(columns: Array, target: Array, most: int) -> list[int]:
    """Choose columns one at a time, each the one that most reduces the squared error.

    It stops when the gain is less than the penalty of the extended Bayesian information criterion, which
    allows for the large number of candidates.
    """
    # Centre the columns, and clip the target so that outliers do not steer the choice.
    count, chosen = len(target), []
    columns, most_left = columns - columns.mean(axis=0), _CLIP * _scatter(target)
    left = np.clip(target - np.median(target), -most_left, most_left)
    left = left - left.mean()

    # Bar any column that rests on too few cases, or that the chosen ones have all but explained.
    sizes = np.einsum("ij,ij->j", columns, columns)
    floor, basis = 1e-4 * sizes, np.empty((count, 0))
    squares = columns * columns
    support = sizes**2 / np.maximum(np.einsum("ij,ij->j", squares, squares), 1e-300)
    floor[support < min(_LEAST_SUPPORT, count / 6)] = np.inf

    # Take the best column, and remove its direction from the residual and the others (Gram-Schmidt).
    price = math.log(count) + 2 * math.log(columns.shape[1])
    for _ in range(min(most, count // _CASES_PER_TERM)):
        gains = np.where(sizes > floor, (left @ columns) ** 2 / np.maximum(sizes, 1e-300), 0.0)
        best = int(gains.argmax())
        if left @ left < 1e-10 * count or gains[best] < -math.expm1(-price / count) * (left @ left):
            break
        direction = columns[:, best] - basis @ (basis.T @ columns[:, best])
        direction /= np.linalg.norm(direction)
        basis, left = np.column_stack((basis, direction)), left - direction * (direction @ left)
        sizes = sizes - (direction @ columns) ** 2
        chosen.append(best)
    return chosen


def chosen_products(
    parameters: pd.DataFrame, target: Array, most: int, in_pairs: bool = True
) -> list[tuple[Factor, ...]]:
    """The factors, and products of two, that explain the target best."""
    if not (factors := list(_factors(parameters))):
        return []
    sample = slice(None, None, math.ceil(len(target) / _MOST_SELECTING))
    single = np.array([factor.value(parameters).to_numpy(float) for factor in factors])[:, sample]
    pairs = [
        (i, j)
        for i, j in combinations(range(len(factors)), 2)
        if in_pairs and factors[i].parameter != factors[j].parameter
    ]
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    columns = np.vstack((single, single[first] * single[second])).T
    products = [*((each,) for each in factors), *((factors[i], factors[j]) for i, j in pairs)]
    return [products[index] for index in _select(columns, target[sample], most)]


def fitted(
    parameters: pd.DataFrame,
    target: Array,
    products: list[tuple[Factor, ...]],
    weigh: Weigh,
    passes: int,
) -> tuple[Term, ...]:
    """Fit a constant and each product's coefficient by reweighted least squares, to three figures."""
    columns = (correction((Term(coefficient=1, factors=each),), parameters) for each in products)
    design = np.column_stack([np.ones(len(target)), *columns])
    # Beside a modulus in Pa, a ratio would be lost in the solver's rounding.
    weights, sizes = np.ones(len(target)), np.abs(design).max(axis=0)
    for _ in range(passes):
        scaled = design / sizes * weights[:, None]
        coefficients = np.linalg.lstsq(scaled, target * weights)[0] / sizes
        weights = np.sqrt(weigh(target - design @ coefficients))
    return tuple(
        Term(coefficient=float(f"{coefficient:.3g}"), factors=each)
        for coefficient, each in zip(coefficients, [(), *products], strict=True)
    )


def fit_terms(parameters: pd.DataFrame, target: Array, most: int | None = None) -> tuple[Term, ...]:
    """Choose and fit a correction: a constant and products of one or two factors, by default up to twelve."""
    products = chosen_products(parameters, target, _MOST_TERMS if most is None else most)
    return fitted(parameters, target, products, _huber_weights, 12)


def folds(groups: Groups) -> Iterator[NDArray[np.bool_]]:
    """Which cases each fold holds out. Whole groups are dealt to folds in a seeded order."""
    names, index = np.unique(groups, return_inverse=True)
    dealt = np.random.default_rng(0).permutation(len(names))[index] % _FOLDS
    return (dealt == fold for fold in np.unique(dealt))


def held_out_corrections(
    parameters: pd.DataFrame, target: Array, groups: Groups, most: int | None = None
) -> Array:
    """Each case's correction, from terms chosen and fitted without its group.

    A case that has no logarithm where those terms need one is judged uncorrected.
    """
    predicted = np.empty(len(target))
    for held_out in folds(groups):
        terms = fit_terms(parameters[~held_out], target[~held_out], most)
        with np.errstate(divide="ignore", invalid="ignore"):
            predicted[held_out] = correction(terms, parameters[held_out])
    return np.clip(np.nan_to_num(predicted, posinf=0.0, neginf=0.0), -_WILDEST, _WILDEST)
