"""Kernels for the forces and moments in a plate's layered section.

The section is a table of *sheets*, each a layer of material at one depth. The strain in a sheet is the strain
at mid-thickness plus z times the curvature, in each of the components xx, yy and xy. The shear strain xy is
the engineering one. Tension is positive, all values are in SI, and no law here has a history. The laws are
those of :mod:`workbench.materials.section_layout`.
"""

import math

from sdof.kernel_cache import inner, kernel
from workbench.curves import Array

# The columns of a sheet: its material, its distance z from mid-thickness toward the far face, and its area
# for each metre of width.
_MATERIAL, _Z, _AREA = range(3)
# Then its law, in the order of ConcreteLaw or SteelLaw. The last two are zero for steel.
_STRENGTH, PEAK_STRAIN, _FINAL_STRESS, FINAL_STRAIN, _TENSILE_STRENGTH, _OPEN_STRAIN = range(3, 9)
ALONG_LENGTH, ALONG_HEIGHT, CONCRETE, STEEL = range(4)  # The materials. The first two are bars.
# The section's six strains: three at mid-thickness, and three curvatures. Its forces and moments match.
XX, YY, XY, BEND_XX, BEND_YY, BEND_XY = range(6)

# All the constants below are our numerical choices.

# A tangent modulus is never less than this fraction of the initial one, and a yielding steel plate keeps
# this fraction of the stiffness that it would lose. Both keep the tangent positive definite. They steer the
# iterations, and do not change the stresses.
_LEAST_SLOPE, _KEPT_STIFFNESS = 2e-5, 1e-3
_LEAST_RADIUS = 1e-14  # Below this radius of Mohr's circle, the strain has no principal directions.
_YIELD_TOLERANCE, _MOST_ITERATIONS = 1e-7, 20  # For the von Mises stress, relative to the strength.

# The stresses xx, yy and xy, then the upper triangle of their tangent matrix by rows, all in Pa.
State = tuple[float, float, float, float, float, float, float, float, float]


@inner
def _bar(law: tuple[float, ...], strain: float) -> tuple[float, float]:
    """A bar's stress and tangent modulus: elastic, then a line to the ultimate point, then a plateau."""
    strength, yield_strain, ultimate, ultimate_strain, _, _ = law
    size, modulus = abs(strain), strength / yield_strain
    if size < yield_strain:
        return modulus * strain, modulus
    hardens = size < ultimate_strain
    slope = (ultimate - strength) / (ultimate_strain - yield_strain) if hardens else 0.0
    stress = strength + slope * (size - yield_strain) if hardens else ultimate
    return math.copysign(stress, strain), max(slope, _LEAST_SLOPE * modulus)


@inner
def _concrete(law: tuple[float, ...], strain: float) -> tuple[float, float]:
    """Concrete's uniaxial stress and tangent modulus."""
    strength, peak, residual, last, tensile, opened = law
    modulus = 2 * strength / peak
    least = _LEAST_SLOPE * modulus
    # In tension it is elastic until it cracks, and then loses its stress along a straight line.
    if strain > 0:
        if strain * modulus < tensile:
            return modulus * strain, modulus
        if strain >= opened:
            return 0.0, least
        return tensile * (opened - strain) / (opened - tensile / modulus), least
    # In compression it follows a parabola to the peak, a line to the residual point, and then a plateau.
    if -strain < peak:
        ratio = -strain / peak
        return strain * modulus * (1 - ratio / 2), max(modulus * (1 - ratio), least)
    return -strength + (strength - residual) * min((-strain - peak) / (last - peak), 1.0), least


@inner
def _rotating_crack(law: tuple[float, ...], xx: float, yy: float, xy: float) -> State:
    """Concrete in plane stress, with cracks that turn to follow the principal strains e1 and e2.

    The uniaxial law gives the stresses s1 and s2 along those directions, with no Poisson effect. In the same
    axes the tangent has the two uniaxial slopes, and the shear modulus (s1 - s2) / (2 (e1 - e2)) that keeps
    stress and strain coaxial.
    """
    # Find the principal strains from Mohr's circle. ``cos`` and ``sin`` are of twice their angle to x.
    centre, half, shear = (xx + yy) / 2, (xx - yy) / 2, xy / 2
    radius = math.sqrt(half * half + shear * shear)
    first, first_slope = _concrete(law, centre + radius)
    second, second_slope = _concrete(law, centre - radius)
    cos, sin, shear_modulus = 1.0, 0.0, first_slope / 2
    if radius > _LEAST_RADIUS:
        cos, sin, (strength, peak) = half / radius, shear / radius, law[:2]
        shear_modulus = max((first - second) / (4 * radius), _LEAST_SLOPE * strength / peak)
    # Rotate back to x and y. a, b and c are cos^2, sin^2 and sin cos of the angle itself.
    a, b, c = (1 + cos) / 2, (1 - cos) / 2, sin / 2
    both = first_slope + second_slope
    return (
        first * a + second * b,
        first * b + second * a,
        (first - second) * c,
        first_slope * a * a + second_slope * b * b + shear_modulus * sin * sin,
        both * a * b - shear_modulus * sin * sin,
        (first_slope * a - second_slope * b) * c - shear_modulus * sin * cos,
        first_slope * b * b + second_slope * a * a + shear_modulus * sin * sin,
        (first_slope * b - second_slope * a) * c + shear_modulus * sin * cos,
        both * c * c + shear_modulus * cos * cos,
    )


