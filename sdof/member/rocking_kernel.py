"""The kernel that integrates the motion of a wall which cracks and then rocks.

The equation is m u'' + c u' + r(u) = F(t), in SI. A yielding spring keeps a permanent set, and a crack does
not, so this has its own rules for r. The wall goes through up to three stages, and never back:

1. ``BONDED``: it is elastic, until any fixed ends crack.
2. ``UNCRACKED``: it is elastic, until its span cracks.
3. ``CRACKED`` on the side toward which it cracked, and ``REVERSED`` on the other. From the furthest point
   that it has reached on a side, it unloads at the slope ``UNLOADING``, down to the curve ``FLOOR``.

The steps are those of velocity Verlet. They end on each corner of the load, so its impulse is exact.
"""

import math

import numpy as np

from sdof.kernel_cache import first_columns, inner, kernel
from workbench.curves import Array

DONE, TOPPLED, TOO_LONG = range(3)  # How an integration ends.
# The rows of the wall's table. ``MASS`` is the effective mass once it has cracked and gone so far.
DISTANCE, BONDED, UNCRACKED, CRACKED, REVERSED, FLOOR, UNLOADING, MASS = range(8)

# Our numerical choices. A step that would pass a crack ends on it, but is no shorter than this share.
_SHORTEST = 1e-3
# Besides its events, the history has a sample after this many steps, or this share of the time so far.
_STEPS_A_SAMPLE, _TIME_A_SAMPLE = 4, 1 / 400
_FIRST_SAMPLES, _DENSE_SAMPLES = 512, 100_000


@inner
def _read(table: Array, row: int, i: int, distance: float) -> float:
    """A row's value at a distance in m within segment ``i``, which runs from point i - 1 to i."""
    share = (distance - table[DISTANCE, i - 1]) / (table[DISTANCE, i] - table[DISTANCE, i - 1])
    return table[row, i - 1] + share * (table[row, i] - table[row, i - 1])


@kernel
def rock(
    table: Array,
    cracks_at: tuple[float, float],
    mass: float,
    keeps_momentum: bool,
    damping: float,
    pulse: Array,
    extent: tuple[float, float, float],
    step: float,
    most_steps: int,
) -> tuple[int, Array]:
    """Integrate from rest until the load is over, and a crest and a trough have passed.

    Parameters
    ----------
    table
        The rows named above. The wall topples beyond its last distance.
    cracks_at
        The distances at which its first two stages end.
    mass
        The effective mass until the span cracks.
    keeps_momentum
        Whether m u' is conserved as the mass changes. If not, u' is.
    damping
        The coefficient c.
    pulse
        Rows of time and load.
    extent
        The times at which the load starts and ends, and the longest wait for a reversal after that.
    step
        The longest step.
    most_steps
        The number after which it gives up.

    Returns
    -------
    The status, and the history as rows of time, displacement, resistance and load.
    """
    times, loads = pulse[0], pulse[1]
    start, end, patience = extent
    # For each side: the furthest distance, and the resistance and the unloading slope there.
    reached, at_furthest, slope = np.zeros(2), np.zeros(2), np.zeros(2)
    t, u, v, resistance, heading = start, 0.0, 0.0, 0.0, 0.0
    stage, cracked_side, i, corner, reversals, last_turn = BONDED, 0, 1, 0, 0, end
    status, count, is_event = TOO_LONG, 0, True
    history: Array = np.empty((4, _FIRST_SAMPLES))

    for _ in range(most_steps):
        # 1. Find the load, its rate, and the step, which ends at the load's next corner or at a crack.
        while corner < len(times) and times[corner] <= t:
            corner += 1
        load, rate, to_corner = 0.0, 0.0, math.inf
        if corner < len(times):
            rate = (loads[corner] - loads[corner - 1]) / (times[corner] - times[corner - 1])
            load, to_corner = loads[corner - 1] + rate * (t - times[corner - 1]), times[corner] - t
        h = step
        if stage != CRACKED and u * v > 0:
            h = min(h, max((cracks_at[stage - BONDED] - abs(u)) / abs(v) / 2, _SHORTEST * step))
        h = min(h, to_corner)

        # 2. Record each event, and samples between them.
        apart = max(_STEPS_A_SAMPLE * step, _TIME_A_SAMPLE * (t - start))
        if is_event or (count < _DENSE_SAMPLES and t - history[0, count - 1] >= apart):
            if count == history.shape[1]:
                history = first_columns(history, count, 2 * count)
            history[0, count], history[1, count] = t, u
            history[2, count], history[3, count] = resistance, load
            count += 1
        if status != TOO_LONG:
            break

        # 3. Move, and find the resistance where the wall now is.
        v += h / 2 * (load - resistance - damping * v) / mass
        u += h * v
        t = times[corner] if h == to_corner else t + h
        distance, side = abs(u), int(u < 0)
        while i > 1 and table[DISTANCE, i - 1] > distance:
            i -= 1
        while i < table.shape[1] - 1 and table[DISTANCE, i] < distance:
            i += 1
        while stage != CRACKED and distance > cracks_at[stage - BONDED]:
            stage, cracked_side = stage + 1, side
        if stage != CRACKED:
            size = _read(table, stage, i, distance)
        elif distance >= reached[side]:
            if distance >= max(reached[0], reached[1]):
                before, mass = mass, _read(table, MASS, i, distance)
                v *= before / mass if keeps_momentum else 1.0
            size = _read(table, CRACKED if side == cracked_side else REVERSED, i, distance)
            reached[side], at_furthest[side] = distance, size
            slope[side] = table[UNLOADING, i]
        else:
            unloaded = at_furthest[side] - slope[side] * (reached[side] - distance)
            size = max(unloaded, _read(table, FLOOR, i, distance))
        resistance = -size if side else size
        v = (v + h / 2 * (load + rate * h - resistance) / mass) / (1 + h / 2 * damping / mass)

        # 4. Note a reversal, a corner of the load or the approach to a crack, and whether it is over.
        turns = v * heading < 0
        heading = v if v else heading
        is_event = turns or h < step
        if turns and t >= end:
            reversals, last_turn = reversals + 1, t
        if distance > table[DISTANCE, table.shape[1] - 1]:
            status, is_event = TOPPLED, True
        elif reversals == 2 or t > last_turn + patience:
            status, is_event = DONE, True
    return status, first_columns(history, count, count)
