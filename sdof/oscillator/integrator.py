"""An oscillator with any multilinear resistance under any load history."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sdof.oscillator import integrator_kernel
from sdof.oscillator.motion import Motion
from workbench.curves import Array, Curve, first_crossing
from workbench.errors import AnalysisError, InputError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.size_limits import MAX_SDOF_STEPS
from workbench.yield_point import YieldPoint, equal_area_point

# Our numerical choice: a curve that has no end is drawn to this multiple of its own displacements.
_FAR = 1e12
# Our assumptions, for a backbone that is given no yield point or no elastic limit. Its knee is where the
# slope falls below this fraction of the first, and it is elastic to this fraction of its yield displacement.
_KNEE_SLOPE, _ELASTIC_SHARE = 0.1, 0.75
# Our numerical choice: a point must be this factor beyond another for the segment between them to be kept.
DISTINCT = 1 + 1e-9
_TOO_LONG = Finding("history-too-long", steps=MAX_SDOF_STEPS)


class Backbone:
    """An oscillator's static resistance curve in one direction, with its effective mass.

    The curve is piecewise linear. It starts at (0, 0), rises on its first segment, and may then harden,
    soften or stiffen. An oscillator that goes beyond the last point has collapsed.

    Parameters
    ----------
    displacement : array_like
        The displacement at each point, in m, increasing from zero.
    resistance : array_like
        The resistance at each point, in N, net of any P-delta.
    mass : float or array_like
        The effective mass, in kg: one value, or the value on the segment that ends at each point.
    yield_point : tuple of float, optional
        The displacement in m and the resistance in N at which the mechanism forms. By default it is the
        corner of the elastic-plastic curve of equal area.
    elastic_limit : float, optional
        The displacement at first yield, in m. The oscillator unloads parallel to the secant at this point.
        By default it is three quarters of the yield displacement.
    inertia : ndarray, optional
        Twice the kinetic energy at unit velocity, in kg, for each point. Without it, momentum is conserved
        as the mass changes. With it, kinetic energy is conserved instead, except for the share of the load
        that is sudden: see ``suddenness`` in :func:`integrate`.

    Attributes
    ----------
    displacement, resistance, mass : ndarray
        One value for each point, in m, N and kg.
    inertia : ndarray or None
        As given, in kg.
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
        """Make a backbone that is elastic and then perfectly plastic without end.

        Parameters
        ----------
        mass : float
            The effective mass, in kg.
        stiffness : float
            The elastic stiffness, in N/m.
        resistance : float
            The force at which the spring yields, in N.

        Returns
        -------
        Backbone
        """
        reach = np.array([0.0, 1.0, _FAR]) * resistance / stiffness
        return cls(reach, [0.0, resistance, resistance], mass)

    @property
    def curve(self) -> Curve:
        """The resistance in N against the displacement in m."""
        return Curve(self.displacement, self.resistance)

    @cached_property
    def yield_point(self) -> YieldPoint:
        """The yield displacement in m and the yield resistance in N.

        Unless they were given, they are the corner of the elastic-plastic curve that has the same area up
        to the knee, where the slope first falls below a tenth of the initial slope.
        """
        if self._yield_point:
            return YieldPoint(*self._yield_point)
        slopes = np.diff(self.resistance) / np.diff(self.displacement)
        flat = slopes < _KNEE_SLOPE * slopes[0]
        knee = int(flat.argmax()) if flat.any() else max(int(slopes.argmin()), 1)
        return equal_area_point(self.curve, float(self.displacement[knee]))

    @property
    def elastic_limit(self) -> float:
        """The displacement at first yield, in m."""
        return self._elastic_limit or _ELASTIC_SHARE * self.yield_point.displacement

    @property
    def unloading_stiffness(self) -> float:
        """The secant stiffness at the elastic limit, in N/m."""
        return float(np.interp(self.elastic_limit, *self.curve)) / self.elastic_limit

    @cached_property
    def period(self) -> float:
        """The period of small vibrations, in s."""
        return 2 * math.pi * math.sqrt(self.mass[1] * self.displacement[1] / self.resistance[1])


class Release(NamedTuple):
    """A start from rest at a ``time`` in s and a ``displacement`` in m.

    Unless that displacement is zero, the yielding spring starts at the inbound backbone's first corner.
    ``elastic`` is the curve of an elastic spring in parallel with it. ``dead_load`` is in N.
    """

    time: float
    displacement: float
    elastic: Curve
    dead_load: float = 0.0


def _table(backbone: Backbone, geometric_stiffness: float, suddenness: float = 0.0) -> Array:
    """The backbone as the kernel reads it. Raises InputError if it is not a valid one."""
    x, y, mass = backbone.displacement, backbone.resistance, backbone.mass
    inertia = mass if backbone.inertia is None else backbone.inertia
    if x.ndim == 1 and len(x) > 1 and x.shape == y.shape == mass.shape == inertia.shape:
        sudden = math.nan if backbone.inertia is None else float(suddenness)
        stiffness = float(geometric_stiffness)
        table = integrator_kernel.backbone_table(x, y, mass, inertia, stiffness, sudden)
        if table.size:
            return table
    problem = "must start at (0, 0), rise, and run outward, with a mass above 0 at each point"
    raise InputError(problem, field="backbone")


