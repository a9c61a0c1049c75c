"""A plate's load as one history, where it varies over the face."""

from collections.abc import Callable

import numpy as np

from workbench.curves import Array
from workbench.loads.pulses import Pulse
from workbench.schema.plate import PlateCase

# The deflection on a grid of x and y in m, with one row for each y.
Shape = Callable[[Array, Array], Array]


def plate_pulse(case: PlateCase, shape: Shape | None = None) -> Pulse:
    """The uniform load, in the load's own unit, that does the same work on a deflected shape.

    With no shape it is the mean over the face.
    """
    if (patches := case.patches()) is None:
        return case.load.pulse()
    plate = case.plate
    y = patches.y + plate.height / 2
    weights = np.ones((len(y), len(patches.x)))
    if shape:
        weights = shape(patches.x, y) + shape(plate.length - patches.x, y)
    return patches.equivalent_pulse(2 * weights.ravel() / (weights.mean() * plate.area))
