"""Cold-formed steel as the material of a panel, with its rules from section 5-34 of UFC 3-340-02."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, assumed, compared, covered_within, not_covered
from workbench.curves import Array
from workbench.findings import Finding
from workbench.materials.material import (
    AllSteel,
    Flexure,
    Material,
    MemberActions,
    Stage,
    SupportConditions,
    Use,
    note_shares,
    note_support_check,
)
from workbench.materials.outline import Rectangle
from workbench.materials.panel_section import PanelSection
from workbench.materials.section_layout import FlangeLaw, PatchLaw, SectionLayout, steel_law
from workbench.materials.strain_rate import PanelRateLaw
from workbench.resources import data_rows
from workbench.response_limits import named_limits
from workbench.results import RateFactors, SupportForces
from workbench.units import PSI

_KSI = 1e3 * PSI
_ROUNDED_OFF = 0.9  # Of the peak resistance, for the curve's rounded knee (eqs 5-29 and 5-30).
_DEFLECTION_FACTORS = {"simple": 0.0130, "propped": 0.0062}  # Beta (section 5-34.3).
_LOAD_MASS_FACTOR = 0.74  # On any supports (section 5-34.4).
# Of the resistance of a continuous panel's end span: the shears at its two supports (Example 5A-3).
_INNER_SHEAR, _END_SHEAR = 0.55, 0.45
_MOST_SLENDER_WEB = 150.0  # Section 5-34.8.
_TABLED_STRESSES = (44.0, 66.0, 88.0)  # ksi.
_BUCKLING_CONSTANTS = (1260.0, 1540.0, 1780.0)  # ksi, for those stresses (Tables 5-5a to 5-7a).
_ELASTIC_BUCKLING = 107_000.0  # ksi.
# Our numerical choices: the thickness of the stand-in's flanges and of its core, over the flanges' lever.
_FLANGE, _CORE = 0.2, 0.01


@cache
def _inner_shear_table() -> Array:
    rows = data_rows("sections", "panel-web-shear.csv")
    return np.array([[float(cell) for cell in row.values()] for row in rows]).T


def _at_stress(stress: float, tabled: tuple[float, ...] | list[float]) -> float:
    """Between the manual's three tables, for fds in ksi. Below the first we scale it with the stress."""
    return float(np.interp(stress, (0.0, *_TABLED_STRESSES), (0.0, *tabled)))


def end_shear_stress(design_stress: float, slenderness: float) -> float:
    """fdv in Pa at an end support: the least of 0.5 fds, C / (h/t) and 107,000 / (h/t)^2, in ksi.

    UFC 3-340-02 Tables 5-5a to 5-7a. Below their first stress, C = 190 sqrt(fds) carries them on.
    """
    stress = design_stress / _KSI
    constant = float(np.interp(stress, _TABLED_STRESSES, _BUCKLING_CONSTANTS))
    constant *= math.sqrt(min(stress / _TABLED_STRESSES[0], 1.0))
    allowed = _KSI * min(stress / 2, constant / slenderness, _ELASTIC_BUCKLING / slenderness**2)
    if RECORD.is_on:
        line = "f_dw = min(f_ds/2, C_w*ksi/lambda_w, 107000*ksi/lambda_w**2)"
        lines = Lines(f_ds=design_stress, C_w=constant, lambda_w=slenderness)
        lines.note(line, allowed, "Tables 5-5a to 5-7a")
    return allowed


def inner_shear_stress(design_stress: float, slenderness: float) -> float:
    """fdv in Pa at an inner support, where the web also bends (Tables 5-5b to 5-7b)."""
    ratios, *columns = _inner_shear_table()
    tabled = [float(np.interp(slenderness, ratios, column)) for column in columns]
    return min(
        _KSI * _at_stress(design_stress / _KSI, tabled),
        end_shear_stress(design_stress, slenderness),
    )


def crippling_load(design_stress: float, thickness: float, bearing: float, is_inner: bool) -> float:
    """Qu of one web in N, on a bearing N m long (section 5-34.9).

    It is 1.5 fds t^2 (4.44 + 0.558 sqrt(N/t)) at an end, and 1.5 fds t^2 (6.66 + 1.446 sqrt(N/t)) inside.
    """
    least, gain = (6.66, 1.446) if is_inner else (4.44, 0.558)
    load = 1.5 * design_stress * thickness**2 * (least + gain * math.sqrt(bearing / thickness))
    if RECORD.is_on:
        line = f"Q_u = 1.5*f_ds*t_w**2*({least} + {gain}*sqrt(N_b/t_w))"
        Lines(f_ds=design_stress, t_w=thickness, N_b=bearing).note(line, load, "section 5-34.9")
    return load


