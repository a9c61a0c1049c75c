"""Steel sections. ``web_area`` is what carries shear, and ``width`` faces the load."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from workbench.errors import FieldError
from workbench.fields import Amount, Area, InUnit, Length, Offset
from workbench.hints import spelt_as
from workbench.materials.outline import Drawn, Outline, Rectangle, disc_width, ring_strips
from workbench.materials.rolled_sections import named_sizes

# A root fillet's centroid lies this many radii from the flange.
_FILLET_CENTROID = (10 - 3 * math.pi) / (12 - 3 * math.pi)
_ARC_POINTS = 17  # On each of a channel's radii.
_SLIVER = 1e-9  # In m. Depths closer than this differ only by rounding.


class SteelShape:
    """What lateral buckling needs of any steel section, in SI."""

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        """A name stands for the dimensions."""
        named = ("type", "name") if "name" in given else given
        return {key: each for key, each in given.items() if key in named}

    @property
    def weak_inertia(self) -> float | None:
        """About the axis in the plane of bending; None if it is not known."""
        return None

    @property
    def flange_radius(self) -> float | None:
        """rT of an open section: of its lesser flange with a third of the compressed web. Else None."""
        return None

    @property
    def torsion_constant(self) -> float:
        """J of a closed or solid section."""
        return 0.0


def _strips(edges: Iterable[float]) -> list[tuple[float, float]]:
    """The depths between which a curved outline is cut: at each edge, and halfway to the next."""
    return [
        strip
        for top, bottom in pairwise(sorted(edges))
        if bottom - top > _SLIVER
        for strip in pairwise((top, (top + bottom) / 2, bottom))
    ]


def _mirrored(upper: list[Rectangle], web: float, depth: float) -> tuple[Rectangle, ...]:
    """The strips of a loaded flange, a web of this thickness, and the same flange on the far face."""
    lower = (Rectangle(depth - bottom, depth - top, width) for top, bottom, width in upper[::-1])
    return (*upper, Rectangle(upper[-1].bottom, depth - upper[-1].bottom, web), *lower)


def _with_named_sizes(given: Any, section_type: str, own_keys: Iterable[str]) -> Any:
    """A section's block, with the dimensions that its ``name`` stands for."""
    given = {"name": given} if isinstance(given, str) else given
    if not isinstance(given, dict):
        return given
    # Otherwise the first error would be about a key of the other type.
    if spelt_as(str(given.get("type") or section_type), [section_type]) != section_type:
        problem = f"is {given['type']!r}, where a {section_type} is needed; give another section"
        raise FieldError("type", problem)
    if not isinstance(given.get("name"), str):
        return given
    if both := [key for key in given if key in own_keys and key not in ("type", "name")]:
        raise FieldError(both[0], "is given beside a catalogue name; keep one or the other")
    try:
        sizes = named_sizes(given["name"], section_type)
    except ValueError as error:
        raise FieldError("name", str(error)) from None
    return given | {
        key: size if key == "flange_slope" else Amount(size, "m") for key, size in sizes.items()
    }


