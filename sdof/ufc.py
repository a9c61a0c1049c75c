"""The member as UFC 3-340-02 idealises it, and the methods that stand on that idealisation."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sdof.oscillator import elastic_plastic_curve, elastic_plastic_motion
from sdof.systems import dynamic_reaction, equivalent_system
from workbench.airblast import CLOSE_IN
from workbench.pulses import Friedlander, Pulse, equivalent_triangle, impulse_ratio
from workbench.response import peak_values
from workbench.results import Measure, Result, join_notes
from workbench.schema.loads import Burst
from workbench.schema.member import MemberCase
from workbench.schema.sections import RcRectangle, SteelI
from workbench.strain_rate import RateFactors, tabulated_factors

# Bars' design stress is fdy plus this share of (fdu - fdy), up to this rotation (Table 4-2).
_STRESS_RANGES = ((0.0, 2.0), (0.25, 6.0), (0.5, math.inf))
_PARTLY_PLASTIC = 3.0  # Up to this ductility a steel beam's modulus is (S + Z) / 2.


class Idealised(NamedTuple):
    """The elastic-plastic member in SI, for total load. ``mass`` has no load-mass factor."""

    mass: float
    stiffness: float
    resistance: float
    support_moment: float
    span_moment: float
    inertia: float


def rate_factors(case: MemberCase) -> RateFactors:
    """The manual has only its tables, so ``variable`` takes the range that the load is in."""
    setting = case.analysis.strain_rate
    if setting == "variable" and isinstance(case.load, Burst):
        setting = "ufc-close" if case.load.scaled_distance < CLOSE_IN else "ufc-far"
    return tabulated_factors(setting, case.steel, bool(case.concrete))


def _rc_bending(case: MemberCase, stress: float, hogging: bool) -> tuple[float, float]:
    """Mu = As fds (d - a/2) with a = As fds / (0.85 f'dc b), and the cracked inertia.

    The bars in the tension half count, or the deepest layer if there are none.
    """
    section, concrete = case.section, case.concrete
    assert isinstance(section, RcRectangle) and concrete
    layers = [
        (section.depth - layer.depth if hogging else layer.depth, layer.total_area)
        for layer in section.bars
    ]
    layers = [layer for layer in layers if layer[0] > 0.5001 * section.depth] or [max(layers)]
    area = sum(area for _, area in layers)
    depth = sum(depth * area for depth, area in layers) / area
    per_depth = 0.85 * concrete.strength * rate_factors(case).concrete * section.width
    block = min(area * stress / per_depth, depth)
    transformed = area * case.steel.modulus / concrete.elastic_modulus
    ratio = transformed / (section.width * depth)
    axis = depth * (math.sqrt(ratio**2 + 2 * ratio) - ratio)
    cracked = section.width * axis**3 / 3 + transformed * (depth - axis) ** 2
    return per_depth * block * (depth - block / 2), cracked


def plastic_modulus(section: SteelI) -> float:
    """Z in m3, about the axis that halves the area."""
    edges = np.unique([edge for plate in section.plates for edge in plate[:2]])
    above = sum(
        width * (np.clip(edges, top, bottom) - top) for top, bottom, width in section.plates
    )
    axis = float(np.interp(section.area / 2, above, edges))
    return sum(
        width * ((bottom - axis) * abs(bottom - axis) - (top - axis) * abs(top - axis)) / 2
        for top, bottom, width in section.plates
    )


def idealise(case: MemberCase, stage: int = 0) -> Idealised:
    """The member at one ``stage`` of design stress: 0 for small deflections, then 1 and 2.

    RC takes the mean of gross and cracked inertia. Axial load and restraint are ignored.
    """
    section, steel, member, factors = case.section, case.steel, case.member, rate_factors(case)
    stress = steel.yield_strength * factors.steel_yield
    if isinstance(section, SteelI):
        elastic = section.inertia / max(section.centroid, section.depth - section.centroid)
        plastic = plastic_modulus(section)
        support = span = stress * (plastic if stage else (elastic + plastic) / 2)
        modulus, inertia = steel.modulus, section.inertia
    else:
        assert case.concrete
        ultimate = max((steel.ultimate_strength or 0.0) * factors.steel_ultimate, stress)
        stress += _STRESS_RANGES[stage][0] * (ultimate - stress)
        (span, sagged), (support, hogged) = (
            _rc_bending(case, stress, hog) for hog in (False, True)
        )
        cracked = {"simple": sagged, "cantilever": hogged}.get(
            member.supports, (sagged + hogged) / 2
        )
        modulus = case.concrete.elastic_modulus
        inertia = (section.area * section.depth**2 / 12 + cracked) / 2
    system = equivalent_system(member)
    stiffness = system.stiffness * modulus * inertia / member.span**3
    resistance = system.ultimate(support, span, member.span)
    return Idealised(case.line_mass * member.span, stiffness, resistance, support, span, inertia)


def _respond(case: MemberCase, beam: Idealised, factor: float, pulse: Pulse) -> Result:
    mass, member = factor * beam.mass, case.member
    force = pulse.scaled(case.force_per_load)
    motion = elastic_plastic_motion(mass, beam.stiffness, beam.resistance, force)
    reach = beam.resistance / beam.stiffness
    period = 2 * math.pi * math.sqrt(mass / beam.stiffness)
    values = peak_values(motion.peak, motion.time_of_peak, period, reach, member.arm)
    values["yield_resistance"] = Measure(beam.resistance, "N")
    values |= motion.rebound_values()
    moments = beam.support_moment * motion.resistances / beam.resistance
    values["dynamic_reaction"] = dynamic_reaction(member, motion, reach, moments)
    resistance = elastic_plastic_curve(beam.stiffness, beam.resistance, motion.peak)
    curves = {"displacement": motion.curve, "resistance": resistance}
    assumed = (f"load-mass factor {factor:.3f}", rate_factors(case).describe(bool(case.concrete)))
    return Result("ok", values, _left_out(case), curves, assumed)


def _left_out(case: MemberCase) -> str:
    member = case.member
    given = {
        "axial load": member.axial_load,
        "axial restraint": member.restraint_stiffness,
        "damping": member.damping_ratio,
    }
    ignored = [name for name, value in given.items() if value]
    return f"ignores {' and '.join(ignored)}" if ignored else ""


def analyse_ufc(case: MemberCase) -> Result:
    """``sdof-ufc``: the manual's procedure, with its chart replaced by the exact solution.

    The load is the triangle of equal peak and impulse. The load-mass factor is the mean of the
    elastic and elasto-plastic ones, averaged with the plastic one if the member yields.
    """
    system, pulse = equivalent_system(case.member), equivalent_triangle(case.load.pulse())
    factor = (system.mass_elastic + system.mass_elastoplastic) / 2
    result = _respond(case, idealise(case), factor, pulse)
    if result["ductility"] <= 1:
        return result
    for stage, (_, degrees) in enumerate(_STRESS_RANGES):
        result = _respond(case, idealise(case, stage), (factor + system.mass_plastic) / 2, pulse)
        if case.concrete and math.degrees(result["support_rotation"]) <= degrees:
            break
        if not case.concrete and (stage or result["ductility"] <= _PARTLY_PLASTIC):
            break
    return result


def analyse_impulsive(case: MemberCase) -> Result:
    """``sdof-impulsive``: Xm = I^2 / (2 m Ru) with the plastic mass (the beam paper's eqs 1, 25)."""
    beam, pulse = idealise(case), case.load.pulse()
    mass = equivalent_system(case.member).mass_plastic * beam.mass
    impulse = pulse.impulse * case.force_per_load
    peak, time = impulse**2 / (2 * mass * beam.resistance), impulse / beam.resistance
    period = 2 * math.pi * math.sqrt(mass / beam.stiffness)
    values = peak_values(peak, time, period, beam.resistance / beam.stiffness, case.member.arm)
    valid = time >= 3 * equivalent_triangle(pulse).duration
    caution = "" if valid else "the load is not impulsive: the peak comes within three durations"
    return Result("ok", values, join_notes(caution, _left_out(case)))


def analyse_beam_paper(case: MemberCase) -> Result:
    """``sdof-beam-paper``: the exact solution under a Friedlander pulse, with no load-mass factor.

    As in the paper's worked example, any other pulse becomes one of decay 1 and equal impulse.
    """
    pulse = case.load.pulse()
    if not (isinstance(pulse, Friedlander) and pulse.decay):
        pulse = Friedlander(pulse.peak, pulse.impulse / (pulse.peak * impulse_ratio(1.0)), 1.0)
    result = _respond(case, idealise(case), 1.0, pulse)
    values = {name: value for name, value in result.values.items() if name != "dynamic_reaction"}
    return replace(result, values=values)
