"""What an analysis returns, whichever pipeline ran it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from workbench.curves import Array, Curve

Status = Literal["ok", "collapsed", "failed"]
WARNING = "warning: "  # In a row's note, the case's warnings come last, each after this.


class Measure(NamedTuple):
    """A value in SI, with a 90% interval if it has been calibrated."""

    value: float
    unit: str
    lower: float | None = None
    upper: float | None = None


class RateFactors(NamedTuple):
    """Dynamic over static values."""

    steel_yield: float = 1.0
    steel_ultimate: float = 1.0
    concrete: float = 1.0
    concrete_strain: float = 1.0

    def describe(self, has_concrete: bool) -> str:
        """One line for a report."""
        concrete = f", concrete {self.concrete:.3f}" if has_concrete else ""
        return f"rate factors: yield {self.steel_yield:.3f}, ultimate {self.steel_ultimate:.3f}" + (
            concrete
        )


STATIC = RateFactors()


class SupportForces(NamedTuple):
    """The greatest at one support either way, in N (for a plate's edge, N/m), and none is negative.

    A shear is what the hinges' moments give by statics. A reaction includes the load's first instant.
    """

    shear: float
    rebound_shear: float
    reaction: float
    rebound_reaction: float

    @classmethod
    def of(cls, shears: Array, reactions: Array) -> "SupportForces":
        """From histories that are positive with the load."""
        extremes = (shears.max(), -shears.min(), reactions.max(), -reactions.min())
        return cls._make([max(float(each), 0.0) for each in extremes])


@dataclass(frozen=True)
class Result:
    """One method's answer to one case. Only an ``ok`` result carries a peak.

    ``note`` reports what happened, ``assumptions`` what the method chose by itself, and
    ``details`` the numbers that other methods and the figures build on. A member that comes to rest
    but has ruptured or lost its resistance says so in ``broken``, and meets no response limit.
    """

    status: Status = "ok"
    values: Mapping[str, Measure] = field(default_factory=dict)
    note: str = ""
    curves: Mapping[str, Curve] = field(default_factory=dict)
    assumptions: tuple[str, ...] = ()
    details: Mapping[str, float] = field(default_factory=dict)
    rate_factors: RateFactors | None = None
    broken: str = ""
    supports: SupportForces | None = None

    def __getitem__(self, quantity: str) -> float:
        """The value of a quantity, in SI."""
        return self.values[quantity].value


def ignores(*settings: str) -> str:
    """The note of a method that leaves these settings out; empty ones are not counted."""
    named = [setting for setting in settings if setting]
    listed = " and ".join(filter(None, (", ".join(named[:-1]), *named[-1:])))
    return f"ignores {listed}" if named else ""


def without_warnings(note: str) -> str:
    """What a row's note says of its own method."""
    return f"; {note}".partition(f"; {WARNING}")[0].removeprefix("; ")


def join_notes(*notes: str) -> str:
    """The notes that are not empty, as one."""
    return "; ".join(filter(None, notes))
