"""Time-history analysis, with its own choice of step and an energy balance."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fe_models.engine.mesh import cell_edges
from fe_models.engine.model import Model
from fe_models.engine.opensees import analysis, ops
from fe_models.engine.solver import Solver
from workbench.calculation import RECORD, Lines, Step
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.patches import Patches
from workbench.loads.pulses import Pulse
from workbench.response.extremes import Extremes
from workbench.size_limits import MAX_FE_STEPS

_STEPS_IN_PULSE = 12
_LEG_PERIODS = 2
# A load that will decay for this many more periods is sped up until it loses this share of its level in
# each. That is still slow: it changes the swing by at most 0.1 / (2 pi) of the static deflection.
_LONG_DECAY, _SLOW_FALL = 20, 0.1
_ALPHA = 0.9  # HHT: damps what the step cannot resolve, such as the chatter of closing cracks.

# Takes one step's displacements, and returns the collapse that they show, if any.
Watch = Callable[[Array], Finding | None]


class Blast(NamedTuple):
    """The loads on a model: each row of ``weights`` is a pattern over the freedoms, with its own history.

    ``impulses(times)`` gives each history's impulse up to those times, one to a row. ``timing`` is a pulse
    whose onset, length and end stand for them all.
    """

    weights: Array
    impulses: Callable[[Array], Array]
    timing: Pulse

    @classmethod
    def uniform(cls, weights: Array, pulse: Pulse) -> "Blast":
        """Make the load of one pulse on one pattern."""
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
    stopped: Finding | None  # The collapse that ended it, or None if it ran through the rebound.
    fallbacks: int
    hastened: bool
    forces: Array  # The elements' basic forces, one row for each time.
    steps: tuple[Step, ...] = ()  # For the calculation sheet: the size of the model and its steps.

    def describe(self) -> str:
        """Say how many steps and fallbacks it took, for a report."""
        hastened = "; the load's slow decay is hastened after the peak" if self.hastened else ""
        return f"{len(self.times) - 1} steps, {self.fallbacks} fallbacks{hastened}"


def time_grid(pulse: Pulse, step: float, until: float, fineness: float) -> Array:
    """Times from the load's start: short steps after each front, long ones for a slow plastic drift."""
    first = 2 * pulse.impulse / pulse.peak / (_STEPS_IN_PULSE * fineness)
    times, front = [pulse.acting[0]], -np.inf
    # Fronts within a step of the one before are its noise.
    ahead = pulse.fronts[np.diff(pulse.fronts, prepend=-np.inf) > step].tolist()[::-1]
    while (time := times[-1]) < until:
        # A sliver of a step loses impulse.
        while ahead and ahead[-1] <= time + min(first, step) / 2:
            front = ahead.pop()
        starting = max(first, (time - front) / (_STEPS_IN_PULSE * fineness))
        size = max(min(starting, step), (time - pulse.settled) / (200 * fineness))
        if size > step and not ahead:  # From here each step is the same share longer than the last.
            growth, since = 1 + 1 / (200 * fineness), time - pulse.settled
            count = math.ceil(math.log((until - pulse.settled) / since, growth))
            return np.append(times, pulse.settled + since * growth ** np.arange(1, count + 1))
        times.append(ahead[-1] if ahead and ahead[-1] < time + 1.25 * size else time + size)
    return np.array(times)


