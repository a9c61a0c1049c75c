"""Each method's predictions for a set of measured tests, and whether it foresaw each test's failure."""

import math
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from comparisons.commands.pushover import pushed
from comparisons.kinds import analyses_for, kind_of
from comparisons.measured.measured_sets import MeasuredSet, Reading, Test
from comparisons.methods.calibration_file import Calibration
from comparisons.methods.method import Options
from comparisons.methods.user_method import UserMethod
from comparisons.runner.cases import analyse
from comparisons.runner.rows import has_finding, note_and_codes
from comparisons.runner.workers import run_all
from workbench.curves import first_crossing
from workbench.errors import AnalysisError
from workbench.findings import Finding, codes_of
from workbench.quantities import quantity_named
from workbench.response.pushover import StaticCurve
from workbench.results import Result, failed, value_of
from workbench.schema.case import Case
from workbench.source import fingerprint

# The failure that each of these warnings is a sign of.
_WARNED_OF = {"not-compact": "buckling", "close-in": "breach"}
# Where a test gives no end, push to this share of the support-to-hinge distance.
_STATIC_REACH = 0.15
# The ultimate displacement is where the resistance falls to this share of its greatest.
_KEPT = 0.8
COLUMNS = [
    *("set", "test", "method", "quantity", "measured", "predicted", "status", "inputs"),
    *("unit", "failure", "signs", "note", "findings"),
]
DEFAULT_METHODS = ("sdof", "sdof-ufc", "fe")


class Prediction(NamedTuple):
    """A value from a method's result. ``signs`` are the failures that it predicts or that a warning names."""

    value: float
    result: Result
    signs: tuple[str, ...] = ()


Predictions = dict[tuple[str, Reading], Prediction]  # By method and reading.


def _dynamic(
    case: Case, readings: list[Reading], methods: Sequence[str], options: Options
) -> Predictions:
    """Predict readings from a time history. A method that does not cover this kind of case is left out."""
    names = tuple(name for name in methods if name in kind_of(case, options.user_methods).methods)
    if not names:
        return {}
    analyses, outcome = analyse(case, replace(options, methods=names))
    warned = [failure for code, failure in _WARNED_OF.items() if code in codes_of(outcome.warnings)]
    found = {}
    for name in names:
        result = analyses.result(name)
        signs = (*warned, *_predicted_failures(analyses.kind.limits(case), result))
        for each in readings:
            found[name, each] = Prediction(_dynamic_value(result, each.quantity), result, signs)
    return found


def _predicted_failures(limits: Sequence[object], result: Result) -> Iterator[str]:
    if result.status == "collapsed" or value_of(result, "response_limit") >= len(limits) > 0:
        yield "collapse"
    if any(value_of(result, f"{mode}_utilisation") > 1 for mode in ("shear", "direct_shear")):
        yield "shear"
    if value_of(result, "ductility") > 1:  # A brittle member breaks where a ductile one yields.
        yield "fracture"


def _dynamic_value(result: Result, quantity: str) -> float:
    """Read a quantity off a result. As in the manual, the residual is the peak less its elastic part."""
    if quantity == "residual_displacement" and quantity not in result and "ductility" in result:
        bending = value_of(result, "own_deflection", value_of(result))
        return bending * max(1 - 1 / result["ductility"], 0.0)
    return value_of(result, quantity)


def _static(case: Case, readings: list[Reading], methods: Sequence[str]) -> Predictions:
    """Predict readings from one pushover by each method, and a shear capacity by the manual."""
    analyses, found = analyses_for(case), {}
    kind = analyses.kind
    if kind.static_shear and "sdof-ufc" in methods:
        capacity, _ = kind.static_shear(case)
        for each in readings:
            if each.quantity == "shear_capacity":
                found["sdof-ufc", each] = Prediction(capacity, Result())
    readings = [each for each in readings if each.quantity != "shear_capacity"]
    whole = _STATIC_REACH * kind.arm(case) if kind.arm else math.inf
    for name in (name for name in kind.static_curves if readings and name in methods):
        try:
            curve = pushed(analyses, name, min(max(each.at or whole for each in readings), 1e3))
            found |= {(name, each): _static_value(case, curve, each) for each in readings}
        except AnalysisError as failure:
            found |= _unanswered([name], readings, failure.finding)
    return found


