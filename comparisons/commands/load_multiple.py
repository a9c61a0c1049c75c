"""The multiple of its load at which a case first stops passing its design check."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from comparisons.kinds import analyses_for
from comparisons.methods.method import Analyses
from comparisons.runner.cases import Outcome
from workbench.assessment.verdict import Verdict, verdict
from workbench.errors import NotApplicableError
from workbench.findings import Finding
from workbench.schema.case import Case
from workbench.source import CaseSource

_LEAST, _MOST = 1e-3, 100.0  # The multiples between which it is sought.


class _Steps(NamedTuple):
    """The multiple that is tried first, the ratio of each to the last, and the tolerance on the answer."""

    first: float
    growth: float
    tolerance: float


# A lighter load can rebound further, so a quick method climbs from a slight one. FE starts from one.
_QUICK, _COSTLY = _Steps(1.2**-16, 1.2, 1e-3), _Steps(1.0, 1.4, 0.025)


class LoadMultiple(NamedTuple):
    """``multiple`` is the greatest that is shown to pass, short of the first that does not.

    It is None if no load passes. ``verdict`` and ``governs`` are those just beyond it. If that has no
    verdict, ``first_failure`` lies further on.
    """

    method: str
    multiple: float | None
    verdict: str
    governs: str
    first_failure: float | None
    note: str


def at_multiple(source: CaseSource, case: Case, factor: float) -> CaseSource:
    """The case, which is that source parsed, with its load multiplied."""
    changes = case.load.multiplied(factor).items()
    return source.with_values({f"load.{key}": value for key, value in changes})


def load_multiple(
    source: CaseSource, analyses: Analyses[Case], outcome: Outcome
) -> LoadMultiple | None:
    """By ``sdof`` if that was run, or else by the method that decides. None if there is no design check."""
    if not (decided := outcome.verdict):
        return None
    method = "sdof" if "sdof" in outcome.results else decided.method
    options = replace(analyses.options, refine=False)

    @cache
    def judged(factor: float) -> Verdict:
        result = outcome.results[method]
        if factor != 1:
            case = at_multiple(source, analyses.case, factor).parse()
            result = analyses_for(case, options).result(method)
        found = verdict({method: result})
        assert found
        return found

    try:
        steps = _COSTLY if analyses.kind.methods[method].uses_fe else _QUICK
        passed, beyond = _bracket(lambda factor: judged(factor).passes, steps)
    except NotApplicableError as refusal:
        return LoadMultiple(method, None, "NO VERDICT", "analysis", None, str(refusal.finding))
    last = judged(beyond or _MOST)
    failure = beyond if last.standing == "FAIL" else None
    if last.standing == "NO VERDICT" and steps is _QUICK:
        failure = _bracket(lambda factor: judged(factor).standing != "FAIL", steps)[1]
    governs = _check_of(last)
    words = Finding(
        "load-multiple",
        method=method,
        multiple=passed,
        standing=last.standing,
        check=governs,
        later=(failure, _check_of(judged(failure))) if failure and failure != beyond else None,
        decides=None if decided.method == method else decided.method,
        agrees=decided.passes == judged(1.0).passes,
    )
    return LoadMultiple(method, passed, last.standing, governs, failure, str(words))


def _check_of(found: Verdict) -> str:
    return found.governing.name if found.governing else "analysis"


def _bracket(passes: Callable[[float], bool], steps: _Steps) -> tuple[float | None, float | None]:
    """A multiple that passes, and one just above it that does not. Either is None if there is none."""
    # The powers of one ratio include the design load itself, so the answer agrees with the verdict.
    power, passed = round(math.log(steps.first, steps.growth)), None
    while passes(beyond := min(steps.growth**power, _MOST)):
        if beyond == _MOST:
            return _MOST, None
        power, passed = power + 1, beyond
    if passed is None:
        lighter = (each for each in (beyond / 2, beyond / 8, _LEAST) if passes(each))
        if (passed := next(lighter, None)) is None:
            return None, _LEAST
    while beyond > passed * (1 + steps.tolerance):
        middle = math.sqrt(passed * beyond)
        passed, beyond = (middle, beyond) if passes(middle) else (passed, middle)
    return passed, beyond
