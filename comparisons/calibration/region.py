"""The region that a calibration's cases occupy, in all their parameters together."""

import numpy as np
import pandas as pd

from comparisons.calibration.regression import is_wide
from comparisons.methods.calibration_file import Factor, Region

_RIDGE = 0.01  # Of a parameter's variance: no direction is taken as thinner than a tenth.
_MARGIN = 1.1


def fit_region(parameters: pd.DataFrame) -> Region | None:
    """Fit the ellipsoid that would contain each case even if that case had been left out of the fit.

    Returns None if fewer than two parameters vary.
    """
    factors = [
        Factor(parameter=str(name), log=is_wide(values))
        for name, values in parameters.items()
        if values.nunique() > 1
    ]
    if len(factors) < 2:
        return None
    points = np.column_stack([factor.value(parameters) for factor in factors])
    centre, scatter, count = points.mean(axis=0), points.std(axis=0), len(points)
    correlation = np.corrcoef(points.T) + _RIDGE * np.eye(len(factors))
    axes = np.linalg.inv(np.linalg.cholesky(correlation)) / scatter
    furthest = (((points - centre) @ axes.T) ** 2).sum(axis=1).max()
    # By Sherman and Morrison, leaving a case out raises its squared distance to this.
    left_out = furthest * count / max(count - 1 - furthest, 1e-9)

    def rounded(values: np.ndarray) -> tuple[float, ...]:
        return tuple(float(f"{value:.5g}") for value in values)

    return Region(
        factors=tuple(factors),
        centre=rounded(centre),
        axes=tuple(map(rounded, axes)),
        radius=float(f"{_MARGIN * np.sqrt(left_out):.3g}"),
    )
