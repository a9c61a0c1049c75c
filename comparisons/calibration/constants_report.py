"""What ``calibrate --fit-constants`` returns and writes."""

import math

import pandas as pd

from comparisons.calibration.constants_fit import ConstantsFit
from comparisons.calibration.estimation import Estimate
from comparisons.calibration.formula_export import range_table
from comparisons.commands.inputs import log
from comparisons.commands.sweep_summary import agreement_table, legend, parity_chart, reference_name
from comparisons.methods.calibration_file import CALIBRATED, Calibration
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.tables import to_csv
from comparisons.runner.rows import ResultRow, note_and_codes, result_rows, results_table
from comparisons.runner.sweep_files import Sweep
from workbench.findings import in_words

FILES = ("calibration.json", "constants.csv", "held-out.csv")
_COLUMNS = ["constant", "value", "lower", "upper", "default", "lower_bound", "upper_bound"]


def _as_sweep(fit: ConstantsFit) -> Sweep:
    """Every case that has a known answer. One outside the method's range has no rows, and so is declined."""
    known, headline = fit.known, fit.kind.headline
    rows = [
        ResultRow(name, known.reference, headline, value, fit.kind.unit, "ok")
        for name, value in zip(known.names, known.values, strict=True)
        if value > 0
    ]
    cases = pd.DataFrame({"case": [row.case for row in rows]})
    for method, results in ((fit.method, fit.unfitted), (CALIBRATED, fit.held_out_results)):
        for name, result in zip(fit.reference.index, results, strict=True):
            rows += result_rows(name, method, result, headline)
        for place, result in fit.failures.items():
            rows += result_rows(known.names[place], method, result, headline)
    return Sweep(fit.cases[0].kind, results_table(rows), cases, {}, reference=known.reference)


def _basis(estimate: Estimate) -> str:
    """A constant that changes no answer keeps its default, which no data support."""
    is_idle = any(each.code == "constant-idle" for each in estimate.findings)
    return "assumed" if is_idle else "fitted"


def constants_table(fit: ConstantsFit) -> pd.DataFrame:
    """A row for each fitted constant, with its 95% interval and any reason to doubt it."""
    rows = [
        (name, *each[:3], default, lower, upper, _basis(each), *note_and_codes(each.findings))
        for name, each in fit.estimates.items()
        for lower, upper, default in [fit.constants[name]]
    ]
    return pd.DataFrame(rows, columns=[*_COLUMNS, "basis", "note", "findings"])


def readable_constants(constants: pd.DataFrame) -> pd.DataFrame:
    """The same for people, whose notes are given apart."""
    ends = {
        "lower": "95% from",
        "upper": "to",
        "lower_bound": "bounds from",
        "upper_bound": "up to",
    }
    return constants[_COLUMNS].rename(columns={"value": "fitted value", **ends})


def _in_words(fit: ConstantsFit, calibration: Calibration, shown: str) -> list[str]:
    used, total, groups = len(fit.cases), len(fit.known.cases), len(set(fit.groups))
    counts = {
        f"have no value by {calibration.reference}": total - used - len(fit.left_out),
        f"are outside the range of {fit.method}": len(fit.left_out) - len(fit.failures),
        "have failed by it": len(fit.failures),
    }
    rest = "".join(f"; {count} {why}" for why, count in counts.items() if count)
    grouped = f", in {groups} groups" if groups < used else ""
    return [
        f"The constants of {fit.method} are fitted to {used} of {total} cases{rest}. "
        f"{shown} is judged only on cases held out of its fit{grouped}.",
        f"{shown} is {fit.method} with those constants. {calibration.interval}",
        *(
            f"{name}: {in_words(*each.findings)}."
            for name, each in fit.estimates.items()
            if each.findings
        ),
    ]


def summary(fit: ConstantsFit) -> pd.DataFrame:
    """The method with its defaults, and then with fitted constants on held-out cases."""
    calibration, table = fit.calibration(), agreement_table(_as_sweep(fit))
    shown = calibration.shown_name(fit.kind.methods)
    table = table[table.method != calibration.reference].reset_index(drop=True)
    table["missed_collapses"] = [fit.missed_collapses(each) for each in ({}, calibration.fitted)]
    table["coverage"], warnings = [math.nan, fit.coverage], list(fit.known.warnings)
    if fit.failures:
        count, example = len(fit.failures), fit.example(fit.failures)
        warnings.append(
            f"{fit.method} fails on {count} cases, which are left out, such as {example}"
        )
        log.warning(warnings[-1])
    table.attrs = {
        "provenance": calibration.provenance,
        "calibration": calibration.to_json(),
        "formula": _in_words(fit, calibration, shown),
        "warnings": warnings,
        "constants": constants_table(fit).to_dict("list"),
        "shown_as": {CALIBRATED: shown},
    }
    return table


def write(
    folder: OutputFolder, fit: ConstantsFit, table: pd.DataFrame, system: str, results_name: str
) -> None:
    """The report, the calibration and its tables."""
    sweep, calibration, names = _as_sweep(fit), fit.calibration(), table.attrs["shown_as"]
    constants = constants_table(fit)
    series = {fit.method: fit.predicted, names[CALIBRATED]: fit.held_out.value}
    ranges = ["Outside these the method still answers, but says so and gives no interval."]
    sections = [
        Section(
            "Fitted constants",
            table.attrs["formula"],
            readable_constants(constants),
            warnings=table.attrs["warnings"],
        ),
        Section(
            f"Agreement with {reference_name(sweep)}",
            [legend(sweep)],
            table.replace({"method": names}),
            [parity_chart(sweep, series, fit.reference)],
        ),
        Section("Range of the fit", ranges, range_table(calibration).drop(columns="symbol")),
    ]
    held_out = fit.held_out.assign(reference=fit.reference, with_defaults=fit.predicted)
    contents = (table.attrs["calibration"], to_csv(constants), to_csv(held_out.reset_index()))
    files = dict(zip(FILES, contents, strict=True))
    title = f"Constants of {fit.method} for {calibration.family}"
    write_report(folder, title, sections, table, system, files, results_name)
