"""A seeded sample of two-way slabs and steel plates over ordinary design ranges."""

import math

import numpy as np
import pandas as pd

from comparisons.studies.sample_row import Row, log_uniform, with_row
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


def _slab(random: np.random.Generator) -> tuple[Row, float]:
    """The columns of its section, and its shorter span in m."""
    thickness, strength = log_uniform(random, 0.12, 0.6), random.uniform(25, 55)
    ratio, cover = log_uniform(random, 0.0025, 0.012), random.uniform(0.08, 0.18)
    row: Row = {
        "plate.thickness [m]": thickness,
        "plate.in_plane": "held" if random.random() < 0.15 else "free",
        "concrete.strength [MPa]": strength,
        "steel.yield_strength [MPa]": random.uniform(400, 560),
    }
    if random.random() < 0.3:
        row["concrete.tensile_strength [Pa]"] = mean_tensile_strength(1e6 * strength)
    near = min(random.uniform(0.5, 2.0), 1.0)
    for way, along in enumerate(DIRECTIONS):
        area, inset = ratio * thickness * random.uniform(0.7, 1.3), cover + 0.05 * (1 - way)
        for number, share, depth in ((2 * way + 1, 1.0, 1 - inset), (2 * way + 2, near, inset)):
            row[f"plate.bars.{number}.along"] = along
            row[f"plate.bars.{number}.area [m^2/m]"] = share * area
            row[f"plate.bars.{number}.depth [m]"] = depth * thickness
    return row, thickness * random.uniform(8, 28)


def _steel_plate(random: np.random.Generator) -> tuple[Row, float]:
    """As for a slab."""
    thickness = log_uniform(random, 0.008, 0.06)
    row: Row = {
        "plate.thickness [m]": thickness,
        "plate.in_plane": "held" if random.random() < 0.4 else "free",
        "steel.yield_strength [MPa]": random.uniform(235, 460),
    }
    return row, thickness * log_uniform(random, 20, 120)


def _load(random: np.random.Generator, case: PlateCase) -> Row | None:
    """The pulse that takes the plate to a drawn rotation, if it stands that with a margin."""
    spring = plate_resistance(case, RateFactors()).backbone(case.area_mass * case.plate.area)
    decay = 0.0 if random.random() < 0.4 else log_uniform(random, 0.5, 4)
    duration = log_uniform(random, *_PULSE_TO_PERIOD) * spring.period / (2 * impulse_ratio(decay))
    target = plate_arm(case) * math.tan(math.radians(log_uniform(random, *_ROTATIONS)))

    def peak(pressure: float) -> float:
        load = load_of(Friedlander(pressure, duration, decay), "Pa")
        try:
            motion = plate_response(case.model_copy(update={"load": load})).motion
        except AnalysisError:
            return math.inf
        return math.inf if motion.ran_off else motion.peak

    low, high = (spring.yield_point[1] / case.plate.area * factor for factor in (0.01, 1000))
    for _ in range(11):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if peak(middle) < target else (low, middle)
    if math.isinf(peak(_MARGIN * low)):
        return None
    return {"load.peak [Pa]": low, "load.duration [s]": duration, "load.decay": decay}


def design_plates(base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    """Slabs 0.12 to 0.6 m thick and steel plates 8 to 60 mm thick, up to 2.5 times as long as high."""
    random = np.random.default_rng(seed)
    rows: list[Row] = []
    while len(rows) < count:
        row, span = (_slab if random.random() < 0.6 else _steel_plate)(random)
        edges = str(random.choice(list(_EDGES), p=list(_EDGES.values())))
        row |= {
            f"plate.edges.{edge}": _SUPPORTS[each] for edge, each in zip(EDGES, edges, strict=True)
        }
        height = span * (0.7 if "-" in edges else 1.0)
        row |= {
            "plate.height [m]": height,
            "plate.length [m]": height * log_uniform(random, 1, 2.5),
        }
        rate = random.choice(["none", "ufc-far", "variable"], p=[0.3, 0.65, 0.05])
        row["analysis.strain_rate"] = str(rate)
        if random.random() < 0.6:
            gain = random.uniform(1.15, 1.5)
            row["steel.ultimate_strength [MPa]"] = gain * float(row["steel.yield_strength [MPa]"])
            row["steel.ultimate_strain"] = random.uniform(0.08, 0.2)
        if load := _load(random, with_row(base, row).parse_as(PlateCase)):
            rows.append(row | load)
    return pd.DataFrame(rows)
