"""Results on standard output."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd
import typer

from comparisons.report.tables import as_text, to_csv, to_json

View = Callable[[], Iterable[pd.DataFrame | str]]


def _printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return "".join(each if each.isprintable() else " " for each in text)


def _lines(table: pd.DataFrame) -> Iterable[str]:
    """Columns of numbers are set to the right. Nothing is cut, however narrow the terminal."""
    columns = []
    for name, values in as_text(table).items():
        cells = [_printable(cell) for cell in (str(name), *values)]
        width = max(map(len, cells))
        numeric = all(cell[:1] in "0123456789+-–" and " " not in cell for cell in cells[1:])
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    return ("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def show(
    table: pd.DataFrame, form: str, view: View, out: Path | None, failed: bool = False
) -> None:
    """Prints the table, or ``view`` of it for people, and exits with 1 if something ``failed``."""
    if form != "table":
        sys.stdout.write(to_csv(table) if form == "csv" else to_json(table))
    else:
        width, stamp = (
            max(shutil.get_terminal_size((100, 24)).columns, 60),
            table.attrs["provenance"],
        )
        for part in view():
            if isinstance(part, str):
                print(textwrap.fill(_printable(part), width, subsequent_indent="    "))
            elif not part.empty:
                print(*_lines(part), "", sep="\n")
        print(
            f"blastbench {stamp['blastbench']}, OpenSeesPy {stamp['openseespy']}, "
            f"input {stamp['input_sha256'][:12]}"
        )
    if out:
        print(f"wrote {out / 'report.html'}", file=sys.stderr)
    if failed:
        raise typer.Exit(1)
