"""``explain``: from a simplified method's peak to that of ``fe``, one assumption at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from comparisons.commands.explain_report import case_sections, step_summary, sweep_sections
from comparisons.commands.inputs import PathName, input_sections, options_for
from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.method import Analyses, Options
from comparisons.methods.own_parameters import own_parameters
from comparisons.methods.steps import FE_CURVE, SINGLE_MODE, Step, step_factors
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import write_report
from comparisons.report.progress import progress
from comparisons.report.tables import to_csv
from comparisons.runner.plan import make_plan
from comparisons.runner.rows import note_and_codes
from comparisons.runner.sweep_files import read_sweep, saved_cases, sweep_folder
from comparisons.runner.workers import run_all
from workbench.errors import InputError
from workbench.findings import Finding
from workbench.io.frames import TableLike, table_source
from workbench.results import Result, collapsed, failed, measures, value_of
from workbench.schema.case import Case
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike, CaseSource, fingerprint

COLUMNS = ["step", "value", "factor", "status", "note", "findings", "case"]
_SUMMARY = "summary.csv"
# What is worth saying of a step that has a peak. A result's other findings are for ``run``.
_NOTED = ("outside-range", "near-collapse")

_Row = tuple[str, float, float, str, str, str, str]


class _Cases(NamedTuple):
    """What is to be explained. ``stored`` has the results of ``fe`` by name, if they are known already."""

    cases: list[Case]
    label: str
    source: CaseSource | None
    is_sweep: bool
    stored: dict[str, Result] | None = None


def explain(
    case: CaseLike,
    table: "TableLike | None" = None,
    *,
    method: str = "sdof-ufc",
    out: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Goes from a simplified method's peak to that of ``fe``, changing one assumption at a time.

    Each step keeps the changes before it, so its share of the whole depends on their order.

    Parameters
    ----------
    case : path or mapping
        A member or a plate, as a case file or a mapping laid out like one. With a ``[sweep]`` block or a
        ``table``, each case of the sweep is explained. A finished sweep's folder, or a shipped study's
        name, is explained from its stored peaks with no FE run.
    table : path, optional
        CSV or xlsx with a row for each case, as for :func:`sweep`.
    method : str, default "sdof-ufc"
        The simplified method to start from.
    out : path, optional
        A folder for the report, its waterfall chart and the rows as CSV.
    units : {"si", "us"}, optional
        The units of the report. By default they are those that most of the case is written in.
    time_limit : float
        In s, for all the FE analyses of one case.
    plugins : path or list of paths, optional
        Python files with methods of your own.

    Returns
    -------
    DataFrame
        For each case, a row for the method and then one for each ``step``. ``value`` is the peak in m, and
        ``factor`` is that over the peak before it. The last value is the peak of ``fe``. For a sweep,
        ``attrs["summary"]`` says how much each step matters, and in which designs.
    """
    given = _cases(case, table)
    first = given.cases[0]
    system = unit_choice(units, given.source.unit_system if given.source else "si")
    if not kind_of(first).steps:
        raise InputError("cannot be explained; give a member or a plate", given.label, "kind")
    options = options_for(first, [method], time_limit=time_limit, plugins=plugins)
    if not options.methods or options.methods[0].split("-")[0] == "fe":
        raise InputError("must be one simplified method, like sdof-ufc", field="method")
    folder = None if out is None else OutputFolder(out, [_SUMMARY] if given.is_sweep else [])

    with progress("explaining" if given.is_sweep else "", len(given.cases)) as advance:

        def work(each: Case) -> tuple[list[_Row], dict[str, float]]:
            found = _explained(each, options, given.stored[each.name] if given.stored else None)
            advance(1)
            return found

        explained = run_all(work, given.cases)
    rows = pd.DataFrame([row for each, _ in explained for row in each], columns=COLUMNS)
    stamp = provenance(fingerprint(*given.cases)) | stamps(options.user_methods, options.methods)
    rows.attrs = {"provenance": stamp, "units": system}
    if given.is_sweep:
        names = [each.name for each in given.cases]
        parameters = pd.DataFrame([each for _, each in explained], index=names)
        summary = step_summary(rows, parameters)
        rows.attrs["summary"] = summary.to_dict("list")
    if folder:
        sections = sweep_sections(rows, parameters) if given.is_sweep else case_sections(rows)
        sections += input_sections(given.source, first, system) if given.source else []
        name = given.source.data["name"] if given.source else Path(given.label).name
        extra = {_SUMMARY: to_csv(summary)} if given.is_sweep else {}
        write_report(
            folder, f"From {options.methods[0]} to fe: {name}", sections, rows, system, extra
        )
    return rows


