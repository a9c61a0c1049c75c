"""What is particular to a plate in the assessment of a component."""

from collections.abc import Iterator, Mapping

from workbench.assessment.component import ComponentAssessment, Forces, Gravity
from workbench.assessment.plate_capacity import mechanism_pulse, plate_capacity, sector_forces
from workbench.assessment.plate_steps import note_critical_section
from workbench.calculation import RECORD
from workbench.checks import Check
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.material import Material, SupportConditions
from workbench.quantities import quantities
from workbench.response.rebound import plate_has_one_face, plate_inbound_only_until
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, SupportForces, measures, value_of
from workbench.schema.plate import DIRECTIONS, EDGES, PlateCase
from workbench.units import GRAVITY

# The shorter span over the thickness. Below it, shear adds over a fifth to the deflection.
_THICK = 5.0
# Our assumption: past this many thicknesses of deflection, the ring of thrust in a sliding plate is large.
_WRINKLING = 3.0
# What a metre-wide strip asks for, as a plate's quantities call it.
_PER_WIDTH = {
    "ties_required": "tie_ratio_required",
    "diagonal_bars_required": "diagonal_steel_required",
}


class PlateAssessment(ComponentAssessment[PlateCase]):
    """Each supported edge is checked as the support of a metre-wide strip that spans across it."""

    def supports(self, has_crushed: bool) -> dict[str, tuple[Material, SupportConditions]]:
        case, found = self.case, {}
        for sector in plate_capacity(case).pattern.sectors:
            strip = case.strip(DIRECTIONS[sector.edge // 2])
            support = SupportConditions(
                "strip", case.plate.edges.supports[sector.edge] == "fixed", case.ufc_setting
            )
            # The strip's shear falls between the face and the critical section as the sector's does.
            depth = strip.shear_depth(support)
            fall = max(1 - sector.shear(depth) / sector.shear(), 1e-6)
            support = support._replace(to_zero_shear=depth / fall, has_crushed=has_crushed)
            if RECORD.is_on:
                note_critical_section(case, sector, depth, support.to_zero_shear)
            found[EDGES[sector.edge]] = strip, support
        return found

    def mechanism_forces(self) -> dict[str, SupportForces]:
        pattern = plate_capacity(self.case).pattern
        return sector_forces(pattern, pattern.resistance, 0.0)

    def support_quantities(self, values: Mapping[str, Mapping[str, float]]) -> dict[str, Measure]:
        """The forces along each edge, and of the rest the greatest at any edge."""
        found: dict[str, float] = {}
        for name in next(iter(values.values())):
            if f"{name}_{{edge}}" in quantities():
                found |= {f"{name}_{edge}": own[name] for edge, own in values.items()}
            else:
                found[_PER_WIDTH.get(name, name)] = max(own[name] for own in values.values())
        return measures(**found)

    def least_moment(self) -> float:
        return min(strip.span_moment for strip in plate_capacity(self.case).strips)

    def equivalent_pulse(self) -> Pulse:
        return mechanism_pulse(self.case)

    def own_warnings(self, result: Result) -> Iterator[Finding]:
        plate, cracks = self.case.plate, self.case.material.cracks
        if (slenderness := 2 * plate.half_span / plate.thickness) < _THICK:
            yield Finding("thick-plate", slenderness=slenderness, least=_THICK)
        if cracks and plate.in_plane == "held":
            yield Finding("arching")
        thicknesses = value_of(result) / plate.thickness
        if not cracks and plate.in_plane == "free" and thicknesses > _WRINKLING:
            yield Finding("wrinkling", thicknesses=thicknesses)
        if plate_inbound_only_until(self.case) is not None:
            yield Finding("one-face-rebound")
        elif self.case.load.adds_suction and plate_has_one_face(self.case):
            yield Finding("one-face-suction")

    def gravity(self) -> Gravity:
        case, area = self.case, self.case.plate.area
        resistance = plate_capacity(case.at_static_strength()).pattern.resistance
        return Gravity(case.dead_load, GRAVITY * case.area_mass * area, resistance * area)

    @property
    def is_restrained(self) -> bool:
        return self.case.plate.in_plane == "held"

    def static_shears(self, load: float) -> dict[str, float]:
        pressure = (self.case.dead_load + load) / self.case.plate.area
        forces = sector_forces(plate_capacity(self.case).pattern, pressure, 0.0)
        return {edge: each.shear for edge, each in forces.items()}

    def own_design_checks(
        self, result: Result, forces: Forces, limit: ResponseLimit
    ) -> Iterator[Check]:
        case = self.case
        for way, span in zip(DIRECTIONS, case.plate.spans, strict=True):
            ends = {span.start, span.end}
            if limit.is_ufc and ends != {"free"}:
                is_cantilever = len(case.plate.edges.supported) == 1
                supports = "fixed" if "fixed" in ends else "simple"
                yield from case.strip(way).detailing_checks(
                    "cantilever" if is_cantilever else supports
                )
