"""Warnings where a member's flexural analysis does not tell the whole story."""

import math
from collections.abc import Iterator

from sdof.member.analysis import analyse_member
from workbench.assessment.member import (
    concrete_resists_sliding,
    has_crushed,
    rc_shear,
    shear_values,
)
from workbench.assessment.member_capacity import idealise
from workbench.loads.airblast import CLOSE_IN, valid_range
from workbench.loads.shapes import AirblastLoad, Burst
from workbench.materials.compactness import slender_parts
from workbench.materials.rc_sections import RcSection
from workbench.materials.steel_sections import SteelProperties, SteelSection
from workbench.materials.strain_rate import grade_cautions
from workbench.response.member_load import face_patches, member_pulse
from workbench.response.rebound import NOT_FOLLOWED, inbound_only_until
from workbench.results import Result
from workbench.schema.member import MemberCase

_DEEP = 4.0  # Span over depth below which plane sections do not hold (ACI 318's deep beam).
_QUARTER_MORE = 1.25
_EVEN = 1.02  # If a corner's range is less than this times the centre's, the load is even.
_CRACKING_MARGIN = (
    1.2  # ACI 318's least strength of a prestressed member, over its cracking moment.
)
_WIDEST_TIES = 0.6096  # m
_NOT_MODELLED = "shear failure is not modelled, and may come first"


def _shear_cautions(case: MemberCase, own: Result) -> Iterator[str]:
    found = own.values if "shear_utilisation" in own.values else shear_values(case, own)
    values = {name: each.value for name, each in found.items()}
    diagonal, direct = values["shear_utilisation"], values["direct_shear_utilisation"]
    if isinstance(case.section, SteelSection):
        if (usage := max(diagonal, direct)) > 1:
            yield f"shear demand is {usage:.2f} times the web's capacity: {_NOT_MODELLED}"
        return
    if diagonal > 1:
        stress, cap = values["shear_stress"], rc_shear(case).cap
        capped = f", and no ties can take it past the manual's cap of {cap / 1e6:.2g} MPa"
        yield (
            f"shear demand is {diagonal:.2f} times the capacity in diagonal tension, at "
            f"{stress / 1e6:.3g} MPa{capped if stress > cap else ''}: {_NOT_MODELLED}"
        )
    if direct > 1 and concrete_resists_sliding(case, has_crushed(own)):
        yield f"the reaction is {direct:.2f} times the capacity in direct shear: {_NOT_MODELLED}"
    elif direct > 1:
        yield (
            "the manual gives concrete no strength in direct shear under net tension, or at a fixed "
            "end past 2 degrees: section.diagonal_bars must carry the whole reaction"
        )
    if case.design:
        yield from _tie_cautions(case, case.section, values["ties_required"])


def _tie_cautions(case: MemberCase, section: RcSection, required: float) -> Iterator[str]:
    """The manual's least ties, which a member with strength enough may still lack (section 4-18.4)."""
    ties = section.ties
    provided = ties.legs * ties.leg_area / ties.spacing if ties else 0.0
    if provided < required:
        yield (
            f"the manual asks this {'slab' if case.is_slab else 'beam'} for ties of "
            f"{1e6 * required:.0f} mm2 per m of span, and it has {1e6 * provided:.0f}"
        )
    if ties and required and ties.spacing > (most := min(rc_shear(case).depth / 2, _WIDEST_TIES)):
        yield f"the ties are further apart than the manual's {1e3 * most:.0f} mm"


def _overstated(case: MemberCase, own: Result) -> Iterator[str]:
    """Where a uniform airblast has a quarter more impulse than the real one, or gives a quarter more peak."""
    load = case.load
    if not isinstance(load, AirblastLoad) or load.distribution != "uniform":
        return
    corner = math.hypot(case.member.span / 2, case.loaded_width / 2, load.standoff)
    if corner < _EVEN * load.standoff or corner > valid_range(load.burst)[1] * load.charge ** (
        1 / 3
    ):
        return
    uniform = load.model_copy(update={"clearing": None})
    real = case.model_copy(update={"load": uniform.model_copy(update={"distribution": "by-range"})})
    mend = 'set distribution = "by-range" in [load]'
    if (excess := uniform.pulse().impulse / member_pulse(real).impulse) > _QUARTER_MORE:
        yield f"a uniform load overstates the impulse on this face by {excess - 1:.0%}: {mend}"
    elif own.status == "ok" and not load.clearing:
        lesser = analyse_member(real).values.get("peak_displacement")
        if lesser and (excess := own["peak_displacement"] / lesser.value) > _QUARTER_MORE:
            yield f"a uniform load overstates this member's peak by {excess - 1:.0%}: {mend}"


def _section_cautions(case: MemberCase) -> Iterator[str]:
    section = case.section
    if isinstance(section, SteelProperties):
        yield "a section given by its properties is taken to be compact: check that it is"
    elif isinstance(section, SteelSection):
        if slender := slender_parts(case, section):
            yield (
                f"the section is not compact ({slender}, by UFC 3-340-02): local buckling is not "
                "modelled, and may come first"
            )
    elif case.concrete and case.concrete.tensile_strength:
        beam = idealise(case)
        reach = max(section.centroid, section.depth - section.centroid)
        cracking = case.concrete.tensile_strength * section.inertia / reach
        hinges = {"simple": (beam.span_moment,), "cantilever": (beam.support_moment,)}
        least = min(hinges.get(case.member.supports, (beam.span_moment, beam.support_moment)))
        if least < _CRACKING_MARGIN * cracking:
            yield (
                "the bars carry little more than the cracking moment, so one crack may take all the "
                "rotation and the result rests on the concrete's tension: compare with none"
            )


def member_cautions(case: MemberCase, own: Result) -> list[str]:
    """What neither pipeline models, where this case comes near it. ``own`` is the result of ``sdof``.

    If that has no forces, the shear is that of the manual's mechanism.
    """
    cautions, member = [], case.member
    if isinstance(case.load, Burst) and case.load.scaled_distance < CLOSE_IN:
        uneven = "" if face_patches(case) else "the pressure is not uniform, and "
        cautions.append(
            f"close-in load (Z = {case.load.scaled_distance:.2f} m/kg^(1/3), below {CLOSE_IN}): "
            f"{uneven}spall and breach are not modelled"
        )
    cautions += _overstated(case, own)
    if (slenderness := 2 * member.half_span / case.section.depth) < _DEEP:
        cautions.append(
            f"deep member (span over depth {slenderness:.1f}, below {_DEEP:g}): "
            "shear deformation is not modelled"
        )
    cautions += _shear_cautions(case, own)
    cautions += _section_cautions(case)
    if case.striker_mass:
        cautions.append("rebound is not checked: the striker leaves the member after the peak")
    elif inbound_only_until(case) is not None:
        cautions.append(NOT_FOLLOWED)
    if member.loaded_width and case.load.unit != "Pa":
        cautions.append("member.loaded_width is ignored, since the load is no pressure")
    return cautions + grade_cautions(case.analysis.strain_rate, case.steel, bool(case.concrete))
