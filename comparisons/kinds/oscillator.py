"""Oscillators."""

import math
from collections.abc import Iterator

import numpy as np

from comparisons.kinds.charts import load_chart, response_charts
from comparisons.kinds.common import elastic_plastic, pulse_parameters
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.history import History, total_load
from comparisons.methods.method import Analyses, Kind, direct_method, fe_method
from comparisons.methods.plugin_adapter import implied_demands, swings
from comparisons.report.charts import Chart
from fe_models.oscillator import analysis as fe_analysis
from sdof.oscillator.analysis import analyse_oscillator, exact_values, is_exact
from workbench.assessment.design_check import limit_checks
from workbench.calculation import Step
from workbench.checks import Check, assumed
from workbench.curves import LOAD_HISTORY, Array
from workbench.findings import Finding
from workbench.loads.pulses import equivalent_triangle
from workbench.loads.shapes import PulseLoad
from workbench.response.peaks import peak_values
from workbench.response.pushover import StaticCurve
from workbench.response.sheet_steps import load_lines
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result
from workbench.schema.oscillator import OscillatorCase


def _parameters(case: OscillatorCase, result: Result) -> dict[str, float]:
    return pulse_parameters(case.load.pulse(), result) | {
        "damping_ratio": case.oscillator.damping_ratio,
        "backbone": float(bool(case.oscillator.backbone)),
        "negative_phase": float(case.load.adds_suction),
    }


def _by_column(case: OscillatorCase) -> dict[str, Array | float]:
    """The exact solution has no findings, and its pulse no rise and no negative phase."""
    values, pulse = exact_values(case), equivalent_triangle(case.load.pulse())
    none = dict.fromkeys(("rise_to_period", "damping_ratio", "backbone", "negative_phase"), 0.0)
    return {**values, **none, "pulse_to_period": pulse.duration / values["natural_period"]}


def _by_hand(case: OscillatorCase, peak: float) -> dict[str, Measure]:
    spring = case.oscillator
    period = 2 * math.pi * math.sqrt(spring.mass / spring.stiffness)
    return peak_values(peak, math.nan, period, spring.yield_displacements[0])


def _assess(analyses: Analyses[OscillatorCase], result: Result) -> Result:
    """No method has a peak past the end of a backbone."""
    spring = analyses.case.oscillator
    for swing, reverse in swings(result) if spring.backbone else ():
        if swing > spring.laws[reverse].x[-1]:
            return result.as_collapse(spring.laws[reverse].ending(reverse))
    return result


def _checks(
    analyses: Analyses[OscillatorCase], result: Result, limit: ResponseLimit
) -> Iterator[Check]:
    yield from limit_checks(result, limit)
    yield assumed("other-modes", Finding("fails-only-as-given"))


def _warnings(analyses: Analyses[OscillatorCase]) -> Iterator[Finding]:
    if analyses.case.oscillator.loaded_area and analyses.case.load.unit == "N":
        yield Finding("area-ignored")


def _implied(case: OscillatorCase, result: Result) -> dict[str, Measure]:
    return implied_demands(result, None, case.oscillator.yield_displacements.__getitem__)


def _static_curve(analyses: Analyses[OscillatorCase], reach: float) -> StaticCurve:
    spring = analyses.case.oscillator
    if spring.backbone:
        return StaticCurve(spring.laws[0].curve, {"yield": spring.yield_displacements[0]})
    return elastic_plastic(spring.stiffness, spring.resistance, reach)


def _closed_form(case: OscillatorCase) -> tuple[float, float, float] | None:
    spring = case.oscillator
    return (
        None
        if spring.damping_ratio or spring.backbone
        else (spring.mass, spring.stiffness, spring.resistance)
    )


def _history(case: OscillatorCase, result: Result) -> History | None:
    """Its support takes the forces of the spring and of the damper."""
    spring, load = case.oscillator, total_load(case.load.pulse(), case.force_per_load)
    if not (history := History.of({LOAD_HISTORY: load, **result.curves})):
        return None
    damping = 2 * spring.damping_ratio * math.sqrt(spring.mass * spring.stiffness)
    times, first = np.unique(result.curves["displacement"].x, return_index=True)
    velocities = np.gradient(result.curves["displacement"].y[first], times)
    velocity = np.interp(history.time, times, np.append(0.0, velocities[1:]))
    return history.or_reaction(history.resistance + damping * velocity)


def _steps_given(case: OscillatorCase) -> tuple[Step, ...]:
    spring, pulse = case.oscillator, case.load.pulse()
    lines = load_lines(pulse, case.load.unit)
    if case.load.unit == "Pa":
        lines.note("F = P*A_F", pulse.peak * case.force_per_load, A_F=case.force_per_load)
    lines.note("M_e", spring.mass).note("K", spring.stiffness)
    lines.note("R_u", spring.resistance, "the case file")
    return (lines.note("zeta", spring.damping_ratio) if spring.damping_ratio else lines).steps


def _charts(analyses: Analyses[OscillatorCase]) -> list[Chart]:
    """The figures of its report."""
    load = analyses.case.load
    return [*response_charts(analyses), load_chart(load.pulse(), load.unit)]


KIND = Kind[OscillatorCase](
    methods={
        "sdof": direct_method("The exact solution, or the general integrator", analyse_oscillator),
        "sdof-calibrated": calibrated_method(),
        "fe": fe_method("A mass on an OpenSees spring", fe_analysis.analyse_oscillator),
    },
    headline="peak_displacement",
    charts=_charts,
    history=_history,
    steps_given=_steps_given,
    parameters=_parameters,
    by_hand=_by_hand,
    assess=_assess,
    checks=_checks,
    is_symmetric=lambda case: not case.oscillator.rebound_backbone,
    warnings=_warnings,
    implied=_implied,
    in_columns=lambda case: isinstance(case.load, PulseLoad) and is_exact(case),
    by_column=_by_column,
    static_curves={"sdof": _static_curve},
    is_weaker_in_rebound=lambda case: bool(case.oscillator.rebound_backbone),
    closed_form=_closed_form,
    one_pulse=lambda case: case.load.pulse(),
)
