"""The buckling of a whole steel member, by UFC 3-340-02 sections 5-26 and 5-37. Values are in SI.

The manual's constants are for stresses in ksi, and are converted where they are used.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.checks import NO_CAPACITY, Check, assumed, compared, not_covered
from workbench.findings import Finding
from workbench.materials.material import MemberActions
from workbench.materials.properties import Steel
from workbench.materials.section_moduli import plastic_modulus, section_modulus
from workbench.materials.steel_sections import SteelChannel, SteelSection

_KSI = 6.894757e6
_MOMENT_FACTOR = 0.85  # Cm, as the manual's examples take it.
_SLIGHT_AXIAL_LOAD = (
    0.15  # Of the squash load. Below it, the plastic moment is not reduced (eq. 5-46).
)
_MODERATE_DUCTILITY = 3.0
# We have not seen Figure 5-8. These ductilities and values of beta are from the manual's text.
_DUCTILITIES, _BETAS = (5.0, 6.0, 20.0), (1.36, 1.45, 2.62)
_BISECTIONS = 40


def length_correction(ductility: float) -> float:
    """Beta of Figure 5-8. We infer that it grows as the root of the ductility, through the known values."""
    root, roots = math.sqrt(ductility), np.sqrt(_DUCTILITIES)
    return max(root * float(np.interp(root, roots, _BETAS / roots)), 1.0)


def hinge_bracing(weak_radius: float, stress: float, ductility: float) -> float:
    """lcr = 1375 ry / (beta fds) past a ductility of 3 (eq. 5-21).

    Equation 5-20 allows more where the moment falls quickly from the hinge. We take no credit for that.
    """
    length = 1375 * weak_radius / (length_correction(ductility) * stress / _KSI)
    if RECORD.is_on:
        lines = Lines(r_y=weak_radius, f_ds=stress, beta_l=length_correction(ductility))
        lines.note("l_cr = 1375*ksi*r_y/(beta_l*f_ds)", length, "eq. 5-21")
    return length


def flange_bracing(flange_radius: float, stress: float, bending_stress: float) -> float:
    """The length l at which f = 1.67 (2/3 - fds (l / rT)^2 / 1,530,000) fds (eq. 5-22), with Cb = 1.

    At f = fds that is l / rT = sqrt(102,000 / fds) (eq. 5-19). Below f = 0.56 fds the flange buckles
    elastically, so the curve goes on as its Euler stress, f = 1.67 x 170,000 / (l / rT)^2.
    """
    share = min(bending_stress / stress, 1.0) / 1.67
    if share <= 0:
        return math.inf
    constant = 1530e3 * (2 / 3 - share) if share > 1 / 3 else 170e3 / share
    if bending_stress >= stress:
        constant = 102e3
    length = flange_radius * math.sqrt(constant / (stress / _KSI))
    if RECORD.is_on:
        line = "1530000*(2/3 - f_b/(1.67*f_ds))" if share > 1 / 3 else "170000*1.67*f_ds/f_b"
        line, source = ("102000", "eq. 5-19") if bending_stress >= stress else (line, "eq. 5-22")
        lines = Lines(r_T=flange_radius, f_ds=stress, f_b=bending_stress)
        lines.note(f"l_cr = r_T*sqrt({line}*ksi/f_ds)", length, source)
    return length


def column_strength(area: float, stress: float, modulus: float, slenderness: float) -> float:
    """Pu = 1.7 A Fa (eq. 5-42), where Fa = (1 - s^2/2) fds / (5/3 + 3s/8 - s^3/8) (eq. 5-43).

    s is K l / r over Cc = sqrt(2 pi^2 E / fds). Past Cc, Fa goes on as 12/23 of the Euler stress.
    """
    s = slenderness / math.sqrt(2 * math.pi**2 * modulus / stress)
    allowed = (1 - s**2 / 2) / (5 / 3 + 3 * s / 8 - s**3 / 8) if s <= 1 else 6 / (23 * s**2)
    strength = min(1.7 * allowed, 1.0) * area * stress
    if RECORD.is_on:
        lines = Lines(lambda_c=slenderness, E_s=modulus, f_ds=stress, A=area)
        lines.note("s_c = lambda_c/sqrt(2*pi**2*E_s/f_ds)", s, "section 5-37.3")
        line = "(1 - s_c**2/2)/(5/3 + 3*s_c/8 - s_c**3/8)" if s <= 1 else "6/(23*s_c**2)"
        lines.note(f"k_F_a = {line}", allowed, "eq. 5-43")
        lines.note("P_u = min(1.7*k_F_a, 1)*A*f_ds", strength, "eq. 5-42")
    return strength


def unbraced_moment(plastic_moment: float, stress: float, weak_slenderness: float) -> float:
    """Mm = (1.07 - (l / ry) sqrt(fds) / 3160) Mp, and at most Mp (eq. 5-47)."""
    moment = min(1.07 - weak_slenderness * math.sqrt(stress / _KSI) / 3160, 1.0) * plastic_moment
    if RECORD.is_on:
        lines = Lines(lambda_y=weak_slenderness, f_ds=stress, M_p=plastic_moment)
        lines.note("M_m = min(1.07 - lambda_y*sqrt(f_ds/ksi)/3160, 1)*M_p", moment, "eq. 5-47")
    return moment


def hinge_moment(plastic_moment: float, axial_share: float) -> float:
    """The moment that just meets eq. 5-45, P / Pp + M / 1.18 Mp = 1; or eq. 5-46, M = Mp."""
    if axial_share < _SLIGHT_AXIAL_LOAD:
        return plastic_moment
    return min(max(1.18 * (1 - axial_share), 0.0), 1.0) * plastic_moment


def beam_column(
    axial: float, strength: float, euler: float, moment: float, resisted: float
) -> float:
    """P / Pu + Cm M / ((1 - P / Pe) Mm) (eq. 5-44), for a first-order moment M."""
    if axial >= euler or resisted <= 0:
        return NO_CAPACITY
    usage = axial / strength + _MOMENT_FACTOR * moment / ((1 - axial / euler) * resisted)
    if RECORD.is_on:
        lines = Lines(N=axial, P_u=strength, P_e=euler, M_d=moment, M_m=resisted)
        line = "N/P_u + 0.85*M_d/((1 - N/P_e)*M_m)" if moment else "N/P_u"
        lines.note(f"J = {line}", usage, "eq. 5-44").compare("J", "J_lim", J_lim=1.0)
    return usage


@dataclass(frozen=True)
class SteelMember:
    """A steel section under the actions of one response."""

    section: SteelSection
    steel: Steel
    actions: MemberActions

    @property
    def stress(self) -> float:
        """fds."""
        return self.steel.yield_strength * self.actions.factors.steel_yield

    @cached_property
    def _plastic_modulus(self) -> float:
        return plastic_modulus(self.section)

    @property
    def _slenderness(self) -> float:
        """K l / r in the plane of bending."""
        radius = math.sqrt(self.section.inertia / self.section.area)
        return self.actions.length_factor * self.actions.span / radius

    @cached_property
    def _weak_radius(self) -> float | None:
        inertia = self.section.weak_inertia
        return inertia and math.sqrt(inertia / self.section.area)

    def _lateral_length(self, bending: float) -> float:
        """The greatest distance between braces at which it does not buckle laterally at this stress."""
        section, actions, radius = self.section, self.actions, self._weak_radius
        if not radius or radius**2 * section.area >= section.inertia * (1 - 1e-9):
            return math.inf
        is_plastic = actions.ductility > _MODERATE_DUCTILITY
        if flange_radius := section.flange_radius:
            length = flange_bracing(flange_radius, self.stress, bending)
            return (
                min(length, hinge_bracing(radius, self.stress, actions.ductility))
                if is_plastic
                else length
            )
        length = self._torsional_length(radius, bending / self.stress)
        return length / (2 * length_correction(actions.ductility)) if is_plastic else length

    @cached_property
    def _fully_braced(self) -> float:
        """The length within which it has its whole plastic moment."""
        return self._lateral_length(self.stress)

    @cached_property
    def lateral_length(self) -> float:
        """That which this response needs. Once it has yielded it is braced for its whole strength."""
        if self.actions.ductility > 1:
            return self._fully_braced
        modulus = section_modulus(self.section)
        if RECORD.is_on:
            Lines(M_d=self.actions.moment, S=modulus).note(
                "f_b = M_d/S", self.actions.moment / modulus
            )
        return self._lateral_length(self.actions.moment / modulus)

    def _torsional_length(self, radius: float, share: float) -> float:
        """For a box or a flat, which the manual does not cover.

        Its critical moment is 2 E ry sqrt(J A) / l, and it reaches that up to 0.7 My (AISC 360 section F7.4).
        We assume that it may yield if that moment is 4 Mp; eq. 5-19 asks 2.8 My of an I section's flange.
        """
        section = self.section
        stiffness = self.steel.modulus * radius * math.sqrt(section.torsion_constant * section.area)
        at_yield = self.stress * section_modulus(section)
        if share <= 0.7:
            return 2 * stiffness / (share * at_yield) if share > 0 else math.inf
        ends = (
            2 * stiffness / (0.7 * at_yield),
            0.5 * stiffness / (self.stress * self._plastic_modulus),
        )
        return float(np.interp(share, (0.7, 1.0), ends))

    def interaction(self, unbraced_length: float = 0.0) -> float:
        """Equation 5-44 under the blast; or, if that is more, under the dead load at static strength.

        A hinge carries no more than eqs 5-45 and 5-46 allow, so they cap the moment.
        """
        section, actions, modulus = self.section, self.actions, self.steel.modulus
        length = self.actions.sideways(unbraced_length)
        weak = length / self._weak_radius if self._weak_radius else 0.0
        euler = math.pi**2 * modulus * section.area / self._slenderness**2

        def at(stress: float, moment: float, first_order: float) -> float:
            plastic = stress * self._plastic_modulus
            if RECORD.is_on:
                lines = Lines(f_ds=stress, Z=self._plastic_modulus, E_s=modulus, A=section.area)
                lines.note("M_p = f_ds*Z", plastic).note("M_m = M_p", plastic, "it is braced")
                lines.known |= {
                    "k_L": actions.length_factor,
                    "L": actions.span,
                    "I_g": section.inertia,
                }
                lines.note("lambda_x = k_L*L/sqrt(I_g/A)", self._slenderness)
                lines.note("P_e = pi**2*E_s*A/lambda_x**2", euler)
                if weak:
                    lines.note("lambda_y = l_b/r_y", weak, l_b=length, r_y=self._weak_radius or 0.0)
                line = "lambda_c = max(lambda_x, lambda_y)" if weak else "lambda_c = lambda_x"
                lines.note(line, max(self._slenderness, weak))
            moment = min(
                moment, hinge_moment(plastic, actions.axial_load / (section.area * stress))
            )
            strength = column_strength(section.area, stress, modulus, max(self._slenderness, weak))
            resisted = (
                plastic if length <= self._fully_braced else unbraced_moment(plastic, stress, weak)
            )
            return beam_column(actions.axial_load, strength, euler, moment * first_order, resisted)

        return max(
            at(self.stress, actions.moment, actions.first_order),
            at(self.steel.yield_strength, actions.dead_moment, 1.0),
        )

    def axial_check(self) -> Check:
        """With no unbraced length, it is taken as braced out of plane."""
        usage = min(self.interaction(self.actions.unbraced_length or 0.0), NO_CAPACITY)
        return compared("axial", usage, 1.0, "1", "UFC 3-340-02 eqs 5-42 to 5-47")

    def _needed_spacing(self) -> float:
        """The greatest unbraced length, up to the span, with which it would pass."""

        def holds(length: float) -> bool:
            is_column = self.actions.axial_load > 0 and self.interaction() <= 1
            return self.actions.sideways(length) <= self.lateral_length and not (
                is_column and self.interaction(length) > 1
            )

        short, long = 0.0, self.actions.span
        if holds(long):
            return long
        for _ in range(_BISECTIONS):
            middle = (short + long) / 2
            short, long = (middle, long) if holds(middle) else (short, middle)
        return short

    def checks(self) -> Iterator[Check]:
        """Its bracing; the twist of a channel; and the slenderness of a column that forms a hinge."""
        actions, given = self.actions, self.actions.unbraced_length
        if isinstance(self.section, SteelChannel):
            yield assumed("twist", Finding("held-against-twist"))
        if (
            actions.ductility > 1
            and actions.axial_load > 0.1 * self.section.area * self.steel.yield_strength
        ):
            limit = math.sqrt(2 * math.pi**2 * self.steel.modulus / self.stress)
            if RECORD.is_on:
                lines = Lines(E_s=self.steel.modulus, f_ds=self.stress, L=actions.span)
                lines.known |= {"I_g": self.section.inertia, "A": self.section.area}
                lines.note("lambda_s = L/sqrt(I_g/A)", self._slenderness / actions.length_factor)
                lines.note("C_c = sqrt(2*pi**2*E_s/f_ds)", limit).compare("lambda_s", "C_c")
            yield compared(
                "column-slenderness", self._slenderness / actions.length_factor, limit, "1"
            )
        if self._weak_radius is None:
            unknown = not_covered("bracing", Finding("weak-axis-unknown"))
            yield (
                unknown
                if given
                else assumed("bracing", Finding("braced", spacing=None, is_span=False))
            )
        elif self.lateral_length == math.inf and (given or actions.axial_load <= 0):
            yield Check("bracing", "pass", source="it cannot buckle laterally")
        elif given:
            if RECORD.is_on:
                Lines(l_b=actions.sideways(given), l_cr=self.lateral_length).compare("l_b", "l_cr")
            yield compared("bracing", self.actions.sideways(given), self.lateral_length, "m")
        else:
            spacing = self._needed_spacing()
            condition = Finding("braced", spacing=spacing, is_span=spacing == actions.span)
            yield assumed("bracing", condition)._replace(capacity=spacing, unit="m")
