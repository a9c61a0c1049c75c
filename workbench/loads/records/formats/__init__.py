"""A reader for each format. Each module has ``NAME``, ``matches(text)`` and ``read(text)``."""

import csv
import io
from pathlib import Path

from workbench.io.tables import is_workbook, sheet_rows, table_bytes
from workbench.io.text import decode
from workbench.loads.records.columns import Column
from workbench.loads.records.formats import (
    abaqus,
    delimited,
    dplot,
    dyna,
    labview,
    openfoam,
    prepost,
    scope,
)

_FORMATS = (labview, dplot, prepost, openfoam, scope, dyna, abaqus)


def read_columns(path: Path) -> tuple[str, list[Column]]:
    """The name of the file's format, which its content decides, and its columns."""
    text = _text(path)
    reader = next((each for each in _FORMATS if each.matches(text)), delimited)
    return reader.NAME, reader.read(text)


def _text(path: Path) -> str:
    content = table_bytes(path)
    if not is_workbook(content):
        return decode(content)
    text = io.StringIO()
    rows = ([" ".join(cell.split()) for cell in row] for row in sheet_rows(content, path))
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