class _Transient:
    """A time history in progress. It runs in legs, each with its own steps and load patterns."""

    def __init__(
        self, model: Model, blast: Blast, solver: Solver, tracked: Array, watch: Watch, lost: Watch
    ) -> None:
        self.model, self.blast, self.solver = model, blast, solver
        self.tracked, self.watch, self.lost = tracked, watch, lost
        self.origin = model.displacements()
        forces, self.deformations = model.element_state()
        self.times, self.rows = [blast.timing.acting[0]], [np.zeros_like(self.origin)]
        self.forces, self.end_forces = [forces], forces
        self.reached = np.where(model.stale_forces(len(forces)), _ALPHA, 1.0)
        # The list adds kinetic energy, step by step.
        self.strain_energy, self.energies = 0.0, [0.0]
        self.extremes = Extremes(self.times[0], len(tracked))
        self.stopped: Finding | None = None
        self._patterns: list[int] = []

    def _load(self, grid: Array, time_scale: float) -> None:
        """Apply the load over a grid of times. Each takes the mean over its cell, so the impulse is exact."""
        while self._patterns:
            ops.remove("loadPattern", self._patterns.pop())
        edges = cell_edges(grid)
        loads = np.diff(self.blast.impulses(edges)) / np.diff(edges)
        if not loads.any():
            return
        used = min(int(np.flatnonzero(loads.any(axis=0))[-1]) + 3, len(grid))
        clock = (ops.getTime() + (grid[:used] - grid[0]) / time_scale).tolist()
        for weights, values in zip(self.blast.weights, loads, strict=True):
            series = ("Path", "-time", *clock, "-values", *values[:used].tolist())
            self._patterns.append(self.model.add_pattern(weights, *series))
        if len(self.times) == 1:
            _set_initial_accelerations(self.model, loads[:, 0] @ self.blast.weights)

    def leg(self, grid: Array, finished: Callable[[float], bool], time_scale: float = 1.0) -> None:
        """Steps through the load's times ``grid``, which pass ``time_scale`` times as fast as the model's."""
        self._load(grid, time_scale)
        for before, time in pairwise(grid.tolist()):
            if len(self.times) > MAX_FE_STEPS:
                raise AnalysisError(Finding("still-moving", steps=MAX_FE_STEPS))
            if not self.solver.advance(lambda dt: ops.analyze(1, dt), (time - before) / time_scale):
                self.stopped = self.lost(self.rows[-1])
                if self.stopped:
                    return
                raise AnalysisError(Finding("no-convergence", time=before))
            row = self.model.displacements() - self.origin
            forces, deformations = self.model.element_state()
            # Taken as they are, forces that lag behind the nodes would pass for a steady loss of energy.
            at_end = self.end_forces + (forces - self.end_forces) / self.reached
            self.strain_energy += (
                (at_end + self.end_forces) @ (deformations - self.deformations) / 2
            )
            self.end_forces, self.deformations = at_end, deformations
            self.times.append(time)
            self.rows.append(row)
            self.forces.append(forces)
            self.energies.append(self.strain_energy + self.model.kinetic_energy())
            self.extremes.see(time, self.tracked @ row)
            self.stopped = self.watch(row)
            if self.stopped or finished(time):
                return


def _set_initial_accelerations(model: Model, forces: Array) -> None:
    """Set a = F / m. OpenSees would start from zero, and lose the first half step's impulse."""
    for (node, direction), force, mass in zip(model.freedoms, forces, model.masses, strict=True):
        if force and mass:
            for each in {node, model.twins.get(node, node)}:  # A twin's zero would overwrite it.
                ops.setNodeAccel(each, direction, float(force / mass), "-commit")


