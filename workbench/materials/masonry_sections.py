"""A strip of masonry wall: hollow, partly grouted or solid, with any bars and any veneer."""

import math
from functools import cache
from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, ValidationInfo, model_validator

from workbench.calculation import RECORD, Lines
from workbench.errors import FieldError
from workbench.fields import Amount, Block, Density, InUnit, Length, Ratio
from workbench.materials.outline import Rectangle
from workbench.materials.rc_sections import BarLayer, Reinforced
from workbench.resources import data_rows
from workbench.units import INCH

_JOINT = 0.375 * INCH  # A unit's nominal thickness includes one mortar joint.


class Unit(NamedTuple):
    """A masonry unit before any grouting. Lengths are in m, and ``inertia`` is in m4 for each m of wall.

    ``solid_ratio`` is the solid share of its bed, and ``void_width`` the share of its length that is voids.
    """

    thickness: float
    face_shell: float
    solid_ratio: float
    inertia: float
    void_width: float

    @property
    def core(self) -> float:
        """The depth between its face shells, in m."""
        return self.thickness - 2 * self.face_shell


@cache
def standard_blocks() -> dict[int, Unit]:
    """Those of UFC 3-340-02 Table 6-1, by their nominal thickness in inches."""
    scales = (INCH, INCH, 1.0, INCH**3, 1.0)
    return {
        int(row["nominal"]): Unit._make(
            float(row[name]) * scale for name, scale in zip(Unit._fields, scales, strict=True)
        )
        for row in data_rows("sections", "masonry-blocks.csv")
    }


def _standard_block(nominal: float) -> Unit:
    for inches, unit in standard_blocks().items():
        if math.isclose(nominal, inches * INCH, rel_tol=0.005):
            return unit
    sizes = ", ".join(map(str, standard_blocks()))
    mend = "or give depth, face_shell and solid_ratio for another hollow unit"
    raise FieldError("block", f"is no nominal size in the manual; use one of {sizes} in, {mend}")


class Veneer(Block):
    """An outer leaf that the wall holds. It adds mass and weight, and no strength."""

    thickness: Length
    """Of solid masonry that weighs as much."""
    density: Density
    """Of that masonry."""


