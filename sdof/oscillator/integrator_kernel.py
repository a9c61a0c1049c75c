"""The kernel of the general integrator.

Between events (a corner of the load or of the resistance, or a reversal) the equation of motion is
linear, and a Taylor series solves it to rounding. Events are located, never stepped over.
"""

import math

import numpy as np

from sdof.kernel_cache import first_columns, inner, kernel
from workbench.curves import Array

DONE, PAST_CURVE, TOO_LONG = 0, 1, 2
_ORDER = 9
STEPS_PER_PERIOD = 32  # The series' first dropped term is then 2e-14.
_STEP_ANGLE = 2 * math.pi / STEPS_PER_PERIOD
_DENSE_ROWS = 100_000  # Beyond these only events are kept, so that memory stays small.
# After the peak, a decay with this many periods to go is hastened until it loses this share in each.
_LONG_DECAY, _SLOW_FALL = 1000, 0.002


@inner
def _evaluate(series: Array, h: float) -> tuple[float, float, float]:
    """Travel, velocity and acceleration after ``h``."""
    travel = velocity = half_acceleration = 0.0
    for n in range(_ORDER, -1, -1):
        half_acceleration = half_acceleration * h + velocity
        velocity = velocity * h + travel
        travel = travel * h + series[n]
    return travel, velocity, 2 * half_acceleration


@inner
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


@inner
def _on_backbone(backbone: Array, position: float) -> float:
    """The force at this distance along a backbone."""
    i = 1
    while i < backbone.shape[1] - 1 and backbone[0, i] < position:
        i += 1
    share = (position - backbone[0, i - 1]) / (backbone[0, i] - backbone[0, i - 1])
    return backbone[1, i - 1] + share * (backbone[1, i] - backbone[1, i - 1])


@kernel
def backbone_table(
    x: Array, y: Array, mass: Array, inertia: Array, geometric_stiffness: float, suddenness: float
) -> Array:
    """A backbone as :func:`march` reads it; empty if it is not one. That checks nothing itself.

    The carrier is what, times the speed, is kept as the deflected shape changes: the mass, if
    ``suddenness`` is NaN. By Lagrange's equation a change of shape keeps the kinetic energy. A sudden
    load also puts momentum into the next mode, which a new shape may gather; so for that share of
    the load, momentum is kept wherever it gives more speed.
    """
    table, is_sound = np.empty((4, len(x))), x[0] == 0 and y[0] == 0 and y[1] > 0
    for i in range(len(x)):
        carrier = mass[i]
        if not math.isnan(suddenness):
            carrier = mass[1] * math.sqrt(inertia[i] / inertia[1])
            if mass[i] < carrier:
                carrier *= (mass[i] / carrier) ** suddenness
        table[0, i], table[1, i] = x[i], y[i] + geometric_stiffness * x[i]
        table[2, i], table[3, i] = mass[i], carrier
        is_finite = math.isfinite(x[i] + table[1, i] + mass[i] + carrier)
        is_sound = is_sound and is_finite and mass[i] > 0 and (i == 0 or x[i] > x[i - 1])
    return table if is_sound else np.empty((4, 0))