class SteelI(SteelShape, Drawn):
    """A steel I section bent about its strong axis."""

    type: Literal["steel-i"] = "steel-i"
    name: str | None = None
    """A catalogue section (IPE, HEA, HEB or IPB, HEM, UB, UC, W), in place of the dimensions."""
    depth: Length
    """Overall."""
    flange_width: Length
    """Of the loaded flange, and of the other unless that is given."""
    flange_thickness: Length
    """Of the loaded flange, and of the other unless that is given."""
    web_thickness: Length
    """Of the web."""
    bottom_flange_width: Length | None = None
    """Of the flange away from the load."""
    bottom_flange_thickness: Length | None = None
    """Of the flange away from the load."""
    root_radius: Offset = Field(0.0, ge=0)
    """Of the fillets between web and flanges."""

    @model_validator(mode="before")
    @classmethod
    def _from_catalogue(cls, given: Any) -> Any:
        return _with_named_sizes(given, cls.model_fields["type"].default, cls.model_fields)

    @model_validator(mode="after")
    def _has_a_web(self) -> Self:
        top, web, *_, bottom = self.rectangles
        if web.bottom - web.top <= 2 * self.root_radius:
            raise FieldError("flange_thickness", "leaves no web; reduce it or deepen the section")
        if web.width > min(top.width, bottom.width):
            raise FieldError("web_thickness", "is more than the flange's width; reduce it")
        return self

    @property
    def width(self) -> float:
        """Facing the load, in m."""
        return self.flange_width

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Loaded flange, web, fillets (as rectangles of equal area and centroid), far flange."""
        upper = self.flange_thickness
        lower = self.depth - (self.bottom_flange_thickness or upper)
        rectangles = [
            Rectangle(0.0, upper, self.flange_width),
            Rectangle(upper, lower, self.web_thickness),
        ]
        if self.root_radius:
            height = 2 * _FILLET_CENTROID * self.root_radius
            width = (2 - math.pi / 2) * self.root_radius**2 / height
            rectangles += [
                Rectangle(upper, upper + height, width),
                Rectangle(lower - height, lower, width),
            ]
        return (
            *rectangles,
            Rectangle(lower, self.depth, self.bottom_flange_width or self.flange_width),
        )

    @property
    def web_area(self) -> float:
        """Between the flanges (UFC 3-340-02 section 5-23), in m2."""
        return self.rectangles[1].area

    def outstand(self, flange_width: float) -> float:
        """How far a flange of this width stands out from the web, as the manual measures it, in m."""
        return flange_width / 2

    @property
    def weak_inertia(self) -> float:
        return sum(each.area * each.width**2 / 12 for each in self.rectangles)

    @property
    def flange_radius(self) -> float:
        top, web, *_, bottom = self.rectangles
        webs = (self.centroid - web.top, web.bottom - self.centroid)
        return min(
            flange.width
            * math.sqrt(flange.area / (12 * (flange.area + web.width * max(depth, 0.0) / 3)))
            for flange, depth in zip((top, bottom), webs, strict=True)
        )


class SteelChannel(SteelShape, Drawn):
    """A channel bent about its strong axis, and held against twist."""

    type: Literal["steel-channel"]
    """May be left out beside a `name`."""
    name: str | None = None
    """A catalogue section (UPE, UPN, PFC, C), in place of the dimensions."""
    depth: Length
    """Overall."""
    flange_width: Length
    """From the back of the web to the toe."""
    flange_thickness: Length
    """Halfway between the face of the web and the toe."""
    web_thickness: Length
    """Of the web."""
    root_radius: Offset = Field(0.0, ge=0)
    """Of the fillets between web and flanges."""
    toe_radius: Offset = Field(0.0, ge=0)
    """Of the inner edge of each flange."""
    flange_slope: float = Field(0.0, ge=0, le=0.25)
    """Of the inner faces of tapered flanges: 0.08 for 8%."""

    @model_validator(mode="before")
    @classmethod
    def _from_catalogue(cls, given: Any) -> Any:
        return _with_named_sizes(given, "steel-channel", cls.model_fields)

    @model_validator(mode="after")
    def _can_exist(self) -> Self:
        if self.web_thickness >= self.flange_width:
            raise FieldError("web_thickness", "leaves no flange; reduce it")
        toe, root = self._arcs
        if toe[0].imag <= 0:
            key = "toe_radius" if self.toe_radius else "flange_slope"
            raise FieldError(key, "leaves the flange no thickness at its toe; reduce it")
        if root[0].real > toe[-1].real:
            raise FieldError("root_radius", "does not fit on the flange; reduce it")
        if 2 * root[-1].imag >= self.depth:
            raise FieldError("flange_thickness", "leaves no web; reduce it or deepen the section")
        return self

    @property
    def width(self) -> float:
        """Facing the load, in m."""
        return self.flange_width

    @property
    def _arcs(self) -> tuple[np.ndarray, np.ndarray]:
        """The loaded flange's toe and root, as width + i depth, each running away from the loaded face."""
        turn = math.pi / 2 - math.atan(self.flange_slope)
        taper = self.flange_slope * (self.flange_width - self.web_thickness) / 2
        # A radius of one, from the corner that it rounds.
        arc = np.exp(1j * np.linspace(0, turn, _ARC_POINTS)) - 1 - 1j * math.tan(turn / 2)
        toe = complex(self.flange_width, self.flange_thickness - taper)
        root = complex(self.web_thickness, self.flange_thickness + taper)
        return toe + self.toe_radius * arc, root - self.root_radius * arc[::-1]

    @property
    def outline(self) -> np.ndarray:
        """Its corners in order, as distance from the back of the web + i depth, in m."""
        upper = np.concatenate([[0, self.flange_width], *self._arcs])
        return np.append(upper, upper[::-1].conj() + 1j * self.depth)

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Strips of exact area, each of which starts at the back of the web."""
        toe, root = self._arcs
        edge = np.concatenate([[self.flange_width], toe, root])

        def strip(top: float, bottom: float) -> Rectangle:
            depths = np.clip(edge.imag, top, bottom)
            widths = np.interp((depths[1:] + depths[:-1]) / 2, edge.imag, edge.real)
            return Rectangle(top, bottom, float(widths @ np.diff(depths)) / (bottom - top))

        edges = (0.0, *(float(point.imag) for point in (toe[0], root[0], root[-1])))
        return _mirrored([strip(*cut) for cut in _strips(edges)], self.web_thickness, self.depth)

    @property
    def web_area(self) -> float:
        """Between the flanges (UFC 3-340-02 section 5-23), in m2."""
        return self.web_thickness * (self.depth - 2 * self.flange_thickness)

    @property
    def weak_inertia(self) -> float:
        """About its own centroid, which is off the web. Each side of the outline bounds a trapezium."""
        outline = self.outline
        near, far, rise = outline.real[:-1], outline.real[1:], np.diff(outline.imag)
        first = rise @ (near**2 + near * far + far**2) / 6
        second = rise @ ((near + far) * (near**2 + far**2)) / 12
        return float(second - first**2 / self.area)

    @property
    def flange_radius(self) -> float:
        """The manual's rT is for an I section. We assume the lesser of ry and a bare flange's b / sqrt(12).

        That is below sqrt(sqrt(Iy Cw) / S), with which eq. 5-22 gives the critical moment of warping alone.
        """
        return min(math.sqrt(self.weak_inertia / self.area), self.flange_width / math.sqrt(12))


class SteelBox(SteelShape, Drawn):
    """A square or rectangular hollow section."""

    type: Literal["steel-box"]
    """May be left out beside a `name`."""
    name: str | None = None
    """A [standard size](design-check.md#sections) (SHS, RHS, HSS), in place of the dimensions."""
    width: Length
    """Overall, facing the load."""
    depth: Length
    """Overall."""
    thickness: Length
    """Of its walls, as used in design."""
    corner_radius: Offset = Field(0.0, ge=0)
    """Outside. The inner radius is that less the thickness."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return _with_named_sizes(given, "steel-box", cls.model_fields)

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        if 2 * self.thickness >= min(self.width, self.depth):
            raise FieldError("thickness", "leaves no hollow; reduce it, or use steel-flat")
        if 2 * self.corner_radius >= min(self.width, self.depth):
            raise FieldError("corner_radius", "leaves no flat side; reduce it, or use steel-tube")
        return self

    def _mean_width(self, top: float, bottom: float, inset: float) -> float:
        """Between two depths in the upper half, of the outline that is ``inset`` m in from the outside."""
        radius = max(self.corner_radius - inset, 0.0)
        if bottom <= inset:
            return 0.0
        if top >= self.corner_radius or not radius:
            return self.width - 2 * inset
        flat = self.width - 2 * self.corner_radius
        return flat + disc_width(2 * radius, self.corner_radius, top, bottom)

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """A flange, both webs, and the other flange. Round corners are cut into strips of exact area."""
        wall, radius = self.thickness, self.corner_radius
        upper = [
            Rectangle(*cut, self._mean_width(*cut, 0.0) - self._mean_width(*cut, wall))
            for cut in (_strips((0.0, wall, radius)) if radius else [(0.0, wall)])
        ]
        return _mirrored(upper, 2 * wall, self.depth)

    @property
    def web_area(self) -> float:
        """Of both webs between the flanges, in m2. Round corners cap it at their share of the area."""
        share = self.depth / (self.depth + self.width)
        return min(2 * self.thickness * (self.depth - 2 * self.thickness), share * self.area)

    @property
    def weak_inertia(self) -> float:
        return self.model_copy(update={"width": self.depth, "depth": self.width}).inertia

    @property
    def torsion_constant(self) -> float:
        """Bredt's 4 A^2 t / s, for the area A and the length s of the walls' centre line."""
        width, depth = self.width - self.thickness, self.depth - self.thickness
        radius = max(self.corner_radius - self.thickness / 2, 0.0)
        enclosed = width * depth - (4 - math.pi) * radius**2
        return 2 * self.thickness * enclosed**2 / (width + depth - (4 - math.pi) * radius)


class SteelTube(SteelShape, Drawn):
    """A circular hollow section. A pressure acts on its whole diameter, with no factor for its shape."""

    type: Literal["steel-tube"]
    """May be left out beside a `name`."""
    name: str | None = None
    """A [standard size](design-check.md#sections) (CHS, round HSS), in place of the dimensions."""
    diameter: Length
    """Outside."""
    thickness: Length
    """Of its wall, as used in design."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return _with_named_sizes(given, "steel-tube", cls.model_fields)

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        if 2 * self.thickness >= self.diameter:
            raise FieldError("thickness", "leaves no hollow; reduce it")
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
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Strips across it."""
        return ring_strips(self.diameter, self.diameter - 2 * self.thickness)

    @property
    def web_area(self) -> float:
        """Half of its area (AISC 360, G5), in m2."""
        return self.area / 2

    @property
    def weak_inertia(self) -> float:
        return self.inertia


class SteelFlat(SteelShape, Drawn):
    """A flat bar, or a strip of plate that spans one way."""

    type: Literal["steel-flat"]
    """Must be given."""
    width: Length
    """Facing the load."""
    depth: Length
    """In the direction of the load: a plate's thickness."""

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Itself."""
        return (Rectangle(0.0, self.depth, self.width),)

    @property
    def web_area(self) -> float:
        """In m2: two thirds of it, past which shear would reduce its moment (UFC 3-340-02 eq. 5-23)."""
        return 2 / 3 * self.area

    @property
    def weak_inertia(self) -> float:
        return self.area * self.width**2 / 12

    @property
    def torsion_constant(self) -> float:
        """b t^3 (1/3 - 0.21 t / b), for the longer side b and the shorter t."""
        short, long = sorted((self.width, self.depth))
        return long * short**3 * (1 / 3 - 0.21 * short / long)


class SteelProperties(SteelShape, Outline):
    """A symmetric steel section known by its properties. It is analysed as the I section that has them."""

    type: Literal["steel-properties"]
    """Must be given."""
    width: Length
    """Facing the load."""
    depth: Length
    """Overall."""
    area: Area
    """Gross."""
    inertia: Annotated[float, Field(gt=0), BeforeValidator(InUnit("m^4"))]
    """About the axis of bending."""
    plastic_modulus: Annotated[float, Field(gt=0), BeforeValidator(InUnit("m^3"))]
    """About the same axis."""
    web_area: Area
    """What carries shear."""

    @model_validator(mode="after")
    def _can_exist(self) -> Self:
        if self.web_area > self.area:
            raise FieldError("web_area", "is more than the area; check its unit")
        parts = self.rectangles
        modelled = sum(each.area for each in parts)
        if min(each.width for each in parts) <= 0 or abs(modelled / self.area - 1) > 0.05:
            problem = (
                "fits no symmetric section that has this depth, area and inertia; check their "
                "units, and that it is not the elastic modulus"
            )
            raise FieldError("plastic_modulus", problem)
        return self

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Flanges B wide, and a web B - W wide over a share k of the depth h.

        A / h, 4 Z / h^2 and 12 I / h^3 are B - W k, B - W k^2 and B - W k^3. Rounded properties can
        put k out of bounds; then Z and I are matched, and the area nearly.
        """
        depth = self.depth
        first, second = self.area / depth, 4 * self.plastic_modulus / depth**2
        third = 12 * self.inertia / depth**3
        share = min(max((third - second) / (second - first or math.inf), 0.05), 0.99)
        hollow = (third - second) / (share**2 * (1 - share))
        flange, edge = second + hollow * share**2, depth * (1 - share) / 2
        return (
            Rectangle(0.0, edge, flange),
            Rectangle(edge, depth - edge, flange - hollow),
            Rectangle(depth - edge, depth, flange),
        )


SteelSection = SteelI | SteelChannel | SteelBox | SteelTube | SteelFlat | SteelProperties
