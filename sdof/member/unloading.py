"""The springs on which a member with an axial force returns from its peak.

Bending unloads elastically, and then yields in the other direction. The effect of the axial force does not
follow that rule. Compression closes a concrete member's cracks, and brings it back along the path on which it
went out. Tension that has stretched a member turns into a thrust, which resists its return.

So after the peak the resistance is split into two springs in parallel: a yielding one for bending, and an
elastic one for the axial force. In this module, ``actual`` is the member with its axial force, and ``free``
is the same member with none.
"""

import numpy as np

from sdof.member import span_kernel
from sdof.member.resistance import Resistance
from sdof.oscillator.integrator import DISTINCT, Backbone, Release
from sdof.oscillator.motion import Motion
from workbench.curves import Array, Curve
from workbench.schema.member import MemberCase

# Our numerical choices: the points of the elastic spring on each side of zero, and the power that crowds
# them toward zero when the member is in compression.
_POINTS, _GRADING = 25, 1.5
# The ends approach each other by this times u^2 / L. We assume a value between a mechanism's 2 and a sine
# curve's 2.47.
_CHORD = 2.25
# Our numerical choice: the bending spring keeps at least this fraction of the free member's resistance.
_LEAST_BENDING = 0.02
# Our assumption: an elastic member loses at most this fraction more to P-delta than a mechanism does. A
# propped beam under a point load loses 0.36 more.
_MOST_EXTRA_SWAY = 0.4
# Our assumption: yielding has erased the elastic loss once the peak is this multiple of the elastic limit.
_LOSS_ERASED_AT = 2
# Our numerical choice: a slack spring starts with its first segment divided by this, so that it still has a
# stiffness to unload with.
_SLACK_DIVISOR = 100

# Each is a pair: inbound, and in rebound.
Sides = tuple[Resistance, Resistance]
Springs = tuple[Backbone, Backbone]


def _axial_effects(actual: Resistance, free: Resistance, travel: Array) -> tuple[Array, Array]:
    """The resistance in N that the axial force takes by P-delta, and that which it adds in bending."""
    resistance = actual.at(span_kernel.RESISTANCE, travel)
    lever = actual.sway(travel, resistance)
    sway = actual.at(span_kernel.AXIAL_FORCE, travel) * lever / actual.sway_lever
    bending = resistance + sway
    return sway, bending - free.at(span_kernel.RESISTANCE, travel)


def _elastic_loss(
    actual: Resistance, free: Resistance, travel: Array, elastic_limit: float
) -> Array:
    """The resistance in N, zero or negative, that the axial force takes within the elastic range.

    Tension keeps cracks open, and an elastic shape loses more to P-delta than a mechanism does. Neither
    leaves a permanent set. The loss fades as the peak, which is the last of ``travel``, goes beyond yield.
    """
    share_left = min(_LOSS_ERASED_AT - travel[-1] / elastic_limit, 1.0)
    if share_left <= 0:
        return np.zeros_like(travel)
    sway, added = _axial_effects(actual, free, np.minimum(travel, elastic_limit))
    loss = np.minimum(added, 0.0)
    loss = np.where(sway < 0, loss, np.maximum(loss, -_MOST_EXTRA_SWAY * sway))
    return np.asarray(loss * share_left)


def _recentring(actual: Resistance, free: Resistance, travel: Array, elastic_limit: float) -> Array:
    """The elastic spring of a member in compression, in N: what the compression adds, less P-delta.

    It adds no more than it still does at the peak, since what crushing has taken does not come back.
    """
    sway, added = _axial_effects(actual, free, travel)
    least = _elastic_loss(actual, free, travel, elastic_limit)
    return np.asarray(np.clip(added, least, max(added[-1], 0.0)) - sway)


def _cable(case: MemberCase, actual: Resistance, peak: float, displacements: Array) -> Array:
    """The elastic spring of a member in tension, in N: T u / lever, where T is the tension.

    As the member returns from its ``peak`` its chord shortens, and T falls elastically by
    c (peak^2 - u^2) / (L (L/EA + 1/k)). Here c is ``_CHORD``, EA the steel's axial rigidity and k the
    restraint's stiffness. T may become a thrust, and is limited to the steel's yield force either way.
    """
    member, layout = case.member, actual.span.layout
    tension = np.full(len(displacements), -float(actual.at(span_kernel.AXIAL_FORCE, peak)))
    if case.restraint_stiffness:
        flexibility = member.span / (layout.steel.modulus * case.steel_area)
        flexibility += 1 / case.restraint_stiffness
        tension -= _CHORD * (peak**2 - displacements**2) / (member.span * flexibility)
    strength = layout.steel.strength * case.steel_area
    return np.clip(tension, -strength, strength) * displacements / actual.sway_lever


