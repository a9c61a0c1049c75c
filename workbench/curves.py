"""Arrays, and curves made of straight lines between points."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating]

# The names, among a result's curves, of the total forces in N against time.
RESISTANCE_HISTORY, LOAD_HISTORY, REACTION_HISTORY = (
    "total_resistance",
    "total_load",
    "total_reaction",
)


class Curve(NamedTuple):
    """Points of ``y`` against ``x``, in SI."""

    x: Array
    y: Array

    def at(self, x: float) -> float:
        """Along straight lines between the points, and level beyond them. ``x`` must never fall."""
        return float(np.interp(x, self.x, self.y))

    def greatest_until(self, x: float) -> float:
        """The greatest ``y`` of the points up to there, or zero."""
        before = self.y[: self.x.searchsorted(x, "right")]
        return max(float(before[before.argmax()]), 0.0) if before.size else 0.0


def first_crossing(x: Array, y: Array, level: float) -> float:
    """The ``x`` at which ``y`` first reaches ``level``; infinite if it never does."""
    after = int((y >= level).argmax())
    if after == 0:
        return math.inf if y[0] < level else float(x[0])
    (start, end) = x[after - 1 : after + 1].tolist()
    (below, above) = y[after - 1 : after + 1].tolist()
    return float(start + (level - below) / (above - below) * (end - start))
