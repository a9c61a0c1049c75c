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

import numpy as np
import pandas as pd

from comparisons.methods.calibrated import shipped_calibration
from comparisons.methods.calibration_file import correction
from comparisons.methods.method import Options
from comparisons.report.folder import write_atomically
from comparisons.report.tables import to_csv
from comparisons.runner.plan import Plan, make_plan
from comparisons.runner.rows import note_and_codes
from comparisons.runner.store import Store
from comparisons.runner.stored_cases import run_plan
from comparisons.runner.sweep_files import Sweep, read_sweep
from workbench.findings import Finding
from workbench.resources import data_path
from workbench.source import CaseSource

log = logging.getLogger("blastbench")
_DIGITS = "%.7g"


@dataclass(frozen=True)
class Study:
    """A batch of analyses whose results ship with blastbench.

    ``designer`` names the function, as ``module:name``, that makes its table from the base case and
    ``arguments``. A shipped calibration is fitted to a study whose ``role`` is ``fit``, and judged on a
    ``second`` sample, to which nothing is fitted. A ``paper`` study serves that paper's reproduction.
    A ``fresh`` one judges ``sdof-ufc-calibrated``, and was drawn after its constants were fixed. A ``plain``
    one only compares its methods.
    """

    name: str
    designer: str
    methods: tuple[str, ...]
    role: Literal["fit", "second", "paper", "fresh", "plain"] = "fit"
    arguments: tuple[int, ...] = ()  # For a seeded sample, its size and its seed.

    @property
    def folder(self) -> Path:
        """Where its base case, table and results are."""
        return data_path("studies", self.name)

    def stored(self) -> Sweep:
        """Read its results. A second sample also gets rows for the shipped calibration."""
        sweep = read_sweep(self.folder)
        return _with_shipped_calibration(sweep) if self.role == "second" else sweep

    def plan(self) -> Plan:
        """The cases of its stored table."""
        return make_plan(CaseSource.of(self.folder / "base.toml"), self.folder / "table.csv")

    def compute(self, store: Path | None, jobs: int | None = None) -> Sweep:
        """Run every case that is not already in ``store``, and return all the results."""
        log.info(f"running the {self.name} study")
        with closing(Store(store)) as kept:
            return run_plan(self.plan(), Options(self.methods), kept, jobs).whole()

    def redesign(self) -> None:
        """Make its table of cases again, and write it."""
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
_HAND_METHODS = ("sdof", "sdof-ufc", "sdof-ufc-calibrated", "fe")
_FRAME_METHODS = ("sdof", "sdof-single-mode", "sdof-frame-paper", "fe", "fe-pushover")
_DECK_METHODS = ("sdof", "sdof-bridge-paper", "fe", "fe-pushover")
STUDIES = {
    study.name: study
    for study in (
        Study("rc-members", "members:rc_study", _MEMBER_METHODS, "fit", (900, 1)),
        Study("rc-members-second", "members:rc_study", _MEMBER_METHODS, "second", (250, 101)),
        Study("steel-members", "members:steel_study", _MEMBER_METHODS, "fit", (500, 2)),
        Study("steel-members-second", "members:steel_study", _MEMBER_METHODS, "second", (200, 102)),
        Study("plates", "plates:plate_study", _MEMBER_METHODS, "fit", (152, 19)),
        Study("hand-rc", "hand_method:rc_sample", _HAND_METHODS, "fresh", (120, 304)),
        Study("hand-steel", "hand_method:steel_sample", _HAND_METHODS, "fresh", (100, 302)),
        Study("hand-plates", "hand_method:plate_sample", _HAND_METHODS, "fresh", (40, 303)),
        Study("walls", "walls:wall_study", _MEMBER_METHODS, "plain", (160, 33)),
        Study("roofs", "roofs:roof_study", ("sdof", "fe", "fe-coupled"), "plain", (108, 32)),
        Study("frames", "frames:paper_study", _FRAME_METHODS, "paper"),
        Study("decks", "bridges:paper_study", _DECK_METHODS, "paper"),
        Study("varied-frames", "frames:varied_study", ("sdof", "fe"), "fit", (300, 11)),
        Study("varied-frames-second", "frames:varied_study", ("sdof", "fe"), "second", (150, 211)),
        Study("varied-decks", "bridges:varied_study", ("sdof", "fe"), "fit", (180, 12)),
        Study("varied-decks-second", "bridges:varied_study", ("sdof", "fe"), "second", (80, 212)),
    )
}


@cache
def stored_study(name: str) -> Sweep:
    """The results that ship with blastbench."""
    return STUDIES[name].stored()


def _with_shipped_calibration(sweep: Sweep) -> Sweep:
    """Add the headline rows that ``sdof-calibrated`` gives on a sweep's stored parameters."""
    calibration = shipped_calibration(sweep.cases.family.iloc[0])
    assert calibration
    parameters, own = sweep.parameters, sweep.column(calibration.method, sweep.quantity)
    reasons = [calibration.outside(row) for row in parameters.to_dict("records")]
    findings = ([Finding("declined", reason=each)] if each else [] for each in reasons)
    notes, codes = zip(*map(note_and_codes, findings), strict=True)
    inside = parameters[[each is None for each in reasons]]
    value = (own * np.exp(correction(calibration.terms, inside))).reindex(own.index)
    spread = pd.Series(calibration.spread(inside), inside.index).reindex(own.index)
    rows = pd.DataFrame(
        {
            "method": "sdof-calibrated",
            "quantity": sweep.quantity,
            "value": value,
            "unit": sweep.unit,
            "status": ["failed" if each else "ok" for each in reasons],
            "note": notes,
            "lower": value / spread,
            "upper": value * spread,
            "findings": codes,
        }
    )
    return sweep._replace(results=pd.concat([sweep.results, rows.reset_index()], ignore_index=True))
