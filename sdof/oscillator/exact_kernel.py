"""The undamped elastic-plastic oscillator under a Friedlander pulse, solved exactly.

This is the beam paper's eqs 4 to 22, with the constants of integration derived afresh. The equation is

    x'' + r(x) = p(t),    p(t) = f (1 - t / td) exp(-beta t) until td, and zero afterwards

where r = x while the spring is elastic, and r = 1 while it yields. Every symbol is dimensionless:

    t       time, multiplied by the natural frequency omega = sqrt(k / m)
    x, v    displacement over the yield displacement, and its rate
    f       the peak load over the yield resistance
    td      the pulse's duration, multiplied by omega
    beta    the Friedlander decay coefficient over td; zero for a triangular pulse
"""

import math

import numpy as np
from numpy.typing import NDArray

from sdof.kernel_cache import inner, kernel
from workbench.curves import Array

# The rows of the input to fill_peaks and fill_swings.
_MASS, _STIFFNESS, _RESISTANCE, _PEAK, _DURATION, _DECAY = range(6)

# All the constants below are our numerical choices.

# Below this t (1 + beta), the elastic closed form would lose four digits to cancellation. A Taylor series
# of this many terms takes its place.
_ELASTIC_SERIES_BELOW, _ELASTIC_TERMS = 0.05, 10
# The same for the plastic closed form, below this beta s. Its series is nested from this divisor down.
_PLASTIC_SERIES_BELOW, _PLASTIC_LAST_DIVISOR = 0.1, 11
# A search ends on a step this small. It converges fast enough that the error left is only rounding.
_LAST_STEP, _MOST_ITERATIONS = 1e-6, 100
# After its peak a history has this many samples in each cycle. Of a long decay it has this many of the
# first cycles, and the last two. The search for a trough begins with one sample in every _COARSE.
PER_CYCLE, MOST_CYCLES, _COARSE = 96, 200, 8


@inner
def _forced(t: float, f: float, td: float, beta: float) -> tuple[float, float, float, float]:
    """x, v, p and p' at a time ``t`` within the pulse, for an elastic spring that starts from rest.

    The solution of x'' + x = p is x = (a t + b) exp(-beta t) - b cos t - c sin t, where

        a = -f / (td (1 + beta^2)),    b = (f + 2 beta a) / (1 + beta^2),    c = a - beta b
    """
    fade = math.exp(-beta * t) if beta else 1.0
    load = f * (1 - t / td) * fade
    rate = -f * fade / td - beta * load
    if t * (1 + beta) < _ELASTIC_SERIES_BELOW:
        # Pass n adds the term of x in t^(n + 2), from the terms of p and of x in t^n. ``lead`` and ``lag``
        # are terms n and n - 1 of the series of exp(-beta t).
        x = v = older = old = lag = 0.0
        lead = 1.0
        for n in range(_ELASTIC_TERMS):
            term = (f * (lead - lag * t / td) - older) * t * t / ((n + 1) * (n + 2))
            x, v = x + term, v + (n + 2) * term
            older, old, lag, lead = old, term, lead, -lead * beta * t / (n + 1)
        return x, v / t if t else 0.0, load, rate
    a = -f / (td * (1 + beta * beta))
    b = (f + 2 * beta * a) / (1 + beta * beta)
    c, sine, cosine = a - beta * b, math.sin(t), math.cos(t)
    x = (a * t + b) * fade - b * cosine - c * sine
    v = (c - beta * a * t) * fade + b * sine - c * cosine
    return x, v, load, rate


@inner
def _elastic(t: float, f: float, td: float, beta: float) -> tuple[float, float]:
    """x and v at any time for a spring that never yields: forced until td, then in free vibration."""
    x, v, _, _ = _forced(min(t, td), f, td, beta)
    free = max(t - td, 0.0)
    return x * math.cos(free) + v * math.sin(free), v * math.cos(free) - x * math.sin(free)


@inner
def _step_to_root(gap: float, slope: float, curvature: float) -> float:
    """The nearer root d of slope d + curvature d^2 / 2 = gap, for a positive slope.

    This is Newton's step with the second derivative included, so a search that uses it converges cubically.
    """
    return 2 * gap / (slope + math.sqrt(max(slope * slope + 2 * curvature * gap, 0.0)))


@inner
def _elastic_crest(f: float, td: float, beta: float) -> tuple[float, float]:
    """t and x where v = 0, for an elastic motion that stops within the pulse. That t is from pi/2 to pi.

    The search ends early at any point beyond yield, since the real spring then never reaches that crest.
    """
    if beta == 0:  # A triangular pulse has a closed form.
        t = 2 * math.atan(td)
        return t, f * (2 - t / td)
    # Start from the triangle that has the same initial slope. Bisect if a step would leave the bracket.
    low, high = math.pi / 2, min(td, math.pi)
    t = min(max(2 * math.atan(td / (1 + beta * td)), low), high)
    for _ in range(_MOST_ITERATIONS):
        x, v, load, rate = _forced(t, f, td, beta)
        if x > 1:
            break
        low, high = (t, high) if v > 0 else (low, t)
        step = _step_to_root(v, x - load, v - rate)
        if abs(step) < _LAST_STEP:
            return t + step, x + step * v / 2
        t = t + step if low < t + step < high else (low + high) / 2
    return t, x


