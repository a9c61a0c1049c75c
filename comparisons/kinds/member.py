"""Beams, columns and one-way slabs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from comparisons.kinds.common import (
    by_the_manual,
    component_history,
    near_collapse,
    pulse_parameters,
    untested_settings,
)
from comparisons.kinds.hand_method import calibrated_by_hand
from comparisons.kinds.member_behaviours import behaviour_of
from comparisons.kinds.member_charts import member_charts
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.history import History
from comparisons.methods.method import Analyses, Kind, Likeness, Method, direct_method, fe_method
from comparisons.methods.plugin_adapter import implied_demands, loading_swings
from comparisons.methods.steps import FE_CURVE, Step, step_factors
from fe_models.member import behaviours as fe_analysis
from fe_models.member import column_paper
from sdof.component import CREST_QUANTITIES, PEAK_QUANTITIES
from sdof.member.column_paper import analyse_column_paper, ignored_settings
from sdof.member.reactions import total_reaction
from sdof.member.ufc import (
    analyse_beam_paper,
    analyse_impulsive,
    outside_beam_paper,
    outside_flexure,
    outside_impulsive,
)
from sdof.member.ufc_calibrated import analyse_calibrated
from sdof.oscillator.motion import Motion
from workbench.assessment.member import MemberAssessment
from workbench.assessment.member_capacity import idealise, yield_deflection
from workbench.curves import REACTION_HISTORY, Curve
from workbench.errors import AnalysisError, NotApplicableError
from workbench.findings import Finding, ignores
from workbench.loads.pulses import unlike_one_pulse
from workbench.materials.cold_formed import ColdFormedPanel
from workbench.materials.reinforced_concrete import ReinforcedConcrete
from workbench.materials.structural_steel import StructuralSteel
from workbench.response.member_load import member_pulse
from workbench.response.pushover import StaticCurve
from workbench.response.sheet_steps import load_lines
from workbench.results import RateFactors, Result, SupportForces, measures, value_of
from workbench.schema.design import Design
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint

_PEAK = "peak_displacement"
# The methods that model a striker, springs at the supports, and deformation in shear.
_GENERAL = ("sdof", "sdof-fe-resistance", "fe")
# The other methods were derived for, or fitted to, only these families. A calibration says what it covers.
_FOR_ANY_MATERIAL = (*_GENERAL, "sdof-ufc", "sdof-calibrated")
_PAPERS_MATERIALS = (ReinforcedConcrete.family, StructuralSteel.family)
# Our choice. Up to this share of the deflection, shear hardly changes the ratio of ``sdof`` to ``fe``.
_CALIBRATED_SHEAR = 0.25


def _on_fe_resistance(analyses: Analyses[MemberCase]) -> Result:
    """The last two steps of ``explain``, as sdof / fe = (1 + resistance_error) (1 + single_mode_error)."""
    fe = analyses.require("fe")
    if fe.rate_factors is None:
        raise NotApplicableError(Finding("no-fe-curve", causes=fe.findings))
    point = YieldPoint(fe.details["yield_displacement"], fe.details["yield_resistance"])
    on_curve = behaviour_of(analyses.case).on_curve
    result = on_curve(analyses.case, fe.curves["resistance"], point, fe.rate_factors)
    own = analyses.result("sdof")
    if any(each.status != "ok" for each in (own, result, fe)):
        return result
    _, from_resistance, from_mode = (1 / each - 1 for each in step_factors((own, result, fe)))
    return result.with_values(
        measures(resistance_error=from_resistance, single_mode_error=from_mode)
    )


def _peaks_only(analyses: Analyses[MemberCase], like: Result) -> Result:
    behaviour = behaviour_of(analyses.case)
    if analyses.only_peaks and CREST_QUANTITIES.issuperset(analyses.options.quantities):
        return behaviour.first_crest(analyses.case)
    return behaviour.peaks(analyses.case, like.rate_factors)


def _staged_column(analyses: Analyses[MemberCase]) -> Result:
    factors = analyses.require("sdof-column-paper").rate_factors or RateFactors()
    result = analyses.fe(column_paper.analyse_staged_column, factors)
    elements = {"the number of elements": analyses.case.analysis.elements}
    return result.with_findings(*ignores(ignored_settings(analyses.case) | elements))


def _column_paper(case: MemberCase) -> Result:
    ignored = {"damping": case.member.damping_ratio, **ignored_settings(case)}
    return analyse_column_paper(case).with_findings(*ignores(ignored))


def _outside_one_pulse(case: MemberCase) -> Finding | None:
    return unlike_one_pulse(member_pulse(case))


def _forces_at_peaks(case: MemberCase, result: Result) -> dict[str, SupportForces]:
    """For a method that gives no support forces, those of ``sdof``'s resistance curves at its peaks."""
    shears = [0.0, 0.0]
    for swing, reverse in loading_swings(result, partial(_yield_displacement, case)):
        shears[reverse] = behaviour_of(case).shear_at(case, swing, reverse)
    return {"support": SupportForces(*shears, *shears)}


