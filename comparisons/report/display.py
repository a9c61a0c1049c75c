"""The units in which people are shown results. CSV and JSON stay in SI."""

import math

from workbench.errors import InputError
from workbench.units import Numbers, convert

# Each SI unit, as shown in the SI and in the US system. A key such as "span" asks for another scale.
_SHOWN = {
    "m": ("m", "mm", "in"),
    "span": ("m", "m", "ft"),
    "m^2": ("m^2", "m^2", "ft^2"),
    "bars": ("m^2", "mm^2", "in^2"),
    "m^2/m": ("m^2/m", "mm^2/m", "in^2/ft"),
    "m^3": ("m^3", "cm^3", "in^3"),
    "m^4": ("m^4", "cm^4", "in^4"),
    "1/m": ("1/m", "1/m", "1/in"),
    "s": ("s", "ms", "ms"),
    "period": ("s", "s", "s"),
    "rad": ("rad", "deg", "deg"),
    "N": ("N", "kN", "kip"),
    "N/m": ("N/m", "kN/m", "kip/ft"),
    "N*m": ("N*m", "kN*m", "kip*ft"),
    "N*m/rad": ("N*m/rad", "kN*m/rad", "kip*ft/rad"),
    "J": ("J", "kJ", "kip*ft"),
    "Pa": ("Pa", "kPa", "psi"),
    "stress": ("Pa", "MPa", "ksi"),
    "weight": ("Pa", "kPa", "psf"),
    "Pa*s": ("Pa*s", "kPa*ms", "psi*ms"),
    "N*s": ("N*s", "kN*ms", "kip*ms"),
    "N*s/m": ("N*s/m", "kN*ms/m", "kip*ms/ft"),
    "kg": ("kg", "kg", "lb"),
    "kg/m": ("kg/m", "kg/m", "lb/ft"),
    "kg/m^2": ("kg/m^2", "kg/m^2", "lb/ft^2"),
    "kg/m^3": ("kg/m^3", "kg/m^3", "lb/ft^3"),
}
_AS_IT_IS = " as written"


def unit_choice(units: str | None, default: str = "si") -> str:
    """``si`` or ``us``."""
    chosen = (units or default).strip().lower()
    if chosen not in ("si", "us"):
        raise InputError(f"{units!r} is no system of units; use si or us", field="units")
    return chosen


def shown(value: Numbers, unit: str, system: str) -> tuple[Numbers, str]:
    """A number or array in SI as it is shown, and the unit's label. Drifts are in per cent."""
    if unit == "m/m":
        return value * 100, "%"
    if unit not in _SHOWN:
        return value, "" if unit == "1" else unit.removesuffix(_AS_IT_IS)
    base, si, us = _SHOWN[unit]
    target = us if system == "us" else si
    label = target.replace("*", "·").replace("^2", "²").replace("^3", "³").replace("^4", "⁴")
    return convert(value, base, target), label


def si_unit(unit: str) -> str:
    """The SI unit of an axis, which may be a key such as ``span``."""
    return _SHOWN[unit][0] if unit in _SHOWN else unit


def as_written(unit: str) -> str:
    """The unit of numbers that are to be shown as they are, in a user's own unit."""
    return unit + _AS_IT_IS if unit else "1"


def number(value: float | None, digits: int = 4) -> str:
    """To a few significant figures, with no exponent for ordinary sizes; a dash for no value."""
    if value is None or math.isnan(value):
        return "–"
    if 10**digits <= abs(value) < 1e10:
        return f"{value:,.0f}"
    return f"{value:z.{digits}g}"


def with_unit(value: float, unit: str, system: str) -> str:
    """``0.0323`` and ``m`` as ``32.3 mm``."""
    converted, label = shown(value, "stress" if unit == "Pa" and value >= 1e7 else unit, system)
    return f"{number(converted)} {label}".strip()
