"""``kind = "member"``: a beam, a column, a one-way slab or wall, or a panel."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from workbench.errors import FieldError
from workbench.fields import (
    Block,
    Force,
    InUnit,
    Keyword,
    Length,
    Ratio,
    RotationalStiffness,
    Stiffness,
    amount_text,
    tidy_keyword,
)
from workbench.io.numbers import split_number
from workbench.loads.shapes import Face, MemberLoad, SideOnLoad
from workbench.materials.masonry_sections import MasonrySection
from workbench.materials.material import Material
from workbench.materials.panel_section import PanelSection
from workbench.materials.properties import Concrete, Masonry, Steel
from workbench.materials.rc_sections import RcRectangle, RcSection
from workbench.materials.rolled_sections import type_named
from workbench.materials.section_moduli import shear_area
from workbench.materials.steel_sections import SteelSection
from workbench.memo import remembered
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.results import Measure
from workbench.schema.case import Analysis
from workbench.schema.component import ComponentCase, material_type
from workbench.units import has_dimension

Supports = Literal["simple", "fixed", "propped", "cantilever"]
Loading = Literal["uniform", "mid-point", "third-points", "tip"]

_PER_AREA = ("added_mass", "dead_load")  # The keys that may be given so.
_POINTS = {"mid-point": (0.5,), "third-points": (1 / 3, 2 / 3), "tip": (1.0,)}
LOADINGS = {
    "simple": ("uniform", "mid-point", "third-points"),
    "fixed": ("uniform", "mid-point"),
    "propped": ("uniform", "mid-point"),
    "cantilever": ("uniform", "tip"),
}
# Of the gross section's strength: ACI 318's bound on a flexural member, assumed for steel too.
_COMPRESSED = 0.1
_EFFECTIVE_LENGTH = {"simple": 1.0, "fixed": 0.5, "propped": 0.6992, "cantilever": 2.0}


def _restraint(given: object, info: ValidationInfo) -> object:
    word = tidy_keyword(given)
    if word in ("none", "rigid"):
        return word
    try:
        stiffness = InUnit("N/m")(given, info)
    except ValueError:
        stiffness = 0.0
    if stiffness <= 0:
        raise ValueError('give "none", "rigid" or a positive stiffness such as "500 kN/mm"')
    return stiffness


def _is_per_area(given: object) -> bool:
    return isinstance(given, str) and has_dimension(split_number(given)[1], ("Pa",))


@dataclass(frozen=True)
class _AlongTheSpan(InUnit):
    """Reads an amount per length, or one per area in ``per_area``, which acts over the loaded width."""

    per_area: str

    def __call__(self, text: object, info: ValidationInfo) -> float:
        if not _is_per_area(text):
            return super().__call__(text, info)
        if not (width := info.data.get("loaded_width")):
            raise ValueError("is per area, so it needs a width; give member.loaded_width")
        return float(InUnit(self.per_area)(text, info) * width)


AddedMass = Annotated[float, Field(ge=0), BeforeValidator(_AlongTheSpan("kg/m", "kg/m^2"))]
DeadLoad = Annotated[float, Field(ge=0), BeforeValidator(_AlongTheSpan("N/m", "Pa"))]


class Member(Block):
    """The span and how it is held. Its weight acts across the span only if `dead_load` says so."""

    by_column = True

    span: Length
    """Clear, between supports."""
    supports: Annotated[Supports, Keyword]
    """`propped` is fixed at one end and pinned at the other."""
    loading: Annotated[Loading, Keyword] = "uniform"
    """Where the load acts. For point loads, the load is their total force."""
    loaded_width: Length | None = None
    """Over which a pressure acts. Default: the section's width."""
    added_mass: AddedMass = 0.0
    """Cladding or slab that moves with the member. It may be per area, if `loaded_width` is given."""
    dead_load: DeadLoad = 0.0
    """On before the blast and in its direction. Include self-weight. It adds no mass, and may be per area."""
    axial_load: Force = 0.0
    """Constant, through the elastic centroid. Compression is positive."""
    axial_restraint: Annotated[Literal["none", "rigid"] | float, BeforeValidator(_restraint)] = (
        "none"
    )
    """Against the ends moving together or apart once the axial load is on; or a stiffness."""
    unbraced_length: Length | None = None
    """Between the braces that hold both faces sideways. Default: it is assumed to be braced enough."""
    damping_ratio: Ratio = Field(0.0, ge=0, lt=1)
    """Viscous and proportional to mass, as a share of critical in the first mode."""
    rotational_stiffness: RotationalStiffness | None = None
    """Of a spring in place of each fixed end, or at both ends of a `simple` span. Default: no spring."""
    support_stiffness: Stiffness | None = None
    """Of each support, across the span and either way. Default: the supports do not move."""
    gap: Annotated[float, Field(ge=0), BeforeValidator(InUnit("m"))] = 0.0
    """Between the top of a masonry wall and its `axial_restraint`. The wall arches once it has closed."""

    @model_validator(mode="before")
    @classmethod
    def _has_ends_for_its_springs(cls, given: object) -> object:
        """A simple span with rotational springs is the same member as a fixed one with them."""
        if not (isinstance(given, dict) and given.get("rotational_stiffness") is not None):
            return given
        if tidy_keyword(given.get("loading")) == "third-points":
            problem = (
                "cannot go with third-point loads, which need ends that turn freely; remove it"
            )
            raise FieldError("rotational_stiffness", problem)
        is_simple = tidy_keyword(given.get("supports")) == "simple"
        return given | {"supports": "fixed"} if is_simple else given

    _has_area_loads: bool = False

    @model_validator(mode="wrap")
    @classmethod
    def _notes_area_loads(cls, given: object, handler: Callable[[object], Self]) -> Self:
        member = handler(given)
        if isinstance(given, dict):
            member._has_area_loads = any(map(_is_per_area, map(given.get, _PER_AREA)))
        return member

    @property
    def has_area_loads(self) -> bool:
        """Whether its added mass or dead load was given per area, and so took the loaded width."""
        return self._has_area_loads

    @model_validator(mode="after")
    def _is_a_known_system(self) -> Self:
        if self.loading not in LOADINGS[self.supports]:
            allowed = ", ".join(LOADINGS[self.supports])
            raise FieldError("loading", f"with {self.supports} supports, use one of {allowed}")
        if self.supports == "cantilever" and self.axial_restraint != "none":
            raise FieldError("axial_restraint", "a cantilever's tip is free; remove it")
        if self.gap and self.axial_restraint == "none":
            raise FieldError(
                "gap", 'is to a restraint; add axial_restraint = "rigid", or remove it'
            )
        return self

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        if isinstance(self.axial_restraint, str):
            return given
        return given | {"axial_restraint": amount_text(self.axial_restraint, "N/m")}

    @property
    def restraint_stiffness(self) -> float:
        """In N/m: zero if the ends slide freely, infinite if they cannot."""
        restraint = self.axial_restraint
        return (
            {"none": 0.0, "rigid": math.inf}[restraint] if isinstance(restraint, str) else restraint
        )

    @property
    def has_springs(self) -> bool:
        """Whether its supports give, in rotation or across the span."""
        return bool(self.rotational_stiffness or self.support_stiffness)

    @property
    def moves_bodily(self) -> bool:
        """Whether its supports let it move without bending: across the span, or about a cantilever's root."""
        return self.has_springs if self.supports == "cantilever" else bool(self.support_stiffness)

    @property
    def end_flexibility(self) -> float:
        """How far the supports let a fixed end turn against the chord, in rad for each N.m of its moment.

        The moment M at a propped member's fixed end also moves its two supports apart by 2 M / (k L).
        """
        tilt = 0.0
        if self.supports == "propped" and self.support_stiffness:
            tilt = 2 / (self.support_stiffness * self.span**2)
        return 1 / (self.rotational_stiffness or math.inf) + tilt

    @property
    def half_span(self) -> float:
        """From a support to the greatest deflection, in m: the whole of a cantilever."""
        return self.span if self.supports == "cantilever" else self.span / 2

    @property
    def arm(self) -> float:
        """From a support to the nearest hinge, in m, over which displacement is support rotation.

        UFC 3-340-02 Table 3-5.
        """
        return self.span / 3 if self.loading == "third-points" else self.half_span

    @property
    def load_points(self) -> tuple[float, ...]:
        """Where its point loads act, as shares of the span; none if the load is spread."""
        return _POINTS.get(self.loading, ())

    @property
    def equivalent_dead_load(self) -> float:
        """The total load in N, laid out as the blast is, that does the dead load's work on the mechanism."""
        share = {"uniform": 1.0, "third-points": 0.75}.get(self.loading, 0.5)
        return share * self.dead_load * self.span

    @property
    def support_share(self) -> float:
        """Of a total load, what one support takes, before any share from a propped member's moment."""
        return 1.0 if self.supports == "cantilever" else 0.5

    @property
    def collapse_deflection(self) -> float:
        """In m, either way: beyond it the member has collapsed, by any method."""
        return self.arm * math.tan(COLLAPSE_ROTATION)


