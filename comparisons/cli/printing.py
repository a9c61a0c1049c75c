"""Results on standard output."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import pandas as pd
import typer

from comparisons.report.tables import aligned_lines, csv_pieces, json_pieces, printable

Parts = Iterator[pd.DataFrame | str]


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
    read = table.attrs.get("read", [])
    if form != "table":
        sys.stderr.writelines(f"{printable(line)}\n" for line in read)
        sys.stdout.writelines((csv_pieces if form == "csv" else json_pieces)(pieces or [table]))
    else:
        width, stamp = (
            max(shutil.get_terminal_size((100, 24)).columns, 60),
            table.attrs["provenance"],
        )
        for part in (*view(table), *read):
            if isinstance(part, str):
                print(textwrap.fill(printable(part), width, subsequent_indent="    "))
            elif not part.empty:
                print(*aligned_lines(part), "", sep="\n")
        print(
            f"blastbench {stamp['blastbench']}, OpenSeesPy {stamp['openseespy']}, "
            f"input {stamp['input_sha256'][:12]}"
        )
    if out:
        sys.stdout.flush()
        print(f"wrote {out / 'report.html'}", file=sys.stderr)
    if "verdict" in table.attrs:  # On one line and last, for a script to read.
        print(printable(table.attrs["verdict"]), file=sys.stdout if form == "table" else sys.stderr)
    if ("status" in table and (table.status == "failed").any()) or (
        "drifted" in table and table.drifted.any()
    ):
        raise typer.Exit(1)
