"""A deck's collapse pressure by hand plastic analysis."""

import numpy as np

from workbench.schema.bridge import BridgeCase
from workbench.units import GRAVITY

_BLOCK_STRESS = 0.85  # The stress block's share of the concrete's strength, as in UFC 3-340-02.


def plastic_moment(case: BridgeCase) -> float:
    """The sagging plastic moment of the whole composite deck, in N.m.

    The steel is at its yield stress and the compressed concrete at 0.85 fc. The slab's bars are ignored.
    """
    deck, strength = case.deck, case.steel.yield_strength * case.deck.girders
    thickness = deck.slab_thickness
    # Each part: its top, its bottom, and its force per unit depth in compression and in tension.
    parts = [(0.0, thickness, _BLOCK_STRESS * case.concrete.strength * deck.width, 0.0)]
    for top, bottom, width in case.section.rectangles:
        parts.append((thickness + top, thickness + bottom, strength * width, strength * width))
    tops, bottoms, compressive, tensile = np.array(parts).T
    # Find the neutral axis, where compression equals tension. Their difference is linear between edges.
    edges = np.unique([tops, bottoms])
    cuts = np.clip(edges[:, None], tops, bottoms)
    axis = np.interp(0.0, (cuts - tops) @ compressive - (bottoms - cuts) @ tensile, edges)
    # Take moments about the top of the slab.
    cut = np.clip(axis, tops, bottoms)
    return float(tensile @ (bottoms**2 - cut**2) - compressive @ (cut**2 - tops**2)) / 2


def collapse_pressure(case: BridgeCase) -> float:
    """The uniform pressure in Pa that collapses a simple span which is free to lengthen.

    It is 8 Mp / (B L^2) less the deck's own weight, for a plastic moment Mp, a width B and a span L.
    """
    deck = case.deck
    mass = case.concrete.density * deck.slab_thickness
    mass += case.steel.density * case.section.area * deck.girders / deck.width
    return 8 * plastic_moment(case) / (deck.width * deck.span**2) - GRAVITY * mass
