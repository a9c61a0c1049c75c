"""The oscillator: exact where it can be, integrated where it cannot."""

import math

import numpy as np

from sdof.oscillator.exact import exact_history, peak_response
from sdof.oscillator.integrator import Backbone, Release, damping_coefficient, integrate, resume
from sdof.oscillator.motion import Motion
from workbench.curves import Curve
from workbench.loads.pulses import Friedlander, Pulse
from workbench.materials.spring_law import elastic_part
from workbench.response.peaks import peak_values, rebound_demands, rebound_findings
from workbench.results import Result, collapsed, measures
from workbench.schema.oscillator import Oscillator, OscillatorCase

# Our choices for sampling the exact solution: points up to the peak, points in each later cycle, and cycles.
_BEFORE_PEAK, _PER_CYCLE, _MOST_CYCLES = 100, 96, 200


def elastic_plastic_motion(
    mass: float, stiffness: float, resistance: float, pulse: Pulse, damping_ratio: float = 0.0
) -> Motion:
    """The motion under a pulse in N, through to its rebound."""
    backbone = Backbone.elastic_plastic(mass, stiffness, resistance)
    if damping_ratio or not isinstance(pulse, Friedlander):
        return integrate(backbone, pulse, damping_ratio=damping_ratio)
    given = (mass, stiffness, resistance, pulse.peak, pulse.duration, pulse.decay)
    crest, period = float(peak_response(*given).time), backbone.period
    # After the peak the motion is periodic but for the load's drift, so the lowest trough is the
    # last. Of a long decay, only the first and last cycles are sampled.
    last = math.ceil(max(pulse.duration - crest, 0.0) / period)
    cycles = np.union1d(np.arange(min(last, _MOST_CYCLES) + 1), [max(last - 1, 0), last])
    before = np.linspace(0, crest, _BEFORE_PEAK, endpoint=False)
    after = (cycles[:, None] + np.arange(_PER_CYCLE) / _PER_CYCLE).ravel()
    times = np.concatenate((before, crest + after * period))
    displacements, resistances = exact_history(*given, times)
    share = np.minimum(times / pulse.duration, 1.0)
    loads = pulse.peak * (1 - share) * np.exp(-pulse.decay * share)
    return Motion(times, displacements, resistances, loads, len(before))


def elastic_plastic_curve(stiffness: float, resistance: float, peak: float) -> Curve:
    """The resistance curve, drawn a little past ``peak``."""
    reach = resistance / stiffness
    return Curve(np.array([0, reach, 1.5 * max(peak, reach)]), np.array([0, 1.0, 1.0]) * resistance)


def _on_backbone(spring: Oscillator, pulse: Pulse) -> Motion:
    """Each direction unloads at its first slope."""
    inbound, rebound = (
        Backbone(*law.yielding, spring.mass, elastic_limit=float(law.x[1])) for law in spring.laws
    )
    start = Release(pulse.acting[0], 0.0, elastic_part(*spring.laws))
    return resume(
        inbound, rebound, start, pulse, 1.0, damping_coefficient(inbound, spring.damping_ratio)
    )


def analyse_oscillator(case: OscillatorCase) -> Result:
    """``sdof`` for an oscillator."""
    spring, pulse = case.oscillator, case.load.pulse().scaled(case.force_per_load)
    given = (spring.mass, spring.stiffness, spring.resistance)
    if spring.backbone:
        motion, resistance = _on_backbone(spring, pulse), spring.laws[0].curve
    else:
        motion = elastic_plastic_motion(*given, pulse, spring.damping_ratio)
        resistance = elastic_plastic_curve(spring.stiffness, spring.resistance, motion.peak)
    curves = {**motion.curves, "resistance": resistance}
    if motion.ran_off:
        moves = np.diff(motion.displacements)
        in_rebound = bool(moves[moves != 0][-1] < 0)
        return collapsed(spring.laws[in_rebound].ending(in_rebound), curves)
    period = 2 * math.pi * math.sqrt(spring.mass / spring.stiffness)
    forth, back = spring.yield_displacements
    values = peak_values(motion.peak, motion.time_of_peak, period, forth)
    values |= measures(yield_resistance=spring.resistance)
    values |= motion.rebound_values() | rebound_demands(motion.rebound, back)
    if isinstance(pulse, Friedlander) and not (spring.damping_ratio or spring.backbone):
        regime = peak_response(*given, pulse.peak, pulse.duration, pulse.decay).regime
        values |= measures(regime=regime)
    return Result("ok", values, curves=curves, findings=rebound_findings(values))
