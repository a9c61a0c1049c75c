"""The procedure of UFC 3-340-02 for a two-way element."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from sdof.member.ufc import in_its_own_range
from sdof.oscillator.integrator import Backbone, integrate
from sdof.oscillator.motion import Motion
from sdof.plate.ufc_stages import IdealisedPlate, idealise_plate
from workbench.assessment.member_capacity import Stage, rate_factors, rate_setting
from workbench.assessment.plate import sector_forces
from workbench.curves import Array, Curve
from workbench.loads.pulses import Pulse
from workbench.materials.plate_layout import plate_strip
from workbench.materials.rc_flexure import crushed_section
from workbench.materials.rc_sections import RcSection
from workbench.response.peaks import peak_values, rebound_demands
from workbench.response.plate_damage import edge_details, plate_inbound_only_until
from workbench.response.plate_load import plate_pulse
from workbench.results import Measure, Result, ignores, join_notes
from workbench.schema.plate import DIRECTIONS, PlateCase

_ROTATIONS = (2.0, 6.0)  # Degrees, at which the ranges of a Stage end.
_STEEL_DUCTILITIES = (3.0, 10.0)


class _Trial(NamedTuple):
    """The response of one idealisation."""

    stage: Stage
    inbound: IdealisedPlate
    rebound: IdealisedPlate
    factor: float
    period: float
    motion: Motion


def _load_mass_factor(plate: IdealisedPlate, stage: Stage) -> float:
    """Elastic; then the mean of the stages; once yielded, the mean of that and the plastic one; and
    past 2 degrees the plastic one (section 3-17.4).
    """
    factors, plastic = plate.stages.load_mass_factors, plate.pattern.load_mass_factor
    mean = float(np.mean(factors))
    yielded = (mean + plastic) / 2
    yielded += min(stage.rotation, 1.0) * (plastic - yielded)
    return float(np.interp(stage.ductility, (0, 1, 2), (factors[0], mean, yielded)))


def _spring(case: PlateCase, plate: IdealisedPlate, stage: Stage, mass: float) -> Backbone:
    (x, y), ultimate, area = plate.stages.curve, plate.pattern.resistance, case.plate.area
    slopes = y[1] / x[1], ultimate / plate.stages.yield_displacement
    stiffness = float(np.interp(stage.ductility, (0, 1), slopes))
    return Backbone.elastic_plastic(mass, stiffness * area, ultimate * area)


def _try(case: PlateCase, pulse: Pulse, stage: Stage) -> _Trial:
    """An inbound rotation crushes the face that the rebound stretches, so it does not count there."""
    inbound = idealise_plate(case, stage)
    rebound = idealise_plate(case, stage._replace(rotation=0.0), reverse=True)
    factor = _load_mass_factor(inbound, stage)
    mass = factor * inbound.mass * case.plate.area
    forth, back = (_spring(case, each, stage, mass) for each in (inbound, rebound))
    motion = integrate(forth, pulse, scale=case.force_per_load, rebound=back)
    if (until := plate_inbound_only_until(case)) is not None:
        motion = motion.until(until)
    return _Trial(stage, inbound, rebound, factor, forth.period, motion)


def _mechanism_shape(case: PlateCase, x: Array, y: Array) -> Array:
    plate, rows = case.plate, y[:, None]
    distances = (x, plate.length - x, rows, plate.height - rows)
    shape = np.ones((len(y), len(x)))
    for sector in idealise_plate(case).pattern.sectors:
        shape = np.minimum(shape, distances[sector.edge] / sector.depth)
    return shape


def mechanism_pulse(case: PlateCase) -> Pulse:
    """The uniform load that does the same work as the case's on the yield lines' mechanism."""
    return plate_pulse(case, partial(_mechanism_shape, case))


def staged_curve(case: PlateCase, plate: IdealisedPlate, reach: float) -> Curve:
    """Total load in N against deflection, through each stage and on for ``reach`` m."""
    x, y = plate.stages.curve
    return Curve(np.append(x, x[-1] + reach), case.plate.area * np.append(y, y[-1]))


def _notes(case: PlateCase, stage: Stage) -> str:
    plate, concrete, detailing = case.plate, case.concrete, ""
    sections = [plate_strip(case, way).section for way in DIRECTIONS]
    if stage.rotation and concrete:
        detailing = "the manual allows over 2 degrees only with bars in both faces, and ties"
        if all(isinstance(each, RcSection) and crushed_section(each) for each in sections):
            untied = ", which the manual allows only with ties" * (not plate.ties)
            detailing = (
                f"past 2 degrees it is a crushed section, with the lesser face's bars{untied}"
            )
    given = {
        "membrane action": plate.in_plane == "held" or not concrete,
        "damping": plate.damping_ratio,
        "the concrete's tensile strength": concrete and concrete.tensile_strength,
        "the concrete's crushing strain": concrete and concrete.crushing_strain,
        f"the variable rate (it takes {rate_setting(plate_strip(case))})": (
            case.analysis.strain_rate == "variable"
        ),
    }
    return join_notes(detailing, ignores(*(name for name, value in given.items() if value)))


def _past_ductility(limit: float, trial: _Trial) -> float:
    return trial.motion.peak / trial.inbound.stages.yield_displacement - limit


def _past_rotation(arm: float, degrees: float, trial: _Trial) -> float:
    return math.degrees(math.atan(trial.motion.peak / arm)) - degrees


def _own_trial(case: PlateCase) -> _Trial:
    pulse, arm = mechanism_pulse(case), idealise_plate(case).pattern.arm
    ductilities = (1.0, *(() if case.concrete else _STEEL_DUCTILITIES))
    by_ductility: list[Callable[[_Trial], float]] = [
        lambda trial: trial.motion.peak - trial.inbound.stages.curve.x[1],
        *(partial(_past_ductility, each) for each in ductilities),
    ]

    @cache
    def at_rotation(rotation: float) -> _Trial:
        return in_its_own_range(lambda at: _try(case, pulse, Stage(at, rotation)), by_ductility)

    rotations = _ROTATIONS if case.concrete else _ROTATIONS[:1]
    return in_its_own_range(at_rotation, [partial(_past_rotation, arm, each) for each in rotations])


def analyse_ufc(case: PlateCase) -> Result:
    """``sdof-ufc``: the manual's procedure, with its charts computed and the load's own history."""
    stage, inbound, rebound, factor, period, motion = _own_trial(case)
    area, pattern = case.plate.area, inbound.pattern
    values = peak_values(
        motion.peak, motion.time_of_peak, period, inbound.stages.yield_displacement
    )
    values["yield_resistance"] = Measure(pattern.resistance * area, "N")
    back = 0.0
    if plate_inbound_only_until(case) is None:
        values |= motion.rebound_values()
        values |= rebound_demands(motion.rebound, rebound.stages.yield_displacement)
        back = values["rebound_resistance"].value
    forces = sector_forces(pattern, float(motion.resistances.max()) / area, back / area)
    curves = {"displacement": motion.curve, "resistance": staged_curve(case, inbound, motion.peak)}
    factors = rate_factors(plate_strip(case)).describe(bool(case.concrete))
    assumed = (f"load-mass factor {factor:.3f}", factors)
    return Result("ok", values, _notes(case, stage), curves, assumed, edge_details(forces))
