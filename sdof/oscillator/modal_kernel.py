"""The kernel of the modal method.

A mode's coordinate is scaled so that its strain energy is (q - p)^2 / 2, where p is its permanent set.
A force is then a coordinate too: the one that it would hold statically.
"""

import numpy as np

from sdof.kernel_cache import inner, kernel
from workbench.curves import Array

_MOST_RETURNS = 20  # In one step. What is left over is taken up in the next.
_WITHIN = 1e-4  # Of a mechanism's strength.


@inner
def _flow(strain: Array, sets: Array, costs: Array, reached: float) -> float:
    """How far along the pushover it now yields, in steps: where strain energy and plastic work are least.

    Going through the share t of a step costs the work c0 t + c1 t^2 / 2. The least is sought over all
    that lies ahead, so that a step with next to no set, whose direction is noise, bars nothing.
    """
    first, left = int(reached), strain.copy()
    start, least, energy = reached - first, 0.0, 0.0
    for step in range(first, len(costs)):
        slope, bend = costs[step, 0] + costs[step, 1] * start, costs[step, 1]
        for mode in range(len(left)):
            change = sets[step + 1, mode] - sets[step, mode]
            slope, bend = slope - change * left[mode], bend + change * change
            left[mode] -= (1 - start) * change
        room = 1 - start
        share = min(max(-slope / bend, 0.0), room) if bend > 0 else room
        if energy + share * (slope + bend * share / 2) < least:
            least, reached = energy + share * (slope + bend * share / 2), step + start + share
        start, energy = 0.0, energy + room * (slope + bend * room / 2)
    return reached


@inner
def _slip(strain: Array, position: Array, slipped: Array, mechanisms: Array) -> None:
    """Lets the most overloaded mechanism move until it is at its strength, and then the next."""
    shapes, leaning = mechanisms[0], mechanisms[1]
    for _ in range(_MOST_RETURNS):
        worst, usage = 0, 0.0
        for each in range(len(shapes)):
            demand = 0.0
            for mode in range(len(strain)):
                demand += shapes[each, mode] * strain[mode] + leaning[each, mode] * position[mode]
            if abs(demand) > abs(usage):
                worst, usage = each, demand
        if abs(usage) < 1 + _WITHIN:
            return
        way = shapes[worst] + leaning[worst]
        way *= (usage - np.sign(usage)) / (shapes[worst] * way).sum()
        slipped += way
        strain -= way


@kernel
def march(
    state: Array,
    reached: Array,
    gains: Array,
    loads: Array,
    sets: Array,
    costs: Array,
    mechanisms: Array,
) -> Array:
    """Takes a step for each row of ``loads``; fewer if it passes the pushover's end. Returns each q.

    The step is Gautschi's, q+ = 2 q - q- + 2 (1 - cos w h) (load + p - q), which is exact while load
    and set stay as they are. ``state`` has rows of q, its last change, the set by the pushover each
    way, and the set by the mechanisms. ``reached`` is how far along the pushover it is each way. Both
    are updated.
    """
    position, change, slipped = state[0], state[1], state[4]
    history = np.empty_like(loads)
    for row in range(len(loads)):
        change += gains * (loads[row] + state[2] - state[3] + slipped - position)
        position += change
        history[row] = position
        for side in range(2):
            strain = (1 - 2 * side) * (position - state[2] + state[3] - slipped)
            reached[side] = _flow(strain, sets, costs, reached[side])
            step = int(reached[side])
            if step >= len(costs):
                return history[: row + 1]
            state[2 + side] = sets[step] + (reached[side] - step) * (sets[step + 1] - sets[step])
        _slip(position - state[2] + state[3] - slipped, position, slipped, mechanisms)
    return history
