"""Tables 3 and 4 and Fig. 3: the six-storey example, which does not add up as printed."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from comparisons.kinds.frame_charts import DRIFT, STOREY
from comparisons.papers.common import PublishedLine, plot
from comparisons.papers.frame.designs import SEARCHED, example_frame
from comparisons.papers.frame.tables import OTHER_PROGRAM
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    beside,
    column_of,
    compare,
    published,
    recompute,
)
from comparisons.papers.stored_runs import Numbers
from comparisons.report.panels import Line
from comparisons.runner.cases import run_methods
from fe_models.frame import analysis as fe_analysis
from sdof.frame.paper import KGF_S_PER_CM, overall_drift, period_range, storey_drifts
from workbench.findings import in_words
from workbench.schema.frame import FrameCase

_CENTRE_LINES = Tolerance(0.1, "members modelled on their centre lines")
_SUBTRACTION = Tolerance(1e-6, "a difference of the printed rows")
_STOREYS = np.arange(1, 7)


def printed_impulse() -> float:
    """That of Table 3, in kgf.s/cm."""
    return published("frame")["table-3", "S6B3", "impulse"].value / KGF_S_PER_CM


def _printed_row(quantity: str) -> list[float]:
    return [each.value for each in column_of("frame", "table-4", quantity)]


@cache
def _implied_period() -> float:
    """The period in s at which Table 1 gives the mean of Table 4's dynamic drifts."""
    from scipy.optimize import brentq

    def misfit(period: float) -> float:
        return overall_drift(6, 3, printed_impulse(), period) - drift

    drift = 100 * float(np.mean(_printed_row("dynamic_drift")))
    return float(brentq(misfit, 1.21, period_range(6, 3)[1]))  # Below that, one parabola falls.


def _own_period() -> float:
    return float(SEARCHED.of(example_frame())["period"])


def period_factor() -> float:
    """What our period of the example must be multiplied by, to be the one that Table 1 implies."""
    return round(_implied_period() / _own_period(), 3)


def _drifts(history: Numbers) -> list[float]:
    return [history.get(f"storey_drift_{storey}", math.nan) for storey in _STOREYS]


def entries(history: Numbers, fits_period: bool) -> list[Entry]:
    """Judge the example's period and its dynamic drifts under one reading, whose FE results these are."""
    implied = Printed("table-3", "S6B3", "natural_period", _implied_period(), "s")
    how = "not printed: it is the period at which Table 1 gives Table 4's mean drift"
    if fits_period:
        why = in_words(f"used to infer the factor of {period_factor():g} on our periods", how)
        period = beside(implied, _own_period(), why, "inferred")
    else:
        period = compare(implied, _own_period(), _CENTRE_LINES, "inferred", how)
    note = history.get("note", "this reading has no scale of impulse")
    rows = zip(column_of("frame", "table-4", "dynamic_drift"), _drifts(history), strict=True)
    return [period, *(compare(each, own, OTHER_PROGRAM, "inferred", note) for each, own in rows)]


def reproduce(histories: Mapping[str, Numbers]) -> Reproduction:
    """Judge the method's own row of Table 4, which no reading bears on, and draw Fig. 3.

    ``histories`` are the example's FE results under the readings that are to be drawn, by their labels.
    """
    dynamic, proposed = _printed_row("dynamic_drift"), _printed_row("proposed_drift")

    # Apply the paper's method to our pushover, starting from the mean of the printed dynamic drifts.
    run = run_methods(example_frame().parse_as(FrameCase))
    uniform = run.in_child(fe_analysis.frame_capacity, "uniform")
    by_method = storey_drifts(run.case, uniform, printed_impulse(), float(np.mean(dynamic)))
    rows = (column_of("frame", "table-4", name) for name in ("proposed_drift", "difference"))
    pushed, found = "our pushover to the mean of the dynamic row, then Table 2", []
    for quick, gap, exact, own in zip(*rows, dynamic, by_method, strict=True):
        lost = "; it gives no drift from 0 to 4% at our static one" if math.isnan(own) else ""
        found.append(compare(quick, own, OTHER_PROGRAM, "inferred", pushed + lost))
        found.append(recompute(gap, quick.value - exact, _SUBTRACTION))

    lines = [
        PublishedLine("printed: dynamic", dynamic, _STOREYS, "joined", 7),
        PublishedLine("printed: proposed", proposed, _STOREYS, "points", 6),
        *(
            Line(f"fe, {name}", _drifts(each), _STOREYS, "joined", colour)
            for colour, (name, each) in enumerate(histories.items())
        ),
        Line("the method, on our pushover", by_method, _STOREYS, "joined", 2),
    ]
    caption = "Storey drifts at the roof's peak."
    return Reproduction(found, [plot("figure-3", caption, DRIFT, STOREY, lines)])
