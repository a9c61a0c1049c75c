"""A member's resistance with axially restrained ends: arching in concrete, and then catenary action."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from sdof.member import span_kernel
from sdof.member.resistance import Resistance, Span
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.results import RateFactors
from workbench.schema.member import MemberCase

# Our numerical choices: the axial forces analysed on each side of the initial one, and the curve's points.
_LEVELS, _POINTS = 12, 120
# Our assumptions: the axial force stays within these fractions of the steel's yield force in tension and of
# the squash load. Compression may in any case go halfway from the initial force to the squash load.
_MOST_TENSION, _MOST_COMPRESSION = 0.99, 0.8


def _nearest_root(forces: Array, misfit: Array, force: float) -> float:
    """The axial force in N at which the misfit first changes sign, searching outward from ``force``.

    If it never does, this is the last of ``forces`` in that direction. The nearest root is wanted because
    the misfit is erratic near the section's limits, where it has roots that the member does not reach.
    """
    here = float(np.interp(force, forces, misfit))
    ahead = np.flatnonzero(forces > force) if here < 0 else np.flatnonzero(forces < force)[::-1]
    for index in ahead.tolist():
        if misfit[index] * here <= 0:
            gap = forces[index] - force
            return force + gap * here / (here - misfit[index]) if here else force
        force, here = float(forces[index]), float(misfit[index])
    return force


def restrained_resistance(case: MemberCase, factors: RateFactors, reverse: bool) -> Resistance:
    """Follow the changing axial force N across a family of resistance curves, each at a constant N.

    Over each step of displacement, the member would lengthen by de if N stayed constant. The restraint turns
    that into a change of force dN = de / (L/EA + 1/k), where L is the span, EA the axial rigidity and k the
    restraint's stiffness. Tension is capped at the yield force of the steel. Ends that only bear on the
    restraint must first close any gap, and are never pulled.
    """
    member, start = case.member, case.member.axial_load
    # 1. Analyse the member at a range of constant axial forces, on both sides of the initial one.
    uncracked, cracked = Span(case, factors), Span(case.cracked(), factors)
    initial = uncracked.resistance(start, reverse)
    grading = np.linspace(0, 1, _LEVELS + 1)[1:]
    most_tension = -_MOST_TENSION * case.tension_capacity * factors.steel_yield
    most_compression = max(_MOST_COMPRESSION * case.squash_load, (start + case.squash_load) / 2)
    tensions = start + (most_tension - start) * grading
    family = {start: initial}
    for level in (*tensions, *(start + (most_compression - start) * grading**2)):
        with suppress(AnalysisError):  # A force that the section cannot carry is never reached.
            # We assume that a member has cracked through by the time the restraint pulls on it.
            span = cracked if level < min(start, 0.0) else uncracked
            family[level] = span.resistance(level, reverse)
    # 2. Put the curves on common displacements, indexed by row of the table, axial force and displacement.
    forces = np.array(sorted(family))
    first = initial.table[span_kernel.DISPLACEMENT, 1]
    steps = np.append(0.0, np.geomspace(first, member.collapse_deflection, _POINTS))
    rows = range(len(initial.table))
    tables = np.array([[family[level].at(row, steps) for level in forces] for row in rows])
    # A change of axial force bends an unsymmetric section, which is worth a lateral load.
    at_start = initial.straight_load(start)
    eccentric = [family[level].straight_load(level) - at_start for level in forces]
    tables[span_kernel.RESISTANCE, :, 1:] += np.array(eccentric)[:, None]
    # 3. Find the elastic shortening of member and restraint under each force. Only steel resists tension.
    rigidity = np.where(
        forces > 0,
        initial.span.layout.axial_rigidity(),
        case.material.steel.modulus * case.steel_area,
    )
    shortening = forces * (member.span / rigidity + 1 / case.restraint_stiffness)
    # 4. At each step, find the force at which the gain in shortening takes up the member's lengthening.
    lengthening = np.diff(tables[span_kernel.EXTENSION], axis=1)
    table, force = tables[:, int(np.searchsorted(forces, start))].copy(), start
    gap, least = member.gap, start if case.material.only_bears else -np.inf
    for step in range(1, len(steps)):
        misfit = shortening - np.interp(force, forces, shortening) - lengthening[:, step - 1]
        if gap:
            misfit += gap
            gap = max(float(np.interp(force, forces, misfit)), 0.0)
        if case.material.cracks:
            # More thrust also closes the cracks that have lengthened the member so far.
            opened = np.interp(
                np.maximum(forces, 0.0), forces, tables[span_kernel.EXTENSION, :, step - 1]
            )
            misfit -= opened - np.interp(force, forces, opened)
        force = max(_nearest_root(forces, misfit, force), least)
        table[:, step] = [np.interp(force, forces, row) for row in tables[:, :, step]]
    table[span_kernel.DISPLACEMENT] = steps
    return replace(initial, table=table)
