"""The FE reference for a member: eigenvalues, time history and pushover."""

import math
from functools import partial

import numpy as np

from fe_models.member_model import LayoutFor, MemberModel, build_member, member_stations
from fe_models.opensees import ops
from fe_models.pushover import push
from fe_models.section import moment_curvature
from fe_models.transient import Blast, History, peak_of, shake
from workbench.bending import Bending, damage_events, factors_reached
from workbench.layout import Layout, member_layout
from workbench.pulses import Pulse
from workbench.response import COLLAPSE_ROTATION, equivalent_yield, peak_values
from workbench.results import Array, Curve, Measure, Result, join_notes
from workbench.schema.member import MemberCase
from workbench.strain_rate import RateFactors, settle_factors, tabulated_factors

_STEPS_PER_PERIOD = 160
_PAST_RECOVERY = 1.2  # Collapse is certain once N u is this many times the greatest moments seen.


class MemberAnalysis:
    """One member with one set of material laws on one mesh."""

    def __init__(self, case: MemberCase, layout_for: LayoutFor, fineness: float) -> None:
        self.case, self.layout_for, self.fineness = case, layout_for, fineness
        self.stations = member_stations(case, fineness)
        self.pulse: Pulse = case.load.pulse()
        self.limit = case.member.arm * math.tan(COLLAPSE_ROTATION)
        # About where a simply supported member yields.
        self.yield_scale = layout_for(1.0).steel.yield_strain / case.section.depth
        self.yield_scale *= case.member.arm**2 / (1.5 if case.member.supports == "simple" else 3)

    @property
    def is_reversible(self) -> bool:
        """Whether rebound is followed. With no bars near the loaded face nothing real resists it."""
        layout = self.layout_for(1.0).flipped()
        return layout.steel_depth() > 0.6 * layout.depth

    def build(self) -> MemberModel:
        """A fresh model under its axial load."""
        return build_member(self.case, self.layout_for, self.stations)

    def period(self) -> float:
        """Of the first mode; NaN if unstable. A nudge cracks concrete that no axial load closes."""
        built = self.build()
        if self.case.concrete:
            nudge = 1e-3 * self.yield_scale
            push(built.model, built.model.pattern, built.control, nudge, nudge)
        return float(built.model.modes(1)[0][0])

    def hinge(self, at_support: bool) -> tuple[Bending, Layout]:
        """The section as the span or a support bends it, softening over its own depth."""
        layout = self.layout_for(self.case.section.depth)
        layout = layout.flipped() if at_support else layout
        last = 2 * math.tan(COLLAPSE_ROTATION) / layout.depth
        return moment_curvature(layout, self.case.member.axial_load, last), layout

    def hinge_curvature(self, built: MemberModel, rows: Array, at_support: bool) -> Array:
        """Averaged over a length equal to the depth, so that it does not depend on the mesh."""
        centre = 0.0 if at_support else built.stations[built.control]
        curvature = built.mean_curvature(rows, centre, self.case.section.depth / 2)
        return -curvature if at_support else curvature

    def shake(self, period: float, rebound: bool = True) -> tuple[MemberModel, History]:
        """The time history."""
        case, built = self.case, self.build()
        blast = Blast.uniform(built.model.pattern * case.force_per_load, self.pulse)
        greatest = np.zeros(2)

        def watch(row: Array) -> str:
            reach = float(np.abs(built.lateral(row)).max())
            if reach > self.limit:
                return f"no peak within {math.degrees(COLLAPSE_ROTATION):g} degrees of rotation"
            if case.member.axial_load > 0:
                first, hinge = built.model.elements[0], built.model.elements[built.control - 1]
                thrust, moment, _ = ops.basicForce(first)
                np.maximum(greatest, np.abs([moment, ops.basicForce(hinge)[2]]), out=greatest)
                sway = min(-thrust, case.member.axial_load) * reach
                if reach > 2 * self.yield_scale and sway > _PAST_RECOVERY * greatest.sum():
                    return "loses all resistance"
            return ""

        history = shake(
            built.model,
            blast,
            period,
            _STEPS_PER_PERIOD,
            fineness=self.fineness,
            damping_ratio=case.member.damping_ratio,
            watch=watch,
            rebound=rebound and self.is_reversible,
        )
        return built, history

    def pushover(self, reach: float) -> Curve:
        """Total load against the greatest deflection, to ``reach`` and at least past yield."""
        built = self.build()
        last = min(max(reach, 4 * self.yield_scale), self.limit)
        pushed = push(built.model, built.model.pattern, built.control, self.yield_scale / 16, last)
        return Curve(built.lateral(pushed.displacements).max(axis=1), pushed.loads)


