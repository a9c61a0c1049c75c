"""Figs 1, 5 and 10: pressure-impulse and moment-curvature curves."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np
import pandas as pd

from comparisons.commands.pi_search import IsoDamage
from comparisons.measured.readings import Combination
from comparisons.methods.child_process import child_process
from comparisons.papers.column.study_column import GIVEN, readings, study_column
from comparisons.papers.common import plot
from comparisons.papers.curve_verdict import SCALED_IMPULSE
from comparisons.papers.ledger import (
    Reproduction,
    Tolerance,
    ours,
    published,
    ratios,
    recompute,
    slip_in_formula,
)
from comparisons.papers.stored_runs import Numbers, StoredRuns, with_procedure, without_procedure
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from fe_models.engine import moment_curvature as fe_section
from sdof import peaks_for_ductility
from sdof.member.moment_curvature import moment_curvature
from workbench.curves import Array, Curve
from workbench.loads.pulses import Friedlander
from workbench.materials.kent_park import kent_park_layout
from workbench.response_limits import ResponseLimit
from workbench.results import RateFactors
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_AXIAL = (0.0, 0.2, 0.4, 0.6)  # N/Nmax of the curves that are drawn.
# The claim is tested in finer steps, since a rise and a fall can cancel within a long one.
_AXIAL_STEPS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7)
_DURATIONS = np.array([float(f"{each:.3g}") for each in np.geomspace(1e-3, 1.0, 19)])  # s
_ENDS = _DURATIONS[[0, -1]]
_LIMIT = ResponseLimit("2 degrees", rotation=math.radians(2))
_SHOWN_CURVATURE = 0.05  # 1/m
_MARKED = np.linspace(0, _SHOWN_CURVATURE, 11)[1:]  # OpenSees's curves would lie hidden under ours.
_METHODS = ("sdof-column-paper", "sdof")


def _figure_1() -> Reproduction:
    """Fig. 1: the dimensionless P-I curve of an elastic oscillator, and its two asymptotes."""
    durations = np.geomspace(1e-3, 1e4, 200)
    forces = peaks_for_ductility(1.0, 1.0, 1.0, 1.0, durations)
    impulses, printed = forces * durations / 2, published("column")
    ends = Tolerance(0.001, "the curve is followed from 0.001 to 10,000 radians of vibration")
    entries = [
        recompute(printed["figure-1", "eq. 24", "force_asymptote"], 2 * forces[-1], ends),
        recompute(printed["figure-1", "eq. 27", "impulse_asymptote"], impulses[0], ends),
    ]
    shown = (forces < 25) & (impulses < 50)
    lines = [
        Line("triangular pulse", impulses[shown], 2 * forces[shown]),
        Line("asymptotes", [1, 1, 50], [50, 1, 1], "guide"),
    ]
    force = Axis("Force, 2P / (k u)", log=True)
    chart = plot("figure-1", "From the exact solution.", SCALED_IMPULSE, force, lines)
    return Reproduction(entries, [chart])


def _figure_5() -> Reproduction:
    """Fig. 5: moment against curvature under four axial loads, by our fibres and by OpenSees."""
    entries, lines = [], []
    checks: list[tuple[float, float]] = []
    for colour, ratio in enumerate(_AXIAL):
        case = study_column(ratio).parse_as(MemberCase)
        layout, axial = kent_park_layout(case.material, RateFactors()), case.member.axial_load
        own = moment_curvature(layout, axial, 400)
        last, label = own.curvature[-1], f"N/Nmax {ratio:g}"
        fe = child_process().call(fe_section.moment_curvature, layout, axial, last, 0.03)
        lines.append(Line(label, own.curvature, own.moment, colour=colour).until(_SHOWN_CURVATURE))
        marked = _MARKED[fe.curvature[-1] >= _MARKED]
        checks += zip(marked, np.interp(marked, fe.curvature, fe.moment), strict=True)
        why = f"the published curve is lost; OpenSees gives {fe.moment.max() / 1e3:.1f} kN.m"
        entries.append(ours("figure-5", label, "peak_moment", own.moment.max(), "N*m", why))
    curvatures, moments = np.transpose(checks)
    lines.append(Line("OpenSees", curvatures, moments, "ringed"))
    axes = Axis("Curvature", "1/m"), Axis("Moment", "N*m")
    text = "On an assumed section, with no strain rate."
    return Reproduction(entries, [plot("figure-5", text, *axes, lines)])


def _equation_20() -> Reproduction:
    """Record the slip in eq. 20, which its dimensions show. It has no number to compare."""
    slip = (
        "its concrete term integrates a stress times a lever over the depth alone, which gives a force "
        "and not a moment; the section's width b is missing, and we include it"
    )
    return Reproduction([slip_in_formula("equation-20", "concrete term", "moment", "N*m", slip)])


def _limiting_peak(source: CaseSource) -> Numbers:
    """Find the peak pressure in Pa at which a column reaches 2 degrees, or collapses before that."""
    column, procedure = without_procedure(source)
    damage = IsoDamage(column.parse_as(MemberCase), _LIMIT, Friedlander(1e6, 0.01))
    (force, impulse), duration = damage.estimate, procedure["duration"]
    guess = force + 2 * impulse / duration
    return {"peak": damage.solve(procedure["method"], duration, guess, 2e-3).peak}


def _point(method: str, ratio: float, duration: float, reading: Combination) -> CaseSource:
    """The search for one point. It brings its own pulses, so no reading of the burst bears on it."""
    column = study_column(ratio, reading=reading).with_values(
        {"load": study_column(0).data["load"]}
    )
    return with_procedure(column, method=method, duration=float(duration))


def _points() -> Iterator[CaseSource]:
    for method, ratio, duration in product(_METHODS, _AXIAL, _DURATIONS.tolist()):
        yield _point(method, ratio, duration, GIVEN)
    for ratio, duration, reading in product(_AXIAL_STEPS, _ENDS.tolist(), readings()):
        yield _point(_METHODS[0], ratio, duration, reading)


POINTS = StoredRuns("column", "pressure-impulse", _points, _limiting_peak)


def _curves(
    method: str, axial: Sequence[float], durations: Array, reading: Combination = GIVEN
) -> dict[float, Curve]:
    """Peak pressure against impulse, by axial ratio."""

    def curve(ratio: float) -> Curve:
        found = (POINTS.of(_point(method, ratio, each, reading)) for each in durations)
        peaks = np.array([each["peak"] for each in found])
        return Curve(peaks * durations / 2, peaks)

    return {ratio: curve(ratio) for ratio in axial}


def asymptote_series(reading: Combination = GIVEN) -> pd.DataFrame:
    """Pair each asymptote by the paper's method with the same one under the next lower axial load."""
    curves, rows = _curves(_METHODS[0], _AXIAL_STEPS, _ENDS, reading), []
    for (_, lower), (ratio, curve) in pairwise(curves.items()):
        rows.append((f"impulse, N/Nmax {ratio:g}", curve.x[0], lower.x[0]))
        rows.append((f"pressure, N/Nmax {ratio:g}", curve.y[-1], lower.y[-1]))
    return ratios(rows)


def _figure_10() -> Reproduction:
    """Fig. 10: P-I curves under each axial load, by the paper's oscillator and by ours."""
    entries, panels = [], []
    for method in _METHODS:
        lines = []
        for ratio, (impulses, peaks) in _curves(method, _AXIAL, _DURATIONS).items():
            case, why = f"N/Nmax {ratio:g}: {method}", "the published curve is lost"
            entries.append(ours("figure-10", case, "impulse_at_1_ms", impulses[0], "Pa*s", why))
            entries.append(ours("figure-10", case, "pressure_at_1_s", peaks[-1], "Pa", why))
            lines.append(Line(f"N/Nmax {ratio:g}", impulses, peaks))
        axes = Axis("Impulse", "Pa*s", True), Axis("Peak pressure", "Pa", True)
        panels.append(Panel(*axes, lines, method))
    text = (
        "Crushing or collapse is the limit where it comes first. On an assumed section, from stored "
        "analyses."
    )
    return Reproduction(entries, [Chart("figure-10", text, panels)])


def reproduce() -> Reproduction:
    """Reproduce Figs 1, 5 and 10, and check eq. 20."""
    return _figure_1() + _figure_5() + _equation_20() + _figure_10()
