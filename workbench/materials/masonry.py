"""Masonry as the material of a wall, with its rules from chapter 6 of UFC 3-340-02."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, assumed, compared, covered_within, not_covered
from workbench.findings import Finding
from workbench.materials import masonry_conditions
from workbench.materials.masonry_sections import MasonrySection
from workbench.materials.material import (
    Flexure,
    Material,
    MemberActions,
    Stage,
    SupportConditions,
    Use,
    WithBars,
    note_support_check,
)
from workbench.materials.properties import Masonry, Steel
from workbench.materials.rc_flexure import (
    bending_sense,
    cracked_lines,
    tension_bars,
)
from workbench.materials.section_layout import SectionLayout, concrete_law, steel_law, with_tension
from workbench.materials.strain_rate import MasonryRateLaw, NoRateLaw
from workbench.results import STATIC, RateFactors, SupportForces
from workbench.units import PSI

_BLOCK_STRESS = 0.8  # Of the dynamic prism strength (eq. 6-9).
_CRACKED_INERTIA = 0.005  # Of b d^3 (eq. 6-11).
_FRICTION = 0.6  # Across a joint (eq. 6-8).
# Our assumptions: the multiple of its cracking strain at which masonry has shed its tension. One joint that
# opens by itself is brittle, and bars spread the cracking over many.
_BRITTLE, _BRIDGED = 1.05, 2.0
# An unreinforced wall has no steel. This stands in for it, and has no area to act on.
_NO_BARS = Steel.model_construct(yield_strength=400e6)


@dataclass(frozen=True)
class MasonryWall(Material):
    """What reinforced and unreinforced masonry share."""

    section: MasonrySection
    masonry: Masonry

    sections, cracks, poisson_ratio = MasonrySection, True, 0.2
    ductility_ranges, rotation_ranges = (), (2.0,)
    stands_upright = only_bears = True

    @classmethod
    def for_section(cls, section: MasonrySection) -> type[Material]:
        return ReinforcedMasonry if section.bars else UnreinforcedMasonry

    @property
    def area_mass(self) -> float:
        """(Ar rho_m + (1 - Ar) V rho_g) T (eq. 6-1), with any veneer, in kg/m2."""
        section, veneer = self.section, self.section.veneer
        units = section.unit.solid_ratio * self.masonry.density
        grout = section.grout_ratio * self.masonry.grout_density
        return (units + grout) * section.depth + (
            veneer.thickness * veneer.density if veneer else 0.0
        )

    @property
    def density(self) -> float:
        """That which puts the whole of its mass on the net area."""
        return self.area_mass * self.section.width / self.section.area

    def note_mass(self) -> Lines:
        section, veneer = self.section, self.section.veneer
        lines = Lines(A_r=section.unit.solid_ratio, V_g=section.grouted, b=section.width)
        lines.known |= {"rho": self.masonry.density, "rho_g": self.masonry.grout_density}
        line = "(A_r*rho + (1 - A_r)*V_g*rho_g)*h*b" if section.grouted else "A_r*rho*h*b"
        if veneer:
            lines.known |= {"t_v": veneer.thickness, "rho_v": veneer.density}
            line += " + rho_v*t_v*b"
        return lines.note(f"m_s = {line}", self.density * section.area, "eq. 6-1", h=section.depth)

    @property
    def modulus(self) -> float:
        return self.masonry.elastic_modulus

    @property
    def strength(self) -> float:
        return self.masonry.strength

    @property
    def steel_area(self) -> float:
        return self.section.bar_area

    @property
    def squash_load(self) -> float:
        """The block of eq. 6-9 over the net area, with the bars, in N."""
        return _BLOCK_STRESS * self.strength * self.section.area + self.tension_capacity

    @property
    def ratios(self) -> dict[str, float]:
        return {"steel_ratio": self.steel_area / (self.section.width * self.section.depth)}

    @property
    def unmodelled(self) -> Mapping[str, str]:
        return {"analysis.shear_deformation": "is not modelled in masonry"}

    def layout(
        self, factors: RateFactors, length: float, at_support: bool = False
    ) -> SectionLayout:
        """In compression we assume the law of concrete, with the strength and modulus of the prism."""
        section, tension = self.section, self.tensile_strength
        prism = self.masonry.as_concrete(tension)
        steel, law = steel_law(self.steel, factors), concrete_law(prism, factors, length)
        patches = tuple((part, law) for part in section.rectangles)
        if tension:  # It is a dynamic strength already.
            shed = ((_BRIDGED if section.bars else _BRITTLE) - 1) * tension / law.modulus
            patches = with_tension(patches, section, prism, STATIC, steel, shed)
        bars = tuple((layer.depth, layer.total_area) for layer in section.bars)
        known = (section.depth, patches, bars, steel, prism.strain_limit * factors.concrete_strain)
        return SectionLayout(*known, 0.0, SectionLayout(*known).axis())

    def component(self, is_compressed: bool, is_slab: bool) -> str:
        """A wall with a heavy load on top keeps its limits, and is then not covered."""
        return self.flexural_component

    @abstractmethod
    def effective_depth(self, hogging: bool) -> float:
        """d in m, from the compressed face."""

    def shear_depth(self, support: SupportConditions) -> float:
        return self.effective_depth(support.is_fixed)

    def shear_area(self, depth: float) -> float:
        """An = (Ar + (1 - Ar) V) b d (eq. 6-4a), in m2, for an effective depth in m."""
        return self.section.net_ratio * self.section.width * depth

    def shear_strength(self, support: SupportConditions) -> float:
        """2 sqrt(f'm) in psi (eq. 6-3), in Pa. There is none under net tension (section 6-7.3.4)."""
        return 2 * math.sqrt(self.strength * PSI) if support.axial_load >= 0 else 0.0

    def shear_capacity(self, support: SupportConditions) -> float:
        """Vm = 2 sqrt(f'm) An, in N (eq. 6-3)."""
        return self.shear_strength(support) * self.shear_area(self.shear_depth(support))

    def _critical_shear(
        self, support: SupportConditions, forces: SupportForces
    ) -> tuple[float, float]:
        """In the worse direction: the shear in N at d from the support, and its area in m2."""
        found = []
        for reverse, shear in ((False, forces.shear), (True, forces.rebound_shear)):
            depth = self.effective_depth(support.is_fixed != reverse)
            found.append(
                (shear * max(1 - depth / support.to_zero_shear, 0.0), self.shear_area(depth))
            )
            if RECORD.is_on:
                self._note_shear(support, ("V_s", "V_r")[reverse], shear, depth, *found[-1])
        return max(found, key=lambda each: each[0] / each[1])

    def _note_shear(
        self,
        support: SupportConditions,
        symbol: str,
        at_face: float,
        depth: float,
        shear: float,
        area: float,
    ) -> None:
        section, reach, d = self.section, support.to_zero_shear, "d" if self.section.bars else "h"
        lines = Lines(
            L_v=reach, k_n=section.net_ratio, b=section.width, **{symbol: at_face, d: depth}
        )
        line = f"V_u = {symbol}" + (f"*max(1 - {d}/L_v, 0)" if reach < math.inf else "")
        lines.note(line, shear, "section 6-7.3.4").note(f"A_n = k_n*b*{d}", area, "eq. 6-4a")
        capacity = self.shear_strength(support) * area
        line = "V_n = 2*sqrt(f_m*psi)*A_n" if capacity else "V_n"
        lines.note(line, capacity, "eq. 6-3", f_m=self.strength).compare("V_u", "V_n")

    def shear_values(self, support: SupportConditions, forces: SupportForces) -> dict[str, float]:
        shear, area = self._critical_shear(support, forces)
        return {"shear_stress": shear / area}

    @abstractmethod
    def _joint_check(self, force: float) -> Check:
        """The check ``direct-shear`` at the joint with a support, under a force in N."""

    def shear_checks(self, support: SupportConditions, forces: SupportForces) -> tuple[Check, ...]:
        shear, area = self._critical_shear(support, forces)
        capacity = self.shear_strength(support) * area
        at_joint = self._joint_check(max(forces))
        if RECORD.is_on and at_joint.capacity:
            note_support_check(Lines(V_d=at_joint.capacity), forces, max(forces), "V_d")
        return compared("shear", shear, capacity, "N", "UFC 3-340-02 eq. 6-3"), at_joint

    def axial_checks(self, actions: MemberActions) -> Iterator[Check]:
        """The manual takes the load on a one-storey wall as slight, and ``use_checks`` tests that."""
        yield from ()

    def use_checks(self, use: Use) -> Iterator[Check]:
        yield from masonry_conditions.wall_checks(self.section, use)
        if bond := self.tensile_strength:
            most = self.masonry.manuals_rupture_modulus * masonry_conditions.ROUNDING
            yield covered_within("bond", bond, most, "Pa", Finding("bond-too-strong"))

    def use_warnings(self, use: Use) -> Iterator[Finding]:
        if use.damping_ratio:
            yield Finding("wall-damped", ratio=use.damping_ratio)
        if use.is_restrained:
            yield Finding("wall-arches")


@dataclass(frozen=True)
class ReinforcedMasonry(MasonryWall, WithBars):
    """A wall whose grouted bars yield, so that it bends as reinforced concrete does (section 6-8)."""

    family, flexural_component = "reinforced-masonry", "reinforced masonry"
    label, rate_law_type = "a reinforced wall", MasonryRateLaw
    factor_keys = ("steel_yield", "steel_ultimate", "concrete")

    @property
    def tensile_strength(self) -> float:
        return self.masonry.tensile_strength or 0.0

    def cracked_blocks(self) -> dict[str, object]:
        return {"masonry": self.masonry.model_copy(update={"tensile_strength": None})}

    def effective_depth(self, hogging: bool) -> float:
        return tension_bars(self.section, hogging).depth

    def bar_force(self, factors: RateFactors, hogging: bool) -> float:
        """As fdy, in N, with the dynamic yield stress of Table 6-2."""
        return tension_bars(self.section, hogging).area * self._design_stress(factors, 0.0)

    def block_depth(self, factors: RateFactors, hogging: bool) -> float:
        """a = As fdy / (0.8 b f'dm), in m (eq. 6-9). It goes no deeper than the bars."""
        per_depth = _BLOCK_STRESS * self.section.width * self.strength * factors.concrete
        return min(self.bar_force(factors, hogging) / per_depth, self.effective_depth(hogging))

    def ultimate_moment(self, factors: RateFactors, hogging: bool) -> float:
        """Mu = As fdy (d - a/2), in N.m (eq. 6-9)."""
        lever = self.effective_depth(hogging) - self.block_depth(factors, hogging) / 2
        moment = self.bar_force(factors, hogging) * lever
        if RECORD.is_on:
            (area, depth), block = (
                tension_bars(self.section, hogging),
                self.block_depth(factors, hogging),
            )
            lines = Lines(bending_sense(hogging), A_s=area, d=depth, b=self.section.width)
            lines.known |= {"f_ds": self._design_stress(factors, 0.0), "f_m": self.strength}
            line = "a = A_s*f_ds/(0.8*b*DIF_c*f_m)" if block < depth else "a = d"
            lines.note(line, block, "eq. 6-9", DIF_c=factors.concrete)
            lines.note("M_u = A_s*f_ds*(d - a/2)", moment, "eq. 6-9")
        return moment

    def cracked_inertia(self, hogging: bool) -> float:
        """Ic = 0.005 b d^3, in m4 (eq. 6-11)."""
        width, depth = self.section.width, self.effective_depth(hogging)
        inertia = _CRACKED_INERTIA * width * depth**3
        if RECORD.is_on:
            lines = Lines(bending_sense(hogging), b=width, d=depth)
            lines.note("I_c = 0.005*b*d**3", inertia, "eq. 6-11")
        return inertia

    def average_inertia(self, supports: str, reverse: bool) -> float:
        """Ia = (In + Ic) / 2, in m4 (eq. 6-10). With hinges of both senses, Ic is their mean."""
        sagged, hogged = self.cracked_inertia(reverse), self.cracked_inertia(not reverse)
        cracked = {"simple": sagged, "cantilever": hogged}.get(supports, (sagged + hogged) / 2)
        average = (self.section.inertia + cracked) / 2
        if RECORD.is_on:
            lines = cracked_lines(reverse, sagged, hogged, cracked)
            lines.note("I_a = (I_n + I_c)/2", average, "eq. 6-10", I_n=self.section.inertia)
            lines.note("EI = E_m*I_a", self.modulus * average, E_m=self.modulus)
        return average

    def flexure(self, stage: Stage, factors: RateFactors, supports: str, reverse: bool) -> Flexure:
        """The moment is the same at any rotation."""
        return Flexure(
            self.ultimate_moment(factors, reverse),
            self.ultimate_moment(factors, not reverse),
            self.modulus * self.average_inertia(supports, reverse),
        )

    @property
    def unused_by_hand(self) -> dict[str, object]:
        return {"the bars' hardening": self.steel.ultimate_strength}

    def dowel_strength(self) -> float:
        """Vdm = 0.6 Avd fdy, in N (eq. 6-8), with dowels that match the bars and no dynamic increase."""
        strength = _FRICTION * self.tension_capacity
        if RECORD.is_on:
            lines = Lines(A_vd=self.steel_area, f_y=self.steel.yield_strength)
            lines.note("V_d = 0.6*A_vd*f_y", strength, "eq. 6-8")
        return strength

    def _joint_check(self, force: float) -> Check:
        return compared("direct-shear", force, self.dowel_strength(), "N", "UFC 3-340-02 eq. 6-8")

    def use_checks(self, use: Use) -> Iterator[Check]:
        yield from super().use_checks(use)
        yield from masonry_conditions.bar_checks(self.section, use.supports)
        is_weak = self.strength < masonry_conditions.LEAST_NEW_STRENGTH
        yield assumed("wall-condition", Finding("built-as-reinforced", is_weak=is_weak))


@dataclass(frozen=True)
class UnreinforcedMasonry(MasonryWall):
    """A wall that cracks at its bed joints, and then rocks on their edges (section 6-9)."""

    steel: Steel = field(default=_NO_BARS, kw_only=True)

    family, flexural_component = "unreinforced-masonry", "unreinforced masonry"
    label, rate_law_type = "an unreinforced wall", NoRateLaw
    behaviour, factor_keys = "rocking", ()

    @property
    def tensile_strength(self) -> float:
        return self.masonry.rupture_modulus

    @property
    def is_symmetric(self) -> bool:
        return True

    @property
    def unmodelled(self) -> Mapping[str, str]:
        rigid = "is not modelled for an unreinforced wall, whose ends bear on flat joints"
        return {
            **super().unmodelled,
            "member.loading": "must be uniform on an unreinforced wall",
            "member.dead_load": "acts across the span, and a load on top is the axial_load",
            "member.rotational_stiffness": rigid,
            "member.support_stiffness": rigid,
        }

    def effective_depth(self, hogging: bool) -> float:
        """The wall's thickness (eq. 6-4a)."""
        return self.section.depth

    def flexure(self, stage: Stage, factors: RateFactors, supports: str, reverse: bool) -> Flexure:
        """It cracks with the stiffness of its net section, and with no axial load at this moment."""
        moment = self.cracking_moment(0.0)
        return Flexure(moment, moment, self.modulus * self.section.inertia)

    def _joint_check(self, force: float) -> Check:
        """No bar crosses the joint, so whatever holds the wall must take the force (section 6-7.4.2)."""
        check = assumed("direct-shear", Finding("wall-is-held"))
        return check._replace(demand=force, unit="N", source="UFC 3-340-02 section 6-7.4.2")

    def use_checks(self, use: Use) -> Iterator[Check]:
        yield from super().use_checks(use)
        yield assumed("wall-condition", Finding("is-sound-wall"))
        if use.supports == "cantilever" and use.has_yielded:
            yield not_covered("rocking", Finding("cracked-cantilever"))
        elif use.supports != "cantilever":
            has_veneer = bool(self.section.veneer)
            yield assumed("rocking", Finding("bears-on-edges", has_veneer=has_veneer))
        if use.damping_ratio and use.is_modelled:
            yield not_covered("damping", Finding("rests-on-damping"))
