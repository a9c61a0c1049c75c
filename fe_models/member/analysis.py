"""``fe`` for a member: the analyses of its model, as the procedure for a component asks for them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import NamedTuple, Self

import numpy as np

from fe_models.component import ComponentModel, Transient, analyse_component
from fe_models.engine.moment_curvature import moment_curvature
from fe_models.engine.opensees import ops
from fe_models.engine.pushover import Pushover, push
from fe_models.engine.time_history import Blast, History, run_transient
from fe_models.member.model import (
    LayoutFor,
    MemberModel,
    blow_shares,
    build_member,
    member_hinges,
    member_stations,
    strip_shares,
    with_dead_load,
)
from fe_models.member.reactions import support_forces, total_forces
from fe_models.member.supports import end_release, own_deflections
from workbench.calculation import Step
from workbench.curves import Array, Curve
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.materials.moment_curvature import MomentCurvature, mean_strain_rates
from workbench.materials.section_layout import RESIDUAL_SHARE, SectionLayout
from workbench.materials.strain_rate import StrainRates
from workbench.response.damage import Strains, event_usages, failure_usages, lost_resistance
from workbench.response.member_load import member_pulse
from workbench.response.own_deflection import own_demands
from workbench.response.pushover import StaticCurve, first_events
from workbench.response.rebound import inbound_only_until
from workbench.response.sheet_steps import section_lines
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.results import STATIC, RateFactors, Result, collapsed
from workbench.schema.member import Member, MemberCase
from workbench.yield_point import HINGED, YieldPoint, as_if_cracked, equivalent_yield, last_hinge

_STEPS_PER_PERIOD = 160
# Our choice: on soft springs the step is cut, to follow the member's own bending, by up to this factor.
_MOST_SHORTENING = 16.0
_WELL_PAST_A_CREST = 0.3  # Periods: longer than any higher mode's wiggle.
_SHOWN_CURVATURE = 30.0  # In yield curvatures: how far the calculation sheet follows a section.
_TORN = 0.3  # No steel stretches this far, whatever its law says.
_PAST_RECOVERY = 1.2  # Collapse is certain once N u is this many times the greatest moments seen.


class MemberPushover(NamedTuple):
    """Total load against the greatest deflection, both positive whichever way it was pushed."""

    resistance: Curve
    yield_point: YieldPoint
    stalled: bool


class MemberTransient(Transient):
    """A member's history, with the model that it was run on."""

    def __init__(self, analysis: "MemberAnalysis", built: MemberModel, history: History) -> None:
        self.analysis = analysis
        self.built = built
        self.history = history
        self.factors = analysis.factors
        deflections = built.lateral(history.displacements)
        self.deflection = deflections[
            :, np.unravel_index(deflections.argmax(), deflections.shape)[1]
        ]
        self.hinges = analysis.hinge_strains(built, history.displacements)

    def strain_rates(self) -> StrainRates:
        sign = -1 if self.analysis.case.member.supports == "cantilever" else 1
        curvatures = sign * next(iter(self.hinges.values())).curvature
        return mean_strain_rates(*self.analysis.main_hinge, self.history.times, curvatures)

    def failure_usages(self) -> Mapping[str, Mapping[str, Array]]:
        layout = self.analysis.strain_section()
        return {place: failure_usages(layout, strains) for place, strains in self.hinges.items()}


