"""The pressures on the faces of a closed rectangular building, by UFC 3-340-02 section 2-15.

Each face's arithmetic is noted in any ``lines``, for the calculation sheet. All values are in SI.
"""

import math
from typing import NamedTuple

import numpy as np

from workbench.calculation import Lines
from workbench.loads.airblast import note_clearing
from workbench.loads.pulses import Recorded
from workbench.resources import data_rows

PSI = 6894.757293168
GREATEST_PEAK = 200 * PSI  # Of the side-on wave, for which section 2-15 holds.
_AMBIENT, _SOUND_SPEED = 14.696 * PSI, 340.28  # Pa and m/s, at sea level.
# The drag coefficient of a roof, a side or a rear wall, up to each dynamic pressure (section 2-15).
_DRAG = ((25 * PSI, -0.4), (50 * PSI, -0.3), (math.inf, -0.2))
_SUCTION_PEAKS_AT = 0.25  # Of its duration.
_SHOCK, _CLAUSE = "Rankine-Hugoniot, for air", "section 2-15"


class _Corner(NamedTuple):
    """A time in s and a pressure in Pa, each with its equation on the calculation sheet."""

    time: float
    pressure: float
    time_is: str = ""
    pressure_is: str = ""


class Wave(NamedTuple):
    """The side-on wave, as a triangle of this peak and duration. The last three may be unknown."""

    peak: float
    duration: float
    rise_time: float = 0.0
    wavelength: float | None = None
    reflected_impulse: float | None = None
    suction_duration: float | None = None


def dynamic_pressure(peak: float) -> float:
    """q = 2.5 Pso^2 / (7 P0 + Pso), behind a shock of this overpressure. It replaces Figure 2-3."""
    return 2.5 * peak**2 / (7 * _AMBIENT + peak)


def _heating(ratio: float) -> float:
    """The ratio of the temperatures across a shock that has this ratio of pressures."""
    return ratio * (6 + ratio) / (1 + 6 * ratio)


def wave_lines(wave: Wave) -> Lines:
    """For the calculation sheet: what the steps of any face start from."""
    lines = Lines(
        P_0=_AMBIENT, c_0=_SOUND_SPEED, t_r=wave.rise_time, t_n=wave.suction_duration or 0.0
    )
    return lines.note("P_so", wave.peak).show(t_of=wave.duration)


def load_factor(wavelength_over_span: float, phase: str = "positive") -> float:
    """CE of Figure 2-196. Beyond the figure it keeps its end values, which overstates a short wave."""
    rows = data_rows("airblast", "load-factor.csv")
    ratios = np.log([float(row["wavelength_over_span"]) for row in rows])
    factors = [float(row[phase]) for row in rows]
    return float(np.interp(math.log(wavelength_over_span), ratios, factors))


def _through(
    corners: list[_Corner], wave: Wave, factor: float, source: str, lines: Lines | None
) -> Recorded:
    """The positive phase through these corners, and then any suction, whose peak is ``factor`` times Pso."""
    if wave.suction_duration:
        suction, start, last = factor * wave.peak, corners[-1].time, f"tc_{len(corners)}"
        trough = start + _SUCTION_PEAKS_AT * wave.suction_duration
        corners = [
            *corners,
            _Corner(trough, -suction, f"{last} + 0.25*t_n", "-P_n"),
            _Corner(start + wave.suction_duration, 0.0, f"{last} + t_n"),
        ]
        if lines:
            lines.note("C_En", factor, source).note("P_n = C_En*P_so", suction)
    if lines:
        for n, corner in enumerate(corners, start=1):
            lines.note(f"tc_{n} = {corner.time_is}".removesuffix(" = "), corner.time)
            lines.note(f"P_{n} = {corner.pressure_is}".removesuffix(" = "), corner.pressure)
    return Recorded(*np.transpose([each[:2] for each in corners]))


