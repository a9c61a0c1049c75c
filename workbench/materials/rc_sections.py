"""Reinforced-concrete sections. ``width`` faces the load, and ``web_width`` carries shear."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, model_validator

from workbench.errors import FieldError
from workbench.fields import Angle, Area, Block, Count, Length, Pressure
from workbench.materials.bar_sizes import SizedBar
from workbench.materials.outline import Drawn, Rectangle, disc_width, ring_strips
from workbench.memo import remembered


class BarLayer(SizedBar):
    """Bars at one depth."""

    by_column = True

    depth: Length
    """From the loaded face to the bars' centres."""
    area: Area | None = None
    """Of the whole layer."""
    count: Count | None = Field(None, gt=0)
    """With `diameter`, stands in for `area`."""
    spacing: Length | None = None
    """Between centres, in place of `count`. The bars fill the section's width at their depth."""

    @property
    def total_area(self) -> float:
        """In m2."""
        return self.area or (self.count or 0) * self.bar_area

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if self.spacing and (self.count or self.area):
            raise FieldError("spacing", "is given with a count or an area; keep one of them")
        if bool(self.area) == bool((self.count or self.spacing) and self.diameter):
            mend = "give either area, or count and diameter, or spacing and diameter"
            raise FieldError("area", mend)
        if self.spacing and self.spacing <= (self.diameter or 0.0):
            raise FieldError("spacing", "is no more than the diameter; check its unit")
        return self

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        """A spacing gives it its area, which was not written."""
        kept = super().as_written(given)
        return {key: each for key, each in kept.items() if not (self.spacing and key == "area")}

    def number_across(self, width: float) -> float:
        """How many bars it has in a section this many m wide, which by spacing may be a fraction."""
        return width / self.spacing if self.spacing else self.count or 0


class Ties(SizedBar):
    """Closed ties, which confine the core and carry shear."""

    diameter: Length
    """Of the tie's bar, unless `size` gives it."""
    spacing: Length
    """Along the member."""
    cover: Length
    """Clear cover to the ties."""
    yield_strength: Pressure | None = None
    """Default: that of the main bars."""
    legs: Count = Field(2, ge=1)
    """Across the section's width, for shear. Confinement counts only the outer tie."""

    @property
    def leg_area(self) -> float:
        """In m2."""
        return self.bar_area

    def derived(self) -> Mapping[str, float | str]:
        """Where the strength comes from."""
        return {"yield_strength": "as the main bars"}


class DiagonalBars(Block):
    """Inclined bars through each support's face, which carry direct shear either way."""

    area: Area
    """At one support, for one direction of load."""
    angle: Angle = Field(math.pi / 4, le=math.pi / 2)
    """To the member's axis."""


class Ring(SizedBar):
    """Equal bars evenly round a circle, turned so that none is at the loaded face."""

    count: Count = Field(ge=4, le=100)
    """Of all of them."""
    diameter: Length
    """Of one bar, unless `size` gives it."""
    inset: Length
    """From the surface to the bars' centres."""


class Reinforced(Drawn):
    """What every RC section does."""

    if TYPE_CHECKING:

        @property
        def depth(self) -> float: ...
        @property
        def web_width(self) -> float: ...
        @property
        def bars(self) -> tuple[BarLayer, ...]: ...
        @property
        def support_bars(self) -> tuple[BarLayer, ...] | None: ...
        @property
        def ties(self) -> Ties | None: ...

    @property
    @remembered
    def bar_area(self) -> float:
        """Of all layers, in m2."""
        return sum(layer.total_area for layer in self.bars)

    @property
    def has_equal_faces(self) -> bool:
        """Whether the bars in its two halves have the same area, within a twentieth."""
        near, far = (
            sum(
                each.total_area
                for each in self.bars
                if side * (each.depth / self.depth - 0.5) > 1e-4
            )
            for side in (-1, 1)
        )
        return min(near, far) >= 0.95 * max(near, far) > 0

    @remembered
    def at_support(self) -> Self:
        """The section at a fixed end."""
        return self.model_copy(update={"bars": self.support_bars}) if self.support_bars else self

    @remembered
    def parts(self) -> tuple[tuple[Rectangle, bool], ...]:
        """The outline in pieces, and whether each is in the core that the ties confine."""
        return tuple(self._parts())

    def _parts(self) -> Iterator[tuple[Rectangle, bool]]:
        cover = self.ties.cover if self.ties else math.inf
        ends = (cover, self.depth - cover)
        for first, last, width in self.rectangles:
            for top, bottom in pairwise([first, *(at for at in ends if first < at < last), last]):
                is_tied = cover <= top < self.depth - cover
                core = min(self._core_width(top, bottom, cover), width) if is_tied else 0.0
                yield Rectangle(top, bottom, width - core), False
                if core:
                    yield Rectangle(top, bottom, core), True

    def _core_width(self, top: float, bottom: float, cover: float) -> float:
        return self.web_width - 2 * cover

    def _check_layers(self, key: str, layers: tuple[BarLayer, ...]) -> None:
        for number, layer in enumerate(layers, start=1):
            radius = (layer.diameter or 0.0) / 2
            if not radius < layer.depth < self.depth - radius:
                problem = "lies outside the section; measure from the loaded face to the centres"
                raise FieldError(f"{key}.{number}.depth", problem)
            # Layers that overlap in depth stand side by side.
            width = self.width_at(layer.depth)
            needed = sum(
                other.number_across(width) * (other.diameter or 0.0)
                for other in layers
                if abs(other.depth - layer.depth) <= radius
            )
            if needed > width:
                problem = (
                    f"needs {needed / width:.2f} times the section's width for its bars side "
                    "by side; use fewer bars, or give each layer its own depth"
                )
                raise FieldError(
                    f"{key}.{number}.{'spacing' if layer.spacing else 'count'}", problem
                )
        if sum(layer.total_area for layer in layers) > 0.2 * self.area:
            raise FieldError(key, "fill over a fifth of the section; check their units")

    def _check_ties(self) -> None:
        ties = self.ties
        if ties and 2 * (ties.cover + ties.diameter) >= min(self.web_width, self.depth):
            raise FieldError("ties.cover", "leaves no core inside the ties; reduce it")


