"""The kernel of the column paper's method: its eq. 19, with rate factors updated at every step."""

import math

import numpy as np

from sdof.kernel_cache import inner, kernel
from sdof.member.section_kernel import (
    CRUSHING,
    YIELD,
    balance,
    find_event,
    graded_curvatures,
    preload,
    trace,
)
from workbench.curves import Array
from workbench.materials.strain_rate import ceb_concrete, malvar_crawford

PEAKED, CRUSHED, CREEPING, UNFINISHED = 0, 1, 2, 3
TIME_STEP = 1e-5  # s, as published.
_MOST_STEPS = 200_000
_CREEP_STEPS, _CREEP_SPEED = 1_000, 1e-3  # The speed is a share of the greatest.
_FURTHEST = 200.0  # In yield curvatures.
_SAME_FACTORS = 5e-4  # The section is analysed again at any step where a factor has moved this far.

_ceb_concrete = kernel(ceb_concrete)
_malvar_crawford = kernel(malvar_crawford)


@kernel
def corners(
    patches: Array, limits: Array, axis: float, axial: float, at_bars: bool
) -> tuple[float, float, float, float]:
    """Curvature and moment at yield, and at crushing.

    ``limits`` holds the bars' yield, the concrete's peak, then crushing. The paper reads yield
    from the diagram without saying how, which matters once the concrete peaks before the bars yield.
    The elastic branch then passes through the concrete's peak, and goes on to the moment at which
    the bars yield if that is greater. Aimed at the bars' yield itself (``at_bars``), its slope would
    jump as the axial load grows. The curve ends where the section fails if the core has not crushed.
    """
    preload(patches, axis, axial)
    guess = -limits[0, 2] / limits[0, 1]
    first = find_event(patches, limits, YIELD, axis, axial, guess)
    if not 0 < first < math.inf:
        return math.nan, math.nan, math.nan, math.nan
    curvatures = graded_curvatures(math.inf, first, _FURTHEST * first)
    curve = trace(patches, axis, axial, curvatures, (axis - limits[2, 1], limits[2, 2]))
    crushes = yields = False
    for i in range(curve.shape[1]):
        crushes |= curve[2, i] + curve[0, i] * (axis - limits[2, 1]) >= limits[2, 2]
        yields |= curve[2, i] + curve[0, i] * (axis - limits[0, 1]) <= limits[0, 2]
    last, bars = curve[0, -1], math.inf
    if crushes:
        last = min(find_event(patches, limits, CRUSHING, axis, axial, first), last)
    if yields:
        bars = find_event(patches, limits[:1], YIELD, axis, axial, first)
    at_rest = balance(patches, axis, axial, 0.0, curve[2, 0])[1]
    moments = np.empty(3)
    for i, curvature in enumerate((first, min(bars, last), last)):
        before = curve.shape[1] - 1
        while curve[0, before] > curvature:
            before -= 1
        moments[i] = balance(patches, axis, axial, curvature, curve[2, before])[1] - at_rest
    if bars < last and moments[1] >= moments[0]:
        return bars if at_bars else first * moments[1] / moments[0], moments[1], last, moments[2]
    return first, moments[0], last, moments[2]


@inner
def _strengthen(
    static: tuple[Array, Array], dynamic: tuple[Array, Array], neutral: float, bending_rate: float
) -> tuple[float, float, float, float]:
    """Writes the laws at the strain rates of eq. 21; returns the deepest bars' and concrete's factors."""
    (patches, limits), (fast, fast_limits) = static, dynamic
    strength, stretch = _ceb_concrete(bending_rate * neutral)
    deepest = (1.0, 1.0)
    for i in range(len(patches)):
        stress, strain = strength, stretch
        if not patches[i, 3]:
            bars = _malvar_crawford(bending_rate * abs(patches[i, 0] - neutral), patches[i, 4])
            stress = strain = bars[0]
            deepest = bars if patches[i, 0] == limits[0, 1] else deepest
        for column in range(4, 8):
            fast[i, column] = patches[i, column] * (strain if column % 2 else stress)
    for i in range(3):
        fast_limits[i, 2] = limits[i, 2] * (stretch if i else deepest[0])
    return deepest[0], deepest[1], strength, stretch


