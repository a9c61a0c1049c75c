"""What a member puts on its supports, from its oscillator's motion."""

import math

import numpy as np

from sdof.oscillator.motion import Motion
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.curves import Array, Curve
from workbench.loads.pulses import Pulse, equivalent_triangle
from workbench.results import SupportForces
from workbench.schema.member import Member

_BIGGS_DURATION = 0.135  # In periods. It is derived in share_in_time.
# Factors on the yield displacement that catch a sample at yield from either side, whatever the rounding.
_JUST_BEFORE_AND_AFTER = np.array([[1 + 1e-9], [1 - 1e-9]])


def _from_fixity(member: Member, loads: Array, moment: float) -> Array:
    """In N: MN / L at a propped member's fixed end, which yields at ``moment`` and unloads elastically."""
    elastic, most = loads / equivalent_system(member).support_yield, moment / member.span
    relieved = np.maximum.accumulate(np.maximum(elastic - most, 0.0))
    return np.asarray(elastic - relieved)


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
    steady: Array | float = share * (member.dead_load * member.span - member.equivalent_dead_load)
    if member.supports == "propped":
        steady = steady + _from_fixity(member, bending, support_moment)
    shear = share * bending + steady
    # The reaction jumps at the instant of yield, where both of its values count.
    yielding = onward & (travel > yield_displacement * _JUST_BEFORE_AND_AFTER)
    factors = np.where(yielding, system.reaction_plastic, system.reaction_elastic)
    reactions = factors * surplus + (share * motion.loads + steady)
    return SupportForces.of(shear, reactions), Curve(motion.times, reactions.max(axis=0))
