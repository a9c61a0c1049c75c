"""Which of a building's members can be modelled together, and the chains that they make."""

from collections.abc import Iterator
from typing import NamedTuple

from workbench.response import load_path
from workbench.response.rebound import has_one_face
from workbench.schema.bearing import Bearing
from workbench.schema.building import BuildingCase, Component
from workbench.schema.member import MemberCase


class Chain(NamedTuple):
    """A member with all that it carries.

    ``case`` is the member by itself, under all its dead load and without the added mass that stood for what
    it carries. ``dead_reaction`` is what it passes on by statics, in N.
    """

    component: Component
    case: MemberCase
    above: tuple[tuple[Bearing, "Chain"], ...]
    dead_reaction: float

    @property
    def name(self) -> str:
        """That of its lowest member."""
        return self.component.name

    def members(self) -> Iterator["Chain"]:
        """Itself, and then each that it carries, however far up."""
        yield self
        for _, chain in self.above:
            yield from chain.members()

    @property
    def mass(self) -> float:
        """Of one span with all that it carries, in kg."""
        carried = (
            each.multiple * up.case.member.support_share * up.mass for each, up in self.above
        )
        return self.case.line_mass * self.case.member.span + sum(carried)


def chain_of(building: BuildingCase, component: Component) -> Chain | None:
    """None unless it, and all that it carries, are members in plain bending whose rebound can be followed."""
    case, bearings = component.case, building.bearings(component)
    if not isinstance(case, MemberCase) or any(each.given.is_axial for each in bearings):
        return None
    member = case.member
    if not case.steel_area:  # With nothing to yield, it needs a model of its own.
        return None
    if member.axial_load or member.restraint_stiffness or member.has_springs or has_one_face(case):
        return None
    above = [
        chain for each in building.carried_by(component) if (chain := chain_of(building, each))
    ]
    if len(above) < len(bearings):
        return None
    dead = [each.dead_reaction for each in above]
    case = load_path.with_dead_loads(component, bearings, dead)
    if above:
        case = case.model_copy(
            update={"member": case.member.model_copy(update={"added_mass": 0.0})}
        )
    passed = load_path.dead_reaction(component, bearings, dead)
    return Chain(component, case, tuple(zip(bearings, above, strict=True)), passed)


def chains_in(building: BuildingCase) -> list[Chain]:
    """Those of two members or more that are not part of a longer one."""
    found = [
        chain
        for each in building.components
        if each.carries and (chain := chain_of(building, each))
    ]
    inner = {up.name for chain in found for _, up in chain.above}
    return [chain for chain in found if chain.name not in inner]
