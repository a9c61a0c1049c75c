"""Response limits, by component and standard, from ``data/response_limits.csv``."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from workbench.memo import remembered
from workbench.quantities import Quantity, limited_quantities, quantity_named
from workbench.resources import data_rows
from workbench.results import Result, value_of

COLLAPSE_ROTATION = math.radians(30)  # Our assumption: far past every limit, and past beam theory.


class Demand(NamedTuple):
    """What a result asks of one bound of a limit, in the unit of the quantity that ``key`` bounds."""

    key: str
    in_rebound: bool
    value: float
    bound: float


class ResponseLimit(NamedTuple):
    """Bounds on the response, in SI. The limit is exceeded when any one of them is.

    ``ductility`` bounds a method's own ductility. A standard's limit also has ``standard_ductility``, which
    bounds the peak over the manual's equivalent yield deflection XE. That is ``yield_deflections``, in m,
    inbound and in rebound. ``is_ufc`` says that the limit comes with the manual's rules of detailing.
    ``depth_ratio`` bounds the displacement over the depth of the section, once :meth:`at_depth` has that.
    """

    name: str
    ductility: float = math.inf
    rotation: float = math.inf
    displacement: float = math.inf
    drift: float = math.inf
    source: str = ""
    standard_ductility: float = math.inf
    yield_deflections: tuple[float, float] = (math.inf, math.inf)
    is_ufc: bool = False
    depth_ratio: float = math.inf

    def at_depth(self, depth: float) -> "ResponseLimit":
        """The limit for a section this many m deep."""
        if self.depth_ratio == math.inf:
            return self
        return self._replace(displacement=min(self.displacement, self.depth_ratio * depth))

    @property
    @remembered
    def bounds(self) -> dict[str, float]:
        """The bounds that it sets, by their keys in ``[design]``."""
        return {
            key: bound for key in limited_quantities() if (bound := getattr(self, key)) < math.inf
        }

    @property
    @remembered
    def quantities(self) -> list[Quantity]:
        """The quantities that it bounds."""
        return [limited_quantities()[key] for key in self.bounds]

    def deflection(self, in_rebound: bool = False) -> float:
        """The least deflection in m that it allows without regard to a method's own yield point."""
        return min(self.displacement, self.standard_ductility * self.yield_deflections[in_rebound])

    def can_judge(self, result: Result) -> bool:
        """Whether the result has every quantity that the limit bounds, in the direction of the load."""
        return all(each.name in result.values for each in self.quantities)

    def covers_rebound(self, result: Result) -> bool:
        """Whether it has in rebound those that it has inbound.

        It must have the rebound's displacement as well, since the shear in rebound follows from that.
        """
        names = [each.rebound for each in self.quantities if each.rebound and each.name in result]
        return not names or all(name in result for name in (*names, "rebound_displacement"))

    def demands(self, result: Result) -> Iterator[Demand]:
        """Each one that the result has the quantity for. Displacements count from the unloaded shape."""
        values, sag = result.values, value_of(result, "gravity_sag", 0.0)
        for key, in_rebound, quantity, bound in _bounded(*self.bounds.items()):
            if quantity.name in values:
                offset = sag if key == "displacement" else 0.0
                size = quantity.demand(values[quantity.name].value + offset)
                yield Demand(key, in_rebound, size, bound)
        if self.standard_ductility < math.inf:
            bending = quantity_named(
                "own_deflection" if "own_deflection" in values else "peak_displacement"
            )
            offset = sag if bending.limit == "displacement" else 0.0
            for in_rebound, name in ((False, bending.name), (True, bending.rebound)):
                if name in values:
                    size = quantity_named(name).demand(values[name].value + offset)
                    ductility = size / self.yield_deflections[in_rebound]
                    yield Demand("ductility", in_rebound, ductility, self.standard_ductility)

    def usages(self, result: Result) -> tuple[float, float | None]:
        """The shares of the limit that a result uses: inbound, and in rebound if that is known."""
        if not self.can_judge(result):
            raise KeyError(f"the result lacks one of {list(self.bounds)}")
        shares: tuple[list[float], list[float]] = ([], [])
        for _, in_rebound, value, bound in self.demands(result):
            shares[in_rebound].append(value / bound)
        return max(shares[0]), max(shares[1], default=None)

    def usage(self, result: Result) -> float:
        """The greater of those shares."""
        return greater_usage(*self.usages(result))


def greater_usage(inbound: float, rebound: float | None) -> float:
    """Of the two that :meth:`ResponseLimit.usages` gives."""
    return inbound if rebound is None else max(inbound, rebound)


@lru_cache(maxsize=64)
def _bounded(*bounds: tuple[str, float]) -> list[tuple[str, bool, Quantity, float]]:
    """For these keys and bounds, each quantity that they bound, and whether it is one of rebound."""
    return [
        (key, in_rebound, quantity_named(name), bound)
        for key, bound in bounds
        for each in [limited_quantities()[key]]
        for in_rebound, name in ((False, each.name), (True, each.rebound))
    ]


@cache
def _table() -> list[tuple[str, bool, ResponseLimit]]:
    def limit(row: dict[str, str]) -> ResponseLimit:
        ductility, degrees, drift = (
            float(row[name] or "inf") for name in ("ductility", "rotation", "drift")
        )
        rotation = math.radians(degrees)
        return ResponseLimit(
            row["name"],
            ductility,
            rotation,
            drift=drift,
            source=row["source"],
            standard_ductility=ductility if row["standard"] else math.inf,
            is_ufc=row["standard"] == "ufc",
            depth_ratio=float(row["depth_ratio"] or "inf"),
        )

    rows = data_rows("response_limits.csv")
    return [(row["component"], bool(row["rank"]), limit(row)) for row in rows]


def named_limits(component: str) -> dict[str, ResponseLimit]:
    """Every limit that holds for a component."""
    return {each.name: each for group, _, each in _table() if component.startswith(group)}


@lru_cache(maxsize=64)
def damage_levels(component: str, depth: float = math.inf) -> tuple[ResponseLimit, ...]:
    """The ranked limits of a component in flexure that is ``depth`` m deep, from the strictest."""
    own = (each for group, ranked, each in _table() if ranked and component.startswith(group))
    return tuple(each.at_depth(depth) for each in own)
