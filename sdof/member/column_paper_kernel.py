"""The kernel of the column paper's method, with strain-rate factors that are updated at every step.

Equation numbers are that paper's. The column is an oscillator (eq. 19),

    KLM m u'' + R(u) = F(t) + 8 N u / L

where u is the displacement at mid-height in m, m the total mass in kg, KLM the load-mass factor, R the
bilinear resistance and F the total load in N, N the axial load in N and L the span in m. The last term is
P-delta as an equivalent lateral load (eq. 4).
"""

import math

import numpy as np

from sdof.kernel_cache import inner, kernel
from sdof.member import section_kernel as section
from sdof.member.section_kernel import AXIS_STRAIN, CURVATURE, DEPTH, STRAIN, find_event
from workbench.curves import Array
from workbench.materials.strain_rate import ceb_concrete, malvar_crawford

# Curvature and moment, or displacement and load: first at yield, and then at crushing.
Bilinear = tuple[float, float, float, float]

PEAKED, CRUSHED, CREEPING, UNFINISHED = range(4)  # How an analysis ends.
_BAR_YIELD, _CONCRETE_PEAK, _CRUSHING = range(3)  # The rows of the strain limits.

# As published: the time step in s, and the load-mass factors before and after yield.
TIME_STEP, ELASTIC_FACTOR, _PLASTIC_FACTOR = 1e-5, 0.78, 0.66
_MOST_STEPS = 200_000  # Our limit, which is 2 s.
# Our assumption: after the load, this many steps in a row below this fraction of the top speed are creep.
_CREEP_STEPS, _CREEP_SPEED = 1_000, 1e-3
_FURTHEST = 200.0  # Our numerical choice: crushing is sought up to this many yield curvatures.
# Our numerical choice, for speed: the section is analysed again only when a rate factor has moved this far.
_FACTOR_TOLERANCE = 5e-4

_ceb_concrete = kernel(ceb_concrete)
_malvar_crawford = kernel(malvar_crawford)


@kernel
def bilinear_section(
    patches: Array, limits: Array, axis: float, axial: float, at_bars: bool
) -> Bilinear:
    """The curvature in 1/m and the moment in N.m at yield, and then at crushing. All are NaN if it fails.

    The paper reads yield from the moment-curvature diagram without saying how. That matters if the concrete
    peaks before the bars yield. We assume that the elastic branch then passes through the concrete's peak,
    and goes on to the moment at which the bars yield if that is greater. With ``at_bars`` it is aimed at the
    bars' yield instead, which makes its slope jump as the axial load grows.
    """
    # First yield is the earlier of the bars' yield and the concrete's peak.
    section.apply_axial_load(patches, axis, axial)
    bar_depth, yield_strain = limits[_BAR_YIELD, DEPTH], limits[_BAR_YIELD, STRAIN]
    core_depth, crushing_strain = limits[_CRUSHING, DEPTH], limits[_CRUSHING, STRAIN]
    first = find_event(patches, limits, section.YIELD, axis, axial, -yield_strain / bar_depth)
    if not 0 < first < math.inf:
        return math.nan, math.nan, math.nan, math.nan
    # Trace the curve to see whether the bars yield and the core crushes before the section fails.
    bar_lever, core_lever = axis - bar_depth, axis - core_depth
    curvatures = section.graded_curvatures(math.inf, first, _FURTHEST * first)
    curve = section.trace_curve(patches, axis, axial, curvatures, core_lever, crushing_strain)
    crushes = yields = False
    for i in range(curve.shape[1]):
        crushes |= curve[AXIS_STRAIN, i] + curve[CURVATURE, i] * core_lever >= crushing_strain
        yields |= curve[AXIS_STRAIN, i] + curve[CURVATURE, i] * bar_lever <= yield_strain
    # Locate whichever of them happen. If the core never crushes, the end of the curve takes its place.
    last, bars = curve[CURVATURE, -1], math.inf
    if crushes:
        last = min(find_event(patches, limits, section.CRUSHING, axis, axial, first), last)
    if yields:  # Leave out the concrete's peak, which is also a limit for first yield.
        bars = find_event(patches, limits[:_CONCRETE_PEAK], section.YIELD, axis, axial, first)
    # Find the moment at each of the three curvatures, starting from the point of the curve before it.
    straight = section.equilibrium(patches, axis, axial, 0.0, curve[AXIS_STRAIN, 0])[1]
    moments = np.empty(3)
    for i, curvature in enumerate((first, min(bars, last), last)):
        before = curve.shape[1] - 1
        while curve[CURVATURE, before] > curvature:
            before -= 1
        strain = curve[AXIS_STRAIN, before]
        moments[i] = section.equilibrium(patches, axis, axial, curvature, strain)[1] - straight
    first_moment, bars_moment, last_moment = moments
    if bars < last and bars_moment >= first_moment:
        first, first_moment = bars if at_bars else first * bars_moment / first_moment, bars_moment
    return first, first_moment, last, last_moment


