"""``calibrate``: where a method errs against its reference, and a correction for it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from comparisons.calibration import constants_report, known_answers
from comparisons.calibration.constants_fit import ConstantsFit
from comparisons.calibration.forms import fit_power_law, fit_quadratic
from comparisons.calibration.formula_export import (
    copy_sections,
    correction_sections,
    python_function,
    spreadsheet_formula,
    workbook,
)
from comparisons.calibration.regression import is_wide
from comparisons.calibration.sweep_parameters import training_set
from comparisons.calibration.training_set import TrainingSet
from comparisons.calibration.user_table import table_as_sweep
from comparisons.commands.inputs import PathName, log
from comparisons.commands.outside_values import Joining, is_table, named_tables
from comparisons.commands.sweep_summary import (
    ENDINGS,
    agreement_table,
    legend,
    parity_chart,
    reference_name,
)
from comparisons.kinds import kind_named, kind_of
from comparisons.methods.calibration_file import CALIBRATED, Calibration, correction
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.provenance import provenance, versions
from comparisons.report.agreement import statistics
from comparisons.report.charts import Chart
from comparisons.report.display import as_written, unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.panels import Axis, Line, Panel
from comparisons.report.tables import to_csv
from comparisons.runner.sweep_files import Sweep, read_sweep
from workbench.errors import InputError
from workbench.hints import spelt_as
from workbench.io.frames import FrameTable, TableLike, frame_or_path, table_source
from workbench.resources import data_path
from workbench.source import CaseLike
from workbench.units import unit_system

_BINS = 4
_FILES = (
    "calibration.json",
    "by-parameter.csv",
    "forms.csv",
    "held-out.csv",
    "corrected.csv",
    "correction.py",
    "correction.xlsx",
)


def calibrate(
    sweep: TableLike,
    *,
    method: str = "sdof",
    out: PathName | None = None,
    units: str | None = None,
    predicted: "TableLike | None" = None,
    reference: "TableLike | None" = None,
    group: str | None = None,
    parameters: str | Sequence[str] = (),
    plugins: Plugins = None,
    fit_constants: bool = False,
    constants: str | Sequence[str] = (),
    case: CaseLike | None = None,
    max_terms: int | None = None,
) -> pd.DataFrame:
    """Bring a simplified method closer to its reference, by a correction or by fitting its own constants.

    The evidence is a sweep or a table of your own; constants can also be fitted to measured tests. No FE
    model is run, and the result is judged only on cases that were held out of its fit.

    Parameters
    ----------
    sweep : str, path or DataFrame
        A finished sweep's folder, the name of a shipped study, or a table of your own (CSV or xlsx).
        With ``fit_constants``, also sets of measured tests, by name or file and with commas.
    method : str, default "sdof"
        The method of the sweep to correct, or the method whose constants are fitted.
    out : str or path, optional
        A folder for the report and ``calibration.json``.
    units : {"si", "us"}, optional
        The units of the report. Default: those of your table's predicted column, or else SI.
    predicted : str, optional
        In a table, the column to correct, which must be named. For a sweep, a method or a table of
        values by case name, in place of ``method``.
    reference : str, optional
        In a table, the column to correct it to, which must be named. For a sweep, a method or a table
        of values by case name; by default the sweep's own reference.
    group : str, optional
        In a table, the column that names rows to hold out together.
    parameters : str or sequence of str, optional
        What the correction may use, as a list or as text with commas: a table's columns, or a sweep's
        parameters and fields such as ``load.peak``. Default: every other column of numbers, or every
        parameter that follows from the inputs and the method's own outputs.
    plugins : str, path or a sequence of them, optional
        Python files with methods of your own. A sweep is refused if it ran another version of the
        method than these files hold, unless its constants are fitted, which runs it afresh.
    fit_constants : bool, default False
        Whether to fit the constants that the method declares, in place of a correction.
    constants : str or sequence of str, optional
        Those to fit. Default: all. The rest keep their defaults.
    case : str or path, optional
        To fit constants to a table, the case file whose fields its columns change.
    max_terms : int, optional
        The most terms that the correction, and its interval, may have besides a constant. Default: 12.

    Returns
    -------
    pandas.DataFrame
        A row for each method against the reference. The last row is the calibrated method, on held-out
        cases. ``attrs["calibration"]`` holds the text of ``calibration.json``, and with
        ``fit_constants``, ``attrs["constants"]`` holds the columns of ``constants.csv``.
    """
    named, sweep = _names(parameters), frame_or_path(sweep)
    if fit_constants:
        _refuse(
            "is for a correction",
            predicted=predicted,
            parameters=named,
            max_terms=max_terms is not None,
        )
        known, own = _known_answers(sweep, reference, group, case), user_methods(plugins)
        method = spelt_as(method, kind_of(known.cases[0], own).methods)
        return _fit_constants(ConstantsFit(known, method, _names(constants), own), out, units)
    _refuse("needs --fit-constants", constants=_names(constants), case=case)
    if _names_sets(sweep):
        problem = (
            "is no sweep or table; give one, or fit a method to measured tests with --fit-constants"
        )
        raise InputError(problem, str(sweep))
    if max_terms is not None and not (isinstance(max_terms, int) and max_terms >= 0):
        raise InputError("must be a whole number, zero or more; correct it", field="--max-terms")
    if isinstance(sweep, FrameTable) or is_table(sweep):
        if not (
            isinstance(predicted, str) and isinstance(reference, str) and predicted and reference
        ):
            problem = "is a table, so name its two columns with --predicted and --reference"
            raise InputError(problem, str(sweep))
        found, warnings = table_as_sweep(table_source(sweep), predicted, reference, group, named)
        for warning in warnings:
            log.warning(warning)
        method = found.columns["predicted"].name
        training = TrainingSet(found, method, str(sweep), most_terms=max_terms)
    elif group:
        raise InputError("is a sweep, which has its own groups; leave that out", str(sweep))
    else:
        found, method, warnings = _of_sweep(
            sweep, method if predicted is None else predicted, reference
        )
        for stamp, digest in stamps(user_methods(plugins), [method]).items() if plugins else ():
            if found.provenance.get(stamp, digest) != digest:
                raise InputError(f"is of another version of {method}; sweep again", str(sweep))
        training = training_set(found, _folder_of(sweep), method, named, max_terms)
    written = found.columns["predicted"].written if found.columns else ""
    system = unit_choice(units, unit_system(written) or "si")
    folder = None if out is None else OutputFolder(out, _FILES, _agreement_file(Path(out)))
    calibration, table = training.calibration(), _agreement(training)
    theirs = {key: value for key, value in found.provenance.items() if key not in versions()}
    table.attrs = {
        "provenance": provenance("") | theirs,
        "calibration": calibration.to_json(),
        "formula": describe(calibration, training),
        "warnings": warnings,
        "python": python_function(calibration),
        "spreadsheet": spreadsheet_formula(calibration),
        "shown_as": {_row_name(training): _shown_name(calibration, training)},
    }
    if folder:
        _write(folder, training, calibration, table, system)
    return table


def _names(given: str | Sequence[str]) -> list[str]:
    return [
        name.strip()
        for name in (given.split(",") if isinstance(given, str) else given)
        if name.strip()
    ]


def _refuse(problem: str, **options: object) -> None:
    for name, value in options.items():
        if value:
            raise InputError(f"{problem}; leave it out", field=f"--{name.replace('_', '-')}")


def _known_answers(
    source: PathName | FrameTable,
    reference: "TableLike | None",
    group: str | None,
    case: CaseLike | None,
) -> known_answers.KnownAnswers:
    if isinstance(source, FrameTable) or (is_table(source) and not _names_sets(source)):
        if case is None or not (isinstance(reference, str) and reference):
            mend = "name the case file that its columns change with --case, and its answers with --reference"
            raise InputError(f"is a table, so {mend}", str(source))
        return known_answers.of_table(table_source(source), case, reference, group)
    if _names_sets(source):
        _refuse(
            "is not for measured tests", reference=reference is not None, group=group, case=case
        )
        return known_answers.of_measured(source)
    _refuse("is for a table", group=group, case=case)
    sweep, _, warnings = _of_sweep(source, "", reference)
    return replace(known_answers.of_sweep(sweep, _folder_of(source)), warnings=warnings)


def _names_sets(source: PathName | FrameTable) -> bool:
    return not isinstance(source, FrameTable) and known_answers.names_measured_sets(source)


def _fit_constants(fit: ConstantsFit, out: PathName | None, units: str | None) -> pd.DataFrame:
    system, results = unit_choice(units), _agreement_file(Path(out or ""))
    folder = None if out is None else OutputFolder(out, constants_report.FILES, results)
    log.info(f"fitting {', '.join(fit.constants)} to {len(fit.cases)} cases")
    table = constants_report.summary(fit)
    if folder:
        constants_report.write(folder, fit, table, system, results)
    return table


def _folder_of(source: PathName) -> Path:
    shipped, path = {each.name: each for each in data_path("studies").iterdir()}, Path(source)
    return path if path.exists() else shipped.get(str(source), path)


def _of_sweep(
    source: PathName, given: TableLike, against: "TableLike | None"
) -> tuple[Sweep, str, list[str]]:
    """Read a sweep and join any tables to it. Returns it, the method's name in it, and any warnings."""
    sweep = read_sweep(_folder_of(source))
    (method,), reference = named_tables([given], against)
    tables, headline = [method] if is_table(method) else [], (sweep.quantity, sweep.unit)
    names = list(sweep.cases.case)
    joining = Joining.read(tables, reference or sweep.reference, names, headline, sweep.methods)
    method = joining.tables[0].method if tables else spelt_as(str(method), sweep.methods)
    return joining.onto(sweep), method, joining.warnings


