"""Time-history analysis, with its own choice of step and an energy balance."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fe_models.engine.model import Model
from fe_models.engine.opensees import analysis, ops
from fe_models.engine.solver import Solver
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.patches import Patches
from workbench.loads.pulses import Pulse
from workbench.response.extremes import Extremes
from workbench.size_limits import MAX_FE_STEPS

_STEPS_IN_PULSE = 12
_LEG_PERIODS = 2
# A decay that has this many periods to go is hastened until it loses this share in each. That is still
# slow: it changes the swing by 0.1 / (2 pi) of the static deflection at most.
_LONG_DECAY, _SLOW_FALL = 20, 0.1
_ALPHA = 0.9  # HHT: damps what the step cannot resolve, such as the chatter of closing cracks.

Watch = Callable[
    [Array], Finding | None
]  # From one step's displacements to the collapse that they show.


class Blast(NamedTuple):
    """Loads on a model: each row of ``weights`` times the history that is the same row of impulses.

    ``impulses(times)`` gives the impulse delivered by those times. ``timing`` is a pulse whose
    onset, length and end stand for them all.
    """

    weights: Array
    impulses: Callable[[Array], Array]
    timing: Pulse

    @classmethod
    def uniform(cls, weights: Array, pulse: Pulse) -> "Blast":
        """One history on one pattern."""
        return cls(weights[None, :], lambda times: pulse.impulse_until(times)[None, :], pulse)

    @classmethod
    def on_patches(cls, weights: Array, patches: Patches, shares: Array) -> "Blast":
        """Each row of ``weights`` takes the same row of ``shares`` of the patches' loads."""
        timing = patches.weighted_pulse(np.ones(shares.shape[1]))
        return cls(weights, partial(patches.node_impulses, shares), timing)


@dataclass(frozen=True)
class History:
    """The freedoms' displacements from the dead-load state, one row for each time.

    ``energy_errors`` is the running greatest imbalance of work, over the greatest work done.
    """

    times: Array
    displacements: Array
    energy_errors: Array
    stopped: Finding | None  # Why the watcher stopped it; empty if it ran through the rebound.
    fallbacks: int
    hastened: bool
    forces: Array  # The elements' basic forces, one row for each time.

    def describe(self) -> str:
        """For a report."""
        hastened = "; the load's slow decay is hastened after the peak" if self.hastened else ""
        return f"{len(self.times) - 1} steps, {self.fallbacks} fallbacks{hastened}"


def time_grid(pulse: Pulse, step: float, until: float, fineness: float) -> Array:
    """Times from the load's start: short steps after each front, long ones for a slow plastic drift."""
    first = 2 * pulse.impulse / pulse.peak / (_STEPS_IN_PULSE * fineness)
    times, front = [pulse.acting[0]], -np.inf
    # Fronts within a step of the one before are its noise.
    ahead = pulse.fronts[np.diff(pulse.fronts, prepend=-np.inf) > step].tolist()[::-1]
    while (time := times[-1]) < until:
        while (
            ahead and ahead[-1] <= time + min(first, step) / 2
        ):  # A sliver of a step loses impulse.
            front = ahead.pop()
        starting = max(first, (time - front) / (_STEPS_IN_PULSE * fineness))
        size = max(min(starting, step), (time - pulse.settled) / (200 * fineness))
        if size > step and not ahead:  # From here each step is the same share longer than the last.
            growth, since = 1 + 1 / (200 * fineness), time - pulse.settled
            count = math.ceil(math.log((until - pulse.settled) / since, growth))
            return np.append(times, pulse.settled + since * growth ** np.arange(1, count + 1))
        times.append(ahead[-1] if ahead and ahead[-1] < time + 1.25 * size else time + size)
    return np.array(times)


