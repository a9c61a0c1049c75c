"""A plan's cases in batches: validated, hashed, and in the form in which a worker gets them."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparisons.report.progress import progress
from comparisons.runner.plan import Plan
from workbench.errors import InputError
from workbench.schema.case import Case
from workbench.schema.columns import CaseColumns, column_in_si, takes_a_column
from workbench.source import fingerprint

HASH = np.dtype("S16")  # A case is known by the start of its fingerprint.
_CHECKED_AT_ONCE = 8192
_LEAST_COLUMN = 24  # Fewer cases than this are parsed more quickly one by one.
# A number as a plan writes it. With its exponent, it means the same whatever the file's decimal mark.
_WRITTEN = r"-?[0-9]{1,20}(?:\.[0-9]+)?e[-+]?[0-9]{1,2}"
_AMOUNT = re.compile(rf"({_WRITTEN})( \S[^\n]*)")
_NUMBERS = re.compile(rf"(?:{_WRITTEN}\n)+")


class Batch(NamedTuple):
    """Cases that are run and stored together, with their places in the plan."""

    places: list[int]
    cases: Sequence[Case]

    @property
    def name(self) -> str:
        """That of its first case, for a message."""
        return self.cases[0].name

    def singles(self) -> list["Batch"]:
        """A batch of one for each of its cases."""
        return [Batch([place], [case]) for place, case in zip(*self, strict=True)]


class EditedError(InputError):
    """A case is no longer the one that was hashed, since a file that it reads has been edited."""

    def __init__(self, label: str) -> None:
        super().__init__("reads a file that keeps changing; sweep again once it is written", label)
        self.label = label


def _split_column(cells: Sequence[Any]) -> tuple[list[Any], list[str] | str]:
    """Each cell's number, and its unit after a space. If they all have one unit, that is given once.

    Any cell but a plain number has None for its number, and a mark and its own text for a unit.
    """
    if set(map(type, cells)) == {float}:
        return list(cells), ""
    if set(map(type, cells)) == {str} and (first := _AMOUNT.fullmatch(cells[0])):
        text, ending = "\n".join([*cells, ""]), f"{first[2]}\n"
        bare = text.replace(ending, "\n")
        if text.count(ending) == text.count("\n") == len(cells) and _NUMBERS.fullmatch(bare):
            return list(map(float, bare.split())), first[2]
    numbers, units = [], []
    for cell in cells:
        amount = _AMOUNT.fullmatch(cell) if isinstance(cell, str) else None
        numbers.append(float(amount[1]) if amount else cell if type(cell) is float else None)
        units.append(amount[2] if amount else "" if type(cell) is float else f"={cell!r}")
    return numbers, units


def _alike(
    plan: Plan, places: Sequence[int]
) -> Iterator[tuple[list[int], CaseColumns[Case] | None]]:
    """These cases in groups that differ only in names and numbers, each as columns if it can be.

    Only the first case of such a group has been validated.
    """
    if len(places) < _LEAST_COLUMN:
        yield list(places), None
        return
    cells = dict(zip(plan.fields, zip_longest(*plan.rows_at(places)), strict=False))
    names = plan.names_at(places, cells.pop("name", None))
    numbers: dict[str, list[Any]] = {}
    units: dict[str, list[str] | str] = {}
    for field, column in cells.items():
        numbers[field], units[field] = _split_column(column)
    keys = [each for each in units.values() if isinstance(each, list)]
    groups: dict[object, list[int]] = {} if keys else {(): list(range(len(places)))}
    for row, key in enumerate(zip(*keys, strict=True)):
        groups.setdefault(key, []).append(row)
    for rows in groups.values():
        chosen, first = [places[row] for row in rows], rows[0]
        own_names = [names[row] for row in rows]
        if len(rows) < _LEAST_COLUMN or set(map(type, own_names)) != {str}:
            yield chosen, None
            continue
        like, columns = plan.case(chosen[0]), {}
        for field, written in numbers.items():
            if written[first] is None:
                continue
            values = np.array([written[row] for row in rows])
            if takes_a_column(like, field) and np.isfinite(values).all():
                unit = units[field] if isinstance(units[field], str) else units[field][first]
                columns[field] = column_in_si(like, field, values, str(unit).strip())
            elif (values != values[0]).any():
                yield chosen, None
                break
        else:
            yield chosen, CaseColumns(like, own_names, columns)


def _digest(case: Case) -> bytes:
    return bytes.fromhex(fingerprint(case))


def _by_column(plan: Plan, places: list[int], cases: CaseColumns[Case]) -> list[bytes] | None:
    """The digests of these cases, if all are valid and the columns hold all that differs between them.

    They do not if another field is worked out from a varied one. The extreme rows would show that.
    """
    try:
        parsed = {row: _digest(plan.case(places[row])) for row in cases.extreme_rows()}
        digests = cases.digests()
    except ValueError:
        return None
    is_whole = all(digests[row] == digest for row, digest in parsed.items())
    return digests if is_whole and cases.meets_rules() else None


def _validated(plan: Plan, places: range) -> tuple[list[bytes], list[int], list[int]]:
    """Each case's digest and a hash of its name; and the places of those that were validated by column."""
    digests, names, in_columns = dict[int, bytes](), dict[int, int](), []
    try:
        for group, cases in _alike(plan, places):
            if cases and (found := _by_column(plan, group, cases)):
                digests.update(zip(group, found, strict=True))
                names.update(zip(group, map(hash, cases.names), strict=True))
                in_columns += group
    except ValueError:
        pass  # The rest are parsed below, in order, so the first bad row is the one that is named.
    for place in places if len(digests) < len(places) else ():
        if place not in digests:
            case = plan.case(place)
            digests[place], names[place] = _digest(case), hash(case.name)
    return [digests[place] for place in places], [names[place] for place in places], in_columns


