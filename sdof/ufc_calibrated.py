"""``sdof-ufc-calibrated``: the procedure of UFC 3-340-02, with a few changes that are fitted to FE.

It is still one elastic-plastic oscillator, whose peak can be read from the manual's chart. Its stiffness,
resistance and mass follow from a trial deflection, which is changed until the chart gives it back.
The formulas are ours, and docs/hand-method.md numbers them as the comments here do.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from sdof.oscillator.analysis import elastic_plastic_curve
from sdof.oscillator.exact import peak_response
from sdof.oscillator.integrator import Backbone, integrate
from sdof.oscillator.motion import Motion
from workbench.curves import Curve
from workbench.errors import CollapseError, NotApplicableError
from workbench.findings import Finding
from workbench.loads.pulses import Friedlander, Pulse, equivalent_triangle
from workbench.materials.strain_rate import StrainRates
from workbench.resources import data_rows
from workbench.response.peaks import peak_values
from workbench.results import Result, collapsed, measures
from workbench.schema.component import ComponentCase

# Between these ductilities the stiffness falls from the elastic one to the manual's equivalent KE.
_HINGES_FORM = (0.5, 2.0)
_CRACKING_POWER = 2 / 3
# The chart is read again with this multiple of the load, to see how steep it is there.
_HEAVIER = 1.1
# Our numerical choices: the least and greatest steps of the search for a bracket, and the root's tolerance.
_LEAST_STEP, _GREATEST_STEP, _SETTLED = 1.2, 2.0, 1e-6


class Fitted(NamedTuple):
    """The constants for one material. ``data/hand_constants.csv`` has their values and meanings."""

    strength: float
    first_yield: float
    hardening: float
    spread_hardening: float
    plastic_mass: float
    damping: float
    strain_rate: float
    cracking: float = 0.0
    tension: float = 0.0
    higher_modes: float = 0.0
    membrane_stiffness: float = 0.0


@cache
def declared_constants(family: str) -> dict[str, tuple[float, float, float]]:
    """Each constant of a family of cases, with its lower bound, its upper bound and its fitted value."""
    return {
        row["constant"]: (float(row["lower_bound"]), float(row["upper_bound"]), float(row["value"]))
        for row in data_rows("hand_constants.csv")
        if row["family"] == family
    }


def fitted_spread(case: ComponentCase) -> float:
    """The factor either way that holds the peak of ``fe`` in 9 of 10 like cases that it was fitted to.

    Raises NotApplicableError for a material that it was not fitted to.
    """
    family = f"{case.material.family}-{case.kind}"
    tension = "yes" if case.material.tensile_strength else "no"
    for row in data_rows("hand_spread.csv"):
        if row["family"] == family and row["tension"] in ("", tension):
            return float(row["spread"])
    raise NotApplicableError(Finding("no-calibration", family=family))


def outside_fit(family: str, ratios: Mapping[str, float]) -> Iterator[Finding]:
    """A reason for each of these numbers that is beyond the cases which the constants were fitted to."""
    for row in data_rows("hand_range.csv"):
        if row["family"] == family and row["ratio"] in ratios:
            value = ratios[row["ratio"]] / float(row["scale"])
            low, high = float(row["from"]), float(row["to"])
            if not low <= round(value, 9) <= high:
                yield Finding("outside-fit", name=row["meaning"], value=value, low=low, high=high)


def not_in_fit(settings: Mapping[str, object]) -> tuple[Finding, ...]:
    """For settings that none of those cases had: a reason that names those which this case has."""
    given = [name for name, value in settings.items() if value]
    return (Finding("not-in-fit", settings=given),) if given else ()


class Properties(NamedTuple):
    """What is worked out once for a component. All are in SI, and for the total load.

    Attributes
    ----------
    mass
        With no load-mass factor.
    mass_factors
        The manual's load-mass factors: the mean up to the mechanism, and the plastic one.
    nominal, first_yield, plastic
        The resistances of the mechanism with each of those moments at its hinges.
    cracking
        The same with the cracking moments, for each Pa of stress at the face.
    stiffnesses
        The manual's elastic and equivalent stiffnesses, but with the cracked inertia.
    gross_ratio
        The gross inertia over the cracked one.
    is_spread
        Whether the moment is nearly constant around its only hinge, which then yields gradually.
    axial_gain, axial_stress, geometric_stiffness
        What an axial load adds to the resistance, its mean stress, and what P-delta takes from the stiffness.
    membrane
        What membrane action adds to a large deflection's resistance, as a share of it for each m.
    """

    mass: float
    mass_factors: tuple[float, float]
    nominal: float
    first_yield: float
    plastic: float
    cracking: float
    stiffnesses: tuple[float, float]
    gross_ratio: float
    is_spread: bool
    damping_ratio: float
    axial_gain: float = 0.0
    axial_stress: float = 0.0
    geometric_stiffness: float = 0.0
    membrane: float = 0.0

    @property
    def yield_displacement(self) -> float:
        """X0: the manual's XE, but with the cracked inertia."""
        return self.nominal / self.stiffnesses[1]

    @property
    def period(self) -> float:
        """T0: the period that goes with X0."""
        return math.tau * math.sqrt(self.mass_factors[0] * self.mass / self.stiffnesses[1])


