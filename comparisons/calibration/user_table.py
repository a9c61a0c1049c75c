"""A user's own table of two methods' answers, as the evidence for a calibration."""

import hashlib
import keyword
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from comparisons.calibration.leaks import is_named_after, is_worked_out
from comparisons.commands.table_cells import (
    cells_of,
    ending_of,
    holds_numbers,
    place_of,
    value_in,
)
from comparisons.methods.calibration_file import NEAR_COLLAPSE, Column
from comparisons.runner.rows import ResultRow, results_table
from comparisons.runner.sweep_files import Sweep
from workbench.curves import Array
from workbench.errors import InputError, NoHeaderError
from workbench.hints import spelt_as
from workbench.io.numbers import is_number, split_number
from workbench.io.tables import Header, Table, read_table
from workbench.size_limits import MAX_SWEEP_CASES
from workbench.units import conversion, has_dimension, is_unit

FAMILY = "table"
_MOST_PARAMETERS = 30  # The search is among the products of every two of their factors.
_SI = (
    *("m/m", "m", "m^2", "m^3", "m^4", "1/m", "s", "1/s", "rad", "m/s", "rad/s", "m/s^2"),
    *("kg", "kg/m", "kg/m^2", "kg/m^3", "N", "N/m", "Pa", "N/m^3", "N*m", "N*m^2"),
    *("Pa*s", "N*s", "N*s/m"),
)
_LABEL = re.compile(
    r"(case|name|id|no|number|index|run|test|specimen|model)(_(name|id|no|number))?"
)
# Names that the tables of a sweep, or the code that states a correction, have for themselves.
_TAKEN = (
    "case",
    "family",
    "group",
    NEAR_COLLAPSE,
    "predicted",
    "math",
    "max",
    "exponent",
    "others",
    "corrected",
)


def identifier(name: str) -> str:
    """A column's name as a formula can hold it: ``Span / depth`` as ``span_depth``."""
    text = unicodedata.normalize("NFKC", name).lower()
    word = re.sub("_+", "_", "".join(c if f"x{c}".isidentifier() else "_" for c in text)).strip("_")
    word = word if word.isidentifier() else f"x{word}"
    return f"{word}_" if word in _TAKEN or keyword.iskeyword(word) else word


def _si_unit(written: str) -> str:
    """A unit that is not known is a label, and its numbers are taken as they are."""
    if written in ("", "%"):
        return "1"
    unit = conversion(written, _SI)[1] if has_dimension(written, _SI) else written
    return "1" if unit == "m/m" else unit


@dataclass(frozen=True)
class UserTable:
    """A CSV file or a workbook, with a row for each case."""

    path: Path
    table: Table

    @classmethod
    def read(cls, path: Path, known: Sequence[str]) -> Self:
        """Its header is the first row to name one of the ``known`` columns."""
        names = [*known, *(Header.parse(each).name for each in known)]
        read = partial(read_table, path, example=", ".join(known), most_rows=MAX_SWEEP_CASES)
        try:
            table = read(lambda name: spelt_as(name, names) in names)
        except NoHeaderError:
            table = read(lambda name: name[:1].isalpha())  # So that its own names can be suggested.
        # In "peak (SDOF)" and "peak (FE)", the brackets hold no unit.
        plain = [each.name for each in table.headers]
        headers = [
            Header(f"{each.name} ({each.unit})")
            if plain.count(each.name) > 1 and each.unit not in ("", "%") and not is_unit(each.unit)
            else each
            for each in table.headers
        ]
        rows, warnings = [], list(table.warnings)
        for line, cells in table.rows:
            if len(filled := [cell for cell in cells if cell]) > 1 or is_number(filled[0]):
                rows.append((line, cells))
            else:
                warnings.append(
                    f"{path}: line {line} ({filled[0][:40]!r}) is left out as a heading"
                )
        return cls(path, Table(headers, rows, table.decimal, tuple(warnings)))

    def place(self, name: str, option: str) -> int:
        """Of the column that an option names."""
        try:
            return place_of(name, self.table.headers)
        except ValueError as error:
            raise InputError(str(error), str(self.path), option) from None

    def column(self, place: int) -> Column:
        """Its unit is its header's, or else that of its first cell to have one."""
        header = self.table.headers[place]
        units = (unit for number, unit in map(split_number, cells_of(self.table, place)) if number)
        written = header.unit or next(filter(None, units), "")
        return Column(name=header.name, written=written, unit=_si_unit(written))

    def numbers(self, place: int, unit: str) -> Array:
        """A column in this unit, with NaN where it has no value."""
        header, values = self.table.headers[place], []
        for (line, _), cell in zip(self.table.rows, cells_of(self.table, place), strict=True):
            try:
                values.append(value_in(cell, header.unit, unit, self.table.decimal))
            except ValueError as error:
                raise InputError(str(error), f"{self.path} line {line}", header.name) from None
        return np.array(values)

    def is_label(self, place: int) -> bool:
        """Whether a column names or numbers the rows, and so says nothing about them."""
        header, cells = self.table.headers[place], cells_of(self.table, place)
        counts = any(cells == [str(first + n) for n in range(len(cells))] for first in (0, 1))
        named = _LABEL.fullmatch(identifier(header.name).strip("_"))
        return not header.unit and bool(named or (counts and place == 0))

    def names(self) -> list[str]:
        """Of the cases: from the first column that tells them all apart, or else their lines."""
        for place in range(len(self.table.headers)):
            cells = cells_of(self.table, place)
            is_text = self.is_label(place) or not holds_numbers(cells)
            if is_text and all(cells) and len(set(cells)) == len(cells):
                return cells
        return [f"line {line}" for line, _ in self.table.rows]


