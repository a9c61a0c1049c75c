"""Seeded samples of decks and their design loads, over ordinary ranges."""

import numpy as np
import pandas as pd

from comparisons.studies.sample_row import Random, Row, log_uniform, with_row
from sdof.bridge.plastic_collapse import collapse_pressure
from workbench.errors import InputError
from workbench.schema.bridge import BridgeCase
from workbench.source import CaseSource

_GIRDERS = (2, 3, 3, 3, 4, 4, 4, 5, 5, 6)
_CHARGES = (20.0, 1000.0)  # kg
_LEAST_LIVE_LOAD = 12e3  # Pa, at collapse: a weaker deck would not carry traffic.


def _structure(random: Random) -> Row:
    girders, spacing = int(random.choice(_GIRDERS)), random.uniform(1.8, 3.6)
    span, strength = log_uniform(random, 8, 40), random.uniform(235, 460)
    depth = span / random.uniform(11, 28)
    row: Row = {
        "deck.span [m]": span,
        "deck.width [m]": spacing * (girders - 1 + random.uniform(0.3, 1.1)),
        "deck.girders": girders,
        "deck.girder_spacing [m]": spacing,
        "deck.slab_thickness [m]": random.uniform(0.16, 0.3),
        "deck.reinforcement_ratio": log_uniform(random, 0.004, 0.02),
        "deck.supports": str(random.choice(["pinned", "pin-roller"])),
        "deck.bearing_level": str(random.choice(["girder-centroid", "soffit"])),
        "section.depth [m]": depth,
        "section.flange_width [m]": max(depth * random.uniform(0.22, 0.5), 0.18),
        "section.flange_thickness [m]": random.uniform(0.014, 0.03) * max(depth, 1.0),
        "section.web_thickness [m]": log_uniform(random, 0.01, 0.035),
        "concrete.strength [MPa]": random.uniform(25, 55),
        "steel.yield_strength [MPa]": strength,
        "reinforcement.yield_strength [MPa]": random.uniform(400, 550),
        "analysis.strain_rate": str(random.choice(["none"] * 6 + ["ufc-far", "ufc-close"])),
    }
    if random.random() < 0.7:
        row["steel.ultimate_strength [MPa]"] = strength * random.uniform(1.15, 1.6)
        row["steel.ultimate_strain"] = random.uniform(0.08, 0.2)
    return row


def _load(random: Random, width: float) -> Row:
    """Anywhere across the deck, at a scaled distance of 0.3 to 1.5 m/kg^(1/3)."""
    charge = 0.0
    while not _CHARGES[0] <= charge <= _CHARGES[1]:
        standoff = log_uniform(random, 1.2, 10)
        charge = (standoff / log_uniform(random, 0.3, 1.5)) ** 3
    return {
        "load.burst": "surface" if random.random() < 0.2 else "free-air",
        "load.charge [kg]": charge,
        "load.standoff [m]": standoff,
        "load.offset [m]": max(random.uniform(-0.05, 0.5), 0.0) * width,
    }


def design(base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    """Spans of 8 to 40 m on 2 to 6 girders."""
    random = np.random.default_rng(seed)
    rows: list[Row] = []
    while len(rows) < count:
        row = _structure(random)
        row |= _load(random, float(row["deck.width [m]"]))
        try:
            case = with_row(base, row).parse_as(BridgeCase)
        except InputError:  # The deck's far corner is beyond the airblast fits.
            continue
        if collapse_pressure(case) >= _LEAST_LIVE_LOAD:
            rows.append(row)
    return pd.DataFrame(rows)
