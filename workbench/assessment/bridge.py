"""The assessment of a deck: its own weight, the shear in its girders, and its rebound.

``fe`` follows the rebound and reports the girders' shears. For any other method both are estimated from its
peak, by taking the worst girder as an elastic-plastic simple span.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.assessment.bridge_capacity import (
    composite_rigidity,
    deck_weight,
    plastic_moment,
    plastic_section,
)
from workbench.assessment.design_check import limit_checks
from workbench.checks import Check, assumed, compared, covered_within, not_covered
from workbench.findings import Finding
from workbench.materials.compactness import shear_buckling_force, web_limit
from workbench.materials.material import MemberActions, SupportConditions
from workbench.materials.section_moduli import plastic_modulus
from workbench.materials.structural_steel import StructuralSteel
from workbench.response.bridge_load import bridge_load, patch_shares
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, RateFactors, Result, SupportForces, measures
from workbench.schema.bridge import BridgeCase
from workbench.units import GRAVITY

_UNIFORM = 384 / 5  # The stiffness of a simple span under a uniform load, in EI / L^3.
# The symmetric modes that are added to the first, and the samples of the load along half of the span and in
# time. Shear deformation, which is left out, would damp the part of any higher mode.
_HIGHER_MODES, _STATIONS, _TIMES = (3, 5, 7), 17, 400
_FIRST_YIELD = (
    0.7  # Our assumption: the share of its plastic moment at which a composite girder first yields.
)


@dataclass(frozen=True)
class BridgeAssessment:
    """Values are in SI, and for one girder. Deflections are downward, from where gravity leaves the deck."""

    case: BridgeCase

    @property
    def girder(self) -> StructuralSteel:
        """The bare steel section."""
        return StructuralSteel(self.case.section, self.case.steel)

    @cached_property
    def _factors(self) -> RateFactors:
        return self.girder.rate_law.tabulated(self.case.analysis.strain_rate)

    @property
    def _weight(self) -> float:
        return deck_weight(self.case) / self.case.deck.girders

    @cached_property
    def _sagging(self) -> tuple[float, float]:
        """The composite girder's stiffness and resistance, with the widest slab."""
        deck = self.case.deck
        stiffness = _UNIFORM * composite_rigidity(self.case, deck.slab_widths.max()) / deck.span**3
        moment = self._factors.steel_yield * plastic_moment(self.case) / deck.girders
        return stiffness, 8 * moment / deck.span

    @cached_property
    def _hogging(self) -> tuple[float, float]:
        """The same against the load, where the slab has cracked and the steel section is alone."""
        section, steel, span = self.case.section, self.case.steel, self.case.deck.span
        moment = self._factors.steel_yield * steel.yield_strength * plastic_modulus(section)
        return _UNIFORM * steel.modulus * section.inertia / span**3, 8 * moment / span

    def gravity_check(self) -> Check:
        """Its weight against 8 Mp / L, at static strength and with no help from arching."""
        case = self.case
        return compared(
            "gravity", deck_weight(case), 8 * plastic_moment(case) / case.deck.span, "N"
        )

    def _resistance(self, peak: float) -> float:
        """What the girder carries at its peak, with its own weight."""
        stiffness, ultimate = self._sagging
        return min(self._weight + stiffness * peak, ultimate)

    def _rise(self, peak: float) -> float:
        """How far the rebound takes it above the shape in which it has no moment, by its energy.

        At that shape it still has (R - W)^2 / 2k - W^2 / 2k of its swing, for a resistance R at the peak and
        a weight W. That goes into lifting the weight and bending the steel section.
        """
        weight, (stiffness, ultimate) = self._weight, self._hogging
        energy = ((self._resistance(peak) - weight) ** 2 - weight**2) / (2 * self._sagging[0])
        if energy <= 0:
            return 0.0
        elastic = (math.sqrt(weight**2 + 2 * stiffness * energy) - weight) / stiffness
        if elastic * stiffness <= ultimate:
            return elastic
        return (energy + ultimate**2 / (2 * stiffness)) / (ultimate + weight)

    def _estimated_rebound(self, peak: float) -> float:
        stiffness, resistance = self._sagging[0], self._resistance(peak)
        unloading = min(resistance, 2 * (resistance - self._weight)) / stiffness
        return peak - unloading - self._rise(peak)

    @cached_property
    def _ringing(self) -> float:
        """What the higher modes add to the reaction of the worst girder, as a simple span by itself.

        Mode n has w = (n pi / L)^2 sqrt(EI / m). A load whose modal force has the Fourier amplitude F at
        that frequency leaves it with a reaction of 2 n pi F sqrt(EI / m) / L^2. The modes add in size.
        """
        deck, load = self.case.deck, bridge_load(self.case)
        stations, times = np.linspace(0, deck.span / 2, _STATIONS), np.linspace(0, load.end, _TIMES)
        impulses = np.diff(load.node_impulses(patch_shares(load, deck, stations), times))
        speed = deck.span**2 * math.sqrt(self._sagging[0] / (_UNIFORM * self._weight / GRAVITY))
        total = np.zeros(deck.girders)
        for number in _HIGHER_MODES:
            wave = number * math.pi / deck.span
            modal = 2 * np.sin(wave * stations) @ impulses.reshape(deck.girders, _STATIONS, -1)
            total += (
                2
                * wave
                * speed
                / deck.span
                * np.abs(modal @ np.exp(1j * wave**2 * speed * times[1:]))
            )
        return float(total.max())

    def _forces(self, result: Result) -> SupportForces:
        if result.supports and "support" in result.supports:
            return result.supports["support"]
        peak, (stiffness, ultimate) = result["peak_displacement"], self._hogging
        inbound, rebound = (
            self._resistance(peak) / 2,
            min(stiffness * self._rise(peak), ultimate) / 2,
        )
        pull = max(rebound, self._ringing - self._weight / 2)
        return SupportForces(inbound, rebound, inbound + self._ringing, pull)

    def assessed(self, result: Result, sag: float) -> Result:
        """A result with its rebound, its shear, and rotations that count the ``sag`` under its own weight."""
        peak, arm = result["peak_displacement"], self.case.deck.span / 2
        result = result.with_values(measures(rebound_displacement=self._estimated_rebound(peak)))
        forces, (_, _, lower, upper) = self._forces(result), result.values["peak_displacement"]
        rotations = (
            None if each is None else math.atan((each + sag) / arm) for each in (lower, upper)
        )
        values = {"support_rotation": Measure(math.atan((peak + sag) / arm), "rad", *rotations)}
        values |= measures(
            gravity_sag=sag,
            rebound_rotation=math.atan(max(-result["rebound_displacement"] - sag, 0.0) / arm),
            support_shear=forces.shear,
            dynamic_reaction=forces.reaction,
            rebound_reaction=forces.rebound_reaction,
        )
        # A user's method may state greater rotations or forces than its peak implies.
        values = {
            name: max(each, result.values.get(name, each), key=lambda measure: measure.value)
            for name, each in values.items()
        }
        forces = forces._replace(
            shear=values["support_shear"].value, reaction=values["dynamic_reaction"].value
        )
        support = SupportConditions("beam", False, self.case.analysis.strain_rate)
        checks = self.girder.shear_checks(support, forces)
        return replace(result, values={**result.values, **values}, checks=checks)

    def design_checks(self, result: Result, limit: ResponseLimit) -> Iterator[Check]:
        """Those that a ``[design]`` block adds."""
        yield from limit_checks(result, limit)
        yield self.gravity_check()
        yield from self.girder.static_shear_checks(
            SupportConditions("beam", False, "none"), self._weight / 2, "gravity"
        )
        yield assumed("connections", Finding("is-connected"))
        if "peak_displacement" not in result:
            return
        case, forces = self.case, self._forces(result)
        if case.load.adds_suction and not result.supports:
            yield not_covered("rebound", Finding("uplift-not-followed"))
        if max(forces) > shear_buckling_force(case.section, case.steel):
            yield assumed("web-stiffeners", Finding("has-stiffeners"))
        yield self._sagging_check(result["peak_displacement"])
        if forces.rebound_reaction > 0:
            yield assumed("hold-down", Finding("is-held-down"))
        if rise := self._rise(result["peak_displacement"]):
            stiffness, ultimate = self._hogging
            moment = min(stiffness * rise, ultimate) * case.deck.span / 8
            ductility = stiffness * rise / ultimate
            actions = MemberActions(0.0, moment, 0.0, ductility, case.deck.span, self._factors)
            yield from self.girder.stability_checks(actions)

    def _sagging_check(self, peak: float) -> Check:
        """The slab holds the top flange. A yielding web must be compact over twice its compressed depth."""
        case, section = self.case, self.case.section
        if self._resistance(peak) < _FIRST_YIELD * self._sagging[1]:
            return Check("local-buckling", "pass", source="the girders stay elastic under the slab")
        compressed = plastic_section(case)[1] - case.deck.slab_thickness - section.flange_thickness
        ratio, most = (
            2 * max(compressed, 0.0) / section.web_thickness,
            web_limit(case.steel.yield_strength, 0.0),
        )
        return covered_within("local-buckling", ratio, most, "1", Finding("may-buckle-locally"))
