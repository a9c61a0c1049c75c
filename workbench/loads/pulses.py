"""Load histories. A pulse is a force, a line load or a pressure against time, in SI."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from workbench.curves import Array, Curve
from workbench.errors import InputError
from workbench.findings import Finding

_FRIEDLANDER_POINTS = 129
_SUCTION_SHARES = np.arange(1, 65) / 64
_NOISE = 0.05  # Share of a record's peak below which a load needs no short steps. It still acts.


def impulse_ratio(decay: float) -> float:
    """Impulse over peak times duration: (b - 1 + exp(-b)) / b^2. The beam paper's eq. 3."""
    if isinstance(decay, np.ndarray):
        return np.array([impulse_ratio(each) for each in decay.tolist()])
    if decay < 1e-3:
        return 0.5 - decay / 6 + decay**2 / 24 - decay**3 / 120
    return (decay + math.expm1(-decay)) / decay**2


def decay_for(ratio: float) -> float:
    """The decay b that has this :func:`impulse_ratio`, for ratios in (0, 0.5].

    One over the ratio is nearly straight in b, so a few secant steps find it.
    """
    decay, gap, slope = 0.0, 1 / ratio - 2, 2 / 3
    while abs(gap) * ratio > 1e-11:
        step = gap / slope
        decay, before = decay + step, gap
        gap = 1 / ratio - 1 / impulse_ratio(decay)
        slope = (before - gap) / step
    return decay


def _feet(values: Array) -> NDArray[np.intp]:
    """For each sample, the one at which its unbroken climb in size began, however finely sampled."""
    is_foot = np.append(True, np.diff(np.abs(values)) <= 0)
    return np.maximum.accumulate(np.where(is_foot, np.arange(len(values)), 0))


class Pulse:
    """A load that is linear between its points, and zero before the first and after the last."""

    points: Curve
    peak: float
    duration: float
    impulse: float
    #: When the main pulse arrives, and when the last rise of its order ends. They guide the size
    #: of steps, and never the start or end of an analysis.
    onset: float = 0.0
    settled: float = 0.0

    def scaled(self, amplitude: float, time: float = 1.0) -> "Pulse":
        """The same shape with its values and its times multiplied."""
        raise NotImplementedError

    @cached_property
    def acting(self) -> tuple[float, float]:
        """The times between which there is any load at all."""
        times, values = self.points
        loaded = np.flatnonzero(values)
        first, last = max(loaded[0] - 1, 0), min(loaded[-1] + 1, len(times) - 1)
        return float(times[first]), float(times[last])

    @cached_property
    def fronts(self) -> Array:
        """The times at which the load sets out from next to nothing."""
        times, values = self.points
        loud = np.abs(values) > _NOISE * self.peak
        return np.union1d([self.onset], times[_feet(values)[:-1][loud[1:] & ~loud[:-1]]])

    @cached_property
    def steepest_fall(self) -> Array:
        """From each point on, the fastest that the load falls; infinite if it jumps or rises again."""
        times, values = self.points
        drops, spans = values.copy(), np.zeros(len(times))
        drops[:-1] -= values[1:]
        spans[:-1] = times[1:] - times[:-1]
        rates = np.where(drops == 0, 0.0, np.inf)
        np.divide(drops, spans, out=rates, where=(drops > 0) & (spans > 0))
        return np.maximum.accumulate(rates[::-1])[::-1].copy()

    @cached_property
    def last_rise(self) -> float:
        """The time from which the load only falls, and without a jump."""
        rough = np.flatnonzero(np.isinf(self.steepest_fall))
        times = self.points.x
        return float(times[min(rough[-1] + 1, len(times) - 1)]) if rough.size else self.acting[0]

    def at(self, time: float) -> float:
        """The load at this time."""
        return float(np.interp(time, *self.points, left=0.0, right=0.0))

    def time_to_deliver(self, share: float) -> float:
        """How long after its onset the pulse has delivered this share of its impulse."""
        times = np.union1d(self.points.x, np.linspace(*self.acting, 400))
        delivered = np.maximum.accumulate(self.impulse_until(times))
        return float(np.interp(share * self.impulse, delivered, times)) - self.onset

    @cached_property
    def running_impulse(self) -> Array:
        """The impulse delivered by each point."""
        times, values = self.points
        return np.concatenate(([0.0], np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2)))

    @property
    def suction(self) -> float:
        """The greatest impulse that a negative phase takes back."""
        return float((np.maximum.accumulate(self.running_impulse) - self.running_impulse).max())

    def suddenness(self, period: float) -> float:
        """The free swing that it leaves in a mode of this period, over what its impulse would at once.

        That is |int p exp(i w t) dt| / I, taken by parts over each change of the load; at most one.
        """
        times, values = self.points
        edges = np.concatenate((times[:1], times, times[-1:])) / period
        phases = np.exp(1j * math.pi * (edges[1:] + edges[:-1])) * np.sinc(edges[1:] - edges[:-1])
        changes = np.concatenate((values[:1], values[1:] - values[:-1], -values[-1:]))
        return min(float(abs(changes @ phases)) * period / (2 * math.pi * self.impulse), 1.0)

    def impulse_after(self, time: float) -> float:
        """What is still to come."""
        return float(self.running_impulse[-1] - self.impulse_until(np.array([time]))[0])

    def impulse_until(self, time: Array) -> Array:
        """The impulse delivered by each of these times, exactly."""
        times, values = self.points
        clipped = np.clip(time, times[0], times[-1])
        index = np.searchsorted(times, clipped, side="right") - 1
        mean = (values[index] + np.interp(clipped, times, values)) / 2
        return self.running_impulse[index] + (clipped - times[index]) * mean


