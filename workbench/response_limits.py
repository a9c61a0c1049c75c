"""Response limits, by component and standard."""

import math
from functools import cache
from typing import NamedTuple

from workbench.resources import data_rows
from workbench.results import Result

STEEL_BEAM, STEEL_COLUMN, RC_COLUMN = "steel beam", "steel column", "rc column"
# For each kind of limit, the quantities that it bounds inbound and in rebound.
_BOUNDED = {
    "ductility": ("ductility", "rebound_ductility"),
    "rotation": ("support_rotation", "rebound_rotation"),
    "displacement": ("peak_displacement", "rebound_displacement"),
    "drift": ("max_storey_drift", ""),
}


class ResponseLimit(NamedTuple):
    """A limit is passed when any of its numbers is. They are in SI."""

    name: str
    ductility: float = math.inf
    rotation: float = math.inf
    displacement: float = math.inf
    drift: float = math.inf
    source: str = ""

    @property
    def bounds(self) -> dict[str, float]:
        """Those that it sets."""
        return {name: bound for name in _BOUNDED if (bound := getattr(self, name)) < math.inf}

    def can_judge(self, result: Result) -> bool:
        """Whether the result has every quantity that it bounds."""
        return all(_BOUNDED[name][0] in result.values for name in self.bounds)

    def usages(self, result: Result) -> tuple[float, float]:
        """The shares of the limit that a result takes up, inbound and in rebound."""
        inbound = rebound = 0.0
        for name, (forth, back) in _BOUNDED.items():
            if (bound := getattr(self, name)) < math.inf:
                sign = -1 if name == "displacement" else 1
                inbound = max(inbound, result.values.get(forth, (0.0,))[0] / bound)
                rebound = max(rebound, sign * result.values.get(back, (0.0,))[0] / bound)
        return inbound, rebound

    def usage(self, result: Result) -> float:
        """The greater of the two."""
        return max(self.usages(result))


def rc_component(is_slab: bool, has_ties: bool, has_equal_faces: bool) -> str:
    """What an RC member in flexure is called in the table. Past 2 degrees it needs equal, tied faces."""
    is_ductile = has_ties and has_equal_faces
    if is_slab:
        return f"rc flexural slab with {'ties' if is_ductile else 'no ties'}"
    return f"rc flexural beam with {'ties and equal' if is_ductile else 'no ties or unequal'} faces"


@cache
def _table() -> list[tuple[str, bool, ResponseLimit]]:
    def limit(row: dict[str, str]) -> ResponseLimit:
        ductility, degrees, drift = (
            float(row[name] or "inf") for name in ("ductility", "rotation", "drift")
        )
        rotation = math.radians(degrees)
        return ResponseLimit(row["name"], ductility, rotation, drift=drift, source=row["source"])

    rows = data_rows("response_limits.csv")
    return [(row["component"], bool(row["rank"]), limit(row)) for row in rows]


def named_limits(component: str) -> dict[str, ResponseLimit]:
    """Every limit that holds for a component."""
    return {each.name: each for group, _, each in _table() if component.startswith(group)}


@cache
def response_limits(reinforced: bool) -> tuple[ResponseLimit, ...]:
    """The ladder of limits for RC or for steel in flexure, from the strictest."""
    component = "rc flexural" if reinforced else STEEL_BEAM
    return tuple(each for group, ranked, each in _table() if ranked and component.startswith(group))
