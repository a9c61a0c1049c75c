"""The parts of a figure, as data in SI. :mod:`comparisons.report.plots` gives them their one style."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Style = Literal["line", "dashed", "points", "joined", "guide", "ringed", "solid", "hollow", "ink"]


class Axis(NamedTuple):
    """A label, and a unit that :mod:`comparisons.report.display` knows or shows as it is.

    A vertical axis with ``names`` is a list of them from the top down, at 0, 1, 2 and so on.
    """

    label: str
    unit: str = "1"
    log: bool = False
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Line:
    """Lines with the same ``colour`` number share a colour. A ``guide`` is thin and grey.

    ``ringed`` draws a ring round points that another line has drawn. For a drawing, ``solid`` fills an
    outline, ``hollow`` clears one, and ``ink`` is a thin unbroken line, black unless it has a colour.
    """

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Style = "line"
    colour: int | None = None

    def until(self, end: float) -> "Line":
        """The part up to this ``x``, which must not fall along the line."""
        x, y = np.asarray(self.x), np.asarray(self.y)
        if x[-1] <= end:
            return self
        kept = x < end
        return replace(self, x=np.append(x[kept], end), y=np.append(y[kept], np.interp(end, x, y)))


class Shading(NamedTuple):
    """Values on a grid, one row for each ``y``, shown in colour; with ``contours``, in bands."""

    scale: Axis
    x: ArrayLike
    y: ArrayLike
    values: ArrayLike
    contours: bool = False


@dataclass(frozen=True)
class Panel:
    """One pair of axes."""

    x: Axis
    y: Axis
    lines: Sequence[Line] = ()
    title: str = ""
    shading: Shading | None = None
    to_scale: bool = False
