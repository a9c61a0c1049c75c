"""Robust least squares for a method's constants: their values, their intervals, and what the data hide.

The errors are ln(method / reference). Each trial of the constants costs an analysis of every case, so
trials and slopes are kept and used again.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparisons.calibration.regression import Groups
from comparisons.methods.constants import Constants
from workbench.curves import Array
from workbench.findings import Finding

Rows = NDArray[np.bool_]
#: The errors of the chosen rows with these constants. It is NaN where the method has no answer.
Errors = Callable[[dict[str, float], Rows], Array]

CONFIDENCE = 0.95
# The rest are our choices. Errors beyond the knee count linearly, so that wild cases do not steer the fit.
_KNEE = 0.1
_NO_ANSWER = math.log(5)  # A case that a trial leaves with no answer counts as out by this much.
_LEAST_SCATTER = 1e-3  # No reference is taken as more exact than this.
# These are shares of the distance between a constant's bounds.
_STEP = 0.005  # Of the differences that give the slopes. It is well above the solvers' own noise.
_NEAR = 0.05  # Slopes that were taken this near serve for a fit that leaves some cases out.
_SETTLED = 2e-4
_OTHER_STARTS, _MOST_TRIALS = 8, 40
_IDLE = (
    1e-5  # A constant has no effect if, from one bound to the other, it moves no answer by this.
)
# The share of a constant's effect that the others cannot imitate. Below the first, only its bounds are
# known. Below the second, its interval is over seven times as wide as it would be alone.
_HIDDEN, _CONFOUNDED = 0.01, 0.14
_LOOSE = 0.8


class Estimate(NamedTuple):
    """A constant's fitted value and 95% interval, with any reasons to doubt them."""

    value: float
    lower: float
    upper: float
    findings: tuple[Finding, ...] = ()