class _March:
    """A history in progress. It goes in legs, each with its own steps and its own load patterns."""

    def __init__(
        self,
        model: Model,
        blast: Blast,
        solver: Solver,
        tracked: Array,
        watches: tuple[Watch, Watch],
    ) -> None:
        self.model, self.blast, self.solver = model, blast, solver
        self.tracked, (self.watch, self.lost) = tracked, watches
        self.origin, self.state = model.displacements(), model.element_state()
        self.times, self.rows = [blast.timing.acting[0]], [np.zeros_like(self.origin)]
        self.forces = [self.state[0]]
        self.stored, self.held = 0.0, [0.0]  # Strain energy now; that and kinetic energy by step.
        self.extremes = Extremes(self.times[0], len(tracked))
        self.stopped: Finding | None = None
        self._patterns: list[int] = []

    def _load(self, grid: Array, time_scale: float) -> None:
        """Each time takes the load's mean over its own cell, so the steps carry the exact impulse."""
        while self._patterns:
            ops.remove("loadPattern", self._patterns.pop())
        edges = np.concatenate((grid[:1], (grid[1:] + grid[:-1]) / 2, grid[-1:]))
        loads = np.diff(self.blast.impulses(edges)) / np.diff(edges)
        if not loads.any():
            return
        used = min(int(np.flatnonzero(loads.any(axis=0))[-1]) + 3, len(grid))
        clock = (ops.getTime() + (grid[:used] - grid[0]) / time_scale).tolist()
        for weights, values in zip(self.blast.weights, loads, strict=True):
            series = ("Path", "-time", *clock, "-values", *values[:used].tolist())
            self._patterns.append(self.model.add_pattern(weights, *series))
        if len(self.times) == 1:
            _set_off(self.model, loads[:, 0] @ self.blast.weights)

    def leg(self, grid: Array, finished: Callable[[float], bool], time_scale: float = 1.0) -> None:
        """Steps through the load's times ``grid``, which pass ``time_scale`` times as fast as the model's."""
        self._load(grid, time_scale)
        for before, time in pairwise(grid.tolist()):
            if len(self.times) > MAX_FE_STEPS:
                raise AnalysisError(Finding("still-moving", steps=MAX_FE_STEPS))
            if not self.solver.advance(lambda dt: ops.analyze(1, dt), (time - before) / time_scale):
                if stopped := self.lost(self.rows[-1]):
                    self.stopped = stopped
                    return
                raise AnalysisError(Finding("no-convergence", time=before))
            row, state = self.model.displacements() - self.origin, self.model.element_state()
            self.stored += (state[0] + self.state[0]) @ (state[1] - self.state[1]) / 2
            self.state = state
            self.times.append(time)
            self.rows.append(row)
            self.forces.append(state[0])
            self.held.append(self.stored + self.model.kinetic_energy())
            self.extremes.see(time, self.tracked @ row)
            self.stopped = self.watch(row)
            if self.stopped or finished(time):
                return


def _set_off(model: Model, forces: Array) -> None:
    """OpenSees starts from zero acceleration, which would lose the first half step's impulse."""
    for (node, direction), force, mass in zip(model.freedoms, forces, model.masses, strict=True):
        if force and mass:
            for each in {node, model.twins.get(node, node)}:  # A twin's zero would overwrite it.
                ops.setNodeAccel(each, direction, float(force / mass), "-commit")


def _haste(pulse: Pulse, time: float, level: float, period: float) -> float:
    """How many times as fast the rest of a load may fall from ``level``, and still be slow."""
    if pulse.acting[1] - time < _LONG_DECAY * period:
        return 1.0
    steepest = pulse.steepest_fall[np.searchsorted(pulse.points.x, time, side="right") - 1]
    return max(_SLOW_FALL * level / (period * steepest), 1.0)


