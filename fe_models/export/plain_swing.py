"""A leaf's swing in an exported script. It is quoted there, so it uses only what a script has."""

import math
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from fe_models.engine.opensees import ops
from fe_models.engine.solver import Solver
from workbench.curves import Array
from workbench.errors import AnalysisError

_TAGS = count(1_000_000)  # Clear of the model's own.


class Leaf(NamedTuple):
    """In SI. Its nodes run from the hinge to the free edge."""

    nodes: Sequence[int]
    length: float  # Along the hinge.
    weight: float  # Per unit area.
    relief_angle: float  # The opening at which the pressure is lost.
    striking_node: int
    anchor_node: int  # Of the stop's spring.
    stop_material: int


class Pace(NamedTuple):
    """The sizes of steps."""

    first: float  # s. A tiny one takes the place of an initial acceleration.
    angle: float  # rad, at most.
    blow: float  # s, while the leaf is at the stop.
    alpha: float  # Of the HHT integrator.


def positions(leaf: Leaf) -> Array:
    """Each node as x + iy."""
    return np.array([complex(*np.add(ops.nodeCoord(n), ops.nodeDisp(n)[:2])) for n in leaf.nodes])


def spin(leaf: Leaf) -> float:
    """The angular momentum about the hinge over the straight leaf's inertia, in rad/s."""
    masses = np.array([ops.nodeMass(node, 1) for node in leaf.nodes])
    radii = np.array([ops.nodeCoord(node, 2) for node in leaf.nodes])
    velocities = np.array([complex(*ops.nodeVel(node)[:2]) for node in leaf.nodes])
    return float(masses @ (positions(leaf).conj() * velocities).imag / (masses @ radii**2))


def press(leaf: Leaf, places: Array, pressure: float) -> int:
    """Applies a pressure normal to the elements in these places. Returns the pattern's tag."""
    tag, halves = next(_TAGS), 0.5j * pressure * leaf.length * np.diff(places)
    ops.timeSeries("Constant", tag)
    ops.pattern("Plain", tag, tag)
    for node, force in zip(leaf.nodes, np.append(halves, 0) + np.append(0, halves), strict=True):
        ops.load(node, float(force.real), float(force.imag), 0.0)
    return tag


def engage_stop(leaf: Leaf, height: float) -> int:
    """Adds the stop's spring, which pushes once the leaf has come down from ``height``."""
    tag = next(_TAGS)
    ops.uniaxialMaterial("InitStrainMaterial", tag, leaf.stop_material, height)
    ops.element("zeroLength", tag, leaf.anchor_node, leaf.striking_node, "-mat", tag, "-dir", 2)
    return tag


def swing(
    solver: Solver, leaf: Leaf, pace: Pace, times: Sequence[float], pressures: Sequence[float]
) -> Array:
    """Until the leaf shuts or rebounds. Rows of time, angle, angular velocity and the stop's force."""
    now = before = positions(leaf)
    width, striking = abs(now[-1]), leaf.nodes.index(leaf.striking_node)
    rows, step, last_step = [(0.0, 0.0, 0.0, 0.0)], pace.first, pace.first
    spring, furthest = 0, 0.0
    while len(rows) < 200_000:
        time, angle, *_ = rows[-1]
        # HHT balances forces at alpha of the step, so the pressure is aimed where the leaf will be.
        pressure = float(np.interp(time + pace.alpha * step, times, pressures))
        pressure *= furthest < leaf.relief_angle
        pattern = press(leaf, now + (now - before) * pace.alpha * step / last_step, pressure)
        if not solver.advance(lambda size: ops.analyze(1, size), step):
            raise AnalysisError(f"no convergence at {time:.6g} s, after every fallback")
        ops.remove("loadPattern", pattern)
        now, before, last_step = positions(leaf), now, step
        angle += float(np.angle(now[striking] / before[striking]))
        speed, furthest = spin(leaf), max(furthest, angle)
        force = -ops.eleResponse(spring, "basicForce")[0] if spring else 0.0
        rows.append((time + step, angle, speed, force))
        is_folded = np.abs((now * abs(now[-1]) / now[-1]).imag).max() > 0.2 * width
        if is_folded and furthest < math.pi:
            raise AnalysisError("collapsed: the leaf folds before it strikes")
        if is_folded or angle < 0 or (spring and speed < 0):
            return np.array(rows)
        if angle > 0.75 * math.pi and not spring:
            spring = engage_stop(leaf, float(now[striking].imag))
        fall = math.sqrt(1.5 * 9.80665 / width * (1 + pressure / leaf.weight))
        step = min(1.5 * step, pace.angle / (abs(speed) + fall), max(times[1], time) / 40)
        step = min(step, pace.blow) if furthest > math.pi - 3 * pace.angle else step
    raise AnalysisError("the leaf neither strikes nor shuts in 200,000 steps")


def report(rows: Array) -> None:
    """Prints the angular velocity at the stop, or else the greatest angle."""
    _, angles, speeds, forces = rows.T
    if angles.max() < math.pi:
        print("It does not reach the stop. Greatest angle in rad:", angles.max(), sep="\n")
    else:
        print(f"{len(rows) - 1} steps. The greatest force in the stop is {forces.max():.4g} N.")
        print(
            "Angular velocity at impact in rad/s:",
            speeds[(angles >= math.pi).argmax() - 1],
            sep="\n",
        )