def _cases(case: CaseLike, table: "TableLike | None") -> _Cases:
    if isinstance(case, str | Path) and (folder := sweep_folder(case)).is_dir():
        if table is not None:
            raise InputError(
                "is a finished sweep, which has its own cases; leave the table out", str(case)
            )
        return _stored_cases(folder)
    source = CaseSource.of(case)
    if table is None and "sweep" not in source.data:
        return _Cases([source.parse()], source.label, source, False)
    plan = make_plan(source, None if table is None else table_source(table))
    cases = [plan.case(index) for index in range(len(plan.rows))]
    if len({each.name for each in cases}) < len(cases):
        raise InputError("is used twice; give each case its own", source.label, "name")
    return _Cases(cases, source.label, source, True)


def _stored_cases(folder: Path) -> _Cases:
    sweep = read_sweep(folder)
    if "fe" not in sweep.methods:
        raise InputError(
            "has no rows of fe; sweep again with it, or give the case file", str(folder)
        )
    peaks, statuses = (sweep.column("fe", sweep.quantity, name) for name in ("value", "status"))
    stored = {}
    for name, peak, status in zip(sweep.cases.case, peaks, statuses, strict=True):
        lacking = (collapsed if status == "collapsed" else failed)(Finding("no-stored-peak"))
        stored[name] = Result("ok", measures(peak_displacement=peak)) if peak > 0 else lacking
    return _Cases(saved_cases(folder, sweep), str(folder), None, True, stored)


def _steps(analyses: Analyses[Case], method: str, stored: Result | None) -> Iterator[Step]:
    """A stored sweep has no pushover curves, so there the last two steps are one."""
    assert analyses.kind.steps
    yield Step(method, lambda: analyses.result(method))
    if analyses.result(method).status == "failed":
        return
    steps = analyses.kind.steps(analyses, method)
    if stored is None:
        yield from steps
        yield Step(SINGLE_MODE, lambda: analyses.result("fe"))
    else:
        yield from (step for step in steps if step.name != FE_CURVE)
        yield Step(f"{FE_CURVE} and {SINGLE_MODE}", lambda: stored)


def _explained(
    case: Case, options: Options, stored: Result | None
) -> tuple[list[_Row], dict[str, float]]:
    """A case's rows, and its dimensionless parameters by the method that is explained."""
    analyses, method = (
        analyses_for(case.model_copy(update={"design": None}), options),
        options.methods[0],
    )
    found = [(step, step.result()) for step in _steps(analyses, method, stored)]
    # The two ends always stay, and say why if they have no peak.
    found[1:-1] = [(step, result) for step, result in found[1:-1] if not result.has("declined")]
    results = [result for _, result in found]
    rows: list[_Row] = []
    for (step, result), factor in zip(found, step_factors(results), strict=True):
        findings = [
            each for each in result.findings if result.status != "ok" or each.code in _NOTED
        ]
        rows.append(
            (
                step.name,
                value_of(result),
                factor,
                result.status,
                *note_and_codes(findings),
                case.name,
            )
        )
    is_described = analyses.kind.headline in results[0]
    return rows, own_parameters(analyses.kind, case, results[0].values) if is_described else {}
