"""Tables as CSV and JSON for programs, and in shown units for people."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from comparisons.report.display import number, shown

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, list[str]]  # A small table of text, by heading.
Record = dict[str, Any]

_FORMULA = re.compile(r"^(?='*[=+\-@\t\r])")
_ESCAPED = re.compile(r"^'(?='*[=+\-@\t\r])")
_ONLY_IF_CALIBRATED = ("lower", "upper")


def _map_text(table: pd.DataFrame, pattern: re.Pattern[str], new: str) -> pd.DataFrame:
    changed = {}
    for name in table.select_dtypes(exclude=["number", "bool"]):
        texts = (cell for cell in table[name].unique() if isinstance(cell, str))
        if swaps := {text: pattern.sub(new, text) for text in texts if pattern.match(text)}:
            changed[name] = table[name].map(lambda cell, swaps=swaps: swaps.get(cell, cell))
    return table.assign(**changed)


def to_csv(table: pd.DataFrame, float_format: str | None = None, header: bool = True) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = _map_text(table, _FORMULA, "'")
    if float_format is None:
        # Python writes its own floats with the same digits as NumPy does, in a third of the time.
        safe = safe.astype(
            {name: object for name, each in safe.dtypes.items() if each == "float64"}
        )
    return str(
        safe.to_csv(index=False, header=header, lineterminator="\n", float_format=float_format)
    )


def csv_pieces(tables: Iterable[pd.DataFrame]) -> Iterator[str]:
    """Tables with the same columns, as one."""
    return (to_csv(table, header=not number) for number, table in enumerate(tables))


def from_csv(path: Path, text_columns: tuple[str, ...]) -> pd.DataFrame:
    """The table that :func:`to_csv` wrote. A case called ``NA`` or ``007`` keeps its name."""
    import pandas as pd

    table = pd.read_csv(
        path, dtype=dict.fromkeys(text_columns, str), keep_default_na=False, na_values=[""]
    )
    return _map_text(table.fillna(dict.fromkeys(text_columns, "")), _ESCAPED, "")


def records(table: pd.DataFrame) -> list[Record]:
    """Its rows, with None for no value."""
    rows: list[Record] = table.astype(object).where(table.notna(), None).to_dict("records")
    return rows


def json_pieces(tables: Iterable[list[Record]]) -> Iterator[str]:
    """One list of all their rows."""
    separator = ""
    yield "[\n"
    for rows in filter(None, tables):
        for row in rows if "quantity" in rows[0] else ():
            for name in _ONLY_IF_CALIBRATED:
                if row.get(name, 0) is None:
                    del row[name]
        yield separator + ",\n".join(json.dumps(row, allow_nan=False) for row in rows)
        separator = ",\n"
    yield "\n]\n"


def in_shown_units(table: pd.DataFrame, columns: list[str], system: str) -> pd.DataFrame:
    """A table with a ``unit`` column, with those ``columns`` converted row by row."""
    scales = [shown(1.0, unit, system) for unit in table["unit"]]
    converted = {name: table[name] * [scale for scale, _ in scales] for name in columns}
    return table.assign(**converted, unit=[label for _, label in scales])


def as_text(table: pd.DataFrame, digits: int = 4) -> pd.DataFrame:
    """Every cell as text, with numbers rounded for reading."""
    return table.map(_cell_text, digits=digits)


def _cell_text(cell: object, digits: int) -> str:
    return number(cell, digits) if cell is None or isinstance(cell, float) else str(cell)


def printable(text: str) -> str:
    """A name from a file must not steer a terminal, or break XML."""
    return "".join(each if each.isprintable() else " " for each in text)


def aligned_lines(table: pd.DataFrame | Columns, digits: int = 4) -> Iterator[str]:
    """Columns of numbers are set to the right. Nothing is cut, however narrow the terminal."""
    columns = []
    for name, values in table.items():
        cells = [printable(_cell_text(cell, digits)) for cell in (str(name), *values)]
        width = max(map(len, cells))
        numeric = all(cell[:1] in "0123456789+-–" and " " not in cell for cell in cells[1:])
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    return ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
