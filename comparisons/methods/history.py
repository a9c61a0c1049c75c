"""One method's motion and total forces, on one clock."""

from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from workbench.curves import LOAD_HISTORY, REACTION_HISTORY, RESISTANCE_HISTORY, Array, Curve
from workbench.loads.pulses import Pulse

# A jump is drawn over this share of the whole history, so that time always increases.
_JUMP = 1e-10


class History(NamedTuple):
    """In s, m and N. A force that the method does not give is NaN throughout."""

    time: Array
    displacement: Array
    resistance: Array
    load: Array
    reaction: Array

    @classmethod
    def of(cls, curves: Mapping[str, Curve]) -> Self | None:
        """From a result's curves, for as long as its displacement lasts; None if it has no displacement.

        The times are those of all the curves together, so that no peak and no corner of the load is lost.
        """
        if "displacement" not in curves or len(clock := curves["displacement"].x) < 2:
            return None
        names = ("displacement", RESISTANCE_HISTORY, LOAD_HISTORY, REACTION_HISTORY)
        gap = _JUMP * float(clock[-1] - clock[0])
        known = {name: _rising(curves[name], gap) for name in names if name in curves}
        times = np.unique(np.concatenate([each.x for each in known.values()]))
        times = times[(times >= clock[0]) & (times <= clock[-1])]
        times = times[np.append(True, np.diff(times) > gap / 2)]
        return cls(
            times,
            *(
                np.interp(times, *known[name]) if name in known else times * np.nan
                for name in names
            ),
        )

    def or_reaction(self, reaction: Array) -> Self:
        """With this reaction, unless it has its own."""
        return self._replace(reaction=reaction) if np.isnan(self.reaction).all() else self


def _rising(curve: Curve, gap: float) -> Curve:
    """With the second of two points at one time moved a little later."""
    return Curve(curve.x + gap * np.append(False, np.diff(curve.x) == 0), curve.y)


def total_load(pulse: Pulse, scale: float, dead_load: float = 0.0) -> Curve:
    """A multiple of a pulse, over a constant load in N. It returns to that after its last point."""
    times, values = pulse.points
    if values[-1]:
        times, values = np.append(times, times[-1]), np.append(values, 0.0)
    return Curve(times, dead_load + scale * values)