def _row_name(training: TrainingSet) -> str:
    """That of the calibrated method. For a sweep it is ``sdof-calibrated``, whichever method is corrected."""
    return f"{training.method}-calibrated" if training.sweep.columns else CALIBRATED


def _shown_name(calibration: Calibration, training: TrainingSet) -> str:
    sweep = training.sweep
    return calibration.shown_name(() if sweep.columns else kind_named(sweep.kind).methods)


def _agreement(training: TrainingSet) -> pd.DataFrame:
    table, name = agreement_table(training.sweep), _row_name(training)
    ratios = (training.held_out.value / training.reference).to_numpy()
    row = {"method": name, **dict.fromkeys(ENDINGS, 0), "ok": len(ratios), **statistics(ratios)}
    row["declined"] = int((training.answered & ~training.usable).sum())
    held_out = pd.DataFrame([row | {"coverage": training.coverage}])
    return pd.concat([table[table.method != name], held_out], ignore_index=True)


def describe(calibration: Calibration, training: TrainingSet) -> list[str]:
    """Put the correction, its interval and the evidence for it in words."""
    used, total = int(training.usable.sum()), len(training.usable)
    lacking = "collapsed, nearly did, failed or were declined"
    if calibration.columns:
        lacking = "lack a value"
    rest = f"; the other {total - used} {lacking}" if used < total else ""
    grouped = f", in {training.groups} groups" if training.groups and calibration.columns else ""
    lines = [
        f"{calibration.formula}, where <x> is max(x, 0).",
        calibration.interval,
        f"Fitted to {used} of {total} cases{rest}. "
        f"{_shown_name(calibration, training)} is judged only on cases held out of its fit{grouped}.",
    ]
    if calibration.columns or training.chosen:
        units = {name: calibration.column(name).unit for name in calibration.ranges}
        listed = ", ".join(
            name if unit == "1" else f"{name} in {unit}" for name, unit in units.items()
        )
        known = f"Each must be known without {calibration.reference}."
        lines.append(f"Parameters: {listed or 'none'}. {known}")
    return lines


