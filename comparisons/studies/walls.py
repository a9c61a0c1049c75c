"""A seeded sample of masonry walls, each under a far-range pulse that an assessment would find marginal."""

import math
from functools import partial

from comparisons.kinds.member_behaviours import behaviour_of
from comparisons.studies.sampling import Random, Row, load_reaching, sample, with_row
from workbench.errors import AnalysisError
from workbench.loads.pulses import Friedlander
from workbench.loads.shapes import load_of
from workbench.materials.bar_sizes import us_bars
from workbench.materials.masonry_sections import standard_blocks
from workbench.results import value_of
from workbench.schema.member import MemberCase
from workbench.source import CaseSource
from workbench.units import INCH

_SORTS = {"rocking": 0.45, "arching": 0.2, "reinforced": 0.35}
_SUPPORTS = {"simple": 0.65, "propped": 0.15, "fixed": 0.1, "cantilever": 0.1}
_DURATIONS = (0.005, 0.1)  # s.
_SHARES = (0.1, 1.0)  # Of the deflection that the manual allows in category 2.


def _units(random: Random, is_reinforced: bool) -> tuple[Row, float]:
    """Draw the blocks or bricks. Returns their row, and the wall's thickness in m."""
    row: Row = {
        "masonry.strength [psi]": random.uniform(2000 if is_reinforced else 1200, 3000),
        "masonry.density [lb/ft^3]": random.uniform(95, 130),
    }
    if not is_reinforced and random.chance(0.3):
        depth = random.uniform(0.1, 0.35)
        return row | {"section.depth [m]": depth, "masonry.units": "clay"}, depth
    nominal = int(random.choice([8, 10, 12] if is_reinforced else [6, 8, 10, 12]))
    row["section.block [in]"] = nominal
    row["section.grouted"] = float(random.choice([0.0, 0.0, 0.5, 1.0]))
    return row, standard_blocks()[nominal].thickness


def _bars(random: Random, depth: float) -> Row | None:
    """Draw bars at mid-depth, or at both faces of a thick wall. Returns None if the manual forbids them."""
    size, cells = str(random.choice(["#3", "#4", "#5", "#6"])), int(random.choice([1, 2, 3]))
    depths = [0.25 * depth, 0.75 * depth] if depth > 0.25 and random.chance(0.6) else [depth / 2]
    if not 0.0006 <= us_bars()[size].area / (8 * INCH * cells * depths[-1]) <= 0.005:
        return None
    row: Row = {
        "section.grouted": 1.0 if random.chance(0.4) else 1 / cells,
        "steel.yield_strength [ksi]": 66.0,
        "analysis.strain_rate": "ufc-far",
    }
    for number, at in enumerate(depths, start=1):
        row[f"section.bars.{number}.size"] = size
        row[f"section.bars.{number}.spacing [in]"] = 8 * cells
        row[f"section.bars.{number}.depth [m]"] = at
    return row | ({"masonry.tensile_strength [psi]": 200.0} if random.chance(0.6) else {})


def _load(random: Random, case: MemberCase) -> Row:
    """Draw the pulse that takes the wall to a drawn share of its limit by the manual.

    The manual gives no credit for arching, so the load on a restrained wall is found by ``sdof``.
    """
    decay = 0.0 if random.chance(0.4) else random.log_uniform(0.5, 3)
    duration, limit = random.log_uniform(*_DURATIONS), case.damage_levels[-1]
    allowed = min(limit.displacement, case.member.arm * math.tan(limit.rotation))
    behaviour = behaviour_of(case)
    method = behaviour.by_sections if case.restraint_stiffness else behaviour.by_the_manual

    def peak(pressure: float) -> float:
        try:
            result = method(case.under(load_of(Friedlander(pressure, duration, decay), "Pa")))
        except AnalysisError:
            return math.inf
        return value_of(result, default=math.inf)

    pressure = load_reaching(peak, allowed * random.log_uniform(*_SHARES), 1e2, 3e6, 14)
    return {"load.peak [Pa]": pressure, "load.duration [s]": duration, "load.decay": decay}


def _wall(random: Random, base: CaseSource) -> Row | None:
    """Draw a wall 2.4 to 6 m high and 10 to 28 times its thickness, or a cantilever of half that height."""
    sort, supports = random.weighted(_SORTS), random.weighted(_SUPPORTS)
    row, depth = _units(random, sort == "reinforced")
    span = depth * random.uniform(10, 28)
    if not 2.4 <= span <= 6 or (sort, supports) == ("arching", "cantilever"):
        return None
    row["member.supports"] = supports
    row["member.span [m]"] = span / 2 if supports == "cantilever" else span
    if sort == "reinforced":
        if not (bars := _bars(random, depth)):
            return None
        row |= bars
    if sort == "arching":
        row["member.axial_restraint"] = "rigid"
        row["member.gap [mm]"] = 0.0 if random.chance(0.4) else random.uniform(0.5, 6)
    elif supports != "cantilever" and random.chance(0.5):
        row["member.axial_load [kN]"] = random.log_uniform(2, 30)
    if random.chance(0.2):
        row |= {"section.veneer.thickness [in]": 3.625, "section.veneer.density [lb/ft^3]": 120}
    return row | _load(random, with_row(base, row).parse_as(MemberCase))


wall_study = partial(sample, _wall)