def _assess(analyses: Analyses[MemberCase], result: Result) -> Result:
    case = analyses.case
    result = MemberAssessment(case).assessed(result, analyses.damage_levels, _forces_at_peaks)
    return result.with_values(measures(mass=case.own_mass)) if result.status == "ok" else result


def _yield_displacement(case: MemberCase, reverse: bool) -> float:
    return behaviour_of(case).yield_displacement(case, reverse)


def _by_the_manual(case: MemberCase) -> Result:
    return behaviour_of(case).by_the_manual(case)


def _by_sections(case: MemberCase) -> Result:
    return behaviour_of(case).by_sections(case)


def _static_by_sections(analyses: Analyses[MemberCase], reach: float) -> StaticCurve:
    case = analyses.case
    return behaviour_of(case).static_curve(case).beyond(case.dead_load)


def _static_by_the_manual(analyses: Analyses[MemberCase], reach: float) -> StaticCurve:
    case = analyses.case
    if case.member.has_springs:
        raise AnalysisError(Finding("declined", reason=Finding("rigid-supports")))
    return behaviour_of(case).manuals_curve(case, reach).beyond(case.dead_load)


def _steps(analyses: Analyses[MemberCase], method: str) -> Iterator[Step]:
    """From a method to the oscillator of ``sdof`` on the resistance curve of ``fe``."""
    if method != "sdof-fe-resistance":
        yield from behaviour_of(analyses.case).steps(analyses, method)
        yield Step(FE_CURVE, partial(analyses.result, "sdof-fe-resistance"))


def as_part(case: MemberCase, rotation: float) -> Result:
    """A part of a larger structure by ``sdof``, checked against this support rotation in rad."""
    design = Design.model_construct(rotation=rotation)
    return Analyses(case.model_copy(update={"design": design}), KIND).result("sdof")


def _history(case: MemberCase, result: Result) -> History | None:
    """A method gives one support's reaction. A propped member's two differ, so Biggs's total stands in."""
    member, curves = case.member, dict(result.curves)
    if "reaction" in curves and member.supports != "propped":
        times, reaction = curves["reaction"]
        curves.setdefault(REACTION_HISTORY, Curve(times, reaction / member.support_share))
    if not (history := component_history(case, curves, member_pulse(case))):
        return None
    travel, resistance = history.displacement, history.resistance
    at_yield = value_of(result) / value_of(result, "ductility")
    at_yield = at_yield if at_yield > 0 else float(travel[resistance.argmax()])
    motion = Motion(history.time, travel, resistance, history.load, int(travel.argmax()))
    return history.or_reaction(total_reaction(member, motion, at_yield))


def _likeness(case: MemberCase) -> Likeness:
    member = case.member
    restraint = (
        "axial-load"
        if member.axial_load
        else "axial-restraint"
        if case.restraint_stiffness
        else "springs"
        if member.has_springs
        else ""
    )
    loading = case.load.likeness(case.face) or (
        "uniform" if member.loading == "uniform" else "point"
    )
    return Likeness(f"{case.material.likeness(case.axial_load)}-member", restraint, loading)


def _untested_settings(case: MemberCase) -> list[str]:
    """The struck beams were run with shear deformation too, and only the sheets with a negative phase."""
    is_lacking = case.load.carried_mass and not case.analysis.shear_deformation
    lacking = untested_settings(case, case.material.family == ColdFormedPanel.family)
    return lacking + (["shear_deformation = true"] if is_lacking else [])


def _refusal(name: str, case: MemberCase) -> Finding | None:
    """Why a method that is not among the general ones declines this case, if it does."""
    if name not in _FOR_ANY_MATERIAL and case.material.family not in _PAPERS_MATERIALS:
        return Finding("other-material", material=case.material.label)
    if case.load.carried_mass:
        return Finding("needs-history")
    is_calibrated = name == "sdof-calibrated"
    if case.member.has_springs:
        return Finding("not-calibrated-on-springs" if is_calibrated else "rigid-supports")
    # The buckling load over G As is about the share of shear in the elastic deflection.
    if is_calibrated and (share := case.euler_load / case.shear_rigidity) > _CALIBRATED_SHEAR:
        return Finding("not-calibrated-in-shear", share=share)
    return None


def _declining(name: str, method: Method[MemberCase]) -> Method[MemberCase]:
    """The same method, made to decline what only the general methods model."""

    def solve(analyses: Analyses[MemberCase]) -> Result:
        fitted = analyses.options.calibration
        if name == "sdof-calibrated" and fitted and fitted.constants:
            return method.solve(analyses)  # The method that they belong to says what it covers.
        if reason := _refusal(name, analyses.case):
            raise NotApplicableError(reason)
        result = method.solve(analyses)
        if name == "sdof-calibrated" and analyses.case.analysis.shear_deformation:
            return result.with_findings(Finding("calibrated-in-bending"))
        return result

    def by_default(case: MemberCase) -> bool:
        return not _refusal(name, case) and method.by_default(case)

    return replace(method, solve=solve, by_default=by_default)


def _family(case: MemberCase) -> str:
    return f"{case.material.family}-member"


