"""Steel sections by name. Rolled ones come from a catalogue, and a hollow one's name gives its own sizes."""

import re
from collections import ChainMap
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from workbench.hints import suggest
from workbench.resources import data_rows

# The files of each type, with the size, in m, of the unit of the dimensions and of the tabulated properties.
_METRIC, _INCHES = (1e-3, 1e-2), (0.0254, 0.0254)
_FILES = {
    "steel-i": {"european.csv": _METRIC, "american.csv": _INCHES},
    "steel-channel": {"european-channels.csv": _METRIC, "american-channels.csv": _INCHES},
}
_HOLLOW = re.compile(r"(CF|HF)?\s*(SHS|RHS|CHS|HSS)")
# Sizes beyond these are in the other unit. An HSS's are in inches, and the rest in mm.
_LARGEST_HSS, _THICKEST_HSS, _SMALLEST_METRIC, _THINNEST_METRIC = 36, 1, 10, 1
# EN 10210 has corners of 1.5 t outside and t inside. We fitted concentric ones to its tables.
_HOT_FINISHED_CORNER = 1.25


class RolledSection(NamedTuple):
    """A catalogue entry in SI. ``area`` and ``inertia`` are the tabulated values."""

    name: str
    dimensions: dict[str, float]
    area: float
    inertia: float

    @property
    def family(self) -> str:
        """The letters that its name starts with, such as ``IPE`` or ``W``."""
        return re.split(r"[\s\d]", self.name)[0]


def _key(name: str) -> str:
    plain = re.sub(r"\d", lambda digit: str(int(digit[0])), name.upper().replace("×", "X"))
    plain = re.sub(r"[\s_-]", "", plain).replace("IPB", "HEB").replace("UKPFC", "PFC")
    plain = plain.replace("UK", "U").replace("UNP", "UPN")
    plain = re.sub(r"^(\d+X\d+)X?(U[BC]|PFC)(\d+)$", r"\2\1X\3", plain)
    plain = re.sub(r"^([\dX]+)(U[BC]|PFC|UP[EN])$", r"\2\1", plain)
    return re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", plain)


@cache
def catalogue(section_type: str = "steel-i") -> dict[str, RolledSection]:
    """Every rolled section of a type, under its name in capitals with no spaces."""
    return {
        _key(row["name"]): RolledSection(
            row["name"],
            {
                key: float(size) * (1.0 if key == "flange_slope" else length)
                for key, size in row.items()
                if key not in RolledSection._fields
            },
            float(row["area"]) * tabulated**2,
            float(row["inertia"]) * tabulated**4,
        )
        for file, (length, tabulated) in _FILES[section_type].items()
        for row in data_rows("sections", file)
    }


def rolled_section(name: str) -> RolledSection:
    """The section called ``IPB 260``, ``HE 260 B``, ``w12x26``, ``305x165x40 UB``, ``UPN 200`` and so on."""
    known = ChainMap(*map(catalogue, reversed(_FILES)))
    if found := known.get(_key(name)):
        return found
    raise ValueError(f"{name!r} is not in the catalogue; {suggest(_key(name), known)}")


def family_sections(families: str | Sequence[str] | None = None) -> list[RolledSection]:
    """The rolled sections of some families, or of all, from the lightest.

    ``W12`` is the part of a family that has one nominal depth. Raises ValueError for an unknown family.
    """
    every = [each for section_type in _FILES for each in catalogue(section_type).values()]
    known = list(dict.fromkeys(each.family for each in every))
    if not (families is None or (isinstance(families, str | list | tuple) and families)):
        raise ValueError(f"must name a family, or a list of them; use {', '.join(known)}")
    chosen: dict[str, RolledSection] = {}
    for family in families.split(",") if isinstance(families, str) else families or known:
        key = _key(str(family))
        found = [each for each in every if key in (each.family, _key(each.name).partition("X")[0])]
        if not found:
            raise ValueError(f"{family!r} is no family of the catalogue; use {', '.join(known)}")
        chosen |= {each.name: each for each in found}
    return sorted(chosen.values(), key=lambda each: each.area)


