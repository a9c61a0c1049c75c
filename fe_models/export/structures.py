"""For each kind of case: its FE analysis, how its model is laid out, and what its script reads off."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fe_models.bridge.analysis import analyse_bridge
from fe_models.building.analysis import analyse_chains
from fe_models.building.model import watched_pieces
from fe_models.engine.model import Model
from fe_models.export.history_script import Reading
from fe_models.export.model_listing import listed, literal
from fe_models.frame.analysis import analyse_frame
from fe_models.member.behaviours import analyse_member
from fe_models.oscillator.analysis import analyse_oscillator
from fe_models.oscillator.model import links
from fe_models.plate.analysis import analyse_plate
from fe_models.plate.sections import THINNING
from fe_models.roof.analysis import analyse_roof
from workbench.curves import Array
from workbench.response.peaks import LOAD_HAS_ACTED
from workbench.response.rocking import toppling_deflection
from workbench.results import Result
from workbench.schema.bridge import BridgeCase
from workbench.schema.building import BuildingCase
from workbench.schema.frame import COLLAPSE_DRIFT, FrameCase
from workbench.schema.member import MemberCase
from workbench.schema.oscillator import OscillatorCase
from workbench.schema.plate import PlateCase

_PLATE_LEGEND = {
    "fix": "node, then 1 for each freedom that is held: x, y, z, and the rotations about them",
    "PlateRebar": "tag, a uniaxial material, and its angle to x in degrees",
    "J2PlateFibre": "tag, modulus, Poisson's ratio, yield strength, isotropic and kinematic hardening",
    "ElasticIsotropic": "tag, modulus, Poisson's ratio",
    "PlateFromPlaneStress": "the filler: tag, its material in plane, its modulus in transverse shear",
    "LayeredShell": "tag, number of layers, then each one's material and thickness from the loaded face",
    "ASDShellQ4": "tag, four nodes, section",
}


def _oscillator(case: OscillatorCase, model: Model, tracked: Array) -> Reading:
    plain = Reading(
        "A mass on a spring of no length, which moves along x.",
        [f"NODE = {model.freedoms[0][0]}"],
        "The displacement of the mass",
        "[ops.nodeDisp(NODE, 1)]",
    )
    if not (ends := links(case.oscillator, model)):
        return plain
    return plain._replace(
        layout="A mass that moves along x, on springs of no length in series. Two are links that "
        "yield one way each, and with the third they make up the backbones.",
        constants=[
            *plain.constants,
            *listed("LINKS = ", ends, "  # Each with its stretch at the backbone's end."),
        ],
        collapsed='any(ops.eleResponse(tag, "deformation")[0] > end for tag, end in LINKS)',
    )


def _deflections(
    layout: str, model: Model, direction: int, collapse: float, tracked: Array
) -> Reading:
    """Read each node's deflection in a member or a plate: its displacement in ``direction``."""
    nodes = (node for node, way in model.freedoms if way == direction)
    return Reading(
        layout,
        [*listed("NODES = ", nodes), f"COLLAPSE = {literal(collapse)}  # m"],
        "The deflection of each node",
        f"[ops.nodeDisp(node, {direction}) for node in NODES]",
        watched=f"row[{literal(tracked.argmax(axis=1))}]",
        collapsed="np.abs(row).max() > COLLAPSE",
        free_after=LOAD_HAS_ACTED,
    )


def _rocking_member(case: MemberCase, model: Model, tracked: Array) -> Reading:
    layout = (
        "The wall stands along x from its base, under its own weight and any load on top, and is loaded "
        "toward +y. It cracks in a fibre element at each joint: its base, and if its top is held, its "
        "mid-height and its top. A simple end's joint has no tension. The blocks between are elastic. "
        "Each node has mass across the wall, along it and in rotation. Any restraint is a spring that "
        "pushes on the top once its gap has closed."
    )
    return _deflections(layout, model, 2, toppling_deflection(case), tracked)


def _yielding_member(case: MemberCase, model: Model, tracked: Array) -> Reading:
    extent = "The whole member is modelled."
    if case.member.supports in ("simple", "fixed"):
        extent = "It is symmetric, so the model ends at mid-span and has half of the load and mass."
    if case.load.carried_mass:
        extent += (
            " The striker's mass is on the loaded nodes. The load gives its momentum in an instant, "
            "and then its weight."
        )
    if case.member.has_springs:
        extent += (
            " A support that gives is tied by springs to a fixed node at the same place, and the "
            "deflections include its movement."
        )
    if case.material.cracks:
        extent += (
            " Concrete softens over its own element's length, so each length has its own. A plastic "
            "hinge is two elements, whose length is fixed by the span and the depth."
        )
    layout = (
        f"The member lies along x, and is loaded toward +y. {extent} Elements are shortest where "
        "hinges form. Strengths include any rate factors. There is no axial inertia, and no weight "
        "across the span but a dead load, if it has one."
    )
    reading = _deflections(layout, model, 2, case.member.collapse_deflection, tracked)
    return reading._replace(with_sag=bool(case.member.dead_load))


def _member(case: MemberCase, model: Model, tracked: Array) -> Reading:
    readings = {"yielding": _yielding_member, "rocking": _rocking_member}
    return readings[case.material.behaviour](case, model, tracked)


