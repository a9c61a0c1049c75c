"""The resistance of a wall with no bars, from the analysis of its section at each crack.

A cracked wall is two elastic blocks and three joints, or for a cantilever one of each. A joint has no
tension, and opens by a curvature k over its length. All three are taken to have the mean axial force N, and
so the same moment M. The total load is then R = 8 (2 M - N x) / L at a deflection x.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdof.member.equivalent_oscillator import Structure
from sdof.member.rocking_oscillator import RockingOscillator
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.curves import Array, Curve, first_crossing
from workbench.materials.section_layout import ConcreteLaw, SectionLayout
from workbench.response.rocking import (
    joint_length,
    mean_axial_load,
    toppling_deflection,
    wall_weight,
)
from workbench.results import STATIC
from workbench.schema.member import MemberCase

# Our numerical choices: a joint's curvatures, as shares of that at which the wall topples, and the halvings
# that find its strain.
_SHARES = np.union1d(np.geomspace(1e-6, 0.05, 60), np.linspace(0.05, 1.05, 81))
_HALVINGS = 44
_RIGID_MASS_FACTOR = 2 / 3  # KLM of rigid blocks.
_LATEST_CRACK = 0.9  # Our assumption: a wall has cracked by this share of its toppling deflection.


def _stress_integrals(law: ConcreteLaw, strain: Array) -> tuple[Array, Array]:
    """The integrals of s de and of s e de, for the stress s, up to these shortenings e."""
    strength, peak, residual, last = law[:4]
    rising = np.clip(strain, 0.0, peak) / peak
    force = strength * peak * rising**2 * (1 - rising / 3)
    moment = strength * peak**2 * rising**3 * (2 / 3 - rising / 4)
    falling, slope = np.clip(strain, peak, last), (residual - strength) / (last - peak)
    level = strength - slope * peak
    force += level * (falling - peak) + slope * (falling**2 - peak**2) / 2
    moment += level * (falling**2 - peak**2) / 2 + slope * (falling**3 - peak**3) / 3
    beyond = np.maximum(strain, last)
    return force + residual * (beyond - last), moment + residual * (beyond**2 - last**2) / 2


class Joint(NamedTuple):
    """A joint at each of several curvatures: the shortening of its face, its force in N and moment in N.m."""

    curvature: Array
    face: Array
    force: Array
    moment: Array

    @classmethod
    def of(cls, layout: SectionLayout, curvature: Array, face: Array) -> "Joint":
        """Integrates the stresses exactly. The moment is about mid-depth."""
        tops, bottoms, widths = np.array([part for part, _ in layout.patches]).T
        law = layout.patches[0][1]
        assert isinstance(law, ConcreteLaw)
        strains = face - np.append(tops, bottoms)[:, None] * curvature
        first, second = (
            np.append(widths, -widths) @ each for each in _stress_integrals(law, strains)
        )
        at_axis = face - curvature * layout.depth / 2
        return cls(curvature, face, first / curvature, (second - at_axis * first) / curvature**2)


class CrackedWall:
    """One wall, with the statics and the geometry of its blocks. All values are in SI."""

    def __init__(self, case: MemberCase) -> None:
        self.case, self.span, self.rigidity = case, case.member.span, case.gross_rigidity
        self.is_cantilever, self.length = case.member.supports == "cantilever", joint_length(case)
        self.layout = case.material.layout(STATIC, 2 * self.length).without_tension()
        self.sway_load = mean_axial_load(case)
        self.joint_load = self.sway_load + (wall_weight(case) / 2 if self.is_cantilever else 0.0)
        self.curvatures = _SHARES * toppling_deflection(case) / (case.member.arm * self.length)

    def _joint_where(self, is_too_shallow: Callable[[Joint], NDArray[np.bool_]]) -> Joint:
        """By halving the range of its face's strain."""
        low = np.zeros_like(self.curvatures)
        high = self.curvatures * self.layout.depth + self.layout.patches[0][1].yield_strain
        for _ in range(_HALVINGS):
            joint = Joint.of(self.layout, self.curvatures, (low + high) / 2)
            is_low = is_too_shallow(joint)
            low, high = np.where(is_low, joint.face, low), np.where(is_low, high, joint.face)
        return joint

    def turn(self, joint: Joint) -> Array:
        """How far a joint at a support turns, in rad, beyond what uncracked masonry would."""
        return np.maximum(joint.curvature - joint.moment / self.rigidity, 0.0) * self.length

    def elastic_deflection(self, joint: Joint) -> Array:
        """That of the blocks' own bending: M L^2 / 24 EI, or M L^2 / 4 EI for a cantilever."""
        return joint.moment * self.span**2 / self.rigidity / (4 if self.is_cantilever else 24)

    def deflection(self, joint: Joint) -> Array:
        """x, at mid-span or at a cantilever's top."""
        return self.turn(joint) * self.case.member.arm + self.elastic_deflection(joint)

    def bending(self, joint: Joint) -> Array:
        """The load that the joints' moments balance: 16 M / L, or 2 M / L for a cantilever."""
        return (2 if self.is_cantilever else 16) * joint.moment / self.span

    def resistance(self, joint: Joint) -> Array:
        """That, less P-delta. A cantilever's weight has half of the lever of the load on its top."""
        if self.is_cantilever:
            return self.bending(joint) - 2 * self.sway_load * self.deflection(joint) / self.span
        return self.bending(joint) - 8 * joint.force * self.deflection(joint) / self.span

    def rise(self, joint: Joint) -> Array:
        """How far the top lifts: the joints' opening, less the blocks' shortening and 2 x^2 / L."""
        joints = 4 * self.length
        opening = joints * (joint.curvature * self.layout.depth / 2 - joint.face)
        squeeze = joint.force * (self.span - joints) - self.joint_load * self.span
        chord = 2 * self.deflection(joint) ** 2 / self.span
        return opening - squeeze / self.layout.axial_rigidity() - chord

    def rocking(self) -> Joint:
        """The joints under gravity alone."""
        return self._joint_where(lambda joint: joint.force < self.joint_load)

    def arching(self) -> Joint:
        """The joints once the top has closed its gap g: rise = g + (N - N0) / k, for a restraint k."""
        gap, stiffness = self.case.member.gap, self.case.restraint_stiffness

        def is_too_shallow(joint: Joint) -> NDArray[np.bool_]:
            thrust = joint.force - self.joint_load
            return (thrust < 0) | (self.rise(joint) > gap + thrust / stiffness)

        return self._joint_where(is_too_shallow)

    def uncracked(self, ends: Joint) -> tuple[Curve, float]:
        """The curve of an uncracked span on open joints, and the deflection at which it cracks.

        A total load W turns its ends by W L^2 / 24 EI - M L / 2 EI, and the joints must turn as far.
        """
        span, rigidity = self.span, self.rigidity
        if self.is_cantilever:
            moments = np.linspace(0.0, 2 * self.cracking_moment, 3)
            x, bending = moments * span**2 / (4 * rigidity), 2 * moments / span
        else:
            bending = 24 * rigidity * self.turn(ends) / span**2 + 12 * ends.moment / span
            x = (5 * bending * span / 384 - ends.moment / 8) * span**2 / rigidity
            moments = bending * span / 8 - ends.moment
        sway = (2 if self.is_cantilever else 8) * self.sway_load * x / span
        latest = _LATEST_CRACK * toppling_deflection(self.case)
        return _curve(x, bending - sway), min(
            first_crossing(x, moments, self.cracking_moment), latest
        )

    @property
    def rigid_mass_factor(self) -> float:
        """KLM of the blocks as they start to rock: 2/3, and more since their sections turn and rise.

        A rotation w lifts the lower block at w T / 2, and the upper at 3 w T / 2 unless it is restrained.
        """
        case, section = self.case, self.case.section
        rising = 0.25 if self.is_cantilever else 0.0 if case.restraint_stiffness else 1.25
        gyration = section.inertia / section.area + rising * section.depth**2
        own_share = case.own_mass / (case.line_mass * self.span)
        return _RIGID_MASS_FACTOR + 2 * own_share * gyration / case.member.arm**2

    @property
    def cracking_moment(self) -> float:
        """With the wall's own weight as well as the load on top."""
        return self.case.material.cracking_moment(self.joint_load)


