"""Composite bridge decks."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from comparisons.kinds.bridge_charts import bridge_charts
from comparisons.kinds.common import beyond_pushover, near_collapse, web_shear_warnings
from comparisons.kinds.member import as_part
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.history import History, total_load
from comparisons.methods.method import Analyses, Kind, Method
from comparisons.methods.plugin_adapter import implied_demands
from fe_models.bridge import analysis as fe_analysis
from sdof.bridge.analysis import analyse_bridge
from sdof.bridge.paper import analyse_bridge_paper, check_scope, outside_the_paper
from sdof.oscillator.on_pushover import NEAR_COLLAPSE as MARGIN
from workbench.assessment.bridge import BridgeAssessment
from workbench.assessment.bridge_slab import slab_check, slab_strips
from workbench.calculation import Lines, Step
from workbench.checks import Check
from workbench.curves import LOAD_HISTORY
from workbench.findings import Finding
from workbench.materials.strain_rate import ReinforcedRateLaw, SectionRateLaw
from workbench.response.bridge_load import BEARING_LOAD, bridge_load
from workbench.response.pushover import StaticCurve
from workbench.response_limits import ResponseLimit
from workbench.results import Result, measures
from workbench.schema.bridge import DECK_COLLAPSE_ROTATION, BridgeCase


def _sdof(analyses: Analyses[BridgeCase], with_margin: bool = True) -> Result:
    pushover = analyses.in_child(fe_analysis.blast_pushover, MARGIN)
    return analyse_bridge(analyses.case, *pushover, with_margin)


def _paper(analyses: Analyses[BridgeCase]) -> Result:
    check_scope(analyses.case)
    return analyse_bridge_paper(analyses.case, analyses.in_child(fe_analysis.uniform_pushover)[0])


def _fe(analyses: Analyses[BridgeCase]) -> Result:
    return analyses.fe(fe_analysis.analyse_bridge).with_values(
        measures(girder_period=analyses.case.girder_period)
    )


def _static_equivalent(analyses: Analyses[BridgeCase]) -> Result:
    """The paper's Ps: the uniform pressure that gives FE's peak deflection statically."""
    fe = analyses.require("fe")
    if fe.status != "ok":
        return replace(fe, curves={})
    uniform, peak = analyses.in_child(fe_analysis.uniform_pushover)[0], fe["peak_displacement"]
    if peak > uniform.curve.x[-1]:
        return beyond_pushover(uniform)
    values = measures(peak_displacement=peak, equivalent_pressure=uniform.curve.at(peak))
    return Result("ok", values, curves={"pressure": uniform.curve})


def _assess(analyses: Analyses[BridgeCase], result: Result) -> Result:
    """A deck has collapsed past its limit of rotation, or where it cannot stand at static strength."""
    if "peak_displacement" not in result:
        return result
    case, peak = analyses.case, result["peak_displacement"]
    # Gravity acts slowly, so the sag is that at static strength.
    sag = analyses.at_static_strength.in_child(fe_analysis.gravity_sag)
    if peak + sag > case.deck.collapse_deflection:
        return result.as_collapse(Finding("past-rotation", rotation=DECK_COLLAPSE_ROTATION))
    if case.analysis.strain_rate != "none":
        push = partial(analyses.at_static_strength.in_child, fe_analysis.blast_pushover)
        static = push(MARGIN).capacity
        static = static if peak <= static.curve.x[-1] else push(math.inf).capacity
        if static.curve.at(peak) <= 0:
            return result.as_collapse(Finding("cannot-stand"))
    return BridgeAssessment(case).assessed(result, sag)


def _slab_checks(analyses: Analyses[BridgeCase]) -> list[Check]:
    assert analyses.limit
    case, limit = analyses.case, analyses.limit
    allowed = min(limit.rotation, math.atan(2 * limit.displacement / case.deck.span))
    return [slab_check(as_part(strip, allowed), allowed) for strip in slab_strips(case)]


def _checks(
    analyses: Analyses[BridgeCase], result: Result, limit: ResponseLimit
) -> Iterator[Check]:
    yield from BridgeAssessment(analyses.case).design_checks(result, limit)
    yield from analyses.once(_slab_checks)


def _static_curve(analyses: Analyses[BridgeCase], reach: float) -> StaticCurve:
    return analyses.at_static_strength.in_child(fe_analysis.blast_pushover).capacity.static_curve


def _parameters(case: BridgeCase, result: Result) -> dict[str, float]:
    deck, section, load = case.deck, case.section, case.load
    slab = case.concrete.density * deck.slab_thickness * deck.width
    return {
        "ductility": result["ductility"],
        "pulse_to_period": result.details["duration"] / result["natural_period"],
        "slenderness": deck.span / (section.depth + deck.slab_thickness),
        "aspect": deck.span / deck.width,
        "steel_to_slab": deck.girders * case.steel.density * section.area / slab,
        "rotation": math.atan(2 * result["peak_displacement"] / deck.span),
        "girders": deck.girders,
        "pinned": float(deck.supports == "pinned"),
        "soffit_bearing": float(deck.bearing_level == "soffit"),
        "burst_offset": round(abs(load.offset) / deck.girder_lines[-1], 2),
        "burst_height": round(load.standoff / deck.width, 2),
        "energy_share": result.details["energy_share"],
        **near_collapse(result),
        "negative_phase": float(case.load.adds_suction),
    }


def _history(case: BridgeCase, result: Result) -> History | None:
    """What the blast adds to the deck's own weight. Its patches cover half of the deck."""
    patches = bridge_load(case)
    load = total_load(patches.weighted_pulse(np.ones(len(patches.peak))), 2.0)
    history = History.of({LOAD_HISTORY: load, **result.curves})
    if not (history and BEARING_LOAD in result.curves):
        return history
    direct = np.interp(history.time, *result.curves[BEARING_LOAD], right=0.0)
    return history.or_reaction(history.resistance + direct)


