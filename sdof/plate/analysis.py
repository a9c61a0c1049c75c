"""The recommended simplified method for a plate."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sdof.member.analysis import NEAR_COLLAPSE
from sdof.oscillator.integrator import Backbone, integrate
from sdof.oscillator.motion import Motion
from sdof.plate.resistance import Resistance, plate_resistance
from workbench.errors import AnalysisError
from workbench.loads.pulses import Pulse
from workbench.materials.strain_rate import (
    StrainRates,
    factors_at,
    settle_factors,
    tabulated_factors,
)
from workbench.response.damage import CANNOT_STAND, AtRest, lost_resistance
from workbench.response.peaks import near_collapse_note, peak_values, rebound_demands
from workbench.response.plate_damage import (
    damage_notes,
    edge_details,
    plate_inbound_only_until,
    plate_strain_rates,
)
from workbench.response.plate_load import plate_patches, plate_pulse
from workbench.results import Measure, RateFactors, Result, SupportForces, join_notes
from workbench.schema.plate import EDGES, PlateCase

_FURTHER = 2.5  # A curve that the motion runs off is drawn this many times as far.
_SHAPE_PASSES = 3


class Swing(NamedTuple):
    """A plate's motion at one set of rate factors, and the curves that were long enough for it."""

    factors: RateFactors
    pulse: Pulse
    forward: Resistance
    backward: Resistance
    inbound: Backbone
    motion: Motion


def _swing(case: PlateCase, factors: RateFactors, pulse: Pulse, multiple: float = 1.0) -> Swing:
    until, mass = plate_inbound_only_until(case), case.area_mass * case.plate.area
    reaches = [0.0, 0.0]
    while True:
        forward = backward = plate_resistance(case, factors, reaches[0])
        if until is None:
            backward = plate_resistance(case, factors, reaches[1], reverse=True)
        inbound = forward.backbone(mass)
        motion = integrate(
            inbound,
            pulse,
            scale=case.force_per_load * multiple,
            rebound=inbound if backward is forward else backward.backbone(mass),
            damping_ratio=case.plate.damping_ratio,
        )
        motion = motion if until is None else motion.until(until)
        side = int(motion.resistances[-1] < 0)
        ended = (forward, backward)[side]
        if not motion.ran_off or ended.is_whole:
            return Swing(factors, pulse, forward, backward, inbound, motion)
        if ended.stalled:
            raise AnalysisError(
                f"its resistance does not converge beyond {1e3 * ended.curve.x[-1]:.4g} mm"
            )
        reaches[side] = _FURTHER * float(ended.curve.x[-1])


def _in_its_own_shape(case: PlateCase, factors: RateFactors) -> Swing:
    """A load that varies over the face does work on the deflected shape, which follows from the peak."""
    if not plate_patches(case):
        return _swing(case, factors, case.load.pulse())
    forward = plate_resistance(case, factors)
    peak = forward.yield_point.displacement
    for _ in range(_SHAPE_PASSES):
        swing = _swing(case, factors, plate_pulse(case, partial(forward.surface, peak)))
        forward, peak = swing.forward, swing.motion.peak
    return swing


def _strain_rates(case: PlateCase, swing: Swing) -> StrainRates:
    forward, motion = swing.forward, swing.motion
    stretch, shortening = (
        np.interp(motion.displacements, forward.curve.x, each)
        for each in forward.strains.rate_measures()
    )
    return plate_strain_rates(motion.curve, stretch, shortening, bool(case.concrete))


def settled_swing(case: PlateCase) -> Swing:
    """The motion, run again until variable rate factors match it."""
    setting, swings = case.analysis.strain_rate, []

    def reached(factors: RateFactors) -> RateFactors:
        swings.append(_in_its_own_shape(case, factors))
        if setting != "variable":
            return factors
        return factors_at(_strain_rates(case, swings[-1]), case.steel)

    settle_factors(tabulated_factors(setting, case.steel, bool(case.concrete)), reached)
    return swings[-1]


