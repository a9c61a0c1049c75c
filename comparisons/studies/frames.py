"""The studies of frames: the frame paper's 525 analyses, and seeded samples over ordinary ranges."""

import json
import math
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from comparisons.studies.sampling import Random, Row, add_hardening, load_reaching, sample, with_row
from sdof.frame.paper import BAYS, EVEN_STOREYS, IMPULSES
from sdof.oscillator.integrator import Backbone, integrate
from workbench.loads.pulses import Recorded
from workbench.materials.rolled_sections import RolledSection, catalogue
from workbench.materials.section_moduli import plastic_modulus
from workbench.schema.frame import FrameCase
from workbench.source import CaseSource

LEVELS = 7
_BEAM_STRESS = 0.6  # Of yield, under the fixed-end moment.
_COLUMN_STRESS = 0.3  # Of yield, under axial load alone: the rest is for bending and buckling.
_LIGHTEST_COLUMN = 0.16  # m
_STOREYS = (1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10)
_BAYS = (1, 1, 2, 2, 2, 3, 3, 3, 4, 5)
_PULSE_TO_PERIOD = (0.003, 3.0)
_DUCTILITY = (0.3, 8.0)
_MOST_STABILITY = 0.25  # Weight over stiffness times height, in any storey: the codes' limit.
_MOST_DRIFT = 0.06
_MOST_LOSS = 0.7  # Of the strength, to P-delta.


def _series(name: str) -> list[RolledSection]:
    return [section for section in catalogue().values() if section.name.startswith(name)]


def _lightest(series: str, least_area: float = 0.0, least_modulus: float = 0.0) -> int:
    """Return the index of the lightest adequate section in a series, or its length if none is adequate."""
    return sum(
        each.area < least_area or 2 * each.inertia / each.dimensions["depth"] < least_modulus
        for each in _series(series)
    )


def _names(series: str, indices: np.ndarray) -> str:
    """Return the sections at these indices as a JSON list. An index beyond the series takes its end."""
    return json.dumps(
        np.take([each.name for each in _series(series)], indices, mode="clip").tolist()
    )


def size_frame(case: FrameCase, storeys: int, bays: int, level: int) -> tuple[list[str], str]:
    """Choose the lightest HEB columns and IPE beam that carry gravity, then go ``level`` sizes up.

    The paper does not give its designs. Columns change every second storey, and are sized for the most
    heavily loaded line.
    """
    frame, strength = case.frame, case.steel.yield_strength
    line_load = frame.floor_load * frame.tributary_width
    beams, columns = _series("IPE"), _series("HEB")
    modulus = line_load * frame.bay_width**2 / 12 / (_BEAM_STRESS * strength)
    beam = _lightest("IPE", 0.0, modulus)
    names = []
    for storey in range(storeys):
        floors = storeys - storey + storey % 2
        load = floors * line_load * frame.bay_width * (0.5 if bays == 1 else 1)
        area = load / (_COLUMN_STRESS * strength)
        enough = (s.area >= area and s.dimensions["depth"] >= _LIGHTEST_COLUMN for s in columns)
        names.append(columns[list(enough).index(True) + level].name)
    return names, beams[beam + level].name


def paper_study(base: CaseSource) -> pd.DataFrame:
    """Lay out 15 layouts, 7 stiffnesses and 5 impulses, each the printed one over the base case's factor."""
    case, rows = base.parse_as(FrameCase), []
    for storeys, bays, level, impulse in product(EVEN_STOREYS, BAYS, range(LEVELS), IMPULSES):
        columns, beam = size_frame(case, storeys, bays, level)
        rows.append(
            {
                "name": f"s{storeys}-b{bays}-k{level + 1}-i{impulse}",
                "frame.bays": bays,
                "frame.columns": json.dumps(columns),
                "frame.beams": beam,
                "load.impulse [kgf*s/cm]": impulse / case.analysis.paper_impulse_factor,
            }
        )
    return pd.DataFrame(rows)


