"""What a user's method is given: the type of each kind of case, and a member's properties and load."""

from typing import NamedTuple

from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import idealise
from workbench.errors import NotApplicableError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.material import Stage
from workbench.response.member_load import member_pulse
from workbench.schema.bridge import BridgeCase
from workbench.schema.frame import FrameCase
from workbench.schema.member import MemberCase
from workbench.schema.oscillator import OscillatorCase
from workbench.schema.plate import PlateCase
from workbench.schema.roof import RoofCase
from workbench.source import CaseLike, CaseSource

__all__ = [
    "BridgeCase",
    "FrameCase",
    "MemberCase",
    "MemberProperties",
    "OscillatorCase",
    "PlateCase",
    "RoofCase",
    "member_force",
    "member_properties",
]

_FULLY_PLASTIC = Stage(ductility=3.0)


class MemberProperties(NamedTuple):
    """A member as UFC 3-340-02 idealises it, in SI and for the total load.

    Strengths include the manual's dynamic increase factors if the case asks for any. Axial load and
    shear deformation are ignored.

    Parameters
    ----------
    area : float
        The area of the gross section, in m2.
    inertia : float
        The second moment of area of the gross section without its bars, in m4.
    rigidity : float
        EI, in N.m2. For reinforced concrete, I is the mean of the gross and the cracked inertia.
    span_moment : float
        The moment capacity in the span, in N.m: fy Z for steel, and As fy (d - a/2) for concrete.
    support_moment : float
        The moment capacity when bent the other way, in N.m.
    mass : float
        The mass of the whole span with its added mass, in kg. It includes no load-mass factor.
    stiffness : float
        The equivalent elastic stiffness KE, in N/m.
    resistance : float
        The total load that forms a mechanism, in N.
    elastic_mass_factor : float
        The load-mass factor KLM while the member is elastic.
    plastic_mass_factor : float
        The load-mass factor KLM once it is a mechanism.
    """

    area: float
    inertia: float
    rigidity: float
    span_moment: float
    support_moment: float
    mass: float
    stiffness: float
    resistance: float
    elastic_mass_factor: float
    plastic_mass_factor: float


def _member(case: CaseLike) -> MemberCase:
    return case if isinstance(case, MemberCase) else CaseSource.of(case).parse_as(MemberCase)


def member_properties(case: CaseLike) -> MemberProperties:
    """Work out a member's section properties and its equivalent oscillator (UFC 3-340-02, chapter 3).

    Parameters
    ----------
    case : path, mapping or case
        A member, such as the one that your method was given.

    Returns
    -------
    MemberProperties
        The properties, in SI and for the total load.

    Raises
    ------
    NotApplicableError
        If the supports are springs, which the manual's tables do not cover. This declines the case.
    """
    case = _member(case)
    if case.member.has_springs:
        raise NotApplicableError(Finding("rigid-supports"))
    beam, system = idealise(case, _FULLY_PLASTIC), equivalent_system(case.member)
    return MemberProperties(
        area=case.section.area,
        inertia=case.section.inertia,
        rigidity=beam.elastic_stiffness * case.member.span**3 / system.stiffness_elastic,
        span_moment=beam.span_moment,
        support_moment=beam.support_moment,
        mass=beam.mass,
        stiffness=beam.stiffness,
        resistance=beam.resistance,
        elastic_mass_factor=system.mass_elastic,
        plastic_mass_factor=system.mass_plastic,
    )


def member_force(case: CaseLike) -> Pulse:
    """Work out the total load on a member against time.

    A load that varies over the face becomes the uniform one that does the same work on the mechanism.

    Parameters
    ----------
    case : path, mapping or case
        A member, such as the one that your method was given.

    Returns
    -------
    Pulse
        The total load in N, against time in s.

    Raises
    ------
    NotApplicableError
        If the load is a striker, which has no such history. This declines the case.
    """
    case = _member(case)
    pulse = case.load.pulse() if case.load.carried_mass else member_pulse(case)
    return pulse.scaled(case.force_per_load)
