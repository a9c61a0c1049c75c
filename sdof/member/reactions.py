"""What a member puts on its supports, from its oscillator's motion."""

import math
from dataclasses import replace

import numpy as np

from sdof.member import span_kernel
from sdof.member.equivalent_oscillator import EquivalentMember
from sdof.member.higher_modes import modal_reaction, modes_of
from sdof.oscillator.motion import Motion
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.calculation import Lines
from workbench.curves import Array, Curve
from workbench.loads.pulses import Pulse, equivalent_triangle
from workbench.results import SupportForces
from workbench.schema.member import Member

_BIGGS_DURATION = 0.135  # In periods. It is derived in share_in_time.
# Factors on the yield displacement that catch a sample at yield from either side, whatever the rounding.
_JUST_BEFORE_AND_AFTER = np.array([[1 + 1e-9], [1 - 1e-9]])


def _beyond_even_share(member: Member, bending: Array, elastic: Array, moment: float) -> Array:
    """In N, what a support takes besides its even share of the load that ``bending`` carries.

    That is the rest of the dead load, and at a propped member's fixed end MN / L. This would be ``elastic``
    if the end did not yield at ``moment``, from which it unloads elastically.
    """
    rest = member.support_share * (member.dead_load * member.span - member.equivalent_dead_load)
    if member.supports != "propped":
        return np.full(len(bending), rest)
    relieved = np.maximum.accumulate(np.maximum(elastic - moment / member.span, 0.0))
    return np.asarray(rest + (elastic - relieved))


def share_in_time(pulse: Pulse, period: float) -> float:
    """How much of Biggs's term in the load reaches a support before a short pulse is over.

    At first only the end of a beam bends, and a step load p gives V = p sqrt(2 t sqrt(EI / m) / pi).
    A triangle of length td peaks at 0.47 of that at t = td, which is Biggs's 0.11 p L once td is
    0.135 periods. Fixed ends give nearly the same.
    """
    return min(math.sqrt(equivalent_triangle(pulse).duration / (_BIGGS_DURATION * period)), 1.0)


def support_forces(
    member: Member, motion: Motion, yield_displacement: float, support_moment: float, lever: float
) -> tuple[SupportForces, Curve]:
    """At the support that takes most, with the reaction's history.

    The reaction is V = a R + (share - a) F (Biggs, 1964), in which the share is a half, or one for a
    cantilever. The shear is the share of what bending carries (UFC 3-340-02 section 3-15): the
    resistance, and what P-delta took from it over the ``lever``, in m.
    """
    system, share, travel = equivalent_system(member), member.support_share, motion.displacements
    onward, surplus = travel >= np.maximum.accumulate(travel), motion.resistances - motion.loads
    bending = motion.resistances + member.axial_load / lever * travel
    steady = _beyond_even_share(member, bending, bending / system.support_yield, support_moment)
    shear = share * bending + steady
    # The reaction jumps at the instant of yield, where both of its values count.
    yielding = onward & (travel > yield_displacement * _JUST_BEFORE_AND_AFTER)
    factors = np.where(yielding, system.reaction_plastic, system.reaction_elastic)
    reactions = factors * surplus + (share * motion.loads + steady)
    return SupportForces.of(shear, reactions), Curve(motion.times, reactions.max(axis=0))


