"""The probes of OpenFOAM and blastFoam: a comment for each probe, then a row for each time."""

import re
from collections.abc import Iterator
from itertools import takewhile

from workbench.errors import FieldError
from workbench.io.tables import Row
from workbench.loads.records.columns import Column, columns_of
from workbench.loads.records.headings import Heading
from workbench.loads.records.lines import at_line, numbered

NAME = "OpenFOAM probes"

_FIRST_LINES = re.compile(r"\s*(?:#\s*Probe \d+ \(|#\s+x\s.*\n#\s+y\s.*\n#\s+z\s)")
# Releases put the probes' numbers after "Time", or after "Probe" on the line before.
_NUMBERS = re.compile(r"#\s*(?:Time|Probe)((?:\s+\d+)+)\s*")


def matches(text: str) -> bool:
    """By the place of the first probe."""
    return bool(_FIRST_LINES.match(text))


def read(text: str) -> list[Column]:
    """The time, in s, and a column for each probe, named by its number."""
    lines = (line.strip() for _, line in numbered(text) if line.strip())
    header = list(takewhile(lambda line: line.startswith("#"), lines))
    first = next(_rows(text, 0), None)
    if first is None:
        raise FieldError("", "has no rows of numbers; let the solver write some")
    width = len(first[1])
    listed = [match[1].split() for line in header if (match := _NUMBERS.fullmatch(line))]
    names = listed[-1] if listed else list(map(str, range(width - 1)))
    time, *probes = columns_of(_rows(text, len(names) + 1), len(names) + 1)
    return [time.headed(Heading("Time", "Time", "s"), True)] + [
        probe.headed(Heading(f"probe {name}", name))
        for probe, name in zip(probes, names, strict=True)
    ]


def _rows(text: str, width: int) -> Iterator[Row]:
    for number, line in numbered(text):
        cells = line.split()
        if not cells or cells[0].startswith("#"):
            continue
        if "(" in line:
            raise at_line(number, "holds vectors; give the file of p or overpressure")
        if width and len(cells) != width:
            raise at_line(
                number, f"has {len(cells)} cells where {width} are due; mend or delete it"
            )
        yield number, cells
