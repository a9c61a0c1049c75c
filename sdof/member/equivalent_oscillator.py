"""A member as an oscillator, with its resistance from the section analysis."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from sdof.member.resistance import Resistance, Span
from sdof.member.restraint import restrained_resistance
from sdof.member.support_springs import on_support_springs
from sdof.member.unloading import Springs, cracked_springs, release_at, with_slack
from sdof.oscillator.integrator import Backbone, LoadedOscillator, damping_coefficient, resume
from sdof.oscillator.motion import Motion
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.memo import remembered
from workbench.response.damage import LoadAtRest
from workbench.response.rebound import has_slack, inbound_only_until
from workbench.results import STATIC, RateFactors
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint

# Our numerical choices. A crest is a main one if it reaches this share of the peak. The rebound is worked
# out again from a later crest only if that is higher than the last by these factors, and this many times.
_MAIN_CREST, _NEW_CREST, _FURTHER = 0.8, 1.001, 1.002
_MOST_RELEASES = 8
# Of a prismatic beam: the frequency of the next mode that the load excites, over that of the first.
_NEXT_MODE = {"simple": 9.0, "fixed": 5.4, "propped": 3.24, "cantilever": 6.27}


@dataclass(frozen=True)
class EquivalentMember:
    """At one set of rate factors. ``forward`` and ``inbound`` are with the load."""

    case: MemberCase
    factors: RateFactors
    forward: Resistance
    backward: Resistance
    inbound: Backbone
    rebound: Backbone
    inbound_until: float | None  # See workbench.response.rebound.
    # The member before it yielded, and the share of its concrete's tension that it has lost since.
    cracked_from: "tuple[EquivalentMember, float] | None" = None
    # Whether the curves with the load stand in for those against it. See :meth:`to_first_crest`.
    is_one_way: bool = False
    _loaded: dict[Pulse, LoadedOscillator] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, case: MemberCase, factors: RateFactors) -> "EquivalentMember":
        """Analyses the sections and the span in both directions."""
        return cls(
            case, factors, *_both_ways(Structure.of(case), factors), inbound_only_until(case)
        )

    @classmethod
    def to_first_crest(cls, case: MemberCase, factors: RateFactors) -> "EquivalentMember":
        """The same for a decaying pulse whose rebound is not wanted, which needs only half of the work."""
        curves = _both_ways(Structure.of(case), factors, True)
        return cls(case, factors, *curves, 0.0, is_one_way=True)

    def at(self, factors: RateFactors) -> "EquivalentMember":
        """The same member at these rate factors."""
        if factors == self.factors:
            return self
        if self.is_one_way:
            return self.to_first_crest(self.case, factors)
        curves = _both_ways(Structure.of(self.case), factors)
        return EquivalentMember(self.case, factors, *curves, self.inbound_until)

    @property
    def is_stable(self) -> bool:
        """Whether it stands before the blast."""
        return not self.instability

    @cached_property
    def instability(self) -> Finding | None:
        """Why it does not stand before the blast, if it does not."""
        sides, dead = (self.inbound, self.rebound), self.case.dead_load
        if not all(len(side.mass) > 1 and side.resistance[1] > 0 for side in sides):
            return Finding("buckles", load="axial-load")
        if not dead:
            return None
        dynamic = self.inbound.yield_point.resistance
        if dead >= dynamic:
            return Finding("too-heavy")
        in_doubt = LoadAtRest(dead, dead).needs_checking(
            dynamic, self.factors, self.case.axial_load
        )
        return self.at_static_strength.instability if in_doubt else None

    def suddenness(self, pulse: Pulse) -> float:
        """How fully the pulse excites the next mode, from none to one."""
        if self.case.load.carried_mass:
            return 1.0
        return pulse.suddenness(self.inbound.period / _NEXT_MODE[self.case.member.supports])

    def respond(self, pulse: Pulse, multiple: float = 1.0) -> Motion:
        """The motion under a multiple of a pulse in the units of the case's load.

        It unloads as a member in bending alone would; :meth:`with_rebound` corrects that.
        """
        if pulse not in self._loaded:
            member = self.case.member
            self._loaded[pulse] = LoadedOscillator.from_rest(
                self.inbound,
                pulse,
                rebound=self.rebound,
                damping_ratio=member.damping_ratio,
                geometric_stiffness=max(member.axial_load, 0.0) / self.forward.sway_lever,
                until=pulse.acting[1] if self.inbound_until is None else self.inbound_until,
                to_crest=self.inbound_until is not None,
                dead_load=member.equivalent_dead_load,
                suddenness=self.suddenness(pulse),
            )
        return self._loaded[pulse].motion(self.case.force_per_load * multiple)

    def with_rebound(self, motion: Motion, pulse: Pulse, multiple: float = 1.0) -> Motion:
        """Extends the history past the peak with the rebound.

        The unloading path allows for axial force and for open cracks.
        """
        if self.inbound_until is not None:
            return motion
        if self.forward.span.layout.cracking_strain and motion.peak > self.inbound.elastic_limit:
            cracked = self._partly_cracked(1 - self.inbound.elastic_limit / motion.peak)
            return cracked._unloaded(cracked.respond(pulse, multiple), pulse, multiple)
        return self._unloaded(motion, pulse, multiple)

    def _partly_cracked(self, share: float) -> "EquivalentMember":
        """Yielding leaves cracks open, so it comes back as if this share of its tension were gone."""
        cracked = self._cracked
        if not cracked.is_stable:
            return self
        inbound, rebound = cracked_springs(
            (self.inbound, self.rebound), (cracked.inbound, cracked.rebound), share
        )
        return replace(cracked, inbound=inbound, rebound=rebound, cracked_from=(self, share))

    @cached_property
    def _cracked(self) -> "EquivalentMember":
        return self.of(self.case.cracked(), self.factors)

    def _unloaded(self, motion: Motion, pulse: Pulse, multiple: float) -> Motion:
        """The motion again from its peak on, where an axial force or an open crack changes the way back."""
        case, member = self.case, self.case.member
        closes_cracks = case.material.cracks and member.axial_load > 0
        has_axial_effect = closes_cracks or member.axial_load < 0 or case.restraint_stiffness
        slack = has_slack(case)
        if not (has_axial_effect or slack) or (motion.ran_off and motion.displacements[-1] > 0):
            return motion
        sides = (self.forward, self.backward)
        damping = damping_coefficient(self.inbound, member.damping_ratio)
        released = 0.0
        for _ in range(_MOST_RELEASES):  # A later pulse may take it past the crest that it left.
            motion = motion.with_first_crest_above(
                max(_MAIN_CREST * motion.peak, _NEW_CREST * released)
            )
            inbound, rebound, release = release_at(
                case, self.inbound, sides, self._free, self._bending, motion
            )
            if slack:
                rebound = with_slack(rebound, self._slack(motion.peak))
            later = resume(
                inbound, rebound, release, pulse, case.force_per_load * multiple, damping
            )
            motion, released = motion.then(later), release.displacement
            if later.ran_off or later.peak < _FURTHER * released:
                break
        return motion

    @cached_property
    def _free(self) -> tuple[Resistance, Resistance]:
        """The same member with no axial force, pushed each way."""
        member, span = self.case.member, Span(self.case, self.factors)
        forward = on_support_springs(member, span.resistance(0.0))
        if self.backward is self.forward:
            return forward, forward
        return forward, on_support_springs(member, span.resistance(0.0, True))

    @cached_property
    def _bending(self) -> Springs:
        """The springs of bending alone, each way."""
        mass = self.case.line_mass * self.case.member.span
        own = (self._free[0].backbone(mass), self._free[1].backbone(mass))
        if self.cracked_from is None:
            return own
        uncracked, share = self.cracked_from
        return cracked_springs(uncracked._bending, own, share)

    @cached_property
    def at_static_strength(self) -> "EquivalentMember":
        """The same member at static strength."""
        return self.at(STATIC)

    @cached_property
    def on_firm_supports(self) -> "EquivalentMember":
        """The same member on supports that do not let it move bodily."""
        if not self.case.member.moves_bodily:
            return self
        firm = self.of(self.case.on_firm_supports(), self.factors)
        return replace(firm, inbound_until=self.inbound_until)

    def own_yield_point(self, reverse: bool) -> YieldPoint:
        """That on firm supports, with the load or against it."""
        firm = self.on_firm_supports
        return (firm.rebound if reverse else firm.inbound).yield_point

    def _slack(self, peak: float) -> float:
        """The swing back, in m, that closes a crack which the bars' stretch holds open."""
        layout = self.forward.span.layout
        permanent = peak - np.interp(peak, *self.inbound.curve) / self.inbound.unloading_stiffness
        return max(float(permanent), 0.0) * layout.depth / (layout.depth - layout.steel_depth())


