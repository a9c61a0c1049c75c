"""Utilisations, and whether a result passes."""

from dataclasses import replace

from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, join_notes

NO_CAPACITY = 99.0  # The greatest utilisation, which stands for a demand on nothing.
PASSES, FAILS = "passes the design check", "fails the design check"
MODES = {
    "flexure_utilisation": "flexure",
    "shear_utilisation": "shear",
    "direct_shear_utilisation": "direct shear",
}


def utilisation(demand: float, capacity: float) -> float:
    """Demand over capacity, up to ``NO_CAPACITY``."""
    if demand <= 0:
        return 0.0
    return demand / capacity if demand < NO_CAPACITY * capacity else NO_CAPACITY


def governing(result: Result) -> str:
    """The mode with the greatest utilisation."""
    return MODES[max((name for name in MODES if name in result.values), key=result.__getitem__)]


def passes(result: Result) -> bool | None:
    """Of a result that has been checked. None if it has failed to run, or lacks what the limit bounds."""
    if result.status == "collapsed":
        return False
    return bool(result["passes"]) if "passes" in result.values else None


def checked(result: Result, limit: ResponseLimit) -> Result:
    """The result with its utilisations and verdict. A collapse fails, as does a broken member."""
    if result.status == "collapsed" and FAILS not in result.note:
        return replace(result, note=join_notes(result.note, FAILS))
    if result.status != "ok" or not limit.can_judge(result):
        return result
    flexure = NO_CAPACITY if result.broken else min(limit.usage(result), NO_CAPACITY)
    values = {**result.values, "flexure_utilisation": Measure(flexure, "1")}
    greatest = max(values[name].value for name in MODES if name in values)
    values |= {"utilisation": Measure(greatest, "1"), "passes": Measure(float(greatest <= 1), "1")}
    result = replace(result, values=values)
    verdict = f"{PASSES if greatest <= 1 else FAILS}, governed by {governing(result)}"
    return replace(result, note=join_notes(verdict, result.note))
