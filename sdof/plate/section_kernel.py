"""Kernels for a plate's section. Tension is positive, and no law here has a history.

A sheet is a row: its sort, its distance from mid-thickness toward the far face, its amount in m, and
its law's six numbers in the order of ``ConcreteLaw`` or ``SteelLaw``.
"""

import math

from sdof.kernel_cache import inner, kernel
from workbench.curves import Array

ALONG_LENGTH, ALONG_HEIGHT, CONCRETE, STEEL = range(4)
# Of the first slope. It stands in for a slope that is flat or falls, which steers the iterations and
# leaves the stresses as they are.
_LEAST_SLOPE = 2e-5

# Three stresses, and the upper triangle of their tangent by rows.
State = tuple[float, float, float, float, float, float, float, float, float]


@inner
def _bar(law: tuple[float, ...], strain: float) -> tuple[float, float]:
    strength, yielding, ultimate, last = law[0], law[1], law[2], law[3]
    size, modulus = abs(strain), strength / yielding
    if size < yielding:
        return modulus * strain, modulus
    slope = (ultimate - strength) / (last - yielding) if size < last else 0.0
    stress = strength + slope * (size - yielding) if size < last else ultimate
    return math.copysign(stress, strain), max(slope, _LEAST_SLOPE * modulus)


@inner
def _concrete(law: tuple[float, ...], strain: float) -> tuple[float, float]:
    strength, peak, residual, last, tensile, opened = law
    modulus = 2 * strength / peak
    least = _LEAST_SLOPE * modulus
    if strain > 0:
        if strain * modulus < tensile:
            return modulus * strain, modulus
        if strain >= opened:
            return 0.0, least
        return tensile * (opened - strain) / (opened - tensile / modulus), least
    if -strain < peak:
        ratio = -strain / peak
        return strain * modulus * (1 - ratio / 2), max(modulus * (1 - ratio), least)
    return -strength + (strength - residual) * min((-strain - peak) / (last - peak), 1.0), least


@inner
def _rotating_crack(law: tuple[float, ...], xx: float, yy: float, xy: float) -> State:
    """The uniaxial law along each principal strain."""
    centre, half, shear = (xx + yy) / 2, (xx - yy) / 2, xy / 2
    radius = math.sqrt(half * half + shear * shear)
    first, first_slope = _concrete(law, centre + radius)
    second, second_slope = _concrete(law, centre - radius)
    cos, sin, turning = 1.0, 0.0, first_slope / 2
    if radius > 1e-14:
        cos, sin = half / radius, shear / radius
        turning = max((first - second) / (4 * radius), _LEAST_SLOPE * law[0] / law[1])
    a, b, c = (1 + cos) / 2, (1 - cos) / 2, sin / 2
    both = first_slope + second_slope
    return (
        first * a + second * b,
        first * b + second * a,
        (first - second) * c,
        first_slope * a * a + second_slope * b * b + turning * sin * sin,
        both * a * b - turning * sin * sin,
        (first_slope * a - second_slope * b) * c - turning * sin * cos,
        first_slope * b * b + second_slope * a * a + turning * sin * sin,
        (first_slope * b - second_slope * a) * c + turning * sin * cos,
        both * c * c + turning * cos * cos,
    )


@inner
def _von_mises(law: tuple[float, ...], poisson: float, xx: float, yy: float, xy: float) -> State:
    """Hencky's deformation theory in plane stress, with linear hardening."""
    strength, modulus = law[0], law[0] / law[1]
    hardening = (law[2] - strength) / (law[3] - law[2] / modulus)
    centre, half, shear = (xx + yy) / 2, (xx - yy) / 2, xy / 2
    flow = 0.0  # The plastic strain over the equivalent stress.
    bulk = distortion = stress = fall = 0.0
    for _ in range(20):
        bulk = 1 / ((1 - poisson) / modulus + flow / 2)
        distortion = 1 / ((1 + poisson) / modulus + 3 * flow / 2)
        mean, rest = (bulk * centre) ** 2, 3 * distortion**2 * (half * half + shear * shear)
        stress = math.sqrt(mean + rest)
        if stress * (1 - hardening * flow) < strength * (1 + 1e-7):
            fall = (mean * bulk + 3 * rest * distortion) / 2
            break
        # One over the stress is nearly straight in the flow, so Newton's method takes few steps.
        slope = (mean * bulk + 3 * rest * distortion) / (2 * stress**3) + hardening / strength
        flow += ((1 - hardening * flow) / strength - 1 / stress) / slope
    mean, deviator, twist = bulk * centre, distortion * half, distortion * shear
    a = (bulk * mean + 3 * distortion * deviator) / 2
    b, c = (bulk * mean - 3 * distortion * deviator) / 2, 1.5 * distortion * twist
    soft = 0.0
    if flow > 0:
        soft = (1 - 1e-3) / (fall + hardening * stress**3 / strength)
    same, other = (bulk + distortion) / 2, (bulk - distortion) / 2
    return (
        mean + deviator,
        mean - deviator,
        twist,
        same - soft * a * a,
        other - soft * a * b,
        -soft * a * c,
        same - soft * b * b,
        -soft * b * c,
        distortion / 2 - soft * c * c,
    )


@kernel
def respond(sheets: Array, poisson: float, strains: Array, forces: Array, tangent: Array) -> None:
    """Fills the three forces and three moments per width, and their tangent, from the six strains."""
    forces[:], tangent[:] = 0.0, 0.0
    for n in range(len(sheets)):
        sort, z, amount = sheets[n, 0], sheets[n, 1], sheets[n, 2]
        law = (sheets[n, 3], sheets[n, 4], sheets[n, 5], sheets[n, 6], sheets[n, 7], sheets[n, 8])
        xx, yy = strains[0] + z * strains[3], strains[1] + z * strains[4]
        xy = strains[2] + z * strains[5]
        if sort == CONCRETE:
            state = _rotating_crack(law, xx, yy, xy)
        elif sort == STEEL:
            state = _von_mises(law, poisson, xx, yy, xy)
        elif sort == ALONG_LENGTH:
            stress, slope = _bar(law, xx)
            state = (stress, 0.0, 0.0, slope, 0.0, 0.0, 0.0, 0.0, 0.0)
        else:
            stress, slope = _bar(law, yy)
            state = (0.0, stress, 0.0, 0.0, 0.0, 0.0, slope, 0.0, 0.0)
        place = 3
        for i in range(3):
            forces[i] += amount * state[i]
            forces[i + 3] += amount * z * state[i]
            for j in range(i, 3):
                slope = amount * state[place]
                tangent[i, j] += slope
                tangent[i, j + 3] += slope * z
                tangent[i + 3, j + 3] += slope * z * z
                place += 1
    for i in range(3):
        for j in range(i):
            tangent[i, j], tangent[i, j + 3] = tangent[j, i], tangent[j, i + 3]
            tangent[i + 3, j + 3] = tangent[j + 3, i + 3]
    for i in range(3):
        for j in range(3):
            tangent[j + 3, i] = tangent[i, j + 3]
