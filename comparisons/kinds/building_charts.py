"""The figures of a building: its faces, their pressures, and its load path."""

from dataclasses import replace

import numpy as np

from comparisons.kinds.charts import TIME
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.schema.building import BuildingCase

_COLOURS = {"front": 1, "roof": 0, "side": 2, "rear": 3, "frame": 4}
_HEIGHT = Axis("Height", "span")


def _arrow(
    start: complex, end: complex, head: float, label: str = "", colour: int | None = None
) -> Line:
    barbs = end + head * (start - end) / abs(start - end) * np.exp([0.4j, -0.4j])
    path = np.array([start, end, barbs[0], end, barbs[1]])
    return Line(label, path.real, path.imag, "ink", colour)


def _faces(case: BuildingCase) -> list[Chart]:
    length, width, height = case.building.length, case.building.width, case.building.height
    reach, across = 0.2 * max(length, height), Axis("Along the wave", "span")

    def view(axis: Axis, size: float, top: str) -> Panel:
        lines = [Line("", [0, length, length, 0], [0, 0, size, size], "solid")]
        for face, at in (("front", 0.0), ("rear", length)):
            lines.append(Line(face, [at, at], [0, size], "line", _COLOURS[face]))
        for level in (size,) if top == "roof" else (0, size):
            lines.append(Line(top, [0, length], [level, level], "line", _COLOURS[top]))
        lines.append(
            _arrow(
                complex(-1.3 * reach, size / 2), complex(-0.3 * reach, size / 2), reach / 4, "wave"
            )
        )
        return Panel(across, axis, lines, to_scale=True)

    elevation, plan = view(_HEIGHT, height, "roof"), view(Axis("Across", "span"), width, "side")
    return [
        Chart("faces", "The faces in elevation.", [elevation]),
        Chart("plan", "In plan.", [plan]),
    ]


def _pressures(case: BuildingCase) -> Chart:
    lines = [Line("side-on", *case.load.pulse().points, "guide")]
    for each in case.components:
        if each.face:
            times, values = each.case.load.pulse().points
            lines.append(Line(each.name, np.append(times[0], times), np.append(0.0, values)))
    caption = "The side-on wave, and the pressure on each component that has a face."
    return Chart("face-loads", caption, [Panel(TIME, Axis("Pressure", "Pa"), lines)])


def _load_path(case: BuildingCase) -> Chart:
    """A row for each component, with a step to the right for each stage."""
    stages = {each.name: step for step, stage in enumerate(case.stages(), 1) for each in stage}
    order: list[str] = []

    def place(name: str) -> None:
        for carried in case.carried_by(case.by_name[name]):
            place(carried.name)
        if name not in order:
            order.append(name)

    for name in case.by_name:
        place(name)
    lines = []
    for name, row in ((name, order.index(name)) for name in order):
        component, step = case.by_name[name], stages[name]
        if face := "frame" if component.case.is_frame else component.face:
            lines.append(Line(f"{face} load", [0, step], [row, row], "line", _COLOURS[face]))
        for each in case.bearings(component):
            start, above = stages[each.carried.name], order.index(each.carried.name)
            line = Line("reactions", [start, start, step], [above, row, row], "ink")
            axial = replace(line, label="axial force", style="dashed", colour=6)
            lines.append(axial if each.given.is_axial else line)
    lines.append(Line("", [stages[name] for name in order], range(len(order)), "points", 7))
    axes = Axis("Steps from the faces"), Axis("", names=tuple(order))
    caption = "The load path, from the faces on the left down to each support."
    return Chart("load-path", caption, [Panel(*axes, lines)])


def building_charts(analyses: Analyses[BuildingCase]) -> list[Chart]:
    """Each component's own figures come from its own kind."""
    return [*_faces(analyses.case), _pressures(analyses.case), _load_path(analyses.case)]
