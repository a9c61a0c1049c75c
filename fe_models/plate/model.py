"""A plate as corotational shells: x along the length, y along the height, and the load toward +z."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from fe_models.engine.mesh import tributary_lengths
from fe_models.engine.model import Model
from fe_models.engine.opensees import add_node, new_model, new_tag, ops, part
from fe_models.plate.sections import Sections
from workbench.curves import Array
from workbench.loads.patches import Patches
from workbench.materials.plate_layout import PlateLayout
from workbench.schema.plate import Plate, PlateCase, Span

LayoutFor = Callable[[float], PlateLayout]
# OpenSees gives curvatures of the opposite sign to the moments that work on them.
_SIGNS = np.array((1, 1, 1, -1, -1, -1, 1, 1))
_ALONG_X = (
    "-local",
    1.0,
    0.0,
    0.0,
)  # Left to itself, the shell turns its section by a right angle.
_DIVERGED = 2.0  # rad or m, as the norm of an increment.
_LOOSENING = 15.0  # Ten times tighter moves a peak by under 0.1%, and is much slower.
_TOLERANCE = 4e-3  # Of the deflection at yield, roughly.


@dataclass(frozen=True)
class ShellModel(Model):
    """Its elements have section forces and strains in place of basic ones."""

    areas: Array = field(default_factory=lambda: np.empty(0))

    def section_strains(self) -> Array:
        """By element, Gauss point and component."""
        strains = [ops.eleResponse(each, "strains") for each in self.elements]
        return np.asarray(np.reshape(strains, (-1, 4, 8)) * _SIGNS)

    def section_forces(self) -> Array:
        """Per width, laid out as the strains are."""
        return np.reshape([ops.eleResponse(each, "stresses") for each in self.elements], (-1, 4, 8))

    def element_state(self) -> Array:
        """The section forces times their areas in one row, and their strains in another."""
        forces = self.section_forces() * self.areas[:, None, None] / 4
        return np.array((forces.ravel(), self.section_strains().ravel()))


class PlateModel(NamedTuple):
    """The model's first freedoms are the deflections of ``nodes``, which has a row for each ``y``.

    Its ``pattern`` is its share of a total load of 1 N on the whole plate.
    """

    model: ShellModel
    plate: Plate
    x: Array
    y: Array
    nodes: Array

    def deflections(self, rows: Array) -> Array:
        """Of each node, from displacements along the last axis."""
        return rows[..., : self.nodes.size]

    def strains(self) -> Array:
        """At present, in each cell, as :class:`workbench.response.plate_damage.PlateStrains` has them."""
        means = self.model.section_strains().mean(axis=1)[:, :6]
        return np.asarray(means.reshape(len(self.y) - 1, len(self.x) - 1, 6))

    def edge_reactions(self) -> Array:
        """At present, against the load, in N/m: each is a mean over the gauged part of its edge."""
        ops.reactions()
        found = []
        lines = ((self.nodes.T, self.y), (self.nodes, self.x))
        for span, other, (rows, along) in zip(
            self.plate.spans, self.plate.spans[::-1], lines, strict=True
        ):
            lengths = tributary_lengths(along)
            bounds = np.append(0.0, np.cumsum(lengths))
            within = np.diff(np.clip(bounds, *other.gauged))
            for row in (rows[0], rows[0 if span.is_symmetric else -1]):
                forces = np.array([ops.nodeReaction(int(node), 3) for node in row])
                found.append(-(forces / lengths) @ within / within.sum())
        return np.array(found) * [support != "free" for support in self.plate.edges.supports]

    def internal_forces(self) -> Array:
        """What the elements resist with at each node, in N, once the reactions have been formed."""
        nodes = self.nodes.ravel().tolist()
        return np.array([ops.nodeReaction(node, 3) + ops.nodeUnbalance(node, 3) for node in nodes])

    def patch_shares(self, patches: Patches) -> Array:
        """How much of each patch's force each node takes, one row a node."""
        spans = self.plate.spans
        along = _shares(self.x, patches.x)
        if not spans[0].is_symmetric:
            along = along + _shares(self.x, spans[0].size - patches.x)
        if spans[1].is_symmetric:  # Each patch and its mirror image give half.
            across: Array = _shares(self.y, spans[1].size / 2 - np.abs(patches.y)) / 2
        else:
            across = _shares(self.y, spans[1].size / 2 + patches.y)
        return np.kron(across, along)


