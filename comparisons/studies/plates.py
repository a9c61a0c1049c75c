"""A seeded sample of two-way slabs and steel plates over ordinary design ranges."""

import math
from functools import partial

from comparisons.studies.sampling import Random, Row, add_hardening, load_reaching, sample, with_row
from sdof.plate.analysis import plate_response
from sdof.plate.resistance import plate_resistance
from workbench.assessment.plate_capacity import plate_arm
from workbench.errors import AnalysisError
from workbench.loads.pulses import Friedlander, impulse_ratio
from workbench.loads.shapes import load_of
from workbench.materials.tension import mean_tensile_strength
from workbench.results import RateFactors
from workbench.schema.plate import DIRECTIONS, EDGES, PlateCase
from workbench.source import CaseSource

_ROTATIONS = (0.3, 6.3)  # Degrees, by sdof.
_PULSE_TO_PERIOD = (0.03, 2.0)
_MARGIN = 1.1  # A design that collapses under a tenth more load is not an ordinary one.
# Left, right, bottom and top, as fixed (F), simple (S) or free (-), and how often each is drawn.
_EDGES = {
    "FFFF": 0.25,
    "SSSS": 0.36,
    "SSFF": 0.1,
    "FFF-": 0.1,
    "SSS-": 0.08,
    "SSF-": 0.04,
    "SSFS": 0.04,
    "FSFS": 0.01,
    "F-F-": 0.02,
}
_SUPPORTS = {"F": "fixed", "S": "simple", "-": "free"}


def _slab(random: Random) -> tuple[Row, float]:
    """Draw a slab's section and materials. Returns its row and its shorter span in m."""
    thickness, strength = random.log_uniform(0.12, 0.6), random.uniform(25, 55)
    ratio, cover = random.log_uniform(0.0025, 0.012), random.uniform(0.08, 0.18)
    row: Row = {
        "plate.thickness [m]": thickness,
        "plate.in_plane": "held" if random.chance(0.15) else "free",
        "concrete.strength [MPa]": strength,
        "steel.yield_strength [MPa]": random.uniform(400, 560),
    }
    if random.chance(0.3):
        row["concrete.tensile_strength [Pa]"] = mean_tensile_strength(1e6 * strength)
    near = min(random.uniform(0.5, 2.0), 1.0)
    for way, along in enumerate(DIRECTIONS):
        area, inset = ratio * thickness * random.uniform(0.7, 1.3), cover + 0.05 * (1 - way)
        for number, share, depth in ((2 * way + 1, 1.0, 1 - inset), (2 * way + 2, near, inset)):
            row[f"plate.bars.{number}.along"] = along
            row[f"plate.bars.{number}.area [m^2/m]"] = share * area
            row[f"plate.bars.{number}.depth [m]"] = depth * thickness
    return row, thickness * random.uniform(8, 28)


def _steel_plate(random: Random) -> tuple[Row, float]:
    """Draw a steel plate's section and material. Returns its row and its shorter span in m."""
    thickness = random.log_uniform(0.008, 0.06)
    row: Row = {
        "plate.thickness [m]": thickness,
        "plate.in_plane": "held" if random.chance(0.4) else "free",
        "steel.yield_strength [MPa]": random.uniform(235, 460),
    }
    return row, thickness * random.log_uniform(20, 120)


def _load(random: Random, case: PlateCase) -> Row | None:
    """Draw the pulse that takes the plate to a drawn rotation. Returns None if that is close to collapse."""
    spring = plate_resistance(case, RateFactors()).backbone(case.area_mass * case.plate.area)
    decay = 0.0 if random.chance(0.4) else random.log_uniform(0.5, 4)
    duration = random.log_uniform(*_PULSE_TO_PERIOD) * spring.period / (2 * impulse_ratio(decay))
    target = plate_arm(case) * math.tan(math.radians(random.log_uniform(*_ROTATIONS)))

    def peak(pressure: float) -> float:
        load = load_of(Friedlander(pressure, duration, decay), "Pa")
        try:
            motion = plate_response(case.under(load)).motion
        except AnalysisError:
            return math.inf
        return math.inf if motion.ran_off else motion.peak

    resistance = spring.yield_point.resistance / case.plate.area
    pressure = load_reaching(peak, target, 0.01 * resistance, 1000 * resistance)
    if math.isinf(peak(_MARGIN * pressure)):
        return None
    return {"load.peak [Pa]": pressure, "load.duration [s]": duration, "load.decay": decay}


def _plate(random: Random, base: CaseSource) -> Row | None:
    """Draw a slab 0.12 to 0.6 m thick or a steel plate 8 to 60 mm thick, up to 2.5 times as long as high."""
    row, span = (_slab if random.chance(0.6) else _steel_plate)(random)
    edges = random.weighted(_EDGES)
    for edge, support in zip(EDGES, edges, strict=True):
        row[f"plate.edges.{edge}"] = _SUPPORTS[support]
    row["plate.height [m]"] = height = span * (0.7 if "-" in edges else 1.0)
    row["plate.length [m]"] = height * random.log_uniform(1, 2.5)
    row["analysis.strain_rate"] = random.weighted({"none": 0.3, "ufc-far": 0.65, "variable": 0.05})
    if random.chance(0.6):
        add_hardening(random, row, (1.15, 1.5), (0.08, 0.2))
    load = _load(random, with_row(base, row).parse_as(PlateCase))
    return row | load if load else None


plate_study = partial(sample, _plate)
