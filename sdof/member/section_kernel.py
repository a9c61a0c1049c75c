"""Kernels for the moment-curvature of a section under a constant axial load.

Plane sections stay plane, so the strain at a depth z below the compressed face is

    strain(z) = e0 + curvature (axis - z)

where ``axis`` is the depth of the member's axis and e0 the strain there. Compression is positive, and all
values are in SI. For each curvature, e0 is found such that the stresses add up to the axial load.

The section is a table of *patches*, one row for each rectangle or layer of bars. Each rectangle is cut where
its stress-strain law has a corner, and each piece gets two Gauss points, which is exact for these laws. The
laws are those of :mod:`workbench.materials.section_layout`. Their only history is that of the axial load:
see :func:`apply_axial_load`.
"""

import math

import numpy as np

from sdof.kernel_cache import first_columns, inner, kernel, narrow_bracket
from workbench.curves import Array

# The columns of a patch. A layer of bars has TOP equal to BOTTOM, and its area in place of WIDTH.
TOP, BOTTOM, WIDTH, IS_CONCRETE = range(4)
# The two corners of its law: the peak and the residual point of concrete, or yield and ultimate of steel.
STRENGTH, PEAK_STRAIN, FINAL_STRESS, FINAL_STRAIN = range(4, 8)
# For concrete only: the strain under the axial load alone, and that at which it has unloaded from there to
# zero stress; its tensile strength, and the stretch at which a crack is fully open.
_PRELOAD_STRAIN, _UNLOADED_STRAIN, _TENSILE_STRENGTH, _OPEN_STRAIN, PATCH_COLUMNS = range(8, 13)
# The columns of a strain limit: the event that it marks, and the depth and strain at which that happens.
_EVENT, DEPTH, STRAIN = range(3)
YIELD, CRUSHING, CRACKING = range(3)  # The events.
CURVATURE, MOMENT, AXIS_STRAIN = range(3)  # The rows of a moment-curvature curve.

_GAUSS = 0.5 / math.sqrt(3)  # From the middle of a piece to each Gauss point, over its depth.

# All the constants below are our numerical choices.

# The curvatures of a graded curve before first yield, as fractions of that at first yield.
_BEFORE_YIELD = (0.0, 0.02, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9)
# A section that cracks before this fraction of first yield gets this many points between the two. They
# replace any of the points above that lie beyond this fraction of the cracking curvature.
_CRACKS_BEFORE, _CRACKED_POINTS, _CLEAR_OF_CRACKING = 0.95, 24, 0.9
_GROWTH_DIVISOR = 6  # After first yield, each curvature exceeds the last by one part in this many.
# A search that has no bracket yet widens by this factor on each trial.
_WIDENING = 1.5
# The search for e0. Its first step is at most this strain, plus this fraction of the bending strain at the
# face. It gives up if e0 exceeds 1 plus this multiple of that bending strain.
_FIRST_STEP, _FIRST_STEP_SHARE, _FURTHEST_STRAIN = 1e-4, 0.02, 10
# It ends on a Newton step, or a bracket, of these fractions of the strain. The error after that step is of
# the order of its square.
_LAST_STEP, _STRAIN_BRACKET, _MOST_STRAIN_TRIALS = 1e-5, 1e-10, 200
# The search for an event. It ends within this relative tolerance, or within the looser one if the section
# fails first. It gives up at this multiple of the first guess.
_EVENT_TOLERANCE, _FAILURE_TOLERANCE, _FURTHEST_EVENT, _MOST_EVENT_TRIALS = 1e-9, 1e-4, 1e4, 100


