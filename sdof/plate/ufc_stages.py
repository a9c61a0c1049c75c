"""The plate as UFC 3-340-02 idealises it: stages of plate theory, up to the yield lines' resistance."""

from typing import NamedTuple

import numpy as np

from sdof.plate.elastic import elastic_plate
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import Stage, idealise
from workbench.assessment.yield_lines import Pair, YieldLines, yield_lines
from workbench.curves import Curve
from workbench.materials.plate_layout import plate_strip
from workbench.schema.plate import DIRECTIONS, PlateCase, Support, can_hold
from workbench.yield_point import equal_area_point

# Table 3-13, by the number of simple edges: the factor of a square plate on four edges; and on three,
# that at L/H = 2 with its slope.
_ON_FOUR_EDGES = (0.61, 0.61, 0.62, 0.63, 0.63)
_ON_THREE_EDGES = ((0.65, 0.16), (0.66, 0.144), (0.65, 0.186), (0.66, 0.175))


class Stages(NamedTuple):
    """Pressure in Pa against deflection in m, up to ru, and the load-mass factor of each stretch."""

    curve: Curve
    load_mass_factors: tuple[float, ...]

    @property
    def yield_displacement(self) -> float:
        """XE, of equal area (eq. 3-35)."""
        return equal_area_point(self.curve, float(self.curve.x[-1])).displacement


class IdealisedPlate(NamedTuple):
    """Per unit of area or of width, in SI. ``rigidity`` is D."""

    mass: float
    rigidity: float
    hogging: Pair
    sagging: Pair
    pattern: YieldLines
    stages: Stages


def elastic_load_mass_factor(sizes: Pair, supports: tuple[Support, ...], poisson: float) -> float:
    """By Table 3-13 for three or four edges; for fewer, by virtual work on the elastic shape."""
    simple = supports.count("simple")
    if "free" not in supports:
        return _ON_FOUR_EDGES[simple] + 0.16 * (min(max(sizes) / min(sizes), 2.0) - 1)
    if supports.count("free") > 1:
        return elastic_plate(sizes, supports, poisson).load_mass_factor
    way, (factor, slope) = supports.index("free") // 2, _ON_THREE_EDGES[simple]
    return factor - slope * (min(max(sizes[1 - way] / sizes[way], 0.5), 2.0) / 2 - 1)


def elastic_stages(
    sizes: Pair,
    supports: tuple[Support, ...],
    hogging: Pair,
    ultimate: float,
    rigidity: float,
    poisson: float,
) -> Stages:
    """Each edge that reaches its moment becomes simple, and the increments add (section 3-13)."""
    spare = np.repeat(hogging, 2)
    travels, pressures, factors = [0.0], [0.0], []
    while pressures[-1] < ultimate * (1 - 1e-9):
        plate = elastic_plate(sizes, supports, poisson)
        room = {n: spare[n] / plate.edge_moments[n] for n in range(4) if supports[n] == "fixed"}
        step = min(room.values(), default=np.inf)
        released = tuple(
            "simple" if room.get(n, np.inf) <= step * (1 + 1e-6) and each == "fixed" else each
            for n, each in enumerate(supports)
        )
        # A cantilever's root is its only hinge, so it stays elastic to the end.
        step = min(step if can_hold(released) else np.inf, ultimate - pressures[-1])
        spare = spare - step * np.array(plate.edge_moments)
        travels.append(travels[-1] + step * plate.deflection / rigidity)
        pressures.append(pressures[-1] + step)
        factors.append(elastic_load_mass_factor(sizes, supports, poisson))
        supports = released
    return Stages(Curve(np.array(travels), np.array(pressures)), tuple(factors))


def idealise_plate(
    case: PlateCase, stage: Stage | None = None, reverse: bool = False
) -> IdealisedPlate:
    """Pushed with the load, or against it; by default just yielded. Its sections are a member's.

    The two ways' inertias are weighted by the widths that they act over (eq. 4-10).
    """
    plate, poisson = case.plate, case.poisson_ratio
    sizes, supports = (plate.length, plate.height), plate.edges.supports
    strips = [plate_strip(case, way, "fixed") for way in DIRECTIONS]
    along, across = (idealise(strip, stage, reverse) for strip in strips)
    member = strips[0].member
    stiffness = np.average((along.elastic_stiffness, across.elastic_stiffness), weights=sizes[::-1])
    rigidity = float(stiffness) * member.span**3 / equivalent_system(member).stiffness_elastic
    rigidity /= 1 - poisson**2
    hogging = along.support_moment, across.support_moment
    sagging = along.span_moment, across.span_moment
    pattern = yield_lines(sizes, supports, hogging, sagging)
    stages = elastic_stages(sizes, supports, hogging, pattern.resistance, rigidity, poisson)
    mass = (along.mass + across.mass) / (2 * member.span)
    return IdealisedPlate(mass, rigidity, hogging, sagging, pattern, stages)
