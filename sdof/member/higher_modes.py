"""The reaction of a member whose higher modes swing elastically on top of its oscillator's motion.

A sudden load, and above all a point load, puts much of the reaction in modes that add next to nothing to
the deflection. The force r in each of them follows the load F as r'' + 2 zeta w r' + w^2 r = w^2 F, and

    V = c1 R + sum(cn rn) + (v - c1 - sum(cn)) F

Here R is the oscillator's resistance, c a mode's share of the reaction, and v the static share. The last
term stands for the modes that are left out, which follow a slow load and are not stirred by a quick one.
"""

import cmath
import math

import numpy as np

from sdof.kernel_cache import kernel
from sdof.member import span_kernel
from sdof.member.equivalent_oscillator import EquivalentMember
from sdof.member.modes import STATIONS, Modes, UnitMember, member_modes
from sdof.oscillator.motion import Motion
from workbench.curves import Array, Curve
from workbench.loads.pulses import Pulse, equivalent_triangle
from workbench.schema.member import MemberCase

# Our numerical choices: samples in the shortest period; first periods after the load's last rise for which
# they are taken; and the most of them. Twelve catch a crest to within 3%.
_SAMPLES, _PERIODS, _MOST_SAMPLES = 12, 10, 200_000
# A mode with less than this share of the reaction is one that a symmetric load leaves at rest.
_AT_REST = 1e-6


@kernel
def _swings(times: Array, knots: Array, loads: Array, frequencies: Array, decay: float) -> Array:
    """The modes' forces r at these times, one to a row, from rest and solved exactly.

    Each row of ``loads`` is one mode's, and is linear between the times ``knots``. ``frequencies`` are in
    rad/s, and every mode's swing fades as exp(-decay t). With s = -decay + i w, r is |s|^2 Im(q) / w,
    where q' = s q + F.
    """
    forces = np.zeros((len(frequencies), len(times)))
    for mode in range(len(frequencies)):
        root, state, now, ahead = complex(-decay, frequencies[mode]), 0j, times[0], 0
        inverse, scale = 1 / root, abs(root) ** 2 / frequencies[mode]
        for i in range(len(times)):
            while now < times[i]:
                while ahead < len(knots) and knots[ahead] <= now:
                    ahead += 1
                end = times[i] if ahead == len(knots) else min(times[i], knots[ahead])
                load = slope = 0.0
                if 0 < ahead < len(knots):
                    start, before = knots[ahead - 1], loads[mode, ahead - 1]
                    slope = (loads[mode, ahead] - before) / (knots[ahead] - start)
                    load = before + slope * (now - start)
                step = end - now
                growth = cmath.exp(root * step)
                ramp = (growth - 1) * inverse
                state = state * growth + load * ramp + slope * (ramp - step) * inverse
                now = end
            forces[mode, i] = scale * state.imag
    return forces


def modes_of(member: EquivalentMember, peak: float) -> Modes:
    """For springs and shear, the member has the secant rigidity that its main hinge reaches before yield."""
    case, geometry = member.case, member.case.member
    span = geometry.span
    carried = case.load.carried_mass / (case.line_mass * span)
    unit = UnitMember(geometry.supports, geometry.load_points, carried=carried)
    if not (geometry.has_springs or case.analysis.shear_deformation):
        return member_modes(unit)
    bending = member.forward.span.bending
    reached = float(member.forward.at(span_kernel.SPAN_HINGE_CURVATURE, peak))
    curvature = max(min(reached, bending.yield_curvature), float(bending.curvature[1]))
    rigidity = float(np.interp(curvature, bending.curvature, bending.moment)) / curvature
    return member_modes(
        unit._replace(
            in_shear=rigidity / (case.shear_rigidity * span**2),
            settlement=rigidity / ((geometry.support_stiffness or math.inf) * span**3),
            rotation=rigidity / ((geometry.rotational_stiffness or math.inf) * span),
        )
    )


