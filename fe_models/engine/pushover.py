"""Displacement-controlled static analysis."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, add_spring, add_uniaxial, ops
from fe_models.engine.solver import Solver
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.yield_point import HINGED

# N. OpenSees finds the reference load as the imbalance at a load factor raised by one, so it must
# dwarf whatever imbalance the last step left.
_REFERENCE_LOAD = 1e12
_MOST_STEPS = 600
_MOST_FALLBACKS = 2000  # Past a snap-back, each step can take hundreds of them to go a few microns.
_MOST_DRAG = 0.02  # The share of the load that the stabilising springs may carry.
_LEAST_SHARE = 0.1  # Of the usual step.
_SUDDEN = 1.001  # A sudden loss of all resistance is drawn as far as this many times the travel.
_DRAG = (0.0, 0.03, 0.3, 3.0, 30.0, 300.0)  # Their stiffness over the structure's, by level.


@dataclass(frozen=True)
class Pushover:
    """Load factors, and the freedoms' displacements from the dead-load state, one row a step."""

    loads: Array
    displacements: Array
    curve: Curve
    stalled: bool  # It stopped short for want of convergence.
    probed: Array  # What ``probe`` gave at each step.


def push(
    model: Model,
    pattern: Array,
    control: int,
    first: float,
    last: float,
    growth: float = 0.08,
    done: Callable[[Array], bool] | None = None,
    probe: Callable[[], float] = lambda: 0.0,
    enough: float = math.inf,
    lost: Callable[[Array], bool] = lambda row: False,
    most_growth: Callable[[], float] = lambda: math.inf,
) -> Pushover:
    """Push freedom ``control`` to the displacement ``last``, under a load of the shape ``pattern``.

    Each step is ``first``, or ``growth`` times the travel so far if that is more. After the first, none is
    over ``most_growth()`` times that travel. The pushover ends early if the load falls to zero, if any loaded
    point has gone as far as ``last``, if ``done(displacements)`` is true, or if the structure has dissipated
    ``enough`` J and ``probe`` shows a hinge.

    A snap-back has no static path. A step that fails is therefore repeated with the masses tied to the
    ground by springs, which act like viscous damping. If the springs carry over 2% of the load, the step
    is not in equilibrium: it is left out of the curve, and the next step is shorter. If no step can be
    taken and ``lost(displacements)`` is true, the structure has given way there, and the load drops to zero.
    """
    scale = _REFERENCE_LOAD / np.abs(pattern).sum()
    tag, origin = model.add_pattern(scale * pattern, "Linear"), model.displacements()
    tolerance = min(model.tolerance, 0.003 * model.norm_per_metre * abs(first))
    solver, sense = Solver(tolerance, model.diverged), np.sign(last)

    def attempt(size: float) -> int:
        ops.integrator("DisplacementControl", *model.freedoms[control], float(sense * size))
        return int(ops.analyze(1))

    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    travels, loads, shapes, probed = [0.0], [0.0], [np.zeros_like(origin)], [probe()]
    shape, travel, level, finished = shapes[0], 0.0, 0, False
    anchors: dict[int, int] = {}
    share = 1.0
    for _ in range(_MOST_STEPS):
        if solver.fallbacks > _MOST_FALLBACKS:
            break

        # Take a step. If it fails, try a shorter one on a costly model, and otherwise stiffer springs.
        longest = most_growth() * travel if travel > 0 else math.inf
        size = min(share * min(max(abs(first), growth * travel), longest), abs(last) - travel)
        springs = np.zeros_like(origin)
        if len(loads) == 1 or not model.masses.any():
            if not solver.advance(attempt, size):
                break
        elif model.diverged and not level and share > _LEAST_SHARE:
            if attempt(size) != 0:
                share = max(share / 3, _LEAST_SHARE)
                continue
        else:
            elastic = loads[1] * (pattern @ shapes[1]) / (model.masses @ shapes[1] ** 2)
            springs = _DRAG[level] * abs(elastic) * model.masses
            with _tied(model, springs, anchors):
                limit = abs(first) / _DRAG[level] if level else size
                step = solver.advance if level == len(_DRAG) - 1 else solver.try_once
                converged = step(attempt, min(size, limit))
            level = max(level - 1, 0) if converged else level + 1
            if level == len(_DRAG):
                break
            if not converged:
                continue

        # Keep the step if the springs carried next to nothing.
        shape, before = model.displacements() - origin, shape
        move, load = shape - before, scale * ops.getLoadFactor(tag)
        travel, drag = sense * shape[control], np.abs(springs * move).sum() / np.abs(pattern).sum()
        if settled := drag <= _MOST_DRAG * abs(load):
            shapes.append(shape)
            travels.append(travel)
            loads.append(load)
            probed.append(probe())
        share = min(2 * share, 1.0) if settled else max(share / 3, _LEAST_SHARE)

        # Stop if any of the ends has been reached.
        far = np.abs(shape[pattern != 0]).max(initial=travel) >= abs(last) * (1 - 1e-6)
        if settled and probed[-1] > HINGED:
            far |= _dissipated(loads, np.dot(shapes, pattern)) > enough
        if finished := bool(far or (settled and (load < 0 or (done and done(shape))))):
            break
    if len(loads) < 2:
        raise AnalysisError(Finding("pushover-never-starts"))
    if not finished and (finished := lost(model.displacements() - origin)):
        shapes.append(_SUDDEN * shapes[-1])
        travels.append(_SUDDEN * travels[-1])
        loads.append(0.0)
        probed.append(probed[-1])
    curve = Curve(np.array(travels), np.array(loads))
    return Pushover(curve.y, np.array(shapes), curve, not finished, np.array(probed))


def _dissipated(loads: list[float], travel: Array) -> float:
    """Return the energy dissipated in J: the load's work, less what elastic unloading would return."""
    return float(np.trapezoid(loads, travel) - loads[-1] ** 2 * travel[1] / loads[1] / 2)


@contextmanager
def _tied(model: Model, stiffnesses: Array, anchors: dict[int, int]) -> Iterator[None]:
    """Tie the freedoms to the ground, for this block, by springs that start unstressed."""
    made = []
    for index in np.flatnonzero(stiffnesses):
        node, direction = model.freedoms[index]
        if node not in anchors:
            anchors[node] = add_node(*ops.nodeCoord(node))
            ops.fix(anchors[node], *[1] * len(ops.nodeDisp(node)))
        material = add_uniaxial("Elastic", float(stiffnesses[index]))
        made.append(add_spring(anchors[node], node, direction, material))
    yield
    for tag in made:
        ops.remove("element", tag)
