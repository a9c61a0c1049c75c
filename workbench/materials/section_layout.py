"""A section as rectangles and bars with their stress-strain laws: the input to both pipelines."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from workbench.materials.outline import Rectangle
from workbench.materials.properties import Concrete, Steel
from workbench.materials.rc_sections import RcSection, Reinforced
from workbench.materials.steel_sections import SteelSection
from workbench.materials.tension import softening_strain, stiffened_bands
from workbench.memo import remembered
from workbench.results import RateFactors

RESIDUAL_SHARE = 0.2  # Of its strength, crushed concrete keeps this much (Kent and Park).


class ConcreteLaw(NamedTuple):
    """A parabola to the peak, a line to the residual point, then a plateau.

    In tension it is elastic to ``tensile_strength``, and falls along a line to zero at ``open_strain``.
    """

    strength: float
    peak_strain: float
    residual_strength: float
    residual_strain: float
    tensile_strength: float = 0.0
    open_strain: float = 0.0

    @property
    def cracking_strain(self) -> float:
        """The stretch at which it cracks."""
        return self.tensile_strength / self.modulus

    @property
    def modulus(self) -> float:
        """The initial slope, in Pa."""
        return 2 * self.strength / self.peak_strain

    @property
    def yield_strain(self) -> float:
        """The shortening that counts as yield, which for concrete is that at its peak."""
        return self.peak_strain


class SteelLaw(NamedTuple):
    """Elastic to yield, a line to the ultimate point, then a plateau; alike in both senses."""

    strength: float
    yield_strain: float
    ultimate_strength: float
    ultimate_strain: float

    @property
    def modulus(self) -> float:
        """The initial slope, in Pa."""
        return self.strength / self.yield_strain

    @property
    def cracking_strain(self) -> float:
        """Zero, since it never cracks."""
        return 0.0

    def weakened(self, share: float) -> "SteelLaw":
        """With this share of its strengths, and the same modulus."""
        strength, yield_strain, ultimate, last = self
        return SteelLaw(share * strength, share * yield_strain, share * ultimate, last)


class FlangeLaw(NamedTuple):
    """Steel with no hardening, whose strength in tension differs from that in compression."""

    tension: SteelLaw
    compression: SteelLaw

    @property
    def modulus(self) -> float:
        """The initial slope, in Pa."""
        return self.tension.modulus

    @property
    def yield_strain(self) -> float:
        """That of its stronger sense."""
        return max(self.tension.yield_strain, self.compression.yield_strain)

    @property
    def strength(self) -> float:
        """In compression, in Pa."""
        return self.compression.strength

    @property
    def cracking_strain(self) -> float:
        """Zero, since it never cracks."""
        return 0.0


Law = ConcreteLaw | SteelLaw
PatchLaw = Law | FlangeLaw  # Only a member's section may have the last.
ConcretePatches = tuple[tuple[Rectangle, ConcreteLaw], ...]


class SectionLayout(NamedTuple):
    """Rectangles, and bars as (depth, area). Bars displace no concrete.

    Concrete has crushed when the strain at ``crushing_cover`` from a face is ``crushing_strain``.
    """

    depth: float
    patches: tuple[tuple[Rectangle, PatchLaw], ...]
    bars: tuple[tuple[float, float], ...]
    steel: SteelLaw
    crushing_strain: float = math.inf
    crushing_cover: float = 0.0
    member_axis: float | None = None  # Its depth, once known. The span's section sets it.

    def bar_fibres(self) -> list[tuple[float, float, SteelLaw]]:
        """Depth, area and law of the bars as fibres.

        A bar hardens along a parabola that is flat at the ultimate point. Two chords stand for it,
        as two half bars, one of which gains all its strength in half the strain.
        """
        laws = [self.steel]
        if self.steel.ultimate_strength > self.steel.strength:
            halfway = (self.steel.yield_strain + self.steel.ultimate_strain) / 2
            laws.append(self.steel._replace(ultimate_strain=halfway))
        return [(depth, area / len(laws), law) for depth, area in self.bars for law in laws]

    def axial_rigidity(self) -> float:
        """EA of the uncracked section, in N."""
        return self._elastic_sums()[0]

    def _elastic_sums(self) -> tuple[float, float]:
        rigidity = moment = 0.0
        for (top, bottom, width), law in self.patches:
            part = law.modulus * width * (bottom - top)
            rigidity, moment = rigidity + part, moment + part * (top + bottom) / 2
        for depth, area in self.bars:
            part = self.steel.modulus * area
            rigidity, moment = rigidity + part, moment + part * depth
        return rigidity, moment

    def axis(self) -> float:
        """The depth of the elastic centroid, in m, where axial load and restraint act."""
        if self.member_axis is not None:
            return self.member_axis
        rigidity, moment = self._elastic_sums()
        return moment / rigidity

    @property
    def cracking_strain(self) -> float:
        """The stretch at which a face cracks; zero for steel, or concrete with no tension."""
        return self.patches[0][1].cracking_strain

    def without_tension(self) -> "SectionLayout":
        """The section at a crack, or at a joint that has no bond."""
        patches = tuple(
            (part, ConcreteLaw(*law[:4]) if isinstance(law, ConcreteLaw) else law)
            for part, law in self.patches
        )
        return self._replace(patches=patches)

    def steel_depth(self) -> float:
        """The depth of the steel furthest from the loaded face, in m."""
        return max(self.bars)[0] if self.bars else self.depth

    def is_symmetric(self) -> bool:
        """Whether it bends alike both ways."""
        if isinstance(face := self.patches[0][1], FlangeLaw) and face.tension != face.compression:
            return False
        parts = self.bars or [(rectangle.centre, rectangle.area) for rectangle, _ in self.patches]
        mirrored = sorted((self.depth - depth, area) for depth, area in parts)
        for one, other in zip(sorted(parts), mirrored, strict=True):
            if not (math.isclose(one[0], other[0]) and math.isclose(one[1], other[1])):
                return False
        lean = sum(each.area * (each.centre - self.depth / 2) for each, _ in self.patches)
        return abs(lean) <= 1e-9 * self.depth**3

    def flipped(self) -> "SectionLayout":
        """The section as hogging bends it."""
        depth, patches, bars, steel, crushing, cover, axis = self
        patches = tuple([(_mirrored(rectangle, depth), law) for rectangle, law in patches])
        bars = tuple([(depth - at, area) for at, area in bars])
        axis = None if axis is None else depth - axis
        return SectionLayout(depth, patches, bars, steel, crushing, cover, axis)


@lru_cache(maxsize=256)
def _mirrored(rectangle: Rectangle, depth: float) -> Rectangle:
    return Rectangle(depth - rectangle.bottom, depth - rectangle.top, rectangle.width)


@remembered
def steel_law(steel: Steel, factors: RateFactors) -> SteelLaw:
    """The dynamic law. The modulus and the ultimate strain do not change with rate."""
    strength = steel.yield_strength * factors.steel_yield
    ultimate = max((steel.ultimate_strength or 0.0) * factors.steel_ultimate, strength)
    yield_strain = strength / steel.modulus
    return SteelLaw(strength, yield_strain, ultimate, steel.ultimate_strain or 1 + yield_strain)


def concrete_law(
    concrete: Concrete,
    factors: RateFactors,
    length: float,
    gain: float = 1.0,
    extra_shortening: float = 0.0,
) -> ConcreteLaw:
    """The dynamic law for a zone ``length`` m long, in which crushing takes a fixed energy.

    Gfc = 8.8 sqrt(fc) N/mm with fc in MPa (Nakamura and Higai, 2001), so the softening branch
    spans Gfc / (0.6 fc length). Confinement multiplies the peak by ``gain`` and adds
    ``extra_shortening`` m.
    """
    strength = concrete.strength * factors.concrete * gain
    peak_strain = concrete.peak_strain * factors.concrete_strain * gain
    energy = 8.8 * math.sqrt(concrete.strength)  # The same formula in N/m and Pa.
    shortening = energy / ((1 + RESIDUAL_SHARE) / 2 * concrete.strength) + extra_shortening
    residual_strain = peak_strain + shortening / length
    return ConcreteLaw(strength, peak_strain, RESIDUAL_SHARE * strength, residual_strain)


class Confinement(NamedTuple):
    """Modified Kent-Park (the column paper's eq. 14): K, and the strain added at half strength."""

    gain: float
    strain: float


@remembered
def confinement(section: RcSection, strength: float, tie_strength: float) -> Confinement:
    """K = 1 + rho_s fyh / fc and eps_50h = 0.75 rho_s sqrt(h' / s), for strengths in Pa."""
    ties = section.ties
    assert ties
    width, depth = (side - 2 * ties.cover for side in (section.web_width, section.depth))
    ratio = ties.leg_area * 2 * (width + depth) / (width * depth * ties.spacing)
    gain = 1 + ratio * (ties.yield_strength or tie_strength) / strength
    return Confinement(gain, 0.75 * ratio * math.sqrt(min(width, depth) / ties.spacing))


def rc_patches(section: RcSection, cover: ConcreteLaw, core: ConcreteLaw) -> ConcretePatches:
    """Cover round a core; all cover if there are no ties."""
    return tuple([(part, core if is_core else cover) for part, is_core in section.parts()])


def with_tension(
    patches: ConcretePatches,
    section: Reinforced,
    concrete: Concrete,
    factors: RateFactors,
    bars: SteelLaw,
    shed: float | None = None,
) -> ConcretePatches:
    """The patches with a tensile strength, cut at the edges of the bands that the bars stiffen.

    Elsewhere a crack sheds its tension over the strain ``shed``, which by default is that of concrete.
    """
    static = concrete.tensile_strength or 0.0
    strength = static * factors.concrete
    bands = stiffened_bands(section, strength, bars.strength)
    plain = shed or softening_strain(concrete.strength, static, section.depth)
    parts = []
    for (top, bottom, width), law in patches:
        cracking = strength / law.modulus
        stiffened = max(bars.yield_strain, 2 * cracking)
        cuts = sorted(
            {edge for band in bands for edge in band if top + 1e-9 < edge < bottom - 1e-9}
        )
        for start, end in pairwise([top, *cuts, bottom]):
            is_stiffened = any(low < (start + end) / 2 < high for low, high in bands)
            opened = stiffened if is_stiffened else min(cracking + plain, stiffened)
            cracks = law._replace(tensile_strength=strength, open_strain=opened)
            parts.append((Rectangle(start, end, width), cracks))
    return tuple(parts)


def steel_layout(section: SteelSection, law: SteelLaw) -> SectionLayout:
    """Any steel section."""
    return SectionLayout(
        section.depth, tuple((rectangle, law) for rectangle in section.rectangles), (), law
    )
