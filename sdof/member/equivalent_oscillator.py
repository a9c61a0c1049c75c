"""A member as an oscillator, with its resistance from the section analysis."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from sdof.member import span_kernel
from sdof.member.resistance import Resistance, Span
from sdof.member.restraint import restrained_resistance
from sdof.member.unloading import Springs, after_slack, release_at, worn_springs
from sdof.oscillator.integrator import Backbone, Excited, damping_of, resume
from sdof.oscillator.motion import Motion
from workbench.loads.pulses import Pulse
from workbench.materials.moment_curvature import mean_strain_rates
from workbench.materials.strain_rate import (
    StrainRates,
    factors_at,
    settle_factors,
    tabulated_factors,
)
from workbench.response.damage import TOO_HEAVY, AtRest
from workbench.response.rebound import has_one_face, inbound_only_until
from workbench.results import STATIC, RateFactors
from workbench.schema.member import MemberCase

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
    worn_from: "tuple[EquivalentMember, float] | None" = None  # And the share of its tension lost.
    _excited: dict[Pulse, Excited] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, case: MemberCase, factors: RateFactors) -> "EquivalentMember":
        """Analyses the sections and the span in both directions."""
        return cls(
            case, factors, *_both_ways(_Structure.of(case), factors), inbound_only_until(case)
        )

    def at(self, factors: RateFactors) -> "EquivalentMember":
        """The same member at these rate factors."""
        if factors == self.factors:
            return self
        curves = _both_ways(_Structure.of(self.case), factors)
        return EquivalentMember(self.case, factors, *curves, self.inbound_until)

    @property
    def is_stable(self) -> bool:
        """Whether it stands before the blast."""
        return not self.instability

    @cached_property
    def instability(self) -> str:
        """Why it does not stand before the blast; empty if it does."""
        sides, dead = (self.inbound, self.rebound), self.case.member.equivalent_dead_load
        if not all(len(side.mass) > 1 and side.resistance[1] > 0 for side in sides):
            return "buckles under its axial load alone"
        if not dead:
            return ""
        dynamic = self.inbound.yield_point.resistance
        if dead >= dynamic:
            return TOO_HEAVY
        in_doubt = (
            AtRest().under(dead).needs_checking(dynamic, self.factors, self.case.member.axial_load)
        )
        return self.at_rest.instability if in_doubt else ""

    def suddenness(self, pulse: Pulse) -> float:
        """How fully the pulse excites the next mode, from none to one."""
        if self.case.striker_mass:
            return 1.0
        return pulse.suddenness(self.inbound.period / _NEXT_MODE[self.case.member.supports])

    def respond(self, pulse: Pulse, multiple: float = 1.0) -> Motion:
        """The motion under a multiple of a pulse in the units of the case's load.

        It unloads as a member in bending alone would; :meth:`swing` knows better.
        """
        if pulse not in self._excited:
            member = self.case.member
            self._excited[pulse] = Excited.from_rest(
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
        return self._excited[pulse].motion(self.case.force_per_load * multiple)

    def swing(self, motion: Motion, pulse: Pulse, multiple: float = 1.0) -> Motion:
        """That motion, with its way back from the peak as the axial force or an open crack has it."""
        if self.inbound_until is not None:
            return motion
        if self.forward.span[1].cracking_strain and motion.peak > self.inbound.elastic_limit:
            worn = self._worn(1 - self.inbound.elastic_limit / motion.peak)
            return worn._released(worn.respond(pulse, multiple), pulse, multiple)
        return self._released(motion, pulse, multiple)

    def _worn(self, share: float) -> "EquivalentMember":
        """Yielding leaves cracks open, so it comes back as if this share of its tension were gone."""
        cracked = self._cracked
        if not cracked.is_stable:
            return self
        inbound, rebound = worn_springs(
            (self.inbound, self.rebound), (cracked.inbound, cracked.rebound), share
        )
        return replace(cracked, inbound=inbound, rebound=rebound, worn_from=(self, share))

    @cached_property
    def _cracked(self) -> "EquivalentMember":
        return self.of(self.case.cracked(), self.factors)

    def _released(self, motion: Motion, pulse: Pulse, multiple: float) -> Motion:
        case, member = self.case, self.case.member
        closes_cracks = case.concrete and member.axial_load > 0
        held = closes_cracks or member.axial_load < 0 or member.restraint_stiffness
        slack = has_one_face(case)
        if not (held or slack) or (motion.ran_off and motion.displacements[-1] > 0):
            return motion
        sides = (self.forward, self.backward)
        damping = damping_of(self.inbound, member.damping_ratio)
        released = 0.0
        for _ in range(_MOST_RELEASES):  # A later pulse may take it past the crest that it left.
            motion = motion.with_first_crest_above(max(0.8 * motion.peak, 1.001 * released))
            inbound, rebound, release = release_at(
                case, self.inbound, sides, self._free, self._bending, motion
            )
            if slack:
                rebound = after_slack(rebound, self._slack(motion.peak))
            later = resume(
                inbound, rebound, release, pulse, case.force_per_load * multiple, damping
            )
            motion, released = motion.then(later), release.displacement
            if later.ran_off or later.peak < 1.002 * released:
                break
        return motion

    @cached_property
    def _free(self) -> tuple[Resistance, Resistance]:
        """The same member with no axial force, pushed each way."""
        span = Span(self.case, self.factors)
        forward = span.resistance(0.0)
        return forward, forward if self.backward is self.forward else span.resistance(0.0, True)

    @cached_property
    def _bending(self) -> Springs:
        """The springs of bending alone, each way."""
        mass = self.case.line_mass * self.case.member.span
        own = (self._free[0].backbone(mass), self._free[1].backbone(mass))
        if self.worn_from is None:
            return own
        whole, share = self.worn_from
        return worn_springs(whole._bending, own, share)

    @cached_property
    def at_rest(self) -> "EquivalentMember":
        """The same member at static strength."""
        return self.at(STATIC)

    def _slack(self, peak: float) -> float:
        """The swing back, in m, that closes a crack which the bars' stretch holds open."""
        layout = self.forward.span[1]
        set_ = peak - np.interp(peak, *self.inbound.curve) / self.inbound.unloading_stiffness
        return max(float(set_), 0.0) * layout.depth / (layout.depth - layout.steel_depth())

    def strain_rates(self, motion: Motion) -> StrainRates:
        """Of the main hinge, on the way to the peak."""
        curvatures = self.forward.at(span_kernel.SPAN_CURVATURE, motion.displacements)
        return mean_strain_rates(*self.forward.span, motion.times, curvatures)