def errors_by_parameter(training: TrainingSet) -> pd.DataFrame:
    """The uncorrected method's statistics in each quartile of each parameter that varies."""
    ratios, rows = training.predicted / training.reference, []
    for name, values in training.parameters.items():
        bins = values if values.nunique() <= _BINS else pd.qcut(values, _BINS, duplicates="drop")
        for _, part in values.groupby(bins, observed=True) if values.nunique() > 1 else ():
            ends = {"parameter": name, "from": part.min(), "to": part.max()}
            rows.append(ends | statistics(ratios[part.index].to_numpy()))
    return pd.DataFrame(rows)


def paper_forms(training: TrainingSet) -> pd.DataFrame:
    """The reference as a power law and as a parabola in the method's answer, in SI, with 95% intervals."""
    own, other, name = training.predicted, training.reference, training.sweep.reference
    fits = {
        f"{name} = a x^b": (fit_power_law(own, other), ("a", "b")),
        f"{name} = a2 x^2 + a1 x + a0": (fit_quadratic(own, other), ("a2", "a1", "a0")),
    }
    rows = [
        (form, name, value, *interval, fit.r_squared)
        for form, (fit, names) in fits.items()
        for name, value, interval in zip(names, fit.coefficients, fit.intervals, strict=True)
    ]
    columns = ["form", "coefficient", "value", "lower", "upper", "r_squared"]
    return pd.DataFrame(rows, columns=columns)


