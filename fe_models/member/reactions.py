"""The shear and the reaction at the FE member's first support, which is the more heavily loaded."""

import numpy as np
from numpy.typing import NDArray

from fe_models.engine.time_history import Blast, History
from fe_models.member.model import MemberModel
from workbench.curves import REACTION_HISTORY, RESISTANCE_HISTORY, Array, Curve
from workbench.results import SupportForces
from workbench.schema.member import Member

_UNBALANCED = 0.05  # Of the greatest shear.


def _shears(member: Member, station: float, hogging: Array, sagging: Array) -> Array:
    """Find the support's shear in N by statics, from the moments there and at a station in the span."""
    span = member.span
    if member.supports == "cantilever":
        return hogging / (span if member.loading == "tip" else span / 2)
    levers = {"mid-point": span / 4, "third-points": span / 6}
    lever = levers.get(member.loading, station * (span - station) / (2 * span))
    if member.supports != "propped":
        return (sagging + hogging) / (2 * lever)
    return (sagging + hogging * (1 - station / span)) / (2 * lever) + hogging / span


def _is_balanced(member: Member, forces: Array, length: float, shear: float) -> NDArray[np.bool_]:
    """For each step, whether the first element's end moments can be trusted for its shear.

    A step converges on its displacements. If a fibre yields or unloads in the last iteration, a few per
    cent of the moment is left unbalanced, which over so short an element is many times the true shear.
    """
    _, near, far, _, onward = forces[:, :5].T
    unbalanced = np.abs(far + onward)
    if member.supports == "simple":
        unbalanced += np.abs(near)
    return np.append(True, unbalanced[1:] <= _UNBALANCED * shear * length)


def total_forces(
    member: Member, built: MemberModel, history: History, blast: Blast, reaction: Curve, index: int
) -> dict[str, Curve]:
    """The resistance, and the reaction of all the supports, in N. ``reaction`` is that of the first.

    The resistance is the total load, laid out as the blast is, that does the work of the internal forces on
    the deflected shape at step ``index``. An element's shear has the part that its axial force gives, so
    this is net of P-delta.
    """
    times, lengths = history.times, np.diff(built.stations)
    deflections, count = built.lateral(history.displacements), len(lengths)
    tension, near, far = history.forces[:, : 3 * count].reshape(len(times), count, 3).T
    shears = (tension.T * np.diff(deflections) - (near + far).T) / lengths
    shape, is_propped = deflections[index], member.supports == "propped"
    work, total = shears @ np.diff(shape), reaction.y / member.support_share
    if spring := member.support_stiffness:
        ends = [0, -1] if is_propped else [0]
        work += spring * deflections[:, ends] @ shape[ends]
        total = spring * deflections[:, ends].sum(axis=1) if is_propped else total
    elif is_propped:
        total = reaction.y - shears[:, -1] + member.dead_load * lengths[-1] / 2
        if member.loading == "uniform":
            beside = blast.weights[:, count - 1] @ np.diff(blast.impulses(times)) / np.diff(times)
            total[1:] += beside * lengths[-1] / lengths[-2:].sum()
    resistance = work / (built.model.pattern[: count + 1] @ shape)
    return {RESISTANCE_HISTORY: Curve(times, resistance), REACTION_HISTORY: Curve(times, total)}


def support_forces(
    member: Member, built: MemberModel, history: History, blast: Blast
) -> tuple[SupportForces, Curve]:
    """Return the greatest forces at the support, and the history of its reaction in N.

    The reaction is the first element's end force, plus the load on the half of that element which goes
    straight into the support. That load is taken to be as intense as on the next node. At a step that is
    out of balance there, the reaction is interpolated. On a spring, it is that spring's force.
    """
    forces, (_, first, second) = history.forces, built.stations[:3]
    tension, near, far = forces[:, :3].T
    sagging = -forces[:, 3 * built.control - 1]
    shears = _shears(member, built.stations[built.control], -near, sagging)
    shears += member.support_share * (member.dead_load * member.span - member.equivalent_dead_load)
    if member.support_stiffness:
        reaction = member.support_stiffness * built.lateral(history.displacements)[:, 0]
        return SupportForces.of(shears, reaction), Curve(history.times, reaction)
    slope = built.lateral(history.displacements)[:, 1] / first
    reaction = tension * slope - (near + far) / first + member.dead_load * first / 2
    sound = _is_balanced(member, forces, first, float(np.abs(shears).max()))
    # With rotary inertia the end moments need not balance, and the shear then follows from its own strain.
    sound |= built.model.masses[-1] > 0
    reaction = np.interp(history.times, history.times[sound], reaction[sound])
    if member.loading == "uniform":
        impulses = blast.weights[:, 1] @ np.diff(blast.impulses(history.times))
        beside = impulses / np.diff(history.times)
        reaction[1:] += beside * first / second
    return SupportForces.of(shears, reaction), Curve(history.times, reaction)
