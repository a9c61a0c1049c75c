"""One verdict on a case, from the design checks of its methods."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from workbench.assessment.design_check import governing, passes
from workbench.findings import Finding
from workbench.materials.material import NO_CAPACITY
from workbench.response_limits import ResponseLimit
from workbench.results import Result

_PREFERRED = ("fe", "sdof")


class Verdict(NamedTuple):
    """``passes`` is true only if the case is shown to pass."""

    passes: bool
    finding: Finding


def _usage(result: Result) -> float:
    return result["utilisation"] if result.status == "ok" else math.inf


def verdict(results: Mapping[str, Result], limit: ResponseLimit, warnings: int) -> Verdict:
    """``fe`` decides if it was run, or else ``sdof``, or else the worst of the methods that were."""
    judged = {name: result for name, result in results.items() if passes(result) is not None}
    worst = max(judged, key=lambda name: _usage(judged[name]), default=next(iter(results)))
    method = next((name for name in _PREFERRED if name in results), worst)
    result = results[method]
    if method not in judged:
        causes = result.findings if result.status == "failed" else ()
        return Verdict(
            False,
            Finding("no-verdict", method=method, causes=causes or [Finding("lacks-quantity")]),
        )
    is_met, usage = bool(passes(result)), _usage(result)
    finding = Finding(
        "verdict",
        passes=is_met,
        method=method,
        mode=governing(result) if result.status == "ok" else None,
        utilisation=usage if usage < NO_CAPACITY else None,
        is_inbound_only=not limit.covers_rebound(result),
        dissent=[name for name, other in judged.items() if passes(other) != is_met],
        warnings=warnings,
    )
    return Verdict(is_met, finding)
