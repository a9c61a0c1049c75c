"""Cases with known answers, to which constants are fitted: from a sweep, a user's table or measured tests."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from comparisons.calibration.training_set import LEAST_GROUPS
from comparisons.calibration.user_table import UserTable
from comparisons.commands.inputs import PathName, log
from comparisons.commands.table_cells import cells_of, ending_of, holds_numbers
from comparisons.kinds import kind_of
from comparisons.measured.measured_sets import find_sets, shipped_sets
from comparisons.provenance import provenance
from comparisons.runner.plan import Plan, cell_value
from comparisons.runner.sweep_files import Sweep, saved_cases
from workbench.curves import Array
from workbench.errors import InputError, as_input_error
from workbench.fields import tidy_key
from workbench.io.frames import TableSource
from workbench.io.tables import table_bytes
from workbench.io.text import read_toml
from workbench.schema.case import Case
from workbench.source import CaseLike, CaseSource, fingerprint


@dataclass(frozen=True)
class KnownAnswers:
    """Cases, each with its name, its group, and its headline quantity in SI by the ``reference``.

    That is NaN where the reference has none, as at the places of those that ``collapsed`` by it.
    ``label`` names the source in errors.
    """

    label: str
    reference: str
    cases: Sequence[Case]
    names: Sequence[str]
    groups: Sequence[str]
    values: Array
    provenance: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    collapsed: Sequence[int] = ()


def of_sweep(sweep: Sweep, folder: Path) -> KnownAnswers:
    """The stored answers of a sweep's reference. The method to be fitted need not have been in it."""
    if sweep.reference not in sweep.methods:
        mend = (
            f"sweep again with it, or give --reference a table or one of {', '.join(sweep.methods)}"
        )
        raise InputError(f"has no rows of {sweep.reference}; {mend}", str(folder))
    cases = saved_cases(folder, sweep)
    values = sweep.column(sweep.reference, sweep.quantity).to_numpy(float)
    names, groups = list(sweep.cases.case), list(sweep.cases.group)
    lost = np.flatnonzero(sweep.column(sweep.reference, sweep.quantity, "status") == "collapsed")
    return KnownAnswers(
        str(folder),
        sweep.reference,
        cases,
        names,
        groups,
        values,
        sweep.provenance,
        (),
        lost.tolist(),
    )


def of_table(path: TableSource, base: CaseLike, reference: str, group: str | None) -> KnownAnswers:
    """A table whose columns change the fields of a ``base`` case, as a sweep's do, and give the answer."""
    user = UserTable.read(path, [reference])
    table, names, answer = user.table, user.names(), user.place(reference, "--reference")
    used = [answer, *([user.place(group, "--group")] if group else [])]
    others = [place for place in range(len(table.headers)) if place not in used]
    inputs = {
        tidy_key(table.headers[place].name): place
        for place in others
        if "." in table.headers[place].name
    }
    if not inputs:
        raise InputError(
            "changes no field of the case; head a column like load.peak [kPa]", str(path)
        )
    if len(inputs) < sum("." in table.headers[place].name for place in others):
        raise InputError("names a field twice; keep one column of each", str(path))

    def label(index: int) -> str:
        return f"{path} line {table.rows[index][0]}"

    rows: list[list[object]] = [[name] for name in names]
    for key, place in inputs.items():
        for index, cell in enumerate(cells_of(table, place)):
            with as_input_error(label(index), key):
                header = table.headers[place]
                rows[index].append(cell_value(cell, key, header, table.decimal) if cell else None)
    plan = Plan(CaseSource.of(base), ["name", *inputs], rows, label)
    cases = [plan.case(index) for index in range(len(rows))]
    groups = user.groups(used[-1]) if group else [fingerprint(row[1:]) for row in rows]
    if group and (count := len(set(groups))) < LEAST_GROUPS:
        raise InputError(
            f"has {count} groups; holding out needs {LEAST_GROUPS}", str(path), "--group"
        )

    warnings = [*table.warnings] + [
        f"{path}: {table.headers[place].name!r} is not used, since it names no field like member.span"
        for place in others
        if place not in inputs.values()
        and holds_numbers(cells_of(table, place))
        and not user.is_label(place)
    ]
    for warning in warnings:
        log.warning(warning)
    values = user.numbers(answer, kind_of(plan.first).unit)
    stamp = provenance(fingerprint(hashlib.sha256(table_bytes(path)).hexdigest(), plan.first))
    name = table.headers[answer].name
    lost = [n for n, cell in enumerate(cells_of(table, answer)) if ending_of(cell) == "collapsed"]
    return KnownAnswers(str(path), name, cases, names, groups, values, stamp, warnings, lost)


def names_measured_sets(source: PathName) -> bool:
    """Whether this is a set's file, a shipped set's name, or several of those with commas."""
    return not Path(source).is_dir() and all(
        each in shipped_sets() or each.lower().endswith(".toml") for each in _listed(source)
    )


def _listed(source: PathName) -> list[str]:
    return [str(source)] if Path(source).exists() else list(map(str.strip, str(source).split(",")))


def of_measured(source: PathName) -> KnownAnswers:
    """The measured peaks of the tests that did not fail. Repeats of one test are held out together.

    So are whole sets if there are enough, since the tests of one rig share its errors.
    """
    if Path(source).is_file() and "kind" in read_toml(Path(source)):
        raise InputError("is a case file; sweep it with --out, and give that folder", str(source))
    sets = [each for name in dict.fromkeys(_listed(source)) for each in find_sets(name)]
    rows, warnings = [], []
    for measured in sets:
        for test in measured.tests():
            name = f"{measured.name} {test.name}"
            if isinstance(test.case, str):
                warnings.append(f"{name} is left out: {test.case}")
                continue
            readings = {each.quantity: each.value for each in test.readings if not test.failure}
            group = measured.name if len(sets) >= LEAST_GROUPS else fingerprint(test.case)
            rows.append(
                (test.case, name, group, readings.get(kind_of(test.case).headline, math.nan))
            )
    for warning in warnings:
        log.warning(warning)
    cases, names, groups, values = zip(*rows, strict=True)
    stamp = provenance(fingerprint(*cases, values))
    return KnownAnswers(
        str(source), "measured", cases, names, groups, np.array(values), stamp, warnings
    )
