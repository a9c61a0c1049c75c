"""The procedure of ``sdof`` for a member or a plate.

The component is an oscillator whose resistance comes from the analysis of its sections. Each kind gives
its motion as a :class:`ComponentResponse`. All that is read from that motion is here, once.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Self, TypeVar

from sdof.oscillator.integrator import Backbone
from sdof.oscillator.motion import Motion
from workbench.calculation import RECORD, Step
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError, CollapseError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.strain_rate import StrainRates
from workbench.response.damage import LoadAtRest, damage_findings, lost_resistance
from workbench.response.peaks import peak_values, rebound_demands
from workbench.response.sheet_steps import factor_lines, force_lines, resistance_lines
from workbench.results import STATIC, RateFactors, Result, SupportForces, collapsed, measures
from workbench.schema.component import ComponentCase
from workbench.yield_point import YieldPoint

# Our choice: a component is near collapse if this many times its load would collapse it.
NEAR_COLLAPSE_LOAD = 1.1
# What the first crest gives by itself; and all that :func:`peaks` gives, which needs no support forces.
CREST_QUANTITIES = frozenset(
    {"peak_displacement", "time_of_peak", "natural_period", "support_rotation"}
)
PEAK_QUANTITIES = CREST_QUANTITIES.union(
    ("ductility", "yield_resistance", "own_deflection", "rebound_own_deflection"),
    ("rebound_displacement", "rebound_resistance", "rebound_ductility", "rebound_rotation"),
)


class ComponentResponse(ABC):
    """The motion of a component's oscillator at one set of rate factors, under a multiple of one pulse."""

    case: ComponentCase
    factors: RateFactors
    pulse: Pulse
    multiple: float
    inbound: Backbone
    follows_rebound: bool

    @property
    @abstractmethod
    def motion(self) -> Motion:
        """Its whole history, with the rebound if that is followed."""

    @property
    @abstractmethod
    def arm(self) -> float:
        """The length in m over which displacement is support rotation."""

    @abstractmethod
    def scaled(self, multiple: float) -> Self:
        """The response to another multiple of the pulse, at the same rate factors."""

    @abstractmethod
    def strain_rates(self) -> StrainRates:
        """The mean rates on the way to the peak."""

    @abstractmethod
    def resistance(self, reverse: bool) -> tuple[Curve, YieldPoint]:
        """Its curve and yield point, with the load or against it."""

    @abstractmethod
    def static_resistance(self, reach: float, reverse: bool) -> Curve:
        """The curve with no rate factors, at least as far as ``reach`` m."""

    @abstractmethod
    def failure_usages(
        self, reach: float, reverse: bool
    ) -> Mapping[str, Mapping[str, Array | float]]:
        """For each place, how near it is to crushing and to rupture at a displacement of ``reach`` m."""

    @abstractmethod
    def support_forces(self) -> tuple[dict[str, SupportForces], dict[str, Curve]]:
        """The greatest forces at each support, and any histories of them."""

    def own_demands(self) -> Result:
        """The values that differ, and any findings, if part of its movement is that of its supports."""
        return Result()

    def section_steps(self) -> Iterable[Step]:
        """For the calculation sheet: its sections, its mass, and the size of its model."""
        return ()

    def details(self, heavier: Self) -> dict[str, float]:
        """What a calibration may use besides the quantities. ``heavier`` is under a little more load."""
        return {}

    @property
    def has_collapsed(self) -> bool:
        """Whether it ran off the end of its resistance curve."""
        return self.motion.ran_off


ResponseT = TypeVar("ResponseT", bound=ComponentResponse)


def at_converged_rates(
    case: ComponentCase, start: RateFactors, respond: Callable[[RateFactors], ResponseT]
) -> ResponseT:
    """The response at the starting rate factors.

    At a variable rate, it is repeated until the factors match the strain rates of the response.
    """
    return (
        case.material.rate_law.settle(start, respond) if case.has_variable_rate else respond(start)
    )


def analyse_component(respond: Callable[[], ComponentResponse]) -> Result:
    """``sdof``: the peaks and the damage, the forces on the supports, and how near it is to collapse."""
    try:
        response = respond()
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    result = full_result(response)
    if result.status != "ok":
        return result
    result, heavier = with_rate_findings(response, result), response
    try:
        heavier = response.scaled(NEAR_COLLAPSE_LOAD)
        check_standing(heavier)
    except (CollapseError, AnalysisError):
        result = result.with_findings(Finding("near-collapse", multiple=NEAR_COLLAPSE_LOAD))
    return result.changed(details=response.details(heavier))


