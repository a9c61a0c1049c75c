"""The parameters of a sweep that the correction of one method may use."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from comparisons.calibration.training_set import TrainingSet
from comparisons.calibration.user_table import identifier
from comparisons.commands.inputs import log
from comparisons.kinds import kind_named
from comparisons.methods.calibration_file import NEAR_COLLAPSE, Column
from comparisons.methods.own_parameters import input_of, own_parameters
from comparisons.runner.sweep_files import Sweep, saved_cases
from workbench.errors import InputError
from workbench.fields import tidy_key
from workbench.hints import spelt_as, suggest
from workbench.results import Measure
from workbench.schema.case import Case


def training_set(
    sweep: Sweep,
    folder: Path,
    method: str,
    named: Sequence[str] = (),
    most_terms: int | None = None,
) -> TrainingSet:
    """That of a method of the sweep in this folder. ``named`` are parameters, or fields like ``load.peak``.

    A sweep stores its parameters by ``sdof``. Any other method's are worked out from its own rows.
    """
    fields = list(dict.fromkeys(tidy_key(name) for name in named if "." in name))
    is_own = method != "sdof" and method in sweep.methods
    cases: list[Case] = []
    try:
        cases = saved_cases(folder, sweep) if is_own or fields else []
    except InputError as error:
        if fields:
            raise
        log.warning(
            f"the sweep's cases cannot be read again ({error}), so its parameters are by sdof"
        )
        is_own = False
    table = _by_method(sweep, cases, method) if is_own else sweep.parameters

    inputs = {}
    for field in fields:
        name = identifier(field)
        inputs[name], values = _input(cases, field)
        table = table.assign(**{name: values})
    known = [name for name in table if name != NEAR_COLLAPSE and name not in inputs]
    chosen = [spelt_as(name, known) for name in named if "." not in name]
    for name in (name for name in chosen if name not in known and known):
        problem = f"{name!r} is no parameter of {method}; name a field like load.peak, or "
        raise InputError(problem + suggest(name, known), str(folder), "--parameters")

    labels = sweep.cases[["case", "family", "group"]]
    sweep = sweep._replace(cases=labels.join(table, on="case"))
    return TrainingSet(sweep, method, str(folder), (*chosen, *inputs), most_terms, is_own, inputs)


def _by_method(sweep: Sweep, cases: Sequence[Case], method: str) -> pd.DataFrame:
    """By case. Whether ``sdof`` finds it near collapse is kept, since such a case is never fitted to."""
    kind, rows = kind_named(sweep.kind), sweep.results[sweep.results.method == method]
    values: dict[str, dict[str, Measure]] = {name: {} for name in sweep.cases.case}
    for row in rows[rows.value.notna()].itertuples():
        values[row.case][row.quantity] = Measure(row.value, row.unit)

    def parameters(case: Case, own: Mapping[str, Measure]) -> dict[str, float]:
        has_answer = kind.headline in own and own[kind.headline].value > 0
        return own_parameters(kind, case, own) if has_answer else {}

    table = pd.DataFrame(map(parameters, cases, values.values()), sweep.parameters.index)
    if (
        NEAR_COLLAPSE in sweep.parameters
    ):  # Where sdof has no peak at all, it is no further from it.
        table[NEAR_COLLAPSE] = sweep.parameters[NEAR_COLLAPSE].fillna(1.0)
    return table


def _input(cases: Sequence[Case], field: str) -> tuple[Column, list[float]]:
    """A field as a parameter, and its value in each case."""
    found = [input_of(case, field) for case in cases]
    if len(units := {each.unit for each in found if each}) != 1:
        problem = "has several dimensions" if units else "is no number of the cases"
        raise InputError(f"{field!r} {problem}; name another", field="--parameters")
    (unit,) = units
    column = Column(name=field, written="" if unit == "1" else unit, unit=unit)
    return column, [each.value if each else math.nan for each in found]
