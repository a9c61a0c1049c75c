"""``kind = "plate"``: a rectangular RC slab or steel plate that may span both ways."""

import math
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from workbench.errors import FieldError
from workbench.fields import (
    AreaLoad,
    AreaMass,
    AreaPerWidth,
    Block,
    Count,
    Keyword,
    Length,
    Ratio,
)
from workbench.loads.shapes import Face, FaceLoad
from workbench.materials.bar_sizes import SizedBar
from workbench.materials.material import Material
from workbench.materials.plate_layout import PlateLayout, sheet_layout
from workbench.materials.properties import Concrete, Steel
from workbench.materials.rc_sections import BarLayer, DiagonalBars, RcRectangle, Ties
from workbench.materials.steel_sections import SteelFlat
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.results import RateFactors
from workbench.schema.case import Analysis
from workbench.schema.component import ComponentCase, material_type

Support = Literal["fixed", "simple", "free"]
Direction = Literal["length", "height"]

DIRECTIONS: tuple[Direction, Direction] = ("length", "height")
# The first two end the length, and the others the height.
EDGES = ("left", "right", "bottom", "top")
_MOST_ELEMENTS = 40
_MOST_ASPECT = 50


class Span(NamedTuple):
    """One direction of a plate: its size in m, and how it is held at zero and at that size."""

    size: float
    start: Support
    end: Support

    @property
    def is_symmetric(self) -> bool:
        """Whether half of it stands for the whole."""
        return self.start == self.end

    @property
    def reach(self) -> float:
        """From a support to the furthest point from any, in m; infinite if it has no support."""
        supports = 2 - (self.start, self.end).count("free")
        return self.size / supports if supports else math.inf


class Edges(Block):
    """How each edge is held against deflection and rotation. A support holds both ways."""

    left: Annotated[Support, Keyword]
    """At one end of the length."""
    right: Annotated[Support, Keyword]
    """At the other."""
    bottom: Annotated[Support, Keyword]
    """At one end of the height."""
    top: Annotated[Support, Keyword]
    """At the other."""

    @property
    def supports(self) -> tuple[Support, Support, Support, Support]:
        """In the order of ``EDGES``."""
        return self.left, self.right, self.bottom, self.top

    @property
    def supported(self) -> dict[str, int]:
        """The name of each edge that is not free, with its place in ``EDGES``."""
        return {
            edge: number for number, edge in enumerate(EDGES) if self.supports[number] != "free"
        }


def can_hold(supports: tuple[Support, ...]) -> bool:
    """Whether a plate on these edges is no mechanism."""
    return "fixed" in supports or supports.count("simple") > 1


class Bars(SizedBar):
    """Parallel bars at one depth, which run the whole way and are anchored at the edges."""

    along: Annotated[Direction, Keyword]
    """The way that they run."""
    depth: Length
    """From the loaded face to the bars' centres."""
    area: AreaPerWidth | None = None
    """Per width, like `"500 mm^2/m"`."""
    diameter: Length | None = None
    """With `spacing`, stands in for `area`."""
    spacing: Length | None = None
    """Between centres."""

    @property
    def area_per_width(self) -> float:
        """In m2/m."""
        return self.area or self.bar_area / (self.spacing or 1.0)

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if bool(self.area) == bool(self.diameter and self.spacing):
            raise FieldError("area", "give either area, or diameter and spacing")
        if self.diameter and self.spacing and self.spacing <= self.diameter:
            raise FieldError("spacing", "is no more than the diameter; check its unit")
        return self


class SlabTies(SizedBar):
    """Single legs through the thickness, on a square grid. They carry shear, and confine nothing."""

    diameter: Length
    """Of a leg, unless `size` gives it."""
    spacing: Length
    """Each way."""

    @property
    def ratio(self) -> float:
        """Their area over that of the face."""
        return self.bar_area / self.spacing**2


