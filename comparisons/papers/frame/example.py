"""Tables 3 and 4 and Fig. 3: the six-storey example, which does not add up as printed."""

import math

import numpy as np
import pandas as pd

from comparisons.kinds.frame_charts import DRIFT, STOREY, storey_values
from comparisons.papers.common import PublishedLine, analyse_variants, plot, shipped_case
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
from comparisons.report.panels import Line
from fe_models.frame import analysis as fe_analysis
from sdof.frame.paper import KGF_S_PER_CM, overall_drift, period_range, storey_drifts
from workbench.results import Result, value_of
from workbench.schema.frame import FrameCase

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


def _table_4(as_printed: Result, scaled: Result, by_method: list[float]) -> list[Entry]:
    """Judge each storey's dynamic drift (as printed and rescaled), its drift by the method, and their gap."""
    names = ("dynamic_drift", "proposed_drift", "difference")
    rows = (column_of("frame", "table-4", name) for name in names)
    pushed = "our pushover to the mean of the dynamic row, then Table 2"
    entries = []
    for storey, (exact, quick, gap, own) in enumerate(zip(*rows, by_method, strict=True), start=1):
        name, again = f"storey_drift_{storey}", exact._replace(quantity="dynamic_drift_at_scale")
        lost = "; it gives no drift from 0 to 4% at our static one" if math.isnan(own) else ""
        unanswered = without_peak(as_printed)
        entries += [
            compare(exact, value_of(as_printed, name), OTHER_PROGRAM, note=unanswered),
            compare(again, value_of(scaled, name), OTHER_PROGRAM, "inferred", f"FE {_SCALED}"),
            compare(quick, own, OTHER_PROGRAM, "inferred", pushed + lost),
            recompute(gap, quick.value - exact.value, _SUBTRACTION),
        ]
    return entries


def reproduce(scale: float) -> Reproduction:
    """Judge Table 4 both as printed and at the ``scale`` of impulse that was inferred from Table 1."""
    impulse = published("frame")["table-3", "S6B3", "impulse"].value
    base = shipped_case("cases", "frame.toml").with_values({"load.impulse": f"{impulse} N*s/m"})
    readings = _READINGS | {_SCALED: {"load.impulse": f"{scale * impulse} N*s/m"}}
    runs = analyse_variants(FrameCase, base, readings, "fe")
    results = {name: run.results["fe"] for name, run in runs.items()}
    dynamic, proposed = (
        [each.value for each in column_of("frame", "table-4", name)]
        for name in ("dynamic_drift", "proposed_drift")
    )

    # Apply the paper's method to our pushover, starting from the mean of the printed dynamic drifts.
    mean, entered = float(np.mean(dynamic)), impulse / KGF_S_PER_CM
    uniform = runs[_SCALED].in_child(fe_analysis.frame_capacity, "uniform")
    assert uniform  # The frame stands under gravity.
    by_method = storey_drifts(runs[_SCALED].case, uniform, entered, mean)
    period = _implied_period(entered, 100 * mean)
    implied = Printed("table-3", "S6B3", "natural_period", period, "s")
    how = "not printed: it is the period at which Table 1 gives Table 4's mean drift"
    entries = [
        compare(implied, float(uniform.periods[0]), _CENTRE_LINES, "inferred", how),
        *_table_4(results[_AS_PRINTED], results[_SCALED], by_method),
    ]

    # Tabulate every reading of the example, and draw the drift profiles.
    rows = [("the paper (period implied by Table 1)", period, 100 * mean, "published")]
    rows += [
        (name, value_of(each, "natural_period"), 100 * value_of(each, "overall_drift"), each.status)
        for name, each in results.items()
    ]
    table = pd.DataFrame(rows, columns=["reading", "period [s]", "overall drift [%]", "status"])
    storeys, by_fe = np.arange(1, 7), storey_values(results[_SCALED], "storey_drift", 6)
    lines = [
        PublishedLine("printed: dynamic", dynamic, storeys, "joined"),
        PublishedLine("printed: proposed", proposed, storeys, "joined"),
        Line(f"fe, {_SCALED}", by_fe, storeys, "joined"),
        Line("the method, from the printed mean", by_method, storeys, "joined"),
    ]
    caption = "Storey drifts at the roof's peak. Under the printed impulse our frame collapses."
    tables = {"readings": ("Readings of the example, each by FE.", table)}
    return Reproduction(entries, [plot("figure-3", caption, DRIFT, STOREY, lines)], tables)
