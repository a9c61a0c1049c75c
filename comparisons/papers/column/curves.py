"""Figs 1, 5 and 10: pressure-impulse and moment-curvature curves."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from comparisons.commands.pi_search import IsoDamage
from comparisons.methods.child_process import child_process
from comparisons.papers.column.study_column import study_column
from comparisons.papers.ledger import (
    Reproduction,
    Tolerance,
    ours,
    published,
    ratios,
    recompute,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.workers import run_all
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
    panel = Panel(
        Axis("Impulse, I / (u √(kM))", log=True), Axis("Force, 2P / (k u)", log=True), lines
    )
    return Reproduction(entries, [Chart("figure-1", "From the exact solution.", [panel])])


def _figure_5() -> Reproduction:
    entries, lines = [], []
    for colour, ratio in enumerate(_AXIAL[::2]):
        case = study_column(ratio).parse_as(MemberCase)
        layout, axial = kent_park_layout(case.material, RateFactors()), case.member.axial_load
        own = moment_curvature(layout, axial, 200)
        fe = child_process().call(
            fe_section.moment_curvature, layout, axial, own.curvature[-1], 0.03
        )
        lines += [
            Line(f"N/Nmax {ratio:g}", own.curvature, own.moment, colour=colour),
            Line("", fe.curvature, fe.moment, "dashed", 7),
        ]
        why = f"the published curve is lost; OpenSees gives {fe.moment.max() / 1e3:.1f} kN.m"
        entries.append(
            ours(
                "figure-5",
                f"N/Nmax {ratio:g}",
                "peak_moment",
                own.moment.max(),
                "N*m",
                "assumed",
                why,
            )
        )
    panel = Panel(Axis("Curvature", "1/m"), Axis("Moment", "N*m"), lines)
    caption = (
        "On an assumed section, with no strain rate, to crushing of the core. Dashed: OpenSees."
    )
    return Reproduction(entries, [Chart("figure-5", caption, [panel])])


@cache
def _peak(method: str, ratio: float, duration: float) -> float:
    """The pressure at which 2 degrees, or else collapse, is reached."""
    damage = IsoDamage(study_column(ratio).parse_as(MemberCase), _LIMIT, Friedlander(1e6, 0.01))
    force, impulse = damage.estimate
    return damage.solve(method, duration, force + 2 * impulse / duration, 5e-3).peak


def _curves(method: str, durations: Array = _DURATIONS) -> dict[float, Curve]:
    """Peak pressure against impulse, by axial ratio."""

    def curve(ratio: float) -> Curve:
        peaks = np.array([_peak(method, ratio, each) for each in durations.tolist()])
        return Curve(peaks * durations / 2, peaks)

    return dict(zip(_AXIAL, run_all(curve, _AXIAL), strict=True))


def asymptote_series() -> pd.DataFrame:
    """Each end of each curve by the paper's method, against that of the next lower axial load."""
    curves = _curves(_METHODS[0], _DURATIONS[[0, -1]])
    return ratios(
        (f"{name}, N/Nmax {ratio:g}", curves[ratio][axis][end], curves[lower][axis][end])
        for lower, ratio in pairwise(_AXIAL)
        for name, axis, end in (("impulse", 0, 0), ("pressure", 1, -1))
    )


def _figure_10() -> Reproduction:
    entries, panels = [], []
    for method in _METHODS:
        lines = []
        for ratio, (impulses, peaks) in _curves(method).items():
            case, why = f"N/Nmax {ratio:g}: {method}", "the published curve is lost"
            entries.append(
                ours("figure-10", case, "impulse_at_1_ms", impulses[0], "Pa*s", "assumed", why)
            )
            entries.append(
                ours("figure-10", case, "pressure_at_1_s", peaks[-1], "Pa", "assumed", why)
            )
            lines.append(Line(f"N/Nmax {ratio:g}", impulses, peaks))
        panels.append(
            Panel(Axis("Impulse", "Pa*s", True), Axis("Peak pressure", "Pa", True), lines, method)
        )
    caption = (
        "At 2 degrees, or at crushing or collapse where that comes first; on an assumed section."
    )
    return Reproduction(entries, [Chart("figure-10", caption, panels)])


def reproduce() -> Reproduction:
    """All three."""
    return _figure_1() + _figure_5() + _figure_10()
