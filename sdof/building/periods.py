"""A support's period, which is needed before its load is known."""

from sdof.member.equivalent_oscillator import starting_member
from workbench.errors import CollapseError
from workbench.schema.member import MemberCase


def support_period(case: MemberCase) -> float:
    """In s. Raises CollapseError if the member does not stand under its dead and axial loads."""
    member = starting_member(case)
    if member.instability:
        raise CollapseError(member.instability)
    return member.inbound.period
