"""Figs 1, 5 and 10: pressure-impulse and moment-curvature curves."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from comparisons.commands.pi_search import IsoDamage
from comparisons.methods.child_process import child_process
from comparisons.papers.column.study_column import study_column
from comparisons.papers.common import plot, run_by_key
from comparisons.papers.curve_verdict import SCALED_IMPULSE
from comparisons.papers.ledger import Reproduction, Tolerance, ours, published, ratios, recompute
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

_AXIAL = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7)
_DURATIONS = np.geomspace(1e-3, 1.0, 6)  # s
_LIMIT = ResponseLimit("2 degrees", rotation=math.radians(2))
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
    for colour, ratio in enumerate(_AXIAL[::2]):
        case = study_column(ratio).parse_as(MemberCase)
        layout, axial = kent_park_layout(case.material, RateFactors()), case.member.axial_load
        own = moment_curvature(layout, axial, 200)
        last, label = own.curvature[-1], f"N/Nmax {ratio:g}"
        fe = child_process().call(fe_section.moment_curvature, layout, axial, last, 0.03)
        lines.append(Line(label, own.curvature, own.moment, colour=colour))
        lines.append(Line("", fe.curvature, fe.moment, "dashed", 7))
        why = f"the published curve is lost; OpenSees gives {fe.moment.max() / 1e3:.1f} kN.m"
        entries.append(ours("figure-5", label, "peak_moment", own.moment.max(), "N*m", why))
    axes = Axis("Curvature", "1/m"), Axis("Moment", "N*m")
    text = "On an assumed section, with no strain rate, to crushing of the core. Dashed: OpenSees."
    return Reproduction(entries, [plot("figure-5", text, *axes, lines)])


@cache
def _peak(method: str, ratio: float, duration: float) -> float:
    """Find the peak pressure in Pa at which the column reaches 2 degrees, or collapses before that."""
    damage = IsoDamage(study_column(ratio).parse_as(MemberCase), _LIMIT, Friedlander(1e6, 0.01))
    force, impulse = damage.estimate
    return damage.solve(method, duration, force + 2 * impulse / duration, 5e-3).peak


def _curves(method: str, durations: Array = _DURATIONS) -> dict[float, Curve]:
    """Peak pressure against impulse, by axial ratio."""

    def curve(ratio: float) -> Curve:
        peaks = np.array([_peak(method, ratio, each) for each in durations.tolist()])
        return Curve(peaks * durations / 2, peaks)

    return run_by_key(curve, _AXIAL)


def asymptote_series() -> pd.DataFrame:
    """Pair each asymptote by the paper's method with the same one under the next lower axial load."""
    curves, rows = _curves("sdof-column-paper", _DURATIONS[[0, -1]]), []
    for (_, lower), (ratio, curve) in pairwise(curves.items()):
        rows.append((f"impulse, N/Nmax {ratio:g}", curve.x[0], lower.x[0]))
        rows.append((f"pressure, N/Nmax {ratio:g}", curve.y[-1], lower.y[-1]))
    return ratios(rows)


def _figure_10() -> Reproduction:
    """Fig. 10: P-I curves under each axial load, by the paper's oscillator and by ours."""
    entries, panels = [], []
    for method in _METHODS:
        lines = []
        for ratio, (impulses, peaks) in _curves(method).items():
            case, why = f"N/Nmax {ratio:g}: {method}", "the published curve is lost"
            entries.append(ours("figure-10", case, "impulse_at_1_ms", impulses[0], "Pa*s", why))
            entries.append(ours("figure-10", case, "pressure_at_1_s", peaks[-1], "Pa", why))
            lines.append(Line(f"N/Nmax {ratio:g}", impulses, peaks))
        axes = Axis("Impulse", "Pa*s", True), Axis("Peak pressure", "Pa", True)
        panels.append(Panel(*axes, lines, method))
    text = "At 2 degrees, or at crushing or collapse where that comes first; on an assumed section."
    return Reproduction(entries, [Chart("figure-10", text, panels)])


def reproduce() -> Reproduction:
    """Reproduce Figs 1, 5 and 10."""
    return _figure_1() + _figure_5() + _figure_10()
