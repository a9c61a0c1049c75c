"""A deck as a fibre grillage.

Composite girders bend in planes along the span and strips of slab in planes across it. Where they
cross they share a deflection, and springs between their rotations carry the twisting. Building the
grillage from plane elements avoids OpenSees's 3D corotational transformation, which converges
poorly. Mass and load are lumped on the girders, so the slab does not fail locally between them.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fe_models.bridge.composite_sections import (
    bearing_depth,
    girder_layout,
    girder_torsion,
    slab_layout,
    slab_torsion,
)
from fe_models.engine.fibre_elements import add_beam, add_section, add_transformation
from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import (
    add_node,
    add_spring,
    add_uniaxial,
    new_model,
    new_tag,
    ops,
    part,
)
from fe_models.engine.solver import apply_constant_loads
from workbench.curves import Array
from workbench.materials.section_layout import SectionLayout
from workbench.schema.bridge import BridgeCase
from workbench.units import GRAVITY

_ELEMENTS = 8  # In half the span. Girders yield over a length, so the mesh is even.
_STRIP_PIECES = 3
_LAYERS = 6
_TOLERANCE = 1e-5


@dataclass(frozen=True)
class BridgeModel:
    """A deck's model. Its freedoms are the girder nodes' upward displacements, girder by girder.

    The model's pattern is a downward pressure of 1 Pa.
    """

    model: Model
    stations: Array
    middles: list[int]  # Each girder's freedom at mid-span.
    hinges: list[tuple[int, SectionLayout]]  # Each girder's element there, and its section.

    def over_yield(self, girder: int) -> float:
        """The stretch of a girder's soffit at mid-span, over its yield strain."""
        element, layout = self.hinges[girder]
        stretch, curvature = ops.eleResponse(element, "section", 2, "deformation")[:2]
        _, steel = layout.patches[-1]
        return float(stretch + curvature * (layout.depth - layout.axis())) / steel.yield_strain


def _add_twist(nodes: tuple[int, int], rigidity: float, strength: float, length: float) -> int:
    """A yielding spring between two nodes' rotations, for a member of this GJ and length."""
    material = add_uniaxial("Steel01", strength, rigidity / length, 1e-4)
    return add_spring(*nodes, 3, material, tag=material)


def _add_girder(
    case: BridgeCase, stations: Array, width: float, halved: bool, elastic: bool
) -> tuple[list[int], list[int]]:
    """Add a girder, with a stiff post from each end down to its bearing. Returns its nodes and elements."""
    nodes, transformation = [add_node(x, 0) for x in stations], add_transformation("Corotational")
    zones, elements = np.diff(stations), []
    if halved:
        zones[-1] *= 2
        ops.fix(nodes[-1], 1, 0, 1)
    for pair, zone in zip(pairwise(nodes), zones, strict=True):
        layout = girder_layout(case, width, zone)
        section = add_section(layout, _LAYERS, elastic=elastic)
        elements.append(add_beam(*pair, transformation, section))
    drop = bearing_depth(case) - layout.axis()
    drop = drop if abs(drop) > 0.01 * layout.depth else 0.01 * layout.depth
    stiff = 10 * layout.axial_rigidity()
    for end in nodes[:1] if halved else (nodes[0], nodes[-1]):
        bearing, post = add_node(ops.nodeCoord(end, 1), -drop), new_tag()
        ops.fix(bearing, int(case.deck.supports == "pinned" or end != nodes[0]), 1, 0)
        area_modulus_inertia = 1.0, stiff, layout.depth**2
        ops.element("elasticBeamColumn", post, bearing, end, *area_modulus_inertia, transformation)
        elements.append(post)
    return nodes, elements


def _add_strip(
    case: BridgeCase, crossings: list[int], width: float, pieces: int, elastic: bool
) -> tuple[list[int], list[int]]:
    """Add a strip of slab that is free to stretch. Returns its nodes over the girders, and its elements."""
    length, transformation = case.deck.girder_spacing / pieces, add_transformation("Linear")
    layout = slab_layout(case, width, length)
    section = add_section(layout, _LAYERS - 2, elastic=elastic)
    nodes = [add_node(n * length, 0) for n in range(pieces * (len(crossings) - 1) + 1)]
    ops.fix(nodes[1], 1, 0, 0)
    for crossing, node in zip(crossings, nodes[::pieces], strict=True):
        ops.equalDOF(crossing, node, 2)
    return nodes[::pieces], [add_beam(*pair, transformation, section) for pair in pairwise(nodes)]


def build_bridge(
    case: BridgeCase, fineness: float = 1.0, halved: bool = True, elastic: bool = False
) -> BridgeModel:
    """Build the deck and apply its own weight. If ``halved``, the model ends at mid-span."""
    deck = case.deck
    halves = 1 if halved else 2
    stations = np.linspace(0, halves * deck.span / 2, halves * round(_ELEMENTS * fineness) + 1)
    new_model(2, 3)
    girders, strips, elements, springs, hinges = [], [], [], [], []
    middle = int(np.abs(stations - deck.span / 2).argmin())

    # The girders, each with its share of the slab.
    for number, width in enumerate(deck.slab_widths, start=1):
        part(f"girder {number}, with its bearing")
        nodes, added = _add_girder(case, stations, width, halved, elastic)
        girders.append(nodes)
        hinges.append((added[middle - 1], girder_layout(case, width, 1.0)))
        elements += added

    # A strip of slab across the girders at each station, with springs for its twisting.
    lengths, pieces = tributary_lengths(stations), round(_STRIP_PIECES * fineness)
    for *crossings, width in zip(*girders, lengths, strict=True):
        part(f"the strip of slab at {ops.nodeCoord(crossings[0], 1):g} m")
        nodes, added = _add_strip(case, crossings, width, pieces, elastic)
        strips.append(nodes)
        elements += added
        rigidity, strength = slab_torsion(case, width)
        for pair in pairwise(crossings):
            springs.append(_add_twist(pair, rigidity, strength, deck.girder_spacing))
    part("the twisting of the girders, between strips")
    for *twists, width in zip(*strips, deck.slab_widths, strict=True):
        rigidity, strength = slab_torsion(case, width)
        rigidity += girder_torsion(case)
        for pair, length in zip(pairwise(twists), np.diff(stations), strict=True):
            springs.append(_add_twist(pair, rigidity, strength, length))

    # Lump the mass and the load on the girders, and apply the deck's weight.
    areas = np.outer(deck.slab_widths, lengths).ravel()
    masses = case.concrete.density * deck.slab_thickness * areas
    masses += case.steel.density * case.section.area * np.tile(lengths, deck.girders)
    freedoms = [(node, 2) for nodes in girders for node in nodes]
    twins = dict(zip(np.ravel(girders).tolist(), np.ravel(strips, order="F").tolist(), strict=True))
    model = Model(freedoms, masses, -areas, -GRAVITY * masses, elements, _TOLERANCE, springs, twins)
    model.assign_masses()
    model.add_pattern(model.dead, "Linear")
    apply_constant_loads(_TOLERANCE, "the deck's own weight")
    return BridgeModel(model, stations, list(range(middle, len(freedoms), len(stations))), hinges)
