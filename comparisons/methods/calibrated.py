"""The method ``sdof-calibrated``."""

import math
from collections.abc import Callable
from functools import cache

from comparisons.methods.calibration_file import Calibration, correction, read_calibration
from comparisons.methods.method import Analyses, Method
from comparisons.methods.user_method import stamps
from workbench.errors import NotApplicableError
from workbench.resources import data_path
from workbench.results import Measure, Result
from workbench.schema.case import CaseT

# Quantities that are proportional to the headline one, and so take the same correction.
_PROPORTIONAL = ("ductility",)
_CARRIED_OVER = ("rebound_ductility", "rebound_rotation")


@cache
def shipped_calibration(family: str) -> Calibration | None:
    """The calibration that comes with blastbench for this family of cases, if there is one."""
    path = data_path("calibrations", f"{family}.json")
    return read_calibration(path) if path.exists() else None


def _calibrated(analyses: Analyses[CaseT]) -> Result:
    case, kind = analyses.case, analyses.kind
    calibration = analyses.options.calibration or shipped_calibration(kind.family(case))
    if calibration is None or calibration.family != kind.family(case):
        raise NotApplicableError(
            f"there is no calibration for a case of family {kind.family(case)}"
        )
    own, base = analyses.require("sdof"), analyses.require(calibration.method)
    if calibration.quantity not in base.values or kind.headline not in own.values:
        raise NotApplicableError("the simplified method gives no peak to correct")
    parameters = kind.parameters(case, own)
    if reason := calibration.outside(parameters):
        raise NotApplicableError(reason)
    factor = math.exp(correction(calibration.terms, parameters))
    spread = float(calibration.spread(parameters))
    factors = (factor, factor / spread, factor * spread)
    values: dict[str, Measure] = {}
    for name, (value, unit, *_) in base.values.items():
        if name in (calibration.quantity, *_PROPORTIONAL):
            best, lower, upper = (value * each for each in factors)
        elif name == "support_rotation":
            best, lower, upper = (math.atan(math.tan(value) * each) for each in factors)
        else:  # A member's verdict needs its rebound, which is not corrected.
            values |= {name: base.values[name]} if name in _CARRIED_OVER else {}
            continue
        values[name] = Measure(best, unit, lower, upper)
    note = _whose(calibration, analyses)
    return Result(
        "ok",
        values,
        note,
        assumptions=(calibration.formula,),
        details=base.details,
        broken=base.broken,
        supports=base.supports,
    )


def _whose(calibration: Calibration, analyses: Analyses[CaseT]) -> str:
    """A note where the correction is not of one of our methods to our FE."""
    now = stamps(analyses.options.user_methods, [calibration.method])
    if not now and calibration.reference == "fe":
        return ""
    edited = any(calibration.provenance.get(key) != digest for key, digest in now.items())
    caution = ", but was fitted to another version of its code: calibrate again" if edited else ""
    return f"corrects {calibration.method} to {calibration.reference}{caution}"


def calibrated_method(
    family: Callable[[CaseT], str] = lambda case: case.kind, uses_fe: bool = False
) -> Method[CaseT]:
    """It runs by default where a calibration ships for the case's family."""
    summary = "`sdof` with a fitted correction and 90% interval"
    return Method(
        summary, _calibrated, uses_fe, lambda case: bool(shipped_calibration(family(case)))
    )