def note_shears(
    member: Member, resistances: tuple[float, float], moment: float, shears: tuple[float, float]
) -> None:
    """For the calculation sheet: the manual's shears from the greatest resistances, each way and in N.

    These are the forms that :func:`support_forces` takes if the peak comes before the rebound. A shear that
    has another is left as it was read from the history.
    """
    (most, back), share, first = (
        resistances,
        member.support_share,
        equivalent_system(member).support_yield,
    )
    lines = Lines(R_m=most, R_r=back, M_N=moment, L=member.span, k_V=share, k_Ne=first)
    lines.known |= {"w_DL": member.dead_load, "W_DL": member.equivalent_dead_load}
    forms = [["k_V*R_m"], ["k_V*R_r"]]
    if member.supports == "propped":
        forms[0].append("+ min(R_m/k_Ne, M_N/L)")
        forms[1].append("+ R_r/k_Ne + max(R_m/k_Ne - M_N/L, 0)")
    if member.dead_load and member.loading != "uniform":
        forms = [
            [*form, f"{sign} k_V*(w_DL*L - W_DL)"] for form, sign in zip(forms, "+-", strict=True)
        ]
    for symbol, form, shear in zip(("V_s", "V_r"), map(" ".join, forms), shears, strict=True):
        lines.note_either(symbol, [form], shear, "section 3-15")


def total_reaction(member: Member, motion: Motion, yield_displacement: float) -> Array:
    """On all the supports together, in N: the load less the inertia of the assumed shape (Biggs, 1964).

    A fixed end's moment only moves force from one support to the other, so it has no part in this.
    """
    system, travel = equivalent_system(member), motion.displacements
    yielding = (travel >= np.maximum.accumulate(travel)) & (travel > yield_displacement)
    factors = np.where(yielding, system.reaction_plastic, system.reaction_elastic)
    surplus = factors / member.support_share * (motion.resistances - motion.loads)
    return np.asarray(
        motion.loads + surplus + member.dead_load * member.span - member.equivalent_dead_load
    )


def member_forces(
    member: EquivalentMember, motion: Motion, pulse: Pulse, multiple: float
) -> tuple[SupportForces, Curve]:
    """Those of ``sdof``: the same shear, and a reaction that includes the higher modes."""
    case, geometry, forward = member.case, member.case.member, member.forward
    modes, share = modes_of(member, motion.peak), geometry.support_share
    sway = forward.sway(motion.displacements, motion.resistances)
    bending = motion.resistances + geometry.axial_load / forward.sway_lever * sway
    moment, from_fixity = 0.0, bending * (modes.static_share - share)
    if geometry.supports == "propped":
        moment = float(forward.at(span_kernel.SUPPORT_MOMENT, motion.displacements).max())
        if not (geometry.has_springs or case.analysis.shear_deformation):
            from_fixity = bending / equivalent_system(geometry).support_yield
    steady = _beyond_even_share(geometry, bending, from_fixity, moment)

    # The modes already have the elastic share of a fixed end's moment.
    times, reaction = modal_reaction(member, modes, motion, pulse, multiple)
    reaction += np.interp(times, motion.times, steady - from_fixity)
    if geometry.loading == "uniform":
        # A few modes round off the first instant of a spread load, for which Biggs's formula holds.
        biggs = _first_instant(member, motion, pulse, moment)
        early = times <= biggs.x[biggs.y.argmax()]
        reaction[early] = np.maximum(reaction[early], np.interp(times[early], *biggs))
    forces = SupportForces.of(share * bending + steady, reaction)
    if case.restraint_stiffness:
        # Its axial force changes, and the share that it carries as a cable is not shear.
        forces = forces._replace(shear=forward.shear(motion.peak, geometry.span))
    return forces, Curve(times, reaction)


def _first_instant(member: EquivalentMember, motion: Motion, pulse: Pulse, moment: float) -> Curve:
    """Biggs's reaction, with as much of the load as reaches the support in time.

    A spring passes on nothing until it has moved, so that falls with the springs' share of the deflection.
    """
    case, inbound = member.case, member.inbound
    on_springs = member.forward.settlement * inbound.resistance[1] / inbound.displacement[1]
    reaching = share_in_time(pulse, inbound.period) * (1 - on_springs)
    loads = case.dead_load + reaching * (motion.loads - case.dead_load)
    reach, lever = inbound.yield_point.displacement, member.forward.sway_lever
    return support_forces(case.member, replace(motion, loads=loads), reach, moment, lever)[1]
