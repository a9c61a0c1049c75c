"""Kernels for a plane section. Compression is positive, and depths run from the compressed face.

Each rectangle is cut where its law has a corner and given two Gauss fibres per piece, which is
exact for these laws. The only history is that of the axial load; see :func:`preload`.

A patch is a row: top, bottom, width, 1 for concrete or 0 for steel, the law's four numbers, the strains
at which concrete starts and ends unloading, and its tensile strength and the stretch at which that is
gone. A bar layer is a patch with no height, whose width is its area.
"""

import math

import numpy as np

from sdof.kernel_cache import first_columns, inner, kernel
from workbench.curves import Array

YIELD, CRUSHING, CRACKING = range(3)
_BEFORE_YIELD = (0.0, 0.02, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9)
_CRACKED_POINTS = 24
_GAUSS = 0.5 / math.sqrt(3)


@inner
def _stress(law: tuple[float, ...], strain: float) -> tuple[float, float]:
    """Stress and tangent modulus, from the last nine numbers of a patch."""
    concrete, first, first_strain, second, second_strain, loaded, opening, tensile, opened = law
    if concrete and strain < loaded:
        modulus = 2 * first / first_strain
        stretch = opening - strain
        if stretch * modulus < tensile:
            return -modulus * stretch, modulus
        if stretch >= opened:
            return 0.0, 0.0
        slope = tensile / (opened - tensile / modulus)
        return slope * (stretch - opened), -slope
    size, sign = abs(strain), math.copysign(1.0, strain)
    if size > second_strain:
        return sign * second, 0.0
    if size > first_strain:
        slope = (second - first) / (second_strain - first_strain)
        return sign * (first + slope * (size - first_strain)), slope
    secant = first / first_strain
    if concrete:
        ratio = strain / first_strain
        return secant * strain * (2 - ratio), 2 * secant * (1 - ratio)
    return secant * strain, secant


@inner
def _forces(p: Array, axis: float, strain: float, curvature: float) -> tuple[float, ...]:
    """The patches' axial force and moment, and the derivatives of both with the axis strain."""
    force = moment = rigidity = coupling = 0.0
    radius = 1 / curvature
    for i in range(len(p)):
        # Scalars, since each array handed to another kernel costs two atomic reference counts.
        top, bottom, width = p[i, 0], p[i, 1], p[i, 2]
        law = (p[i, 3], p[i, 4], p[i, 5], p[i, 6], p[i, 7], p[i, 8], p[i, 9], p[i, 10], p[i, 11])
        if top == bottom or curvature == 0:
            lever, area = axis - (top + bottom) / 2, width * (bottom - top if bottom > top else 1.0)
            stress, modulus = _stress(law, strain + curvature * lever)
            force, moment = force + stress * area, moment + stress * area * lever
            rigidity, coupling = rigidity + modulus * area, coupling + modulus * area * lever
            continue
        near, far = law[2], law[4]
        lower = (-near, -far, -math.inf, -math.inf)
        if law[0]:
            lower = (law[5], law[6], law[6] - law[7] * near / (2 * law[1]), law[6] - law[8])
        for corner in (far, near, *lower):
            cut = min(axis + (strain - corner) * radius, bottom)
            if cut > top:
                area = width * (cut - top) / 2
                for offset in (0.5 - _GAUSS, 0.5 + _GAUSS):
                    lever = axis - top - offset * (cut - top)
                    stress, modulus = _stress(law, strain + curvature * lever)
                    force, moment = force + stress * area, moment + stress * area * lever
                    rigidity, coupling = (
                        rigidity + modulus * area,
                        coupling + modulus * area * lever,
                    )
                top = cut
    return force, moment, rigidity, coupling


@kernel
def balance(
    patches: Array, axis: float, axial: float, curvature: float, strain: float
) -> tuple[float, float]:
    """The strain at the axis, near the one given, that carries ``axial``; and the moment there.

    Both are NaN if the section can no longer carry it.
    """
    low, high = -math.inf, math.inf
    reach = 1e-4 + 0.02 * curvature * axis
    for _ in range(200):
        force, moment, rigidity, coupling = _forces(patches, axis, strain, curvature)
        low, high = (strain, high) if force < axial else (low, strain)
        step = (axial - force) / rigidity if rigidity > 0 else math.copysign(1e9, axial - force)
        size = abs(strain) + curvature * axis
        if abs(step) < 1e-5 * size:  # Newton's next error is this one squared.
            return strain + step, moment + coupling * step
        if force == axial or high - low < 1e-10 * size:
            return strain, moment
        if math.isinf(high - low):
            strain, reach = strain + max(-reach, min(reach, step)), 1.5 * reach
            if abs(strain) > 1 + 10 * curvature * axis:
                break
        else:
            strain = strain + step if low < strain + step < high else (low + high) / 2
    return math.nan, math.nan


@inner
def preload(patches: Array, axis: float, axial: float) -> None:
    """Notes where the axial load leaves the concrete, which unloads from there at its first slope."""
    for i in range(len(patches)):
        patches[i, 8] = patches[i, 9] = 0.0
    strain = balance(patches, axis, axial, 0.0, 0.0)[0]
    for i in range(len(patches)):
        if patches[i, 3] > 0 and 0 < strain < patches[i, 5]:
            patches[i, 8], patches[i, 9] = strain, strain**2 / (2 * patches[i, 5])


