"""The one figure style."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike

from comparisons.report.display import number, shown
from comparisons.report.panels import Axis, Line, Panel
from workbench.curves import Array

if TYPE_CHECKING:
    from matplotlib.typing import RcKeyType

# Okabe and Ito's colours, which stay apart under the common colour blindnesses.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777", "#000000")
_DASHES = ("-", (0, (5, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.2)))
_MARKERS = "os^Dv<>P"
_STYLE: "dict[RcKeyType, object]" = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#E6E6E6",
    "legend.fontsize": 8,
    "legend.frameon": False,
    "svg.hashsalt": "blastbench",
    "text.parse_math": False,  # A case's name may hold dollar signs.
}
_MANY = 150
_LEGEND_ROWS, _LEGEND_PITCH = (
    2,
    0.18,
)  # The rows that a figure has room for, and their pitch in inches.
_TICKS = FuncFormatter(lambda value, _: number(value))


def _label(axis: Axis, units: str) -> str:
    return f"{axis.label} [{shown(1.0, axis.unit, units)[1] or '–'}]"


def _values(values: ArrayLike, axis: Axis, units: str) -> Array:
    return shown(np.asarray(values, dtype=float), axis.unit, units)[0]


def _line_style(line: Line, position: int) -> dict[str, object]:
    if line.style == "guide":
        return {"color": "#777777", "linewidth": 0.8, "linestyle": (0, (4, 3))}
    if line.style == "ink":
        return {"color": "black" if line.colour is None else _COLOURS[line.colour], "linewidth": 1}
    if line.style == "ringed":
        ring = {"marker": "o", "markersize": 9, "markerfacecolor": "none", "markeredgewidth": 0.6}
        return {"color": "#777777", "linestyle": "none", **ring}
    index = position if line.colour is None else line.colour
    style: dict[str, object] = {"color": _COLOURS[index % len(_COLOURS)], "linewidth": 1.5}
    if line.label == "fe":  # The reference is black wherever it appears.
        style |= {"color": "black", "zorder": 1.9, "linewidth": 2.6}
    elif line.style == "dashed" or line.colour is None:
        style["linestyle"] = _DASHES[1 if line.style == "dashed" else index % len(_DASHES)]
    if line.style in ("points", "joined"):
        many = np.size(line.x) > _MANY
        style |= {
            "marker": _MARKERS[(index + index // len(_COLOURS)) % len(_MARKERS)],
            "markersize": 2.5 if many else 8 if np.size(line.x) == 1 else 4.5,
        }
        style |= {"alpha": 0.45, "markeredgewidth": 0, "rasterized": True} if many else {}
    return style | ({"linestyle": "none"} if line.style == "points" else {})


def _mark_logarithmic(ruler: XAxis | YAxis) -> None:
    low, high = ruler.get_view_interval()
    # Labels side by side need more room than stacked ones.
    crowded = ruler.axis_name == "x" and high > 15 * low
    in_a_decade = (1,) if high > 150 * low else (1, 3) if crowded else (1, 2, 5)
    ruler.set_major_locator(LogLocator(subs=in_a_decade))
    ruler.set_major_formatter(_TICKS)
    ruler.set_minor_formatter(NullFormatter())


def _is_drawing(panel: Panel) -> bool:
    return any(line.style == "solid" for line in panel.lines)


def draw_panel(panel: Panel, axes: Axes, units: str = "si") -> None:
    """Draws one panel on any axes."""
    if shading := panel.shading:
        grid = (
            _values(shading.x, panel.x, units),
            _values(shading.y, panel.y, units),
            _values(shading.values, shading.scale, units),
        )
        norm = LogNorm() if shading.scale.log else None
        mesh = (
            axes.contourf(*grid, levels=10, cmap="cividis", norm=norm)
            if shading.contours
            else axes.pcolormesh(
                *grid, cmap="cividis", shading="gouraud", norm=norm, rasterized=True
            )
        )
        bar = axes.figure.colorbar(mesh, ax=axes, label=_label(shading.scale, units), format=_TICKS)
        if shading.scale.log:
            _mark_logarithmic(bar.ax.yaxis)
    position = 0
    for line in panel.lines:
        x, y = _values(line.x, panel.x, units), _values(line.y, panel.y, units)
        if line.style in ("solid", "hollow"):
            fill = "#D9D9D9" if line.colour is None else _COLOURS[line.colour]
            fill = fill if line.style == "solid" else "white"
            axes.fill(x, y, label=line.label, facecolor=fill, edgecolor="black", linewidth=0.6)
            continue
        axes.plot(x, y, label=line.label)[0].set(**_line_style(line, position))
        position += line.style != "guide" and line.label != "fe"
    axes.set(xlabel=_label(panel.x, units), ylabel=_label(panel.y, units), title=panel.title)
    for axis, name in ((panel.x, "x"), (panel.y, "y")):
        if axis.log:
            axes.set(**{f"{name}scale": "log"})
            _mark_logarithmic(getattr(axes, f"{name}axis"))
    if names := panel.y.names:
        axes.set_yticks(range(len(names)), names)
        axes.set(ylabel=panel.y.label, ylim=(len(names) - 0.4, -0.6), xlim=(0, None))
        axes.grid(False, axis="y")
    if panel.to_scale:
        axes.set_aspect("equal", "datalim" if _is_drawing(panel) else "box")


def draw(panels: Sequence[Panel], units: str) -> Figure:
    """Panels in rows of up to three, over one legend."""
    count = len(panels)
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    with matplotlib.rc_context(_STYLE):
        figure = Figure(
            (6.0 if columns == 1 else 3.2 * columns + 1, 3.0 * rows + 0.8), layout="constrained"
        )
        entries: dict[str, Artist] = {}
        for index, panel in enumerate(panels, start=1):
            axes = figure.add_subplot(rows, columns, index)
            draw_panel(panel, axes, units)
            handles, labels = axes.get_legend_handles_labels()
            entries |= dict(zip(labels, handles, strict=True))
        if len(entries) > 1:
            across = max(1, int(figure.get_figwidth() * 14 / (max(map(len, entries)) + 8)))
            figure.legend(entries.values(), entries, loc="outside lower center", ncols=across)
            # A long legend takes room of its own, and not that of the panels.
            extra_rows = max(math.ceil(len(entries) / across) - _LEGEND_ROWS, 0)
            figure.set_figheight(figure.get_figheight() + _LEGEND_PITCH * extra_rows)
    return figure


def typeset(lines: Sequence[str]) -> Figure:
    """Lines of mathematics on a figure that just holds them."""
    pitch, margin = 0.34, 0.1  # in
    figure = Figure((6.0, pitch * len(lines) + margin))
    style = {"fontsize": 13, "math_fontfamily": "cm", "parse_math": True, "va": "center"}
    texts = [
        figure.text(
            margin,
            margin / 2 + pitch * (row + 0.5),
            f"${line}$",
            style,
            transform=figure.dpi_scale_trans,
        )
        for row, line in enumerate(reversed(lines))
    ]
    figure.set_figwidth(
        max(text.get_window_extent().x1 for text in texts) / figure.dpi + 2 * margin
    )
    return figure


def render(figure: Figure, suffix: str, dpi: int = 130, description: str = "") -> bytes:
    """The figure as a PNG or SVG file, with no date in it, so that equal figures are equal files."""
    buffer = io.BytesIO()
    metadata = {"Description": description} | ({"Date": None} if suffix == "svg" else {})
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # Names in scripts that the font lacks.
        figure.savefig(buffer, format=suffix, dpi=dpi, metadata=metadata)
    return buffer.getvalue()