def _unanswered(methods: Sequence[str], readings: list[Reading], cause: Finding) -> Predictions:
    return dict.fromkeys(product(methods, readings), Prediction(math.nan, failed(cause)))


def _static_value(case: Case, pushover: StaticCurve, reading: Reading) -> Prediction:
    """Read one quantity off a pushover curve, and flag a load that exceeds the shear capacity."""
    x, y = pushover.curve
    end = reading.at or float(x[-1])
    at_end = float(np.interp(end, x, y, right=0.0))
    greatest, top = max(float(y[x <= end].max()), at_end), int(y.argmax())
    lost_at = first_crossing(x[top:], -y[top:], -_KEPT * y[top])
    value = {"resistance": at_end, "greatest_resistance": greatest}.get(reading.quantity, lost_at)
    # What came after a stall does not matter once a fifth of the resistance has gone.
    is_at_a_point = reading.at and reading.quantity == "resistance"
    is_known = end <= x[-1] if is_at_a_point else lost_at < math.inf
    if pushover.stalled and not is_known:
        return Prediction(math.nan, failed(Finding("pushover-stalled", displacement=x[-1])))
    result = Result()
    if math.isinf(value):
        kept = Finding("keeps-resistance", share=_KEPT, displacement=x[-1])
        value, result = math.nan, result.with_findings(kept)
    if static_shear := kind_of(case).static_shear:
        capacity, share = static_shear(case)
        if share * greatest > capacity:
            return Prediction(
                value, result.with_findings(Finding("past-shear-capacity")), ("shear",)
            )
    return Prediction(value, result)


def set_rows(
    measured: MeasuredSet,
    tests: Sequence[Test],
    methods: Sequence[str],
    advance: Callable[[int], None] = lambda count: None,
    own: tuple[UserMethod, ...] = (),
    calibration: Calibration | None = None,
) -> pd.DataFrame:
    """A row for each test, method and quantity. Repeats of one test are analysed once."""
    alike: dict[str, list[Test]] = {}
    for test in tests:
        alike.setdefault(fingerprint(test.case), []).append(test)

    def predict(group: list[Test]) -> dict[str, Predictions]:
        case, readings = group[0].case, [each for test in group for each in test.readings]
        if isinstance(case, str):
            found = _unanswered(methods, readings, Finding("bad-test", text=case))
        elif measured.is_static:
            found = _static(case, readings, methods)
        else:
            found = _dynamic(
                case, readings, methods, Options(calibration=calibration, user_methods=own)
            )
        advance(len(group))
        return {test.name: found for test in group}

    by_test, rows = ChainMap(*run_all(predict, alike.values())), []
    for test, method in product(tests, methods):
        for reading in test.readings:
            if found := by_test[test.name].get((method, reading)):
                (quantity, value, _), (predicted, result, signs) = reading, found
                row = (measured.name, test.name, method, quantity, value, predicted, result.status)
                remarks = (test.failure, " ".join(signs), *note_and_codes(result.findings))
                rows.append((*row, measured.inputs, quantity_named(quantity).unit, *remarks))
    return pd.DataFrame(rows, columns=COLUMNS).astype({"measured": float, "predicted": float})


def without_idle_methods(table: pd.DataFrame) -> pd.DataFrame:
    """Drop a method's rows for any set that it declines entirely, as ``sdof-ufc`` does impact tests."""
    declined = has_finding(table.findings, "declined").groupby([table["set"], table.method])
    return table[~declined.transform("all")].reset_index(drop=True)
