"""One verdict on a case, from those of its methods."""

from collections.abc import Sequence
from typing import NamedTuple

from comparisons.methods.method import Analyses
from workbench.assessment.design_check import NO_CAPACITY, governing, passes
from workbench.results import Result
from workbench.schema.case import CaseT

_PREFERRED = ("fe", "sdof")


class Verdict(NamedTuple):
    """``passes`` is true only if the case is shown to pass."""

    passes: bool
    line: str


def _usage(result: Result) -> float:
    return result["utilisation"] if result.status == "ok" else 2 * NO_CAPACITY


def _grounds(result: Result) -> str:
    if result.status == "collapsed":
        return "it collapses"
    mode, usage = governing(result), result["utilisation"]
    if usage == NO_CAPACITY:
        return f"it has no capacity left in {mode}"
    # A member that is a shade over its limit must not be shown at 1.00.
    return f"{mode} governs, at a utilisation of {max(usage, 1.01) if usage > 1 else usage:.2f}"


def _is_inbound_only(result: Result) -> bool:
    return not {"rebound_displacement", "rebound_ductility"} & result.values.keys()


def verdict(analyses: Analyses[CaseT], methods: Sequence[str], warnings: int) -> Verdict:
    """``fe`` decides if it was run, or else ``sdof``, or else the worst of the methods that were."""
    results = {name: analyses.results[name] for name in methods}
    judged = {name: result for name, result in results.items() if passes(result) is not None}
    worst = max(judged, key=lambda name: _usage(judged[name]), default=methods[0])
    deciding = next((name for name in _PREFERRED if name in results), worst)
    if deciding not in judged:
        reason = results[deciding].note if results[deciding].status == "failed" else ""
        return Verdict(
            False,
            f"NO VERDICT: {deciding} gives none ({reason or 'it lacks what the limit bounds'}).",
        )
    is_met = bool(passes(judged[deciding]))
    line = f"{'PASS' if is_met else 'FAIL'} by {deciding}: {_grounds(judged[deciding])}."
    if is_met and analyses.kind.limits(analyses.case) and _is_inbound_only(judged[deciding]):
        line += " That is inbound only: its rebound is not checked."
    others = [name for name, result in judged.items() if passes(result) != is_met]
    if others and is_met:
        line += f" It is over the limit by {', '.join(others)}."
    elif others:
        line += f" It would pass by {', '.join(others)}, but {deciding} does not bear that out."
    if is_met and warnings:
        line += f" Read the {f'{warnings} warnings' if warnings > 1 else 'warning'}."
    return Verdict(is_met, line)
