"""The papers' forms of fit, a power law and a parabola, with 95% intervals."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from workbench.curves import Array


class Fit(NamedTuple):
    """Coefficients, their 95% intervals as rows of (lower, upper), and R2 in the space fitted."""

    coefficients: Array
    intervals: Array
    r_squared: float


def _least_squares(x: ArrayLike, y: ArrayLike, degree: int) -> Fit:
    from scipy.special import stdtrit

    design, target = np.vander(np.asarray(x, float), degree + 1), np.asarray(y, float)
    coefficients = np.linalg.lstsq(design, target)[0]
    left, freedom = target - design @ coefficients, len(target) - degree - 1
    variances = np.diag(np.linalg.pinv(design.T @ design)) * (left @ left) / max(freedom, 1)
    margins = stdtrit(freedom, 0.975) * np.sqrt(np.abs(variances))
    spread = float(np.sum((target - target.mean()) ** 2))
    r_squared = 1 - float(left @ left) / spread if spread else np.nan
    intervals = np.column_stack((coefficients - margins, coefficients + margins))
    return Fit(coefficients, intervals, r_squared)


def fit_quadratic(x: ArrayLike, y: ArrayLike) -> Fit:
    """y = a2 x^2 + a1 x + a0, in that order (the frame paper's eqs 2-7)."""
    return _least_squares(x, y, 2)


def fit_power_law(x: ArrayLike, y: ArrayLike) -> Fit:
    """y = a x^b, in that order, fitted to logarithms (the bridge paper's eqs 1-3)."""
    (b, log_a), (of_b, of_log_a), r_squared = _least_squares(np.log(x), np.log(y), 1)
    return Fit(np.array([np.exp(log_a), b]), np.array([np.exp(of_log_a), of_b]), r_squared)
