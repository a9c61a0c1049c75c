"""Units, converted at the edges. Unit text is split by a small grammar and never evaluated."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from typing import TYPE_CHECKING, TypeVar

from workbench.hints import suggest
from workbench.resources import data_rows

if TYPE_CHECKING:
    import pint

    from workbench.curves import Array

Numbers = TypeVar("Numbers", float, "Array")

GRAVITY = 9.80665  # m/s2
INCH, PSI = 0.0254, 6894.757293168361  # In m and in Pa.
LOAD_UNITS = ("Pa", "N/m", "N")
IMPULSE_UNITS = ("Pa*s", "N*s/m", "N*s")

_AS_FORCE = {"kg": "kgf", "lb": "lbf", "t": "tf"}
_US_UNITS = {"inch", "ft", "lb", "lbm", "lbf", "kip", "slug", "plf", "klf", "pcf"} | {
    "psi",
    "ksi",
    "psf",
    "ksf",
}
# Read without regard to case, the wrong capital on one of these is a factor of a billion.
_MILLI = ("mm", "ms", "msec", "mrad", "mbar")
_MEGA = {"mn": "MN", "mpa": "MPa"}
_TERM = re.compile(r"([A-Za-z]+)(?:\^\(?([+-]?\d)\)?|(-?\d))?(?!\d)")
_MEANING = {
    "m": "a length, such as mm or in",
    "m^2": "an area, such as mm^2 or in^2",
    "s": "a time, such as ms",
    "rad": "an angle, such as deg",
    "kg": "a mass, such as kg or lb",
    "kg/m": "a mass per length, such as kg/m or lb/ft",
    "kg/m^3": "a density, such as kg/m^3 or lb/ft^3",
    "Pa": "a pressure or stress, such as kPa, MPa or psi",
    "N": "a force, such as kN or kip",
    "N/m": "a force per length, such as kN/m or kip/ft",
    "N*m/rad": "a moment per angle, such as kN*m/rad or kip*ft/rad",
    "Pa*s": "an impulse per area, such as kPa*ms or psi*ms",
}
_COMMON = """
    m^2 mm^2 cm^2 in^2 ft^2 m^3 mm^3 cm^3 in^3 ft^3 m^4 mm^4 cm^4 in^4 m^2/m mm^2/m cm^2/m in^2/ft 1/m 1/in
    kg/m lb/ft lb/in t/m kg/m^2 lb/ft^2 kg/m^3 lb/ft^3 t/m^3 m/s ft/s in/s
    kip*s^2/ft kip*s^2/in lb*s^2/in lb*ms^2/in kgf/m kgf/cm kgf/cm^2 kgf*s/cm
    N/m N/mm kN/m kN/mm MN/m kip/ft kip/in N/m^2 N/mm^2 kN/m^2 N/m^3 kN/m^3 N*m kN*m kip*ft kip*in
    N*m/rad kN*m/rad MN*m/rad kip*ft/rad kip*in/rad
    Pa*s kPa*s kPa*ms MPa*ms psi*s psi*ms N*s kN*s kN*ms kip*s kip*ms N*s/m kN*ms/m kip*ms/ft
"""

Terms = tuple[tuple[str, int], ...]


@cache
def _registry() -> "pint.UnitRegistry":
    import pint

    return pint.UnitRegistry(str(files("workbench") / "units.txt"))


@cache
def _names() -> dict[str, str]:
    """Each spelling with its unit. Pint's own look-up would also read ``mms`` as a plural."""
    lines = (files("workbench") / "units.txt").read_text(encoding="utf-8").splitlines()
    definitions = [line.split(" = ") for line in lines if " = " in line]
    return {alias: name for name, _, *aliases in definitions for alias in (name, *aliases)}


def _prefix_mend(word: str) -> str:
    """What to write for a unit whose first letter says milli for mega, or the reverse."""
    plain = word.lower()
    if plain == "mbar" and word[0] == "M":  # Hydrocodes work in megabars, so even MBAR is in doubt.
        return "mbar or megabar"
    if word.isupper() or word.islower():
        return ""
    if word[0] == "M":
        return plain if plain in _MILLI else ""
    return _MEGA.get(plain, "")