@lru_cache(maxsize=64)
def _unit_friedlander(decay: float) -> Pulse:
    """Of unit peak and duration, which every point of a pressure-impulse curve shares."""
    pulse = Pulse()
    if decay == 0:
        pulse.points = Curve(np.array([0.0, 1.0]), np.array([1.0, 0.0]))
        return pulse
    bend = math.log1p(decay)
    shares = np.expm1(np.linspace(0, bend, _FRIEDLANDER_POINTS)) / math.expm1(bend)
    shares[-1] = 1.0  # Rounding must not leave a jump at the end.
    shape = (1 - shares) * np.exp(-decay * shares)
    pulse.points = Curve(shares, shape * impulse_ratio(decay) / np.trapezoid(shape, shares))
    return pulse


@dataclass(frozen=True)
class Friedlander(Pulse):
    """The pulse p = peak (1 - t/td) exp(-b t/td), which is the beam paper's eq. 2.

    Parameters
    ----------
    peak : float
        At time zero, in N, N/m or Pa.
    duration : float
        td, in s.
    decay : float
        b, which has no unit. Zero gives a triangle.
    """

    peak: float
    duration: float
    decay: float = 0.0

    @property
    def impulse(self) -> float:  # type: ignore[override]
        """The area under the pulse."""
        return self.peak * self.duration * impulse_ratio(self.decay)

    @cached_property
    def points(self) -> Curve:  # type: ignore[override]
        """Samples, closest where the pulse bends most, that carry its exact impulse."""
        shares, shape = _unit_friedlander(self.decay).points
        return Curve(shares * self.duration, shape * self.peak)

    @cached_property
    def steepest_fall(self) -> Array:
        """That of its shape, scaled."""
        if self.peak <= 0:
            return super().steepest_fall
        return _unit_friedlander(self.decay).steepest_fall * (self.peak / self.duration)

    @property
    def acting(self) -> tuple[float, float]:  # type: ignore[override]
        """The times between which there is any load at all."""
        return 0.0, self.duration

    @property
    def last_rise(self) -> float:  # type: ignore[override]
        """The time from which the load only falls."""
        return 0.0 if self.peak > 0 else self.duration

    @property
    def suction(self) -> float:
        """It has no negative phase, unless it is all one."""
        return max(-self.impulse, 0.0)

    def at(self, time: float) -> float:
        """The load at this time."""
        share = time / self.duration
        return self.peak * (1 - share) * math.exp(-self.decay * share) if 0 <= share < 1 else 0.0

    def impulse_after(self, time: float) -> float:
        """What is left of it is a Friedlander pulse too."""
        time = min(max(time, 0.0), self.duration)
        left = self.duration - time
        return self.at(time) * left * impulse_ratio(self.decay * left / self.duration)

    def suddenness(self, period: float) -> float:
        """In closed form: :func:`impulse_ratio` at the complex decay b - i w td, over that at b."""
        decay = complex(self.decay, -2 * math.pi * self.duration / period)
        if abs(decay) < 1e-3:
            return 1.0
        swing = abs((decay - 1 + cmath.exp(-decay)) / decay**2)
        return min(swing / impulse_ratio(self.decay), 1.0)

    def scaled(self, amplitude: float, time: float = 1.0) -> "Friedlander":
        """The same shape with its values and its times multiplied."""
        return Friedlander(self.peak * amplitude, self.duration * time, self.decay)


