"""Displacement-controlled static analysis."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, new_tag, ops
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
_MOST_DRAG = 0.02
_LEAST_SHARE = 0.1  # Of the usual step.
_DRAG = (0.0, 0.03, 0.3, 3.0, 30.0, 300.0)  # The springs' stiffness over the structure's own.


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
) -> Pushover:
    """Moves freedom ``control`` to ``last``, in steps of ``first`` or ``growth`` times its travel.

    It stops early when the load falls to zero, when any loaded point has gone as far as ``last``,
    when ``done(displacements)`` says so, or when it has taken up ``enough`` J that it would not give
    back, and ``probe`` shows a hinge.

    A snap-back has no static path. Steps that fail are taken again with the masses tied by springs
    to where they stand, as viscosity would hold them. A step in which the springs carry over 2% of
    the load is no equilibrium: it is left out of the curve, and the next is shorter.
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
        size = min(share * max(abs(first), growth * travel), abs(last) - travel)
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
        shape, before = model.displacements() - origin, shape
        move, load = shape - before, scale * ops.getLoadFactor(tag)
        travel, drag = sense * shape[control], np.abs(springs * move).sum() / np.abs(pattern).sum()
        if settled := drag <= _MOST_DRAG * abs(load):
            shapes.append(shape)
            travels.append(travel)
            loads.append(load)
            probed.append(probe())
        share = min(2 * share, 1.0) if settled else max(share / 3, _LEAST_SHARE)
        far = np.abs(shape[pattern != 0]).max() >= abs(last) * (1 - 1e-6)
        if settled and probed[-1] > HINGED:
            far |= _dissipated(loads, np.dot(shapes, pattern)) > enough
        if finished := bool(far or (settled and (load < 0 or (done and done(shape))))):
            break
    if len(loads) < 2:
        raise AnalysisError(Finding("pushover-never-starts"))
    curve = Curve(np.array(travels), np.array(loads))
    return Pushover(curve.y, np.array(shapes), curve, not finished, np.array(probed))


def _dissipated(loads: list[float], travel: Array) -> float:
    """The work of the load, less what unloading at the first slope would return."""
    return float(np.trapezoid(loads, travel) - loads[-1] ** 2 * travel[1] / loads[1] / 2)


@contextmanager
def _tied(model: Model, stiffnesses: Array, anchors: dict[int, int]) -> Iterator[None]:
    """Springs to the ground, unstressed where the freedoms now stand."""
    made = []
    for index in np.flatnonzero(stiffnesses):
        node, direction = model.freedoms[index]
        if node not in anchors:
            anchors[node] = add_node(*ops.nodeCoord(node))
            ops.fix(anchors[node], *[1] * len(ops.nodeDisp(node)))
        made.append(tag := new_tag())
        ops.uniaxialMaterial("Elastic", tag, float(stiffnesses[index]))
        ops.element("zeroLength", tag, anchors[node], node, "-mat", tag, "-dir", direction)
    yield
    for tag in made:
        ops.remove("element", tag)
