"""A case's parameters as the user of one method has them: from the inputs and that method's outputs."""

import math
from collections.abc import Callable, Mapping
from typing import TypeVar

from comparisons.methods.calibration_file import NEAR_COLLAPSE
from comparisons.methods.method import Kind
from workbench.results import Measure, Result
from workbench.schema.case import CaseT

Value = TypeVar("Value")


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
    """Those of the kind's parameters that follow from the case and these quantities alone."""
    # What the method does not give is NaN, and so is every parameter that is worked out from it.
    given = _OrUnknown(values, lambda: Measure(math.nan, ""))
    found = kind.parameters(case, Result("ok", given, details=_OrUnknown({}, lambda: math.nan)))
    # These two are flags, which a NaN would leave at zero.
    unknown = (NEAR_COLLAPSE, *(() if "ductility" in values else ("yielded",)))
    return {
        name: float(value)
        for name, value in found.items()
        if math.isfinite(value) and name not in unknown
    }
