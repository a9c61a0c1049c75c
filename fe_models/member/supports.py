"""The FE member's supports, which may be springs, and its deflection from them."""

import numpy as np

from fe_models.engine.opensees import add_node, add_spring, add_uniaxial, ops
from workbench.curves import Array
from workbench.schema.member import Member


def add_supports(
    member: Member, ends: tuple[int, int], fixities: tuple[tuple[int, ...], ...]
) -> list[int]:
    """Restrain the first node and the last, by springs where the member has them. Returns their tags."""
    springs = []
    for node, fixity in zip(ends, fixities, strict=True):
        stiffnesses = [None, member.support_stiffness, member.rotational_stiffness]
        # The last node is at mid-span or at a free tip, unless it is on a prop.
        is_support = node == ends[0] or member.supports == "propped"
        giving = {
            direction: stiffness
            for direction, stiffness in enumerate(stiffnesses, start=1)
            if stiffness and is_support and fixity[direction - 1]
        }
        ops.fix(node, *(0 if way in giving else held for way, held in enumerate(fixity, start=1)))
        if giving:
            anchor = add_node(*ops.nodeCoord(node))
            ops.fix(anchor, 1, 1, 1)
            for direction, stiffness in giving.items():
                material = add_uniaxial("Elastic", stiffness)
                springs.append(add_spring(anchor, node, direction, material))
    return springs


def own_deflections(member: Member, stations: Array, rows: Array) -> Array:
    """Each node's deflection in m from the line through the supports, or the tangent at a cantilever's root.

    Each of ``rows`` has every node's deflection, then its axial movement, and then its rotation.
    """
    lateral, axial, turns = np.split(rows, 3, axis=-1)
    across = lateral - lateral[..., :1]
    if member.supports == "cantilever":
        return np.asarray(
            across * np.cos(turns[..., :1]) - (stations + axial) * np.sin(turns[..., :1])
        )
    if member.supports == "propped":
        return np.asarray(across - across[..., -1:] * stations / member.span)
    return np.asarray(across)


def end_release(member: Member, stations: Array, rows: Array) -> Array:
    """For each row, how far the first end has turned against the chord, over the support rotation."""
    lateral, _, turns = np.split(rows, 3, axis=-1)
    turn = turns[..., 0]
    if member.supports == "propped":
        turn = turn - (lateral[..., -1] - lateral[..., 0]) / member.span
    reach = np.abs(own_deflections(member, stations, rows)).max(axis=-1)
    return np.asarray(np.abs(turn) * member.arm / np.maximum(reach, np.finfo(float).tiny))