class MemberSettings(Analysis):
    """How a member is analysed."""

    shear_deformation: bool = False
    """Whether to include elastic deformation in shear, and the sections' rotary inertia. Default: `false`."""


class MemberCase(ComponentCase):
    """A prismatic member bent in one plane."""

    by_column = True

    member: Member
    section: Annotated[
        RcSection | SteelSection | MasonrySection | PanelSection, Field(discriminator="type")
    ]
    concrete: Concrete | None = None
    """Needed by an RC section."""
    steel: Steel | None = None
    """Of the section or of its bars. Only an unreinforced wall goes without."""
    masonry: Masonry | None = None
    """Needed by a masonry section."""
    load: MemberLoad
    analysis: MemberSettings = Field(default_factory=MemberSettings)

    design_keys = ("rotation", "ductility", "displacement", "component")

    @model_validator(mode="before")
    @classmethod
    def _is_a_strip_of_its_face(cls, given: Any) -> Any:
        """On a building's face, a load per area acts over the section's own width, as the pressure does."""
        blocks = given if isinstance(given, dict) else {}
        member, section, load = map(blocks.get, ("member", "section", "load"))
        is_side_on = isinstance(load, SideOnLoad) or (
            isinstance(load, dict) and load.get("shape") == "side-on"
        )
        if not (is_side_on and isinstance(member, dict) and isinstance(section, dict)):
            return given
        if "width" in section and any(map(_is_per_area, map(member.get, _PER_AREA))):
            return given | {"member": {"loaded_width": section["width"]} | member}
        return given

    @property
    def shares_blocks(self) -> bool:
        return not isinstance(self.load, SideOnLoad)

    @field_validator("section", mode="before")
    @classmethod
    def _has_a_type(cls, given: object) -> object:
        if isinstance(given, str):
            given = {"name": given}
        if isinstance(given, dict) and "type" not in given:
            if "block" in given:
                return given | {"type": "masonry"}
            by_name = type_named(str(given.get("name", "")))
            return given | {"type": "rc-rectangle" if "bars" in given else by_name}
        return given

    def _check_material(self) -> None:
        """It needs its own blocks and no others, and may have no model for some of the settings."""
        made_of = material_type(self.section)
        for name in ("concrete", "masonry", "steel"):
            is_needed, is_given = name in made_of.__match_args__, getattr(self, name) is not None
            if is_needed and not is_given:
                raise FieldError(name, f"is missing; {made_of.label} needs a [{name}] block")
            if is_given and not is_needed:
                raise FieldError(name, f"is not used by {made_of.label}; remove the block")
        if made_of.stands_upright and self.load.is_overhead:
            raise FieldError(
                "load.face", f"is the roof, and {made_of.label} stands upright; correct it"
            )
        if self.member.gap and not made_of.only_bears:
            raise FieldError("member.gap", f"is not modelled for {made_of.label}; remove it")
        for field, reason in self.material.unmodelled.items():
            name, key = field.split(".")
            block = getattr(self, name)
            if getattr(block, key) != type(block).model_fields[key].default:
                raise FieldError(field, f"{reason}; remove it")
        if self.member.axial_load < 0 and not self.steel_area:
            problem = f"is a tension, which {made_of.label} cannot carry; compression is positive"
            raise FieldError("member.axial_load", problem)

    def check_blocks(self) -> None:
        self._check_material()
        if self.has_support_bars and self.member.supports not in ("fixed", "propped"):
            problem = "are for a fixed or propped member; give these as the section's bars"
            raise FieldError("section.support_bars", problem)
        if self.member.span <= self.section.depth:
            raise FieldError("member.span", "is no longer than the section is deep; check its unit")
        if self.member.loading != "uniform" and self.load.unit != "N":
            raise FieldError("load", "a point load must be a force; give it in kN or kip")
        if self.load.carried_mass and self.member.loading == "uniform":
            points = ", ".join(LOADINGS[self.member.supports][1:])
            raise FieldError("member.loading", f"must be a point for a striker; use {points}")
        self.load.check_face(self.face)
        axial = self.member.axial_load
        if axial:
            limits = {"squash load": self.squash_load, "Euler load": self.euler_load}
            limits = limits if axial > 0 else {"tensile yield load": self.tension_capacity}
            name = min(limits, key=limits.__getitem__)
            if abs(axial) >= limits[name]:
                problem = f"is above capacity, the {name} of {limits[name] / 1e3:.5g} kN; reduce it"
                raise FieldError("member.axial_load", problem)

    def defaults(self, prefix: str = "") -> Iterator[tuple[str, Measure | str]]:
        """As for any block, with the loaded width."""
        yield from super().defaults(prefix)
        if self.member.loaded_width is None and self.load.unit == "Pa":
            yield "member.loaded_width", Measure(self.section.width, "m")

    def cracked(self) -> Self:
        """The same case with no tension in its concrete or masonry."""
        if not self.material.tensile_strength:
            return self
        return self.model_copy(update=self.material.cracked_blocks())

    def with_member(self, **changes: object) -> Self:
        """The same case with these keys of its `[member]` changed, in SI."""
        return self.model_copy(update={"member": self.member.model_copy(update=changes)})

    def on_firm_supports(self) -> Self:
        """The same case without the springs on which the member moves bodily."""
        if not self.member.moves_bodily:
            return self
        firm: dict[str, None] = {"support_stiffness": None}
        if self.member.supports == "cantilever":
            firm["rotational_stiffness"] = None
        return self.with_member(**firm)

    @property
    def is_compressed(self) -> bool:
        """Whether it has too much axial load for the limits of flexure to hold."""
        return self.member.axial_load > 0 and self.member.axial_load > self.slight_axial_load

    @property
    def slight_axial_load(self) -> float:
        """The most compression, in N, with which it is still a flexural member."""
        return _COMPRESSED * min(self.material.strength * self.section.area, self.euler_load)

    @property
    def restraint_stiffness(self) -> float:
        """That of its axial restraint in N/m; zero if its ends cannot pass a force to one."""
        stiffness = self.member.restraint_stiffness
        return stiffness if stiffness and self.material.takes_restraint else 0.0

    @property
    def is_slab(self) -> bool:
        """Whether the rules for RC slabs apply, in place of those for beams."""
        if self.design and self.design.component:
            return self.design.component == "slab"
        return (
            isinstance(self.section, RcRectangle) and self.section.width >= 2 * self.section.depth
        )

    @property
    def component(self) -> str:
        """What it is called in the table of response limits."""
        return self.material.component(self.is_compressed, self.is_slab)

    @property
    @remembered
    def material(self) -> Material:
        return material_type(self.section).of(vars(self))

    @property
    def face(self) -> Face:
        return Face(self.member.span, self.loaded_width)

    @property
    def collapse_deflection(self) -> float:
        return self.member.collapse_deflection

    @property
    def axial_load(self) -> float:
        return self.member.axial_load

    @property
    def dead_load(self) -> float:
        return self.member.equivalent_dead_load

    def contact_time(self) -> float:
        """How long a blow takes, in s. We assume a hundredth of an uncracked simple span's period."""
        return (
            0.02 / math.pi * self.member.span**2 * math.sqrt(self.line_mass / self.gross_rigidity)
        )

    def stopping_time(self, mass: float, momentum: float) -> float:
        """The time in s that a far weaker and softer member would take to stop a mass with this momentum."""
        span = self.member.span
        resistance = 0.1 * self.tension_capacity * self.section.depth / span
        stiffness = 0.03 * self.gross_rigidity / span**3
        return momentum / resistance + 2 * math.pi * math.sqrt(
            (mass + self.line_mass * span) / stiffness
        )

    @property
    def has_support_bars(self) -> bool:
        """Whether the section at a fixed end is not that of the span."""
        return self.material.has_support_bars

    @property
    def line_mass(self) -> float:
        """In kg/m, with the added mass."""
        return self.material.density * self.section.area + self.member.added_mass

    @property
    def own_mass(self) -> float:
        return self.material.density * self.section.area * self.member.span

    @property
    def force_per_load(self) -> float:
        """What turns the load into a total force in N."""
        span = self.member.span
        return {"Pa": span * self.loaded_width, "N/m": span, "N": 1.0}[self.load.unit]

    @property
    def loaded_width(self) -> float:
        """Over which a pressure acts, in m."""
        return self.member.loaded_width or self.section.width

    @property
    def striker_mass(self) -> float:
        """Compatibility only: the former name of ``load.carried_mass``, in kg."""
        return self.load.carried_mass

    @property
    def steel_area(self) -> float:
        """Of the bars or of the steel section, in m2."""
        return self.material.steel_area

    @property
    def tension_capacity(self) -> float:
        """The static yield force of all the steel, in N."""
        return self.material.tension_capacity

    @property
    def squash_load(self) -> float:
        """The static strength of a short length in compression, in N."""
        return self.material.squash_load

    @property
    def gross_rigidity(self) -> float:
        """EI of the uncracked section without its bars, in N.m2."""
        return self.material.modulus * self.section.inertia

    @property
    def shear_rigidity(self) -> float:
        """G As of the uncracked section in N, with G = E / (2 + 2 nu); infinite if shear is left out."""
        if not self.analysis.shear_deformation:
            return math.inf
        material = self.material
        return material.modulus / (2 + 2 * material.poisson_ratio) * shear_area(material.section)

    @property
    def rotary_inertia(self) -> float:
        """Of the section, for each metre of span, in kg.m; zero if shear deformation is left out."""
        is_counted = self.analysis.shear_deformation
        return self.material.density * self.section.inertia if is_counted else 0.0

    @property
    def fixity(self) -> float:
        """The share r of a span's elastic fixed-end moment that its springs leave; one if there are none.

        For an end's flexibility f, r = 1 / (1 + 2 EI f / L), with 3 in place of 2 if it is propped.
        """
        member = self.member
        if not member.has_springs:
            return 1.0
        factor = {"fixed": 2, "propped": 3}.get(member.supports, 0)
        return 1 / (1 + factor * self.gross_rigidity * member.end_flexibility / member.span)

    @property
    def propped_hinge_limit(self) -> float:
        """How far from its fixed end the span of a propped member can hinge, as a share of its length.

        On springs, a uniform load's greatest elastic moment is at 1/2 + r/8. A rigid end sets no limit.
        """
        return 0.5 + self.fixity / 8 if self.member.end_flexibility else 1.0

    @property
    def euler_load(self) -> float:
        """pi^2 EI / (K L)^2 of the gross section in the plane of bending, in N, less what springs take."""
        member = self.member
        length = _EFFECTIVE_LENGTH[member.supports] * member.span
        load = math.pi**2 * self.gross_rigidity / length**2
        if member.has_springs:
            load = _buckling_on_springs(member, self.gross_rigidity, load)
        # Engesser's formula.
        return load / (1 + load / self.shear_rigidity)


def _buckling_on_springs(member: Member, rigidity: float, on_rigid_supports: float) -> float:
    """The elastic buckling load in N of a member whose supports give, to a few per cent.

    A braced span goes from the pinned load Pe to that with rigid ends as 2 s / (pi^2 + 2 s) goes from 0
    to 1 at each end, with s = kr L / EI. If it sways, bending and each rotational spring's kr / L act in
    series, and two supports of stiffness k add k L / 2.
    """
    span, spring = member.span, member.rotational_stiffness or math.inf
    pinned = math.pi**2 * rigidity / span**2
    ends = {"simple": 0, "fixed": 2}.get(member.supports, 1)
    braced, swaying = pinned, 0.0
    if ends:
        fixity = 1 / (1 + pinned * span / (2 * spring))
        braced *= (1 + ((on_rigid_supports / pinned) ** (1 / ends) - 1) * fixity) ** ends
        swaying = 1 / (4 / (ends**2 * pinned) + span / (ends * spring))
    if member.supports == "cantilever":
        return swaying
    return min(braced, swaying + (member.support_stiffness or math.inf) * span / 2)
