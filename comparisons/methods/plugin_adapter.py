"""A user's method among ours, with the quantities that follow from its answer."""

import math
from collections.abc import Callable
from dataclasses import replace

from comparisons.methods.constants import values_of
from comparisons.methods.method import Analyses, Kind, Method
from comparisons.methods.user_method import UserMethod
from workbench.quantities import quantity_named
from workbench.results import Measure, Result, measures
from workbench.schema.case import CaseT


def plugin_method(user: UserMethod, kind: Kind[CaseT]) -> Method[CaseT]:
    """The method as the kind's table holds it. Its own values stand, and the headline comes first."""

    def solve(analyses: Analyses[CaseT]) -> Result:
        leading = (kind.headline, *kind.alternatives)
        constants = values_of(user.constants, analyses.constants)
        result = user.answer(analyses.case, leading, analyses.options.time_limit, constants)
        if result.status != "ok":
            return result
        implied = kind.implied(analyses.case, result)
        values = result.with_values(implied).values
        ordered = dict(sorted(values.items(), key=lambda item: item[0] != kind.headline))
        added = ", ".join(name for name in implied if name not in result)
        said = (f"blastbench adds {added}",) if added else ()
        return replace(result, values=ordered, assumptions=(*result.assumptions, *said))

    return Method(
        user.summary,
        solve,
        by_default=lambda case: user.by_default,
        constants=lambda case: user.constants,
    )


def swings(result: Result) -> list[tuple[float, bool]]:
    """How far a result goes each way that it looks, in m, and whether that way is against the load."""
    peak = quantity_named("peak_displacement")
    given = (name for name in (peak.name, peak.rebound) if name in result)
    return [(quantity_named(name).demand(result[name]), name == peak.rebound) for name in given]


def loading_swings(
    result: Result, yield_displacement: Callable[[bool], float]
) -> list[tuple[float, bool]]:
    """How far along its resistance curve a result goes each way, in m, which sets its support forces.

    A component that has yielded unloads to a permanent set, which is its peak less its yield displacement.
    It resists the rebound from there, so even a trough that never passes the start pulls on the supports.
    """
    peak = result["peak_displacement"]
    if "rebound_displacement" not in result:
        return [(peak, False)]
    permanent_set = max(peak - yield_displacement(False), 0.0)
    return [(peak, False), (max(permanent_set - result["rebound_displacement"], 0.0), True)]


def implied_demands(
    result: Result, arm: float | None, yield_displacement: Callable[[bool], float] | None
) -> dict[str, Measure]:
    """The rotations and ductilities of those swings. ``yield_displacement`` takes the way that they go."""
    rotation = quantity_named("support_rotation")
    ductility = quantity_named("ductility")
    values = {}
    for swing, reverse in swings(result):
        if arm:
            values[rotation.rebound if reverse else rotation.name] = math.atan(swing / arm)
        name = ductility.rebound if reverse else ductility.name
        if yield_displacement and name not in result:
            values[name] = swing / yield_displacement(reverse)
    return measures(**values)
