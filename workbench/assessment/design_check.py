"""The design check of one result: its utilisations, and whether it passes."""

from dataclasses import replace

from workbench.findings import Finding
from workbench.materials.material import NO_CAPACITY
from workbench.quantities import in_table
from workbench.response_limits import ResponseLimit
from workbench.results import Result, measures


def _utilisations(result: Result) -> dict[str, float]:
    """The result's utilisation in each mode of failure, such as flexure and shear."""
    return {
        each.heading: result[each.name] for each in in_table("utilisation") if each.name in result
    }


def governing(result: Result) -> str:
    """The mode of failure that has the greatest utilisation."""
    by_mode = _utilisations(result)
    return max(by_mode, key=by_mode.__getitem__)


def passes(result: Result) -> bool | None:
    """Whether a checked result passes. None if it failed to run, or lacks what the limit bounds."""
    if result.has("fails"):
        return False
    return True if result.has("passes") else None


def checked(result: Result, limit: ResponseLimit) -> Result:
    """The result with its utilisations and its outcome. A collapse fails, as does a broken component."""
    if result.status == "collapsed" and not result.has("fails"):
        return result.with_findings(Finding("fails", mode=None))
    if result.status != "ok" or not limit.can_judge(result):
        return result
    flexure = NO_CAPACITY if result.is_broken else min(limit.usage(result), NO_CAPACITY)
    result = replace(result, values={**result.values, **measures(flexure_utilisation=flexure)})
    greatest = max(_utilisations(result).values())
    outcome = Finding("passes" if greatest <= 1 else "fails", mode=governing(result))
    values = {**result.values, **measures(utilisation=greatest, passes=greatest <= 1)}
    return replace(result, values=values, findings=(outcome, *result.findings))
