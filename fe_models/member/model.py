"""A member as a row of corotational fibre elements. The load acts toward +y."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fe_models.engine.fibre_elements import (
    add_beam,
    add_hinge,
    add_section,
    add_shear_beam,
    add_transformation,
)
from fe_models.engine.mesh import cell_edges, graded_stations, tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, add_spring, add_uniaxial, new_model, ops, part
from fe_models.engine.solver import apply_constant_loads
from fe_models.member.hinges import Hinge, hinge_length, hinged_ends, with_hinges
from fe_models.member.supports import add_supports
from workbench.curves import Array
from workbench.loads.patches import Patches
from workbench.materials.rc_sections import RcSection
from workbench.materials.section_layout import SectionLayout
from workbench.response.damage import Strains
from workbench.schema.member import MemberCase

_ELEMENTS = 20
_TOLERANCE = 1e-5
# Times the member's own axial stiffness: a rigid restraint, and one that opens and closes.
_RIGID, _RIGID_CONTACT = 1e3, 20.0
_UNSHEARED = (
    100  # Times its axial rigidity, the rigidity in shear of a hinge that has no such strain.
)
_LAYERS = {True: 8, False: 5}  # By whether the material cracks.
# In a crushing hinge the neutral axis moves from fibre to fibre, and each move is a dip in the resistance.
_HINGE_LAYERS = 16
# Along, across and in rotation, at the first node and the last. Symmetric members are modelled to
# mid-span, which is restrained along the axis; the first node slides.
_FIXITY = {
    "simple": ((0, 1, 0), (1, 0, 1)),
    "fixed": ((0, 1, 1), (1, 0, 1)),
    "propped": ((1, 1, 1), (0, 1, 0)),
    "cantilever": ((1, 1, 1), (0, 0, 0)),
}

LayoutFor = Callable[[float], SectionLayout]  # From the length over which a section would soften.


class Seat(NamedTuple):
    """In a larger model: the node with which a member's first end deflects, if any, and its ``copies``."""

    node: int | None = None
    copies: float = 1.0


@dataclass(frozen=True)
class MemberModel:
    """A member's model. Its freedoms are every node's deflection, then axial movement, then rotation."""

    model: Model
    stations: Array
    control: int  # The node that a pushover drives.
    at_rest: Array | float  # The shortening strain under the axial load, in each element or in all.
    sag: Array | float = 0.0  # What the dead load adds to every row of displacements.

    def lateral(self, rows: Array) -> Array:
        """Pick out the nodes' deflections from rows of displacements, and add the dead load's sag."""
        return (rows + self.sag)[..., : len(self.stations)]

    def strains(self, rows: Array) -> Strains:
        """Return each element's mean strain and curvature, for rows of displacements."""
        lateral, axial, turns = (np.diff(each) for each in np.split(rows + self.sag, 3, axis=-1))
        lengths = np.diff(self.stations)
        stretch = np.hypot(lengths + axial, lateral) / lengths - 1
        return Strains(self.at_rest - stretch, -turns / lengths)

    def mean_strains(self, rows: Array, centre: float, reach: float) -> Strains:
        """Average the strains over ``reach`` m to either side of the station ``centre``."""
        weights = np.diff(np.clip(self.stations, centre - reach, centre + reach))
        return Strains(*(each @ weights / weights.sum() for each in self.strains(rows)))


