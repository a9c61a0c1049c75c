"""A member's shear at its supports against the strengths of UFC 3-340-02, in SI."""

import math
from typing import NamedTuple

from sdof.member.equivalent_oscillator import starting_member
from sdof.member.reactions import at_resistance
from workbench.assessment.design_check import utilisation
from workbench.assessment.member_capacity import Stage, idealise, rate_setting, steel_stress
from workbench.materials import shear_strengths as strengths
from workbench.materials.rc_flexure import Face, crushed_section, tension_bars
from workbench.materials.rc_sections import RcCircle, RcSection
from workbench.materials.steel_sections import SteelSection
from workbench.response.member_load import HINGES
from workbench.results import Measure, Result, SupportForces
from workbench.schema.member import MemberCase


class RcShear(NamedTuple):
    """The section at a support, bent one way: ``area`` is b d, and the rest are stresses over it."""

    depth: float
    area: float
    concrete: float
    ties: float
    cap: float

    @property
    def capacity(self) -> float:
        """In diagonal tension, in N."""
        return min(self.concrete + self.ties, self.cap) * self.area


def _stretched_face(case: MemberCase, section: RcSection, rebound: bool) -> Face:
    """A fixed end with no bars in that face turns like a pin, and so relies on the other."""
    hogging = (case.member.supports != "simple") != rebound
    face = tension_bars(section, hogging)
    return face if face.is_near_its_face(section) else tension_bars(section, not hogging)


def _tie_stress(case: MemberCase, section: RcSection) -> float:
    static = (section.ties and section.ties.yield_strength) or case.steel.yield_strength
    return static * strengths.tie_factor(rate_setting(case))


def rc_shear(case: MemberCase, rebound: bool = False, crushed: bool = False) -> RcShear:
    """Once the concrete has crushed, dc takes the place of d. A circle has d = 0.8 D (ACI 318)."""
    assert isinstance(case.section, RcSection) and case.concrete
    section, strength = case.section.at_support(), case.concrete.strength
    bars, depth = _stretched_face(case, section, rebound)
    depth = 0.8 * section.depth if isinstance(section, RcCircle) else depth
    ratio, axial = bars / (section.web_width * depth), case.member.axial_load / section.area
    if crushed and (couple := crushed_section(section)):
        depth = couple.depth
    by_ties = 0.0
    if ties := section.ties:
        tie_ratio = ties.legs * ties.leg_area / (section.web_width * ties.spacing)
        by_ties = strengths.tie_shear(tie_ratio, _tie_stress(case, section), ties.spacing / depth)
    by_concrete = strengths.concrete_shear(strength, ratio, axial)
    return RcShear(
        depth, section.web_width * depth, by_concrete, by_ties, strengths.diagonal_cap(strength)
    )


def shear_capacity(case: MemberCase) -> float:
    """In N, under the load: 0.55 fds Aw for steel (eq. 5-16), or that of RC in diagonal tension."""
    if isinstance(case.section, SteelSection):
        return strengths.STEEL_SHEAR * steel_stress(case, Stage()) * case.section.web_area
    return rc_shear(case).capacity


def concrete_resists_sliding(case: MemberCase, crushed: bool) -> bool:
    """In direct shear it counts for nothing in net tension, or once a fixed end has crushed."""
    return case.member.axial_load >= 0 and not (crushed and case.member.supports != "simple")


def has_crushed(result: Result) -> bool:
    """By the manual's rule, either way."""
    rotations = (
        result.values.get(name, (0.0,))[0] for name in ("support_rotation", "rebound_rotation")
    )
    return max(rotations) > strengths.CRUSHING_ROTATION


def _least_excess(case: MemberCase, check: RcShear, crushed: bool) -> float:
    """What ties must be sized for in any case: a beam's vc (section 4-39.4), and for a slab that has
    crushed or is close in, 0.85 vc (Table 4-4).
    """
    if not case.is_slab:
        return check.concrete
    return 0.85 * check.concrete if crushed or rate_setting(case) == "ufc-close" else 0.0


def _at_the_face(forces: SupportForces) -> tuple[float, float]:
    """The demand in direct shear each way. Biggs's reaction can be less than the manual's shear."""
    return max(forces.reaction, forces.shear), max(forces.rebound_reaction, forces.rebound_shear)


def _rc_values(
    case: MemberCase, section: RcSection, forces: SupportForces, crushed: bool
) -> dict[str, Measure]:
    """Inbound, diagonal tension is taken at d from the face. In rebound the support pulls, so at the face."""
    assert case.concrete
    member, setting = case.member, rate_setting(case)
    checks = rc_shear(case, False, crushed), rc_shear(case, True, crushed)
    shears = [forces.shear, forces.rebound_shear]
    if member.loading == "uniform":
        reach = member.span * HINGES[member.supports]  # To where there is no shear.
        shears[0] *= max(1 - checks[0].depth / reach, 0.5)
    sides = list(zip(shears, checks, strict=True))
    excess = max(shear / each.area - each.concrete for shear, each in sides)
    excess = max(excess, _least_excess(case, checks[0], crushed))
    ties = strengths.ties_needed(excess, _tie_stress(case, section)) * section.web_width

    sliding = strengths.direct_shear(case.concrete.strength, setting)
    sliding *= concrete_resists_sliding(case, crushed)
    bars = section.diagonal_bars
    per_area = case.steel.yield_strength * strengths.direct_shear_factor(setting)
    per_area *= math.sin(bars.angle if bars else math.pi / 4)
    by_bars = bars.area * per_area if bars else 0.0
    reactions = list(zip(_at_the_face(forces), checks, strict=True))
    direct = max(utilisation(force, sliding * each.area + by_bars) for force, each in reactions)
    unmet = max(0.0, *(force - sliding * each.area for force, each in reactions))
    return {
        "shear_stress": Measure(max(shear / each.area for shear, each in sides), "Pa"),
        "ties_required": Measure(ties, "m^2/m"),
        "diagonal_bars_required": Measure(unmet / per_area, "m^2"),
        "shear_utilisation": Measure(
            max(utilisation(shear, each.capacity) for shear, each in sides), "1"
        ),
        "direct_shear_utilisation": Measure(direct, "1"),
    }


def forces_of(case: MemberCase, result: Result) -> SupportForces:
    """The method's own. One that gives none has the shear of ``sdof``'s resistance curve at its peak.

    With no peak either, it is that of the manual's mechanism.
    """
    if result.supports:
        return result.supports
    if "peak_displacement" in result.values:
        shear = starting_member(case).forward.shear(result["peak_displacement"], case.member.span)
        return SupportForces(shear, 0.0, shear, 0.0)
    beam = idealise(case)
    return at_resistance(case.member, beam.resistance, beam.support_moment)


def shear_values(case: MemberCase, result: Result) -> dict[str, Measure]:
    """The forces at a support, what they ask for, and how much of the strength they use."""
    forces = forces_of(case, result)
    values = {
        "support_shear": Measure(forces.shear, "N"),
        "dynamic_reaction": Measure(forces.reaction, "N"),
    }
    if "rebound_displacement" in result.values:
        values["rebound_reaction"] = Measure(forces.rebound_reaction, "N")
    if isinstance(case.section, RcSection):
        return values | _rc_values(case, case.section, forces, has_crushed(result))
    capacity = shear_capacity(case)
    return values | {
        "shear_utilisation": Measure(utilisation(max(forces[:2]), capacity), "1"),
        "direct_shear_utilisation": Measure(utilisation(max(forces), capacity), "1"),
    }
