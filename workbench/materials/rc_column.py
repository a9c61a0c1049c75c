"""The strength of an RC column by UFC 3-340-02 sections 4-44 to 4-51. Values are in SI.

A section that compression controls crushes before its bars yield, so it has no ductility to spend.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.checks import Check, assumed, compared
from workbench.curves import Array
from workbench.findings import Finding
from workbench.materials.material import MemberActions
from workbench.materials.properties import Concrete
from workbench.materials.rc_flexure import from_compressed_face, tension_bars
from workbench.materials.rc_sections import RcRectangle, RcSection

_CRUSHING_STRAIN = 0.003
_MOST_SLENDER = 50.0  # k l / r, by section 4-46.2.
_KSI = 6.894757e6
# Table 4-1, in compression: the factors on the bars' yield stress and on the concrete's strength.
COMPRESSION_FACTORS: dict[object, tuple[float, float]] = {
    "ufc-far": (1.10, 1.12),
    "ufc-close": (1.13, 1.16),
}


@dataclass(frozen=True)
class ColumnSection:
    """A section bent one way, with the dynamic strengths of its bars and concrete, and the bars' modulus."""

    section: RcSection
    hogging: bool
    bar_stress: float
    strength: float
    modulus: float

    def _forces(self, axes: Array) -> tuple[Array, Array]:
        """The axial force and the moment about the centroid at crushing, for these depths of neutral axis.

        The concrete carries 0.85 f'dc over K1 times that depth. K1 is 0.85, less 0.05 for each ksi over 4.
        """
        section = self.section
        centre = section.depth - section.centroid if self.hogging else section.centroid
        block = axes * min(max(0.85 - 0.05 * (self.strength / _KSI - 4), 0.65), 0.85)
        force, moment = np.zeros_like(axes), np.zeros_like(axes)
        for top, bottom, width in from_compressed_face(section, self.hogging):
            end = np.clip(block, top, bottom)
            part = 0.85 * self.strength * width * (end - top)
            force, moment = force + part, moment + part * (centre - (top + end) / 2)
        for layer in section.bars:
            depth = section.depth - layer.depth if self.hogging else layer.depth
            elastic = self.modulus * _CRUSHING_STRAIN * (1 - depth / axes)
            displaced = np.where(depth < block, 0.85 * self.strength, 0.0)
            part = layer.total_area * (
                np.clip(elastic, -self.bar_stress, self.bar_stress) - displaced
            )
            force, moment = force + part, moment + part * (centre - depth)
        return force, moment

    @property
    def balanced_load(self) -> float:
        """Pb, at which the concrete crushes just as the tension bars yield."""
        strains = _CRUSHING_STRAIN / (_CRUSHING_STRAIN + self.bar_stress / self.modulus)
        axis = strains * tension_bars(self.section, self.hogging).depth
        return float(self._forces(np.array([axis]))[0][0])

    @property
    def squash_load(self) -> float:
        """Po = 0.85 f'dc (Ag - Ast) + Ast fdy (eq. 4-154)."""
        bars = self.section.bar_area
        return 0.85 * self.strength * (self.section.area - bars) + bars * self.bar_stress

    def capacity(self, eccentricity: float) -> tuple[float, str]:
        """Pu at an eccentricity e, and its source.

        A rectangle with equal faces has Pu = As fdy / (e / (2d - h) + 0.5) + b h f'dc / (3 h e / d^2 + 1.18)
        (eq. 4-160), where As is one face's. Any other section follows from plane sections.
        """
        section, (area, depth) = self.section, tension_bars(self.section, self.hogging)
        if isinstance(section, RcRectangle) and section.has_equal_faces:
            by_bars = area * self.bar_stress / (eccentricity / (2 * depth - section.depth) + 0.5)
            by_concrete = (
                section.area * self.strength / (3 * section.depth * eccentricity / depth**2 + 1.18)
            )
            capacity = min(by_bars + by_concrete, self.squash_load)
            if RECORD.is_on:
                lines = Lines(A_s=area, d=depth, h=section.depth, A=section.area, e=eccentricity)
                lines.known |= {"f_dyc": self.bar_stress, "f_dcc": self.strength}
                line = "P_o = 0.85*f_dcc*(A - A_st) + A_st*f_dyc"
                lines.note(line, self.squash_load, "eq. 4-154", A_st=section.bar_area)
                line = "P_u = min(A_s*f_dyc/(e/(2*d - h) + 0.5) + A*f_dcc/(3*h*e/d**2 + 1.18), P_o)"
                lines.note(line, capacity, "eq. 4-160")
            return capacity, "UFC 3-340-02 eq. 4-160"
        forces, moments = self._forces(section.depth * np.geomspace(20, 0.01, 200))
        angles = np.maximum.accumulate(np.arctan2(moments / section.depth, forces))
        force = np.interp(math.atan(eccentricity / section.depth), angles, forces)
        return float(force), "plane sections, with the stress block of UFC 3-340-02"

    def checks(self, axial_load: float, moment: float) -> Iterator[Check]:
        """One if compression controls. If tension does, the member is judged as a beam (section 4-50)."""
        if axial_load > self.balanced_load:
            lines = Lines(M_d=moment, N=axial_load) if RECORD.is_on else None
            if lines:
                lines.note("e = M_d/N", moment / axial_load)
            capacity, source = self.capacity(moment / axial_load)
            if lines:
                lines.compare("N", "P_u", P_u=capacity)
            yield compared("axial", axial_load, capacity, "N", source)


def weak_axis_check(section: RcSection, concrete: Concrete, actions: MemberActions) -> Check:
    """The length over which a column may go unbraced out of the plane of bending.

    We keep P below half of pi^2 (0.4 Ec Ig) / l^2, so that a slight eccentricity is at most doubled. Above a
    tenth of fc Ag, l / r is also within the manual's 50.
    """
    inertia = sum(each.area * each.width**2 / 12 for each in section.rectangles)
    allowed = math.pi * math.sqrt(
        0.4 * concrete.elastic_modulus * inertia / (2 * actions.axial_load)
    )
    if is_heavy := actions.axial_load > 0.1 * concrete.strength * section.area:
        allowed = min(allowed, _MOST_SLENDER * math.sqrt(inertia / section.area))
    source = "UFC 3-340-02 section 4-46.2, and half of the cracked buckling load"
    check = compared(
        "bracing", actions.sideways(actions.unbraced_length or actions.span), allowed, "m", source
    )
    if RECORD.is_on:
        lines = Lines(
            E_c=concrete.elastic_modulus, I_y=inertia, N=actions.axial_load, A=section.area
        )
        line = "pi*sqrt(0.4*E_c*I_y/(2*N))"
        line = f"min({line}, 50*sqrt(I_y/A))" if is_heavy else line
        lines.note(f"l_cr = {line}", allowed, source).compare(
            "l_b", "l_cr", l_b=check.demand or 0.0
        )
    if actions.unbraced_length or check.outcome == "pass":
        return check
    spacing = min(allowed, 0.9 * actions.span)
    return assumed("bracing", Finding("braced", spacing=spacing, is_span=False))._replace(
        capacity=spacing, unit="m", source=source
    )
