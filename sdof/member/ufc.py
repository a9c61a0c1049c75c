"""The methods that stand on the member as UFC 3-340-02 idealises it: the manual's, and two simpler ones."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from sdof.member.reactions import note_shears, support_forces
from sdof.oscillator.analysis import elastic_plastic_curve, elastic_plastic_motion
from sdof.ufc_procedure import RangeTrial, UfcProcedure, is_too_heavy, unused_settings
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import IdealisedMember, at_resistance, idealise
from workbench.calculation import RECORD, Lines
from workbench.curves import LOAD_HISTORY
from workbench.errors import CollapseError
from workbench.findings import Finding, ignores
from workbench.loads.pulses import Friedlander, Pulse, impulse_ratio, unlike_one_pulse
from workbench.materials.material import Stage
from workbench.response.member_load import member_pulse
from workbench.response.peaks import peak_values
from workbench.response.rebound import inbound_only_until
from workbench.results import Result, SupportForces, collapsed, measures
from workbench.schema.member import Member, MemberCase

# Of the squash or Euler load. Plastic design takes nothing off up to here.
_SLIGHT_AXIAL_LOAD = 0.15
_LEAST_IMPULSIVE_DUCTILITY = 3.0  # Below it, leaving out the elastic energy errs by over a sixth.
_LEAST_IMPULSIVE_TIME = 3.0  # The time of the peak over the load's duration (section 3-20).
# The share of its duration in which a triangle gives 95% of its impulse.
_TRIANGLE_95 = 1 - math.sqrt(0.05)


def ufc_procedure(case: MemberCase, force: Pulse | None = None) -> UfcProcedure[IdealisedMember]:
    """The manual's procedure for a member under its own load, or under another ``force`` in N."""
    pulse = None if force else member_pulse(case)
    force = pulse.scaled(case.force_per_load) if pulse else force
    assert force
    is_exact = case.material.is_reversible and not case.dead_load
    arm, until = case.member.arm, inbound_only_until(case)
    return UfcProcedure(case, partial(idealise, case), force, arm, until, is_exact, pulse)


def _result(
    procedure: UfcProcedure[IdealisedMember], trial: RangeTrial[IdealisedMember], member: Member
) -> tuple[Result, SupportForces]:
    """With the history of the reaction, in which the manual counts no axial load."""
    beam, motion = trial.inbound, trial.motion
    result = procedure.result(
        trial, elastic_plastic_curve(trial.stiffness, beam.resistance, motion.peak)
    )
    unloaded = member.model_copy(update={"axial_load": 0.0})
    forces, reaction = support_forces(
        unloaded, motion, beam.yield_displacement, beam.support_moment, 1.0
    )
    return replace(result, curves={**result.curves, "reaction": reaction}), forces


def ignored_by_hand(case: MemberCase, others: Mapping[str, object]) -> tuple[Finding, ...]:
    """Names what the case has and a hand method leaves out. ``others`` adds to that, or takes from it."""
    member = case.member
    own = {"axial load": member.axial_load, "axial restraint": case.restraint_stiffness}
    own["shear deformation"] = case.analysis.shear_deformation
    return ignores({**own, "damping": member.damping_ratio, **unused_settings(case), **others})


def analyse_ufc(case: MemberCase) -> Result:
    """``sdof-ufc``: the manual's procedure, with its charts replaced by the load's own history."""
    if is_too_heavy(case, idealise):
        return collapsed(Finding("too-heavy"))
    procedure = ufc_procedure(case)
    try:
        trial = procedure.solve()
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    result, forces = _result(procedure, trial, case.member)
    values = measures(dynamic_reaction=forces.reaction)
    if "rebound_displacement" in result:
        values |= measures(rebound_reaction=forces.rebound_reaction)
    # The manual checks direct shear under the resistance too, and leaves the load out (section 3-15).
    shear = min(forces.shear, trial.inbound.greatest_shear)
    back = min(forces.rebound_shear, trial.rebound.greatest_shear)
    if RECORD.is_on:
        extremes = trial.motion.resistances.max(), -trial.motion.resistances.min()
        note_shears(case.member, extremes, trial.inbound.support_moment, (shear, back))
        for symbol, side, force in (("V_s", trial.inbound, shear), ("V_r", trial.rebound, back)):
            if force == side.greatest_shear:
                line = f"{symbol} = {force / side.resistance:.3g}*R_u"
                Lines(R_u=side.resistance).note(line, force, "Example 5A-3")
    forces = SupportForces(shear, back, shear, back)
    findings = (*case.material.detailing_findings(trial.stage), *ignored_by_hand(case, {}))
    return replace(result.with_values(values), supports={"support": forces}, findings=findings)


