"""A deck as a fibre grillage.

Composite girders bend in planes along the span and strips of slab in planes across it. Where they
cross they share a deflection, and springs between their rotations carry the twisting. Building the
grillage from plane elements avoids OpenSees's 3D corotational transformation, which converges
poorly. Mass and load are lumped on the girders, so the slab does not fail locally between them.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fe_models.bridge import composite_sections
from fe_models.engine.fibre_elements import add_beam, add_section, add_transformation
from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, new_model, new_tag, ops, part
from fe_models.engine.solver import apply_constant_loads
from workbench.curves import Array
from workbench.materials.section_layout import SectionLayout, SteelLaw
from workbench.schema.bridge import BridgeCase
from workbench.units import GRAVITY

_ELEMENTS = 8  # In half the span. Girders yield over a length, so the mesh is even.
_STRIP_PIECES = 3
_LAYERS = 6
_TOLERANCE = 1e-5


@dataclass(frozen=True)
class BridgeModel:
    """The freedoms are the girder nodes' vertical ones, girder by girder, positive upward.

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
        steel = layout.patches[-1][1]
        assert isinstance(steel, SteelLaw)
        return float(stretch + curvature * (layout.depth - layout.axis())) / steel.yield_strain


def _add_twist(first: int, second: int, rigidity: float, strength: float, length: float) -> int:
    """A yielding spring between two nodes' rotations, for a member of this GJ and length."""
    tag = new_tag()
    ops.uniaxialMaterial("Steel01", tag, strength, rigidity / length, 1e-4)
    ops.element("zeroLength", tag, first, second, "-mat", tag, "-dir", 3)
    return tag


def _add_girder(
    case: BridgeCase, stations: Array, width: float, halved: bool, elastic: bool
) -> tuple[list[int], list[int]]:
    """Its nodes, and its elements with a stiff post from each end down to the bearing."""
    nodes, transformation = [add_node(x, 0) for x in stations], add_transformation("Corotational")
    zones, elements = np.diff(stations), []
    if halved:
        zones[-1] *= 2
        ops.fix(nodes[-1], 1, 0, 1)
    for pair, zone in zip(pairwise(nodes), zones, strict=True):
        layout = composite_sections.girder_layout(case, width, zone)
        section = add_section(layout, _LAYERS, elastic=elastic)
        elements.append(add_beam(*pair, transformation, section))
    drop = composite_sections.bearing_depth(case) - layout.axis()
    drop = drop if abs(drop) > 0.01 * layout.depth else 0.01 * layout.depth
    stiff = 10 * layout.axial_rigidity()
    for end in nodes[:1] if halved else (nodes[0], nodes[-1]):
        bearing, post = add_node(ops.nodeCoord(end, 1), -drop), new_tag()
        ops.fix(bearing, int(case.deck.supports == "pinned" or end != nodes[0]), 1, 0)
        ops.element(
            "elasticBeamColumn", post, bearing, end, 1.0, stiff, layout.depth**2, transformation
        )
        elements.append(post)
    return nodes, elements


def _add_strip(
    case: BridgeCase, crossings: list[int], width: float, pieces: int, elastic: bool
) -> tuple[list[int], list[int]]:
    """Its nodes over the girders, and its elements. It is free to stretch."""
    length, transformation = case.deck.girder_spacing / pieces, add_transformation("Linear")
    layout = composite_sections.slab_layout(case, width, length)
    section = add_section(layout, _LAYERS - 2, elastic=elastic)
    nodes = [add_node(n * length, 0) for n in range(pieces * (len(crossings) - 1) + 1)]
    ops.fix(nodes[1], 1, 0, 0)
    for crossing, node in zip(crossings, nodes[::pieces], strict=True):
        ops.equalDOF(crossing, node, 2)
    return nodes[::pieces], [add_beam(*pair, transformation, section) for pair in pairwise(nodes)]


def build_bridge(
    case: BridgeCase, fineness: float = 1.0, halved: bool = True, elastic: bool = False
) -> BridgeModel:
    """The deck under its own weight; to mid-span only if ``halved``."""
    deck = case.deck
    halves = 1 if halved else 2
    stations = np.linspace(0, halves * deck.span / 2, halves * round(_ELEMENTS * fineness) + 1)
    new_model(2, 3)
    girders, strips, elements, springs, hinges = [], [], [], [], []
    middle = int(np.abs(stations - deck.span / 2).argmin())
    for number, width in enumerate(deck.slab_widths, start=1):
        part(f"girder {number}, with its bearing")
        nodes, added = _add_girder(case, stations, width, halved, elastic)
        girders.append(nodes)
        hinges.append((added[middle - 1], composite_sections.girder_layout(case, width, 1.0)))
        elements += added
    for crossings, width in zip(
        zip(*girders, strict=True), tributary_lengths(stations), strict=True
    ):
        part(f"the strip of slab at {ops.nodeCoord(crossings[0], 1):g} m")
        nodes, added = _add_strip(
            case, list(crossings), width, round(_STRIP_PIECES * fineness), elastic
        )
        strips.append(nodes)
        elements += added
        torsion = composite_sections.slab_torsion(case, width)
        springs += [
            _add_twist(*pair, *torsion, deck.girder_spacing) for pair in pairwise(crossings)
        ]
    part("the twisting of the girders, between strips")
    for twists, width in zip(zip(*strips, strict=True), deck.slab_widths, strict=True):
        rigidity, strength = composite_sections.slab_torsion(case, width)
        rigidity += composite_sections.girder_torsion(case)
        for pair, length in zip(pairwise(twists), np.diff(stations), strict=True):
            springs.append(_add_twist(*pair, rigidity, strength, length))

    lengths = tributary_lengths(stations)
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
