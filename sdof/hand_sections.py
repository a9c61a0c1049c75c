"""The properties of a section that ``sdof-ufc-calibrated`` needs, each by a formula for a calculator."""

import math
from collections.abc import Callable
from typing import NamedTuple

from workbench.materials.material import Material
from workbench.materials.rc_flexure import (
    block_moment,
    cracked_inertia,
    from_compressed_face,
    tension_bars,
)
from workbench.materials.rc_sections import RcSection
from workbench.materials.section_moduli import plastic_modulus, section_modulus
from workbench.results import RateFactors

_BLOCK_STRESS = 0.85  # Of the concrete's strength (UFC 3-340-02 section 4-17).


class Hinge(NamedTuple):
    """A section that is bent one way, at its dynamic yield stress.

    Attributes
    ----------
    nominal
        The manual's moment capacity, in N.m: As fdy (d - a/2), or fdy Z.
    first_yield
        The moment at which it starts to yield, in N.m: the same for RC, and fdy S for steel.
    plastic, compressed
        The fully plastic moment in N.m, without the axial load and with it.
    cracking_modulus
        The gross section's modulus to its stretched face, in m3; zero if it does not crack.
    inertia
        That of the cracked section, or of a steel one, in m4.
    """

    nominal: float
    first_yield: float
    plastic: float
    compressed: float
    cracking_modulus: float
    inertia: float


def both_faces_moment(
    section: RcSection, hogging: bool, bar_stress: float, strength: float, axial_load: float = 0.0
) -> float:
    """The plastic moment in N.m with the bars of both faces, about the centroid; stresses in Pa.

    The block of 0.85 fc ends at the near bars, unless they would have to exceed their yield force, in
    tension or in compression, to put it there. For a rectangle, with C = 0.85 fc b a,
    M = As fy (d - d') + C (d' - a/2) + N (h/2 - d'). The near bars of a thin slab are in tension.
    """
    far, near = tension_bars(section, hogging), tension_bars(section, not hogging)
    near_force = near.area * bar_stress if near.is_near_its_face(section) else 0.0
    near_depth, outline = section.depth - near.depth, from_compressed_face(section, hogging)
    stress, balanced = _BLOCK_STRESS * strength, far.area * bar_stress + axial_load
    to_near_bars = stress * sum(
        width * max(min(bottom, near_depth) - top, 0.0) for top, bottom, width in outline
    )
    unmet = max(min(max(to_near_bars, balanced - near_force), balanced + near_force), 0.0)

    # Moments are taken about the near bars, so that their own force is not needed.
    centroid = section.depth - section.centroid if hogging else section.centroid
    moment = far.area * bar_stress * (far.depth - near_depth) + axial_load * (centroid - near_depth)
    for top, bottom, width in outline:
        height = min(unmet / (stress * width), bottom - top)
        moment += stress * width * height * (near_depth - top - height / 2)
        unmet -= stress * width * height
    return moment


def _concrete_hinge(
    material: Material, factors: RateFactors, at_support: bool, axial_load: float
) -> Hinge:
    section = material.section.at_support() if at_support else material.section
    stresses = (
        material.steel.yield_strength * factors.steel_yield,
        material.strength * factors.concrete,
    )
    nominal = block_moment(section, at_support, *stresses)
    stretched = section.centroid if at_support else section.depth - section.centroid
    return Hinge(
        nominal,
        nominal,
        both_faces_moment(section, at_support, *stresses),
        both_faces_moment(section, at_support, *stresses, axial_load),
        section.inertia / stretched,
        cracked_inertia(section, at_support, material.steel.modulus / material.modulus),
    )


def _steel_hinge(
    material: Material, factors: RateFactors, at_support: bool, axial_load: float
) -> Hinge:
    """Plastic design takes nothing off the moment for a slight axial load."""
    section, stress = material.section, material.steel.yield_strength * factors.steel_yield
    plastic = stress * plastic_modulus(section)
    return Hinge(plastic, stress * section_modulus(section), plastic, plastic, 0.0, section.inertia)


_HINGES: dict[str, Callable[[Material, RateFactors, bool, float], Hinge]] = {
    "rc": _concrete_hinge,
    "steel": _steel_hinge,
}


def hinges(
    material: Material, factors: RateFactors, axial_load: float = 0.0
) -> tuple[Hinge, Hinge]:
    """The hogging hinge at a support and the sagging one in the span, under an axial load in N."""
    hinge = _HINGES[material.family]
    return hinge(material, factors, True, axial_load), hinge(material, factors, False, axial_load)


def hinge_ratio(material: Material, factors: RateFactors) -> float:
    """The moment of a fixed support over that of the span.

    Where they differ much, one yields long before the other, and no single stiffness stands for both stages.
    """
    support, span = hinges(material, factors)
    return support.nominal / span.nominal if span.nominal else math.inf


def section_ratios(material: Material) -> dict[str, float]:
    """The numbers of a section by which the method's range is stated, in SI."""
    section, steel = material.section, material.steel
    ratios = {"yield_strength": steel.yield_strength}
    if steel.ultimate_strength and steel.ultimate_strain:
        ratios["ultimate_ratio"] = steel.ultimate_strength / steel.yield_strength
        ratios["ultimate_strain"] = steel.ultimate_strain
    if not material.cracks:
        return ratios | {"shape_factor": plastic_modulus(section) / section_modulus(section)}
    layers = (*section.bars, *section.at_support().bars)
    inset = max(min(layer.depth, section.depth - layer.depth) for layer in layers)
    return ratios | {
        "concrete_strength": material.strength,
        "modular_ratio": steel.modulus / material.modulus,
        "tensile_ratio": material.tensile_strength / material.strength,
        "steel_index": material.tension_capacity / (material.strength * section.area),
        "bar_inset": inset / section.depth,
    }
