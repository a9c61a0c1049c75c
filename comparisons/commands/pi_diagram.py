"""A case's own load on a rough pressure-impulse diagram, for the report of a run."""

import numpy as np

from comparisons.commands.pi_search import CurveCase, IsoDamage, curve_case
from comparisons.kinds import kind_of
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.errors import AnalysisError
from workbench.loads.pulses import Pulse, equivalent_triangle
from workbench.loads.shapes import impulse_unit
from workbench.response_limits import ResponseLimit
from workbench.schema.case import Case

_POINTS, _TOLERANCE = 11, 0.01
_MOST_SAMPLES = 300  # A longer record would be followed through every wiggle at every trial.


def _limit(analyses: Analyses[Case]) -> ResponseLimit:
    """That of its design; or else the strictest that ``sdof`` meets, or yield if it has no ladder."""
    if analyses.limit:
        return analyses.limit
    result = analyses.results["sdof"]
    ladder = analyses.damage_levels or [ResponseLimit("yield", ductility=1.0)]
    rank = int(result["response_limit"]) if "response_limit" in result else len(ladder)
    return ladder[min(rank, len(ladder) - 1)]


def _shape(case: CurveCase) -> tuple[Pulse, str]:
    """The pulse, and in words what it is if it is not the case's own."""
    if case.load.varying_key and (one_pulse := kind_of(case).one_pulse):
        without = ", with no negative phase" if case.load.adds_suction else ""
        words = f"a uniform triangle that does like work{without}"
        return equivalent_triangle(one_pulse(case)), words
    pulse = case.load.pulse()
    if len(pulse.points.x) > _MOST_SAMPLES:
        return equivalent_triangle(pulse), "the triangle of equal peak and impulse"
    return pulse, ""


def case_diagram(analyses: Analyses[Case]) -> list[Chart]:
    """By ``sdof``, if that was run and the case has such a curve."""
    case = curve_case(analyses.case)
    if not case or case.load.carried_mass or "sdof" not in analyses.results:
        return []
    (shape, stand_in), limit = _shape(case), _limit(analyses)
    curve = IsoDamage(case, limit, shape)
    try:
        turning = curve.turning_time
    except AnalysisError:
        return []
    ends = min(turning / 20, shape.duration / 2), max(20 * turning, 2 * shape.duration)
    durations = np.geomspace(*ends, _POINTS)
    peaks = np.array(
        [each.peak for each in curve.trace("sdof", curve.guesses(durations), _TOLERANCE)]
    )
    if np.isnan(peaks).all():
        return []
    lines = [
        Line(f"sdof at {limit.name}", peaks * durations * curve.fullness, peaks),
        Line("this case's load", [shape.impulse], [shape.peak], "points", 1),
    ]
    axes = (
        Axis("Impulse", impulse_unit(case.load.unit), True),
        Axis("Peak load", case.load.unit, True),
    )
    caption = "Loads above and to the right of the curve exceed the limit. Shear is not in it."
    if case.design:
        caption = "Loads above and to the right of the curve do not pass the design check."
    if stand_in:
        caption += f" The load is taken as {stand_in}."
    return [Chart("pressure-impulse", caption, [Panel(*axes, lines)])]