def _structure(random: Random) -> Row:
    """Draw a frame whose members carry gravity with some sizes to spare.

    Two in five have an irregular storey.
    """
    storeys, bays = int(random.choice(_STOREYS)), int(random.choice(_BAYS))
    width, spacing, load = random.uniform(3.5, 9), random.uniform(3, 8), random.uniform(1.5e3, 9e3)
    strength = float(random.choice([235e6, 275e6, 345e6, 355e6, 420e6, 460e6]))
    heights = np.full(storeys, random.uniform(2.8, 4.5 if storeys > 1 else 7))
    carried = load * spacing * width * (0.5 if bays == 1 else 1) * np.arange(storeys, 0, -1)
    run = int(random.choice([1, 2, 2, 3, storeys]))  # Storeys to a size of column.
    areas = carried[np.arange(storeys) // run * run] / (_COLUMN_STRESS * strength)
    columns = np.maximum([_lightest("HEB", area) for area in areas], 3) + random.integers(7)
    modulus = load * spacing * width**2 / 12 / (_BEAM_STRESS * strength)
    beams = np.full(storeys, _lightest("IPE", 0.0, modulus) + random.integers(7))
    if random.chance(0.4):
        beams -= np.arange(storeys) * random.integers(1, 4) // storeys
    if storeys > 1 and random.chance(0.4):
        odd = 0 if random.chance(0.6) else random.integers(storeys)
        if random.chance(0.6):
            heights[odd] *= random.uniform(1.1, 1.7)
        else:
            columns[odd] -= random.integers(1, 4)
    row: Row = {
        "frame.bays": bays,
        "frame.bay_width [m]": width,
        "frame.tributary_width [m]": spacing,
        "frame.floor_load [Pa]": load,
        "frame.storey_height": json.dumps([f"{height:.2f} m" for height in heights]),
        "frame.columns": _names("HEB", columns),
        "frame.beams": _names("IPE", beams),
        "frame.bases": "pinned" if random.chance(0.35) else "fixed",
        "steel.yield_strength [Pa]": strength,
        "analysis.strain_rate": str(random.choice(["none"] * 4 + ["ufc-far", "ufc-close"])),
    }
    if random.chance(0.7):
        add_hardening(random, row, (1.15, 1.6), (0.05, 0.2), "Pa")
    return row


def _by_hand(case: FrameCase) -> tuple[Backbone, float] | None:
    """Reduce a frame to an oscillator at its roof, under a load per unit height.

    Returns the oscillator and the greatest displacement to take it to, in m, or None if the frame is too
    flexible. It is a shear building with Wilbur's storey stiffness in N/m,
    12 E / (h^2 (1 / sum(Ic / h) + 1 / sum(Ib / L))), which hinges in the weaker of its columns and beams.
    """
    # The flexibility of each storey's columns and beams, and the plastic moduli of its hinges.
    frame, lines, heights = case.frame, case.frame.bays + 1, case.frame.heights
    beams = [frame.beam(floor) for floor in range(frame.storeys)]
    column = heights / (lines * np.array([each.inertia for each in frame.columns]))
    beam = frame.bay_width / (frame.bays * np.array([each.inertia for each in beams]))
    feet = lines * np.array([plastic_modulus(each) for each in frame.columns])
    joints = frame.bays * np.array([plastic_modulus(each) for each in beams])
    joints[-1] *= 2  # The roof's beams serve one storey.
    heads = np.minimum(feet, joints)
    moments = heads + np.append(feet[0], heads[:-1])
    if frame.bases == "pinned":
        column[0], beam[0], moments[0] = 4 * column[0], 2.5 * beam[0], heads[0]
    else:
        beam[0] /= 2

    # Gravity reduces each storey's stiffness by its weight over its height (P-delta).
    stiffness = 12 * case.steel.modulus / (heights**2 * (column + beam))
    area = frame.tributary_width * frame.bay_width * frame.bays
    gravity = frame.floor_load * area * np.arange(frame.storeys, 0, -1) / heights
    if (stability := float((gravity / stiffness).max())) > _MOST_STABILITY:
        return None

    # The static deflected shape gives the equivalent mass, and the weakest storey gives the strength.
    shears = frame.exposed_heights[::-1].cumsum()[::-1]
    sways = np.cumsum(shears / (stiffness - gravity))
    strength = float((case.steel.yield_strength * moments / heights / shears).min())
    strength *= 1 - stability
    mass = frame.moving_mass * area * (sways @ sways) / (sways[-1] * sways @ frame.exposed_heights)
    reach = strength * sways[-1]
    furthest = min(_MOST_DRIFT * heights.sum(), _MOST_LOSS * reach / stability)
    curve = [0, reach, reach / stability], [0, strength, 0]
    return Backbone(*curve, mass, (reach, strength)), furthest


def _shape(random: Random) -> Recorded:
    """Draw a unit pulse: triangular, decaying, with a rise time, shock with gas, or with a negative phase."""
    rise, gas, suction = random.uniform(0.05, 0.5), random.uniform(0.03, 0.3), random.random()
    shapes = (
        [(0, 1), (1, 0)],
        [(0, 1), (0.2, 0.55), (0.5, 0.18), (1, 0)],
        [(0, 0), (rise, 1), (1, 0)],
        [(0, 1), (0.1, gas), (1, 0)],
        [(0, 1), (1, 0), (1.7, -0.25 * suction), (4, 0)],
    )
    return Recorded(*np.transpose(shapes[random.choice(5, p=[0.3, 0.15, 0.3, 0.1, 0.15])]))


def _load(random: Random, backbone: Backbone, furthest: float) -> Row:
    """Draw the pulse that takes the oscillator to a drawn ductility."""
    (reach, strength), shape = backbone.yield_point, _shape(random)
    duration = random.log_uniform(*_PULSE_TO_PERIOD) * backbone.period
    pulse = shape.scaled(1.0, duration / (2 * shape.impulse))
    target = random.log_uniform(_DUCTILITY[0] * reach, min(_DUCTILITY[1] * reach, furthest))

    def peak(size: float) -> float:
        motion = integrate(backbone, pulse, scale=size)
        return math.inf if motion.ran_off else np.abs(motion.displacements).max()

    size = load_reaching(peak, target, 0.01 * strength, 1e4 * strength, 14)
    points = np.transpose(pulse.points) * (1e3, size / 1e3)
    return {"load.points": json.dumps([[float(f"{x:.4g}") for x in each] for each in points])}


def _frame(random: Random, base: CaseSource) -> Row | None:
    """Draw a frame of 1 to 10 storeys and 1 to 5 bays, with its load. Returns None if it is too flexible."""
    row = _structure(random)
    oscillator = _by_hand(with_row(base, row).parse_as(FrameCase))
    return row | _load(random, *oscillator) if oscillator else None


varied_study = partial(sample, _frame)
