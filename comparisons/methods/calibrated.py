"""The method ``sdof-calibrated``."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from comparisons.methods.calibration_file import (
    CALIBRATED,
    NEAR_COLLAPSE,
    Calibration,
    correction,
    read_calibration,
)
from comparisons.methods.method import Analyses, Kind, Method, Options
from comparisons.methods.own_parameters import inputs_of, model_settings, own_parameters
from comparisons.methods.user_method import UserMethod, stamps
from workbench.errors import NotApplicableError
from workbench.findings import Finding
from workbench.quantities import quantity_named
from workbench.resources import data_path
from workbench.results import Measure, Result, SupportForces, value_of
from workbench.schema.case import CaseT

# What is said of the base method holds for its correction too.
_CARRIED_OVER = ("outside-range", "ignores")


@cache
def shipped_calibration(family: str) -> Calibration | None:
    """The calibration that comes with blastbench for this family of cases, if there is one."""
    path = data_path("calibrations", f"{family}.json")
    return read_calibration(path) if path.exists() else None


def shown_names(kind: Kind[CaseT], options: Options) -> dict[str, str]:
    """What people see in place of the name of its rows, where it is of another method than ``sdof``."""
    name = options.calibration.shown_name(kind.methods) if options.calibration else CALIBRATED
    return {} if name == CALIBRATED else {CALIBRATED: name}


def _calibrated(analyses: Analyses[CaseT]) -> Result:
    case, kind = analyses.case, analyses.kind
    calibration = analyses.options.calibration or shipped_calibration(kind.family(case))
    if calibration is None or calibration.family != kind.family(case):
        raise NotApplicableError(Finding("no-calibration", family=kind.family(case)))
    if calibration.constants:
        return _with_fitted_constants(analyses, calibration)
    base = analyses.require(calibration.method)
    if calibration.quantity not in base.values:
        raise NotApplicableError(Finding("no-peak-to-correct"))
    parameters = _parameters(analyses, calibration, base) | inputs_of(calibration, case)
    if reason := calibration.outside(parameters):
        raise NotApplicableError(reason)
    factor = math.exp(correction(calibration.terms, parameters))
    spread = float(calibration.spread(parameters))
    values = _corrected(base, calibration.quantity, (factor, factor / spread, factor * spread))
    kept = (
        each for each in base.findings if each.severity == "broken" or each.code in _CARRIED_OVER
    )
    findings = tuple(kept)
    if (calibration.method, calibration.reference) != ("sdof", "fe"):
        findings += (fitted_to(calibration, analyses.options.user_methods),)
    return Result(
        "ok",
        values,
        assumptions=(calibration.formula,),
        supports=_supports(base, factor),
        findings=findings,
    )


def _parameters(
    analyses: Analyses[CaseT], calibration: Calibration, base: Result
) -> dict[str, float]:
    """By the method itself, or by ``sdof`` as earlier releases had them. Only that can sense collapse."""
    case, kind = analyses.case, analyses.kind
    if calibration.own_parameters:
        by_sdof = analyses.unlisted("sdof")
        is_near = by_sdof.status == "collapsed" or by_sdof.has("near-collapse")
        return own_parameters(kind, case, base.values) | {NEAR_COLLAPSE: float(is_near)}
    if kind.headline not in (by_sdof := analyses.require("sdof")):
        raise NotApplicableError(Finding("no-peak-to-correct"))
    return kind.parameters(case, by_sdof)


def _with_fitted_constants(analyses: Analyses[CaseT], calibration: Calibration) -> Result:
    """The method's whole answer. Outside the fit's range it still has one, but that has no interval."""
    case, kind = analyses.case, analyses.kind
    result = analyses.with_constants(calibration.method, calibration.fitted)
    result = result.with_findings(fitted_to(calibration, analyses.options.user_methods))
    if calibration.quantity not in result:
        return result
    parameters = own_parameters(kind, case, result.values) | model_settings(case)
    if reason := kind.methods[calibration.method].outside(case) or calibration.outside(parameters):
        return replace(result, findings=(Finding("outside-range", reason=reason), *result.findings))
    return with_interval(result, calibration.quantity, float(calibration.spread(parameters)))


def with_interval(result: Result, quantity: str, spread: float) -> Result:
    """The result with that quantity, and those that scale with it, divided and multiplied by ``spread``."""
    bounded = _corrected(result, quantity, (1.0, 1 / spread, spread))
    return replace(result, values={**result.values, **bounded})


def _supports(base: Result, factor: float) -> dict[str, SupportForces] | None:
    """Forces grow with the peak for as long as it is elastic. They are never corrected downward."""
    if not base.supports:
        return None
    ductility = value_of(base, "ductility", 0.0)
    gain = max(min(factor, 1 / ductility) if ductility else factor, 1.0)
    return {
        place: SupportForces._make(gain * force for force in forces)
        for place, forces in base.supports.items()
    }


def _corrected(
    base: Result, fitted: str, factors: tuple[float, float, float]
) -> dict[str, Measure]:
    """The fitted quantity and those that scale with it, times the best factor and the ends of its interval.

    Their twins in rebound are not corrected, but are kept, since a verdict needs them.
    """
    values: dict[str, Measure] = {}
    for name, (value, unit, *_) in base.values.items():
        if name == fitted or quantity_named(name).correction == "proportional":
            best, lower, upper = (value * each for each in factors)
        elif quantity_named(name).correction == "tangent":
            best, lower, upper = (math.atan(math.tan(value) * each) for each in factors)
        else:
            continue
        values[name] = Measure(best, unit, lower, upper)
    twins = (quantity_named(name).rebound for name in values)
    return values | {name: base.values[name] for name in twins if name in base}


def fitted_to(calibration: Calibration, user_methods: Iterable[UserMethod]) -> Finding:
    """What was fitted to what, and whether that was for another version of a user's method."""
    now = stamps(user_methods, [calibration.method])
    is_stale = any(calibration.provenance.get(key) != digest for key, digest in now.items())
    facts = {"method": calibration.method, "reference": calibration.reference, "is_stale": is_stale}
    if calibration.constants:
        return Finding("fitted-constants", **facts, values=list(calibration.fitted.items()))
    return Finding("other-calibration", **facts)


def calibrated_method(
    family: Callable[[CaseT], str] = lambda case: case.kind, uses_fe: bool = False
) -> Method[CaseT]:
    """It runs by default where a calibration ships for the case's family."""
    summary = "`sdof` with a fitted correction and 90% interval"
    return Method(
        summary, _calibrated, uses_fe, lambda case: bool(shipped_calibration(family(case)))
    )
