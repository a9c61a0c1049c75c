"""What an analysis returns, whichever pipeline ran it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, NamedTuple

from workbench.calculation import Step
from workbench.checks import Check
from workbench.curves import Array, Curve
from workbench.findings import Finding
from workbench.quantities import quantity_named

Status = Literal["ok", "collapsed", "failed"]


class Measure(NamedTuple):
    """A value with its unit, and with a 90% interval if it has been calibrated.

    Parameters
    ----------
    value : float
        In ``unit``.
    unit : str
        In our results it is SI, and ``"1"`` for a ratio. Your own method may give any, like ``"mm"``.
    lower, upper : float, optional
        The ends of the interval, in ``unit``.
    """

    value: float
    unit: str
    lower: float | None = None
    upper: float | None = None


def measures(**values: float) -> dict[str, Measure]:
    """Numbers in SI, each with the unit that the table of quantities gives it."""
    return {name: Measure(float(value), _unit_of(name)) for name, value in values.items()}


@cache
def _unit_of(name: str) -> str:
    if not (unit := quantity_named(name).unit):
        raise KeyError(f"{name} is not in data/quantities.csv")
    return unit


class RateFactors(NamedTuple):
    """Dynamic increase factors: each is a dynamic strength or strain over its static value."""

    steel_yield: float = 1.0
    steel_ultimate: float = 1.0
    concrete: float = 1.0
    concrete_strain: float = 1.0


STATIC = RateFactors()


class SupportForces(NamedTuple):
    """The greatest forces at one support, in N, or in N/m along a plate's edge. None is negative.

    A shear is what the hinges' moments give by statics. A reaction includes the load's first instant.
    """

    shear: float
    rebound_shear: float
    reaction: float
    rebound_reaction: float

    @classmethod
    def of(cls, shears: Array, reactions: Array) -> "SupportForces":
        """From histories that are positive with the load."""
        extremes = []
        for history in (shears, reactions):
            greatest, least = history.item(history.argmax()), history.item(history.argmin())
            extremes += [max(float(greatest), 0.0), max(-float(least), 0.0)]
        return cls._make(extremes)


@dataclass(frozen=True)
class Result:
    """One method's answer to one case. Only an ``ok`` result carries a peak.

    Parameters
    ----------
    status : {"ok", "collapsed", "failed"}
        A collapse is an answer. ``failed`` means that the analysis has none.
    values : mapping of str to Measure
        By the quantity's name. A method of your own may give plain numbers in SI.
    note : str
        What a method of your own reports, in its own words.
    curves : mapping of str to pairs of arrays
        In SI. The report draws ``displacement`` against time, and ``resistance`` against displacement.
        ``total_resistance``, ``total_load`` and ``total_reaction``, against time, go into the histories.
    assumptions : tuple of str
        What the method chose by itself, for the report.
    details : mapping of str to float
        Numbers in SI that other methods and calibrations build on. They are not among the rows.
    rate_factors : RateFactors, optional
        The dynamic increase factors that the method used, which have no unit.
    broken : str
        Why, by a method of your own, a component has failed although it came to rest. It then meets no limit.
    supports : mapping of str to SupportForces, optional
        The greatest forces at each support, in N, or in N/m along a plate's edge.
    findings : tuple of Finding
        What our own methods report, as codes with their numbers.
    checks : tuple of Check
        Those of the design check, which blastbench adds to any method's answer.
    steps : tuple of Step
        Its calculation, which blastbench records only for a report.
    """

    status: Status = "ok"
    values: Mapping[str, Measure] = field(default_factory=dict)
    note: str = ""
    curves: Mapping[str, Curve] = field(default_factory=dict)
    assumptions: tuple[str, ...] = ()
    details: Mapping[str, float] = field(default_factory=dict)
    rate_factors: RateFactors | None = None
    broken: str = ""
    supports: Mapping[str, SupportForces] | None = None
    findings: tuple[Finding, ...] = ()
    checks: tuple[Check, ...] = ()
    steps: tuple[Step, ...] = ()

    def __getitem__(self, quantity: str) -> float:
        """The value of a quantity, in SI."""
        return self.values[quantity].value

    def __contains__(self, quantity: str) -> bool:
        return quantity in self.values

    def has(self, code: str) -> bool:
        """Whether one of its findings has this code."""
        return any(finding.code == code for finding in self.findings)

    @property
    def is_broken(self) -> bool:
        """Whether the component has ruptured or lost its resistance, although it came to rest."""
        return any(finding.severity == "broken" for finding in self.findings)

    def changed(self, **fields: Any) -> "Result":
        """A copy with these fields changed. ``dataclasses.replace`` takes five times as long."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **fields)
        return copy

    def with_values(self, values: Mapping[str, Measure]) -> "Result":
        """A copy with these values added. A value that it already has is not overwritten."""
        return self.changed(values={**self.values, **values, **self.values})

    def with_findings(self, *findings: Finding) -> "Result":
        """A copy with these findings after its own."""
        return self.changed(findings=(*self.findings, *findings))

    def as_collapse(self, *causes: Finding) -> "Result":
        """A copy that has collapsed for these causes. It keeps its curves, and loses its values."""
        return self.changed(status="collapsed", values={}, findings=causes)


def collapsed(cause: Finding, curves: Mapping[str, Curve] | None = None) -> Result:
    """The result of a collapse, with any curves that lead up to it."""
    return Result("collapsed", curves=curves or {}, findings=(cause,))


def failed(cause: Finding) -> Result:
    """The result of an analysis that has no answer."""
    return Result("failed", findings=(cause,))


def value_of(
    result: Result, quantity: str = "peak_displacement", default: float = math.nan
) -> float:
    """The quantity in SI. If the result does not have it, NaN or another ``default``."""
    return result.values[quantity].value if quantity in result.values else default