def _standing(case: PlateCase, swing: Swing, multiple: float = 1.0) -> tuple[str, str]:
    """Why this motion is a collapse, and any caution about where it stops; each may be empty."""
    motion, scale = swing.motion, case.force_per_load * multiple
    if motion.ran_off or np.abs(motion.displacements).max() > case.plate.collapse_deflection:
        way = " in rebound" if motion.displacements[-1] < 0 else ""
        return f"no peak before its resistance curve ends{way}", ""
    load = AtRest.after(motion.time_of_peak, swing.pulse, scale, swing.inbound.period)
    dynamic = swing.forward.at(swing.forward.curve.y, motion.peak)
    if not load.needs_checking(dynamic, swing.factors, 0.0):
        return "", ""
    static = plate_resistance(case, RateFactors(), motion.peak)
    if static.stalled:
        raise AnalysisError("no convergence in the check that it stands at static strength")
    topples = load.topples(static.curve, motion.peak)
    return CANNOT_STAND * topples, load.caution(static.curve, motion.peak)


def _is_near_collapse(case: PlateCase, swing: Swing) -> bool:
    try:
        heavier = _swing(case, swing.factors, swing.pulse, NEAR_COLLAPSE)
        return bool(_standing(case, heavier, NEAR_COLLAPSE)[0])
    except AnalysisError:
        return True


def _damage(swing: Swing) -> tuple[str, str]:
    """What has crushed, and what has broken, in either direction."""
    crushed, broken = [], []
    for side, reached in (
        (swing.forward, swing.motion.peak),
        (swing.backward, -swing.motion.rebound),
    ):
        notes = damage_notes(side.usages_at(reached))
        crushed.append(notes[0])
        broken += [notes[1], lost_resistance(side.curve, reached)]
    return join_notes(*dict.fromkeys(crushed)), join_notes(*dict.fromkeys(broken))


def _edge_forces(case: PlateCase, swing: Swing) -> dict[str, SupportForces]:
    """Each edge takes its static share of the resistance R, and of Biggs's reaction a R + (1 - a) F."""
    motion, forward = swing.motion, swing.forward
    shares, factor = forward.edge_shares(motion.peak), forward.inertia_share(motion.peak)
    reactions = factor * motion.resistances + (1 - factor) * motion.loads
    return {
        edge: SupportForces.of(share * motion.resistances, share * reactions)
        for edge, share, support in zip(EDGES, shares, case.plate.edges.supports, strict=True)
        if support != "free"
    }


def analyse_plate(case: PlateCase) -> Result:
    """``sdof``: resistance from the section analysis, with mass factors that follow its shape."""
    swing = settled_swing(case)
    inbound, motion = swing.inbound, swing.motion
    collapse, caution = _standing(case, swing)
    result = Result(
        "collapsed",
        note=collapse,
        curves={"resistance": inbound.curve, "displacement": motion.curve},
        assumptions=(swing.factors.describe(bool(case.concrete)),),
        rate_factors=swing.factors,
    )
    if collapse:
        return result
    reach, resistance = inbound.yield_point
    values = peak_values(motion.peak, motion.time_of_peak, inbound.period, reach)
    values["yield_resistance"] = Measure(resistance, "N")
    if plate_inbound_only_until(case) is None:
        values |= motion.rebound_values()
        values |= rebound_demands(motion.rebound, swing.backward.yield_point.displacement)
    (crushed, broken), near = _damage(swing), _is_near_collapse(case, swing)
    is_variable = case.analysis.strain_rate == "variable"
    beyond = _strain_rates(case, swing).beyond_the_laws() if is_variable else ""
    note = join_notes(crushed, caution, beyond, near_collapse_note(NEAR_COLLAPSE) * near)
    details = {"near_collapse": float(near)} | edge_details(_edge_forces(case, swing))
    return replace(result, status="ok", values=values, note=note, broken=broken, details=details)