@inner
def _von_mises(law: tuple[float, ...], poisson: float, xx: float, yy: float, xy: float) -> State:
    """Steel in plane stress, by Hencky's deformation theory with von Mises yield and linear hardening.

    Let ``flow`` be the equivalent plastic strain over the von Mises stress s, in 1/Pa. The centre and the
    radius of Mohr's circle of stress are then those of strain times the secant moduli

        bulk = 1 / ((1 - nu) / E + flow / 2),    distortion = 1 / ((1 + nu) / E + 3 flow / 2)

    and s^2 = centre^2 + 3 radius^2. The flow is zero if s is below the strength fy. Otherwise it is the root
    of s (1 - H flow) = fy, where H is the slope of stress against plastic strain.
    """
    strength, yield_strain, ultimate, ultimate_strain, _, _ = law
    modulus = strength / yield_strain
    hardening = (ultimate - strength) / (ultimate_strain - ultimate / modulus)
    centre, half, shear = (xx + yy) / 2, (xx - yy) / 2, xy / 2
    # Solve for the flow by Newton's method on 1 / s, which is nearly linear in it. ``fall`` is -s ds/dflow.
    flow = bulk = distortion = stress = fall = 0.0
    for _ in range(_MOST_ITERATIONS):
        bulk = 1 / ((1 - poisson) / modulus + flow / 2)
        distortion = 1 / ((1 + poisson) / modulus + 3 * flow / 2)
        mean, rest = (bulk * centre) ** 2, 3 * distortion**2 * (half * half + shear * shear)
        stress = math.sqrt(mean + rest)
        if stress * (1 - hardening * flow) < strength * (1 + _YIELD_TOLERANCE):
            fall = (mean * bulk + 3 * rest * distortion) / 2
            break
        slope = (mean * bulk + 3 * rest * distortion) / (2 * stress**3) + hardening / strength
        flow += ((1 - hardening * flow) / strength - 1 / stress) / slope
    # The tangent is the secant matrix less ``loss`` n n', where n = (a, b, c) is -d(stresses)/dflow.
    mean, deviator, twist = bulk * centre, distortion * half, distortion * shear
    a = (bulk * mean + 3 * distortion * deviator) / 2
    b, c = (bulk * mean - 3 * distortion * deviator) / 2, 1.5 * distortion * twist
    loss = (1 - _KEPT_STIFFNESS) / (fall + hardening * stress**3 / strength) if flow > 0 else 0.0
    direct, cross = (bulk + distortion) / 2, (bulk - distortion) / 2
    return (
        mean + deviator,
        mean - deviator,
        twist,
        direct - loss * a * a,
        cross - loss * a * b,
        -loss * a * c,
        direct - loss * b * b,
        -loss * b * c,
        distortion / 2 - loss * c * c,
    )


@kernel
def section_forces(
    sheets: Array, poisson: float, strains: Array, forces: Array, tangent: Array
) -> None:
    """Write the three forces in N/m and the three moments in N.m/m, and their 6 by 6 tangent matrix.

    Summed over sheets of area A, the forces are A stress and the moments A z stress. With C the tangent of a
    sheet's own stresses, the section's tangent has the blocks [[A C, A z C], [A z C, A z^2 C]].
    """
    forces[:], tangent[:] = 0.0, 0.0
    for n in range(len(sheets)):
        # Find the sheet's strains, and from them its stresses.
        material, z, area = sheets[n, _MATERIAL], sheets[n, _Z], sheets[n, _AREA]
        peak = sheets[n, _STRENGTH], sheets[n, PEAK_STRAIN]
        final = sheets[n, _FINAL_STRESS], sheets[n, FINAL_STRAIN]
        law = (*peak, *final, sheets[n, _TENSILE_STRENGTH], sheets[n, _OPEN_STRAIN])
        xx, yy = strains[XX] + z * strains[BEND_XX], strains[YY] + z * strains[BEND_YY]
        xy = strains[XY] + z * strains[BEND_XY]
        if material == CONCRETE:
            state = _rotating_crack(law, xx, yy, xy)
        elif material == STEEL:
            state = _von_mises(law, poisson, xx, yy, xy)
        elif material == ALONG_LENGTH:
            stress, slope = _bar(law, xx)
            state = (stress, 0.0, 0.0, slope, 0.0, 0.0, 0.0, 0.0, 0.0)
        else:
            stress, slope = _bar(law, yy)
            state = (0.0, stress, 0.0, 0.0, 0.0, 0.0, slope, 0.0, 0.0)
        # Add it to the forces and moments, and to the upper triangle of three of the tangent's blocks.
        entry = 3
        for i in range(3):
            forces[i] += area * state[i]
            forces[i + 3] += area * z * state[i]
            for j in range(i, 3):
                slope = area * state[entry]
                tangent[i, j] += slope
                tangent[i, j + 3] += slope * z
                tangent[i + 3, j + 3] += slope * z * z
                entry += 1
    # Fill in the rest by symmetry: first within those blocks, and then the fourth block.
    for i in range(3):
        for j in range(i):
            tangent[i, j], tangent[i, j + 3] = tangent[j, i], tangent[j, i + 3]
            tangent[i + 3, j + 3] = tangent[j + 3, i + 3]
    for i in range(3):
        for j in range(3):
            tangent[j + 3, i] = tangent[i, j + 3]
