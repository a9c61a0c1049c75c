"""A steel section that has yielded throughout."""

import numpy as np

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
