"""The recommended simplified method for a member."""

import math
from dataclasses import replace

import numpy as np

from sdof.member import span_kernel
from sdof.member.equivalent_oscillator import (
    EquivalentMember,
    settle,
    starting_member,
)
from sdof.member.moment_curvature import moment_curvature
from sdof.member.reactions import share_in_time, support_forces
from sdof.oscillator.integrator import Backbone
from sdof.oscillator.motion import Motion
from workbench.curves import Curve
from workbench.errors import AnalysisError
from workbench.loads.pulses import Pulse
from workbench.materials.moment_curvature import MomentCurvature
from workbench.materials.section_layout import member_layout
from workbench.response.damage import CANNOT_STAND, AtRest, crushing, lost_resistance, rupture
from workbench.response.member_load import HINGES, assumed_shape, face_patches, member_pulse
from workbench.response.peaks import near_collapse_note, peak_values, rebound_demands
from workbench.results import STATIC, Measure, RateFactors, Result, SupportForces, join_notes
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint

NEAR_COLLAPSE = 1.1  # A member that this many times its load would collapse is near collapse.
_SHAPE_PASSES = 5


def analyse_member(case: MemberCase) -> Result:
    """``sdof``: resistance from the section analysis, with mass factors that follow its shape."""
    member, motion, pulse = _in_its_own_shape(starting_member(case))
    result = _result(member, motion, pulse)
    if motion is None or result.status != "ok":
        return result
    heavier = member.swing(member.respond(pulse, NEAR_COLLAPSE), pulse, NEAR_COLLAPSE)
    near = bool(_standing(member, heavier, pulse, NEAR_COLLAPSE)[0])
    is_variable = case.analysis.strain_rate == "variable"
    beyond = member.strain_rates(motion).beyond_the_laws() if is_variable else ""
    note = join_notes(result.note, beyond, near_collapse_note(NEAR_COLLAPSE) if near else "")
    details = _state_at_peak(member, motion, pulse) | {"near_collapse": float(near)}
    details["sensitivity"] = max(
        math.log(heavier.peak / result["peak_displacement"], NEAR_COLLAPSE), 0.01
    )
    return replace(result, note=note, details=details)


def _state_at_peak(member: EquivalentMember, motion: Motion, pulse: Pulse) -> dict[str, float]:
    """What a calibration may want to know of the response, beyond its size."""
    case, curve, thrust = member.case, member.inbound.curve, 0.0
    at_peak = curve.at(motion.peak)
    if case.member.restraint_stiffness:
        thrust = float(member.forward.at(span_kernel.AXIAL_FORCE, motion.peak))
        thrust = abs(thrust - case.member.axial_load) / case.squash_load
    return {
        "suddenness": member.suddenness(pulse),
        "softening": 1 - at_peak / max(curve.greatest_until(motion.peak), at_peak),
        "membrane_ratio": thrust,
    }


def _in_its_own_shape(member: EquivalentMember) -> tuple[EquivalentMember, Motion | None, Pulse]:
    """A load that varies over the face does work on the deflected shape, which follows from the peak."""
    case, share = member.case, 1.0
    for _ in range(_SHAPE_PASSES if face_patches(case) else 1):
        pulse = member_pulse(case, share)
        member, motion = settle(member, pulse)
        if motion:
            share = _plastic_share(member.inbound.yield_point, motion.peak)
    return member, motion, pulse


def _plastic_share(yield_point: YieldPoint, peak: float) -> float:
    return 1 - yield_point.displacement / max(peak, yield_point.displacement)


def analyse_on_curve(
    case: MemberCase, pushover: Curve, yield_point: YieldPoint, factors: RateFactors
) -> Result:
    """``sdof-fe-resistance``: the same oscillator and mass factors on another resistance curve."""
    own = EquivalentMember.of(case, factors)
    pulse = _in_its_own_shape(own)[2] if face_patches(case) else member_pulse(case)
    inbound, points = own.inbound, np.searchsorted(own.inbound.displacement[:-1], pushover.x)
    assert inbound.inertia is not None
    mass, inertia = inbound.mass[points], inbound.inertia[points]
    member = replace(
        own, inbound=Backbone(*pushover, mass, yield_point, inbound.elastic_limit, inertia)
    )
    motion = member.respond(pulse) if member.is_stable else None
    is_short = pushover.y[-1] > 0 and pushover.x[-1] < 0.99 * case.member.collapse_deflection
    if motion and motion.ran_off and motion.displacements[-1] > 0 and is_short:
        raise AnalysisError("the oscillator passed the end of the FE pushover curve")
    return replace(_result(member, motion, pulse), assumptions=())


def _at_rest(
    member: EquivalentMember, motion: Motion, pulse: Pulse, multiple: float
) -> AtRest | None:
    """The load as the member stops; None if its static strength surely holds it there."""
    if member.factors == STATIC:
        return None
    case, scale = member.case, member.case.force_per_load * multiple
    load = AtRest.after(motion.time_of_peak, pulse, scale, member.inbound.period)
    load = load.under(case.member.equivalent_dead_load)
    dynamic = member.inbound.curve.at(motion.peak)
    return load if load.needs_checking(dynamic, member.factors, case.member.axial_load) else None


