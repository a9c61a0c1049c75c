"""The figures of a leaf."""

from comparisons.kinds.charts import (
    TIME,
    load_chart,
    overlay,
)
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Panel
from workbench.schema.roof import RoofCase


def roof_charts(analyses: Analyses[RoofCase]) -> list[Chart]:
    """The figures of its report."""
    panels = [
        Panel(TIME, Axis("Opening", "rad"), overlay(analyses, "angle")),
        Panel(TIME, Axis("Angular velocity", "rad/s"), overlay(analyses, "velocity")),
    ]
    motion = Chart(
        "motion", "The leaf by each method; FE goes on until the stop has halted it.", panels
    )
    return [motion, load_chart(analyses.case.load.pulse(), "Pa")]
