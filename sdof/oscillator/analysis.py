"""The oscillator: exact where it can be, integrated where it cannot."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from sdof.oscillator.exact import exact_history, exact_swings, peak_response
from sdof.oscillator.exact_kernel import MOST_CYCLES, PER_CYCLE
from sdof.oscillator.integrator import Backbone, Release, damping_coefficient, integrate, resume
from sdof.oscillator.motion import Motion
from workbench.calculation import RECORD, Lines
from workbench.curves import Array, Curve, LazyCurves
from workbench.loads.pulses import Friedlander, Pulse
from workbench.materials.spring_law import elastic_part
from workbench.response.peaks import peak_values, rebound_demands, rebound_findings
from workbench.results import Measure, Result, collapsed, measures
from workbench.schema.oscillator import Oscillator, OscillatorCase

_BEFORE_PEAK = 100  # Our choice of samples of the exact solution, up to its peak.


def elastic_plastic_motion(
    mass: float, stiffness: float, resistance: float, pulse: Pulse, damping_ratio: float = 0.0
) -> Motion:
    """The motion under a pulse in N, through to its rebound."""
    backbone = Backbone.elastic_plastic(mass, stiffness, resistance)
    if damping_ratio or not isinstance(pulse, Friedlander):
        return integrate(backbone, pulse, damping_ratio=damping_ratio)
    given = (mass, stiffness, resistance, pulse.peak, pulse.duration, pulse.decay)
    solved = peak_response(*given)
    crest, period = float(solved.time), backbone.period
    # After the peak the motion is periodic but for the load's drift, so the lowest trough is the
    # last. Of a long decay, only the first and last cycles are sampled.
    last = math.ceil(max(pulse.duration - crest, 0.0) / period)
    cycles = np.union1d(np.arange(min(last, MOST_CYCLES) + 1), [max(last - 1, 0), last])
    before = np.linspace(0, crest, _BEFORE_PEAK, endpoint=False)
    after = (cycles[:, None] + np.arange(PER_CYCLE) / PER_CYCLE).ravel()
    times = np.concatenate((before, crest + after * period))
    displacements, resistances = exact_history(*given, times)
    share = np.minimum(times / pulse.duration, 1.0)
    loads = pulse.peak * (1 - share) * np.exp(-pulse.decay * share)
    return Motion(times, displacements, resistances, loads, len(before), False, solved.yield_time)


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


def is_exact(case: OscillatorCase) -> bool:
    """Whether it is undamped and elastic-plastic, under a Friedlander pulse."""
    spring = case.oscillator
    return not (spring.damping_ratio or spring.backbone) and isinstance(
        case.load.pulse(), Friedlander
    )


def exact_values(case: OscillatorCase) -> dict[str, Array]:
    """The quantities of such a case, in SI. If its numbers are arrays, they are those of many cases."""
    spring, pulse = case.oscillator, case.load.pulse().scaled(case.force_per_load)
    assert isinstance(pulse, Friedlander)
    given = (spring.mass, spring.stiffness, spring.resistance)
    swings = exact_swings(*given, pulse.peak, pulse.duration, pulse.decay)
    each, reach = np.ones_like(swings.peak), spring.resistance / spring.stiffness
    return {
        "peak_displacement": swings.peak,
        "time_of_peak": swings.time,
        "natural_period": 2 * math.pi * np.sqrt(spring.mass / spring.stiffness) * each,
        "ductility": swings.peak / reach,
        "yield_resistance": spring.resistance * each,
        "rebound_displacement": swings.trough,
        "rebound_resistance": np.maximum(-swings.least_force, 0.0),
        "rebound_ductility": np.maximum(-swings.trough, 0.0) / reach,
        "regime": swings.regime,
    }


def _motion(case: OscillatorCase) -> Motion:
    spring, pulse = case.oscillator, case.load.pulse().scaled(case.force_per_load)
    if spring.backbone:
        return _on_backbone(spring, pulse)
    given = (spring.mass, spring.stiffness, spring.resistance)
    return elastic_plastic_motion(*given, pulse, spring.damping_ratio)


def _curves(case: OscillatorCase, motion: Motion | None = None) -> dict[str, Curve]:
    spring, motion = case.oscillator, motion or _motion(case)
    if spring.backbone:
        resistance = spring.laws[0].curve
    else:
        resistance = elastic_plastic_curve(spring.stiffness, spring.resistance, motion.peak)
    return {**motion.curves, "resistance": resistance}


def _note(spring: Oscillator, values: Mapping[str, Measure]) -> None:
    lines = Lines(M_e=spring.mass, K=spring.stiffness, R_u=spring.resistance)
    lines.note("T_N = 2*pi*sqrt(M_e/K)", values["natural_period"].value)
    if not spring.backbone:
        lines.note("X_E = R_u/K", spring.yield_displacements[0])
        lines.note("mu = X_m/X_E", values["ductility"].value, X_m=values["peak_displacement"].value)


def analyse_oscillator(case: OscillatorCase) -> Result:
    """``sdof`` for an oscillator. The exact solution's history is sampled only if it is asked for."""
    if is_exact(case):
        values = measures(**{name: each.item() for name, each in exact_values(case).items()})
        if RECORD.is_on:
            _note(case.oscillator, values)
        return Result("ok", values, curves=LazyCurves(partial(_curves, case)))
    spring, motion = case.oscillator, _motion(case)
    curves = _curves(case, motion)
    if motion.ran_off:
        moves = np.diff(motion.displacements)
        in_rebound = bool(moves[moves != 0][-1] < 0)
        return collapsed(spring.laws[in_rebound].ending(in_rebound), curves)
    period = 2 * math.pi * math.sqrt(spring.mass / spring.stiffness)
    forth, back = spring.yield_displacements
    values = peak_values(motion.peak, motion.time_of_peak, period, forth)
    if RECORD.is_on:
        _note(spring, values)
    values |= measures(yield_resistance=spring.resistance)
    values |= motion.rebound_values() | rebound_demands(motion.rebound, back)
    return Result("ok", values, curves=curves, findings=rebound_findings(values))
