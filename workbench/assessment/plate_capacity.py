"""A plate's strength as UFC 3-340-02 has it: the moments of its strips, and its yield lines."""

from functools import partial
from typing import NamedTuple

import numpy as np

from workbench.assessment.yield_lines import YieldLines, yield_lines
from workbench.curves import Array
from workbench.loads.pulses import Pulse
from workbench.materials.material import Flexure, Stage
from workbench.response.plate_load import plate_pulse
from workbench.results import SupportForces
from workbench.schema.plate import DIRECTIONS, EDGES, PlateCase


class PlateCapacity(NamedTuple):
    """``strips`` are a metre wide, and span along the length and along the height."""

    strips: tuple[Flexure, Flexure]
    pattern: YieldLines


def plate_capacity(
    case: PlateCase, stage: Stage | None = None, reverse: bool = False
) -> PlateCapacity:
    """Of the plate pushed with the load, or against it; by default just yielded."""
    along, across = (
        case.strip(way).flexure(stage or Stage(), case.ufc_factors, "fixed", reverse)
        for way in DIRECTIONS
    )
    hogging = (along.support_moment, across.support_moment)
    sagging = (along.span_moment, across.span_moment)
    return PlateCapacity(
        (along, across), yield_lines(case.face, case.plate.edges.supports, hogging, sagging)
    )


def plate_arm(case: PlateCase) -> float:
    """The length in m over which any method's deflection is support rotation: the shortest sector's."""
    return plate_capacity(case).pattern.arm


def sector_forces(pattern: YieldLines, inbound: float, rebound: float) -> dict[str, SupportForces]:
    """In N/m, at these resistances in Pa. The manual leaves the load itself out (section 3-15)."""
    return {
        EDGES[each.edge]: SupportForces(*[inbound * each.shear(), rebound * each.shear()] * 2)
        for each in pattern.sectors
    }


def _mechanism_shape(case: PlateCase, x: Array, y: Array) -> Array:
    plate, rows = case.plate, y[:, None]
    distances = (x, plate.length - x, rows, plate.height - rows)
    shape = np.ones((len(y), len(x)))
    for sector in plate_capacity(case).pattern.sectors:
        shape = np.minimum(shape, distances[sector.edge] / sector.depth)
    return shape


def mechanism_pulse(case: PlateCase) -> Pulse:
    """The uniform load that does the same work as the case's on the yield lines' mechanism."""
    return plate_pulse(case, partial(_mechanism_shape, case))
