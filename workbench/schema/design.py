"""The ``[design]`` block: what a structure must stay within."""

import math
from typing import Annotated, Literal

from pydantic import Field

from workbench.errors import FieldError
from workbench.fields import Angle, Block, Keyword, Length, Ratio, tidy_keyword
from workbench.quantities import limited_quantities
from workbench.response_limits import COLLAPSE_ROTATION, ResponseLimit, named_limits


class Design(Block):
    """The limits of the [design check](design-check.md). Each one that is given must be met, either way."""

    limit: str | None = None
    """A standard's limit by name, such as `category 1`."""
    rotation: Angle | None = None
    """At the supports."""
    ductility: Ratio | None = Field(None, gt=0)
    """The peak over the yield displacement."""
    displacement: Length | None = None
    """The peak itself."""
    drift: Ratio | None = Field(None, gt=0, le=0.15)
    """Of any storey of a frame, such as `0.04` or `"4%"`."""
    component: Annotated[Literal["beam", "slab"], Keyword] | None = None
    """Which rules an RC member takes. Default: a rectangle at least twice as wide as deep is a slab."""

    def check_keys(self, allowed: tuple[str, ...]) -> None:
        """Refuses a key that this kind of case cannot be judged by, and a block with no limit."""
        if not allowed:
            raise FieldError("design", "is not used by this kind of case; remove the block")
        given = [name for name, value in self if value is not None]
        limits = ", ".join(name for name in allowed if name != "component")
        for name in (name for name in given if name not in allowed):
            raise FieldError(f"design.{name}", f"does not bound this kind of case; use {limits}")
        if set(given) <= {"component"}:
            raise FieldError("design", f"sets no limit; give any of {limits}")
        if (self.rotation or 0.0) >= COLLAPSE_ROTATION:
            raise FieldError("design.rotation", "is past collapse at 30 deg; check its unit")

    def limit_for(self, component: str) -> ResponseLimit:
        """The strictest of the named limit, as it is for this component, and the user's own numbers."""
        own = {name: value for name in limited_quantities() if (value := getattr(self, name))}
        if self.limit is None:
            return ResponseLimit("your limit", **own, source="the case file")
        known = named_limits(component)
        named = {tidy_keyword(name): each for name, each in known.items()}.get(
            tidy_keyword(self.limit)
        )
        if named is None:
            is_column = component.endswith("column")
            pressed = " (in compression, so the flexural limits do not hold)" if is_column else ""
            problem = (
                f"{self.limit[:40]!r} is no limit for this {component}{pressed}; use "
                f"{', '.join(known)}, or give numbers of your own"
            )
            raise FieldError("design.limit", problem)
        stricter = {
            name: min(value, named.bounds.get(name, math.inf)) for name, value in own.items()
        }
        source = f"{named.source}, and the case file" if own else named.source
        return ResponseLimit(named.name, **(named.bounds | stricter), source=source)
