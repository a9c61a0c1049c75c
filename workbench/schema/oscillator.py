"""``kind = "oscillator"``."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    model_validator,
)

from workbench.errors import FieldError
from workbench.fields import Amount, Area, Block, Force, Length, Mass, Offset, Ratio, Stiffness
from workbench.loads.shapes import UniformLoad
from workbench.materials.spring_law import SpringLaw
from workbench.schema.case import Case
from workbench.size_limits import MAX_BACKBONE_POINTS

Pairs = tuple[tuple[float, float], ...]

_EXAMPLE = '[["1 mm", "10 kN"], ["20 mm", "12 kN"]]'
_PLAIN = {"stiffness": Amount(1.0, "N/m"), "resistance": Amount(1.0, "N")}


def _paired(given: Any) -> Any:
    lists = list | tuple
    if not (isinstance(given, lists) and all(isinstance(x, lists) and len(x) == 2 for x in given)):
        raise ValueError(f"must be pairs of displacement and force; write it like {_EXAMPLE}")
    if len(given) > MAX_BACKBONE_POINTS:
        raise ValueError(f"has over {MAX_BACKBONE_POINTS} points; keep only its corners")
    return given


def _outward(points: Pairs) -> Pairs:
    """Without a leading origin."""
    points = points[1:] if points[:1] == ((0.0, 0.0),) else points
    if not points or min(points[0]) <= 0:
        raise ValueError(f"must rise from the origin; start it above zero, like {_EXAMPLE}")
    for (before, _), (after, _) in pairwise(points):
        if after <= before:
            raise ValueError(
                f"{after:g} m does not come after {before:g} m; make the displacements increase, "
                "by a little even at a sudden drop"
            )
    return points


def _as_sizes(points: Pairs) -> Pairs:
    """A rebound may be written with its own signs."""
    is_signed = all(x <= 0 for x, _ in points)
    return tuple((-x, -y) for x, y in points) if is_signed else points


_Points = Annotated[tuple[tuple[Offset, Force], ...], BeforeValidator(_paired)]


class Oscillator(Block):
    """A mass on a spring. Give `stiffness` and `resistance`, or a `backbone`."""

    by_column = True

    mass: Mass
    """Effective: any load-mass factor is already in it."""
    stiffness: Stiffness
    """Elastic. Leave it out with a `backbone`, whose first slope it then is."""
    resistance: Force = Field(gt=0)
    """The force at which the spring yields, either way. Leave it out with a `backbone`."""
    backbone: Annotated[_Points, AfterValidator(_outward)] | None = None
    """Pairs of displacement and force, like `[["1 mm", "10 kN"], ["20 mm", "12 kN"]]`, up to collapse."""
    rebound_backbone: (
        Annotated[_Points, AfterValidator(_as_sizes), AfterValidator(_outward)] | None
    ) = None
    """The same for the other direction, all positive or all negative. Default: `backbone`."""
    yield_displacement: Length | None = None
    """Of `backbone`, for its ductility. Default: the first corner at which it softens."""
    damping_ratio: Ratio = Field(0.0, ge=0, lt=1)
    """Viscous, as a share of critical."""
    loaded_area: Area | None = None
    """Needed if the load is a pressure."""

    @model_validator(mode="wrap")
    @classmethod
    def _has_one_spring(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(given, dict):
            return validate(given)
        if given.get("backbone") is None:
            for name in ("rebound_backbone", "yield_displacement"):
                if given.get(name) is not None:
                    raise FieldError("backbone", f"is missing; add it, or remove {name}")
            return validate(given)
        for name in _PLAIN:
            if name in given:
                raise FieldError(name, "cannot be given beside backbone; remove one of them")
        spring = validate(given | _PLAIN)
        law = spring.laws[0]
        resistance = law.yield_point.resistance
        if stated := spring.yield_displacement:
            if stated > law.x[-1]:
                raise FieldError(
                    "yield_displacement", "is past the end of backbone; check its unit"
                )
            resistance = max(law.curve.at(stated), law.curve.greatest_until(stated))
        implied = {"stiffness": float(law.slopes[0]), "resistance": resistance}
        return spring.model_copy(update=implied)

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        return {key: each for key, each in given.items() if not (self.backbone and key in _PLAIN)}

    @property
    def laws(self) -> tuple[SpringLaw, SpringLaw]:
        """Inbound and in rebound, of a spring that has a backbone."""
        assert self.backbone
        back = self.rebound_backbone or self.backbone
        return SpringLaw.through(self.backbone), SpringLaw.through(back)

    @property
    def yield_displacements(self) -> tuple[float, float]:
        """Inbound and in rebound, in m."""
        if not self.backbone:
            return self.resistance / self.stiffness, self.resistance / self.stiffness
        inbound, rebound = self.laws
        forth = self.yield_displacement or inbound.yield_point.displacement
        return forth, rebound.yield_point.displacement if self.rebound_backbone else forth

    def derived(self) -> Mapping[str, float | str]:
        """Where a backbone is taken to yield."""
        return {"yield_displacement": self.yield_displacements[0]} if self.backbone else {}


class OscillatorCase(Case):
    """A single degree of freedom."""

    by_column = True

    oscillator: Oscillator
    load: UniformLoad

    design_keys = ("ductility", "displacement")

    @model_validator(mode="after")
    def _load_is_a_force(self) -> Self:
        if self.load.unit != "N" and not (self.load.unit == "Pa" and self.oscillator.loaded_area):
            raise FieldError("load", "must be a force, or a pressure with oscillator.loaded_area")
        return self

    @property
    def extent(self) -> float:
        """The side of a square of its loaded area."""
        return math.sqrt(self.oscillator.loaded_area or 0.0)

    @property
    def force_per_load(self) -> float:
        """What turns the load into a force in N."""
        area = self.oscillator.loaded_area
        return 1.0 if self.load.unit == "N" else 0.0 if area is None else area
