"""Points on the pressure-impulse curve of an undamped elastic-plastic oscillator."""

import math

import numpy as np
from numpy.typing import ArrayLike

from sdof.kernel_cache import kernel, narrow_bracket
from sdof.oscillator.exact_kernel import solve_peak
from workbench.curves import Array
from workbench.errors import InputError
from workbench.loads.pulses import impulse_ratio

# Our numerical choices for the search, which works on logarithms. While it looks for an upper bound, the
# logarithm of the force rises in steps between these limits.
_LEAST_RISE, _MOST_RISE = 1e-6, 0.5
# It ends when the ductility is this close to its target or the bracket is this narrow, both relatively.
_TOLERANCE, _NARROWEST, _MOST_ITERATIONS = 1e-11, 1e-15, 100


def asymptotes(
    mass: float, stiffness: float, resistance: float, ductility: float
) -> tuple[float, float]:
    """The least force in N, and the least impulse in N.s, that can bring an oscillator to a ductility.

    The strain energy at that ductility equals the work P u of a suddenly applied constant force, or the
    kinetic energy I^2 / 2m of an impulse. These are the column paper's eqs 22 to 27, with the plastic work
    added. The mass is in kg, the stiffness in N/m and the resistance in N.
    """
    reach = ductility * resistance / stiffness
    energy = resistance**2 / stiffness * (ductility - 0.5 if ductility > 1 else ductility**2 / 2)
    return energy / reach, math.sqrt(2 * mass * energy)


@kernel
def fill_forces(durations: Array, decay: float, ductility: float, forces: Array) -> None:
    """For each duration td, solve ln(peak(f, td) / ductility) = 0 for the peak load f.

    Loads and durations are dimensionless, as in :mod:`sdof.oscillator.exact_kernel`. ``forces`` holds a lower
    bound on each f, and is overwritten with the roots. The search is on ln f, in which the equation is
    nearly linear.
    """
    for i, td in enumerate(durations):
        # Raise the load from its lower bound until it gives too much ductility, to bracket the root.
        low = high = math.log(forces[i])
        below = above = math.log(solve_peak(forces[i], td, decay)[0] / ductility)
        while above < 0:
            low, below, high = high, above, high + min(max(-above, _LEAST_RISE), _MOST_RISE)
            above = math.log(solve_peak(math.exp(high), td, decay)[0] / ductility)
        # Close the bracket by regula falsi.
        trial, excess = high, above
        for _ in range(_MOST_ITERATIONS):
            if abs(excess) < _TOLERANCE or high - low < _NARROWEST:
                break
            trial = low - below * (high - low) / (above - below)
            excess = math.log(solve_peak(math.exp(trial), td, decay)[0] / ductility)
            low, below, high, above = narrow_bracket((low, below, high, above), trial, excess)
        forces[i] = math.exp(trial)


def peaks_for_ductility(
    mass: float,
    stiffness: float,
    resistance: float,
    ductility: float,
    durations: ArrayLike,
    decay: float = 0.0,
) -> Array:
    """Find the peak load of the Friedlander pulse that just reaches a ductility, for each duration.

    The oscillator is undamped and elastic-plastic. Each answer is one point of its pressure-impulse curve.

    Parameters
    ----------
    mass : float
        The effective mass, in kg.
    stiffness : float
        The elastic stiffness, in N/m.
    resistance : float
        The force at which the spring yields, in N.
    ductility : float
        The peak displacement over the yield displacement. It may be below 1.
    durations : float or array_like
        The durations of the pulses, in s.
    decay : float
        The Friedlander decay coefficient, which has no unit. Zero gives triangular pulses.

    Returns
    -------
    ndarray
        The peak load for each duration, in N.

    Raises
    ------
    InputError
        If a value is not finite and above zero. Only ``decay`` may be zero.
    """
    times = np.array(durations, dtype=float, ndmin=1)
    given = (mass, stiffness, resistance, ductility, times.min(), times.max())
    if not (all(0 < value < math.inf for value in given) and 0 <= decay < math.inf):
        raise InputError("every value must be finite and above zero, though decay may be zero")
    # No point of the curve lies inside either asymptote, so they give the search its lower bounds.
    force, impulse = asymptotes(mass, stiffness, resistance, ductility)
    forces = np.maximum(force, impulse / (times * impulse_ratio(decay))) / resistance
    fill_forces(times * math.sqrt(stiffness / mass), float(decay), float(ductility), forces)
    return forces * resistance