def _time_scale(pulse: Pulse, time: float, level: float, period: float) -> float:
    """Return how many times faster the rest of a load may decay from ``level``, and still be quasi-static."""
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
    """Run a time history from rest, until the load is over and ``quiet_periods`` bring no new extreme.

    ``period`` is the first mode's, in s. The extremes are those of each row of ``tracked`` times the
    displacements. After the first crest, steps are ``coarsening`` times as long. If ``first_crest_after``
    is given, the wait starts at that time, and only a new crest prolongs it.

    ``watch`` is given each step's displacements, and stops the analysis by returning a finding. If a step
    does not converge, ``lost`` is given the last ones, and returns a finding if they show a collapse.
    """
    # Choose the step, and refuse a load that would need too many.
    pulse, step = blast.timing, period / (steps_per_period * fineness)
    start, end = pulse.acting
    rising = pulse.last_rise if first_crest_after is None else first_crest_after
    if (pulse.settled - start + (rising - pulse.settled) / coarsening) / step > MAX_FE_STEPS:
        raise AnalysisError(Finding("history-too-long", steps=MAX_FE_STEPS))

    # Set up the solver, mass-proportional damping and the integrator.
    # A light load needs a tighter tolerance: the lesser of its impulsive and static responses.
    pace, force = 2 * np.pi / period, np.abs(blast.weights).sum(axis=1).max()
    response = force * min(pulse.impulse / pace, 2 * pulse.peak / pace**2) / model.masses.sum()
    tolerance = min(model.tolerance, 3e-4 * model.norm_per_metre * response)
    solver = Solver(tolerance, model.diverged, model.line_search)
    drag = 4 * np.pi * damping_ratio / period
    ops.rayleigh(drag, 0.0, 0.0, 0.0)
    ops.integrator("HHT", _ALPHA)
    ops.analysis("Transient")

    transient = _Transient(model, blast, solver, tracked, watch, lost)
    extremes = transient.extremes

    def has_crested(time: float) -> bool:
        # An eighth of a period may be a whole number of steps, and rounding must not break that tie.
        return time - max(extremes.last_advance, pulse.settled) > period / 8 + 1e-3 * step

    def is_over(time: float) -> bool:
        if first_crest_after is None:
            return time - max(extremes.last_news, end) > quiet_periods * period
        turned = time - max(extremes.last_advance, rising) > quiet_periods * period
        return turned and bool((tracked @ (transient.rows[-1] - transient.rows[-2])).min() <= 0)

    # Take short steps as far as the first crest.
    transient.leg(time_grid(pulse, step, end + 1000 * period, fineness), has_crested)

    # Go on with longer steps, a few periods at a time, speeding up a slow decay once the motion is steady.
    level, hastened = pulse.at(transient.times[-1]), False
    while not (transient.stopped or is_over(time := transient.times[-1])):
        steady = time - extremes.last_advance > period
        time_scale = _time_scale(pulse, time, level, period) if steady else 1.0
        hastened |= time_scale > 1
        ops.rayleigh(min(drag * time_scale, max(drag, pace)), 0.0, 0.0, 0.0)
        steps = np.arange(round(_LEG_PERIODS * steps_per_period * fineness / coarsening) + 1)
        grid = time + steps * coarsening * step * time_scale
        if time_scale > 1:  # Stop where the load does, since free vibration must not be sped up.
            grid = grid[: np.searchsorted(grid, end) + 1]
        transient.leg(grid, is_over, time_scale)
    history, clock = np.array(transient.rows), np.array(transient.times)
    errors = _energy_errors(model, blast, clock, history, np.array(transient.energies), drag)
    forces = np.array(transient.forces)
    noted: tuple[Step, ...] = ()
    if RECORD.is_on:
        lines = (
            Lines()
            .note("n_nodes", len(ops.getNodeTags()))
            .note("n_elements", len(ops.getEleTags()))
        )
        lines.note("n_unknowns", ops.systemSize()).note("n_steps", len(clock) - 1)
        lines.known |= {"T_N": period, "n_period": steps_per_period * fineness}
        noted = lines.note("dt = T_N/n_period", step, "HHT, with alpha = 0.9").steps
    stopped, fallbacks = transient.stopped, solver.fallbacks
    return History(clock, history, errors, stopped, fallbacks, hastened, forces, noted)


def _energy_errors(
    model: Model, blast: Blast, times: Array, rows: Array, energies: Array, drag: float
) -> Array:
    """Compare the work of the true load history with the kinetic, strain and damped energy at each step."""
    moves, steps = np.diff(rows, axis=0), np.diff(times)
    forces = (np.diff(blast.impulses(times)) / steps).T @ blast.weights
    by_blast = np.cumsum(np.einsum("ij,ij->i", forces, moves))
    losses = np.cumsum(drag * (moves**2 @ model.masses) / steps - moves @ model.dead)
    imbalance = np.maximum.accumulate(np.abs(by_blast - losses - energies[1:]))
    # What the constant loads do within the solver's tolerance would dwarf the work of a slight blast.
    work = max(by_blast.max(), model.tolerance * np.abs(model.dead).sum())
    return np.concatenate(([0.0], imbalance / work))
