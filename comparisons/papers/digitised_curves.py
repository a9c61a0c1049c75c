"""The reader of digitised curves: two columns of numbers, as WebPlotDigitizer saves them."""

import logging
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from workbench.curves import Curve
from workbench.errors import InputError, as_input_error
from workbench.hints import suggest
from workbench.io.frames import TableSource
from workbench.io.numbers import is_number, parse_number
from workbench.io.tables import Header, Row, file_decimal, spaced_cells, table_bytes
from workbench.io.text import decode
from workbench.io.workbooks import Workbook, is_workbook

log = logging.getLogger("blastbench")

FEWEST_POINTS = 3
# A comma and a space come before a bare comma, since decimal commas are saved with them.
_DELIMITERS = ("\t", ";", ", ", ",")


class Digitised(NamedTuple):
    """Points in the file's own units, and those units if its header names them."""

    points: Curve
    units: tuple[str, str] | None


def _rows(path: TableSource) -> tuple[list[Row], str]:
    content = table_bytes(path)
    if isinstance(path, Path) and is_workbook(content):
        book = Workbook(content, path)
        sheet = book.sheet_of_numbers()
        for notice in book.notices(sheet):
            log.warning(f"{path}: {notice}")
        return list(enumerate(book.rows(sheet), start=1)), "cell"
    lines = [line.strip(" ") for line in decode(content).split("\n")]
    numeric = "\n".join(line for line in lines if re.match(r'"?[-+−.,\d]', line))
    delimiter = next((each for each in _DELIMITERS if each in numeric), " ")

    def cells(line: str) -> list[str]:
        if delimiter == " ":
            return spaced_cells(line)
        split = line.split(delimiter if delimiter in line else delimiter.strip(" "))
        return [cell.strip(' "') for cell in split]

    rows = [(n, cells(line)) for n, line in enumerate(lines, start=1) if not line.startswith("#")]
    return rows, delimiter


def _first_column(headings: list[list[str]], width: int, dataset: str, path: TableSource) -> int:
    """Find a dataset's x column. Several datasets stand side by side, each under its name."""
    names = headings[0][::2] if headings else []
    if dataset:
        if dataset not in names:
            mend = suggest(dataset, names) if names else "its datasets have no names, so name none"
            raise InputError(f"{dataset!r} is not in it; {mend}", str(path), "dataset")
        return 2 * names.index(dataset)
    if width != 2:
        problem = (
            f"has {width} columns; save one dataset, x then y, or name the dataset in paper.toml"
        )
        raise InputError(problem, str(path))
    return 0


def read_digitised(path: TableSource, dataset: str = "") -> Digitised:
    """Read a curve's points, in any order, from a file with or without headings."""
    found, delimiter = _rows(path)
    rows = [(line, cells) for line, cells in found if any(cells)]
    start = next((n for n, (_, cells) in enumerate(rows) if sum(map(is_number, cells)) > 1), None)
    if start is None:
        raise InputError("has no row of two numbers; save the points as x, y", str(path))
    # The table may start in any column.
    margin = min(next(n for n, cell in enumerate(cells) if cell) for _, cells in rows[start:])
    headings = [cells[margin:] for _, cells in rows[:start] if any(cells[margin:])]
    body = [(line, cells[margin:]) for line, cells in rows[start:]]
    width = max(n + 1 for _, cells in body for n, cell in enumerate(cells) if cell)
    first, decimal = _first_column(headings, width, dataset, path), file_decimal(body, delimiter)
    points = []
    for line, cells in body:
        if any(pair := [*cells, "", ""][first : first + 2]):
            with as_input_error(path, f"line {line}"):
                points.append([parse_number(cell, decimal) for cell in pair])
    if len(points) < FEWEST_POINTS:
        raise InputError(f"has fewer than {FEWEST_POINTS} points; digitise more", str(path))
    if not np.ptp(points, axis=0).all():
        raise InputError("has one x or one y throughout; calibrate its axes again", str(path))
    last = [*headings[-1], "", ""][first : first + 2] if headings else ["", ""]
    x_unit, y_unit = (Header.parse(cell).unit for cell in last)
    return Digitised(Curve(*np.array(points).T), (x_unit, y_unit) if x_unit or y_unit else None)
