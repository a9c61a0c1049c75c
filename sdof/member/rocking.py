"""``sdof`` for a wall that cracks, and then rocks or arches."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sdof.component import NEAR_COLLAPSE_LOAD
from sdof.member.rocking_oscillator import RockingOscillator
from sdof.member.rocking_resistance import wall_by_sections
from sdof.member.ufc_rocking import manuals_wall
from sdof.oscillator.motion import Motion
from workbench.assessment.member_capacity import note_mass
from workbench.calculation import RECORD, Step
from workbench.curves import Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.response.member_load import assumed_shape, member_pulse
from workbench.response.sheet_steps import resistance_lines
from workbench.results import STATIC, RateFactors, Result
from workbench.schema.member import MemberCase
from workbench.yield_point import YieldPoint

_LEAST_SENSITIVITY = 0.01  # Our floor, so that a calibration can take its logarithm.


def motion_of(
    wall: RockingOscillator, case: MemberCase, multiple: float = 1.0, is_brief: bool = False
) -> Motion:
    """Under a multiple of the case's load, with the case's damping."""
    force = member_pulse(case).scaled(multiple * case.force_per_load)
    return wall.respond(force, case.member.damping_ratio, is_brief)


def _steps(case: MemberCase, wall: RockingOscillator, peak: float) -> tuple[Step, ...]:
    """For the calculation sheet. Its section enters through the cracks and the points of its curve."""
    lines, curve = note_mass(case, case.line_mass * case.member.span), wall.curve
    lines.show(f_dt=case.material.tensile_strength, I_n=case.section.inertia)
    lines.note("M_e", wall.mass, "the elastic shape").note("K", wall.stiffness, "the elastic shape")
    lines.note("T_N = 2*pi*sqrt(M_e/K)", wall.period).note("n_points", len(curve.x))
    cracked = np.interp(curve.x, wall.distances, wall.cracked_mass)
    masses = np.where(curve.x > wall.cracks_at[1], cracked, wall.mass)
    return (*lines.steps, *resistance_lines(curve, max(peak, wall.cracks_at[1]), Mek_=masses).steps)


def analyse_rocking(case: MemberCase) -> Result:
    """The resistance is from the section analysis, and momentum is conserved as the shape changes."""
    wall = wall_by_sections(case)
    result = wall.result(case, motion := motion_of(wall, case))
    result = result.changed(assumptions=(case.describe_factors(STATIC),), rate_factors=STATIC)
    if result.status != "ok":
        return result
    if RECORD.is_on:
        result = result.changed(steps=_steps(case, wall, motion.peak))
    if (heavier := motion_of(wall, case, NEAR_COLLAPSE_LOAD, is_brief=True)).ran_off:
        result = result.with_findings(Finding("near-collapse", multiple=NEAR_COLLAPSE_LOAD))
    sensitivity = math.log(heavier.peak / motion.peak, NEAR_COLLAPSE_LOAD)
    return result.changed(details={"sensitivity": max(sensitivity, _LEAST_SENSITIVITY)})


def peaks_under(case: MemberCase, is_brief: bool = False) -> Callable[[float], Result]:
    """The peaks under any multiple of the case's load. If it ``is_brief``, a slight rebound may be missed."""
    wall = wall_by_sections(case)
    return lambda multiple: wall.peaks(case, motion_of(wall, case, multiple, is_brief))


def shear_at(case: MemberCase, reach: float) -> float:
    """The greatest at a support on the way to ``reach`` m, in N. A propped wall's base takes 5/8."""
    share = 5 / 8 if case.member.supports == "propped" else case.member.support_share
    return share * wall_by_sections(case).greatest_bending(reach)


def with_manuals_mass(case: MemberCase) -> Result:
    """For ``explain``: the curve of ``sdof``, with the manual's factors and no jump in velocity."""
    own, manual = wall_by_sections(case), manuals_wall(case)
    mass = np.full_like(own.distances, manual.cracked_mass[0])
    wall = replace(own, cracked_mass=mass, keeps_momentum=False)
    return wall.peaks(case, motion_of(wall, case))


def rocking_on_curve(
    case: MemberCase, pushover: Curve, cracking: YieldPoint, factors: RateFactors
) -> Result:
    """``sdof-fe-resistance``: the same oscillator, with another curve for its way out."""
    own = wall_by_sections(case)
    x = np.union1d(own.distances, pushover.x[pushover.x < own.distances[-1]])
    names = ("cracked", "floor", "unloading", "cracked_mass", "bending")
    cracked, floor, unloading, mass, bending = (
        np.interp(x, own.distances, getattr(own, name)) for name in names
    )
    pushed = np.interp(x, *pushover)
    # The pushover ends where it has no resistance left, and its drop at a crack is not retraced.
    pushed = np.where(x <= pushover.x[-1], pushed, np.minimum(cracked, 0.0))
    wall = replace(
        own,
        distances=x,
        bonded=pushed,
        uncracked=pushed,
        cracked=pushed,
        reversed=np.where(x > 2 * cracking.displacement, pushed, cracked),
        floor=np.minimum(floor, pushed),
        unloading=np.maximum(unloading, own.stiffness),
        cracked_mass=mass,
        cracks_at=(0.0, cracking.displacement),
        bending=bending,
    )
    motion = motion_of(wall, case)
    if pushover.y[-1] > 0 and pushover.x[-1] < min(motion.peak, 0.99 * x[-1]):
        raise AnalysisError(Finding("past-fe-curve"))
    return wall.result(case, motion)


def rocking_shape(case: MemberCase, result: Result) -> tuple[Curve, Curve]:
    """For a drawing of the peak: the shape, and any cracks."""
    member, x = case.member, np.linspace(0, 1, 121)
    is_cantilever, has_cracked = member.supports == "cantilever", result["ductility"] > 1
    supports = "simple" if has_cracked and not is_cantilever else member.supports
    y = result["peak_displacement"] * assumed_shape(supports, x, float(has_cracked))
    cracks = np.array(([0.0] if is_cantilever else [0.0, 0.5, 1.0]) if has_cracked else [])
    return Curve(member.span * x, y), Curve(member.span * cracks, np.interp(cracks, x, y))
