"""A section's elastic and plastic moduli."""

import numpy as np

from workbench.materials.rc_sections import RcSection
from workbench.materials.steel_sections import SteelSection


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


def section_modulus(section: RcSection | SteelSection) -> float:
    """The elastic modulus S = I / c of the gross section, to its further face, in m3."""
    return section.inertia / max(section.centroid, section.depth - section.centroid)
