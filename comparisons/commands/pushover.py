"""``pushover``: a case's static curves as rows, with their report."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from comparisons.commands.inputs import Methods, PathName, input_sections, positive_amount
from comparisons.kinds import analyses_for, kind_named, kind_of
from comparisons.kinds.charts import DISPLACEMENT, RESISTANCE
from comparisons.methods.method import Analyses
from comparisons.provenance import provenance
from comparisons.report.charts import Chart
from comparisons.report.display import shown, unit_choice, with_unit
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.panels import Line, Panel
from comparisons.runner.cases import chosen_names
from comparisons.runner.rows import note_and_codes
from workbench.curves import Curve
from workbench.errors import AnalysisError, CollapseError, InputError, solver_failures
from workbench.findings import Finding
from workbench.response.pushover import StaticCurve
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.schema import CASE_TYPES
from workbench.schema.case import Case
from workbench.source import CaseLike, CaseSource, fingerprint

COLUMNS = ["method", "displacement", "resistance", "event", "status", "note", "findings"]
DEFAULT_METHODS = ("sdof", "fe")
_EVENTS = ("cracking", "yield", "crushing", "rupture")
_ANY_LOAD = {"shape": "triangular", "peak": "1 kN", "duration": "1 ms"}

_Row = tuple[str, float, float, str, str, str, str]


def static_case(source: CaseSource) -> Case:
    """The case, which needs no load if any one pulse would do."""
    kind = str(source.data.get("kind"))
    if "load" not in source.data and kind in CASE_TYPES and kind_named(kind).one_pulse:
        source = source.with_values({"load": _ANY_LOAD})
    return source.parse()


def pushed(analyses: Analyses[Case], method: str, reach: float) -> StaticCurve:
    """A method's curve, cut at ``reach`` m or where it has lost all resistance, with the events on it."""
    try:
        with solver_failures():
            (x, y), events, stalled = analyses.kind.static_curves[method](analyses, reach)
        if len(x) < 2 or y[1] <= 0:
            raise CollapseError(Finding("buckles", load="axial-load"))
    except CollapseError as collapse:
        raise AnalysisError(Finding("does-not-stand", cause=collapse.finding)) from None
    end = min(reach, float(x[-1]))
    if (lost := np.flatnonzero(y < 0)).size:
        last = lost[0]
        end = min(end, float(np.interp(0.0, y[[last, last - 1]], x[[last, last - 1]])))
    end = reach if math.isclose(end, reach, rel_tol=1e-4) else end
    within = {
        name: at for name, at in sorted(events.items(), key=lambda each: each[1]) if at <= end
    }
    travel = np.union1d(x[x < end * (1 - 1e-4)], [*within.values(), end])
    resistance = np.maximum(np.interp(travel, x, y), 0.0)
    return StaticCurve(Curve(travel, resistance), within, stalled and end < reach)


def pushover(
    case: CaseLike,
    to: str,
    methods: Methods = None,
    *,
    out: PathName | None = None,
    units: str | None = None,
) -> pd.DataFrame:
    """Finds the static curve of a case by each method, at static strength and net of P-delta.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded.
    to : str
        The displacement to reach, with its unit, like ``"50 mm"``.
    methods : str or list of str, optional
        By default, those of ``sdof`` and ``fe`` that have a curve for this kind of case.
    out : path, optional
        A folder for the report, its figures and the rows as CSV.
    units : {"si", "us"}, optional
        The units of the report. By default they are those that most of the case is written in.

    Returns
    -------
    DataFrame
        A row for each point, with ``displacement`` in m and the total ``resistance`` in N. ``event`` marks
        the points of first cracking, yield, crushing and rupture.
    """
    source = CaseSource.of(case)
    parsed, system = static_case(source), unit_choice(units, source.unit_system)
    analyses = analyses_for(parsed)
    if not (known := analyses.kind.static_curves):
        problem = "has no static curve; give an oscillator, a member, a plate, a frame or a bridge"
        raise InputError(problem, source.label, "kind")
    reach = _reach(to, parsed, system)
    names = chosen_names(methods, known) or [name for name in DEFAULT_METHODS if name in known]
    folder = None if out is None else OutputFolder(out)
    rows = [row for name in names for row in _rows(analyses, name, reach, system)]
    table = pd.DataFrame(rows, columns=COLUMNS)
    table.attrs = {"provenance": provenance(fingerprint(parsed, reach)), "units": system}
    if folder:
        sections = [
            Section("Curve", charts=[pushover_chart(table)]),
            Section("Events", curve_notes(table), event_table(table, system)),
            *input_sections(source, parsed, system),
        ]
        write_report(folder, f"Static curve of {parsed.name}", sections, table, system)
    return table


def _reach(to: str, case: Case, system: str) -> float:
    reach = positive_amount(to, "m", "to")
    if (arm := kind_of(case).arm) and reach > (limit := arm(case) * math.tan(COLLAPSE_ROTATION)):
        most = with_unit(limit, "m", system)
        raise InputError(f"is past 30 degrees of rotation; give under {most}", field="to")
    return reach


def _rows(analyses: Analyses[Case], method: str, reach: float, system: str) -> Iterator[_Row]:
    """An analysis that stalls keeps the points that converged, and ends with a failed row."""
    try:
        (x, y), events, stalled = pushed(analyses, method, reach)
        end, findings = {"displacement": x[-1], "shown": with_unit(float(x[-1]), "m", system)}, []
        if x[-1] < reach and not stalled:
            findings.append(Finding("curve-ends", is_spent=y[-1] < 1e-6 * y.max(), **end))
        for travel, resistance in zip(x.tolist(), y.tolist(), strict=True):
            event = ", ".join(name for name, at in events.items() if at == travel)
            yield method, travel, resistance, event, "ok", *note_and_codes(findings)
        if stalled:
            raise AnalysisError(Finding("curve-stalled", **end))
    except AnalysisError as failure:
        yield method, math.nan, math.nan, "", "failed", *note_and_codes([failure.finding])


def event_table(table: pd.DataFrame, system: str) -> pd.DataFrame:
    """Each method's events, its greatest resistance and its last point, in shown units."""
    parts = []
    for _, rows in table.dropna(subset="displacement").groupby("method", sort=False):
        greatest = rows.loc[[rows.resistance.idxmax()]].assign(event="greatest resistance")
        points = pd.concat([rows[rows.event != ""], greatest, rows.tail(1).assign(event="end")])
        parts.append(points.sort_values("displacement", kind="stable"))
    points = pd.concat(parts) if parts else table.iloc[:0]
    readable = points[["method", "event"]].copy()
    for name, unit in (("displacement", "m"), ("resistance", "N")):
        values, label = shown(points[name].to_numpy(), unit, system)
        readable[f"{name} [{label}]"] = values
    return readable


def curve_notes(table: pd.DataFrame) -> list[str]:
    """Why any curve ends early."""
    noted = table[table.note != ""].drop_duplicates(["method", "note"])
    return [f"{row.method}: {row.note}" for row in noted.itertuples()]


def pushover_chart(table: pd.DataFrame) -> Chart:
    """The curves, with a marker at each event."""
    points = table.dropna(subset="displacement")
    lines = [
        Line(str(method), rows.displacement, rows.resistance)
        for method, rows in points.groupby("method", sort=False)
    ]
    for number, event in enumerate(_EVENTS, start=2):
        if not (at := points[points.event.str.contains(event)]).empty:
            lines.append(Line(event, at.displacement, at.resistance, "points", number))
    caption = "Total load against displacement, at static strength and net of P-delta."
    return Chart("pushover", caption, [Panel(DISPLACEMENT, RESISTANCE, lines)])
