"""What a support takes from the components that it carries: dead load once, and reactions against time.

These are statics and bookkeeping, which both pipelines must do alike. Forces are in N, or in N/m along a
plate's edge, and are positive with the blast.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from workbench.curves import Curve
from workbench.loads.pulses import Pulse, Recorded
from workbench.loads.shapes import load_of
from workbench.schema.bearing import Bearing, Placed
from workbench.schema.case import CaseT
from workbench.schema.member import Member, MemberCase

_MOST_SAMPLES = 20_000
_TRACE = 1e-9  # Of the peak: a load too slight to matter, which keeps an analysis going.
# Our assumptions for a column with no load across it: its bow, over its length; and for concrete the
# least eccentricity, over its depth.
_BOW, _LEAST_ECCENTRICITY = 1e-3, 0.1
_SLOWLY = 2  # The whole periods over which the bow's load rises, so that it sets off no swing.


class Reaction(NamedTuple):
    """A static force, and the history of what the blast adds to it."""

    dead: float
    blast: Curve

    def times(self, count: float) -> "Reaction":
        """That of this many."""
        return Reaction(count * self.dead, Curve(self.blast.x, count * self.blast.y))

    @property
    def extremes(self) -> tuple[float, float]:
        """The greatest and the least of the whole force, which starts from the dead load."""
        return self.dead + self.blast.y.max(initial=0.0), self.dead + self.blast.y.min(initial=0.0)


def summed(curves: Iterable[Curve]) -> Curve:
    """Histories added together. Each is zero outside its own times."""
    curves = list(curves)
    times = np.unique(np.concatenate([each.x for each in curves]))
    return Curve(times, np.sum([np.interp(times, *each, 0.0, 0.0) for each in curves], axis=0))


def together(reactions: Sequence[Reaction]) -> Reaction:
    """Reactions that act at one place."""
    return Reaction(sum(each.dead for each in reactions), summed(each.blast for each in reactions))


def static_share(member: Member) -> float:
    """Of a load laid out as the blast is, what the support that takes most carries."""
    if member.supports == "propped":
        return 5 / 8 if member.loading == "uniform" else 11 / 16
    return member.support_share


def modelled_dead_reaction(member: Member) -> float:
    """That with which the member's history of reaction starts."""
    spread = member.dead_load * member.span - member.equivalent_dead_load
    return static_share(member) * member.equivalent_dead_load + member.support_share * spread


def with_dead_loads(
    support: Placed, bearings: Sequence[Bearing], dead: Sequence[float]
) -> MemberCase:
    """The support laid out for these lateral bearings, with the ``dead`` reaction of each one added.

    A member's dead load is spread. So for point loads it is the spread load that has their moment.
    """
    case = support.case
    assert isinstance(case, MemberCase)
    if not bearings:
        return case
    unit = case.member.model_copy(update={"loading": bearings[0].loading, "dead_load": 1.0})
    total = sum(each.multiple * force for each, force in zip(bearings, dead, strict=True))
    line_load = case.member.dead_load + total / unit.equivalent_dead_load
    member = unit.model_copy(update={"dead_load": line_load, "loaded_width": None})
    return case.model_copy(update={"member": member})


def dead_reaction(support: Placed, bearings: Sequence[Bearing], dead: Sequence[float]) -> float:
    """What a member passes on by statics: its own dead load, and once all that it carries."""
    assert isinstance(support.case, MemberCase)
    member = support.case.member
    own = static_share(member.model_copy(update={"loading": "uniform"})) * member.dead_load
    total = own * member.span
    for each, force in zip(bearings, dead, strict=True):
        share = static_share(member.model_copy(update={"loading": each.loading}))
        count = share * each.multiple / each.crowding + each.at_ends
        if member.supports == "cantilever" and each.given.spacing:
            count = each.given.sides * (
                len(each.places) + 0.5
            )  # With half of the beam at its root.
        total += count * force
    return total


def running_on(case: CaseT, until: float) -> CaseT:
    """The case under the same load, with a trace of it that lasts until this time in s.

    No analysis ends, or hastens a slow decay, while there is still load to come.
    """
    pulse = case.load.pulse()
    times, values = pulse.points
    end = max(until, times[-1] * (1 + 1e-6))
    longer = Recorded(np.append(times, end), np.append(values, _TRACE * pulse.peak))
    return case.under(load_of(longer, case.load.unit))


def continued(reaction: Curve, static: Curve, period: float, until: float) -> Curve:
    """A history that stops early, as where a rebound is not followed, carried on to ``until``.

    The component unloads over a quarter of its period, and from then on passes on its load as ``static``.
    """
    end = float(reaction.x[-1])
    if end >= until * (1 - 1e-6):
        return reaction
    times = np.union1d(end + np.linspace(0, period / 4, 17), [*static.x[static.x > end], until])
    steady = np.interp(times, *static, 0.0, 0.0)
    swing = np.cos(2 * math.pi * np.minimum((times - end) / period, 0.25))
    values = steady + (reaction.y[-1] - steady[0]) * swing
    return Curve(np.append(reaction.x, times[1:]), np.append(reaction.y, values[1:]))


def faded(history: Curve, step: float, hold: float, until: float) -> Curve:
    """The history at even steps, with its impulse kept, and brought to nothing between two times.

    An undamped component swings for ever, and to cut that off would itself be a blow to its support.
    """
    start = float(history.x[0])
    times = np.linspace(start, until, min(math.ceil((until - start) / step), _MOST_SAMPLES) + 1)
    edges = np.concatenate((times[:1], (times[1:] + times[:-1]) / 2, times[-1:]))
    means = np.diff(Recorded(*history).impulse_until(edges)) / np.diff(edges)
    return Curve(times, means * np.interp(times, (hold, until), (1.0, 0.0)))


def face_force(component: Placed) -> list[Curve]:
    """The total force of the pressure on a member's own face; none if it has no face."""
    case = component.case
    assert isinstance(case, MemberCase)
    if not component.face:
        return []
    times, values = case.load.pulse().points
    return [Curve(times, values * case.force_per_load)]


def under_force(case: MemberCase, force: Curve) -> MemberCase:
    """Under this total force: as a line load, unless the member has point loads."""
    if case.member.load_points:
        return case.under(load_of(Recorded(*force), "N"))
    return case.under(load_of(Recorded(force.x, force.y / case.member.span), "N/m"))


def bow_load(case: MemberCase, period: float) -> Pulse:
    """For a column with no load across it: the slow line load w = 8 N e / L^2, in N/m.

    It gives the moment N e that the axial force has on an imperfect column.
    """
    span, depth = case.member.span, case.section.depth
    offset = max(_BOW * span, _LEAST_ECCENTRICITY * depth if case.material.cracks else 0.0)
    peak = 2 * abs(case.axial_load) * offset / case.member.half_span**2
    return Recorded(_SLOWLY * period * np.arange(3), [0.0, peak, 0.0])
