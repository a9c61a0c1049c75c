"""The figures of a plate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from comparisons.kinds.charts import load_chart, pressure_map, response_charts
from comparisons.kinds.drawings import box
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel, Shading
from sdof.plate.resistance import plate_resistance
from workbench.assessment.plate_capacity import mechanism_pulse, plate_capacity
from workbench.curves import Array
from workbench.results import Result
from workbench.schema.plate import Plate, PlateCase

LENGTH, HEIGHT = Axis("Along the length", "span"), Axis("Along the height", "span")
_COLOURS = {"length": 0, "height": 1}


def _edges(plate: Plate) -> Iterator[Line]:
    """A band outside each supported edge: dark if it is fixed, and white if it is simple."""
    length, height = plate.length, plate.height
    size = 0.03 * max(length, height)
    bands = (
        box(-size, 0, 0, height),
        box(length, length + size, 0, height),
        box(0, length, -size, 0),
        box(0, length, height, height + size),
    )
    for band, support in zip(bands, plate.edges.supports, strict=True):
        if support != "free":
            yield Line(f"{support} edge", *band, "solid" if support == "fixed" else "hollow", 6)


def _face(plate: Plate) -> list[Line]:
    return [Line("", *box(0, plate.length, 0, plate.height), "solid"), *_edges(plate)]


def _section(plate: Plate) -> Chart:
    width = 3 * plate.thickness
    lines = [
        Line(f"bars along the {along}", [0, width], [-depth] * 2, "ink", _COLOURS[along])
        for along, depth in ((layer.along, layer.depth) for layer in plate.bars)
    ]
    solid = Line("", *box(0, width, -plate.thickness, 0), "solid")
    panel = Panel(
        Axis("Width", "m"), Axis("From the loaded face", "m"), [solid, *lines], to_scale=True
    )
    return Chart("section", "Its section to scale, loaded from above.", [panel])


def _fe_surface(plate: Plate, fe: Result) -> tuple[Array, Array, Array]:
    """The part that was modelled, with its mirror images."""
    x, y = fe.curves["row 1"].x, fe.curves["rows"].x
    rows = np.array([fe.curves[f"row {number}"].y for number in range(1, len(y) + 1)])
    if plate.spans[0].is_symmetric:
        x, rows = np.append(x, plate.length - x[-2::-1]), np.hstack((rows, rows[:, -2::-1]))
    if plate.spans[1].is_symmetric:
        y, rows = np.append(y, plate.height - y[-2::-1]), np.vstack((rows, rows[-2::-1]))
    # A trace of lift at a corner would take a whole band of the contours.
    return x, y, np.where(rows > -0.01 * rows.max(), np.maximum(rows, 0.0), rows)


def _surface(analyses: Analyses[PlateCase]) -> tuple[str, tuple[Array, Array, Array]] | None:
    case, plate = analyses.case, analyses.case.plate
    if (fe := analyses.results.get("fe")) and fe.status == "ok":
        return "fe", _fe_surface(plate, fe)
    if (own := analyses.results.get("sdof")) and own.status == "ok" and own.rate_factors:
        x, y = np.linspace(0, plate.length, 41), np.linspace(0, plate.height, 41)
        peak = own["peak_displacement"]
        return "sdof", (x, y, plate_resistance(case, own.rate_factors, peak).surface(peak, x, y))
    return None


def _shape(analyses: Analyses[PlateCase]) -> Chart:
    plate, pattern = analyses.case.plate, plate_capacity(analyses.case).pattern
    path = np.array([[*ends, (np.nan, np.nan)] for ends in pattern.lines]).reshape(-1, 2)
    sagging = [Line("sagging yield lines", path[:, 0], path[:, 1], "ink", 1)] if len(path) else []
    panels = [
        Panel(LENGTH, HEIGHT, [*_face(plate), *sagging], "The manual's yield lines", to_scale=True)
    ]
    caption = "The yield lines. A fixed edge is a hogging one."
    if found := _surface(analyses):
        method, surface = found
        shading = Shading(Axis("Deflection", "m"), *surface, contours=True)
        title = f"Deflection by {method}"
        panels.append(Panel(LENGTH, HEIGHT, [*_edges(plate), *sagging], title, shading, True))
        caption = f"The yield lines, beside and over the shape by {method} at its peak."
    return Chart("shape", caption, panels)


def plate_charts(analyses: Analyses[PlateCase]) -> list[Chart]:
    """The figures of its report."""
    case, plate = analyses.case, analyses.case.plate
    held = {"free": "slide", "held": "are held"}[plate.in_plane]
    face = Panel(LENGTH, HEIGHT, _face(plate), to_scale=True)
    structure = Chart("structure", f"The loaded face to scale. Its edges {held} in plane.", [face])
    charts = [structure, _section(plate), _shape(analyses), *response_charts(analyses)]
    load = load_chart(mechanism_pulse(case), case.load.unit)
    if patches := case.patches():
        caption = "The uniform pressure that does the same work as the blast on the mechanism."
        spread = pressure_map(patches, plate.length, "The load on the face.")
        return [*charts, replace(load, caption=caption), spread]
    return [*charts, load]
