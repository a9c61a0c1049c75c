"""Whether a member's rebound can be followed, which both pipelines must decide alike."""

import math

import numpy as np

from workbench.materials.rc_sections import RcSection
from workbench.response.member_load import contact_time, member_pulse
from workbench.schema.member import MemberCase

_NEAR_A_FACE = 0.4  # Of the depth.
_SUCTION = 0.05  # Of the positive impulse: less than this in a negative phase is a gauge's noise.
NOT_FOLLOWED = (
    "rebound is not checked: with bars near one face only, nothing in this model resists it once "
    "the concrete has cracked. UFC 3-340-02 asks for at least half the tension steel in the other face"
)


def has_one_face(case: MemberCase) -> bool:
    """Whether it is an RC member with no bars near one of its faces, and nothing to close its cracks."""
    section, member = case.section, case.member
    if not isinstance(section, RcSection) or member.axial_load > 0 or member.restraint_stiffness:
        return False
    depths = [layer.depth / section.depth for layer in section.bars]
    return min(depths) > _NEAR_A_FACE or max(depths) < 1 - _NEAR_A_FACE


def inbound_only_until(case: MemberCase) -> float | None:
    """None if the rebound is followed; else the time after which the first crest ends the history.

    Yielded bars in one face hold the crack open, so the model would swing back without limit, which
    tested slabs do not. It is followed all the same if a negative phase pulls the member out.
    A striker leaves the member after the peak, which is not modelled either.
    """
    if case.striker_mass:
        return contact_time(case)
    if not has_one_face(case):
        return None
    pulse = member_pulse(case)
    if pulse.suction > _SUCTION * pulse.impulse:
        return None
    # A tenth of a cantilever's resistance, and less of any other member's.
    slight = 0.1 * case.tension_capacity * case.section.depth / case.member.half_span
    # Means over half of the uncracked simple span's period, in which a gauge's noise cancels.
    window = case.member.span**2 * math.sqrt(case.line_mass / case.gross_rigidity) / (2 * math.pi)
    times = pulse.points.x
    means = (pulse.impulse_until(times + window) - pulse.impulse_until(times - window)) / (
        2 * window
    )
    rises = (np.diff(pulse.points.y) > 0) & (means[1:] * case.force_per_load > slight)
    return float(times[1:][rises].max(initial=pulse.settled))