@dataclass(frozen=True)
class ColdFormedPanel(AllSteel):
    """A panel whose ends are free to pull in. Local buckling enters only through its maker's properties."""

    section: PanelSection

    family, sections, label = "cold-formed", PanelSection, "a cold-formed panel"
    flexural_component = "cold-formed panel, unanchored"
    rate_law_type = PanelRateLaw
    ductility_ranges, rotation_ranges = (), ()
    takes_restraint = False

    @classmethod
    def for_section(cls, section: PanelSection) -> type[Material]:
        return AnchoredPanel if section.anchored else ColdFormedPanel

    @property
    def density(self) -> float:
        """That which gives the area of its steel the maker's weight."""
        return self.section.weight * self.section.width / self.section.area

    def note_mass(self) -> Lines:
        lines = Lines(m_w=self.section.weight, b=self.section.width)
        return lines.note("m_s = m_w*b", self.density * self.section.area)

    @property
    def is_symmetric(self) -> bool:
        return self.section.sagging_modulus == self.section.hogging_modulus

    @property
    def unmodelled(self) -> Mapping[str, str]:
        return {
            "analysis.shear_deformation": "is not modelled in a cold-formed panel",
            "member.loading": "must be uniform on a panel, whose webs a point load would cripple",
        }

    def layout(
        self, factors: RateFactors, length: float, at_support: bool = False
    ) -> SectionLayout:
        """A stand-in with the maker's inertia, both of the maker's moments, and the sheet's area.

        Two flanges at c = I / S from the axis have the area S / 2c each, for the greater modulus S. Bent
        the weaker way, they yield at a stress that is lower in the ratio of the moduli. The rest of the area
        lies on the axis, and carries only a membrane. Nothing hardens, since the flats buckle first.
        """
        section, law = self.section, steel_law(self.steel, factors)
        law = law._replace(ultimate_strength=law.strength)
        greater = max(section.sagging_modulus, section.hogging_modulus)
        sagging, hogging = (
            law.weakened(each / greater)
            for each in (section.sagging_modulus, section.hogging_modulus)
        )
        lever = section.inertia / greater / (1 + _FLANGE**2 / 12)
        area, flange, core = greater / (2 * lever), _FLANGE * lever, _CORE * lever
        depth = 2 * lever + flange
        patches: list[tuple[Rectangle, PatchLaw]] = [
            (Rectangle(0.0, flange, area / flange), FlangeLaw(hogging, sagging)),
            (Rectangle(depth - flange, depth, area / flange), FlangeLaw(sagging, hogging)),
        ]
        if (rest := section.area - 2 * area) > 0:
            patches.insert(1, (Rectangle((depth - core) / 2, (depth + core) / 2, rest / core), law))
        return SectionLayout(depth, tuple(patches), (), law, member_axis=depth / 2)

    def component(self, is_compressed: bool, is_slab: bool) -> str:
        """A panel under an axial load keeps its limits, and is then not covered."""
        return self.flexural_component

    def section_warnings(self, axial_load: float) -> Iterator[Finding]:
        yield Finding("makers-properties")

    def use_warnings(self, use: Use) -> Iterator[Finding]:
        if use.is_restrained and not self.takes_restraint:
            yield Finding("restraint-unanchored")

    def ultimate_moment(self, factors: RateFactors, hogging: bool) -> float:
        """Mup = fds S+, or Mun = fds S-, in N.m (section 5-34.2)."""
        modulus = self.section.hogging_modulus if hogging else self.section.sagging_modulus
        stress = self._design_stress(factors, 0.0)
        if RECORD.is_on:
            lines = Lines("hogging" if hogging else "sagging", f_ds=stress)
            lines.note("S", modulus, "the maker's table")
            lines.note("M_u = 0.9*f_ds*S", _ROUNDED_OFF * (stress * modulus), "eqs 5-29 and 5-30")
        return stress * modulus

    def flexure(self, stage: Stage, factors: RateFactors, supports: str, reverse: bool) -> Flexure:
        """ru = 7.2 Mup / L^2 on one span, and 3.6 (Mun + 2 Mup) / L^2 on a continuous panel's end span.

        Those are 0.9 of the mechanism's (eqs 5-29 and 5-30), which we take on other supports too.
        """
        if RECORD.is_on:
            lines = Lines(E_s=self.modulus).note("I_g", self.section.inertia, "the maker's table")
            lines.note("EI = E_s*I_g", self.modulus * self.section.inertia)
        return Flexure(
            _ROUNDED_OFF * self.ultimate_moment(factors, reverse),
            _ROUNDED_OFF * self.ultimate_moment(factors, not reverse),
            self.modulus * self.section.inertia,
            deflection_factor=_DEFLECTION_FACTORS.get(supports),
            load_mass_factor=_LOAD_MASS_FACTOR,
            shear_share=_INNER_SHEAR if supports == "propped" else math.inf,
        )

    def _stress(self, support: SupportConditions) -> float:
        return self._design_stress(self.rate_law.tabulated(support.rate_setting), 0.0)

    def shear_capacity(self, support: SupportConditions) -> float:
        """fdv over the area of the webs, in N (section 5-34.8). A fixed end is an inner support."""
        rule = inner_shear_stress if support.is_fixed else end_shear_stress
        stress = rule(self._stress(support), self.section.web_slenderness)
        if RECORD.is_on:
            lines = Lines(f_dw=stress, A_w=self.section.web_area)
            lines.note("V_p = f_dw*A_w", stress * self.section.web_area, "section 5-34.8")
        return stress * self.section.web_area

    def _crippling_check(self, support: SupportConditions, force: float) -> Check:
        """An inner support takes the force of the next span too, which we assume to be the same."""
        section, is_inner = self.section, support.is_fixed
        bearing = section.inner_bearing if is_inner else section.end_bearing
        one_web = crippling_load(self._stress(support), section.thickness, bearing or 0.0, is_inner)
        numbers = (2 * force if is_inner else force, section.webs * one_web, "N")
        if RECORD.is_on:
            lines = Lines(V_in=force, Q_u=one_web, n_webs=section.webs)
            lines.note("V_b = 2*V_in" if is_inner else "V_b = V_in", numbers[0])
            lines.note("Q_n = n_webs*Q_u", numbers[1]).compare("V_b", "Q_n")
        if bearing:
            return compared("web-crippling", *numbers)
        return covered_within("web-crippling", *numbers, Finding("bearing-not-given"))

    def end_share(self) -> float:
        """The shear at the pinned end of a propped span, over that at its inner support.

        It is the manual's 0.45 / 0.55, or more if the mechanism has more: R / 2 -+ Mun / L.
        """
        sagging, hogging = self.section.sagging_modulus, self.section.hogging_modulus
        by_statics = (hogging + 4 * sagging) / (3 * hogging + 4 * sagging)
        return max(_END_SHEAR / _INNER_SHEAR, by_statics)

    def shear_checks(self, support: SupportConditions, forces: SupportForces) -> tuple[Check, ...]:
        """The webs carry the shear and the reaction. They cripple only as the panel bears on a support."""
        capacity, source = self.shear_capacity(support), "UFC 3-340-02 section 5-34.8"
        for force in forces if RECORD.is_on else ():
            note_support_check(Lines(V_p=capacity), forces, force, "V_p")
        checks = [
            compared("shear", max(forces.shear, forces.rebound_shear), capacity, "N", source),
            compared("direct-shear", max(forces), capacity, "N", source),
            self._crippling_check(support, max(forces.shear, forces.reaction)),
        ]
        if support.has_pinned_end:
            end = support._replace(is_fixed=False, has_pinned_end=False)
            if RECORD.is_on:
                note_shares("at the pinned end", forces, [self.end_share()] * 4)
            checks += self.shear_checks(
                end, SupportForces._make(self.end_share() * each for each in forces)
            )
        return tuple(checks)

    def axial_checks(self, actions: MemberActions) -> Iterator[Check]:
        yield not_covered("axial", Finding("panel-axial-load"))

    def use_checks(self, use: Use) -> Iterator[Check]:
        """Beyond the manual's ductility the resistance drops away, which no method here follows."""
        most = named_limits(self.flexural_component)["category 1"].ductility
        yield covered_within(
            "local-buckling",
            use.ductility,
            most,
            "1",
            Finding("past-makers-properties"),
            "UFC 3-340-02 section 5-34.5",
        )
        slenderness, reason = self.section.web_slenderness, Finding("webs-too-slender")
        yield covered_within("web-slenderness", slenderness, _MOST_SLENDER_WEB, "1", reason)
        if use.axial_load:
            yield not_covered("axial", Finding("panel-axial-load"))
        if use.takes_tabled_factors:
            yield assumed("sheet-strength", Finding("is-specified-strength"))
        if self.takes_restraint:
            yield assumed("anchorage", Finding("is-anchored"))


@dataclass(frozen=True)
class AnchoredPanel(ColdFormedPanel):
    """One whose ends can carry a membrane."""

    flexural_component, takes_restraint = "cold-formed panel, anchored", True
