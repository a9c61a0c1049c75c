"""An oscillator equivalent to a structure that has been pushed over."""

import numpy as np

from sdof.oscillator.integrator import Backbone
from workbench.curves import Array
from workbench.response.pushover import Capacity

# A frame or deck is near collapse if this multiple of its load would collapse it. The margin is our
# assumption. It is wider than a member's, since P-delta and crushing make the collapse load less certain.
NEAR_COLLAPSE = 1.25
# Our assumption: a loss of this fraction of the greatest resistance within one step is sudden.
_SUDDEN_LOSS = 0.05
# Our assumption: the effective mass stays within this factor of its elastic value.
_MASS_RANGE = 2


def equivalent_backbone(capacity: Capacity) -> Backbone:
    """The pushover curve as a backbone, with an effective mass for each step by virtual work.

    For a step whose change of shape is d, m = (d' M d) / (d_c d' f), where M holds the masses, f is the
    pushover's load pattern and c the control point. Then m u'' + R(u) equals the load factor. Inertia would
    not follow the shape of a sudden loss of strength, so the mass stays constant from such a loss onward.
    """
    travel, loads = capacity.curve
    changes = np.diff(capacity.shapes, axis=0)
    masses = changes**2 @ capacity.masses / (np.diff(travel) * (changes @ capacity.pattern))
    masses = np.clip(masses, masses[0] / _MASS_RANGE, _MASS_RANGE * masses[0])
    if (sudden := np.flatnonzero(np.diff(loads) < -_SUDDEN_LOSS * loads.max())).size:
        masses[sudden[0] :] = masses[sudden[0] - 1]
    return Backbone(travel, loads, np.append(masses[0], masses), capacity.yield_point, travel[1])


def participation(capacity: Capacity) -> Array:
    """The load factor that does the same work on the elastic shape as a unit force on each point."""
    shape = capacity.shapes[1]
    return np.asarray(shape / (shape @ capacity.pattern))
