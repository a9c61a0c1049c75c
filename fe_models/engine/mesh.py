"""Stations along a span, closest together where hinges form."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from workbench.curves import Array

_HINGE_SHARE = 0.08  # The size at a hinge, as a share of the largest.
_GRADING = 10.0  # Sizes grow by the largest over each 1/_GRADING of the span.


def graded_stations(end: float, hinges: Sequence[float], elements: float) -> Array:
    """Stations from 0 to ``end``, as shares of the span, with one at each hinge.

    No element is longer than 1/``elements``, and doubling ``elements`` halves them all.
    """
    stations = [np.zeros(1)]
    for start, finish in pairwise(sorted({0.0, end, *hinges})):
        x = np.linspace(start, finish, 2001)
        distance = np.abs(x[:, None] - np.array(hinges)).min(axis=1)
        density = elements / np.minimum(_HINGE_SHARE + _GRADING * distance, 1.0)
        count = np.concatenate(([0.0], np.cumsum(np.diff(x) * (density[1:] + density[:-1]) / 2)))
        stations.append(
            np.interp(np.linspace(0, count[-1], math.ceil(count[-1]) + 1)[1:], count, x)
        )
    return np.concatenate(stations)


def tributary_lengths(stations: Array) -> Array:
    """Half of each neighbouring element."""
    sizes = np.diff(stations)
    return (np.append(sizes, 0.0) + np.append(0.0, sizes)) / 2
