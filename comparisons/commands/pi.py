"""``pi``: pressure-impulse curves."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from comparisons.commands.inputs import (
    Methods,
    PathName,
    input_sections,
    log,
    options_for,
    positive_amount,
    what_was_read,
)
from comparisons.commands.pi_search import CurveCase, IsoDamage, Point, curve_case
from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance
from comparisons.report.charts import Chart
from comparisons.report.display import shown, unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.panels import Axis, Line, Panel, Style
from comparisons.report.progress import progress
from comparisons.runner.rows import note_and_codes
from workbench.errors import InputError
from workbench.loads.pulses import Friedlander
from workbench.loads.shapes import impulse_unit
from workbench.response_limits import COLLAPSE_ROTATION, ResponseLimit
from workbench.size_limits import MAX_CURVE_POINTS
from workbench.source import CaseLike, CaseSource, fingerprint

COLUMNS = ["method", "duration", "peak", "impulse", "unit", "target", "status", "note"]
_ASYMPTOTES = ["peak_asymptote", "impulse_asymptote"]
_MOST_FE_POINTS = 8
WHOLE_CHECK = "The curve is that of the whole design check, shear included."
FLEXURE_ALONE = "The limit is on flexure alone. For a curve with shear in it, use a [design] block."


def _limits(case: CurveCase, ductility: float | None, rotation: str | None) -> list[ResponseLimit]:
    known = kind_of(case).limits
    limits = []
    if ductility is not None:
        if not 1e-3 <= ductility <= 1e4:
            raise InputError("must be from 0.001 to 10,000; correct it", field="ductility")
        limits.append(ResponseLimit(f"ductility {ductility:g}", ductility=ductility))
    if rotation is not None:
        angle = positive_amount(rotation, "rad", "rotation")
        if not (known(case) and angle < COLLAPSE_ROTATION):
            problem = "needs a member or a plate, and an angle from 0 to 30 deg; mend it or give a ductility"
            raise InputError(problem, field="rotation")
        limits.append(ResponseLimit(f"rotation {math.degrees(angle):g} deg", rotation=angle))
    if not (limits or known(case)):
        raise InputError(
            "is missing; an oscillator has no response limits, so give one", field="ductility"
        )
    return limits or analyses_for(case).damage_levels


def curve_rows(
    curve: IsoDamage, methods: tuple[str, ...], points: int
) -> list[tuple[float | str, ...]]:
    """Durations run from a hundredth of the turning time I/P to a thousand times it.

    A history, whose every wiggle must be followed, stops at a hundred. FE takes at most eight of
    the durations, and starts from the simplified answer.
    """
    turning, longest = curve.turning_time, 1e3 if isinstance(curve.shape, Friedlander) else 1e2
    durations = turning * np.geomspace(1e-2, longest, points)
    rows: list[tuple[float | str, ...]] = []
    for method in methods:
        chosen, ends = durations, (math.nan, math.nan)
        if curve.method(method).uses_fe:
            chosen = durations[
                np.unique(np.linspace(0, points - 1, _MOST_FE_POINTS).round().astype(int))
            ]
        elif curve.is_exact and method in kind_of(curve.case).methods:
            ends = curve.estimate
        elif curve.case.design:
            # A reaction grows as a pulse of one impulse gets shorter, so there is no asymptote that way.
            ends = (next(_points(curve, method, [30 * longest * turning])).peak, math.nan)
        else:  # Where energy alone does not give them, they are the method's answer far out each way.
            brief, long = 1e-4 * turning, 30 * longest * turning
            force, impulsive = (next(_points(curve, method, [each])).peak for each in (long, brief))
            ends = (force, impulsive * brief * curve.fullness)
        with progress(f"{method}, {curve.limit.name}", len(chosen)) as advance:
            found = _points(curve, method, chosen.tolist())
            for duration, (peak, status, findings, governs) in zip(
                chosen.tolist(), found, strict=True
            ):
                point = (duration, peak, peak * duration * curve.fullness, curve.case.load.unit)
                note, codes = note_and_codes(findings)
                rows.append((method, *point, curve.limit.name, status, note, *ends, codes, governs))
                advance(1)
    return rows


def _points(curve: IsoDamage, method: str, durations: list[float]) -> Iterator[Point]:
    if curve.is_exact and method == "sdof":
        return map(Point, curve.exact_peaks(np.array(durations)).tolist())
    guesses = curve.guesses(durations)
    if method != "sdof":
        own = zip(guesses, _points(curve, "sdof", durations), strict=True)
        guesses = [each if at.status == "failed" else (each[0], at.peak) for each, at in own]
    return curve.trace(method, guesses)


def pi(
    case: CaseLike,
    ductility: float | None = None,
    rotation: str | None = None,
    *,
    points: int = 30,
    methods: Methods = None,
    out: PathName | None = None,
    units: str | None = None,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Finds pressure-impulse curves: the loads, shaped like the case's own, that just reach a limit.

    With no ``ductility`` or ``rotation``, a case with a ``[design]`` block gets the curve within which it
    passes, and the column ``governs`` names the check at each point. Any other member or plate gets a curve
    in flexure for each response limit.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded.
    ductility : float, optional
        The peak displacement to reach, over that at yield.
    rotation : str, optional
        The support rotation to reach, with its unit, like ``"2 deg"``.
    points : int
        The number on each curve. FE takes at most eight.
    methods : str or list of str, optional
        By default, ``sdof`` and your own.
    out : path, optional
        A folder for the report, its figures and the rows as CSV.
    units : {"si", "us"}, optional
        The units of the report. By default they are those that most of the case is written in.
    plugins : path or list of paths, optional
        Python files with methods of your own.

    Returns
    -------
    DataFrame
        A row for each point, in SI. ``duration`` is in s, ``peak`` is in the row's ``unit``, and ``impulse``
        is in that unit times a second.
    """
    source = CaseSource.of(case)
    if (parsed := curve_case(source.parse())) is None:
        problem = "has no pressure-impulse curve; give an oscillator, a member or a plate"
        raise InputError(problem, source.label, "kind")
    if key := parsed.load.varying_key:
        problem = "has no one pulse to scale; give a pulse, a history or a uniform airblast"
        raise InputError(problem, source.label, f"load.{key}")
    system = unit_choice(units, source.unit_system)
    design_limit = analyses_for(parsed).limit if ductility is None and rotation is None else None
    limits = [design_limit] if design_limit else _limits(parsed, ductility, rotation)
    searched = parsed if design_limit else parsed.without_design()
    options = options_for(parsed, methods, plugins=plugins)
    theirs = (each.name for each in options.user_methods if each.by_default)
    names = options.methods or ("sdof", *theirs)
    if not 2 <= points <= MAX_CURVE_POINTS:
        raise InputError(f"must be from 2 to {MAX_CURVE_POINTS:,}; correct it", field="points")
    folder, shape = None if out is None else OutputFolder(out), parsed.load.pulse()
    # The curve scales the load, so the range of the case's own charge bears only on a design check.
    warnings = [
        str(each) for each in parsed.load.warnings if design_limit or each.code != "close-in"
    ]
    for warning in warnings:
        log.warning(warning)
    rows = [
        row
        for limit in limits
        for row in curve_rows(IsoDamage(searched, limit, shape, options), names, points)
    ]
    table = pd.DataFrame(rows, columns=[*COLUMNS, *_ASYMPTOTES, "findings", "governs"])
    table.attrs = {"provenance": provenance(fingerprint(parsed, limits, points)), "units": system}
    table.attrs["provenance"] |= stamps(options.user_methods, names)
    table.attrs["covers"] = WHOLE_CHECK if design_limit else FLEXURE_ALONE
    table.attrs["read"] = what_was_read(parsed, system)
    if folder:
        own = Line("this case's load", [shape.impulse], [shape.peak], "points", 7)
        sections = [
            Section(
                "Curve", [table.attrs["covers"]], charts=[pi_chart(table, [own])], warnings=warnings
            ),
            Section("Points", table=readable_points(table, system)),
            *input_sections(source, parsed, system),
        ]
        write_report(folder, f"Pressure-impulse curve of {parsed.name}", sections, table, system)
    return table


