"""The oscillators that lie between a hand method's and that of ``sdof``, for a member or a plate.

Each differs from the one before it by one assumption, so that the change in its peak is what that
assumption is worth.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple

import numpy as np

from sdof.oscillator.integrator import Backbone, integrate
from sdof.ufc_procedure import System, UfcProcedure
from workbench.curves import Curve
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.results import RateFactors, Result
from workbench.schema.component import ComponentT

Sides = tuple[Backbone, Backbone]  # With the load, and against it.


class HandOscillator(NamedTuple):
    """An elastic-plastic oscillator as a hand method has it, in SI. ``mass`` is the effective one.

    ``hardening`` and ``crushing`` are the factors that its resistance holds for those two effects.
    ``whole_mass`` is the effective mass with any lost cover put back.
    """

    mass: float
    stiffness: float
    resistance: float
    whole_mass: float
    hardening: float = 1.0
    crushing: float = 1.0
    dead_load_factor: float = 1.0


def without_hardening(case: ComponentT) -> ComponentT:
    """The same case with steel that is perfectly plastic, if it has any that hardens."""
    steel = case.material.steel
    if not (steel and steel.ultimate_strength):
        return case
    plain = {"ultimate_strength": None, "ultimate_strain": None}
    return case.model_copy(update={"steel": steel.model_copy(update=plain)})


def manuals_oscillator(
    case: ComponentT, procedure_for: Callable[[ComponentT], UfcProcedure[System]]
) -> HandOscillator:
    """That of ``sdof-ufc``, in the range that its response ends in."""
    trial, plain = procedure_for(case).solve(), procedure_for(without_hardening(case))
    unhardened = plain.idealise(trial.stage, False).resistance
    uncrushed = plain.idealise(trial.stage._replace(rotation=0.0), False)
    return HandOscillator(
        trial.load_mass_factor * trial.inbound.mass,
        trial.stiffness,
        trial.inbound.resistance,
        trial.load_mass_factor * uncrushed.mass,
        trial.inbound.resistance / unhardened,
        unhardened / uncrushed.resistance,
        case.material.dead_load_factor(trial.stage, case.ufc_factors),
    )


def reported_oscillator(result: Result) -> HandOscillator | None:
    """The one that a result describes by its period, and by its curve or its yield point; None if none."""
    if "natural_period" not in result:
        return None
    if (
        (curve := result.curves.get("resistance"))
        and len(curve.x) == 3
        and curve.y[1] == curve.y[2]
    ):
        resistance, reach = float(curve.y[1]), float(curve.x[1])
    elif {"yield_resistance", "ductility", "peak_displacement"} <= result.values.keys():
        resistance = result["yield_resistance"]
        reach = result["peak_displacement"] / (result["ductility"] or math.nan)
    else:
        return None
    if not (resistance > 0 and reach > 0 and result["natural_period"] > 0):
        return None
    mass = resistance / reach * (result["natural_period"] / math.tau) ** 2
    hardening = result.details.get("hardening_ratio", 1.0)
    return HandOscillator(mass, resistance / reach, resistance, mass, hardening)


def peak_on(
    inbound: Backbone,
    force: Pulse,
    rebound: Backbone | None = None,
    dead_load: float = 0.0,
    inbound_until: float | None = None,
    damping_ratio: float = 0.0,
) -> float:
    """An oscillator's peak in m under a pulse in N. Raises CollapseError if it has none."""
    if dead_load >= inbound.resistance.max():
        raise CollapseError(Finding("too-heavy"))
    motion = integrate(
        inbound, force, rebound=rebound, dead_load=dead_load, damping_ratio=damping_ratio
    )
    motion = motion if inbound_until is None else motion.until(inbound_until)
    if motion.ran_off:
        raise CollapseError(Finding("past-curve", in_rebound=motion.displacements[-1] < 0))
    return motion.peak


def reshaped(side: Backbone, curve: Curve, mass: float, stretch: float = 1.0) -> Backbone:
    """A backbone on this curve with one mass. It yields at ``stretch`` times the deflection of ``side``."""
    reach = stretch * side.yield_point.displacement
    return Backbone(*curve, mass, (reach, curve.at(reach)), stretch * side.elastic_limit)


