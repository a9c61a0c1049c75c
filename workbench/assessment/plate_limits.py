"""Where a plate's result, by any method, stands among the response limits and in shear."""

import math
from dataclasses import replace

from sdof.plate.resistance import plate_resistance
from sdof.plate.ufc_stages import idealise_plate
from workbench.assessment.damage_levels import on_the_ladder
from workbench.assessment.member_capacity import rate_factors
from workbench.assessment.plate import edge_shear_values
from workbench.materials.plate_layout import plate_strip
from workbench.response.plate_damage import edge_details, edge_forces
from workbench.results import Measure, Result, SupportForces
from workbench.schema.plate import EDGES, PlateCase

_SWINGS = (
    ("peak_displacement", 1.0, "support_rotation", "ductility"),
    ("rebound_displacement", -1.0, "rebound_rotation", "rebound_ductility"),
)


def plate_arm(case: PlateCase) -> float:
    """In m, over which any method's deflection is support rotation: the manual's shortest sector."""
    return idealise_plate(case).pattern.arm


def with_demands(case: PlateCase, result: Result) -> Result:
    """With its support rotations; and with the ductilities of ``sdof``'s yield, if it gives none."""
    values = dict(result.values)
    for name, sense, rotation, ductility in _SWINGS:
        if name not in values:
            continue
        swing = max(sense * result[name], 0.0)
        bounds = [end and math.atan(end / plate_arm(case)) for end in values[name][2:]]
        values.setdefault(rotation, Measure(math.atan(swing / plate_arm(case)), "rad", *bounds))
        if ductility not in values:
            curve = plate_resistance(case, rate_factors(plate_strip(case)), reverse=sense < 0)
            values[ductility] = Measure(swing / curve.yield_point.displacement, "1")
    return replace(result, values=values)


def _with_forces(case: PlateCase, result: Result) -> Result:
    """A method that gives neither forces nor a resistance has those of ``sdof``'s curve up to its peak."""
    if edge_forces(result.details) or "yield_resistance" in result.values:
        return result
    peak = result["peak_displacement"]
    forward = plate_resistance(case, rate_factors(plate_strip(case)), peak)
    total = max(forward.curve.greatest_until(peak), forward.curve.at(peak))
    edges = zip(EDGES, forward.edge_shares(peak), case.plate.edges.supports, strict=True)
    forces = {
        edge: SupportForces(share * total, 0.0, share * total, 0.0)
        for edge, share, support in edges
        if support != "free"
    }
    return replace(result, details={**result.details, **edge_details(forces)})


def judged(case: PlateCase, result: Result) -> Result:
    """The result with its rotations, the limit that it meets, and its shears."""
    if "peak_displacement" not in result.values:
        return result
    result = on_the_ladder(with_demands(case, result), bool(case.concrete))
    if result.status != "ok":
        return result
    return replace(
        result,
        values={
            **result.values,
            **edge_shear_values(case, _with_forces(case, result)),
            **result.values,
        },
    )
