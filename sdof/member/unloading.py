"""How a member with an axial force comes back from its peak.

Bending unloads elastically and then yields the other way. What the axial force adds does not:
compression closes a concrete member's cracks and brings it back along the way that it went out, and a
tension that has stretched the member turns into a thrust that holds it out.
"""

import numpy as np

from sdof.member import span_kernel
from sdof.member.resistance import Resistance
from sdof.oscillator.integrator import Backbone, Release
from sdof.oscillator.motion import Motion
from workbench.curves import Array, Curve
from workbench.schema.member import MemberCase

_POINTS = 25  # To either side.
_CHORD = 2.25  # The ends approach by this times u^2 / L: 2 for a mechanism, 2.47 for a sine.
_LEAST_BENDING = 0.02  # Of the free member's resistance, so that its spring never vanishes.
_MOST_EXTRA_SWAY = 0.4  # Of a mechanism's P-delta; a propped beam under a point load has 0.36 more.

Sides = tuple[Resistance, Resistance]
Springs = tuple[Backbone, Backbone]  # Inbound, and in rebound.


def _axial_effects(held: Resistance, free: Resistance, travel: Array) -> tuple[Array, Array]:
    """What the axial force takes by P-delta, and what it adds to the resistance in bending."""
    sway = held.at(span_kernel.AXIAL_FORCE, travel) * travel / held.sway_lever
    bending = held.at(span_kernel.RESISTANCE, travel) + sway
    return sway, bending - free.at(span_kernel.RESISTANCE, travel)


def _elastic_loss(held: Resistance, free: Resistance, travel: Array, elastic_limit: float) -> Array:
    """Resistance that the axial force takes before the elastic limit, which leaves no set.

    Tension holds cracks open, and an elastic curve loses more to P-delta than a mechanism does.
    We assume that yielding wipes this out as the last travel reaches twice the limit.
    """
    share_left = min(2 - travel[-1] / elastic_limit, 1.0)
    if share_left <= 0:
        return np.zeros_like(travel)
    sway, added = _axial_effects(held, free, np.minimum(travel, elastic_limit))
    loss = np.minimum(added, 0.0)
    loss = np.where(sway < 0, loss, np.maximum(loss, -_MOST_EXTRA_SWAY * sway))
    return np.asarray(loss * share_left)


def _recentring(held: Resistance, free: Resistance, travel: Array, elastic_limit: float) -> Array:
    """What compression adds to the resistance, less what crushing has taken by the last travel."""
    sway, added = _axial_effects(held, free, travel)
    least = _elastic_loss(held, free, travel, elastic_limit)
    return np.asarray(np.clip(added, least, max(added[-1], 0.0)) - sway)


def _cable(case: MemberCase, held: Resistance, peak: float, displacements: Array) -> Array:
    """N u over the lever, where N falls elastically as the chord slackens, down to yield in thrust."""
    member, layout = case.member, held.span[1]
    tension = np.full(len(displacements), -float(held.at(span_kernel.AXIAL_FORCE, peak)))
    if member.restraint_stiffness:
        flexibility = member.span / (layout.steel.modulus * case.steel_area)
        flexibility += 1 / member.restraint_stiffness
        tension -= _CHORD * (peak**2 - displacements**2) / (member.span * flexibility)
    strength = layout.steel.strength * case.steel_area
    return np.clip(tension, -strength, strength) * displacements / held.sway_lever


def release_at(
    case: MemberCase, total: Backbone, held: Sides, free: Sides, springs: Springs, motion: Motion
) -> tuple[Backbone, Backbone, Release]:
    """The bending spring each way, and the elastic one beside it, from rest at the motion's peak.

    ``held`` is the member as it is, with the load and against it, and ``total`` its inbound backbone.
    ``free`` is the same member with no axial force, and ``springs`` are its backbones.
    """
    limit = case.member.collapse_deflection
    time, peak = float(motion.times[motion.peak_index]), motion.peak
    sides, elastic_limit = list(zip(held, free, strict=True)), total.elastic_limit
    if held[0].at(span_kernel.AXIAL_FORCE, peak) < 0:
        travel = peak * (1 - np.linspace(1, 0, _POINTS) ** 2)
        cable = _cable(case, held[0], peak, travel)
        added: list[Array] = [cable + _elastic_loss(*side, travel, elastic_limit) for side in sides]
    else:
        travel = peak * np.linspace(0, 1, _POINTS) ** 1.5
        added = [_recentring(*side, travel, elastic_limit) for side in sides]
    inward, outward = added
    # Further out than it went in, only P-delta changes; further in, the backbone has it all.
    beyond = outward[-1] - case.member.axial_load * limit / held[1].sway_lever
    elastic = Curve(
        np.concatenate(([-peak - limit], -travel[:0:-1], travel, [peak + limit])),
        np.concatenate(([-beyond], -outward[:0:-1], inward, inward[-1:])),
    )
    bending, rebound = springs
    at_peak = float(np.interp(peak, *total.curve))
    in_bending = min(bending.yield_point.resistance, bending.unloading_stiffness * peak)
    force = max(at_peak - inward[-1], _LEAST_BENDING * in_bending)
    elastic.y[-2:] = at_peak - force
    # Concrete that has barely cracked is stiffer than that secant, and unloads toward where it began.
    reach = min(force / bending.unloading_stiffness, peak)
    onward = total.displacement > peak * (1 + 1e-9)
    inbound = Backbone(
        np.concatenate(([0.0, reach], reach + total.displacement[onward] - peak)),
        np.concatenate(([0.0, force], force + total.resistance[onward] - at_peak)),
        np.concatenate((total.mass[:2], total.mass[onward])),
        elastic_limit=reach,
    )
    return inbound, rebound, Release(time, peak, elastic, case.member.equivalent_dead_load)


def worn_springs(whole: Springs, cracked: Springs, share: float) -> Springs:
    """The springs of a member that has lost this share of its concrete's tension on the way in."""
    inbound_limit, rebound_limit = (
        own.elastic_limit + share * (other.elastic_limit - own.elastic_limit)
        for own, other in zip(whole, cracked, strict=True)
    )
    inbound, rebound = whole
    travel, resistance = rebound.curve
    resistance = resistance + share * (np.interp(travel, *cracked[1].curve) - resistance)
    return (
        Backbone(*inbound.curve, inbound.mass, inbound.yield_point, inbound_limit, inbound.inertia),
        Backbone(
            travel, resistance, rebound.mass, rebound.yield_point, rebound_limit, rebound.inertia
        ),
    )


def after_slack(rebound: Backbone, slack: float) -> Backbone:
    """The same curve, reached only after ``slack`` m with next to no resistance."""
    x, y = rebound.displacement[1] / 100, rebound.resistance[1] / 100
    return Backbone(
        np.concatenate(([0.0, x], slack + rebound.displacement[1:])),
        np.concatenate(([0.0, y], rebound.resistance[1:])),
        np.append(rebound.mass[0], rebound.mass),
        elastic_limit=x,
    )
