"""``sdof`` for a beam, column or one-way slab. ``sdof/component.py`` reads the peaks from its motion."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from sdof.component import (
    NEAR_COLLAPSE_LOAD,
    ComponentResponse,
    analyse_component,
    at_converged_rates,
    full_result,
    peaks,
    with_rate_findings,
)
from sdof.member import span_kernel
from sdof.member.equivalent_oscillator import EquivalentMember, starting_member
from sdof.member.moment_curvature import moment_curvature
from sdof.member.reactions import member_forces
from sdof.member.resistance import CELLS
from sdof.member.support_springs import bounded_by_firm, own_deflections
from sdof.oscillator.integrator import Backbone
from sdof.oscillator.motion import Motion
from workbench.assessment.member_capacity import note_mass
from workbench.calculation import Step
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError, CollapseError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.moment_curvature import MomentCurvature, mean_strain_rates
from workbench.materials.strain_rate import StrainRates
from workbench.response.damage import failure_usages
from workbench.response.member_load import HINGES, assumed_shape, member_pulse
from workbench.response.own_deflection import own_demands
from workbench.response.sheet_steps import section_lines
from workbench.results import RateFactors, Result, SupportForces, collapsed, measures, value_of
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint

# Our allowance: a pushover to this share of the collapse deflection is complete.
_WHOLE_CURVE = 0.99
_SHAPE_PASSES = 5  # Our choice: by then the deflected shape and the load on it agree.
_MOSTLY_BENDING = (
    0.5  # Our choice of the share of a peak below which its own deflection is in doubt.
)
_LEAST_SENSITIVITY = 0.01  # Our floor, so that a calibration can take its logarithm.


@dataclass
class MemberResponse(ComponentResponse):
    """Raises CollapseError for a member that does not stand before the blast."""

    member: EquivalentMember
    pulse: Pulse
    multiple: float = 1.0

    def __post_init__(self) -> None:
        member = self.member
        if member.instability:
            raise CollapseError(member.instability)
        self.case, self.factors, self.inbound = member.case, member.factors, member.inbound
        self.follows_rebound = member.inbound_until is None

    @cached_property
    def in_bending(self) -> Motion:
        """The motion if it unloaded as in bending alone, which is enough for its first peak."""
        return self.member.respond(self.pulse, self.multiple)

    @cached_property
    def motion(self) -> Motion:
        return self.member.with_rebound(self.in_bending, self.pulse, self.multiple)

    @property
    def has_collapsed(self) -> bool:
        return self.in_bending.ran_off

    @property
    def arm(self) -> float:
        return self.member.case.member.arm

    def scaled(self, multiple: float) -> Self:
        return replace(self, multiple=multiple)

    def with_converged_rates(self) -> "MemberResponse":
        """At the rate factors that go with its own motion."""
        return at_converged_rates(
            self.case, self.factors, lambda trial: replace(self, member=self.member.at(trial))
        )

    def strain_rates(self) -> StrainRates:
        forward, motion = self.member.forward, self.in_bending
        curvatures = forward.at(span_kernel.SPAN_CURVATURE, motion.displacements)
        return mean_strain_rates(*forward.span, motion.times, curvatures)

    def resistance(self, reverse: bool) -> tuple[Curve, YieldPoint]:
        backbone = self.member.rebound if reverse else self.inbound
        return backbone.curve, backbone.yield_point

    def static_resistance(self, reach: float, reverse: bool) -> Curve:
        static = self.member.at_static_strength
        return (static.rebound if reverse else static.inbound).curve

    def failure_usages(self, reach: float, reverse: bool) -> Mapping[str, Mapping[str, Array]]:
        member = self.member
        places = (
            ("support",) if member.case.member.supports == "cantilever" else ("span", "support")
        )
        hinges = (member.backward if reverse else member.forward).hinges(reach)
        return {place: failure_usages(*hinge) for place, hinge in zip(places, hinges, strict=False)}

    def own_demands(self) -> Result:
        member, geometry = self.member, self.member.case.member
        if not geometry.moves_bodily:
            return Result()
        own = own_deflections(geometry, member.forward, self.motion)
        result = own_demands(own, self.arm, member.own_yield_point, self.follows_rebound)
        if not self._bound:
            is_soft = own.max() < _MOSTLY_BENDING * self.motion.peak
            return result.with_findings(Finding("mostly-on-springs")) if is_soft else result
        if (firm := peaks(self._bound)).status != "ok":
            raise CollapseError(firm.findings[0])
        return bounded_by_firm(
            result.with_values(measures(peak_displacement=self.motion.peak)), firm
        )

    @cached_property
    def _bound(self) -> "MemberResponse | None":
        """The response on firm supports, if the load is concentrated and the member moves bodily.

        Such a load bends a member against its own inertia, however soft its supports are. One mode misses
        that, so the demands are not taken below those on firm supports.
        """
        case = self.member.case
        is_spread = case.member.loading == "uniform" and not case.load.varying_key
        if is_spread or not case.member.moves_bodily:
            return None
        return replace(self, member=self.member.on_firm_supports)

    def support_forces(self) -> tuple[dict[str, SupportForces], dict[str, Curve]]:
        forces, reaction = member_forces(self.member, self.motion, self.pulse, self.multiple)
        if self._bound:
            firm = self._bound.support_forces()[0]["support"]
            forces = forces._replace(
                shear=max(forces.shear, firm.shear),
                rebound_shear=max(forces.rebound_shear, firm.rebound_shear),
            )
        return {"support": forces}, {"reaction": reaction}

    def section_steps(self) -> Iterator[Step]:
        case, forward, peak = self.member.case, self.member.forward, self.motion.peak
        places = ("in the span", "at a support")[case.member.supports == "cantilever" :]
        hinges = zip(
            places,
            filter(None, (forward.span, forward.support)),
            forward.hinges(peak),
            strict=False,
        )
        for place, (bending, _), (_, strains) in hinges:
            reach = max(
                abs(float(strains.curvature)),
                2 * min(bending.yield_curvature, bending.curvature[-1]),
            )
            yield from section_lines(
                Curve(*bending[:2]), bending.yield_curvature, reach, place
            ).steps
        yield from note_mass(case, case.line_mass * case.member.span).note("n_cells", CELLS).steps

    def details(self, heavier: Self) -> dict[str, float]:
        """``sensitivity`` is the slope of ln(peak) against ln(load)."""
        case, curve, peak, thrust = self.member.case, self.inbound.curve, self.in_bending.peak, 0.0
        if case.restraint_stiffness:
            thrust = abs(
                float(self.member.forward.at(span_kernel.AXIAL_FORCE, peak)) - case.axial_load
            )
        sensitivity = math.log(heavier.motion.peak / self.motion.peak, NEAR_COLLAPSE_LOAD)
        return {
            "suddenness": self.member.suddenness(self.pulse),
            "softening": 1 - curve.at(peak) / max(curve.greatest_until(peak), curve.at(peak)),
            "membrane_ratio": thrust / case.squash_load,
            "sensitivity": max(sensitivity, _LEAST_SENSITIVITY),
        }


def analyse_member(case: MemberCase) -> Result:
    """``sdof``: resistance from the section analysis, with mass factors that follow its shape."""
    return analyse_component(lambda: _solve_response(starting_member(case)))


def member_peaks(case: MemberCase, start: RateFactors | None) -> Result:
    """Its peaks alone, from a guess at its rate factors. Raises CollapseError if it cannot stand."""
    response = _solve_response(EquivalentMember.of(case, start or case.starting_factors))
    return with_rate_findings(response, peaks(response))


def _solve_response(member: EquivalentMember) -> MemberResponse:
    """Integrates the oscillator.

    A load that varies over the face does work on the deflected shape. That shape follows from the peak,
    so for such a load the analysis is repeated.
    """
    case, plastic_share = member.case, 1.0
    for _ in range(_SHAPE_PASSES if case.patches() else 1):
        response = MemberResponse(member, member_pulse(case, plastic_share)).with_converged_rates()
        member, reach = response.member, response.inbound.yield_point.displacement
        plastic_share = 1 - reach / max(response.in_bending.peak, reach)
    return response


def analyse_on_curve(
    case: MemberCase, pushover: Curve, yield_point: YieldPoint, factors: RateFactors
) -> Result:
    """``sdof-fe-resistance``: the same oscillator and mass factors on another resistance curve."""
    own = EquivalentMember.of(case, factors)
    inbound, points = own.inbound, np.searchsorted(own.inbound.displacement[:-1], pushover.x)
    assert inbound.inertia is not None
    mass, inertia = inbound.mass[points], inbound.inertia[points]
    member = replace(
        own, inbound=Backbone(*pushover, mass, yield_point, inbound.elastic_limit, inertia)
    )
    try:
        response = MemberResponse(
            member, _solve_response(own).pulse if case.patches() else member_pulse(case)
        )
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    is_short = pushover.y[-1] > 0 and pushover.x[-1] < _WHOLE_CURVE * case.collapse_deflection
    if response.has_collapsed and response.in_bending.displacements[-1] > 0 and is_short:
        raise AnalysisError(Finding("past-fe-curve"))
    return replace(full_result(response), assumptions=())


def deflected_shape(case: MemberCase, result: Result) -> tuple[Curve, Curve]:
    """For a drawing of ``sdof``'s peak: its elastic and plastic parts in their shapes, and its hinges."""
    member, peak = case.member, result["peak_displacement"]
    x = np.linspace(0, 1, 121)
    own = value_of(result, "own_deflection", peak)
    y = own * assumed_shape(member.supports, x, 1 - 1 / max(result["ductility"], 1.0))
    # The rest is bodily movement, which is drawn as a turn if a cantilever's root has only that spring.
    y += (peak - own) * (1.0 if member.support_stiffness else x)
    in_span = 0.5 if member.loading == "mid-point" else HINGES[member.supports]
    places = {"cantilever": [[0.0]], "fixed": [[in_span], [0.0, 1.0]]}.get(
        member.supports, [[in_span], [0.0]]
    )
    forward = EquivalentMember.of(case, result.rate_factors or RateFactors()).forward
    usages = (float(np.interp(peak, forward.curve.x, each)) for each in forward.over_yield())
    hinges = np.array(
        [at for each, usage in zip(places, usages, strict=False) if usage >= 1 for at in each]
    )
    return Curve(member.span * x, y), Curve(member.span * hinges, np.interp(hinges, x, y))


def section_curve(case: MemberCase, factors: RateFactors) -> MomentCurvature:
    """The main hinge's moment-curvature, to crushing, softening over the section's own depth."""
    layout = case.material.layout(factors, case.section.depth)
    layout = layout.flipped() if case.member.supports == "cantilever" else layout
    return moment_curvature(layout, case.member.axial_load)
