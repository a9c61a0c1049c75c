"""The members of a run that has several: a building's components, or the cases of several files."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from comparisons.kinds import analyses_for
from comparisons.methods.method import Analyses
from comparisons.report.checks import check_records
from comparisons.report.part_table import Entry, Loads
from comparisons.report.tables import Record
from comparisons.runner.cases import Outcome
from workbench.assessment.verdict import deciding_method
from workbench.errors import NotApplicableError
from workbench.results import Measure
from workbench.schema.case import Case


class Member(NamedTuple):
    """One case that has its own line and its own pages. ``by_method`` has it as each method loaded it."""

    outcome: Outcome
    by_method: dict[str, Analyses[Case]]
    loads: dict[str, Loads]

    @property
    def entry(self) -> Entry:
        """For the table."""
        return Entry(self.outcome.case, self.outcome.results, self.loads)

    @property
    def analyses(self) -> Analyses[Case]:
        """With every method's result, on the case as the deciding method loaded it."""
        deciding = self.by_method[deciding_method(self.outcome.results)]
        return replace(deciding, results=dict(self.outcome.results))

    def named(self, name: str) -> "Member":
        """Under another name."""
        return self._replace(outcome=self.outcome._replace(case=name))

    def checks(self) -> list[Record]:
        """Its rows of ``checks.csv``, where the name is the last column."""
        return [row | {"case": self.outcome.case} for row in check_records(self.outcome.results)]


def _own_load(case: Case) -> Loads:
    shape = str(getattr(case.load, "shape", case.load.label))
    try:
        return [(shape, Measure(case.load.pulse().peak, case.load.unit))]
    except NotApplicableError:
        return [(shape, None)]


def members_of(analyses: Analyses[Case], outcome: Outcome) -> Iterator[Member]:
    """The parts of a case; or if it has none, the case itself."""
    if not outcome.parts:
        methods = outcome.results
        yield Member(
            outcome,
            dict.fromkeys(methods, analyses),
            dict.fromkeys(methods, _own_load(analyses.case)),
        )
    for place, own in enumerate(outcome.parts):
        parts = {method: analyses.kind.parts(analyses, method)[place] for method in own.results}
        yield Member(
            own,
            {method: analyses_for(part.case) for method, part in parts.items()},
            {method: part.loads for method, part in parts.items()},
        )
