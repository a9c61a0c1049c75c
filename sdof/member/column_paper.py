"""The column paper's method, as published."""

import math
from dataclasses import dataclass, replace

import numpy as np

from sdof.member.column_paper_kernel import (
    CREEPING,
    CRUSHED,
    ELASTIC_FACTOR,
    TIME_STEP,
    UNFINISHED,
    integrate_column,
)
from sdof.member.moment_curvature import limit_table, patch_table
from workbench.assessment.equivalent_systems import equivalent_system
from workbench.assessment.member_capacity import at_resistance
from workbench.curves import LOAD_HISTORY, RESISTANCE_HISTORY, Curve
from workbench.errors import AnalysisError, NotApplicableError
from workbench.findings import Finding
from workbench.loads.pulses import equivalent_triangle
from workbench.materials.kent_park import LEAST_STRENGTH, kent_park_layout
from workbench.materials.rc_sections import RcRectangle
from workbench.materials.section_layout import SectionLayout
from workbench.response.member_load import member_pulse
from workbench.response.peaks import peak_values
from workbench.results import STATIC, RateFactors, Result, collapsed, measures
from workbench.schema.member import MemberCase


@dataclass(frozen=True)
class Departures:
    """Changes to the published method, each of which shows what one of its choices is worth."""

    yields_at_bars: bool = False  # Even where the concrete has passed its peak by then.
    crushes_at_cover: bool = False  # The paper does not say whether cover or core ends the run.
    past_crushing: bool = False
    hinge_length: float | None = None  # m
    factors: RateFactors | None = None  # Held throughout, as the paper's FE model holds them.


def hinge_length(case: MemberCase) -> float:
    """lp = 0.08 l + 0.022 db fy in mm and MPa (Paulay and Priestley; the paper's eq. 12), in m.

    A layer that is given by its area is taken as two bars.
    """
    assert isinstance(case.section, RcRectangle)
    layer = max(case.section.bars, key=lambda layer: layer.depth)
    diameter = layer.diameter or math.sqrt(2 * layer.total_area / math.pi)
    return 0.08 * case.member.span + 0.022 * diameter * case.material.steel.yield_strength / 1e6


def _check_scope(case: MemberCase) -> None:
    member = case.member
    if not case.concrete or case.concrete.strength < LEAST_STRENGTH:
        raise NotApplicableError(Finding("weak-concrete", strength=LEAST_STRENGTH))
    if not isinstance(case.section, RcRectangle) or case.has_support_bars:
        raise NotApplicableError(Finding("not-rectangular"))
    if member.supports not in ("simple", "fixed") or member.loading != "uniform":
        raise NotApplicableError(Finding("other-supports"))
    if member.supports == "fixed" and not kent_park_layout(case.material, STATIC).is_symmetric():
        raise NotApplicableError(Finding("not-symmetric"))
    if member.dead_load:
        raise NotApplicableError(Finding("no-dead-load"))
    if case.restraint_stiffness or member.axial_load < 0:
        raise NotApplicableError(Finding("not-compressed"))


def _layout(case: MemberCase, changed: Departures) -> SectionLayout:
    factors = changed.factors or RateFactors()
    layout = kent_park_layout(case.material, factors)
    if not changed.crushes_at_cover:
        return layout
    untied = case.model_copy(update={"section": case.section.model_copy(update={"ties": None})})
    strain = kent_park_layout(untied.material, factors).crushing_strain
    return layout._replace(crushing_strain=strain, crushing_cover=0.0)


def analyse_column_paper(case: MemberCase, departures: Departures | None = None) -> Result:
    """``sdof-column-paper``. Crushing ends the analysis, and is reported as a collapse.

    The paper derives the pinned column only; fixed ends take the manual's ultimate load and
    equivalent stiffness. Rate factors follow each step unless ``strain_rate`` is ``none``, or
    holds the user's own, which are kept throughout.
    """
    _check_scope(case)
    member, system = case.member, equivalent_system(case.member)
    changed, mass = departures or Departures(), case.line_mass * member.span
    if case.own_factors and changed.factors is None:
        changed = replace(changed, factors=case.starting_factors)
    layout = _layout(case, changed)
    triangle = equivalent_triangle(member_pulse(case))
    rated = case.analysis.strain_rate != "none" and changed.factors is None
    capacity = system.support_share + system.span_share
    stiffness = capacity / system.deflections(1.0, 1.0, 1.0)[1]
    onward = member.collapse_deflection if changed.past_crushing else 0.0
    hinge = changed.hinge_length or hinge_length(case)
    column = [member.span, mass, member.axial_load, hinge, capacity, stiffness]
    status, history, resistances, (elastic, elastic_load, *factors) = integrate_column(
        patch_table(layout),
        limit_table(layout),
        layout.axis(),
        np.array([*column, rated, changed.yields_at_bars, onward]),
        triangle.peak * case.force_per_load,
        triangle.duration,
    )
    if not elastic_load > 0:
        return collapsed(Finding("no-bending-strength"))
    if status == CREEPING:
        return collapsed(Finding("creeps"))
    if status == UNFINISHED:
        raise AnalysisError(Finding("step-limit"))
    times = TIME_STEP * np.arange(len(history))
    curves, last = {"displacement": Curve(times, history)}, changed.factors or RateFactors(*factors)
    curves[RESISTANCE_HISTORY] = Curve(times, resistances)
    curves[LOAD_HISTORY] = triangle.scaled(case.force_per_load).points
    end, time = float(history[-1]), float(times[-1])
    result = Result(
        curves=curves,
        assumptions=(f"last {case.describe_factors(last)}",),
        rate_factors=last,
    )
    if status == CRUSHED and changed.past_crushing:
        return collapsed(Finding("no-peak"), curves)
    if status == CRUSHED:
        stopped = result.as_collapse(Finding("stops-at-crushing"))
        return stopped.with_values(measures(crushing_displacement=end, time_of_crushing=time))
    period = 2 * math.pi * math.sqrt(ELASTIC_FACTOR * mass * elastic / elastic_load)
    values = peak_values(end, time, period, float(elastic), member.arm)
    forces = at_resistance(member, elastic_load * min(end / elastic, 1.0), 0.0)
    return replace(result, values=values, supports=forces)


def ignored_settings(case: MemberCase) -> dict[str, object]:
    """What the paper's materials and load leave out, in its oscillator and its FE model alike."""
    concrete, rate = case.concrete, case.analysis.strain_rate
    return {
        f"the {rate} factors (it has its own rate laws)": rate in ("ufc-far", "ufc-close"),
        "the bars' hardening": case.material.steel.ultimate_strength,
        "the concrete's tensile strength": concrete and concrete.tensile_strength,
        "the concrete's modulus": concrete and concrete.modulus,
        "the concrete's crushing strain": concrete and concrete.crushing_strain,
        "shear deformation": case.analysis.shear_deformation,
        "the load's shape": member_pulse(case) != equivalent_triangle(member_pulse(case)),
    }
