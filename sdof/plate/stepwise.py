"""The plates that lie between the one which a hand method sees and the real one."""

from collections.abc import Callable
from functools import partial

import numpy as np

from sdof.oscillator.integrator import Backbone
from sdof.plate.analysis import plate_response
from sdof.plate.resistance import plate_resistance
from sdof.stepwise import HandOscillator, SectionSteps, Sides, peak_on, reshaped
from workbench.assessment.plate_capacity import mechanism_pulse
from workbench.curves import Curve
from workbench.errors import AnalysisError, CollapseError
from workbench.findings import Finding
from workbench.response.rebound import plate_inbound_only_until
from workbench.results import RateFactors
from workbench.schema.plate import PlateCase

# Our choice. Spans this many times as long deflect by a thousandth as much at the same strains.
_SHRUNK = 0.03


def with_plate(case: PlateCase, **changes: object) -> PlateCase:
    """The same case with these keys of its ``[plate]`` changed."""
    return case.model_copy(update={"plate": case.plate.model_copy(update=changes)})


def plate_sides(case: PlateCase, factors: RateFactors, reach: float) -> Sides:
    """The plate's own springs, to ``reach`` m or more."""
    mass, ways = case.area_mass * case.plate.area, (False, plate_inbound_only_until(case) is None)
    inbound, rebound = (plate_resistance(case, factors, reach, way) for way in ways)
    if inbound.stalled:
        raise AnalysisError(Finding("pushover-stalled", displacement=inbound.curve.x[-1]))
    return inbound.backbone(mass), rebound.backbone(mass)


def bending_sides(case: PlateCase, factors: RateFactors, reach: float) -> Sides:
    """The same with no membrane action, or for RC with none but that of a slab whose edges slide.

    A steel plate anchors a membrane in itself once it deflects by its thickness. In thin-plate theory the
    total load at a given strain does not depend on the spans, and the deflection goes as their square. So
    a plate with far shorter spans has the curve of bending alone. Concrete softens over a length of its
    own, and cannot be scaled so.
    """
    scale = 1.0 if case.material.cracks else _SHRUNK
    spans = {"length": scale * case.plate.length, "height": scale * case.plate.height}
    small = plate_sides(with_plate(case, in_plane="free", **spans), factors, scale**2 * reach)
    inbound, rebound = (
        reshaped(side, Curve(side.displacement / scale**2, side.resistance), 1.0, scale**-2)
        for side in small
    )
    return inbound, rebound


def section_steps(
    case: PlateCase, oscillator: Callable[[], HandOscillator], reach: float
) -> SectionSteps[PlateCase]:
    """For an undamped plate, with curves that are drawn to ``reach`` m. Each ends at its first free crest."""
    force, until = mechanism_pulse(case).scaled(case.force_per_load), plate_inbound_only_until(case)
    return SectionSteps(
        case,
        oscillator,
        partial(bending_sides, reach=reach),
        lambda: plate_response(case).factors,
        force,
        force.last_rise if until is None else until,
    )


def first_crest(case: PlateCase) -> float:
    """The peak of ``sdof`` in m, up to its first crest after the load has last risen.

    A taut plate's oscillator unloads along a secant, and so can go further at each later swing.
    """
    response = plate_response(case)
    motion = response.motion.until(response.pulse.last_rise)
    if motion.ran_off:
        raise CollapseError(Finding("past-curve", in_rebound=False))
    return motion.peak


def peak_on_pushover(case: PlateCase, pushover: Curve, factors: RateFactors) -> float:
    """The peak in m of the oscillator of ``sdof`` on another resistance curve.

    That of ``fe`` ends at its own peak. Past there it is carried on in proportion to that of ``sdof``.
    """
    end = float(pushover.x[-1])
    own, rebound = plate_sides(case, factors, min(2 * end, case.collapse_deflection))
    x = np.union1d(pushover.x, own.displacement)
    beyond = np.interp(x, *own.curve) * pushover.y[-1] / own.curve.at(end)
    y = np.where(x <= end, np.interp(x, *pushover), beyond)
    masses = own.mass[np.searchsorted(own.displacement[:-1], x)]
    return peak_on(
        Backbone(x, y, masses, own.yield_point),
        plate_response(case).pulse.scaled(case.force_per_load),
        rebound,
        case.dead_load,
        plate_inbound_only_until(case),
        case.plate.damping_ratio,
    )
