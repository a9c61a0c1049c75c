"""The kernel of the modal method: one undamped oscillator for each mode, with a shared permanent set.

Each mode obeys q'' = w^2 (f - (q - p)), where w is its frequency in rad/s, q its coordinate, p its part of
the permanent set and f its load. The coordinate is scaled so that the mode's strain energy is (q - p)^2 / 2,
which gives it the unit sqrt(J). Every mode then has unit stiffness, so the elastic part q - p is also the
mode's restoring force, and a load is expressed as the coordinate that it would hold statically.

The set has three parts: along the pushover, along the pushover reversed, and in the hand mechanisms.
"""

import numpy as np

from sdof.kernel_cache import inner, kernel
from workbench.curves import Array

STATE_ROWS = 5  # See step_modes.
_START_WORK, _WORK_GAIN = range(2)  # The columns of the table of plastic work: c0 and c1 below.
# Our numerical choices. At most this many mechanisms are returned to their strength in one time step, and
# any excess left is taken up in the next. A mechanism may exceed its strength by this fraction.
_MOST_RETURNS, _OVERLOAD_TOLERANCE = 20, 1e-4


@inner
def _yield_along_pushover(elastic: Array, sets: Array, works: Array, reached: float) -> float:
    """How far along the pushover the structure has now yielded, counted in the pushover's steps.

    Going a fraction t through a step adds t d to the set, where d is that step's change in ``sets``, and
    takes the plastic work c0 t + c1 t^2 / 2, in J. If e is the ``elastic`` part q - p at the start of the
    step, the strain energy and plastic work together change by

        (c0 - d.e) t + (c1 + d.d) t^2 / 2

    The answer is where their sum is least, from ``reached`` onward. The search covers the whole of the rest
    of the pushover, since a step with almost no set has an arbitrary direction and must not block the way.
    """
    first, remaining = int(reached), elastic.copy()
    start, least, energy = reached - first, 0.0, 0.0
    for step in range(first, len(works)):
        # Find the slope and curvature of the energy over the part of this step that is still ahead.
        room, curvature = 1 - start, works[step, _WORK_GAIN]
        slope = works[step, _START_WORK] + curvature * start
        for mode in range(len(remaining)):
            change = sets[step + 1, mode] - sets[step, mode]
            slope, curvature = slope - change * remaining[mode], curvature + change * change
            remaining[mode] -= room * change
        # Keep the lowest point of this parabola if it is the lowest so far, and move to the step's end.
        share = min(max(-slope / curvature, 0.0), room) if curvature > 0 else room
        lowest = energy + share * (slope + curvature * share / 2)
        if lowest < least:
            least, reached = lowest, step + start + share
        start, energy = 0.0, energy + room * (slope + curvature * room / 2)
    return reached


@inner
def _yield_in_mechanisms(
    elastic: Array, position: Array, mechanism_set: Array, shapes: Array, p_delta: Array
) -> None:
    """Let the most overloaded mechanism move until it is back at its strength, and then the next.

    A mechanism's utilisation is U = a.(q - p) + b.q, where a is its row of ``shapes`` and b its row of
    ``p_delta``, both already divided by its plastic work. If abs(U) exceeds 1, the set grows by

        (a + b) (U - sign U) / (a.(a + b))

    which makes abs(U) = 1. Updates ``mechanism_set``, and the ``elastic`` part q - p, in place.
    """
    for _ in range(_MOST_RETURNS):
        worst, utilisation = 0, 0.0
        for each in range(len(shapes)):
            demand = 0.0
            for mode in range(len(elastic)):
                demand += shapes[each, mode] * elastic[mode] + p_delta[each, mode] * position[mode]
            if abs(demand) > abs(utilisation):
                worst, utilisation = each, demand
        if abs(utilisation) < 1 + _OVERLOAD_TOLERANCE:
            return
        growth = shapes[worst] + p_delta[worst]
        growth *= (utilisation - np.sign(utilisation)) / (shapes[worst] * growth).sum()
        mechanism_set += growth
        elastic -= growth


@kernel
def step_modes(
    state: Array,
    reached: Array,
    gains: Array,
    loads: Array,
    pushover: tuple[Array, Array],
    mechanisms: tuple[Array, Array],
) -> Array:
    """Take one time step h for each row of ``loads``, and return q after each, one row to a step.

    It stops early if the structure yields beyond the end of the pushover. The step is Gautschi's,

        q_next = 2 q - q_before + 2 (1 - cos w h) (f + p - q)

    which is exact while the load and the set stay constant. ``gains`` holds each mode's 2 (1 - cos w h).

    ``state`` has rows of q, its last change, and the three parts of the set. ``reached`` is how far the
    structure has yielded along the pushover, forward and in reverse. Both are updated in place.
    ``pushover`` and ``mechanisms`` hold the tables of the two functions above.
    """
    position, change, forward_set, reverse_set, mechanism_set = state
    (sets, works), (shapes, p_delta), history = pushover, mechanisms, np.empty_like(loads)
    for row in range(len(loads)):
        # Move every mode elastically, with the set as it stands.
        change += gains * (loads[row] + forward_set - reverse_set + mechanism_set - position)
        position += change
        history[row] = position
        # Let the set grow along the pushover, first forward and then in reverse.
        for side, own_set in enumerate((forward_set, reverse_set)):
            elastic = (1 - 2 * side) * (position - forward_set + reverse_set - mechanism_set)
            reached[side] = _yield_along_pushover(elastic, sets, works, reached[side])
            step = int(reached[side])
            if step >= len(works):
                return history[: row + 1]
            share = reached[side] - step
            for mode in range(len(own_set)):
                own_set[mode] = sets[step, mode] + share * (sets[step + 1, mode] - sets[step, mode])
        # Let it grow in any mechanism that is still overloaded.
        elastic = position - forward_set + reverse_set - mechanism_set
        _yield_in_mechanisms(elastic, position, mechanism_set, shapes, p_delta)
    return history