def release_at(
    case: MemberCase, total: Backbone, actual: Sides, free: Sides, springs: Springs, motion: Motion
) -> tuple[Backbone, Backbone, Release]:
    """The inbound and rebound springs for bending, and a release from rest at the motion's peak.

    The release carries the elastic spring. ``actual`` is the member as it is, pushed with the load and
    against it, and ``total`` is its inbound backbone. ``free`` is the same member with no axial force,
    and ``springs`` are its backbones.
    """
    limit = case.member.collapse_deflection
    time, peak = float(motion.times[motion.peak_index]), motion.peak
    sides, elastic_limit = list(zip(actual, free, strict=True)), total.elastic_limit
    # 1. Find the elastic spring between zero and the peak, on each side, for tension or for compression.
    if actual[0].at(span_kernel.AXIAL_FORCE, peak) < 0:
        travel = peak * (1 - np.linspace(1, 0, _POINTS) ** 2)
        cable = _cable(case, actual[0], peak, travel)
        added: list[Array] = [cable + _elastic_loss(*side, travel, elastic_limit) for side in sides]
    else:
        travel = peak * np.linspace(0, 1, _POINTS) ** _GRADING
        added = [_recentring(*side, travel, elastic_limit) for side in sides]
    inbound_side, rebound_side = added
    # 2. Extend it to collapse. In rebound only P-delta goes on changing. Inbound it stays level beyond the
    # peak, since the backbone there already includes the axial force.
    beyond = rebound_side[-1] - case.member.axial_load * limit / actual[1].sway_lever
    elastic = Curve(
        np.concatenate(([-peak - limit], -travel[:0:-1], travel, [peak + limit])),
        np.concatenate(([-beyond], -rebound_side[:0:-1], inbound_side, inbound_side[-1:])),
    )
    # 3. Give the bending spring the rest of the resistance at the peak, so that the two add up to it.
    bending, rebound = springs
    at_peak = float(np.interp(peak, *total.curve))
    in_bending = min(bending.yield_point.resistance, bending.unloading_stiffness * peak)
    force = max(at_peak - inbound_side[-1], _LEAST_BENDING * in_bending)
    elastic.y[-2:] = at_peak - force
    # 4. Draw that spring: its unloading line up to the peak, and then the rest of the backbone. Concrete
    # that has barely cracked is stiffer than the free member's secant, and unloads toward where it began.
    reach = min(force / bending.unloading_stiffness, peak)
    onward = total.displacement > peak * DISTINCT
    inbound = Backbone(
        np.concatenate(([0.0, reach], reach + total.displacement[onward] - peak)),
        np.concatenate(([0.0, force], force + total.resistance[onward] - at_peak)),
        np.concatenate((total.mass[:2], total.mass[onward])),
        elastic_limit=reach,
    )
    return inbound, rebound, Release(time, peak, elastic, case.member.equivalent_dead_load)


def cracked_springs(uncracked: Springs, cracked: Springs, share: float) -> Springs:
    """The springs of a member that has lost this ``share`` of its concrete's tension on its way to the peak.

    Both elastic limits, and the rebound's resistance, are interpolated between the uncracked springs
    and the ``cracked`` ones.
    """
    inbound_limit, rebound_limit = (
        own.elastic_limit + share * (other.elastic_limit - own.elastic_limit)
        for own, other in zip(uncracked, cracked, strict=True)
    )
    inbound, rebound = uncracked
    travel, resistance = rebound.curve
    softened = travel, resistance + share * (np.interp(travel, *cracked[1].curve) - resistance)
    return (
        Backbone(*inbound.curve, inbound.mass, inbound.yield_point, inbound_limit, inbound.inertia),
        Backbone(*softened, rebound.mass, rebound.yield_point, rebound_limit, rebound.inertia),
    )


def with_slack(rebound: Backbone, slack: float) -> Backbone:
    """The same backbone, shifted so that it starts after ``slack`` m of travel with almost no resistance."""
    x, y = rebound.displacement[1] / _SLACK_DIVISOR, rebound.resistance[1] / _SLACK_DIVISOR
    return Backbone(
        np.concatenate(([0.0, x], slack + rebound.displacement[1:])),
        np.concatenate(([0.0, y], rebound.resistance[1:])),
        np.append(rebound.mass[0], rebound.mass),
        elastic_limit=x,
    )
