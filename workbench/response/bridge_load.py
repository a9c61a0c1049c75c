"""The blast on a deck, and how its patches reach the nodes of a grillage."""

import numpy as np

from workbench.curves import Array
from workbench.loads.patches import Patches, burst_on_face
from workbench.schema.bridge import BridgeCase, Deck

# The name, among a result's curves, of the load in N that goes straight into the bearings.
BEARING_LOAD = "bearing_load"


def bridge_load(case: BridgeCase, fineness: float = 1.0) -> Patches:
    """The patches of half the deck."""
    deck, load = case.deck, case.load
    face = (deck.span, deck.width, load.offset)
    return burst_on_face(
        load.burst, load.charge, load.standoff, *face, fineness, load.negative_phase
    ).scaled(load.factor)


def patch_shares(load: Patches, deck: Deck, stations: Array) -> Array:
    """The share of each patch, one to a column, that goes to each node."""
    x, y = np.meshgrid(load.x, load.y)
    return lever_shares(deck, stations, x.ravel(), y.ravel())


def span_shares(shares: Array, stations: Array) -> Array:
    """As one row, the share of each patch that goes to nodes which are not over the bearings."""
    return np.asarray(1 - shares[:: len(stations)].sum(axis=0, keepdims=True))


def lever_shares(deck: Deck, stations: Array, x: Array, y: Array) -> Array:
    """The statically equivalent shares of point loads; nodes run girder by girder, station by station.

    A load on an overhang levers the edge girder down and the next one up.
    """
    along = np.array([np.interp(x, stations, hat) for hat in np.eye(len(stations))])
    position = (y - deck.girder_lines[0]) / deck.girder_spacing
    bay = np.clip(np.floor(position).astype(int), 0, deck.girders - 2)
    across, points = np.zeros((deck.girders, len(y))), np.arange(len(y))
    across[bay, points], across[bay + 1, points] = 1 - (position - bay), position - bay
    return np.asarray((across[:, None, :] * along[None, :, :]).reshape(-1, len(x)))