def outside_flexure(case: MemberCase) -> Finding | None:
    """Why the idealised member, which has no axial load, does not stand for this one, if it does not."""
    if not case.axial_load:
        return None
    if case.axial_load > 0:
        share = case.axial_load / min(case.squash_load, case.euler_load)
    else:
        share = -case.axial_load / case.tension_capacity
    return Finding("flexure-only", share=share) if share > _SLIGHT_AXIAL_LOAD else None


def analyse_impulsive(case: MemberCase) -> Result:
    """``sdof-impulsive``: Xm = I^2 / (2 m Ru) with the plastic mass (the beam paper's eqs 1 and 25).

    A dead load takes its share of Ru, and adds its sag.
    """
    if is_too_heavy(case, idealise):
        return collapsed(Finding("too-heavy"))
    beam, pulse = idealise(case), member_pulse(case)
    mass = equivalent_system(case.member).mass_plastic * beam.mass
    impulse, reserve = pulse.impulse * case.force_per_load, beam.resistance - case.dead_load
    peak, time = impulse**2 / (2 * mass * reserve), impulse / reserve
    peak += case.dead_load / beam.stiffness
    period = 2 * math.pi * math.sqrt(mass / beam.stiffness)
    values = peak_values(peak, time, period, beam.yield_displacement, case.member.arm)
    ignored = ignored_by_hand(
        case,
        {
            "hardening": case.material.steel.ultimate_strength,
            "the negative phase": pulse.suction > 0,
        },
    )
    forces = at_resistance(case.member, beam.resistance, beam.support_moment)
    return Result("ok", values, supports=forces, findings=ignored)


def outside_impulsive(case: MemberCase) -> Finding | None:
    """Why the energy balance does not hold for this case (section 3-20), if it does not."""
    result, pulse = analyse_impulsive(case), member_pulse(case)
    if result.status != "ok":
        return Finding("does-not-stand", cause=result.findings[0])
    if result["time_of_peak"] < _LEAST_IMPULSIVE_TIME * pulse.time_to_deliver(0.95) / _TRIANGLE_95:
        return Finding("not-impulsive")
    if result["ductility"] < _LEAST_IMPULSIVE_DUCTILITY:
        return Finding("too-elastic")
    return outside_flexure(case) or unlike_one_pulse(pulse)


def outside_beam_paper(case: MemberCase) -> Finding | None:
    """Why one decaying pulse on the idealised member does not stand for this case, if it does not."""
    weighed = Finding("no-dead-load") if case.dead_load else None
    return outside_flexure(case) or weighed or unlike_one_pulse(member_pulse(case))


def analyse_beam_paper(case: MemberCase) -> Result:
    """``sdof-beam-paper``: the exact solution under a Friedlander pulse, with no load-mass factor.

    As in the paper's worked example, any other pulse becomes one of decay 1 and equal impulse.
    """
    own = pulse = member_pulse(case)
    if not (isinstance(pulse, Friedlander) and pulse.decay):
        pulse = Friedlander(pulse.peak, pulse.impulse / (pulse.peak * impulse_ratio(1.0)), 1.0)
    beam, force = idealise(case), pulse.scaled(case.force_per_load)
    motion = elastic_plastic_motion(beam.mass, beam.stiffness, beam.resistance, force)
    trial = RangeTrial(Stage(), beam, beam, 1.0, beam.stiffness, motion)
    result, forces = _result(
        ufc_procedure(case, force), trial, case.member.model_copy(update={"dead_load": 0.0})
    )
    # The paper's spring is as strong both ways, which a concrete beam seldom is, so these would mislead.
    demands = ("rebound_ductility", "rebound_rotation")
    values = {name: each for name, each in result.values.items() if name not in demands}
    ignored = ignored_by_hand(
        case,
        {"hardening": case.material.steel.ultimate_strength, "the load's shape": pulse is not own},
    )
    result = replace(result, curves={**result.curves, LOAD_HISTORY: force.points})
    return replace(result, values=values, supports={"support": forces}, findings=ignored)
