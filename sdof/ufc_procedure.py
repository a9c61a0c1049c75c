"""The procedure of UFC 3-340-02 for a member or a plate, with its charts replaced by the load's own history.

The manual's stiffness, strength and load-mass factor depend on the range that the response is in. So
each range is tried in turn, until the response stays within the one that was assumed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from sdof.oscillator.analysis import elastic_plastic_motion
from sdof.oscillator.hand_stages import elastic_plastic_events, note_stages
from sdof.oscillator.integrator import Backbone, integrate
from sdof.oscillator.motion import Motion
from workbench.calculation import RECORD, Lines
from workbench.curves import Curve
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.loads.pulses import Friedlander, Pulse
from workbench.materials.material import Stage
from workbench.response.peaks import peak_values, rebound_demands
from workbench.response.sheet_steps import force_lines
from workbench.results import Result, measures
from workbench.schema.component import ComponentCase, ComponentT

_ON_THE_BOUNDARY = 1e-7  # Our tolerance on a stage that lies between two ranges.


class Idealised(Protocol):
    """A component as an elastic-plastic oscillator, in SI and for the total load."""

    @property
    def mass(self) -> float:
        """With no load-mass factor."""

    @property
    def resistance(self) -> float:
        """Ru, at which its mechanism forms."""

    @property
    def elastic_stiffness(self) -> float:
        """Up to its first hinge."""

    @property
    def first_yield(self) -> float:
        """The displacement at its first hinge."""

    @property
    def yield_displacement(self) -> float:
        """XE, of the equivalent elastic-plastic curve."""

    @property
    def mass_factors(self) -> tuple[float, float, float]:
        """The load-mass factors: elastic, the mean up to the mechanism, and plastic."""


System = TypeVar("System", bound=Idealised)
Found = TypeVar("Found")


class RangeTrial(NamedTuple, Generic[System]):
    """The response of the component as it is idealised in one range."""

    stage: Stage
    inbound: System
    rebound: System
    load_mass_factor: float
    stiffness: float
    motion: Motion
    dead_load: float = 0.0


def _load_mass_factor(system: Idealised, stage: Stage) -> float:
    """KLM by section 3-17.4: elastic, then the mean up to the mechanism, then the mean of that and the
    plastic factor. Past 2 degrees it is the plastic factor.
    """
    elastic, mean, plastic = system.mass_factors
    yielded = (mean + plastic) / 2
    yielded += min(stage.rotation, 1.0) * (plastic - yielded)
    return float(np.interp(stage.ductility, (0, 1, 2), (elastic, mean, yielded)))


def _stiffness(system: Idealised, stage: Stage) -> float:
    equivalent = system.resistance / system.yield_displacement
    return float(np.interp(stage.ductility, (0, 1), (system.elastic_stiffness, equivalent)))


def _note_ranges(lines: Lines, trial: RangeTrial[System]) -> None:
    """Notes K and KLM as the two functions above find them. ``beta`` is a place between two ranges."""
    system, (ductility, rotation) = trial.inbound, trial.stage
    lines.known |= dict(zip(("K_LMe", "K_LMm", "K_LMp"), system.mass_factors, strict=True))
    lines.known |= {"K_e": system.elastic_stiffness, "beta_x": ductility % 1, "beta_t": rotation}
    yielded = "K_LMp" if rotation >= 1 else "(K_LMm + K_LMp)/2"
    yielded += " + beta_t*(K_LMp - K_LMm)/2" if 0 < rotation < 1 else ""

    def at_stage(*ranges: str) -> str:
        own = min(int(ductility), len(ranges) - 1)
        if own == len(ranges) - 1 or ductility == own:
            return ranges[own]
        return f"(1 - beta_x)*({ranges[own]}) + beta_x*({ranges[own + 1]})"

    names = ("as it stays elastic", "as it stops short of the mechanism", "as it yields")
    lines.at(names[min(int(ductility), 2)])
    lines.note(f"K = {at_stage('K_e', 'R_u/X_E')}", trial.stiffness, "eq. 3-36")
    lines.at("as it turns past 2°" if rotation >= 1 and ductility >= 2 else lines.where)
    factor = at_stage("K_LMe", "K_LMm", yielded)
    lines.note(f"K_LM = {factor}", trial.load_mass_factor, "section 3-17.4").at("")


def _in_own_range(
    trial_at: Callable[[float], Found], excesses: Sequence[Callable[[Found], float]]
) -> Found:
    """Goes from each range to the next for as long as the response exceeds the end of its range.

    The next range may be so much stronger that the response falls back out of it. The component then
    stays on the boundary, so that more load never gives less deflection.
    """
    trial = trial_at(0.0)
    for number, excess in enumerate(excesses):
        if excess(trial) <= 0:
            break
        trial = trial_at(number + 1.0)
        if excess(trial) < 0:
            from scipy.optimize import brentq

            def gap(position: float, excess: Callable[[Found], float] = excess) -> float:
                return excess(trial_at(position))

            return trial_at(
                brentq(gap, number, number + 1, xtol=_ON_THE_BOUNDARY) - 2 * _ON_THE_BOUNDARY
            )
    return trial


@dataclass(frozen=True)
class UfcProcedure(Generic[System]):
    """For one component. ``idealise`` takes the range, and whether it is pushed against the load.

    ``force`` is in N, and ``inbound_until`` is as in :mod:`workbench.response.rebound`. If ``is_exact``,
    the component is as strong both ways and has no dead load, so the closed form can be used.
    """

    case: ComponentCase
    idealise: Callable[[Stage, bool], System]
    force: Pulse
    arm: float
    inbound_until: float | None
    is_exact: bool = False
    pulse: Pulse | None = None  # The load in its own unit, if it is the case's own.

    def _trial(self, stage: Stage) -> RangeTrial[System]:
        case, inbound = self.case, self.idealise(stage, False)
        factor, stiffness = _load_mass_factor(inbound, stage), _stiffness(inbound, stage)
        spring, rebound = (factor * inbound.mass, stiffness, inbound.resistance), inbound
        dead = 0.0
        if self.is_exact:
            motion = elastic_plastic_motion(*spring, self.force)
        else:
            # An inbound rotation crushes the face that the rebound stretches, so it does not count there.
            rebound = self.idealise(stage._replace(rotation=0.0), True)
            back = Backbone.elastic_plastic(
                spring[0], _stiffness(rebound, stage), rebound.resistance
            )
            dead = case.dead_load and case.dead_load * case.material.dead_load_factor(
                stage, case.ufc_factors
            )
            if dead >= inbound.resistance:
                raise CollapseError(Finding("too-heavy"))
            motion = integrate(
                Backbone.elastic_plastic(*spring), self.force, rebound=back, dead_load=dead
            )
        motion = motion if self.inbound_until is None else motion.until(self.inbound_until)
        return RangeTrial(stage, inbound, rebound, factor, stiffness, motion, dead)

    def solve(self) -> RangeTrial[System]:
        """The trial whose response is in its own range, of ductility and of rotation."""
        material = self.case.material

        def past_ductility(limit: float, trial: RangeTrial[System]) -> float:
            return trial.motion.peak / trial.inbound.yield_displacement - limit

        def past_rotation(degrees: float, trial: RangeTrial[System]) -> float:
            return math.degrees(math.atan(trial.motion.peak / self.arm)) - degrees

        @cache
        def at_rotation(rotation: float) -> RangeTrial[System]:
            excesses: list[Callable[[RangeTrial[System]], float]] = [
                lambda trial: trial.motion.peak - trial.inbound.first_yield,
                *(partial(past_ductility, each) for each in (1.0, *material.ductility_ranges)),
            ]
            return _in_own_range(
                lambda ductility: self._trial(Stage(ductility, rotation)), excesses
            )

        return _in_own_range(
            at_rotation, [partial(past_rotation, each) for each in material.rotation_ranges]
        )

    def _noted(self, trial: RangeTrial[System], period: float) -> Lines:
        """For the calculation sheet: the oscillator of the trial that stands, and its motion."""
        case, system, motion, force = self.case, trial.inbound, trial.motion, self.force
        lines = force_lines(self.pulse or force, case.load.unit, force, case.face)
        lines.show(R_u=system.resistance, X_E=system.yield_displacement, M=system.mass)
        _note_ranges(lines, trial)
        lines.note("M_e = K_LM*M", trial.load_mass_factor * system.mass, "section 3-17")
        lines.note("T_N = 2*pi*sqrt(M_e/K)", period, "section 3-18").work_out("omega = 2*pi/T_N")
        if trial.dead_load:
            rise = case.material.dead_load_factor(trial.stage, case.ufc_factors)
            lines.known |= {"W_DL": case.dead_load, "k_DL": rise}
            lines.note("F_DL = k_DL*W_DL", trial.dead_load, "section 4-26.1")
        if isinstance(force, Friedlander) and not force.decay and not trial.dead_load:
            lines.work_out("chart_t = t_d/T_N").work_out("chart_r = R_u/F")
        back, in_rebound = trial.rebound, _stiffness(trial.rebound, trial.stage)
        aside = Lines(X_E=back.yield_displacement)
        aside.note("X_Er = X_E", back.yield_displacement)
        events = elastic_plastic_events(motion, trial.stiffness, in_rebound, system.resistance)
        aside.known |= {"R_u": back.resistance, "M_e": lines.known["M_e"]}
        aside.note("K_r = R_u/X_Er" if trial.stage.ductility >= 1 else "K_r", in_rebound)
        aside.work_out("omega_r = sqrt(K_r/M_e)")
        lines.known |= {name: aside.known[name] for name in ("K_r", "omega_r")}
        note_stages(lines, motion, force, events)
        return lines

    def result(self, trial: RangeTrial[System], resistance: Curve) -> Result:
        """The quantities of a trial, with this resistance curve for the report."""
        motion, system, factor = trial.motion, trial.inbound, trial.load_mass_factor
        period = 2 * math.pi * math.sqrt(factor * system.mass / trial.stiffness)
        lines = self._noted(trial, period) if RECORD.is_on and self.pulse else None
        values = peak_values(
            motion.peak, motion.time_of_peak, period, system.yield_displacement, self.arm
        )
        values |= measures(yield_resistance=system.resistance)
        if self.inbound_until is None:
            values |= motion.rebound_values()
            values |= rebound_demands(motion.rebound, trial.rebound.yield_displacement, self.arm)
        factors = self.case.describe_factors(self.case.ufc_factors)
        curves = {**motion.curves, "resistance": resistance}
        assumptions = (f"load-mass factor {factor:.3f}", factors)
        steps = lines.steps if lines else ()
        return Result("ok", values, curves=curves, assumptions=assumptions, steps=steps)


def is_too_heavy(case: ComponentT, idealise: Callable[[ComponentT], Idealised]) -> bool:
    """Whether the dead load alone makes a mechanism at static strength."""
    return bool(case.dead_load) and case.dead_load >= idealise(case.at_static_strength()).resistance


def unused_settings(case: ComponentCase) -> dict[str, object]:
    """What the manual's idealisation of any component has no place for, with the case's values."""
    variable = {f"the variable rate (it takes {case.ufc_setting})": case.has_variable_rate}
    return case.material.unused_by_hand | variable