@inner
def _usage(limits: Array, event: int, axis: float, strain: float, curvature: float) -> float:
    """The greatest ratio of strain to its limit. A limit is a row: event, depth, strain."""
    most = -math.inf
    for i in range(len(limits)):
        if limits[i, 0] == event:
            most = max(most, (strain + curvature * (axis - limits[i, 1])) / limits[i, 2])
    return most


@inner
def find_event(
    patches: Array, limits: Array, event: int, axis: float, axial: float, guess: float
) -> float:
    """The curvature at which a limit of this event is first met; infinite if none is."""
    strain = balance(patches, axis, axial, 0.0, 0.0)[0]
    low, below = 0.0, _usage(limits, event, axis, strain, 0.0) - 1
    high = above = math.inf
    curvature = guess
    for _ in range(100):
        if math.isinf(below) or (math.isinf(high) and curvature > 1e4 * guess):
            return math.inf
        trial = balance(patches, axis, axial, curvature, strain)[0]
        excess = (
            math.inf if math.isnan(trial) else _usage(limits, event, axis, trial, curvature) - 1
        )
        if abs(excess) < 1e-9:
            return curvature
        if excess < 0:  # Halving the far end's value keeps regula falsi from stalling.
            above *= 0.5 if excess / below > 0.3 else 1.0
            low, below, strain = curvature, excess, trial
        else:
            below *= 0.5 if excess / above > 0.3 else 1.0
            high, above = curvature, excess
        if high - low < 1e-9 * low or (math.isinf(above) and high - low < 1e-4 * low):
            break  # The section loses its axial load here, short of the limit.
        if math.isinf(above):
            curvature = 1.5 * low if math.isinf(high) else (low + high) / 2
        else:
            curvature = low - below * (high - low) / (above - below)
    return low


@inner
def trace(
    patches: Array, axis: float, axial: float, curvatures: Array, stop: tuple[float, float]
) -> Array:
    """Rows of curvature, moment and axis strain, up to where the moment or the axial load is lost.

    Moments are counted from the straight, axially loaded state. It also ends once the strain at the
    lever ``stop[0]`` from the axis has reached ``stop[1]``.
    """
    out = np.empty((3, len(curvatures)))
    strain, at_rest = balance(patches, axis, axial, 0.0, 0.0)
    out[0, 0], out[1, 0], out[2, 0] = 0.0, 0.0, strain
    trend = 0.0
    for i in range(1, len(curvatures)):
        step = curvatures[i] - curvatures[i - 1]
        strain, moment = balance(patches, axis, axial, curvatures[i], strain + trend * step)
        if not moment > at_rest:
            return first_columns(out, i, i)
        trend = (strain - out[2, i - 1]) / step
        out[0, i], out[1, i], out[2, i] = curvatures[i], moment - at_rest, strain
        if strain + curvatures[i] * stop[0] >= stop[1]:
            return first_columns(out, i + 1, i + 1)
    return out


@inner
def graded_curvatures(cracking: float, first_yield: float, last: float) -> Array:
    """Zero, then curvatures that include first yield and grow by a sixth each beyond it.

    If it cracks well before it yields they are close together between the two, where the curve bends most.
    """
    beyond = max(math.ceil(math.log(last / first_yield) / math.log(7 / 6)), 1)
    out, count = np.empty(len(_BEFORE_YIELD) + _CRACKED_POINTS + 1 + beyond), 0
    cracks = 0 < cracking < 0.95 * first_yield
    for share in _BEFORE_YIELD:
        if not cracks or share * first_yield < 0.9 * cracking:
            out[count], count = share * first_yield, count + 1
    for i in range(_CRACKED_POINTS if cracks else 0):
        out[count], count = cracking * (first_yield / cracking) ** (i / _CRACKED_POINTS), count + 1
    out[count] = first_yield
    for i in range(count, count + beyond):
        out[i + 1] = out[i] * 7 / 6
    return out[: count + beyond + 1]


@inner
def _even_curvatures(first_yield: float, last: float, points: int) -> Array:
    """First yield takes the place of the nearest."""
    out = np.empty(points)
    for i in range(points):
        out[i] = i * (last / (points - 1))
    nearest = max(round(first_yield / out[1]), 1)
    if nearest < points - 1:
        out[nearest] = first_yield
    return out


@kernel
def bend(
    patches: Array,
    limits: Array,
    axis: float,
    axial: float,
    guesses: tuple[float, float],
    last: float,
    points: int,
) -> tuple[Array, float, float]:
    """The rows of :func:`trace`, and the curvatures at first yield and at crushing.

    ``guesses`` are at first yield and at cracking. With no ``points`` the curvatures are graded, up to
    ``last``. Otherwise they are even, up to crushing or else to ``last`` times first yield. There are no
    rows if the axial load alone fails it.
    """
    preload(patches, axis, axial)
    found = np.empty(3)
    for event in range(3):
        guess = guesses[0] if event == YIELD else found[YIELD] if event == CRUSHING else guesses[1]
        found[event] = find_event(patches, limits, event, axis, axial, guess)
        if not 0 < found[YIELD] < math.inf:
            return np.empty((3, 0)), math.nan, math.nan
    first_yield, crushing = found[YIELD], found[CRUSHING]
    if points:
        end = crushing if crushing < math.inf else last * first_yield
        curvatures = _even_curvatures(first_yield, end, points)
    else:
        curvatures = graded_curvatures(found[CRACKING], first_yield, last)
    return trace(patches, axis, axial, curvatures, (0.0, math.inf)), first_yield, crushing
