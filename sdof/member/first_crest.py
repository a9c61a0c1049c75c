"""``sdof`` for a sweep that wants only the peak of a member, and nothing of its rebound."""

from sdof.component import check_standing, with_rate_findings
from sdof.member.analysis import MemberResponse, member_peaks
from sdof.member.equivalent_oscillator import EquivalentMember
from workbench.assessment.member_capacity import idealise
from workbench.loads.pulses import Friedlander
from workbench.materials.material import Material, Stage
from workbench.memo import remembered
from workbench.response.member_load import member_pulse
from workbench.response.peaks import peak_values
from workbench.response.rebound import has_one_face, has_slack
from workbench.results import STATIC, Result
from workbench.schema.member import MemberCase

# Our allowances. A change of shape may double the energy that goes into the rebound. Crushed concrete keeps
# a fifth of its strength, and the rebound is credited with half of that share of the manual's resistance.
_ENERGY_MARGIN, _LEAST_SHARE = 2.0, 0.1
# If one hinge is over ten times as strong as another, the mass changes so much between shapes that a later
# crest can be the highest. We allow this ratio.
_UNLIKE = 4.0


def first_crest(case: MemberCase) -> Result:
    """The same peak as the whole analysis gives. Raises CollapseError if the member cannot stand.

    A decaying pulse takes a member in plain bending furthest at its first crest. So neither its yield point
    nor its curve against the load is worked out, provided that it is sure not to collapse on its way back.
    """
    if _is_plain_bending(case) and isinstance(pulse := member_pulse(case), Friedlander):
        member = EquivalentMember.to_first_crest(case, case.starting_factors)
        response = MemberResponse(member, pulse).with_converged_rates()
        findings, motion = tuple(check_standing(response)), response.motion
        if _stops_in_rebound(response):
            # Any yield displacement will do, since the ductility is not kept.
            values = peak_values(
                motion.peak, motion.time_of_peak, response.inbound.period, 1.0, response.arm
            )
            del values["ductility"]
            return with_rate_findings(response, Result("ok", values, findings=findings))
    return member_peaks(case, None)


def _is_plain_bending(case: MemberCase) -> bool:
    member = case.member
    is_loaded = member.axial_load or case.restraint_stiffness or member.dead_load
    is_uneven = has_slack(case) or has_one_face(case) or case.material.tensile_strength
    if is_loaded or is_uneven or member.has_springs or case.load.varying_key:
        return False
    two_hinges = member.supports in ("fixed", "propped")
    return not two_hinges or _has_like_hinges(case.material, member.supports)


@remembered
def _has_like_hinges(material: Material, supports: str) -> bool:
    ways = (material.flexure(Stage(), STATIC, supports, reverse) for reverse in (False, True))
    moments = [moment for each in ways for moment in (each.span_moment, each.support_moment)]
    return max(moments) <= _UNLIKE * min(moments)


def _stops_in_rebound(response: MemberResponse) -> bool:
    """Whether the least resistance in rebound absorbs the elastic energy at the crest, R^2 / 2k, in time."""
    case, inbound, back = (
        response.case,
        response.inbound,
        idealise(response.member.case, reverse=True),
    )
    greatest = inbound.resistance.item(inbound.resistance.argmax())
    absorbed = _LEAST_SHARE * back.resistance * (case.collapse_deflection - back.yield_displacement)
    # The spring gives back R / k of its travel. That is never more than the peak, which is quicker to find.
    allowed = 2 * absorbed / (_ENERGY_MARGIN * greatest)
    return response.motion.peak < allowed or greatest / inbound.unloading_stiffness < allowed