def error_chart(training: TrainingSet, calibration: Calibration) -> Chart:
    """The error before and after correction, against each parameter that varies continuously."""
    ratio, panels = Axis(f"Ratio to {reference_name(training.sweep)}"), []
    series = {training.method: training.predicted, "calibrated, held out": training.held_out.value}
    for name, values in training.parameters.items():
        if values.nunique() > 2:
            column = calibration.column(str(name))
            lines = [
                Line(label, values / column.scale, each / training.reference, "points")
                for label, each in series.items()
            ]
            axis = Axis(column.name.replace("_", " "), as_written(column.written), is_wide(values))
            panels.append(Panel(axis, ratio, lines))
    radians = "" if calibration.columns else " Rotations are in radians."
    return Chart("errors", f"Where the error lies.{radians}", panels)


def _write(
    folder: OutputFolder,
    training: TrainingSet,
    calibration: Calibration,
    table: pd.DataFrame,
    system: str,
) -> None:
    sweep, own = training.sweep, training.predicted
    bins, forms = errors_by_parameter(training), paper_forms(training)
    series = {training.method: own, _shown_name(calibration, training): training.held_out.value}
    parity = parity_chart(sweep, series, training.reference)
    of_forms = f"x is the {sweep.quantity} by {training.method}, in SI. Intervals are 95%."
    sections = [
        Section("Summary", table.attrs["formula"], warnings=table.attrs["warnings"]),
        *correction_sections(calibration),
        Section(
            f"Agreement with {reference_name(sweep)}",
            [legend(sweep)],
            table.replace({"method": table.attrs["shown_as"]}),
            [parity],
        ),
        Section("Where the error lies", charts=[error_chart(training, calibration)]),
        Section("By quartile", ["Parameters are in SI."], bins, level=3),
        Section("The papers' forms", [of_forms], forms),
        *copy_sections(calibration),
    ]
    corrected = own * np.exp(correction(calibration.terms, training.parameters))
    # Held-out values are from the folds' own fits; "corrected" is from the formula that is stated.
    cases = training.parameters.assign(predicted=own, corrected=corrected)
    held_out = training.held_out.copy()
    held_out["fe" if sweep.reference == "fe" else "reference"] = training.reference
    contents = (
        calibration.to_json(),
        to_csv(bins),
        to_csv(forms),
        to_csv(held_out.reset_index()),
        to_csv(cases.reset_index()),
        table.attrs["python"],
        workbook(calibration, cases, sweep.unit),
    )
    family = "" if sweep.columns else f" for {calibration.family}"
    files: dict[str, Any] = dict(zip(_FILES, contents, strict=True))
    title = f"Calibration of {training.method}{family}"
    write_report(folder, title, sections, table, system, files, _agreement_file(folder.path))


def _agreement_file(folder: Path) -> str:
    """A sweep's own folder keeps its results; the agreement then goes beside them."""
    return "agreement.csv" if (folder / "sweep.json").exists() else "results.csv"
