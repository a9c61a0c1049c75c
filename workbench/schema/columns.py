"""Many cases that differ only in their names and in some numbers, kept as one case and columns.

No rule of validation is written here. A field's own rules are bounds, so a column meets them if its extreme
values do, and the caller parses those rows as it would any case. The rules across fields are the blocks' own
validators, which :meth:`CaseColumns.meets_rules` calls for every row.
"""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from operator import is_
from typing import Any, Generic

import numpy as np
from pydantic_core import to_json

from workbench.curves import Array
from workbench.fields import Amount, Block, InAnyOf, InUnit, readers
from workbench.schema.case import CaseT


def _along(case: Block, field: str) -> list[Any]:
    """The case, the blocks and lists that lead to a field, and its value. Lists count from 1."""
    found: list[Any] = [case]
    for key in field.split("."):
        holder = found[-1]
        if isinstance(holder, Block):
            found.append(vars(holder).get(key))
        elif type(holder) is tuple and key in map(str, range(1, len(holder) + 1)):
            found.append(holder[int(key) - 1])
        else:
            found.append(None)
    return found


def takes_a_column(case: Block, field: str) -> bool:
    """Whether this field of the case holds a number, within blocks that may be validated by column."""
    *holders, value = _along(case, field)
    if not (isinstance(value, float | Amount) and isinstance(holders[-1], Block)):
        return False
    return all(each.by_column for each in holders if isinstance(each, Block))


def column_in_si(case: Block, field: str, numbers: Array, unit: str) -> Array:
    """The numbers of a field that are all written in one unit, or in none."""
    block, name = _along(case, field)[-2], field.rpartition(".")[2]
    for read in readers(type(block).model_fields[name]):
        if isinstance(read, InUnit | InAnyOf):
            return read.column(numbers, unit)
    return numbers


def _copies(holder: Any, columns: Mapping[str, list[Any]], made: list[list[Any]]) -> list[Any]:
    """Unvalidated copies, one for each row of the columns, which share the blocks that do not vary.

    The copies of each block are added to ``made``, after those of the blocks within it.
    """
    if "" in columns:
        values = columns[""]
        return (
            [Amount(each, holder.unit) for each in values] if isinstance(holder, Amount) else values
        )
    inner: dict[str, dict[str, list[Any]]] = {}
    for field, values in columns.items():
        key, _, rest = field.partition(".")
        inner.setdefault(key, {})[rest] = values
    if isinstance(holder, Block):
        varied = {key: _copies(vars(holder)[key], each, made) for key, each in inner.items()}
        made.append(holder.copies(varied))
        return made[-1]
    entries = (
        _copies(each, inner[str(number)], made) if str(number) in inner else repeat(each)
        for number, each in enumerate(holder, start=1)
    )
    return list(zip(*entries, strict=False))


@dataclass(frozen=True)
class CaseColumns(Sequence[CaseT], Generic[CaseT]):
    """``columns`` hold each case's values in SI, by field. In all else the cases are ``like`` one."""

    like: CaseT
    names: list[str]
    columns: dict[str, Array]

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> CaseT:  # type: ignore[override]
        values = {field: column.item(row) for field, column in self.columns.items()}
        return self._with({"name": self.names[row], **values})

    def __iter__(self) -> Iterator[CaseT]:
        return iter(self._blocks()[-1])

    def _with(self, values: Mapping[str, Any]) -> CaseT:
        case: CaseT = _copies(self.like, {field: [each] for field, each in values.items()}, [])[0]
        return case

    def _blocks(self) -> list[list[Any]]:
        """Every row's copy of each block that varies. The cases themselves come last."""
        columns = {field: column.tolist() for field, column in self.columns.items()}
        made: list[list[Any]] = []
        _copies(self.like, {"name": self.names, **columns}, made)
        return made

    def as_one(self) -> CaseT:
        """A case that has an array in each varied field, for a solver that takes arrays."""
        return self._with({"name": self.like.name, **self.columns})

    def extreme_rows(self) -> list[int]:
        """Those with the longest or shortest name, or a column's least, greatest or smallest value."""
        lengths = np.fromiter(map(len, self.names), int, len(self))
        sizes = (np.where(each, abs(each), np.inf) for each in self.columns.values())
        columns = [lengths, *self.columns.values(), *sizes]
        return sorted({int(row) for each in columns for row in (each.argmin(), each.argmax())})

    def meets_rules(self) -> bool:
        """Whether every row passes the validators of each block that holds a varied field."""
        try:
            # A validator that returns another block has worked something out, which a column would lose.
            return all(
                all(map(is_, map(rule, blocks), blocks))
                for blocks in self._blocks()
                for rule in _rules_of(type(blocks[0]))
            )
        except ValueError:
            return False

    def digests(self) -> list[bytes]:
        """For each case, the bytes of its :func:`workbench.source.fingerprint`."""
        # The JSON is written once, with a mark in place of each value. No input is as large as these.
        marks: dict[str, object] = {"name": "\0"}
        marks |= {field: float(f"1.{n:04}1e200") for n, field in enumerate(self.columns)}
        text = self._with(marks).model_dump_json().encode().replace(b"%", b"%%")
        cells = {"name": [to_json(name) for name in self.names]}
        for field, column in self.columns.items():
            cells[field] = to_json(column.tolist())[1:-1].split(b",")
        in_order = sorted(cells, key=lambda field: text.index(to_json(marks[field])))
        for mark in marks.values():
            text = text.replace(to_json(mark), b"%b", 1)
        rows = zip(*map(cells.__getitem__, in_order), strict=True)
        return [hashlib.sha256(text % row).digest() for row in rows]


def _rules_of(block: type[Block]) -> list[Callable[[Block], Block]]:
    """The validators that pydantic runs on a block once its fields are read."""
    validators = block.__pydantic_decorators__.model_validators
    return [getattr(block, name) for name, each in validators.items() if each.info.mode == "after"]
