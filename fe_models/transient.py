"""Time-history analysis, with its own choice of step and an energy balance."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fe_models.model import Model
from fe_models.opensees import ops
from fe_models.solver import Solver
from workbench.errors import AnalysisError
from workbench.limits import MAX_FE_STEPS
from workbench.pulses import Pulse
from workbench.results import Array

_STEPS_IN_PULSE = 12
_REBOUND_COARSENING = 3
_ALPHA = 0.9  # HHT: damps what the step cannot resolve, such as the chatter of closing cracks.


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


@dataclass(frozen=True)
class History:
    """The freedoms' displacements from the dead-load state, one row for each time.

    ``energy_errors`` is the running greatest imbalance of work, over the greatest work done.
    """

    times: Array
    displacements: Array
    energy_errors: Array
    stopped: str  # Why the watcher stopped it; empty if it ran through the rebound.
    fallbacks: int


def time_grid(pulse: Pulse, step: float, until: float, fineness: float) -> Array:
    """Times from the onset: short steps for a short pulse, long ones for a slow plastic drift."""
    if (pulse.settled - pulse.onset) / step > MAX_FE_STEPS:
        raise AnalysisError(f"the load history needs over {MAX_FE_STEPS:,} steps; shorten it")
    first = 2 * pulse.impulse / pulse.peak / (_STEPS_IN_PULSE * fineness)
    times = [pulse.onset]
    while times[-1] < until:
        starting = max(first, (times[-1] - pulse.onset) / (_STEPS_IN_PULSE * fineness))
        drifting = (times[-1] - pulse.settled) / (200 * fineness)
        times.append(times[-1] + max(min(starting, step), drifting))
    return np.array(times)


def _apply(model: Model, blast: Blast, grid: Array) -> None:
    """Each time takes the load's mean over its own cell, so the steps carry the exact impulse."""
    edges = np.concatenate((grid[:1], (grid[1:] + grid[:-1]) / 2, grid[-1:]))
    loads = np.diff(blast.impulses(edges)) / np.diff(edges)
    used = min(int(np.flatnonzero(loads.any(axis=0))[-1]) + 3, len(grid))
    clock = (grid[:used] - grid[0]).tolist()
    for weights, values in zip(blast.weights, loads, strict=True):
        model.add_pattern(weights, "Path", "-time", *clock, "-values", *values[:used].tolist())
    # OpenSees starts from zero acceleration, which would lose the first half step's impulse.
    for freedom, force, mass in zip(
        model.freedoms, loads[:, 0] @ blast.weights, model.masses, strict=True
    ):
        if force and mass:
            node, direction = freedom
            for each in {node, model.twins.get(node, node)}:  # A twin's zero would overwrite it.
                ops.setNodeAccel(each, direction, float(force / mass), "-commit")


def shake(
    model: Model,
    blast: Blast,
    period: float,
    steps_per_period: float,
    *,
    fineness: float = 1.0,
    damping_ratio: float = 0.0,
    watch: Callable[[Array], str] | None = None,
    tracked: Array | None = None,
    rebound: bool = True,
) -> History:
    """Runs from rest through the last crest that can matter, and on to the trough after it.

    Crests and troughs are those of the motion projected on ``tracked``, or on the model's pattern.
    ``watch`` sees each
    step's displacements, and stops the analysis by returning a reason.
    """
    pulse, step = blast.timing, period / (steps_per_period * fineness)
    horizon = pulse.onset + pulse.duration + 1000 * period
    grid = time_grid(pulse, step, horizon, fineness)
    _apply(model, blast, grid)
    # A light load needs a tighter tolerance: the lesser of its impulsive and static responses.
    pace, force = 2 * np.pi / period, np.abs(blast.weights).sum(axis=1).max()
    response = force * min(pulse.impulse / pace, 2 * pulse.peak / pace**2) / model.masses.sum()
    solver = Solver(min(model.tolerance, 3e-4 * response))
    drag = 4 * np.pi * damping_ratio / period
    ops.rayleigh(drag, 0.0, 0.0, 0.0)
    ops.integrator("HHT", _ALPHA)
    ops.analysis("Transient")

    origin, state = model.displacements(), model.element_state()
    times, rows = [float(grid[0])], [np.zeros_like(origin)]
    stored, kinetic = [0.0], [0.0]
    tracked = model.pattern if tracked is None else tracked
    crest, highest, stopped = None, -np.inf, ""
    for index in range(1, min(len(grid), MAX_FE_STEPS)):
        size = grid[index] - grid[index - 1]
        size = size if crest is None else max(size, _REBOUND_COARSENING * step)
        if not solver.advance(lambda dt: ops.analyze(1, dt), float(size)):
            raise AnalysisError(f"no convergence at {1e3 * times[-1]:.4g} ms, after every fallback")
        times.append(times[-1] + size)
        rows.append(model.displacements() - origin)
        state, before = model.element_state(), state
        stored.append(stored[-1] + (state[0] + before[0]) @ (state[1] - before[1]) / 2)
        kinetic.append(float(model.masses @ model.velocities() ** 2) / 2)
        if watch and (stopped := watch(rows[-1])):
            break
        reach, rising = float(tracked @ rows[-1]), tracked @ (rows[-1] - rows[-2]) > 0
        if times[-1] <= pulse.settled or reach > highest:
            crest, highest = None, reach
        elif crest is None:
            crest = times[-1]
        elif times[-1] - crest > period / 8:
            if not rebound or (rising and times[-1] >= pulse.watch_until(period)):
                break
            if times[-1] > pulse.watch_until(period) + 20 * period:  # Overdamped: no trough comes.
                break
    else:
        raise AnalysisError("no peak within the limit on steps")
    history, clock = np.array(rows), np.array(times)
    errors = _energy_errors(model, blast, clock, history, np.add(stored, kinetic), drag)
    return History(clock, history, errors, stopped, solver.fallbacks)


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


def peak_of(times: Array, values: Array) -> tuple[float, float, int]:
    """The greatest value and its time, by a parabola through three steps, and the nearest step.

    A later crest must be higher by 0.1%, so that equal crests give the time of the first.
    """
    index = int((values >= values.max() * (1 - 1e-3)).argmax())
    while index + 1 < len(values) and values[index + 1] > values[index]:
        index += 1
    if not 0 < index < len(values) - 1:
        return float(values[index]), float(times[index]), index
    near = slice(index - 1, index + 2)
    scale = times[index + 1] - times[index]
    bend, slope, level = np.polyfit((times[near] - times[index]) / scale, values[near], 2)
    shift = -slope / (2 * bend) if bend < 0 else 0.0
    return float(level + slope * shift / 2), float(times[index] + shift * scale), index