class Plate(Block):
    """The rectangle and how it is held. Its weight acts across the spans only if `dead_load` says so."""

    length: Length
    """Clear, from the left edge to the right."""
    height: Length
    """Clear, from the bottom edge to the top."""
    thickness: Length
    """Overall."""
    edges: Edges
    bars: tuple[Bars, ...] = Field((), max_length=12)
    """Of an RC slab, both ways. With none, and no `[concrete]`, the plate is of steel."""
    ties: SlabTies | None = None
    """Of the same steel as the bars. Default: none."""
    diagonal_bars: AreaPerWidth | None = None
    """At 45 degrees through each edge, for one direction of load. They carry direct shear only."""
    in_plane: Annotated[Literal["free", "held"], Keyword] = "free"
    """Whether the supported edges slide in the plate's plane, or are held rigidly at mid-thickness."""
    added_mass: AreaMass = 0.0
    """Cladding or fill that moves with the plate."""
    dead_load: AreaLoad = 0.0
    """A pressure, on before the blast and in its direction. Include self-weight. It adds no mass."""
    damping_ratio: Ratio = Field(0.0, ge=0, lt=1)
    """Viscous and proportional to mass, as a share of critical in the first mode."""

    @model_validator(mode="after")
    def _stands(self) -> Self:
        if not can_hold(self.edges.supports):
            raise FieldError("edges", "cannot hold the plate; fix one edge, or support two or more")
        short, long = sorted((self.length, self.height))
        if short <= 2 * self.thickness:
            problem = "is half of the shorter side or more, which is no plate; check its unit"
            raise FieldError("thickness", problem)
        if long > _MOST_ASPECT * short:
            problem = (
                f"is over {_MOST_ASPECT} times the other side; check its unit, or use a member"
            )
            raise FieldError("length" if long == self.length else "height", problem)
        return self

    @model_validator(mode="after")
    def _holds_its_bars(self) -> Self:
        for number, layer in enumerate(self.bars, start=1):
            radius = (layer.diameter or 0.0) / 2
            if not radius < layer.depth < self.thickness - radius:
                problem = "lies outside the slab; measure from the loaded face to the centres"
                raise FieldError(f"bars.{number}.depth", problem)
        if sum(layer.area_per_width for layer in self.bars) > 0.2 * self.thickness:
            raise FieldError("bars", "fill over a fifth of the slab; check their units")
        for name in ("ties", "diagonal_bars"):
            if getattr(self, name) and not self.bars:
                raise FieldError(name, "belong to an RC slab; remove them, or give its bars")
        for way in DIRECTIONS if self.bars else ():
            if all(layer.along != way for layer in self.bars):
                problem = f"has none along the {way}; add them, or use a member for a one-way slab"
                raise FieldError("bars", problem)
        return self

    def strip_section(self, along: Direction | None = None) -> RcRectangle | SteelFlat:
        """A metre's width with the bars of both ways; or with those of one, and the steel for shear."""
        if not self.bars:
            return SteelFlat.model_construct(type="steel-flat", width=1.0, depth=self.thickness)
        bars = tuple(
            BarLayer.model_construct(depth=layer.depth, area=layer.area_per_width)
            for layer in self.bars
            if along in (None, layer.along)
        )
        ties = diagonal_bars = None
        if along and self.ties:  # One leg with the area of all those in a metre's width.
            spacing = self.ties.spacing
            diameter = math.sqrt(4 / math.pi * self.ties.bar_area / spacing)
            ties = Ties.model_construct(diameter=diameter, spacing=spacing, cover=0.0, legs=1)
        if along and self.diagonal_bars:
            diagonal_bars = DiagonalBars.model_construct(area=self.diagonal_bars)
        return RcRectangle.model_construct(
            type="rc-rectangle",
            width=1.0,
            depth=self.thickness,
            bars=bars,
            ties=ties,
            diagonal_bars=diagonal_bars,
        )

    def derived(self) -> dict[str, float | str]:
        """That there are no bars."""
        return {"bars": "none"}

    @property
    def spans(self) -> tuple[Span, Span]:
        """Along the length, and along the height."""
        supports = self.edges.supports
        return Span(self.length, *supports[:2]), Span(self.height, *supports[2:])

    @property
    def area(self) -> float:
        """Of the face, in m2."""
        return self.length * self.height

    @property
    def half_span(self) -> float:
        """The shorter way from a support to the middle or to a free edge, in m."""
        return min(span.reach for span in self.spans)

    @property
    def collapse_deflection(self) -> float:
        """In m, either way: beyond it the plate has collapsed, by any method."""
        return self.half_span * math.tan(COLLAPSE_ROTATION)


