"""What a user's method is given: the type of each kind of case, and a member's properties and load."""

from typing import NamedTuple

from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import idealise
from workbench.loads.pulses import Pulse
from workbench.materials.material import Stage
from workbench.response.member_load import member_pulse
from workbench.schema.bridge import BridgeCase
from workbench.schema.frame import FrameCase
from workbench.schema.member import MemberCase
from workbench.schema.oscillator import OscillatorCase
from workbench.schema.plate import PlateCase
from workbench.schema.roof import RoofCase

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

    Strengths have the manual's rate factors if the case asks for any. Axial load is ignored.
    """

    area: float
    """Of the gross section, in m2."""
    inertia: float
    """Of the gross section without its bars, in m4."""
    rigidity: float
    """EI in N.m2. For RC, with the mean of the gross and the cracked inertia."""
    span_moment: float
    """The moment capacity in the span, in N.m: fy Z for steel, As fy (d - a/2) for RC."""
    support_moment: float
    """The same, bent the other way."""
    mass: float
    """Of the whole span with its added mass, in kg. No load-mass factor is in it."""
    stiffness: float
    """The equivalent elastic stiffness KE, in N/m."""
    resistance: float
    """The total load that makes a mechanism, in N."""
    elastic_mass_factor: float
    """The load-mass factor KLM while it is elastic."""
    plastic_mass_factor: float
    """The same once it is a mechanism."""


def member_properties(case: MemberCase) -> MemberProperties:
    """The section's properties and the equivalent oscillator of UFC 3-340-02, chapter 3, in SI."""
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


def member_force(case: MemberCase) -> Pulse:
    """The total load against time, in N. It declines a striker, which has no such history.

    A load that varies over the face becomes the uniform one that does the same work on the mechanism.
    """
    pulse = case.load.pulse() if case.load.carried_mass else member_pulse(case)
    return pulse.scaled(case.force_per_load)
