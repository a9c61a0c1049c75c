"""The assessment of a frame's own members: under gravity, and under the sway that a method gives it.

``fe`` reports the forces in the members. For any other method they are bounded by hand from its drift.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from workbench.assessment.design_check import limit_checks
from workbench.checks import Check, assumed, compared, not_covered
from workbench.findings import Finding
from workbench.loads.shapes import load_of
from workbench.materials.material import MemberActions, SupportConditions
from workbench.materials.section_moduli import plastic_modulus
from workbench.materials.steel_sections import SteelI
from workbench.materials.steel_stability import hinge_moment
from workbench.materials.structural_steel import StructuralSteel
from workbench.response.drifts import MemberForces, member_forces
from workbench.response_limits import ResponseLimit, named_limits
from workbench.results import RateFactors, Result, SupportForces, measures, value_of
from workbench.schema.frame import FrameCase
from workbench.schema.member import Member, MemberCase, MemberSettings
from workbench.units import GRAVITY

_HINGED = 0.95  # Our assumption: at this share of its plastic moment a section has begun to turn as a hinge.


@dataclass(frozen=True)
class FrameAssessment:
    """Storeys and floors are counted from 0 at the ground. Values are in SI."""

    case: FrameCase

    def material(self, section: SteelI) -> StructuralSteel:
        """One of its sections, in the frame's steel."""
        return StructuralSteel(section, self.case.steel)

    @cached_property
    def factors(self) -> RateFactors:
        """The manual's rate factors for this case."""
        return self.material(self.case.frame.columns[0]).rate_law.tabulated(
            self.case.analysis.strain_rate
        )

    def _static_moment(self, section: SteelI, axial_load: float = 0.0) -> float:
        strength = self.case.steel.yield_strength
        return hinge_moment(
            strength * plastic_modulus(section), axial_load / (strength * section.area)
        )

    def column_load(self, storey: int, is_outer: bool) -> float:
        """Gravity on one column, by its tributary width."""
        frame, density = self.case.frame, self.case.steel.density
        width = frame.bay_width / (2 if is_outer or frame.bays == 1 else 1)
        return sum(
            self.case.line_load(above) * width
            + density * GRAVITY * frame.columns[above].area * frame.heights[above]
            for above in range(storey, frame.storeys)
        )

    def _end_moments(self, floor: int) -> tuple[float, float]:
        """What the two ends of an outer beam can carry. At an outer joint the columns may hinge first."""
        frame, own = self.case.frame, self._static_moment(self.case.frame.beam(floor))
        by_columns = sum(
            self._static_moment(frame.columns[storey], self.column_load(storey, is_outer=True))
            for storey in range(floor, min(floor + 2, frame.storeys))
        )
        outer = min(own, by_columns)
        return outer, outer if frame.bays == 1 else own

    def gravity_check(self) -> Check:
        """The worse of a column's squash load and a beam's mechanism, at static strength.

        A beam whose ends carry M1 and M2 collapses under w = 2 (sqrt(Mp + M1) + sqrt(Mp + M2))^2 / L^2.
        """
        frame, checks = self.case.frame, []
        for floor, column in enumerate(frame.columns):
            own = self._static_moment(frame.beam(floor))
            roots = sum(math.sqrt(own + end) for end in self._end_moments(floor))
            collapse = 2 * roots**2 / frame.bay_width**2
            checks.append(compared("gravity", self.case.line_load(floor), collapse, "N/m"))
            squash = self.material(column).squash_load
            checks.append(compared("gravity", self.column_load(floor, is_outer=False), squash, "N"))
        return max(checks, key=lambda check: check.severity)

    def _gravity_moment(self, floor: int) -> float:
        """At an outer joint: w L^2 / 12, less what the joint's turning relieves, and at most its strength."""
        frame = self.case.frame
        columns = sum(
            4 * frame.columns[storey].inertia / frame.heights[storey]
            for storey in range(floor, min(floor + 2, frame.storeys))
        )
        fixity = columns / (columns + 2 * frame.beam(floor).inertia / frame.bay_width)
        return float(
            min(
                fixity * self.case.line_load(floor) * frame.bay_width**2 / 12,
                *self._end_moments(floor),
            )
        )

    def _gravity_rotation(self, floor: int) -> float:
        """A beam's sag over half of its span, with that moment at both ends."""
        span, rigidity = (
            self.case.frame.bay_width,
            self.case.steel.modulus * self.case.frame.beam(floor).inertia,
        )
        sag = (
            5 * self.case.line_load(floor) * span**4 / 384
            - self._gravity_moment(floor) * span**2 / 8
        )
        return math.atan(2 * sag / (rigidity * span))

    def _drift(self, result: Result, storey: int) -> float:
        """That of a storey, or the greatest if the method does not say. There is none above the roof."""
        if storey == self.case.frame.storeys:
            return 0.0
        return value_of(result, f"envelope_drift_{storey + 1}", result["max_storey_drift"])

    def _estimated_rotation(self, result: Result) -> float:
        """A column's end turns from its chord by no more than the drift.

        A beam's end turns by its sag, and by the plastic part of the drift.
        """
        drift = result["max_storey_drift"]
        plastic = 1 - 1 / max(value_of(result, "ductility", math.inf), 1.0)
        in_beams = (
            self._gravity_rotation(floor)
            + plastic * max(self._drift(result, floor + n) for n in (0, 1))
            for floor in range(self.case.frame.storeys)
        )
        return max(math.atan(drift), *in_beams)

    def _column_sway_moment(self, result: Result, storey: int) -> float:
        """A drift d gives at most 6 E I d / h and Mp; over a pinned base, at most 3 E I d / h."""
        frame = self.case.frame
        if storey == frame.storeys:
            return 0.0
        column = frame.columns[storey]
        stiffness = 6 * column.inertia / float(frame.heights[storey])
        if storey == 0 and frame.bases == "pinned":
            stiffness /= 2
            if frame.storeys == 1:
                beams = 6 * min(frame.bays, 2) * frame.beam(0).inertia / frame.bay_width
                stiffness = 1 / (1 / stiffness + 1 / beams)
        elastic = self.case.steel.modulus * stiffness * self._drift(result, storey)
        return min(elastic, self.factors.steel_yield * self._static_moment(column))

    def _sway_moments(self, result: Result, storey: int) -> tuple[float, float]:
        """At the ends of a column and of a beam, which takes no more than its columns give it."""
        frame, beam = self.case.frame, self.case.frame.beam(storey)
        below, above = (self._column_sway_moment(result, storey + n) for n in (0, 1))
        drift = max(self._drift(result, storey + n) for n in (0, 1))
        elastic = 6 * self.case.steel.modulus * beam.inertia * drift / frame.bay_width
        return below, min(
            elastic, self.factors.steel_yield * self._static_moment(beam), below + above
        )

    def _estimated_forces(self, result: Result, storey: int) -> tuple[MemberForces, MemberForces]:
        """In a column and in a beam. The sway shears of the beams above all bear on the leeward column."""
        frame = self.case.frame
        span, load = frame.bay_width, self.case.line_load(storey)
        in_column, in_beam = self._sway_moments(result, storey)
        overturning = sum(
            2 * self._sway_moments(result, above)[1] / span
            for above in range(storey, frame.storeys)
        )
        axial = max(
            self.column_load(storey, is_outer=False),
            self.column_load(storey, is_outer=True) + overturning,
        )
        column, beam = (
            self.factors.steel_yield * self._static_moment(each)
            for each in (frame.columns[storey], frame.beam(storey))
        )
        in_column = min(in_column + self._gravity_moment(storey), column)
        return (
            MemberForces(axial, in_column, 2 * in_column / float(frame.heights[storey])),
            MemberForces(
                0.0, min(in_beam + load * span**2 / 8, beam), load * span / 2 + 2 * in_beam / span
            ),
        )

    def _members(self, result: Result) -> Iterator[tuple[StructuralSteel, MemberActions]]:
        """The worst column and the worst beam of each storey."""
        frame, rotation = self.case.frame, result["member_rotation"]
        for storey, column in enumerate(frame.columns):
            forces = member_forces(result.details, storey) or self._estimated_forces(result, storey)
            sections = (column, float(frame.heights[storey])), (frame.beam(storey), frame.bay_width)
            for (section, length), (axial, moment, shear) in zip(sections, forces, strict=True):
                plastic = self.factors.steel_yield * self._static_moment(section, axial)
                # A member bent in double curvature yields at an end rotation of Mp L / 6 E I.
                at_yield = plastic * length / (6 * self.case.steel.modulus * section.inertia)
                ductility = moment / plastic if plastic else math.inf
                if ductility > _HINGED and at_yield:
                    ductility = max(rotation / at_yield, ductility)
                yield (
                    self.material(section),
                    MemberActions(axial, moment, shear, ductility, length, self.factors),
                )

    def assessed(self, result: Result) -> Result:
        """A result that has a drift, with its members' rotation and their checks of strength.

        Sway buckling and the hinges' loss of moment are in the analysis, so a column's own check is of its
        axial load alone.
        """
        if "member_rotation" not in result:
            result = result.with_values(measures(member_rotation=self._estimated_rotation(result)))
        support = SupportConditions("beam", True, self.case.analysis.strain_rate)
        checks: list[Check] = []
        for material, actions in self._members(result):
            checks.append(
                material.shear_checks(support, SupportForces(actions.shear, 0.0, 0.0, 0.0))[0]
            )
            if actions.axial_load > 0:
                checks += material.axial_checks(actions._replace(moment=0.0))
        return replace(result, checks=tuple(checks))

    def rotation_limit(self, limit: ResponseLimit | None) -> ResponseLimit:
        """For the members. If the design has none: the manual's, or the drift allowed if that is more."""
        if limit and limit.rotation < math.inf:
            return ResponseLimit(limit.name, rotation=limit.rotation, source=limit.source)
        manual = named_limits("frame")["category 1"]
        allowed = (
            min(limit.drift, limit.displacement / self.case.frame.heights.sum()) if limit else 0.0
        )
        if allowed > manual.rotation:
            return ResponseLimit(
                "your limit", rotation=math.atan(allowed), source="the sway that the case allows"
            )
        return ResponseLimit(manual.name, rotation=manual.rotation, source=manual.source)

    def _with_pinned_share(self, check: Check) -> Check:
        """The models send half of the ground storey's load to its base. A pinned one takes only 3/8."""
        frame = self.case.frame
        if frame.bases != "pinned" or check.demand is None or check.capacity is None:
            return check
        gain = 1 + frame.heights[0] / (8 * frame.exposed_heights.sum())
        source = f"{check.source}; the sway is raised for the load that a pinned base passes up"
        return compared(check.name, gain * check.demand, check.capacity, check.unit, source)

    def design_checks(self, result: Result, limit: ResponseLimit) -> Iterator[Check]:
        """Those that a ``[design]`` block adds, but for the windward columns'."""
        for check in limit_checks(result, limit._replace(rotation=math.inf)):
            yield self._with_pinned_share(check)
        yield self.gravity_check()
        frame, support = self.case.frame, SupportConditions("beam", True, "none")
        for floor in range(frame.storeys):
            shear = self.case.line_load(floor) * frame.bay_width / 2
            yield from self.material(frame.beam(floor)).static_shear_checks(
                support, shear, "gravity"
            )
        yield assumed("diaphragm", Finding("has-diaphragms"))
        yield assumed("connections", Finding("is-connected"))
        if "member_rotation" not in result:
            yield not_covered("member-rotation", Finding("not-checked"))
            return
        turning = self.rotation_limit(limit)
        yield compared(
            "member-rotation", result["member_rotation"], turning.rotation, "rad", turning.source
        )
        for material, actions in self._members(result):
            yield from material.stability_checks(actions)

    def windward_columns(self) -> Iterator[MemberCase]:
        """Each storey's, as a bare member between floors under its gravity load and its strip of the blast.

        An end is fixed, but for a pinned base, and a top whose roof beam is weaker than the column.
        """
        case, frame = self.case, self.case.frame
        load = load_of(case.load.pulse().scaled(case.line_load_per_load), "N/m")
        for storey, column in enumerate(frame.columns):
            is_top = storey == frame.storeys - 1
            pins = int(storey == 0 and frame.bases == "pinned")
            pins += is_top and plastic_modulus(frame.beam(storey)) < plastic_modulus(column)
            member = Member.model_construct(
                span=float(frame.heights[storey]),
                supports=("fixed", "propped", "simple")[pins],
                axial_load=self.column_load(storey, is_outer=True),
            )
            yield MemberCase.model_construct(
                format=case.format,
                name=case.name,
                kind="member",
                member=member,
                section=column,
                steel=case.steel,
                load=load,
                analysis=MemberSettings.model_construct(strain_rate=case.analysis.strain_rate),
            )

    def section_warnings(self) -> Iterator[Finding]:
        """Those that its sections would get as members, each once."""
        frame = self.case.frame
        found: list[Finding] = []
        for storey, column in enumerate(frame.columns):
            found += self.material(column).section_warnings(
                self.column_load(storey, is_outer=False)
            )
            found += self.material(frame.beam(storey)).section_warnings(0.0)
        return iter(dict.fromkeys(found))
