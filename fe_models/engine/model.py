"""What the analyses need to know about a model that has been built in OpenSees."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fe_models.engine.opensees import new_tag, ops
from workbench.curves import Array

Freedom = tuple[int, int]  # A node, and a direction counted from 1.


@dataclass(frozen=True)
class Model:
    """A model in OpenSees, as the analyses see it.

    ``freedoms`` are the degrees of freedom that have mass or load, and the arrays follow their order.
    ``pattern`` is a unit of the static load, and ``dead`` the constant loads already applied.
    ``tolerance`` is the displacement increment at which Newton's method has converged. Give ``diverged``
    for a model whose iterations are costly: an increment that large then ends an attempt, and a pushover
    tries a shorter step before any other remedy.
    """

    freedoms: list[Freedom]
    masses: Array
    pattern: Array
    dead: Array
    elements: list[int]
    tolerance: float
    springs: list[int] = field(default_factory=list)
    twins: dict[int, int] = field(default_factory=dict)  # Nodes tied to these by equalDOF.
    diverged: float = 0.0
    norm_per_metre: float = 1.0  # Loosens the bounds that an analysis sets from its own movement.
    line_search: bool = False  # For the solver of a time history.

    def displacements(self) -> Array:
        """Return the present displacement of each freedom, in m or rad."""
        return np.array([ops.nodeDisp(*freedom) for freedom in self.freedoms])

    def velocities(self) -> Array:
        """Return the present velocity of each freedom, in m/s or rad/s."""
        return np.array([ops.nodeVel(*freedom) for freedom in self.freedoms])

    def kinetic_energy(self) -> float:
        """Return the present kinetic energy, in J."""
        return float(sum(mass * ops.nodeVel(*freedom) ** 2 for freedom, mass in self._moving) / 2)

    @cached_property
    def _moving(self) -> list[tuple[Freedom, float]]:
        masses = zip(self.freedoms, self.masses.tolist(), strict=True)
        return [(freedom, mass) for freedom, mass in masses if mass]

    def element_state(self) -> Array:
        """The elements' basic forces in one row, and their deformations in another."""
        forces, deformations = [], []
        for element in self.elements:
            forces += ops.basicForce(element)
            deformations += ops.basicDeformation(element)
        for spring in self.springs:
            forces += ops.eleResponse(spring, "basicForce")
            deformations += ops.eleResponse(spring, "deformation")
        return np.array((forces, deformations))

    def stale_forces(self, count: int) -> NDArray[np.bool_]:
        """For each of the ``count`` forces of :meth:`element_state`, whether it is from within the step.

        A displacement-based beam keeps the forces of its last iteration, which HHT takes short of the step's
        end. Other elements bring theirs up to date.
        """
        lagging = ("DispBeam", "TimoshenkoBeam")
        is_stale = [ops.eleType(element).startswith(lagging) for element in self.elements]
        stale = np.repeat(is_stale, 3) if any(is_stale) else np.zeros(0, bool)
        return np.append(stale, np.zeros(count - len(stale), bool))

    def assign_masses(self) -> None:
        """Lumps the masses at their nodes."""
        for node, values in self._by_node(self.masses).items():
            ops.mass(node, *values)

    def add_pattern(self, weights: Array, *series: object) -> int:
        """Loads the freedoms with ``weights`` times a time series, and returns the pattern."""
        tag = new_tag()
        ops.timeSeries(series[0], tag, *series[1:])
        ops.pattern("Plain", tag, tag)
        for node, values in self._by_node(weights).items():
            ops.load(node, *values)
        return tag

    def _by_node(self, values: Array) -> dict[int, list[float]]:
        nodes: dict[int, list[float]] = {}
        for index in np.flatnonzero(values):
            node, direction = self.freedoms[index]
            row = nodes.setdefault(node, [0.0] * len(ops.nodeDisp(node)))
            row[direction - 1] = float(values[index])
        return nodes

    def flexibility(self) -> Array:
        """Return the freedoms' flexibility matrix from the present tangent; zero for a restrained one."""
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.test("NormDispIncr", 1.0, 1)
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")
        ops.initialize()
        size = ops.systemSize()
        stiffness = np.reshape(ops.printA("-ret"), (size, size))
        equations = np.array([ops.nodeDOFs(node)[way - 1] for node, way in self.freedoms])
        free = equations >= 0
        return np.linalg.inv(stiffness)[np.ix_(equations, equations)] * np.outer(free, free)

    def modes(self, count: int) -> tuple[Array, Array]:
        """Periods in s (NaN if unstable) and shapes, one to a column, from the present tangent.

        OpenSees's default solver cannot return the last mode and finds only those nearest zero, so
        the tangent is condensed to the freedoms with mass and solved densely.
        """
        return modes_of(self.flexibility(), self.masses, count)


def modes_of(flexibility: Array, masses: Array, count: int | None = None) -> tuple[Array, Array]:
    """Return periods and shapes as :meth:`Model.modes` does, from a flexibility matrix and masses."""
    moving = np.flatnonzero((flexibility.diagonal() != 0) & (masses > 0))
    root = np.sqrt(masses[moving])
    values, vectors = np.linalg.eigh(flexibility[np.ix_(moving, moving)] * np.outer(root, root))
    order = np.argsort(-np.abs(values))[:count]
    shapes = np.zeros((len(masses), len(order)))
    shapes[moving] = vectors[:, order] / root[:, None]
    stable = values.min() > -1e-6 * values.max()
    return 2 * math.pi * np.sqrt(np.abs(values[order])) * (1 if stable else np.nan), shapes
