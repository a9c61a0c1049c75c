"""Oscilloscope files that keep their settings beside the samples: Rigol's and Tektronix's.

Those that list their settings above a table are read as tables.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from workbench.io.numbers import parse_number
from workbench.io.tables import Row
from workbench.loads.records.columns import Column, columns_of
from workbench.loads.records.headings import Heading, tidy_unit
from workbench.loads.records.lines import at_line, cells_of, is_value, numbered, top

NAME = "oscilloscope"

_RIGOL = re.compile(r"\s*X([,;\t])(?:.*\1)? *Start\1 *Increment", re.I)
_TEKTRONIX = re.compile(r'"?Record Length"?(,)[^,\n]*,[^,\n]*, *[-+.\d]')
_TEKTRONIX_WIDTH = 6  # For each channel: a setting, its value, its unit, a time, a reading, a gap.


def matches(text: str) -> bool:
    """By its first line."""
    return bool(_RIGOL.match(text[:2000]) or _TEKTRONIX.match(text))


def read(text: str) -> list[Column]:
    """The time, in s, and each channel."""
    rigol = _RIGOL.match(text[:2000])
    return _rigol(text, rigol[1]) if rigol else _tektronix(text)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = numbered(text)
    return ((n, cells_of(line, delimiter)) for n, line in lines if line.strip(f" {delimiter}"))


def _rigol(text: str, delimiter: str) -> list[Column]:
    """Names, then units with the start and the increment, then numbered samples."""
    rows = _rows(text, delimiter)
    number, names = next(rows)
    number, units = next(rows, (number + 1, []))
    try:
        width = [name.strip().lower() for name in names].index("start")
        start, step = (parse_number(cell.strip()) for cell in units[width : width + 2])
    except ValueError:
        raise at_line(number, "has no numbers under Start and Increment; mend it") from None
    count, *channels = columns_of(_checked(rows, width), width, delimiter)
    heading = Heading(f"steps of {step:g} s", "X", "s")
    return [count.scaled(step).scaled(1.0, start).headed(heading, True)] + [
        channel.headed(Heading.parse(name, unit))
        for channel, name, unit in zip(channels, names[1:], units[1:], strict=False)
    ]


def _checked(rows: Iterator[Row], width: int) -> Iterator[Row]:
    for number, cells in rows:
        if any(cell and is_value(cell) for cell in cells[width:]):
            raise at_line(number, f"has more than {width} numbers; mend or delete it")
        yield number, cells


def _tektronix(text: str) -> list[Column]:
    """Settings in the first two columns, beside the first samples in the fourth and fifth."""
    first = [cells_of(line, ",") for _, line in top(text)]
    columns = []
    for left in range(0, len(first[0]) - 4, _TEKTRONIX_WIDTH):
        settings = {row[left].strip(): row[left + 1].strip() for row in first if row[left + 1 :]}
        samples = ((number, cells[left + 3 : left + 5]) for number, cells in _rows(text, ","))
        time, load = columns_of(samples, 2)
        unit = tidy_unit(settings.get("Horizontal Units", "s"))
        name = settings.get("Source", f"CH{left // _TEKTRONIX_WIDTH + 1}")
        heading = replace(Heading.parse(name), unit=tidy_unit(settings.get("Vertical Units", "V")))
        columns += [time.headed(Heading("time", "time", unit), True), load.headed(heading)]
    return columns