class LoadedOscillator:
    """An oscillator and a pulse, prepared once for the kernel and then run at any multiple of the pulse."""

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
        """``sides`` are the inbound and rebound backbones, and ``tables`` the same as the kernel reads them.

        ``damping`` is in N.s/m. The motion runs at least to the time ``until``, in s. It then ends at the
        next crest if ``to_crest``, and otherwise once its reversals bring no new extreme.
        """
        periods = (pulse.last_rise - start.time) / sides[0].period
        if periods * integrator_kernel.STEPS_PER_PERIOD > MAX_SDOF_STEPS:
            raise AnalysisError(_TOO_LONG)
        self._dead_load = start.dead_load
        # Under a load that only falls it does not unload before its first crest, so needs no elastic limit.
        unloads = not to_crest or max(until, pulse.last_rise) > start.time or start.displacement
        limits = [float(each.elastic_limit) if unloads else 0.0 for each in sides]
        self._arguments = (
            tables[0],
            tables[-1],
            (limits[0], limits[1]),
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
    ) -> "LoadedOscillator":
        """The arguments are those of :func:`integrate`, but ``until`` may come before the load ends."""
        sag, loaded = _under_dead_load(inbound, dead_load) if dead_load else (0.0, inbound)
        sides = (loaded, rebound or inbound)
        tables = [_table(each, geometric_stiffness, suddenness) for each in dict.fromkeys(sides)]
        times = pulse.points.x
        forward = 0 <= times[0] < times[-1] and (len(times) == 2 or (times[1:] >= times[:-1]).all())
        if not (forward and math.isfinite(pulse.impulse)):
            problem = "a pulse is finite, and its time runs forward from zero"
            raise InputError(problem, field="pulse")
        # The elastic spring is P-delta less the dead load, on a line that outruns both backbones. Points
        # near the start keep the dead load from being lost to rounding when that line is interpolated.
        far = 2 * max(sides[0].displacement.item(-1), sides[1].displacement.item(-1)) * _FAR
        ends = np.array([-far, -sag, 2 * sag, far] if dead_load else [-far, far])
        start = Release(pulse.acting[0], sag, Curve(ends, -geometric_stiffness * ends), dead_load)
        damping = damping_coefficient(inbound, damping_ratio)
        return cls(sides, tables, pulse, start, damping, until, to_crest)

    def motion(self, scale: float) -> Motion:
        """The motion under a load in N that is ``scale`` times the pulse."""
        status, history, peak_index = integrator_kernel.integrate_steps(
            *self._arguments, float(scale)
        )
        if status == integrator_kernel.TOO_LONG:
            raise AnalysisError(_TOO_LONG)
        times, displacements, resistances, loads = history[0], history[1], history[2], history[3]
        if self._dead_load:
            resistances, loads = resistances + self._dead_load, loads + self._dead_load
        ran_off = status == integrator_kernel.PAST_CURVE
        return Motion(times, displacements, resistances, loads, peak_index, ran_off)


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
    """Integrate the motion of an oscillator with any multilinear resistance, from rest, under any load.

    Each linear stretch is solved to rounding error, and each yield and reversal is located, so there is no
    time step to choose. The motion runs through the whole load, and then until a crest and a trough have
    brought no new extreme.

    Parameters
    ----------
    inbound : Backbone
        The resistance and mass in the direction of a positive load.
    pulse : Pulse
        The load against time in s. Its values, multiplied by ``scale``, are forces in N.
    scale : float
        A factor on the pulse. For a pulse of pressure in Pa, it is the loaded area in m2.
    rebound : Backbone, optional
        The resistance and mass in the other direction, as positive values. By default it is ``inbound``.
    damping_ratio : float
        The viscous damping, as a fraction of critical at small amplitude.
    geometric_stiffness : float
        The stiffness that P-delta takes away, in N/m. The backbones are already net of it. It is given so
        that P-delta can go on following the displacement when the spring unloads.
    until : float
        The motion runs at least to this time, in s.
    dead_load : float
        A sustained load that acts from before the pulse, in N. The results include it and its displacement.
    suddenness : float
        How fully the pulse excites the next mode, from 0 to 1. It matters only to a backbone that has an
        ``inertia``. As the shape changes, 0 conserves kinetic energy, and 1 conserves momentum wherever
        that gives the greater velocity.

    Returns
    -------
    Motion
        The histories of time in s, displacement in m, and resistance and load in N. If ``ran_off`` is true,
        the oscillator went beyond the end of a backbone or lost all its resistance, and has no peak.

    Raises
    ------
    InputError
        If a backbone, the pulse or the dead load is invalid.
    AnalysisError
        If the history would take too many steps.
    """
    return LoadedOscillator.from_rest(
        inbound,
        pulse,
        rebound=rebound,
        damping_ratio=damping_ratio,
        geometric_stiffness=geometric_stiffness,
        until=max(pulse.acting[1], until),
        dead_load=dead_load,
        suddenness=suddenness,
    ).motion(scale)


def _under_dead_load(backbone: Backbone, load: float) -> tuple[float, Backbone]:
    """The sag in m under a sustained load in N, and the backbone redrawn with its first corner there."""
    x, y = backbone.curve
    if not 0 < load < y.max():
        raise InputError("must be from zero to the greatest resistance", field="dead_load")
    sag = first_crossing(x, y, load)
    kept = np.append(np.full(2, np.searchsorted(x, sag)), np.flatnonzero(x > sag * DISTINCT))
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
    """The motion from a release, under ``scale`` times the rest of the pulse. ``damping`` is in N.s/m."""
    sides = (inbound, rebound)
    tables = [_table(each, 0.0) for each in sides]
    return LoadedOscillator(sides, tables, pulse, release, damping, pulse.acting[1]).motion(scale)


def damping_coefficient(backbone: Backbone, ratio: float) -> float:
    """The damping coefficient c = 2 ratio m omega, in N.s/m, for small vibrations."""
    return 4 * math.pi * ratio * float(backbone.mass[1]) / backbone.period