def _curve(x: Array, y: Array) -> Curve:
    """From the origin, through those of the points that go further than all before them."""
    x, y = np.append(0.0, x), np.append(0.0, y)
    onward = np.append(True, x[1:] > np.maximum.accumulate(x)[:-1])
    return Curve(x[onward], y[onward])


def joint_curve(case: MemberCase) -> Curve:
    """A cracked joint's moment in N.m against its curvature, under gravity, until its face crushes."""
    wall = CrackedWall(case)
    joint = wall.rocking()
    kept = joint.face <= wall.layout.crushing_strain
    return _curve(joint.curvature[kept], joint.moment[kept])


def wall_by_sections(case: MemberCase) -> RockingOscillator:
    """The oscillator of ``sdof``."""
    return _oscillator(Structure.of(case))


@lru_cache(maxsize=32)
def _oscillator(structure: Structure) -> RockingOscillator:
    # 1. Analyse the joints under gravity, and against any restraint.
    case = structure.case
    wall, system, span = CrackedWall(case), equivalent_system(case.member), case.member.span
    free = wall.rocking()
    joint = wall.arching() if case.restraint_stiffness else free
    uncracked, span_cracks = wall.uncracked(free)

    # 2. Put the curves on common deflections. Thrust stiffens the wall before it cracks, too.
    reach, travel = toppling_deflection(case), wall.deflection(joint)
    x = np.append(_curve(travel, travel).x, reach)
    x = np.unique(x[x <= reach])

    def along(values: Array, deflections: Array = travel) -> Array:
        return np.asarray(np.interp(x, *_curve(deflections, values)))

    # An arch that has snapped through sheds its thrust, and so never pulls the wall on.
    cracked = np.maximum(along(wall.resistance(joint)), 0.0)
    floor = np.clip(along(wall.resistance(free), wall.deflection(free)), 0.0, cracked)
    whole = np.maximum(np.interp(x, *uncracked), cracked)

    # 3. An end that is fixed has its bond until it cracks, at 12 Mcr / L, or 8 Mcr / L if only one is.
    stiffness, ends_crack = system.stiffness_elastic * wall.rigidity / span**3, 0.0
    if case.member.supports in ("fixed", "propped"):
        ends_crack = min(
            system.support_yield * wall.cracking_moment / span / stiffness, span_cracks
        )

    # 4. The mass follows the share of the deflection that is the blocks' own bending. Moments about the
    # supports show that m u' changes only by the load and the resistance, whatever the shape does.
    mass, elastic = case.line_mass * span, np.ones_like(x)
    elastic[1:] = np.clip(along(wall.elastic_deflection(joint))[1:] / x[1:], 0.0, 1.0)
    rigid = wall.rigid_mass_factor
    factors = rigid + elastic * (system.mass_elastic - rigid)

    # 5. Crushed edges do not recover, so an arch unloads at the steepest slope of its thrust so far.
    slopes = np.append(0.0, np.diff(cracked - floor) / np.diff(x))
    return RockingOscillator(
        x,
        bonded=np.maximum(stiffness * x, whole) if ends_crack else whole,
        uncracked=whole,
        cracked=cracked,
        reversed=cracked,
        floor=floor,
        unloading=np.maximum.accumulate(slopes) + cracked[1] / x[1] * (cracked <= floor),
        cracked_mass=mass * factors,
        cracks_at=(ends_crack, span_cracks),
        mass=system.mass_elastic * mass,
        stiffness=stiffness,
        keeps_momentum=True,
        bending=along(wall.bending(joint)),
    )