@dataclass(frozen=True)
class _Structure:
    """A case, compared by all but its load, so that a search or a sweep on the load reuses its curves."""

    key: tuple[object, ...]
    case: MemberCase = field(compare=False)

    @classmethod
    def of(cls, case: MemberCase) -> "_Structure":
        return cls((case.member, case.section, case.concrete, case.steel, case.striker_mass), case)


@lru_cache(maxsize=32)
def _both_ways(
    structure: _Structure, factors: RateFactors
) -> tuple[Resistance, Resistance, Backbone, Backbone]:
    case = structure.case
    masses = (case.line_mass * case.member.span, case.striker_mass)
    pushed = _pushing(case, factors)
    forward = backward = pushed(False)
    inbound = rebound = forward.backbone(*masses)
    if not forward.is_symmetric():
        backward = pushed(True)
        rebound = backward.backbone(*masses)
    return forward, backward, inbound, rebound


def _pushing(case: MemberCase, factors: RateFactors) -> Callable[[bool], Resistance]:
    """The resistance, by whether it is against the load, with the ends held as the case says."""
    if case.member.restraint_stiffness:
        return partial(restrained_resistance, case, factors)
    return partial(Span(case, factors).resistance, case.member.axial_load)


def member_resistance(case: MemberCase, factors: RateFactors) -> Resistance:
    """With the load."""
    return _pushing(case, factors)(False)


def starting_member(case: MemberCase) -> EquivalentMember:
    """The oscillator at the tabulated rate factors."""
    setting = case.analysis.strain_rate
    return EquivalentMember.of(case, tabulated_factors(setting, case.steel, bool(case.concrete)))


def settle(
    member: EquivalentMember, pulse: Pulse, multiple: float = 1.0
) -> tuple[EquivalentMember, Motion | None]:
    """The oscillator and its motion, re-run until variable rate factors match that motion."""
    case, motion, collapses = member.case, None, set()
    if case.analysis.strain_rate != "variable":
        return member, member.respond(pulse, multiple) if member.is_stable else None

    def reached(factors: RateFactors) -> RateFactors:
        nonlocal member, motion
        member = member.at(factors)
        motion = member.respond(pulse, multiple) if member.is_stable else None
        if motion is None:
            return factors
        if motion.ran_off:
            collapses.add(factors)
        return factors_at(member.strain_rates(motion), case.steel)

    settle_factors(member.factors, reached, collapses)
    return member, motion