class Oscillator(NamedTuple):
    """What the chart is entered with: the effective mass in kg, and the spring in N/m and N."""

    mass: float
    stiffness: float
    resistance: float

    @property
    def period(self) -> float:
        """In s."""
        return math.tau * math.sqrt(self.mass / self.stiffness)


@dataclass(frozen=True)
class CalibratedProcedure:
    """For one component under ``force``, in N. :mod:`workbench.response.rebound` has ``inbound_until``."""

    case: ComponentCase
    properties: Properties
    constants: Fitted
    force: Pulse
    inbound_until: float | None

    @cached_property
    def duration_ratio(self) -> float:
        """T / T0, where T is the duration of the triangle with the load's peak and impulse."""
        return equivalent_triangle(self.force).duration / self.properties.period

    def stress_ratio(self, ductility: float) -> float:
        """The steel's mean stress over the dynamic yield stress that the properties were found with."""
        case, steel, fitted = self.case, self.case.material.steel, self.constants
        factors, strain = case.ufc_factors, steel.yield_strength / steel.modulus
        tabulated = steel.yield_strength * factors.steel_yield
        if case.has_variable_rate:  # (1)
            rate = fitted.strain_rate * strain * math.sqrt(ductility) / self.properties.period
            factors = case.material.rate_law.at(StrainRates(rate, rate))
        stress = steel.yield_strength * factors.steel_yield
        if steel.ultimate_strength and steel.ultimate_strain and ductility > 1:  # (2)
            growth = fitted.spread_hardening if self.properties.is_spread else fitted.hardening
            share = min(growth * math.sqrt((ductility - 1) * strain / steel.ultimate_strain), 1.0)
            stress += share * max(steel.ultimate_strength * factors.steel_ultimate - stress, 0.0)
        return stress / tabulated

    def inertia_ratio(self, trial: float) -> float:
        """(5): the effective inertia over the cracked one, at a trial deflection in m.

        A dead load that has cracked the concrete leaves less of its stiffness for the blast.
        """
        own, case = self.properties, self.case
        load = (case.material.tensile_strength + own.axial_stress) * own.cracking
        if load <= 0:
            return 1.0
        cracks_at = (
            load / (own.gross_ratio * own.stiffnesses[1]) / math.sqrt(1 + case.dead_load / load)
        )
        uncracked = min(self.constants.cracking * cracks_at / trial, 1.0) ** _CRACKING_POWER
        return 1 + (own.gross_ratio - 1) * uncracked

    def oscillator(self, trial: float) -> Oscillator:
        """The oscillator for a trial deflection in m."""
        own, fitted, tensile = self.properties, self.constants, self.case.material.tensile_strength
        ductility = trial / own.yield_displacement
        past_yield = max(ductility, 1.0)

        # (3) and (4): a spread hinge reaches its plastic moment only slowly.
        resistance = fitted.strength * own.plastic
        if own.is_spread:
            resistance -= (resistance - fitted.first_yield * own.first_yield) / math.sqrt(
                past_yield
            )
        resistance *= self.stress_ratio(ductility)
        resistance += fitted.tension * tensile * own.cracking + own.axial_gain

        # (5) and (6): the stiffness falls from elastic to equivalent as the hinges form.
        inertia = self.inertia_ratio(trial)
        stiffness = inertia * float(np.interp(inertia * ductility, _HINGES_FORM, own.stiffnesses))

        # (7) and (11): a short pulse also excites the higher modes of a plate.
        elastic, plastic = own.mass_factors
        factor = elastic + (fitted.plastic_mass * plastic - elastic) * (1 - 1 / past_yield)
        factor *= 1 - fitted.higher_modes * max(1 - 2 * self.duration_ratio, 0.0)

        # (8): P-delta acts at the mean deflection past yield.
        stiffness -= own.geometric_stiffness
        resistance -= own.geometric_stiffness * own.yield_displacement * (1 + past_yield) / 2

        # (9) and (12): damping and membrane action take up energy, as a stronger and stiffer spring would.
        damped = 1 + fitted.damping * own.damping_ratio * math.sqrt(past_yield)
        stretch = own.membrane * trial
        return Oscillator(
            factor * own.mass,
            stiffness * damped * (1 + (fitted.membrane_stiffness * stretch) ** 2),
            resistance * damped * math.hypot(1, stretch),
        )

    def motion(self, oscillator: Oscillator, multiple: float = 1.0) -> Motion:
        """Under a multiple of the load. The spring is as strong both ways, as the chart's is."""
        backbone = Backbone.elastic_plastic(*oscillator)
        motion = integrate(backbone, self.force, scale=multiple, dead_load=self.case.dead_load)
        return motion if self.inbound_until is None else motion.until(self.inbound_until)

    def chart(self, oscillator: Oscillator, multiple: float = 1.0) -> float:
        """The peak in m that the manual's chart gives, or would for this load; infinite if it has none."""
        force, dead_load = self.force, self.case.dead_load
        if oscillator.stiffness <= 0 or oscillator.resistance <= dead_load:
            return math.inf
        if dead_load or not isinstance(force, Friedlander):
            return self.motion(oscillator, multiple).peak
        load = (multiple * force.peak, force.duration, force.decay)
        return float(peak_response(*oscillator, *load).displacement)

    def solve(self) -> float:
        """The least deflection in m that the chart gives back. Raises CollapseError if there is none."""
        from scipy.optimize import brentq

        limit = self.case.collapse_deflection

        @cache
        def excess(logarithm: float) -> float:
            trial = math.exp(logarithm)
            return math.log(min(self.chart(self.oscillator(trial)), 10 * limit) / trial)

        # Start from the elastic range, since with P-delta there is a second answer, which is unstable.
        here = math.log(min(self.properties.yield_displacement, limit) * _HINGES_FORM[0])
        is_rising = excess(here) > 0
        while True:
            step = max(abs(excess(here)), math.log(_LEAST_STEP))
            there = here - 2 * step
            if is_rising:
                there = min(here + min(step, math.log(_GREATEST_STEP)), math.log(limit))
            if (excess(there) > 0) != is_rising:
                return math.exp(brentq(excess, here, there, xtol=_SETTLED))
            if there == here:
                raise CollapseError(Finding("past-curve", in_rebound=False))
            here = there

    def result(
        self, arm: float, family: str, ratios: Mapping[str, float], unlike: Iterable[Finding]
    ) -> Result:
        """The peak, and why it is outside the range, if it is.

        ``ratios`` are the component's own numbers, and ``unlike`` any other reasons to be outside it.
        It gives no rebound and no forces on the supports, since nothing here was fitted to those.
        """
        own = self.properties
        ratios = {
            **ratios,
            "duration_ratio": self.duration_ratio,
            "cracking_ratio": self.case.material.tensile_strength * own.cracking / own.nominal,
            "dead_ratio": self.case.dead_load / own.nominal,
            "damping_ratio": own.damping_ratio,
            "suction_ratio": self.force.suction / self.force.impulse,
        }

        def outside() -> Iterator[Finding]:
            for reason in (*unlike, *outside_fit(family, ratios)):
                yield Finding("outside-range", reason=reason)

        try:
            peak = self.solve()
        except CollapseError as collapse:
            return collapsed(collapse.finding).with_findings(*outside())
        oscillator = self.oscillator(peak)
        motion, reach = self.motion(oscillator), own.yield_displacement
        values = peak_values(peak, motion.time_of_peak, oscillator.period, reach, arm)
        values |= measures(yield_resistance=self.oscillator(reach).resistance)
        ratios |= {
            "rotation": math.atan(peak / arm),
            "ductility": peak / reach,
            "steepness": self.chart(oscillator, _HEAVIER) / peak,
            "sway_share": abs(own.geometric_stiffness) * peak / (own.plastic + abs(own.axial_gain)),
        }
        inbound = slice(motion.peak_index + 1)
        curves = {
            "displacement": Curve(motion.times[inbound], motion.displacements[inbound]),
            "resistance": elastic_plastic_curve(*oscillator[1:], peak),
        }
        return Result(
            "ok",
            values,
            curves=curves,
            assumptions=(f"load-mass factor {oscillator.mass / own.mass:.3f}",),
            details={"hardening_ratio": self.stress_ratio(peak / reach), **ratios},
            findings=tuple(outside()),
        )
