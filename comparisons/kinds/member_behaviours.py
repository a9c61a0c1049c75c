"""The simplified models of a member, for each way in which a material can resist."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from comparisons.kinds.common import elastic_plastic
from comparisons.kinds.component_steps import rocking_steps, yielding_steps
from comparisons.methods.method import Analyses
from comparisons.methods.steps import Step
from sdof.member import rocking
from sdof.member.analysis import (
    analyse_member,
    analyse_on_curve,
    deflected_shape,
    member_peaks,
    section_curve,
)
from sdof.member.equivalent_oscillator import member_resistance, starting_member
from sdof.member.first_crest import first_crest
from sdof.member.load_multiples import rebound_is_within, under_multiples
from sdof.member.rocking_resistance import joint_curve, wall_by_sections
from sdof.member.ufc import analyse_ufc
from sdof.member.ufc_rocking import analyse_ufc_rocking, manuals_wall
from workbench.assessment.member_capacity import idealise
from workbench.curves import Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.response.pushover import StaticCurve
from workbench.response_limits import ResponseLimit
from workbench.results import STATIC, RateFactors, Result
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint


class Behaviour(NamedTuple):
    """All that the kind asks of the simplified models. A ``bool`` says whether it is against the load."""

    by_the_manual: Callable[[MemberCase], Result]
    by_sections: Callable[[MemberCase], Result]
    on_curve: Callable[[MemberCase, Curve, YieldPoint, RateFactors], Result]
    # Parts of ``sdof``, for a sweep or a search that needs no more.
    peaks: Callable[[MemberCase, RateFactors | None], Result]
    first_crest: Callable[[MemberCase], Result]
    under_multiples: Callable[[MemberCase, bool], Callable[[float], Result]]
    rebound_is_within: Callable[[MemberCase, ResponseLimit], bool]
    # For a method that gives no forces or no ductility: the shear in N at a deflection, and the yield point.
    shear_at: Callable[[MemberCase, float, bool], float]
    yield_displacement: Callable[[MemberCase, bool], float]
    # For ``pushover``, the report and ``explain``.
    manuals_curve: Callable[[MemberCase, float], StaticCurve]
    static_curve: Callable[[MemberCase], StaticCurve]
    section_curve: Callable[[MemberCase, RateFactors], Curve]
    shape: Callable[[MemberCase, Result], tuple[Curve, Curve]]
    steps: Callable[[Analyses[MemberCase], str], Iterator[Step]]


def _shear_at(case: MemberCase, reach: float, reverse: bool) -> float:
    member = starting_member(case).on_firm_supports
    return (member.backward if reverse else member.forward).shear(reach, case.member.span)


def _yield_displacement(case: MemberCase, reverse: bool) -> float:
    if not (member := starting_member(case)).is_stable:
        raise AnalysisError(Finding("no-ductility"))
    return member.own_yield_point(reverse).displacement


def _manuals_curve(case: MemberCase, reach: float) -> StaticCurve:
    beam = idealise(case.at_static_strength())
    return elastic_plastic(beam.stiffness, beam.resistance, reach)


_BEHAVIOURS = {
    "yielding": Behaviour(
        by_the_manual=analyse_ufc,
        by_sections=analyse_member,
        on_curve=analyse_on_curve,
        peaks=member_peaks,
        first_crest=first_crest,
        under_multiples=under_multiples,
        rebound_is_within=rebound_is_within,
        shear_at=_shear_at,
        yield_displacement=_yield_displacement,
        manuals_curve=_manuals_curve,
        static_curve=lambda case: member_resistance(case, STATIC).static_curve(),
        section_curve=lambda case, factors: Curve(*section_curve(case, factors)[:2]),
        shape=deflected_shape,
        steps=yielding_steps,
    ),
    # A wall that rocks is alike both ways, and has no rate factors.
    "rocking": Behaviour(
        by_the_manual=analyse_ufc_rocking,
        by_sections=rocking.analyse_rocking,
        on_curve=rocking.rocking_on_curve,
        peaks=lambda case, factors: rocking.peaks_under(case)(1.0),
        first_crest=lambda case: rocking.peaks_under(case, is_brief=True)(1.0),
        under_multiples=lambda case, rebound: rocking.peaks_under(case, is_brief=True),
        rebound_is_within=lambda case, limit: False,
        shear_at=lambda case, reach, reverse: rocking.shear_at(case, reach),
        yield_displacement=lambda case, reverse: wall_by_sections(case).yield_point.displacement,
        manuals_curve=lambda case, reach: manuals_wall(case).static_curve(),
        static_curve=lambda case: wall_by_sections(case).static_curve(),
        section_curve=lambda case, factors: joint_curve(case),
        shape=rocking.rocking_shape,
        steps=rocking_steps,
    ),
}


def behaviour_of(case: MemberCase) -> Behaviour:
    """That of its material."""
    return _BEHAVIOURS[case.material.behaviour]
