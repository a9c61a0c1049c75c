"""A user's own table of response limits, which ``[design] table`` names."""

import difflib
import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from workbench.errors import InputError, as_input_error
from workbench.fields import parse_amount, tidy_key, tidy_keyword
from workbench.io.numbers import parse_number, split_number
from workbench.io.tables import Header, read_table
from workbench.response_limits import COLLAPSE_ROTATION, ResponseLimit

# Each bound, with its SI unit, and the unit of a bare number. A bare displacement is refused.
_BOUNDS = {
    "ductility": ("", ""),
    "rotation": ("rad", "deg"),
    "displacement": ("m", ""),
    "drift": ("", ""),
}
_GREATEST = {"rotation": COLLAPSE_ROTATION, "drift": 0.15}
_COLUMNS = ("component", "name", "source", *_BOUNDS)
_OTHER_NAMES = {"limit": "name", "level": "name", "support_rotation": "rotation"}
_EXAMPLE = "component,name,ductility,rotation [deg],source"
_NO_BOUND = ("", "-", "\u2013", "\u2014", "n/a")
# Every set of words that describes a component, so that a row which could describe none is refused.
_COMPONENTS = (
    *({"rc", "flexural", shape, "ties", "equal"} for shape in ("slab", "beam")),
    *({"rc", "flexural", shape, "no-ties", "unequal"} for shape in ("slab", "beam")),
    {"rc", "column"},
    *({"steel", shape} for shape in ("beam", "column", "frame")),
    {"bridge"},
    {"oscillator"},
)
_WORDS = tuple(sorted({"plate"}.union(*_COMPONENTS)))
_SYNONYMS = {"concrete": "rc", "deck": "bridge", "wall": "slab"}
_FILLERS = ("with", "and", "or", "faces", "reinforced", "any", "all")


class LimitRow(NamedTuple):
    """One limit, the words that say which components it is for, and its line in the file."""

    words: tuple[str, ...]
    limit: ResponseLimit
    line: int


def _words(component: str) -> tuple[str, ...]:
    text = re.sub(r"\b(no|without)[\s_-]+ties\b", "no_ties", component.lower())
    # "Reinforced" tells two kinds of masonry apart, and "wall" adds nothing to either.
    text = re.sub(r"\b((?:un)?reinforced)\b(?=.*\bmasonry\b)", r"\1_masonry", text)
    text = re.sub(r"\bmasonry\W+((?:un)?reinforced)\b", r"\1_masonry masonry", text)
    text = re.sub(r"\bwalls?\b", "", text) if "masonry" in text else text
    text = re.sub(r"\bcold[\s_-]+formed(\s+steel)?\s+panel", "cold_formed_panel", text)
    words = (_SYNONYMS.get(word, word).replace("_", "-") for word in re.findall(r"\w+", text))
    return tuple(sorted({word for word in words if word not in _FILLERS}))


def _column(heading: str) -> str:
    return _OTHER_NAMES.get(tidy_key(heading), tidy_key(heading))


def _check_spelling(word: str, known: tuple[str, ...]) -> None:
    """A slip in a heading or a component would silently drop a bound. Any other word is the user's own."""
    if word not in known and (near := difflib.get_close_matches(word, known, 1, 0.75)):
        raise ValueError(f"{word!r} is not known; did you mean {near[0]!r}?")


def _bound(key: str, cell: str, header: Header, decimal: str) -> float:
    si_unit, default_unit = _BOUNDS[key]
    number, unit = split_number(cell.replace("\u00b0", " deg"))
    unit = unit or header.unit.replace("\u00b0", "deg") or default_unit
    if si_unit:
        value = parse_amount(f"{number or cell} {unit}", (si_unit,), decimal).value
    elif number and unit in ("", "%"):
        value = parse_number(number, decimal) / (100 if unit else 1)
    else:
        raise ValueError(f"{cell!r} is no plain number; give one, or leave the cell empty")
    if not 0 < value <= _GREATEST.get(key, math.inf):
        raise ValueError(f"{cell!r} is not above zero and short of collapse; check its unit")
    return value


