"""A seeded sample of roofs, each a slab or purlins on a steel beam, over the ratio of their periods."""

import math
from functools import partial

import pandas as pd

from comparisons.runner.cases import run_methods
from comparisons.studies.sampling import Random, Range, Row, sample, with_row
from sdof.building.periods import support_period
from workbench.errors import CollapseError
from workbench.materials.steel_sections import SteelI
from workbench.schema.building import BuildingCase
from workbench.schema.member import MemberCase
from workbench.source import CaseSource
from workbench.units import GRAVITY

# The deck's period over the beam's. A sixth of the roofs have very stiff beams, which are lightly used.
_RATIOS, _STIFF_RATIOS = (0.08, 6.0), (6.0, 20.0)
_ADDED_SHARES = (0.2, 0.5)  # Of the deck's mass, as a designer would add it to the beam.
_PULSE_TO_PERIOD = (0.3, 3.0)  # Over the longer of the two periods.
_DUCTILITIES, _MOST_ROTATION = (0.4, 6.0), math.radians(4)  # The greater of the two, by sdof.
_LEAST_USED = 0.25  # A beam that reaches less of its yield deflection is not an ordinary design.
_PURLINS = [f"IPE {depth}" for depth in (120, 140, 160, 180, 200, 220, 240, 270, 300, 330)]
_BEAMS = [f"IPE {depth}" for depth in (200, 240, 270, 300, 330, 360, 400, 450, 500, 550, 600)]
_BEAMS += [f"HEB {depth}" for depth in (500, 600, 700, 800, 900, 1000)]
_DECK, _BEAM = "component.1", "component.2"
_STEEL, _CONCRETE, _MODULUS = 7850.0, 2400.0, 200e9  # Only to choose a beam, and its weights.
_TRIES = 40


def _slab(random: Random) -> tuple[Row, float, float]:
    """Returns the row, the span in m, and the mass in kg/m2."""
    depth, ratio = random.uniform(0.1, 0.25), random.log_uniform(0.003, 0.01)
    span, mass = depth * random.uniform(12, 30), _CONCRETE * depth
    row: Row = {
        f"{_DECK}.member.supports": random.weighted({"fixed": 0.6, "simple": 0.4}),
        f"{_DECK}.member.dead_load [N/m]": GRAVITY * mass,
        f"{_DECK}.section.width [m]": 1.0,
        f"{_DECK}.section.depth [m]": depth,
        f"{_DECK}.concrete.strength [MPa]": random.uniform(25, 45),
        f"{_DECK}.steel.yield_strength [MPa]": random.uniform(420, 520),
    }
    for layer, share in enumerate((0.2, 0.8), start=1):
        row[f"{_DECK}.section.bars.{layer}.area [m^2]"] = ratio * 0.8 * depth
        row[f"{_DECK}.section.bars.{layer}.depth [m]"] = share * depth
    return row, span, mass


def _purlins(random: Random, beam_span: float) -> tuple[Row, float, float]:
    """The same for purlins that divide the beam into two to four bays, under light or heavy roofing."""
    name, roofing = str(random.choice(_PURLINS)), random.log_uniform(20, 300)
    section, spacing = SteelI.model_validate(name), beam_span / int(random.integers(2, 5))
    mass = roofing + _STEEL * section.area / spacing
    row: Row = {
        f"{_DECK}.member.supports": "simple",
        f"{_DECK}.member.loaded_width [m]": spacing,
        f"{_DECK}.member.added_mass [kg/m]": roofing * spacing,
        f"{_DECK}.member.dead_load [N/m]": GRAVITY * mass * spacing,
        f"{_DECK}.section.name": name,
        f"{_DECK}.steel.yield_strength [MPa]": 355.0,
        f"{_BEAM}.carries.1.spacing [m]": spacing,
    }
    return row, section.depth * random.uniform(15, 30), mass


def _structure(random: Random, base: CaseSource, ratio: float) -> tuple[Row, float] | None:
    """A deck, and the beam that comes nearest to this ratio of periods. Returns the longer period too."""
    span, supports = random.uniform(4, 10), random.weighted({"simple": 0.75, "fixed": 0.25})
    row, reach, mass = _slab(random) if random.chance(0.5) else _purlins(random, span)
    added = random.uniform(*_ADDED_SHARES) * mass * reach
    row |= {
        f"{_DECK}.member.span [m]": reach,
        f"{_BEAM}.member.span [m]": span,
        f"{_BEAM}.member.supports": supports,
        f"{_BEAM}.member.added_mass [kg/m]": added,
        f"{_BEAM}.section.name": _BEAMS[0],
    }
    deck = with_row(base, row).parse_as(BuildingCase).components[0].case
    assert isinstance(deck, MemberCase)
    try:
        period = support_period(deck)
    except CollapseError:
        return None

    def misfit(section: SteelI) -> float:
        root = math.sqrt((added + _STEEL * section.area) / (_MODULUS * section.inertia))
        own = 2 * math.pi * span**2 * root / (22.37 if supports == "fixed" else math.pi**2)
        return abs(math.log(period / own / ratio))

    sections = {name: SteelI.model_validate(name) for name in _BEAMS}
    name = min(sections, key=lambda name: misfit(sections[name]))
    if misfit(sections[name]) > 0.15 or span < 6 * sections[name].depth:
        return None
    row[f"{_BEAM}.section.name"] = name
    row[f"{_BEAM}.member.dead_load [N/m]"] = GRAVITY * _STEEL * sections[name].area
    return row, max(period, period / ratio)


def _loaded(random: Random, base: CaseSource, row: Row, period: float, least: float) -> Row | None:
    """With the wave that takes the roof toward a drawn ductility, if that leaves it an ordinary design."""
    target, peak = random.log_uniform(*_DUCTILITIES), 10.0
    row["load.duration [s]"] = period * random.log_uniform(*_PULSE_TO_PERIOD)
    for _ in range(4):
        row["load.peak [kPa]"] = peak
        result = run_methods(with_row(base, row).parse()).result("sdof")
        if result.status != "ok":
            return None
        reached = max(result["ductility:deck"], result["ductility:beam"])
        peak = min(peak * (target / reached) ** 0.6, 300.0)
    turn = max(result["support_rotation:deck"], result["support_rotation:beam"])
    return row if turn < _MOST_ROTATION and result["ductility:beam"] > least else None


def _roof(ratios: Range, least: float, random: Random, base: CaseSource) -> Row | None:
    """The ratio is drawn first and kept through many tries, so that rare ratios are not crowded out."""
    ratio = random.log_uniform(*ratios)
    for _ in range(_TRIES):
        if (found := _structure(random, base, ratio)) and (
            row := _loaded(random, base, *found, least)
        ):
            return row
    return None


def roof_study(base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    """The table of its cases."""
    usual = sample(partial(_roof, _RATIOS, _LEAST_USED), base, count - count // 6, seed)
    stiff = sample(partial(_roof, _STIFF_RATIOS, 0.0), base, count // 6, seed + 1)
    return pd.concat([usual, stiff], ignore_index=True)
