"""A finished sweep as files: ``sweep.json``, ``results.csv`` and ``cases.csv``."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import pandas as pd

from comparisons.kinds import kind_named
from comparisons.methods.calibration_file import Column
from comparisons.report.tables import from_csv
from comparisons.runner.cases import leading_quantity
from comparisons.runner.plan import Plan, make_plan
from comparisons.runner.saved_rows import SavedTable, check_cases, check_rows
from workbench.errors import InputError
from workbench.quantities import quantity_named
from workbench.resources import data_path
from workbench.schema.case import Case
from workbench.source import CaseSource, check_format

SWEEP_FORMAT = 1
DESCRIPTION_FILES = ("sweep.json", "cases.csv")
_WRITTEN_AT_ONCE = 4096
_LABELS = ("case", "family", "group")


class Sweep(NamedTuple):
    """The tidy results, and for each case its varied inputs and its dimensionless parameters.

    Methods are compared with ``reference``. Those listed in ``outside`` were read from tables.
    """

    kind: str
    results: pd.DataFrame
    cases: pd.DataFrame
    provenance: dict[str, str]
    base: dict[str, Any] | None = None  # See header_pieces.
    reference: str = "fe"
    outside: tuple[str, ...] = ()
    headline: tuple[str, str] | None = None  # Its name and unit, where there is no kind to say.
    columns: Mapping[str, Column] = MappingProxyType({})  # Where it was read from a user's table.
    quantities: tuple[str, ...] = ()  # Where only these were asked for.

    @property
    def quantity(self) -> str:
        """That on which methods are compared."""
        if self.headline:
            return self.headline[0]
        return leading_quantity(kind_named(self.kind), self.quantities)

    @property
    def unit(self) -> str:
        """Of that quantity."""
        return self.headline[1] if self.headline else quantity_named(self.quantity).unit

    @property
    def methods(self) -> list[str]:
        """Those that have rows."""
        return list(self.results.method.unique())

    def column(self, method: str, quantity: str, column: str = "value") -> pd.Series:
        """One quantity by one method for every case, empty where there is none."""
        rows = self.results[(self.results.method == method) & (self.results.quantity == quantity)]
        return rows.set_index("case")[column].reindex(self.cases.case)

    @property
    def parameters(self) -> pd.DataFrame:
        """The dimensionless parameters, by case. An input's name has a dot; a parameter's has none."""
        names = [name for name in self.cases if "." not in name and name not in _LABELS]
        return self.cases.set_index("case")[names]

    def header(self) -> dict[str, Any]:
        """What ``sweep.json`` holds. The base comes last."""
        header = {"format": SWEEP_FORMAT, "kind": self.kind, "provenance": self.provenance}
        if self.outside or self.reference != "fe":
            header |= {"reference": self.reference, "outside": self.outside}
        if self.quantities:
            header["quantities"] = self.quantities
        return header | {"base": self.base}


def sweep_folder(source: str | os.PathLike[str]) -> Path:
    """The path itself if there is one, or else the folder of the shipped study of that name."""
    shipped, path = {each.name: each for each in data_path("studies").iterdir()}, Path(source)
    return path if path.exists() else shipped.get(str(source), path)


def read_sweep(folder: Path) -> Sweep:
    """From the folder that ``sweep`` wrote. Its tables may have been gzipped."""
    path = folder / "sweep.json"

    def table(name: str, text_columns: tuple[str, ...]) -> SavedTable:
        packed = folder / f"{name}.gz"
        file = packed if packed.exists() else folder / name
        return SavedTable(file, from_csv(file, text_columns))

    try:
        header = json.loads(path.read_bytes())
        check_format(header.get("format"), SWEEP_FORMAT, str(path))
        texts = ("case", "method", "quantity", "unit", "status", "note", "findings")
        results, cases = table("results.csv", texts), table("cases.csv", _LABELS)
        sweep = Sweep(
            header["kind"],
            _with_findings(results.rows.astype({"value": float})),
            cases.rows,
            header["provenance"],
            header.get("base"),
            header.get("reference", "fe"),
            tuple(header.get("outside", ())),
            quantities=tuple(header.get("quantities", ())),
        )
        if sweep.base and len(sweep.cases) < len(sweep.base["rows"]):
            check_cases(cases, saved_plan(folder, sweep).names())
        check_rows(results, cases, sweep.quantity, sweep.outside, header.get("row_counts", ()))
        return sweep
    except InputError:
        raise
    except (OSError, EOFError, ValueError, KeyError, AttributeError) as error:
        problem = f"holds no finished sweep ({error}); run sweep with --out to its end"
        raise InputError(problem, str(folder)) from None


def _with_findings(results: pd.DataFrame) -> pd.DataFrame:
    """Migrates the rows of a release that had no column ``findings``.

    Of their codes only ``declined`` is needed, and those releases began every such note with the same words.
    """
    if "findings" in results:
        return results
    return results.assign(
        findings=results.note.str.startswith("does not apply").map({True: "declined", False: ""})
    )


def saved_plan(folder: Path, sweep: Sweep) -> Plan:
    """The sweep's cases again: a study's from its base case and table, any other's from its record."""
    if sweep.base is None:
        return make_plan(CaseSource.of(folder / "base.toml"), folder / "table.csv")
    base = CaseSource(
        sweep.base["case"], str(folder), folder / sweep.base["folder"], sweep.base["decimal"]
    )
    return Plan(base, sweep.base["fields"], sweep.base["rows"], lambda index: str(folder))


def saved_cases(folder: Path, sweep: Sweep) -> list[Case]:
    """A sweep's cases, in the order of its table of them."""
    plan = saved_plan(folder, sweep)
    by_name = {case.name: case for case in map(plan.case, range(len(plan.rows)))}
    if missing := [name for name in sweep.cases.case if name not in by_name]:
        raise InputError(f"has no record of the case {missing[0]!r}; sweep again", str(folder))
    return [by_name[name] for name in sweep.cases.case]


def header_pieces(sweep: Sweep, plan: Plan, folder: Path, counts: Sequence[int]) -> Iterator[str]:
    """The text of ``sweep.json``, with what :func:`saved_plan` needs, for a sweep in this folder.

    ``counts`` are the number of rows of each case, by which a lost one is found.
    """
    base = {
        "case": plan.base.data,
        "folder": os.path.relpath(plan.base.folder, folder),
        "decimal": plan.base.decimal,
        "fields": plan.fields,
        "rows": [],
    }
    encode, ending = json.JSONEncoder(default=str).encode, "]}}"
    yield encode(sweep._replace(base=base).header()).removesuffix(ending)
    parts = [
        slice(start, start + _WRITTEN_AT_ONCE) for start in range(0, len(counts), _WRITTEN_AT_ONCE)
    ]
    for part in parts:
        yield (", " if part.start else "") + encode(plan.rows_at(range(len(counts))[part]))[1:-1]
    yield ']}, "row_counts": ['
    for part in parts:
        yield ("," if part.start else "") + ",".join(map(str, counts[part]))
    yield "]}\n"
