"""Gauge records: a load against time."""

import re
from functools import lru_cache
from pathlib import Path

import numpy as np

from workbench.errors import InputError
from workbench.reading.numbers import is_number, parse_number
from workbench.reading.tables import Header, Row, file_decimal, is_units_row, read_rows, with_units
from workbench.results import Array
from workbench.units import LOAD_UNITS, has_dimension, is_unit

_MISSING = ("nan", "inf", "-inf", "#n/a")


def read_record(path: Path, column: str | None) -> tuple[Array, Array, tuple[str, str]]:
    """Times and loads as written, and the two units that the header gives (empty if none).

    ``column`` names the load's column where the file has several.
    """
    try:
        stamp = (path.stat().st_mtime_ns, path.stat().st_size, path.resolve())
    except OSError:
        stamp = None
    return _read(path, column, stamp)


@lru_cache(maxsize=4)  # Every row of a sweep may name the same long record.
def _read(path: Path, column: str | None, stamp: object) -> tuple[Array, Array, tuple[str, str]]:
    rows, start, delimiter = read_rows(path, _is_sample)
    if start < 0:
        raise InputError("has no rows of numbers; give a time and a load on each line", str(path))
    width = len(_without_remark(rows[start][1]))
    while start and _is_value(rows[start - 1][1][0]):  # A damaged first sample is no title.
        start -= 1
    body = [row for row in rows[start:] if not row[1][0].startswith("#")]
    headers = _headers(rows[:start], width)
    for line, cells in body:
        if len(cells) != width and len(_without_remark(cells)) != width:
            problem = f"has {len(cells)} cells where {width} are due; mend or delete it"
            raise InputError(problem, str(path), f"line {line}")
    time, load = _choose_columns(headers, column, path)
    decimal = file_decimal(body, delimiter)
    times, loads = (_numbers(body, index, decimal, path) for index in (time, load))
    if (backwards := np.flatnonzero(np.diff(times) < 0)).size:
        line = body[backwards[0] + 1][0]
        raise InputError("time runs backwards; sort the rows by time", str(path), f"line {line}")
    return times, loads, (headers[time].unit, headers[load].unit)


def _is_value(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _MISSING


def _without_remark(cells: list[str]) -> list[str]:
    """Text in the last cell, after a time and a load, is a remark."""
    return cells[:-1] if len(cells) > 2 and not _is_value(cells[-1]) else cells


def _is_sample(cells: list[str]) -> bool:
    filled = [cell for cell in _without_remark(cells) if cell]
    return len(filled) >= 2 and all(_is_value(cell) for cell in filled)


def _headers(above: list[Row], width: int) -> list[Header]:
    rows = [[cells[0].lstrip("# "), *cells[1:]] for _, cells in above[-2:]]
    units = rows.pop() if rows and is_units_row(rows[-1]) else []
    names = rows[-1][:width] if rows and len(rows[-1]) - width in (0, 1) else [""] * width
    return with_units([_header(name) for name in names], units)


def _header(cell: str) -> Header:
    """Loggers also write ``time_ms`` and ``pressure, kPa``."""
    header = Header.parse(cell)
    suffixed = re.fullmatch(r"(.+?)[_ ,/]+(\S+)", cell)
    if not header.unit and suffixed and is_unit(suffixed[2]):
        return Header(suffixed[1], suffixed[2])
    return header


def _choose_columns(headers: list[Header], column: str | None, path: Path) -> tuple[int, int]:
    timed = (
        index
        for index, header in enumerate(headers)
        if has_dimension(header.unit, ("s",)) or header.name.lower() in ("t", "time")
    )
    time = next(timed, 0)
    loads = [index for index in range(len(headers)) if index != time]
    if column is not None:
        loads = [index for index in loads if headers[index].name.lower() == column.strip().lower()]
    elif len(loads) > 1:
        loads = [index for index in loads if has_dimension(headers[index].unit, LOAD_UNITS)]
    if len(loads) != 1:
        names = ", ".join(repr(header.name) for header in headers)
        problem = (
            f"cannot tell which of its {len(headers)} columns ({names}) is the load; name one "
            "with load.column, and do not use commas for both decimals and columns"
        )
        raise InputError(problem, str(path))
    return time, loads[0]


def _numbers(rows: list[Row], index: int, decimal: str, path: Path) -> Array:
    cells = [row[index] for _, row in rows]
    try:  # A million plain numbers need not go through the careful parser.
        quick = np.array(cells, dtype=float)
        if decimal != "," and np.isfinite(quick).all():
            return quick
    except ValueError:
        pass
    values = np.empty(len(cells))
    for position, cell in enumerate(cells):
        try:
            values[position] = parse_number(cell, decimal)
        except ValueError as error:
            raise InputError(str(error), str(path), f"line {rows[position][0]}") from None
    return values
