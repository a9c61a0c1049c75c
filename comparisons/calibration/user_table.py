"""A user's own table of two methods' answers, as the evidence for a calibration."""

import hashlib
import keyword
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import Self

import numpy as np
import pandas as pd

from comparisons.commands.table_cells import cells_of, ending_of, holds_numbers, place_of, value_in
from comparisons.methods.calibration_file import NEAR_COLLAPSE, Column
from comparisons.runner.rows import ResultRow, results_table
from comparisons.runner.sweep_files import Sweep
from workbench.curves import Array
from workbench.errors import InputError, NoHeaderError, as_input_error
from workbench.hints import spelt_as
from workbench.io.frames import TableSource
from workbench.io.numbers import is_number, split_number
from workbench.io.tables import Header, Table, read_table, table_bytes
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
# Names that the tables of a sweep use for themselves, and those that the exported Python function does.
_TAKEN = {"case", "family", "group", NEAR_COLLAPSE}
_TAKEN |= {"predicted", "math", "max", "exponent", "others", "corrected"}
# How closely a column must match, as a share of its scatter. An error is often rounded; a copy seldom is.
_ROUNDED, _COPIED = 0.15, 0.01


def identifier(name: str) -> str:
    """A column's name as a formula can hold it: ``Span / depth`` as ``span_depth``."""
    text = unicodedata.normalize("NFKC", name).lower()
    word = re.sub("_+", "_", "".join(c if f"x{c}".isidentifier() else "_" for c in text)).strip("_")
    word = word if word.isidentifier() else f"x{word}"
    return f"{word}_" if word in _TAKEN or keyword.iskeyword(word) else word


def _si_unit(written: str) -> str:
    """Return the SI unit for one as written. An unknown unit is kept as a label, with no conversion."""
    if written in ("", "%"):
        return "1"
    unit = conversion(written, _SI)[1] if has_dimension(written, _SI) else written
    return "1" if unit == "m/m" else unit


@dataclass(frozen=True)
class UserTable:
    """A CSV file or a workbook, with a row for each case."""

    path: TableSource
    table: Table

    @classmethod
    def read(cls, path: TableSource, known: Sequence[str]) -> Self:
        """Read the table. Its header is the first row that names one of the ``known`` columns."""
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
        """Find the index of the column that an option names."""
        with as_input_error(self.path, option):
            return place_of(name, self.table.headers)

    def column(self, place: int) -> Column:
        """Describe a column. Its unit is that of its header, or else of its first cell that has one."""
        header = self.table.headers[place]
        units = (unit for number, unit in map(split_number, cells_of(self.table, place)) if number)
        written = header.unit or next(filter(None, units), "")
        return Column(name=header.name, written=written, unit=_si_unit(written))

    def numbers(self, place: int, unit: str) -> Array:
        """A column in this unit, with NaN where it has no value."""
        header, values = self.table.headers[place], []
        for (line, _), cell in zip(self.table.rows, cells_of(self.table, place), strict=True):
            with as_input_error(f"{self.path} line {line}", header.name):
                values.append(value_in(cell, header.unit, unit, self.table.decimal))
        return np.array(values)

    def is_label(self, place: int) -> bool:
        """Whether a column names or numbers the rows, and so says nothing about them."""
        header, cells = self.table.headers[place], cells_of(self.table, place)
        counts = any(cells == [str(first + n) for n in range(len(cells))] for first in (0, 1))
        named = _LABEL.fullmatch(identifier(header.name).strip("_"))
        return not header.unit and bool(named or (counts and place == 0))

    def groups(self, place: int) -> list[str]:
        """Read the column that names each row's group."""
        cells, name = cells_of(self.table, place), self.table.headers[place].name
        if "" in cells:
            line = self.table.rows[cells.index("")][0]
            raise InputError("is empty; give every row its group", f"{self.path} line {line}", name)
        return [cell.casefold() for cell in cells]

    def names(self) -> list[str]:
        """Name the cases by the first column that tells them all apart, or else by their lines."""
        for place in range(len(self.table.headers)):
            cells = cells_of(self.table, place)
            is_text = self.is_label(place) or not holds_numbers(cells)
            if is_text and all(cells) and len(set(cells)) == len(cells):
                return cells
        return [f"line {line}" for line, _ in self.table.rows]


