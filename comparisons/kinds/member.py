"""Beams, columns and one-way slabs."""

from dataclasses import replace

from comparisons.kinds.member_charts import member_charts
from comparisons.kinds.parameters import pulse_parameters
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.method import Analyses, Kind, Method, direct_method, fe_method
from fe_models.member import analysis as fe_analysis
from fe_models.member import column_paper
from sdof.member.analysis import analyse_member, analyse_on_curve
from sdof.member.column_paper import analyse_column_paper, ignored_settings
from sdof.member.load_multiples import rebound_is_within, under_multiples
from sdof.member.ufc import (
    analyse_beam_paper,
    analyse_impulsive,
    analyse_ufc,
    outside_beam_paper,
    outside_flexure,
    outside_impulsive,
)
from workbench.assessment.damage_levels import judged
from workbench.assessment.member_warnings import member_cautions
from workbench.errors import NotApplicableError
from workbench.loads.pulses import unlike_one_pulse
from workbench.response.member_load import face_patches, member_pulse
from workbench.response_limits import response_limits
from workbench.results import Measure, RateFactors, Result, ignores, join_notes
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint

_PEAK = "peak_displacement"
_TAKE_A_STRIKER = ("sdof", "sdof-fe-resistance", "fe")


def _on_fe_resistance(analyses: Analyses[MemberCase]) -> Result:
    """Splits the error: sdof / fe = (1 + resistance_error) (1 + single_mode_error)."""
    fe = analyses.require("fe")
    if fe.rate_factors is None:
        raise NotApplicableError(f"there is no FE pushover curve: {fe.note}")
    point = YieldPoint(fe.details["yield_displacement"], fe.details["yield_resistance"])
    result = analyse_on_curve(analyses.case, fe.curves["resistance"], point, fe.rate_factors)
    own = analyses.result("sdof")
    if any(each.status != "ok" for each in (own, result, fe)):
        return result
    parts = {
        "resistance_error": Measure(own[_PEAK] / result[_PEAK] - 1, "1"),
        "single_mode_error": Measure(result[_PEAK] / fe[_PEAK] - 1, "1"),
    }
    return replace(result, values={**result.values, **parts})


def _staged_column(analyses: Analyses[MemberCase]) -> Result:
    factors = analyses.require("sdof-column-paper").rate_factors or RateFactors()
    result = analyses.fe(column_paper.analyse_staged_column, factors)
    elements = "the number of elements" if analyses.case.analysis.elements else ""
    return _noted(result, ignores(*ignored_settings(analyses.case), elements))


def _column_paper(case: MemberCase) -> Result:
    damping = "damping" if case.member.damping_ratio else ""
    return _noted(analyse_column_paper(case), ignores(damping, *ignored_settings(case)))


def _noted(result: Result, note: str) -> Result:
    return replace(result, note=join_notes(result.note, note))


def _outside_one_pulse(case: MemberCase) -> str:
    return unlike_one_pulse(member_pulse(case))


def _rated(method: Method[MemberCase]) -> Method[MemberCase]:
    """The method, with the response limit that it reaches."""
    return replace(method, solve=lambda each: judged(each.case, method.solve(each)))


def _for_pulses(method: Method[MemberCase]) -> Method[MemberCase]:
    """The method, which has no place for a striker's mass."""

    def solve(analyses: Analyses[MemberCase]) -> Result:
        if analyses.case.striker_mass:
            raise NotApplicableError("it takes a load history, and a striker has none")
        return method.solve(analyses)

    def by_default(case: MemberCase) -> bool:
        return not case.striker_mass and method.by_default(case)

    return replace(method, solve=solve, by_default=by_default)


def _family(case: MemberCase) -> str:
    return "rc-member" if case.concrete else "steel-member"


def _parameters(case: MemberCase, result: Result) -> dict[str, float]:
    member, steel, pulse = case.member, case.steel, member_pulse(case)
    resistance = result["yield_resistance"]
    ratios = {}
    if concrete := case.concrete:
        ratios["steel_ratio"] = case.steel_area / case.section.area
        ratios["tension_ratio"] = (
            (concrete.tensile_strength or 0.0) * case.section.area / case.tension_capacity
        )
    supports = {name: float(member.supports == name) for name in ("fixed", "propped", "cantilever")}
    return pulse_parameters(pulse, result) | {
        "axial_ratio": member.axial_load / case.squash_load,
        "slenderness": 2 * member.half_span / case.section.depth,
        **ratios,
        "rotation": result["support_rotation"],
        "load_ratio": pulse.peak * case.force_per_load / resistance,
        "sway_ratio": member.axial_load * result[_PEAK] / (resistance * member.half_span),
        "hardening": (steel.ultimate_strength or steel.yield_strength) / steel.yield_strength - 1,
        **supports,
        "point_load": float(member.loading != "uniform"),
        "varying_load": float(face_patches(case) is not None),
        "dead_ratio": member.equivalent_dead_load / resistance,
        "shaped": float(
            case.section.type not in ("rc-rectangle", "steel-i") or case.has_support_bars
        ),
        "restrained": float(member.restraint_stiffness > 0),
        "damping_ratio": member.damping_ratio,
        "yielded": float(result["ductility"] > 1),
        "gradual": float(pulse.points.y[0] < pulse.peak / 2),
        "suction_ratio": pulse.suction / pulse.impulse,
        "peak_to_period": (result["time_of_peak"] - pulse.acting[0]) / result["natural_period"],
        **result.details,
    }


_METHODS: dict[str, Method[MemberCase]] = {
    "sdof": replace(
        direct_method("Resistance from the section analysis", analyse_member),
        under_multiples=under_multiples,
        rebound_is_within=rebound_is_within,
    ),
    "sdof-calibrated": calibrated_method(_family),
    "sdof-ufc": direct_method(
        "The procedure of UFC 3-340-02", analyse_ufc, outside=outside_flexure
    ),
    "sdof-impulsive": direct_method(
        "Rigid-plastic energy balance", analyse_impulsive, outside=outside_impulsive
    ),
    "sdof-beam-paper": direct_method(
        "The beam paper's closed form",
        analyse_beam_paper,
        by_default=lambda case: bool(case.concrete),
        outside=outside_beam_paper,
    ),
    "sdof-column-paper": direct_method(
        "The column paper's bilinear oscillator",
        _column_paper,
        by_default=lambda case: case.section.type == "rc-rectangle" and case.member.axial_load > 0,
        outside=_outside_one_pulse,
    ),
    "sdof-fe-resistance": Method("`sdof` on the FE pushover curve", _on_fe_resistance, True),
    "fe": fe_method("Corotational fibre elements", fe_analysis.analyse_member),
    "fe-column-paper": Method(
        "The column paper's FE model", _staged_column, True, lambda _: False, _outside_one_pulse
    ),
}

for _name in ("sdof-impulsive", "sdof-beam-paper", "sdof-column-paper"):  # These end at the peak.
    _METHODS[_name] = replace(_METHODS[_name], rebound_is_within=lambda case, limit: True)

KIND = Kind[MemberCase](
    methods={
        name: _rated(method if name in _TAKE_A_STRIKER else _for_pulses(method))
        for name, method in _METHODS.items()
    },
    headline=_PEAK,
    unit="m",
    charts=member_charts,
    parameters=_parameters,
    family=_family,
    judged=_rated,
    limits=lambda case: response_limits(bool(case.concrete)),
    cautions=lambda analyses: member_cautions(analyses.case, analyses.result("sdof")),
    one_pulse=member_pulse,
    arm=lambda case: case.member.arm,
)
