"""Whether a component's rebound can be followed, which both pipelines must decide alike.

Yielded bars in one face hold a crack open, so the model would swing back without limit, which tested
slabs do not. Such a history ends at its first crest, unless a negative phase pulls the component out.
"""

import math

import numpy as np

from workbench.loads.pulses import Pulse
from workbench.materials.material import Material
from workbench.response.member_load import member_pulse
from workbench.response.plate_load import plate_pulse
from workbench.schema.member import MemberCase
from workbench.schema.plate import PlateCase

# Of the positive impulse. We take less than this in a negative phase for a gauge's noise.
_SUCTION = 0.05


def _has_no_thrust(case: MemberCase) -> bool:
    return not (case.axial_load > 0 or case.restraint_stiffness)


def has_one_face(case: MemberCase) -> bool:
    """Whether all of a member's bars are near one face, and it has no axial force to close its cracks."""
    return _has_no_thrust(case) and case.material.has_one_face


def has_slack(case: MemberCase) -> bool:
    """Whether a member that has yielded swings back freely until its crack closes."""
    return _has_no_thrust(case) and case.material.holds_cracks_open


def plate_has_one_face(case: PlateCase) -> bool:
    """The same for a plate, whose cracks close if its edges are held in plane."""
    return case.plate.in_plane != "held" and case.material.has_one_face


def inbound_only_until(case: MemberCase) -> float | None:
    """None if a member's rebound is followed; else the time after which a crest ends the history.

    A mass that the load carries leaves the member after the peak, which is not modelled either.
    """
    if case.load.carried_mass:
        return case.contact_time()
    if not has_one_face(case):
        return None
    strip = (case.material, case.line_mass, case.member.span, case.member.half_span)
    return _last_push(member_pulse(case), case.force_per_load, *strip)


def plate_inbound_only_until(case: PlateCase) -> float | None:
    """The same for a plate, by a metre's width across its shorter span."""
    plate, span = case.plate, 2 * case.plate.half_span
    if not plate_has_one_face(case):
        return None
    strip = (case.material, case.area_mass, span, plate.half_span)
    return _last_push(plate_pulse(case), case.force_per_load * span / plate.area, *strip)


def _last_push(
    pulse: Pulse,
    force_per_load: float,
    material: Material,
    line_mass: float,
    span: float,
    half_span: float,
) -> float | None:
    """When the load last rises by enough to matter; None if it has a negative phase."""
    if pulse.suction > _SUCTION * pulse.impulse:
        return None
    # A tenth of a cantilever's resistance, and less of any other member's.
    slight = 0.1 * material.tension_capacity * material.section.depth / half_span
    # Means over half of the uncracked simple span's period, in which a gauge's noise cancels.
    rigidity = material.modulus * material.section.inertia
    window, times = span**2 * math.sqrt(line_mass / rigidity) / (2 * math.pi), pulse.points.x
    means = (pulse.impulse_until(times + window) - pulse.impulse_until(times - window)) / (
        2 * window
    )
    rises = (np.diff(pulse.points.y) > 0) & (means[1:] * force_per_load > slight)
    return float(times[1:][rises].max(initial=pulse.settled))
