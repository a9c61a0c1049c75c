"""Steel sections. ``web_area`` is what carries shear, and ``width`` faces the load."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from workbench.errors import FieldError
from workbench.fields import Amount, Area, InUnit, Length, Offset
from workbench.materials.outline import Drawn, Outline, Rectangle, ring_strips
from workbench.materials.rolled_sections import DIMENSIONS, rolled_section

# A root fillet's centroid lies this many radii from the flange.
_FILLET_CENTROID = (10 - 3 * math.pi) / (12 - 3 * math.pi)


class SteelI(Drawn):
    """A steel I section bent about its strong axis, taken as compact and braced."""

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
        given = {"name": given} if isinstance(given, str) else given
        if not isinstance(given, dict) or not isinstance(given.get("name"), str):
            return given
        if both := [key for key in given if key in DIMENSIONS or key.startswith("bottom")]:
            raise FieldError(both[0], "is given beside a catalogue name; keep one or the other")
        try:
            sizes = rolled_section(given["name"]).dimensions
        except ValueError as error:
            raise FieldError("name", str(error)) from None
        return given | {key: Amount(size, "m") for key, size in sizes.items()}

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


class SteelBox(Drawn):
    """A rectangular hollow section, with square corners."""

    type: Literal["steel-box"]
    """Must be given."""
    width: Length
    """Overall, facing the load."""
    depth: Length
    """Overall."""
    thickness: Length
    """Of its walls, as used in design."""

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        if 2 * self.thickness >= min(self.width, self.depth):
            raise FieldError("thickness", "leaves no hollow; reduce it, or use steel-flat")
        return self

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """A flange, both webs, and the other flange."""
        wall, lower = self.thickness, self.depth - self.thickness
        flanges = Rectangle(0.0, wall, self.width), Rectangle(lower, self.depth, self.width)
        return flanges[0], Rectangle(wall, lower, 2 * wall), flanges[1]

    @property
    def web_area(self) -> float:
        """Of both webs between the flanges, in m2."""
        return self.rectangles[1].area


class SteelTube(Drawn):
    """A circular hollow section. A pressure acts on its whole diameter, with no factor for its shape."""

    type: Literal["steel-tube"]
    """Must be given."""
    diameter: Length
    """Outside."""
    thickness: Length
    """Of its wall, as used in design."""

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


class SteelFlat(Drawn):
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


class SteelProperties(Outline):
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


SteelSection = SteelI | SteelBox | SteelTube | SteelFlat | SteelProperties