def pi_chart(table: pd.DataFrame, extra: list[Line]) -> Chart:
    """Each curve with its asymptotes. FE, which has none, is drawn as points."""
    lines, targets, unit = [], list(table.target.unique()), table.unit.iloc[0]
    for (target, method), rows in table.groupby(["target", "method"], sort=False):
        force, impulse = rows[_ASYMPTOTES].iloc[0]
        style: Style = "points" if np.isnan(force) else "line" if method == "sdof" else "dashed"
        lines.append(
            Line(f"{method}, {target}", rows.impulse, rows.peak, style, targets.index(target))
        )
        corner = [impulse, impulse, rows.impulse.max()], [rows.peak.max(), force, force]
        if np.isnan(impulse):
            corner = [rows.impulse.min(), rows.impulse.max()], [force, force]
        lines += [Line("asymptotes", *corner, "guide")] if method == "sdof" else []
    for number, (check, rows) in enumerate(
        table[table.governs != ""].groupby("governs", sort=False)
    ):
        lines.append(Line(f"{check} governs", rows.impulse, rows.peak, "points", number + 1))
    axes = Axis("Impulse", impulse_unit(unit), True), Axis("Peak load", unit, True)
    caption = "Loads above and to the right of a curve exceed its limit."
    return Chart("pressure-impulse", caption, [Panel(*axes, [*lines, *extra])])


def readable_points(table: pd.DataFrame, system: str) -> pd.DataFrame:
    """The points in shown units."""
    unit, readable = table.unit.iloc[0], table[["method", "target"]].copy()
    for name, each in (("duration", "s"), ("peak", unit), ("impulse", impulse_unit(unit))):
        values, label = shown(table[name], each, system)
        readable[f"{name} [{label}]"] = values
    return readable.assign(note=table.note) if table.note.any() else readable
