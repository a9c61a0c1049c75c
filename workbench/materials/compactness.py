"""Local buckling: whether a steel section is compact by UFC 3-340-02 section 5-24, or else stays elastic."""

import math
from collections.abc import Iterator

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, assumed, compared, covered_within
from workbench.findings import Finding
from workbench.materials.material import MemberActions
from workbench.materials.properties import Steel
from workbench.materials.section_moduli import section_modulus
from workbench.materials.steel_sections import (
    SteelBox,
    SteelChannel,
    SteelI,
    SteelProperties,
    SteelSection,
    SteelTube,
)

_KSI = 6.894757e6
_GRADES = (36, 42, 45, 50, 55, 60, 65)  # ksi
_FLANGE_LIMITS = (8.5, 8.0, 7.4, 7.0, 6.6, 6.3, 6.0)
# A plate is fully effective up to this share of its elastic buckling stress: Winter's slenderness of 0.673.
_EFFECTIVE = 0.673**2
# Our assumption: a web carries this share of its elastic buckling stress in shear.
_IN_SHEAR = 0.8

_Webbed = SteelI | SteelChannel | SteelBox


def flange_limit(yield_strength: float) -> float:
    """The greatest bf / 2 tf for a static yield stress in Pa. Above the table it falls as 1 / sqrt(fy)."""
    grade = yield_strength / _KSI
    return float(np.interp(grade, _GRADES, _FLANGE_LIMITS)) * min(math.sqrt(_GRADES[-1] / grade), 1)


def web_limit(yield_strength: float, axial_share: float) -> float:
    """The greatest d / tw: 412 (1 - 1.4 P/Py), but at least 257, over sqrt(fy) in ksi (eqs 5-17, 5-18)."""
    limit = max(412 * (1 - 1.4 * max(axial_share, 0.0)), 257) / math.sqrt(yield_strength / _KSI)
    if RECORD.is_on:
        line = "max(412*(1 - 1.4*k_Py), 257)" if axial_share > 0 else "412"
        lines = Lines(f_y=yield_strength, k_Py=axial_share)
        lines.note(f"lambda_p = {line}/sqrt(f_y/ksi)", limit, "eqs 5-17 and 5-18")
    return limit


def _ratios(
    section: SteelSection, steel: Steel, axial_load: float
) -> dict[str, tuple[float, float]]:
    """Each part's slenderness, and its limit. Both flanges count, since rebound compresses the other.

    A box's flange has 190 / sqrt(fy) in ksi. The manual has no limit for a tube, so that is the
    0.07 E / fy of AISC 360 Table B4.1b. A channel's outstand is its whole flange.
    """
    strength = steel.yield_strength
    web = web_limit(strength, axial_load / (section.area * strength))
    if isinstance(section, SteelI):
        top, *_, bottom = section.rectangles
        flange = max(
            section.outstand(each.width) / (each.bottom - each.top) for each in (top, bottom)
        )
        return {
            "flange bf/2tf": (flange, flange_limit(strength)),
            "web d/tw": (section.depth / section.web_thickness, web),
        }
    if isinstance(section, SteelChannel):
        return {
            "flange bf/tf": (section.width / section.flange_thickness, flange_limit(strength)),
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


def _plate_stress(steel: Steel, coefficient: float, slenderness: float) -> float:
    """The elastic buckling stress of a plate, k pi^2 E / (12 (1 - 0.3^2) (b / t)^2), in Pa."""
    return coefficient * math.pi**2 * steel.modulus / (12 * 0.91 * slenderness**2)


def _web_slenderness(section: _Webbed) -> float:
    if isinstance(section, SteelBox):
        return section.depth / section.thickness - 2
    return section.web_area / section.web_thickness**2


def shear_buckling_force(section: _Webbed, steel: Steel) -> float:
    """What its webs carry with no stiffeners, in N. A long plate in shear has k = 5.34."""
    return _IN_SHEAR * _plate_stress(steel, 5.34, _web_slenderness(section)) * section.web_area


def local_buckling_stress(section: SteelSection, steel: Steel, stress_ratio: float) -> float:
    """The greatest compression in Pa at which every part of a section is still fully effective.

    k is 0.43 for an outstand and 4 for the flange of a box. A web whose edge stresses are in the ratio r has
    k = 16 / (sqrt((1 + r)^2 + 0.112 (1 - r)^2) + 1 + r), which runs from 4 in compression to 23.9 in bending.
    A tube has the 0.11 E t / D of AISC 360 Table B4.1a.
    """
    ratios = _ratios(section, steel, 0.0)
    first = next(iter(ratios.values()))[0]
    if not isinstance(section, _Webbed):
        return 0.11 * steel.modulus / first
    in_web = 16 / (math.hypot(1 + stress_ratio, 0.112**0.5 * (1 - stress_ratio)) + 1 + stress_ratio)
    flange = _plate_stress(steel, 4.0 if isinstance(section, SteelBox) else 0.43, first)
    return _EFFECTIVE * min(flange, _plate_stress(steel, in_web, _web_slenderness(section)))


def local_buckling_checks(
    section: SteelSection, steel: Steel, actions: MemberActions
) -> Iterator[Check]:
    """A compact section passes. Any other is covered only while it neither yields nor buckles."""
    if isinstance(section, SteelProperties):
        yield assumed("local-buckling", Finding("is-compact"))
    if not slender_parts(section, steel, actions.axial_load):
        for part, (ratio, limit) in _ratios(section, steel, actions.axial_load).items():
            if RECORD.is_on:
                lines = Lines(part, lambda_p=limit).note("lambda_f", round(ratio, 1))
                lines.note("lambda_lim", round(limit, 1), after="lambda_p")
                lines.compare("lambda_f", "lambda_lim")
            yield compared("local-buckling", round(ratio, 1), round(limit, 1), "1")
        return
    axial, bending = (
        max(actions.axial_load, 0.0) / section.area,
        actions.moment / section_modulus(section),
    )
    yielding = steel.yield_strength * actions.factors.steel_yield
    # Once it has yielded, the strain is the demand, and this stress stands for it.
    stress = max(axial + bending, actions.ductility * yielding if actions.ductility > 1 else 0.0)
    ratio = (axial - bending) / (axial + bending) if stress else 1.0
    allowed = min(yielding, local_buckling_stress(section, steel, ratio))
    if RECORD.is_on:
        lines = Lines(
            N=max(actions.axial_load, 0.0), A=section.area, M_d=actions.moment, f_ds=yielding
        )
        line = "max(N/A + M_d/S, mu_b*f_ds)" if actions.ductility > 1 else "N/A + M_d/S"
        lines.note(f"f_l = {line}", stress, S=section_modulus(section), mu_b=actions.ductility)
        lines.note("f_cr", local_buckling_stress(section, steel, ratio))
        lines.note("f_a = min(f_ds, f_cr)", allowed).compare("f_l", "f_a")
    reason, source = (
        Finding("may-buckle-locally"),
        "elastic buckling of plates, as the section is not compact",
    )
    yield covered_within("local-buckling", stress, allowed, "Pa", reason, source)
    if isinstance(section, _Webbed):
        capacity = shear_buckling_force(section, steel)
        yield covered_within("local-buckling", actions.shear, capacity, "N", reason, source)
