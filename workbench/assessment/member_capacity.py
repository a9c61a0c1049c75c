"""A member as UFC 3-340-02 idealises it: elastic-plastic, in the range that its response is in."""

import math
from collections.abc import Callable
from typing import NamedTuple

from workbench.assessment.equivalent_systems import equivalent_system
from workbench.calculation import IN_REBOUND, RECORD, Lines
from workbench.materials.material import FULLY_PLASTIC, Flexure, Stage
from workbench.memo import remembered
from workbench.results import SupportForces
from workbench.schema.member import Member, MemberCase


class IdealisedMember(NamedTuple):
    """In SI, for the total load. ``mass`` has no load-mass factor, and ``stiffness`` is the equivalent KE."""

    mass: float
    stiffness: float
    resistance: float
    support_moment: float
    span_moment: float
    elastic_stiffness: float
    first_yield: float  # The displacement at which the first hinge forms.
    mass_factors: tuple[float, float, float]  # Elastic, the mean up to the mechanism, and plastic.
    greatest_shear: float = math.inf  # At a support, where the manual states one of its own.

    @property
    def yield_displacement(self) -> float:
        """XE, in m."""
        return self.resistance / self.stiffness


@remembered
def idealise(
    case: MemberCase, stage: Stage | None = None, reverse: bool = False
) -> IdealisedMember:
    """The member pushed with the load, or against it; by default just yielded.

    Axial load and restraint are ignored, as they are in the manual's chapter 3.
    """
    member, system = case.member, equivalent_system(case.member)
    flexure = case.material.flexure(stage or Stage(), case.ufc_factors, member.supports, reverse)
    moments, unit = (flexure.support_moment, flexure.span_moment), flexure.rigidity / member.span**3
    resistance = system.ultimate(*moments, member.span)
    first, equivalent = (each / unit for each in system.deflections(*moments, member.span))
    mean = (system.mass_elastic + system.mass_elastoplastic) / 2
    stiffness, mass_factors = (
        system.stiffness_elastic * unit,
        (system.mass_elastic, mean, system.mass_plastic),
    )
    if flexure.deflection_factor:
        stiffness = unit / flexure.deflection_factor
        first = equivalent = resistance / stiffness
    if factor := flexure.load_mass_factor:
        mass_factors = (factor, factor, factor)
    beam = IdealisedMember(
        (case.line_mass - flexure.lost_mass) * member.span,
        resistance / equivalent,
        resistance,
        *moments,
        stiffness,
        first,
        mass_factors,
        flexure.shear_share * resistance,
    )
    if RECORD.is_on:
        _note(case, flexure, beam, reverse)
    return beam


def note_mass(case: MemberCase, mass: float, lost: float = 0.0) -> Lines:
    """For the calculation sheet: the total mass in kg, less any cover ``lost`` in kg/m."""
    added = case.member.added_mass
    lines = case.material.note_mass().note(
        "M = (m_s" + (" + m_a" if added else "") + (" - m_c" if lost else "") + ")*L",
        mass,
        L=case.member.span,
        m_a=added,
        m_c=lost,
    )
    return lines.note(
        "L_a = k_a*L", case.member.arm, "Table 3-5", k_a=case.member.arm / case.member.span
    )


def _note(case: MemberCase, flexure: Flexure, beam: IdealisedMember, reverse: bool) -> None:
    system, member = equivalent_system(case.member), case.member
    note_mass(case, beam.mass, flexure.lost_mass)
    lines = Lines(IN_REBOUND if reverse else "", L=member.span, EI=flexure.rigidity)
    lines.note("M_N = M_u", beam.support_moment, M_u=beam.support_moment)
    lines.note("M_P = M_u", beam.span_moment, M_u=beam.span_moment)
    deflections = (beam.first_yield, beam.elastic_stiffness, beam.yield_displacement)
    system.note(lines, beam.resistance, *deflections)
    if factor := flexure.deflection_factor:
        lines.note("K_e = EI/(beta*L**3)", beam.elastic_stiffness, "section 5-34.3", beta=factor)
        lines.note("X_E = R_u/K_e", beam.yield_displacement)
    elastic, mean, plastic = beam.mass_factors
    if flexure.load_mass_factor:
        for symbol in ("K_LMe", "K_LMm", "K_LMp"):
            Lines().note(symbol, mean, "section 5-34.4")
    else:
        lines = Lines().note("K_LMe", elastic).note("K_LMp", plastic)
        line = "K_LMm = (K_LMe + K_LMep)/2"
        lines.note(line, mean, "section 3-17.4", K_LMep=system.mass_elastoplastic)
    if member.dead_load:
        share = member.equivalent_dead_load / (member.dead_load * member.span)
        lines = Lines(w_DL=member.dead_load, L=member.span, k_w=share)
        lines.note("W_DL = k_w*w_DL*L", member.equivalent_dead_load, "equal work on the mechanism")


def by_fixity(case: MemberCase, value: Callable[[MemberCase], float]) -> float:
    """A value of the manual's for ends on springs: between those for fixed and pinned ends, by the fixity.

    That is our assumption. It is exact at both limits, and between them it understates the resistance and
    the yield deflection and overstates the greatest moment.
    """
    if (fixity := case.fixity) == 1:
        return value(case)
    pinned = case.model_copy(
        update={"member": case.member.model_copy(update={"supports": "simple"})}
    )
    return fixity * value(case) + (1 - fixity) * value(pinned)


def yield_deflection(case: MemberCase, reverse: bool = False) -> float:
    """The manual's XE in m, with the load or against it, on supports that do not let it move bodily."""
    return by_fixity(
        case.on_firm_supports(),
        lambda each: idealise(each, FULLY_PLASTIC, reverse).yield_displacement,
    )


def at_resistance(
    member: Member, resistance: float, support_moment: float
) -> dict[str, SupportForces]:
    """For a method with no history: the inbound shear and reaction at this resistance, in N."""
    shear = member.support_share * resistance
    if member.supports == "propped":
        elastic = resistance / equivalent_system(member).support_yield
        shear += min(elastic, support_moment / member.span)
    return {"support": SupportForces(shear, 0.0, shear, 0.0)}
