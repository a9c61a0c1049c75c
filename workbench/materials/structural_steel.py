"""Structural steel as the material of a member or a plate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, compared
from workbench.findings import Finding
from workbench.materials.compactness import local_buckling_checks, slender_parts
from workbench.materials.material import (
    AllSteel,
    Flexure,
    MemberActions,
    Stage,
    SupportConditions,
    note_support_check,
)
from workbench.materials.outline import note_property
from workbench.materials.section_layout import SectionLayout, steel_law, steel_layout
from workbench.materials.section_moduli import plastic_modulus, section_modulus
from workbench.materials.steel_sections import SteelFlat, SteelProperties, SteelSection
from workbench.materials.steel_stability import SteelMember
from workbench.materials.strain_rate import SectionRateLaw
from workbench.results import RateFactors, SupportForces

_SHEAR_STRESS = 0.55  # Of the design stress in bending (UFC 3-340-02 eq. 5-4).


@dataclass(frozen=True)
class StructuralSteel(AllSteel):
    """A steel section. The analyses take it as compact and braced, and the design check tests that."""

    section: SteelSection

    family, sections, flexural_component = "steel", SteelSection, "steel beam"
    rate_law_type = SectionRateLaw
    ductility_ranges, rotation_ranges = (3.0, 10.0), (2.0,)
    label, is_reversible = "a steel section", True

    @property
    def density(self) -> float:
        return self.steel.density

    def layout(
        self, factors: RateFactors, length: float, at_support: bool = False
    ) -> SectionLayout:
        """Steel does not soften, so its layout is the same everywhere."""
        layout = steel_layout(self.section, steel_law(self.steel, factors))
        return layout._replace(member_axis=layout.axis())

    def component(self, is_compressed: bool, is_slab: bool) -> str:
        """A steel plate takes the limits of a beam."""
        return "steel column" if is_compressed else self.flexural_component

    def likeness(self, axial_load: float) -> str:
        is_slender = slender_parts(self.section, self.steel, axial_load)
        return "slender-steel" if is_slender else self.family

    def section_warnings(self, axial_load: float) -> Iterator[Finding]:
        if isinstance(self.section, SteelProperties):
            yield Finding("assumed-compact")
        elif parts := slender_parts(self.section, self.steel, axial_load):
            yield Finding("not-compact", parts=parts)

    def flexure(self, stage: Stage, factors: RateFactors, supports: str, reverse: bool) -> Flexure:
        """M = fds (S + Z) / 2 up to a ductility of 3 and for any plate, and else fds Z (eqs 5-7, 5-8).

        Past a ductility of 10, fds gains a quarter of fdu - fdy (eq. 5-3).
        """
        section = self.section
        elastic, plastic = section_modulus(section), plastic_modulus(section)
        ductility = 2.0 if isinstance(section, SteelFlat) else stage.ductility
        modulus = float(np.interp(ductility, (2, 3), ((elastic + plastic) / 2, plastic)))
        stress = self._design_stress(factors, max(stage.ductility - 3, 0.0) / 4)
        moment, rigidity = stress * modulus, self.modulus * section.inertia
        if RECORD.is_on:
            note_property(section, "S", "b*h**2/6", elastic)
            note_property(section, "Z", "b*h**2/4", plastic)
            lines = Lines(f_ds=stress, S=elastic, Z=plastic, beta_x=ductility % 1)
            if ductility >= 3:
                lines.at("past a ductility of 3").note("M_u = f_ds*Z", moment, "eq. 5-8")
            elif ductility > 2:
                line = "M_u = f_ds*((S + Z)/2 + beta_x*(Z - S)/2)"
                lines.at("at a ductility of 3").note(line, moment, "eqs 5-7 and 5-8")
            else:
                lines.note("M_u = f_ds*(S + Z)/2", moment, "eq. 5-7")
            Lines(E_s=self.modulus, I_g=section.inertia).note("EI = E_s*I_g", rigidity)
        return Flexure(moment, moment, rigidity)

    def shear_capacity(self, support: SupportConditions) -> float:
        """V = 0.55 fds Aw, in N (eq. 5-16)."""
        stress = self._design_stress(self.rate_law.tabulated(support.rate_setting), 0.0)
        capacity = _SHEAR_STRESS * stress * self.section.web_area
        if RECORD.is_on:
            lines = Lines(f_ds=stress, A_w=self.section.web_area)
            lines.note("V_p = 0.55*f_ds*A_w", capacity, "eqs 5-4 and 5-16")
        return capacity

    def shear_checks(
        self, support: SupportConditions, forces: SupportForces
    ) -> tuple[Check, Check]:
        """The web carries both the shear by statics and the reaction."""
        capacity, source = self.shear_capacity(support), "UFC 3-340-02 eq. 5-16"
        for force in forces if RECORD.is_on else ():
            note_support_check(Lines(V_p=capacity), forces, force, "V_p")
        return (
            compared("shear", max(forces.shear, forces.rebound_shear), capacity, "N", source),
            compared("direct-shear", max(forces), capacity, "N", source),
        )

    def shear_warnings(
        self, support: SupportConditions, forces: SupportForces, is_designed: bool
    ) -> Iterator[Finding]:
        _, greater = self.shear_checks(support, forces)
        if greater.outcome == "fail":
            yield Finding("web-shear", utilisation=greater.utilisation)

    def axial_checks(self, actions: MemberActions) -> Iterator[Check]:
        yield SteelMember(self.section, self.steel, actions).axial_check()

    def stability_checks(self, actions: MemberActions) -> Iterator[Check]:
        yield from SteelMember(self.section, self.steel, actions).checks()
        yield from local_buckling_checks(self.section, self.steel, actions)
