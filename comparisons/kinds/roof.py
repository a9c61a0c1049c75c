"""Hinged vent leaves."""

from comparisons.calibration.applying import CALIBRATED
from comparisons.kinds.common import TIME, load_plate, overlay
from comparisons.methods import Analyses, Kind, direct_method, fe_method
from comparisons.report.plates import Axis, Panel, Plate
from sdof.leaf import analyse_leaf, analyse_roof_paper
from workbench.results import Result
from workbench.schema.roof import RoofCase


def _parameters(case: RoofCase, result: Result) -> dict[str, float]:
    return {
        "pressure_to_weight": case.load.peak / case.leaf.weight,
        "gas_to_flight": case.load.gas_duration / result["time_of_impact"],
    }


def _plates(analyses: Analyses) -> list[Plate]:
    panels = [
        Panel(TIME, Axis("Opening", "rad"), overlay(analyses, "angle")),
        Panel(TIME, Axis("Angular velocity", "rad/s"), overlay(analyses, "velocity")),
    ]
    motion = Plate(
        "motion", "The leaf by each method; FE goes on until the stop has halted it.", panels
    )
    return [motion, load_plate(analyses.case.load.pulse(), "Pa")]


KIND = Kind(
    methods={
        "sdof": direct_method("A rigid leaf, to the instant of impact", analyse_leaf),
        "sdof-calibrated": CALIBRATED,
        "sdof-roof-paper": direct_method(
            "The roof paper's steps and constants", analyse_roof_paper
        ),
        "fe": fe_method("A beam under follower pressure, striking a spring", "leaf:analyse_leaf"),
    },
    headline="impact_velocity",
    unit="rad/s",
    plates=_plates,
    parameters=_parameters,
)
