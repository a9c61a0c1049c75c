"""Two-way slabs and steel plates."""

from functools import partial

import numpy as np

from comparisons.kinds.common import (
    by_the_manual,
    component_history,
    near_collapse,
    pulse_parameters,
    untested_settings,
)
from comparisons.kinds.component_steps import plate_steps
from comparisons.kinds.hand_method import calibrated_by_hand
from comparisons.kinds.plate_charts import plate_charts
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.history import History
from comparisons.methods.method import Analyses, Kind, Likeness, Method, direct_method, fe_method
from comparisons.methods.plugin_adapter import implied_demands, loading_swings
from fe_models.plate import analysis as fe_analysis
from sdof.component import peaks
from sdof.plate.analysis import analyse_plate, plate_response, static_curve
from sdof.plate.resistance import plate_resistance
from sdof.plate.ufc import analyse_ufc, idealise_plate
from sdof.plate.ufc_calibrated import analyse_calibrated
from workbench.assessment.plate import PlateAssessment
from workbench.assessment.plate_capacity import (
    mechanism_pulse,
    plate_arm,
    plate_capacity,
)
from workbench.materials.material import FULLY_PLASTIC
from workbench.materials.reinforced_concrete import ReinforcedConcrete
from workbench.response.plate_load import plate_pulse
from workbench.response.pushover import StaticCurve
from workbench.response.sheet_steps import load_lines
from workbench.results import Result, SupportForces
from workbench.schema.plate import DIRECTIONS, EDGES, PlateCase


def _forces_at_peaks(case: PlateCase, result: Result) -> dict[str, SupportForces]:
    """For a method that gives no support forces, those of ``sdof``'s resistance curves at its peaks.

    If it gives a resistance of its own, the inbound forces are the manual's at that resistance.
    """
    shears = np.zeros((2, len(EDGES)))
    for swing, reverse in loading_swings(result, partial(_yield_displacement, case)):
        if not reverse and "yield_resistance" in result and "ductility" in result:
            pressure = min(result["ductility"], 1.0) * (
                result["yield_resistance"] / case.plate.area
            )
            for sector in plate_capacity(case).pattern.sectors:
                shears[0, sector.edge] = pressure * sector.shear()
        else:
            side = plate_resistance(case, case.ufc_factors, swing, reverse)
            resistance = max(side.curve.greatest_until(swing), side.curve.at(swing))
            shears[int(reverse)] = side.edge_shares(swing) * resistance
    edges = case.plate.edges.supported.items()
    return {edge: SupportForces(*shears[:, number].tolist() * 2) for edge, number in edges}


def _yield_displacement(case: PlateCase, reverse: bool) -> float:
    return plate_resistance(case, case.ufc_factors, reverse=reverse).yield_point.displacement


def _static_by_the_manual(analyses: Analyses[PlateCase], reach: float) -> StaticCurve:
    plate = idealise_plate(analyses.case.at_static_strength())
    return StaticCurve(plate.curve(reach), {"yield": plate.first_yield}).beyond(
        analyses.case.dead_load
    )


def _parameters(case: PlateCase, result: Result) -> dict[str, float]:
    plate, pulse, supports = case.plate, mechanism_pulse(case), case.plate.edges.supports
    material = case.material
    return pulse_parameters(pulse, result) | {
        "aspect": max(plate.length, plate.height) / min(plate.length, plate.height),
        "slenderness": 2 * plate.half_span / plate.thickness,
        "reinforced": float(material.family == ReinforcedConcrete.family),
        "tension_ratio": material.tensile_strength * plate.thickness / material.tension_capacity,
        "rotation": result["support_rotation"],
        "deflection_to_thickness": result["peak_displacement"] / plate.thickness,
        "load_ratio": pulse.peak * case.force_per_load / result["yield_resistance"],
        "fixed_edges": float(supports.count("fixed")),
        "free_edges": float(supports.count("free")),
        "varying_load": float(case.patches() is not None),
        "dead_ratio": case.dead_load / result["yield_resistance"],
        "restrained": float(plate.in_plane == "held"),
        "damping_ratio": plate.damping_ratio,
        **near_collapse(result),
        "negative_phase": float(case.load.adds_suction),
    }


def _history(case: PlateCase, result: Result) -> History | None:
    """The manual gives a plate no dynamic reaction, and designs its supports for the resistance."""
    history = component_history(case, result.curves, case.load.pulse())
    return history and history.or_reaction(history.resistance)


def _likeness(case: PlateCase) -> Likeness:
    restraint = "edge-restraint" if case.plate.in_plane == "held" else ""
    return Likeness(
        f"{case.material.family}-plate", restraint, case.load.likeness(case.face) or "uniform"
    )


_METHODS: dict[str, Method[PlateCase]] = {
    "sdof": direct_method("Resistance from the section analysis, by least energy", analyse_plate),
    "sdof-calibrated": calibrated_method(),
    "sdof-ufc": direct_method(
        "The procedure of UFC 3-340-02, with its charts computed", analyse_ufc
    ),
    "sdof-ufc-calibrated": calibrated_by_hand(analyse_calibrated, lambda case: case.kind),
    "fe": fe_method("Corotational layered shells", fe_analysis.analyse_plate),
}

KIND = Kind[PlateCase](
    methods=_METHODS,
    headline="peak_displacement",
    charts=plate_charts,
    history=_history,
    steps_given=lambda case: load_lines(plate_pulse(case), case.load.unit).steps,
    parameters=_parameters,
    by_hand=lambda case, peak: by_the_manual(idealise_plate(case), peak, plate_arm(case)),
    assess=lambda analyses, result: PlateAssessment(analyses.case).assessed(
        result, analyses.damage_levels, _forces_at_peaks
    ),
    checks=lambda analyses, result, limit: PlateAssessment(analyses.case).design_checks(
        result, limit, _forces_at_peaks
    ),
    failure_modes=("gravity", "shear", "direct-shear"),
    yield_deflection=lambda case, reverse: (
        idealise_plate(case, FULLY_PLASTIC, reverse).yield_displacement
    ),
    is_symmetric=lambda case: all(case.strip(way).is_symmetric for way in DIRECTIONS),
    warnings=lambda analyses: PlateAssessment(analyses.case).warnings(analyses.unlisted("sdof")),
    peaks_only=lambda analyses, like: peaks(plate_response(analyses.case)),
    limits=lambda case: case.damage_levels,
    implied=lambda case, result: implied_demands(
        result, plate_arm(case), partial(_yield_displacement, case)
    ),
    is_weaker_in_rebound=lambda case: case.material.cracks,
    untested_settings=untested_settings,
    static_curves={
        "sdof": lambda analyses, reach: static_curve(analyses.case, reach),
        "sdof-ufc": _static_by_the_manual,
        "fe": lambda analyses, reach: analyses.in_child(fe_analysis.static_curve, reach),
    },
    one_pulse=mechanism_pulse,
    steps=plate_steps,
    arm=plate_arm,
    likeness=_likeness,
)