@inner
def _apply_rates(
    static: tuple[Array, Array], dynamic: tuple[Array, Array], neutral: float, curvature_rate: float
) -> tuple[float, float, float, float]:
    """Write into the ``dynamic`` patches and limits the ``static`` ones, raised for their strain rates.

    A strain rate is the ``curvature_rate`` in 1/(m.s) times the distance from the neutral axis, which is at
    the depth ``neutral`` in m (eq. 21). All the concrete takes the rate of the compressed face.

    Returns the factors on the deepest bars' yield and ultimate stress, and on concrete's stress and strain.
    """
    (patches, limits), (raised, raised_limits) = static, dynamic
    concrete_stress, concrete_strain = _ceb_concrete(curvature_rate * neutral)
    bar_yield = bar_ultimate = 1.0
    for i in range(len(patches)):
        on_stress, on_strain, depth = concrete_stress, concrete_strain, patches[i, section.TOP]
        if not patches[i, section.IS_CONCRETE]:
            rate = curvature_rate * abs(depth - neutral)
            on_stress, on_ultimate = _malvar_crawford(rate, patches[i, section.STRENGTH])
            on_strain = on_stress  # A bar keeps its modulus.
            if depth == limits[_BAR_YIELD, DEPTH]:
                bar_yield, bar_ultimate = on_stress, on_ultimate
        for column in (section.STRENGTH, section.FINAL_STRESS):
            raised[i, column] = patches[i, column] * on_stress
        for column in (section.PEAK_STRAIN, section.FINAL_STRAIN):
            raised[i, column] = patches[i, column] * on_strain
    for i in range(len(limits)):
        on_strain = bar_yield if i == _BAR_YIELD else concrete_strain
        raised_limits[i, STRAIN] = limits[i, STRAIN] * on_strain
    return bar_yield, bar_ultimate, concrete_stress, concrete_strain


@inner
def _bilinear_resistance(
    bending: Bilinear, span: float, hinge: float, capacity: float, stiffness: float
) -> Bilinear:
    """The displacement in m and the total load in N at yield, and then at crushing (eqs 5 to 10).

    With phi a curvature, M a moment and lp the length of the ``hinge``:

        R = capacity M / L,    uy = capacity phi_y L^2 / stiffness,    uu = uy + (phi_u - phi_y) lp L / 4
    """
    yield_curvature, yield_moment, last_curvature, last_moment = bending
    elastic = capacity * yield_curvature * span**2 / stiffness
    ultimate = elastic + (last_curvature - yield_curvature) * hinge * span / 4
    return elastic, capacity * yield_moment / span, ultimate, capacity * last_moment / span


