"""The steps from one method's peak to another's, each of which changes one assumption."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from workbench.errors import AnalysisError, CollapseError, NotApplicableError, solver_failures
from workbench.findings import Finding
from workbench.results import Result, collapsed, failed, measures, value_of

# The last two steps, which alone need FE. The first of them ends at ``sdof-fe-resistance``.
FE_CURVE, SINGLE_MODE = "resistance curve", "single mode"


class Step(NamedTuple):
    """The assumption that is changed, and the analysis with that change and all those before it.

    ``analyse`` gives a result or a peak in m. It may raise CollapseError or AnalysisError, or
    NotApplicableError if the case has no such assumption, and ``explain`` then leaves the step out.
    """

    name: str
    analyse: Callable[[], Result | float]

    def result(self) -> Result:
        """The analysis, as a result."""
        try:
            with solver_failures():
                found = self.analyse()
        except NotApplicableError as refusal:
            return failed(Finding("declined", reason=refusal.reason))
        except CollapseError as collapse:
            return collapsed(collapse.finding)
        except AnalysisError as failure:
            return failed(failure.finding)
        return (
            found if isinstance(found, Result) else Result("ok", measures(peak_displacement=found))
        )


def step_factors(results: Iterable[Result]) -> list[float]:
    """Each peak over the last one before it, so that their product is the last peak over the first.

    The first is 1. A step with no peak has NaN, and the next step's factor then stands for both.
    """
    factors: list[float] = []
    before = math.nan
    for peak in map(value_of, results):
        factors.append(peak / before if factors else 1.0 if peak > 0 else math.nan)
        before = peak if peak > 0 else before
    return factors
