"""``sdof-ufc-calibrated`` as a method of members and plates: its constants, and its interval on ``fe``."""

from collections.abc import Callable
from typing import Concatenate

from comparisons.methods.calibrated import with_interval
from comparisons.methods.constants import Constant, Constants, values_of
from comparisons.methods.method import Method, direct_method
from sdof.ufc_calibrated import declared_constants, fitted_spread
from workbench.results import Result
from workbench.schema.component import ComponentT


def calibrated_by_hand(
    solve: Callable[Concatenate[ComponentT, ...], Result], family: Callable[[ComponentT], str]
) -> Method[ComponentT]:
    """It stands in for a hand calculation, so it runs only if it is named.

    It has an interval only in its range, and only with the constants that it ships with.
    """

    def declared(case: ComponentT) -> Constants:
        return {name: Constant(*each) for name, each in declared_constants(family(case)).items()}

    def answer(case: ComponentT, **constants: float) -> Result:
        spread = fitted_spread(case)  # First, since it declines any other material.
        result = solve(case, **constants)
        if result.has("outside-range") or constants != values_of(declared(case), {}):
            return result
        return with_interval(result, "peak_displacement", spread)

    return direct_method(
        "The procedure of UFC 3-340-02, with a few changes that are fitted to `fe`",
        answer,
        by_default=lambda case: False,
        constants=declared,
    )
