"""The figures of a deck."""

from dataclasses import replace

import numpy as np

from comparisons.kinds.charts import (
    ALONG,
    DISPLACEMENT,
    overlay,
    pressure_map,
    response_charts,
)
from comparisons.kinds.drawings import bridge_drawing
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.response.bridge_load import bridge_load
from workbench.schema.bridge import BridgeCase

PRESSURE = Axis("Uniform pressure", "Pa")


def _deflected(analyses: Analyses[BridgeCase]) -> Chart:
    deck, panels = analyses.case.deck, []
    for method, result in analyses.results.items():
        lines = []
        for number in range(1, deck.girders + 1) if "girder 1" in result.curves else ():
            x, y = result.curves[f"girder {number}"]
            whole = np.append(x, deck.span - x[::-1]), -np.append(y, y[::-1])
            lines.append(Line(f"girder {number}", *whole))
        panels += [Panel(ALONG, Axis("Deflection, upward", "m"), lines, method)] if lines else []
    return Chart("deflected-deck", "The girders at the instant of the peak.", panels)


def bridge_charts(analyses: Analyses[BridgeCase]) -> list[Chart]:
    """The figures of its report."""
    lines, paper = overlay(analyses, "pressure")[:1], analyses.results.get("sdof-bridge-paper")
    if lines and paper and paper.values:
        level = [paper["equivalent_pressure"]] * 2
        ends = np.asarray(lines[0].x)[[0, -1]]
        lines = [
            replace(lines[0], label="pushover"),
            Line("the paper's pressure", ends, level, "guide"),
        ]
    pushover = Chart(
        "pushover", "The deck under uniform pressure.", [Panel(DISPLACEMENT, PRESSURE, lines)]
    )
    deck, caption = analyses.case.deck, "The load on the deck. Dashed: the girders."
    return [
        *response_charts(analyses),
        pushover,
        pressure_map(bridge_load(analyses.case), deck.span, caption, deck.girder_lines),
        _deflected(analyses),
        bridge_drawing(analyses.case),
    ]