class MasonrySection(Reinforced):
    """A strip of a wall that spans from its base to its top."""

    type: Literal["masonry"]
    width: Length
    """Of the strip, along the wall."""
    block: Length | None = None
    """The nominal thickness of a standard hollow block: 4, 6, 8, 10 or 12 in."""
    depth: Length
    """The wall's real thickness. It is solid unless it has a `face_shell`. Default: that of the `block`."""
    face_shell: Length | None = None
    """With `solid_ratio`, describes a hollow unit that is not a standard block."""
    solid_ratio: Ratio | None = Field(None, gt=0, lt=1)
    """The solid share of such a unit's bed."""
    grouted: Ratio = Field(0.0, ge=0, le=1)
    """The share of a hollow wall's cells that are grouted."""
    bars: tuple[BarLayer, ...] = Field((), max_length=4)
    """Vertical, in grouted cells, over the whole span. Default: the wall is unreinforced."""
    veneer: Veneer | None = None
    """Default: none."""

    @model_validator(mode="before")
    @classmethod
    def _looks_up_its_block(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, dict):
            return given
        if "block" not in given:
            if "depth" not in given:
                raise FieldError("block", "is missing; give it, or depth for a solid wall")
            return given
        for key in ("depth", "face_shell", "solid_ratio"):
            if key in given:
                raise FieldError(key, "is given with block, which sets it; keep one")
        try:
            nominal = InUnit("m")(given["block"], info)
        except ValueError as error:
            raise FieldError("block", str(error)) from None
        return given | {"depth": Amount(_standard_block(nominal).thickness, "m")}

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if (self.face_shell is None) != (self.solid_ratio is None):
            missing = "solid_ratio" if self.face_shell else "face_shell"
            raise FieldError(missing, "is missing; give face_shell and solid_ratio, or neither")
        if self.face_shell and 2 * self.face_shell >= (self.solid_ratio or 0.0) * self.depth:
            raise FieldError("face_shell", "leaves no webs within the solid_ratio; check both")
        if self.is_hollow and self.bars and not self.grouted:
            raise FieldError("grouted", "is zero, and only grouted bars count; give their share")
        shell = self.unit.face_shell if self.is_hollow else 0.0
        for number, layer in enumerate(self.bars, start=1):
            if shell and not shell < layer.depth < self.depth - shell:
                problem = "is not within the cells; measure from the loaded face to the centres"
                raise FieldError(f"bars.{number}.depth", problem)
        layers = tuple(
            each.model_copy(update={"area": each.number_across(self.width) * each.bar_area})
            if each.spacing
            else each
            for each in self.bars
        )
        self._check_layers("bars", layers)
        return self if layers == self.bars else self.model_copy(update={"bars": layers})

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        return {key: each for key, each in given.items() if not (self.block and key == "depth")}

    def derived(self) -> dict[str, float | str]:
        """That there are no bars."""
        return {"bars": "none"}

    @property
    def ties(self) -> None:
        """A single leaf has no room for any (UFC 3-340-02 section 6-7.3.4)."""
        return None

    @property
    def support_bars(self) -> None:
        """Its bars are the same throughout."""
        return None

    @property
    def web_width(self) -> float:
        """The width in m of solid masonry that has its net area."""
        return self.net_ratio * self.width

    @property
    def is_hollow(self) -> bool:
        """Whether its units have cells, grouted or not."""
        return bool(self.block or self.face_shell)

    @property
    def has_empty_cells(self) -> bool:
        """Whether any of them is not grouted."""
        return self.is_hollow and self.grouted < 1

    @property
    def nominal_thickness(self) -> float:
        """In m."""
        return self.block or self.depth + _JOINT

    @property
    def unit(self) -> Unit:
        """From the manual's table, or from the dimensions that are given."""
        if self.block:
            return _standard_block(self.block)
        depth, shell, ratio = self.depth, self.face_shell or 0.0, self.solid_ratio or 1.0
        core = depth - 2 * shell
        voids = (1 - ratio) * depth / core
        return Unit(depth, shell, ratio, (depth**3 - voids * core**3) / 12, voids)

    @property
    def grout_ratio(self) -> float:
        """The share of its bed that is grout: (1 - Ar) V (UFC 3-340-02 eq. 6-1)."""
        return (1 - self.unit.solid_ratio) * self.grouted

    @property
    def net_ratio(self) -> float:
        """The share that is units or grout: Ar + (1 - Ar) V (eq. 6-4a)."""
        return self.unit.solid_ratio + self.grout_ratio

    @property
    def area(self) -> float:
        """The net area, in m2."""
        area = self.net_ratio * self.width * self.depth
        if RECORD.is_on:
            lines = Lines(A_r=self.unit.solid_ratio, V_g=self.grouted, b=self.width, h=self.depth)
            lines.note("k_n = A_r + (1 - A_r)*V_g", self.net_ratio, "eq. 6-4a").note(
                "A = k_n*b*h", area
            )
        return area

    @property
    def inertia(self) -> float:
        """In = Im + V psi (T - 2 ts)^3 / 12 (eq. 6-1), over the strip's width, in m4."""
        unit = self.unit
        inertia = self.width * (unit.inertia + self.grouted * unit.void_width * unit.core**3 / 12)
        if RECORD.is_on:
            lines = Lines(b=self.width, h=self.depth, V_g=self.grouted, I_m=unit.inertia)
            grout = " + V_g*k_void*(h - 2*t_s)**3/12" if self.grouted else ""
            line = f"I_n = b*(I_m{grout})" if self.is_hollow else "I_n = b*h**3/12"
            lines.note(line, inertia, "eq. 6-1", k_void=unit.void_width, t_s=unit.face_shell)
        return inertia

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        """Two face shells, and between them the width of webs and grout that makes up the net inertia."""
        depth, shell, core = self.depth, self.unit.face_shell, self.unit.core
        if not self.has_empty_cells:
            return (Rectangle(0.0, depth, self.width),)
        webs = self.width - (self.width * depth**3 - 12 * self.inertia) / core**3
        return (
            Rectangle(0.0, shell, self.width),
            Rectangle(shell, depth - shell, min(webs, self.width)),
            Rectangle(depth - shell, depth, self.width),
        )
