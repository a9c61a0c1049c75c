"""``sdof`` for a search on the size of a member's load, which asks only what a limit bounds."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from sdof.component import damage, peaks
from sdof.member.analysis import MemberResponse
from sdof.member.equivalent_oscillator import EquivalentMember, starting_member
from workbench.curves import first_crossing
from workbench.errors import CollapseError
from workbench.loads.pulses import Friedlander, Pulse
from workbench.loads.shapes import load_of
from workbench.response.damage import LoadAtRest
from workbench.response.member_load import member_pulse
from workbench.response.rebound import has_one_face, has_slack
from workbench.response_limits import ResponseLimit
from workbench.results import Result, collapsed
from workbench.schema.member import MemberCase

_ENERGY_MARGIN = 2.0  # Our allowance for what a change of shape or of the rate factors may add.


def under_multiples(case: MemberCase, rebound: bool) -> Callable[[float], Result]:
    """The peaks under any multiple of the case's uniform load. Its curves are laid out once.

    If its ``rebound`` is not wanted, a decaying pulse is followed only to the first crest.
    """
    start, pulse = starting_member(case), member_pulse(case)
    if isinstance(pulse, Friedlander):
        return partial(_peaks, start if rebound else replace(start, inbound_until=0.0), pulse)
    if not has_one_face(case):
        return partial(_peaks, start, pulse)

    def followed_by_its_size(multiple: float) -> Result:
        scaled = case.under(load_of(pulse.scaled(multiple), case.load.unit))
        return _peaks(starting_member(scaled), member_pulse(scaled), 1.0)

    return followed_by_its_size


def _peaks(start: EquivalentMember, pulse: Pulse, multiple: float) -> Result:
    try:
        return peaks(MemberResponse(start, pulse, multiple).with_converged_rates())
    except CollapseError as collapse:
        return collapsed(collapse.finding)


def rebound_is_within(case: MemberCase, limit: ResponseLimit) -> bool:
    """Whether no load of this shape, of any size or length, can swing it back as far as the limit.

    A decaying pulse does no work on the way back. So the rebound absorbs at most the elastic energy at
    the crest, R^2 / 2k, where R is gross of P-delta. Any other axial force stores more, and then
    nothing is claimed.
    """
    pulse = member_pulse(case)
    if has_one_face(case) and not pulse.suction:  # Its rebound is not followed.
        return True
    axial = case.member.axial_load
    stores_energy = axial < 0 or (axial and case.material.cracks) or case.restraint_stiffness
    stores_energy = stores_energy or case.member.moves_bodily
    if stores_energy or has_slack(case) or not isinstance(pulse, Friedlander):
        return False
    whole, cracked = starting_member(case), starting_member(case.cracked())
    if not (whole.is_stable and cracked.is_stable):
        return False
    stiffness = min(whole.inbound.unloading_stiffness, cracked.inbound.unloading_stiffness)
    gross = whole.inbound.resistance + axial / whole.forward.sway_lever * whole.inbound.displacement
    energy = _ENERGY_MARGIN * float(gross.max()) ** 2 / (2 * stiffness)
    travel, resistance = cracked.rebound.curve
    absorbed = np.cumsum(np.diff(travel) * (resistance[1:] + resistance[:-1]) / 2)
    reach = first_crossing(travel, np.append(0.0, absorbed), energy)
    yielding = min(each.rebound.yield_point.displacement for each in (whole, cracked))
    allowed = min(
        limit.ductility * yielding,
        limit.deflection(in_rebound=True),
        case.member.collapse_deflection,
    )
    if limit.rotation < math.inf:
        allowed = min(allowed, case.member.arm * math.tan(limit.rotation))
    if reach >= allowed or (
        axial and LoadAtRest().topples(whole.at_static_strength.rebound.curve, reach)
    ):
        return False
    found = (damage(MemberResponse(each, pulse), reach, reverse=True) for each in (whole, cracked))
    return not any(finding.severity == "broken" for each in found for finding in each)
