"""DPlot's own text file of XY curves: each curve's points and legend, then the axes' labels."""

import re
from collections.abc import Iterator
from itertools import islice

from workbench.errors import FieldError
from workbench.io.tables import Row
from workbench.loads.records.columns import Column, clock, columns_of
from workbench.loads.records.headings import Heading
from workbench.loads.records.lines import Line, at_line, numbered

NAME = "DPlot"

_FIRST_LINE = re.compile(r"DPlot(?:/W)? v\d", re.I)
_STYLES = re.compile(r"\s*\d+[\s,]+\d+\s*")


def matches(text: str) -> bool:
    """By its first line."""
    return bool(_FIRST_LINE.match(text))


def read(text: str) -> list[Column]:
    """A time and a load for each curve, which is named by its legend or its number."""
    lines = islice(numbered(text), 1, None)
    number, keyword = _next(lines)
    read_curve = {"data": _paired, "dx": _evenly_spaced}.get(keyword.strip().lower())
    if read_curve is None:
        raise at_line(number, f"holds {keyword[:20]!r}, not XY curves; save the curve as CSV")
    curves = []
    for _ in range(_count(lines)):
        time, load = read_curve(lines)
        number, styles = _next(lines)
        if not _STYLES.fullmatch(styles):
            raise at_line(number, "is past the curve's count of points; correct the count")
        legend, _ = _texts(lines, 2)
        curves.append((time, load, legend))
    labels = _texts(lines, 4)
    # Two titles come before the axes' labels, but some programs write only one.
    second, third = (Heading.parse(label).is_time for label in labels[1:3])
    one_title = second and not third and not labels[3].strip(" 0123456789")
    across, up = labels[1:3] if one_title else labels[2:]
    columns = []
    for place, (time, load, legend) in enumerate(curves, start=1):
        own = Heading.parse(legend, Heading.parse(up).unit)
        heading = Heading(own.written or f"curve {place}", own.name, own.unit, (str(place),))
        columns += [time.headed(Heading.parse(across), True), load.headed(heading)]
    return columns


def _next(lines: Iterator[Line]) -> Line:
    if line := next(lines, None):
        return line
    raise FieldError("", "ends before its last curve does; save it again")


def _texts(lines: Iterator[Line], count: int) -> list[str]:
    return ([line for _, line in islice(lines, count)] + [""] * count)[:count]


def _count(lines: Iterator[Line]) -> int:
    number, line = _next(lines)
    if not re.fullmatch(r"\d{1,9}", line.strip()):
        raise at_line(number, "is not a count of curves or points; save the file again")
    return int(line)


def _paired(lines: Iterator[Line]) -> list[Column]:
    return columns_of(_rows(lines, _count(lines), 2), 2)


def _evenly_spaced(lines: Iterator[Line]) -> list[Column]:
    """The loads, and then the first and the last time."""
    (load,) = columns_of(_rows(lines, _count(lines), 1), 1)
    (ends,) = columns_of(_rows(lines, 2, 1), 1)
    first, last = ends.values.tolist()
    return [clock(load, first, (last - first) / max(len(load.values) - 1, 1)), load]


def _rows(lines: Iterator[Line], count: int, width: int) -> Iterator[Row]:
    while count > 0:
        number, line = _next(lines)
        cells = line.replace(",", " ").split()
        if len(cells) % width or len(cells) > width * count:
            raise at_line(number, "does not agree with the curve's count of points; mend it")
        for start in range(0, len(cells), width):
            yield number, cells[start : start + width]
        count -= len(cells) // width
