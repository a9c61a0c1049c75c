"""Values from outside blastbench, such as a spreadsheet's or another FE program's, by case name."""

import logging
import math
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from comparisons.commands.inputs import PathName
from comparisons.commands.table_cells import (
    cells_of,
    ending_of,
    holds_numbers,
    in_full,
    place_of,
    value_in,
)
from comparisons.runner.rows import result_rows, results_table
from comparisons.runner.sweep_files import Sweep
from workbench.errors import InputError, as_input_error
from workbench.fields import tidy_key
from workbench.findings import Finding
from workbench.hints import spelt_as
from workbench.io.frames import FrameTable, TableLike, TableSource, frame_or_path
from workbench.io.tables import Table, read_table
from workbench.io.workbooks import file_and_sheet
from workbench.quantities import quantity_named
from workbench.results import Measure, Result, value_of
from workbench.source import fingerprint

Source = PathName | FrameTable  # A DataFrame has been given a name by then.
Tables: TypeAlias = "TableLike | Sequence[TableLike] | None"

log = logging.getLogger("blastbench")

_NAMES = ("case", "name", "case_name")
_MOST_LISTED = 8


class Outside(NamedTuple):
    """One method's results by case, and the file that they came from."""

    method: str
    file: str
    values: dict[str, Result]

    def numbers(self, quantity: str) -> dict[str, float]:
        """Each case's value in SI, or NaN where it has none."""
        return {case: value_of(result, quantity) for case, result in self.values.items()}

    def matched(self, cases: Collection[str]) -> tuple["Outside", list[str]]:
        """Under these cases' own names, and a warning for each way in which the names differ.

        Capitals do not count, unless they are all that tells two names apart.
        """
        exact, folded = set(cases), {name.casefold(): name for name in cases}
        values, strangers = {}, []
        for name, given in self.values.items():
            case = name if name in exact else folded.get(name.casefold(), "")
            if case and case not in values and (case == name or case not in self.values):
                values[case] = given
            else:
                strangers.append(name)
        lacking, warnings = [name for name in cases if name not in values], []
        if strangers:
            close = get_close_matches(strangers[0], lacking or cases, n=1)
            hint = f"; for the first, did you mean {close[0]!r}?" if close else ""
            warnings.append(f"{_listed(strangers, 'of its names match no case')}{hint}")
        if lacking:
            warnings.append(
                _listed(lacking, f"of {len(cases)} cases have no value of {self.method}")
            )
        return self._replace(values=values), [f"{self.file}: {each}" for each in warnings]


def _listed(names: list[str], what: str) -> str:
    more = ", ..." if len(names) > _MOST_LISTED else ""
    return f"{len(names)} {what}: {', '.join(map(repr, names[:_MOST_LISTED]))}{more}"


def named_tables(
    predictions: Tables, reference: "TableLike | None"
) -> tuple[list[Source], Source | None]:
    """The two arguments, with each DataFrame called after its argument, as a file is after its name."""
    is_list = isinstance(predictions, Sequence) and not isinstance(predictions, str)
    listed = list(predictions) if is_list else [] if predictions is None else [predictions]  # type: ignore[arg-type]
    sources = [
        frame_or_path(each, f"predictions-{number}" if len(listed) > 1 else "predictions")
        for number, each in enumerate(listed, start=1)
    ]
    return sources, None if reference is None else frame_or_path(reference, "reference")


def _file_and_column(source: PathName) -> tuple[Path, str]:
    file, colon, column = str(source).rpartition(":")
    has_column = colon and file_and_sheet(Path(file))[0].is_file()
    return (Path(file), column) if has_column else (Path(source), "")


def is_table(source: Source) -> bool:
    """Whether this is a DataFrame or names a file, as ``FILE`` or ``FILE:COLUMN``, and not a method."""
    if isinstance(source, FrameTable):
        return True
    path = file_and_sheet(_file_and_column(source)[0])[0]
    return path.is_file() or path.suffix.lower() in (".csv", ".xlsx", ".txt", ".tsv")


def _value_column(table: Table, path: TableSource, column: str, quantity: str) -> int:
    """The one that is named; else ``value`` or the quantity; else the only one that holds numbers.

    One that is named as another of our quantities is never taken for this.
    """
    keys = [tidy_key(header.name) for header in table.headers]
    if column:
        with as_input_error(path):
            return place_of(column, table.headers)
    places = [keys.index(key) for key in (quantity, "value") if key in keys][:1] or [
        place
        for place, key in enumerate(keys)
        if key not in _NAMES
        and not quantity_named(key).unit
        and holds_numbers(cells_of(table, place))
    ]
    if len(places) != 1:
        among = ", ".join(in_full(table.headers[place]) for place in places)
        way = f"as {path.name}:COLUMN" if isinstance(path, Path) else "by leaving out the others"
        mend = f", or choose among {among} {way}" if places else ""
        raise InputError(f"is missing; name the columns case, value [mm]{mend}", str(path), "value")
    return places[0]


