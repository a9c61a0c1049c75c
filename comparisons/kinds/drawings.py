"""Structures, sections and their loads, drawn to scale. Heights run toward the load."""

from collections.abc import Iterable, Iterator

import numpy as np

from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.curves import Array
from workbench.materials.panel_section import PanelSection
from workbench.materials.rc_sections import RcCircle, RcSection, Reinforced
from workbench.materials.steel_sections import (
    SteelBox,
    SteelChannel,
    SteelSection,
    SteelTube,
)
from workbench.schema.bridge import BridgeCase
from workbench.schema.frame import FrameCase
from workbench.schema.member import MemberCase

_BLAST, _DEAD, _BARS, _TIES = 1, 2, 0, 3  # Colours.
_TURN = np.linspace(0, 2 * np.pi, 61)
# Sections that are drawn as something simpler.
_STAND_INS = {
    "steel-properties": " It is the I section that has the given properties.",
    "masonry": " The webs and grout of any hollow units are drawn side by side, and a veneer is left out.",
    "cold-formed-panel": " Its flats are drawn as equal, and its webs side by side.",
}

Points = tuple[Array, Array]


def box(left: float, right: float, bottom: float, top: float) -> Points:
    """A rectangle's corners."""
    return np.array([left, right, right, left, left]), np.array([bottom, bottom, top, top, bottom])


def _disc(x: float, y: float, diameter: float) -> Points:
    return x + diameter / 2 * np.cos(_TURN), y + diameter / 2 * np.sin(_TURN)


def _arrows(label: str, tips: Iterable[complex], shaft: complex, colour: int | None) -> Line:
    """Each ends at a tip, and is as long as ``shaft``, which gives its direction."""
    barbs = 0.25 * shaft * np.exp([0.4j, -0.4j])
    strokes = [(tip - shaft, tip, tip - barbs[0], tip, tip - barbs[1], np.nan * 1j) for tip in tips]
    path = np.ravel(strokes)
    return Line(label, path.real, path.imag, "ink", colour)


def _support(x: float, way: float, is_fixed: bool, depth: float, size: float) -> Line:
    """``way`` is toward the span."""
    if is_fixed:
        return Line("", *box(x - way * size, x, -depth - size, size), "solid", 6)
    return Line(
        "", x + size * np.array([0, -0.7, 0.7]), -depth - size * np.array([0, 1.2, 1.2]), "solid", 6
    )


def _elevation(case: MemberCase) -> Iterator[Line]:
    member, section = case.member, case.section
    span, depth, size = member.span, section.depth, 0.035 * member.span
    yield Line("", *box(0, span, -depth, 0), "solid")
    yield _support(0.0, 1, member.supports != "simple", depth, size)
    if member.supports != "cantilever":
        yield _support(span, -1, member.supports == "fixed", depth, size)
    if isinstance(section, Reinforced):
        for layer in section.bars:
            yield Line("bars", [0, span], [-layer.depth] * 2, "ink", _BARS)
        ends = [(0, span / 4), (0.75 * span, span)][: 1 + (member.supports == "fixed")]
        for layer, end in ((layer, end) for layer in section.support_bars or () for end in ends):
            yield Line("bars at the support", end, [-layer.depth] * 2, "ink", _TIES)
    places = np.array(member.load_points or np.linspace(0.02, 0.98, 13))
    yield _arrows(case.load.label, span * places + 0j, -3j * size, _BLAST)
    if member.dead_load:
        yield _arrows("dead load", span * np.linspace(0.06, 0.94, 12) + 0j, -1.5j * size, _DEAD)
    if member.axial_load:
        shaft = 2.5 * size * (-1 if member.axial_load > 0 else 1)
        tip = span + 1.2 * size + max(shaft, 0.0) - 0.5j * depth
        yield _arrows("axial load", [tip], shaft, None)


def _rounded(section: SteelBox, inset: float) -> Points:
    """The outline of a box, ``inset`` m in from its outside."""
    radius = max(section.corner_radius - inset, 0.0)
    x, y = section.width / 2 - inset - radius, section.depth / 2 - inset - radius
    centres = np.array([x + 1j * y, -x + 1j * y, -x - 1j * y, x - 1j * y]) - 0.5j * section.depth
    turns = np.pi / 2 * (np.arange(4)[:, None] + np.linspace(0, 1, 8))
    path = (centres[:, None] + radius * np.exp(1j * turns)).ravel()
    return path.real, path.imag


def _outline(section: Reinforced | SteelSection | PanelSection) -> Points:
    if isinstance(section, RcCircle | SteelTube):
        return _disc(0.0, -section.depth / 2, section.depth)
    if isinstance(section, SteelBox):
        return _rounded(section, 0.0)
    if isinstance(section, SteelChannel):
        return section.outline.real, -section.outline.imag
    depths = np.unique([edge for part in section.rectangles for edge in part[:2]])
    half = np.repeat([section.width_at(at) / 2 for at in (depths[1:] + depths[:-1]) / 2], 2)
    down = -depths.repeat(2)[1:-1]
    return np.append(half, -half[::-1]), np.append(down, down[::-1])


