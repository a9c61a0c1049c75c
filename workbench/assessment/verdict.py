"""One verdict on a case, from the lists of checks of its methods."""

from collections.abc import Mapping
from typing import NamedTuple

from workbench.assessment.design_check import STANDINGS, Standing, governing, standing, uncovered
from workbench.checks import NO_CAPACITY, UNWAIVED, Check
from workbench.findings import Finding
from workbench.results import Result

_PREFERRED = ("fe-coupled", "fe", "sdof")


class Verdict(NamedTuple):
    """How a case stands by the method that decides, the check that governs, and the same in words."""

    standing: Standing
    method: str
    governing: Check | None
    finding: Finding

    @property
    def passes(self) -> bool:
        """Whether the case is shown to pass."""
        return self.standing == "PASS"


def deciding_method(results: Mapping[str, Result]) -> str:
    """The fullest FE model that was run; or else ``sdof``; or else the worst method that took the case."""

    def badness(name: str) -> tuple[bool, int, float]:
        checks = results[name].checks
        worst = governing(checks)
        usage = (worst and worst.utilisation) or 0.0
        return not results[name].has("declined"), STANDINGS.index(standing(checks)), usage

    return next((name for name in _PREFERRED if name in results), None) or max(results, key=badness)


def _of_the_whole(results: Mapping[str, Result], method: str, warnings: int) -> Verdict:
    """Where the checks are those of several parts. It passes only if every one of them does."""
    checks = results[method].checks
    outcome, names = standing(checks), dict.fromkeys(check.part for check in checks)
    parts = {name: standing([each for each in checks if each.part == name]) for name in names}
    gaps = [check for check in uncovered(checks) if check.name != "load-path"]
    worst = next(iter(gaps), None) if outcome == "NO VERDICT" else governing(checks)
    usage = worst and worst.utilisation
    opposite = "FAIL" if outcome == "PASS" else "PASS"
    conditions = (
        check.reason for check in checks if check.outcome == "assumed" and outcome == "PASS"
    )
    finding = Finding(
        "verdict-of-parts",
        standing=outcome,
        method=method,
        count=len(parts),
        failing=[name for name, each in parts.items() if each == "FAIL"],
        unknown=[name for name, each in parts.items() if each == "NO VERDICT"],
        part=worst and worst.part,
        check=worst and worst.name,
        reason=worst and worst.reason,
        utilisation=usage if (usage or NO_CAPACITY) < NO_CAPACITY else None,
        conditions=list(dict.fromkeys(conditions)),
        waived=[f"{check.name} in {check.part}" for check in checks if check.is_waived],
        dissent=[name for name, other in results.items() if standing(other.checks) == opposite],
        warnings=warnings,
    )
    return Verdict(outcome, method, worst, finding)


def verdict(results: Mapping[str, Result], warnings: int = 0) -> Verdict | None:
    """None if the case has no design check. ``warnings`` is how many the case has."""
    if not any(result.checks for result in results.values()):
        return None
    method = deciding_method(results)
    result, checks = results[method], results[method].checks
    outcome, worst = standing(checks), governing(checks)
    if any(check.part for check in checks):
        return _of_the_whole(results, method, warnings)
    if result.status == "failed":
        return Verdict(
            outcome, method, None, Finding("no-verdict", method=method, causes=result.findings)
        )
    if outcome == "NO VERDICT" or not worst:
        gaps = uncovered(checks)
        listed = [(check.name, check.reason) for check in gaps]
        waivable = [check.name for check in gaps if check.name not in UNWAIVED]
        finding = Finding("verdict-not-covered", method=method, gaps=listed, waivable=waivable)
        return Verdict("NO VERDICT", method, next(iter(gaps), None), finding)
    opposite = "FAIL" if outcome == "PASS" else "PASS"
    finding = Finding(
        "verdict",
        passes=outcome == "PASS",
        method=method,
        mode=(worst.mode or worst.name) if result.status == "ok" else None,
        check=worst.name,
        utilisation=worst.utilisation if (worst.utilisation or 0.0) < NO_CAPACITY else None,
        conditions=[check.reason for check in checks if check.outcome == "assumed"],
        waived=[check.name for check in checks if check.is_waived],
        dissent=[name for name, other in results.items() if standing(other.checks) == opposite],
        warnings=warnings,
    )
    return Verdict(outcome, method, worst, finding)
