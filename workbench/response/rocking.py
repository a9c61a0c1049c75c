"""What both pipelines take as given for a wall that cracks and rocks: its weight, joints and reach."""

from workbench.schema.member import MemberCase
from workbench.units import GRAVITY

# Our assumptions: a joint at a support crushes over this share of the thickness, but no more of the span.
_OF_DEPTH, _OF_SPAN = 0.25, 0.025


def wall_weight(case: MemberCase) -> float:
    """W in N, with any veneer. An ``added_mass`` is taken to stand on something else."""
    return GRAVITY * case.own_mass


def mean_axial_load(case: MemberCase) -> float:
    """P + W / 2 in N: the compression at mid-height, and the mean of that at the two ends."""
    return case.axial_load + wall_weight(case) / 2


def toppling_deflection(case: MemberCase) -> float:
    """Where rigid blocks have no resistance left, in m.

    That is the thickness T between supports. A cantilever's loads pass over the edge of its base at
    (P + W) T / (2 P + W), if P acts on its axis.
    """
    depth = case.section.depth
    if case.member.supports != "cantilever":
        return depth
    return depth * (case.axial_load + wall_weight(case)) / (2 * mean_axial_load(case))


def joint_length(case: MemberCase) -> float:
    """The length in m over which a crack at a support gathers its strain. One in the span has twice this."""
    return min(_OF_DEPTH * case.section.depth, _OF_SPAN * case.member.span)
