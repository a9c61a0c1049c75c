"""An oscillator for each elastic mode, all of them yielding together.

One mode alone misses the energy that a sharp load puts into the others, and modes that are added as if
elastic give it back when they should spend it on yielding. Here the forces are K (u - p). The set p
grows along the pushover's own permanent shapes, when the forces of all the modes together do as much
work on the next of them as the pushover's load did. So a load shaped like the pushover's, applied
slowly, retraces it, P-delta included.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sdof.oscillator.modal_kernel import march
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.response.extremes import Extremes
from workbench.response.pushover import Capacity
from workbench.size_limits import MAX_MODAL_PERIODS

_STEPS_PER_PERIOD = 600
_LEG = 300  # Steps between looks at whether to stop.
_SEEN_EVERY = 6  # Steps.
_MOST_TURN = 1.0  # rad in a step. A faster mode is slowed to this, and keeps its stiffness.
_MOST_FREE_PERIODS = 25  # The modes' beat has brought its extremes long before.


class Mechanisms(NamedTuple):
    """Rigid-plastic shapes, one to a row, and the work in J that each takes, either way.

    ``gravity`` is the stiffness that P-delta takes away, in N/m, if any.
    """

    shapes: Array
    works: Array
    gravity: Array | None = None


class Watch(NamedTuple):
    """When a history ends: once rows of displacements show a collapse, or ``quiet_periods`` after the
    last new crest of what is ``tracked`` in them, or the last new trough too if ``with_rebound``.
    That quiet is counted only from ``free_periods`` after the load.
    """

    tracked: Callable[[Array], Array]
    has_collapsed: Callable[[Array], bool]
    quiet_periods: float
    with_rebound: bool
    free_periods: float = 0.0


class Response(NamedTuple):
    """The points' displacements in m, a row for each time.

    If ``ran_off``, it collapsed or passed the pushover's end, and has no peak. If that pushover
    ``stalled``, nothing is known of what comes after.
    """

    times: Array
    displacements: Array
    ran_off: bool
    stalled: bool = False

    def has_collapsed(self) -> bool:
        """Whether it has; an AnalysisError if that cannot be told."""
        if self.stalled:
            raise AnalysisError(Finding("past-stalled-pushover"))
        return self.ran_off


class ModalStructure:
    """``capacity`` must have all its modes. The ``mechanisms`` let it yield where its pushover did not."""

    def __init__(self, capacity: Capacity, mechanisms: Mechanisms) -> None:
        self._period, self._stalled = float(capacity.periods[0]), capacity.stalled
        paces = 2 * np.pi / capacity.periods
        turns = np.minimum(paces * self._period / _STEPS_PER_PERIOD, _MOST_TURN)
        self._gains = 2 * (1 - np.cos(turns))
        modes = capacity.modes / np.sqrt(capacity.modes**2 @ capacity.masses)[:, None]
        self._shapes = modes / paces[:, None]
        to_modes = (modes * capacity.masses).T * paces

        pattern, loads = self._shapes @ capacity.pattern, capacity.loads
        path, strains = capacity.shapes @ to_modes, np.outer(loads, pattern)
        self._sets = path - strains
        # Where a curve is steeper than at first, the set runs against the load. That too takes work.
        travel = np.abs(np.diff(self._sets, axis=0) @ pattern)
        self._costs = np.column_stack((loads[:-1], np.diff(loads))) * travel[:, None]

        shapes = mechanisms.shapes @ to_modes
        leaning = np.zeros_like(shapes)
        if mechanisms.gravity is not None:
            leaning = mechanisms.shapes @ mechanisms.gravity @ self._shapes.T
        # What the pushover was seen to carry, by hardening or arching, no mechanism may deny it.
        carried = np.abs(strains @ shapes.T + path @ leaning.T).max(axis=0)
        strengths = np.maximum(mechanisms.works, carried)[:, None]
        self._mechanisms = np.array([shapes / strengths, leaning / strengths])

    def respond(
        self,
        impulses: Callable[[Array], Array],
        acting: tuple[float, float],
        watch: Watch,
        scale: float = 1.0,
    ) -> Response:
        """From rest, under ``scale`` times a load that is ``acting`` between two times.

        ``impulses(times)`` is what each point, one to a row, has had by those times, in N.s.
        """
        (start, unloaded), step = acting, self._period / _STEPS_PER_PERIOD
        if unloaded - start > MAX_MODAL_PERIODS * self._period:
            raise AnalysisError(Finding("load-too-long", periods=MAX_MODAL_PERIODS))
        state, reached = np.zeros((5, len(self._gains))), np.zeros(2)
        legs, time = [np.zeros((1, self._shapes.shape[1]))], start
        extremes = Extremes(start, watch.tracked(legs[0]).shape[1])
        waited = unloaded + watch.free_periods * self._period
        collapsed = at_end = is_over = False
        while not (collapsed or at_end or is_over):
            times, loads = time + step * np.arange(_LEG + 1), np.zeros((_LEG, len(self._gains)))
            if time - step < unloaded:  # Each step takes the exact impulse of its own cell.
                loads += (self._shapes @ np.diff(impulses(times - step / 2))).T * scale / step
            given = (self._gains, loads, self._sets, self._costs, self._mechanisms)
            rows = march(state, reached, *given) @ self._shapes
            tracked = watch.tracked(rows)
            for row in range(0, len(rows), _SEEN_EVERY):
                extremes.see(time := float(times[row + 1]), tracked[row])
                news = extremes.last_news if watch.with_rebound else extremes.last_advance
                if is_over := time - max(news, waited) > watch.quiet_periods * self._period:
                    rows = rows[: row + 1]
                    break
            legs.append(rows)
            collapsed, time = watch.has_collapsed(rows), float(times[-1])
            at_end = bool(reached.max() >= len(self._costs)) and not is_over
            is_over |= time - unloaded > _MOST_FREE_PERIODS * self._period
        history = np.concatenate(legs)
        times, stalled = start + step * np.arange(len(history)), at_end and self._stalled
        return Response(times, history, collapsed or at_end, stalled and not collapsed)
