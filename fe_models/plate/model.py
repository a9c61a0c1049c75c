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
from workbench.response.edge_shear import gauged_shears
from workbench.schema.plate import Plate, PlateCase

LayoutFor = Callable[[float], PlateLayout]
# OpenSees gives curvatures of the opposite sign to the moments that work on them.
_SIGNS = np.array((1, 1, 1, -1, -1, -1, 1, 1))
# Left to itself, the shell turns its section by a right angle.
_ALONG_X = ("-local", 1.0, 0.0, 0.0)
_X, _Y, _Z, _ABOUT_X, _ABOUT_Y, _ABOUT_Z = range(6)  # A node's freedoms.
_TWISTING = 5  # Among the section forces.
_DIVERGED = 2.0  # rad or m, as the norm of an increment.
_LOOSENING = 15.0  # Ten times tighter moves a peak by under 0.1%, and is much slower.
_TOLERANCE = 4e-3  # Of the deflection at yield, roughly.


@dataclass(frozen=True)
class ShellModel(Model):
    """A model of shells, which have section forces and strains in place of basic forces and deformations."""

    areas: Array = field(default_factory=lambda: np.empty(0))

    def section_strains(self) -> Array:
        """Return the strains by element, Gauss point and component."""
        strains = [ops.eleResponse(each, "strains") for each in self.elements]
        return np.reshape(strains, (-1, 4, 8)) * _SIGNS

    def section_forces(self) -> Array:
        """Return the forces and moments per unit width, laid out as the strains are."""
        return np.reshape([ops.eleResponse(each, "stresses") for each in self.elements], (-1, 4, 8))

    def element_state(self) -> Array:
        """The section forces times their areas in one row, and their strains in another."""
        forces = self.section_forces() * self.areas[:, None, None] / 4
        return np.array((forces.ravel(), self.section_strains().ravel()))


class PlateModel(NamedTuple):
    """A plate's model. Its first freedoms are the deflections of ``nodes``, which has a row for each ``y``.

    Its ``pattern`` is the modelled part's share of a total load of 1 N on the whole plate.
    """

    model: ShellModel
    plate: Plate
    x: Array
    y: Array
    nodes: Array
    sag: Array | float = 0.0  # Each freedom's displacement under the dead load.

    def deflections(self, rows: Array) -> Array:
        """Pick out each node's deflection from displacements along the last axis."""
        return rows[..., : self.nodes.size]

    def period(self) -> float:
        """Of the first mode that is mostly deflection, in s. A long plate may sway in plane more slowly."""
        periods, shapes = self.model.modes(len(self.model.freedoms))
        shares = self.deflections(self.model.masses * shapes.T**2).sum(axis=1)
        return float(periods[(shares > 0.5).argmax()])

    def strains(self) -> Array:
        """Return each cell's present strains, laid out for ``plate_damage.PlateStrains``."""
        means = self.model.section_strains().mean(axis=1)[:, :6]
        return means.reshape(len(self.y) - 1, len(self.x) - 1, 6)

    def edge_reactions(self) -> Array:
        """Return the present shear in N/m, against the load, at each gauge of each edge.

        A support restrains both deflection and twisting. In a shell that is stiff in shear either restraint
        implies the other, so once it has turned, couples can pass freely between the two reactions. Whatever
        twisting moment the support has beyond the plate's own is therefore put back as vertical forces.
        """
        ops.reactions()
        elements = np.reshape(self.model.elements, (len(self.y) - 1, -1))
        lines = ((self.nodes.T, elements.T, self.y), (self.nodes, elements, self.x))
        found = []
        for way, (rows, cells, along) in enumerate(lines):
            own, other = self.plate.spans[way], self.plate.spans[1 - way]
            widths = tributary_lengths(along)
            for side, support in ((0, own.start), (0 if own.is_symmetric else -1, own.end)):
                forces = np.zeros_like(widths)
                if support != "free":
                    reactions = np.array([ops.nodeReaction(node) for node in rows[side].tolist()])
                    twisting = reactions[:, _ABOUT_X + way] / widths * (-1 if way else 1)
                    # At a fixed edge or a line of symmetry, the end node's moment is one of bending.
                    twisting[0] *= other.start != "fixed"
                    twisting[-1] *= other.end != "fixed" and not other.is_symmetric
                    stresses = [ops.eleResponse(each, "stresses") for each in cells[side].tolist()]
                    inside = np.reshape(stresses, (-1, 4, 8))[..., _TWISTING].mean(axis=1)
                    excess = (twisting[1:] + twisting[:-1]) / 2 - inside * (-1 if side else 1)
                    forces = -reactions[:, _Z] + np.diff(excess, prepend=0.0, append=0.0)
                found.append(gauged_shears(self.plate, 1 - way, widths, forces))
        return np.array(found)

    def internal_forces(self) -> Array:
        """What the elements resist with at each node, in N, once the reactions have been formed."""
        nodes = self.nodes.ravel().tolist()
        return np.array([ops.nodeReaction(node, 3) + ops.nodeUnbalance(node, 3) for node in nodes])

    def patch_shares(self, patches: Patches) -> Array:
        """How much of each patch's force each node takes, one row a node."""
        length, height = self.plate.spans
        along = _shares(self.x, patches.x)
        if not length.is_symmetric:
            along = along + _shares(self.x, length.size - patches.x)
        if height.is_symmetric:  # Each patch and its mirror image give half.
            across: Array = _shares(self.y, height.size / 2 - np.abs(patches.y)) / 2
        else:
            across = _shares(self.y, height.size / 2 + patches.y)
        return np.kron(across, along)


