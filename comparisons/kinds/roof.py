"""Hinged vent leaves."""

from comparisons.kinds.roof_charts import roof_charts
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.method import Kind, direct_method, fe_method
from fe_models.roof import analysis as fe_analysis
from sdof.roof.analysis import analyse_roof, analyse_roof_paper
from workbench.results import Result
from workbench.schema.roof import RoofCase


def _parameters(case: RoofCase, result: Result) -> dict[str, float]:
    return {
        "pressure_to_weight": case.load.peak / case.leaf.weight,
        "gas_to_flight": case.load.gas_duration / result["time_of_impact"],
    }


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
    charts=roof_charts,
    parameters=_parameters,
)
