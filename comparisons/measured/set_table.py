"""The table of a set of tests, as its formulas read it."""

import logging
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from comparisons.measured.set_file import SetFile
from comparisons.measured.set_formulas import Cell, Row, names_in, units_after
from workbench.errors import InputError, as_input_error
from workbench.fields import tidy_key
from workbench.io.numbers import parse_number, split_number
from workbench.io.tables import Header, read_table
from workbench.io.text import in_any_case
from workbench.io.workbooks import on_sheet
from workbench.size_limits import MAX_SWEEP_CASES
from workbench.units import convert, has_dimension, is_unit

log = logging.getLogger("blastbench")
_EMPTY = re.compile(r"[-–—]+|n/a", re.IGNORECASE)
_TRUTHS = {"true": True, "false": False}


class SetTable(NamedTuple):
    """The rows, where each is written, and the unit that each column's header gives."""

    rows: list[Row]
    places: list[str]
    units: dict[str, str]


def set_table(file: SetFile, path: Path, table: Path | None = None) -> SetTable:
    """Read the table of the set in ``path``. ``table`` replaces the one that it names."""
    formulas = [file.case, *(each.model_dump() for each in (*file.measure, *file.doubt))]
    values = names_in(formulas)
    needed = values | names_in([file.test, file.failure])
    cells: Sequence[Sequence[Any]]
    if file.table:
        path = table or on_sheet(in_any_case(path.parent / file.table), file.sheet)
        known = set(map(tidy_key, needed))
        example = "those in the set's formulas"
        read = read_table(path, lambda name: tidy_key(name) in known, example, MAX_SWEEP_CASES)
        for warning in read.warnings:
            log.warning(warning)
        headers, places = read.headers, [f"{path} line {line}" for line, _ in read.rows]
        cells, decimal = [row for _, row in read.rows], read.decimal
    else:
        headers, cells, decimal = [Header.parse(name) for name in file.columns], file.rows, "."
        places = [f"{path} row {number}" for number in range(1, len(cells) + 1)]

    # Only the columns that the formulas need are parsed, so a remark can hold anything. With no column
    # of names, each test is called after its row.
    unnamed: dict[str, Cell] = {} if "test" in file.model_fields_set else {"name": ""}
    rows = [unnamed.copy() for _ in cells]
    columns = _columns(headers, needed, path)
    for name, column in columns.items():
        written = units_after(formulas, name)
        unit = headers[column].unit or (written.pop() if len(written) == 1 else "")
        for row, given, place in zip(rows, cells, places, strict=True):
            cell = given[column] if column < len(given) else ""
            if isinstance(cell, str) and name in values:
                with as_input_error(place, headers[column].name):
                    cell = _value(cell.strip(), unit, decimal)
            elif isinstance(cell, str) and name in needed:
                cell = _label(cell, decimal) if file.table else cell
            row[name] = float(cell) if type(cell) is int else cell
    return SetTable([*rows], places, {name: headers[n].unit for name, n in columns.items()})


def _columns(headers: list[Header], needed: Collection[str], path: Path) -> dict[str, int]:
    """The place of each column by name. One spelt just as a formula has it wins, so D may differ from d."""
    names = [each.name for each in headers]
    columns = {name: place for place, name in enumerate(names)}
    for name in needed:
        alike = [n for n, each in enumerate(names) if each == name] or [
            n for n, each in enumerate(names) if tidy_key(each) == tidy_key(name)
        ]
        if len(alike) > 1:
            raise InputError("heads two columns; give each its own header", str(path), name)
        if alike:
            columns[name] = alike[0]
    return columns


def _value(cell: str, unit: str, decimal: str) -> Cell:
    """A number in the column's ``unit``; or else a word, or an amount that keeps its own unit."""
    number, own = split_number(cell)
    if not number or (own and own != "%" and not is_unit(own)):
        return "" if _EMPTY.fullmatch(cell) else _TRUTHS.get(cell.lower(), cell)
    value = parse_number(number, decimal)
    if own in ("", unit):
        return value
    if is_unit(unit) and has_dimension(own, (unit,)):
        return convert(value, own, unit)
    # The case is read with decimal points, whatever the table has.
    return cell if value == parse_number(number, ".") else f"{value!r} {own}"


def _label(cell: str, decimal: str) -> Cell:
    try:
        return parse_number(cell, decimal)
    except ValueError:
        return "" if _EMPTY.fullmatch(cell) else cell
