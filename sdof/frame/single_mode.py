"""A frame as one oscillator on its first-mode pushover."""

import math

import numpy as np

from sdof.oscillator.integrator import integrate
from sdof.oscillator.modal import Response
from sdof.oscillator.motion import Motion
from sdof.oscillator.on_pushover import equivalent_backbone, participation
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.response.pushover import Capacity
from workbench.size_limits import MAX_FE_STEPS

# Our numerical choices: the samples of the history in each period, and the further ones during the load.
_SAMPLES_PER_PERIOD, _SAMPLES_IN_LOAD = 200, 50


def _times(pulse: Pulse, end: float, period: float) -> Array:
    """The times in s at which to sample the motion: evenly spaced, with more during the load."""
    start, load_end = pulse.acting
    count = math.ceil((end - start) / period * _SAMPLES_PER_PERIOD)
    if count > MAX_FE_STEPS:
        raise AnalysisError(Finding("history-too-long", steps=MAX_FE_STEPS))
    during_load = np.linspace(pulse.onset, load_end, _SAMPLES_IN_LOAD)
    return np.union1d(np.linspace(start, end, count), during_load)


def _sways(capacity: Capacity, motion: Motion, times: Array) -> Array:
    """The sway of each floor in m, with one row for each time, from the motion of the roof.

    The floors follow the pushover's shape out to each new extreme, and return along the elastic shape.
    """
    roof, elastic = np.interp(times, *motion.curve), capacity.shapes[1] / capacity.curve.x[1]
    sways = np.outer(roof, elastic)
    for sign in (1, -1):
        furthest = np.maximum.accumulate(sign * roof)
        sways += sign * (capacity.shape_at(furthest) - np.outer(furthest, elastic))
    return sways


def single_mode(capacity: Capacity, forces: Array, pulse: Pulse, scale: float) -> Response:
    """The response when the load on the floors, in N, is ``scale`` times the pulse times ``forces``."""
    scale *= float(participation(capacity) @ forces)
    motion = integrate(equivalent_backbone(capacity), pulse, scale=scale)
    times = _times(pulse, motion.times[-1], float(capacity.periods[0]))
    stalled = motion.ran_off and capacity.stalled
    shears = np.interp(times, motion.times, motion.resistances)
    return Response(times, _sways(capacity, motion, times), motion.ran_off, stalled, shears)
