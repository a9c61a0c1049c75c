"""Sweeps: against the first release, two workers against one, and memory at a million cases."""

import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import comparisons
from benchmarks.commands import against_release
from benchmarks.timing import Ratio, best_time, in_turns
from workbench.resources import data_path
from workbench.source import CaseSource

_LOADS = {"load.peak [psi]": (2, 6), "load.duration [ms]": (10, 60)}
_BEAMS = {"member.span [in]": (180, 300), **_LOADS}
_OSCILLATORS = {
    "oscillator.resistance [kip]": (500, 1000),
    "load.peak [kip]": (200, 2000),
    "load.duration [ms]": (10, 100),
}


def _table(folder: str, count: int, ranges: Mapping[str, tuple[int, int]]) -> Path:
    random, path = np.random.default_rng(0), Path(folder, f"{count}.csv")
    columns = {name: random.uniform(*ends, count).round(4) for name, ends in ranges.items()}
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


def _memory(count: int) -> tuple[float, float]:
    """The seconds and peak bytes of a sweep by the command, which writes its folder."""
    with TemporaryDirectory() as folder:
        case, table = data_path("cases", "oscillator.toml"), _table(folder, count, _OSCILLATORS)
        line = [sys.executable, "-m", "benchmarks.peak_memory", "sweep", str(case), str(table)]
        line += ["--methods", "sdof", "--jobs", "2", "--out", f"{folder}/out"]
        started = time.perf_counter()
        printed = subprocess.run(line, capture_output=True, check=True).stdout
        return time.perf_counter() - started, float(printed.split()[-1])


def ratios() -> Iterator[Ratio]:
    """Start-up is included."""
    beam = data_path("cases", "rc_beam.toml")
    for work, ranges, target in (("RC beams", _BEAMS, 3), ("loads on one RC beam", _LOADS, None)):
        with TemporaryDirectory() as folder:
            line = ("sweep", beam, _table(folder, 10_000, ranges), "--methods", "sdof", "--jobs", 1)
            yield against_release(f"`sdof` sweep of 10,000 {work} from a CSV", line, 2, target)
    source = CaseSource.of(data_path("cases", "sweep.toml")).with_values({"sweep.samples": 200})
    run = partial(comparisons.sweep, source, methods="fe")
    two, one = in_turns(
        lambda: best_time(lambda: run(jobs=2), 1), lambda: best_time(lambda: run(jobs=1), 1), 2
    )
    yield Ratio("FE sweep of 200 beams, two workers", "one worker", two, one, 1.8)
    (_, few), (seconds, many) = _memory(10_000), _memory(1_000_000)
    work, took = "Peak memory of a sweep of 1,000,000 oscillators", f"takes {seconds / 60:.0f} min"
    yield Ratio(work, "10,000", many, few, 1.5, at_most=True, accuracy=took, unit="B")
