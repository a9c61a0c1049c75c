"""The time history of an exported script. It is quoted there, so it uses only what a script has."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from fe_models.engine.opensees import ops
from fe_models.engine.solver import Solver
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.response.extremes import Extremes

_PATTERN_TAGS = count(1_000_000)  # Clear of the model's own.


class Load(NamedTuple):
    """Forces as (node, freedom, size), times a history.

    That is linear between its points; or, with one value fewer than times, constant between them.
    """

    forces: Sequence[tuple[int, int, float]]
    times: Sequence[float]
    values: Sequence[float]


class Steps(NamedTuple):
    """How a history is stepped, and when it ends. Times are in s."""

    period: float
    early: Array  # The times up to the first crest, as far as they are needed.
    later: float  # The step after that.
    settled: float  # No crest counts before this, the load's last large rise.
    wait_until: float  # It ends once, after this, ...
    quiet_periods: float  # ... so many periods have brought no higher crest ...
    with_rebound: bool  # ... nor, if this is set, a lower trough.


def step_means(load: Load, grid: Array) -> Array:
    """The history's mean around each time of the grid, so that the steps carry its exact impulse."""
    times, values = np.array(load.times), np.array(load.values)
    if len(values) < len(times):
        times, values = times.repeat(2)[1:-1], values.repeat(2)
    edges = np.concatenate((grid[:1], (grid[1:] + grid[:-1]) / 2, grid[-1:]))
    by_point = np.append(0.0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))
    within = np.clip(edges, times[0], times[-1])
    last = np.searchsorted(times, within, side="right") - 1
    since = (within - times[last]) * (values[last] + np.interp(within, times, values)) / 2
    return np.diff(by_point[last] + since) / np.diff(edges)


def add_patterns(loads: Sequence[Load], grid: Array) -> list[int]:
    """Applies the loads over these times, of which the first is now. Returns the patterns' tags."""
    tags, clock = [], (ops.getTime() + grid - grid[0]).tolist()
    for load in loads:
        tags.append(tag := next(_PATTERN_TAGS))
        ops.timeSeries("Path", tag, "-time", *clock, "-values", *step_means(load, grid).tolist())
        ops.pattern("Plain", tag, tag)
        for node, freedom, size in load.forces:
            ops.load(node, *(size * np.eye(len(ops.nodeDisp(node)))[freedom - 1]).tolist())
    return tags


def set_off(loads: Sequence[Load], grid: Array, twins: dict[int, int]) -> None:
    """OpenSees starts from zero acceleration, which would lose the first half step's impulse."""
    forces: dict[tuple[int, int], float] = defaultdict(float)
    for load in loads:
        first = float(step_means(load, grid[:3])[0])
        for node, freedom, size in load.forces:
            forces[node, freedom] += size * first
    for (node, freedom), force in forces.items():
        if mass := ops.nodeMass(node, freedom):
            for each in {node, twins.get(node, node)}:  # A tied node's zero would overwrite it.
                ops.setNodeAccel(each, freedom, force / mass, "-commit")


def run_history(
    solver: Solver,
    loads: Sequence[Load],
    steps: Steps,
    response: Callable[[], Array],
    watched: Callable[[Array], Array],
    has_collapsed: Callable[[Array], bool],
    twins: dict[int, int],
) -> tuple[Array, Array]:
    """Steps until the motion brings nothing new. Returns the times, and the response at each."""
    origin, grid = response(), steps.early
    times, rows = [grid[0]], [0 * origin]
    extremes = Extremes(grid[0], len(watched(rows[0])))
    set_off(loads, grid, twins)
    while len(times) < 200_000:
        patterns = add_patterns(loads, grid)
        for before, time in pairwise(grid.tolist()):
            if not solver.advance(lambda step: ops.analyze(1, step), time - before):
                raise AnalysisError(f"no convergence at {before:.6g} s, after every fallback")
            times.append(time)
            rows.append(response() - origin)
            if has_collapsed(rows[-1]):
                raise AnalysisError(f"collapsed: it passes the limit of movement at {time:.6g} s")
            extremes.see(time, watched(rows[-1]))
            if grid is steps.early:
                if time - max(extremes.last_advance, steps.settled) > steps.period / 8:
                    break  # It is past the first crest, so longer steps will do.
                continue
            latest = extremes.last_news if steps.with_rebound else extremes.last_advance
            turned = steps.with_rebound or (watched(rows[-1]) <= watched(rows[-2])).any()
            if turned and time - max(latest, steps.wait_until) > steps.quiet_periods * steps.period:
                return np.array(times), np.array(rows)
        for tag in patterns:
            ops.remove("loadPattern", tag)
        grid = times[-1] + steps.later * np.arange(100)
    raise AnalysisError("it still moves after 200,000 steps")
