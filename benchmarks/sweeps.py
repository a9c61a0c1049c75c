"""Long sweeps by ``sdof`` with one worker: what they cost, and how that compares with an earlier release."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.processes import Used, blastbench
from benchmarks.timing import Cost
from workbench.resources import data_path

RELEASE = "4bd6f75"
_RELEASE_CODE = (
    Path(__file__).parents[1] / ".venv-peers" / RELEASE
)  # The Makefile installs it there.
_FEW = 10  # Cases, in a sweep that is nearly all start-up.

_BEAMS = {"member.span [in]": (180, 300), "load.peak [psi]": (2, 6), "load.duration [ms]": (10, 60)}
_OSCILLATORS = {
    "oscillator.resistance [kip]": (500, 1000),
    "load.peak [kip]": (200, 2000),
    "load.duration [ms]": (10, 100),
}


class Table(NamedTuple):
    """A seeded table of ``size`` changes to a shipped case. The release is timed on a ``sample`` of it."""

    case: str
    ranges: Mapping[str, tuple[int, int]]
    size: int
    sample: int

    def swept(self, count: int, *options: str, code: Path | None = None) -> Used:
        """The whole command, on a CSV with this many rows."""
        random = np.random.default_rng(0)
        columns = {
            name: random.uniform(*ends, count).round(4) for name, ends in self.ranges.items()
        }
        with TemporaryDirectory() as folder:
            pd.DataFrame(columns).to_csv(path := Path(folder, "cases.csv"), index=False)
            line = ("sweep", data_path("cases", f"{self.case}.toml"), path, "--methods", "sdof")
            return blastbench(*line, "--jobs", 1, *options, code=code)

    def by_the_release(self) -> float:
        """CPU seconds for the whole table: the start-up once, and the sample's cost for each case."""
        few, sample = (self.swept(n, code=_RELEASE_CODE).seconds for n in (_FEW, self.sample))
        return few + (sample - few) * (self.size - _FEW) / (self.sample - _FEW)


_SWEEPS: dict[str, tuple[Table, list[tuple[str, ...]]]] = {
    "20,000 RC beams": (
        Table("rc_beam", _BEAMS, 20_000, 5_000),
        [(), ("--quantities", "peak_displacement")],
    ),
    "1,000,000 oscillators": (Table("oscillator", _OSCILLATORS, 1_000_000, 20_000), [()]),
}


_UNCERTAIN = """
[sweep]
method = "monte-carlo"
samples = 10000

[sweep.vary]
"steel.yield_strength" = { distribution = "lognormal", mean = "66 ksi", cov = 0.08 }
"concrete.strength" = { distribution = "lognormal", mean = "4000 psi", cov = 0.15 }
"load.peak" = { distribution = "lognormal", mean = "7.2 psi", cov = 0.15 }
"""


def fragility_cost() -> Cost:
    """The beam of the design check, with every check, under the five default load factors."""
    text = data_path("cases", "design_check.toml").read_text(encoding="utf-8")
    with TemporaryDirectory() as folder:
        (path := Path(folder, "beam.toml")).write_text(text + _UNCERTAIN, encoding="utf-8")
        used = blastbench("fragility", path, "--jobs", 1)
    return Cost("`fragility` of 10,000 RC beams under five load factors", *used, cases=10_000)


def costs() -> Iterator[Cost]:
    """Each is run once, at its full size. Its ratio to the release is printed, and is not on the page."""
    for words, (table, choices) in _SWEEPS.items():
        table.swept(_FEW)  # Any kernel is compiled here.
        theirs = table.by_the_release()
        for options in choices:
            used, work = table.swept(table.size, *options), f"`sweep` of {words}"
            work += f" with `{' '.join(options)}`" if options else ""
            print(
                f"{work}: {used.seconds:.1f} s, {theirs / used.seconds:.3g} times as fast as {RELEASE} "
                f"({theirs:.1f} s, scaled from {table.sample:,} cases)"
            )
            yield Cost(work, *used, cases=table.size)
    yield fragility_cost()
