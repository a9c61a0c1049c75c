"""An oscillator equivalent to a structure that has been pushed over."""

import numpy as np

from sdof.oscillator.integrator import Backbone
from workbench.curves import Array
from workbench.response.pushover import Capacity

# Wider than a member's margin, since P-delta and crushing leave the edge of collapse less sure.
NEAR_COLLAPSE = 1.25
_SUDDEN_LOSS = 0.05  # Of the greatest resistance, in one step.


def equivalent_backbone(capacity: Capacity) -> Backbone:
    """The pushover curve, with the mass that virtual work gives for each step's change of shape d.

    With f the pushover's pattern and c the control point, m = (d' M d) / (d_c d' f), so that
    m u'' + R(u) is the load factor. It is kept within a factor of two of its elastic value. A sudden
    loss of strength has no shape that inertia would follow, so the mass is held from there on.
    """
    travel, loads = capacity.curve
    changes = np.diff(capacity.shapes, axis=0)
    masses = changes**2 @ capacity.masses / (np.diff(travel) * (changes @ capacity.pattern))
    masses = np.clip(masses, masses[0] / 2, 2 * masses[0])
    if (sudden := np.flatnonzero(np.diff(loads) < -_SUDDEN_LOSS * loads.max())).size:
        masses[sudden[0] :] = masses[sudden[0] - 1]
    return Backbone(travel, loads, np.append(masses[0], masses), capacity.yield_point, travel[1])


def participation(capacity: Capacity) -> Array:
    """What a unit force on each point is worth as a load factor, by work on the elastic shape."""
    shape = capacity.shapes[1]
    return np.asarray(shape / (shape @ capacity.pattern))
