"""A check: one way in which a structure can fail, with its demand, capacity, source and outcome.

Every check is a row of ``data/checks.csv``. A verdict is a function of a list of them.
"""

import math
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

from workbench.findings import Finding
from workbench.resources import data_rows

CheckOutcome = Literal["pass", "assumed", "not-covered", "fail"]

# The greatest utilisation that is reported. It stands for a demand on no capacity.
NO_CAPACITY = 99.0
UNWAIVED = ("analysis", "design", "load-path")  # No engineer can answer for these.
_SEVERITY = ("pass", "assumed", "not-covered", "fail")


def utilisation(demand: float, capacity: float) -> float:
    """Demand over capacity, up to ``NO_CAPACITY``."""
    if demand <= 0:
        return 0.0
    return demand / capacity if demand < NO_CAPACITY * capacity else NO_CAPACITY


@cache
def check_catalogue() -> dict[str, dict[str, str]]:
    """The rows of ``data/checks.csv``, by name."""
    return {row["name"]: row for row in data_rows("checks.csv")}


class Check(NamedTuple):
    """``demand`` and ``capacity`` are in the SI ``unit``, where the check has numbers.

    ``reason`` says why it is not covered, or what must hold if it is assumed. ``is_waived`` says that the
    engineer answers for a check that is not covered. Among a building's, ``part`` names its component.
    """

    name: str
    outcome: CheckOutcome
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    source: str = ""
    reason: Finding | None = None
    is_waived: bool = False
    part: str = ""

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity, if it has both."""
        if self.demand is None or self.capacity is None:
            return NO_CAPACITY if self.outcome == "fail" else None
        return utilisation(self.demand, self.capacity)

    @property
    def mode(self) -> str:
        """The mode of failure that it counts toward, such as flexure; empty for a condition."""
        return check_catalogue()[self.name]["mode"]

    @property
    def authority(self) -> str:
        """Its own source, or else the one that the catalogue gives."""
        return self.source or check_catalogue()[self.name]["source"]

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts checks from the best to the worst."""
        usage = self.utilisation
        if usage is None:
            # With only one number, the worse has the greater demand, or the closer spacing of braces.
            usage = self.demand or -(self.capacity or math.inf)
        return _SEVERITY.index(self.outcome), usage


def compared(name: str, demand: float, capacity: float, unit: str, source: str = "") -> Check:
    """A check that passes if the demand is no more than the capacity."""
    outcome: CheckOutcome = "pass" if utilisation(demand, capacity) <= 1 else "fail"
    return Check(name, outcome, float(demand), float(capacity), unit, source)


def covered_within(
    name: str, demand: float, capacity: float, unit: str, reason: Finding, source: str = ""
) -> Check:
    """A bound on what we can check. Beyond it the case is not covered, for this reason."""
    check = compared(name, demand, capacity, unit, source)
    return (
        check._replace(outcome="not-covered", reason=reason) if check.outcome == "fail" else check
    )


def not_covered(name: str, reason: Finding) -> Check:
    """A check that could not be made."""
    return Check(name, "not-covered", reason=reason)


def assumed(name: str, condition: Finding) -> Check:
    """A check that rests on something which the case does not state."""
    return Check(name, "assumed", reason=condition)


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst check of each name, in the order of the catalogue."""
    worst: dict[str, Check] = {}
    for check in checks:
        worst[check.name] = max(worst.get(check.name, check), check, key=lambda each: each.severity)
    return tuple(sorted(worst.values(), key=lambda check: _places()[check.name]))


@cache
def _places() -> dict[str, int]:
    return {name: place for place, name in enumerate(check_catalogue())}
