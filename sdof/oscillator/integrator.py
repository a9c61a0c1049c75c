"""An oscillator with any multilinear resistance under any load history."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sdof.oscillator.integrator_kernel import (
    PAST_CURVE,
    STEPS_PER_PERIOD,
    TOO_LONG,
    backbone_table,
    march,
)
from sdof.oscillator.motion import Motion
from workbench.curves import Array, Curve, first_crossing
from workbench.errors import AnalysisError, InputError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.size_limits import MAX_SDOF_STEPS
from workbench.yield_point import YieldPoint, equal_area_point

_FAR = 1e12  # In yield displacements: the end of a plateau that has no end.
_PLATEAU = 0.1
_ELASTIC_SHARE = 0.75
_TOO_LONG = Finding("history-too-long", steps=MAX_SDOF_STEPS)


class Backbone:
    """Static resistance in N against displacement in m, from the origin, in one direction.

    ``mass`` is the effective mass in kg: one value, or that on the segment that ends at each point.
    ``yield_point`` is the displacement and resistance at which its mechanism forms, if known. It
    unloads along its secant at ``elastic_limit``, by default three quarters of that displacement.

    As the mass changes it keeps its momentum, unless it is given an ``inertia`` at each point: twice
    the kinetic energy at unit speed. It then keeps that energy, but for a sudden load's share.
    """

    def __init__(
        self,
        displacement: ArrayLike,
        resistance: ArrayLike,
        mass: ArrayLike,
        yield_point: tuple[float, float] | None = None,
        elastic_limit: float | None = None,
        inertia: Array | None = None,
    ) -> None:
        self._yield_point, self._elastic_limit = yield_point, elastic_limit
        self.displacement: Array = np.asarray(displacement, float, order="C")
        self.resistance: Array = np.asarray(resistance, float, order="C")
        self.mass: Array = np.asarray(mass, float, order="C")
        if not self.mass.ndim:
            self.mass = np.full(self.displacement.shape, self.mass)
        self.inertia = inertia

    @classmethod
    def elastic_plastic(cls, mass: float, stiffness: float, resistance: float) -> "Backbone":
        """Elastic, then perfectly plastic without end."""
        reach = np.array([0.0, 1.0, _FAR]) * resistance / stiffness
        return cls(reach, [0.0, resistance, resistance], mass)

    @property
    def curve(self) -> Curve:
        """Resistance against displacement."""
        return Curve(self.displacement, self.resistance)

    @cached_property
    def yield_point(self) -> YieldPoint:
        """As given; or of equal area up to where the slope falls below a tenth of the first."""
        if self._yield_point:
            return YieldPoint(*self._yield_point)
        slopes = np.diff(self.resistance) / np.diff(self.displacement)
        flat = slopes < _PLATEAU * slopes[0]
        knee = int(flat.argmax()) if flat.any() else max(int(slopes.argmin()), 1)
        return equal_area_point(self.curve, float(self.displacement[knee]))

    @property
    def elastic_limit(self) -> float:
        """Where it first yields, in m."""
        return self._elastic_limit or _ELASTIC_SHARE * self.yield_point.displacement

    @property
    def unloading_stiffness(self) -> float:
        """The secant at the elastic limit, in N/m."""
        return float(np.interp(self.elastic_limit, *self.curve)) / self.elastic_limit

    @cached_property
    def period(self) -> float:
        """Of small vibrations, in s."""
        return 2 * math.pi * math.sqrt(self.mass[1] * self.displacement[1] / self.resistance[1])


class Release(NamedTuple):
    """A start from rest at the inbound backbone's first corner, beside a spring that is ``elastic``."""

    time: float
    displacement: float
    elastic: Curve
    dead_load: float = 0.0


def _table(backbone: Backbone, geometric_stiffness: float, suddenness: float = 0.0) -> Array:
    x, y, mass = backbone.displacement, backbone.resistance, backbone.mass
    inertia = mass if backbone.inertia is None else backbone.inertia
    if x.ndim == 1 and len(x) > 1 and x.shape == y.shape == mass.shape == inertia.shape:
        sudden = math.nan if backbone.inertia is None else float(suddenness)
        table = backbone_table(x, y, mass, inertia, float(geometric_stiffness), sudden)
        if table.size:
            return table
    problem = "must start at (0, 0), rise, and run outward, with a mass above 0 at each point"
    raise InputError(problem, field="backbone")


