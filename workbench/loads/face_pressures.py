"""The pressures on the faces of a closed rectangular building, by UFC 3-340-02 section 2-15.

Each face's arithmetic is a list of named steps, so that a checker can follow it. All values are in SI.
"""

import math
from typing import NamedTuple

import numpy as np

from workbench.loads.pulses import Recorded
from workbench.resources import data_rows

PSI = 6894.757293168
GREATEST_PEAK = 200 * PSI  # Of the side-on wave, for which section 2-15 holds.
_AMBIENT, _SOUND_SPEED = 14.696 * PSI, 340.28  # Pa and m/s, at sea level.
# The drag coefficient of a roof, a side or a rear wall, up to each dynamic pressure (section 2-15).
_DRAG = ((25 * PSI, -0.4), (50 * PSI, -0.3), (math.inf, -0.2))
_SUCTION_PEAKS_AT = 0.25  # Of its duration.
_SHOCK, _MANUAL = "Rankine-Hugoniot, for air", "UFC 3-340-02"


class Step(NamedTuple):
    """One line of a hand calculation."""

    symbol: str
    equation: str
    value: float
    unit: str
    source: str


class Steps(list[Step]):
    """A hand calculation, in order."""

    def add(self, symbol: str, equation: str, value: float, unit: str, source: str) -> float:
        """Records a step, and returns its value."""
        self.append(Step(symbol, equation, value, unit, source))
        return value

    def value(self, symbol: str) -> float:
        """That of the first step with this symbol."""
        return next(step.value for step in self if step.symbol == symbol)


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


def _shock_speed(wave: Wave, steps: Steps) -> float:
    speed = _SOUND_SPEED * math.sqrt(1 + 6 * wave.peak / (7 * _AMBIENT))
    return steps.add("U", "c0 √(1 + 6 Pso / 7 P0)", speed, "m/s", _SHOCK)


def load_factor(wavelength_over_span: float, phase: str = "positive") -> float:
    """CE of Figure 2-196. Beyond the figure it keeps its end values, which overstates a short wave."""
    rows = data_rows("airblast", "load-factor.csv")
    ratios = np.log([float(row["wavelength_over_span"]) for row in rows])
    factors = [float(row[phase]) for row in rows]
    return float(np.interp(math.log(wavelength_over_span), ratios, factors))


def _with_suction(
    wave: Wave, steps: Steps, points: list[tuple[float, float]], factor: float, source: str
) -> Recorded:
    """The positive phase through these points, and then any suction, whose peak is ``factor`` times Pso."""
    if wave.suction_duration:
        suction, start = steps.add("P-", "CE- Pso", factor * wave.peak, "Pa", source), points[-1][0]
        trough = start + _SUCTION_PEAKS_AT * wave.suction_duration
        points = [*points, (trough, -suction), (start + wave.suction_duration, 0.0)]
    return Recorded(*np.transpose(points))


def front_pressure(wave: Wave, height: float, width: float, steps: Steps) -> Recorded:
    """Reflected, and then cleared round the edges down to the stagnation pressure (section 2-15).

    A wave with a rise time is reflected as a shock would be, and starts to clear at its peak.
    """
    clause, pso, rise = f"{_MANUAL} section 2-15", wave.peak, wave.rise_time
    q = steps.add("q", "2.5 Pso² / (7 P0 + Pso)", dynamic_pressure(pso), "Pa", _SHOCK)
    reflected = steps.add("Pr", "2 Pso + 2.4 q", 2 * pso + 2.4 * q, "Pa", _SHOCK)
    stagnation = steps.add("Ps", "Pso + CD q, with CD = 1", pso + q, "Pa", clause)
    heating = _heating(1 + pso / _AMBIENT) * _heating((_AMBIENT + reflected) / (_AMBIENT + pso))
    sound = steps.add("Cr", "c0 √(Tr / T0)", _SOUND_SPEED * math.sqrt(heating), "m/s", _SHOCK)
    near = steps.add("S", "min(H, W / 2)", min(height, width / 2), "m", clause)
    ratio = steps.add("R", "S / max(H, W / 2)", near / max(height, width / 2), "1", clause)
    clearing = steps.add("tc", "4 S / ((1 + R) Cr)", 4 * near / ((1 + ratio) * sound), "s", clause)

    # The manual takes the cleared load or a plain reflected triangle, whichever has less impulse.
    plain, equation = wave.duration, "td, since no reflected impulse is given"
    if wave.reflected_impulse:
        plain, equation = 2 * wave.reflected_impulse / reflected, "2 ir / Pr"
    plain = steps.add("trf", equation, plain, "s", clause)
    opening = [(0.0, 0.0), (rise, reflected)] if rise else [(0.0, reflected)]
    fall = wave.duration - rise
    left = max(1 - clearing / fall, 0.0)
    cleared = [*opening, (rise + min(clearing, fall), stagnation * left)]
    cleared += [(wave.duration, 0.0)] if left else []
    times, values = np.transpose(cleared)
    impulse = float(np.trapezoid(values, times))
    impulse = steps.add("ic", "the area under the cleared load", impulse, "Pa*s", clause)
    is_plain = rise < plain and reflected * plain / 2 < impulse
    points = [*opening, (plain, 0.0)] if is_plain else cleared
    assumption = "our assumption: the greatest CE- of Figure 2-196, with no reflection"
    return _with_suction(wave, steps, points, load_factor(math.inf, "negative"), assumption)


def swept_pressure(wave: Wave, span: float, steps: Steps, distance: float = 0.0) -> Recorded:
    """The uniform load that stands for a wave as it sweeps along a span L (section 2-15).

    The span starts ``distance`` m behind the front wall. The manual's rise and duration (Figures 2-197 and
    2-198) need a charge weight, so the time that the front takes to cross the span stands in for them.
    """
    figure, clause = f"{_MANUAL} Figure 2-196", f"{_MANUAL} section 2-15"
    speed = _shock_speed(wave, steps)
    wavelength, equation = wave.wavelength or speed * wave.duration, "U td"
    steps.add("Lw", "as given" if wave.wavelength else equation, wavelength, "m", "for a triangle")
    steps.add("L", "the span along the wave; H for the rear wall", span, "m", clause)
    factor = steps.add("CE", "at Lw / L", load_factor(wavelength / span), "1", figure)
    q = steps.add("qE", "q at CE Pso", dynamic_pressure(factor * wave.peak), "Pa", clause)
    drag = steps.add("CD", "at qE", next(each for most, each in _DRAG if q <= most), "1", clause)
    peak = factor * wave.peak + drag * q
    peak = steps.add("P", "CE Pso + CD qE", peak, "Pa", f"{_MANUAL} eq. 2-12")
    crossing = steps.add("tx", "L / U", span / speed, "s", "in place of Figures 2-197 and 2-198")
    arrival = 0.0
    if distance:
        arrival = steps.add("ta", "the building's length / U", distance / speed, "s", _SHOCK)
    points = [
        (arrival, 0.0),
        (arrival + wave.rise_time + crossing, peak),
        (arrival + wave.duration + crossing, 0.0),
    ]
    return _with_suction(wave, steps, points, load_factor(wavelength / span, "negative"), figure)


def net_pressure(front: Recorded, rear: Recorded) -> Recorded:
    """The front wall's less the rear wall's, which is what sways a frame."""
    times = np.union1d(front.points.x, rear.points.x)
    on_front, on_rear = (np.interp(times, *each.points, 0.0, 0.0) for each in (front, rear))
    return Recorded(times, on_front - on_rear)
