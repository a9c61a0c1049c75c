"""The loads of the member studies: a shape is drawn, and scaled until ``sdof`` reaches a drawn rotation."""

import json
import math
from dataclasses import replace
from functools import partial

import numpy as np

from comparisons.studies.sampling import Random, Row, load_reaching
from sdof.member.equivalent_oscillator import EquivalentMember
from workbench.loads.pulses import Friedlander, Pulse, Recorded, equivalent_triangle
from workbench.loads.shapes import AirblastLoad
from workbench.response.member_load import member_pulse

_SCALED_DISTANCES = (0.5, 12.0)  # m/kg^(1/3)


def _gauge_record(random: Random) -> Recorded:
    """Draw a pulse like a gauge's: a finite rise, a noisy decay, and often a reflection or suction."""
    rise, times = random.log_uniform(0.005, 0.2), np.linspace(0, 1, 14) ** 1.3
    values = (1 - times) * np.exp(-random.uniform(0.3, 3) * times)
    values *= 1 + random.uniform(0, 0.12) * random.normal(size=len(times)).clip(-2, 2)
    if random.chance(0.4):
        height, arrival = random.uniform(0.1, 0.5), random.uniform(0.2, 0.7)
        values += height * np.exp(-(((times - arrival) / 0.08) ** 2))
    values[-1] = 0.0
    times, values = np.append(0.0, rise + times), np.append(0.0, values)
    return _with_suction(random, times, values) if random.chance(0.5) else Recorded(times, values)


def _with_suction(random: Random, times: np.ndarray, values: np.ndarray) -> Recorded:
    """Add a negative phase, which takes back up to a little more than the whole impulse."""
    length = times[-1] * random.uniform(1, 5)
    depth = 2 * random.uniform(0.05, 1.1) * Recorded(times, values).impulse / length
    later = times[-1] + length * np.array([random.uniform(0.2, 0.5), 1.0])
    return Recorded(np.append(times, later), np.append(values, [-min(depth, 0.5), 0.0]))


def _shape(random: Random) -> Pulse:
    """Draw the shape of a pulse. Its size and duration are set later."""
    draw = random.random()
    if draw < 0.42:
        return Friedlander(1.0, 1.0, 0.0 if draw < 0.24 else random.log_uniform(0.3, 8))
    if draw < 0.57:
        return Recorded([0, random.log_uniform(0.01, 0.6), 1], [0, 1, 0])
    if draw < 0.75:
        return _gauge_record(random)
    if draw < 0.86:
        times = np.linspace(0, 1, 7)
        return _with_suction(random, times, (1 - times) * np.exp(-random.uniform(0, 2) * times))
    if draw < 0.97:  # A shock, and then gas.
        gas, end = random.log_uniform(0.03, 0.6), random.log_uniform(3, 60)
        knee = (1 - gas) / (1 - gas / end)
        return Recorded([0, knee, end], [1, 1 - knee, 0])
    return Recorded([0, random.log_uniform(0.005, 0.2), random.uniform(0.5, 0.95), 1], [0, 1, 1, 0])


def _peak(member: EquivalentMember, pulse: Pulse, multiple: float = 1.0) -> float:
    motion = member.respond(pulse, multiple)
    return math.inf if motion.ran_off else max(motion.peak, -motion.rebound)


def _near_burst(random: Random, member: EquivalentMember, target: float) -> Row | None:
    """Draw a stand-off of 0.4 to 2 spans, and find the charge that takes the member to the target."""
    standoff = member.case.member.span * random.uniform(0.4, 2)

    def peak(charge: float) -> float:
        load = AirblastLoad.model_construct(
            shape="airblast", charge=charge, standoff=standoff, distribution="by-range"
        )
        case = member.case.under(load)
        return _peak(replace(member, case=case), member_pulse(case))

    most, least = ((standoff / each) ** 3 for each in _SCALED_DISTANCES)
    if (charge := load_reaching(peak, target, least, most)) == least:
        return None
    placed: Row = {"load.charge [kg]": charge, "load.standoff [m]": standoff}
    return {"load.shape": "airblast", "load.distribution": "by-range"} | placed


def sized_load(random: Random, member: EquivalentMember) -> Row | None:
    """Draw a load, scaled so that ``sdof`` reaches a drawn support rotation. Returns None if none does.

    Pulses last 0.01 to 50 periods and rotations are 0.02 to 12 degrees, most of them mid-range. A member
    that would collapse before its rotation gets a load of up to a third less than its collapse load.
    """
    geometry, is_usual = member.case.member, random.chance(0.8)
    degrees = random.log_uniform(*((0.2, 6) if is_usual else (0.02, 12)))
    target = geometry.arm * math.tan(math.radians(degrees))
    # The blast adds this to the dead load's sag.
    target += geometry.equivalent_dead_load / member.inbound.unloading_stiffness
    if geometry.loading == "uniform" and random.chance(0.07):
        return _near_burst(random, member, target)
    shape, periods = _shape(random), (0.05, 6) if random.chance(0.75) else (0.01, 50)
    duration = random.log_uniform(*periods) * member.inbound.period
    shape = shape.scaled(1 / shape.peak, duration / equivalent_triangle(shape).duration)
    peak, resistance = partial(_peak, member, shape), member.inbound.yield_point.resistance
    size = load_reaching(peak, target, resistance / 100, 500 * resistance)
    if size == resistance / 100:
        return None
    if math.isinf(peak(1.02 * size)):
        size *= random.uniform(0.67, 1.0)
    if isinstance(shape, Friedlander):
        return {
            "load.shape": "friedlander",
            "load.peak [N]": size,
            "load.duration [s]": shape.duration,
            "load.decay": shape.decay,
        }
    points = [
        [float(f"{t:.5g}"), float(f"{size * p:.5g}")] for t, p in zip(*shape.points, strict=True)
    ]
    return {"load.shape": "history", "load.units": '["s", "N"]', "load.points": json.dumps(points)}
