"""The trials behind a fragility curve. A trial is one sample, under one load factor, by one method."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from comparisons.kinds import kind_of
from comparisons.methods.method import Options
from comparisons.runner.plan import Plan
from comparisons.runner.store import Store
from comparisons.runner.stored_cases import run_plan
from workbench.assessment.design_check import governing, standing, uncovered
from workbench.curves import Array
from workbench.errors import InputError, NotApplicableError
from workbench.findings import Finding
from workbench.loads.shapes import Load
from workbench.results import Result
from workbench.schema.case import Case

# How a trial ended. Only the first is a pass. The last is an analysis that reached no answer.
ENDINGS = ("PASS", "NO VERDICT", "FAIL", "failed")
PASS, NO_VERDICT, FAIL, UNANSWERED = range(len(ENDINGS))

_WORTH_A_WORKER = 1000  # Fewer quick trials than this are over before a worker has started.

Place = tuple[int, int]  # Of a sample and of a load factor.


class Samples:
    """A plan's cases, each validated by itself. One that makes no valid case is never analysed."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.count = plan, len(plan.rows)
        self.loads: dict[int, Load] = {}
        self.refusals: list[InputError] = []
        like = None
        for index in range(self.count):
            source = plan.source(index)
            try:
                case = source.parse(like)
            except InputError as error:
                self.refusals.append(error)
                continue
            if not case.has_verdict:
                problem = 'is missing, and fragility needs it; add one, like rotation = "2 deg"'
                raise InputError(problem, plan.base.label, "[design]")
            like, self.loads[index] = like or (source, case), case.load
        # A tail of a distribution may reach beyond what is valid. If most samples do, it is a slip.
        if like is None or 2 * len(self.refusals) > self.count:
            raise self.refusals[0]
        self.first: Case = like[1]

    def under(self, places: Sequence[Place], factors: Sequence[float]) -> Plan:
        """The plan of these trials."""
        plan, changes = self.plan, []
        for sample, column in places:
            try:
                load = self.loads[sample].multiplied(factors[column])
            except NotApplicableError as refusal:
                raise InputError(str(refusal.reason), plan.base.label, "load.shape") from None
            changes.append(
                dict(zip(plan.fields, plan.rows[sample], strict=False))
                | {f"load.{key}": value for key, value in load.items()}
                | {"name": f"sample {sample + 1} at {factors[column]!r}"}
            )
        fields = list(dict.fromkeys(name for each in changes for name in each))
        rows = [[each.get(name) for name in fields] for each in changes]
        return Plan(plan.base, fields, rows, lambda index: plan.label(places[index][0]))


@dataclass
class Trials:
    """One method's trials, by sample and load factor. One that has not been run has no answer."""

    endings: NDArray[np.int8]
    utilisations: Array  # Of the check that governs.
    governs: NDArray[np.object_]
    # Each check's utilisation, if they are kept. It is NaN where the check has no numbers.
    by_check: dict[str, Array] | None = None
    # Those with a check that is not covered, and those that fail one which has no numbers, by their ending.
    whatever_the_ratios: dict[Place, int] = field(default_factory=dict)
    failures: Counter[str] = field(default_factory=Counter)  # Why analyses failed, by code.
    examples: dict[str, Finding] = field(default_factory=dict)

    @classmethod
    def blank(cls, shape: tuple[int, int], with_checks: bool = False) -> "Trials":
        """For this many samples and load factors."""
        arrays = (
            np.full(shape, UNANSWERED, np.int8),
            np.full(shape, np.nan),
            np.full(shape, "", object),
        )
        return cls(*arrays, {} if with_checks else None)

    def record(self, place: Place, result: Result) -> None:
        """One trial's result."""
        if result.status == "failed":
            cause = result.findings[0]
            self.failures[cause.code] += 1
            self.examples.setdefault(cause.code, cause)
            return
        ending, worst = ENDINGS.index(standing(result.checks)), governing(result.checks)
        self.endings[place] = ending
        self.utilisations[place] = (worst.utilisation or 0.0) if worst else math.nan
        decisive = next(iter(uncovered(result.checks)), None) if ending == NO_VERDICT else worst
        self.governs[place] = decisive.name if decisive else ""
        if self.by_check is None:
            return
        if any(check.outcome == "fail" and check.demand is None for check in result.checks):
            self.whatever_the_ratios[place] = FAIL
        elif uncovered(result.checks):
            self.whatever_the_ratios[place] = NO_VERDICT
        for check in result.checks:
            usage = check.utilisation
            if usage is not None and (
                check.outcome == "fail" or (check.mode and check.outcome == "pass")
            ):
                if check.name not in self.by_check:
                    self.by_check[check.name] = np.full(self.endings.shape, np.nan)
                self.by_check[check.name][place] = usage

    def first_failures(self) -> "Trials":
        """With each sample that has failed under one load counted as failing under every heavier one."""
        endings, governs = self.endings.copy(), self.governs.copy()
        for column in range(1, endings.shape[1]):
            failed = endings[:, column - 1] == FAIL
            endings[failed, column], governs[failed, column] = FAIL, governs[failed, column - 1]
        return replace(self, endings=endings, governs=governs)


@dataclass
class TrialRunner:
    """Runs trials as a sweep runs its cases, and gathers their warnings."""

    samples: Samples
    factors: Sequence[float]
    options: Options
    store: Path | None
    jobs: int | None
    scheduler: str | None
    count: int = 0  # Of the trials whose warnings were sought.
    warnings: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Finding] = field(default_factory=dict)

    def run(self, places: Sequence[Place], trials: dict[str, Trials], warns: bool = False) -> None:
        """Runs these trials by each of the methods, into that method's record.

        Warnings are sought only if it ``warns``, since some cost another analysis and none changes a verdict.
        """
        if not places:
            return
        options = replace(
            self.options, methods=tuple(trials), quantities=("utilisation",), warns=warns
        )
        methods = kind_of(self.samples.first, options.user_methods).methods
        is_slight = len(places) < _WORTH_A_WORKER and not any(
            methods[name].uses_fe for name in trials
        )
        jobs = 1 if self.jobs is None and is_slight and not options.user_methods else self.jobs
        with closing(Store(self.store)) as store:
            stored = run_plan(
                self.samples.under(places, self.factors), options, store, jobs, self.scheduler
            )
            for index, outcome in chain.from_iterable(stored.pieces()):
                for method, each in trials.items():
                    each.record(places[index], outcome.results[method])
                if warns:
                    self._note(outcome.warnings)

    def _note(self, warnings: Sequence[Finding]) -> None:
        self.count += 1
        for code, warning in {each.code: each for each in warnings}.items():
            self.warnings[code] += 1
            self.examples.setdefault(code, warning)
