"""A named figure, which is drawn only when it is wanted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from comparisons.report.display import as_written, si_unit
from comparisons.report.panels import Axis, Panel
from workbench.units import conversion

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PRINT_DPI = 200  # A figure of one panel is then 1,200 pixels wide.


def _in_one_of(axis: Axis, units: Sequence[str]) -> tuple[Axis, float]:
    """An axis in whichever of these units has its dimension, and the size of that unit in SI."""
    for unit in units if axis.unit not in ("1", "m/m") else ():
        with suppress(ValueError):
            size = conversion(unit, (si_unit(axis.unit),))[0]
            return axis._replace(unit=as_written(unit.replace("^2", "²"))), size
    return axis, 1.0


def _converted(panel: Panel, units: Sequence[str]) -> Panel:
    (x, across), (y, up) = _in_one_of(panel.x, units), _in_one_of(panel.y, units)
    lines = [
        replace(each, x=np.divide(each.x, across), y=np.divide(each.y, up)) for each in panel.lines
    ]
    return replace(panel, x=x, y=y, lines=lines)


@dataclass(frozen=True)
class Chart:
    """A figure. ``name`` is the stem of its files."""

    name: str
    caption: str
    panels: Sequence[Panel] = ()

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing to draw."""
        return not any(panel.lines or panel.shading for panel in self.panels)

    def in_units(self, *units: str) -> "Chart":
        """A chart of lines with each axis in whichever of these units, like ``"cm"``, has its dimension."""
        return replace(self, panels=[_converted(panel, units) for panel in self.panels])

    def figure(self, units: str = "si") -> "Figure":
        """The chart drawn."""
        from comparisons.report.plots import draw

        return draw(self.panels, units)

    def _repr_png_(self) -> bytes:
        from comparisons.report.plots import render

        return render(self.figure(), "png", dpi=_PRINT_DPI)

    def __repr__(self) -> str:
        return f"<{self.name}: {self.caption}>"


@dataclass(frozen=True, repr=False)
class Equation(Chart):
    """Lines of LaTeX mathematics, typeset as a figure that can be pasted into a document."""

    lines: Sequence[str] = ()

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing to draw."""
        return not self.lines

    def figure(self, units: str = "si") -> "Figure":
        """The lines, set flush left."""
        from comparisons.report.plots import typeset

        return typeset(self.lines)
