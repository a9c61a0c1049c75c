"""A support's period, which is needed before its load is known."""

from sdof.member.equivalent_oscillator import starting_member
from sdof.member.rocking_resistance import wall_by_sections
from workbench.errors import CollapseError
from workbench.schema.member import MemberCase


def _yielding_period(case: MemberCase) -> float:
    member = starting_member(case)
    if member.instability:
        raise CollapseError(member.instability)
    return member.inbound.period


def _rocking_period(case: MemberCase) -> float:
    return wall_by_sections(case).period


def support_period(case: MemberCase) -> float:
    """In s. Raises CollapseError if the member does not stand under its dead and axial loads."""
    return {"yielding": _yielding_period, "rocking": _rocking_period}[case.material.behaviour](case)
