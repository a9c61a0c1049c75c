"""What a method says of one measured test, and whether it saw the test's failure coming."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from comparisons.commands.pushover import pushed
from comparisons.evidence.measured_sets import Reading, Test
from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.method import Options
from comparisons.methods.user_method import UserMethod
from comparisons.runner.cases import analyse
from workbench.curves import first_crossing
from workbench.errors import AnalysisError
from workbench.findings import Finding, codes_of
from workbench.response.pushover import StaticCurve
from workbench.results import Result, failed, value_of
from workbench.schema.case import Case

# The failure that each of these warnings is a sign of.
_WARNED_OF = {"not-compact": "buckling", "close-in": "breach"}
_STATIC_REACH = 0.15  # Of the distance from support to hinge: the end of a test that gives none.
_KEPT = 0.8  # Of the greatest resistance, at the ultimate displacement.


class Prediction(NamedTuple):
    """A value from a method's result. ``signs`` are the failures that it predicts or that a warning names."""

    value: float
    result: Result
    signs: tuple[str, ...] = ()


Predictions = dict[tuple[str, str, str], Prediction]  # By test, method and quantity.


def dynamic(
    case: Case, tests: Sequence[Test], methods: Sequence[str], own: tuple[UserMethod, ...] = ()
) -> Predictions:
    """For tests that share one case. A method that does not cover its kind is left out."""
    names = tuple(name for name in methods if name in kind_of(case, own).methods)
    if not names:
        return {}
    analyses, outcome = analyse(case, Options(names, user_methods=own))
    warned = [failure for code, failure in _WARNED_OF.items() if code in codes_of(outcome.warnings)]
    found = {}
    for name in names:
        result = analyses.result(name)
        signs = (*warned, *_predicted_failures(analyses.kind.limits(case), result))
        for test in tests:
            for reading in test.readings:
                value = _dynamic_value(result, reading.quantity)
                found[test.name, name, reading.quantity] = Prediction(value, result, signs)
    return found


def _predicted_failures(limits: Sequence[object], result: Result) -> Iterator[str]:
    if result.status == "collapsed" or value_of(result, "response_limit") >= len(limits) > 0:
        yield "collapse"
    if any(value_of(result, f"{mode}_utilisation") > 1 for mode in ("shear", "direct_shear")):
        yield "shear"
    if value_of(result, "ductility") > 1:  # A brittle member breaks where a ductile one yields.
        yield "fracture"


def _dynamic_value(result: Result, quantity: str) -> float:
    """The residual displacement is estimated as the manual does: the peak less its elastic part."""
    if quantity in result.values:
        return result[quantity]
    if (
        quantity == "residual_displacement"
        and "ductility" in result
        and "peak_displacement" in result
    ):
        return result["peak_displacement"] * max(1 - 1 / result["ductility"], 0.0)
    return math.nan


def static(case: Case, tests: Sequence[Test], methods: Sequence[str]) -> Predictions:
    """For tests that share one case, from one pushover by each method."""
    readings = [(test, reading) for test in tests for reading in test.readings]
    found: Predictions = {}
    analyses = analyses_for(case)
    kind = analyses.kind
    if kind.static_shear and "sdof-ufc" in methods:
        capacity = Prediction(kind.static_shear(case)[0], Result())
        found = {
            (test.name, "sdof-ufc", each.quantity): capacity
            for test, each in readings
            if each.quantity == "shear_capacity"
        }
    readings = [(test, each) for test, each in readings if each.quantity != "shear_capacity"]
    whole = _STATIC_REACH * kind.arm(case) if kind.arm else math.inf
    for name in kind.static_curves if readings else ():
        if name not in methods:
            continue
        try:
            curve = pushed(analyses, name, min(max(each.at or whole for _, each in readings), 1e3))
            answers = [_static_value(case, curve, each) for _, each in readings]
        except AnalysisError as failure:
            answers = [Prediction(math.nan, failed(failure.finding))] * len(readings)
        found |= {
            (test.name, name, each.quantity): answer
            for (test, each), answer in zip(readings, answers, strict=True)
        }
    return found


def _static_value(case: Case, pushover: StaticCurve, reading: Reading) -> Prediction:
    x, y = pushover.curve
    end = reading.at or float(x[-1])
    at_end = float(np.interp(end, x, y, right=0.0))
    greatest, top = max(float(y[x <= end].max()), at_end), int(y.argmax())
    lost_at = first_crossing(x[top:], -y[top:], -_KEPT * y[top])
    value = {"resistance": at_end, "greatest_resistance": greatest}.get(reading.quantity, lost_at)
    # What came after a stall does not matter once a fifth of the resistance has gone.
    is_known = (
        end <= x[-1] if reading.at and reading.quantity == "resistance" else lost_at < math.inf
    )
    if pushover.stalled and not is_known:
        return Prediction(math.nan, failed(Finding("pushover-stalled", displacement=x[-1])))
    result = Result()
    if math.isinf(value):
        value, result = (
            math.nan,
            result.with_findings(Finding("keeps-resistance", share=_KEPT, displacement=x[-1])),
        )
    if static_shear := kind_of(case).static_shear:
        capacity, share = static_shear(case)
        if share * greatest > capacity:
            return Prediction(
                value, result.with_findings(Finding("past-shear-capacity")), ("shear",)
            )
    return Prediction(value, result)