def read_outside(source: Source, quantity: str, unit: str, only: str = "") -> list[Outside]:
    """The methods in a table with columns ``case`` and ``value [unit]``, in ``unit``.

    Columns ``method``, ``quantity``, ``unit`` and ``status`` are heeded if they are there. With no
    ``method``, it is called ``only``, or else after the column of ``FILE:COLUMN``, or the file.
    """
    path, column = (source, "") if isinstance(source, FrameTable) else _file_and_column(source)
    table = read_table(path, lambda name: tidy_key(name) in _NAMES, "case, value [mm]")
    for warning in table.warnings:
        log.warning(warning)
    keys = [tidy_key(header.name) for header in table.headers]
    place = _value_column(table, path, column, quantity)
    names = next(n for n in _NAMES if n in keys)
    header, found = table.headers[place], dict[str, dict[str, Result]]()
    file, sheet = file_and_sheet(path if isinstance(path, Path) else Path(path.name))
    unnamed = only or (header.name if column else sheet or file.stem)
    for (line, cells), cell in zip(table.rows, cells_of(table, place), strict=True):
        row, where = dict(zip(keys, cells, strict=False)), f"{path} line {line}"
        method = spelt_as(row.get("method") or unnamed, [only, *found])
        if (only and method != only) or row.get("quantity", quantity) != quantity:
            continue
        case, values = row.get(names, ""), found.setdefault(method, {})
        if case in values:
            raise InputError(f"{case!r} is given twice; keep one", where, "case")
        with as_input_error(where, header.name):
            value = value_in(cell, header.unit or row.get("unit", ""), unit, table.decimal)
        word = next(filter(ending_of, (cell, row.get("status", ""))), "")
        if status := ending_of(word):
            values[case] = Result(
                status, findings=(Finding("table-says", file=path.name, line=line, word=word),)
            )
        elif case and not math.isnan(value):
            values[case] = Result(
                "ok",
                {quantity: Measure(value, unit)},
                findings=(Finding("from-table", file=path.name),),
            )
    return [Outside(method, str(path), values) for method, values in found.items()]


class Joining(NamedTuple):
    """Tables that have been read and matched to a sweep's cases, and the method to compare with."""

    tables: list[Outside]
    reference: str
    warnings: list[str]
    stamps: dict[str, str]  # A hash of each table, for the provenance.

    @classmethod
    def read(
        cls,
        predictions: Tables,
        reference: TableLike,
        cases: Sequence[str],
        headline: tuple[str, str],
        taken: Collection[str],
    ) -> "Joining":
        """``reference`` is a method's name or one more table. Methods ``taken`` cannot be joined."""
        sources, against = named_tables(predictions, reference)
        sources += [against] if against and is_table(against) else []
        tables: list[Outside] = []
        warnings: list[str] = []
        name = str(against)
        for source, given in {str(each): each for each in sources}.items():
            found = read_outside(given, *headline)
            if not found or (source == str(against) and len(found) > 1):
                mend = (
                    "give it as --predictions, and name one as --reference" if found else "add one"
                )
                raise InputError(f"has {len(found)} methods' {headline[0]}; {mend}", source)
            name = found[0].method if source == str(against) else name
            for each in found:
                own, said = each.matched(cases)
                _check(own, cases, [*taken, *(other.method for other in tables)])
                tables, warnings = [*tables, own], warnings + said
        for warning in warnings:
            log.warning(warning)
        name = spelt_as(name, [*taken, *(each.method for each in tables)])
        stamps = {
            f"table {each.method}": fingerprint(each.numbers(headline[0]))[:16] for each in tables
        }
        return cls(tables, name, warnings, stamps)

    def onto(self, sweep: Sweep) -> Sweep:
        """The sweep with their rows among those of each case."""
        if not self.tables:
            return sweep._replace(reference=self.reference)
        places = {name: place for place, name in enumerate(sweep.cases.case)}
        rows = [
            row
            for each in self.tables
            for case in places
            if case in each.values
            for row in result_rows(case, each.method, each.values[case], sweep.quantity)
        ]
        added = [results_table(rows)] if rows else []
        results = pd.concat([sweep.results, *added], ignore_index=True)
        results = results.sort_values("case", key=lambda names: names.map(places), kind="stable")
        results.attrs = {"provenance": sweep.provenance | self.stamps}
        return sweep._replace(
            results=results.reset_index(drop=True),
            provenance=sweep.provenance | self.stamps,
            reference=self.reference,
            outside=(*sweep.outside, *(each.method for each in self.tables)),
        )


def _check(outside: Outside, cases: Sequence[str], taken: Collection[str]) -> None:
    if spelt_as(outside.method, taken) in taken:
        problem = f"{outside.method!r} is a method already; rename the file, column or method"
        raise InputError(problem, outside.file)
    if not outside.values:
        problem = f"has no value for any case; name them as the sweep does, like {cases[0]!r}"
        raise InputError(problem, outside.file, "case")
    for case, given in outside.values.items():
        if any(each.value < 0 for each in given.values.values()):
            problem = "is negative; give movement with the load as positive"
            raise InputError(problem, outside.file, f"case {case!r}")