class Estimation:
    """The fit of ``constants`` to cases with these labels of their groups.

    Inside, a point has each constant as a share of the way between its bounds, which is by ratio if
    they are positive.
    """

    def __init__(self, constants: Constants, errors: Errors, groups: Groups) -> None:
        self.constants, self._errors, self.groups = constants, errors, groups
        lower, upper, default = np.array(list(constants.values()), float).T
        self._bounds, self._by_ratio = (lower, upper), lower > 0
        self._origin = self._scaled(lower)
        self._width = self._scaled(upper) - self._origin
        self._default = (self._scaled(default) - self._origin) / self._width
        self._all = np.ones(len(groups), bool)
        self._trials: dict[tuple[bytes, bytes], Array] = {}

    def _scaled(self, values: Array) -> Array:
        return np.where(self._by_ratio, np.log(np.where(self._by_ratio, values, 1.0)), values)

    def _values(self, point: Array) -> dict[str, float]:
        scaled = self._origin + self._width * point
        values = np.where(self._by_ratio, np.exp(scaled * self._by_ratio), scaled)
        return dict(zip(self.constants, np.clip(values, *self._bounds).tolist(), strict=True))

    def _trial(self, point: Array, rows: Rows) -> Array:
        if (whole := (point.tobytes(), self._all.tobytes())) in self._trials:
            return self._trials[whole][rows]
        if (key := (point.tobytes(), rows.tobytes())) not in self._trials:
            self._trials[key] = self._errors(self._values(point), rows)
        return self._trials[key]

    def _residuals(self, point: Array, rows: Rows) -> Array:
        return np.nan_to_num(self._trial(point, rows), nan=_NO_ANSWER)

    def _cost(self, point: Array) -> float:
        return float(np.hypot(self._residuals(point, self._all), _KNEE).sum())

    def _slopes(self, point: Array, rows: Rows, is_central: bool = False) -> Array:
        """Of each error against each constant. A case that loses its answer has none."""
        columns = []
        for index, step in enumerate(_STEP * np.eye(len(point))):
            ahead = point + step if point[index] + _STEP <= 1 else point
            looks_back = (is_central or ahead is point) and point[index] >= _STEP
            behind = point - step if looks_back else point
            change = self._trial(ahead, rows) - self._trial(behind, rows)
            columns.append(np.nan_to_num(change) / (ahead - behind)[index])
        return np.column_stack(columns)

    def _descend(self, start: Array, rows: Rows, slopes: Callable[[Array], Array]) -> Array:
        """The nearest minimum. A slight pull holds at its start whatever the cases do not decide."""
        from scipy.optimize import least_squares

        pull = _LEAST_SCATTER * np.eye(len(start))
        # The solver sizes its first step, and judges its last, by the distance from zero.
        found = least_squares(
            lambda at: np.append(self._residuals(at - 1, rows), pull @ (at - 1 - start)),
            start + 1,
            lambda at: np.vstack((slopes(at - 1), pull)),
            bounds=(1, 2),
            loss="soft_l1",
            f_scale=_KNEE,
            xtol=_SETTLED,
            ftol=1e-4,
            max_nfev=_MOST_TRIALS,
        )
        return np.asarray(found.x - 1)

    @cached_property
    def _best(self) -> Array:
        """The minimum nearest the defaults, unless a point elsewhere within the bounds does better."""
        from scipy.stats import qmc

        def descend(start: Array) -> Array:
            return self._descend(start, self._all, lambda at: self._slopes(at, self._all))

        found = descend(self._default)
        others = qmc.LatinHypercube(len(found), seed=0).random(_OTHER_STARTS)
        other = min(others, key=self._cost)
        return descend(other) if self._cost(other) < self._cost(found) - _IDLE else found

    @cached_property
    def _best_slopes(self) -> Array:
        return self._slopes(self._best, self._all, is_central=True)

    def without(self, held_out: Rows) -> dict[str, float]:
        """The constants that are fitted to all the other cases."""
        rows = ~held_out
        known = self._best_slopes[rows]
        # What only the held-out cases decide must not be inherited from the fit that had them.
        blind = np.abs(known).max(axis=0) < _IDLE
        seen = np.abs(self._best_slopes).max(axis=0) >= _IDLE
        is_informed = np.linalg.matrix_rank(known, rtol=_HIDDEN / 10) == np.linalg.matrix_rank(
            self._best_slopes, rtol=_HIDDEN / 10
        )
        start = self._best if is_informed and not (blind & seen).any() else self._default

        def slopes(at: Array) -> Array:
            return known if np.abs(at - self._best).max() < _NEAR else self._slopes(at, rows)

        return self._values(self._descend(start, rows, slopes))

    def _standard_errors(self, active: Rows) -> Array:
        """By the jackknife over the groups, with one Newton step in place of each fit."""
        slopes, errors = self._best_slopes[:, active], self._residuals(self._best, self._all)
        weights = _KNEE / np.hypot(errors, _KNEE)  # The loss has slope w r, and curvature w^3.
        ridge = _LEAST_SCATTER**2 * np.eye(slopes.shape[1])
        curvature = slopes.T @ (slopes * weights[:, None] ** 3) + ridge
        moves = []
        for name in np.unique(self.groups):
            own = self.groups == name
            rest = curvature - slopes[own].T @ (slopes[own] * weights[own, None] ** 3)
            moves.append(np.linalg.solve(rest, slopes[own].T @ (weights * errors)[own]))
        variances = (len(moves) - 1) * np.var(moves, axis=0)
        return np.asarray(
            np.sqrt(variances + _LEAST_SCATTER**2 * np.diag(np.linalg.inv(curvature)))
        )

    def _imitators(self, index: int, active: Rows) -> tuple[float, list[str]]:
        """The share of a constant's effect that the others cannot imitate, and those that take a part."""
        effects = self._best_slopes / np.maximum(np.linalg.norm(self._best_slopes, axis=0), _IDLE)
        others = np.flatnonzero(active & (np.arange(len(active)) != index))
        parts = np.linalg.lstsq(effects[:, others], effects[:, index], rcond=_HIDDEN)[0]
        own = float(np.linalg.norm(effects[:, index] - effects[:, others] @ parts))
        names, least = list(self.constants), np.abs(parts).max(initial=0.0) / 5
        return own, [names[each] for each in others[np.abs(parts) > least]]

    def estimates(self) -> dict[str, Estimate]:
        """Each constant's estimate, from all the cases."""
        from scipy.stats import t

        active = np.abs(self._best_slopes).max(axis=0) >= _IDLE
        reach = np.full(len(active), np.inf)
        if active.any():
            freedom = min(len(np.unique(self.groups)) - 1, len(self.groups) - active.sum())
            reach[active] = t.ppf((1 + CONFIDENCE) / 2, freedom) * self._standard_errors(active)
        best, found = self._best.copy(), {}
        for index, name in enumerate(self.constants):
            findings = []
            if not active[index]:
                # Far from its default it may have an effect again, as a hinge's length has past yield.
                trial = np.where(np.arange(len(best)) == index, self._default, best)
                is_idle = self._cost(trial) <= self._cost(best) + _IDLE
                best = trial if is_idle else best
                findings.append(Finding("constant-idle" if is_idle else "constant-loose"))
            else:
                own, others = self._imitators(index, active)
                reach[index] = np.inf if own < _HIDDEN else reach[index]
                if own < _CONFOUNDED:
                    findings.append(Finding("constant-confounded", others=others))
                elif (
                    min(best[index] + reach[index], 1) - max(best[index] - reach[index], 0) > _LOOSE
                ):
                    findings.append(Finding("constant-loose"))
                if not _STEP < best[index] < 1 - _STEP:
                    side = "lower" if best[index] < 0.5 else "upper"
                    findings.append(Finding("constant-at-bound", side=side))
            points = (best, np.maximum(best - reach, 0), np.minimum(best + reach, 1))
            value, lower, upper = (self._values(point)[name] for point in points)
            found[name] = Estimate(value, lower, upper, tuple(findings))
        return found
