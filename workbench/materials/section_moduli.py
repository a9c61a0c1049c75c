"""A section's elastic and plastic moduli, and its area in shear."""

import numpy as np

from workbench.materials.rc_sections import RcSection, Reinforced
from workbench.materials.steel_sections import SteelSection, SteelTube
from workbench.memo import remembered


@remembered
def plastic_modulus(section: SteelSection) -> float:
    """Z in m3, about the axis that halves the area."""
    rectangles = section.rectangles
    edges = np.unique([edge for rectangle in rectangles for edge in rectangle[:2]])
    above = np.sum(
        [width * (np.clip(edges, top, bottom) - top) for top, bottom, width in rectangles], axis=0
    )
    axis = float(np.interp(above[-1] / 2, above, edges))
    return sum(
        width * ((bottom - axis) * abs(bottom - axis) - (top - axis) * abs(top - axis)) / 2
        for top, bottom, width in rectangles
    )


def section_modulus(section: Reinforced | SteelSection) -> float:
    """The elastic modulus S = I / c of the gross section, to its further face, in m3."""
    return section.inertia / max(section.centroid, section.depth - section.centroid)


def shear_area(section: RcSection | SteelSection) -> float:
    """The area As in m2 for which V^2 / (2 G As) is the energy of the shear stresses V Q / (I b).

    As = I^2 / integral(Q^2 / b dz), where b is the width at a depth z, and Q the first moment of all
    that is above it. That is 5/6 of a rectangle, 9/10 of a circle, and about the web of an I section.
    A tube's shear runs round its wall and not straight down, so it has half of its area.
    """
    if isinstance(section, SteelTube):
        return section.web_area
    tops, bottoms, widths = np.array(section.rectangles).T
    edges = np.unique([tops, bottoms])
    # Three Gauss points in each layer are exact, since Q^2 is a quartic there.
    places, weights = np.polynomial.legendre.leggauss(3)
    halves = np.diff(edges)[:, None] / 2
    depths = (edges[:-1, None] + halves * (1 + places)).reshape(-1, 1)
    reached = np.clip(depths, tops, bottoms)
    moments = ((reached - tops) * (section.centroid - (reached + tops) / 2)) @ widths
    inertia = (halves * weights).ravel() @ moments
    breadths = (reached == depths) @ widths
    # Rounding can leave a sliver with no width between two strips.
    energies = np.divide(moments**2, breadths, out=np.zeros_like(moments), where=breadths > 0)
    return float(inertia**2 / ((halves * weights).ravel() @ energies))
