"""Arrays, and curves made of straight lines between points."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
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


class LazyCurves(Mapping[str, Curve]):
    """Curves by name, which are made when one is first asked for. A sweep never asks."""

    def __init__(self, make: Callable[[], Mapping[str, Curve]]) -> None:
        self._make = make

    @cached_property
    def _made(self) -> Mapping[str, Curve]:
        return self._make()

    def __getitem__(self, name: str) -> Curve:
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._made)

    def __len__(self) -> int:
        return len(self._made)


def first_crossing(x: Array, y: Array, level: float) -> float:
    """The ``x`` at which ``y`` first reaches ``level``; infinite if it never does."""
    after = int((y >= level).argmax())
    if after == 0:
        return math.inf if y[0] < level else float(x[0])
    start, end, below, above = x.item(after - 1), x.item(after), y.item(after - 1), y.item(after)
    return float(start + (level - below) / (above - below) * (end - start))