def _shares(stations: Array, places: Array) -> Array:
    return np.array([np.interp(places, stations, row) for row in np.eye(len(stations))])


def _restraints(plate: Plate, shape: tuple[int, int]) -> Array:
    """For each node, one where a freedom is held."""
    held = np.zeros((*shape, 6), int)
    is_tied = [False, False]
    for way, span in enumerate(plate.spans):
        lines = held.transpose(1, 0, 2) if way == 0 else held
        bending, twisting = 4 - way, 3 + way
        for line, support in _ends(span):
            freedoms = {
                "free": [],
                "simple": [2, twisting],
                "fixed": [2, twisting, bending],
                "mirror": [way, bending, 5],
            }[support]
            if plate.in_plane == "held" and support in ("simple", "fixed"):
                freedoms, is_tied = [*freedoms, 0, 1], [True, True]
            is_tied[way] |= support == "mirror"
            lines[line][:, freedoms] = 1
    if not any(is_tied):  # Only so much as stops it drifting or turning in its plane.
        held[shape[0] // 2, (0, -1), 1] = 1
        is_tied[1] = True
    for way in (0, 1):
        held[shape[0] // 2, shape[1] // 2, way] |= not is_tied[way]
    return held


def _ends(span: Span) -> tuple[tuple[int, str], ...]:
    return (0, span.start), (-1, "mirror" if span.is_symmetric else span.end)


def yield_scale(case: PlateCase, layout: PlateLayout) -> float:
    """Roughly where the plate yields, in m."""
    return layout.steel.yield_strain * case.plate.half_span**2 / (2 * layout.thickness)


def build_plate(
    case: PlateCase, layout_for: LayoutFor, x: Array, y: Array, small_deflections: bool = False
) -> PlateModel:
    """A fresh model. ``small_deflections`` leaves out the change of geometry, as plate theory does."""
    plate = case.plate
    new_model(3, 6)
    nodes = np.array([[add_node(at, level, 0.0) for at in x] for level in y])
    held = _restraints(plate, (len(y), len(x))).reshape(-1, 6)
    for node, flags in zip(nodes.ravel().tolist(), held.tolist(), strict=True):
        if any(flags):
            ops.fix(node, *flags)
    sections = Sections(case.poisson_ratio, plate.half_span)
    section_for = cache(lambda size: sections.add(layout_for(size)))
    geometry, elements = ["-corotational"] * (not small_deflections), []
    part("the shells")
    for j, i in np.ndindex(len(y) - 1, len(x) - 1):
        size = (
            float(f"{min(x[i + 1] - x[i], y[j + 1] - y[j]):.2g}") if case.material.cracks else 1.0
        )
        corners = nodes[(j, j, j + 1, j + 1), (i, i + 1, i + 1, i)].tolist()
        section = section_for(size)
        elements.append(tag := new_tag())
        ops.element("ASDShellQ4", tag, *corners, section, *geometry, "-noeas", *_ALONG_X)
    areas = np.outer(tributary_lengths(y), tributary_lengths(x)).ravel()
    # In-plane inertia is slight, but it steadies the iterations as cracks open and close.
    order = (3, 1, 2)
    freedoms = [(node, way) for way in order for node in nodes.ravel().tolist()]
    moving = np.concatenate([1 - held[:, way - 1] for way in order])
    pattern = np.append(areas / plate.area, np.zeros(2 * len(areas)))
    turning = np.sqrt(nodes.size) / plate.half_span  # The rotations' norm, for a deflection of 1 m.
    model = ShellModel(
        freedoms,
        case.area_mass * np.tile(areas, 3) * moving,
        pattern,
        0 * pattern,
        elements,
        _TOLERANCE * yield_scale(case, layout_for(1.0)) * turning,
        diverged=_DIVERGED,
        norm_per_metre=_LOOSENING * turning,
        areas=np.outer(np.diff(y), np.diff(x)).ravel(),
    )
    model.assign_masses()
    return PlateModel(model, plate, x, y, nodes)
