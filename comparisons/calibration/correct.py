"""``correct``: a saved calibration, applied to a table of predictions."""

import math

import numpy as np
import pandas as pd

from comparisons.calibration.formula_export import correction_sections
from comparisons.calibration.user_table import UserTable, identifier
from comparisons.commands.inputs import PathName, log
from comparisons.methods.calibration_file import (
    NEAR_COLLAPSE,
    Calibration,
    correction,
    read_calibration,
)
from comparisons.provenance import provenance
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.tables import in_shown_units
from workbench.errors import InputError
from workbench.io.frames import TableLike, table_source
from workbench.source import fingerprint
from workbench.units import unit_system

_VALUES = ["predicted", "corrected", "lower", "upper"]
_MOST_LISTED = 500


def correct(
    table: TableLike,
    calibration: PathName,
    *,
    predicted: str | None = None,
    out: PathName | None = None,
    units: str | None = None,
) -> pd.DataFrame:
    """Apply a saved calibration to each row of a table of predictions.

    Parameters
    ----------
    table : DataFrame or path
        The predictions and the calibration's parameters, as columns. A file is CSV or a workbook.
    calibration : str or path
        The ``calibration.json`` that ``calibrate`` wrote.
    predicted : str, optional
        The column to correct, if it is not called what it was in the fit.
    out : str or path, optional
        A folder for the report.
    units : {"si", "us"}, optional
        The units of the report. Default: those of the predicted column, or else SI.

    Returns
    -------
    pandas.DataFrame
        For each row, ``predicted``, ``corrected``, and the 90% interval from ``lower`` to ``upper``, in
        SI. A row outside the calibration's range has no corrected value, and its ``note`` says why.
    """
    fitted = read_calibration(calibration)
    if fitted.constants:
        mend = "give it to run or sweep with --calibration"
        raise InputError(f"holds fitted constants, and no correction; {mend}", str(calibration))
    user = UserTable.read(table_source(table), [predicted or fitted.method, *fitted.used])
    for warning in user.table.warnings:
        log.warning(warning)
    place = user.place(predicted or fitted.method, "--predicted")
    column = user.column(place)
    unit = fitted.columns.get("predicted", column).unit
    system = unit_choice(units, unit_system(column.written) or "si")
    folder = None if out is None else OutputFolder(out)
    own, parameters = user.numbers(place, unit), _parameters(user, fitted)

    # Check the ranges of the parameters that the table has. The joint region needs all of them.
    every = fitted.other_ranges | fitted.ranges
    checked = {name: ends for name, ends in every.items() if name in parameters}
    region = fitted.region if checked.keys() >= fitted.ranges.keys() else None
    within = fitted.model_copy(update={"ranges": checked, "other_ranges": {}, "region": region})
    rows = []
    for index, (name, value) in enumerate(zip(user.names(), own, strict=True)):
        given = {key: float(values[index]) for key, values in parameters.items()}
        note = (
            str(within.outside(given) or "") if value > 0 else "there is no prediction above zero"
        )
        best = math.nan if note else value * math.exp(correction(fitted.terms, given))
        spread = math.nan if note else float(fitted.spread(given))
        rows.append((name, value, best, best / spread, best * spread, unit, note))
    result = pd.DataFrame(rows, columns=["case", *_VALUES, "unit", "note"])
    result.attrs = {"provenance": provenance(fingerprint(fitted.to_json(), rows)), "units": system}
    if missed := int(result.corrected.isna().sum()):
        log.warning(f"{missed} of {len(result)} rows are not corrected; the note of each says why")
    if folder:
        text = [f"{len(result)} rows; results.csv has every one."]
        listed = Section("Corrected values", text, readable(result)[:_MOST_LISTED])
        sections = [listed, *correction_sections(fitted)]
        write_report(folder, f"{user.path.name}, corrected", sections, result, system)
    return result


def readable(result: pd.DataFrame) -> pd.DataFrame:
    """Convert the table that ``correct`` returns to the units of its report."""
    return in_shown_units(result, _VALUES, result.attrs["units"])


def _parameters(user: UserTable, fitted: Calibration) -> dict[str, np.ndarray]:
    """Read the parameters' columns.

    Those in the formula are required; any other only has its range checked.
    """
    names = [identifier(header.name).rstrip("_") for header in user.table.headers]
    found, absent = {}, []
    for name in (*fitted.ranges, *fitted.other_ranges, NEAR_COLLAPSE):
        column = fitted.column(name)
        if names.count(name.rstrip("_")) > 1:
            raise InputError("names two columns; keep one", str(user.path), column.name)
        if name.rstrip("_") in names:
            found[name] = user.numbers(names.index(name.rstrip("_")), column.unit)
        elif name in fitted.used:
            problem = "is missing, and the correction needs it; add that column"
            raise InputError(problem, str(user.path), column.name)
        elif name in fitted.ranges:
            absent.append(column.name)
    if absent:
        log.warning(f"{user.path} lacks {', '.join(absent)}, whose range is therefore not checked")
    return found
