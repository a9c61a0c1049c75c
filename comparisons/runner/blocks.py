"""The outcomes of many cases as arrays: the form in which they travel, are stored and are tabled."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from comparisons.runner.cases import Outcome
from comparisons.runner.rows import ResultRow, note_and_codes
from workbench.checks import Check
from workbench.curves import Array
from workbench.findings import Finding, finding_from_json
from workbench.quantities import quantity_named
from workbench.results import Measure, Result, Status

Indices = NDArray[np.int32]

_encode = json.JSONEncoder(
    separators=(",", ":"), default=Finding.as_json, check_circular=False
).encode
_decode = json.JSONDecoder(object_hook=finding_from_json).decode
_NONE = -1  # As a place among a case's numbers: the last, which is always NaN.


class Layout(NamedTuple):
    """What the numbers of a case stand for. The cases of a sweep share a few layouts.

    ``methods`` has each one's name, status, and quantities. A quantity is its name, its unit, and whether
    the ends of an interval follow its value. After those come the floats of the ``description``, which
    has None in place of each. A case that ``is_final`` need not be run again.
    """

    headline: str
    methods: tuple[tuple[str, Status, tuple[tuple[str, str, bool], ...]], ...]
    description: tuple[tuple[str, str | int | None], ...]
    is_final: bool

    def rows(self) -> list[tuple[Any, ...]]:
        """For each row of results: method, quantity, unit, status, and then the places of its method
        and of its value and interval. As in ``result_rows``, every method has a row for the headline.
        """
        rows: list[tuple[Any, ...]] = []
        at = 0
        for number, (method, status, quantities) in enumerate(self.methods):
            if all(name != self.headline for name, _, _ in quantities):
                unit = quantity_named(self.headline).unit
                rows.append((method, self.headline, unit, status, number, _NONE, _NONE, _NONE))
            for name, unit, has_interval in quantities:
                ends = (at + 1, at + 2) if has_interval else (_NONE, _NONE)
                rows.append((method, name, unit, status, number, at, *ends))
                at += 3 if has_interval else 1
        return rows

    def places(self) -> dict[str, int]:
        """Where each number of the description is."""
        first = sum(3 if each[2] else 1 for _, _, own in self.methods for each in own)
        names = [name for name, text in self.description if text is None]
        return {name: first + place for place, name in enumerate(names)}


def _taken_apart(outcome: Outcome) -> tuple[Layout, list[float | None]]:
    numbers: list[float | None] = []
    methods = []
    for method, result in outcome.results.items():
        quantities = []
        for name, (value, unit, lower, upper) in result.values.items():
            has_interval = lower is not None or upper is not None
            numbers += (value, lower, upper) if has_interval else (value,)
            quantities.append((name, unit, has_interval))
        methods.append((method, result.status, tuple(quantities)))
    description = outcome.description
    numbers += [each for each in description.values() if isinstance(each, float)]
    texts = [
        (name, None if isinstance(each, float) else each) for name, each in description.items()
    ]
    return Layout(outcome.headline, tuple(methods), tuple(texts), outcome.is_final), numbers


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def _numbered(items: Iterable[Any]) -> tuple[list[Any], Indices]:
    """Each distinct item once, and the place of every item among those."""
    places: dict[Any, int] = {}
    found = np.array([places.setdefault(each, len(places)) for each in items], np.int32)
    return list(places), found


@dataclass(frozen=True)
class Block:
    """Outcomes without their curves. Each case has a name, a row of ``numbers``, and its place among
    the ``layouts`` and among the ``remarks``.

    A remark is the JSON of a case's warnings and omissions, and on a second line that of its methods'
    findings, and on a third their checks. Each is read, and put in words, only when it is asked for.
    """

    names: list[str]
    numbers: Array
    layouts: list[Layout]
    layout_of: Indices
    remarks: list[str]
    remark_of: Indices

    def __len__(self) -> int:
        return len(self.names)

    @classmethod
    def of(cls, outcomes: Iterable[Outcome]) -> Self:
        """Each outcome is let go once it is taken in, and its curves with it."""
        names, layouts, rows, remarks = [], [], [], []
        for outcome in outcomes:
            layout, numbers = _taken_apart(outcome)
            results = outcome.results.values()
            lines = (
                (outcome.warnings, outcome.omissions),
                [each.findings for each in results],
                [each.checks for each in results],
            )
            names.append(outcome.case)
            layouts.append(layout)
            rows.append(numbers)
            remarks.append("\n".join(map(_encode, lines)))
        width = max(map(len, rows), default=0) + 1
        table = np.array([row + [None] * (width - len(row)) for row in rows], float)
        return cls(names, table, *_numbered(layouts), *_numbered(remarks))

    @classmethod
    def like(cls, outcome: Outcome, names: list[str], columns: Mapping[str, Array | float]) -> Self:
        """Outcomes by one method that differ from this one only in their numbers, which are by name."""
        one, (result,) = cls.of([outcome]), outcome.results.values()
        numbers = np.full((len(names), one.numbers.shape[1]), np.nan)
        for place, name in enumerate([*result.values, *one.layouts[0].places()]):
            numbers[:, place] = columns[name]
        same = np.zeros(len(names), np.int32)
        return replace(one, names=names, numbers=numbers, layout_of=same, remark_of=same)

    @classmethod
    def joined(cls, blocks: Sequence[Self]) -> Self:
        """One after another."""
        if len(blocks) == 1:
            return blocks[0]
        names = [name for each in blocks for name in each.names]
        numbers = np.full((len(names), max(each.numbers.shape[1] for each in blocks)), np.nan)
        layouts, layout_places = _numbered(one for each in blocks for one in each.layouts)
        remarks, remark_places = _numbered(one for each in blocks for one in each.remarks)
        layout_of, remark_of, start = [], [], 0
        for each in blocks:
            numbers[start : start + len(each), : each.numbers.shape[1]] = each.numbers
            start += len(each)
            layout_of.append(layout_places[each.layout_of])
            remark_of.append(remark_places[each.remark_of])
            layout_places = layout_places[len(each.layouts) :]
            remark_places = remark_places[len(each.remarks) :]
        return cls(
            names, numbers, layouts, np.concatenate(layout_of), remarks, np.concatenate(remark_of)
        )

    def take(self, rows: NDArray[np.integer]) -> Self:
        """These of its cases, in this order."""
        if np.array_equal(rows, np.arange(len(self))):
            return self
        layouts, layout_of = _numbered(self.layout_of[rows].tolist())
        remarks, remark_of = _numbered(self.remark_of[rows].tolist())
        return type(self)(
            [self.names[row] for row in rows.tolist()],
            self.numbers[rows],
            [self.layouts[each] for each in layouts],
            layout_of,
            [self.remarks[each] for each in remarks],
            remark_of,
        )

    def to_bytes(self) -> bytes:
        """A line of JSON, and then the arrays. Nothing in it is run when it is read."""
        places = np.array([self.layout_of, self.remark_of], "<i4")
        head = _encode([self.names, self.layouts, self.remarks]).encode()
        return b"".join((head, b"\n", places.tobytes(), self.numbers.astype("<f8").tobytes()))

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        """From what :meth:`to_bytes` gave."""
        end = content.index(b"\n") + 1
        names, layouts, remarks = json.loads(content[:end])
        places = np.frombuffer(content, "<i4", 2 * len(names), end).reshape(2, -1)
        numbers = np.frombuffer(content, "<f8", offset=end + places.nbytes).reshape(len(names), -1)
        layouts = [Layout(*_as_tuples(each)) for each in layouts]
        return cls(names, numbers, layouts, places[0], remarks, places[1])

    @property
    def is_final(self) -> NDArray[np.bool_]:
        """For each case, whether it need not be run again."""
        return np.array([each.is_final for each in self.layouts])[self.layout_of]

    @cached_property
    def _read(self) -> dict[str, Any]:
        return {}

    def _line(self, remark: int, number: int) -> Any:
        text = self.remarks[remark].split("\n")[number]
        if text not in self._read:
            self._read[text] = _decode(text)
        return self._read[text]

    def warnings(self) -> list[list[Finding]]:
        """For each case, all that a user is warned of."""
        lines = (self._line(remark, 0) for remark in range(len(self.remarks)))
        found = [[*warnings, *omissions] for warnings, omissions in lines]
        return [found[remark] for remark in self.remark_of.tolist()]

    def with_checks(self) -> list[int]:
        """The rows of the cases that have been through a design check."""
        have = np.array([bool(each.rpartition("\n")[2].strip("[],")) for each in self.remarks])
        return list(np.flatnonzero(have[self.remark_of]).tolist())

    def outcome(self, row: int) -> Outcome:
        """One case's."""
        layout, numbers = self.layouts[self.layout_of[row]], iter(self.numbers[row].tolist())
        warnings, findings, checks = (self._line(self.remark_of[row], n) for n in range(3))

        def measure(unit: str, has_interval: bool) -> Measure:
            value, *ends = (next(numbers) for _ in range(3 if has_interval else 1))
            return Measure(value, unit, *(None if np.isnan(end) else end for end in ends))

        results = {
            method: Result(
                status,
                {name: measure(*rest) for name, *rest in quantities},  # type: ignore[arg-type]
                findings=tuple(findings[number]),
                checks=tuple(map(Check._make, checks[number])),
            )
            for number, (method, status, quantities) in enumerate(layout.methods)
        }
        description: dict[str, float | str] = {
            name: next(numbers) if text is None else text for name, text in layout.description
        }
        return Outcome(self.names[row], layout.headline, results, description, *warnings)

    def _rows(self, only: str = "") -> tuple[NDArray[np.intp], NDArray[np.intp], Any]:
        """For each row of results, its case and its place in the layouts' rows; and those rows by column."""
        rows = [[row for row in each.rows() if only in ("", row[1])] for each in self.layouts]
        lengths = np.array([len(each) for each in rows])
        counts, firsts = lengths[self.layout_of], (np.cumsum(lengths) - lengths)[self.layout_of]
        case_of = np.repeat(np.arange(len(self)), counts)
        places = np.arange(len(case_of)) + (firsts - (np.cumsum(counts) - counts))[case_of]
        listed = np.array([row for each in rows for row in each], object)
        return case_of, places, listed.reshape(-1, 8).T

    def row_counts(self) -> NDArray[np.intp]:
        """How many rows of results each case has."""
        return np.array([len(each.rows()) for each in self.layouts])[self.layout_of]

    def table(self, only: str = "", worded: int | None = None) -> pd.DataFrame:
        """The rows of results, as ``Outcome.rows`` gives them; or ``only`` those of one quantity.

        Words are slow to make. If ``worded`` is given, only that many cases have their notes and codes,
        besides the results that are not ``ok``.
        """
        case_of, places, (*texts, method_of, value, lower, upper) = self._rows(only)
        method, quantity, unit, status = (each[places] for each in texts)
        most = max(len(each.methods) for each in self.layouts) or 1
        keys = self.remark_of[case_of].astype(np.intp) * most + method_of.astype(np.intp)[places]
        if worded is not None:
            keys[(case_of >= worded) & (texts[-1] == "ok")[places]] = _NONE
        distinct, word_of = np.unique(keys, return_inverse=True)
        words = [self._words(*divmod(key, most)) for key in distinct.tolist()]
        note, codes = np.array(words, object).reshape(-1, 2)[word_of].T
        value, lower, upper = (
            self.numbers[case_of, each.astype(np.intp)[places]] for each in (value, lower, upper)
        )
        case = np.array(self.names, object)[case_of]
        columns = (case, method, quantity, value, unit, status, note, lower, upper, codes)
        return pd.DataFrame(dict(zip(ResultRow._fields, columns, strict=True)))

    def _words(self, remark: int, method: int) -> tuple[str, str]:
        if remark == _NONE:
            return "", ""
        return note_and_codes(self._line(remark, 1)[method], self._line(remark, 0)[0])

    def descriptions(self) -> dict[str, Any]:
        """What a calibration needs to know, as columns. A case that lacks a parameter has NaN."""
        columns: dict[str, Any] = {}
        for number, layout in enumerate(self.layouts):
            rows, places = self.layout_of == number, layout.places()
            for name, text in layout.description:
                if name not in columns:
                    columns[name] = np.full(len(self), np.nan, object)
                columns[name][rows] = self.numbers[rows, places[name]] if text is None else text
        return columns
