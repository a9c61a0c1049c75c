"""The column paper's section: modified Kent-Park concrete and perfectly plastic bars."""

from workbench.materials.material import Material
from workbench.materials.reinforced_concrete import ReinforcedConcrete
from workbench.materials.section_layout import (
    RESIDUAL_SHARE,
    ConcreteLaw,
    Confinement,
    SectionLayout,
    SteelLaw,
    confinement,
    rc_patches,
)
from workbench.results import RateFactors

LEAST_STRENGTH = 10e6  # Pa; eq. 14 divides by zero at 6.9 MPa.


def kent_park_law(strength: float, confined: Confinement, factors: RateFactors) -> ConcreteLaw:
    """The paper's eq. 14, for a strength in Pa.

    The peak is K fc at 0.002 K, and the slope beyond is Zm = 0.5 / ((3 + 0.29 fc) / (145 fc - 1000)
    + eps_50h - 0.002 K), with fc in MPa.
    """
    megapascals, peak_strain = strength / 1e6, 0.002 * confined.gain
    half_strength = (3 + 0.29 * megapascals) / (145 * megapascals - 1000) + confined.strain
    residual_strain = peak_strain + 1.6 * max(half_strength - peak_strain, 1e-4)
    peak, stretch = strength * confined.gain * factors.concrete, factors.concrete_strain
    return ConcreteLaw(
        peak, peak_strain * stretch, RESIDUAL_SHARE * peak, residual_strain * stretch
    )


def kent_park_layout(material: Material, factors: RateFactors) -> SectionLayout:
    """Crushing is at the core's edge, at its residual strain but at least 0.004 + 0.9 rho_s fyh/300."""
    assert isinstance(material, ReinforcedConcrete)
    section, concrete, steel = material.section, material.concrete, material.steel
    plain = confined = Confinement(1.0, 0.0)
    if section.ties:
        confined = confinement(section, concrete.strength, steel.yield_strength)
    cover, core = (kent_park_law(concrete.strength, each, factors) for each in (plain, confined))
    least = 0.004 + 0.9 * (confined.gain - 1) * concrete.strength / 300e6
    strength = steel.yield_strength * factors.steel_yield
    return SectionLayout(
        section.depth,
        rc_patches(section, cover, core),
        tuple((layer.depth, layer.total_area) for layer in section.bars),
        SteelLaw(strength, strength / steel.modulus, strength, 1.0),
        max(core.residual_strain, least * factors.concrete_strain),
        section.ties.cover if section.ties else 0.0,
    )
