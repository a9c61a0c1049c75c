"""``sdof-ufc-calibrated`` for a member: its properties from the manual's tables, and its range."""

from sdof.hand_sections import Hinge, hinge_ratio, hinges, section_ratios
from sdof.member.ufc import outside_flexure
from sdof.ufc_calibrated import CalibratedProcedure, Fitted, Properties, not_in_fit
from sdof.ufc_procedure import is_too_heavy
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import idealise
from workbench.findings import Finding, ignores
from workbench.response.member_load import member_pulse
from workbench.response.rebound import inbound_only_until
from workbench.results import Result, collapsed
from workbench.schema.member import MemberCase


def member_properties(case: MemberCase) -> Properties:
    """By Tables 3-1, 3-7, 3-8 and 3-12 of UFC 3-340-02, as ``sdof-ufc`` has them."""
    member, system, material = case.member, equivalent_system(case.member), case.material
    support, span = hinges(material, case.ufc_factors, case.axial_load)
    loads = Hinge._make(
        system.ultimate(*each, member.span) for each in zip(support, span, strict=True)
    )
    only = {"simple": span.inertia, "cantilever": support.inertia}
    inertia = only.get(member.supports, (support.inertia + span.inertia) / 2)
    unit = material.modulus * inertia / member.span**3
    equivalent = loads.nominal / system.deflections(support.nominal, span.nominal, member.span)[1]
    return Properties(
        mass=case.line_mass * member.span,
        mass_factors=((system.mass_elastic + system.mass_elastoplastic) / 2, system.mass_plastic),
        nominal=loads.nominal,
        first_yield=loads.first_yield,
        plastic=loads.plastic,
        cracking=loads.cracking_modulus,
        stiffnesses=(system.stiffness_elastic * unit, equivalent * unit),
        gross_ratio=case.section.inertia / inertia,
        is_spread=member.supports == "simple" and member.loading != "mid-point",
        damping_ratio=member.damping_ratio,
        axial_gain=loads.compressed - loads.plastic,
        axial_stress=case.axial_load / case.section.area,
        # N X is a moment at the main hinge, and so costs what that hinge's own moment is worth.
        geometric_stiffness=case.axial_load
        * (system.span_share or system.support_share)
        / member.span,
    )


def member_procedure(case: MemberCase, constants: Fitted) -> CalibratedProcedure:
    """The member, ready for a trial deflection."""
    force = member_pulse(case).scaled(case.force_per_load)
    return CalibratedProcedure(
        case, member_properties(case), constants, force, inbound_only_until(case)
    )


def analyse_calibrated(case: MemberCase, **constants: float) -> Result:
    """``sdof-ufc-calibrated``, with the constants of its material by name."""
    if is_too_heavy(case, idealise):
        return collapsed(Finding("too-heavy"))
    member, procedure = case.member, member_procedure(case, Fitted(**constants))
    ratios = section_ratios(case.material)
    ratios["slenderness"] = 2 * member.half_span / case.section.depth
    # The buckling load over G As is about the share of shear in the elastic deflection.
    ratios["shear_share"] = case.euler_load / case.shear_rigidity
    if member.supports in ("fixed", "propped"):
        ratios["hinge_ratio"] = hinge_ratio(case.material, case.ufc_factors)
    if member.loading != "uniform":
        ratios["point_duration_ratio"] = procedure.duration_ratio
    unlike = (outside_flexure(case), *not_in_fit({"axial restraint": case.restraint_stiffness}))
    family = f"{case.material.family}-member"
    result = procedure.result(member.arm, family, ratios, filter(None, unlike))
    return result.with_findings(*ignores({"shear deformation": case.analysis.shear_deformation}))
