"""The FE reference for an oscillator."""

import math
from dataclasses import replace

import numpy as np

from fe_models.engine.opensees import ops
from fe_models.engine.time_history import Blast, run_transient
from fe_models.oscillator.model import build_oscillator, links, spring_force
from workbench.curves import RESISTANCE_HISTORY, Array, Curve
from workbench.findings import Finding
from workbench.response.peaks import (
    peak_of,
    peak_values,
    rebound_demands,
    rebound_findings,
    rebound_of,
)
from workbench.results import Result, measures
from workbench.schema.oscillator import OscillatorCase

_STEPS_PER_PERIOD = 500
_MOST_SHORTENING = 10.0  # Of the step, for a backbone's steepest segment.


def analyse_oscillator(case: OscillatorCase, fineness: float = 1.0) -> Result:
    """``fe`` for an oscillator. A ``fineness`` of 2 halves the step."""
    spring, model = case.oscillator, build_oscillator(case.oscillator)
    period, shortening, ends = float(model.modes(1)[0][0]), 1.0, links(spring, model)
    if spring.backbone:  # At rest the tangent is that of the stiffer direction.
        period = 2 * math.pi * math.sqrt(spring.mass / spring.stiffness)
        steepest = max(np.abs(law.slopes).max() for law in spring.laws)
        shortening = min(math.sqrt(steepest / spring.stiffness), _MOST_SHORTENING)

    def watch(row: Array) -> Finding | None:
        for side, (element, end) in enumerate(ends):
            if ops.eleResponse(element, "deformation")[0] > end:
                return spring.laws[side].ending(in_rebound=bool(side))
        return None

    history = run_transient(
        model,
        Blast.uniform(model.pattern * case.force_per_load, case.load.pulse()),
        period,
        round(_STEPS_PER_PERIOD * shortening),
        np.eye(1),
        fineness=fineness,
        damping_ratio=spring.damping_ratio,
        watch=watch,
    )
    displacement = history.displacements[:, 0]
    curves = {"displacement": Curve(history.times, displacement)}
    curves[RESISTANCE_HISTORY] = Curve(history.times, spring_force(spring, history.forces))
    result = Result(curves=curves, assumptions=(history.describe(),))
    if history.stopped:
        return result.as_collapse(history.stopped)
    peak, time, index = peak_of(history.times, displacement)
    (forth, back), rebound = spring.yield_displacements, rebound_of(displacement, index)
    values = peak_values(peak, time, period, forth)
    values |= measures(rebound_displacement=rebound) | rebound_demands(rebound, back)
    values |= measures(energy_error=history.energy_errors[index])
    return replace(result, values=values, findings=rebound_findings(values))