def _parameters(case: MemberCase, result: Result) -> dict[str, float]:
    member, steel, pulse = case.member, case.material.steel, member_pulse(case)
    resistance = result["yield_resistance"]
    supports = {name: float(member.supports == name) for name in ("fixed", "propped", "cantilever")}
    return pulse_parameters(pulse, result) | {
        "axial_ratio": member.axial_load / case.squash_load,
        "slenderness": 2 * member.half_span / case.section.depth,
        **case.material.ratios,
        "rotation": result["support_rotation"],
        "load_ratio": pulse.peak * case.force_per_load / resistance,
        "sway_ratio": member.axial_load * result[_PEAK] / (resistance * member.half_span),
        "hardening": (steel.ultimate_strength or steel.yield_strength) / steel.yield_strength - 1,
        **supports,
        "point_load": float(member.loading != "uniform"),
        "varying_load": float(case.patches() is not None),
        "dead_ratio": member.equivalent_dead_load / resistance,
        "shaped": float(
            case.section.type not in ("rc-rectangle", "steel-i") or case.has_support_bars
        ),
        "restrained": float(case.restraint_stiffness > 0),
        "damping_ratio": member.damping_ratio,
        "yielded": float(result["ductility"] > 1),
        "gradual": float(pulse.points.y[0] < pulse.peak / 2),
        "suction_ratio": pulse.suction / pulse.impulse,
        "peak_to_period": (result["time_of_peak"] - pulse.acting[0]) / result["natural_period"],
        **near_collapse(result),
        **result.details,
    }


_METHODS: dict[str, Method[MemberCase]] = {
    "sdof": replace(
        direct_method("Resistance from the section analysis", _by_sections),
        under_multiples=lambda case, rebound: behaviour_of(case).under_multiples(case, rebound),
        rebound_is_within=lambda case, limit: behaviour_of(case).rebound_is_within(case, limit),
    ),
    "sdof-calibrated": calibrated_method(_family),
    "sdof-ufc": direct_method(
        "The procedure of UFC 3-340-02",
        _by_the_manual,
        outside=outside_flexure,
    ),
    "sdof-ufc-calibrated": calibrated_by_hand(analyse_calibrated, _family),
    "sdof-impulsive": direct_method(
        "Rigid-plastic energy balance", analyse_impulsive, outside=outside_impulsive
    ),
    "sdof-beam-paper": direct_method(
        "The beam paper's closed form",
        analyse_beam_paper,
        by_default=lambda case: case.material.family == ReinforcedConcrete.family,
        outside=outside_beam_paper,
    ),
    "sdof-column-paper": direct_method(
        "The column paper's bilinear oscillator",
        _column_paper,
        by_default=lambda case: case.section.type == "rc-rectangle" and case.member.axial_load > 0,
        outside=_outside_one_pulse,
    ),
    "sdof-fe-resistance": Method(
        "`sdof` on the FE pushover curve", _on_fe_resistance, uses_fe=True
    ),
    "fe": fe_method("Corotational fibre elements", fe_analysis.analyse_member),
    "fe-column-paper": Method(
        "The column paper's FE model",
        _staged_column,
        uses_fe=True,
        by_default=lambda case: False,
        outside=_outside_one_pulse,
    ),
}

for _name in ("sdof-impulsive", "sdof-beam-paper", "sdof-column-paper"):  # These end at the peak.
    _METHODS[_name] = replace(_METHODS[_name], rebound_is_within=lambda case, limit: True)

KIND = Kind[MemberCase](
    methods={
        name: method if name in _GENERAL else _declining(name, method)
        for name, method in _METHODS.items()
    },
    headline=_PEAK,
    charts=member_charts,
    history=_history,
    steps_given=lambda case: load_lines(member_pulse(case), case.load.unit).steps,
    parameters=_parameters,
    by_hand=lambda case, peak: by_the_manual(
        idealise(case.on_firm_supports()), peak, case.member.arm
    ),
    family=_family,
    assess=_assess,
    checks=lambda analyses, result, limit: MemberAssessment(analyses.case).design_checks(
        result, limit, _forces_at_peaks
    ),
    failure_modes=("gravity", "shear", "direct-shear"),
    yield_deflection=yield_deflection,
    is_symmetric=lambda case: case.material.is_symmetric,
    warnings=lambda analyses: MemberAssessment(analyses.case).warnings(
        analyses.unlisted("sdof"), _by_sections
    ),
    peaks_only=_peaks_only,
    peak_quantities=PEAK_QUANTITIES,
    limits=lambda case: case.damage_levels,
    implied=lambda case, result: implied_demands(
        result, case.member.arm, partial(_yield_displacement, case)
    ),
    static_curves={
        "sdof": _static_by_sections,
        "sdof-ufc": _static_by_the_manual,
        "fe": lambda analyses, reach: analyses.in_child(fe_analysis.static_curve, reach),
    },
    is_weaker_in_rebound=lambda case: not case.material.is_reversible,
    likeness=_likeness,
    untested_settings=_untested_settings,
    static_shear=lambda case: (MemberAssessment(case).shear_capacity(), case.member.support_share),
    one_pulse=member_pulse,
    steps=_steps,
    arm=lambda case: case.member.arm,
)
