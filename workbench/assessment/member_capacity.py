"""The member as UFC 3-340-02 idealises it: elastic-plastic, by the range that its response is in."""

from typing import NamedTuple

import numpy as np

from workbench.assessment.equivalent_systems import equivalent_system
from workbench.loads.airblast import CLOSE_IN
from workbench.loads.shapes import Burst
from workbench.materials.plastic_section import plastic_modulus
from workbench.materials.rc_flexure import block_moment, cracked_inertia, crushed_section
from workbench.materials.rc_sections import RcSection
from workbench.materials.steel_sections import SteelFlat, SteelSection
from workbench.materials.strain_rate import tabulated_factors
from workbench.results import RateFactors
from workbench.schema.member import MemberCase


class Stage(NamedTuple):
    """Which of the manual's ranges applies. A fraction lies between two of them.

    ``ductility``: 0 elastic, 1 elasto-plastic, 2 yielded; for steel, 3 past a ductility of 3 and
    4 past 10. ``rotation``: 0 up to 2 degrees, 1 up to 6, and 2 beyond.
    """

    ductility: float = 2.0
    rotation: float = 0.0


class Idealised(NamedTuple):
    """In SI, for total load. ``mass`` has no load-mass factor, and ``stiffness`` is the equivalent KE."""

    mass: float
    stiffness: float
    resistance: float
    support_moment: float
    span_moment: float
    elastic_stiffness: float
    first_yield: float  # The displacement at the first hinge.

    @property
    def yield_displacement(self) -> float:
        """XE, in m."""
        return self.resistance / self.stiffness


def rate_setting(case: MemberCase) -> str:
    """The manual has only its tables, so ``variable`` takes the range that the load is in."""
    if case.analysis.strain_rate != "variable":
        return case.analysis.strain_rate
    is_close = isinstance(case.load, Burst) and case.load.scaled_distance < CLOSE_IN
    return "ufc-close" if is_close else "ufc-far"


def rate_factors(case: MemberCase) -> RateFactors:
    """The manual's, for this case."""
    return tabulated_factors(rate_setting(case), case.steel, bool(case.concrete))


def bar_stress(case: MemberCase, stage: Stage) -> float:
    """fds, in Pa: it gains a quarter of fdu - fdy past 2 degrees, and half past 6 (Table 4-2)."""
    return _design_stress(case, stage.rotation / 4)


def steel_stress(case: MemberCase, stage: Stage) -> float:
    """fds, in Pa: past a ductility of 10 it gains a quarter of fdu - fdy (eq. 5-3)."""
    return _design_stress(case, max(stage.ductility - 3, 0.0) / 4)


def _design_stress(case: MemberCase, hardening: float) -> float:
    steel, factors = case.steel, rate_factors(case)
    stress = steel.yield_strength * factors.steel_yield
    gain = max((steel.ultimate_strength or 0.0) * factors.steel_ultimate - stress, 0.0)
    return stress + gain * hardening


def _rc_bending(
    case: MemberCase, section: RcSection, stage: Stage, hogging: bool
) -> tuple[float, float]:
    """The moment in N.m, and the cracked inertia in m4.

    Type I, up to 2 degrees: As fds (d - a/2), with a = As fds / (0.85 f'dc b). Beyond, the concrete
    has crushed: As fds dc.
    """
    concrete, stress = case.concrete, bar_stress(case, stage)
    assert concrete
    strength = concrete.strength * rate_factors(case).concrete
    moment = block_moment(section, hogging, stress, strength)
    if stage.rotation and (couple := crushed_section(section)):
        moment += min(stage.rotation, 1.0) * (couple.area * stress * couple.depth - moment)
    return moment, cracked_inertia(section, hogging, case.steel.modulus / concrete.elastic_modulus)


def _steel_moment(case: MemberCase, section: SteelSection, stage: Stage) -> float:
    """In N.m: fds (S + Z) / 2 up to a ductility of 3 and for any plate, else fds Z (eqs 5-7, 5-8)."""
    elastic = section.inertia / max(section.centroid, section.depth - section.centroid)
    plastic = plastic_modulus(section)
    ductility = 2.0 if isinstance(section, SteelFlat) else stage.ductility
    modulus = np.interp(ductility, (2, 3), ((elastic + plastic) / 2, plastic))
    return steel_stress(case, stage) * float(modulus)


def idealise(case: MemberCase, stage: Stage | None = None, reverse: bool = False) -> Idealised:
    """The member pushed with the load, or against it; by default just yielded.

    RC takes the mean of gross and cracked inertia, and past 6 degrees has lost its cover's mass.
    Axial load and restraint are ignored.
    """
    section, member, stage = case.section, case.member, stage or Stage()
    line_mass = case.line_mass
    if isinstance(section, SteelSection):
        support = span = _steel_moment(case, section, stage)
        rigidity = case.gross_rigidity
    else:
        assert case.concrete
        span, sagged = _rc_bending(case, section, stage, reverse)
        support, hogged = _rc_bending(case, section.at_support(), stage, not reverse)
        cracked = {"simple": sagged, "cantilever": hogged}.get(
            member.supports, (sagged + hogged) / 2
        )
        rigidity = (case.gross_rigidity + case.concrete.elastic_modulus * cracked) / 2
        if stage.rotation > 1 and (couple := crushed_section(section)):
            cover = section.area * (1 - couple.depth / section.depth)
            line_mass -= (stage.rotation - 1) * case.concrete.density * cover
    system, unit = equivalent_system(member), rigidity / member.span**3
    resistance = system.ultimate(support, span, member.span)
    first, equivalent = (each / unit for each in system.deflections(support, span, member.span))
    stiffnesses = resistance / equivalent, system.stiffness_elastic * unit
    mass = line_mass * member.span
    return Idealised(mass, stiffnesses[0], resistance, support, span, stiffnesses[1], first)
