"""LabVIEW's measurement file, whose segments may each have a header; and its exported waveforms."""

import re
from collections.abc import Iterator
from itertools import chain, groupby, islice

import numpy as np

from workbench.errors import FieldError
from workbench.io.numbers import parse_number
from workbench.io.tables import Row
from workbench.loads.records.columns import Column, clock, columns_of
from workbench.loads.records.headings import Heading, tidy_unit
from workbench.loads.records.lines import at_line, is_value, numbered

NAME = "LabVIEW"

_Tags = dict[str, Row]
_WAVEFORMS = re.compile(r"waveform([\t,;]).*\nt0\1.*\ndelta t\1")
_SEPARATOR = re.compile(r"^Separator(.)", re.M)


def matches(text: str) -> bool:
    """By its first line."""
    return text.startswith("LabVIEW Measurement") or bool(_WAVEFORMS.match(text))


def read(text: str) -> list[Column]:
    """A time and a load for each channel, with its segments end to end."""
    if exported := _WAVEFORMS.match(text):
        return _waveforms(_rows(text, exported[1]), exported[1])
    stated = _SEPARATOR.search(text, 0, 5000)
    delimiter = stated[1] if stated else "\t"
    tags: _Tags = {}
    channels: dict[tuple[int, Heading, str], list[tuple[Column, Column]]] = {}
    for is_data, rows in groupby(_rows(text, delimiter), _is_sample):
        if not is_data:
            header = {row[1][0]: row for row in rows}
            if "X_Value" not in header and (stray := _first_untagged(header)):
                raise at_line(stray, "is neither a sample nor a header; mend or delete it")
            tags |= header
            continue
        for place, (time, load) in enumerate(_segment(rows, tags, delimiter)):
            channels.setdefault((place, load.heading, time.heading.unit), []).append((time, load))
    return [
        _joined(list(parts)) for pairs in channels.values() for parts in zip(*pairs, strict=True)
    ]


def _waveforms(rows: Iterator[Row], delimiter: str) -> list[Column]:
    """A spreadsheet of waveforms. Its dates are passed over: ``delta t`` times the samples."""
    tags = {row[1][0]: row for row in islice(rows, 4)}
    if "time" not in tags or not tags["time"][1][1:]:
        raise FieldError("", "has no line of headings under delta t; save the file again")
    names = tags["time"][1]
    columns = []
    for place, column in enumerate(columns_of(rows, len(names), delimiter)):
        if names[place].strip() and not names[place].startswith("time"):
            name = names[place].strip()
            time = clock(column, 0.0, _number(tags, "delta t", place))
            columns += [time, column.headed(Heading(name, name))]
    return columns


def _first_untagged(header: _Tags) -> int:
    return 0 if "***End_of_Header***" in header else min(line for line, _ in header.values())


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    special = False
    for number, line in numbered(text):
        if line.startswith(("***Start_Special", "***End_Special")):
            special = line.startswith("***Start")
        elif not special and line.strip(f" {delimiter}"):
            yield number, line.split(delimiter)


def _is_sample(row: Row) -> bool:
    first = row[1][0]
    return (not first[:1].isalpha() and not first.startswith("*")) or is_value(first)


def _tag(tags: _Tags, name: str, place: int = 1) -> str:
    """A tag has each channel's value in that channel's column."""
    cells = tags.get(name, (0, []))[1]
    return cells[place].strip() if place < len(cells) else ""


def _segment(rows: Iterator[Row], tags: _Tags, delimiter: str) -> Iterator[tuple[Column, Column]]:
    first = next(rows)
    names = [name.strip() for name in tags.get("X_Value", (0, []))[1]]
    while names and names[-1] in ("", "Comment"):
        names.pop()
    if len(names) < 2:
        raise at_line(first[0], "has no X_Value line of headings above it; save the file again")
    mark = _tag(tags, "Decimal_Separator")
    columns = columns_of(chain([first], rows), len(names), delimiter, mark if mark in ",." else "")
    for place, (name, column) in enumerate(zip(names, columns, strict=True)):
        if name == "X_Value":
            written = column
            continue
        if _tag(tags, "X_Dimension", place).lower() not in ("", "time"):
            raise at_line(tags["X_Dimension"][0], "is not against time; give a history")
        unit = tidy_unit(_tag(tags, "X_Unit_Label", place)) or "s"
        time = written
        if _tag(tags, "X_Columns").lower() == "no" or np.isnan(written.values).all():
            time = clock(column, _number(tags, "X0", place), _number(tags, "Delta_X", place))
        heading = Heading.parse(name, _tag(tags, "Y_Unit_Label", place))
        yield time.headed(Heading("X_Value", "X_Value", unit), True), column.headed(heading)


def _number(tags: _Tags, name: str, place: int) -> float:
    try:
        # These tags never have a thousands separator, so a comma is a decimal mark.
        value = parse_number(_tag(tags, name, place).replace(",", "."), ".")
    except ValueError:
        value = np.nan
    if not (value > 0 or (name == "X0" and value <= 0)):
        raise FieldError(
            name, "is missing or unusable, and the file has no times; save it with them"
        )
    return value


def _joined(parts: list[Column]) -> Column:
    if len(parts) == 1:
        return parts[0]
    values = np.concatenate([each.values for each in parts])
    lines = np.concatenate([each.lines for each in parts])
    return Column(values, lines, parts[0].heading, parts[0].is_time)