class Excited:
    """An oscillator and a pulse, laid out for the kernel once for any multiple of that pulse."""

    def __init__(
        self,
        sides: tuple[Backbone, Backbone],
        tables: list[Array],
        pulse: Pulse,
        start: Release,
        damping: float,
        until: float,
        to_crest: bool = False,
    ) -> None:
        """After the time ``until`` it goes ``to_crest``, or to the third reversal that is no new extreme."""
        if (pulse.last_rise - start.time) / sides[0].period * STEPS_PER_PERIOD > MAX_SDOF_STEPS:
            raise AnalysisError(_TOO_LONG)
        self._dead_load = start.dead_load
        self._given = (
            tables[0],
            tables[-1],
            (float(sides[0].elastic_limit), float(sides[1].elastic_limit)),
            np.array([start.elastic.x, start.elastic.y - start.dead_load]),
            float(damping),
            np.array([*pulse.points, pulse.steepest_fall]),
            (float(start.time), float(start.displacement), float(until), float(pulse.acting[1])),
            to_crest,
            MAX_SDOF_STEPS,
        )

    @classmethod
    def from_rest(
        cls,
        inbound: Backbone,
        pulse: Pulse,
        *,
        rebound: Backbone | None = None,
        damping_ratio: float = 0.0,
        geometric_stiffness: float = 0.0,
        until: float,
        to_crest: bool = False,
        dead_load: float = 0.0,
        suddenness: float = 0.0,
    ) -> "Excited":
        """The arguments are those of :func:`integrate`, but ``until`` may come before the load ends."""
        sag, loaded = _under(inbound, dead_load) if dead_load else (0.0, inbound)
        sides = (loaded, rebound or inbound)
        tables = [_table(each, geometric_stiffness, suddenness) for each in dict.fromkeys(sides)]
        times = pulse.points.x
        forward = 0 <= times[0] < times[-1] and (len(times) == 2 or (times[1:] >= times[:-1]).all())
        if not (forward and math.isfinite(pulse.impulse)):
            problem = "a pulse is finite, and its time runs forward from zero"
            raise InputError(problem, field="pulse")
        # A knot near the start keeps a dead load from being lost in rounding.
        far = 2 * max(sides[0].displacement[-1], sides[1].displacement[-1]) * _FAR
        ends = np.array([-far, -sag, 2 * sag, far] if dead_load else [-far, far])
        start = Release(pulse.acting[0], sag, Curve(ends, -geometric_stiffness * ends), dead_load)
        damping = damping_of(inbound, damping_ratio)
        return cls(sides, tables, pulse, start, damping, until, to_crest)

    def motion(self, scale: float) -> Motion:
        """Under ``scale`` times the pulse, in N."""
        status, history, peak_index = march(*self._given, float(scale))
        if status == TOO_LONG:
            raise AnalysisError(_TOO_LONG)
        if self._dead_load:
            history[2:] += self._dead_load
        times, displacements, resistances, loads = history[0], history[1], history[2], history[3]
        return Motion(times, displacements, resistances, loads, peak_index, status == PAST_CURVE)


def integrate(
    inbound: Backbone,
    pulse: Pulse,
    *,
    scale: float = 1.0,
    rebound: Backbone | None = None,
    damping_ratio: float = 0.0,
    geometric_stiffness: float = 0.0,
    until: float = 0.0,
    dead_load: float = 0.0,
    suddenness: float = 0.0,
) -> Motion:
    """The motion from rest under ``scale`` times the pulse, in N, until all its swings are known.

    The backbones are net of P-delta; ``geometric_stiffness``, in N/m, is the part of their slope
    that stays with displacement when they unload. Damping is a share of critical at small amplitude.
    It runs through the whole load and a crest and a trough beyond, and at least to the time ``until``.
    A ``dead_load`` in N is on from before, and the displacements and loads include it.
    ``suddenness`` matters only to a backbone that has an inertia.
    """
    return Excited.from_rest(
        inbound,
        pulse,
        rebound=rebound,
        damping_ratio=damping_ratio,
        geometric_stiffness=geometric_stiffness,
        until=max(pulse.acting[1], until),
        dead_load=dead_load,
        suddenness=suddenness,
    ).motion(scale)


def _under(backbone: Backbone, load: float) -> tuple[float, Backbone]:
    """Where a static load leaves it, and the backbone with its first corner there."""
    x, y = backbone.curve
    if not 0 < load < y.max():
        raise InputError("must be from zero to the greatest resistance", field="dead_load")
    sag = first_crossing(x, y, load)
    kept = np.append(np.full(2, np.searchsorted(x, sag)), np.flatnonzero(x > sag * (1 + 1e-9)))
    x, y = np.append([0.0, sag], x[kept[2:]]), np.append([0.0, load], y[kept[2:]])
    limits = backbone.yield_point, backbone.elastic_limit
    inertia = None if backbone.inertia is None else backbone.inertia[kept]
    return sag, Backbone(x, y, backbone.mass[kept], *limits, inertia)


def resume(
    inbound: Backbone,
    rebound: Backbone,
    release: Release,
    pulse: Pulse,
    scale: float,
    damping: float,
) -> Motion:
    """The motion from a release, under what is left of the pulse; ``damping`` is in N.s/m."""
    sides = (inbound, rebound)
    tables = [_table(each, 0.0) for each in sides]
    return Excited(sides, tables, pulse, release, damping, pulse.acting[1]).motion(scale)


def damping_of(backbone: Backbone, ratio: float) -> float:
    """In N.s/m, for a share of critical at small amplitude."""
    return 4 * math.pi * ratio * float(backbone.mass[1]) / backbone.period
