"""What an analysis returns, whichever pipeline ran it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]
Status = Literal["ok", "collapsed", "failed"]


class Measure(NamedTuple):
    """A value in SI, with a 90% interval if it has been calibrated."""

    value: float
    unit: str
    lower: float | None = None
    upper: float | None = None


class Curve(NamedTuple):
    """Points of ``y`` against ``x``, in SI."""

    x: Array
    y: Array


@dataclass(frozen=True)
class Result:
    """One method's answer to one case. Only an ``ok`` result carries a peak.

    ``note`` reports what happened, ``assumptions`` what the method chose by itself, and
    ``details`` the numbers that other methods and the figures build on.
    """

    status: Status = "ok"
    values: Mapping[str, Measure] = field(default_factory=dict)
    note: str = ""
    curves: Mapping[str, Curve] = field(default_factory=dict)
    assumptions: tuple[str, ...] = ()
    details: Mapping[str, float] = field(default_factory=dict)

    def __getitem__(self, quantity: str) -> float:
        """The value of a quantity, in SI."""
        return self.values[quantity].value


def join_notes(*notes: str) -> str:
    """The notes that are not empty, as one."""
    return "; ".join(note for note in notes if note)