def _first_frequency(member: EquivalentMember, peak: float) -> float:
    """In rad/s, from the secant stiffness before yield. Compression hardly slows the higher modes."""
    inbound = member.inbound
    reach = max(min(peak, inbound.elastic_limit), float(inbound.displacement[1]))
    resistance = inbound.curve.at(reach)
    sway = (reach - member.forward.settlement * resistance) / member.forward.sway_lever
    return math.sqrt(
        (resistance + max(member.case.axial_load, 0.0) * sway) / (reach * inbound.mass[1])
    )


def _modal_loads(case: MemberCase, pulse: Pulse, modes: Modes, kept: span_kernel.Indices) -> Array:
    """The reaction in N that each kept mode would give if it followed the load, at the pulse's points."""
    if (patches := case.patches()) is None:
        return np.outer((modes.loads * modes.reactions)[kept], pulse.points.y * case.force_per_load)
    # The patches cover half the span, and the pulse is a row of steps.
    x, edges = patches.x / case.member.span, np.unique(pulse.points.x)
    work = [np.interp(x, STATIONS, each + each[::-1]) for each in modes.shapes[kept]]
    impulses = patches.node_impulses(np.tile(work, len(patches.y)), edges)
    return np.repeat(modes.reactions[kept, None] * np.diff(impulses) / np.diff(edges), 2, axis=1)


def _passed_by_a_hinge(member: EquivalentMember, frequencies: Array, swings: Array) -> float:
    """The share of the modes' elastic swings that is left when the member yields under a point load.

    A mode with n half waves and a reaction V has a moment of V L / (n pi). Those moments add up under the
    load, where we assume that a hinge limits their sum to its own strength.
    """
    waves = np.maximum(np.sqrt(frequencies), math.pi) / member.case.member.span
    moment = float(np.abs(swings).max(axis=1) @ (1 / waves))
    forward = member.forward
    # Arching raises the moment above that of the section at its first axial force.
    arching = (
        member.inbound.yield_point.resistance * forward.sway_lever / (1 + forward.support_share)
    )
    strength = max(float(forward.span.bending.moment.max()), arching)
    return strength / max(moment, strength)


def modal_reaction(
    member: EquivalentMember, modes: Modes, motion: Motion, pulse: Pulse, multiple: float
) -> Curve:
    """The history of V in N, under a multiple of the pulse, with the dead load that the oscillator has."""
    case, shares = member.case, modes.loads * modes.reactions
    kept = 1 + np.flatnonzero(np.abs(shares[1:]) > _AT_REST)
    first = _first_frequency(member, motion.peak)
    frequencies = first * modes.frequencies / modes.frequencies[0]
    shortest = 2 * math.pi / frequencies[-1]

    # The oscillator's own steps are too long to show the higher modes.
    start = motion.times.item(0)
    end = min(motion.times.item(-1), pulse.last_rise + _PERIODS * 2 * math.pi / first)
    step = max(shortest / _SAMPLES, (end - start) / _MOST_SAMPLES)
    times = np.concatenate((motion.times, np.arange(start, end, step)))
    times.sort(kind="stable")  # It merges the two sorted runs.
    times = times[np.concatenate(((True,), times[1:] != times[:-1]))]

    # Damping is in proportion to mass, so every mode's swing fades at the same rate.
    decay = 2 * math.pi * case.member.damping_ratio / member.inbound.period
    loads = multiple * _modal_loads(case, pulse, modes, kept)
    swings = _swings(times, pulse.points.x, loads, frequencies[kept], decay)
    passed = 1.0
    if case.member.load_points:
        passed = _passed_by_a_hinge(member, modes.frequencies[kept], swings)
    reaction = passed * swings.sum(axis=0)
    reaction += shares[0] * (np.interp(times, motion.times, motion.resistances) - case.dead_load)

    # We assume that the modes left out follow a pulse fully once it lasts as long as the shortest period.
    following = min(equivalent_triangle(pulse).duration / shortest, 1.0)
    rest = (modes.static_share - shares.sum()) * passed
    rest *= following * multiple * case.force_per_load
    reaction += rest * np.interp(times, *pulse.points, left=0.0, right=0.0)
    return Curve(times, reaction + modes.static_share * case.dead_load)
