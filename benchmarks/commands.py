"""What a whole command costs."""

from collections.abc import Iterator

from benchmarks.processes import blastbench
from benchmarks.timing import Cost
from workbench.resources import data_path

_BEAM = data_path("cases", "rc_beam.toml")
_QUICK = ("run", _BEAM, "--methods", "sdof")


def costs() -> Iterator[Cost]:
    """The shorter are the best of several runs."""
    yield Cost("`run` of the RC beam by `sdof`", *min(blastbench(*_QUICK) for _ in range(5)))
    yield Cost("The same, as the first run after an install", *blastbench(*_QUICK, cold=True))
    every = min(blastbench("run", _BEAM) for _ in range(2))
    yield Cost("`run` of the RC beam by every method", *every)
