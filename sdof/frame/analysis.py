"""The recommended simplified method for a frame."""

from collections.abc import Callable
from functools import partial

import numpy as np

from sdof.frame.mechanisms import sway_mechanisms
from sdof.frame.single_mode import single_mode
from sdof.oscillator.modal import ModalStructure, Response, StoppingRule
from sdof.oscillator.on_pushover import NEAR_COLLAPSE
from workbench.calculation import RECORD
from workbench.curves import RESISTANCE_HISTORY, Array, Curve
from workbench.findings import Finding
from workbench.response.drifts import QUIET_PERIODS, frame_values, watched_sways
from workbench.response.peaks import LOAD_HAS_ACTED, peak_of, peak_values, rebound_findings
from workbench.response.pushover import Capacity
from workbench.response.sheet_steps import modal_steps
from workbench.results import Result, collapsed, measures
from workbench.schema.frame import COLLAPSE_DRIFT, FrameCase


def analyse_frame(case: FrameCase, capacity: Capacity, with_higher_modes: bool = True) -> Result:
    """Every mode, yielding along the first-mode pushover and in the sway mechanisms; or the first alone."""
    frame, pulse, period = case.frame, case.load.pulse(), float(capacity.periods[0])
    forces, curves = frame.exposed_heights * case.line_load_per_load, {"resistance": capacity.curve}

    def is_too_far(sways: Array) -> bool:
        return bool(np.abs(frame.drifts(sways)).max() > COLLAPSE_DRIFT)

    respond: Callable[[float], Response] = partial(single_mode, capacity, forces, pulse)
    if with_higher_modes:
        respond = partial(
            ModalStructure(capacity, sway_mechanisms(case)).respond,
            lambda times: np.outer(forces, pulse.impulse_until(times)),
            pulse.acting,
            StoppingRule(
                partial(watched_sways, frame), is_too_far, QUIET_PERIODS, with_rebound=True
            ),
        )
    response = respond(1.0)
    times, sways = response.times, response.displacements
    curves["displacement"] = Curve(times, sways[:, -1])
    curves[RESISTANCE_HISTORY] = response.total_resistance(
        capacity.masses, lambda times: forces.sum() * pulse.impulse_until(times)
    )
    if is_too_far(sways):
        return collapsed(Finding("past-drift", storey=None, drift=COLLAPSE_DRIFT), curves)
    if response.has_collapsed():
        return collapsed(Finding("past-capacity-curve"), curves)
    peak, time, index = peak_of(times, sways[:, -1], pulse.acting[1] + LOAD_HAS_ACTED * period)
    values = frame_values(frame, sways, peak, time, index, period)
    yield_displacement, yield_resistance = capacity.yield_point
    values |= peak_values(peak, time, period, yield_displacement) | measures(
        yield_resistance=yield_resistance
    )
    steps = modal_steps(capacity, peak) if RECORD.is_on else ()
    result = Result("ok", values, curves=curves, findings=rebound_findings(values), steps=steps)
    if respond(NEAR_COLLAPSE).ran_off:
        return result.with_findings(Finding("near-collapse", multiple=NEAR_COLLAPSE))
    return result
