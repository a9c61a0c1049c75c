"""A user's method among ours: with the quantities that its answer implies, and judged as ours are."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from comparisons.methods.method import Analyses, Kind, Method
from comparisons.methods.user_method import UserMethod
from workbench.errors import AnalysisError
from workbench.results import Measure, Result
from workbench.schema.case import CaseT

if TYPE_CHECKING:
    from workbench.schema.bridge import BridgeCase
    from workbench.schema.frame import FrameCase
    from workbench.schema.member import MemberCase
    from workbench.schema.oscillator import OscillatorCase

Implied = Mapping[str, Measure]

_PEAK = "peak_displacement"


def _of_oscillator(case: "OscillatorCase", result: Result) -> Implied:
    return {"ductility": Measure(result[_PEAK] / case.oscillator.yield_displacements[0], "1")}


def _of_member(case: "MemberCase", result: Result) -> Implied:
    """A verdict needs both the rotation and the ductility, each way that the method looks."""
    from sdof.member.equivalent_oscillator import starting_member

    swings = [("support_rotation", "ductility", result[_PEAK], "inbound")]
    if "rebound_displacement" in result.values:
        back = max(-result["rebound_displacement"], 0.0)
        swings.append(("rebound_rotation", "rebound_ductility", back, "rebound"))
    implied = {}
    for rotation, ductility, swing, way in swings:
        implied[rotation] = Measure(math.atan(swing / case.member.arm), "rad")
        if ductility not in result.values:
            if not (member := starting_member(case)).is_stable:
                raise AnalysisError("it has no ductility, since by sdof it buckles unloaded")
            implied[ductility] = Measure(swing / getattr(member, way).yield_point.displacement, "1")
    return implied


def _of_frame(case: "FrameCase", result: Result) -> Implied:
    height = float(case.frame.heights.sum())
    if "overall_drift" in result.values:
        return {_PEAK: Measure(result["overall_drift"] * height, "m")}
    return {"overall_drift": Measure(result[_PEAK] / height, "m/m")}


def _of_deck(case: "BridgeCase", result: Result) -> Implied:
    return {"support_rotation": Measure(math.atan(2 * result[_PEAK] / case.deck.span), "rad")}


class _Rules(NamedTuple):
    """What may be returned in place of the headline quantity, and what follows from either."""

    implied: Callable[[Any, Result], Implied] = lambda case, result: {}
    instead: tuple[str, ...] = ()


_RULES = {
    "oscillator": _Rules(_of_oscillator),
    "member": _Rules(_of_member),
    "frame": _Rules(_of_frame, (_PEAK,)),
    "bridge": _Rules(_of_deck),
    "roof": _Rules(instead=("peak_angle",)),  # Of a leaf that never strikes.
}


def adopted(user: UserMethod, kind: Kind[CaseT]) -> Method[CaseT]:
    """The method as the kind's table holds it. Its own values stand; the headline comes first."""
    rules = _RULES.get(user.kind, _Rules())

    def solve(analyses: Analyses[CaseT]) -> Result:
        leading = (kind.headline, *rules.instead)
        result = user.answer(analyses.case, leading, analyses.options.time_limit)
        if result.status != "ok":
            return result
        implied = rules.implied(analyses.case, result)
        values = {**result.values, **implied, **result.values}
        ordered = dict(sorted(values.items(), key=lambda item: item[0] != kind.headline))
        added = ", ".join(name for name in implied if name not in result.values)
        said = (f"blastbench adds {added}",) if added else ()
        return replace(result, values=ordered, assumptions=(*result.assumptions, *said))

    return kind.judged(Method(user.summary, solve, by_default=lambda case: user.by_default))
