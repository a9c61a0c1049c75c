"""Figures that several kinds share."""

from collections.abc import Iterable

import numpy as np

from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel, Shading
from workbench.loads.patches import Patches
from workbench.loads.pulses import Pulse
from workbench.schema.case import CaseT

TIME = Axis("Time", "s")
DISPLACEMENT = Axis("Displacement", "m")
RESISTANCE = Axis("Resistance", "N")
ALONG = Axis("Along the span", "span")


def overlay(
    analyses: Analyses[CaseT], curve: str, methods: Iterable[str] | None = None
) -> list[Line]:
    """One curve of each method that has run and has it."""
    results = analyses.results
    return [
        Line(method, *results[method].curves[curve])
        for method in (results if methods is None else methods)
        if method in results and curve in results[method].curves
    ]


def load_chart(pulse: Pulse, unit: str) -> Chart:
    """The load against time."""
    times, values = pulse.points
    line = Line("load", np.append(times[0], times), np.append(0.0, values))
    return Chart("load", "The design load.", [Panel(TIME, Axis("Load", unit), [line])])


def pressure_map(load: Patches, span: float, caption: str, guides: Iterable[float] = ()) -> Chart:
    """Peak pressure and impulse over a face, with lines along it at ``guides``."""
    x = np.concatenate((load.x, span - load.x[::-1]))
    lines, panels = [Line("", x[[0, -1]], [y, y], "guide") for y in guides], []
    for scale, values in (
        (Axis("Peak pressure", "Pa", True), load.peak),
        (Axis("Impulse", "Pa*s", True), load.impulses / load.area),
    ):
        half = values.reshape(len(load.y), len(load.x))
        shading = Shading(scale, x, load.y, np.hstack((half, half[:, ::-1])))
        panels.append(Panel(ALONG, Axis("Across", "span"), lines, shading=shading))
    return Chart("pressure-map", caption, panels)


def response_charts(analyses: Analyses[CaseT]) -> list[Chart]:
    """Displacement against time, and resistance against displacement, for every method."""
    motions = overlay(analyses, "displacement")
    reach = 1.5 * max((float(np.max(line.y)) for line in motions), default=np.inf)
    curves = overlay(analyses, "resistance")
    resistances = [line.until(reach) for line in curves if line.label != "sdof-fe-resistance"]
    return [
        Chart("displacement", "Displacement by each method.", [Panel(TIME, DISPLACEMENT, motions)]),
        Chart(
            "resistance",
            "Static resistance, as total load net of P-delta.",
            [Panel(DISPLACEMENT, RESISTANCE, resistances)],
        ),
    ]
