"""CSV, text and xlsx files, and DataFrames, as rows of text."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from workbench.errors import InputError, NoHeaderError
from workbench.io.footers import without_footers
from workbench.io.frames import FrameTable, TableSource
from workbench.io.numbers import decimal_mark, is_number
from workbench.io.packed import Packed
from workbench.io.text import decoded_lines, guessed_page, read_bytes
from workbench.io.unread_formats import refuse_unread_format
from workbench.io.workbooks import Workbook, file_and_sheet, is_workbook
from workbench.size_limits import MAX_TABLE_BYTES, MAX_TABLE_ROWS
from workbench.units import is_unit

Row = tuple[int, list[str]]  # The line in the file, and its cells.

_LINES_SEARCHED = 200
_CELLS_SAMPLED = 20_000
_SPACED_CELL = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?[\[(][^\])]*[\])])?|[\[(][^\])]*[\])]')
_NAME_AND_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]]*)[\])]")
_LINE_BREAK = re.compile(r"\s*(?:_x000D_|[\n\r\v\u2028])\s*")  # Excel writes a return as _x000D_.
_REMARKS = re.compile(
    r"(?:[^.]*[ _-])?(?:(?:remark|note|comment|description|observation|reference|source|nota)s?"
    r"|(?:bemerkung|anmerkung)(?:en)?|kommentar|remarques?|commentaires?|observaciones|comentarios?"
    r"|примечани[ея]|备注|備考|توضیحات|توضيحات|ملاحظات)[ _-]?\d*[.:]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    """A column's name as written, and its unit if one is given."""

    name: str
    unit: str = ""

    @classmethod
    def parse(cls, cell: str) -> "Header":
        """Splits ``peak [kPa]`` or ``peak (kPa)``."""
        match = _NAME_AND_UNIT.fullmatch(cell)
        if not match:
            return cls(cell)
        return cls(match[1], "" if match[2].strip() in ("-", "1") else match[2].strip())

    @property
    def is_remark(self) -> bool:
        """Whether it heads words for a reader, as ``Notes`` does."""
        return bool(_REMARKS.fullmatch(self.name))


@dataclass(frozen=True)
class Table:
    """Rows under their headers. ``decimal`` is the file's decimal mark, where it shows.

    ``warnings`` say which sheet was read, which rows were left out, and whether the code page was guessed.
    """

    headers: list[Header]
    rows: Sequence[Row]
    decimal: str
    warnings: tuple[str, ...] = ()


def table_bytes(path: TableSource, most_rows: int = MAX_TABLE_ROWS) -> bytes:
    """The content of a table or a record. Its lines are counted before any is parsed."""
    if isinstance(path, FrameTable):
        return path.as_csv()
    path, sheet = file_and_sheet(path)
    content = read_bytes(path, MAX_TABLE_BYTES)
    refuse_unread_format(content, path)
    if sheet and not is_workbook(content):
        raise InputError("is for a workbook, and this is text; remove it", str(path), "sheet")
    lines = max(content.count(b"\n"), content.count(b"\r"))
    if lines > most_rows + _LINES_SEARCHED and not is_workbook(content):  # Titles are not rows.
        raise _too_long(path, most_rows)
    return content


def _too_long(path: TableSource, most_rows: int) -> InputError:
    return InputError(f"has over {most_rows:,} rows; split or thin it", str(path))


def file_decimal(rows: Iterable[Row], delimiter: str) -> str:
    """The decimal mark of a table: shown by its numbers, or implied by its delimiter."""
    numbers = (cell for _, row in rows for cell in row if cell.lstrip(" +-")[:1].isdigit())
    cells = islice(numbers, _CELLS_SAMPLED)
    return decimal_mark(cells) or ("." if delimiter in (",", "cell") else "")


