"""Sweeps: two workers against one, the cost beyond the kernels, and scaling."""

import cProfile
import json
import pstats
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import comparisons
from benchmarks.timing import Ratio, best_time
from workbench.resources import data_path
from workbench.source import CaseSource

_BASE = data_path("cases", "rc_beam.toml")
_KERNEL_FILES = ("fibres.py", "statics.py", "stepping.py")
_MEMBERS, _PROFILED = 100_000, 2_000
_MEASURE = """
import comparisons, json, sys, time
comparisons.run(sys.argv[1], "sdof")
started = time.perf_counter()
table = comparisons.sweep(sys.argv[1], sys.argv[2], "sdof", jobs=1, store=sys.argv[3])
seconds = time.perf_counter() - started
# getrusage would report the parent's peak, which a new process inherits.
kilobytes = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
print(json.dumps([seconds, 1024 * int(kilobytes)]))
"""


def _table(folder: str, count: int) -> Path:
    random, path = np.random.default_rng(0), Path(folder, f"{count}.csv")
    ranges = {
        "member.span [in]": (180, 300),
        "load.peak [psi]": (2, 6),
        "load.duration [ms]": (10, 60),
    }
    pd.DataFrame(
        {name: random.uniform(*ends, count).round(4) for name, ends in ranges.items()}
    ).to_csv(path, index=False)
    return path


def _kernel_seconds(table: Path) -> float:
    """The time inside compiled code, which the profiler does not slow."""
    with cProfile.Profile() as profile:
        comparisons.sweep(_BASE, table, "sdof", jobs=1)
    entries = pstats.Stats(profile).stats.items()  # type: ignore[attr-defined]
    return float(sum(timing[2] for (file, *_), timing in entries if file.endswith(_KERNEL_FILES)))


def _in_fresh_process(table: Path) -> tuple[float, float]:
    line = [sys.executable, "-c", _MEASURE, _BASE, table, table.with_suffix(".sqlite")]
    seconds, memory = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)  # type: ignore[arg-type]
    return seconds, memory


def ratios() -> Iterator[Ratio]:
    """Workers' start-up is included."""
    source = CaseSource.of(data_path("cases", "sweep.toml")).with_values({"sweep.samples": 400})
    one, two = (
        best_time(partial(comparisons.sweep, source, methods="fe", jobs=jobs), 1) for jobs in (1, 2)
    )
    yield Ratio("FE sweep of 400 beams, two workers", "one worker", two, one, 1.8)
    with TemporaryDirectory() as folder:
        comparisons.run(_BASE, "sdof")
        kernels = _kernel_seconds(_table(folder, _PROFILED)) * _MEMBERS / _PROFILED
        seconds = _in_fresh_process(_table(folder, _MEMBERS))[0]
    yield Ratio(
        "`sdof` sweep of 100,000 RC beams from a CSV",
        "the kernels' own time",
        seconds,
        kernels,
        3,
        at_most=True,
    )


def scaling() -> Iterator[tuple[str, float, float]]:
    """Seconds per case and the process's peak bytes."""
    with TemporaryDirectory() as folder:
        for count in (1_000, 10_000):
            seconds, memory = _in_fresh_process(_table(folder, count))
            yield f"{count:,} stored cases; memory of the whole process", seconds / count, memory
