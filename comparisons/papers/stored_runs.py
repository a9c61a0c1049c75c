"""The analyses of the five papers under their other readings, whose results ship in ``data/papers``.

A result is kept under a hash of its case as written. So a reading that is added or edited has no stored
result, and is analysed when it is wanted; ``check`` then reports the store as stale.
"""

import gzip
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from comparisons.report.folder import write_atomically
from comparisons.report.progress import progress
from comparisons.report.tables import from_csv, to_csv
from comparisons.runner.workers import run_all
from workbench.resources import data_path
from workbench.source import CaseSource, fingerprint

# An analysis's results in SI, by name. NaN is one that it does not have, and the text ``note`` may say why.
Numbers = dict[str, Any]
_KEY_LENGTH = 12


def key_of(source: CaseSource) -> str:
    """The hash under which a case's results are kept."""
    return fingerprint(source.data)[:_KEY_LENGTH]


def with_procedure(source: CaseSource, **choices: object) -> CaseSource:
    """Attach to a case those choices on which its stored results also depend."""
    given = {name: each for name, each in choices.items() if each is not None}
    return source.with_values({"procedure": given})


def without_procedure(source: CaseSource) -> tuple[CaseSource, dict[str, Any]]:
    """Part a case from those choices again."""
    return source.with_values({"procedure": None}), source.data["procedure"]


@dataclass(frozen=True)
class StoredRuns:
    """One sort of analysis for one paper. ``work`` does it on each case that ``list_cases`` gives."""

    paper: str
    name: str
    list_cases: Callable[[], Iterable[CaseSource]]
    work: Callable[[CaseSource], Numbers]

    @property
    def path(self) -> Path:
        """Its file, which has a row for each case."""
        return data_path("papers", self.paper, f"{self.name}.csv.gz")

    @cached_property
    def cases(self) -> dict[str, CaseSource]:
        """Each distinct case, by its hash."""
        return {key_of(source): source for source in self.list_cases()}

    def read(self) -> dict[str, Numbers]:
        """The results in its file, by hash."""
        if not self.path.exists():
            return {}
        table = from_csv(self.path, ("case", "note")).set_index("case")
        found: dict[str, Numbers] = table.to_dict("index")
        return found

    @cached_property
    def _known(self) -> dict[str, Numbers]:
        return self.read()

    def of(self, source: CaseSource) -> Numbers:
        """A case's results, which are computed only if they are not stored."""
        if (key := key_of(source)) not in self._known:
            self._known[key] = self.work(source)
        return self._known[key]

    def run_again(self) -> None:
        """Analyse every case. This process then uses those results in place of the stored ones."""
        with progress(f"{self.paper} {self.name}", len(self.cases)) as advance:

            def work(source: CaseSource) -> Numbers:
                found = self.work(source)
                advance(1)
                return found

            self._known.update(zip(self.cases, run_all(work, self.cases.values()), strict=True))

    def save(self) -> None:
        """Write its file."""
        table = pd.DataFrame([{"case": key} | self.of(each) for key, each in self.cases.items()])
        write_atomically(self.path, gzip.compress(to_csv(table, "%.6g").encode(), mtime=0))
