"""A cold-formed steel panel, as its maker's table gives it."""

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from workbench.errors import FieldError
from workbench.fields import InUnit, Length, Ratio
from workbench.materials.outline import Outline, Rectangle

_STEEL_DENSITY = 7850.0  # kg/m3, by which its weight gives its area.
# Our allowances for a maker's rounding, and for a panel that has a flat sheet under its ribs.
_ROUNDING, _MOST_SHEETS = 1.15, 2.0

Modulus = Annotated[float, Field(gt=0), BeforeValidator(InUnit("m^3"))]


class PanelSection(Outline):
    """A profiled sheet. `webs`, `inertia` and both moduli are those of its `width`."""

    type: Literal["cold-formed-panel"]
    width: Length
    """Facing the load."""
    depth: Length
    """Of the profile, overall."""
    thickness: Length
    """Of the sheet."""
    webs: Ratio = Field(gt=0)
    """Two for each rib. It may be a fraction."""
    inertia: Annotated[float, Field(gt=0), BeforeValidator(InUnit("m^4"))]
    """Effective, at a service stress of 20 ksi."""
    sagging_modulus: Modulus
    """Effective at ultimate, with the loaded face in compression."""
    hogging_modulus: Modulus
    """The same with the other face in compression."""
    weight: Annotated[float, Field(gt=0), BeforeValidator(InUnit("kg/m^2"))]
    """Of the sheet alone, for each unit of area. Finishes go in `added_mass`."""
    end_bearing: Length | None = None
    """Its length on an end support. Default: none is counted on."""
    inner_bearing: Length | None = None
    """Its length on a support over which it is continuous. Default: none is counted on."""
    anchored: bool = False
    """Whether its ends can carry a membrane. Default: `false`."""

    @model_validator(mode="after")
    def _is_a_sheet(self) -> Self:
        if self.depth <= 4 * self.thickness:
            raise FieldError("thickness", "is a quarter of the depth or more; check its unit")
        least = self.thickness * _STEEL_DENSITY
        if self.weight * _ROUNDING < least:
            raise FieldError("weight", "is less than a flat sheet of this thickness; check both")
        # The shortest sheet that has these webs is a zigzag.
        if self.weight * _ROUNDING < least * math.hypot(
            1, self.webs * self.web_height / self.width
        ):
            raise FieldError(
                "webs", "are more than a sheet of this weight can have; give those in this width"
            )
        # No section has more than with all of its steel in its two faces.
        most = _MOST_SHEETS * self._developed_area
        most = _ROUNDING * min(most, self.weight * self.width / _STEEL_DENSITY) * self.depth / 2
        mend = "is more than a sheet of this depth and weight can have; give it for this width"
        for key in ("sagging_modulus", "hogging_modulus"):
            if getattr(self, key) > most:
                raise FieldError(key, mend)
        if self.inertia > most * self.depth / 2:
            raise FieldError("inertia", mend)
        if self.inertia < max(self.sagging_modulus, self.hogging_modulus) * self.depth / 4:
            raise FieldError("inertia", "is too small for the moduli; give all for one width")
        return self

    @property
    def _developed_area(self) -> float:
        """Of one sheet with upright webs, in m2."""
        return self.thickness * (self.width + self.webs * self.depth)

    @property
    def area(self) -> float:
        """Of its steel, from its weight, but no more than one sheet of this profile has; in m2."""
        return min(self.weight * self.width / _STEEL_DENSITY, self._developed_area)

    @property
    def web_height(self) -> float:
        """h = depth - 2 t, in m (UFC 3-340-02 Example 5A-3)."""
        return self.depth - 2 * self.thickness

    @property
    def web_slenderness(self) -> float:
        """h / t."""
        return self.web_height / self.thickness

    @property
    def web_area(self) -> float:
        """Of all its webs, in m2."""
        return self.webs * self.web_height * self.thickness

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """For a drawing: its flats, taken as equal, and its webs side by side."""
        depth, sheet = self.depth, self.thickness
        return (
            Rectangle(0.0, sheet, self.width / 2),
            Rectangle(sheet, depth - sheet, self.webs * sheet),
            Rectangle(depth - sheet, depth, self.width / 2),
        )