@analysis
def run_transient(
    model: Model,
    blast: Blast,
    period: float,
    steps_per_period: float,
    tracked: Array,
    *,
    fineness: float = 1.0,
    damping_ratio: float = 0.0,
    watch: Watch = lambda row: None,
    lost: Watch = lambda row: None,
    first_crest_after: float | None = None,
    quiet_periods: float = 1.0,
    coarsening: float = 3.0,
) -> History:
    """Runs from rest until the load is over and ``quiet_periods`` have brought no new extreme.

    The extremes are those of each row of ``tracked`` times the displacements. After the first crest,
    steps are ``coarsening`` times as long. Given ``first_crest_after``, it waits only from that
    time, and only for a new crest. ``watch`` sees each step's displacements, and stops the analysis by
    returning a reason. ``lost`` sees the last ones if no step converges, and gives a reason if the
    structure has collapsed by then.
    """
    pulse, step = blast.timing, period / (steps_per_period * fineness)
    start, end = pulse.acting
    rising = pulse.last_rise if first_crest_after is None else first_crest_after
    if (pulse.settled - start + (rising - pulse.settled) / coarsening) / step > MAX_FE_STEPS:
        raise AnalysisError(Finding("history-too-long", steps=MAX_FE_STEPS))
    # A light load needs a tighter tolerance: the lesser of its impulsive and static responses.
    pace, force = 2 * np.pi / period, np.abs(blast.weights).sum(axis=1).max()
    response = force * min(pulse.impulse / pace, 2 * pulse.peak / pace**2) / model.masses.sum()
    solver = Solver(min(model.tolerance, 3e-4 * model.norm_per_metre * response), model.diverged)
    drag = 4 * np.pi * damping_ratio / period
    ops.rayleigh(drag, 0.0, 0.0, 0.0)
    ops.integrator("HHT", _ALPHA)
    ops.analysis("Transient")

    march = _March(model, blast, solver, tracked, (watch, lost))
    extremes = march.extremes

    def has_crested(time: float) -> bool:
        # An eighth of a period may be a whole number of steps, and rounding must not break that tie.
        return time - max(extremes.last_advance, pulse.settled) > period / 8 + 1e-3 * step

    def is_over(time: float) -> bool:
        if first_crest_after is None:
            return time - max(extremes.last_news, end) > quiet_periods * period
        turned = time - max(extremes.last_advance, rising) > quiet_periods * period
        return turned and bool((tracked @ (march.rows[-1] - march.rows[-2])).min() <= 0)

    march.leg(time_grid(pulse, step, end + 1000 * period, fineness), has_crested)
    level, hastened = pulse.at(march.times[-1]), False
    while not (march.stopped or is_over(time := march.times[-1])):
        steady = time - extremes.last_advance > period
        time_scale = _haste(pulse, time, level, period) if steady else 1.0
        hastened |= time_scale > 1
        ops.rayleigh(min(drag * time_scale, max(drag, pace)), 0.0, 0.0, 0.0)
        steps = np.arange(round(_LEG_PERIODS * steps_per_period * fineness / coarsening) + 1)
        grid = time + steps * coarsening * step * time_scale
        # A hastened leg stops where the load does, since the free motion is not hastened.
        march.leg(
            grid[: np.searchsorted(grid, end) + 1] if time_scale > 1 else grid, is_over, time_scale
        )
    history, clock = np.array(march.rows), np.array(march.times)
    errors = _energy_errors(model, blast, clock, history, np.array(march.held), drag)
    forces = np.array(march.forces)
    return History(clock, history, errors, march.stopped, solver.fallbacks, hastened, forces)


def _energy_errors(
    model: Model, blast: Blast, times: Array, rows: Array, held: Array, drag: float
) -> Array:
    """The work of the true load history against kinetic, strain and damped energy."""
    moves, steps = np.diff(rows, axis=0), np.diff(times)
    forces = (np.diff(blast.impulses(times)) / steps).T @ blast.weights
    by_blast = np.cumsum(np.einsum("ij,ij->i", forces, moves))
    losses = np.cumsum(drag * (moves**2 @ model.masses) / steps - moves @ model.dead)
    imbalance = np.maximum.accumulate(np.abs(by_blast - losses - held[1:]))
    return np.concatenate(([0.0], imbalance / by_blast.max()))
