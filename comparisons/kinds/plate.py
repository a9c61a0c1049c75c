"""Two-way slabs and steel plates."""

import math
from dataclasses import replace

from comparisons.kinds.parameters import pulse_parameters
from comparisons.kinds.plate_charts import plate_charts
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.calibration_file import NEAR_COLLAPSE
from comparisons.methods.method import Analyses, Kind, Method, direct_method, fe_method
from fe_models.plate import analysis as fe_analysis
from sdof.plate.analysis import analyse_plate
from sdof.plate.resistance import plate_resistance
from sdof.plate.ufc import analyse_ufc, mechanism_pulse, staged_curve
from sdof.plate.ufc_stages import idealise_plate
from workbench.assessment.plate_limits import judged, plate_arm
from workbench.assessment.plate_warnings import plate_cautions
from workbench.loads.shapes import AirblastLoad
from workbench.response.plate_load import plate_patches
from workbench.response.pushover import StaticCurve
from workbench.response_limits import response_limits
from workbench.results import RateFactors, Result
from workbench.schema.plate import PlateCase


def _rated(method: Method[PlateCase]) -> Method[PlateCase]:
    """The method, with the response limit that it reaches."""
    return replace(method, solve=lambda each: judged(each.case, method.solve(each)))


def _static_by_sections(analyses: Analyses[PlateCase], reach: float) -> StaticCurve:
    return plate_resistance(analyses.case, RateFactors(), reach).static_curve()


def _static_by_the_manual(analyses: Analyses[PlateCase], reach: float) -> StaticCurve:
    case = analyses.at_static_strength.case
    plate = idealise_plate(case)
    return StaticCurve(staged_curve(case, plate, reach), {"yield": float(plate.stages.curve.x[1])})


def _parameters(case: PlateCase, result: Result) -> dict[str, float]:
    plate, pulse, supports = case.plate, mechanism_pulse(case), case.plate.edges.supports
    tension = (case.concrete.tensile_strength or 0.0) if case.concrete else 0.0
    bars = sum(layer.area_per_width for layer in plate.bars) or plate.thickness
    return pulse_parameters(pulse, result) | {
        "aspect": max(plate.length, plate.height) / min(plate.length, plate.height),
        "slenderness": 2 * plate.half_span / plate.thickness,
        "reinforced": float(bool(case.concrete)),
        "tension_ratio": tension * plate.thickness / (bars * case.steel.yield_strength),
        "rotation": result["support_rotation"],
        "deflection_to_thickness": result["peak_displacement"] / plate.thickness,
        "load_ratio": pulse.peak * case.force_per_load / result["yield_resistance"],
        "fixed_edges": float(supports.count("fixed")),
        "free_edges": float(supports.count("free")),
        "varying_load": float(plate_patches(case) is not None),
        "restrained": float(plate.in_plane == "held"),
        "damping_ratio": plate.damping_ratio,
        NEAR_COLLAPSE: result.details[NEAR_COLLAPSE],
    }


def _likeness(case: PlateCase) -> str:
    plate, load = case.plate, case.load
    radius = math.hypot(plate.length, plate.height) / 2
    is_near = isinstance(load, AirblastLoad) and load.is_near(radius)
    what = "a two-way RC slab" if case.concrete else "a steel plate"
    held = " held in plane" * (plate.in_plane == "held")
    return f"{what}{held} under {'a near burst' if is_near else 'a uniform load'}"


_METHODS: dict[str, Method[PlateCase]] = {
    "sdof": direct_method("Resistance from the section analysis, by least energy", analyse_plate),
    "sdof-calibrated": calibrated_method(),
    "sdof-ufc": direct_method(
        "The procedure of UFC 3-340-02, with its charts computed", analyse_ufc
    ),
    "fe": fe_method("Corotational layered shells", fe_analysis.analyse_plate),
}

KIND = Kind[PlateCase](
    methods={name: _rated(method) for name, method in _METHODS.items()},
    headline="peak_displacement",
    unit="m",
    charts=plate_charts,
    parameters=_parameters,
    judged=_rated,
    limits=lambda case: response_limits(bool(case.concrete)),
    cautions=lambda analyses: plate_cautions(analyses.case, analyses.result("sdof")),
    static_curves={
        "sdof": _static_by_sections,
        "sdof-ufc": _static_by_the_manual,
        "fe": lambda analyses, reach: analyses.in_child(fe_analysis.static_curve, reach),
    },
    one_pulse=mechanism_pulse,
    arm=plate_arm,
    likeness=_likeness,
)
