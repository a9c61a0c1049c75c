"""What a method says of one measured test, and whether it saw the test's failure coming."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from comparisons.commands.static_curves import pushed, pushers
from comparisons.evidence.measured_sets import Reading, Test
from comparisons.kinds import kind_of
from comparisons.methods.method import Options
from comparisons.methods.user_method import UserMethod
from comparisons.runner.rows import analyse
from workbench.assessment.member import shear_capacity
from workbench.curves import first_crossing
from workbench.errors import AnalysisError
from workbench.response.pushover import StaticCurve
from workbench.results import Result, join_notes
from workbench.schema.case import Case
from workbench.schema.member import MemberCase

_WORDS = {"buckling": "not compact", "breach": "breach"}
_STATIC_REACH = 0.15  # Of the distance from support to hinge: the end of a test that gives none.
_KEPT = 0.8  # Of the greatest resistance, at the ultimate displacement.


class Prediction(NamedTuple):
    """``signs`` are the failures that the method predicts or that a warning names."""

    value: float
    status: str
    note: str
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
    warned = [failure for failure, word in _WORDS.items() if word in " ".join(outcome.warnings)]
    found = {}
    for name in names:
        result = analyses.result(name)
        signs = (*warned, *_predicted_failures(analyses.kind.limits(case), result))
        for test in tests:
            for reading in test.readings:
                value = _dynamic_value(result, reading.quantity)
                found[test.name, name, reading.quantity] = Prediction(
                    value, result.status, result.note, signs
                )
    return found


def _predicted_failures(limits: Sequence[object], result: Result) -> Iterator[str]:
    values = result.values
    is_past = bool(limits) and values.get("response_limit", (0,))[0] >= len(limits)
    if result.status == "collapsed" or is_past:
        yield "collapse"
    if any(values.get(f"{mode}_utilisation", (0,))[0] > 1 for mode in ("shear", "direct_shear")):
        yield "shear"
    if values.get("ductility", (0,))[0] > 1:  # A brittle member breaks where a ductile one yields.
        yield "fracture"


def _dynamic_value(result: Result, quantity: str) -> float:
    """The residual displacement is estimated as the manual does: the peak less its elastic part."""
    if quantity in result.values:
        return result[quantity]
    if quantity == "residual_displacement" and {"ductility", "peak_displacement"} <= set(
        result.values
    ):
        return result["peak_displacement"] * max(1 - 1 / result["ductility"], 0.0)
    return math.nan


def static(case: Case, tests: Sequence[Test], methods: Sequence[str]) -> Predictions:
    """For tests that share one case, from one pushover by each method."""
    readings = [(test, reading) for test in tests for reading in test.readings]
    found: Predictions = {}
    if isinstance(case, MemberCase) and "sdof-ufc" in methods:
        capacity = Prediction(shear_capacity(case), "ok", "")
        found = {
            (test.name, "sdof-ufc", each.quantity): capacity
            for test, each in readings
            if each.quantity == "shear_capacity"
        }
    readings = [(test, each) for test, each in readings if each.quantity != "shear_capacity"]
    whole = _STATIC_REACH * arm(case) if (arm := kind_of(case).arm) else math.inf
    for name, pusher in pushers(case).items() if readings else ():
        if name not in methods:
            continue
        try:
            curve = pushed(pusher, min(max(each.at or whole for _, each in readings), 1e3))
            answers = [_static_value(case, curve, each) for _, each in readings]
        except AnalysisError as failure:
            answers = [Prediction(math.nan, "failed", str(failure))] * len(readings)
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
    value, note = (
        {"resistance": at_end, "greatest_resistance": greatest}.get(reading.quantity, lost_at),
        "",
    )
    # What came after a stall does not matter once a fifth of the resistance has gone.
    is_known = (
        end <= x[-1] if reading.at and reading.quantity == "resistance" else lost_at < math.inf
    )
    if pushover.stalled and not is_known:
        return Prediction(math.nan, "failed", f"no convergence beyond {1e3 * x[-1]:.4g} mm")
    if math.isinf(value):
        value, note = (
            math.nan,
            f"it keeps over {_KEPT:.0%} of its resistance to {1e3 * x[-1]:.4g} mm",
        )
    signs = ("shear",) if _passes_shear_capacity(case, greatest) else ()
    return Prediction(
        value, "ok", join_notes(note, "past the shear capacity" if signs else ""), signs
    )


def _passes_shear_capacity(case: Case, load: float) -> bool:
    if not isinstance(case, MemberCase):
        return False
    return load * case.member.half_span / case.member.span > shear_capacity(case)
