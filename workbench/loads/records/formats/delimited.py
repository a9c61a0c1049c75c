"""Any table of samples: CSV, text in columns, a worksheet, or settings and then readings."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from workbench.errors import FieldError
from workbench.io.tables import Row
from workbench.loads.records.columns import Column, clock, columns_of
from workbench.loads.records.headings import Heading
from workbench.loads.records.lines import (
    Line,
    at_line,
    cells_of,
    is_comment,
    is_value,
    numbered,
    top,
)
from workbench.loads.records.preamble import headings, sampling, stated_units

NAME = "table"

_DAMAGED = re.compile(r"[+-]?[.,]?\d.*|-*|\?+|err(?:or)?|none|over.*", re.I)


def read(text: str) -> list[Column]:
    """Every column, and one of times if the file gives an interval in place of them."""
    lines = _unwrapped(top(text))
    delimiter, rows = _split(lines)
    start = _first_sample(rows)
    first = rows[start][0]
    body = [cells for _, cells in rows[start:]]
    width = _width(body, delimiter)
    filled = [any(cells) for cells in zip_longest(*body, fillvalue="")][:width]
    above = [line for number, line in lines if number < first]
    heads, rest = headings(above, delimiter, filled)
    units = stated_units(rest)
    columns = columns_of(_body(text, first, delimiter, heads), width, delimiter)
    columns = [
        replace(each, heading=head, file_units=units)
        for each, head in zip(columns, heads, strict=True)
    ]
    numeric = [each for each in columns if np.isfinite(each.values).any()]
    if numeric and not _has_times(numeric) and (settings := sampling(above, units[0])):
        return [*columns, clock(numeric[-1], *settings)]
    return columns


def _has_times(numeric: list[Column]) -> bool:
    return len(numeric) > 1 and any(
        each.heading.is_time
        or (each.rises and not (each.counts or each.heading.is_count or each.heading.unit))
        for each in numeric
    )


def _unwrapped(lines: list[Line]) -> list[Line]:
    """With a heading joined again that a spreadsheet saved over two lines, in quotes."""
    joined: list[Line] = []
    for number, line in lines:
        if (
            joined
            and joined[-1][1].count('"') % 2
            and '"' in line
            and not _has_digits_first(joined)
        ):
            joined[-1] = (number, f"{joined[-1][1]} {line}")
        else:
            joined.append((number, line))
    return joined


def _has_digits_first(lines: list[Line]) -> bool:
    return bool(re.match(r"[\s\"+.-]*\d", lines[-1][1]))


def _lead(cells: list[str]) -> int | None:
    """How many labels come before the numbers, if these cells could be a sample."""
    values = [is_value(cell) for cell in cells]
    filled = [value for value, cell in zip(values, cells, strict=True) if cell]
    if sum(values) >= 2 and (values[0] or any(a and b for a, b in pairwise(filled))):
        return values.index(True)
    return None


def _split(lines: list[Line]) -> tuple[str, list[Row]]:
    """By the delimiter that gives most samples of one width, and then the fewest words."""
    lines = [(number, line) for number, line in lines if not is_comment(line)]
    # "0,5 1,2" is two numbers, and so is "0, 1".
    order = "\t;|, " if any(", " in line for _, line in lines[-2:]) else "\t;| ,"
    splits, scores = {}, {}
    for each in order:
        rows = [(number, list(map(str.strip, cells_of(line, each)))) for number, line in lines]
        samples = [cells for _, cells in rows if len(cells) > 1 and _lead(cells) is not None]
        words = sum(not is_value(cell) for cells in samples for cell in cells if cell)
        alike = max(Counter(map(len, samples)).values(), default=0)
        splits[each], scores[each] = rows, (alike, -words)
    best = max(order, key=scores.__getitem__)
    lone = sum(
        is_value(line.rstrip(" \t,;")) and "," not in line.rstrip(" \t,;") for _, line in lines
    )
    if lone > max(scores[best][0], 1):
        best = "," if any(line.rstrip().endswith(",") for _, line in lines[-2:]) else ";"
    return best, splits[best]


def _first_sample(rows: list[Row]) -> int:
    leads = [_lead(cells) for _, cells in rows]
    lone = [bool(cells) and is_value(cells[0]) and not any(cells[1:]) for _, cells in rows]
    found = Counter(lead for lead in leads if lead is not None)
    if sum(lone) > max(found.total(), 1):
        return lone.index(True)
    if not found:
        raise FieldError("", "has no rows of numbers; give a time and a load on each line")
    # Settings such as "Range,10,10" look like labelled samples, but each has a label of its own.
    lead = 0 if found[0] > 1 else found.most_common(1)[0][0]
    start = leads.index(lead)
    worded = [at for at in range(start, len(rows) - 2) if not any(map(is_value, rows[at][1]))]
    if lead and worded and leads[worded[0] + 1 :].count(lead) > 1:
        settings = [cells[0] for _, cells in rows[start : worded[0]]]
        if len(set(settings)) == len(settings) and rows[worded[0] + 1][1][0] not in settings:
            start = leads.index(lead, worded[0])
    while start and _is_damaged(rows, start - 1, lead):
        start -= 1
    return start


def _is_damaged(rows: list[Row], at: int, lead: int) -> bool:
    """Whether the row above the samples is one of them too, and so must not pass for a title."""
    cells, below = rows[at][1], rows[at + 1][1]
    if len(cells) > lead and is_value(cells[lead]) and cells[:lead] == below[:lead]:
        return len(cells) <= len(below) + 1
    if len(cells) != len(below) or not any(map(is_value, cells)):
        return False
    under_names = at > 0 and any(Heading.parse(cell).is_time for cell in rows[at - 1][1])
    is_names = Heading.parse(cells[lead]).is_time or any(":" in cell for cell in cells)
    return not is_names and (under_names or bool(_DAMAGED.fullmatch(cells[lead])))


def _width(body: list[list[str]], delimiter: str) -> int:
    """The commonest number of cells. Words after the last number are remarks, where spaces split."""
    whole = [cells for cells in body if _lead(cells) is not None] or body
    last = Counter(
        max((place for place, cell in enumerate(cells, start=1) if is_value(cell)), default=1)
        for cells in whole
    )
    first = next(iter(last))
    if delimiter == " ":
        return first
    # A gauge that starts late leaves blank cells, and a last column may hold labels.
    full = max(place for cells in whole for place, cell in enumerate(cells, start=1) if cell)
    return max(first, min(full, min(len(cells) for cells in whole[:2])))


def _body(text: str, first: int, delimiter: str, heads: list[Heading]) -> Iterator[Row]:
    width = len(heads)
    for number, line in numbered(text):
        if number < first or (not line[:1].isdigit() and _is_skipped(line)):
            continue
        cells = cells_of(line, delimiter)
        if width == len(cells) == 2 and not cells[1]:
            cells.pop()
        if len(cells) != width and not _is_whole(cells, delimiter, heads):
            problem = f"has {len(cells)} cells where {width} are due; mend or delete it"
            raise at_line(number, problem)
        yield number, cells


def _is_skipped(line: str) -> bool:
    return not line.strip(' \t,;"') or is_comment(line)


def _is_whole(cells: list[str], delimiter: str, heads: list[Heading]) -> bool:
    """Whether a row of another width is sure to have its numbers in the right columns."""
    if len(cells) > len(heads):
        extra = next((cell for cell in cells[len(heads) :] if cell.strip()), "")
        return not extra or not is_value(extra)
    if not cells or not any(map(is_value, cells)) or (delimiter == " " and not is_value(cells[0])):
        return not cells or not is_value(cells[-1])
    missing = heads[len(cells)]
    is_remark = re.match(r"remark|comment|note", missing.name, re.I)
    return delimiter != " " and len(cells) > 1 and bool(missing.is_time or is_remark)