def _steps_given(case: BridgeCase) -> tuple[Step, ...]:
    """Its patches cover half of the deck."""
    patches = bridge_load(case)
    lines = Lines().show(n_patches=2 * len(patches.peak), P_max=patches.peak.max())
    lines.note("I_F", 2 * patches.impulses.sum(), "the sum over the patches")
    return lines.show(n_girders=case.deck.girders).steps


def _demands(result: Result) -> dict[str, float]:
    """A deck is far weaker upward, so by our choice its uplift counts once it is half of the peak."""
    peak, uplift = result["peak_displacement"], -float(result.curves["displacement"].y.min())
    return {"downward": peak, "upward": max(uplift, peak / 2)}


def _warnings(analyses: Analyses[BridgeCase]) -> Iterator[Finding]:
    case = analyses.case
    yield from BridgeAssessment(case).girder.section_warnings(0.0)
    yield from web_shear_warnings(analyses)
    if case.concrete.tensile_strength:
        yield Finding("tension-ignored")
    yield from SectionRateLaw(case.steel).warnings(case.analysis.strain_rate)
    if not case.own_factors:
        yield from ReinforcedRateLaw(case.reinforcement).warnings(case.analysis.strain_rate)


_METHODS: dict[str, Method[BridgeCase]] = {
    "sdof": Method(
        "Its modes, yielding along a pushover shaped like the blast", _sdof, uses_fe=True
    ),
    "sdof-calibrated": calibrated_method(uses_fe=True),
    "sdof-bridge-paper": Method(
        "The bridge paper's equivalent static load", _paper, True, outside=outside_the_paper
    ),
    "fe": Method("Fibre grillage under patch loads", _fe, uses_fe=True),
    "fe-pushover": Method(
        "The uniform pressure that gives FE's peak", _static_equivalent, True, lambda case: False
    ),
}

KIND = Kind[BridgeCase](
    methods=_METHODS,
    headline="peak_displacement",
    charts=bridge_charts,
    history=_history,
    steps_given=_steps_given,
    parameters=_parameters,
    group=lambda case: f"{case.deck.span:g} m span, {case.section.area:.6g} m2 girders",
    stands=lambda case: BridgeAssessment(case).gravity_check().outcome == "pass",
    assess=_assess,
    checks=_checks,
    failure_modes=("gravity", "shear", "direct-shear", "local-buckling", "slab"),
    warnings=_warnings,
    demands=_demands,
    peaks_only=lambda analyses, like: _sdof(analyses, with_margin=False),
    implied=lambda case, result: implied_demands(result, case.deck.span / 2, None),
    static_curves={"fe": _static_curve},
)
