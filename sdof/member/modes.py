"""The first elastic modes of a prismatic member, and what each of them puts on its first support."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from workbench.curves import Array

# Our assumption. On a simple span of ten depths the fifth mode's half waves are two depths long, and
# plane sections do not hold for much shorter ones. Under a sudden point load the series has no limit.
_MODES = 5
# Our numerical choice. It puts a node at mid-span and at each third point.
_ELEMENTS = 24
STATIONS = np.linspace(0, 1, _ELEMENTS + 1)
# Of the freedoms, which are each node's deflection and then its rotation: those that the supports hold.
_HELD = {"simple": (0, -2), "fixed": (0, 1, -2, -1), "propped": (0, 1, -2), "cantilever": (0, 1)}
# Our numerical choices of a support's least and greatest flexibility, which keep the modes from rounding.
_RIGID, _FREE = 1e-12, 1e3


class UnitMember(NamedTuple):
    """A member with a span L, a rigidity EI and a mass of one.

    Its flexibilities are EI / (G As L^2) ``in_shear``, EI / (k L^3) for the supports' ``settlement``, and
    EI / (kr L) for the ``rotation`` of its fixed ends. The mass ``carried`` moves with its point loads.
    """

    supports: str
    load_points: tuple[float, ...]
    in_shear: float = 0.0
    settlement: float = 0.0
    rotation: float = 0.0
    carried: float = 0.0


class Modes(NamedTuple):
    """Each array has a value, or a row, for each mode. The shapes phi have a generalised mass of one.

    Attributes
    ----------
    frequencies
        In rad for each unit of time. A mode of frequency w has about sqrt(w) / pi half waves.
    shapes
        At each of the ``STATIONS``.
    loads
        The work of a unit total load on phi.
    reactions
        The first support's reaction to forces of phi times the masses.
    static_share
        That support's reaction to a unit total load at rest.
    """

    frequencies: Array
    shapes: Array
    loads: Array
    reactions: Array
    static_share: float


def _stiffness(in_shear: float) -> Array:
    """The stiffness matrix of a row of Timoshenko elements, with no supports."""
    h = 1 / _ELEMENTS
    phi = 12 * in_shear / h**2
    # An element's end moments follow from its ends' rotations against its chord.
    rotations = np.array([[1 / h, 1, -1 / h, 0], [1 / h, 0, -1 / h, 1]])
    moments = np.array([[4 + phi, 2 - phi], [2 - phi, 4 + phi]]) / (h * (1 + phi))
    element, matrix = rotations.T @ moments @ rotations, np.zeros((2 * len(STATIONS),) * 2)
    for first in range(0, 2 * _ELEMENTS, 2):
        matrix[first : first + 4, first : first + 4] += element
    return matrix


@lru_cache(maxsize=64)
def member_modes(member: UnitMember) -> Modes:
    """With the mass lumped at the nodes, and no rotary inertia."""
    stiffness = _stiffness(member.in_shear)
    settlement, rotation = np.clip((member.settlement, member.rotation), _RIGID, _FREE)
    for freedom in _HELD[member.supports]:
        stiffness[freedom, freedom] += 1 / (rotation if freedom % 2 else settlement)
    flexibility = np.linalg.inv(stiffness)[::2, ::2]
    influence = flexibility[0] / settlement

    lengths = np.full(len(STATIONS), 1 / _ELEMENTS)
    lengths[[0, -1]] /= 2
    load = lengths
    if member.load_points:
        load = np.isclose(STATIONS[:, None], member.load_points).mean(axis=1)
    masses = lengths + member.carried * load

    root = np.sqrt(masses)
    values, vectors = np.linalg.eigh(flexibility * np.outer(root, root))
    values, shapes = values[: -_MODES - 1 : -1], vectors.T[: -_MODES - 1 : -1] / root
    reactions = shapes @ (masses * influence)
    return Modes(values**-0.5, shapes, shapes @ load, reactions, float(influence @ load))
