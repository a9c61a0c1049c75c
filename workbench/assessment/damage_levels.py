"""Where a member's result, by any method, stands among the response limits and in shear."""

import math
from dataclasses import replace

from workbench.assessment.member import shear_values
from workbench.response.peaks import COLLAPSE_ROTATION, REBOUND_GOVERNS, REBOUND_MARGIN
from workbench.response_limits import ResponseLimit, response_limits
from workbench.results import Measure, Result, join_notes
from workbench.schema.member import MemberCase

_COMPRESSED = "is in compression, where the limits for flexure do not hold"
_COLLAPSE = ResponseLimit("collapse", rotation=COLLAPSE_ROTATION)


def judged(case: MemberCase, result: Result) -> Result:
    """The result with the limit that it meets, and its shears."""
    if "support_rotation" not in result.values:
        return result
    result = on_the_ladder(result, bool(case.concrete), case.is_compressed)
    if result.status != "ok":
        return result
    return replace(result, values={**result.values, **shear_values(case, result), **result.values})


def on_the_ladder(result: Result, reinforced: bool, is_compressed: bool = False) -> Result:
    """The result with its verdict: a collapse, or ``response_limit`` and the limit that is met.

    Limits are not nested, so each is judged for itself. ``response_limit`` is the rank of the last one
    passed, and the one that is met is the next.
    """
    if _COLLAPSE.usage(result) > 1:
        note = f"passes {math.degrees(COLLAPSE_ROTATION):g} degrees of rotation"
        return replace(result, status="collapsed", values={}, note=join_notes(note, result.note))
    limits = response_limits(reinforced)
    usages = [each.usages(result) for each in limits]
    passed = [number for number, each in enumerate(usages, start=1) if max(each) > 1]
    rank = len(limits) if result.broken else max(passed, default=0)
    verdict = "past every limit"
    if rank < len(limits):
        way = "" if "rebound_ductility" in result.values else " inbound"
        verdict = f"within the {limits[rank].name} limit{way}"
    if len(passed) < rank and not result.broken:
        verdict = f"past the {limits[rank - 1].name} limit though it stays elastic; {verdict}"
    if is_compressed and 0 < rank < len(limits):
        verdict = _COMPRESSED
    note = join_notes(verdict, _rebound_note(result, usages, rank), result.broken, result.note)
    values = {**result.values, "response_limit": Measure(float(rank), "1")}
    return replace(result, values=values, note=note)


def _rebound_note(result: Result, usages: list[tuple[float, float]], rank: int) -> str:
    """Rebound governs if it alone passes a limit, or takes up clearly more of the one that is met."""
    alone = any(inbound <= 1 < rebound for inbound, rebound in usages)
    inbound, rebound = usages[min(rank, len(usages) - 1)]
    if not (alone or rebound > REBOUND_MARGIN * inbound):
        return ""
    degrees, ductility = math.degrees(result["rebound_rotation"]), result["rebound_ductility"]
    return f"{REBOUND_GOVERNS}, at {degrees:.1f} degrees and a ductility of {ductility:.1f}"
