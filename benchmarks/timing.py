"""A measured line of the page, and how it is timed."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Cost(NamedTuple):
    """CPU seconds for some work on this many ``cases``, and the peak bytes if it is a whole process."""

    work: str
    seconds: float
    memory: int | None = None
    cases: int = 1


class Ratio(NamedTuple):
    """CPU seconds for our work, and for the same work by a peer."""

    work: str
    against: str
    ours: float
    theirs: float
    accuracy: str


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several timings, in CPU seconds."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def in_turns(
    ours: Callable[[], float], theirs: Callable[[], float], turns: int
) -> tuple[float, float]:
    """The least of each timing. They alternate, so that a slow spell of the machine falls on both."""
    own, other = zip(*((ours(), theirs()) for _ in range(turns)), strict=True)
    return min(own), min(other)
