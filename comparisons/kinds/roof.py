"""Hinged vent leaves."""

from comparisons.kinds.charts import TIME, load_chart, overlay
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.history import History
from comparisons.methods.method import Analyses, Kind, direct_method, fe_method
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Panel
from fe_models.roof import analysis as fe_analysis
from sdof.roof.analysis import analyse_roof, analyse_roof_paper
from workbench.curves import Curve
from workbench.response.sheet_steps import load_lines
from workbench.results import Result
from workbench.schema.roof import RoofCase


def _parameters(case: RoofCase, result: Result) -> dict[str, float]:
    return {
        "pressure_to_weight": case.load.peak / case.leaf.weight,
        "gas_to_flight": case.load.gas_duration / result["time_of_impact"],
    }


def _history(case: RoofCase, result: Result) -> History | None:
    """The displacement is the travel of the free edge along its arc: the angle times the width."""
    if "angle" not in result.curves:
        return None
    times, angles = result.curves["angle"]
    return History.of({"displacement": Curve(times, case.leaf.width * angles), **result.curves})


def _charts(analyses: Analyses[RoofCase]) -> list[Chart]:
    """The figures of its report."""
    panels = [
        Panel(TIME, Axis("Opening", "rad"), overlay(analyses, "angle")),
        Panel(TIME, Axis("Angular velocity", "rad/s"), overlay(analyses, "velocity")),
    ]
    motion = Chart(
        "motion", "The leaf by each method; FE goes on until the stop has halted it.", panels
    )
    return [motion, load_chart(analyses.case.load.pulse(), "Pa")]


KIND = Kind[RoofCase](
    methods={
        "sdof": direct_method("A rigid leaf, to the instant of impact", analyse_roof),
        "sdof-calibrated": calibrated_method(),
        "sdof-roof-paper": direct_method(
            "The roof paper's steps and constants", analyse_roof_paper
        ),
        "fe": fe_method(
            "A beam under follower pressure, striking a spring", fe_analysis.analyse_roof
        ),
    },
    headline="impact_velocity",
    alternatives=("peak_angle",),  # Of a leaf that never strikes.
    charts=_charts,
    history=_history,
    steps_given=lambda case: (
        load_lines(case.load.pulse(), "Pa")
        .show(L_l=case.leaf.width, W_l=case.leaf.weight * case.leaf.area)
        .steps
    ),
    parameters=_parameters,
)