class PlateAnalysis(Analysis):
    """How a case is analysed."""

    elements: Count | None = Field(None, ge=4, le=_MOST_ELEMENTS, multiple_of=2)
    """Shells across the shorter span, apart from the finer ones at a fixed edge. Default: 10."""


class PlateCase(ComponentCase):
    """A rectangular plate under a pressure on one face."""

    plate: Plate
    concrete: Concrete | None = None
    """Needed by an RC slab."""
    steel: Steel
    """Of the plate or of its bars."""
    load: FaceLoad
    analysis: PlateAnalysis = Field(default_factory=PlateAnalysis)

    design_keys = ("rotation", "ductility", "displacement")

    @model_validator(mode="before")
    @classmethod
    def _is_not_masonry(cls, given: object) -> object:
        if isinstance(given, dict) and "masonry" in given:
            problem = 'two-way masonry is not modelled; give its vertical span as kind = "member"'
            raise FieldError("masonry", problem)
        return given

    def check_blocks(self) -> None:
        plate, load = self.plate, self.load
        if plate.bars and self.concrete is None:
            raise FieldError("concrete", "is missing; a slab with bars needs a [concrete] block")
        if self.concrete and not plate.bars:
            problem = "is missing; give bars both ways, or remove [concrete] for a steel plate"
            raise FieldError("plate.bars", problem)
        if load.unit == "N/m":
            raise FieldError("load", "is a force per length; give a pressure, or a total force")
        load.check_face(self.face)

    @property
    def component(self) -> str:
        """What it is called in the table of response limits: as the less ductile of its two ways is."""
        weaker = min(map(self.strip, DIRECTIONS), key=lambda strip: strip.is_ductile(is_slab=True))
        return weaker.component(is_compressed=False, is_slab=True)

    def strip(self, along: Direction | None) -> Material:
        """A metre's width that spans one way. What holds for a member's section holds for this."""
        section = self.plate.strip_section(along)
        return material_type(section).of(vars(self) | {"section": section})

    @property
    def material(self) -> Material:
        return self.strip(None)

    @property
    def face(self) -> Face:
        return Face(self.plate.length, self.plate.height)

    @property
    def collapse_deflection(self) -> float:
        return self.plate.collapse_deflection

    @property
    def dead_load(self) -> float:
        return self.plate.dead_load * self.plate.area

    def without_dead_load(self) -> Self:
        """The same plate, with the same mass, under the blast alone."""
        return self.model_copy(update={"plate": self.plate.model_copy(update={"dead_load": 0.0})})

    def layout(self, factors: RateFactors, length: float) -> PlateLayout:
        """Its section with the stress-strain laws, where softening gathers over ``length`` m."""
        ways = [DIRECTIONS.index(layer.along) for layer in self.plate.bars]
        return sheet_layout(self.material.layout(factors, length), ways)

    @property
    def own_mass(self) -> float:
        return self.material.density * self.plate.thickness * self.plate.area

    @property
    def area_mass(self) -> float:
        """In kg/m2, with the added mass."""
        return self.material.density * self.plate.thickness + self.plate.added_mass

    @property
    def force_per_load(self) -> float:
        """What turns the load into a total force in N."""
        return self.plate.area if self.load.unit == "Pa" else 1.0

    @property
    def poisson_ratio(self) -> float:
        """That of its material."""
        return self.material.poisson_ratio