class MemberAnalysis(ComponentModel[MemberTransient, MemberPushover]):
    """A member as a row of corotational fibre elements."""

    case: MemberCase

    def __init__(self, case: MemberCase, factors: RateFactors, fineness: float) -> None:
        self.case, self.factors, self.fineness = case, factors, fineness
        self.layout_for: LayoutFor = partial(case.material.layout, factors)
        self.at_support: LayoutFor = partial(case.material.layout, factors, at_support=True)
        self.stations = member_stations(case, fineness)
        self.pulse, self.patches = member_pulse(case), case.patches(fineness)
        self.arm, self.inbound_until = case.member.arm, inbound_only_until(case)
        # About where a simply supported member yields.
        self.yield_scale = self.layout_for(1.0).steel.yield_strain / case.section.depth
        self.yield_scale *= case.member.half_span**2 / (
            1.5 if case.member.supports == "simple" else 3
        )

    def at(self, factors: RateFactors) -> Self:
        return type(self)(self.case, factors, self.fineness)

    def build(self) -> MemberModel:
        """A fresh model under its axial load."""
        case, hinges = self.case, member_hinges(self.case)
        return build_member(
            case, self.layout_for, self.stations, at_support=self.at_support, hinges=hinges
        )

    def strain_section(self) -> SectionLayout:
        """The section on which strains are read. It has the bars of both the span and the supports."""
        layout = self.layout_for(1.0)
        if not self.case.has_support_bars:
            return layout
        support = self.at_support(1.0)
        return support._replace(bars=layout.bars + support.bars)

    def is_symmetric(self) -> bool:
        return self.case.material.is_symmetric

    @cached_property
    def period(self) -> float:
        """A nudge first cracks concrete that no axial load closes."""
        built = self.build()
        if self.case.material.cracks:
            nudge = 1e-3 * self.yield_scale
            push(built.model, built.model.pattern, built.control, nudge, nudge)
        if math.isnan(period := float(built.model.modes(1)[0][0])):
            raise CollapseError(Finding("buckles", load="axial-load"))
        return period

    @cached_property
    def on_firm_supports(self) -> Self:
        """The same model without the springs on which the member moves bodily."""
        return type(self)(self.case.on_firm_supports(), self.factors, self.fineness)

    @property
    def steps_per_period(self) -> float:
        """Springs lengthen the first period, and the member still bends as quickly as it did."""
        if not self.case.member.moves_bodily:
            return _STEPS_PER_PERIOD
        return _STEPS_PER_PERIOD * min(self.period / self.on_firm_supports.period, _MOST_SHORTENING)

    @cached_property
    def main_hinge(self) -> tuple[MomentCurvature, SectionLayout]:
        """The section as the span or a cantilever's root bends it, softening over its own depth."""
        layout = self.layout_for(self.case.section.depth)
        layout = layout.flipped() if self.case.member.supports == "cantilever" else layout
        last = 2 * math.tan(COLLAPSE_ROTATION) / layout.depth
        return moment_curvature(layout, self.case.member.axial_load, last), layout

    def hinge_strains(self, built: MemberModel, rows: Array) -> dict[str, Strains]:
        """At each hinge, the main one first; averaged over the depth, so as not to depend on the mesh."""
        supports, centres = self.case.member.supports, {}
        if supports != "cantilever":
            centres["span"] = built.stations[built.control]
        if supports != "simple":
            centres["support"] = 0.0
        half_length = self.case.section.depth / 2
        return {place: built.mean_strains(rows, at, half_length) for place, at in centres.items()}

    def has_squashed(self, built: MemberModel, row: Array) -> bool:
        """Whether an element has crushed as far as its axis, under a load that crushed concrete cannot hold.

        Nothing then stops it shortening, so a step beyond has no solution.
        """
        layout = self.layout_for(1.0)
        if built.strains(row).axis.max() < layout.crushing_strain:
            return False
        rubble = sum(RESIDUAL_SHARE * law.strength * part.area for part, law in layout.patches)
        bars = layout.steel.strength * sum(area for _, area in layout.bars)
        return self.case.member.axial_load > rubble + bars

    def blast(self, built: MemberModel) -> Blast:
        """The load on the model's nodes."""
        case, pattern = self.case, built.model.pattern
        if self.patches:
            loaded = np.flatnonzero(pattern)
            shares = strip_shares(case, built.stations, self.patches)[loaded]
            return Blast.on_patches(np.eye(len(pattern))[loaded], self.patches, shares)
        weights = (
            blow_shares(case, built) if case.load.carried_mass else pattern * case.force_per_load
        )
        return Blast.uniform(weights, self.pulse)

    def run_transient(self, rebound: bool = True) -> MemberTransient:
        case, until, period, steps = (
            self.case,
            self.inbound_until,
            self.period,
            self.steps_per_period,
        )
        built = with_dead_load(case, self.build())
        if until is None and not rebound:
            until = self.pulse.last_rise
        greatest, limit = np.zeros(2), case.member.collapse_deflection

        def check_collapse(row: Array) -> Finding | None:
            reach = float(np.abs(built.lateral(row)).max())
            if reach > limit:
                return Finding("runs-away", rotation=COLLAPSE_ROTATION)
            if case.member.axial_load > 0:
                first, hinge = built.model.elements[0], built.model.elements[built.control - 1]
                thrust, moment, _ = ops.basicForce(first)
                np.maximum(greatest, np.abs([moment, ops.basicForce(hinge)[2]]), out=greatest)
                sway = min(-thrust, case.member.axial_load) * reach
                if reach > 2 * self.yield_scale and sway > _PAST_RECOVERY * greatest.sum():
                    return Finding("resistance-lost", in_rebound=False)
            return None

        def check_severed(row: Array) -> Finding | None:
            if self.has_squashed(built, row):
                return Finding("squashes")
            breaking = min(self.layout_for(1.0).steel.ultimate_strain, _TORN)
            hinges = self.hinge_strains(built, row).items()
            return next(
                (Finding("tears", place=at) for at, each in hinges if -each.axis > breaking), None
            )

        history = run_transient(
            built.model,
            self.blast(built),
            period,
            steps,
            np.eye(1, len(built.model.freedoms), built.control),
            fineness=self.fineness,
            damping_ratio=case.member.damping_ratio,
            watch=check_collapse,
            lost=check_severed,
            first_crest_after=until,
            quiet_periods=1.0 if until is None else _WELL_PAST_A_CREST,
        )
        return MemberTransient(self, built, history)

    def pushover_and_forces(
        self, run: MemberTransient, peak: float, index: int
    ) -> tuple[Result, MemberPushover]:
        """The pushover goes well past the peak, even of a collapse, since ``sdof-fe-resistance`` uses it."""
        built, history = run.built, run.history
        inbound = self.pushover(max(2 * peak, 4 * self.yield_scale))
        curves = {"resistance": inbound.resistance, **self.section_curves()}
        member, blast = self.statics, self.blast(built)
        forces, curves["reaction"] = support_forces(member, built, history, blast)
        curves |= total_forces(member, built, history, blast, curves["reaction"], index)
        curves |= self.shape_at(built, history.displacements[: index + 1])
        count = len(built.stations) - 1
        mesh = f"{count} corotational fibre elements, using any symmetry; {history.describe()}"
        details = {f"yield_{name}": each for name, each in inbound.yield_point._asdict().items()}
        details["spreads_dead_load"] = 1.0
        result = self.own_demands(run) if self.case.member.moves_bodily else Result()
        return replace(
            result,
            curves=curves,
            assumptions=(mesh,),
            details=details,
            supports={"support": forces},
        ), inbound

    @property
    def statics(self) -> Member:
        """The member whose supports carry the forces that the model's do."""
        return self.case.member

    def section_curves(self) -> dict[str, Curve]:
        """That of the main hinge, for the report."""
        return {"moment_curvature": Curve(*self.main_hinge[0][:2])}

    def section_steps(self) -> Iterator[Step]:
        for curve in self.section_curves().values():
            bending = self.main_hinge[0]
            reach = min(bending.crushing_curvature, _SHOWN_CURVATURE * bending.yield_curvature)
            yield from section_lines(
                curve, bending.yield_curvature, reach, "at the main hinge"
            ).steps

    def hinge_usages(self, strains: Strains) -> Array:
        """For each row and element, a number that reaches one where a hinge forms."""
        return strains.over_yield(self.strain_section())

    def own_demands(self, run: MemberTransient) -> Result:
        """The demands on a member that moves bodily on its springs, from pushovers without them."""
        built, rows = run.built, run.history.displacements
        deflections = own_deflections(self.case.member, built.stations, rows + built.sag)
        own = deflections[:, deflections.max(axis=0).argmax()]
        firm = self.on_firm_supports
        reach = max(float(np.abs(own).max()), self.yield_scale)
        pushed = cache(lambda reverse: firm.pushover(-reach if reverse else reach))
        result = own_demands(
            own,
            self.arm,
            lambda reverse: pushed(reverse and not self.is_symmetric()).yield_point,
            self.inbound_until is None,
        )
        return result.with_findings(*lost_resistance(pushed(False).resistance, float(own.max())))

    def shape_at(self, built: MemberModel, rows: Array) -> dict[str, Curve]:
        """The whole span at the last of these rows, and the points that have yielded most by then."""
        x, y = built.stations, built.lateral(rows[-1])
        usage = self.hinge_usages(built.strains(rows)).max(axis=0)
        zones = np.split(np.arange(len(usage)), np.flatnonzero(np.diff(usage >= 1)) + 1)
        worst = [zone[usage[zone].argmax()] for zone in zones if usage[zone[0]] >= 1]
        hinges = np.array([(x[each] + x[each + 1]) / 2 for each in worst])
        if x[-1] < 0.75 * (span := self.case.member.span):
            x, y = np.append(x, span - x[-2::-1]), np.append(y, y[-2::-1])
            hinges = np.append(hinges, span - hinges)
        return {"shape": Curve(x, y), "hinges": Curve(hinges, np.interp(hinges, x, y))}

    def first_step(self) -> float:
        """Of a pushover, in m: well short of yield, and of cracking if there is tension."""
        layout = self.layout_for(1.0)
        cracking = layout.cracking_strain / layout.steel.yield_strain or 1.0
        return self.yield_scale * min(max(cracking / 3, 1e-3), 1 / 16)

    def pushover(self, reach: float) -> MemberPushover:
        built, layout, sense = self.build(), self.strain_section(), math.copysign(1.0, reach)
        supports = self.case.member.supports
        # The signs of curvature at which the mechanism needs a hinge.
        signs = {"simple": (sense,), "cantilever": (-sense,)}.get(supports, (1.0, -1.0))

        def mechanism(rows: Array) -> Array:
            strains = built.strains(rows)
            usage = strains.over_yield(layout)
            hinges = [np.where(sign * strains.curvature >= 0, usage, 0).max(-1) for sign in signs]
            if len(hinges) > 1 and self.case.member.end_flexibility:
                span, support = hinges if sense > 0 else hinges[::-1]
                return last_hinge(
                    span, support, end_release(self.case.member, built.stations, rows)
                )
            return np.asarray(np.min(hinges, axis=0))

        pushed = push(
            built.model,
            sense * built.model.pattern,
            built.control,
            self.first_step(),
            sense * self.case.member.collapse_deflection,
            done=lambda row: bool(
                abs(row[built.control] / reach) >= 1 and mechanism(row) >= HINGED
            ),
            lost=partial(self.has_squashed, built),
        )
        resistance, rows = onward(built, pushed, sense)
        curve = resistance
        if layout.cracking_strain:
            curve = as_if_cracked(resistance, built.strains(rows).over_yield(layout).max(axis=1))
        point = equivalent_yield(curve, mechanism(rows))
        return MemberPushover(resistance, point, pushed.stalled)

    def drawn_curve(self, reach: float) -> StaticCurve:
        """With the load, to ``reach`` m beyond where any dead load left it, in steps fine enough to draw."""
        built, layout = with_dead_load(self.case, self.build()), self.strain_section()
        first = min(self.first_step(), reach / 20)
        model, lost = built.model, partial(self.has_squashed, built)
        pushed = push(model, model.pattern, built.control, first, reach, growth=0.05, lost=lost)
        resistance, rows = onward(built, pushed, 1.0)
        elements, usages = built.strains(rows), []
        for mean in self.hinge_strains(built, rows).values():
            found = event_usages(layout, elements, mean).items()
            usages.append({name: each.reshape(len(rows), -1).max(axis=1) for name, each in found})
        return StaticCurve(resistance, first_events(resistance.x, usages), pushed.stalled)


