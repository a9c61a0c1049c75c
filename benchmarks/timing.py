"""A measured line of the page, and how it is timed."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Ratio(NamedTuple):
    """Seconds for our work and for what it is set against. The target is on ``theirs / ours``,
    or with ``at_most`` on ``ours / theirs``.
    """

    work: str
    against: str
    ours: float
    theirs: float
    target: float | None
    at_most: bool = False
    accuracy: str = ""
    unit: str = "s"  # Or B, for bytes.

    @property
    def value(self) -> float:
        """The ratio that the target is on."""
        return self.ours / self.theirs if self.at_most else self.theirs / self.ours

    @property
    def verdict(self) -> str:
        """Whether the target is met."""
        if self.target is None:
            return ""
        return (
            "met"
            if (self.value <= self.target if self.at_most else self.value >= self.target)
            else "**missed**"
        )


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several timings, in s."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def in_turns(
    ours: Callable[[], float], theirs: Callable[[], float], turns: int
) -> tuple[float, float]:
    """The least of each timing. They alternate, so that a slow spell of the machine falls on both."""
    own, other = zip(*((ours(), theirs()) for _ in range(turns)), strict=True)
    return min(own), min(other)
