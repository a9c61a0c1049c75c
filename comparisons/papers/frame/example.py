"""Tables 3 and 4 and Fig. 3: the six-storey example, which does not add up as printed."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from comparisons.kinds.frame_charts import DRIFT, STOREY, storey_values
from comparisons.methods.method import Analyses
from comparisons.papers.frame.tables import OTHER_PROGRAM
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    column_of,
    compare,
    published,
    recompute,
    without_peak,
)
from comparisons.report.charts import Chart
from comparisons.report.panels import Line, Panel
from comparisons.runner.cases import analyse_all
from fe_models.frame import analysis as fe_analysis
from sdof.frame.paper import KGF_S_PER_CM, overall_drift, period_range, storey_drifts
from workbench.resources import data_path
from workbench.results import Result, value_of
from workbench.schema.frame import FrameCase
from workbench.source import CaseSource

_AS_PRINTED, _SCALED = "as printed: 56 kgf.s per cm of height", "at the inferred scale"
_IN_NEWTONS = {"load.impulse": "56 N*s/cm"}
_READINGS: dict[str, dict[str, str]] = {
    _AS_PRINTED: {},
    "per metre for per cm": {"load.impulse": "56 kgf*s/m"},
    "floor weight entered as mass": {"frame.floor_mass": "5884 kg/m^2"},
    "newtons for kgf": _IN_NEWTONS,
    "newtons, and floors twice as stiff": _IN_NEWTONS | {"frame.beams": "IPE 270"},
    "newtons, and nearly rigid floors": _IN_NEWTONS | {"frame.beams": "IPE 600"},
}
_CENTRE_LINES = Tolerance(0.1, "members modelled on their centre lines")
_SUBTRACTION = Tolerance(1e-6, "a difference of the printed rows")


def _implied_period(impulse: float, drift: float) -> float:
    """The period at which Table 1 gives this overall drift, in per cent."""
    from scipy.optimize import brentq

    def misfit(period: float) -> float:
        return overall_drift(6, 3, impulse, period) - drift

    return float(brentq(misfit, 1.21, period_range(6, 3)[1]))  # Below that, one parabola falls.


def _runs(impulse: float, scale: float) -> dict[str, Analyses[FrameCase]]:
    base = CaseSource.of(data_path("cases", "frame.toml"))
    readings = _READINGS | {_SCALED: {"load.impulse": f"{scale * impulse} N*s/m"}}
    sources = (
        base.with_values({"load.impulse": f"{impulse} N*s/m"} | each) for each in readings.values()
    )
    return dict(zip(readings, analyse_all(FrameCase, sources, "fe"), strict=True))


def _table_4(as_printed: Result, scaled: Result, by_method: list[float]) -> list[Entry]:
    rows = (
        column_of("frame", "table-4", name)
        for name in ("dynamic_drift", "proposed_drift", "difference")
    )
    pushed = "our pushover to the mean of the dynamic row, then Table 2"
    entries = []
    for storey, (exact, quick, gap, own) in enumerate(zip(*rows, by_method, strict=True), start=1):
        name, again = f"storey_drift_{storey}", exact._replace(quantity="dynamic_drift_at_scale")
        lost = "; it gives no drift from 0 to 4% at our static one" if math.isnan(own) else ""
        entries += [
            compare(
                exact, value_of(as_printed, name), OTHER_PROGRAM, note=without_peak(as_printed)
            ),
            compare(again, value_of(scaled, name), OTHER_PROGRAM, "inferred", f"FE {_SCALED}"),
            compare(quick, own, OTHER_PROGRAM, "inferred", pushed + lost),
            recompute(gap, quick.value - exact.value, _SUBTRACTION),
        ]
    return entries


def reproduce(scale: float) -> Reproduction:
    """Table 4 is judged as printed, and at the scale of impulse that Table 1 gave."""
    impulse = published("frame")["table-3", "S6B3", "impulse"].value
    runs = _runs(impulse, scale)
    results = {name: run.results["fe"] for name, run in runs.items()}
    dynamic, proposed = (
        [each.value for each in column_of("frame", "table-4", name)]
        for name in ("dynamic_drift", "proposed_drift")
    )
    mean, entered = float(np.mean(dynamic)), impulse / KGF_S_PER_CM
    uniform = runs[_SCALED].in_child(fe_analysis.frame_capacity, "uniform")
    assert uniform  # The frame stands under gravity.
    by_method = storey_drifts(runs[_SCALED].case, uniform, entered, mean)
    implied = Printed(
        "table-3", "S6B3", "natural_period", _implied_period(entered, 100 * mean), "s"
    )
    how = "not printed: it is the period at which Table 1 gives Table 4's mean drift"
    entries = [
        compare(implied, float(uniform.periods[0]), _CENTRE_LINES, "inferred", how),
        *_table_4(results[_AS_PRINTED], results[_SCALED], by_method),
    ]
    rows = [("the paper (period implied by Table 1)", implied.value, 100 * mean, "published")]
    rows += [
        (name, value_of(each, "natural_period"), 100 * value_of(each, "overall_drift"), each.status)
        for name, each in results.items()
    ]
    table = pd.DataFrame(rows, columns=["reading", "period [s]", "overall drift [%]", "status"])
    profiles: dict[str, ArrayLike] = {
        "printed: dynamic": dynamic,
        "printed: proposed": proposed,
        f"fe, {_SCALED}": storey_values(results[_SCALED], "storey_drift", 6),
        "the method, from the printed mean": by_method,
    }
    lines = [Line(label, drifts, np.arange(1, 7), "joined") for label, drifts in profiles.items()]
    caption = "Storey drifts at the roof's peak. Under the printed impulse our frame collapses."
    return Reproduction(
        entries,
        [Chart("figure-3", caption, [Panel(DRIFT, STOREY, lines)])],
        {"readings": ("Readings of the example, each by FE.", table)},
    )
