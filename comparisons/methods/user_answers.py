"""What a user's function returns, as a result in SI."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from numbers import Real
from typing import get_args

import numpy as np

from workbench.curves import Curve
from workbench.results import Measure, Result, Status
from workbench.units import convert

Answer = float | Mapping[str, float | Measure] | Result

# The unit of a plain number under each name. A storey's number is left off.
UNITS = {
    "peak_displacement": "m",
    "rebound_displacement": "m",
    "residual_displacement": "m",
    "time_of_peak": "s",
    "natural_period": "s",
    "yield_resistance": "N",
    "dynamic_reaction": "N",
    "ductility": "1",
    "rebound_ductility": "1",
    "support_rotation": "rad",
    "rebound_rotation": "rad",
    "overall_drift": "m/m",
    "max_storey_drift": "m/m",
    "storey_drift": "m/m",
    "envelope_drift": "m/m",
    "equivalent_pressure": "Pa",
    "impact_velocity": "rad/s",
    "time_of_impact": "s",
    "impact_energy": "J",
    "impact_force": "N",
    "impact_stress": "Pa",
    "peak_angle": "rad",
}
_MISSPELT = 0.9  # A name that is so like one of ours is not a quantity of the user's own.
# A negative one would be within every limit.
_NEVER_NEGATIVE = {
    "peak_displacement",
    "ductility",
    "rebound_ductility",
    "support_rotation",
    "rebound_rotation",
    "overall_drift",
    "max_storey_drift",
    "impact_velocity",
}


def unit_of(quantity: str) -> str:
    """Its SI unit; empty if the quantity is not one of ours."""
    return UNITS.get(re.sub(r"_\d+$", "", quantity), "")


def as_result(answer: object, leading: tuple[str, ...]) -> Result:
    """Raises ValueError for anything but finite numbers, among which is one of ``leading``.

    A number alone is the first of those.
    """
    if answer is None:
        raise ValueError(f'returns nothing; return {{"{leading[0]}": value}}')
    if not isinstance(answer, Result):
        answer = Result("ok", answer if isinstance(answer, Mapping) else {leading[0]: answer})  # type: ignore[dict-item]
    if answer.status not in get_args(Status):
        raise ValueError(f"gives the status {answer.status!r}; use ok, collapsed or failed")
    curves = {name: _curve(name, given) for name, given in answer.curves.items()}
    answer = replace(answer, note=str(answer.note), curves=curves)
    if answer.status != "ok":
        return replace(answer, values={})
    values = {str(name): _measure(str(name), given) for name, given in answer.values.items()}
    if not values.keys() & set(leading):
        given = f" but {', '.join(values)}" if values else ""
        raise ValueError(f"returns no {leading[0]}{given}; return it under that name")
    return replace(answer, values=values)


def _curve(name: str, given: Curve) -> Curve:
    x, y = (np.asarray(each, float) for each in given)
    if not (x.ndim == 1 and x.size and x.shape == y.shape and np.isfinite([x, y]).all()):
        raise ValueError(f"returns a curve {name!r} that is not two equal lists of finite numbers")
    return Curve(x, y)


def _measure(name: str, given: object) -> Measure:
    unit = unit_of(name)
    if not isinstance(given, Measure):
        if not unit and (close := get_close_matches(name, UNITS, n=1, cutoff=_MISSPELT)):
            raise ValueError(
                f"returns {name!r}; did you mean {close[0]!r}? If not, give it as a Measure"
            )
        given = Measure(given, unit)  # type: ignore[arg-type]
    scale = convert(1.0, given.unit, unit) if unit and given.unit != unit else 1.0
    lower, upper = (None if end is None else scale * _number(name, end) for end in given[2:])
    return Measure(scale * _number(name, given.value), unit or str(given.unit), lower, upper)


def _number(name: str, given: object) -> float:
    value = given.item() if isinstance(given, np.ndarray) and given.size == 1 else given
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        shown = " ".join(str(value).split())[:40]
        raise ValueError(f"returns {shown} for {name}, which is not a finite number")
    if value < 0 and name in _NEVER_NEGATIVE:
        raise ValueError(f"returns {float(value):.4g} for {name}; with the load is positive")
    return float(value)
