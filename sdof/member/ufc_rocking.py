"""``sdof-ufc`` for a wall that cracks and then rocks: section 6-9 of UFC 3-340-02, one step to a function."""

import numpy as np

from sdof.member.rocking_oscillator import RockingOscillator
from sdof.member.ufc import ignored_by_hand
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.response.member_load import member_pulse
from workbench.response.rocking import mean_axial_load, toppling_deflection
from workbench.results import Result, SupportForces, measures
from workbench.schema.member import MemberCase

# Our assumption for a wall so slender that 2 Xe is beyond its thickness: the share of that by which it cracks.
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


def analyse_ufc_rocking(case: MemberCase) -> Result:
    """The manual's procedure, under the load's own history. It gives no credit for arching (section 6-7.5)."""
    wall, system = manuals_wall(case), equivalent_system(case.member)
    result = wall.result(case, wall.respond(member_pulse(case).scaled(case.force_per_load)))
    if result.status != "ok" or not result.supports:
        return result
    shear, back, reaction, back_reaction = result.supports["support"]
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