class Layered(Reinforced):
    """One whose bars are given in layers."""

    type: str
    width: Length
    """Facing the load."""
    depth: Length
    """In the direction of the load."""
    bars: tuple[BarLayer, ...] = Field(min_length=1, max_length=50)
    """The layers of main bars. They run the whole span, unless there are `support_bars`."""
    support_bars: tuple[BarLayer, ...] | None = Field(None, min_length=1, max_length=50)
    """Every layer at a fixed end, where those differ. They run as far as the hogging does."""
    ties: Ties | None = None
    """Default: an unconfined section."""
    diagonal_bars: DiagonalBars | None = None
    """They count toward direct shear only. Default: none."""

    @model_validator(mode="after")
    def _holds_its_bars(self) -> Self:
        spaced = {
            key: tuple(map(self._with_area, layers))
            for key, layers in (("bars", self.bars), ("support_bars", self.support_bars or ()))
            if any(layer.spacing for layer in layers)
        }
        section = self.model_copy(update=spaced) if spaced else self
        self._check_layers("bars", section.bars)
        self._check_layers("support_bars", section.support_bars or ())
        self._check_ties()
        return section

    def _with_area(self, layer: BarLayer) -> BarLayer:
        """A layer that is given by its spacing, with the area that this comes to here."""
        if not layer.spacing:
            return layer
        number = layer.number_across(self.width_at(layer.depth))
        return layer.model_copy(update={"area": number * layer.bar_area})


class RcRectangle(Layered):
    """A reinforced-concrete rectangle."""

    by_column = True

    type: Literal["rc-rectangle"]
    """May be left out, since `bars` implies it."""

    @property
    def web_width(self) -> float:
        """In m."""
        return self.width

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Itself."""
        return (Rectangle(0.0, self.depth, self.width),)


class RcTee(Layered):
    """A reinforced-concrete T, with its flange toward the load. `width` is the flange's effective one."""

    type: Literal["rc-tee"]
    """Must be given."""
    flange_thickness: Length
    """In the direction of the load."""
    web_width: Length
    """The ties are in the web."""

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """The flange and the web."""
        if self.flange_thickness >= self.depth:
            raise FieldError("flange_thickness", "leaves no web; reduce it or deepen the section")
        if self.web_width > self.width:
            raise FieldError("web_width", "is more than the flange's width; reduce it")
        flange = Rectangle(0.0, self.flange_thickness, self.width)
        return flange, Rectangle(flange.bottom, self.depth, self.web_width)


class RcCircle(Reinforced):
    """A round RC column. A pressure acts on its whole diameter, with no factor for its shape."""

    type: Literal["rc-circle"]
    """Must be given."""
    diameter: Length
    """Overall."""
    ring: Ring
    """The main bars."""
    ties: Ties | None = None
    """Hoops or a spiral. Default: an unconfined section."""
    diagonal_bars: DiagonalBars | None = None
    """They count toward direct shear only. Default: none."""

    @model_validator(mode="after")
    def _holds_its_bars(self) -> Self:
        ring = self.ring
        if not ring.diameter / 2 < ring.inset < self.diameter / 2:
            raise FieldError("ring.inset", "puts the bars outside; measure to their centres")
        if ring.count * ring.diameter > math.pi * (self.diameter - 2 * ring.inset):
            raise FieldError("ring.count", "is more than fit side by side; use fewer bars")
        self._check_ties()
        return self

    @property
    def depth(self) -> float:
        """In m."""
        return self.diameter

    @property
    def width(self) -> float:
        """In m."""
        return self.diameter

    @property
    def web_width(self) -> float:
        """Its diameter, as ACI 318 takes it."""
        return self.diameter

    @property
    def bars(self) -> tuple[BarLayer, ...]:
        """The ring as layers."""
        count, radius = self.ring.count, self.diameter / 2 - self.ring.inset
        return tuple(
            BarLayer.model_construct(
                depth=self.diameter / 2 - radius * math.cos(math.pi * turn / count),
                count=1 if turn == count else 2,
                diameter=self.ring.diameter,
                size=self.ring.size,
            )
            for turn in range(1, count + 1, 2)
        )

    @property
    def support_bars(self) -> None:
        """It has no others."""
        return None

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Strips across it."""
        return ring_strips(self.diameter)

    def _core_width(self, top: float, bottom: float, cover: float) -> float:
        return disc_width(self.diameter - 2 * cover, self.diameter / 2, top, bottom)


RcSection = RcRectangle | RcTee | RcCircle