@inner
def _stress(law: tuple[float, ...], strain: float) -> tuple[float, float]:
    """The stress and the tangent modulus in Pa. ``law`` holds a patch's columns from IS_CONCRETE on.

    Up to its peak strain ep, concrete follows the parabola fc (2 - e / ep) e / ep, and steel is elastic.
    Both then follow a straight line to their final point, and stay at that stress beyond it.
    """
    concrete, strength, peak, final_stress, final_strain, preload, unloaded, tensile, opened = law
    # Concrete that is relieved of its preload unloads at its initial modulus, and goes on into tension.
    # Once it cracks, its stress falls along a straight line to zero.
    if concrete and strain < preload:
        modulus, stretch = 2 * strength / peak, unloaded - strain
        if stretch * modulus < tensile:
            return -modulus * stretch, modulus
        if stretch >= opened:
            return 0.0, 0.0
        slope = tensile / (opened - tensile / modulus)
        return slope * (stretch - opened), -slope
    size, sign = abs(strain), math.copysign(1.0, strain)
    if size > final_strain:
        return sign * final_stress, 0.0
    if size > peak:
        slope = (final_stress - strength) / (final_strain - peak)
        return sign * (strength + slope * (size - peak)), slope
    secant, ratio = strength / peak, strain / peak
    if concrete:
        return secant * strain * (2 - ratio), 2 * secant * (1 - ratio)
    return secant * strain, secant


@inner
def _add_fibre(
    sums: tuple[float, ...], law: tuple[float, ...], strain: float, lever: float, area: float
) -> tuple[float, ...]:
    """Add to the sums of :func:`_resultants` a fibre of ``area`` m2, at ``lever`` m above the axis."""
    force, moment, rigidity, coupling = sums
    stress, modulus = _stress(law, strain)
    force, moment = force + stress * area, moment + stress * area * lever
    return force, moment, rigidity + modulus * area, coupling + modulus * area * lever


@inner
def _resultants(patches: Array, axis: float, strain: float, curvature: float) -> tuple[float, ...]:
    """The axial force N in N and the moment M in N.m, then dN/de0 and dM/de0, for e0 = ``strain``.

    N = sum(stress A) and M = sum(stress A y), over fibres of area A at a height y above the axis. The
    derivatives are the same sums with the tangent modulus in place of the stress.
    """
    sums: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    radius = 1 / curvature
    for i in range(len(patches)):
        # The law is passed on as scalars, since passing a row would cost two atomic reference counts.
        top, bottom, width = patches[i, TOP], patches[i, BOTTOM], patches[i, WIDTH]
        concrete, strength = patches[i, IS_CONCRETE], patches[i, STRENGTH]
        peak, final = patches[i, PEAK_STRAIN], patches[i, FINAL_STRAIN]
        preload, unloaded = patches[i, _PRELOAD_STRAIN], patches[i, _UNLOADED_STRAIN]
        tensile, opened = patches[i, _TENSILE_STRENGTH], patches[i, _OPEN_STRAIN]
        envelope = (concrete, strength, peak, patches[i, FINAL_STRESS], final)
        law = (*envelope, preload, unloaded, tensile, opened)
        # A layer of bars, or a rectangle that is not bent, has one strain and needs only one fibre.
        if top == bottom or curvature == 0:
            lever, area = axis - (top + bottom) / 2, width * (bottom - top if bottom > top else 1.0)
            sums = _add_fibre(sums, law, strain + curvature * lever, lever, area)
            continue
        # Otherwise go down the rectangle, and cut it at the depth where each corner of the law falls.
        lower = (-peak, -final, -math.inf, -math.inf)
        if concrete:
            cracking = unloaded - tensile * peak / (2 * strength)
            lower = (preload, unloaded, cracking, unloaded - opened)
        for corner in (final, peak, *lower):
            cut = min(axis + (strain - corner) * radius, bottom)
            if cut > top:
                area = width * (cut - top) / 2
                for offset in (0.5 - _GAUSS, 0.5 + _GAUSS):
                    lever = axis - top - offset * (cut - top)
                    sums = _add_fibre(sums, law, strain + curvature * lever, lever, area)
                top = cut
    return sums


