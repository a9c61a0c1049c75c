"""A member on supports that move across its span, or a cantilever whose root turns on a spring."""

from dataclasses import replace

import numpy as np

from sdof.member.resistance import Resistance
from sdof.member.span_kernel import (
    DISPLACEMENT,
    LOAD_TRAVEL,
    MASS_FACTOR,
    MASS_TRAVEL,
    RESISTANCE,
)
from sdof.oscillator.integrator import DISTINCT
from sdof.oscillator.motion import Motion
from workbench.curves import Array
from workbench.findings import Finding
from workbench.quantities import quantity_named
from workbench.results import Result
from workbench.schema.member import Member

# On firm supports, all of a member's movement is its own.
_ON_FIRM = {"own_deflection": "peak_displacement", "rebound_own_deflection": "rebound_displacement"}


def on_support_springs(member: Member, firm: Resistance) -> Resistance:
    """The resistance curve with the supports' movement s = R / (n k) added, for n supports of stiffness k.

    If the supports give a share p = ds / du of a step, its shape is p + (1 - p) phi, where phi is the shape
    on firm supports. The load's travel and the load-mass factor follow from that shape by virtual work.
    """
    if not member.support_stiffness:
        return firm
    settlement, table = member.support_share / member.support_stiffness, firm.table.copy()
    table[DISPLACEMENT] += settlement * table[RESISTANCE]
    # A member that softens lets its supports spring back. Inertia would carry it through such a snap-back.
    travel = table[DISPLACEMENT]
    table = table[:, np.append(True, travel[1:] > DISTINCT * np.maximum.accumulate(travel)[:-1])]
    share = np.clip(settlement * np.diff(table[RESISTANCE]) / np.diff(table[DISPLACEMENT]), 0, 1)
    share = np.concatenate((share[:1], share)) if share.size else np.zeros(1)
    factor, of_load, of_mass = table[[MASS_FACTOR, LOAD_TRAVEL, MASS_TRAVEL]]
    squares = share**2 + 2 * share * (1 - share) * of_mass + (1 - share) ** 2 * factor * of_load
    table[LOAD_TRAVEL] = share + (1 - share) * of_load
    table[MASS_TRAVEL] = share + (1 - share) * of_mass
    table[MASS_FACTOR] = squares / table[LOAD_TRAVEL]
    return replace(firm, table=table, settlement=settlement)


def own_deflections(member: Member, forward: Resistance, motion: Motion) -> Array:
    """The history of the displacement in m, less what the member has moved bodily on its springs."""
    sway = forward.sway(motion.displacements, motion.resistances)
    if member.supports != "cantilever":
        return sway
    root_moments = motion.resistances * forward.sway_lever + member.axial_load * sway
    return sway - forward.end_give * root_moments


def bounded_by_firm(demands: Result, firm: Result) -> Result:
    """The demands on a member on springs, each raised to that of its result on ``firm`` supports."""
    greater = {}
    for name, own in demands.values.items():
        other, size = firm.values[_ON_FIRM.get(name, name)], quantity_named(name).demand
        if size(other.value) > size(own.value):
            greater[name] = other
    if not greater:
        return demands
    findings = (*firm.findings, Finding("as-on-firm-supports"))
    return Result("ok", {**demands.values, **greater}, findings=findings)
