"""The strength of reinforced concrete in shear by UFC 3-340-02. Stresses are in Pa."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, compared, utilisation
from workbench.findings import Finding
from workbench.materials.material import SupportConditions, note_support_check
from workbench.materials.properties import Concrete, Steel
from workbench.materials.rc_flexure import NEAR_A_FACE, bending_sense, crushed_section, tension_bars
from workbench.materials.rc_sections import RcCircle, RcSection
from workbench.materials.strain_rate import shear_factors
from workbench.memo import remembered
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


def _worse(one: tuple[float, float], other: tuple[float, float]) -> tuple[float, float]:
    """Of two demands, each with its capacity."""
    return other if utilisation(*other) > utilisation(*one) else one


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


def _diagonal(
    section: RcSection,
    strength: float,
    tie_stress: float,
    support: SupportConditions,
    rebound: bool,
) -> DiagonalStrength:
    """Once the concrete has crushed, dc takes the place of d. A circle has d = 0.8 D (ACI 318)."""
    hogging = support.is_fixed != rebound
    face = tension_bars(section, hogging)
    # A fixed end whose bars are all near the other face turns like a pin, and relies on those.
    is_pin = support.is_fixed and face.depth < NEAR_A_FACE * section.depth
    bars, depth = tension_bars(section, not hogging) if is_pin else face
    depth = 0.8 * section.depth if isinstance(section, RcCircle) else depth
    ratio, axial = bars / (section.web_width * depth), support.axial_load / section.area
    face_depth = depth
    if support.has_crushed and (couple := crushed_section(section)):
        depth = couple.depth
    by_ties = 0.0
    if ties := section.ties:
        tie_ratio = ties.legs * ties.leg_area / (section.web_width * ties.spacing)
        by_ties = tie_shear(tie_ratio, tie_stress, ties.spacing / depth)
    by_concrete, area = concrete_shear(strength, ratio, axial), section.web_width * depth
    found = DiagonalStrength(depth, area, by_concrete, by_ties, diagonal_cap(strength))
    if RECORD.is_on:
        lines = Lines(bending_sense(hogging), A_s=bars, b=section.web_width, d=face_depth)
        lines.known |= {"f_c": strength, "N": support.axial_load, "A": section.area}
        _note_diagonal(lines.note("p = A_s/(b*d)", ratio), section, found, tie_stress)
    return found


def _note_diagonal(
    lines: Lines, section: RcSection, found: DiagonalStrength, stress: float
) -> None:
    """For the calculation sheet: the three stresses, and the capacity V_n that they give."""
    depth, root = "d" if found.depth == lines.known["d"] else "d_c", "sqrt(f_c*psi)"
    line, source = f"min(1.9*{root} + 2500*psi*p, 3.5*{root})", "eq. 4-23"
    if lines.known["N"] < 0:
        line, source = f"max(2*(1 + N/(500*psi*A))*{root}, 0)", "eq. 4-24"
    elif lines.known["N"]:
        line, source = f"max({line}, 2*(1 + N/(2000*psi*A))*{root})", "eqs 4-23 and 4-25"
    lines.note(f"v_c = {line}", found.concrete, source, d_c=found.depth)
    if ties := section.ties:
        lines.known |= {"A_v": ties.legs * ties.leg_area, "s": ties.spacing, "f_dv": stress}
        line, source = "v_s = 0.85*f_dv*A_v/(b*s)", "eq. 4-26"
        if ties.spacing > 0.75 * found.depth:
            line, source = f"{line}*max(4*(1 - s/{depth}), 0)", f"{source}; ASCE 41-17 eq. 10-3"
        lines.note(line, found.ties, source)
    lines.note(f"v_max = 10*{root}", found.cap, "section 4-18")
    lines.note(f"A_bd = b*{depth}", found.area)
    line = f"V_n = min({'v_c + v_s' if ties else 'v_c'}, v_max)*A_bd"
    lines.note(line, found.capacity, "section 4-18")


@remembered
def _both_ways(
    section: RcSection, strength: float, tie_stress: float, support: SupportConditions
) -> tuple[DiagonalStrength, DiagonalStrength]:
    given = (section, strength, tie_stress, support)
    return _diagonal(*given, False), _diagonal(*given, True)


@dataclass(frozen=True)
class SupportShear:
    """The shear checks of the section at one support."""

    section: RcSection
    concrete: Concrete
    steel: Steel
    support: SupportConditions

    @property
    def _tie_stress(self) -> float:
        """The dynamic yield stress of the ties."""
        ties = self.section.ties
        static = (ties and ties.yield_strength) or self.steel.yield_strength
        increase = shear_factors(self.support.rate_setting).ties
        if RECORD.is_on:
            Lines(DIF_v=increase, f_yv=static).note("f_dv = DIF_v*f_yv", static * increase)
        return static * increase

    @property
    def _resists_sliding(self) -> bool:
        """In direct shear, concrete counts for nothing under net tension or at a crushed fixed end."""
        return self.support.axial_load >= 0 and not (
            self.support.has_crushed and self.support.is_fixed
        )

    def diagonal(self, rebound: bool = False) -> DiagonalStrength:
        """Its strength in diagonal tension, under the load or in rebound."""
        return self._sides[rebound]

    @remembered
    def _diagonal_shears(self, forces: SupportForces) -> list[tuple[float, DiagonalStrength]]:
        """Each way. It is taken at d from the face; but in rebound the support pulls, so at the face."""
        inbound, rebound = self._sides
        # Our assumption: however deep the member is, the shear at d is at least half of that at the face.
        share_at_d = max(1 - inbound.depth / self.support.to_zero_shear, 0.5)
        if RECORD.is_on:
            reach = self.support.to_zero_shear
            line = "V_u = V_s*max(1 - d/L_v, 0.5)" if reach < math.inf else "V_u = V_s"
            lines = Lines(V_s=forces.shear, d=inbound.depth, L_v=reach)
            lines.note(line, forces.shear * share_at_d, "section 4-18; the floor of 0.5 is ours")
            lines.compare("V_u", "V_n", V_n=inbound.capacity)
            lines.compare("V_r", "V_n", V_r=forces.rebound_shear, V_n=rebound.capacity)
        return [(forces.shear * share_at_d, inbound), (forces.rebound_shear, rebound)]

    @cached_property
    def _sides(self) -> tuple[DiagonalStrength, DiagonalStrength]:
        # The distance to zero shear differs from one span to the next, but no strength depends on it.
        support = self.support._replace(to_zero_shear=math.inf)
        return _both_ways(self.section, self.concrete.strength, self._tie_stress, support)

    @property
    def _diagonal_bar_stress(self) -> float:
        """The part of their design stress that acts across the member."""
        bars = self.section.diagonal_bars
        angle = bars.angle if bars else math.pi / 4
        increase = shear_factors(self.support.rate_setting).diagonal_bars
        return self.steel.yield_strength * increase * math.sin(angle)

    @remembered
    def _direct_shears(self, forces: SupportForces) -> list[tuple[float, float]]:
        """Each way, the demand and the concrete's strength of 0.16 f'dc b d (eq. 4-30), in N."""
        increase = shear_factors(self.support.rate_setting).sliding_concrete
        sliding = 0.16 * self.concrete.strength * increase if self._resists_sliding else 0.0
        # Biggs's reaction can be less than the shear by statics, so the greater is the demand.
        demands = (
            max(forces.reaction, forces.shear),
            max(forces.rebound_reaction, forces.rebound_shear),
        )
        return [
            (force, sliding * each.area) for force, each in zip(demands, self._sides, strict=True)
        ]

    @remembered
    def checks(self, forces: SupportForces) -> tuple[Check, Check]:
        """In diagonal tension and in direct shear."""
        bars = self.section.diagonal_bars
        by_bars = bars.area * self._diagonal_bar_stress if bars else 0.0
        diagonal = [(shear, each.capacity) for shear, each in self._diagonal_shears(forces)]
        direct = [(force, own + by_bars) for force, own in self._direct_shears(forces)]
        if RECORD.is_on:
            self._note_direct(forces, direct)
        return (
            compared("shear", *_worse(*diagonal), "N", "UFC 3-340-02 section 4-18"),
            compared("direct-shear", *_worse(*direct), "N", "UFC 3-340-02 eqs 4-30 and 4-31"),
        )

    def _note_direct(self, forces: SupportForces, direct: list[tuple[float, float]]) -> None:
        """For the calculation sheet: each way, the demand and the capacity in direct shear."""
        increase, bars = shear_factors(self.support.rate_setting), self.section.diagonal_bars
        lines = Lines(DIF_d=increase.sliding_concrete, f_c=self.concrete.strength)
        terms = ["0.16*DIF_d*f_c*A_bd"] if self._resists_sliding else []
        if bars:
            lines.known |= {"A_d": bars.area, "f_y": self.steel.yield_strength}
            lines.known |= {"DIF_b": increase.diagonal_bars, "alpha_d": bars.angle}
            terms.append("A_d*DIF_b*f_y*sin(alpha_d)")
        line, source = f"V_d = {' + '.join(terms)}", "eqs 4-30 and 4-31" if bars else "eq. 4-30"
        if not terms:
            line, source = "V_d", "section 4-19: none in net tension, or at a crushed fixed end"
        for (force, capacity), side in zip(direct, self._sides, strict=True):
            lines.note(line, capacity, source, A_bd=side.area)
            note_support_check(lines, forces, force, "V_d")

    @property
    def _least_excess(self) -> float:
        """The least stress that ties are sized for: vc in a beam (section 4-39.4), and 0.85 vc in a slab
        that has crushed or is close in (Table 4-4).
        """
        support = self.support
        is_severe = support.has_crushed or support.rate_setting == "ufc-close"
        share = 1.0 if support.component == "beam" else 0.85 if is_severe else 0.0
        return share * self._sides[0].concrete

    @property
    def _ties_provided(self) -> float:
        """In m2 for each m of span."""
        ties = self.section.ties
        return ties.legs * ties.leg_area / ties.spacing if ties else 0.0

    @property
    def _widest_spacing(self) -> float:
        """Of ties, in m: d / 2, and at most 24 in (section 4-18.4)."""
        uncrushed = replace(self, support=self.support._replace(has_crushed=False))
        return min(uncrushed.diagonal().depth / 2, _WIDEST_TIES)

    @property
    def has_least_ties(self) -> bool:
        """Whether its ties are as close and as heavy as the manual asks, whatever the shear."""
        ties = self.section.ties
        least = ties_needed(self._least_excess, self._tie_stress) * self.section.web_width
        return bool(
            ties
            and ties.spacing <= self._widest_spacing * (1 + 1e-9)
            and self._ties_provided >= least
        )

    def values(self, forces: SupportForces) -> dict[str, float]:
        """The stress in diagonal tension, and the ties and diagonal bars that the forces ask for."""
        stresses = [(shear / each.area, each) for shear, each in self._diagonal_shears(forces)]
        excess = max(self._least_excess, *(stress - each.concrete for stress, each in stresses))
        uncarried = max(0.0, *(force - own for force, own in self._direct_shears(forces)))
        return {
            "shear_stress": max(stress for stress, _ in stresses),
            "ties_required": ties_needed(excess, self._tie_stress) * self.section.web_width,
            "diagonal_bars_required": uncarried / self._diagonal_bar_stress,
        }

    def warnings(self, forces: SupportForces, is_designed: bool) -> Iterator[Finding]:
        """Where a strength is exceeded; and for a design, where the ties are below the manual's least."""
        diagonal, direct = self.checks(forces)
        if diagonal.outcome == "fail":
            cap, stress = diagonal_cap(self.concrete.strength), self.values(forces)["shear_stress"]
            yield Finding(
                "diagonal-tension", utilisation=diagonal.utilisation, stress=stress, cap=cap
            )
        if direct.outcome == "fail" and self._resists_sliding:
            yield Finding("direct-shear", utilisation=direct.utilisation)
        elif direct.outcome == "fail":
            yield Finding("diagonal-bars-needed")
        if not (is_designed and (required := self.values(forces)["ties_required"])):
            return
        ties, provided, component = self.section.ties, self._ties_provided, self.support.component
        if provided < required:
            yield Finding("too-few-ties", required=required, provided=provided, component=component)
        if ties and ties.spacing > self._widest_spacing:
            yield Finding("ties-too-far-apart", spacing=self._widest_spacing)