def front_pressure(wave: Wave, height: float, width: float, lines: Lines | None = None) -> Recorded:
    """Reflected, and then cleared round the edges down to the stagnation pressure (section 2-15).

    A wave with a rise time is reflected as a shock would be, and starts to clear at its peak.
    """
    pso, rise = wave.peak, wave.rise_time
    q = dynamic_pressure(pso)
    reflected, stagnation = 2 * pso + 2.4 * q, pso + q
    heating = _heating(1 + pso / _AMBIENT) * _heating((_AMBIENT + reflected) / (_AMBIENT + pso))
    sound = _SOUND_SPEED * math.sqrt(heating)
    near, far = sorted((height, width / 2))
    clearing = 4 * near / ((1 + near / far) * sound)

    # The manual takes the cleared load or a plain reflected triangle, whichever has less impulse.
    plain = 2 * wave.reflected_impulse / reflected if wave.reflected_impulse else wave.duration
    crest = _Corner(rise, reflected, "t_r" if rise else "", "P_r")
    opening, fall = [_Corner(0.0, 0.0), crest] if rise else [crest], wave.duration - rise
    left, end = max(1 - clearing / fall, 0.0), _Corner(wave.duration, 0.0, "t_of")
    cleared = [*opening, _Corner(rise + fall, 0.0, "t_of")]
    if left:
        texts = (
            ("t_r + t_c", "P_s*(1 - t_c/(t_of - t_r))") if rise else ("t_c", "P_s*(1 - t_c/t_of)")
        )
        cleared = [*opening, _Corner(rise + clearing, stagnation * left, *texts), end]
    times, values = np.transpose([each[:2] for each in cleared])
    impulse = float(np.trapezoid(values, times))
    is_plain = rise < plain and reflected * plain / 2 < impulse
    if lines:
        lines.note("q = 2.5*P_so**2/(7*P_0 + P_so)", q, _SHOCK, H_f=height, W_f=width)
        lines.note("P_r = 2*P_so + 2.4*q", reflected, _SHOCK).note(
            "P_s = P_so + q", stagnation, _CLAUSE
        )
        note_clearing(lines, _SOUND_SPEED, sound, near, far, clearing)
        if wave.reflected_impulse:
            lines.note("t_rf = 2*i_r/P_r", plain, _CLAUSE, i_r=wave.reflected_impulse)
            lines.note(
                "i_c", impulse, "the area under the cleared load; the lesser impulse is taken"
            )
    triangle = [*opening, _Corner(plain, 0.0, "t_rf" if wave.reflected_impulse else "t_of")]
    corners = triangle if is_plain else cleared
    if wave.suction_duration and corners[-1].time < wave.duration:
        corners.append(end)  # Suction waits for the end of the wave.
    assumption = "our assumption: the greatest of Figure 2-196, with no reflection"
    suction = load_factor(math.inf, "negative")
    return _through(corners, wave, suction, assumption, lines)


def swept_pressure(
    wave: Wave, span: float, distance: float = 0.0, lines: Lines | None = None
) -> Recorded:
    """The uniform load that stands for a wave as it sweeps along a span L (section 2-15).

    The span starts ``distance`` m behind the front wall. The manual's rise and duration (Figures 2-197 and
    2-198) need a charge weight, so the time that the front takes to cross the span stands in for them.
    """
    speed = _SOUND_SPEED * math.sqrt(1 + 6 * wave.peak / (7 * _AMBIENT))
    wavelength = wave.wavelength or speed * wave.duration
    factor = load_factor(wavelength / span)
    q = dynamic_pressure(factor * wave.peak)
    drag = next(each for most, each in _DRAG if q <= most)
    peak, crossing, arrival = factor * wave.peak + drag * q, span / speed, distance / speed
    if lines:
        lines.note("U_s = c_0*sqrt(1 + 6*P_so/(7*P_0))", speed, _SHOCK, L_x=span, L_b=distance)
        lines.note("L_w" if wave.wavelength else "L_w = U_s*t_of", wavelength)
        lines.note("chart_w = L_w/L_x", wavelength / span).note("C_E", factor)
        lines.note("q_E = 2.5*(C_E*P_so)**2/(7*P_0 + C_E*P_so)", q, _SHOCK).note("C_D", drag)
        lines.note("P_f = C_E*P_so + C_D*q_E", peak, "eq. 2-12")
        lines.note("t_x = L_x/U_s", crossing, "in place of Figures 2-197 and 2-198")
        if distance:
            lines.note("t_a = L_b/U_s", arrival)
    late, rise = "t_a + " if distance else "", "t_r + " if wave.rise_time else ""
    corners = [
        _Corner(arrival, 0.0, "t_a" if distance else ""),
        _Corner(arrival + wave.rise_time + crossing, peak, f"{late}{rise}t_x", "P_f"),
        _Corner(arrival + wave.duration + crossing, 0.0, f"{late}t_of + t_x"),
    ]
    suction = load_factor(wavelength / span, "negative")
    return _through(corners, wave, suction, "Figure 2-196", lines)


def net_pressure(front: Recorded, rear: Recorded) -> Recorded:
    """The front wall's less the rear wall's, which is what sways a frame."""
    times = np.union1d(front.points.x, rear.points.x)
    on_front, on_rear = (np.interp(times, *each.points, 0.0, 0.0) for each in (front, rear))
    return Recorded(times, on_front - on_rear)
