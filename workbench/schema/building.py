"""``kind = "building"``: components under one side-on load, and what carries what."""

from collections.abc import Callable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_serializer,
    field_validator,
)

from workbench.errors import FieldError
from workbench.fields import Block, Length
from workbench.hints import spelt_as, suggest
from workbench.loads.pulses import Friedlander
from workbench.loads.shapes import Box, FaceName, SideOnLoad, SiteLoad, load_of
from workbench.schema.bearing import Bearing, Carried, Placed, bearings_on
from workbench.schema.case import Case
from workbench.schema.member import MemberCase
from workbench.schema.written import written_form
from workbench.size_limits import MAX_COMPONENTS

COMPONENT_KINDS = ("member", "plate", "oscillator", "frame")
# It stands in for a support's load until what that carries has been analysed.
_AWAITED = load_of(Friedlander(1.0, 1.0), "N")
_Listed = BeforeValidator(lambda given: [given] if isinstance(given, str | dict) else given)


class Component(Block):
    """A member, plate, oscillator or frame with no `[load]`. Its other keys are those of its own kind."""

    name: str = Field(min_length=1, max_length=200, coerce_numbers_to_str=True)
    """Labels its rows, and is what `carries` calls it."""
    file: str | None = None
    """A case file to take it from. Keys that are written beside this replace those in the file."""
    face: FaceName | None = None
    """The face whose pressure it takes. A frame takes the front less the rear."""
    along: Length | None = None
    """How far it extends along the wave, on the roof or a side. Default: its span, or a plate's `length`."""
    carries: Annotated[tuple[Carried, ...], _Listed] = ()
    """The components whose reactions it takes. Only a member carries others."""

    _case: Case
    _had_load: bool = False

    @property
    def case(self) -> Case:
        """Under the load on its face, if it has one, and with nothing of what it carries."""
        return self._case

    @property
    def had_load(self) -> bool:
        """Whether its file has a load of its own, which the building's replaces."""
        return self._had_load

    @field_serializer("file")
    def _fingerprint(self, file: str | None) -> str:
        """A stored result depends on the case, and not on where that is written."""
        return self._case.model_dump_json()

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        bare = self._case.model_copy(update={"load": None})
        return written_form(bare) | {key: each for key, each in given.items() if key != "file"}


def _as_column(case: Case) -> Case:
    """Whether its limit holds is known only with its axial load, so here it may be a beam's or a column's."""
    if case.design and isinstance(case, MemberCase):
        try:
            case.design.check_keys(case.design_keys, case.component)
        except FieldError:
            case.design.check_keys(case.design_keys, case.material.component(True, case.is_slab))
    return case


def _with_case(
    own: Component, keys: dict[str, Any], load: SiteLoad, box: Box, part: Callable[..., Any]
) -> Component:
    """``part`` gives the source of a component from its keys and its file."""
    source = part(keys, own.name, own.file)
    if source.data.get("kind") not in COMPONENT_KINDS:
        raise FieldError("kind", f"must be one of {', '.join(COMPONENT_KINDS)}; correct it")
    if "load" in keys:
        raise FieldError("load", "comes from the building; remove it, and give a face or carries")
    if not (own.face or own.carries):
        raise FieldError("face", f"is missing, so {own.name!r} has no load; give a face or carries")
    if own.along and not own.face:
        raise FieldError("along", "belongs to a face; give one, or remove it")
    own._had_load, on_face = "load" in source.data, None
    if own.face:
        place: dict[str, Any] = {"building": box, "face": own.face}
        place |= {"along": own.along} if own.along else {}
        given = {name: getattr(load, name) for name in load.model_fields_set}
        on_face = SideOnLoad.model_construct(**given, **place)
    source = source.with_values({"load": on_face or _AWAITED})
    if any(each.is_axial for each in own.carries) and "design" in source.data:
        case = source.with_values({"design": None}).parse()
        own._case = _as_column(case.model_copy(update={"design": source.parse_design()}))
    else:
        own._case = source.parse()
    return own