@inner
def _bilinear(
    section: tuple[float, float, float, float], column: Array
) -> tuple[float, float, float, float]:
    """Displacement and load at yield, then at crushing (eqs 5 to 10)."""
    span, _, _, hinge, capacity, stiffness = column[:6]
    first, yielding, final, crushing = section
    elastic = capacity * first * span**2 / stiffness
    ultimate = elastic + (final - first) * hinge * span / 4
    return elastic, capacity * yielding / span, ultimate, capacity * crushing / span


@kernel
def march_column(
    patches: Array, limits: Array, axis: float, column: Array, peak: float, duration: float
) -> tuple[int, Array, Array]:
    """Central differences under a triangular total force, to the first peak, crushing or creep.

    ``column`` holds span, mass, axial load, hinge length, the factor from moment to load (8 in eqs 5
    and 6), the stiffness in EI/L^3, 1 if rate counts, 1 for yield at the bars, and how far it may go on
    past crushing at its last resistance. Returns a status, the displacement at each step, and the
    last yield displacement, yield load, and rate factors.
    """
    span, mass, axial, hinge, _, _, rated, at_bars, onward = column
    dynamic = (patches.copy(), limits.copy())
    history, last = np.zeros(_MOST_STEPS), np.ones(6)
    before, strain = peak / (0.78 * mass) * TIME_STEP**2 / 2, 0.0
    section, analysed = corners(patches, limits, axis, axial, at_bars > 0), np.ones(4)
    static = np.array(_bilinear(section, column))
    fastest, slow_steps = 0.0, 0
    for step in range(_MOST_STEPS - 1):
        moved = 0.0
        for i in range(4):
            moved = max(moved, abs(last[2 + i] - analysed[i]))
        if moved > _SAME_FACTORS:
            section = corners(dynamic[0], dynamic[1], axis, axial, at_bars > 0)
            analysed = last[2:].copy()
        first = section[0]
        elastic, elastic_load, ultimate, final_load = _bilinear(section, column)
        last[0], last[1], u = elastic, elastic_load, history[step]
        if math.isnan(ultimate) or u >= max(ultimate, onward):
            return CRUSHED, history[: step + 1], last
        if u <= elastic:
            factor, resistance, bend = 0.78, elastic_load * u / elastic, first / elastic
            curvature = bend * u
        else:
            slope = (final_load - elastic_load) / (ultimate - elastic)  # Eq. 11
            factor, resistance, bend = (
                0.66,
                elastic_load + slope * (min(u, ultimate) - elastic),
                4 / (hinge * span),
            )
            curvature = first + bend * (u - elastic)
        load = peak * max(1 - step * TIME_STEP / duration, 0.0) + 8 * axial * u / span  # Eq. 4
        after = 2 * u - before + (load - resistance) / (factor * mass) * TIME_STEP**2
        if after <= u:
            return PEAKED, history[: step + 1], last
        before, history[step + 1], fastest = u, after, max(fastest, after - u)
        slow = step * TIME_STEP > duration and after - u < _CREEP_SPEED * fastest
        slow_steps = slow_steps + 1 if slow else 0
        # At rest it would have only its static strength, so if that is too little it never rests.
        if slow_steps >= _CREEP_STEPS and load > np.interp(u, static[::2], static[1::2]):
            return CREEPING, history[: step + 1], last
        if rated and curvature > 0:
            strain = balance(
                dynamic[0], axis, axial, curvature, 0.0 if math.isnan(strain) else strain
            )[0]
            neutral = min(axis + strain / curvature, limits[0, 1] + limits[2, 1])
            if not math.isnan(strain):
                rate = bend * (after - u) / TIME_STEP
                last[2], last[3], last[4], last[5] = _strengthen(
                    (patches, limits), dynamic, neutral, rate
                )
    return UNFINISHED, history, last
