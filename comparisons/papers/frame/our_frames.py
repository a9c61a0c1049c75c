"""Our 525 analyses as smooth functions of period and impulse, in the units of the paper's tables."""

from copy import copy
from typing import Self

import numpy as np

from comparisons.runner.sweep_files import Sweep
from sdof.frame.paper import IMPULSES
from workbench.curves import Array

STUDY_SCALE = 0.1  # The study ran at this share of the printed impulses.
_FURTHEST = 2.0  # Drifts are extrapolated up to this multiple of the greatest impulse that was run.


class OurFrames:
    """The results of the frame study. Each layout has seven designs, each run at five impulses."""

    applied = STUDY_SCALE * np.array(IMPULSES)  # kgf.s/cm
    period_factor = 1.0

    def __init__(self, study: Sweep) -> None:
        keys = study.cases.case.str.extract(r"s(\d+)-b(\d+)-k(\d+)-i(\d+)").astype(int)
        self.keys = keys.set_axis(["storeys", "bays", "design", "impulse"], axis=1)
        self._study = study
        self._known: dict[tuple[str, str], dict[tuple[int, int], Array]] = {}

    def with_periods_times(self, factor: float) -> Self:
        """The same frames, said to have this multiple of their periods."""
        other = copy(self)
        other.period_factor = factor
        return other

    def _grids(self, method: str, quantity: str) -> dict[tuple[int, int], Array]:
        if (method, quantity) not in self._known:
            rows = self.keys.assign(value=self._study.column(method, quantity).to_numpy())
            self._known[method, quantity] = {
                layout: own.pivot(index="design", columns="impulse", values="value").to_numpy()
                for layout, own in rows.groupby(["storeys", "bays"])
            }
        return self._known[method, quantity]

    def _grid(self, method: str, quantity: str, storeys: int, bays: int) -> Array:
        """A row for each design and a column for each impulse; NaN where the frame collapsed.

        An odd number of storeys is the mean of the even ones on either side: the paper ran none either.
        """
        grids = self._grids(method, quantity)
        return (grids[storeys - storeys % 2, bays] + grids[storeys + storeys % 2, bays]) / 2

    def periods(self, storeys: int, bays: int) -> Array:
        """Return each design's period in s, or NaN if it collapsed under every impulse."""
        own = np.fmax.reduce(self._grid("fe", "natural_period", storeys, bays), axis=1)
        return np.asarray(self.period_factor * own)

    def drifts(
        self,
        storeys: int,
        bays: int,
        impulse: float,
        storey: int = 0,
        method: str = "fe",
        quantity: str = "storey_drift",
    ) -> Array:
        """Return each design's drift in per cent, overall or in one storey.

        ``impulse`` is the one applied, in kgf.s/cm. The ratio of drift to impulse is interpolated, and is
        taken as constant beyond the study's range. Far above that range, the drifts are not known.
        """
        quantity = f"{quantity}_{storey}" if storey else "overall_drift"
        shares = self._grid(method, quantity, storeys, bays) / self.applied
        if not impulse <= _FURTHEST * self.applied[-1]:
            return np.full(len(shares), np.nan)
        return 100 * impulse * np.array([np.interp(impulse, self.applied, row) for row in shares])

    def at(self, storeys: int, bays: int, drifts: Array, periods: Array) -> Array:
        """Interpolate the designs' drifts at other periods; NaN beyond the designs that did not collapse."""
        own = self.periods(storeys, bays)[::-1]
        stood = np.isfinite(own * drifts[::-1])
        if not stood.any():
            return np.full(len(periods), np.nan)
        shares = (drifts[::-1] / own)[stood]
        return periods * np.interp(periods, own[stood], shares, np.nan, np.nan)