def table_as_sweep(
    path: Path, predicted: str, reference: str, group: str | None, parameters: Sequence[str]
) -> tuple[Sweep, list[str]]:
    """The table in SI, and warnings of what was left out.

    With no ``parameters``, they are all the other columns of numbers.
    """
    user = UserTable.read(path, (predicted, reference))
    places = [user.place(predicted, "--predicted"), user.place(reference, "--reference")]
    own, other = _comparable(path, *map(user.column, places))
    answers, names = [user.numbers(place, own.unit) for place in places], user.names()
    rows = [
        ResultRow(name, column.name, "value", value, own.unit, status)
        for column, place, values in zip((own, other), places, answers, strict=True)
        for name, cell, value in zip(names, cells_of(user.table, place), values, strict=True)
        if (status := ending_of(cell) or ("ok" if value > 0 else ""))
    ]
    cases = pd.DataFrame({"case": names, "family": FAMILY, "group": ""})
    if group:
        places.append(user.place(group, "--group"))
        cases["group"] = _groups(user, places[-1])
    chosen, warnings = _parameters(user, places, parameters, answers)
    columns = {"predicted": own}
    for place in chosen:
        column = user.column(place)
        if (name := identifier(column.name)) in columns:
            problem = f"is too like {columns[name].header!r} for a formula; rename one"
            raise InputError(problem, str(path), column.header)
        columns[name], cases[name] = column, user.numbers(place, column.unit)
    warnings += _left_out(user, (answers[0] > 0) & (answers[1] > 0) & cases.notna().all(axis=1))
    results = results_table(rows, hashlib.sha256(path.read_bytes()).hexdigest())
    sweep = Sweep(FAMILY, results, cases, results.attrs["provenance"], reference=other.name)
    sweep = sweep._replace(headline=("value", own.unit), columns=columns)
    return sweep, [*user.table.warnings, *(f"{path}: {each}" for each in warnings)]


def _comparable(path: Path, own: Column, other: Column) -> tuple[Column, Column]:
    if own.name == other.name:
        problem = "has the name of the predicted column; give each its own"
        raise InputError(problem, str(path), "--reference")
    for column, option in ((own, "--predicted"), (other, "--reference")):
        if not column.written and own.unit != other.unit:
            problem = f"has no unit, but the other column has; write one like {column.name} [mm]"
            raise InputError(problem, str(path), option)
    return own, other


def _left_out(user: UserTable, usable: Iterable[bool]) -> list[str]:
    pairs = zip(user.table.rows, usable, strict=True)
    if not (lines := [str(line) for (line, _), is_usable in pairs if not is_usable]):
        return []
    listed = ", ".join(lines[:10]) + (", ..." if len(lines) > 10 else "")
    return [f"rows that lack a parameter, or an answer above zero, are left out: line {listed}"]


def _groups(user: UserTable, place: int) -> list[str]:
    cells, name = cells_of(user.table, place), user.table.headers[place].name
    if "" in cells:
        line = user.table.rows[cells.index("")][0]
        raise InputError("is empty; give every row its group", f"{user.path} line {line}", name)
    return [cell.casefold() for cell in cells]


def _parameters(
    user: UserTable, used: list[int], named: Sequence[str], answers: list[Array]
) -> tuple[list[int], list[str]]:
    """The places of the parameters' columns, and why any other column of numbers is not one."""
    table, (own, other) = user.table, map(user.column, used[:2])
    places = list(dict.fromkeys(user.place(name, "--parameters") for name in named)) or [
        place
        for place, header in enumerate(table.headers)
        if header.name
        and place not in used
        and holds_numbers(cells_of(table, place))
        and not user.is_label(place)
    ]
    if set(places) & set(used[:2]):
        raise InputError("cannot be the answers themselves; leave those out", field="--parameters")
    chosen, warnings = [], []
    for place in places:
        column = user.column(place)
        suspect = is_named_after(column.name, own.name, other.name) or is_worked_out(
            user.numbers(place, column.unit), answers[0], answers[1], other.scale
        )
        if suspect:
            fate = (
                "the held-out figures may flatter"
                if named
                else "it is left out unless --parameters names it"
            )
            warnings.append(f"{column.name!r} seems to come from the reference, so {fate}")
        chosen += [place] if named or not suspect else []
    if len(chosen) > _MOST_PARAMETERS:
        problem = f"has {len(chosen)} parameters; name at most {_MOST_PARAMETERS} with --parameters"
        raise InputError(problem, str(user.path))
    return chosen, warnings