@kernel
def equilibrium(
    patches: Array, axis: float, axial: float, curvature: float, strain: float
) -> tuple[float, float]:
    """Solve N(e0) = ``axial`` at one curvature, starting from e0 = ``strain``. Return e0 and the moment.

    Both are NaN if the section can no longer carry that axial load.
    """
    low, high = -math.inf, math.inf
    reach = _FIRST_STEP + _FIRST_STEP_SHARE * curvature * axis
    for _ in range(_MOST_STRAIN_TRIALS):
        # Find Newton's step. A section that is softening gives only the direction in which to go.
        force, moment, rigidity, coupling = _resultants(patches, axis, strain, curvature)
        low, high = (strain, high) if force < axial else (low, strain)
        unbalanced, size = axial - force, abs(strain) + curvature * axis
        step = unbalanced / rigidity if rigidity > 0 else math.copysign(math.inf, unbalanced)
        if abs(step) < _LAST_STEP * size:
            return strain + step, moment + coupling * step
        if force == axial or high - low < _STRAIN_BRACKET * size:
            return strain, moment
        # Softening can give several roots. Limit the step until one is bracketed, so as to find the
        # nearest. After that, bisect whenever Newton's step would leave the bracket.
        if math.isinf(high - low):
            strain, reach = strain + max(-reach, min(reach, step)), _WIDENING * reach
            if abs(strain) > 1 + _FURTHEST_STRAIN * curvature * axis:
                break
        else:
            strain = strain + step if low < strain + step < high else (low + high) / 2
    return math.nan, math.nan


@inner
def apply_axial_load(patches: Array, axis: float, axial: float) -> None:
    """Write into each concrete patch the strain e that the axial load alone gives it.

    Where bending later relieves the concrete, it unloads from there at its initial modulus. On the parabola
    that reaches zero stress at the strain e^2 / (2 ep), where ep is the peak strain.
    """
    for i in range(len(patches)):
        patches[i, _PRELOAD_STRAIN] = patches[i, _UNLOADED_STRAIN] = 0.0
    strain = equilibrium(patches, axis, axial, 0.0, 0.0)[0]
    for i in range(len(patches)):
        if patches[i, IS_CONCRETE] and 0 < strain < patches[i, PEAK_STRAIN]:
            patches[i, _PRELOAD_STRAIN] = strain
            patches[i, _UNLOADED_STRAIN] = strain**2 / (2 * patches[i, PEAK_STRAIN])


@inner
def _excess(limits: Array, event: int, axis: float, strain: float, curvature: float) -> float:
    """The greatest of strain(z) / limit - 1 over this event's limits. It is zero when the event happens."""
    most = -math.inf
    for i in range(len(limits)):
        if limits[i, _EVENT] == event:
            at_depth = strain + curvature * (axis - limits[i, DEPTH])
            most = max(most, at_depth / limits[i, STRAIN])
    return most - 1


@inner
def find_event(
    patches: Array, limits: Array, event: int, axis: float, axial: float, guess: float
) -> float:
    """The curvature in 1/m at which one of this event's strain limits is first reached.

    It is infinite if none ever is. If the section loses its axial load first, it is the curvature there.
    """
    strain = equilibrium(patches, axis, axial, 0.0, 0.0)[0]
    low, below, high, above = 0.0, _excess(limits, event, axis, strain, 0.0), math.inf, math.inf
    curvature = guess
    for _ in range(_MOST_EVENT_TRIALS):
        if math.isinf(below) or (math.isinf(high) and curvature > _FURTHEST_EVENT * guess):
            return math.inf
        # Try this curvature. One at which the section has failed counts as infinitely far beyond the limit.
        trial = equilibrium(patches, axis, axial, curvature, strain)[0]
        excess = math.inf if math.isnan(trial) else _excess(limits, event, axis, trial, curvature)
        if abs(excess) < _EVENT_TOLERANCE:
            return curvature
        strain = trial if excess < 0 else strain
        low, below, high, above = narrow_bracket((low, below, high, above), curvature, excess)
        if high - low < (_FAILURE_TOLERANCE if math.isinf(above) else _EVENT_TOLERANCE) * low:
            break
        # Widen until there is an upper bound, bisect while that bound is a failure, and then interpolate.
        if math.isinf(above):
            curvature = _WIDENING * low if math.isinf(high) else (low + high) / 2
        else:
            curvature = low - below * (high - low) / (above - below)
    return low


