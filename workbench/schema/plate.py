"""``kind = "plate"``: a rectangular RC slab or steel plate that may span both ways."""

import math
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from workbench.errors import FieldError
from workbench.fields import (
    AreaMass,
    AreaPerWidth,
    Block,
    Count,
    Keyword,
    Length,
    Ratio,
)
from workbench.loads.shapes import AirblastLoad, AirLoad
from workbench.materials.properties import Concrete, Steel
from workbench.materials.rc_sections import BarLayer, RcRectangle
from workbench.response.peaks import COLLAPSE_ROTATION
from workbench.response_limits import STEEL_BEAM, rc_component
from workbench.schema.case import Analysis, Case

Support = Literal["fixed", "simple", "free"]
Direction = Literal["length", "height"]

DIRECTIONS: tuple[Direction, Direction] = ("length", "height")
EDGES = (
    "left",
    "right",
    "bottom",
    "top",
)  # The first two end the length, and the others the height.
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

    @property
    def gauged(self) -> tuple[float, float]:
        """Between where, in m, the reaction of an edge that runs this way is averaged.

        It is the middle half, which leaves out the forces that hold the corners down. Between two free
        edges it is the whole, since those corners carry part of the load.
        """
        if self.start == self.end == "free":
            return 0.0, self.size
        return self.size / 4, 3 * self.size / 4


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


def can_hold(supports: tuple[Support, ...]) -> bool:
    """Whether a plate on these edges is no mechanism."""
    return "fixed" in supports or supports.count("simple") > 1


class Bars(Block):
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
        return self.area or math.pi * (self.diameter or 0.0) ** 2 / (4 * (self.spacing or 1.0))

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if bool(self.area) == bool(self.diameter and self.spacing):
            raise FieldError("area", "give either area, or diameter and spacing")
        if self.diameter and self.spacing and self.spacing <= self.diameter:
            raise FieldError("spacing", "is no more than the diameter; check its unit")
        return self


class SlabTies(Block):
    """Single legs through the thickness, on a square grid. They carry shear, and confine nothing."""

    diameter: Length
    """Of a leg."""
    spacing: Length
    """Each way."""

    @property
    def ratio(self) -> float:
        """Their area over that of the face."""
        return math.pi * (self.diameter / self.spacing) ** 2 / 4


class Plate(Block):
    """The rectangle and how it is held. It carries no self-weight across its spans."""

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

    def strip_section(self, along: Direction | None = None) -> RcRectangle:
        """A metre's width of an RC slab, with the bars of one way or of both."""
        bars = tuple(
            BarLayer.model_construct(depth=layer.depth, area=layer.area_per_width)
            for layer in self.bars
            if along in (None, layer.along)
        )
        return RcRectangle.model_construct(
            type="rc-rectangle", width=1.0, depth=self.thickness, bars=bars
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


class PlateCase(Case):
    """A rectangular plate under a pressure on one face."""

    plate: Plate
    concrete: Concrete | None = None
    """Needed by an RC slab."""
    steel: Steel
    """Of the plate or of its bars."""
    load: AirLoad
    analysis: PlateAnalysis = Field(default_factory=PlateAnalysis)

    design_keys = ("limit", "rotation", "ductility", "displacement")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        plate, load = self.plate, self.load
        if plate.bars and self.concrete is None:
            raise FieldError("concrete", "is missing; a slab with bars needs a [concrete] block")
        if self.concrete and not plate.bars:
            problem = "is missing; give bars both ways, or remove [concrete] for a steel plate"
            raise FieldError("plate.bars", problem)
        if load.unit == "N/m":
            raise FieldError("load", "is a force per length; give a pressure, or a total force")
        if isinstance(load, AirblastLoad) and load.distribution == "by-range":
            load.check_corner(plate.length / 2, plate.height / 2)
        return self

    @property
    def component(self) -> str:
        """What it is called in the table of response limits, where a steel plate has a beam's."""
        plate = self.plate
        if not self.concrete:
            return STEEL_BEAM
        are_equal = all(plate.strip_section(way).has_equal_faces for way in DIRECTIONS)
        return rc_component(True, bool(plate.ties), are_equal)

    @property
    def area_mass(self) -> float:
        """In kg/m2, with the added mass."""
        return (self.concrete or self.steel).density * self.plate.thickness + self.plate.added_mass

    @property
    def force_per_load(self) -> float:
        """What turns the load into a total force in N."""
        return self.plate.area if self.load.unit == "Pa" else 1.0

    @property
    def poisson_ratio(self) -> float:
        """As in the examples of UFC 3-340-02."""
        return 0.167 if self.concrete else 0.3
