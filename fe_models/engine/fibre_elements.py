"""Fibre sections and the elements that carry them."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fe_models.engine.opensees import add_uniaxial, new_tag, ops
from workbench.materials.section_layout import ConcreteLaw, FlangeLaw, PatchLaw, SectionLayout

# Keeps the tangent of a fully cracked or fully plastic section invertible.
_RESIDUAL_STIFFNESS = 1e-6
_CRUSHED_UNLOADING = 0.1  # Of the first slope, at the residual strain: Concrete02's usual lambda.
LOBATTO_POINTS = 5
_GAUSS = 0.5 / math.sqrt(3)


def _add_parts(law: PatchLaw, elastic: bool = False) -> list[int]:
    """Add materials whose stresses sum to the law: concrete, or kinematic steel that hardens up to a cap.

    OpenSees's MultiLinear is quicker, but loses its state if it is committed twice at one strain.
    """
    if elastic:
        return [add_uniaxial("Elastic", law.modulus)]
    if isinstance(law, ConcreteLaw):
        compression = (
            -law.strength,
            -law.peak_strain,
            -law.residual_strength,
            -law.residual_strain,
        )
        if not law.tensile_strength:
            return [add_uniaxial("Concrete01", *compression)]
        softening = law.tensile_strength / (law.open_strain - law.cracking_strain)
        tension = (law.tensile_strength, softening)
        return [add_uniaxial("Concrete02", *compression, _CRUSHED_UNLOADING, *tension)]
    if isinstance(law, FlangeLaw):
        strains = (law.tension.yield_strain, -law.compression.yield_strain)
        residual = add_uniaxial("Elastic", _RESIDUAL_STIFFNESS * law.modulus)
        return [add_uniaxial("ElasticPP", law.modulus, *strains), residual]
    hardening = (law.ultimate_strength - law.strength) / (law.ultimate_strain - law.yield_strain)
    modulus = law.modulus - hardening
    parts = [add_uniaxial("Steel01", modulus * law.yield_strain, modulus, _RESIDUAL_STIFFNESS)]
    if hardening:
        parts.append(add_uniaxial("ElasticPP", hardening, law.ultimate_strain))
    return parts


def add_material(law: PatchLaw) -> int:
    """Add the law as one material, and return its tag."""
    parts = _add_parts(law)
    return parts[0] if len(parts) == 1 else add_uniaxial("Parallel", *parts)


def fibres(layout: SectionLayout, layers: int) -> Iterator[tuple[float, float, PatchLaw]]:
    """Depth, area and law of each fibre: two Gauss points a layer, so elastic inertia is exact.

    Concrete layers are thinnest at the faces, where the compression zone may be very shallow.
    """
    even = np.linspace(0, 1, layers + 1)
    for rectangle, law in layout.patches:
        shares = (1 - np.cos(np.pi * even)) / 2 if isinstance(law, ConcreteLaw) else even
        cuts = [cut for cut in shares * layout.depth if rectangle.top < cut < rectangle.bottom]
        for top, bottom in pairwise([rectangle.top, *cuts, rectangle.bottom]):
            for offset in (0.5 - _GAUSS, 0.5 + _GAUSS):
                yield top + offset * (bottom - top), rectangle.width * (bottom - top) / 2, law
    yield from layout.bar_fibres()


def add_section(
    layout: SectionLayout,
    layers: int,
    axis: float | None = None,
    *,
    copies: float = 1,
    elastic: bool = False,
    residual: float = 0.0,
) -> int:
    """A fibre section with its loaded face toward local +y, and its axis at this depth.

    ``copies`` of it act together. An ``elastic`` one neither cracks nor yields. It keeps the share
    ``residual`` of its stiffness whatever happens, which by default is a millionth if it has bars.
    """
    axis = layout.axis() if axis is None else axis
    parts = list(fibres(layout, layers))
    laws = dict.fromkeys(law for *_, law in parts)
    materials = {law: _add_parts(law, elastic) for law in laws}
    tag = new_tag()
    kept = add_uniaxial("Elastic", (residual or _RESIDUAL_STIFFNESS) * layout.axial_rigidity())
    ops.section("Fiber", tag, "-noCentroid")
    for depth, area, law in parts:
        for material in materials[law]:  # Twin fibres are a sixth quicker than a Parallel material.
            ops.fiber(axis - depth, 0.0, area * copies, material)
    for side in (-1, 1) if layout.bars or residual else ():
        ops.fiber(side * layout.depth / 4, 0.0, 0.5 * copies, kept)
    return tag


def add_transformation(kind: str, *orientation: float) -> int:
    """Add a geometric transformation, and return its tag."""
    ops.geomTransf(kind, tag := new_tag(), *orientation)
    return tag


def add_beam(start: int, end: int, transformation: int, section: int, points: int = 2) -> int:
    """A displacement-based element with this many Gauss points.

    It needs a fine mesh at hinges, but unlike a force-based one it converges on cracked concrete.
    """
    tag = new_tag()
    ops.beamIntegration("Legendre", tag, section, points)
    ops.element("dispBeamColumn", tag, start, end, transformation, tag)
    return tag


def add_shear_beam(
    start: int, end: int, transformation: int, section: int, points: int = 2, *, rigidity: float
) -> int:
    """The same element with elastic deformation in shear, whose ``rigidity`` G As is in N.

    OpenSees's dispBeamColumn accepts a section that has a shear stiffness, and silently ignores it.
    """
    shear, tag = add_uniaxial("Elastic", rigidity), new_tag()
    ops.section("Aggregator", tag, shear, "Vy", "-section", section)
    ops.beamIntegration("Legendre", tag, tag, points)
    ops.element("timoshenkoBeamColumn", tag, start, end, transformation, tag)
    return tag


def add_hinge(
    start: int, end: int, transformation: int, section: int, at: int, shear_rigidity: float
) -> int:
    """An element of uniform curvature, whose section carries the moment at its start (``at`` 0) or end (1).

    It is a displacement-based element with the section at its middle, and an elastic point at a third of
    its length from the other end. The curvature there is 2 / length times that end's turn from the chord,
    which is the strain in shear, so the point gives the element its ``shear_rigidity`` G As, in N.
    """
    length = math.dist(ops.nodeCoord(start), ops.nodeCoord(end))
    ops.section("Elastic", shear := new_tag(), shear_rigidity * length**2 / 4, 0.0, 1.0)
    tag = new_tag()
    ops.beamIntegration("UserDefined", tag, 2, section, shear, 0.5, (2 - at) / 3, 1.0, 1.0)
    ops.element("dispBeamColumn", tag, start, end, transformation, tag)
    return tag


def add_steel_member(start: int, end: int, transformation: int, section: int) -> int:
    """A force-based element with five Lobatto points: one is enough for a steel beam or column."""
    tag = new_tag()
    ops.beamIntegration("Lobatto", tag, section, LOBATTO_POINTS)
    ops.element("forceBeamColumn", tag, start, end, transformation, tag, "-iter", 30, 1e-8)
    return tag