@kernel
def march(
    inbound: Array,
    rebound: Array,
    elastic_limits: tuple[float, float],
    elastic: Array,
    damping: float,
    pulse: Array,
    window: tuple[float, float, float, float],
    to_crest: bool,
    most_steps: int,
    scale: float,
) -> tuple[int, Array, int]:
    """Integrates m u'' + c u' + r + e(u) = F(t), keeping a carrier times u' as m changes.

    A backbone's rows are distance, force r, and the mass and carrier of the segment that ends there. Each
    direction remembers how far along its backbone it has been, and unloads along its secant at that
    point or at its elastic limit, whichever is nearer. The rows of ``elastic`` are u and e, and those
    of ``pulse`` are time, F, and the steepest fall of F from there on, which ``scale`` multiplies.

    ``window`` holds the time and displacement at which it starts from rest: zero, or else r is at the
    inbound backbone's first corner. Then come the time after which it stops at the third reversal
    that is no new extreme, and that at which the load ends. After both it also stops once at rest.
    If ``to_crest``, the first crest after that time ends it.

    Returns a status, the histories of time, displacement, net resistance and load, and the peak's place.
    """
    backbones, times, loads, steepest_fall = (inbound, rebound), pulse[0], pulse[1], pulse[2]
    reached = np.array([inbound[0, 1], rebound[0, 1]])
    capacity = np.array([inbound[1, 1], rebound[1, 1]])
    unloading = np.array([capacity[0] / reached[0], capacity[1] / reached[1]])
    segment = np.array([2, 2])
    series = np.zeros(_ORDER + 1)
    elastic_step = _STEP_ANGLE * math.sqrt(inbound[2, 1] / unloading[0])
    t, u, v, mass = window[0], window[1], 0.0, inbound[2, 1]
    carrier = inbound[3, 1]
    force, heading = (capacity[0], -1.0) if u else (0.0, 1.0)
    piece = 1
    while piece < elastic.shape[1] and elastic[0, piece] < u:
        piece += 1
    restoring = _on_backbone(elastic, u) if u else 0.0
    side, yielding = 0, False
    period, level, furthest, calm = STEPS_PER_PERIOD * elastic_step, 0.0, 0.0, 0
    corner, rows, peak_row = 0, 0, 0
    history: Array = np.empty((4, 512))
    store = True
    for _ in range(most_steps):
        while corner < len(times) and times[corner] <= t:
            corner += 1
        load, rate, until = 0.0, 0.0, math.inf
        if corner < len(times):
            until = times[corner]
            rate = scale * (loads[corner] - loads[corner - 1]) / (until - times[corner - 1])
            load = scale * loads[corner - 1] + rate * (t - times[corner - 1])
        sign, backbone = 1.0 - 2 * side, backbones[side]
        net = sign * force + restoring
        if store or (rows < _DENSE_ROWS and t - history[0, rows - 1] > elastic_step / 2):
            if to_crest and rows and u < history[1, rows - 1] and history[0, rows - 1] >= window[2]:
                return DONE, first_columns(history, rows, rows), peak_row
            if rows == history.shape[1]:
                history = first_columns(history, rows, 2 * rows)
            history[0, rows], history[1, rows], history[2, rows], history[3, rows] = t, u, net, load
            if u > history[1, peak_row] * (1 + 1e-9):
                peak_row = rows
            rows += 1
        unspent = abs(v) * period + abs(net) / unloading[0]
        if t >= window[2] and (calm >= 3 or (t >= window[3] and unspent < 1e-9 * furthest)):
            return DONE, first_columns(history, rows, rows), peak_row
        haste = 1.0
        if level > 0 and corner < len(times) and window[2] - t > _LONG_DECAY * period:
            haste = max(_SLOW_FALL * level / (period * scale * steepest_fall[corner - 1]), 1.0)
        drag = min(damping * haste, max(damping, mass / elastic_step / 4))

        outward, i = heading == sign, segment[side]
        if not 0 < piece < elastic.shape[1] or (yielding and (i == backbone.shape[1] or force < 0)):
            return PAST_CURVE, first_columns(history, rows, rows), peak_row
        if yielding:
            slope = (backbone[1, i] - backbone[1, i - 1]) / (backbone[0, i] - backbone[0, i - 1])
            room, column = backbone[0, i] - reached[side], i
        else:
            slope, column = unloading[side], 1
            room = (capacity[side] - force if outward else force) / slope
        v, mass, carrier = (
            v * carrier / backbone[3, column],
            backbone[2, column],
            backbone[3, column],
        )
        spring = elastic[1, piece] - elastic[1, piece - 1]
        spring /= elastic[0, piece] - elastic[0, piece - 1]
        to_knot = elastic[0, piece] - u if heading > 0 else u - elastic[0, piece - 1]
        at_knot, room = to_knot < room, min(room, max(to_knot, 0.0))

        stiffness = slope + spring
        pace = math.sqrt(abs(stiffness) / mass) + drag / mass
        to_corner = (until - t) / haste
        h = min(to_corner, _STEP_ANGLE / pace, max(elastic_step, (t - window[0]) / 64))
        series[1] = v
        series[2] = (load - net - drag * v) / (2 * mass)
        for n in range(1, _ORDER - 1):
            push = (rate * haste if n == 1 else 0.0) - drag * (n + 1) * series[n + 1]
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
        t = until if h == to_corner else t + h * haste
        u, v, force = u + travel, speed, force + slope * travel * sign
        restoring += spring * travel
        store = arrives or reverses

        if yielding:
            reached[side], capacity[side] = reached[side] + travel * sign, force
        if arrives and at_knot:
            piece += int(heading)
        elif arrives and yielding:
            segment[side] += 1
        elif arrives and outward:
            yielding = True
        elif arrives:
            side, force = 1 - side, 0.0
        elif reverses:
            if heading > 0 and not level and scale * steepest_fall[corner - 1] < math.inf:
                level = load
            calm = 0 if t < window[2] else 1 if abs(u) > 1.0001 * furthest else calm + 1
            furthest = max(furthest, abs(u))
            if yielding:
                limit = max(min(reached[side], elastic_limits[side]), backbone[0, 1])
                unloading[side] = max(_on_backbone(backbone, limit) / limit, force / reached[side])
            heading, yielding = -heading, False
    return TOO_LONG, first_columns(history, rows, rows), peak_row
