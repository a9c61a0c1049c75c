"""Stations along a span, closest together where hinges form."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from workbench.curves import Array

_HINGE_SHARE = 0.08  # The size at a hinge, as a share of the largest.
_GRADING = 10.0  # Sizes grow by the largest over each 1/_GRADING of the span.
# Sizes grow from a stated one by this share of the distance. A longer element softens more steeply, so
# with quicker growth one near a hinge could be the weaker, although its moment is less.
_SPREAD = 0.25
_SLACK = 1e-6  # Of an element, so that rounding adds none to a whole number of them.


def spaced_by_density(x: Array, density: Array, slack: float = 0.0) -> Array:
    """Place stations along ``x``, given the number of elements wanted per unit length at each point.

    The total number of elements is rounded up, after taking off ``slack``.
    """
    count = np.append(0.0, np.cumsum(np.diff(x) * (density[1:] + density[:-1]) / 2))
    return np.interp(np.linspace(0, count[-1], math.ceil(count[-1] - slack) + 1), count, x)


def graded_stations(
    end: float,
    hinges: Sequence[float],
    elements: float,
    finest: float = 0.0,
    cuts: Sequence[float] = (),
) -> Array:
    """Stations from 0 to ``end``, as shares of the span, with one at each hinge and each of ``cuts``.

    No element is longer than 1/``elements``, and doubling ``elements`` halves them all. But if ``finest``
    is given, those at the hinges have that size, and grow from it in the same way on any mesh.
    """
    stations: list[Array] = [np.zeros(1)]
    for start, finish in pairwise(sorted({0.0, end, *hinges, *cuts})):
        x = np.linspace(start, finish, 2001)
        distance = np.abs(x[:, None] - np.array(hinges)).min(axis=1)
        shares = _HINGE_SHARE + _GRADING * distance
        if finest:
            shares = elements * (finest + _SPREAD * distance)
        stations.append(spaced_by_density(x, elements / np.minimum(shares, 1.0), _SLACK)[1:])
    return np.concatenate(stations)


def tributary_lengths(stations: Array) -> Array:
    """Return the length that belongs to each station: half of each element beside it."""
    sizes = np.diff(stations)
    return (np.append(sizes, 0.0) + np.append(0.0, sizes)) / 2


def cell_edges(points: Array) -> Array:
    """Return the ends of the intervals that belong to each point, in space or in time."""
    return np.concatenate((points[:1], (points[1:] + points[:-1]) / 2, points[-1:]))