@dataclass(frozen=True)
class SectionSteps(Generic[ComponentT]):
    """The steps that replace a hand method's spring by the one from the section analysis, in bending alone.

    ``sides`` gives that for a case at some rate factors, and ``rate_factors`` those that the response earns.
    The hand method's load-mass factor is kept throughout. Each step gives a peak in m.
    """

    case: ComponentT
    find_oscillator: Callable[[], HandOscillator]
    sides: Callable[[ComponentT, RateFactors], Sides]
    rate_factors: Callable[[], RateFactors]
    force: Pulse
    inbound_until: float | None

    @cached_property
    def _hand(self) -> HandOscillator:
        return self.find_oscillator()

    @cached_property
    def _plain(self) -> Sides:
        return self.sides(without_hardening(self.case), self.case.ufc_factors)

    @cached_property
    def at_own_rate(self) -> Sides:
        """The springs with hardening, at the rate factors that the response earns."""
        is_variable = self.case.has_variable_rate
        return self.sides(self.case, self.rate_factors() if is_variable else self.case.ufc_factors)

    def _peak(self, sides: list[Backbone], dead_load_factor: float = 1.0) -> float:
        dead_load = dead_load_factor * self.case.dead_load
        return peak_on(sides[0], self.force, sides[1], dead_load, self.inbound_until)

    def _unsoftened(self, sides: Sides, factor: float) -> list[Backbone]:
        """Each keeps the greatest resistance that it has reached. Its stiffness does not take the factor."""
        return [
            reshaped(side, _held(side.curve, factor, self.case), self._hand.mass, factor)
            for side in sides
        ]

    def as_reported(self) -> float:
        """The hand method's own oscillator, integrated under the load's own history."""
        return self._peak([Backbone.elastic_plastic(*self._hand[:3])] * 2)

    def stiffness(self) -> float:
        """The section analysis up to yield, scaled to the hand method's resistance."""
        levels = [side.yield_point.resistance for side in self._plain]
        factor = self._hand.resistance / levels[0]
        flat = [
            reshaped(side, _capped(side.curve, level), 1.0)
            for side, level in zip(self._plain, levels, strict=True)
        ]
        return self._peak(self._unsoftened((flat[0], flat[1]), factor), self._hand.dead_load_factor)

    def strength(self) -> float:
        """Its own strength too, with the hand method's allowances for hardening and crushing."""
        factor = self._hand.hardening * self._hand.crushing
        return self._peak(self._unsoftened(self._plain, factor), self._hand.dead_load_factor)

    def hardening(self) -> float:
        """The steel hardens as it is strained."""
        sides = self.sides(self.case, self.case.ufc_factors)
        return self._peak(self._unsoftened(sides, self._hand.crushing))

    def strain_rate(self) -> float:
        """A variable rate earns its own factors, in place of the manual's table."""
        return self._peak(self._unsoftened(self.at_own_rate, self._hand.crushing))

    def crushed_section(self) -> float:
        """The concrete softens as its law says, and keeps its cover."""
        return self.with_own_mass(self.at_own_rate)

    def with_own_mass(self, sides: Sides) -> float:
        """The peak on these springs as they are, with the hand method's load-mass factor."""
        return self._peak([reshaped(side, side.curve, self._hand.whole_mass) for side in sides])


def _capped(curve: Curve, level: float) -> Curve:
    """The curve with no resistance above ``level``, and a point where it first reaches that."""
    x, y = curve.x, np.maximum.accumulate(curve.y)
    after = int(np.searchsorted(y, level))
    if after < len(y):
        x = np.union1d(x, np.interp(level, y[after - 1 : after + 1], x[after - 1 : after + 1]))
    return Curve(x, np.minimum(np.interp(x, curve.x, y), level))


def _held(curve: Curve, factor: float, case: ComponentT) -> Curve:
    """The curve scaled both ways, never falling, and carried on level to the collapse deflection."""
    x, y = factor * curve.x, factor * np.maximum.accumulate(curve.y)
    if x[-1] >= case.collapse_deflection:
        return Curve(x, y)
    return Curve(np.append(x, case.collapse_deflection), np.append(y, y[-1]))
