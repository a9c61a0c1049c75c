"""A burst on a flat face, patch by patch. x runs along the span from one end, y across from the middle."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.curves import Array
from workbench.loads.airblast import blast_wave, negative_phase
from workbench.loads.pulses import Recorded, Suction

_PATCHES_PER_STANDOFF = 8
_MOST_PATCHES = 120  # Along a side, at a fineness of one.
_RANGES = 160


@dataclass(frozen=True)
class Patches:
    """Friedlander pulses on equal patches of half the span; the other half mirrors it.

    The arrays over patches are flat, with x running fastest. ``suction`` has the negative phase of
    each patch as a force, if that is included.
    """

    x: Array
    y: Array
    area: float
    arrival: Array
    peak: Array
    duration: Array
    decay: Array
    suction: Suction | None = None

    def scaled(self, factor: float | None) -> "Patches":
        """With every pressure multiplied, if there is a factor, and the times as they were."""
        if not factor:
            return self
        suction = self.suction and self.suction._replace(impulse=factor * self.suction.impulse)
        return replace(self, peak=factor * self.peak, suction=suction)

    def _positive_until(self, times: Array) -> Array:
        share = np.clip((times - self.arrival[:, None]) / self.duration[:, None], 0.0, 1.0)
        decay = np.maximum(self.decay, 1e-4)[:, None]
        faded = -np.expm1(-decay * share) / decay
        integral = faded - (faded - share * np.exp(-decay * share)) / decay
        return np.asarray((self.area * self.peak * self.duration)[:, None] * integral)

    def impulses_until(self, times: Array) -> Array:
        """Each patch's net impulse in N.s, one row a patch, by each of these times."""
        positive = self._positive_until(times)
        return positive - self.suction.impulses_until(times) if self.suction else positive

    @property
    def _positive_end(self) -> float:
        return float((self.arrival + self.duration).max())

    @property
    def end(self) -> float:
        """When the last patch is unloaded, in s."""
        return self.suction.end if self.suction else self._positive_end

    @property
    def impulses(self) -> Array:
        """The impulse of each patch's positive phase, in N.s."""
        return self._positive_until(np.array([self._positive_end]))[:, 0]

    def node_impulses(self, shares: Array, times: Array) -> Array:
        """The impulse on each node, one to a row, that takes these shares of the patches."""
        distinct, where = np.unique(np.minimum(times, self.end), return_inverse=True)
        return np.asarray((shares @ self.impulses_until(distinct))[:, where])

    def equivalent_pulse(self, weights: Array) -> Recorded:
        """:meth:`weighted_pulse`, for weights in 1/m2 that make it the uniform pressure of equal work."""
        pulse = self.weighted_pulse(weights)
        if RECORD.is_on:
            source = "the uniform pressure that does the same work as the patches"
            Lines(n_patches=2 * len(self.peak)).note("P", pulse.peak, source, after="n_patches")
        return pulse

    def weighted_pulse(self, weights: Array) -> Recorded:
        """The patches' forces in N, summed with these weights, with their exact impulse.

        The positive phase is in steps. The suction is smooth, since long steps could excite a stiff member.
        """
        times = self._positive_end * np.linspace(0, 1, 121) ** 2
        forces = np.diff(weights @ self._positive_until(times)) / np.diff(times)
        positive = Recorded(np.repeat(times, 2)[1:-1], np.repeat(forces, 2))
        return self.suction.added_to(positive, weights) if self.suction else positive


@lru_cache(maxsize=8)
def burst_on_face(
    burst: str,
    charge: float,
    standoff: float,
    span: float,
    width: float,
    offset: float = 0.0,
    fineness: float = 1.0,
    with_suction: bool = False,
) -> Patches:
    """Each patch takes its arrival, peak and impulse from its own range and angle of incidence.

    The burst faces mid-span, ``offset`` m across from the middle. Time runs from the first arrival.
    """
    patches, ranges, levels = _positive_phase(
        burst, charge, standoff, span, width, offset, fineness
    )
    if not with_suction:
        return patches
    table = [negative_phase(burst, charge, each, standoff / each) for each in levels.tolist()]
    duration, impulse = (np.interp(ranges, levels, each) for each in np.array(table).T)
    start = patches.arrival + patches.duration
    return replace(patches, suction=Suction(start, duration, patches.area * impulse))


@lru_cache(maxsize=8)
def _positive_phase(
    burst: str,
    charge: float,
    standoff: float,
    span: float,
    width: float,
    offset: float,
    fineness: float,
) -> tuple[Patches, Array, Array]:
    """With each patch's range, and the ranges at which the wave is tabled; in m."""

    def centres(length: float) -> Array:
        count = min(length * _PATCHES_PER_STANDOFF / standoff + 8, _MOST_PATCHES)
        count = math.ceil(count * fineness)
        return (np.arange(count) + 0.5) * length / count

    x, y = centres(span / 2), centres(width) - width / 2
    ranges = np.hypot(np.hypot(*np.meshgrid(x - span / 2, y - offset)), standoff).ravel()
    # On a plane the angle follows from the range, so one table over range serves every patch.
    levels = np.geomspace(ranges.min(), ranges.max(), round(_RANGES * fineness))
    table = []
    for distance in levels:
        wave = blast_wave(burst, charge, float(distance))
        pulse = wave.pulse(standoff / distance)
        table.append((wave.arrival, pulse.peak, pulse.duration, pulse.decay))
    arrival, peak, duration, decay = (np.interp(ranges, levels, each) for each in np.array(table).T)
    area = span / 2 * width / len(ranges)
    return Patches(x, y, area, arrival - arrival.min(), peak, duration, decay), ranges, levels
