"""A case's parameters as the user of one method has them: from the inputs and that method's outputs."""

import math
from collections.abc import Callable, Mapping
from typing import TypeVar

from comparisons.methods.calibration_file import NEAR_COLLAPSE, Calibration
from comparisons.methods.method import Kind
from workbench.fields import Amount, Block, InUnit, readers
from workbench.results import Measure, Result
from workbench.schema.case import Case, CaseT

Value = TypeVar("Value")

# What a hand calculation supplies if the method does not.
_BY_HAND = {"natural_period", "yield_resistance", "ductility"}
_SETTINGS = (
    "member.support_stiffness",
    "member.rotational_stiffness",
    "analysis.shear_deformation",
)


class _OrUnknown(dict[str, Value]):
    """Gives ``unknown()`` for what it lacks."""

    def __init__(self, known: Mapping[str, Value], unknown: Callable[[], Value]) -> None:
        super().__init__(known)
        self._unknown = unknown

    def __missing__(self, name: str) -> Value:
        return self._unknown()


def own_parameters(
    kind: Kind[CaseT], case: CaseT, values: Mapping[str, Measure]
) -> dict[str, float]:
    """Those of the kind's parameters that follow from the case and a method's quantities alone."""
    if not values.keys() >= _BY_HAND:
        values = {**kind.by_hand(case, values[kind.headline].value), **values}
    # What is still not known is NaN, and so is every parameter that is worked out from it.
    given = _OrUnknown(values, lambda: Measure(math.nan, ""))
    found = kind.parameters(case, Result("ok", given, details=_OrUnknown({}, lambda: math.nan)))
    # These two are flags, which a NaN would leave at zero.
    unknown = (NEAR_COLLAPSE, *(() if "ductility" in values else ("yielded",)))
    return {
        name: float(value)
        for name, value in found.items()
        if math.isfinite(value) and name not in unknown
    }


def model_settings(case: Case) -> dict[str, float]:
    """Flags for the settings that change the reference's answer, and that no parameter measures.

    Fitted constants hold only for the settings of the cases that they were fitted to.
    """
    found = {field.partition(".")[2]: input_of(case, field) for field in _SETTINGS}
    flags = {f"has_{name}": float(bool(each and each.value)) for name, each in found.items()}
    rate = getattr(getattr(case, "analysis", None), "strain_rate", None)
    return flags | {f"strain_rate_{name}": float(rate == name) for name in ("none", "variable")}


def input_of(case: Case, field: str) -> Amount | None:
    """A field such as ``section.bars.2.area`` in SI, or None if the case has no such number."""
    value: object = case
    unit = "1"
    for key in field.split("."):
        if isinstance(value, Block) and (declared := type(value).model_fields.get(key)):
            unit = next((each.unit for each in readers(declared) if isinstance(each, InUnit)), "1")
            given = getattr(value, key)
            value = value.derived().get(key) if given is None else given
        elif isinstance(value, tuple | list) and key.isdigit() and 0 < int(key) <= len(value):
            value = value[int(key) - 1]
        else:
            return None
    if isinstance(value, Amount):
        return value
    return Amount(float(value), unit) if isinstance(value, int | float) else None


def inputs_of(calibration: Calibration, case: Case) -> dict[str, float]:
    """The fields that a calibration takes as parameters. One in another dimension is left out."""
    found = {name: input_of(case, column.name) for name, column in calibration.inputs.items()}
    return {
        name: each.value
        for name, each in found.items()
        if each and each.unit == calibration.inputs[name].unit
    }