def _shares(stations: Array, places: Array) -> Array:
    return np.array([np.interp(places, stations, row) for row in np.eye(len(stations))])


def _restraints(plate: Plate, shape: tuple[int, int]) -> Array:
    """Return six flags for each node, which are one where a freedom is restrained."""
    restrained = np.zeros((*shape, 6), int)
    is_tied = [False, False]  # Whether it is restrained in its plane, along x and along y.
    for way, span in enumerate(plate.spans):
        lines = restrained.transpose(1, 0, 2) if way == _X else restrained
        bending, twisting = _ABOUT_Y - way, _ABOUT_X + way
        for line, support in ((0, span.start), (-1, "mirror" if span.is_symmetric else span.end)):
            freedoms = {
                "free": [],
                "simple": [_Z, twisting],
                "fixed": [_Z, twisting, bending],
                "mirror": [way, bending, _ABOUT_Z],
            }[support]
            if plate.in_plane == "held" and support in ("simple", "fixed"):
                freedoms, is_tied = [*freedoms, _X, _Y], [True, True]
            is_tied[way] |= support == "mirror"
            lines[line][:, freedoms] = 1

    # Add only as much restraint as stops the plate drifting or turning in its plane.
    row, column = (count // 2 for count in shape)
    if not any(is_tied):
        restrained[row, (0, -1), _Y] = 1
        is_tied[_Y] = True
    for way in (_X, _Y):
        restrained[row, column, way] |= not is_tied[way]
    return restrained


def yield_scale(case: PlateCase, layout: PlateLayout) -> float:
    """Estimate the deflection at which the plate yields, in m."""
    return layout.steel.yield_strain * case.plate.half_span**2 / (2 * layout.thickness)


def build_plate(
    case: PlateCase, layout_for: LayoutFor, x: Array, y: Array, small_deflections: bool = False
) -> PlateModel:
    """Build the model. ``small_deflections`` leaves out the change of geometry, as plate theory does."""
    # Nodes and supports.
    plate = case.plate
    new_model(3, 6)
    nodes = np.array([[add_node(at, level, 0.0) for at in x] for level in y])
    restrained = _restraints(plate, (len(y), len(x))).reshape(-1, 6)
    for node, flags in zip(nodes.ravel().tolist(), restrained.tolist(), strict=True):
        if any(flags):
            ops.fix(node, *flags)

    # Shells. Concrete softens over its element's size, so each size (to two figures) has its own section.
    sections = Sections(case.poisson_ratio, plate.half_span)
    section_for = cache(lambda size: sections.add(layout_for(size)))
    geometry, elements = [] if small_deflections else ["-corotational"], []
    part("the shells")
    for j, i in np.ndindex(len(y) - 1, len(x) - 1):
        side = min(x[i + 1] - x[i], y[j + 1] - y[j])
        size = float(f"{side:.2g}") if case.material.cracks else 1.0
        corners = nodes[(j, j, j + 1, j + 1), (i, i + 1, i + 1, i)].tolist()
        section = section_for(size)
        elements.append(tag := new_tag())
        ops.element("ASDShellQ4", tag, *corners, section, *geometry, "-noeas", *_ALONG_X)

    # Lump the mass and the load at the nodes.
    areas = np.outer(tributary_lengths(y), tributary_lengths(x)).ravel()
    # In-plane inertia is slight, but it steadies the iterations as cracks open and close.
    order = (3, 1, 2)
    freedoms = [(node, way) for way in order for node in nodes.ravel().tolist()]
    moving = np.concatenate([1 - restrained[:, way - 1] for way in order])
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