def _is_cantilever(case: MemberCase) -> bool:
    return case.member.supports == "cantilever"


def _analysis(case: MemberCase, factors: RateFactors, fineness: float) -> MemberAnalysis:
    return MemberAnalysis(case, partial(member_layout, case, factors), fineness)


def settled_factors(case: MemberCase, fineness: float = 1.0) -> RateFactors:
    """The rate factors. Fibres get no strain rate, so ``variable`` re-runs until they settle."""
    factors = tabulated_factors(case.analysis.strain_rate, case.steel, bool(case.concrete))
    if case.analysis.strain_rate != "variable":
        return factors

    def reached(trial: RateFactors) -> RateFactors:
        analysis = _analysis(case, trial, fineness)
        period, hinge = analysis.period(), analysis.hinge(_is_cantilever(case))
        if math.isnan(period):
            return trial
        built, history = analysis.shake(period, rebound=False)
        curvatures = analysis.hinge_curvature(built, history.displacements, _is_cantilever(case))
        return factors_reached(*hinge, case.steel, history.times, curvatures)

    return settle_factors(factors, reached)


def analyse_member(case: MemberCase, fineness: float = 1.0) -> Result:
    """``fe`` for a member. A ``fineness`` of 2 halves the elements and the step."""
    factors = settled_factors(case, fineness)
    return member_result(_analysis(case, factors, fineness), factors)


def member_result(analysis: MemberAnalysis, factors: RateFactors) -> Result:
    """Runs the analyses and tables them."""
    case, period = analysis.case, analysis.period()
    if math.isnan(period):
        return Result("collapsed", note="buckles under its axial load alone")
    built, history = analysis.shake(period)
    deflections = built.lateral(history.displacements)
    shown = deflections[:, np.unravel_index(deflections.argmax(), deflections.shape)[1]]
    peak, time, index = peak_of(history.times, shown)
    resistance = analysis.pushover(2 * peak)
    main = analysis.hinge(_is_cantilever(case))
    curves = {
        "displacement": Curve(history.times, shown),
        "resistance": resistance,
        "moment_curvature": Curve(*main[0][:2]),
    }
    assumptions = (
        factors.describe(bool(case.concrete)),
        f"{len(built.stations) - 1} corotational fibre elements, using any symmetry; "
        f"{len(history.times) - 1} steps, {history.fallbacks} fallbacks",
    )
    if history.stopped:
        return Result("collapsed", {}, history.stopped, curves, assumptions, factors._asdict())
    yield_displacement, yield_resistance = equivalent_yield(resistance)
    values = peak_values(peak, time, period, yield_displacement, case.member.arm)
    values["yield_resistance"] = Measure(yield_resistance, "N")
    if analysis.is_reversible:
        values["rebound_displacement"] = Measure(float(shown[index:].min()), "m")
    values["energy_error"] = Measure(float(history.energy_errors[index]), "1")
    hinges = {_is_cantilever(case): main}
    if case.member.supports in ("fixed", "propped"):
        hinges[True] = analysis.hinge(True)
    events = []
    for at_support, hinge in hinges.items():
        curvature = analysis.hinge_curvature(built, history.displacements, at_support).max()
        events += damage_events(
            "at the support" if at_support else "in the span", *hinge, curvature
        )
    return Result("ok", values, join_notes(*events), curves, assumptions, factors._asdict())
