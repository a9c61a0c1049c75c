"""A member's load as one history, where it varies over the face or comes from a striker."""

import math

import numpy as np

from workbench.curves import Array
from workbench.loads.patches import Patches, burst_on_face
from workbench.loads.pulses import Pulse, Recorded
from workbench.loads.shapes import AirblastLoad, StrikerLoad
from workbench.schema.member import MemberCase
from workbench.units import GRAVITY

# Under a uniform load, as polynomials in x / L from the fixed end, lowest power first.
_ELASTIC_SHAPES = {
    "simple": (0, 1, 0, -2, 1),
    "fixed": (0, 0, 1, -2, 1),
    "propped": (0, 0, 3, -5, 2),
    "cantilever": (0, 0, 6, -4, 1),
}
HINGES = {"simple": 0.5, "fixed": 0.5, "propped": 0.586, "cantilever": 1.0}


def member_pulse(case: MemberCase, plastic_share: float = 1.0) -> Pulse:
    """The load in its own unit, to be spread as ``member.loading`` says.

    ``plastic_share`` of the deflection is in the shape of the mechanism, and the rest elastic. It
    matters only to a load that varies over the face.
    """
    if isinstance(case.load, StrikerLoad):
        return _blow(case, case.load)
    if (patches := face_patches(case)) is None:
        return case.load.pulse()
    return patches.weighted_pulse(_virtual_work(case, patches, plastic_share))


def face_patches(case: MemberCase, fineness: float = 1.0) -> Patches | None:
    """Those of half the span; None if the load does not vary over the face."""
    load = case.load
    if not (isinstance(load, AirblastLoad) and load.distribution == "by-range"):
        return None
    face = (case.member.span, case.loaded_width)
    return burst_on_face(load.burst, load.charge, load.standoff, *face, fineness=fineness)


def assumed_shape(supports: str, x: Array, plastic_share: float) -> Array:
    """At shares ``x`` of the span: a blend of the elastic shape and the mechanism's, each rising to one."""
    hinge, elastic = (
        HINGES[supports],
        np.polynomial.polynomial.polyval(x, _ELASTIC_SHAPES[supports]),
    )
    plastic = np.minimum(x / hinge, (1 - x) / (1 - hinge)) if hinge < 1 else x
    return np.asarray(plastic_share * plastic + (1 - plastic_share) * elastic / elastic.max())


def _virtual_work(case: MemberCase, patches: Patches, plastic_share: float) -> Array:
    """What each patch's force is worth as a uniform pressure: phi(x) / (A mean(phi)), in 1/m2."""
    half = patches.x / case.member.span
    shape = assumed_shape(case.member.supports, np.concatenate((half, 1 - half)), plastic_share)
    mirrored = shape.reshape(2, -1).sum(axis=0)
    return np.tile(mirrored / (shape.mean() * case.force_per_load), len(patches.y))


def contact_time(case: MemberCase) -> float:
    """Over which a striker's momentum is given, in s: a hundredth of an uncracked simple span's period."""
    return 0.02 / math.pi * case.member.span**2 * math.sqrt(case.line_mass / case.gross_rigidity)


def _blow(case: MemberCase, striker: StrikerLoad) -> Recorded:
    """The striker's momentum at once, and its weight until long after any member has stopped it."""
    momentum, weight = striker.mass * striker.speed, striker.mass * GRAVITY
    contact, span = contact_time(case), case.member.span
    # Far weaker and softer than the member, so that these times are far longer than its own.
    resistance = 0.1 * case.tension_capacity * case.section.depth / span
    stiffness = 0.03 * case.gross_rigidity / span**3
    mass = striker.mass + case.line_mass * span
    held = momentum / resistance + 2 * math.pi * math.sqrt(mass / stiffness)
    times = [0.0, contact, contact + held, contact + 2 * held]
    return Recorded(times, [weight + 2 * momentum / contact, weight, weight, 0.0])
