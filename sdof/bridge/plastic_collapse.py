"""A deck's collapse pressure by hand plastic analysis."""

import numpy as np

from workbench.schema.bridge import BridgeCase
from workbench.units import GRAVITY

_BLOCK_STRESS = 0.85  # Of the concrete's strength.


def plastic_moment(case: BridgeCase) -> float:
    """Of the whole composite deck, in N.m: steel at yield, concrete at 0.85 fc, bars ignored."""
    deck, strength = case.deck, case.steel.yield_strength * case.deck.girders
    thickness = deck.slab_thickness
    # Each part: its top, its bottom, and its force per unit depth in compression and in tension.
    parts = [(0.0, thickness, _BLOCK_STRESS * case.concrete.strength * deck.width, 0.0)]
    for top, bottom, width in case.section.rectangles:
        parts.append((thickness + top, thickness + bottom, strength * width, strength * width))
    tops, bottoms, pushing, pulling = np.array(parts).T
    edges = np.unique([tops, bottoms])
    cuts = np.clip(edges[:, None], tops, bottoms)
    axis = np.interp(0.0, (cuts - tops) @ pushing - (bottoms - cuts) @ pulling, edges)
    cut = np.clip(axis, tops, bottoms)
    return float(pulling @ (bottoms**2 - cut**2) - pushing @ (cut**2 - tops**2)) / 2


def collapse_pressure(case: BridgeCase) -> float:
    """8 Mp / (B L^2) less the deck's own weight, in Pa, for a span that is free to lengthen."""
    deck = case.deck
    mass = case.concrete.density * deck.slab_thickness
    mass += case.steel.density * case.section.area * deck.girders / deck.width
    return 8 * plastic_moment(case) / (deck.width * deck.span**2) - GRAVITY * mass
