"""Response limits, by component and standard, from ``data/response_limits.csv``."""

import math
from functools import cache
from typing import NamedTuple

from workbench.quantities import Quantity, limited_quantities, quantity_named
from workbench.resources import data_rows
from workbench.results import Result

COLLAPSE_ROTATION = math.radians(30)  # Our assumption: far past every limit, and past beam theory.


class ResponseLimit(NamedTuple):
    """Bounds on the response, in SI. The limit is exceeded when any one of them is."""

    name: str
    ductility: float = math.inf
    rotation: float = math.inf
    displacement: float = math.inf
    drift: float = math.inf
    source: str = ""

    @property
    def bounds(self) -> dict[str, float]:
        """The bounds that it sets, by their keys in ``[design]``."""
        return {
            key: bound for key in limited_quantities() if (bound := getattr(self, key)) < math.inf
        }

    @property
    def quantities(self) -> list[Quantity]:
        """The quantities that it bounds."""
        return [limited_quantities()[key] for key in self.bounds]

    def can_judge(self, result: Result) -> bool:
        """Whether the result has every quantity that the limit bounds, in the direction of the load."""
        return all(each.name in result for each in self.quantities)

    def covers_rebound(self, result: Result) -> bool:
        """Whether it has them in rebound too. If not, whoever judges it must say so.

        It must have the rebound's displacement as well, since the shear in rebound follows from that.
        """
        names = [each.rebound for each in self.quantities if each.rebound]
        return not names or all(name in result for name in (*names, "rebound_displacement"))

    def usages(self, result: Result) -> tuple[float, float | None]:
        """The shares of the limit that a result uses: inbound, and in rebound if that is known."""
        inbound, rebound = [], []
        for key, bound in self.bounds.items():
            quantity = limited_quantities()[key]
            inbound.append(result[quantity.name] / bound)
            if quantity.rebound in result:
                rebound.append(
                    quantity_named(quantity.rebound).demand(result[quantity.rebound]) / bound
                )
        return max(inbound), max(rebound, default=None)

    def usage(self, result: Result) -> float:
        """The greater of those shares."""
        return max(each for each in self.usages(result) if each is not None)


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
def damage_levels(component: str) -> tuple[ResponseLimit, ...]:
    """The ranked limits of a component in flexure, from the strictest."""
    return tuple(each for group, ranked, each in _table() if ranked and component.startswith(group))
