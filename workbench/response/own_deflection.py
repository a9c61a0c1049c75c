"""The demands on a member that moves bodily on its supports, which both pipelines must define alike.

Its peak is its whole movement, as a gauge would read it. The response limits are about how far it bends,
so its rotation and ductility come from its own deflection: that from the line through its supports, or
from the tangent at a cantilever's root.
"""

import math
from collections.abc import Callable

from workbench.curves import Array
from workbench.response.peaks import rebound_demands, rebound_of
from workbench.results import Result, measures
from workbench.yield_point import YieldPoint


def own_demands(
    own: Array, arm: float, yield_point: Callable[[bool], YieldPoint], follows_rebound: bool
) -> Result:
    """The rotation and ductility each way, from the history ``own`` of its own deflection in m.

    ``yield_point`` is that on firm supports, and takes whether it is against the load.
    """
    index = int(own.argmax())
    peak, (at_yield, resistance) = float(own[index]), yield_point(False)
    values = measures(
        own_deflection=peak,
        ductility=peak / at_yield,
        support_rotation=math.atan(peak / arm),
        yield_resistance=resistance,
    )
    if follows_rebound:
        rebound = rebound_of(own, index)
        values |= measures(rebound_own_deflection=rebound)
        values |= rebound_demands(rebound, yield_point(rebound < 0).displacement, arm)
    return Result("ok", values)
