"""Plane steel frames."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from comparisons.kinds.common import (
    beyond_pushover,
    near_collapse,
    pulse_parameters,
    web_shear_warnings,
)
from comparisons.kinds.frame_charts import frame_charts
from comparisons.kinds.member import as_part
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.history import History, total_load
from comparisons.methods.method import Analyses, Kind, Method, fe_method
from fe_models.frame import analysis as fe_analysis
from sdof.frame.analysis import analyse_frame
from sdof.frame.paper import analyse_frame_paper, check_scope, outside_the_paper, table_impulse
from workbench.assessment.frame import FrameAssessment
from workbench.checks import Check, not_covered
from workbench.curves import LOAD_HISTORY, Array, first_crossing
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.materials.strain_rate import SectionRateLaw
from workbench.response.drifts import by_storey
from workbench.response.pushover import Capacity
from workbench.response.sheet_steps import load_lines
from workbench.response_limits import ResponseLimit, named_limits
from workbench.results import Measure, Result, measures, value_of
from workbench.schema.frame import FrameCase

# What the checks of a windward column, as a member, are called among the frame's.
_WINDWARD = {
    **dict.fromkeys(("collapse", "integrity", "rotation", "rebound-rotation"), "windward-rotation"),
    **dict.fromkeys(("shear", "direct-shear"), "windward-shear"),
    "axial": "windward-axial",
    **{name: name for name in ("column-slenderness", "bracing", "local-buckling")},
}


def _on_pushover(
    pattern: str, solve: Callable[[FrameCase, Capacity], Result], analyses: Analyses[FrameCase]
) -> Result:
    return solve(analyses.case, analyses.in_child(fe_analysis.frame_capacity, pattern))


def _paper(analyses: Analyses[FrameCase]) -> Result:
    frame = analyses.case.frame
    check_scope(frame.storeys, frame.bays, table_impulse(analyses.case))
    return _on_pushover("uniform", analyse_frame_paper, analyses)


def _static_drifts(analyses: Analyses[FrameCase]) -> Result:
    """The paper's Ds: storey drifts of the uniform pushover at the FE roof's peak."""
    fe = analyses.require("fe")
    if fe.status != "ok":
        return replace(fe, curves={})
    uniform = analyses.in_child(fe_analysis.frame_capacity, "uniform")
    values = {"overall_drift": fe.values["overall_drift"]}
    if fe["peak_displacement"] > uniform.curve.x[-1]:
        return beyond_pushover(uniform)
    drifts = analyses.case.frame.drifts(uniform.shape_at(fe["peak_displacement"]))
    return Result(
        "ok", values | by_storey("storey_drift", drifts), curves={"resistance": uniform.curve}
    )


def _assess(analyses: Analyses[FrameCase], result: Result) -> Result:
    """A frame has collapsed where it cannot stand at static strength. The manual limits its sway."""
    if "max_storey_drift" not in result:
        return result
    drift = result["max_storey_drift"]
    if analyses.case.analysis.strain_rate != "none" and drift > _toppling_drift(analyses):
        return result.as_collapse(Finding("cannot-stand"))
    result = FrameAssessment(analyses.case).assessed(result)
    if drift > named_limits("frame")["category 1"].drift:
        return replace(result, findings=(Finding("past-sway-limit", drift=drift), *result.findings))
    return result


def _static_capacity(analyses: Analyses[FrameCase]) -> Capacity:
    return analyses.at_static_strength.in_child(fe_analysis.frame_capacity, "first-mode")


def _toppling_drift(analyses: Analyses[FrameCase]) -> float:
    """The greatest storey drift at which gravity has used up the frame's static strength."""
    try:
        static = _static_capacity(analyses)
    except CollapseError:
        return 0.0
    drifts = analyses.case.frame.drifts(static.shapes).max(axis=1)
    return first_crossing(drifts[1:], -static.loads[1:], 0.0)


def _parameters(case: FrameCase, result: Result) -> dict[str, float]:
    frame = case.frame
    weight = frame.floor_load * frame.tributary_width * frame.bay_width * frame.bays * frame.storeys
    columns = np.array([column.inertia for column in frame.columns]) / frame.heights
    beams = (
        np.array([frame.beam(floor).inertia for floor in range(frame.storeys)]) / frame.bay_width
    )

    def greatest_step(values: Array) -> float:
        return float(np.exp(np.abs(np.diff(np.log(values))).max(initial=0.0)))

    return pulse_parameters(case.load.pulse(), result) | {
        "storeys": frame.storeys,
        "bays": frame.bays,
        "pinned_bases": float(frame.bases == "pinned"),
        "drift": result["overall_drift"],
        "sway_ratio": weight * result["overall_drift"] / result["yield_resistance"],
        "column_step": greatest_step(columns / frame.heights**2),
        "beam_step": greatest_step(beams),
        "height_step": greatest_step(frame.heights),
        "beam_to_column": float(beams.sum() / columns.sum()),
        "drift_concentration": result["max_storey_drift"] / result["overall_drift"],
        **near_collapse(result),
        "negative_phase": float(case.load.adds_suction),
    }


