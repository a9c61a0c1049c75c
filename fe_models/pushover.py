"""Displacement-controlled static analysis."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fe_models.model import Model
from fe_models.opensees import ops
from fe_models.solver import Solver
from workbench.errors import AnalysisError
from workbench.results import Array, Curve


@dataclass(frozen=True)
class Pushover:
    """Load factors, and the freedoms' displacements from the dead-load state, one row a step."""

    loads: Array
    displacements: Array
    curve: Curve
    stalled: bool  # It stopped short for want of convergence.


def push(
    model: Model,
    pattern: Array,
    control: int,
    first: float,
    last: float,
    growth: float = 0.08,
    done: Callable[[list[float], list[float]], bool] | None = None,
) -> Pushover:
    """Moves freedom ``control`` to ``last``, in steps of ``first`` or ``growth`` times its travel.

    It stops early when the load falls to zero or ``done(travels, loads)`` says so.
    """
    tag, origin = model.add_pattern(pattern, "Linear"), model.displacements()
    solver, sense = Solver(model.tolerance), np.sign(last)

    def attempt(size: float) -> int:
        ops.integrator("DisplacementControl", *model.freedoms[control], float(sense * size))
        return int(ops.analyze(1))

    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    travels, loads, shapes = [0.0], [0.0], [np.zeros_like(origin)]
    stalled = False
    while travels[-1] < abs(last) * (1 - 1e-9) and loads[-1] >= 0:
        size = min(max(abs(first), growth * travels[-1]), abs(last) - travels[-1])
        if stalled := not solver.advance(attempt, size):
            break
        shapes.append(model.displacements() - origin)
        travels.append(travels[-1] + size)
        loads.append(ops.getLoadFactor(tag))
        if done and done(travels, loads):
            break
    if len(loads) < 2:
        raise AnalysisError("no convergence at the first step of the pushover")
    curve = Curve(np.array(travels), np.array(loads))
    return Pushover(curve.y, np.array(shapes), curve, stalled)