def _standing(
    member: EquivalentMember, motion: Motion, pulse: Pulse, multiple: float
) -> tuple[str, str]:
    """Why this motion is a collapse, and any caution about where it stops; each may be empty."""
    end = motion.displacements[-1]
    way = " in rebound" if end < 0 else ""
    if motion.ran_off and motion.resistances[-1] * end <= 0:
        return f"loses all resistance{way}", ""
    furthest = max(motion.peak, -motion.rebound)
    if motion.ran_off or furthest > member.case.member.collapse_deflection:
        return f"no peak before its resistance curve ends{way}", ""
    if load := _at_rest(member, motion, pulse, multiple):
        static = member.at_rest
        outward = motion.rebound < 0 and AtRest().topples(static.rebound.curve, -motion.rebound)
        if outward or load.topples(static.inbound.curve, motion.peak):
            return CANNOT_STAND, ""
        return "", load.caution(static.inbound.curve, motion.peak)
    return "", ""


def _support_forces(
    member: EquivalentMember, motion: Motion, pulse: Pulse
) -> tuple[SupportForces, Curve]:
    geometry, forward = member.case.member, member.forward
    if striker := member.case.striker_mass:  # The member feels only the force that slows it.
        masses = np.interp(motion.displacements, member.inbound.displacement, member.inbound.mass)
        slowing = striker * (motion.resistances - motion.loads) / masses
        after_the_blow = motion.times >= (member.inbound_until or 0.0)
        motion = replace(motion, loads=(motion.loads + slowing) * after_the_blow)
    elif geometry.loading == "uniform":
        dead, share = geometry.equivalent_dead_load, share_in_time(pulse, member.inbound.period)
        if share < 1:
            motion = replace(motion, loads=dead + share * (motion.loads - dead))
    moment = 0.0
    if geometry.supports == "propped":
        moment = float(forward.at(span_kernel.SUPPORT_MOMENT, motion.displacements).max())
    reach = member.inbound.yield_point.displacement
    forces, reaction = support_forces(geometry, motion, reach, moment, forward.sway_lever)
    if geometry.restraint_stiffness:  # Its axial force changes, and a cable's share is no shear.
        forces = forces._replace(shear=forward.shear(motion.peak, geometry.span))
    return forces, reaction


def damage(member: EquivalentMember, peak: float, rebound: float) -> tuple[str, str]:
    """What has crushed, and what has broken, in either direction."""
    supports = member.case.member.supports
    places = ("at the support",) if supports == "cantilever" else ("in the span", "at the support")
    swings = [(member.forward, member.inbound, peak)]
    if rebound < 0:
        swings.append((member.backward, member.rebound, -rebound))
    crushed, broken = [], []
    for resistance, backbone, reached in swings:
        for place, hinge in zip(places, resistance.hinges(reached), strict=False):
            crushed.append(crushing(place, *hinge))
            broken.append(rupture(place, *hinge))
        broken.append(lost_resistance(backbone.curve, reached))
    return join_notes(*dict.fromkeys(crushed)), join_notes(*dict.fromkeys(broken))


def outcome_of(
    member: EquivalentMember, motion: Motion, pulse: Pulse, multiple: float = 1.0
) -> Result:
    """How far a whole motion goes each way, and what that does to the member."""
    collapse, caution = _standing(member, motion, pulse, multiple)
    if collapse:
        return Result("collapsed", note=collapse)
    inbound, arm = member.inbound, member.case.member.arm
    reach, resistance = inbound.yield_point
    values = peak_values(motion.peak, motion.time_of_peak, inbound.period, reach, arm)
    values["yield_resistance"] = Measure(resistance, "N")
    if member.inbound_until is None:
        values |= motion.rebound_values()
        values |= rebound_demands(motion.rebound, member.rebound.yield_point.displacement, arm)
    note, broken = damage(member, motion.peak, motion.rebound)
    return Result("ok", values, join_notes(note, caution), broken=broken)


def _result(member: EquivalentMember, motion: Motion | None, pulse: Pulse) -> Result:
    if motion is None:
        return Result("collapsed", note=member.instability)
    motion = member.swing(motion, pulse)
    forces, reaction = _support_forces(member, motion, pulse)
    outcome = outcome_of(member, motion, pulse)
    return Result(
        outcome.status,
        outcome.values,
        outcome.note,
        {"resistance": member.inbound.curve, "displacement": motion.curve, "reaction": reaction},
        (member.factors.describe(bool(member.case.concrete)),),
        rate_factors=member.factors,
        broken=outcome.broken,
        supports=forces,
    )


def deflected_shape(case: MemberCase, result: Result) -> tuple[Curve, Curve]:
    """For a drawing of ``sdof``'s peak: its elastic and plastic parts in their shapes, and its hinges."""
    member, peak = case.member, result["peak_displacement"]
    x = np.linspace(0, 1, 121)
    y = peak * assumed_shape(member.supports, x, 1 - 1 / max(result["ductility"], 1.0))
    in_span = 0.5 if member.loading == "mid-point" else HINGES[member.supports]
    places = {"cantilever": [[0.0]], "fixed": [[in_span], [0.0, 1.0]]}.get(
        member.supports, [[in_span], [0.0]]
    )
    forward = EquivalentMember.of(case, result.rate_factors or RateFactors()).forward
    usages = (float(np.interp(peak, forward.table[0], each)) for each in forward.over_yield())
    hinges = np.array(
        [at for each, usage in zip(places, usages, strict=False) if usage >= 1 for at in each]
    )
    return Curve(member.span * x, y), Curve(member.span * hinges, np.interp(hinges, x, y))


def section_curve(case: MemberCase, factors: RateFactors) -> MomentCurvature:
    """The main hinge's moment-curvature, to crushing, softening over the section's own depth."""
    layout = member_layout(case, factors, case.section.depth)
    layout = layout.flipped() if case.member.supports == "cantilever" else layout
    return moment_curvature(layout, case.member.axial_load)
