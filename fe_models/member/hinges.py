"""The plastic hinges of a concrete member, whose length is stated and does not change with the mesh.

Concrete that softens gathers its strain in one element. If that element shrank with the mesh, its bars
would harden sooner and its concrete soften later, and it would in the end be crushed to less than nothing.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from workbench.curves import Array
from workbench.schema.member import MemberCase

_OF_SHEAR_SPAN, _OF_DEPTH = 0.08, 0.5
# From a hinge to the point of contraflexure, as a share of the span, taken as under point loads.
_SHEAR_SPAN = {"simple": 0.5, "fixed": 0.25, "propped": 0.25, "cantilever": 1.0}


class Hinge(NamedTuple):
    """A hinge at ``at`` that reaches ``length`` along the span, backward if that is negative. Both in m.

    It is two elements of that length, which take their moments at their outer ends. Together they are the
    trapezoidal rule, so the member yields under the moment at ``at`` itself and keeps its elastic stiffness.
    """

    at: float
    length: float

    @property
    def stations(self) -> Array:
        """The three nodes of its two elements, in order along the span."""
        return np.sort(self.at + self.length * np.arange(3))


def hinge_length(case: MemberCase) -> float:
    """Return the length of a hinge, over which its concrete crushes, in m.

    It is 0.08 of the shear span (Paulay and Priestley, 1992, without their term for bar slip). We limit
    it to half the depth, which is what they found for members of usual proportions.
    """
    member = case.member
    shear_span = _SHEAR_SPAN[member.supports] * member.span
    if member.supports == "cantilever" and member.loading == "uniform":
        shear_span /= 2
    return min(_OF_SHEAR_SPAN * shear_span, _OF_DEPTH * case.section.depth)


def with_hinges(stations: Array, hinges: Sequence[Hinge]) -> Array:
    """Put each hinge's own stations in place of those that lie within it."""
    for hinge in hinges:
        own, slack = hinge.stations, 1e-6 * abs(hinge.length)
        before, after = stations[stations < own[0] - slack], stations[stations > own[-1] + slack]
        stations = np.concatenate((before, own, after))
    return stations


def hinged_ends(stations: Array, hinges: Sequence[Hinge]) -> dict[int, int]:
    """For the index of each element of a hinge, the end at which it takes its moment: 0 or 1."""
    firsts = (int(np.abs(stations - hinge.stations[0]).argmin()) for hinge in hinges)
    return {first + end: end for first in firsts for end in (0, 1)}
