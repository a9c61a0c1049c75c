"""A member's load as one history, however it varies over the face."""

import numpy as np

from workbench.curves import Array
from workbench.loads.patches import Patches
from workbench.loads.pulses import Pulse
from workbench.schema.member import MemberCase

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
    if (patches := case.patches()) is None:
        return case.load.pulse_on(case)
    return patches.equivalent_pulse(_virtual_work(case, patches, plastic_share))


def assumed_shape(supports: str, x: Array, plastic_share: float) -> Array:
    """At shares ``x`` of the span: a blend of the elastic shape and the mechanism's, each rising to one."""
    hinge = HINGES[supports]
    elastic = np.polynomial.polynomial.polyval(x, _ELASTIC_SHAPES[supports])
    plastic = np.minimum(x / hinge, (1 - x) / (1 - hinge)) if hinge < 1 else x
    return np.asarray(plastic_share * plastic + (1 - plastic_share) * elastic / elastic.max())


def _virtual_work(case: MemberCase, patches: Patches, plastic_share: float) -> Array:
    """What each patch's force is worth as a uniform pressure: phi(x) / (A mean(phi)), in 1/m2."""
    half = patches.x / case.member.span
    shape = assumed_shape(case.member.supports, np.concatenate((half, 1 - half)), plastic_share)
    mirrored = shape.reshape(2, -1).sum(axis=0)
    return np.tile(mirrored / (shape.mean() * case.force_per_load), len(patches.y))