@inner
def trace_curve(
    patches: Array, axis: float, axial: float, curvatures: Array, lever: float, last_strain: float
) -> Array:
    """The moment-curvature curve at these curvatures, as rows of curvature, moment and e0.

    Moments are measured from that of the straight section under its axial load. The curve ends where the
    section loses its moment or its axial load, or where the strain ``lever`` m above the axis has reached
    ``last_strain``.
    """
    out, trend = np.empty((3, len(curvatures))), 0.0
    strain, straight = equilibrium(patches, axis, axial, 0.0, 0.0)
    out[CURVATURE, 0], out[MOMENT, 0], out[AXIS_STRAIN, 0] = 0.0, 0.0, strain
    for i in range(1, len(curvatures)):
        # Extrapolate e0 from the last step, so that the search stays on the same branch.
        curvature, step = curvatures[i], curvatures[i] - curvatures[i - 1]
        strain, moment = equilibrium(patches, axis, axial, curvature, strain + trend * step)
        if not moment > straight:
            return first_columns(out, i, i)
        trend = (strain - out[AXIS_STRAIN, i - 1]) / step
        out[CURVATURE, i], out[MOMENT, i] = curvature, moment - straight
        out[AXIS_STRAIN, i] = strain
        if strain + curvature * lever >= last_strain:
            return first_columns(out, i + 1, i + 1)
    return out


@inner
def graded_curvatures(cracking: float, first_yield: float, last: float) -> Array:
    """Curvatures in 1/m from zero to ``last`` or just beyond, closest together where the curve bends most."""
    grown = _GROWTH_DIVISOR + 1
    beyond = max(math.ceil(math.log(last / first_yield) / math.log(grown / _GROWTH_DIVISOR)), 1)
    out, count = np.empty(len(_BEFORE_YIELD) + _CRACKED_POINTS + 1 + beyond), 0
    # Fixed fractions of first yield, up to cracking if the section cracks.
    cracks = 0 < cracking < _CRACKS_BEFORE * first_yield
    for share in _BEFORE_YIELD:
        if not cracks or share * first_yield < _CLEAR_OF_CRACKING * cracking:
            out[count], count = share * first_yield, count + 1
    # One geometric series from cracking to first yield, and another from there on.
    for i in range(_CRACKED_POINTS if cracks else 0):
        out[count], count = cracking * (first_yield / cracking) ** (i / _CRACKED_POINTS), count + 1
    out[count] = first_yield
    for i in range(count, count + beyond):
        out[i + 1] = out[i] * grown / _GROWTH_DIVISOR
    return out[: count + beyond + 1]


@inner
def _even_curvatures(first_yield: float, last: float, points: int) -> Array:
    """Evenly spaced curvatures in 1/m from zero to ``last``, with first yield in place of the nearest."""
    out = np.empty(points)
    for i in range(points):
        out[i] = i * (last / (points - 1))
    nearest = max(round(first_yield / out[1]), 1)
    if nearest < points - 1:
        out[nearest] = first_yield
    return out


@kernel
def moment_curvature_table(
    patches: Array,
    limits: Array,
    axis: float,
    axial: float,
    guesses: tuple[float, float],
    last: float,
    points: int,
) -> tuple[Array, float, float]:
    """The curve of :func:`trace_curve`, and the curvatures at first yield and at crushing, in 1/m.

    ``axial`` is in N, and ``guesses`` are rough curvatures at first yield and at cracking. If ``points`` is
    zero, the curvatures are graded up to ``last``. Otherwise that many are evenly spaced up to crushing, or
    to ``last`` times first yield if nothing crushes. The curve is empty if the axial load alone fails the
    section.
    """
    apply_axial_load(patches, axis, axial)
    # Locate the events first, since they set the curve's points. The guess at crushing is first yield.
    (at_yield, at_cracking), found = guesses, np.empty(3)
    for event in (YIELD, CRUSHING, CRACKING):
        guess = at_yield if event == YIELD else found[YIELD] if event == CRUSHING else at_cracking
        found[event] = find_event(patches, limits, event, axis, axial, guess)
        if not 0 < found[YIELD] < math.inf:
            return np.empty((3, 0)), math.nan, math.nan
    first_yield, crushing = found[YIELD], found[CRUSHING]
    if points:
        end = crushing if crushing < math.inf else last * first_yield
        curvatures = _even_curvatures(first_yield, end, points)
    else:
        curvatures = graded_curvatures(found[CRACKING], first_yield, last)
    return trace_curve(patches, axis, axial, curvatures, 0.0, math.inf), first_yield, crushing
