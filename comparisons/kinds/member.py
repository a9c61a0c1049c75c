"""Beams, columns and one-way slabs."""

from dataclasses import replace

from comparisons.calibration.applying import CALIBRATED
from comparisons.kinds.common import load_plate, overlay, pulse_parameters, response_plates
from comparisons.methods import Analyses, Kind, Method, direct_method, fe_method
from comparisons.report.plates import Axis, Line, Panel, Plate
from sdof.column_paper import analyse_column_paper
from sdof.design_checks import member_cautions, response_limits, with_response_limit
from sdof.member import analyse_member, analyse_on_curve, section_curve
from sdof.ufc import analyse_beam_paper, analyse_impulsive, analyse_ufc
from workbench.errors import NotApplicableError
from workbench.results import Measure, Result
from workbench.schema.member import MemberCase
from workbench.strain_rate import RateFactors

_PEAK = "peak_displacement"


def _on_fe_resistance(analyses: Analyses) -> Result:
    """Splits the error: sdof / fe = (1 + resistance_error) (1 + single_mode_error)."""
    fe = analyses.require("fe")
    if "resistance" not in fe.curves:
        raise NotApplicableError(f"there is no FE pushover curve: {fe.note}")
    result = analyse_on_curve(analyses.case, fe.curves["resistance"], RateFactors(**fe.details))
    own = analyses.result("sdof")
    if any(each.status != "ok" for each in (own, result, fe)):
        return result
    parts = {
        "resistance_error": Measure(own[_PEAK] / result[_PEAK] - 1, "1"),
        "single_mode_error": Measure(result[_PEAK] / fe[_PEAK] - 1, "1"),
    }
    return replace(result, values={**result.values, **parts})


def _staged_column(analyses: Analyses) -> Result:
    factors = RateFactors(**analyses.require("sdof-column-paper").details)
    return analyses.fe("column_paper:analyse_staged_column", factors)


def _rated(method: Method) -> Method:
    """The method, with the response limit that it reaches."""
    return replace(method, solve=lambda each: with_response_limit(each.case, method.solve(each)))


def _parameters(case: MemberCase, result: Result) -> dict[str, float]:
    member, steel, pulse = case.member, case.steel, case.load.pulse()
    resistance = result["yield_resistance"]
    ratios = {"steel_ratio": case.steel_area / case.section.area} if case.concrete else {}
    supports = {name: float(member.supports == name) for name in ("fixed", "propped", "cantilever")}
    return pulse_parameters(pulse, result) | {
        "axial_ratio": member.axial_load / case.squash_load,
        "slenderness": 2 * member.arm / case.section.depth,
        **ratios,
        "rotation": result["support_rotation"],
        "load_ratio": pulse.peak * case.force_per_load / resistance,
        "sway_ratio": member.axial_load * result[_PEAK] / (resistance * member.arm),
        "hardening": (steel.ultimate_strength or steel.yield_strength) / steel.yield_strength - 1,
        **supports,
        "point_load": float(member.loading != "uniform"),
        "restrained": float(member.restraint_stiffness > 0),
        "damping_ratio": member.damping_ratio,
    }


def _plates(analyses: Analyses) -> list[Plate]:
    load = analyses.case.load
    lines, own = overlay(analyses, "moment_curvature", ["fe"]), analyses.results.get("sdof")
    if own and own.details:
        curvature, moment, *_ = section_curve(analyses.case, RateFactors(**own.details))
        lines = [Line("sdof", curvature, moment), *(line.until(curvature[-1]) for line in lines)]
    bending = Plate(
        "moment-curvature",
        "The main hinge's section under the axial load, with its rate factors; RC ends at crushing.",
        [Panel(Axis("Curvature", "1/m"), Axis("Moment", "N*m"), lines)],
    )
    return [*response_plates(analyses), bending, load_plate(load.pulse(), load.unit)]


_METHODS = {
    "sdof": direct_method("Resistance from the section analysis", analyse_member),
    "sdof-calibrated": CALIBRATED,
    "sdof-ufc": direct_method("The procedure of UFC 3-340-02", analyse_ufc),
    "sdof-impulsive": direct_method("Rigid-plastic energy balance", analyse_impulsive),
    "sdof-beam-paper": direct_method(
        "The beam paper's closed form",
        analyse_beam_paper,
        by_default=lambda case: bool(case.concrete),
    ),
    "sdof-column-paper": direct_method(
        "The column paper's bilinear oscillator",
        analyse_column_paper,
        by_default=lambda case: bool(case.concrete and case.member.axial_load > 0),
    ),
    "sdof-fe-resistance": Method("`sdof` on the FE pushover curve", _on_fe_resistance, True),
    "fe": fe_method("Corotational fibre elements", "member:analyse_member"),
    "fe-column-paper": Method("The column paper's FE model", _staged_column, True, lambda _: False),
}

KIND = Kind(
    methods={name: _rated(method) for name, method in _METHODS.items()},
    headline=_PEAK,
    unit="m",
    plates=_plates,
    parameters=_parameters,
    family=lambda case: "rc-member" if case.concrete else "steel-member",
    limits=lambda case: response_limits(bool(case.concrete)),
    cautions=lambda analyses: member_cautions(analyses.case, analyses.results.get("sdof")),
)
