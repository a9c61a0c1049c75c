"""Whole commands against the first release."""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.release import AS_RELEASED, RELEASE, blastbench
from benchmarks.timing import Ratio, in_turns
from workbench.resources import data_path

_BEAM = data_path("cases", "rc_beam.toml")
_QUICK = ("run", _BEAM, "--methods", "sdof")


def against_release(
    work: str, arguments: tuple[object, ...], turns: int, target: float | None, cold: bool = False
) -> Ratio:
    """Each run has a new folder, so it finds no stored result; if ``cold``, no compiled kernel either."""

    def seconds(settings: dict[str, str]) -> float:
        with TemporaryDirectory() as folder:
            settings = settings | ({"NUMBA_CACHE_DIR": folder} if cold else {})
            done = blastbench(*arguments, folder=Path(folder), settings=settings)
        if "compiling" in done.printed and not cold:
            return seconds(settings)
        if cold and "compiling" not in done.printed:
            sys.exit("a first run did not say that it was compiling")
        return done.seconds

    ours, theirs = in_turns(lambda: seconds({}), lambda: seconds(AS_RELEASED), turns)
    return Ratio(work, RELEASE, ours, theirs, target)


def ratios() -> Iterator[Ratio]:
    """The shorter are the best of several runs."""
    yield against_release("`run` of the RC beam by `sdof`", _QUICK, 20, 2)
    yield against_release("The same, as the first run after an install", _QUICK, 2, None, cold=True)
    yield against_release("`run` of the RC beam by every method", ("run", _BEAM), 5, None)
    yield against_release("`reproduce`", ("reproduce",), 1, 2)
