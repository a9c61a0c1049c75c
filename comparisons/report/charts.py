"""A named figure, which is drawn only when it is wanted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from comparisons.report.panels import Panel

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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

    def figure(self, units: str = "si") -> "Figure":
        """The chart drawn."""
        from comparisons.report.plots import draw

        return draw(self.panels, units)

    def _repr_png_(self) -> bytes:
        from comparisons.report.plots import render

        return render(self.figure(), "png", dpi=70)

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
