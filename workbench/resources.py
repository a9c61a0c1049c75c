"""Access to the files shipped in ``data/``."""

import csv
from functools import cache
from importlib.resources import files
from pathlib import Path


def data_path(*parts: str) -> Path:
    """The path of a shipped file or folder."""
    return Path(str(files("blastbench_data"))).joinpath(*parts)


@cache
def data_rows(*parts: str) -> tuple[dict[str, str], ...]:
    """The rows of a shipped CSV file. Lines that start with ``#`` give its provenance."""
    lines = data_path(*parts).read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))