def _size(text: str, has_fractions: bool) -> float:
    """``6.3`` or ``6,3``; and in inches ``1/4``, ``3-1/2`` or ``3 1/2``. Raises ValueError for any other."""
    if re.fullmatch(r"\d*[.,]?\d+", text):
        return float(text.replace(",", "."))
    mixed = re.fullmatch(r"(?:(\d+)[\s-]+)?(\d+)/(2|4|8|16|32)", text)
    # 31/2 is 3 1/2 that has lost its space, so an improper fraction is refused.
    if has_fractions and mixed and int(mixed[2]) < int(mixed[3]):
        return int(mixed[1] or 0) + int(mixed[2]) / int(mixed[3])
    raise ValueError(text)


def _hollow_sizes(name: str) -> dict[str, float] | None:
    """In m, of ``SHS 100x100x8``, ``RHS 200x100x6``, ``CHS 168.3x6`` or ``HSS6x4x1/4``; None for any other.

    The first size is the depth. Unless it starts with HF, for hot-finished, a European size has the rounder
    corners of cold-formed EN 10219: 2 t up to 6 mm, 2.5 t up to 10 mm, and then 3 t. An HSS has the design
    thickness of ASTM A500, which is 0.93 of the nominal, and corners of twice that.
    """
    plain = re.sub(r"[\u00d7*]", "X", name.upper())
    if not (match := _HOLLOW.search(plain)):
        return None
    finish, family = match.groups()
    is_hss = family == "HSS"
    # The family stands before the sizes, after them, or before the thickness.
    around = (part.strip(" _-") for part in (plain[: match.start()], plain[match.end() :]))
    written = "X".join(filter(None, around))
    written = written if is_hss else written.removesuffix("MM")
    try:
        *sides, wall = (_size(size.strip(), is_hss) for size in written.split("X"))
    except ValueError:
        sides, wall = [], 0.0
    sides = sides * 2 if family == "SHS" and len(sides) == 1 else sides
    counts = {"CHS": (1,), "HSS": (1, 2)}.get(family, (2,))
    is_hollow = len(sides) in counts and 0 < 2 * wall < min(sides)
    if not is_hollow or (family == "SHS" and sides[0] != sides[1]):
        raise ValueError(
            f"{name!r} is no hollow size; write it like SHS 100x100x8, RHS 200x100x6, "
            "CHS 168.3x6, HSS6x4x1/4 or HSS3-1/2x3-1/2x1/4"
        )
    if is_hss and (max(sides) > _LARGEST_HSS or wall > _THICKEST_HSS):
        raise ValueError(f"{name!r} is not in inches; for sizes in mm write SHS, RHS or CHS")
    if not is_hss and (min(sides) < _SMALLEST_METRIC or wall < _THINNEST_METRIC):
        raise ValueError(f"{name!r} is not in mm; for sizes in inches write HSS")
    if is_hss:
        wall, corner, unit = 0.93 * wall, 2.0, 0.0254
    else:
        cold = 2 if wall <= 6 else 2.5 if wall <= 10 else 3
        # A wall too thick for cold-formed corners is only made hot-finished.
        is_hot = finish == "HF" or (not finish and 2 * cold * wall >= min(sides))
        corner, unit = _HOT_FINISHED_CORNER if is_hot else cold, 1e-3
    keys = (
        ("diameter", "thickness")
        if len(sides) == 1
        else ("depth", "width", "thickness", "corner_radius")
    )
    sizes = (*sides, wall, corner * wall)
    return {key: size * unit for key, size in zip(keys, sizes, strict=False)}


def type_named(name: str) -> str:
    """The type of section that a name belongs to. One that is not known is taken for an I section."""
    if sizes := _hollow_sizes(name):
        return "steel-tube" if "diameter" in sizes else "steel-box"
    return next((each for each in _FILES if _key(name) in catalogue(each)), "steel-i")


def named_sizes(name: str, section_type: str) -> dict[str, float]:
    """The dimensions in m that a name stands for. Raises ValueError if it is no section of this type."""
    sizes = _hollow_sizes(name) or rolled_section(name).dimensions
    if (own := type_named(name)) != section_type:
        raise ValueError(f"{name!r} is a {own}, where a {section_type} is needed; give another")
    return sizes
