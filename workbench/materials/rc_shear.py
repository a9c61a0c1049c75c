"""The strength of reinforced concrete in shear by UFC 3-340-02. Stresses are in Pa."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from workbench.findings import Finding
from workbench.materials.material import SupportConditions, utilisation
from workbench.materials.properties import Concrete, Steel
from workbench.materials.rc_flexure import crushed_section, tension_bars
from workbench.materials.rc_sections import RcCircle, RcSection
from workbench.results import SupportForces

_PSI = 6894.757
_WIDEST_TIES = 0.6096  # m, which is the 24 in of section 4-18.4.
_ON_TIES = 0.85  # The capacity reduction in eq. 4-26.
LEAST_TIES = 0.0015  # Av / (b s), section 4-18.4.


def _root(strength: float) -> float:
    """sqrt(fc) in psi, as a stress in Pa."""
    return math.sqrt(strength * _PSI)


def concrete_shear(strength: float, steel_ratio: float, axial_stress: float = 0.0) -> float:
    """vc. In psi: 1.9 sqrt(fc) + 2500 p, up to 3.5 sqrt(fc) (eq. 4-23), with p = As / (b d).

    Under tension it is 2 (1 + N / 500 Ag) sqrt(fc), down to zero (eq. 4-24). Under compression it is
    at least 2 (1 + N / 2000 Ag) sqrt(fc) (eq. 4-25).
    """
    root, axial = _root(strength), axial_stress / _PSI
    if axial < 0:
        return max(2 * (1 + axial / 500) * root, 0.0)
    in_flexure = min(1.9 * root + 2500 * _PSI * steel_ratio, 3.5 * root)
    return max(in_flexure, 2 * (1 + axial / 2000) * root) if axial else in_flexure


def diagonal_cap(strength: float) -> float:
    """The stress that no ties can take a section past: 10 sqrt(fc) psi (section 4-18)."""
    return 10 * _root(strength)


def tie_shear(tie_ratio: float, tie_stress: float, spacing_over_depth: float) -> float:
    """0.85 fds Av / (b s) (eq. 4-26).

    A crack can pass between ties that are far apart, so as in ASCE 41-17 eq. 10-3 their share falls
    from all to nothing as s / d goes from 0.75 to 1.
    """
    return _ON_TIES * tie_ratio * tie_stress * min(max(4 * (1 - spacing_over_depth), 0.0), 1.0)


def ties_needed(excess: float, tie_stress: float) -> float:
    """Av / (b s) for a stress above what the concrete carries; none if there is no excess."""
    return max(excess / (_ON_TIES * tie_stress), LEAST_TIES) if excess > 0 else 0.0


class DiagonalStrength(NamedTuple):
    """A section bent one way: its effective ``depth`` d, the ``area`` b d, and stresses over that area."""

    depth: float
    area: float
    concrete: float
    ties: float
    cap: float

    @property
    def capacity(self) -> float:
        """In diagonal tension, in N."""
        return min(self.concrete + self.ties, self.cap) * self.area


@dataclass(frozen=True)
class SupportShear:
    """The shear checks of the section at one support."""

    section: RcSection
    concrete: Concrete
    steel: Steel
    support: SupportConditions

    @property
    def _tie_stress(self) -> float:
        """Ties gain a tenth in the close-in range (Table 4-1). Concrete in diagonal tension gains nothing."""
        ties = self.section.ties
        static = (ties and ties.yield_strength) or self.steel.yield_strength
        return static * (1.1 if self.support.rate_setting == "ufc-close" else 1.0)

    @property
    def _resists_sliding(self) -> bool:
        """In direct shear, concrete counts for nothing under net tension or at a crushed fixed end."""
        return self.support.axial_load >= 0 and not (
            self.support.has_crushed and self.support.is_fixed
        )

    def diagonal(self, rebound: bool = False) -> DiagonalStrength:
        """Once the concrete has crushed, dc takes the place of d. A circle has d = 0.8 D (ACI 318)."""
        section = self.section
        strength = self.concrete.strength
        hogging = self.support.is_fixed != rebound
        face = tension_bars(section, hogging)
        # A fixed end with no bars in the stretched face turns like a pin, and relies on the other face.
        bars, depth = face if face.is_near_its_face(section) else tension_bars(section, not hogging)
        depth = 0.8 * section.depth if isinstance(section, RcCircle) else depth
        ratio, axial = bars / (section.web_width * depth), self.support.axial_load / section.area
        if self.support.has_crushed and (couple := crushed_section(section)):
            depth = couple.depth
        by_ties = 0.0
        if ties := section.ties:
            tie_ratio = ties.legs * ties.leg_area / (section.web_width * ties.spacing)
            by_ties = tie_shear(tie_ratio, self._tie_stress, ties.spacing / depth)
        by_concrete, area = concrete_shear(strength, ratio, axial), section.web_width * depth
        return DiagonalStrength(depth, area, by_concrete, by_ties, diagonal_cap(strength))

    def values(self, forces: SupportForces) -> dict[str, float]:
        """The utilisations either way, and the ties and diagonal bars that the forces ask for."""
        support, section, sides = self.support, self.section, (self.diagonal(), self.diagonal(True))

        # Diagonal tension is taken at d from the face. In rebound the support pulls, so at the face.
        # Our assumption: however deep the member is, the shear at d is at least half of that at the face.
        share_at_d = max(1 - sides[0].depth / support.to_zero_shear, 0.5)
        shears = list(zip((forces.shear * share_at_d, forces.rebound_shear), sides, strict=True))

        # A beam's ties are sized for at least vc (section 4-39.4). Those of a slab that has crushed or is
        # close in are sized for at least 0.85 vc (Table 4-4).
        is_severe = support.has_crushed or support.rate_setting == "ufc-close"
        least = 1.0 if support.component == "beam" else 0.85 if is_severe else 0.0
        excess = max(
            least * sides[0].concrete,
            *(shear / each.area - each.concrete for shear, each in shears),
        )

        # Direct shear is 0.16 f'dc b d (eq. 4-30). Concrete and diagonal bars gain a tenth (Table 4-1).
        increase, bars = 1.0 if support.rate_setting == "none" else 1.1, section.diagonal_bars
        sliding = 0.16 * self.concrete.strength * increase if self._resists_sliding else 0.0
        bar_stress = (
            self.steel.yield_strength * increase * math.sin(bars.angle if bars else math.pi / 4)
        )
        by_bars = bars.area * bar_stress if bars else 0.0
        # Biggs's reaction can be less than the shear by statics, so the greater is the demand.
        demands = (
            max(forces.reaction, forces.shear),
            max(forces.rebound_reaction, forces.rebound_shear),
        )
        direct = [(force, sliding * each.area) for force, each in zip(demands, sides, strict=True)]
        return {
            "shear_stress": max(shear / each.area for shear, each in shears),
            "ties_required": ties_needed(excess, self._tie_stress) * section.web_width,
            "diagonal_bars_required": max(0.0, *(force - own for force, own in direct))
            / bar_stress,
            "shear_utilisation": max(utilisation(shear, each.capacity) for shear, each in shears),
            "direct_shear_utilisation": max(
                utilisation(force, own + by_bars) for force, own in direct
            ),
        }

    def warnings(self, values: Mapping[str, float], is_designed: bool) -> Iterator[Finding]:
        """Where a strength is exceeded; and for a design, where the ties are below the manual's least."""
        if (usage := values["shear_utilisation"]) > 1:
            cap = diagonal_cap(self.concrete.strength)
            yield Finding(
                "diagonal-tension", utilisation=usage, stress=values["shear_stress"], cap=cap
            )
        if (usage := values["direct_shear_utilisation"]) > 1 and self._resists_sliding:
            yield Finding("direct-shear", utilisation=usage)
        elif usage > 1:
            yield Finding("diagonal-bars-needed")
        if not (is_designed and (required := values["ties_required"])):
            return
        ties, component = self.section.ties, self.support.component
        provided = ties.legs * ties.leg_area / ties.spacing if ties else 0.0
        if provided < required:
            yield Finding("too-few-ties", required=required, provided=provided, component=component)
        uncrushed = replace(self, support=self.support._replace(has_crushed=False))
        if ties and ties.spacing > (most := min(uncrushed.diagonal().depth / 2, _WIDEST_TIES)):
            yield Finding("ties-too-far-apart", spacing=most)
