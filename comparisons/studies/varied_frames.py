"""Seeded samples of frames over ordinary design ranges, each under a load sized by hand formulas."""

import json
import math

import numpy as np
import pandas as pd

from comparisons.studies.sample_row import Random, Row, log_uniform, with_row
from sdof.oscillator.integrator import Backbone, integrate
from workbench.loads.pulses import Recorded
from workbench.materials.rolled_sections import catalogue
from workbench.materials.section_moduli import plastic_modulus
from workbench.schema.frame import FrameCase
from workbench.source import CaseSource

_STOREYS = (1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10)
_BAYS = (1, 1, 2, 2, 2, 3, 3, 3, 4, 5)
_PULSE_TO_PERIOD = (0.003, 3.0)
_DUCTILITY = (0.3, 8.0)
_MOST_STABILITY = 0.25  # Weight over stiffness times height, in any storey: the codes' limit.
_MOST_DRIFT = 0.06
_MOST_LOSS = 0.7  # Of the strength, to P-delta.


def _sizes(series: str) -> list[str]:
    return [each.name for each in catalogue().values() if each.name.startswith(series)]


def _lightest(series: str, least_area: float = 0.0, least_modulus: float = 0.0) -> int:
    """Its place in the series, which may be one past the end."""
    sections = [each for each in catalogue().values() if each.name.startswith(series)]
    return sum(
        each.area < least_area or 2 * each.inertia / each.dimensions["depth"] < least_modulus
        for each in sections
    )


def _structure(random: Random) -> Row:
    """Members that carry gravity, then some sizes up. Two in five have one odd storey."""
    storeys, bays = int(random.choice(_STOREYS)), int(random.choice(_BAYS))
    width, spacing, load = random.uniform(3.5, 9), random.uniform(3, 8), random.uniform(1.5e3, 9e3)
    strength = float(random.choice([235e6, 275e6, 345e6, 355e6, 420e6, 460e6]))
    heights = np.full(storeys, random.uniform(2.8, 4.5 if storeys > 1 else 7))
    carried = load * spacing * width * (0.5 if bays == 1 else 1) * np.arange(storeys, 0, -1)
    run = int(random.choice([1, 2, 2, 3, storeys]))  # Storeys to a size of column.
    areas = carried[np.arange(storeys) // run * run] / (0.3 * strength)
    columns = np.maximum([_lightest("HEB", area) for area in areas], 3) + random.integers(7)
    modulus = load * spacing * width**2 / 12 / (0.6 * strength)
    beams = np.full(storeys, _lightest("IPE", 0.0, modulus) + random.integers(7))
    if random.random() < 0.4:
        beams -= np.arange(storeys) * random.integers(1, 4) // storeys
    if storeys > 1 and random.random() < 0.4:
        odd = 0 if random.random() < 0.6 else random.integers(storeys)
        if random.random() < 0.6:
            heights[odd] *= random.uniform(1.1, 1.7)
        else:
            columns[odd] -= random.integers(1, 4)
    row: Row = {
        "frame.bays": bays,
        "frame.bay_width [m]": width,
        "frame.tributary_width [m]": spacing,
        "frame.floor_load [Pa]": load,
        "frame.storey_height": json.dumps([f"{height:.2f} m" for height in heights]),
        "frame.columns": json.dumps(np.take(_sizes("HEB"), columns, mode="clip").tolist()),
        "frame.beams": json.dumps(np.take(_sizes("IPE"), beams, mode="clip").tolist()),
        "frame.bases": "pinned" if random.random() < 0.35 else "fixed",
        "steel.yield_strength [Pa]": strength,
        "analysis.strain_rate": str(random.choice(["none"] * 4 + ["ufc-far", "ufc-close"])),
    }
    if random.random() < 0.7:
        row["steel.ultimate_strength [Pa]"] = strength * random.uniform(1.15, 1.6)
        row["steel.ultimate_strain"] = random.uniform(0.05, 0.2)
    return row


def _by_hand(case: FrameCase) -> tuple[Backbone, float] | None:
    """The roof's oscillator under a load per height, and how far to take it; None if too flexible.

    A shear building on Wilbur's storey stiffness, 12 E / (h^2 (1 / sum(Ic / h) + 1 / sum(Ib / L))),
    whose storeys hinge in the weaker of their columns and their beams.
    """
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
    stiffness = 12 * case.steel.modulus / (heights**2 * (column + beam))
    area = frame.tributary_width * frame.bay_width * frame.bays
    gravity = frame.floor_load * area * np.arange(frame.storeys, 0, -1) / heights
    if (stability := float((gravity / stiffness).max())) > _MOST_STABILITY:
        return None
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
    """A unit pulse: a triangle, a decay, one with a rise, shock with gas, or a negative phase."""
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
    """The pulse that takes the hand oscillator to a drawn ductility."""
    (reach, strength), shape = backbone.yield_point, _shape(random)
    duration = log_uniform(random, *_PULSE_TO_PERIOD) * backbone.period
    pulse = shape.scaled(1.0, duration / (2 * shape.impulse))
    target = log_uniform(random, _DUCTILITY[0] * reach, min(_DUCTILITY[1] * reach, furthest))
    low, high = 0.01 * strength, 1e4 * strength
    for _ in range(14):
        middle = math.sqrt(low * high)
        motion = integrate(backbone, pulse, scale=middle)
        is_short = not motion.ran_off and np.abs(motion.displacements).max() < target
        low, high = (middle, high) if is_short else (low, middle)
    points = np.transpose(pulse.points) * (1e3, low / 1e3)
    return {"load.points": json.dumps([[float(f"{x:.4g}") for x in each] for each in points])}


def design(base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    """Frames of 1 to 10 storeys and 1 to 5 bays, each a layout of its own."""
    random = np.random.default_rng(seed)
    rows: list[Row] = []
    while len(rows) < count:
        row = _structure(random)
        if oscillator := _by_hand(with_row(base, row).parse_as(FrameCase)):
            rows.append(row | _load(random, *oscillator))
    return pd.DataFrame(rows)
