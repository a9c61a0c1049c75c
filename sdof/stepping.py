"""The kernel of the general integrator.

Between events (a corner of the load or of the resistance, or a reversal) the equation of motion is
linear, and a Taylor series solves it to rounding. Events are located, never stepped over.
"""

import math

import numpy as np

from sdof.compiling import kernel
from workbench.results import Array

DONE, PAST_CURVE, TOO_LONG = 0, 1, 2
_ORDER = 9
_STEP_ANGLE = math.pi / 16  # The series' first dropped term is then 2e-14.


@kernel
def _evaluate(series: Array, h: float) -> tuple[float, float, float]:
    """Travel, velocity and acceleration after ``h``."""
    travel = velocity = half_acceleration = 0.0
    for n in range(_ORDER, -1, -1):
        half_acceleration = half_acceleration * h + velocity
        velocity = velocity * h + travel
        travel = travel * h + series[n]
    return travel, velocity, 2 * half_acceleration


@kernel
def _locate(series: Array, high: float, heading: float, travel: float, reversal: bool) -> float:
    """The time within ``high`` at which the motion reverses, or else has covered ``travel``."""
    low, h, tolerance = 0.0, high, 1e-14 * high
    for _ in range(60):
        moved, velocity, acceleration = _evaluate(series, h)
        gap, slope = (velocity, acceleration) if reversal else (travel - moved, -velocity)
        low, high = (h, high) if gap * heading > 0 else (low, h)
        step = -gap / slope
        if abs(step) <= tolerance:
            break
        h = h + step if low < h + step < high else (low + high) / 2
    return h


@kernel
def _on_backbone(backbone: Array, position: float) -> float:
    """The force at this distance along a backbone."""
    i = 1
    while i < backbone.shape[1] - 1 and backbone[0, i] < position:
        i += 1
    share = (position - backbone[0, i - 1]) / (backbone[0, i] - backbone[0, i - 1])
    return backbone[1, i - 1] + share * (backbone[1, i] - backbone[1, i - 1])


@kernel
def march(
    inbound: Array,
    rebound: Array,
    elastic_limits: Array,
    geometric: float,
    damping: float,
    times: Array,
    loads: Array,
    window: Array,
    most_steps: int,
) -> tuple[int, Array, int]:
    """Integrates (m u')' + c u' + r - geometric u = F(t) from rest, keeping momentum as m changes.

    A backbone's rows are distance, force r, and the mass on the segment that ends there. Each
    direction remembers how far along its backbone it has been, and unloads along its secant at that
    point or at its elastic limit, whichever is nearer. ``window`` holds the start, the time from
    which a crest is the last that can matter, and the earliest end.

    Returns a status, rows of time, displacement, net resistance and load, and the peak's row.
    """
    backbones = (inbound, rebound)
    reached = np.array([inbound[0, 1], rebound[0, 1]])
    capacity = np.array([inbound[1, 1], rebound[1, 1]])
    unloading = capacity / reached
    segment = np.array([2, 2])
    series = np.zeros(_ORDER + 1)
    elastic_step = _STEP_ANGLE * math.sqrt(inbound[2, 1] / unloading[0])
    t, u, v, force, mass = window[0], 0.0, 0.0, 0.0, inbound[2, 1]
    side, heading, yielding, crested = 0, 1.0, False, False
    corner, rows, peak_row = 0, 0, 0
    history = np.empty((512, 4))
    store = True
    for _ in range(most_steps):
        while corner < len(times) and times[corner] <= t:
            corner += 1
        load, rate, until = 0.0, 0.0, math.inf
        if corner < len(times):
            until = times[corner]
            rate = (loads[corner] - loads[corner - 1]) / (until - times[corner - 1])
            load = loads[corner - 1] + rate * (t - times[corner - 1])
        sign, backbone = 1.0 - 2 * side, backbones[side]
        if store or t - history[rows - 1, 0] > elastic_step / 2:
            if rows == len(history):
                history = np.concatenate((history, np.empty_like(history)))
            history[rows, 0], history[rows, 1] = t, u
            history[rows, 2], history[rows, 3] = sign * force - geometric * u, load
            if u > history[peak_row, 1] * (1 + 1e-9):
                peak_row = rows
            rows += 1
        if crested and heading > 0 and t >= window[2]:
            return DONE, history[:rows], peak_row

        outward, i = heading == sign, segment[side]
        if yielding:
            if i == backbone.shape[1] or force < 0:
                return PAST_CURVE, history[:rows], peak_row
            slope = (backbone[1, i] - backbone[1, i - 1]) / (backbone[0, i] - backbone[0, i - 1])
            room, new_mass = backbone[0, i] - reached[side], backbone[2, i]
        else:
            slope, new_mass = unloading[side], backbone[2, 1]
            room = (capacity[side] - force if outward else force) / slope
        v, mass = v * mass / new_mass, new_mass

        stiffness = slope - geometric
        pace = math.sqrt(abs(stiffness) / mass) + damping / mass
        h = min(until - t, _STEP_ANGLE / pace, max(elastic_step, (t - window[0]) / 64))
        series[1] = v
        series[2] = (load - sign * force + geometric * u - damping * v) / (2 * mass)
        for n in range(1, _ORDER - 1):
            push = (rate if n == 1 else 0.0) - damping * (n + 1) * series[n + 1]
            series[n + 2] = (push - stiffness * series[n]) / (mass * (n + 1) * (n + 2))
        travel, speed, _ = _evaluate(series, h)
        reverses = speed * heading < 0
        if reverses:
            h = _locate(series, h, heading, 0.0, True)
            travel, speed = _evaluate(series, h)[0], 0.0
        arrives = travel * heading > room
        if arrives:
            h = _locate(series, h, heading, room * heading, False) if room > 0 else 0.0
            travel, speed = room * heading, _evaluate(series, h)[1]
        t = until if h == until - t else t + h
        u, v, force = u + travel, speed, force + slope * travel * sign
        store = arrives or reverses

        if yielding:
            reached[side], capacity[side] = reached[side] + travel * sign, force
        if arrives and yielding:
            segment[side] += 1
        elif arrives and outward:
            yielding = True
        elif arrives:
            side, force = 1 - side, 0.0
        elif reverses:
            crested = crested or (heading > 0 and t >= window[1])
            if yielding:
                limit = max(min(reached[side], elastic_limits[side]), backbone[0, 1])
                unloading[side] = max(_on_backbone(backbone, limit) / limit, force / reached[side])
            heading, yielding = -heading, False
    return TOO_LONG, history[:rows], peak_row
