"""Results on standard output."""

from __future__ import annotations

import io
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import typer

from comparisons.report.tables import (
    Columns,
    aligned_lines,
    csv_pieces,
    json_pieces,
    printable,
    records,
)

if TYPE_CHECKING:
    import pandas as pd

    from comparisons.commands.run import Run

Parts: TypeAlias = "Iterator[pd.DataFrame | Columns | str]"


def show(
    table: pd.DataFrame,
    form: str,
    view: Callable[[pd.DataFrame], Parts],
    out: Path | None,
    pieces: Iterable[pd.DataFrame] | None = None,
) -> None:
    """Prints the table, or ``view`` of it for people. Exits with 1 if a row has failed or drifted.

    If the whole is too long to hold, it comes in ``pieces``, and ``table`` is only what people are shown.
    """
    pieces = pieces or [table]
    if form == "table":
        _for_people(view(table), table.attrs)
    else:
        text = csv_pieces(pieces) if form == "csv" else json_pieces(map(records, pieces))
        _for_programs(text, table.attrs)
    has_failed = "status" in table and (table.status == "failed").any()
    _finish(table.attrs, form, out, has_failed or ("drifted" in table and table.drifted.any()))


def show_run(run: Run, form: str, view: Callable[[Run], Parts], out: Path | None) -> None:
    """The same for one case, which waits for pandas only to write CSV."""
    if form == "table":
        _for_people(view(run), run.attrs)
    elif form == "csv":
        _for_programs(csv_pieces([run.table()]), run.attrs)
    else:
        _for_programs(json_pieces([[row._asdict() for row in run.outcome.rows()]]), run.attrs)
    _finish(run.attrs, form, out, run.has_failed)


def _for_programs(text: Iterable[str], attrs: Mapping[str, Any]) -> None:
    sys.stderr.writelines(f"{printable(line)}\n" for line in attrs.get("read", []))
    # A program expects UTF-8. The system's code page would turn some names into question marks.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    sys.stdout.writelines(text)


def _for_people(parts: Parts, attrs: Mapping[str, Any]) -> None:
    width, stamp = max(shutil.get_terminal_size((100, 24)).columns, 60), attrs["provenance"]
    for part in (*parts, *attrs.get("read", [])):
        if isinstance(part, str):
            print(textwrap.fill(printable(part), width, subsequent_indent="    "))
        elif len(lines := list(aligned_lines(part))) > 1:
            print(*lines, "", sep="\n")
    print(
        f"blastbench {stamp['blastbench']}, OpenSeesPy {stamp['openseespy']}, "
        f"input {stamp['input_sha256'][:12]}"
    )


def _finish(attrs: Mapping[str, Any], form: str, out: Path | None, has_failed: bool) -> None:
    if out:
        sys.stdout.flush()
        print(f"wrote {out / 'report.html'}", file=sys.stderr)
    # Each is on one line, and the verdict is last, for a script to read.
    multiple = attrs.get("load_multiple", {}).get("note")
    for line in filter(None, (multiple, attrs.get("sizing"), attrs.get("verdict"))):
        print(printable(line), file=sys.stdout if form == "table" else sys.stderr)
    if has_failed:
        raise typer.Exit(1)