def onward(built: MemberModel, pushed: Pushover, sense: float) -> tuple[Curve, Array]:
    """Load against the greatest deflection, and the displacements, of the steps that add to it."""
    travel = (sense * built.lateral(pushed.displacements)).max(axis=1)
    onward = np.append(True, travel[1:] > np.maximum.accumulate(travel)[:-1])
    return Curve(travel[onward] - travel[0], pushed.loads[onward]), pushed.displacements[onward]


def is_too_heavy(case: MemberCase) -> bool:
    """Whether the dead load alone would make a mechanism, in a member that does not buckle first."""
    if not case.dead_load:
        return False
    static = MemberAnalysis(case, STATIC, 1.0)
    try:
        return (
            bool(static.period)
            and case.dead_load >= static.pushover(static.yield_scale).yield_point.resistance
        )
    except CollapseError:
        return False


def analyse_member(case: MemberCase, fineness: float = 1.0) -> Result:
    """``fe`` for a member that yields. A ``fineness`` of 2 halves the elements and the step."""
    if is_too_heavy(case):
        return collapsed(Finding("too-heavy"))
    return analyse_component(MemberAnalysis(case, case.starting_factors, fineness))


def static_curve(case: MemberCase, reach: float) -> StaticCurve:
    """At static strength, to ``reach`` m. Raises CollapseError if the member does not stand unloaded."""
    analysis = MemberAnalysis(case, STATIC, 1.0)
    if analysis.period and is_too_heavy(case):
        raise CollapseError(Finding("too-heavy"))
    return analysis.drawn_curve(reach)
