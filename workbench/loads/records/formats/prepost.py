"""The curves that LS-PrePost saves: a ``Curveplot`` file, or XY pairs under their count."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from workbench.errors import FieldError
from workbench.io.tables import Row
from workbench.loads.records.columns import Column, columns_of
from workbench.loads.records.headings import Heading
from workbench.loads.records.lines import Line, at_line, cells_of, numbered

NAME = "LS-PrePost curve"

_CURVEPLOT = re.compile(r"\s*Curveplot[ \t,]*\n", re.I)
_PAIRS = re.compile(r"[ \t]*[1-9]\d{0,8}[ \t]*\n[ \t]*[-+.\dEe]+[ \t]+[-+.\dEe]+[ \t]*\n")
_COUNT = re.compile(r"#pts\s*=\s*(\d{1,9})")


def matches(text: str) -> bool:
    """By its first line."""
    return bool(_CURVEPLOT.match(text) or _PAIRS.match(text))


def read(text: str) -> list[Column]:
    """A time and a load for each curve, which is named by its legend or its number."""
    return _curveplot(text) if _CURVEPLOT.match(text) else _pairs(text)


def _curveplot(text: str) -> list[Column]:
    lines = numbered(text)
    next(line for _, line in lines if line.strip())
    _, across, up = ([line.rstrip(",") for _, line in islice(lines, 3)] + [""] * 3)[:3]
    time_heading, unit = Heading.parse(across), Heading.parse(up).unit
    columns: list[Column] = []
    for number, line in lines:
        if count := _COUNT.search(line):
            points = takewhile(lambda each: not each[1].lstrip().startswith("endcurve"), lines)
            time, load = _counted(points, int(count[1]), number)
            heading = Heading.parse(line[: count.start()], unit)
            columns += [time.headed(time_heading, True), load.headed(heading)]
    if not columns:
        raise FieldError("", "has no line with #pts= to start a curve; save it again")
    return columns


def _pairs(text: str) -> list[Column]:
    lines = (each for each in numbered(text) if each[1].strip())
    columns: list[Column] = []
    for number, line in lines:
        if not re.fullmatch(r"\d{1,9}", line.strip()):
            raise at_line(number, "is past the count of points above it; correct the count")
        time, load = _counted(islice(lines, int(line)), int(line), number)
        name = str(len(columns) // 2 + 1)
        columns += [time.headed(Heading("x"), True), load.headed(Heading(f"curve {name}", name))]
    return columns


def _counted(lines: Iterator[Line], count: int, header: int) -> list[Column]:
    columns = columns_of(_rows(lines), 2)
    if (found := len(columns[0].lines)) != count:
        raise at_line(header, f"promises {count} points, but {found} follow; save the curve again")
    return columns


def _rows(lines: Iterator[Line]) -> Iterator[Row]:
    for number, line in lines:
        cells = cells_of(line.replace(",", " "), " ")
        if cells and not cells[0].startswith("*"):
            if len(cells) != 2:
                raise at_line(number, f"has {len(cells)} cells where 2 are due; mend or delete it")
            yield number, cells
