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

_SAMPLES_PER_PERIOD = 200


def _times(pulse: Pulse, end: float, period: float) -> Array:
    """Even, and closer through a short load."""
    start, unloaded = pulse.acting
    count = math.ceil((end - start) / period * _SAMPLES_PER_PERIOD)
    if count > MAX_FE_STEPS:
        raise AnalysisError(Finding("history-too-long", steps=MAX_FE_STEPS))
    return np.union1d(np.linspace(start, end, count), np.linspace(pulse.onset, unloaded, 50))


def _sways(capacity: Capacity, motion: Motion, times: Array) -> Array:
    """Floors follow the pushover's shape out to each extreme, and come back along the elastic one."""
    roof, elastic = np.interp(times, *motion.curve), capacity.shapes[1] / capacity.curve.x[1]
    sways = np.outer(roof, elastic)
    for sign in (1, -1):
        furthest = np.maximum.accumulate(sign * roof)
        sways += sign * (capacity.shape_at(furthest) - np.outer(furthest, elastic))
    return sways


def single_mode(capacity: Capacity, forces: Array, pulse: Pulse, scale: float) -> Response:
    """Under ``scale`` times the pulse times these forces on the floors."""
    scale *= float(participation(capacity) @ forces)
    motion = integrate(equivalent_backbone(capacity), pulse, scale=scale)
    times = _times(pulse, motion.times[-1], float(capacity.periods[0]))
    stalled = motion.ran_off and capacity.stalled
    return Response(times, _sways(capacity, motion, times), motion.ran_off, stalled)
