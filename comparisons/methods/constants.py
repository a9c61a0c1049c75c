"""A method's own constants, which ``calibrate --fit-constants`` fits."""

from collections.abc import Mapping
from typing import NamedTuple


class Constant(NamedTuple):
    """The bounds within which a constant is fitted, and the value that it has until then."""

    lower: float
    upper: float
    default: float


Constants = Mapping[str, Constant]


def values_of(constants: Constants, given: Mapping[str, float]) -> dict[str, float]:
    """Each constant's value: the one that is given, or else its default."""
    return {name: given.get(name, each.default) for name, each in constants.items()}
