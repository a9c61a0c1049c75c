"""Reinforced concrete as the material of a member or a slab."""

from collections.abc import Iterator
from dataclasses import dataclass

from workbench.calculation import RECORD, Lines
from workbench.checks import Check
from workbench.findings import Finding
from workbench.materials.material import (
    Flexure,
    MemberActions,
    Stage,
    SupportConditions,
    WithBars,
)
from workbench.materials.properties import Concrete
from workbench.materials.rc_column import COMPRESSION_FACTORS, ColumnSection, weak_axis_check
from workbench.materials.rc_flexure import (
    block_moment,
    cracked_inertia,
    cracked_lines,
    crushed_section,
)
from workbench.materials.rc_sections import RcSection
from workbench.materials.rc_shear import SupportShear
from workbench.materials.section_layout import (
    SectionLayout,
    concrete_law,
    confinement,
    rc_patches,
    steel_law,
    with_tension,
)
from workbench.materials.strain_rate import ReinforcedRateLaw
from workbench.memo import remembered
from workbench.results import RateFactors, SupportForces


@dataclass(frozen=True)
class ReinforcedConcrete(WithBars):
    """A concrete section whose bars are of ``steel``."""

    section: RcSection
    concrete: Concrete

    family, sections, flexural_component = "rc", RcSection, "rc flexural"
    cracks, poisson_ratio = True, 0.167
    ductility_ranges, rotation_ranges = (), (2.0, 6.0)
    label, rate_law_type = "an RC section", ReinforcedRateLaw
    factor_keys = ("steel_yield", "steel_ultimate", "concrete", "direct_shear", "ties")

    @property
    def density(self) -> float:
        return self.concrete.density

    @property
    def modulus(self) -> float:
        return self.concrete.elastic_modulus

    @property
    def strength(self) -> float:
        return self.concrete.strength

    @property
    def steel_area(self) -> float:
        return self.section.bar_area

    @property
    def tensile_strength(self) -> float:
        return self.concrete.tensile_strength or 0.0

    @property
    def squash_load(self) -> float:
        """P0 = 0.85 fc (Ag - As) + As fy, in N (ACI 318)."""
        return 0.85 * self.strength * (self.section.area - self.steel_area) + self.tension_capacity

    @property
    def has_support_bars(self) -> bool:
        return bool(self.section.support_bars)

    def cracked_blocks(self) -> dict[str, object]:
        return {"concrete": self.concrete.model_copy(update={"tensile_strength": None})}

    @remembered
    def is_ductile(self, is_slab: bool) -> bool:
        """The manual allows over 2 degrees only with equal steel in both faces, and its least ties."""
        section = self.section
        crushed = SupportConditions("slab" if is_slab else "beam", False, "none", has_crushed=True)
        return (
            section.has_equal_faces
            and section.at_support().has_equal_faces
            and self._shear(crushed).has_least_ties
            and self._shear(crushed._replace(is_fixed=True)).has_least_ties
        )

    @property
    def ratios(self) -> dict[str, float]:
        return {
            "steel_ratio": self.steel_area / self.section.area,
            "tension_ratio": self.tensile_strength * self.section.area / self.tension_capacity,
        }

    def layout(
        self, factors: RateFactors, length: float, at_support: bool = False
    ) -> SectionLayout:
        """Cover round a core that the ties confine. A support's section keeps the span's axis."""
        section = self.section
        concrete = self.concrete
        steel = steel_law(self.steel, factors)
        axis = None
        if at_support and section.support_bars:
            section, axis = section.at_support(), self.layout(factors, length).axis()
        cover = core = concrete_law(concrete, factors, length)
        if section.ties:
            gain, strain = confinement(section, concrete.strength, self.steel.yield_strength)
            # Kent and Park's strain is taken to be measured over a length equal to the core's depth.
            gauge = section.depth - 2 * section.ties.cover
            core = concrete_law(concrete, factors, length, gain, 1.6 * strain * gauge)
        bars = tuple([(layer.depth, layer.total_area) for layer in section.bars])
        crushing = concrete.strain_limit * factors.concrete_strain
        patches = rc_patches(section, cover, core)
        if concrete.tensile_strength:
            patches = with_tension(patches, section, concrete, factors, steel)
        known = (section.depth, patches, bars, steel, crushing, 0.0)
        return SectionLayout(*known, SectionLayout(*known, axis).axis())

    def component(self, is_compressed: bool, is_slab: bool) -> str:
        if is_compressed:
            return "rc column"
        if is_slab:
            return f"rc flexural slab with {'ties' if self.is_ductile(is_slab) else 'no ties'}"
        faces = "ties and equal" if self.is_ductile(is_slab) else "no ties or unequal"
        return f"rc flexural beam with {faces} faces"

    @remembered
    def flexure(self, stage: Stage, factors: RateFactors, supports: str, reverse: bool) -> Flexure:
        """EI is from the mean of the gross and the cracked inertia. Past 6 degrees the cover is lost."""
        section = self.section
        span, sagged = self._hinge(section, stage, factors, reverse)
        support, hogged = self._hinge(section.at_support(), stage, factors, not reverse)
        cracked = {"simple": sagged, "cantilever": hogged}.get(supports, (sagged + hogged) / 2)
        rigidity, lost = (self.modulus * section.inertia + self.modulus * cracked) / 2, 0.0
        if stage.rotation > 1 and (couple := crushed_section(section)):
            cover = section.area * (1 - couple.depth / section.depth)
            lost = (stage.rotation - 1) * self.density * cover
        if RECORD.is_on:
            lines = cracked_lines(reverse, sagged, hogged, cracked)
            lines.known["I_g"] = section.inertia
            lines.note("I_a = (I_g + I_c)/2", rigidity / self.modulus, "eq. 4-7")
            lines.note("EI = E_c*I_a", rigidity, E_c=self.modulus)
        return Flexure(span, support, rigidity, lost)

    def _hinge(
        self, section: RcSection, stage: Stage, factors: RateFactors, hogging: bool
    ) -> tuple[float, float]:
        """The moment capacity in N.m, and the cracked inertia in m4.

        Up to 2 degrees (Type I), M = As fds (d - a/2) with a = As fds / (0.85 f'dc b). Beyond that the
        concrete has crushed, and M = As fds dc. The bars' stress fds gains a quarter of fdu - fdy past 2
        degrees, and half of it past 6 (Table 4-2).
        """
        stress = self._design_stress(factors, stage.rotation / 4)
        strength, ratio = self.strength * factors.concrete, self.steel.modulus / self.modulus
        if RECORD.is_on:
            lines = Lines(f_c=self.strength, DIF_c=factors.concrete, E_s=self.steel.modulus)
            lines.note("f_dc = DIF_c*f_c", strength, "section 4-13")
            lines.note("n = E_s/E_c", ratio, E_c=self.modulus)
        moment = whole = block_moment(section, hogging, stress, strength)
        if stage.rotation and (couple := crushed_section(section)):
            moment += min(stage.rotation, 1.0) * (couple.area * stress * couple.depth - moment)
            if RECORD.is_on:
                lines = Lines("crushed", A_c=couple.area, f_ds=stress, d_c=couple.depth, M_u=whole)
                line = "A_c*f_ds*d_c"
                line = f"(1 - beta_t)*M_u + beta_t*{line}" if stage.rotation < 1 else line
                lines.note(f"M_u = {line}", moment, "section 4-17", beta_t=stage.rotation)
        return moment, cracked_inertia(section, hogging, ratio)

    def dead_load_factor(self, stage: Stage, factors: RateFactors) -> float:
        """The manual raises the dead load as it raises the bars' stress (section 4-26.1)."""
        return self._design_stress(factors, stage.rotation / 4) / self._design_stress(factors, 0.0)

    def detailing_findings(self, stage: Stage) -> Iterator[Finding]:
        if stage.rotation and crushed_section(self.section):
            yield Finding("crushed-section", has_ties=bool(self.section.ties))
        elif stage.rotation:
            yield Finding("uncrushed-section")

    @property
    def unused_by_hand(self) -> dict[str, object]:
        return {
            "the concrete's tensile strength": self.concrete.tensile_strength,
            "the concrete's crushing strain": self.concrete.crushing_strain,
        }

    @remembered
    def _shear(self, support: SupportConditions) -> SupportShear:
        section = self.section.at_support() if support.is_fixed else self.section
        return SupportShear(section, self.concrete, self.steel, support)

    def shear_depth(self, support: SupportConditions) -> float:
        return self._shear(support).diagonal().depth

    def shear_capacity(self, support: SupportConditions) -> float:
        return self._shear(support).diagonal().capacity

    def shear_values(self, support: SupportConditions, forces: SupportForces) -> dict[str, float]:
        return self._shear(support).values(forces)

    def shear_checks(
        self, support: SupportConditions, forces: SupportForces
    ) -> tuple[Check, Check]:
        return self._shear(support).checks(forces)

    def shear_warnings(
        self, support: SupportConditions, forces: SupportForces, is_designed: bool
    ) -> Iterator[Finding]:
        return self._shear(support).warnings(forces, is_designed)

    def axial_checks(self, actions: MemberActions) -> Iterator[Check]:
        """In the span and at a support, bent each way, since the rebound reverses the moment."""
        in_bending = actions.factors.steel_yield, actions.factors.concrete
        # A user's own factors hold in compression too.
        bars, concrete = COMPRESSION_FACTORS.get(actions.rate_setting, in_bending)
        strengths = self.steel.yield_strength * bars, self.strength * concrete
        for section in dict.fromkeys((self.section, self.section.at_support())):
            for hogging in (False, True):
                column = ColumnSection(section, hogging, *strengths, self.steel.modulus)
                yield from column.checks(actions.axial_load, actions.moment)

    def stability_checks(self, actions: MemberActions) -> Iterator[Check]:
        if actions.axial_load > 0:
            yield weak_axis_check(self.section, self.concrete, actions)
