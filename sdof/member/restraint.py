"""Resistance with the ends held axially: arching in concrete, and then catenary action."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from sdof.member import span_kernel
from sdof.member.resistance import Resistance, Span
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.results import RateFactors
from workbench.schema.member import MemberCase

_LEVELS = 12
_POINTS = 120


def _nearest_root(forces: Array, misfit: Array, force: float) -> float:
    """Where the misfit first changes sign on the way from ``force``; the last force if it never does.

    Near the section's limits the misfit is erratic, and a root there is not one that the member reaches.
    """
    here = float(np.interp(force, forces, misfit))
    ahead = np.flatnonzero(forces > force) if here < 0 else np.flatnonzero(forces < force)[::-1]
    for index in ahead.tolist():
        if misfit[index] * here <= 0:
            return (
                force + (forces[index] - force) * here / (here - misfit[index]) if here else force
            )
        force, here = float(forces[index]), float(misfit[index])
    return force


def restrained_resistance(case: MemberCase, factors: RateFactors, reverse: bool) -> Resistance:
    """Follows the axial force across a family of curves, each at a constant force.

    Over each step the member would lengthen by de at constant force, and the restraint turns that
    into dN = de / (L/EA + 1/k). Tension is capped at the yield force of the steel.
    """
    member, start = case.member, case.member.axial_load
    whole, cracked = Span(case, factors), Span(case.cracked(), factors)
    free = whole.resistance(start, reverse)
    grading = np.linspace(0, 1, _LEVELS + 1)[1:]
    most_tension = -0.99 * case.tension_capacity * factors.steel_yield
    most_compression = max(0.8 * case.squash_load, (start + case.squash_load) / 2)
    tensions = start + (most_tension - start) * grading
    family = {start: free}
    for level in (*tensions, *(start + (most_compression - start) * grading**2)):
        with suppress(AnalysisError):  # A force that the section cannot carry is never reached.
            # By the time that restraint pulls on a member, it has cracked through.
            span = cracked if level < min(start, 0.0) else whole
            family[level] = span.resistance(level, reverse)
    forces = np.array(sorted(family))
    first = free.table[span_kernel.DISPLACEMENT, 1]
    steps = np.geomspace(first, member.collapse_deflection, _POINTS)
    steps = np.concatenate(([0.0], steps))
    # Indexed by row of the table, by axial force, then by displacement.
    rows = range(len(free.table))
    tables = np.array([[family[level].at(row, steps) for level in forces] for row in rows])
    eccentric = [family[level].straight_load(level) - free.straight_load(start) for level in forces]
    tables[span_kernel.RESISTANCE, :, 1:] += np.array(eccentric)[:, None]
    # The elastic shortening under each force. In tension only the steel stretches.
    rigidity = np.where(
        forces > 0, free.span[1].axial_rigidity(), case.steel.modulus * case.steel_area
    )
    shortening = forces * (member.span / rigidity + 1 / member.restraint_stiffness)
    lengthening = np.diff(tables[span_kernel.EXTENSION], axis=1)
    table, force = tables[:, int(np.searchsorted(forces, start))].copy(), start
    for step in range(1, len(steps)):
        misfit = shortening - np.interp(force, forces, shortening) - lengthening[:, step - 1]
        if case.material.cracks:
            # More thrust also closes the cracks that have lengthened the member so far.
            opened = np.interp(
                np.maximum(forces, 0.0), forces, tables[span_kernel.EXTENSION, :, step - 1]
            )
            misfit -= opened - np.interp(force, forces, opened)
        force = _nearest_root(forces, misfit, force)
        table[1:, step] = [np.interp(force, forces, row) for row in tables[1:, :, step]]
    table[span_kernel.DISPLACEMENT] = steps
    return replace(free, table=table)
