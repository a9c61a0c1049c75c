"""The members that lie between the one which a hand method sees and the real one."""

from collections.abc import Callable

from sdof.member.analysis import analyse_member
from sdof.member.equivalent_oscillator import EquivalentMember
from sdof.stepwise import HandOscillator, SectionSteps, Sides
from workbench.errors import CollapseError
from workbench.response.member_load import member_pulse
from workbench.response.rebound import inbound_only_until
from workbench.results import RateFactors
from workbench.schema.member import MemberCase

# What the manual leaves out, in the order in which it is put back: the block, the key, and its value if none.
_LEFT_OUT: dict[str, tuple[str, str, object]] = {
    "axial load": ("member", "axial_load", 0.0),
    "membrane action": ("member", "axial_restraint", "none"),
    "damping": ("member", "damping_ratio", 0.0),
    "shear deformation": ("analysis", "shear_deformation", False),
}


def restorations(case: MemberCase) -> tuple[MemberCase, dict[str, MemberCase]]:
    """The case in bending alone, and then with each thing that the manual leaves out put back in turn.

    Where the case has no such thing, the entry is the very same object as the one before it.
    """
    restored = {}
    for name, (block, key, absent) in reversed(_LEFT_OUT.items()):
        restored[name] = case
        if getattr(fields := getattr(case, block), key) != absent:
            case = case.model_copy(update={block: fields.model_copy(update={key: absent})})
    return case, dict(reversed(restored.items()))


def _sides(case: MemberCase, factors: RateFactors) -> Sides:
    member = EquivalentMember.of(case, factors)
    if member.instability:
        raise CollapseError(member.instability)
    return member.inbound, member.rebound


def section_steps(
    in_bending: MemberCase, oscillator: Callable[[], HandOscillator]
) -> SectionSteps[MemberCase]:
    """For a member that has nothing which the manual leaves out."""
    return SectionSteps(
        in_bending,
        oscillator,
        _sides,
        lambda: analyse_member(in_bending).rate_factors or in_bending.ufc_factors,
        member_pulse(in_bending).scaled(in_bending.force_per_load),
        inbound_only_until(in_bending),
    )
