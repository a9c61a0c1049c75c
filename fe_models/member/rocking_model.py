"""A wall with no bars as a row of corotational fibre elements, from its base at x = 0 to its top.

It cracks at stated joints, and the blocks between them stay elastic. A brittle wall that could crack anywhere
would do so in several places at once, and which of those opened would depend on the mesh and the step.
"""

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
# An iteration that moves it by this much, in m and rad, has opened a whole section and lost its way.
_DIVERGED = 0.3
_JOINT_LAYERS = 16
# Keeps a section solvable when one fibre is all that bears. At a crack's strain it carries next to nothing.
_RESIDUAL_STIFFNESS = 1e-9


def wall_joints(case: MemberCase) -> list[Hinge]:
    """The elements of stated length at which it can crack: its base, mid-height and top."""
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
    and if ``is_pinned`` it turns freely.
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

    # Each element softens in compression over its own length. A joint at a support crushes only on the
    # wall's side, so it has half of the energy.
    zones, last = np.diff(stations), len(stations) - 2
    zones[[0] if is_cantilever else [0, last]] *= 2
    control = int(np.abs(stations - member.half_span).argmin())
    has_bond = {0: not is_dry[0]}
    has_bond |= {} if is_cantilever else {control - 1: True, last: not is_dry[1]}
    ends = hinged_ends(stations, wall_joints(case))
    transformation, beams = add_transformation("Corotational"), []
    for index, (pair, zone) in enumerate(zip(pairwise(nodes), zones, strict=True)):
        layout = case.material.layout(STATIC, zone)
        if index not in has_bond:
            section = add_section(layout, 1, elastic=True)
        else:
            joint = layout if has_bond[index] else layout.without_tension()
            section = add_section(joint, _JOINT_LAYERS, residual=_RESIDUAL_STIFFNESS)
        beams.append(
            add_hinge(*pair, transformation, section, ends[index], layout.axial_rigidity())
            if index in ends
            else add_beam(*pair, transformation, section)
        )

    # Lump the mass, the blast and the weight at the nodes. The load on top is a force, and has no mass.
    shares, nothing = tributary_lengths(stations) / member.span, np.zeros(len(nodes))
    across, along, turning = free = np.ones((3, len(nodes)))
    free[:, 0] = 0
    across[-1] = turning[-1] = is_cantilever
    turning *= case.section.inertia / case.section.area
    masses = shares * case.own_mass * free
    masses[1, -1] *= is_cantilever  # On an open joint, a mass so small would only rattle.
    masses[0] += shares * member.added_mass * member.span * across
    gravity = -wall_weight(case) * shares * along
    gravity[-1] -= member.axial_load
    model = Model(
        [(node, direction) for direction in (2, 1, 3) for node in nodes],
        masses.ravel(),
        np.concatenate((shares * across, nothing, nothing)),
        np.concatenate((nothing, gravity, nothing)),
        beams,
        _TOLERANCE,
        diverged=_DIVERGED,
        line_search=True,
    )
    model.assign_masses()
    part("its weight, and the load on top")
    model.add_pattern(model.dead, "Linear")
    apply_constant_loads(model.tolerance, "its weight and the load on top")
    if case.restraint_stiffness:
        model.springs.extend(add_restraint(case, layout, nodes[-1], is_halved=False))
    at_rest = [-ops.basicDeformation(beam)[0] for beam in beams] / np.diff(stations)
    return MemberModel(model, stations, control, at_rest)
