"""Stations along a span, closest together where hinges form."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from workbench.curves import Array

_HINGE_SHARE = 0.08  # The size at a hinge, as a share of the largest.
_GRADING = 10.0  # Sizes grow by the largest over each 1/_GRADING of the span.


def spaced_by_density(x: Array, density: Array, slack: float = 0.0) -> Array:
    """Place stations along ``x``, given the number of elements wanted per unit length at each point.

    The total number of elements is rounded up, after taking off ``slack``.
    """
    count = np.append(0.0, np.cumsum(np.diff(x) * (density[1:] + density[:-1]) / 2))
    return np.interp(np.linspace(0, count[-1], math.ceil(count[-1] - slack) + 1), count, x)


def graded_stations(end: float, hinges: Sequence[float], elements: float) -> Array:
    """Stations from 0 to ``end``, as shares of the span, with one at each hinge.

    No element is longer than 1/``elements``, and doubling ``elements`` halves them all.
    """
    stations: list[Array] = [np.zeros(1)]
    for start, finish in pairwise(sorted({0.0, end, *hinges})):
        x = np.linspace(start, finish, 2001)
        distance = np.abs(x[:, None] - np.array(hinges)).min(axis=1)
        density = elements / np.minimum(_HINGE_SHARE + _GRADING * distance, 1.0)
        stations.append(spaced_by_density(x, density)[1:])
    return np.concatenate(stations)


def tributary_lengths(stations: Array) -> Array:
    """Return the length that belongs to each station: half of each element beside it."""
    sizes = np.diff(stations)
    return (np.append(sizes, 0.0) + np.append(0.0, sizes)) / 2


def cell_edges(points: Array) -> Array:
    """Return the ends of the intervals that belong to each point, in space or in time."""
    return np.concatenate((points[:1], (points[1:] + points[:-1]) / 2, points[-1:]))
