"""A named figure, which is drawn only when it is wanted."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from comparisons.report.display import as_written, si_unit, unit_choice
from comparisons.report.panels import Axis, Panel
from workbench.errors import InputError
from workbench.units import conversion

if TYPE_CHECKING:
    from matplotlib.axes import Axes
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
    """A figure of a report, as data in SI.

    ``chart.plot(ax, units="si")`` draws it on your own matplotlib axes, and returns them. A figure of several
    panels takes that many axes, or ``panel=0`` for one of them. ``chart.figure()`` is the report's own.

    Parameters
    ----------
    name : str
        The stem of its files.
    caption : str
        What it shows.
    panels : sequence
        One for each pair of axes. Each has its ``lines``, with their ``label``, ``x`` and ``y``.
    """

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

    def plot(
        self,
        ax: "Axes | Iterable[Axes] | None" = None,
        units: str = "si",
        *,
        panel: int | None = None,
    ) -> "Axes | list[Axes]":
        """Draws it on these axes, or else on a new pyplot figure, with a legend; and returns the axes."""
        import matplotlib

        from comparisons.report.plots import draw_panel

        if panel is not None and panel not in range(len(self.panels)):
            raise InputError(
                f"must be from 0 to {len(self.panels) - 1}; correct it", self.name, "panel"
            )
        chosen = self.panels if panel is None else [self.panels[panel]]
        system, given = unit_choice(units), _axes_for(self.name, ax, len(chosen))
        with matplotlib.rc_context(
            {"text.parse_math": False}
        ):  # A case's name may hold dollar signs.
            for each, axes in zip(chosen, given, strict=True):
                draw_panel(each, axes, system)
                entries = dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
                if len(entries) > 1:
                    axes.legend(entries.values(), entries)
        return given[0] if len(given) == 1 else given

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

    def plot(
        self,
        ax: "Axes | Iterable[Axes] | None" = None,
        units: str = "si",
        *,
        panel: int | None = None,
    ) -> "Axes":
        """Sets the lines on these axes, whose frame is hidden."""
        (axes,) = _axes_for(self.name, ax, 1)
        text = "\n".join(f"${line}$" for line in self.lines)
        axes.text(0, 0.5, text, va="center", parse_math=True, transform=axes.transAxes)
        axes.set_axis_off()
        return axes


def _axes_for(name: str, given: "Axes | Iterable[Axes] | None", count: int) -> "list[Axes]":
    from matplotlib.axes import Axes

    if given is None:
        from matplotlib import pyplot

        given = pyplot.subplots(1, count, figsize=(4.5 * count, 3.5), layout="constrained")[1]
    found = np.ravel(np.array(given, dtype=object)).tolist()
    if len(found) != count or not all(isinstance(each, Axes) for each in found):
        several = f"has {count} panels; give that many axes, or choose one with panel=0"
        raise InputError(
            several if count > 1 else "takes one matplotlib Axes; give one", name, "ax"
        )
    return list(found)
