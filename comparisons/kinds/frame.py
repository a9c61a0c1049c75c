"""Plane steel frames."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from comparisons.kinds.frame_charts import frame_charts
from comparisons.kinds.parameters import pulse_parameters
from comparisons.methods.calibrated import calibrated_method
from comparisons.methods.calibration_file import NEAR_COLLAPSE
from comparisons.methods.method import Analyses, Kind, Method, fe_method
from fe_models.frame import analysis as fe_analysis
from sdof.frame.analysis import analyse_frame
from sdof.frame.paper import analyse_frame_paper, check_scope, outside_the_paper, table_impulse
from workbench.curves import Array, first_crossing
from workbench.materials.strain_rate import grade_cautions
from workbench.response.damage import CANNOT_STAND
from workbench.response.drifts import by_storey
from workbench.response.pushover import Capacity
from workbench.results import Result, join_notes
from workbench.schema.frame import FrameCase

_SWAY_LIMIT = 1 / 25  # UFC 3-340-02 Table 5-8.


def _on_pushover(
    pattern: str, solve: Callable[[FrameCase, Capacity], Result], analyses: Analyses[FrameCase]
) -> Result:
    capacity = analyses.in_child(fe_analysis.frame_capacity, pattern)
    if capacity is None:
        return Result("collapsed", note="buckles under gravity alone")
    return solve(analyses.case, capacity)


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
    assert uniform  # FE has found that the frame stands.
    values = {"overall_drift": fe.values["overall_drift"]}
    if fe["peak_displacement"] > uniform.curve.x[-1]:
        return Result("failed" if uniform.stalled else "collapsed", note="the pushover ends sooner")
    drifts = analyses.case.frame.drifts(uniform.shape_at(fe["peak_displacement"]))
    return Result(
        "ok", values | by_storey("storey_drift", drifts), curves={"resistance": uniform.curve}
    )


def _judged(method: Method[FrameCase]) -> Method[FrameCase]:
    """The method, with the limit on sway, and the check that the frame stands at static strength."""

    def solve(analyses: Analyses[FrameCase]) -> Result:
        result = method.solve(analyses)
        if "max_storey_drift" not in result.values:
            return result
        drift = result["max_storey_drift"]
        if analyses.case.analysis.strain_rate != "none" and drift > _toppling_drift(analyses):
            return replace(result, status="collapsed", values={}, note=CANNOT_STAND)
        passed = f"a storey drifts {drift:.1%}, past the manual's limit of H/25"
        return replace(result, note=join_notes(passed * (drift > _SWAY_LIMIT), result.note))

    return replace(method, solve=solve)


def _toppling_drift(analyses: Analyses[FrameCase]) -> float:
    """The greatest storey drift at which gravity has used up the frame's static strength."""
    static = analyses.at_static_strength.in_child(fe_analysis.frame_capacity, "first-mode")
    if static is None:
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
        NEAR_COLLAPSE: result.details[NEAR_COLLAPSE],
    }


def _cautions(analyses: Analyses[FrameCase]) -> list[str]:
    return grade_cautions(analyses.case.analysis.strain_rate, analyses.case.steel, False)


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
    methods={name: _judged(method) for name, method in _METHODS.items()},
    headline="overall_drift",
    unit="m/m",
    charts=frame_charts,
    parameters=_parameters,
    group=lambda case: f"{case.frame.storeys} storeys, {case.frame.bays} bays",
    cautions=_cautions,
    judged=_judged,
)
