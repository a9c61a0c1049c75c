"""The totals and footnotes that people add to a table, and that are not rows of it."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import islice
from statistics import fmean, median

from workbench.io.numbers import parse_number, split_number
from workbench.io.packed import Packed

_Row = tuple[int, list[str]]

_TOTAL = (
    r"(?:grand |sub[ -]?)?total[se]?|sum|summe|somme|suma|soma|gesamt|totaal|toplam|σ"
    r"|итого|всего|сумма|合计|总计|小计|合計|總計|합계|جمع|جمع کل|مجموع|المجموع|ال[اإ]جمالي"
)
_is_total = re.compile(_TOTAL).fullmatch
# These may also name a case, so they count only if the numbers bear them out.
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    rf"(?:{_TOTAL})\b.*|.*\btotal|": math.fsum,
    r"average|avg|mean|mittelwert|moyenne|среднее|平均值?|ميانگين|میانگین": fmean,
    r"median": median,
    r"max(?:imum)?|最大值?": max,
    r"min(?:imum)?|最小值?": min,
}
# A hash before a number alone is no mark: it names a bar or a test, as in #6.
_NOTE_MARK = re.compile(
    r"[*†‡※¹²³]|#(?! ?\d+$)|[-=_`]{3}|//|[(\[]\w[)\]] |\w\) |(?:注|备注|说明)|n\.?b\b"
    r"|(?:(?:foot)?notes?|sources?|remarks?|comments?|hinweis|anmerkung|quelle|nota|примечание"
    r"|توضيح|توضیح|ملاحظة)\s*\d*\s*[:.-]",
    re.IGNORECASE,
)


def without_footers(
    rows: Packed[_Row], names: int, decimal: str, keeps_envelopes: bool = False
) -> tuple[Packed[_Row], list[str]]:
    """The rows that hold data, and a warning for each that is left out.

    ``names`` is the place of the column that labels the rows. An envelope is a row of maxima or minima.
    """
    end = len(rows)
    while end > 1 and _has_no_values(rows[end - 1][1], rows[0][1]):
        end -= 1
    # Footnotes run from the first line of prose to the end.
    notes = next((at for at in range(end, len(rows)) if _is_prose(rows, at)), len(rows))
    # Most of a long table can be seen at a glance to be data, and is kept without being copied.
    plain = islice(rows, max(end - len(_STATISTICS), 0))
    start = next(
        (at for at, (_, cells) in enumerate(plain) if not _is_plain(cells, names)),
        max(end - len(_STATISTICS), 0),
    )
    kept, warnings = rows.first(start), []
    for at, (line, cells) in enumerate(rows[start:], start):
        if at >= notes or (_NOTE_MARK.match(cells[0]) and len(cells) == 1 < len(rows[0][1])):
            sort = "a note"
        elif _sums_up(cells, kept, names, decimal, at >= end - len(_STATISTICS)) and not (
            keeps_envelopes and _is_envelope(cells, names)
        ):
            sort = "a total of other rows"
        else:
            kept.append((line, cells))
            continue
        text = next(filter(None, cells))[:40]
        warnings.append(f"line {line} ({text!r}) is left out as {sort}; rename it if it is not one")
    return kept, warnings


def _is_plain(cells: list[str], names: int) -> bool:
    """Whether a row that is not among the last few is surely neither a note nor a total."""
    if len(cells) <= max(names, 1):
        return (
            len(cells) == 1
            and not names
            and cells[0][-1:].isdigit()
            and not _NOTE_MARK.match(cells[0])
        )
    # Every word for a total ends in a letter.
    first, label = cells[0], cells[names]
    return (first[-1:].isdigit() or not _is_total(_tidy(first))) and (
        label[-1:].isdigit() or not _is_total(_tidy(label))
    )


def _has_no_values(cells: list[str], first: list[str]) -> bool:
    """A name alone is also how a sweep asks for its base case, so that proves nothing yet."""
    rest = [(place, cell) for place, cell in enumerate(cells) if place and cell]
    if _NOTE_MARK.match(cells[0]) and " " in cells[0] and not _NOTE_MARK.match(first[0]):
        return not any(_is_bare_number(cell) for _, cell in rest) or ":" in cells[0]
    # Commas in a sentence spill its words into columns of numbers, or past the last column.
    return not _is_bare_number(cells[0]) and all(
        not _is_bare_number(cell) and (place >= len(first) or split_number(first[place])[0])
        for place, cell in rest
    )


def _is_bare_number(cell: str) -> bool:
    number, unit = split_number(cell)
    return bool(number) and " " not in unit


def _is_prose(rows: Sequence[_Row], at: int) -> bool:
    line, cells = rows[at]
    filled = [cell for cell in cells if cell]
    if _NOTE_MARK.match(filled[0]):
        return True
    words, set_apart = len(" ".join(filled).split()), line > rows[at - 1][0] + 1
    longest_name = max(len(row[0].split()) for _, row in islice(rows, min(at, 1000)))
    if set_apart:
        return words > max(longest_name, 2) or ":" in filled[0]
    return len(filled) == 1 and words > max(longest_name, 2)


def is_summary(label: str) -> bool:
    """Whether it is a word such as ``Total`` or ``Max``."""
    return bool(label and _statistic(_tidy(label)))


def _is_envelope(cells: list[str], names: int) -> bool:
    return names < len(cells) and _statistic(_tidy(cells[names])) in (max, min)


def _tidy(label: str) -> str:
    return label.lower().strip(" :：.=*")


def _sums_up(
    cells: list[str], above: Sequence[_Row], names: int, decimal: str, near_end: bool
) -> bool:
    def label_of(row: list[str]) -> str:
        return _tidy(row[names]) if names < len(row) else ""

    label = label_of(cells)
    if not above:
        return False
    in_numbers = _is_total(_tidy(cells[0])) and _is_bare_number(above[0][1][0])
    if in_numbers or _is_total(label):
        return True
    statistic = _statistic(label) if near_end and len(above) > 1 else None
    # In a table of "min", "mean" and "max", or of blank names, one more such row is a case too.
    if statistic is None or any(_statistic(label_of(row)) for _, row in above):
        return False
    agreed = [
        _agrees(cell, statistic([_value(row, place, decimal) for _, row in above]), decimal)
        for place, cell in enumerate(cells)
        if place != names and cell
    ]
    return bool(agreed) and all(agreed)


def _statistic(label: str) -> Callable[[list[float]], float] | None:
    return next((how for name, how in _STATISTICS.items() if re.fullmatch(name, label)), None)


def _value(cells: list[str], place: int, decimal: str) -> float:
    try:
        value = parse_number(split_number(cells[place])[0], decimal)
    except (ValueError, IndexError):
        return math.nan
    return value if abs(value) < 1e100 else math.nan  # So that no sum overflows.


def _agrees(cell: str, expected: float, decimal: str) -> bool:
    return math.isclose(_value([cell], 0, decimal), expected, rel_tol=5e-3)