@lru_cache(maxsize=1024)
def _terms(unit: str) -> Terms:
    text = unicodedata.normalize("NFKC", unit).replace("**", "^").replace("−", "-")
    text = text.replace("μ", "u").replace("°", "deg").strip().rstrip(".")
    terms: list[tuple[str, int]] = []
    for position, group in enumerate(text.removeprefix("1").split("/")):
        words = _TERM.findall(group)
        if len(text) > 40 or _TERM.sub("", group).strip(" *.·⋅×-()") or (position and not words):
            raise ValueError(f"cannot read the unit {unit[:40]!r}; write it like kN/m^2 or psi*ms")
        if position and len(words) > 1 and not group.strip().startswith("("):
            raise ValueError(f"{unit!r} can be read two ways; put the divisor last, or in brackets")
        for word, raised, appended in words:
            if mend := _prefix_mend(word):
                raise ValueError(f"{word!r} could mean milli or mega; write {mend}")
            if word.lower() not in _names():
                raise ValueError(f"unknown unit {word!r}; {suggest(word.lower(), _names())}")
            power = int(raised or appended or 1)
            terms.append((_names()[word.lower()], -power if position else power))
    return tuple(terms)


def _spelt(terms: Terms) -> str:
    return " ".join(f"{name}^{power}" for name, power in terms)


def _by_pint(terms: Terms) -> tuple[float, str]:
    amount = _registry().Quantity(1.0)
    for name, power in terms:
        amount = amount * _registry().Quantity(1.0, name) ** power
    dimension = tuple(
        (name, int(str(power))) for name, power in sorted(amount.dimensionality.items())
    )
    return float(amount.to_root_units().magnitude), _spelt(dimension)


def common_units_table() -> str:
    """The text of ``data/common_units.csv``: pint's answers, so that most runs need not import it."""
    units = [*_names().values(), *_COMMON.split()]
    written = [_terms(unit) for unit in ("", *units)]
    rows = {_spelt(terms): _by_pint(terms) for each in written for terms in (each, _as_force(each))}
    lines = [f"{unit},{size!r},{dimension}\n" for unit, (size, dimension) in rows.items()]
    heading = "# Computed by pint from workbench/units.txt; `make docs` writes it again.\n"
    return "".join((heading, "unit,size,dimension\n", *lines))


@cache
def _common() -> dict[str, tuple[float, str]]:
    rows = data_rows("common_units.csv")
    return {row["unit"]: (float(row["size"]), row["dimension"]) for row in rows}


@lru_cache(maxsize=1024)
def _in_base_units(terms: Terms) -> tuple[float, str]:
    return _common().get(_spelt(terms)) or _by_pint(terms)


def _as_force(terms: Terms) -> Terms:
    return tuple((_AS_FORCE.get(name, name), power) for name, power in terms)


@lru_cache(maxsize=1024)
def conversion(unit: str, targets: tuple[str, ...]) -> tuple[float, str]:
    """The factor from ``unit`` to the first of ``targets`` that has its dimension, and that target.

    ``lb``, ``kg`` and ``t`` are read as forces where no target fits them as masses.
    """
    written = _terms(unit)
    for terms in (written, _as_force(written)):
        size, dimension = _in_base_units(terms)
        for target in targets:
            target_size, target_dimension = _in_base_units(_terms(target))
            if dimension == target_dimension:
                return size / target_size, target
    meaning = _MEANING.get(targets[0], f"a unit like {targets[0] or 'none'}")
    raise ValueError(f"{unit!r} has the wrong dimension; give {meaning}")


def convert(value: Numbers, unit: str, target: str) -> Numbers:
    """A number or array in ``unit``, expressed in ``target``."""
    return value * conversion(unit, (target,))[0]


def is_unit(text: str) -> bool:
    """Whether ``text`` reads as a unit."""
    try:
        return bool(_terms(text))
    except ValueError:
        return False


def has_dimension(unit: str, targets: tuple[str, ...]) -> bool:
    """Whether ``unit`` converts to one of ``targets``."""
    try:
        return bool(conversion(unit, targets))
    except ValueError:
        return False


def unit_system(unit: str) -> str:
    """``us`` or ``si``; empty for times, angles and text that is no unit."""
    if not is_unit(unit) or has_dimension(unit, ("s", "rad")):
        return ""
    return "us" if any(name in _US_UNITS for name, _ in _terms(unit)) else "si"