class Hashes:
    """The hash of each case's inputs, in ``array``. Making them validates every case."""

    def __init__(self, plan: Plan) -> None:
        self._plan, count = plan, len(plan.rows)
        self.array, self._in_columns = np.empty(count, HASH), np.zeros(count, bool)
        names, whole = np.empty(count, np.int64), hashlib.sha256(b"[")
        with progress("checking cases", count) as advance:
            for start in range(0, count, _CHECKED_AT_ONCE):
                part = slice(start, start + _CHECKED_AT_ONCE)
                digests, names[part], in_columns = _validated(plan, range(count)[part])
                self.array[part], self._in_columns[in_columns] = digests, True
                listed = '", "'.join(map(bytes.hex, digests))
                whole.update(f'{", " if start else ""}"{listed}"'.encode())
                advance(len(digests))
        whole.update(b"]")
        self.of_all = whole.hexdigest()  # The fingerprint of the list of their fingerprints.
        _check_names(plan, names)

    def __len__(self) -> int:
        return len(self.array)

    def _has(self, place: int, case: Case) -> bool:
        return _digest(case).startswith(self.array[place : place + 1].tobytes())

    def batches(self, places: list[int]) -> list[Batch]:
        """These cases, which are sure to be those that have the hashes."""
        found, in_columns = [], self._in_columns[places]
        rest = np.compress(~in_columns, places).tolist()
        for group, cases in _alike(self._plan, np.compress(in_columns, places).tolist()):
            rows = cases.extreme_rows() if cases else []
            if cases and all(self._has(group[row], cases[row]) for row in rows):
                found.append(Batch(group, cases))
            else:
                rest += group
        parsed = [self._plan.case(place) for place in rest]
        for place, case in zip(rest, parsed, strict=True):
            if not self._has(place, case):
                raise EditedError(self._plan.label(place))
        return [*found, Batch(rest, parsed)] if rest else found


def _check_names(plan: Plan, hashes: NDArray[np.int64]) -> None:
    """Only those names whose hashes repeat are looked at."""
    ordered, seen = np.sort(hashes), set()
    for index in np.flatnonzero(np.isin(hashes, ordered[1:][ordered[1:] == ordered[:-1]])):
        if (name := plan.case(int(index)).name) in seen:
            problem = f"{name!r} is used twice; give each case its own"
            raise InputError(problem, plan.label(int(index)), "name")
        seen.add(name)