@inner
def _first_yield(f: float, td: float, beta: float, high: float) -> tuple[float, float]:
    """t and v where x = 1, which is known to happen within the pulse and before the time ``high``."""
    # Start from when a constant load would bring yield. Bisect if a step would leave the bracket.
    low, t = 0.0, min(2 * math.asin(math.sqrt(0.5 / f)), high)
    for _ in range(_MOST_ITERATIONS):
        x, v, load, rate = _forced(t, f, td, beta)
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
    """The travel since yield, v and x'', at a time ``s`` after yield and within the pulse.

    The motion is x'' = (load - fall s) exp(-beta s) - 1, and v = ``speed`` at yield. With z = beta s, and
    e_k the integral of u^k exp(-z u) for u from 0 to 1,

        v = speed + s (load e0 - fall s e1 - 1)
        travel = speed s + s^2 (load (e0 - e1) - fall s (e1 - e2) - 1/2)
    """
    z = beta * s
    fade = math.exp(-z) if z else 1.0
    # The integrals obey z e_k = k e_(k-1) - exp(-z). That is stable downward from e2 for a small z, and
    # upward from e0 otherwise.
    if z < _PLASTIC_SERIES_BELOW:
        series = 1.0
        for n in range(_PLASTIC_LAST_DIVISOR, 3, -1):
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
    yield_time: float, speed: float, f: float, td: float, beta: float
) -> tuple[float, float]:
    """x and t at the peak, for a spring that yields within the pulse with v = ``speed``."""
    fall = f / td * (math.exp(-beta * yield_time) if beta else 1.0)
    s = td - yield_time
    load = fall * s
    # If it is still moving when the pulse ends, the resistance alone stops it, with x'' = -1.
    travel, v, acceleration = _plastic(s, speed, load, fall, beta)
    if v >= 0:
        return 1 + travel + v * v / 2, td + v
    # Otherwise it stops within the pulse. Under a triangle, v = 0 is a quadratic in s, whose root is
    # written in whichever form avoids cancellation.
    if beta == 0:
        root = math.sqrt((load - 1) ** 2 + 2 * fall * speed)
        s = (load - 1 + root) / fall if load > 1 else 2 * speed / (root + 1 - load)
        return 1 + _plastic(s, speed, load, fall, beta)[0], yield_time + s
    # Under a decaying pulse v is concave, so Newton's method closes in from the end of the pulse.
    for _ in range(_MOST_ITERATIONS):
        step = -v / acceleration
        s += step
        travel, v, acceleration = _plastic(s, speed, load, fall, beta)
        if abs(step) <= _LAST_STEP * s:
            break
    return 1 + travel, yield_time + s - v / acceleration


@kernel
def solve_peak(f: float, td: float, decay: float) -> tuple[float, float, float, float]:
    """x and t at the peak, then t and v at yield, which are NaN if the spring stays elastic.

    The peak x is the ductility. ``decay`` is the Friedlander coefficient, beta td.
    """
    # Follow the elastic motion to its crest or to the end of the pulse, whichever is first. The crest
    # always comes by t = pi, so for a longer pulse a negative v is enough to say that it has turned.
    beta, stop = decay / td, td
    x, v = 0.0, -1.0
    if td < math.pi:
        x, v, _, _ = _forced(td, f, td, beta)
    if v <= 0:
        stop, x = _elastic_crest(f, td, beta)
    if x > 1:  # It yields within the pulse.
        yield_time, speed = _first_yield(f, td, beta, stop)
        peak, time = _plastic_peak(yield_time, speed, f, td, beta)
        return peak, time, yield_time, speed
    if v <= 0:  # It peaks within the pulse, and stays elastic.
        return x, stop, math.nan, math.nan
    # It is still elastic and moving out when the pulse ends, and goes on in free vibration.
    amplitude, crest = math.sqrt(x * x + v * v), td + math.atan2(v, x)
    if amplitude <= 1:
        return amplitude, crest, math.nan, math.nan
    # It yields after the pulse, and its kinetic energy at yield becomes plastic work.
    speed = math.sqrt(amplitude * amplitude - 1)
    yield_time = crest - math.atan(speed)
    return 1 + speed * speed / 2, yield_time + speed, yield_time, speed


@kernel
def regime(peak: float, time: float, yield_time: float, td: float) -> int:
    """Which of the beam paper's six regimes (its eqs 4 to 9) holds, for x = ``peak`` at t = ``time``.

    If the spring yields: 2 if it peaks within the pulse, 3 if it yields within it and peaks after it, and 6
    if it yields after it. If it stays elastic: 5 if it peaks after the pulse, and otherwise 1 or 4.

    The paper tells 1 from 4 by the time of yield, although nothing yields. We take that time as when the
    mean speed up to the peak would have brought yield, and the regime is 1 if that is within the pulse.
    """
    if math.isnan(yield_time):
        return 5 if time > td else 1 if time / peak < td else 4
    return 6 if yield_time > td else 2 if time < td else 3