def build_member(
    case: MemberCase,
    layout_for: LayoutFor,
    stations: Array,
    points: int = 2,
    at_support: LayoutFor | None = None,
    hinges: Sequence[Hinge] = (),
    seat: Seat | None = None,
) -> MemberModel:
    """Builds the member, applies its axial load, and then engages any axial restraint.

    There is no axial inertia, so a member that is free to slide keeps its axial force.
    """
    # Nodes and supports.
    member, halved = case.member, _is_halved(case)
    if seat is None:
        new_model(2, 3)
    (base, copies), (first, last) = seat or Seat(), _FIXITY[member.supports]
    nodes = [add_node(x, 0) for x in stations]
    if base:
        first = (first[0], 0, first[2])
        ops.equalDOF(base, nodes[0], 2)
    springs = add_supports(member, (nodes[0], nodes[-1]), (first, last))
    transformation, layers = add_transformation("Corotational"), _LAYERS[case.material.cracks]

    # Each element softens over its own length, which makes crushing objective. Its loaded face is
    # toward -y. The element at a line of symmetry shares its crushing zone with its mirror image.
    zones = np.diff(stations)
    zones[-1] *= 2 if halved else 1
    hogged = (stations[1:] + stations[:-1]) / 2 < _hogging_length(case)
    layouts = [
        (at_support if at_support and is_hogged else layout_for)(zone).flipped()
        for zone, is_hogged in zip(zones, hogged, strict=True)
    ]
    ends, hinge_shear = hinged_ends(stations, hinges), _UNSHEARED * layouts[0].axial_rigidity()
    add_element: Callable[..., int] = add_beam
    if case.analysis.shear_deformation:
        add_element = partial(add_shear_beam, rigidity=copies * case.shear_rigidity)
        hinge_shear = min(hinge_shear, case.shear_rigidity)
    section, hinge_shear = partial(add_section, copies=copies), copies * hinge_shear
    beams = [
        add_hinge(*pair, transformation, section(layout, _HINGE_LAYERS), ends[index], hinge_shear)
        if index in ends
        else add_element(*pair, transformation, section(layout, layers), points)
        for index, (pair, layout) in enumerate(zip(pairwise(nodes), layouts, strict=True))
    ]

    # Lump the mass and the load at the nodes that are free to deflect.
    shares = _load_shares(case, stations)
    masses = case.line_mass * tributary_lengths(stations) + case.load.carried_mass * shares
    free, turning = np.ones(len(nodes)), case.rotary_inertia * tributary_lengths(stations)
    if not member.support_stiffness:
        free[0], free[-1] = 0, member.supports != "propped"
    nothing, thrust = np.zeros(len(nodes)), np.zeros(len(nodes))
    sliding = 0 if halved else -1
    thrust[sliding] = member.axial_load * (1 if halved else -1)
    model = Model(
        [(node, direction) for direction in (2, 1, 3) for node in nodes],
        copies * np.concatenate((masses * free, nothing, turning)),
        np.concatenate((shares * free, nothing, nothing)),
        np.concatenate((nothing, thrust, nothing)),
        beams,
        _TOLERANCE,
        springs,
        line_search=bool(hinges),
    )
    model.assign_masses()

    # Apply the axial load before the restraint, so that the restraint starts unstressed.
    if member.axial_load:
        model.add_pattern(model.dead, "Linear")
        apply_constant_loads(model.tolerance, "the axial load")
    if case.restraint_stiffness:
        model.springs.extend(add_restraint(case, layout_for(1.0), nodes[sliding], halved))
    control = int(np.abs(stations - _control(case) * member.span).argmin())
    return MemberModel(model, stations, control, -ops.basicDeformation(beams[0])[0] / stations[1])


def with_dead_load(case: MemberCase, built: MemberModel) -> MemberModel:
    """Apply the dead load, and return the model with the sag that it causes."""
    if not case.member.dead_load:
        return built
    part("the dead load")
    model, weights = built.model, np.zeros_like(built.model.dead)
    weights[: len(built.stations)] = case.member.dead_load * tributary_lengths(built.stations)
    weights *= model.masses > 0
    before = model.displacements()
    model.add_pattern(weights, "Linear")
    apply_constant_loads(model.tolerance / 100, "the dead load", steps=10)
    loaded = replace(model, dead=model.dead + weights)
    return replace(built, model=loaded, sag=model.displacements() - before)


def _hogging_length(case: MemberCase) -> float:
    """Return the distance in m from a fixed end to the point of contraflexure.

    It is the greater of the elastic distance and that of the collapse mechanism, and is zero unless the
    supports have bars of their own.
    """
    section, member = case.section, case.member
    if not (isinstance(section, RcSection) and section.support_bars):
        return 0.0
    top = [(each.total_area, section.depth - each.depth) for each in section.support_bars]
    bottom = [(each.total_area, each.depth) for each in section.bars]
    support, span = (
        sum(area * depth for area, depth in layers if depth > section.depth / 2)
        for layers in (top, bottom)
    )
    sagging = span / (support + span) if span else 0.0  # Its share of the two moments.
    if member.loading != "uniform":
        return member.span * max(0.25 if member.supports == "fixed" else 3 / 11, (1 - sagging) / 2)
    root = math.sqrt(sagging)
    if member.supports == "fixed":
        return member.span * max(0.2113, (1 - root) / 2)
    return member.span * min(max(0.25, (1 - root) / (1 + root)), 0.5)


def _is_halved(case: MemberCase) -> bool:
    return case.member.supports in ("simple", "fixed")


def _control(case: MemberCase) -> float:
    """Return the place where the deflection is greatest, as a share of the span."""
    member = case.member
    if member.supports == "cantilever":
        return 1.0
    is_skewed = member.supports == "propped" and member.loading == "uniform"
    return min(0.586, case.propped_hinge_limit) if is_skewed else 0.5