def read_table(
    path: TableSource,
    is_column: Callable[[str], bool],
    example: str,
    most_rows: int = MAX_TABLE_ROWS,
    keeps_envelopes: Callable[[list[Header]], bool] = lambda _: False,
) -> Table:
    """A table whose header is the first row to name a column that ``is_column`` knows.

    It may start at any cell. ``path`` may name a workbook's sheet, as ``book.xlsx#Cases``.
    ``keeps_envelopes`` says, from the headers, whether a row of maxima or minima is data.
    """
    if isinstance(path, FrameTable):
        return _frame_table(path, is_column, example, most_rows)

    def is_header(cells: list[str]) -> bool:
        return any(is_column(Header.parse(cell).name) for cell in cells)

    content = table_bytes(path, most_rows)
    if is_workbook(content):
        rows, notices = _sheet(Workbook(content, path), is_column, path, most_rows)
        delimiter, page = "cell", ""
    else:
        notices = []
        lines, page = decoded_lines(content), guessed_page(content)
        head = list(islice(lines, _LINES_SEARCHED))
        delimiter = _delimiter(head, is_header)
        rows = _collect(_split(chain(head, lines), delimiter), path, most_rows)
    del content
    found = (index for index, (_, cells) in enumerate(rows[:_LINES_SEARCHED]) if is_header(cells))
    if (start := next(found, -1)) < 0:
        raise NoHeaderError(f"has no header row; name its columns like {example}", str(path))
    headers, start = [Header.parse(cell) for cell in rows[start][1]], start + 1
    if start < len(rows) and _is_units_row(rows[start][1]):
        headers, start = _with_units(headers, rows[start][1]), start + 1
    headers, rows, beside = _without_margin(headers, rows[start:])
    decimal = file_decimal(_without_remarks(rows, headers), delimiter)
    names = next((n for n, each in enumerate(headers) if each.name.lower() == "name"), 0)
    body, warnings = without_footers(rows, names, decimal, keeps_envelopes(headers))
    warnings = [*notices, *beside, *warnings]
    if page and (guess := next((c for _, row in body for c in row if not c.isascii()), "")):
        warnings.append(
            f"its code page was guessed as {page}, which gives {guess!r}; save it as UTF-8 to be sure"
        )
    if not body:
        raise InputError("has no rows under its header; add one", str(path))
    for line, cells in body:
        if len(cells) > len(headers):
            problem = (
                f"has {len(cells)} cells under {len(headers)} headers; quote values that hold "
                "the delimiter, or use decimal points"
            )
            raise InputError(problem, str(path), f"line {line}")
    return Table(headers, body, decimal, tuple(f"{path}: {each}" for each in warnings))


def _frame_table(
    source: FrameTable, is_column: Callable[[str], bool], example: str, most_rows: int
) -> Table:
    """A DataFrame has no titles, totals or footnotes to look for, and its numbers have decimal points."""
    headers, count = [Header.parse(cell) for cell in source.headings()], len(source.frame)
    if not any(is_column(header.name) for header in headers):
        raise NoHeaderError(f"has no known column; name its columns like {example}", str(source))
    if count > most_rows:
        raise _too_long(source, most_rows)
    rows = Packed(row for row in enumerate(source.rows(), start=1) if any(row[1]))
    if not rows:
        raise InputError("has no rows; add one", str(source))
    warning = f"{source}: {count - len(rows)} of its rows are empty, and are left out"
    return Table(headers, rows, ".", (warning,) if len(rows) < count else ())


def _sheet(
    book: Workbook, is_column: Callable[[str], bool], path: Path, most_rows: int
) -> tuple[Packed[Row], list[str]]:
    """The rows of the sheet that has the table, and a notice of which that is.

    Of several, the first is taken if the workbook opens at it and no other has more known columns.
    """
    known = {
        name: max((sum(is_column(Header.parse(c).name) for c in row) for row in top), default=0)
        for name, top in book.tops.items()
    }
    likely = [name for name, count in known.items() if count]
    if likely and likely[0] == book.active and known[book.active] == max(known.values()):
        likely = likely[:1]
    sheet = book.choose(likely)
    return _collect(book.rows(sheet), path, most_rows), book.notices(sheet)


