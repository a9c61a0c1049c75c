"""How one component of a building bears on another: where, and how many of its reactions that comes to."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, NamedTuple, Protocol

import numpy as np
from pydantic import Field, model_validator

from workbench.errors import FieldError
from workbench.fields import Block, Keyword, Length, Ratio
from workbench.schema.case import Case
from workbench.schema.member import LOADINGS, Loading, Member, MemberCase
from workbench.schema.plate import PlateCase

_WHOLE = 0.02  # Our allowance: a span within this share of a bay of a whole number has that many.
_BY_BAYS: dict[int, Loading] = {1: "tip", 2: "mid-point", 3: "third-points"}
_MOST_BAYS = 200


class Carried(Block):
    """One component that a member carries."""

    component: str = Field(coerce_numbers_to_str=True)
    """Its name."""
    sides: Ratio = Field(1.0, gt=0, le=4)
    """How many of it bear at each place: 2 if it spans away on both sides."""
    spacing: Length | None = None
    """Between beams along the support. Default: it is a strip or a plate, which bears all along it."""
    edge: Annotated[Literal["left", "right", "bottom", "top"], Keyword] | None = None
    """Of a plate. Default: the edge that takes most."""
    way: Annotated[Literal["lateral", "axial"], Keyword] = Field("lateral", alias="as")
    """Whether it bends the support, or presses on its end as on a column."""

    @model_validator(mode="before")
    @classmethod
    def _may_be_a_name(cls, given: object) -> object:
        return {"component": given} if isinstance(given, str) else given

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        return {"as" if key == "way" else key: each for key, each in given.items()}

    @property
    def is_axial(self) -> bool:
        """Whether it presses along the support."""
        return self.way == "axial"


class Placed(Protocol):
    """A component in its building."""

    @property
    def name(self) -> str: ...

    @property
    def face(self) -> str | None: ...

    @property
    def carries(self) -> Sequence[Carried]: ...

    @property
    def case(self) -> Case: ...


class Layout(Protocol):
    """What the whole building says of one of its components."""

    def is_level(self, component: Placed) -> bool: ...

    def tributary_width(self, component: Placed) -> float | None: ...


class Bearing(NamedTuple):
    """The support takes this ``multiple`` of the reaction of ``carried``, laid out as ``loading`` says.

    For a plate, whose reaction is per metre, the multiple is in m. Where that spreads beams over the span,
    it includes the factor ``crowding`` for their worst placing. ``at_ends`` more bear directly over each
    end of the support, and so go to whatever carries that. ``places`` are where beams bear, as shares of
    the span. If it ``is_in_line``, the support takes its axial force, and not its reaction.
    """

    carried: Placed
    given: Carried
    multiple: float
    loading: Loading = "uniform"
    at_ends: float = 0.0
    places: tuple[float, ...] = ()
    crowding: float = 1.0
    is_in_line: bool = False


def _is_flat(case: Case) -> bool:
    return isinstance(case, MemberCase) and case.section.width >= 2 * case.section.depth


def _is_strip(carried: Placed) -> bool:
    """Whether it is part of a slab or a wall. A wide beam is known by taking load from beyond its width."""
    case = carried.case
    if not (isinstance(case, MemberCase) and _is_flat(case)):
        return False
    is_wall = any(each.is_axial for each in carried.carries)
    return bool(carried.face or is_wall) and case.loaded_width <= (1 + _WHOLE) * case.section.width


def _is_bent(carried: Placed) -> bool:
    """Whether any load acts across it: that of a face, or of something that it carries."""
    return bool(carried.face) or not all(each.is_axial for each in carried.carries)


def _has_axial_force(carried: Placed) -> bool:
    case = carried.case
    is_loaded = isinstance(case, MemberCase) and bool(case.axial_load)
    return is_loaded or any(each.is_axial for each in carried.carries)


def _width(carried: Placed) -> float | None:
    """The width in m that one of its reactions stands for; None if it is a beam or an oscillator."""
    case = carried.case
    if isinstance(case, PlateCase):
        return 1.0
    return case.loaded_width if isinstance(case, MemberCase) and carried.face else None


def _bays(member: Member, spacing: float) -> tuple[float, bool]:
    """The span over the spacing, and whether that is a whole number."""
    bays = member.span / spacing
    is_whole = abs(bays - round(bays)) <= _WHOLE and bays > 0.5
    return (round(bays) if is_whole else bays), is_whole


def _beam_places(member: Member, spacing: float) -> tuple[tuple[float, ...], float]:
    """Where beams at a spacing bear, and their effect over that of the same load spread evenly.

    A whole number of bays starts from the supports, and spreading it never understates the moment. Any
    other number is taken at its worst, with a beam at mid-span. A cantilever has a beam at its tip.
    """
    bays, is_whole = _bays(member, spacing)
    steps = np.arange(math.ceil(bays)) / bays
    if member.supports == "cantilever":
        places = 1 - steps[::-1]
        # Here it is the tip's deflection that spreading would understate most.
        return tuple(places.tolist()), float(4 / 3 * places**2 @ (3 - places) / bays)
    if is_whole:
        return tuple(steps[1:].tolist()), 1.0
    places = np.union1d(0.5 - steps[steps < 0.5], 0.5 + steps[steps < 0.5])
    moment = float(np.minimum(places, 1 - places).sum() / 2)
    return tuple(places.tolist()), max(8 * moment / bays, 1.0)


def shear_gain(member: Member, bearing: Bearing) -> float:
    """The end shear with a beam beside the support, over that of the spread load which stands for them."""
    bays, is_whole = _bays(member, bearing.given.spacing or member.span)
    if is_whole or member.supports == "cantilever":
        return 1.0
    beside = float((1 - np.arange(math.ceil(bays)) / bays).sum())
    return max(beside / (bearing.crowding * bays / 2), 1.0)


def _loading(support: Placed, member: Member) -> Loading:
    """Point loads, if it takes nothing else and the member has that layout. Otherwise all is spread."""
    spacings = {each.spacing for each in support.carries if not each.is_axial}
    if "loading" in member.model_fields_set or support.face or len(spacings) != 1:
        return member.loading
    bays, is_whole = _bays(member, spacings.pop() or math.inf)
    loading = _BY_BAYS.get(round(bays)) if is_whole else None
    return loading if loading and loading in LOADINGS[member.supports] else "uniform"


def _lateral(support: Placed, member: Member, carried: Placed, given: Carried) -> Bearing:
    member = member.model_copy(update={"loading": _loading(support, member)})
    points, sides, spacing = member.load_points, given.sides, given.spacing
    if points and (isinstance(carried.case, PlateCase) or (_is_strip(carried) and not spacing)):
        problem = "is a plate or a strip, which is no point load; remove member.loading"
        raise FieldError("component", problem)
    # The beam over each end is shared with the next span.
    at_ends = sides / 2 if isinstance(carried.case, MemberCase) else 0.0
    if not (spacing or points):
        if not (width := _width(carried)):
            problem = f"is missing, and {carried.name!r} is no strip with a width; give its spacing"
            raise FieldError("spacing", problem)
        return Bearing(carried, given, sides * member.span / width)
    if not spacing:
        return Bearing(carried, given, sides * len(points), member.loading, at_ends, points)
    if member.span > _MOST_BAYS * spacing:
        raise FieldError("spacing", "is very small beside the span; check its unit")
    places, crowding = _beam_places(member, spacing)
    if not places or spacing > (1 + _WHOLE) * member.span:
        raise FieldError("spacing", "leaves no beam within the support's span; check its unit")
    if not points:
        count = sides * crowding * _bays(member, spacing)[0]
        return Bearing(carried, given, count, places=places, crowding=crowding)
    if len(places) != len(points) or not np.allclose(places, points):
        raise FieldError(
            "spacing", f"does not give {member.loading} loading; remove member.loading"
        )
    return Bearing(carried, given, sides * len(points), member.loading, at_ends, points)


def _axial_count(
    support: Placed, case: MemberCase, carried: Placed, given: Carried, layout: Layout
) -> float:
    """A column takes whole reactions. A strip of wall takes those over its own width."""
    above, has_width = carried.case, _is_flat(case) or bool(case.member.loaded_width)
    if given.spacing:
        if not has_width:
            problem = "is not for a column; remove it, or give a strip of wall its loaded_width"
            raise FieldError("spacing", problem)
        return case.loaded_width / given.spacing
    # A narrow strip of wall is solid, and takes pressure over no more than its own width.
    section = case.section
    is_solid = case.material.cracks or math.isclose(section.area, section.width * section.depth)
    is_narrow_wall = support.face and is_solid and case.loaded_width == section.width
    is_wall = _is_flat(case) or bool(is_narrow_wall)
    width = 1.0 if isinstance(above, PlateCase) else None
    if isinstance(above, MemberCase):
        is_narrow = bool(carried.face) and above.loaded_width == above.section.width
        if _is_strip(carried) or (is_narrow and is_wall):
            width = above.loaded_width
    if width and not (has_width or is_wall):
        mend = "add a beam between, or give a strip of wall its loaded_width"
        problem = f"{carried.name!r} is a slab, which cannot bear on a column; {mend}"
        raise FieldError("component", problem)
    if width:
        return case.loaded_width / width
    # Beams are no further apart than the width that loads each, and one may bear wholly on this strip.
    apart = layout.tributary_width(carried) if is_wall else None
    return max(case.loaded_width / apart, 1.0) if apart else 1.0


def _axial(
    support: Placed, case: MemberCase, carried: Placed, given: Carried, layout: Layout
) -> Bearing:
    """A column passes its axial force to the column below, but a roof beam that is also a strut does not."""
    is_parallel = not _is_bent(carried) or layout.is_level(carried) == layout.is_level(support)
    count = given.sides * _axial_count(support, case, carried, given, layout)
    return Bearing(carried, given, count, is_in_line=is_parallel and _has_axial_force(carried))


def _check_carried(support: Placed, carried: Placed, given: Carried, layout: Layout) -> None:
    case = carried.case
    if case.is_frame:
        raise FieldError("component", f"{carried.name!r} is a frame, which stands on the ground")
    if given.edge and not (
        isinstance(case, PlateCase) and given.edge in case.plate.edges.supported
    ):
        raise FieldError("edge", f"is no supported edge of {carried.name!r}; correct or remove it")
    if given.spacing and isinstance(case, PlateCase):
        raise FieldError("spacing", "is not for a plate, which bears along its edge; remove it")
    if not (_is_bent(carried) or given.is_axial):
        problem = f'must be "axial", since {carried.name!r} is a column with no load across it'
        raise FieldError("as", problem)
    own = support.case
    is_wall = isinstance(own, MemberCase) and own.material.stands_upright
    if is_wall and layout.is_level(carried) and not given.is_axial:
        raise FieldError("as", 'must be "axial", since a roof bears on the top of a wall')
    is_standing = _has_axial_force(carried) and not layout.is_level(carried)
    if is_standing and layout.is_level(support) and not given.is_axial:
        problem = (
            f"{carried.name!r} is a column, which no beam can carry here; check that beam by itself"
        )
        raise FieldError("component", problem)


def bearings_on(support: Placed, carried: Sequence[Placed], layout: Layout) -> list[Bearing]:
    """One for each entry of the support's ``carries``. Raises FieldError for one that cannot be."""
    case, found = support.case, []
    for number, (each, given) in enumerate(zip(carried, support.carries, strict=True), start=1):
        if not isinstance(case, MemberCase):
            raise FieldError("carries", f"is for a member, and this is a {case.kind}; give a face")
        try:
            _check_carried(support, each, given, layout)
            found.append(
                _axial(support, case, each, given, layout)
                if given.is_axial
                else _lateral(support, case.member, each, given)
            )
        except FieldError as error:
            raise FieldError(f"carries.{number}.{error.field}", str(error)) from None
    return found