def _windward_columns(analyses: Analyses[FrameCase]) -> list[Result]:
    assessment = FrameAssessment(analyses.case)
    rotation = assessment.rotation_limit(analyses.limit).rotation
    return [as_part(column, rotation) for column in assessment.windward_columns()]


def _checks(analyses: Analyses[FrameCase], result: Result, limit: ResponseLimit) -> Iterator[Check]:
    assessment = FrameAssessment(analyses.case)
    yield from assessment.design_checks(result, limit)
    for storey, column in enumerate(analyses.once(_windward_columns), start=1):
        for check in column.checks:
            if check.name == "analysis" and check.reason:
                yield not_covered("windward-rotation", check.reason)
            elif check.name in _WINDWARD and (check.utilisation is not None or check.reason):
                source = (
                    assessment.rotation_limit(limit).source
                    if check.mode == "flexure"
                    else check.authority
                )
                yield check._replace(
                    name=_WINDWARD[check.name], source=f"{source}; storey {storey} by sdof"
                )


def _warnings(analyses: Analyses[FrameCase]) -> Iterator[Finding]:
    case, assessment = analyses.case, FrameAssessment(analyses.case)
    yield from assessment.section_warnings()
    yield from web_shear_warnings(analyses)
    rotations = [
        math.inf if column.status == "collapsed" else value_of(column, "support_rotation", 0.0)
        for column in analyses.once(_windward_columns)
    ]
    if (worst := max(rotations)) > assessment.rotation_limit(analyses.limit).rotation:
        known = worst if worst < math.inf else None
        yield Finding("windward-column", storey=rotations.index(worst) + 1, rotation=known)
    yield from SectionRateLaw(case.steel).warnings(case.analysis.strain_rate)


def _history(case: FrameCase, result: Result) -> History | None:
    """The resistance is the base shear. The load on the lowest half storey goes straight into the ground."""
    heights = case.frame.heights
    load = total_load(case.load.pulse(), case.line_load_per_load * heights.sum())
    history, direct = (
        History.of({LOAD_HISTORY: load, **result.curves}),
        heights[0] / 2 / heights.sum(),
    )
    return history and history.or_reaction(history.resistance + direct * history.load)


def _implied(case: FrameCase, result: Result) -> dict[str, Measure]:
    height = case.frame.heights.sum()
    if "overall_drift" in result:
        return measures(peak_displacement=result["overall_drift"] * height)
    return measures(overall_drift=result["peak_displacement"] / height)


_METHODS: dict[str, Method[FrameCase]] = {
    "sdof": Method(
        "Its modes, yielding along the first-mode pushover and in sway mechanisms",
        partial(_on_pushover, "first-mode", analyse_frame),
        uses_fe=True,
    ),
    "sdof-calibrated": calibrated_method(uses_fe=True),
    "sdof-single-mode": Method(
        "One oscillator on the first-mode pushover",
        partial(_on_pushover, "first-mode", partial(analyse_frame, with_higher_modes=False)),
        uses_fe=True,
        by_default=lambda case: False,
    ),
    "sdof-frame-paper": Method(
        "The frame paper's tables",
        _paper,
        uses_fe=True,
        outside=outside_the_paper,
    ),
    "fe": fe_method("Fibre frame with P-delta", fe_analysis.analyse_frame),
    "fe-pushover": Method(
        "A uniform pushover to FE's roof drift", _static_drifts, True, lambda case: False
    ),
}

KIND = Kind[FrameCase](
    methods=_METHODS,
    headline="overall_drift",
    charts=frame_charts,
    history=_history,
    steps_given=lambda case: (
        load_lines(case.load.pulse(), case.load.unit)
        .show(n_storeys=case.frame.storeys, n_bays=case.frame.bays, H=case.frame.heights.sum())
        .steps
    ),
    parameters=_parameters,
    group=lambda case: f"{case.frame.storeys} storeys, {case.frame.bays} bays",
    stands=lambda case: FrameAssessment(case).gravity_check().outcome == "pass",
    assess=_assess,
    checks=_checks,
    failure_modes=(
        "gravity",
        "member-rotation",
        "windward-rotation",
        "shear",
        "axial",
        "bracing",
        "local-buckling",
    ),
    warnings=_warnings,
    alternatives=("peak_displacement",),
    implied=_implied,
    static_curves={"fe": lambda analyses, reach: _static_capacity(analyses).static_curve},
)
