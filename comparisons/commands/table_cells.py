"""The columns and cells of a user's table of results."""

import math
import re
from collections.abc import Sequence

from workbench.hints import spelt_as, suggest
from workbench.io.numbers import parse_number, split_number
from workbench.io.tables import Header, Table
from workbench.results import Status
from workbench.units import convert, is_unit

_BLANK = re.compile(r"|[-–—?]+|#?n\.?/?a\.?|nan|none|null|tb[cd]|pending|not run", re.IGNORECASE)
_ENDINGS: dict[Status, re.Pattern[str]] = {
    "collapsed": re.compile(r"collapsed?", re.IGNORECASE),
    "failed": re.compile(
        r"#.+|err(?:or\b.*|:\d+)|fail(?:ed)?|[+-]?inf|diverged|aborted|(?:no|not|did not) converge.*",
        re.IGNORECASE,
    ),
}


def ending_of(cell: str) -> Status | None:
    """How an analysis ended, where a word or a spreadsheet's error stands in place of its number."""
    found = (status for status, words in _ENDINGS.items() if words.fullmatch(cell))
    return None if _BLANK.fullmatch(cell) else next(found, None)


def value_in(cell: str, written: str, unit: str, decimal: str) -> float:
    """The cell in ``unit``; NaN if it says there is no value. Its own unit wins over ``written``."""
    if _BLANK.fullmatch(cell) or ending_of(cell):
        return math.nan
    if cell.startswith("="):
        raise ValueError("is a formula with no saved value; open the workbook and save it")
    number, own = split_number(cell)
    value, written = parse_number(number or cell, decimal), own or written
    if written == unit:
        return value
    if not written and unit not in ("1", "m/m"):
        raise ValueError(f"has no unit; put one in its header, like [{unit}]")
    return value / 100 if written == "%" and unit in ("1", "m/m") else convert(value, written, unit)


def cells_of(table: Table, place: int) -> list[str]:
    """One column, from top to bottom."""
    return [cells[place] if place < len(cells) else "" for _, cells in table.rows]


def holds_numbers(cells: Sequence[str]) -> bool:
    """Whether most of the cells that say anything are numbers, with or without a unit."""
    said = [split_number(cell) for cell in cells if not (_BLANK.fullmatch(cell) or ending_of(cell))]
    numbers = sum(bool(number) and (rest in ("", "%") or is_unit(rest)) for number, rest in said)
    return 2 * numbers > len(said)


def in_full(header: Header) -> str:
    """As it is shown."""
    return f"{header.name} [{header.unit}]" if header.unit else header.name


def place_of(name: str, headers: Sequence[Header]) -> int:
    """The column that a user names, with or without its unit. Raises ValueError unless there is one."""
    asked, shown = Header.parse(name.strip()), [in_full(each) for each in headers]
    for wanted, choices in ((in_full(asked), shown), (name, [each.name for each in headers])):
        places = [n for n, choice in enumerate(choices) if spelt_as(wanted, [choice]) == choice]
        if len(places) > 1:
            raise ValueError(f"{name!r} names {len(places)} columns; give each its own header")
        if places:
            return places[0]
    raise ValueError(f"{name!r} is no column; {suggest(name, [each.name for each in headers])}")
