"""Pressure-impulse points of the exact oscillator."""

import math

import numpy as np
from numpy.typing import ArrayLike

from sdof.kernel_cache import kernel
from sdof.oscillator.exact_kernel import solve
from workbench.curves import Array
from workbench.errors import InputError
from workbench.loads.pulses import impulse_ratio


def asymptotes(
    mass: float, stiffness: float, resistance: float, ductility: float
) -> tuple[float, float]:
    """The least force in N and impulse in N.s that reach a ductility.

    The strain energy there equals the work P u of a sudden constant force, or the kinetic energy
    I^2 / 2m (the column paper's eqs 22-27, with the plastic work added).
    """
    reach = ductility * resistance / stiffness
    energy = resistance**2 / stiffness * (ductility - 0.5 if ductility > 1 else ductility**2 / 2)
    return energy / reach, math.sqrt(2 * mass * energy)


@kernel
def fill_forces(ends: Array, decay: float, ductility: float, forces: Array) -> None:
    """Raises each of ``forces`` from its lower bound to the root, by regula falsi on logarithms."""
    for i in range(len(ends)):
        low = high = math.log(forces[i])
        below = above = math.log(solve(forces[i], ends[i], decay)[0] / ductility)
        while above < 0:
            low, below, high = high, above, high + min(max(-above, 1e-6), 0.5)
            above = math.log(solve(math.exp(high), ends[i], decay)[0] / ductility)
        trial, excess = high, above
        for _ in range(100):
            if abs(excess) < 1e-11 or high - low < 1e-15:
                break
            trial = low - below * (high - low) / (above - below)
            excess = math.log(solve(math.exp(trial), ends[i], decay)[0] / ductility)
            if excess < 0:
                above *= 0.5 if excess / below > 0.3 else 1.0
                low, below = trial, excess
            else:
                below *= 0.5 if excess / above > 0.3 else 1.0
                high, above = trial, excess
        forces[i] = math.exp(trial)


def peaks_for_ductility(
    mass: float,
    stiffness: float,
    resistance: float,
    ductility: float,
    durations: ArrayLike,
    decay: float = 0.0,
) -> Array:
    """For each duration in s, the peak in N of the Friedlander pulse that just reaches a ductility."""
    times = np.array(durations, dtype=float, ndmin=1)
    given = (mass, stiffness, resistance, ductility, times.min(), times.max())
    if not (all(0 < value < math.inf for value in given) and 0 <= decay < math.inf):
        raise InputError("every value must be finite and above zero, though decay may be zero")
    force, impulse = asymptotes(mass, stiffness, resistance, ductility)
    forces = np.maximum(force, impulse / (times * impulse_ratio(decay))) / resistance
    fill_forces(times * math.sqrt(stiffness / mass), float(decay), float(ductility), forces)
    return forces * resistance
