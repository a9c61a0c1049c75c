"""``sdof-ufc`` for a wall that cracks and then rocks: section 6-9 of UFC 3-340-02, one step to a function."""

import math

import numpy as np

from sdof.member.reactions import note_shears
from sdof.member.rocking_oscillator import RockingOscillator
from sdof.member.ufc import ignored_by_hand
from sdof.oscillator.hand_stages import ELASTIC, Branch, events_on_curve, note_stages
from sdof.oscillator.motion import Motion
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import note_mass
from workbench.calculation import RECORD, Lines
from workbench.materials.section_moduli import section_modulus
from workbench.response.member_load import member_pulse
from workbench.response.rocking import mean_axial_load, toppling_deflection, wall_weight
from workbench.response.sheet_steps import force_lines
from workbench.results import Result, SupportForces, measures
from workbench.schema.member import MemberCase
from workbench.units import GRAVITY

# Our assumption: Xe is at most this share of the thickness, so that a very slender wall has a curve too.
_LATEST_CRACK = 0.49


def cracking_moment(case: MemberCase) -> float:
    """Mu = S (fdt + P / A), in N.m (eq. 6-12). P is the load on top, without the wall's own weight."""
    return case.material.cracking_moment(case.axial_load)


def ultimate_resistance(case: MemberCase) -> float:
    """Ru in N, with Mu at each hinge: 8 Mu / L on simple supports (Table 3-1)."""
    moment = cracking_moment(case)
    return equivalent_system(case.member).ultimate(moment, moment, case.member.span)


def elastic_stiffness(case: MemberCase) -> float:
    """KE in N/m, from the net inertia: 384 Em In / 5 L^3 on simple supports (Table 3-8)."""
    span, moment = case.member.span, cracking_moment(case)
    _, equivalent = equivalent_system(case.member).deflections(moment, moment, span)
    return ultimate_resistance(case) / equivalent * case.gross_rigidity / span**3


def cracking_deflection(case: MemberCase) -> float:
    """Xe = Ru / KE, in m (eq. 6-13)."""
    return min(
        ultimate_resistance(case) / elastic_stiffness(case),
        _LATEST_CRACK * toppling_deflection(case),
    )


def rocking_resistance(case: MemberCase) -> float:
    """Ra = 8 (T - 2 Xe) (P + W / 2) / L, in N (eq. 6-13), where W is the wall's weight.

    The manual has none for a cantilever. We take that of one rigid block, which has 2 in place of 8, and
    its toppling deflection in place of T.
    """
    factor = 2 if case.member.supports == "cantilever" else 8
    lever = toppling_deflection(case) - 2 * cracking_deflection(case)
    return factor * lever * mean_axial_load(case) / case.member.span


def effective_masses(case: MemberCase) -> tuple[float, float]:
    """KLM M in kg, with the elastic factor up to Xe and the plastic one ever after (section 6-9.2)."""
    system, mass = equivalent_system(case.member), case.line_mass * case.member.span
    return system.mass_elastic * mass, system.mass_plastic * mass


def manuals_wall(case: MemberCase) -> RockingOscillator:
    """The curve of Figure 6-13: through (Xe, Ru) and (2 Xe, Ra), to nothing at the thickness.

    It unloads at its elastic slope to no force. In rebound a cracked wall only rocks (section 6-7.8).
    """
    at_cracking, stiffness = cracking_deflection(case), elastic_stiffness(case)
    ultimate, rocking = stiffness * at_cracking, rocking_resistance(case)
    distances = np.array([0.0, at_cracking, 2 * at_cracking, toppling_deflection(case)])
    cracked = np.array([0.0, ultimate, rocking, 0.0])
    elastic_mass, plastic_mass = effective_masses(case)
    return RockingOscillator(
        distances,
        bonded=stiffness * distances,
        uncracked=stiffness * distances,
        cracked=cracked,
        reversed=np.array([0.0, rocking / 2, rocking, 0.0]),
        floor=np.zeros(4),
        unloading=np.full(4, stiffness),
        cracked_mass=np.full(4, plastic_mass),
        cracks_at=(0.0, at_cracking),
        mass=elastic_mass,
        stiffness=stiffness,
        keeps_momentum=False,
        bending=cracked,
    )


