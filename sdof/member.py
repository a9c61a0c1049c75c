"""The recommended simplified method for a member."""

import math
from dataclasses import dataclass, replace

import numpy as np

from sdof import statics
from sdof.integrator import Backbone, Motion, integrate
from sdof.membrane import restrained_resistance
from sdof.resistance import Resistance, static_resistance
from sdof.section import moment_curvature
from sdof.systems import dynamic_reaction
from workbench.bending import Bending, damage_events, factors_reached
from workbench.errors import AnalysisError
from workbench.layout import member_layout
from workbench.pulses import Pulse
from workbench.response import COLLAPSE_ROTATION, peak_values
from workbench.results import Curve, Measure, Result, join_notes
from workbench.schema.member import MemberCase
from workbench.strain_rate import RateFactors, settle_factors, tabulated_factors


@dataclass(frozen=True)
class EquivalentMember:
    """A member as an oscillator, at one set of rate factors."""

    case: MemberCase
    factors: RateFactors
    resistance: Resistance
    inbound: Backbone
    rebound: Backbone

    @classmethod
    def of(cls, case: MemberCase, factors: RateFactors) -> "EquivalentMember":
        """Analyses the sections and the span in both directions."""
        mass = case.line_mass * case.member.span
        forward = _resistance(case, factors, reverse=False)
        inbound = rebound = forward.backbone(mass)
        if not forward.span[1].is_symmetric():
            rebound = _resistance(case, factors, reverse=True).backbone(mass)
        return cls(case, factors, forward, inbound, rebound)

    @property
    def is_stable(self) -> bool:
        """Whether it resists a small push either way under its axial load."""
        return all(
            len(side.mass) > 1 and side.resistance[1] > 0 for side in (self.inbound, self.rebound)
        )

    def respond(self, pulse: Pulse) -> Motion:
        """The motion under a pulse in the units of the case's load."""
        member = self.case.member
        return integrate(
            self.inbound,
            pulse,
            scale=self.case.force_per_load,
            rebound=self.rebound,
            damping_ratio=member.damping_ratio,
            geometric_stiffness=max(member.axial_load, 0.0) / self.resistance.sway_lever,
        )


def _resistance(case: MemberCase, factors: RateFactors, reverse: bool) -> Resistance:
    if case.member.restraint_stiffness:
        return restrained_resistance(case, factors, reverse)
    return static_resistance(case, factors, case.member.axial_load, reverse)


def starting_member(case: MemberCase) -> EquivalentMember:
    """The oscillator at the tabulated rate factors."""
    setting = case.analysis.strain_rate
    return EquivalentMember.of(case, tabulated_factors(setting, case.steel, bool(case.concrete)))


def settle(member: EquivalentMember, pulse: Pulse) -> tuple[EquivalentMember, Motion | None]:
    """The oscillator and its motion, re-run until variable rate factors match that motion."""
    case, motion = member.case, None

    def reached(factors: RateFactors) -> RateFactors:
        nonlocal member, motion
        member = member if factors == member.factors else EquivalentMember.of(case, factors)
        motion = member.respond(pulse) if member.is_stable else None
        if motion is None or case.analysis.strain_rate != "variable":
            return factors
        curvatures = member.resistance.at(statics.SPAN_CURVATURE, motion.displacements)
        return factors_reached(*member.resistance.span, case.steel, motion.times, curvatures)

    settle_factors(member.factors, reached)
    return member, motion


def analyse_member(case: MemberCase) -> Result:
    """``sdof``: resistance from the section analysis, with mass factors that follow its shape."""
    return _result(*settle(starting_member(case), case.load.pulse()))


def analyse_on_curve(case: MemberCase, pushover: Curve, factors: RateFactors) -> Result:
    """``sdof-fe-resistance``: the same oscillator and mass factors on another resistance curve."""
    own = EquivalentMember.of(case, factors)
    mass = own.inbound.mass[np.searchsorted(own.inbound.displacement[:-1], pushover.x)]
    member = replace(own, inbound=Backbone(pushover.x, pushover.y, mass))
    motion = member.respond(case.load.pulse()) if member.is_stable else None
    reach = math.atan(pushover.x[-1] / case.member.arm) / COLLAPSE_ROTATION
    if motion and motion.ran_off and pushover.y[-1] > 0 and reach < 0.99:
        raise AnalysisError("the oscillator passed the end of the FE pushover curve")
    result = _result(member, motion)
    return replace(result, note="", assumptions=()) if result.status == "ok" else result


def _result(member: EquivalentMember, motion: Motion | None) -> Result:
    case, resistance, inbound = member.case, member.resistance, member.inbound
    curves = {"resistance": inbound.curve}
    assumptions = (member.factors.describe(bool(case.concrete)),)
    if motion is None:
        return Result("collapsed", note="buckles under its axial load alone")
    curves["displacement"] = motion.curve
    if motion.ran_off or motion.peak > case.member.arm * math.tan(COLLAPSE_ROTATION):
        lost = motion.resistances[-1] * motion.displacements[-1] <= 0 and motion.ran_off
        note = "loses all resistance" if lost else "no peak before its resistance curve ends"
        return Result("collapsed", note=note, curves=curves, assumptions=assumptions)
    yield_displacement, yield_resistance = inbound.yield_point
    values = peak_values(
        motion.peak, motion.time_of_peak, inbound.period, yield_displacement, case.member.arm
    )
    values["yield_resistance"] = Measure(yield_resistance, "N")
    values |= motion.rebound_values()
    moments = resistance.at(statics.SUPPORT_MOMENT, motion.displacements)
    values["dynamic_reaction"] = dynamic_reaction(case.member, motion, yield_displacement, moments)
    place = "at the support" if case.member.supports == "cantilever" else "in the span"
    curvature = float(resistance.at(statics.SPAN_CURVATURE, motion.peak))
    events = damage_events(place, *resistance.span, curvature)
    if resistance.support:
        curvature = float(resistance.at(statics.SUPPORT_CURVATURE, motion.peak))
        events += damage_events("at the support", *resistance.support, curvature)
    return Result("ok", values, join_notes(*events), curves, assumptions, member.factors._asdict())


def section_curve(case: MemberCase, factors: RateFactors) -> Bending:
    """The main hinge's moment-curvature, to crushing, softening over the section's own depth."""
    layout = member_layout(case, factors, case.section.depth)
    layout = layout.flipped() if case.member.supports == "cantilever" else layout
    return moment_curvature(layout, case.member.axial_load)