@kernel
def fill_peaks(
    inputs: Array, peaks: Array, times: Array, yield_times: Array, regimes: NDArray[np.int8]
) -> None:
    """Solve one oscillator for each column of ``inputs``, which is in SI.

    Writes its peak in m, its times of peak and of yield in s, and its regime.
    """
    for i in range(inputs.shape[1]):
        stiffness, resistance = inputs[_STIFFNESS, i], inputs[_RESISTANCE, i]
        omega = math.sqrt(stiffness / inputs[_MASS, i])
        f, td = inputs[_PEAK, i] / resistance, omega * inputs[_DURATION, i]
        ductility, time, yield_time, _ = solve_peak(f, td, inputs[_DECAY, i])
        peaks[i] = ductility * resistance / stiffness
        times[i], yield_times[i] = time / omega, yield_time / omega
        regimes[i] = regime(ductility, time, yield_time, td)


@inner
def _phases(f: float, td: float, decay: float) -> tuple[float, ...]:
    """All that :func:`_state` needs: the pulse, the four values of :func:`solve_peak`, and three more."""
    beta = decay / td
    peak, peak_time, yield_time, speed = solve_peak(f, td, decay)
    x_elastic, v_elastic = _elastic(peak_time, f, td, beta)
    fall = f / td * math.exp(-beta * yield_time)
    return peak, peak_time, yield_time, speed, f, td, beta, x_elastic, v_elastic, fall


@inner
def _state(t: float, phases: tuple[float, ...]) -> tuple[float, float]:
    """x and r at any time.

    A load that only falls cannot cause a second yield in either direction, so the motion has at most three
    phases: elastic, plastic up to the peak, and elastic about the permanent set.
    """
    peak, peak_time, yield_time, speed, f, td, beta, x_elastic, v_elastic, fall = phases
    if yield_time < t <= peak_time:  # Yielding: under load for the time ``loaded``, and then free.
        loaded = max(td - yield_time, 0.0)
        travel, v, _ = _plastic(min(t - yield_time, loaded), speed, fall * loaded, fall, beta)
        free = max(t - yield_time - loaded, 0.0)
        return 1 + travel + free * (v - free / 2), 1.0
    r = _elastic(t, f, td, beta)[0]
    if not t > yield_time:  # Before yield. This is also true if the time of yield is NaN.
        return r, r
    # Add to the elastic solution the free vibration that makes r = 1 and v = 0 at the peak.
    r += (1 - x_elastic) * math.cos(t - peak_time) - v_elastic * math.sin(t - peak_time)
    return peak - 1 + r, r


@kernel
def fill_history(
    f: float, td: float, decay: float, times: Array, displacements: Array, resistances: Array
) -> None:
    """Write x and r at each of ``times``, all of them dimensionless."""
    phases = _phases(f, td, decay)
    for i, t in enumerate(times):
        displacements[i], resistances[i] = _state(t, phases)


@kernel
def fill_swings(inputs: Array, out: Array) -> None:
    """For each column of ``inputs``, write the rows of :class:`sdof.oscillator.exact.Swings`, in SI.

    The trough is the lowest of the samples that the oscillator's history has after its peak. In each cycle
    it is sought among a few of those samples, and then beside the lowest of them.
    """
    for i in range(inputs.shape[1]):
        mass, stiffness, resistance = (
            inputs[_MASS, i],
            inputs[_STIFFNESS, i],
            inputs[_RESISTANCE, i],
        )
        omega, duration = math.sqrt(stiffness / mass), inputs[_DURATION, i]
        phases = _phases(inputs[_PEAK, i] / resistance, omega * duration, inputs[_DECAY, i])
        crest = phases[1] / omega
        period = 2 * math.pi * math.sqrt(mass * (resistance / stiffness) / resistance)
        last = np.ceil(max(duration - crest, 0.0) / period)
        trough, force, cycles = math.inf, math.inf, int(min(last, MOST_CYCLES + 2)) + 1
        for number in range(cycles):
            cycle = float(number) if number <= MOST_CYCLES else last - (cycles - 1 - number)
            lowest, best, first, stop = math.inf, 0, 0, PER_CYCLE
            for stride in (_COARSE, 1):
                for sample in range(first, stop, stride):
                    x, r = _state(omega * (crest + (cycle + sample / PER_CYCLE) * period), phases)
                    if cycle == sample == 0:
                        out[0, i] = x * resistance / stiffness
                    if r < lowest:
                        lowest, best = r, sample
                    trough, force = min(trough, x), min(force, r)
                first, stop = max(best - _COARSE + 1, 0), best + _COARSE
        out[1, i], out[2, i], out[3, i] = crest, trough * resistance / stiffness, force * resistance
        out[4, i] = regime(phases[0], phases[1], phases[2], omega * duration)