def table_as_sweep(
    path: TableSource, predicted: str, reference: str, group: str | None, parameters: Sequence[str]
) -> tuple[Sweep, list[str]]:
    """Convert a table to a sweep in SI. Also returns warnings about what was left out.

    If no ``parameters`` are named, they are all the other columns of numbers.
    """
    # The two columns of answers become the results of two methods.
    user = UserTable.read(path, (predicted, reference))
    places = [user.place(predicted, "--predicted"), user.place(reference, "--reference")]
    own, other = map(user.column, places)
    _check_comparable(path, own, other)
    answers, names = [user.numbers(place, own.unit) for place in places], user.names()
    rows = [
        ResultRow(name, column.name, "value", value, own.unit, status)
        for column, place, values in zip((own, other), places, answers, strict=True)
        for name, cell, value in zip(names, cells_of(user.table, place), values, strict=True)
        if (status := ending_of(cell) or ("ok" if value > 0 else ""))
    ]

    # The group and the parameters become the table of cases.
    cases = pd.DataFrame({"case": names, "family": FAMILY, "group": ""})
    if group:
        places.append(user.place(group, "--group"))
        cases["group"] = user.groups(places[-1])
    chosen, warnings = _parameters(user, places, parameters, answers)
    columns = {"predicted": own}
    for place in chosen:
        column = user.column(place)
        if (name := identifier(column.name)) in columns:
            problem = f"is too like {columns[name].header!r} for a formula; rename one"
            raise InputError(problem, str(path), column.header)
        columns[name], cases[name] = column, user.numbers(place, column.unit)
    usable = (np.min(answers, axis=0) > 0) & cases.notna().all(axis=1)
    if lines := [str(line) for (line, _) in compress(user.table.rows, ~usable)]:
        listed = ", ".join(lines[:10]) + (", ..." if len(lines) > 10 else "")
        lacking = "rows that lack a parameter, or an answer above zero, are left out"
        warnings.append(f"{lacking}: line {listed}")
    results = results_table(rows, hashlib.sha256(table_bytes(path)).hexdigest())
    sweep = Sweep(FAMILY, results, cases, results.attrs["provenance"], reference=other.name)
    sweep = sweep._replace(headline=("value", own.unit), columns=columns)
    return sweep, [*user.table.warnings, *(f"{path}: {each}" for each in warnings)]


def _check_comparable(path: TableSource, own: Column, other: Column) -> None:
    if own.name == other.name:
        problem = "has the name of the predicted column; give each its own"
        raise InputError(problem, str(path), "--reference")
    for column, option in ((own, "--predicted"), (other, "--reference")):
        if not column.written and own.unit != other.unit:
            problem = f"has no unit, but the other column has; write one like {column.name} [mm]"
            raise InputError(problem, str(path), option)


def _parameters(
    user: UserTable, used: list[int], named: Sequence[str], answers: list[Array]
) -> tuple[list[int], list[str]]:
    """Choose the parameters' columns. Returns their indices, and warnings about any that are suspect."""
    table, (own, other), (predicted, reference) = user.table, map(user.column, used[:2]), answers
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

    # A column derived from the reference would look perfect on held-out rows, and be useless on new ones.
    chosen, warnings = [], []
    for place in places:
        column = user.column(place)
        is_suspect = _is_named_after(column.name, own.name, other.name) or _is_worked_out(
            user.numbers(place, column.unit), predicted, reference, other.scale
        )
        if is_suspect:
            fate = "it is left out unless --parameters names it"
            if named:
                fate = "the held-out figures may flatter"
            warnings.append(f"{column.name!r} seems to come from the reference, so {fate}")
        if named or not is_suspect:
            chosen.append(place)
    if len(chosen) > _MOST_PARAMETERS:
        problem = f"has {len(chosen)} parameters; name at most {_MOST_PARAMETERS} with --parameters"
        raise InputError(problem, str(user.path))
    return chosen, warnings


def _is_worked_out(values: Array, own: Array, reference: Array, scale: float) -> bool:
    """Whether a column is a copy of the reference, or its difference from or ratio to the prediction.

    All values are in SI. ``scale`` is the size of the reference's written unit, for a column that has none.
    """
    usable = np.isfinite(values) & (own > 0) & (reference > 0)
    values, own, reference = np.abs(values[usable]), own[usable], reference[usable]
    ratios = [own / reference, reference / own]
    errors = [*ratios, *(np.abs(each - 1) for each in ratios), np.abs(np.log(ratios[0]))]
    forms = [(size * each, _ROUNDED) for each in errors for size in (1, 100)]
    for size in (1, 1 / scale):
        forms += [(size * np.abs(own - reference), _ROUNDED), (size * reference, _COPIED)]
    return bool(usable.any()) and any(
        np.sqrt(np.mean((values - form) ** 2)) < share * form.std() for form, share in forms
    )


def _is_named_after(name: str, own: str, reference: str) -> bool:
    """Whether a column's name has the words that mark the reference's, as ``FE rotation`` has ``FE``."""
    words, ours, theirs = (
        set(re.findall(r"[^\W_]+", each.lower())) for each in (name, own, reference)
    )
    telling = theirs - ours
    return len("".join(telling)) > 1 and telling <= words  # One letter is more likely a symbol.
