"""The long studies whose results ship in ``data/studies``, and how each is made again.

A study is a base case there, and a function here that lays out its table of cases.
"""

import gzip
import json
import logging
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from pkgutil import resolve_name
from typing import Literal

import pandas as pd

from comparisons.methods.method import Options
from comparisons.report.folder import write_atomically
from comparisons.report.tables import to_csv
from comparisons.runner.plan import Plan, make_plan
from comparisons.runner.store import Store
from comparisons.runner.stored_cases import run_plan
from comparisons.runner.sweep_files import Sweep, read_sweep
from comparisons.studies.second_sample import with_shipped_calibration
from workbench.resources import data_path
from workbench.source import CaseSource

log = logging.getLogger("blastbench")
_DIGITS = "%.7g"


@dataclass(frozen=True)
class Study:
    """``designer`` names a function from the base case and ``arguments`` to the table.

    A shipped calibration is fitted to a study whose ``role`` is ``fit``, and judged on a ``second``
    sample, to which nothing is fitted. The study of a ``paper`` serves its reproduction.
    """

    name: str
    designer: str
    methods: tuple[str, ...]
    role: Literal["fit", "second", "paper"] = "fit"
    arguments: tuple[int, ...] = ()  # For a seeded sample, its size and its seed.

    @property
    def folder(self) -> Path:
        """Where its base case, table and results are."""
        return data_path("studies", self.name)

    def stored(self) -> Sweep:
        """Its results. Those of a second sample have the rows of the shipped calibration too."""
        sweep = read_sweep(self.folder)
        return with_shipped_calibration(sweep) if self.role == "second" else sweep

    def plan(self) -> Plan:
        """The cases of its stored table."""
        return make_plan(CaseSource.of(self.folder / "base.toml"), self.folder / "table.csv")

    def compute(self, store: Path | None, jobs: int | None = None) -> Sweep:
        """Runs every case, going on from those in ``store``."""
        log.info(f"running the {self.name} study")
        with closing(Store(store)) as kept:
            return run_plan(self.plan(), Options(self.methods), kept, jobs).whole()

    def redesign(self) -> None:
        """Writes the table again."""
        design = resolve_name(f"{__name__}.{self.designer}")
        table: pd.DataFrame = design(CaseSource.of(self.folder / "base.toml"), *self.arguments)
        write_atomically(self.folder / "table.csv", to_csv(table, "%.5g").encode())

    def save(self, sweep: Sweep) -> None:
        """Replaces the stored results. The inputs are left out, since the table holds them."""
        cases = sweep.cases[[name for name in sweep.cases if "." not in name]]
        write_atomically(self.folder / "sweep.json", f"{json.dumps(sweep.header())}\n".encode())
        for name, table in (("cases", cases), ("results", sweep.results)):
            packed = gzip.compress(to_csv(table, _DIGITS).encode(), mtime=0)
            write_atomically(self.folder / f"{name}.csv.gz", packed)


_MEMBER_METHODS = ("sdof", "sdof-ufc", "fe")
STUDIES = {
    study.name: study
    for study in (
        Study("rc-members", "members:design_rc", _MEMBER_METHODS, "fit", (900, 1)),
        Study("rc-members-second", "members:design_rc", _MEMBER_METHODS, "second", (250, 101)),
        Study("steel-members", "members:design_steel", _MEMBER_METHODS, "fit", (500, 2)),
        Study(
            "steel-members-second", "members:design_steel", _MEMBER_METHODS, "second", (200, 102)
        ),
        Study("plates", "plates:design_plates", _MEMBER_METHODS, "fit", (152, 19)),
        Study(
            "frames",
            "frames:design_frames",
            ("sdof", "sdof-single-mode", "sdof-frame-paper", "fe", "fe-pushover"),
            "paper",
        ),
        Study(
            "decks",
            "bridges:design_bridges",
            ("sdof", "sdof-bridge-paper", "fe", "fe-pushover"),
            "paper",
        ),
        Study("varied-frames", "varied_frames:design", ("sdof", "fe"), "fit", (300, 11)),
        Study("varied-frames-second", "varied_frames:design", ("sdof", "fe"), "second", (150, 211)),
        Study("varied-decks", "varied_bridges:design", ("sdof", "fe"), "fit", (180, 12)),
        Study("varied-decks-second", "varied_bridges:design", ("sdof", "fe"), "second", (80, 212)),
    )
}


@cache
def stored_study(name: str) -> Sweep:
    """The results that ship with blastbench."""
    return STUDIES[name].stored()
