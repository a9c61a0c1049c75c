"""Composite bridge decks."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from comparisons.kinds.bridge_charts import bridge_charts
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.calibration_file import NEAR_COLLAPSE
from comparisons.methods.method import Analyses, Kind, Method
from fe_models.bridge import analysis as fe_analysis
from sdof.bridge.analysis import analyse_bridge
from sdof.bridge.paper import analyse_bridge_paper, check_scope, outside_the_paper
from sdof.oscillator.on_pushover import NEAR_COLLAPSE as MARGIN
from workbench.loads.airblast import CLOSE_IN
from workbench.materials.strain_rate import grade_cautions
from workbench.response.damage import CANNOT_STAND
from workbench.results import Measure, Result
from workbench.schema.bridge import BridgeCase

_NO_TENSION = "concrete.tensile_strength is ignored: a deck's slab is cracked from the start"


def _sdof(analyses: Analyses[BridgeCase]) -> Result:
    return analyse_bridge(analyses.case, *analyses.in_child(fe_analysis.blast_pushover, MARGIN))


def _paper(analyses: Analyses[BridgeCase]) -> Result:
    check_scope(analyses.case)
    return analyse_bridge_paper(analyses.case, analyses.in_child(fe_analysis.uniform_pushover)[0])


def _fe(analyses: Analyses[BridgeCase]) -> Result:
    result = analyses.fe(fe_analysis.analyse_bridge)
    period = {"girder_period": Measure(analyses.case.girder_period, "s")}
    return replace(result, values={**result.values, **period})


def _static_equivalent(analyses: Analyses[BridgeCase]) -> Result:
    """The paper's Ps: the uniform pressure that gives FE's peak deflection statically."""
    fe = analyses.require("fe")
    if fe.status != "ok":
        return replace(fe, curves={})
    uniform, peak = analyses.in_child(fe_analysis.uniform_pushover)[0], fe["peak_displacement"]
    if peak > uniform.curve.x[-1]:
        return Result("failed" if uniform.stalled else "collapsed", note="the pushover ends sooner")
    values = {
        "peak_displacement": Measure(peak, "m"),
        "equivalent_pressure": Measure(float(np.interp(peak, *uniform.curve)), "Pa"),
    }
    return Result("ok", values, curves={"pressure": uniform.curve})


def _judged(method: Method[BridgeCase]) -> Method[BridgeCase]:
    """The method, with the collapse rotation, and the check that the deck stands at static strength."""

    def solve(analyses: Analyses[BridgeCase]) -> Result:
        result, case = method.solve(analyses), analyses.case
        if "peak_displacement" not in result.values:
            return result
        peak, reason = result["peak_displacement"], ""
        if peak > case.deck.collapse_deflection:
            reason = "passes 12 degrees of rotation"
        elif case.analysis.strain_rate != "none":
            push = partial(analyses.at_static_strength.in_child, fe_analysis.blast_pushover)
            static = push(MARGIN).capacity
            static = static if peak <= static.curve.x[-1] else push(math.inf).capacity
            reason = CANNOT_STAND if np.interp(peak, *static.curve) <= 0 else ""
        return replace(result, status="collapsed", values={}, note=reason) if reason else result

    return replace(method, solve=solve)


def _parameters(case: BridgeCase, result: Result) -> dict[str, float]:
    deck, section, load = case.deck, case.section, case.load
    slab = case.concrete.density * deck.slab_thickness * deck.width
    return {
        "ductility": result["ductility"],
        "pulse_to_period": result.details["duration"] / result["natural_period"],
        "slenderness": deck.span / (section.depth + deck.slab_thickness),
        "aspect": deck.span / deck.width,
        "steel_to_slab": deck.girders * case.steel.density * section.area / slab,
        "rotation": result["support_rotation"],
        "girders": deck.girders,
        "pinned": float(deck.supports == "pinned"),
        "soffit_bearing": float(deck.bearing_level == "soffit"),
        "burst_offset": round(abs(load.offset) / deck.girder_lines[-1], 2),
        "burst_height": round(load.standoff / deck.width, 2),
        "energy_share": result.details["energy_share"],
        NEAR_COLLAPSE: result.details[NEAR_COLLAPSE],
    }


def _cautions(analyses: Analyses[BridgeCase]) -> list[str]:
    case, distance = analyses.case, analyses.case.load.scaled_distance
    caution = (
        f"close-in load (Z = {distance:.2f} m/kg^(1/3)): local breach of the slab is not modelled"
    )
    return [
        *([caution] if distance < CLOSE_IN else []),
        *([_NO_TENSION] if case.concrete.tensile_strength else []),
        *grade_cautions(case.analysis.strain_rate, case.steel, False),
        *grade_cautions(case.analysis.strain_rate, case.reinforcement, True),
    ]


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
    methods={name: _judged(method) for name, method in _METHODS.items()},
    headline="peak_displacement",
    unit="m",
    charts=bridge_charts,
    parameters=_parameters,
    group=lambda case: f"{case.deck.span:g} m span, {case.section.area:.6g} m2 girders",
    cautions=_cautions,
    judged=_judged,
)