@kernel
def integrate_column(
    patches: Array, limits: Array, axis: float, column: Array, peak: float, duration: float
) -> tuple[int, Array, Array, Array]:
    """Integrate eq. 19 by central differences, up to the first peak, crushing or creep.

    Parameters
    ----------
    patches, limits, axis
        The section at static strength, as :mod:`sdof.member.section_kernel` reads it.
    column
        In order: the span in m; the mass in kg; the axial load in N; the hinge's length in m; the load at
        yield in units of M / L (8 in eqs 5 and 6); the stiffness in units of EI / L^3; 1 if strain rate
        counts; 1 for ``at_bars`` in :func:`bilinear_section`; and the displacement in m to which it may go
        on beyond crushing, at its last resistance.
    peak, duration
        The triangular total load, in N and s.

    Returns
    -------
    The status; the displacement at each step; the resistance at each step, net of P-delta; and an array of
    the last yield displacement, the last yield load, and the four factors of :func:`_apply_rates`.
    """
    span, mass, axial, hinge, capacity, stiffness, uses_rates, at_bars, furthest = column
    dynamic_patches, dynamic_limits = patches.copy(), limits.copy()
    static, dynamic = (patches, limits), (dynamic_patches, dynamic_limits)
    bending = bilinear_section(patches, limits, axis, axial, at_bars > 0)
    at_rest = np.array(_bilinear_resistance(bending, span, hinge, capacity, stiffness))
    factors = analysed = (1.0, 1.0, 1.0, 1.0)
    # Central differences start from the displacement one step before time zero, u''(0) dt^2 / 2.
    history, before = np.zeros(_MOST_STEPS), peak / (ELASTIC_FACTOR * mass) * TIME_STEP**2 / 2
    resisting = np.zeros(_MOST_STEPS)
    status, strain, fastest, slow_steps = UNFINISHED, 0.0, 0.0, 0
    for step in range(_MOST_STEPS - 1):
        # 1. Bring the resistance curve up to date with the rate factors, and stop if the concrete crushes.
        moved, u = 0.0, history[step]
        for i in range(len(factors)):
            moved = max(moved, abs(factors[i] - analysed[i]))
        if moved > _FACTOR_TOLERANCE:
            bending = bilinear_section(dynamic_patches, dynamic_limits, axis, axial, at_bars > 0)
            analysed = factors
        curve = _bilinear_resistance(bending, span, hinge, capacity, stiffness)
        (elastic, yield_load, ultimate, last_load), (yield_curvature, _, _, _) = curve, bending
        if math.isnan(ultimate) or u >= max(ultimate, furthest):
            status = CRUSHED
            break

        # 2. Find the resistance, and the curvature at the hinge with its ``gain`` for each metre of u.
        if u <= elastic:
            mass_factor, gain = ELASTIC_FACTOR, yield_curvature / elastic
            resistance, curvature = yield_load * u / elastic, gain * u
        else:
            mass_factor, gain = _PLASTIC_FACTOR, 4 / (hinge * span)
            slope = (last_load - yield_load) / (ultimate - elastic)  # Eq. 11.
            resistance = yield_load + slope * (min(u, ultimate) - elastic)
            curvature = yield_curvature + gain * (u - elastic)

        # 3. Take the step, and stop at the first peak.
        load = peak * max(1 - step * TIME_STEP / duration, 0.0) + 8 * axial * u / span
        # The next step keeps this value if it crushes, since it then has none of its own.
        resisting[step : step + 2] = resistance - 8 * axial * u / span
        after = 2 * u - before + (load - resistance) / (mass_factor * mass) * TIME_STEP**2
        if after <= u:
            status = PEAKED
            break
        before, history[step + 1], fastest = u, after, max(fastest, after - u)

        # 4. Stop if it is creeping. At rest it would have only its static strength, so if that cannot
        # carry P-delta, the rate factors alone hold it up and it will never come to rest.
        slow = step * TIME_STEP > duration and after - u < _CREEP_SPEED * fastest
        slow_steps = slow_steps + 1 if slow else 0
        if slow_steps >= _CREEP_STEPS and load > np.interp(u, at_rest[::2], at_rest[1::2]):
            status = CREEPING
            break

        # 5. Find the neutral axis, no deeper than the bars plus the cover, and from it the new rate factors.
        if uses_rates and curvature > 0:
            guess = 0.0 if math.isnan(strain) else strain
            strain = section.equilibrium(dynamic_patches, axis, axial, curvature, guess)[0]
            if not math.isnan(strain):
                deepest = limits[_BAR_YIELD, DEPTH] + limits[_CRUSHING, DEPTH]
                neutral = min(axis + strain / curvature, deepest)
                factors = _apply_rates(static, dynamic, neutral, gain * (after - u) / TIME_STEP)
    return (
        status,
        history[: step + 1],
        resisting[: step + 1],
        np.array((elastic, yield_load, *factors)),
    )
