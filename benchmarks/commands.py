"""Whole commands against their budgets, with the kernels already compiled."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.timing import Ratio, best_time

_BUDGETS = (
    ("--help", 0.3, 7),
    ("run data/cases/rc_beam.toml --methods sdof", 1.5, 5),
    ("run data/cases/rc_beam.toml", 5.0, 3),
    ("reproduce", 180.0, 1),
)


def ratios() -> Iterator[Ratio]:
    """Each is the best of a few runs."""
    for arguments, budget, repeats in _BUDGETS:
        line = [str(Path(sys.executable).with_name("blastbench")), *arguments.split()]
        seconds = best_time(partial(subprocess.run, line, capture_output=True, check=True), repeats)
        yield Ratio(f"`blastbench {arguments}`", "its budget", seconds, budget, 1, at_most=True)
