"""An oscillator for each elastic mode, all of them yielding together.

A single mode misses the energy that a sharp load puts into the others. Adding those modes elastically is
wrong too, since they give that energy back when they should spend it on yielding. So here all the modes share
one permanent set p, and the restoring forces are K (u - p).

The set grows along the permanent shapes that the pushover went through. It does so when the forces of all
the modes together do as much work on the next of those shapes as the pushover's load did. A slow load with
the pushover's pattern therefore retraces the pushover, P-delta included. The set also grows in the
mechanisms of hand plastic analysis. :mod:`sdof.oscillator.modal_kernel` has the equations.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sdof.oscillator.modal_kernel import STATE_ROWS, step_modes
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.response.extremes import Extremes
from workbench.response.pushover import Capacity
from workbench.size_limits import MAX_MODAL_PERIODS

# All the constants below are our numerical choices.
_STEPS_PER_PERIOD = 600  # Time steps in the period of the first mode.
_BATCH = 300  # Time steps in each call of the kernel. Collapse is checked after each batch.
_SAMPLE_EVERY = 6  # Time steps between the samples that are searched for new extremes.
# The most that a mode may turn in one step, in rad. A faster mode is slowed to this and keeps its stiffness.
_MOST_STEP_ANGLE = 1.0
# The most periods followed after the load. Beating between the modes brings its extremes long before then.
_MOST_FREE_PERIODS = 25


class Mechanisms(NamedTuple):
    """The collapse mechanisms of hand plastic analysis.

    ``shapes`` has one row for each, with the displacements of the points in m. ``works`` is the plastic work
    in J that each shape takes, in either direction. ``gravity`` is the stiffness matrix that P-delta takes
    away, in N/m, if there is any.
    """

    shapes: Array
    works: Array
    gravity: Array | None = None


class StoppingRule(NamedTuple):
    """The rule for when a history ends. Both functions take displacements, with one row for each time.

    It ends when ``has_collapsed`` is true, or ``quiet_periods`` after the last new crest of the quantities
    that ``tracked`` returns. If ``with_rebound``, a new trough counts as well. The quiet periods start no
    earlier than ``free_periods`` after the end of the load.
    """

    tracked: Callable[[Array], Array]
    has_collapsed: Callable[[Array], bool]
    quiet_periods: float
    with_rebound: bool
    free_periods: float = 0.0


class Response(NamedTuple):
    """The displacements of the points in m, with one row for each of the times in s.

    If ``ran_off``, the structure collapsed or went beyond the end of its pushover, and has no peak. If that
    pushover ended because it ``stalled`` (failed to converge), what happens beyond its end is not known.
    """

    times: Array
    displacements: Array
    ran_off: bool
    stalled: bool = False
    resistances: Array | None = None  # The total at each time in N, where the method has it.

    def total_resistance(self, masses: Array, impulse_until: Callable[[Array], Array]) -> Curve:
        """The sum of the restoring forces on the points, in N, which is their load less their inertia.

        ``impulse_until`` gives the impulse on all of them by some times. Central differences undo the
        kernel's steps, each of which takes the mean load over half a step to either side.
        """
        if self.resistances is not None:
            return Curve(self.times, self.resistances)
        times, step = self.times, self.times[1] - self.times[0]
        momenta = np.diff(self.displacements @ masses, prepend=0.0) / step
        forces = np.diff(impulse_until(times - step / 2) - momenta) / step
        # The last time has no step after it, so its force is carried on from the two before.
        return Curve(times, np.append(forces, 2 * forces[-1] - forces[-2:][0]))

    def has_collapsed(self) -> bool:
        """Whether the structure collapsed. Raises AnalysisError if a stalled pushover leaves that unknown."""
        if self.stalled:
            raise AnalysisError(Finding("past-stalled-pushover"))
        return self.ran_off


class ModalStructure:
    """A frame or a deck, reduced to its modes and the ways in which it can yield.

    ``capacity`` must include all the modes. The ``mechanisms`` let it yield where its pushover did not.
    """

    def __init__(self, capacity: Capacity, mechanisms: Mechanisms) -> None:
        self._period, self._stalled = float(capacity.periods[0]), capacity.stalled
        frequencies = 2 * np.pi / capacity.periods
        angles = np.minimum(frequencies * self._period / _STEPS_PER_PERIOD, _MOST_STEP_ANGLE)
        self._gains = 2 * (1 - np.cos(angles))
        # Normalise the modes to unit mass, and then scale them to unit stiffness as the kernel needs.
        modes = capacity.modes / np.sqrt(capacity.modes**2 @ capacity.masses)[:, None]
        self._shapes = modes / frequencies[:, None]
        to_modes = (modes * capacity.masses).T * frequencies

        # Split each point of the pushover into an elastic part and a permanent set.
        pattern, loads = self._shapes @ capacity.pattern, capacity.loads
        path, elastic = capacity.shapes @ to_modes, np.outer(loads, pattern)
        sets = path - elastic
        # The plastic work of a step is the load times its travel on the set. Where the curve is steeper
        # than at first, the set moves against the load, and that too is counted as taking work.
        travel = np.abs(np.diff(sets, axis=0) @ pattern)
        self._pushover = sets, np.column_stack((loads[:-1], np.diff(loads))) * travel[:, None]

        # Express the mechanisms, and the work that gravity does on them, in the modal coordinates.
        shapes = mechanisms.shapes @ to_modes
        p_delta = np.zeros_like(shapes)
        if mechanisms.gravity is not None:
            p_delta = mechanisms.shapes @ mechanisms.gravity @ self._shapes.T
        # Hardening or arching may let the pushover carry more than hand analysis allows. So a mechanism's
        # strength is at least the greatest demand that the pushover put on it.
        carried = np.abs(elastic @ shapes.T + path @ p_delta.T).max(axis=0)
        strengths = np.maximum(mechanisms.works, carried)[:, None]
        self._mechanisms = shapes / strengths, p_delta / strengths

    def respond(
        self,
        impulses: Callable[[Array], Array],
        acting: tuple[float, float],
        watch: StoppingRule,
        scale: float = 1.0,
    ) -> Response:
        """The response from rest to ``scale`` times a load that is ``acting`` between two times in s.

        ``impulses(times)`` gives the impulse in N.s that each point has received by those times, with one
        row for each point. ``watch`` says when to stop.
        """
        (start, load_end), step = acting, self._period / _STEPS_PER_PERIOD
        if load_end - start > MAX_MODAL_PERIODS * self._period:
            raise AnalysisError(Finding("load-too-long", periods=MAX_MODAL_PERIODS))
        state, reached = np.zeros((STATE_ROWS, len(self._gains))), np.zeros(2)
        batches, time = [np.zeros((1, self._shapes.shape[1]))], start
        extremes = Extremes(start, watch.tracked(batches[0]).shape[1])
        quiet_from = load_end + watch.free_periods * self._period
        _, plastic_works = self._pushover
        collapsed = at_end = is_over = False
        while not (collapsed or at_end or is_over):
            # The load of each step is its mean over half a step to either side, so the impulse is exact.
            times = time + step * np.arange(_BATCH + 1)
            loads = np.zeros((_BATCH, len(self._gains)))
            if time - step < load_end:
                loads += (self._shapes @ np.diff(impulses(times - step / 2))).T * scale / step
            given = (self._gains, loads, self._pushover, self._mechanisms)
            rows = step_modes(state, reached, *given) @ self._shapes
            # Cut the batch short if it has gone long enough with no new extreme.
            tracked = watch.tracked(rows)
            for row in range(0, len(rows), _SAMPLE_EVERY):
                extremes.see(time := float(times[row + 1]), tracked[row])
                latest = extremes.last_news if watch.with_rebound else extremes.last_advance
                if is_over := time - max(latest, quiet_from) > watch.quiet_periods * self._period:
                    rows = rows[: row + 1]
                    break
            batches.append(rows)
            collapsed, time = watch.has_collapsed(rows), float(times[-1])
            at_end = bool(reached.max() >= len(plastic_works)) and not is_over
            is_over |= time - load_end > _MOST_FREE_PERIODS * self._period
        history = np.concatenate(batches)
        times, stalled = start + step * np.arange(len(history)), at_end and self._stalled
        return Response(times, history, collapsed or at_end, stalled and not collapsed)
