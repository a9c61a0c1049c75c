"""An oscillator's response history, and what is read from it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.curves import RESISTANCE_HISTORY, Array, Curve
from workbench.response.peaks import rebound_of
from workbench.results import Measure, measures

# Our choice: undamped crests that are this near to the highest count as equal to it.
_SAME_CREST = 0.997


@dataclass(frozen=True)
class Motion:
    """An oscillator's response history.

    Parameters
    ----------
    times : ndarray
        In s.
    displacements : ndarray
        In m, positive with the load.
    resistances, loads : ndarray
        The spring's force and the load at each time, in N.
    peak_index : int
        The place in those arrays of the greatest displacement.
    ran_off : bool
        Whether it went beyond the end of its backbone. If so, it has no peak.
    yield_time : float, optional
        When an exact solution yields, in s, since that is not among its times. NaN if it stays elastic.
    """

    times: Array
    displacements: Array
    resistances: Array
    loads: Array
    peak_index: int
    ran_off: bool = False
    yield_time: float | None = None

    @property
    def peak(self) -> float:
        """The greatest displacement."""
        return float(self.displacements[self.peak_index])

    @cached_property
    def time_of_peak(self) -> float:
        """When it is first reached, to 0.3%: undamped crests are nearly equal."""
        return float(self.times[self._first_crest_above(_SAME_CREST * self.peak)])

    @property
    def curve(self) -> Curve:
        """Displacement against time."""
        return Curve(self.times, self.displacements)

    @property
    def curves(self) -> dict[str, Curve]:
        """Displacement and resistance against time, as a result holds them."""
        return {
            "displacement": self.curve,
            RESISTANCE_HISTORY: Curve(self.times, self.resistances),
        }

    def with_first_crest_above(self, level: float) -> "Motion":
        """The same motion, with the first crest this high in place of its peak."""
        return replace(self, peak_index=self._first_crest_above(level))

    def _first_crest_above(self, level: float) -> int:
        before = self.displacements[: self.peak_index]
        falling = self.displacements[1 : len(before) + 1] < before
        crests = (falling & (before >= level)).nonzero()[0]
        return int(crests[0]) if crests.size else self.peak_index

    def then(self, later: "Motion") -> "Motion":
        """This motion up to its peak, and from there another."""
        names = ("times", "displacements", "resistances", "loads")
        times, displacements, resistances, loads = (
            np.append(getattr(self, name)[: self.peak_index], getattr(later, name))
            for name in names
        )
        index = self.peak_index + later.peak_index
        return Motion(times, displacements, resistances, loads, index, later.ran_off)

    def until(self, time: float) -> "Motion":
        """The motion up to its first crest from ``time`` on, if it gets that far."""
        falling = self.displacements[1:] < self.displacements[:-1]
        crests = (falling & (self.times[:-1] >= time)).nonzero()[0]
        if not crests.size:
            return self
        kept = slice(crests[0] + 1)
        columns = (self.times, self.displacements, self.resistances, self.loads)
        times, displacements, resistances, loads = (each[kept] for each in columns)
        return Motion(times, displacements, resistances, loads, int(displacements.argmax()))

    @cached_property
    def rebound(self) -> float:
        """The furthest swing back past the start, or else the trough after the peak."""
        return rebound_of(self.displacements, self.peak_index)

    def rebound_values(self) -> dict[str, Measure]:
        """The rebound, and the greatest reversed resistance."""
        return measures(
            rebound_displacement=self.rebound, rebound_resistance=max(0.0, -self.resistances.min())
        )
