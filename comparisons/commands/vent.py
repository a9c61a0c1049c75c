"""``vent``: the roof paper's design loop for a vent's area and its leaves' weight."""

import logging
from typing import NamedTuple

import numpy as np
import pandas as pd

from comparisons.commands.inputs import PathName, input_sections, positive_amount
from comparisons.provenance import provenance
from comparisons.report.charts import Chart
from comparisons.report.display import shown, unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.panels import Axis, Line, Panel
from sdof.roof.analysis import analyse_roof
from workbench.curves import Array
from workbench.errors import InputError, as_input_error
from workbench.fields import Amount, tidy_key
from workbench.findings import in_words
from workbench.io.frames import TableLike, TableSource, table_source
from workbench.io.numbers import parse_number
from workbench.io.tables import read_table
from workbench.results import value_of
from workbench.schema.roof import RoofCase
from workbench.source import CaseLike, CaseSource, fingerprint
from workbench.units import convert

log = logging.getLogger("blastbench")

_COLUMNS = {"vent_area": "m^2", "weight": "Pa", "gas_duration": "s"}
_SHOWN = _COLUMNS | {"weight": "weight", "impact_velocity": "rad/s", "impact_stress": "stress"}


class Knee(NamedTuple):
    """Gas duration against vent area for one weight, and the index of its knee."""

    areas: Array
    durations: Array
    position: int


def read_durations(path: TableSource) -> pd.DataFrame:
    """The table of vent area, leaf weight and gas duration, in SI."""
    example = "vent_area [ft^2], weight [psf], gas_duration [ms]"
    table = read_table(path, lambda name: tidy_key(name) in _COLUMNS, example)
    for warning in table.warnings:
        log.warning(warning)
    names, columns = [tidy_key(header.name) for header in table.headers], {}
    for name, unit in _COLUMNS.items():
        if name not in names:
            raise InputError(f"is missing; name the columns {example}", str(path), name)
        index, values = names.index(name), []
        for line, cells in table.rows:
            with as_input_error(f"{path} line {line}", name):
                number = parse_number(cells[index] if index < len(cells) else "", table.decimal)
                values.append(convert(number, table.headers[index].unit, unit))
                if number <= 0:
                    raise ValueError("must be above zero; correct it")
        columns[name] = values
    return pd.DataFrame(columns)


def find_knee(durations: pd.DataFrame) -> Knee | None:
    """For the weight with most rows: the point furthest below the chord between the curve's ends."""
    rows = durations[durations.weight == durations.weight.mode()[0]].sort_values("vent_area")
    areas, times = rows.vent_area.to_numpy(), rows.gas_duration.to_numpy()
    if len(np.unique(areas)) < 3:
        return None
    return Knee(
        areas, times, int((np.interp(areas, areas[[0, -1]], times[[0, -1]]) - times).argmax())
    )


def knee_chart(knee: Knee, name: str = "knee") -> Chart:
    """The curve, its chord and its knee."""
    areas, times, at = knee
    lines = [
        Line("gas duration", areas, times, "joined"),
        Line("chord", areas[[0, -1]], times[[0, -1]], "guide"),
        Line("knee", [areas[at]], [times[at]], "points"),
    ]
    panel = Panel(Axis("Vent area", "m^2"), Axis("Gas duration", "s"), lines)
    return Chart(name, "Beyond the knee, more vent area shortens the gas pressure little.", [panel])


def design_vent(
    case: CaseLike,
    durations: TableLike,
    allowable: str,
    *,
    area: str | None = None,
    leaves: int = 2,
    out: PathName | None = None,
    units: str | None = None,
) -> pd.DataFrame:
    """Chooses a vent's area at the knee of its gas durations, then the lightest leaf strong enough.

    Parameters
    ----------
    case : path, mapping or case
        A roof, which gives the pressures, the stop and the length of the leaves.
    durations : DataFrame or path
        A table of ``vent_area``, ``weight`` and ``gas_duration``, with units in its headers.
    allowable : str
        The greatest impact stress, with its unit, like ``"23 MPa"``.
    area : str, optional
        The vent area to use in place of the knee, with its unit, like ``"50 m^2"``.
    leaves : int
        How many leaves share the vent.
    out : path, optional
        A folder for the report, its figures and the rows as CSV.
    units : {"si", "us"}, optional
        The units of the report. By default they are those that most of the case is written in.

    Returns
    -------
    DataFrame
        A row in SI for each weight that is tabled at that area. ``chosen`` marks the answer.
    """
    durations = table_source(durations, "durations")
    source, table = CaseSource.of(case), read_durations(durations)
    base, system, knee = source.parse(), unit_choice(units, source.unit_system), find_knee(table)
    if not isinstance(base, RoofCase):
        raise InputError('must be "roof" for a vent; give a roof case', source.label, "kind")
    if leaves < 1:
        raise InputError("must be at least 1; correct it", field="leaves")
    limit = positive_amount(allowable, "Pa", "allowable")
    folder = None if out is None else OutputFolder(out)
    if area is None and knee is None:
        raise InputError("has no knee; give three areas at one weight, or an area", str(durations))
    vent = (
        knee.areas[knee.position]
        if area is None and knee
        else positive_amount(str(area), "m^2", "area")
    )
    rows = table[np.isclose(table.vent_area, vent, rtol=5e-3)].sort_values(
        "weight", ignore_index=True
    )
    if rows.empty:
        raise InputError(
            "has no row at that vent area; add one or choose a tabled area", str(durations)
        )
    results = []
    for row in rows.itertuples():
        changes = {
            "leaf.width": Amount(row.vent_area / (leaves * base.leaf.length), "m"),
            "leaf.weight": Amount(row.weight, "Pa"),
            "load.gas_duration": Amount(row.gas_duration, "s"),
        }
        results.append(analyse_roof(source.with_values(changes).parse_as(RoofCase)))
    for name in ("impact_velocity", "impact_stress"):
        rows[name] = [value_of(result, name) for result in results]
    rows["within_allowable"] = rows.impact_stress <= limit
    rows["chosen"] = rows.within_allowable & (rows.within_allowable.cumsum() == 1)
    rows["note"] = [in_words(*result.findings) for result in results]
    inputs = fingerprint(base, table.to_dict("list"), limit, vent, leaves)
    rows.attrs = {"provenance": provenance(inputs), "units": system}
    if folder:
        charts = [knee_chart(knee)] if knee else []
        first = Section("Leaves", table=readable_leaves(rows, system), charts=charts)
        sections = [first, *input_sections(source, base, system)]
        write_report(folder, f"Vent for {base.name}", sections, rows, system)
    return rows


def readable_leaves(table: pd.DataFrame, system: str) -> pd.DataFrame:
    """The rows in shown units."""
    columns = {}
    for name, values in table.items():
        converted, label = shown(values, _SHOWN.get(name, ""), system)
        columns[f"{name} [{label}]" if label else name] = converted
    return pd.DataFrame(columns)
