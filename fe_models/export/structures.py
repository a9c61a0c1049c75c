"""For each kind of case: its analysis, how its model lies, and what its script reads off."""

from fe_models.bridge.analysis import analyse_bridge
from fe_models.engine.model import Model
from fe_models.export.model_listing import listed, literal
from fe_models.export.plate import plate_reading
from fe_models.export.readout import Reading, Structure
from fe_models.frame.analysis import analyse_frame
from fe_models.member.analysis import analyse_member
from fe_models.oscillator.analysis import analyse_oscillator
from fe_models.oscillator.model import links
from fe_models.plate.analysis import analyse_plate
from fe_models.roof.analysis import analyse_roof
from workbench.curves import Array
from workbench.response.peaks import LOAD_HAS_ACTED
from workbench.schema.bridge import BridgeCase
from workbench.schema.frame import COLLAPSE_DRIFT, FrameCase
from workbench.schema.member import MemberCase
from workbench.schema.oscillator import OscillatorCase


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


def _member(case: MemberCase, model: Model, tracked: Array) -> Reading:
    nodes = [node for node, direction in model.freedoms if direction == 2]
    extent = "The whole member is modelled."
    if case.member.supports in ("simple", "fixed"):
        extent = "It is symmetric, so the model ends at mid-span and has half of the load and mass."
    if case.load.carried_mass:
        extent += (
            " The striker's mass is on the loaded nodes. The load gives its momentum in an instant, "
            "and then its weight."
        )
    if case.material.cracks:
        extent += " Concrete softens over its own element's length, so each length has its own."
    return Reading(
        f"The member lies along x, and is loaded toward +y. {extent} Elements are shortest where "
        "hinges form. "
        "Strengths include any rate factors. There is no axial inertia, and no weight across the span "
        "but a dead load, if it has one.",
        [
            *listed("NODES = ", nodes),
            f"COLLAPSE = {literal(case.member.collapse_deflection)}  # m",
        ],
        "The deflection of each node",
        "[ops.nodeDisp(node, 2) for node in NODES]",
        watched=f"row[{literal(tracked.argmax(axis=1))}]",
        collapsed="np.abs(row).max() > COLLAPSE",
        with_sag=bool(case.member.dead_load),
        free_after=LOAD_HAS_ACTED,
    )


def _frame(case: FrameCase, model: Model, tracked: Array) -> Reading:
    joints, lines = (
        [node for node, direction in model.freedoms if direction == 1],
        case.frame.bays + 1,
    )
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
        collapsed="row.max() > COLLAPSE",
    )


STRUCTURES = {
    "oscillator": Structure(analyse_oscillator, _oscillator),
    "member": Structure(analyse_member, _member),
    "plate": Structure(analyse_plate, plate_reading),
    "frame": Structure(analyse_frame, _frame),
    "bridge": Structure(analyse_bridge, _bridge),
    "roof": Structure(analyse_roof),
}
