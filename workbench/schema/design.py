"""The ``[design]`` block: what a structure must stay within."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_serializer, model_validator

from workbench.checks import UNWAIVED, check_catalogue
from workbench.errors import FieldError, InputError
from workbench.fields import Angle, Block, Keyword, Length, Ratio, tidy_keyword
from workbench.hints import suggest
from workbench.quantities import limited_quantities
from workbench.response_limits import COLLAPSE_ROTATION, ResponseLimit, named_limits

if TYPE_CHECKING:
    from workbench.schema.limit_table import LimitRow

_FOR_EVERY_KIND = ("limit", "table", "waive")


def _check_names(given: object) -> object:
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple):
        return names
    known = [name for name in check_catalogue() if name not in UNWAIVED]
    for name in names:
        if tidy_keyword(name) not in known:
            raise ValueError(
                f"{name!r} is no check that can be waived; {suggest(str(name), known)}"
            )
    return tuple(map(tidy_keyword, names))


class Design(Block):
    """The limits of the [design check](design-check.md). Each one that is given must be met, either way."""

    limit: str | None = None
    """A standard's limit by name, such as `category 1`."""
    rotation: Angle | None = None
    """At the supports; or at the ends of a frame's members."""
    ductility: Ratio | None = Field(None, gt=0)
    """The peak over the yield displacement."""
    displacement: Length | None = None
    """The peak itself."""
    drift: Ratio | None = Field(None, gt=0, le=0.15)
    """Of any storey of a frame, such as `0.04` or `"4%"`."""
    component: Annotated[Literal["beam", "slab"], Keyword] | None = None
    """Which rules an RC member takes. Default: a rectangle at least twice as wide as deep is a slab."""
    table: str | None = None
    """[Limits of your own](design-check.md#limits-of-your-own) for `limit` to name, beside the case file."""
    waive: Annotated[tuple[str, ...], BeforeValidator(_check_names)] | None = None
    """Checks that you answer for yourself where they are not covered, like `["close-in"]`."""

    _rows: "tuple[LimitRow, ...]" = ()
    _file: str = ""

    @model_validator(mode="after")
    def _reads_its_table(self, info: ValidationInfo) -> Self:
        if self.table is not None and not self._rows:
            from workbench.schema.limit_table import read_limits

            folder = (info.context or {}).get("folder", Path())
            try:
                self._rows = read_limits(path := folder / self.table.replace("\\", "/"))
                self._file = str(path.absolute())
            except InputError as error:
                raise FieldError("table", str(error)) from None
        return self

    @field_serializer("table")
    def _fingerprint(self, table: str | None) -> str | None:
        """A stored result depends on what the table says, and not on its name."""
        return table and repr(self._rows)

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        """A parsed case has no folder, so its table is named in full."""
        return given | {"table": self._file} if self._file else given

    def check_keys(self, allowed: tuple[str, ...], component: str) -> None:
        """Refuses a block with no limit, and any bound that this kind of case cannot be judged by."""
        if not allowed:
            raise FieldError("design", "is not used by this kind of case; remove the block")
        given = [name for name, value in self if value is not None]
        limits = ", ".join(name for name in ("limit", *allowed) if name != "component")
        for name in (name for name in given if name not in (*allowed, *_FOR_EVERY_KIND)):
            raise FieldError(f"design.{name}", f"does not bound this kind of case; use {limits}")
        if set(given) <= {"component", "waive"}:
            raise FieldError("design", f"sets no limit; give any of {limits}")
        if (self.rotation or 0.0) >= COLLAPSE_ROTATION:
            raise FieldError("design.rotation", "is past collapse at 30 deg; check its unit")
        limit = self.limit_for(component)
        for name in (name for name in limit.bounds if name not in allowed):
            problem = (
                f"{limit.name!r} bounds the {name}, by which a case of this kind cannot be judged; "
                f"give the {component} a row of its own"
            )
            raise FieldError("design.table", problem)

    def limit_for(self, component: str) -> ResponseLimit:
        """The strictest of the named limit, as it is for this component, and the user's own numbers."""
        own = {name: value for name in limited_quantities() if (value := getattr(self, name))}
        if self.limit is None and self.table is None:
            return ResponseLimit("your limit", **own, source="the case file")
        named = self._named(component)
        stricter: dict[str, Any] = {
            name: min(value, named.bounds.get(name, math.inf)) for name, value in own.items()
        }
        source = f"{named.source}, and the case file" if own else named.source
        return named._replace(**stricter, source=source)

    def _named(self, component: str) -> ResponseLimit:
        """With a table, only its own rows count, so that a name never falls back on another standard."""
        known = self._tabled(component) if self._rows else named_limits(component)
        if self.limit is None and len(known) == 1:
            return next(iter(known.values()))
        for name, limit in known.items():
            if tidy_keyword(name) == tidy_keyword(self.limit):
                return limit
        is_column = component.endswith("column") and not self._rows
        pressed = " (in compression, so the flexural limits do not hold)" if is_column else ""
        where = f" in {self.table}" if self._rows else ""
        fault = f"{self.limit[:40]!r} is no limit" if self.limit else "must name one limit"
        choices = f"use {', '.join(known)}, or give" if known else "give a row in a table, or"
        problem = f"{fault} for this {component}{pressed}{where}; {choices} numbers of your own"
        raise FieldError("design.limit", problem)

    def _tabled(self, component: str) -> dict[str, ResponseLimit]:
        from workbench.schema.limit_table import limits_for

        try:
            return limits_for(self._rows, component)
        except ValueError as error:
            raise FieldError("design.table", f"{self.table}: {error}") from None
