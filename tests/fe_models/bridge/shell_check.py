"""An elastic shell-and-beam model of a deck, which the grillage is checked against."""

from itertools import pairwise

import numpy as np

from fe_models.bridge import composite_sections
from fe_models.bridge.grillage import build_bridge
from fe_models.engine.fibre_elements import add_transformation
from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, new_model, new_tag, ops
from fe_models.engine.pushover import push
from workbench.curves import Array
from workbench.schema.bridge import BridgeCase

_DIVISIONS = 10  # Along half the span.
_ACROSS = 4  # Between girders.


def shell_deck(case: BridgeCase) -> tuple[Array, float]:
    """The first two periods in s, and an edge girder's stiffness in Pa/m, evenly loaded.

    MITC4 shells stand on stiff posts over elastic girders. Half the span is modelled, with
    bearings at the girders' centroid.
    """
    deck, section, steel = case.deck, case.section, case.steel
    xs = np.linspace(0, deck.span / 2, _DIVISIONS + 1)
    inner = np.linspace(
        deck.girder_lines[0], deck.girder_lines[-1], _ACROSS * (deck.girders - 1) + 1
    )
    ys = np.unique(np.round([-deck.width / 2, *inner, deck.width / 2], 9))
    new_model(3, 6)
    slab, plate = [[add_node(x, y, 0.0) for x in xs] for y in ys], new_tag()
    properties = (
        case.concrete.elastic_modulus,
        composite_sections.POISSON_CONCRETE,
        deck.slab_thickness,
    )
    ops.section("ElasticMembranePlateSection", plate, *properties, 0.0)
    for near, far in pairwise(slab):
        for i in range(_DIVISIONS):
            ops.element("ShellMITC4", new_tag(), near[i], near[i + 1], far[i + 1], far[i], plate)
    drop = deck.slab_thickness / 2 + section.centroid
    girders = [[add_node(x, y, -drop) for x in xs] for y in deck.girder_lines]
    over = [int(np.abs(ys - y).argmin()) for y in deck.girder_lines]
    linear, stiff = add_transformation("Linear", 0.0, -1.0, 0.0), 1e3 * steel.modulus
    weak = sum((bottom - top) * width**3 / 12 for top, bottom, width in section.rectangles)
    beam = (
        section.area,
        steel.modulus,
        composite_sections.girder_torsion(case),
        1.0,
        weak,
        section.inertia,
    )
    for nodes, row in zip(girders, over, strict=True):
        for pair in pairwise(nodes):
            ops.element("elasticBeamColumn", new_tag(), *pair, *beam, linear)
        for pair in zip(nodes, slab[row], strict=True):
            ops.element(
                "elasticBeamColumn", new_tag(), *pair, 1.0, stiff, stiff, 1.0, 1.0, 1.0, linear
            )
        ops.fix(nodes[0], int(deck.supports == "pinned"), 1, 1, 1, 0, 0)
    for nodes in slab + girders:
        ops.fix(nodes[-1], 1, 0, 0, 0, 1, 1)
    areas = np.outer(tributary_lengths(ys), tributary_lengths(xs))
    masses = case.concrete.density * deck.slab_thickness * areas
    masses[over] += steel.density * section.area * tributary_lengths(xs)
    freedoms = [(node, 3) for nodes in slab for node in nodes]
    model = Model(freedoms, masses.ravel(), -areas.ravel(), 0 * areas.ravel(), [], 1e-8)
    periods = model.modes(2)[0]
    control, nudge = over[-1] * len(xs) + _DIVISIONS, deck.span / 5000
    return periods, float(push(model, model.pattern, control, nudge, -nudge).loads[-1] / nudge)


def elastic_grillage(case: BridgeCase) -> tuple[Array, float]:
    """Uncracked: the first two periods in s, and an edge girder's stiffness in Pa/m, evenly loaded."""
    built, nudge = build_bridge(case, elastic=True), case.deck.span / 25_000
    periods, edge = built.model.modes(2)[0], built.middles[-1]
    return periods, float(
        push(built.model, built.model.pattern, edge, nudge, -nudge).loads[-1] / nudge
    )
