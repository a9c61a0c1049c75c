"""What several kinds of case do alike."""

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from comparisons.methods.calibration_file import NEAR_COLLAPSE
from comparisons.methods.history import History, total_load
from comparisons.methods.method import Analyses
from workbench.curves import LOAD_HISTORY, RESISTANCE_HISTORY, Curve
from workbench.findings import Finding
from workbench.loads.pulses import Pulse, equivalent_triangle
from workbench.response.peaks import peak_values
from workbench.response.pushover import Capacity, StaticCurve
from workbench.results import Measure, Result, measures, value_of
from workbench.schema.case import CaseT

if TYPE_CHECKING:
    from sdof.ufc_procedure import Idealised
    from workbench.schema.component import ComponentCase


def pulse_parameters(pulse: Pulse, result: Result) -> dict[str, float]:
    """Ductility, and the pulse's equivalent duration and rise time over the period."""
    times, values = pulse.points
    period = result["natural_period"]
    return {
        "ductility": result["ductility"],
        "pulse_to_period": equivalent_triangle(pulse).duration / period,
        "rise_to_period": float(times[values.argmax()] - pulse.onset) / period,
    }


def by_the_manual(system: "Idealised", peak: float, arm: float) -> dict[str, Measure]:
    """The period and resistance of a component as the manual idealises it, and the demands of a peak in m."""
    stiffness = system.resistance / system.yield_displacement
    period = 2 * math.pi * math.sqrt(system.mass_factors[1] * system.mass / stiffness)
    values = peak_values(peak, math.nan, period, system.yield_displacement, arm)
    return values | measures(yield_resistance=system.resistance)


def near_collapse(result: Result) -> dict[str, float]:
    """The parameter that keeps a calibration away from a case that is near collapse."""
    return {NEAR_COLLAPSE: float(result.has("near-collapse"))}


def elastic_plastic(stiffness: float, resistance: float, reach: float) -> StaticCurve:
    """The static curve of an elastic-plastic spring, to ``reach`` m past yield."""
    corner = resistance / stiffness
    curve = Curve(np.array([0.0, corner, corner + reach]), np.array([0.0, resistance, resistance]))
    return StaticCurve(curve, {"yield": corner})


def beyond_pushover(capacity: Capacity) -> Result:
    """The result of a method that would read a pushover past its end."""
    return Result(
        "failed" if capacity.stalled else "collapsed", findings=(Finding("pushover-ends"),)
    )


def component_history(
    case: "ComponentCase", curves: Mapping[str, Curve], pulse: Pulse
) -> History | None:
    """Of a member or a plate under this uniform pulse, unless the load varies or the method has its own.

    The dead load is in it as the method carries it, which is its resistance at the start.
    """
    scale, dead = case.force_per_load, case.dead_load
    if dead and RESISTANCE_HISTORY in curves:
        dead = float(curves[RESISTANCE_HISTORY].y[0])
    if patches := case.patches():
        pulse, scale = (
            patches.weighted_pulse(np.ones(len(patches.peak))),
            2.0,
        )  # They cover half the face.
    return History.of({LOAD_HISTORY: total_load(pulse, scale, dead), **curves})


def untested_settings(case: "ComponentCase", had_suction: bool = False) -> list[str]:
    """The settings with which the measured tests were run, and which this case lacks."""
    material, load = case.material, case.load
    lacking = {
        'strain_rate = "variable"': not case.has_variable_rate,
        "a tensile_strength": material.cracks and not material.tensile_strength,
        'distribution = "by-range"': load.likeness(case.face) == "near-burst"
        and not load.varying_key,
        "no negative phase": load.adds_suction and not had_suction,
        "a negative phase": had_suction and bool(load.with_suction()),
    }
    return [name for name, is_lacking in lacking.items() if is_lacking]


def web_shear_warnings(analyses: Analyses[CaseT]) -> Iterator[Finding]:
    """For a frame or a deck, by the worst method that was run, since ``sdof`` costs them a pushover."""
    usages = (
        value_of(result, f"{mode}_utilisation", 0.0)
        for result in analyses.results.values()
        for mode in ("shear", "direct_shear")
    )
    if (usage := max(usages, default=0.0)) > 1:
        yield Finding("web-shear", utilisation=usage)
