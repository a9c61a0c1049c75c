"""A plate's shear at each edge against the strengths of UFC 3-340-02, which are a member's."""

from dataclasses import replace

from sdof.plate.ufc_stages import idealise_plate
from workbench.assessment.member import rc_shear, shear_values
from workbench.assessment.yield_lines import Sector, YieldLines
from workbench.materials.plate_layout import plate_strip
from workbench.response.plate_damage import edge_forces
from workbench.results import Measure, Result, SupportForces
from workbench.schema.member import MemberCase, Supports
from workbench.schema.plate import DIRECTIONS, EDGES, PlateCase

# A strip's quantities, as they are named and measured along an edge. The greatest of each is given.
_PER_WIDTH = {
    "shear_stress": ("shear_stress", "Pa"),
    "ties_required": ("tie_ratio_required", "1"),
    "diagonal_bars_required": ("diagonal_steel_required", "m^2/m"),
    "shear_utilisation": ("shear_utilisation", "1"),
    "direct_shear_utilisation": ("direct_shear_utilisation", "1"),
}
_AT_EACH_EDGE = ("support_shear", "dynamic_reaction", "rebound_reaction")


def sector_forces(pattern: YieldLines, inbound: float, rebound: float) -> dict[str, SupportForces]:
    """In N/m, at these resistances in Pa. The manual leaves the load itself out (section 3-15)."""
    return {
        EDGES[each.edge]: SupportForces(*[inbound * each.shear(), rebound * each.shear()] * 2)
        for each in pattern.sectors
    }


def _edge_strip(case: PlateCase, sector: Sector) -> MemberCase:
    """The strip across an edge, with the span over which its shear falls as the sector's does."""
    support: Supports = "fixed" if case.plate.edges.supports[sector.edge] == "fixed" else "simple"
    strip = plate_strip(case, DIRECTIONS[sector.edge // 2], support, with_shear_steel=True)
    if not case.concrete:
        return strip
    depth = rc_shear(strip).depth
    fall = max(1 - sector.shear(depth) / sector.shear(), 1e-6)
    member = strip.member.model_copy(update={"span": 2 * depth / fall})
    return strip.model_copy(update={"member": member})


def edge_shear_values(case: PlateCase, result: Result) -> dict[str, Measure]:
    """The forces per length of each edge, and the most that any asks for or uses of its strength.

    A method that gives no forces of its own has the manual's, from the resistance that it reaches.
    """
    pattern = idealise_plate(case).pattern
    if not (forces := edge_forces(result.details)):
        ultimate = result.values.get("yield_resistance", (pattern.resistance * case.plate.area,))[0]
        reached = min(result.values.get("ductility", (1.0,))[0], 1.0)
        forces = sector_forces(pattern, reached * ultimate / case.plate.area, 0.0)
    checks = {
        EDGES[each.edge]: shear_values(
            _edge_strip(case, each), replace(result, supports=forces[EDGES[each.edge]])
        )
        for each in pattern.sectors
    }
    values = {
        f"{name}_{edge}": Measure(own[name].value, "N/m")
        for name in _AT_EACH_EDGE
        for edge, own in checks.items()
        if name in own
    }
    for name, (shown, unit) in _PER_WIDTH.items():
        if found := [own[name].value for own in checks.values() if name in own]:
            values[shown] = Measure(max(found), unit)
    return values