def _reinforcement(section: Reinforced) -> Iterator[Line]:
    """A layer that is given by its area is drawn as a strip of that area."""
    ties, middle = section.ties, -section.depth / 2
    if ties:
        edge, half = ties.cover + ties.diameter / 2, section.web_width / 2
        tie = box(edge - half, half - edge, edge - section.depth, -edge)
        hoop = _disc(0.0, middle, section.depth - 2 * edge)
        yield Line("ties", *(hoop if isinstance(section, RcCircle) else tie), "ink", _TIES)
    for layer in section.bars:
        cover = min(layer.depth, section.depth - layer.depth)
        reach = max(section.web_width / 2 - cover, section.web_width / 4)
        if isinstance(section, RcCircle):
            radius = section.depth / 2 - section.ring.inset
            reach = np.sqrt(max(radius**2 - (layer.depth + middle) ** 2, 0.0))
        if layer.count and layer.diameter:
            for x in np.linspace(-reach, reach, layer.count) * (layer.count > 1):
                yield Line("bars", *_disc(x, -layer.depth, layer.diameter), "solid", _BARS)
        else:
            half = layer.total_area / (4 * reach)
            strip = box(-reach, reach, -layer.depth - half, half - layer.depth)
            yield Line("bars", *strip, "solid", _BARS)


def _section_panel(section: Reinforced | SteelSection | PanelSection, title: str = "") -> Panel:
    lines = [Line("", *_outline(section), "solid")]
    if isinstance(section, Reinforced):
        lines += _reinforcement(section)
    elif isinstance(section, SteelTube | SteelBox):
        wall, half = section.thickness, section.width / 2 - section.thickness
        bore = _disc(0.0, -section.depth / 2, 2 * half)
        hollow = bore if isinstance(section, SteelTube) else _rounded(section, wall)
        lines.append(Line("", *hollow, "hollow"))
    return Panel(Axis("Width", "m"), Axis("From the loaded face", "m"), lines, title, to_scale=True)


def member_drawings(case: MemberCase) -> list[Chart]:
    """Its elevation and its sections."""
    section, height = case.section, Axis("From the loaded face", "span")
    side = Panel(Axis("Along the span", "span"), height, list(_elevation(case)), to_scale=True)
    sections = [_section_panel(section)]
    if isinstance(section, RcSection) and section.support_bars:
        sections = [
            _section_panel(section, "In the span"),
            _section_panel(section.at_support(), "At a fixed end"),
        ]
    stand_in = _STAND_INS.get(section.type, "")
    springs = " Their springs are not drawn." if case.member.has_springs else ""
    caption = f"The member to scale, with {case.member.supports} supports.{springs}"
    return [
        Chart("structure", caption, [side]),
        Chart("section", f"Its section to scale, loaded from above.{stand_in}", sections),
    ]


def frame_drawing(case: FrameCase) -> Chart:
    """Its elevation, with each member's depth."""
    frame = case.frame
    levels, width = np.append(0, frame.heights.cumsum()), frame.bays * frame.bay_width
    lines = [Line("", [-0.1 * width, 1.1 * width], [0, 0], "ink")]
    for storey, column in enumerate(frame.columns):
        floor, half = levels[storey + 1], frame.beam(storey).depth / 2
        lines.append(Line("", *box(0, width, floor - half, floor + half), "solid"))
        for x in np.linspace(0, width, frame.bays + 1):
            sides = (x - column.depth / 2, x + column.depth / 2)
            lines.append(Line("", *box(*sides, levels[storey], floor), "solid"))
    tips = 1j * np.linspace(0.04, 1, 11) * levels[-1] - frame.columns[0].depth
    lines.append(_arrows("blast", tips, 0.15 * levels[-1], _BLAST))
    panel = Panel(Axis("Width", "span"), Axis("Height", "span"), lines, to_scale=True)
    return Chart("structure", "The frame to scale, with the blast on its windward face.", [panel])


def bridge_drawing(case: BridgeCase) -> Chart:
    """Its cross-section at mid-span, with the burst."""
    deck, (x, y) = case.deck, _outline(case.section)
    lines = [Line("", *box(-deck.width / 2, deck.width / 2, -deck.slab_thickness, 0), "solid")]
    lines += [
        Line("girders", x + at, y - deck.slab_thickness, "solid", _BARS) for at in deck.girder_lines
    ]
    lines.append(Line("burst", [case.load.offset], [case.load.standoff], "points", _BLAST))
    panel = Panel(Axis("Across", "span"), Axis("Above the slab", "span"), lines, to_scale=True)
    return Chart("structure", "The deck's section at mid-span, to scale.", [panel])
