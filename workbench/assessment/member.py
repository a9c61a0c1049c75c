"""What is particular to a member in the assessment of a component."""

import math
from collections.abc import Iterator, Mapping

from workbench.assessment.component import ComponentAssessment
from workbench.assessment.member_capacity import at_resistance, idealise
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.material import Material, SupportConditions
from workbench.response.member_load import HINGES, member_pulse
from workbench.response.rebound import inbound_only_until
from workbench.results import Measure, Result, SupportForces, measures
from workbench.schema.member import MemberCase

_DEEP = 4.0  # Span over depth below which plane sections do not hold (ACI 318's deep beam).


class MemberAssessment(ComponentAssessment[MemberCase]):
    """A member is checked at the support that takes the most."""

    def support(self, has_crushed: bool = False) -> SupportConditions:
        """The conditions there."""
        case, member = self.case, self.case.member
        to_zero_shear = (
            member.span * HINGES[member.supports] if member.loading == "uniform" else math.inf
        )
        component, is_fixed = "slab" if case.is_slab else "beam", member.supports != "simple"
        return SupportConditions(
            component, is_fixed, case.ufc_setting, case.axial_load, to_zero_shear, has_crushed
        )

    def shear_capacity(self) -> float:
        """Its strength under the load, in N, before any crushing."""
        return self.case.material.shear_capacity(self.support())

    def supports(self, has_crushed: bool) -> dict[str, tuple[Material, SupportConditions]]:
        return {"support": (self.case.material, self.support(has_crushed))}

    def mechanism_forces(self) -> dict[str, SupportForces]:
        beam = idealise(self.case)
        return at_resistance(self.case.member, beam.resistance, beam.support_moment)

    def support_quantities(self, values: Mapping[str, Mapping[str, float]]) -> dict[str, Measure]:
        return measures(**values["support"])

    def least_moment(self) -> float:
        beam = idealise(self.case)
        only = {"simple": beam.span_moment, "cantilever": beam.support_moment}
        return only.get(self.case.member.supports, min(only.values()))

    def equivalent_pulse(self) -> Pulse:
        return member_pulse(self.case)

    def own_warnings(self, result: Result) -> Iterator[Finding]:
        case = self.case
        if (slenderness := 2 * case.member.half_span / case.section.depth) < _DEEP:
            yield Finding("deep-member", slenderness=slenderness, least=_DEEP)
        if case.load.carried_mass:
            yield Finding("striker-rebound")
        elif inbound_only_until(case) is not None:
            yield Finding("one-face-rebound")
        if case.member.loaded_width and case.load.unit != "Pa":
            yield Finding("width-ignored")