def with_rate_findings(response: ComponentResponse, result: Result) -> Result:
    """Its result, with a finding for any strain rate beyond those that the rate laws were made for."""
    case = response.case
    if result.status != "ok" or not case.has_variable_rate:
        return result
    return result.with_findings(*case.material.rate_law.out_of_range(response.strain_rates()))


def full_result(response: ComponentResponse) -> Result:
    """The peaks of a response, with its curves and the forces on its supports."""
    supports, histories = response.support_forces()
    return peaks(response).changed(
        curves={
            "resistance": response.inbound.curve,
            **response.motion.curves,
            **histories,
        },
        assumptions=(response.case.describe_factors(response.factors),),
        rate_factors=response.factors,
        supports=supports,
        steps=_steps(response) if RECORD.is_on else (),
    )


def _steps(response: ComponentResponse) -> tuple[Step, ...]:
    """For the calculation sheet: the load, the factors, and the key points of the curves."""
    case, inbound, pulse = response.case, response.inbound, response.pulse
    load = force_lines(pulse, case.load.unit, pulse.scaled(case.force_per_load), case.face)
    factors = factor_lines(response.factors, case.has_variable_rate, case.material.cracks)
    reach = max(response.motion.peak, inbound.yield_point.displacement)
    curve = resistance_lines(inbound.curve, reach, Mek_=inbound.mass)
    curve.note("T_N = 2*pi*sqrt(Mek_1*Xk_1/Rk_1)", inbound.period)
    curve.note("X_m", response.motion.peak, "Me(x) x'' + R(x) = F(t), integrated on that curve")
    curve.note("n_points", len(inbound.mass)).note("n_samples", len(response.motion.times))
    return (*load.steps, *factors.steps, *response.section_steps(), *curve.steps)


def peaks(response: ComponentResponse) -> Result:
    """How far a response goes each way, and what that does to the component."""
    try:
        standing_findings, own = check_standing(response), response.own_demands()
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    motion, inbound, arm = response.motion, response.inbound, response.arm
    at_yield, resistance = inbound.yield_point
    values = peak_values(motion.peak, motion.time_of_peak, inbound.period, at_yield, arm)
    values |= measures(yield_resistance=resistance)
    if response.follows_rebound:
        _, in_rebound = response.resistance(reverse=True)
        values |= motion.rebound_values() | rebound_demands(
            motion.rebound, in_rebound.displacement, arm
        )
    found = damage(response, motion.peak, reverse=False)
    if motion.rebound < 0:
        found += damage(response, -motion.rebound, reverse=True)
    findings = tuple(dict.fromkeys((*found, *standing_findings, *own.findings)))
    return Result("ok", {**values, **own.values}, findings=findings)


def damage(response: ComponentResponse, reach: float, reverse: bool) -> list[Finding]:
    """What has crushed or broken at a displacement of ``reach`` m in one direction."""
    places = response.failure_usages(reach, reverse).items()
    found = [each for place, usages in places for each in damage_findings(usages, place)]
    return [*found, *lost_resistance(response.resistance(reverse)[0], reach)]


def check_standing(response: ComponentResponse) -> list[Finding]:
    """Raises CollapseError if the motion has no peak, or ends where the component cannot stand."""
    case, motion, inbound = response.case, response.motion, response.inbound
    end = motion.displacements[-1]
    if motion.ran_off and motion.resistances[-1] * end <= 0:
        raise CollapseError(Finding("resistance-lost", in_rebound=end < 0))
    if motion.ran_off or max(motion.peak, -motion.rebound) > case.collapse_deflection:
        raise CollapseError(Finding("past-curve", in_rebound=end < 0))
    if response.factors == STATIC:
        return []
    scale = case.force_per_load * response.multiple
    load = LoadAtRest.after(
        motion.time_of_peak, response.pulse, scale, inbound.period, case.dead_load
    )
    if not load.needs_checking(inbound.curve.at(motion.peak), response.factors, case.axial_load):
        return []
    if motion.rebound < 0:
        LoadAtRest().check(
            response.static_resistance(-motion.rebound, reverse=True), -motion.rebound
        )
    return load.check(response.static_resistance(motion.peak, reverse=False), motion.peak)