@dataclass(frozen=True)
class Structure:
    """A case, compared by all but its load, so that a search or a sweep on the load reuses its curves."""

    key: tuple[object, ...]
    case: MemberCase = field(compare=False)

    @classmethod
    def of(cls, case: MemberCase) -> "Structure":
        in_shear = case.analysis.shear_deformation
        return cls((case.member, case.material, case.load.carried_mass, in_shear), case)

    def __hash__(self) -> int:
        return hash((_hash_of(self.case.member), _hash_of(self.case.material)))


@remembered
def _hash_of(part: object) -> int:
    """Hashing every field of a section is slow, and the cases of a sweep often share one."""
    return hash(part)


@lru_cache(maxsize=32)
def _both_ways(
    structure: Structure, factors: RateFactors, is_one_way: bool = False
) -> tuple[Resistance, Resistance, Backbone, Backbone]:
    case = structure.case
    masses = (case.line_mass * case.member.span, case.load.carried_mass)
    pushed = _pushing(case, factors)
    forward = backward = pushed(False)
    inbound = rebound = forward.backbone(*masses)
    if not (is_one_way or forward.is_symmetric()):
        backward = pushed(True)
        rebound = backward.backbone(*masses)
    return forward, backward, inbound, rebound


def _pushing(case: MemberCase, factors: RateFactors) -> Callable[[bool], Resistance]:
    """The resistance, by whether it is against the load, with the ends restrained as the case says."""
    member = case.member
    if case.restraint_stiffness:
        firm = partial(restrained_resistance, case, factors)
    else:
        firm = partial(Span(case, factors).resistance, member.axial_load)
    return lambda reverse: on_support_springs(member, firm(reverse))


def member_resistance(case: MemberCase, factors: RateFactors) -> Resistance:
    """With the load."""
    return _pushing(case, factors)(False)


def starting_member(case: MemberCase) -> EquivalentMember:
    """The oscillator at the tabulated rate factors."""
    return EquivalentMember.of(case, case.starting_factors)
