"""The cases of a sweep, as changes to a base case."""

import json
import math
from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np

from comparisons.runner.distributions import amount, is_distribution, quantiles, random_shares
from comparisons.runner.families import is_family, usable_rows, with_families_listed
from workbench.errors import InputError
from workbench.fields import amount_text, tidy_key
from workbench.hints import suggest
from workbench.io.frames import TableLike, TableSource, table_source
from workbench.io.numbers import parse_number, plain_number, split_number
from workbench.io.packed import Packed
from workbench.io.tables import Header, read_table
from workbench.schema import CASE_TYPES, case_type
from workbench.schema.case import Case
from workbench.size_limits import MAX_SWEEP_CASES
from workbench.source import CaseSource
from workbench.units import convert

_METHODS = ("grid", "latin-hypercube", "monte-carlo")
_SETTINGS = ("method", "samples", "seed", "vary")


@dataclass(frozen=True)
class Plan:
    """A row of values for each case, under ``fields``; ``None`` keeps the base case's value."""

    base: CaseSource
    fields: list[str]
    rows: Sequence[Sequence[Any]]
    label: Callable[[int], str]  # Where a case was given, for an error.
    warnings: Sequence[str] = ()
    is_sampled: bool = False  # Whether its cases are random samples of one design.

    def source(self, index: int) -> CaseSource:
        """One case. Unless its row names it, it is the base case's name and its number."""
        changes = {"name": self.names_at([index])[0]}
        pairs = zip(self.fields, self.rows[index], strict=False)
        changes |= {field: value for field, value in pairs if value is not None}
        return self.base.with_values(changes, self.label(index))

    def rows_at(self, places: Sequence[int]) -> list[Sequence[Any]]:
        """The rows of these cases."""
        rows = self.rows
        return rows.at(places) if isinstance(rows, Packed) else [rows[each] for each in places]

    def names_at(self, places: Sequence[int], given: Sequence[Any] | None = None) -> list[Any]:
        """The names of these cases, where ``given`` is what their rows say."""
        base, pairs = self.base.data["name"], zip(places, given or repeat(None), strict=False)
        return [f"{base}-{place + 1}" if name is None else name for place, name in pairs]

    @cached_property
    def _first(self) -> tuple[CaseSource, Case]:
        source = self.source(0)
        return source, source.parse()

    @property
    def first(self) -> Case:
        """Which stands for them all in kind."""
        return self._first[1]

    def case(self, index: int) -> Case:
        """One case, validated."""
        return self.source(index).parse(self._first)

    def names(self) -> Packed[str]:
        """Of every case, which need not be valid."""
        return Packed(str(self.source(index).data["name"]) for index in range(len(self.rows)))


def make_plan(base: CaseSource, table: "TableLike | None") -> Plan:
    """From a table, or else from the base case's ``[sweep]`` block."""
    if table is not None:
        return _from_table(base, table_source(table))
    if not isinstance(base.data.get("sweep"), dict):
        raise InputError("is missing; add a [sweep] block or give a table", base.label, "sweep")
    return _from_block(base, base.data["sweep"])


def _check_size(count: int, file: str, field: str) -> None:
    if not 0 < count <= MAX_SWEEP_CASES:
        raise InputError(f"gives {count:,} cases; keep to 1 to {MAX_SWEEP_CASES:,}", file, field)


def _from_table(base: CaseSource, path: TableSource) -> Plan:
    kind = str(base.data.get("kind"))
    blocks = {*base.data, *(case_type(kind).model_fields if kind in CASE_TYPES else ())}

    def is_field(header: str) -> bool:
        block, dot, _ = tidy_key(header).partition(".")
        return (block in blocks and bool(dot)) or block + dot == "name"

    def is_design_check(headers: list[Header]) -> bool:
        """Then a row of maxima may be the case that governs, so it is not taken for a footer."""
        return "design" in {*base.data, *(tidy_key(each.name).split(".")[0] for each in headers)}

    table = read_table(path, is_field, "load.peak [kPa]", MAX_SWEEP_CASES, is_design_check)
    _check_size(len(table.rows), str(path), "")
    # Only a column that says so is passed over as remarks, since any other may be a misspelt field.
    columns = {place: each for place, each in enumerate(table.headers) if not each.is_remark}
    fields = [tidy_key(header.name) for header in columns.values()]
    for place, field in zip(columns, fields, strict=True):
        if fields.count(field) > 1 or not is_field(field):
            problem = (
                "must name one field, once, like load.peak [kPa]; rename it, or head it remarks"
            )
            raise InputError(problem, str(path), field or f"column {place + 1}")
    rows, lines = Packed[list[Any]](), array("i")
    layout = list(zip(fields, columns, columns.values(), strict=True))
    for line, cells in table.rows:
        row = []
        for field, place, header in layout:
            cell = cells[place] if place < len(cells) else ""
            try:
                row.append(cell_value(cell, field, header, table.decimal) if cell else None)
            except ValueError as error:
                raise InputError(str(error), f"{path} line {line}", field) from None
        rows.append(row)
        lines.append(line)
    return Plan(base, fields, rows, lambda index: f"{path} line {lines[index]}", table.warnings)


