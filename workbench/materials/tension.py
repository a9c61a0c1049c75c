"""Concrete in tension: how a crack softens, and where the bars keep concrete working between cracks.

Both are averages over a length of cracked member, so neither depends on the size of an element.
"""

import math

from workbench.materials.rc_sections import Reinforced


def mean_tensile_strength(strength: float) -> float:
    """In Pa, from the mean cylinder strength in Pa (fib Model Code 2010, eq. 5.1-3).

    In MPa it is 0.3 (fcm - 8)^(2/3) up to grade C50, and 2.12 ln(1 + fcm / 10) above.
    """
    mean = strength / 1e6
    return 1e6 * (0.3 * math.pow(mean - 8, 2 / 3) if mean <= 58 else 2.12 * math.log1p(mean / 10))


def softening_strain(strength: float, tensile_strength: float, depth: float) -> float:
    """The strain over which plain concrete sheds its tension; strengths in Pa, depth in m.

    fib Model Code 2010: GF = 73 fcm^0.18 N/m with fcm in MPa, and a crack's stress falls to 0.2 fct at
    a width of GF / fct. That line is taken on to zero, and cracks are assumed to be one depth apart.
    """
    energy = 73 * (strength / 1e6) ** 0.18
    return float(1.25 * energy / (tensile_strength * depth))


def stiffened_bands(
    section: Reinforced, tensile_strength: float, bar_strength: float
) -> list[tuple[float, float]]:
    """For each layer of bars, the depths in m between which bond keeps the concrete in tension.

    It is the concrete that has the bars' centroid (ACI 318's effective tension area), within a third
    of the depth (EN 1992-1-1, 7.3.2). It is never more than the bars can carry across a crack, and its
    stress is gone when they yield. That it falls along a straight line is assumed.
    """
    bands = []
    for layer in section.bars:
        cover = min(layer.depth, section.depth - layer.depth)
        carried = (
            layer.total_area * bar_strength / (tensile_strength * section.width_at(layer.depth))
        )
        height = min(2 * cover, section.depth / 3, carried)
        bands.append((layer.depth - height / 2, layer.depth + height / 2))
    return bands