def _without_margin(
    headers: list[Header], rows: Packed[Row]
) -> tuple[list[Header], Packed[Row], list[str]]:
    """The table less the empty columns to its left, and a warning if anything stands beyond them."""
    first = next((place for place, each in enumerate(headers) if each.name or each.unit), 0)
    if not first:
        return headers, rows, []
    used = {place for _, cells in rows for place, cell in enumerate(cells[:first]) if cell}
    margin = max(set(range(first)) - used, default=-1) + 1
    beside = next((line for line, cells in rows if any(cells[:margin])), 0)
    kept = Packed((line, cells[margin:]) for line, cells in rows if cells[margin:])
    warning = f"what stands to the left of the table, from line {beside}, is left out"
    return headers[margin:], kept, [warning] if beside else []


def _without_remarks(rows: Iterable[Row], headers: list[Header]) -> Iterator[Row]:
    """A remark such as ``4.2 of the report`` says nothing of the table's decimal mark."""
    places = {place for place, header in enumerate(headers) if header.is_remark}
    for line, cells in rows:
        yield line, [cell for place, cell in enumerate(cells) if place not in places]


def _bare_unit(cell: str) -> str:
    return cell.strip("[]() ").removeprefix("-")


def _is_units_row(cells: list[str]) -> bool:
    """Whether a row holds units. A label such as ``units`` may stand among them."""
    units = [_bare_unit(cell) for cell in cells]
    units = [unit for unit in units if unit.lower() not in ("", "unit", "units")]
    # "1 kN" is a value, though 1/s is a unit.
    return bool(units) and all(is_unit(unit) and not re.match(r"1(?!/)", unit) for unit in units)


def _with_units(headers: list[Header], cells: list[str]) -> list[Header]:
    """The headers, with units taken from a units row."""
    units = [_bare_unit(cell) for cell in cells] + [""] * len(headers)
    return [
        Header(header.name, header.unit or (unit if is_unit(unit) else ""))
        for header, unit in zip(headers, units, strict=False)
    ]


def _delimiter(lines: list[str], anchors: Callable[[list[str]], bool]) -> str:
    for line in lines[:_LINES_SEARCHED]:
        for delimiter in "\t;|, ":
            if delimiter in line and any(anchors(row) for row in _split([line], delimiter)):
                single = delimiter == " " and len(next(_split([line], " "))) == 1
                return "\t" if single else delimiter
        if anchors([line.strip()]):
            break
    return "\t"


def spaced_cells(line: str) -> list[str]:
    """The words of a line. Quoted text is one word, and so is a name with its unit in brackets."""
    return [cell.strip('"') for cell in _SPACED_CELL.findall(line)]


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        return map(spaced_cells, lines)
    rows = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    return (
        list(map(str.strip, _checked(row, delimiter) if "\n" in "".join(row) else row))
        for row in rows
    )


def _checked(cells: list[str], delimiter: str) -> list[str]:
    """Refuses a cell that has swallowed the rows below it, as one that opens with a stray quote does."""
    for cell in (cell for cell in cells if "\n" in cell):
        numbers = [place for place, each in enumerate(cells) if is_number(each)]
        for below in (line.split(delimiter) for line in cell.split("\n")[1:]):
            if (
                numbers
                and len(below) > max(numbers[-1], 1)
                and all(is_number(below[n]) for n in numbers)
            ):
                raise csv.Error(
                    f"the quote before {cell.strip()[:20]!r} is not closed in its own row"
                )
    return cells


def _collect(rows: Iterable[list[str]], path: Path, most_rows: int) -> Packed[Row]:
    return Packed(_numbered(rows, path, most_rows))


def _numbered(rows: Iterable[list[str]], path: Path, most_rows: int) -> Iterator[Row]:
    try:
        for line, cells in enumerate(rows, start=1):
            if line > most_rows + _LINES_SEARCHED:
                raise _too_long(path, most_rows)
            if not "".join(cells).isprintable():
                cells = [_LINE_BREAK.sub(" ", cell).strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
    except csv.Error as error:
        raise InputError(f"is not a table ({error}); save it as CSV", str(path)) from None