def _frame(case: FrameCase, model: Model, tracked: Array) -> Reading:
    joints = [node for node, direction in model.freedoms if direction == 1]
    lines = case.frame.bays + 1
    return Reading(
        "The frame stands on y = 0, and the blast acts toward +x. Mass and blast are lumped at the "
        "joints, for sway only. Strengths include any rate factors.",
        [
            *listed("FLOORS = ", (joints[n : n + lines] for n in range(0, len(joints), lines))),
            *listed("HEIGHTS = ", case.frame.heights, "  # m"),
        ],
        "The mean sway of each floor",
        "[np.mean([ops.nodeDisp(node, 1) for node in floor]) for floor in FLOORS]",
        watched="np.append(np.diff(row, prepend=0.0), row[-1])",
        collapsed=f"np.abs(np.diff(row, prepend=0.0) / HEIGHTS).max() > {COLLAPSE_DRIFT}",
        shown="rows[:, -1]  # The roof",
        free_after=LOAD_HAS_ACTED,
    )


def _bridge(case: BridgeCase, model: Model, tracked: Array) -> Reading:
    return Reading(
        "Half of the span, as a grillage of plane elements with y upward. Each girder has x along the "
        "span, and each strip of slab has x across it, so their nodes overlap on a plot. Where they "
        "cross they share a deflection, and springs between their rotations carry the twisting. Mass "
        "and load are lumped on the girders. Strengths include any rate factors.",
        [
            *listed("MID_SPAN = ", (model.freedoms[n][0] for n in (-tracked).argmax(axis=1))),
            f"COLLAPSE = {literal(case.deck.collapse_deflection)}  # m",
        ],
        "The downward deflection of each girder at mid-span",
        "[-ops.nodeDisp(node, 2) for node in MID_SPAN]",
        collapsed="np.abs(row).max() > COLLAPSE",
    )


def _plate(case: PlateCase, model: Model, tracked: Array) -> Reading:
    spans = zip("xy", case.plate.spans, strict=True)
    mirrored = [name for name, span in spans if span.is_symmetric]
    extent = "The whole plate is modelled."
    if mirrored:
        extent = f"It is symmetric, so the model ends half way along {' and '.join(mirrored)}."
    lattice = (
        " Concrete at each depth is four equal uniaxial layers, 45 degrees apart, which together are "
        "isotropic until they crack. It softens over its own element's size, so each size has its own."
    )
    layout = (
        f"The length is along x and the height along y, and the load acts toward +z. {extent} Each "
        f"layer that bends is {THINNING:,.0f} times thinner than what it stands for, and its stresses "
        "are as many times greater, so that it lies at one exact depth. A filler between the layers "
        f"carries transverse shear, and is stiff in that alone.{lattice if case.material.cracks else ''} "
        "Strengths include any rate factors. There is no weight but a dead load, if it has one."
    )
    reading = _deflections(layout, model, 3, case.plate.collapse_deflection, tracked)
    return reading._replace(legend=_PLATE_LEGEND, with_sag=bool(case.dead_load))


def _building(case: BuildingCase, model: Model, tracked: Array) -> Reading:
    pieces = []
    for name, row in zip(watched_pieces(case), tracked, strict=True):
        end, middle = np.flatnonzero(row)[[0, -1]]
        nodes = (model.freedoms[middle][0], model.freedoms[end][0])
        pieces.append(f"    {literal((name, *nodes, -row[end] / row[middle], 1 / row[middle]))},")
    return Reading(
        "Chains of one-way members. Each member lies along its own x and is loaded toward +y, so their "
        "nodes overlap on a plot. Its first node shares a deflection with the member that carries it. "
        "A simple or fixed span ends at its middle. A piece stands for several members, or for a width "
        "of slab, so its fibres, masses and loads are multiplied. A support has no added mass, since "
        "what it carries is in the model. Strengths include any rate factors.",
        [
            "# Each piece: its component, the node that is read, its first node, the share of that",
            "# node's movement which is not its own, and the deflection at which it has collapsed.",
            "PIECES = [",
            *pieces,
            "]",
            "COLLAPSE = np.array([each[-1] for each in PIECES])",
            "",
            "",
            "def greatest(rows):",
            '    """Prints the peak of each component, and returns the history of the greatest."""',
            "    for name in dict.fromkeys(each[0] for each in PIECES):",
            "        peak = rows[:, [each[0] == name for each in PIECES]].max()",
            '        print(f"{name!a}: {peak:.6g} m")',
            "    return rows[:, rows.max(axis=0).argmax()]",
        ],
        "The deflection of each piece from its supports",
        "[ops.nodeDisp(at, 2) - share * ops.nodeDisp(end, 2) for _, at, end, share, _ in PIECES]",
        watched="row / COLLAPSE",
        collapsed="np.abs(row / COLLAPSE).max() > 1",
        shown="greatest(rows)",
        with_sag=True,
    )


ANALYSES: dict[str, Callable[[Any], Result]] = {
    "oscillator": analyse_oscillator,
    "member": analyse_member,
    "plate": analyse_plate,
    "frame": analyse_frame,
    "bridge": analyse_bridge,
    "roof": analyse_roof,
    "building": analyse_chains,
}
# Each takes the case, its model, and the rows by which ``fe`` tracks its extremes. A roof has its own script.
READINGS: dict[str, Callable[[Any, Model, Array], Reading]] = {
    "oscillator": _oscillator,
    "member": _member,
    "plate": _plate,
    "frame": _frame,
    "bridge": _bridge,
    "building": _building,
}
