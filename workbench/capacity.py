"""A pushover and the elastic modes, as FE hands them to a simplified method."""

from typing import NamedTuple

import numpy as np

from workbench.results import Array, Curve


class Capacity(NamedTuple):
    """Arrays over the points that carry mass, in SI.

    The load is ``pattern`` times a factor. ``shapes`` has the points' displacements at each of
    ``loads``, from the dead-load state; ``modes`` has one mode to a row. ``stalled`` says that the
    analysis stopped for want of convergence, before its limit and while it still had strength.
    """

    masses: Array
    pattern: Array
    control: int
    loads: Array
    shapes: Array
    periods: Array
    modes: Array
    stalled: bool

    @property
    def curve(self) -> Curve:
        """The load factor against the control point's displacement."""
        return Curve(self.shapes[:, self.control], self.loads)

    def shape_at(self, displacement: Array | float) -> Array:
        """The points' displacements, along the last axis, when the control point is here."""
        travel = self.curve.x
        return np.stack(
            [np.interp(displacement, travel, point) for point in self.shapes.T], axis=-1
        )


class DeckPushover(NamedTuple):
    """Deflections are positive downward; the points run girder by girder along ``stations``."""

    capacity: Capacity
    stations: Array