def _noted(case: MemberCase, wall: RockingOscillator, motion: Motion) -> Lines:
    """For the calculation sheet: the steps above, and the wall's motion as far as its peak."""
    member, material, section, pulse = case.member, case.material, case.section, member_pulse(case)
    force, system = pulse.scaled(case.force_per_load), equivalent_system(member)
    (_, at_cracking, at_rocking, at_toppling), (_, ultimate, rocking, _) = (
        wall.distances,
        wall.cracked,
    )
    lines = force_lines(pulse, case.load.unit, force, case.face)
    lines.known |= {"L": member.span, "h": section.depth, "N": case.axial_load, "A": section.area}
    lines.note("S = 2*I_n/h", section_modulus(material.section), I_n=section.inertia)
    line = "M_u = S*(f_dt + N/A)" if case.axial_load else "M_u = S*f_dt"
    lines.note(line, moment := cracking_moment(case), "eq. 6-12", f_dt=material.tensile_strength)
    lines.note("EI = E_m*I_n", case.gross_rigidity, E_m=material.modulus)
    lines.known |= note_mass(case, case.line_mass * member.span).known

    # Until it cracks, it is a beam with Mu at each hinge.
    beam, unit = Lines(**lines.known), case.gross_rigidity / member.span**3
    beam.note("M_N = M_u", moment).note("M_P = M_u", moment)
    first, equivalent = (each / unit for each in system.deflections(moment, moment, member.span))
    is_slender = not math.isclose(at_cracking, equivalent)
    equivalent, resistance = (
        (equivalent, ultimate_resistance(case)) if is_slender else (at_cracking, ultimate)
    )
    system.note(beam, resistance, first, system.stiffness_elastic * unit, equivalent)
    lines.note("K = R_u/X_E", wall.stiffness, R_u=resistance, X_E=equivalent)
    lines.note("W_w = m_s*L*g", wall_weight(case), g=GRAVITY)
    is_cantilever = member.supports == "cantilever"
    line = "X_t = h*(N + W_w)/(2*N + W_w)" if is_cantilever else "X_t = h"
    lines.note(line, at_toppling, "rigid blocks" if is_cantilever else "Figure 6-13")
    if is_slender:
        lines.note("X_E = 0.49*X_t", at_cracking, "our assumption for a slender wall")
        lines.note("R_u = K*X_E", ultimate)
    line = f"R_a = {2 if is_cantilever else 8}*(X_t - 2*X_E)*(N + W_w/2)/L"
    lines.note(line, rocking, "eq. 6-13")
    lines.note("M_e = K_LMe*M", wall.mass, "section 6-9.2", K_LMe=system.mass_elastic)
    lines.note("M_ep = K_LMp*M", wall.cracked_mass[0], "section 6-9.2", K_LMp=system.mass_plastic)
    lines.note("T_N = 2*pi*sqrt(M_e/K)", wall.period, "section 3-18").work_out("omega = 2*pi/T_N")
    lines.work_out("K_1 = (R_a - R_u)/X_E").work_out("omega_1 = sqrt(abs(K_1)/M_ep)")
    lines.work_out("K_2 = -R_a/(X_t - 2*X_E)").work_out("omega_2 = sqrt(abs(K_2)/M_ep)")
    if not motion.ran_off:
        corners = (
            (at_cracking, ultimate, "by trial, until it cracks at XE"),
            (at_rocking, rocking, "by trial, until it reaches 2 XE"),
        )
        branches = (ELASTIC, *(Branch(f"K_{n}", f"omega_{n}", "M_ep") for n in (1, 2)))
        note_stages(lines, motion, force, events_on_curve(motion, corners, branches))
    return lines


def analyse_ufc_rocking(case: MemberCase) -> Result:
    """Under the load's own history. The manual gives no credit for arching (section 6-7.5)."""
    wall, system = manuals_wall(case), equivalent_system(case.member)
    motion = wall.respond(member_pulse(case).scaled(case.force_per_load))
    steps = _noted(case, wall, motion).steps if RECORD.is_on else ()
    result = wall.result(case, motion).changed(steps=steps)
    if result.status != "ok" or not result.supports:
        return result
    shear, back, reaction, back_reaction = result.supports["support"]
    if RECORD.is_on:
        most = max(wall.greatest_bending(motion.peak), motion.resistances.max())
        if most == wall.cracked[1]:
            Lines(R_u=most).note("R_m = R_u", most)
        extremes = most, -motion.resistances.min()
        note_shears(case.member, extremes, cracking_moment(case), (shear, back))
    factors = f"{system.mass_elastic:.2f} until it cracks, and then {system.mass_plastic:.2f}"
    return (
        result.with_values(measures(dynamic_reaction=reaction, rebound_reaction=back_reaction))
        .with_findings(*ignored_by_hand(case, {"axial load": 0.0}))
        .changed(
            # The manual designs the supports for the resistance, and leaves the load out (section 3-15).
            supports={"support": SupportForces(shear, back, shear, back)},
            assumptions=(f"load-mass factor {factors}",),
        )
    )
