"""An oscillator with any multilinear resistance under any load history."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sdof.stepping import PAST_CURVE, TOO_LONG, march
from workbench.errors import AnalysisError, InputError
from workbench.limits import MAX_SDOF_STEPS
from workbench.pulses import Pulse
from workbench.response import equivalent_yield
from workbench.results import Array, Curve, Measure

_FAR = 1e12  # In yield displacements: the end of a plateau that has no end.
_ELASTIC_SHARE = 0.75  # Unloading follows the secant to this share of the yield displacement.


class Backbone:
    """Static resistance in N against displacement in m, from the origin, in one direction.

    ``mass`` is the effective mass in kg: one value, or that on the segment that ends at each point.
    """

    def __init__(self, displacement: ArrayLike, resistance: ArrayLike, mass: ArrayLike) -> None:
        self.displacement: Array = np.asarray(displacement, float)
        self.resistance: Array = np.asarray(resistance, float)
        self.mass: Array = np.asarray(mass, float)
        if not self.mass.ndim:
            self.mass = np.full(self.displacement.shape, self.mass)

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
    def yield_point(self) -> tuple[float, float]:
        """The equivalent yield displacement and resistance."""
        return equivalent_yield(self.curve)

    @property
    def period(self) -> float:
        """Of small vibrations, in s."""
        return 2 * math.pi * math.sqrt(self.mass[1] * self.displacement[1] / self.resistance[1])


@dataclass(frozen=True)
class Motion:
    """A response history in SI. If ``ran_off``, it passed the backbone's end and has no peak."""

    times: Array
    displacements: Array
    resistances: Array
    loads: Array
    peak_index: int
    ran_off: bool = False

    @property
    def peak(self) -> float:
        """The greatest displacement."""
        return float(self.displacements[self.peak_index])

    @property
    def time_of_peak(self) -> float:
        """When it is first reached."""
        return float(self.times[self.peak_index])

    @property
    def curve(self) -> Curve:
        """Displacement against time."""
        return Curve(self.times, self.displacements)

    def rebound_values(self) -> dict[str, Measure]:
        """The least displacement, and the greatest reversed resistance, after the peak."""
        after = slice(self.peak_index, None)
        return {
            "rebound_displacement": Measure(float(self.displacements[after].min()), "m"),
            "rebound_resistance": Measure(max(0.0, -float(self.resistances[after].min())), "N"),
        }


def _table(backbone: Backbone, geometric_stiffness: float) -> Array:
    """The kernel's rows, checked here because it checks nothing itself."""
    x, y, mass = backbone.displacement, backbone.resistance, backbone.mass
    if x.ndim == 1 and len(x) > 1 and x.shape == y.shape == mass.shape:
        table = np.array([x, y + geometric_stiffness * x, mass])
        outward = x[0] == y[0] == 0 and (x[1:] > x[:-1]).all()
        if outward and y[1] > 0 and mass.min() > 0 and math.isfinite(table.sum()):
            return table
    problem = "must start at (0, 0), rise, and run outward, with a mass above 0 at each point"
    raise InputError(problem, field="backbone")


def integrate(
    inbound: Backbone,
    pulse: Pulse,
    *,
    scale: float = 1.0,
    rebound: Backbone | None = None,
    damping_ratio: float = 0.0,
    geometric_stiffness: float = 0.0,
) -> Motion:
    """The motion from rest under ``scale`` times the pulse, in N, through to its rebound.

    The backbones are net of P-delta; ``geometric_stiffness``, in N/m, is the part of their slope
    that stays with displacement when they unload. Damping is a share of critical at small amplitude.
    """
    sides = (inbound, rebound or inbound)
    tables = [_table(each, geometric_stiffness) for each in dict.fromkeys(sides)]
    period = inbound.period
    times, loads = pulse.points
    forward = 0 <= times[0] < times[-1] and (times[1:] >= times[:-1]).all()
    if not (forward and math.isfinite(pulse.impulse)):
        raise InputError("a pulse is finite, and its time runs forward from zero", field="pulse")
    status, history, peak_index = march(
        tables[0],
        tables[-1],
        np.array([_ELASTIC_SHARE * each.yield_point[0] for each in sides]),
        float(geometric_stiffness),
        4 * math.pi * damping_ratio * inbound.mass[1] / period,
        times,
        loads * scale,
        np.array([pulse.onset, pulse.settled, pulse.watch_until(period)]),
        MAX_SDOF_STEPS,
    )
    if status == TOO_LONG:
        raise AnalysisError(f"no peak within {MAX_SDOF_STEPS:,} steps; shorten the load history")
    time, displacement, resistance, load = history.T
    return Motion(time, displacement, resistance, load, peak_index, status == PAST_CURVE)