def member_hinges(case: MemberCase) -> list[Hinge]:
    """A concrete member's hinges, at a fixed end and in the span. Steel does not soften, and needs none."""
    if not case.material.cracks:
        return []
    member, length = case.member, hinge_length(case)
    hinges = [] if member.supports == "simple" else [Hinge(0.0, length)]
    if member.supports != "cantilever":
        # At a line of symmetry the other half of the hinge is in the mirror image.
        hinges.append(Hinge(_control(case) * member.span, -length / (2 if _is_halved(case) else 1)))
    return hinges


def member_stations(case: MemberCase, fineness: float) -> Array:
    """The mesh, in m, graded toward fixed ends, point loads and the hinge in the span."""
    member, end = case.member, 0.5 if _is_halved(case) else 1.0
    hinges = [] if member.supports == "simple" else [0.0]
    if member.supports != "cantilever":
        hinges += [_control(case), *(at for at in member.load_points if at < end)]
    elements = (case.analysis.elements or _ELEMENTS) * fineness
    stated = member_hinges(case)
    finest = min((abs(each.length) for each in stated), default=0.0) / member.span
    cuts = [(each.at + 2 * each.length) / member.span for each in stated]
    return with_hinges(member.span * graded_stations(end, hinges, elements, finest, cuts), stated)


def _load_shares(case: MemberCase, stations: Array) -> Array:
    """Each node's share of a unit total load on the whole member."""
    member = case.member
    if member.loading == "uniform":
        return tributary_lengths(stations) / member.span
    points = np.array(member.load_points) * member.span
    shares = np.isclose(stations[:, None], points).mean(axis=1)
    shares[-1] /= 2 if _is_halved(case) else 1
    return shares


def blow_shares(case: MemberCase, built: MemberModel) -> Array:
    """Each freedom's share of a striker's momentum.

    Plane sections cannot bend over less than their depth, so the striker first collides with one depth
    of the member, which is the mass of a 45 degree shear plug, and both set off at one speed.
    """
    stations, pattern, reach = built.stations, built.model.pattern, case.section.depth / 2
    points = np.array(case.member.load_points) * case.member.span
    plug = np.diff(np.clip(cell_edges(stations)[:, None], points - reach, points + reach), axis=0)
    masses = case.load.carried_mass * pattern
    masses[: len(stations)] += case.line_mass * plug.sum(axis=1)
    masses *= built.model.masses > 0
    return masses * pattern.sum() / masses.sum()


def strip_shares(case: MemberCase, stations: Array, patches: Patches) -> Array:
    """The share of each patch, one to a column, that lies on each node's length of the span.

    The patches cover half the span, so a model of the whole span takes their mirror images too.
    """
    edges = cell_edges(stations)
    size, centres = 2 * patches.x[0], [patches.x, case.member.span - patches.x]
    covered = sum(np.clip((edges[:, None] - x) / size + 0.5, 0, 1) for x in centres)
    return np.tile(np.diff(covered, axis=0), len(patches.y))


def add_axial_spring(node: int, material: int, is_reversed: bool = False) -> int:
    """Tie a node to the ground along x, unstressed where the axial load has left it. Returns the tag."""
    part("the axial restraint, unstressed under the axial load")
    anchor = add_node(*ops.nodeCoord(node))
    ops.fix(anchor, 1, 1, 1)
    return add_spring(*((node, anchor) if is_reversed else (anchor, node)), 1, material)


def add_restraint(case: MemberCase, layout: SectionLayout, node: int, is_halved: bool) -> list[int]:
    """Add the case's axial restraint: at the first node if the model ``is_halved``, and else at the last.

    Returns the springs whose energy counts. A rigid contact stores next to none, and its force at the end
    of a step in which it closes is far above the one that acted.
    """
    only_bears, parts = case.material.only_bears, 2 if is_halved else 1
    rigid = (_RIGID_CONTACT if only_bears else _RIGID) * layout.axial_rigidity() / case.member.span
    stiffness = min(case.restraint_stiffness, rigid) * parts
    if not only_bears:
        return [add_axial_spring(node, add_uniaxial("Elastic", stiffness))]
    # The spring shortens as the member lengthens, and pushes back once the gap has closed.
    gap, far = case.member.gap / parts, case.member.span
    points = ("-strain", -gap - far, -gap, far, "-stress", -stiffness * far, 0.0, 0.0)
    spring = add_axial_spring(node, add_uniaxial("ElasticMultiLinear", 0.0, *points), not is_halved)
    return [spring] if case.restraint_stiffness < rigid else []