def cell_value(cell: str, field: str, header: Header, decimal: str) -> Any:
    """The cell as a case file would hold it. A cell's own unit wins over its column's."""
    if field.endswith(("name", "file", "column", "sheet")):
        return cell
    if (plain := plain_number(cell, decimal)) is not None:
        return _written(plain, header.unit)
    if cell.startswith("["):
        try:
            return json.loads(cell)
        except ValueError:
            raise ValueError('is not a list; write it like ["IPB 260", "IPB 240"]') from None
    number, unit = split_number(cell)
    if not number:
        return cell
    value, unit = parse_number(number, decimal), unit or header.unit
    return _written(value, unit)


def _written(value: float, unit: str) -> Any:
    return amount_text(value, unit) if unit else value


def _flatten(block: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in block.items():
        if isinstance(value, dict) and not (
            "from" in value or is_distribution(value) or is_family(value)
        ):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _from_block(base: CaseSource, block: dict[str, Any]) -> Plan:
    def refuse(field: str, problem: str) -> InputError:
        return InputError(problem, base.label, f"sweep.{field}")

    for key in block.keys() - set(_SETTINGS):
        raise refuse(
            key, f"is not a known key; fields go under [sweep.vary], or {suggest(key, _SETTINGS)}"
        )
    method = "-".join(str(block.get("method", "grid")).lower().replace("_", " ").split())
    if method not in _METHODS:
        raise refuse("method", f"is not known; {suggest(method, _METHODS)}")
    varied = dict(_flatten(block["vary"])) if isinstance(block.get("vary"), dict) else {}
    if not varied:
        raise refuse("vary", 'is missing; add one like "load.peak" = ["5 kPa", "10 kPa"]')
    base, varied, families = with_families_listed(base, varied)
    samples, seed = block.get("samples", 0), block.get("seed", 0)
    if method != "grid":
        for key, value in (("samples", samples), ("seed", seed)):
            if not isinstance(value, int) or value < 0:
                raise refuse(key, "must be a whole number, zero or more; correct it")
        _check_size(samples, base.label, "sweep.samples")
    else:
        _check_size(math.prod(map(_level_count, varied.values())), base.label, "sweep.vary")
    generator, columns = np.random.default_rng(seed if method != "grid" else 0), []
    for field, levels in varied.items():
        # A Latin hypercube takes one point from each of its equal strata, in a shuffled order.
        strata = (
            None if method == "grid" else generator.permutation(samples) + generator.random(samples)
        )
        shares = None if strata is None else strata / samples
        if method == "monte-carlo":
            shares = random_shares(field, samples, seed)
        try:
            columns.append(_levels(levels, shares, base.decimal))
        except (ValueError, TypeError) as error:
            raise refuse(f"vary.{field}", str(error)) from None
    rows = Packed(_grid(columns) if method == "grid" else zip(*columns, strict=True))
    kept, left_out = usable_rows(base, list(varied), rows, families) if families else (rows, [])
    is_sampled = any(map(is_distribution, varied.values()))
    drawn = " (drawn by [sweep.vary], where from and to bound a distribution)" if is_sampled else ""
    return Plan(
        base,
        list(varied),
        kept,
        lambda index: f"{base.label} sweep case {index + 1}{drawn}",
        left_out,
        is_sampled,
    )


def _grid(columns: list[Sequence[Any]]) -> Iterator[tuple[Any, ...]]:
    """As itertools.product, which would first unpack every column."""
    for first in columns[0]:
        for rest in _grid(columns[1:]) if columns[1:] else [()]:
            yield first, *rest


def _level_count(levels: object) -> int:
    """Known before any level is made. A malformed field counts as one, and is refused later."""
    count = len(levels) if isinstance(levels, list) else 1
    steps = levels.get("steps") if isinstance(levels, dict) else count
    return max(steps, 1) if isinstance(steps, int) else 1


def _levels(levels: Any, shares: Any, decimal: str) -> Sequence[Any]:
    """A list's entries or a range's values: all of them, or those at these shares of the way."""
    if isinstance(levels, list) and levels:
        return levels if shares is None else Packed(levels[int(at * len(levels))] for at in shares)
    if is_distribution(levels):
        if shares is None:
            raise ValueError('a distribution is sampled; add method = "monte-carlo" and samples')
        drawn, unit = quantiles(levels, shares, decimal)
        return Packed(_written(float(f"{value:.10g}"), unit) for value in drawn)
    known = {"from", "to", "steps", "scale"}
    if not isinstance(levels, dict) or "to" not in levels or levels.keys() - known:
        raise ValueError('give a list, or { from = "1 m", to = "2 m", steps = 5, scale = "log" }')
    (start, unit), (end, end_unit) = (amount(levels[key], decimal) for key in ("from", "to"))
    end = convert(end, end_unit, unit) if unit != end_unit else end
    if shares is None:
        if not isinstance(levels.get("steps"), int) or not 2 <= levels["steps"] <= MAX_SWEEP_CASES:
            raise ValueError("a grid's range needs steps, from 2 up; add it")
        shares = np.linspace(0, 1, levels["steps"])
    scale = str(levels.get("scale", "linear")).lower()
    if scale not in ("linear", "log") or (scale == "log" and min(start, end) <= 0):
        raise ValueError('scale must be "linear", or "log" between positive ends; correct it')
    values = start * (end / start) ** shares if scale == "log" else start + (end - start) * shares
    return Packed(_written(float(f"{value:.10g}"), unit) for value in values)
