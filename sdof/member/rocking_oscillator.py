"""A wall that cracks and rocks as an oscillator, and the result that is read from its motion."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sdof.member import rocking_kernel
from sdof.member.reactions import support_forces
from sdof.oscillator.motion import Motion
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.response.peaks import peak_values, rebound_demands
from workbench.response.pushover import StaticCurve
from workbench.results import Result, SupportForces, collapsed, measures
from workbench.schema.member import MemberCase
from workbench.size_limits import MAX_SDOF_STEPS
from workbench.yield_point import YieldPoint

# Our numerical choices: the steps in a period on the stiffest part of the curves; the wait in s for a wall
# that hardly moves; and the factor on its deflection over which a sudden crack is drawn.
_STEPS_PER_PERIOD, _PATIENCE, _SUDDEN = 120, 5.0, 1.001


@dataclass(frozen=True, eq=False)
class RockingOscillator:
    """In SI, for the total load. Each array has a value for each of ``distances``.

    The curves and the rules that join them are those of :mod:`sdof.member.rocking_kernel`.

    Attributes
    ----------
    cracks_at
        The deflections at which any fixed ends crack, and then the span.
    mass, stiffness
        The effective mass before it cracks, and the stiffness that gives its natural period.
    bending
        The load that the moments at its cracks balance, before P-delta. Its shear follows from this.
    """

    distances: Array
    bonded: Array
    uncracked: Array
    cracked: Array
    reversed: Array
    floor: Array
    unloading: Array
    cracked_mass: Array
    cracks_at: tuple[float, float]
    mass: float
    stiffness: float
    keeps_momentum: bool
    bending: Array

    @property
    def period(self) -> float:
        """In s."""
        return 2 * math.pi * math.sqrt(self.mass / self.stiffness)

    @cached_property
    def curve(self) -> Curve:
        """Its resistance as it is pushed one way, with a drop at each crack."""
        x, (ends, span) = self.distances, self.cracks_at
        drawn = np.union1d(x, [ends, span, _SUDDEN * ends, _SUDDEN * span])
        stages = (np.interp(drawn, x, y) for y in (self.bonded, self.uncracked, self.cracked))
        return Curve(drawn, np.select([drawn <= ends, drawn <= span, drawn > span], list(stages)))

    @property
    def yield_point(self) -> YieldPoint:
        """Where its span cracks, with the greatest resistance up to there."""
        return YieldPoint(self.cracks_at[1], self.curve.greatest_until(self.cracks_at[1]))

    def static_curve(self) -> StaticCurve:
        """Its curve, with its first crack."""
        return StaticCurve(self.curve, {"cracking": self.cracks_at[0] or self.cracks_at[1]})

    def greatest_bending(self, reach: float) -> float:
        """The most load in N that its moments have balanced on the way to ``reach`` m."""
        curves = (self.curve, Curve(self.distances, self.bending))
        return max(max(each.greatest_until(reach), each.at(reach)) for each in curves)

    @cached_property
    def _table(self) -> Array:
        stages = (self.bonded, self.uncracked, self.cracked, self.reversed, self.floor)
        return np.array([self.distances, *stages, self.unloading, self.cracked_mass])

    def respond(self, force: Pulse, damping_ratio: float = 0.0, is_brief: bool = False) -> Motion:
        """The motion under a pulse in N.

        If it ``is_brief`` and the load only pushes, it ends one swing after the load's last rise. The wall
        is alike both ways, so it goes no further after that.
        """
        start, end = force.acting
        end = force.last_rise if is_brief and force.points.y.min() >= 0 else end
        slopes = np.diff([self.bonded, self.uncracked, self.cracked]) / np.diff(self.distances)
        stiffest = max(float(slopes.max()), float(self.unloading.max()))
        status, history = rocking_kernel.rock(
            self._table,
            (float(self.cracks_at[0]), float(self.cracks_at[1])),
            float(self.mass),
            self.keeps_momentum,
            4 * math.pi * damping_ratio * self.mass / self.period,
            np.array(force.points, float),
            (start, end, _PATIENCE + force.acting[1] - end),
            2 * math.pi * math.sqrt(self.mass / stiffest) / _STEPS_PER_PERIOD,
            MAX_SDOF_STEPS,
        )
        if status == rocking_kernel.TOO_LONG:
            raise AnalysisError(Finding("history-too-long", steps=MAX_SDOF_STEPS))
        times, displacements, resistances, loads = history
        has_toppled = status == rocking_kernel.TOPPLED
        return Motion(
            times, displacements, resistances, loads, int(displacements.argmax()), has_toppled
        )

    def peaks(self, case: MemberCase, motion: Motion) -> Result:
        """How far it goes each way. Its ductility is the peak over the deflection at cracking."""
        if motion.ran_off:
            return collapsed(Finding("topples", in_rebound=motion.displacements[-1] < 0))
        (at_cracking, resistance), arm = self.yield_point, case.member.arm
        values = peak_values(motion.peak, motion.time_of_peak, self.period, at_cracking, arm)
        values |= measures(yield_resistance=resistance) | motion.rebound_values()
        values |= rebound_demands(motion.rebound, at_cracking, arm)
        has_cracked = max(motion.peak, -motion.rebound) > at_cracking
        return Result("ok", values, findings=(Finding("wall-cracks"),) if has_cracked else ())

    def result(self, case: MemberCase, motion: Motion) -> Result:
        """The peaks, with the curves and Biggs's reaction at the support that takes most."""
        member = case.member.model_copy(update={"axial_load": 0.0})
        # A propped wall's base takes more than half only until it cracks.
        moment = self.curve.at(self.cracks_at[0] or self.cracks_at[1]) * member.span / 8
        forces, reaction = support_forces(member, motion, self.cracks_at[1], moment, 1.0)
        shears = (
            max(shear, member.support_share * self.greatest_bending(max(reach, 0.0)))
            for shear, reach in zip(forces[:2], (motion.peak, -motion.rebound), strict=True)
        )
        return self.peaks(case, motion).changed(
            curves={"resistance": self.curve, **motion.curves, "reaction": reaction},
            supports={"support": SupportForces._make((*shears, *forces[2:]))},
        )
