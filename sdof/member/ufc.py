"""The procedure of UFC 3-340-02, and the other methods that stand on its idealised member."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from sdof.member.reactions import at_resistance, support_forces
from sdof.oscillator.analysis import elastic_plastic_curve, elastic_plastic_motion
from sdof.oscillator.integrator import Backbone, integrate
from sdof.oscillator.motion import Motion
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import (
    Idealised,
    Stage,
    bar_stress,
    idealise,
    rate_factors,
    rate_setting,
)
from workbench.loads.pulses import Friedlander, Pulse, impulse_ratio, unlike_one_pulse
from workbench.materials.rc_flexure import crushed_section
from workbench.materials.rc_sections import RcSection
from workbench.response.damage import TOO_HEAVY
from workbench.response.member_load import member_pulse
from workbench.response.peaks import peak_values, rebound_demands
from workbench.response.rebound import inbound_only_until
from workbench.results import Measure, Result, SupportForces, ignores, join_notes
from workbench.schema.case import Analysis
from workbench.schema.member import MemberCase

Trial = TypeVar("Trial")

_ROTATIONS = (2.0, 6.0)  # Degrees, at which the ranges of a Stage end.
_STEEL_DUCTILITIES = (3.0, 10.0)
_SLIGHT_AXIAL_LOAD = (
    0.15  # Of the squash or Euler load: plastic design takes nothing off up to here.
)
_LEAST_IMPULSIVE_DUCTILITY = 3.0  # Below it, leaving out the elastic energy errs by over a sixth.
_TRIANGLE_95 = 1 - math.sqrt(
    0.05
)  # Of its duration, by which a triangle has given 95% of its impulse.


class _TooHeavyError(Exception):
    """The dead load is above the resistance of the range that the response is in."""


class _Trial(NamedTuple):
    """The response of one idealisation."""

    stage: Stage
    beam: Idealised
    factor: float
    stiffness: float
    motion: Motion


def _load_mass_factor(case: MemberCase, stage: Stage) -> float:
    """Elastic; then the mean of that and the elasto-plastic one; once yielded, the mean of that and the
    plastic one; and past 2 degrees the plastic one (section 3-17.4).
    """
    system = equivalent_system(case.member)
    mean = (system.mass_elastic + system.mass_elastoplastic) / 2
    yielded = (mean + system.mass_plastic) / 2
    yielded += min(stage.rotation, 1.0) * (system.mass_plastic - yielded)
    return float(np.interp(stage.ductility, (0, 1, 2), (system.mass_elastic, mean, yielded)))


def _stiffness(beam: Idealised, stage: Stage) -> float:
    return float(np.interp(stage.ductility, (0, 1), (beam.elastic_stiffness, beam.stiffness)))


def _rebounding(case: MemberCase, stage: Stage) -> Idealised:
    """An inbound rotation crushes the face that the rebound stretches, so it does not count here."""
    return idealise(case, stage._replace(rotation=0.0), reverse=True)


def _try(case: MemberCase, force: Pulse, stage: Stage) -> _Trial:
    beam, factor = idealise(case, stage), _load_mass_factor(case, stage)
    mass, stiffness = factor * beam.mass, _stiffness(beam, stage)
    if case.concrete or case.member.dead_load:
        back = _rebounding(case, stage)
        # The manual raises the dead load as it does the bars' stress (section 4-26.1).
        dead = case.member.equivalent_dead_load
        dead *= bar_stress(case, stage) / bar_stress(case, Stage()) if case.concrete else 1.0
        if dead >= beam.resistance:
            raise _TooHeavyError
        motion = integrate(
            Backbone.elastic_plastic(mass, stiffness, beam.resistance),
            force,
            rebound=Backbone.elastic_plastic(mass, _stiffness(back, stage), back.resistance),
            dead_load=dead,
        )
    else:
        motion = elastic_plastic_motion(mass, stiffness, beam.resistance, force)
    until = inbound_only_until(case)
    return _Trial(stage, beam, factor, stiffness, motion if until is None else motion.until(until))


def in_its_own_range(
    trial_at: Callable[[float], Trial], excesses: Sequence[Callable[[Trial], float]]
) -> Trial:
    """Goes from each range to the next for as long as the response's excess over its end is positive.

    The next range may be so much stronger that the response falls back out of it. The member then
    stays on the boundary, so that more load never gives less deflection.
    """
    trial = trial_at(0.0)
    for number, excess in enumerate(excesses):
        if excess(trial) <= 0:
            break
        trial = trial_at(number + 1.0)
        if excess(trial) < 0:
            from scipy.optimize import brentq

            def gap(position: float, excess: Callable[[Trial], float] = excess) -> float:
                return excess(trial_at(position))

            return trial_at(brentq(gap, number, number + 1, xtol=1e-7) - 2e-7)
    return trial


def _past_ductility(limit: float) -> Callable[[_Trial], float]:
    return lambda trial: trial.motion.peak / trial.beam.yield_displacement - limit


def _past_rotation(arm: float, degrees: float) -> Callable[[_Trial], float]:
    return lambda trial: math.degrees(math.atan(trial.motion.peak / arm)) - degrees


def _result(case: MemberCase, trial: _Trial) -> Result:
    member, (_, beam, factor, stiffness, motion) = case.member, trial
    reach, period = beam.yield_displacement, 2 * math.pi * math.sqrt(factor * beam.mass / stiffness)
    values = peak_values(motion.peak, motion.time_of_peak, period, reach, member.arm)
    values["yield_resistance"] = Measure(beam.resistance, "N")
    if inbound_only_until(case) is None:
        values |= motion.rebound_values()
    resistance = elastic_plastic_curve(stiffness, beam.resistance, motion.peak)
    curves = {"displacement": motion.curve, "resistance": resistance}
    assumed = (f"load-mass factor {factor:.3f}", rate_factors(case).describe(bool(case.concrete)))
    unloaded = member.model_copy(update={"axial_load": 0.0})
    forces, curves["reaction"] = support_forces(unloaded, motion, reach, beam.support_moment, 1.0)
    return Result("ok", values, "", curves, assumed, supports=forces)


def _left_out(case: MemberCase, *others: str) -> str:
    member, concrete = case.member, case.concrete
    given = {
        "axial load": member.axial_load,
        "axial restraint": member.restraint_stiffness,
        "damping": member.damping_ratio,
        "the concrete's tensile strength": concrete and concrete.tensile_strength,
        "the concrete's crushing strain": concrete and concrete.crushing_strain,
        f"the variable rate (it takes {rate_setting(case)})": (
            case.analysis.strain_rate == "variable"
        ),
    }
    return ignores(*(name for name, value in given.items() if value), *others)


def _is_too_heavy(case: MemberCase) -> bool:
    """Whether the dead load alone makes a mechanism at static strength."""
    if not (dead := case.member.equivalent_dead_load):
        return False
    static = case.model_copy(update={"analysis": Analysis()})
    return dead >= idealise(static).resistance


def _hardening(case: MemberCase) -> str:
    return "hardening" if case.steel.ultimate_strength else ""


def _detailing(case: MemberCase, stage: Stage) -> str:
    """Where the section is not one that the manual takes past 2 degrees."""
    section = case.section
    if not (stage.rotation and isinstance(section, RcSection)):
        return ""
    if crushed_section(section) is None:
        return "the manual allows over 2 degrees only with bars in both faces, so this is uncrushed"
    ties = "" if section.ties else ", which the manual allows only with ties"
    return f"past 2 degrees it is a crushed section, with the lesser face's bars in both{ties}"


def analyse_ufc(case: MemberCase) -> Result:
    """``sdof-ufc``: the manual's procedure, with its charts replaced by the load's own history."""
    if _is_too_heavy(case):
        return Result("collapsed", note=TOO_HEAVY)
    force = member_pulse(case).scaled(case.force_per_load)
    by_ductility = [
        lambda trial: trial.motion.peak - trial.beam.first_yield,
        *map(_past_ductility, (1.0, *(() if case.concrete else _STEEL_DUCTILITIES))),
    ]
    rotations = _ROTATIONS if case.concrete else _ROTATIONS[:1]

    @cache
    def at_rotation(rotation: float) -> _Trial:
        return in_its_own_range(lambda at: _try(case, force, Stage(at, rotation)), by_ductility)

    by_rotation = [_past_rotation(case.member.arm, each) for each in rotations]
    try:
        trial = in_its_own_range(at_rotation, by_rotation)
    except _TooHeavyError:
        return Result("collapsed", note=TOO_HEAVY)
    result, motion = _result(case, trial), trial.motion
    values = dict(result.values)
    if "rebound_displacement" in values:
        reach = _rebounding(case, trial.stage).yield_displacement
        values |= rebound_demands(motion.rebound, reach, case.member.arm)
    assert result.supports
    shear, rebound_shear, reaction, rebound_reaction = result.supports
    values["dynamic_reaction"] = Measure(reaction, "N")
    if "rebound_displacement" in values:
        values["rebound_reaction"] = Measure(rebound_reaction, "N")
    # The manual checks direct shear under the resistance too, and leaves the load out (section 3-15).
    supports = SupportForces(shear, rebound_shear, shear, rebound_shear)
    note = join_notes(_detailing(case, trial.stage), _left_out(case))
    return replace(result, values=values, note=note, supports=supports)


def outside_flexure(case: MemberCase) -> str:
    """Why the idealised member, which has no axial load, does not stand for this one; else empty."""
    share = case.member.axial_load / min(case.squash_load, case.euler_load)
    if share <= _SLIGHT_AXIAL_LOAD:
        return ""
    return f"it is for flexure alone, and the axial load is {share:.0%} of the column's capacity"


def analyse_impulsive(case: MemberCase) -> Result:
    """``sdof-impulsive``: Xm = I^2 / (2 m Ru) with the plastic mass (the beam paper's eqs 1, 25)."""
    beam, pulse = idealise(case), member_pulse(case)
    mass = equivalent_system(case.member).mass_plastic * beam.mass
    impulse = pulse.impulse * case.force_per_load
    if _is_too_heavy(case):
        return Result("collapsed", note=TOO_HEAVY)
    reserve = beam.resistance - case.member.equivalent_dead_load
    peak, time = impulse**2 / (2 * mass * reserve), impulse / reserve
    period = 2 * math.pi * math.sqrt(mass / beam.stiffness)
    values = peak_values(peak, time, period, beam.yield_displacement, case.member.arm)
    negative = "the negative phase" if pulse.suction > 0 else ""
    forces = at_resistance(case.member, beam.resistance, beam.support_moment)
    return Result("ok", values, _left_out(case, _hardening(case), negative), supports=forces)


def outside_impulsive(case: MemberCase) -> str:
    """Why the energy balance does not hold for this case (section 3-20); empty if it does."""
    result, duration = (
        analyse_impulsive(case),
        member_pulse(case).time_to_deliver(0.95) / _TRIANGLE_95,
    )
    if result.status != "ok":
        return f"it {result.note}"
    if result["time_of_peak"] < 3 * duration:
        return "the load is not impulsive: the peak comes within three durations"
    if result["ductility"] < _LEAST_IMPULSIVE_DUCTILITY:
        return "the deflection is too small for the elastic energy to be left out"
    return outside_flexure(case) or unlike_one_pulse(member_pulse(case))


def outside_beam_paper(case: MemberCase) -> str:
    """Why one decaying pulse on the idealised member does not stand for this case; else empty."""
    weighed = "it has no place for a dead load" if case.member.dead_load else ""
    return outside_flexure(case) or weighed or unlike_one_pulse(member_pulse(case))


def analyse_beam_paper(case: MemberCase) -> Result:
    """``sdof-beam-paper``: the exact solution under a Friedlander pulse, with no load-mass factor.

    As in the paper's worked example, any other pulse becomes one of decay 1 and equal impulse.
    """
    pulse, shape, beam = member_pulse(case), "", idealise(case)
    if not (isinstance(pulse, Friedlander) and pulse.decay):
        pulse = Friedlander(pulse.peak, pulse.impulse / (pulse.peak * impulse_ratio(1.0)), 1.0)
        shape = "the load's shape"
    force = pulse.scaled(case.force_per_load)
    motion = elastic_plastic_motion(beam.mass, beam.stiffness, beam.resistance, force)
    member = case.member.model_copy(update={"dead_load": 0.0})
    unloaded = case.model_copy(update={"member": member})
    result = _result(unloaded, _Trial(Stage(), beam, 1.0, beam.stiffness, motion))
    return replace(result, note=_left_out(case, _hardening(case), shape))
