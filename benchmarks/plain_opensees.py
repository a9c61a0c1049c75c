"""Plain OpenSeesPy scripts with a fixed step, and our own time histories, timed in the FE process.

Both sides use the same sections, and stop at the same time, soon after the peak. The clock covers
building the model and stepping it. Neither pays for the period, from which both take their steps.
"""

import time
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from fe_models.bridge.analysis import bridge_history
from fe_models.bridge.grillage import build_bridge
from fe_models.engine.fibre_elements import add_beam, add_section, add_transformation
from fe_models.engine.opensees import add_node, new_model, new_tag, ops
from fe_models.frame.analysis import frame_history
from fe_models.frame.model import build_frame
from fe_models.member.analysis import MemberAnalysis
from workbench.loads.pulses import Pulse
from workbench.materials.section_layout import SectionLayout
from workbench.response.bridge_load import bridge_load, patch_shares
from workbench.results import RateFactors
from workbench.schema.bridge import BridgeCase
from workbench.schema.frame import FrameCase
from workbench.schema.member import MemberCase

Ours = tuple[float, float, float]  # Seconds, the peak and the end time.


def _path(pulse: Pulse) -> tuple[object, ...]:
    return "Path", "-time", *pulse.points.x.tolist(), "-values", *pulse.points.y.tolist()


def _march(
    read: Callable[[], float],
    step: float,
    end: float,
    system: str = "BandGeneral",
    tolerance: float = 1e-8,
) -> float:
    """The greatest ``read``, by Newmark and Newton at a fixed step, as in OpenSees's examples."""
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", tolerance, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    # A tiny first step finds the initial acceleration; without it half a step's impulse is lost.
    ops.analyze(1, 1e-3 * step)
    peak = 0.0
    for _ in range(round(end / step)):
        if ops.analyze(1, step):
            return np.nan
        peak = max(peak, read())
    return peak


def plain_member(case: MemberCase, elements: int, step: float, end: float) -> tuple[float, float]:
    """Seconds and peak for half a span of equal elements with no axial load."""
    started, size = time.process_time(), case.member.span / elements
    new_model(2, 3)
    nodes = [add_node(n * size, 0) for n in range(elements // 2 + 1)]
    ops.fix(nodes[0], 0, 1, int(case.member.supports == "fixed"))
    ops.fix(nodes[-1], 1, 0, 1)
    section = add_section(case.material.layout(RateFactors(), size).flipped(), 5)
    transformation, tag = add_transformation("Corotational"), new_tag()
    for pair in pairwise(nodes):
        add_beam(*pair, transformation, section)
    kind, *series = _path(case.load.pulse())
    ops.timeSeries(kind, tag, *series)
    ops.pattern("Plain", tag, tag)
    for node in nodes[1:]:
        share = 0.5 if node == nodes[-1] else 1.0
        ops.mass(node, 0.0, share * case.line_mass * size, 0.0)
        ops.load(node, 0.0, share * case.force_per_load / elements, 0.0)
    peak = _march(lambda: ops.nodeDisp(nodes[-1], 2), step, end)
    return time.process_time() - started, peak


def our_member(case: MemberCase, mesh: float, fineness: float) -> Ours:
    """With the energy balance. ``mesh`` is the fineness of the elements, and ``fineness`` of the step."""
    analysis = MemberAnalysis(case, RateFactors(), mesh)
    _, analysis.fineness, started = analysis.period, fineness, time.process_time()
    run = analysis.run_transient(rebound=False)
    seconds = time.process_time() - started
    return seconds, run.deflection.max(), run.history.times[-1]


def plain_frame(case: FrameCase, step: float, end: float) -> tuple[float, float]:
    """Seconds and peak roof displacement, on our own model of the frame."""
    started, built = time.process_time(), build_frame(case)
    built.model.add_pattern(
        built.model.pattern * case.line_load_per_load, *_path(case.load.pulse())
    )
    roof = built.model.freedoms[built.storeys * built.lines - 2]
    peak = _march(lambda: ops.nodeDisp(*roof), step, end)
    return time.process_time() - started, peak


def our_frame(case: FrameCase, fineness: float) -> Ours:
    """With one element to a member."""
    period, started = float(build_frame(case).model.modes(1)[0][0]), time.process_time()
    built = build_frame(case)
    history = frame_history(case, built, period, fineness, rebound=False)
    seconds = time.process_time() - started
    return seconds, built.sways(history.displacements)[:, -1].max(), history.times[-1]


def plain_deck(case: BridgeCase, step: float, end: float) -> tuple[float, float]:
    """On our own grillage, with each node's load as a path."""
    load, stations = bridge_load(case), build_bridge(case).stations
    edges = np.linspace(0, load.end, 2001)
    impulses = load.node_impulses(patch_shares(load, case.deck, stations), edges)
    forces, times = np.diff(impulses) / edges[1], (edges[1:] + edges[:-1]) / 2
    started, built = time.process_time(), build_bridge(case)
    for weights, history in zip(-np.eye(len(forces)), forces, strict=True):
        built.model.add_pattern(
            weights, "Path", "-time", *times.tolist(), "-values", *history.tolist()
        )
    middles = [built.model.freedoms[each] for each in built.middles]
    sags = {each: ops.nodeDisp(*each) for each in middles}
    peak = _march(
        lambda: max(at - ops.nodeDisp(*each) for each, at in sags.items()), step, end, "ProfileSPD"
    )
    return time.process_time() - started, peak


def our_deck(case: BridgeCase, fineness: float) -> Ours:
    """On the usual mesh."""
    load, period = bridge_load(case), float(build_bridge(case).model.modes(1)[0][0])
    started, built = time.process_time(), build_bridge(case)
    history = bridge_history(case, built, load, period, fineness, quiet_periods=0.125)
    seconds = time.process_time() - started
    return seconds, -history.displacements[:, built.middles].min(), history.times[-1]


def plain_section(layout: SectionLayout, last: float, layers: int) -> tuple[float, list[float]]:
    """Seconds and moments for 100 equal steps of curvature. Only the steps are timed."""
    new_model(2, 3)
    held, free, tag = add_node(0, 0), add_node(0, 0), new_tag()
    ops.fix(held, 1, 1, 1)
    ops.fix(free, 0, 1, 0)
    ops.element("zeroLengthSection", tag, held, free, add_section(layout, layers))
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    ops.load(free, 0.0, 0.0, 1.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", free, 3, last / 99)
    ops.analysis("Static")
    started = time.process_time()
    moments = [np.nan if ops.analyze(1) else ops.getLoadFactor(tag) for _ in range(99)]
    return time.process_time() - started, moments
