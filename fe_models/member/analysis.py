"""The FE reference for a member."""

import math
from dataclasses import replace

import numpy as np

from fe_models.engine.time_history import History
from fe_models.member.model import MemberModel
from fe_models.member.reactions import support_forces
from fe_models.member.runs import MemberAnalysis, MemberPushover
from workbench.curves import Curve
from workbench.errors import AnalysisError
from workbench.materials.moment_curvature import MomentCurvature, mean_strain_rates
from workbench.materials.section_layout import SectionLayout
from workbench.materials.strain_rate import (
    StrainRates,
    factors_at,
    settle_factors,
    tabulated_factors,
)
from workbench.response.damage import (
    CANNOT_STAND,
    TOO_HEAVY,
    AtRest,
    crushing,
    lost_resistance,
    rupture,
)
from workbench.response.peaks import peak_of, peak_values, rebound_demands, rebound_of
from workbench.response.pushover import StaticCurve
from workbench.response.rebound import inbound_only_until
from workbench.results import Measure, RateFactors, Result, join_notes
from workbench.schema.member import MemberCase


def analyse_member(case: MemberCase, fineness: float = 1.0) -> Result:
    """``fe`` for a member. A ``fineness`` of 2 halves the elements and the step.

    Fibres get no strain rate, so ``variable`` re-runs until its factors settle.
    """
    if _is_too_heavy(case):
        return Result("collapsed", note=TOO_HEAVY)
    factors = tabulated_factors(case.analysis.strain_rate, case.steel, bool(case.concrete))
    rates, collapses = StrainRates(0.0, None), set()

    def reached(trial: RateFactors) -> RateFactors:
        nonlocal rates
        analysis = MemberAnalysis(case, trial, fineness)
        period, hinge = analysis.period(), analysis.main_hinge()
        if math.isnan(period):
            return trial
        built, history = analysis.shake(period, rebound=False)
        if history.stopped:
            collapses.add(trial)
        rates = _rates(analysis, hinge, built, history)
        return factors_at(rates, case.steel)

    if case.analysis.strain_rate == "variable":
        factors = settle_factors(factors, reached, collapses)
    result = member_result(MemberAnalysis(case, factors, fineness))
    return replace(result, note=join_notes(result.note, rates.beyond_the_laws()))


def static_curve(case: MemberCase, reach: float) -> StaticCurve:
    """At static strength, to ``reach`` m."""
    analysis = MemberAnalysis(case, RateFactors(), 1.0)
    if math.isnan(analysis.period()):
        raise AnalysisError("it buckles under its axial load alone")
    if _is_too_heavy(case):
        raise AnalysisError(f"it {TOO_HEAVY}")
    return analysis.static_curve(reach)


def _is_too_heavy(case: MemberCase) -> bool:
    """Whether the dead load alone would make a mechanism."""
    if not (dead := case.member.equivalent_dead_load):
        return False
    static = MemberAnalysis(case, RateFactors(), 1.0)
    if math.isnan(static.period()):
        return False
    return dead >= static.pushover(static.yield_scale).yield_point.resistance


def _rates(
    analysis: MemberAnalysis,
    hinge: tuple[MomentCurvature, SectionLayout],
    built: MemberModel,
    history: History,
) -> StrainRates:
    main = next(iter(analysis.hinge_strains(built, history.displacements).values()))
    sign = -1 if analysis.case.member.supports == "cantilever" else 1
    return mean_strain_rates(*hinge, history.times, sign * main.curvature)


def member_result(analysis: MemberAnalysis) -> Result:
    """Runs the analyses and tables them."""
    case, factors, period = analysis.case, analysis.factors, analysis.period()
    if math.isnan(period):
        return Result("collapsed", note="buckles under its axial load alone")
    built, history = analysis.shake(period)
    deflections = built.lateral(history.displacements)
    shown = deflections[:, np.unravel_index(deflections.argmax(), deflections.shape)[1]]
    peak, time, index = peak_of(history.times, shown, analysis.pulse.acting[1] + 0.75 * period)
    inbound = analysis.pushover(max(2 * peak, 4 * analysis.yield_scale))
    curves = {
        "displacement": Curve(history.times, shown),
        "resistance": inbound.resistance,
        "moment_curvature": Curve(*analysis.main_hinge()[0][:2]),
    }
    forces, curves["reaction"] = support_forces(case.member, built, history, analysis.blast(built))
    curves |= analysis.shape_at(built, history.displacements[: index + 1])
    assumptions = (
        factors.describe(bool(case.concrete)),
        f"{len(built.stations) - 1} corotational fibre elements, using any symmetry; "
        + history.describe(),
    )
    details = {"yield_displacement": inbound.yield_point.displacement}
    details["yield_resistance"] = inbound.yield_point.resistance
    result = Result("collapsed", {}, history.stopped, curves, assumptions, details, factors)
    if history.stopped:
        return result
    layout, is_followed = analysis.gauge(), inbound_only_until(case) is None
    rebound = rebound_of(shown, index) if is_followed else 0.0
    outward = inbound if rebound >= 0 or analysis.is_symmetric() else analysis.pushover(rebound)
    load = AtRest.after(time, analysis.pulse, case.force_per_load, period)
    load = load.under(case.member.equivalent_dead_load)
    stands, caution = _at_static_strength(analysis, inbound, load, peak)
    if not (
        stands and (rebound >= 0 or _at_static_strength(analysis, outward, AtRest(), rebound)[0])
    ):
        return replace(result, note=CANNOT_STAND)
    values = {
        **peak_values(peak, time, period, inbound.yield_point.displacement, case.member.arm),
        "yield_resistance": Measure(inbound.yield_point.resistance, "N"),
    }
    if is_followed:
        values["rebound_displacement"] = Measure(rebound, "m")
        values |= rebound_demands(rebound, outward.yield_point.displacement, case.member.arm)
    values["energy_error"] = Measure(float(history.energy_errors[index]), "1")
    hinges = analysis.hinge_strains(built, history.displacements).items()
    broken = join_notes(
        *(rupture(place, layout, strains) for place, strains in hinges),
        lost_resistance(inbound.resistance, peak) or lost_resistance(outward.resistance, -rebound),
    )
    note = join_notes(*(crushing(place, layout, strains) for place, strains in hinges), caution)
    return replace(result, status="ok", values=values, note=note, broken=broken, supports=forces)


def _at_static_strength(
    analysis: MemberAnalysis, dynamic: MemberPushover, load: AtRest, reached: float
) -> tuple[bool, str]:
    """Whether the member stands where it stopped once its rate factors are gone, and any caution."""
    case, travel = analysis.case, abs(reached)
    resistance = float(np.interp(travel, *dynamic.resistance))
    if not load.needs_checking(resistance, analysis.factors, case.member.axial_load):
        return True, ""
    static = type(analysis)(case, RateFactors(), analysis.fineness).pushover(reached)
    curve = static.resistance
    if curve.x[-1] < travel and curve.y[-1] > curve.y.max() / 2:
        raise AnalysisError("no convergence in the check that it stands at static strength")
    return not load.topples(curve, travel), load.caution(curve, travel)
