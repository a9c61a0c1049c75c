"""What is particular to a member in the assessment of a component."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from workbench.assessment.component import ComponentAssessment, Forces, Gravity, SupportCheck
from workbench.assessment.design_check import limit_checks
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import (
    at_resistance,
    by_fixity,
    idealise,
    yield_deflection,
)
from workbench.calculation import RECORD, Lines
from workbench.checks import Check, covered_within, not_covered
from workbench.findings import Finding
from workbench.loads.pulses import Pulse, equivalent_triangle
from workbench.materials.material import (
    FULLY_PLASTIC,
    Material,
    MemberActions,
    SupportConditions,
    Use,
    note_shares,
)
from workbench.response.member_load import HINGES, member_pulse
from workbench.response.rebound import has_one_face, inbound_only_until
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, SupportForces, measures, value_of
from workbench.schema.member import Member, MemberCase
from workbench.units import GRAVITY

_DEEP = 4.0  # Span over depth below which plane sections do not hold (ACI 318's deep beam).
# The greatest moment of a dead load w, in w L^2.
_DEAD_MOMENTS = {"simple": 1 / 8, "fixed": 1 / 12, "propped": 1 / 8, "cantilever": 1 / 2}
# The elastic shear where the hogging ends, over that at the fixed end, under a uniform load.
_AT_CONTRAFLEXURE = {"fixed": 1 / math.sqrt(3), "propped": 0.6}
# Our assumptions. Under a point load shorter than this share of the period, an undamped Timoshenko beam
# has had up to 1.8 times the reaction that our methods give.
_SHORT_PULSE, _UNRESOLVED = 0.1, 2.0


def _elastic_share(member: Member) -> float:
    """Of a total load laid out as the blast is, what the more loaded support takes."""
    from_fixity = (
        1 / equivalent_system(member).support_yield if member.supports == "propped" else 0.0
    )
    return member.support_share + from_fixity


def _greatest_moment(member: Member, shear: float) -> float:
    """In N.m, of an elastic member that has this shear at its support, in N."""
    system = equivalent_system(member)
    per_moment = min(system.support_yield, system.span_yield)  # R L / M at the first hinge.
    moment = shear / _elastic_share(member) * member.span / per_moment
    if RECORD.is_on:
        lines = Lines(V_m=shear, L=member.span, k_Ve=_elastic_share(member), k_M=per_moment)
        lines.note("M_d = V_m*L/(k_Ve*k_M)", moment, "elastic beam theory")
    return moment


def _spread_resistance(case: MemberCase) -> float:
    """In N. A span collapses under w = 2 (sqrt(MP + M1) + sqrt(MP + M2))^2 / L^2, for end moments M1, M2."""
    beam, supports = idealise(case, FULLY_PLASTIC), case.member.supports
    ends = {"fixed": (1, 1), "propped": (1, 0)}.get(supports, (0, 0))
    roots = sum(math.sqrt(beam.span_moment + end * beam.support_moment) for end in ends)
    load = 2 * (beam.support_moment if supports == "cantilever" else roots**2) / case.member.span
    if RECORD.is_on:
        forms = {"simple": "8*M_P", "fixed": "8*(M_N + M_P)", "cantilever": "2*M_N"}
        line = f"R_g = {forms.get(supports, '2*(sqrt(M_P + M_N) + sqrt(M_P))**2')}/L"
        lines = Lines(M_N=beam.support_moment, M_P=beam.span_moment, L=case.member.span)
        lines.note(line, load, "plastic analysis")
    return load


class MemberAssessment(ComponentAssessment[MemberCase]):
    """A member is checked at the support that takes the most, and where its other bars take over."""

    def support(self, has_crushed: bool = False) -> SupportConditions:
        """The conditions there."""
        case, member = self.case, self.case.member
        to_zero_shear = (
            member.span * HINGES[member.supports] if member.loading == "uniform" else math.inf
        )
        if RECORD.is_on and to_zero_shear < math.inf:
            lines = Lines(L=member.span, k_z=HINGES[member.supports])
            lines.note("L_v = k_z*L", to_zero_shear, "statics")
        component, is_fixed = "slab" if case.is_slab else "beam", member.supports != "simple"
        return SupportConditions(
            component,
            is_fixed,
            case.ufc_setting,
            case.axial_load,
            to_zero_shear,
            has_crushed,
            has_pinned_end=member.supports == "propped",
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
        case, in_shear = self.case, self.case.analysis.shear_deformation
        if (slenderness := 2 * case.member.half_span / case.section.depth) < _DEEP:
            yield Finding("deep-member", slenderness=slenderness, least=_DEEP, in_shear=in_shear)
        if case.load.carried_mass:
            yield Finding("striker-rebound")
        elif inbound_only_until(case) is not None:
            yield Finding("one-face-rebound")
        elif case.load.adds_suction and has_one_face(case):
            yield Finding("one-face-suction")
        if case.member.loaded_width and case.load.unit != "Pa" and not case.member.has_area_loads:
            yield Finding("width-ignored")
        if case.member.damping_ratio or case.member.restraint_stiffness:
            yield from case.material.use_warnings(self.use())

    def use(self) -> Use:
        """How the member is held and loaded. A load that is no pressure acts on the loaded width."""
        case, member = self.case, self.case.member
        force = float(abs(case.load.pulse_on(case).points.y).max()) * case.force_per_load
        patches = case.patches()
        local = max(case.load.passing_peak, float(patches.peak.max()) if patches else 0.0)
        return Use(
            member.supports,
            member.span,
            member.loading == "uniform",
            max(force / (member.span * case.loaded_width), local),
            case.axial_load,
            case.slight_axial_load,
            member.restraint_stiffness > 0,
            member.gap,
            member.damping_ratio,
            case.analysis.strain_rate in ("ufc-far", "ufc-close"),
        )

    def _use_by(self, result: Result, ductility: float) -> Use:
        """The same, with how far it goes. ``ductility`` is the greater of its own and the manual's."""
        peak, back = (value_of(result, f"{way}_displacement", 0.0) for way in ("peak", "rebound"))
        own = max(value_of(result, name, 0.0) for name in ("ductility", "rebound_ductility"))
        return self.use()._replace(
            peak=max(peak, -back),
            ductility=max(ductility, -back / yield_deflection(self.case, reverse=True)),
            has_yielded=(own or ductility) > 1,
            is_modelled=not result.has("ignores"),
        )

    def other_sections(self, support: SupportCheck) -> Iterator[SupportCheck]:
        """Where the hogging ends, the bars of the span take over, and those of its far face are stretched.

        Under a uniform load the mechanism has there sqrt(MP / (MP + MN)) of the fixed end's shear, and so
        has the pinned end of a propped member. Under a point load the shear does not fall.
        """
        case, member = self.case, self.case.member
        if not case.material.cracks or member.supports not in _AT_CONTRAFLEXURE:
            return
        shares = [1.0, 1.0]
        for reverse in (False, True) if member.loading == "uniform" else ():
            beam = idealise(case, reverse=reverse)
            plastic = math.sqrt(beam.span_moment / (beam.span_moment + beam.support_moment))
            share = max(plastic, _AT_CONTRAFLEXURE[member.supports])
            # Springs shorten the hogging, to nothing at a pinned end.
            shares[reverse] = math.sqrt(share**2 + (1 - case.fixity) * (1 - share**2))
        shears = shares[0] * support.forces.shear, shares[1] * support.forces.rebound_shear
        if RECORD.is_on:
            note_shares("where the hogging ends", support.forces, shares)
        conditions = support.support._replace(is_fixed=False, to_zero_shear=math.inf)
        yield SupportCheck(case.material, conditions, SupportForces(*shears, *shears))

    def actions(self, result: Result, forces: Forces) -> MemberActions:
        """The greatest moment follows by statics from the shear, with the elastic distribution of moments."""
        case, member, at_support = self.case, self.case.member, forces["support"]
        shear = max(at_support.shear, at_support.rebound_shear)
        if RECORD.is_on:
            symbol = "V_s" if shear == at_support.shear else "V_r"
            Lines(**{symbol: shear}).note(f"V_m = {symbol}", shear)
        dead_moment = by_fixity(case, lambda each: _DEAD_MOMENTS[each.member.supports])
        # The hinges of a plastic design leave no end restraint (UFC 3-340-02 Table 5-10).
        length_factor = 2.0 if member.supports == "cantilever" else 1.0
        if member.moves_bodily:
            on_springs = math.pi * math.sqrt(case.gross_rigidity / case.euler_load) / member.span
            length_factor = max(length_factor, on_springs)
        # A method that leaves settings out may have left out P-delta, so all of its moment is first-order.
        is_first_order = case.axial_load <= 0 or result.has("ignores")
        # The manual's rules go by its own yield deflection, so a method cannot claim less than that gives.
        bending = value_of(result, "own_deflection", value_of(result, "peak_displacement", 0.0))
        ductility = max(
            bending / yield_deflection(case),
            *(value_of(result, name, 0.0) for name in ("ductility", "rebound_ductility")),
        )
        return MemberActions(
            case.axial_load,
            by_fixity(case, lambda each: _greatest_moment(each.member, shear)),
            max(at_support),
            ductility,
            member.span,
            case.ufc_factors,
            first_order=1.0 if is_first_order else max(1 - case.axial_load / case.euler_load, 0.0),
            dead_moment=dead_moment * member.dead_load * member.span**2,
            length_factor=length_factor,
            unbraced_length=member.unbraced_length,
            rate_setting=case.ufc_setting,
        )

    def axial_checks(self, result: Result, forces: Forces) -> Iterator[Check]:
        case = self.case
        if case.axial_load <= 0:
            return
        if result.has("outside-range") and result.has("ignores"):
            yield not_covered("axial", Finding("axial-load-ignored"))
            return
        yield from case.material.axial_checks(self.actions(result, forces))

    def gravity(self) -> Gravity:
        case, span = self.case, self.case.member.span
        resistance = by_fixity(case.at_static_strength(), _spread_resistance)
        if RECORD.is_on:
            lines = Lines(w_DL=case.member.dead_load, L=span)
            lines.note("W_g = w_DL*L", case.member.dead_load * span)
        return Gravity(case.member.dead_load * span, GRAVITY * case.line_mass * span, resistance)

    @property
    def is_restrained(self) -> bool:
        return self.case.restraint_stiffness > 0

    def static_shears(self, load: float) -> dict[str, float]:
        member = self.case.member
        share = 5 / 8 if member.supports == "propped" else member.support_share
        return {"support": share * member.dead_load * member.span + _elastic_share(member) * load}

    def _missing_sag_load(self) -> float:
        """In N. A load at mid-span gives a spread load's elastic sag if it is this much more than half of it.

        Between ends of fixity f, its share is (5 - 4 f) / (2 (4 - 3 f)). For a propped span it is 0.58.
        """
        case, member = self.case, self.case.member
        if member.loading != "mid-point":
            return 0.0
        fixity = case.fixity if member.supports == "fixed" else 0.0
        share = (5 - 4 * fixity) / (2 * (4 - 3 * fixity))
        if member.supports == "propped" and case.fixity == 1:
            share = 0.58
        return share * member.dead_load * member.span - case.dead_load

    def _with_whole_sag(self, result: Result) -> Result:
        """The quick methods put a dead load at the blast's own point. It then sags less than when spread, and
        puts less on a support that gives.
        """
        case, member, peak = self.case, self.case.member, result["peak_displacement"]
        own, stiffness = value_of(result, "own_deflection", peak), idealise(case).elastic_stiffness
        if "yield_resistance" in result and "ductility" in result:
            stiffness = result["yield_resistance"] * result["ductility"] / own
        sag = self._missing_sag_load() / stiffness
        left_out = member.support_share * (member.dead_load * member.span - case.dead_load)
        values = measures(
            peak_displacement=peak + sag + left_out / (member.support_stiffness or math.inf),
            own_deflection=own + sag,
            support_rotation=math.atan((own + sag) / member.arm),
            ductility=value_of(result, "ductility", 0.0) * (own + sag) / own,
        )
        return replace(result, values={**result.values, **values})

    def _reaction_checks(self, result: Result) -> Iterator[Check]:
        """A short point load's reaction comes from modes that no method here resolves."""
        pulse, period = member_pulse(self.case), value_of(result, "natural_period", 0.0)
        is_short = not period or equivalent_triangle(pulse).duration < _SHORT_PULSE * period
        if self.case.load.carried_mass or is_short:
            usage = max(
                (each.utilisation or 0.0 for each in result.checks if each.name == "direct-shear"),
                default=0.0,
            )
            yield covered_within(
                "first-instant", _UNRESOLVED * usage, 1.0, "1", Finding("reaction-unresolved")
            )

    def own_design_checks(
        self, result: Result, forces: Forces, limit: ResponseLimit
    ) -> Iterator[Check]:
        case, actions = self.case, self.actions(result, forces)
        yield from case.material.stability_checks(actions)
        if case.material.has_conditions_of_use:
            yield from case.material.use_checks(self._use_by(result, actions.ductility))
        if limit.is_ufc:
            yield from case.material.detailing_checks(case.member.supports)
        if case.member.loading != "uniform":
            yield from self._reaction_checks(result)
            if (
                case.dead_load
                and "spreads_dead_load" not in result.details
                and value_of(result) > 0
            ):
                yield from limit_checks(self._with_whole_sag(result), limit)
        if weight := GRAVITY * case.load.carried_mass:
            resistance = (
                idealise(case.at_static_strength(), FULLY_PLASTIC).resistance - case.dead_load
            )
            if weight >= resistance:
                yield covered_within("gravity", weight, resistance, "N", Finding("heavy-striker"))
