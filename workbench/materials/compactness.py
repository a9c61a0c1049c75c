"""Whether a steel section can form a plastic hinge before it buckles, by UFC 3-340-02 section 5-24."""

import math

import numpy as np

from workbench.materials.properties import Steel
from workbench.materials.steel_sections import SteelBox, SteelI, SteelSection, SteelTube

_KSI = 6.894757e6
_GRADES = (36, 42, 45, 50, 55, 60, 65)  # ksi
_FLANGE_LIMITS = (8.5, 8.0, 7.4, 7.0, 6.6, 6.3, 6.0)


def flange_limit(yield_strength: float) -> float:
    """The greatest bf / 2 tf for a static yield stress in Pa. Above the table it falls as 1 / sqrt(fy)."""
    grade = yield_strength / _KSI
    return float(np.interp(grade, _GRADES, _FLANGE_LIMITS)) * min(math.sqrt(_GRADES[-1] / grade), 1)


def web_limit(yield_strength: float, axial_share: float) -> float:
    """The greatest d / tw: 412 (1 - 1.4 P/Py), but at least 257, over sqrt(fy) in ksi (eqs 5-17, 5-18)."""
    return max(412 * (1 - 1.4 * max(axial_share, 0.0)), 257) / math.sqrt(yield_strength / _KSI)


def _ratios(
    section: SteelSection, steel: Steel, axial_load: float
) -> dict[str, tuple[float, float]]:
    """Each part's slenderness, and its limit. Both flanges count, since rebound compresses the other.

    A box's flange has 190 / sqrt(fy) in ksi. The manual has no limit for a tube, so that is the
    0.07 E / fy of AISC 360 Table B4.1b.
    """
    strength = steel.yield_strength
    web = web_limit(strength, axial_load / (section.area * strength))
    if isinstance(section, SteelI):
        top, *_, bottom = section.rectangles
        flange = max(each.width / (2 * (each.bottom - each.top)) for each in (top, bottom))
        return {
            "flange bf/2tf": (flange, flange_limit(strength)),
            "web d/tw": (section.depth / section.web_thickness, web),
        }
    if isinstance(section, SteelBox):
        return {
            "flange b/t": (section.width / section.thickness - 2, 190 / math.sqrt(strength / _KSI)),
            "web d/tw": (section.depth / section.thickness, web),
        }
    if isinstance(section, SteelTube):
        limit = 0.07 * steel.modulus / strength
        return {"D/t": (section.diameter / section.thickness, limit)}
    return {}


def slender_parts(
    section: SteelSection, steel: Steel, axial_load: float
) -> list[tuple[str, float, float]]:
    """Each part that exceeds its limit: its name, its slenderness and that limit."""
    return [
        (name, ratio, limit)
        for name, (ratio, limit) in _ratios(section, steel, axial_load).items()
        if round(ratio, 1) > round(limit, 1)  # As the manual reads its own table.
    ]
