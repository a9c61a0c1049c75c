"""The undamped elastic-plastic oscillator under a Friedlander pulse, solved exactly.

The beam paper's eqs 4-22, with the constants derived afresh. Time is in radians of free vibration
and displacement in yield displacements, so x'' + r(x) = f (1 - t/T) exp(-beta t), r at most 1.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sdof.kernel_cache import inner, kernel
from workbench.curves import Array

_SERIES_BELOW = 0.05  # Where the closed form would lose four digits to cancellation.
_LAST_STEP = 1e-6  # The iterations are cubic, so the error after a step this small is rounding.


@inner
def _forced(t: float, f: float, end: float, beta: float) -> tuple[float, float, float, float]:
    """Elastic displacement, velocity, load and load rate at ``t`` within the pulse."""
    fade = math.exp(-beta * t) if beta else 1.0
    load = f * (1 - t / end) * fade
    rate = -f * fade / end - beta * load
    if t * (1 + beta) < _SERIES_BELOW:
        x = v = older = old = lag = 0.0
        lead = 1.0
        for n in range(10):  # Term n + 2 of the Taylor series of x.
            term = (f * (lead - lag * t / end) - older) * t * t / ((n + 1) * (n + 2))
            x, v = x + term, v + (n + 2) * term
            older, old, lag, lead = old, term, lead, -lead * beta * t / (n + 1)
        return x, v / t if t else 0.0, load, rate
    slope = -f / (end * (1 + beta * beta))
    level = (f + 2 * beta * slope) / (1 + beta * beta)
    drift, sine, cosine = slope - beta * level, math.sin(t), math.cos(t)
    x = (slope * t + level) * fade - level * cosine - drift * sine
    v = (drift - beta * slope * t) * fade + level * sine - drift * cosine
    return x, v, load, rate


@inner
def _elastic(t: float, f: float, end: float, beta: float) -> tuple[float, float]:
    """Displacement and velocity at any time, had the spring no limit."""
    x, v, _, _ = _forced(min(t, end), f, end, beta)
    free = max(t - end, 0.0)
    return x * math.cos(free) + v * math.sin(free), v * math.cos(free) - x * math.sin(free)


@inner
def _step_to_root(gap: float, slope: float, bend: float) -> float:
    """The nearer root of slope d + bend d^2 / 2 = gap, for a positive slope."""
    return 2 * gap / (slope + math.sqrt(max(slope * slope + 2 * bend * gap, 0.0)))


@inner
def _crest(f: float, end: float, beta: float) -> tuple[float, float]:
    """When and where the elastic motion stops within the pulse, which is between pi/2 and pi.

    The search ends early at any point past yield, since the spring then never gets to that crest.
    """
    if beta == 0:
        t = 2 * math.atan(end)
        return t, f * (2 - t / end)
    low, high = math.pi / 2, min(end, math.pi)
    t = min(max(2 * math.atan(end / (1 + beta * end)), low), high)
    for _ in range(100):
        x, v, load, rate = _forced(t, f, end, beta)
        if x > 1:
            break
        low, high = (t, high) if v > 0 else (low, t)
        step = _step_to_root(v, x - load, v - rate)
        if abs(step) < _LAST_STEP:
            return t + step, x + step * v / 2
        t = t + step if low < t + step < high else (low + high) / 2
    return t, x


@inner
def _yielding(f: float, end: float, beta: float, high: float) -> tuple[float, float]:
    """Time and velocity at yield, which is known to come before ``high``."""
    low = 0.0
    t = min(2 * math.asin(math.sqrt(0.5 / f)), high)  # When a step load would bring yield.
    for _ in range(100):
        x, v, load, rate = _forced(t, f, end, beta)
        low, high = (t, high) if x < 1 else (low, t)
        step = _step_to_root(1 - x, v, load - x) if x != 1 else 0.0
        if abs(step) < _LAST_STEP * t:
            return t + step, v + step * (load - x + step * (rate - v) / 2)
        t = t + step if low < t + step < high else (low + high) / 2
    return t, v


@inner
def _plastic(
    s: float, speed: float, load: float, fall: float, beta: float
) -> tuple[float, float, float]:
    """Travel, velocity and acceleration ``s`` after yield, under (load - fall s) exp(-beta s)."""
    z = beta * s
    fade = math.exp(-z) if z else 1.0
    if z < 0.1:  # e_k is the integral of u^k exp(-z u) over (0, 1); this order is stable here.
        series = 1.0
        for n in range(11, 3, -1):
            series = 1 + series * z * (1 / n)
        e2 = fade * series / 3
        e1 = (z * e2 + fade) / 2
        e0 = z * e1 + fade
    else:
        e0 = (1 - fade) / z
        e1 = (e0 - fade) / z
        e2 = (2 * e1 - fade) / z
    travel = s * (speed + s * (load * (e0 - e1) - fall * s * (e1 - e2) - 0.5))
    return travel, speed + s * (load * e0 - fall * s * e1 - 1), (load - fall * s) * fade - 1


@inner
def _plastic_peak(
    start: float, speed: float, f: float, end: float, beta: float
) -> tuple[float, float]:
    """Peak and its time, after yielding at ``start`` within the pulse."""
    fall = f / end * (math.exp(-beta * start) if beta else 1.0)
    s = end - start
    load = fall * s
    travel, v, acceleration = _plastic(s, speed, load, fall, beta)
    if v >= 0:
        return 1 + travel + v * v / 2, end + v
    if beta == 0:
        root = math.sqrt((load - 1) ** 2 + 2 * fall * speed)
        s = (load - 1 + root) / fall if load > 1 else 2 * speed / (root + 1 - load)
        return 1 + _plastic(s, speed, load, fall, beta)[0], start + s
    for _ in range(100):  # Velocity is concave, so Newton's method closes in from above.
        step = -v / acceleration
        s += step
        travel, v, acceleration = _plastic(s, speed, load, fall, beta)
        if abs(step) <= _LAST_STEP * s:
            break
    return 1 + travel, start + s - v / acceleration


@kernel
def solve(f: float, end: float, decay: float) -> tuple[float, float, float, float]:
    """Peak, its time, and the time and velocity at yield (NaN if it stays elastic)."""
    beta = decay / end
    x, v = 0.0, -1.0
    if end < math.pi:
        x, v, _, _ = _forced(end, f, end, beta)
    stop = end
    if v <= 0:
        stop, x = _crest(f, end, beta)
    if x > 1:
        start, speed = _yielding(f, end, beta, stop)
        peak, time = _plastic_peak(start, speed, f, end, beta)
        return peak, time, start, speed
    if v <= 0:
        return x, stop, math.nan, math.nan
    amplitude = math.sqrt(x * x + v * v)
    crest = end + math.atan2(v, x)
    if amplitude <= 1:
        return amplitude, crest, math.nan, math.nan
    speed = math.sqrt(amplitude * amplitude - 1)
    start = crest - math.atan(speed)
    return 1 + speed * speed / 2, start + speed, start, speed


@kernel
def regime(peak: float, time: float, start: float, end: float) -> int:
    """1 to 6, for the beam paper's eqs 4 to 9.

    The paper sorts by yield time even where nothing yields. There, that time is taken as when the
    mean speed up to the peak would have brought yield.
    """
    if math.isnan(start):
        return 5 if time > end else 1 if time / peak < end else 4
    return 6 if start > end else 2 if time < end else 3


@kernel
def fill_peaks(
    inputs: Array, peaks: Array, times: Array, yields: Array, regimes: NDArray[np.int8]
) -> None:
    """Solves each column of ``inputs``: mass, stiffness, resistance, peak, duration and decay."""
    for i in range(inputs.shape[1]):
        mass, stiffness, resistance = inputs[0, i], inputs[1, i], inputs[2, i]
        omega = math.sqrt(stiffness / mass)
        end = omega * inputs[4, i]
        ductility, time, start, _ = solve(inputs[3, i] / resistance, end, inputs[5, i])
        peaks[i] = ductility * resistance / stiffness
        times[i], yields[i] = time / omega, start / omega
        regimes[i] = regime(ductility, time, start, end)


@kernel
def fill_history(f: float, end: float, decay: float, times: Array, out: Array) -> None:
    """Writes displacement and resistance at ``times`` to the two rows of ``out``.

    A load that only falls cannot bring a second yield either way, so all is elastic after the peak.
    """
    beta = decay / end
    peak, stop, start, speed = solve(f, end, decay)
    x_stop, v_stop = _elastic(stop, f, end, beta)
    fall, loaded = f / end * math.exp(-beta * start), max(end - start, 0.0)
    for i, t in enumerate(times):
        if not t > start:
            out[0, i] = out[1, i] = _elastic(t, f, end, beta)[0]
        elif t <= stop:
            travel, v, _ = _plastic(min(t - start, loaded), speed, fall * loaded, fall, beta)
            free = max(t - start - loaded, 0.0)
            out[0, i], out[1, i] = 1 + travel + free * (v - free / 2), 1.0
        else:
            swing = (1 - x_stop) * math.cos(t - stop) - v_stop * math.sin(t - stop)
            out[1, i] = _elastic(t, f, end, beta)[0] + swing
            out[0, i] = peak - 1 + out[1, i]
