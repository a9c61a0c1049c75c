"""A wall with no bars as a row of corotational fibre elements, from its base at x = 0 to its top."""

from itertools import pairwise

import numpy as np

from fe_models.engine.fibre_elements import add_beam, add_hinge, add_section, add_transformation
from fe_models.engine.mesh import graded_stations, tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, new_model, ops, part
from fe_models.engine.solver import apply_constant_loads
from fe_models.member.hinges import Hinge, hinged_ends, with_hinges
from fe_models.member.model import MemberModel, add_restraint
from workbench.curves import Array
from workbench.response.rocking import joint_length, wall_weight
from workbench.results import STATIC
from workbench.schema.member import MemberCase

_ELEMENTS = 16
_TOLERANCE = 1e-6
_LAYERS, _JOINT_LAYERS = 8, 16
_UNSHEARED = 100  # Times its axial rigidity, a joint's rigidity in shear.
# Keeps a section solvable when one fibre is all that bears. At a crack's strain it carries next to nothing.
_RESIDUAL_STIFFNESS = 1e-9


def wall_joints(case: MemberCase) -> list[Hinge]:
    """The elements of stated length at which it is expected to crack: its base, mid-height and top."""
    span, length = case.member.span, joint_length(case)
    if case.member.supports == "cantilever":
        return [Hinge(0.0, length)]
    return [Hinge(0.0, length), Hinge(span / 2, -2 * length), Hinge(span, -length)]


def wall_stations(case: MemberCase, fineness: float) -> Array:
    """The mesh, in m. The joints keep their lengths on any mesh."""
    span, joints = case.member.span, wall_joints(case)
    elements = (case.analysis.elements or _ELEMENTS) * fineness
    places = [each.at / span for each in joints]
    cuts = [(each.at + 2 * each.length) / span for each in joints]
    shares = graded_stations(1.0, places, elements, 2 * joint_length(case) / span, cuts)
    return with_hinges(span * shares, joints)


def build_wall(case: MemberCase, stations: Array, is_pinned: bool = False) -> MemberModel:
    """Builds the wall, applies its weight and the load on top, and then sets any restraint above it.

    Each supported end is held flat, and turns only as its joint opens. A `simple` end has no bond there,
    and if ``is_pinned`` it turns freely. As in other members, there is no inertia along the span.
    """
    # Nodes and supports. The top is free to rise.
    member = case.member
    is_cantilever = member.supports == "cantilever"
    is_dry = (member.supports == "simple", member.supports in ("simple", "propped"))
    new_model(2, 3)
    nodes = [add_node(x, 0) for x in stations]
    ops.fix(nodes[0], 1, 1, int(not (is_pinned and is_dry[0])))
    if not is_cantilever:
        ops.fix(nodes[-1], 0, 1, int(not (is_pinned and is_dry[1])))

    # Any element can crack, and each softens in compression over its own length. A joint at a support
    # crushes only on the wall's side, so it has half of the energy.
    zones, last = np.diff(stations), len(stations) - 2
    zones[[0] if is_cantilever else [0, last]] *= 2
    transformation, ends = (
        add_transformation("Corotational"),
        hinged_ends(stations, wall_joints(case)),
    )
    beams = []
    for index, (pair, zone) in enumerate(zip(pairwise(nodes), zones, strict=True)):
        layout = case.material.layout(STATIC, zone)
        if (index == 0 and is_dry[0]) or (index == last and is_dry[1]):
            layout = layout.without_tension()
        layers = _JOINT_LAYERS if index in ends else _LAYERS
        section = add_section(layout, layers, residual=_RESIDUAL_STIFFNESS)
        beams.append(
            add_hinge(
                *pair, transformation, section, ends[index], _UNSHEARED * layout.axial_rigidity()
            )
            if index in ends
            else add_beam(*pair, transformation, section)
        )

    # Lump the mass, the blast and the weight at the nodes.
    shares, nothing = tributary_lengths(stations) / member.span, np.zeros(len(nodes))
    free = np.ones(len(nodes))
    free[0], free[-1] = 0, is_cantilever
    gravity = -wall_weight(case) * shares
    gravity[0], gravity[-1] = 0.0, gravity[-1] - member.axial_load
    model = Model(
        [(node, direction) for direction in (2, 1, 3) for node in nodes],
        np.concatenate((case.line_mass * member.span * shares * free, nothing, nothing)),
        np.concatenate((shares * free, nothing, nothing)),
        np.concatenate((nothing, gravity, nothing)),
        beams,
        _TOLERANCE,
        line_search=True,
    )
    model.assign_masses()
    part("its weight, and the load on top")
    model.add_pattern(model.dead, "Linear")
    apply_constant_loads(model.tolerance, "its weight and the load on top")
    if case.restraint_stiffness:
        model.springs.append(add_restraint(case, layout, nodes[-1], is_halved=False))
    control = int(np.abs(stations - member.half_span).argmin())
    at_rest = [-ops.basicDeformation(beam)[0] for beam in beams] / np.diff(stations)
    return MemberModel(model, stations, control, at_rest)
