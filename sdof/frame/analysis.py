"""The recommended simplified method for a frame."""

from collections.abc import Callable
from functools import partial

import numpy as np

from sdof.frame.mechanisms import sway_mechanisms
from sdof.frame.single_mode import single_mode
from sdof.oscillator.modal import ModalStructure, Response, Watch
from sdof.oscillator.on_pushover import NEAR_COLLAPSE
from workbench.curves import Array, Curve
from workbench.response.drifts import QUIET_PERIODS, frame_values, watched_sways
from workbench.response.peaks import near_collapse_note, peak_of, rebound_note
from workbench.response.pushover import Capacity
from workbench.results import Measure, Result, join_notes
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
            Watch(partial(watched_sways, frame), is_too_far, QUIET_PERIODS, with_rebound=True),
        )
    response = respond(1.0)
    times, sways = response.times, response.displacements
    if is_too_far(sways):
        note = f"a storey passes {COLLAPSE_DRIFT:.0%} drift"
        return Result("collapsed", note=note, curves=curves)
    if response.has_collapsed():
        return Result("collapsed", note="passes the end of its capacity curve", curves=curves)
    curves["displacement"] = Curve(times, sways[:, -1])
    peak, time, index = peak_of(times, sways[:, -1], pulse.acting[1] + 0.75 * period)
    values = frame_values(frame, sways, peak, time, index, period)
    yield_displacement, yield_resistance = capacity.yield_point
    values["ductility"] = Measure(peak / yield_displacement, "1")
    values["yield_resistance"] = Measure(yield_resistance, "N")
    details = {"near_collapse": float(respond(NEAR_COLLAPSE).ran_off)}
    near = near_collapse_note(NEAR_COLLAPSE) if details["near_collapse"] else ""
    return Result("ok", values, join_notes(rebound_note(values), near), curves, details=details)
