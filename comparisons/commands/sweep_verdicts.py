"""The design check over a sweep: each case has the verdict that ``run`` would give it."""

from collections import Counter
from collections.abc import Iterable

import pandas as pd

from comparisons.report.page import Section
from comparisons.report.tables import Record
from comparisons.runner.cases import Outcome
from workbench.assessment.design_check import STANDINGS
from workbench.findings import Finding

_COLUMNS = ["case", "verdict", "method", "governs", "utilisation", "note"]
_MOST_LISTED = 200


def verdict_records(outcomes: Iterable[Outcome]) -> list[Record]:
    """A row for each case that has a ``[design]`` block. ``note`` is its verdict, to be put in words."""
    rows = []
    for outcome in outcomes:
        if found := outcome.verdict:
            check = found.governing
            governs = (check.name, check.utilisation) if check else ("analysis", None)
            if check and check.part:
                governs = (f"{check.name} in {check.part}", check.utilisation)
            rows.append(
                dict(
                    zip(
                        _COLUMNS,
                        (outcome.case, found.standing, found.method, *governs, found.finding),
                        strict=True,
                    )
                )
            )
    return rows


def verdict_table(outcomes: Iterable[Outcome]) -> pd.DataFrame:
    """The same, as ``verdicts.csv`` has them."""
    return pd.DataFrame(verdict_records(outcomes), columns=_COLUMNS).astype({"note": str})


class VerdictCount:
    """How many cases stand each way, and the first of those that do not pass."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._not_passed: list[Record] = []

    def add(self, outcomes: Iterable[Outcome]) -> None:
        """The next cases."""
        for row in verdict_records(outcomes):
            self._counts[row["verdict"]] += 1
            if row["verdict"] != "PASS" and len(self._not_passed) < _MOST_LISTED:
                self._not_passed.append({name: row[name] for name in _COLUMNS[:-1]})

    def attrs(self, cases: int) -> dict[str, object]:
        """For the table of a sweep of this many cases; nothing if none has a design check."""
        if not self._counts:
            return {}
        counts = {each: self._counts[each] for each in STANDINGS}
        words = Finding("sweep-verdicts", counts=list(counts.values()), cases=cases)
        passes = counts["PASS"] == cases
        return {
            "passes": passes,
            "verdict": str(words),
            "verdicts": counts,
            "not_passed": self._not_passed,
        }

    def sections(self, cases: int) -> list[Section]:
        """For the report."""
        if not (attrs := self.attrs(cases)):
            return []
        banner = (str(attrs["verdict"]), "holds" if attrs["passes"] else "fails")
        text = [
            f"verdicts.csv has every case. Up to {_MOST_LISTED} that do not pass are listed here."
        ]
        return [Section("Design check", text, pd.DataFrame(self._not_passed), banner=banner)]