class BuildingCase(Case):
    """A [closed building](buildings.md) under a side-on load. Each component has its own `design`."""

    building: Box
    load: SiteLoad
    components: tuple[Component, ...] = Field(
        alias="component", min_length=1, max_length=MAX_COMPONENTS
    )
    """Each under `[[component]]`."""

    @field_validator("components", mode="wrap")
    @classmethod
    def _reads_each_case(
        cls, given: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        given = [given] if isinstance(given, dict) else given
        if not (isinstance(given, list) and all(isinstance(each, dict) for each in given)):
            return validate(given)
        own = Component.model_fields
        listed = validate([{key: each[key] for key in own if key in each} for each in given])
        if not {"load", "building"} <= info.data.keys():
            return listed  # The error in that block is the one to report.
        blocks = (info.data["load"], info.data["building"], (info.context or {})["part"])
        for number, (component, keys) in enumerate(zip(listed, given, strict=True), start=1):
            try:
                _with_case(component, {key: keys[key] for key in keys if key not in own}, *blocks)
            except FieldError as error:
                raise FieldError(f"{number}.{error.field}", str(error)) from None
        return listed

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        return {"component" if key == "components" else key: each for key, each in given.items()}

    def check_blocks(self) -> None:
        if self.design:
            raise FieldError("design", "belongs to each component; move it there")
        names = [each.name for each in self.components]
        for number, component in enumerate(self.components, start=1):
            if names.index(component.name) != number - 1:
                problem = f"{component.name!r} is used twice; give each component its own"
                raise FieldError(f"component.{number}.name", problem)
            for place, carried in enumerate(component.carries, start=1):
                if spelt_as(carried.component, names) not in names:
                    problem = f"{carried.component!r} is no component; {suggest(carried.component, names)}"
                    raise FieldError(f"component.{number}.carries.{place}.component", problem)
        try:
            self.stages()
        except CycleError as circle:
            path = " carries ".join(map(repr, reversed(circle.args[1])))
            field = f"component.{names.index(circle.args[1][0]) + 1}.carries"
            raise FieldError(field, f"goes in a circle: {path}; remove one link") from None
        for number, component in enumerate(self.components, start=1):
            try:
                self.bearings(component)
            except FieldError as error:
                raise FieldError(f"component.{number}.{error.field}", str(error)) from None

    @property
    def has_verdict(self) -> bool:
        return True

    @property
    def by_name(self) -> Mapping[str, Component]:
        """Its components, in the order of the file."""
        return {each.name: each for each in self.components}

    def carried_by(self, support: Component) -> Iterator[Component]:
        """One for each entry of its ``carries``."""
        known = self.by_name
        return (known[spelt_as(each.component, known)] for each in support.carries)

    def stages(self) -> list[list[Component]]:
        """The components from the faces down. Each stage carries only those of the stages before it."""
        above = {
            name: [each.name for each in self.carried_by(support)]
            for name, support in self.by_name.items()
        }
        sorter, stages = TopologicalSorter(above), []
        sorter.prepare()
        while ready := sorter.get_ready():
            stages.append([each for each in self.components if each.name in ready])
            sorter.done(*ready)
        return stages

    def bearings(self, support: Component) -> list[Bearing]:
        """How each thing that a component carries bears on it."""
        return bearings_on(support, list(self.carried_by(support)), self)

    def _across(self, component: Placed) -> Iterator[tuple[Carried, Component]]:
        own = self.by_name[component.name]
        pairs = zip(own.carries, self.carried_by(own), strict=True)
        return (each for each in pairs if not each[0].is_axial)

    def is_level(self, component: Placed) -> bool:
        """Whether the roof's load bends it, directly or by what it carries. Anything else is upright."""
        return component.face == "roof" or any(
            self.is_level(each) for _, each in self._across(component)
        )

    def tributary_width(self, component: Placed) -> float | None:
        """The width of face in m that loads a member, directly or by what it carries; None if not known."""
        if not isinstance(case := component.case, MemberCase):
            return None
        widths = [case.loaded_width] if component.face else []
        for given, carried in self._across(component):
            if not isinstance(above := carried.case, MemberCase):
                return None
            widths.append(given.sides * above.member.support_share * above.member.span)
        return sum(widths) or None
