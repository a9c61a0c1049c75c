"""Where a component's result stands among the ranked response limits."""

import math
from collections.abc import Sequence

from workbench.findings import Finding
from workbench.response.peaks import REBOUND_MARGIN
from workbench.response_limits import COLLAPSE_ROTATION, ResponseLimit, greater_usage
from workbench.results import Result, measures, value_of
from workbench.schema.component import ComponentCase

_COLLAPSE = ResponseLimit("collapse", rotation=COLLAPSE_ROTATION)


def with_damage_level(
    case: ComponentCase, result: Result, limits: Sequence[ResponseLimit]
) -> Result:
    """The result with ``response_limit`` and the limit that it meets; or as a collapse, past 30 degrees.

    The limits are not nested, so each is judged by itself. ``response_limit`` is the rank of the last one
    that is exceeded, and the limit that is met is the next. A result whose pushover fell short has no rank.
    """
    if _COLLAPSE.usage(result) > 1:
        return result.as_collapse(
            Finding("past-rotation", rotation=COLLAPSE_ROTATION), *result.findings
        )
    if result.has("pushover-short") and not result.is_broken:
        return result
    usages = [limit.usages(result) for limit in limits]
    exceeded = [rank for rank, each in enumerate(usages, start=1) if greater_usage(*each) > 1]
    rank = len(limits) if result.is_broken else max(exceeded, default=0)
    level = [Finding("past-every-limit")]
    if rank < len(limits):
        is_inbound_only = not limits[rank].covers_rebound(result)
        level = [Finding("within-limit", limit=limits[rank].name, is_inbound_only=is_inbound_only)]
    if len(exceeded) < rank and not result.is_broken:
        level.insert(0, Finding("elastic-past-limit", limit=limits[rank - 1].name))
    if case.is_compressed and 0 < rank < len(limits):
        level = [Finding("in-compression")]
    if _rebound_governs(usages, min(rank, len(limits) - 1)):
        rotation, ductility = (
            value_of(result, f"rebound_{name}") for name in ("rotation", "ductility")
        )
        known = None if math.isnan(rotation + ductility) else rotation
        level.append(Finding("rebound-governs", rotation=known, ductility=ductility))
    own = sorted(result.findings, key=lambda finding: finding.severity != "broken")
    values = {**result.values, **measures(response_limit=rank)}
    return result.changed(values=values, findings=(*level, *own))


def _rebound_governs(usages: list[tuple[float, float | None]], met: int) -> bool:
    """Whether rebound alone exceeds a limit, or uses clearly more of the limit that is met."""
    if any(rebound and inbound <= 1 < rebound for inbound, rebound in usages):
        return True
    inbound, rebound = usages[met]
    return rebound is not None and rebound > REBOUND_MARGIN * inbound