def read_limits(path: Path) -> tuple[LimitRow, ...]:
    """Every row. Its ductility is taken to be a standard's, and so goes by the manual's yield deflection."""
    table = read_table(path, lambda heading: _column(heading) in _COLUMNS, _EXAMPLE)
    columns = [_column(header.name) for header in table.headers]
    for name in columns:
        with as_input_error(path, "header"):
            _check_spelling(name, _COLUMNS)
            if name in _COLUMNS and columns.count(name) > 1:
                raise ValueError(f"has {name!r} twice; keep one")
            if name not in _COLUMNS and (
                bound := next((key for key in _BOUNDS if key in name), "")
            ):
                raise ValueError(f"{name!r} would not be checked; call it {bound!r}")
    rows = []
    for line, cells in table.rows:
        given = {name: cell.strip() for name, cell in zip(columns, cells, strict=False)}
        bounds: dict[str, Any] = {}
        for key in _BOUNDS:
            if given.get(key, "").lower() not in _NO_BOUND:
                with as_input_error(path, f"line {line}, {key}"):
                    header = table.headers[columns.index(key)]
                    bounds[key] = _bound(key, given[key], header, table.decimal)
        for name in ("name", "source"):
            if not given.get(name):
                problem = f"has no {name}; give each limit one, in columns like {_EXAMPLE}"
                raise InputError(problem, str(path), f"line {line}")
        if not bounds:
            problem = f"sets no bound; give any of {', '.join(_BOUNDS)}"
            raise InputError(problem, str(path), f"line {line}")
        words = _words(given.get("component", ""))
        with as_input_error(path, f"line {line}, component"):
            for word in words:
                _check_spelling(word, _WORDS)
            if set(words) <= set(_WORDS) and not any(
                each.issuperset(words) for each in _COMPONENTS
            ):
                raise ValueError(
                    f"{given['component']!r} describes no one component; give each its own row, like "
                    "rc slab, rc beam with ties, rc column, steel beam or frame. A plate is an rc slab or a "
                    "steel beam"
                )
        limit = ResponseLimit(given["name"], source=given["source"])._replace(**bounds)
        rows.append(LimitRow(words, limit._replace(standard_ductility=limit.ductility), line))
    return tuple(rows)


def _may_be_meant(row: LimitRow, chosen: LimitRow, own: set[str]) -> bool:
    """Whether a stricter row fits a component at least as closely, but for words of the user's own."""
    known = set(row.words) & set(_WORDS)
    is_stricter = any(
        bound < chosen.limit.bounds.get(key, math.inf) for key, bound in row.limit.bounds.items()
    )
    return (
        bool(known) and known < set(row.words) and set(chosen.words) <= known <= own and is_stricter
    )


def limits_for(rows: tuple[LimitRow, ...], component: str) -> dict[str, ResponseLimit]:
    """By name, the row that describes the component most closely. Raises ValueError if two tie."""
    own, found = set(_words("steel frame" if component == "frame" else component)), {}
    fitting = [row for row in rows if own.issuperset(row.words)]
    for name in dict.fromkeys(tidy_keyword(row.limit.name) for row in fitting):
        named = [row for row in fitting if tidy_keyword(row.limit.name) == name]
        best, *others = sorted(named, key=lambda row: -len(row.words))
        if others and len(others[0].words) == len(best.words):
            raise ValueError(
                f"lines {best.line} and {others[0].line} both give {best.limit.name!r} for this "
                f"{component}; remove one, or name its component more closely"
            )
        for row in rows:
            if tidy_keyword(row.limit.name) == name and _may_be_meant(row, best, own):
                raise ValueError(
                    f"line {row.line} is stricter than line {best.line} and may be meant for this "
                    f"{component}, but has words that are not known; use only those in the manual"
                )
        found[best.limit.name] = best.limit
    return found