class Recorded(Pulse):
    """Any load history, linear between its points. Its ``impulse`` is that of the positive phase.

    Parameters
    ----------
    times : array_like
        In s, never falling. A repeated time is a jump.
    values : array_like
        The load at each time, in N, N/m or Pa.
    """

    def __init__(self, times: ArrayLike, values: ArrayLike) -> None:
        times, values = np.ascontiguousarray(times, float), np.ascontiguousarray(values, float)
        if not (times.shape == values.shape and times.size > 1 and np.isfinite(values).all()):
            raise InputError("needs a finite value at each of two or more times", field="pulse")
        self.points = Curve(times, values)
        self.peak = float(values.max())
        self.impulse = float(self.running_impulse.max())

    @cached_property
    def onset(self) -> float:  # type: ignore[override]
        """When the main pulse arrives."""
        times, values = self.points
        loud = np.abs(values) > _NOISE * self.peak
        begun = loud | (np.abs(self.running_impulse) > 1e-3 * self.impulse)
        return float(times[_feet(values)[max(int(begun.argmax()) - 1, 0)]])

    @cached_property
    def duration(self) -> float:  # type: ignore[override]
        """From its onset to its last point."""
        return float(self.points.x[-1]) - self.onset

    @cached_property
    def settled(self) -> float:  # type: ignore[override]
        """When the last rise of the main pulse's order ends."""
        times, values = self.points
        loud = np.abs(values) > _NOISE * self.peak
        last = np.flatnonzero((np.diff(values) > 0) & (loud[1:] | loud[:-1]))
        return float(times[last[-1] + 1]) if last.size else self.onset

    def scaled(self, amplitude: float, time: float = 1.0) -> "Recorded":
        """The same shape with its values and its times multiplied."""
        return Recorded(self.points.x * time, self.points.y * amplitude)


class Suction(NamedTuple):
    """Negative phases, one for each entry of the arrays, as the cubic p = -6.75 p- s (1 - s)^2.

    s runs from 0 to 1 over the ``duration``, and the trough p- is at s = 1/3. ``start`` and ``duration`` are
    in s. ``impulse`` is the size of the area, 9 p- t- / 16, in the load's unit times a second.
    """

    start: Array
    duration: Array
    impulse: Array

    @property
    def end(self) -> float:
        """When the last of them is over, in s."""
        return float((self.start + self.duration).max())

    def _shares(self, times: Array) -> Array:
        return np.clip((times - self.start[:, None]) / self.duration[:, None], 0.0, 1.0)

    def impulses_until(self, times: Array) -> Array:
        """The impulse that each has taken back by each of these times, one to a row."""
        share = self._shares(times)
        return np.asarray(self.impulse[:, None] * share**2 * (6 - share * (8 - 3 * share)))

    def added_to(self, positive: Pulse, weights: Array) -> Recorded:
        """A positive phase with these under it, summed with these weights. The impulse is exact."""
        times, values = positive.points
        first = max(times[-1], self.start.min())
        tail = first + (self.end - first) * _SUCTION_SHARES
        # The positive phase may end in a jump, and there may be a gap after it.
        corners = [times[-1]] if values[-1] else []
        corners += [first] if first > times[-1] else []
        times = np.concatenate((times, corners, tail))
        values = np.concatenate((values, np.zeros(len(times) - len(values))))
        share = self._shares(times)
        cubic = (weights * self.impulse / self.duration) @ (share * (1 - share) ** 2)
        cubic[-1] = 0.0  # Rounding must not leave a jump at the end.
        cubic *= weights @ self.impulse / np.trapezoid(cubic, times)
        return Recorded(times, values - cubic)


def unlike_one_pulse(pulse: Pulse) -> Finding | None:
    """Why no single decaying pulse of the same peak and impulse stands for this one, if none does."""
    if isinstance(pulse, Friedlander):
        return None
    if pulse.suction > 0.05 * pulse.impulse:
        return Finding("negative-phase")
    if pulse.time_to_deliver(0.95) > 2 * equivalent_triangle(pulse).duration:
        return Finding("late-impulse")
    return None


def equivalent_triangle(pulse: Pulse) -> Friedlander:
    """The triangle of the same peak and impulse: td = 2 I / P (the column paper's eq. 13)."""
    return Friedlander(pulse.peak, 2 * pulse.impulse / pulse.peak)
