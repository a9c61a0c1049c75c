"""``fe`` for a wall that cracks, and then rocks or arches."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from fe_models.component import Pushed, analyse_component
from fe_models.engine.opensees import ops
from fe_models.engine.pushover import push
from fe_models.engine.time_history import run_transient
from fe_models.member.analysis import MemberAnalysis, MemberPushover, MemberTransient, onward
from fe_models.member.model import MemberModel
from fe_models.member.reactions import support_forces
from fe_models.member.rocking_model import build_wall, wall_stations
from workbench.curves import Array, Curve
from workbench.errors import CollapseError
from workbench.findings import Finding
from workbench.response.damage import Strains
from workbench.response.pushover import StaticCurve, first_events
from workbench.response.rocking import toppling_deflection
from workbench.results import STATIC, RateFactors, Result, SupportForces
from workbench.schema.member import Member, MemberCase
from workbench.units import GRAVITY
from workbench.yield_point import YieldPoint

# Our numerical choices: the steps in a period, how much longer they are after the first crest, and the
# pushover's steps to cracking and their growth after it.
_STEPS_PER_PERIOD, _COARSENING = 100, 4.0
_STEPS_TO_CRACKING, _GROWTH = 20, 0.06
# A rocking wall lingers at its crest. It is watched for this share of sqrt(L / g) after each new extreme.
_LINGERING = 0.4
_WELL_BACK = 0.8  # Of its peak. A wall that has come back so far is past its crest.
_NO_REBOUND = Finding("rebound-stalled")


class RockingTransient(MemberTransient):
    """A wall's history. Its edges may crush as it arches, and its resistance then shows that."""

    def failure_usages(self) -> Mapping[str, Mapping[str, Array]]:
        return {}


class RockingAnalysis(MemberAnalysis):
    """Its yield point is where its span cracks."""

    def __init__(self, case: MemberCase, factors: RateFactors, fineness: float) -> None:
        super().__init__(case, factors, fineness)
        self.stations = wall_stations(case, fineness)
        # About where it cracks.
        curvature = case.material.cracking_moment(case.axial_load) / case.gross_rigidity
        self.yield_scale = curvature * case.member.half_span**2 / 3
        self.reach = toppling_deflection(case)

    def build(self) -> MemberModel:
        return build_wall(self.case, self.stations)

    @property
    def statics(self) -> Member:
        """Both ends of a wall between supports carry a moment, and only a propped one's differ."""
        member = self.case.member
        return (
            member.model_copy(update={"supports": "fixed"})
            if member.supports == "simple"
            else member
        )

    @cached_property
    def period(self) -> float:
        """With its unbonded joints open, as they are under all but the slightest load."""
        model = build_wall(self.case, self.stations, is_pinned=True).model
        if math.isnan(period := float(model.modes(1)[0][0])):
            raise CollapseError(Finding("buckles", load="gravity"))
        return period

    def section_curves(self) -> dict[str, Curve]:
        return {}

    def resistance_findings(self, pushed: Pushed, travel: float) -> Iterator[Finding]:
        """It is meant to lose its resistance as it rocks, and its limits allow for that."""
        if travel > pushed.yield_point.displacement:
            yield Finding("wall-cracks")
        if self.inbound_until is not None:
            yield _NO_REBOUND

    def run_transient(self, rebound: bool = True) -> MemberTransient:
        period, member = self.period, self.case.member  # The period has a model of its own.
        built, start, reached = self.build(), self.pulse.acting[0], {"peak": 0.0, "time": 0.0}

        def check_toppling(row: Array) -> Finding | None:
            deflections = built.lateral(row)
            reached.update(
                peak=max(reached["peak"], row[built.control]), time=start + ops.getTime()
            )
            if np.abs(deflections).max() <= self.reach:
                return None
            return Finding("topples", in_rebound=-deflections.min() > self.reach)

        def check_crest(row: Array) -> Finding | None:
            """An impact on the way back may defeat the solver. Under a mere push the peak is then known."""
            only_falls = not self.pulse.suction and reached["time"] >= self.pulse.last_rise
            return (
                _NO_REBOUND
                if only_falls and row[built.control] < _WELL_BACK * reached["peak"]
                else None
            )

        history = run_transient(
            built.model,
            self.blast(built),
            period,
            _STEPS_PER_PERIOD,
            np.eye(1, len(built.model.freedoms), built.control),
            fineness=self.fineness,
            damping_ratio=member.damping_ratio,
            watch=check_toppling,
            lost=check_crest,
            quiet_periods=max(_LINGERING * math.sqrt(member.span / GRAVITY) / period, 1.0),
            coarsening=_COARSENING,
        )
        if history.stopped == _NO_REBOUND:
            history, self.inbound_until = replace(history, stopped=None), self.pulse.last_rise
        return RockingTransient(self, built, history)

    def pushover_and_forces(
        self, run: MemberTransient, peak: float, index: int
    ) -> tuple[Result, MemberPushover]:
        """The cracks slam shut on the way back, and their moments then say nothing of the shear.

        So the shear is read from them only as far as the peak. In rebound it is at most what the pushover
        needs for the same deflection, unless the wall goes furthest that way.
        """
        result, pushed = super().pushover_and_forces(run, peak, index)
        assert result.supports

        def as_far_as(step: int) -> SupportForces:
            history, kept = run.history, slice(max(step, 1) + 1)
            outward = replace(
                history,
                times=history.times[kept],
                displacements=history.displacements[kept],
                forces=history.forces[kept],
            )
            return support_forces(self.statics, run.built, outward, self.blast(run.built))[0]

        whole, back, curve = result.supports["support"], -run.deflection.min(), pushed.resistance
        share = 5 / 8 if self.statics.supports == "propped" else self.statics.support_share
        needed = share * max(curve.greatest_until(back), curve.at(back))
        in_rebound = min(whole.rebound_shear, needed)
        if back > peak:
            in_rebound = max(in_rebound, as_far_as(int(run.deflection.argmin())).rebound_shear)
        forces = whole._replace(shear=as_far_as(index).shear, rebound_shear=in_rebound)
        return result.changed(supports={"support": forces}), pushed

    def crack_usages(self, strains: Strains) -> Array:
        """For each row and element, the stretch of its faces over that at which they crack."""
        layout = self.layout_for(1.0)
        return strains.stretch(layout, 0.0, layout.depth) / layout.cracking_strain

    def hinge_usages(self, strains: Strains) -> Array:
        return self.crack_usages(strains)

    @cached_property
    def _pushed(self) -> tuple[StaticCurve, YieldPoint]:
        """All the way to toppling. It is the same either way."""
        built, member = self.build(), self.case.member
        first = min(self.yield_scale, self.reach) / _STEPS_TO_CRACKING
        pushed = push(built.model, built.model.pattern, built.control, first, self.reach, _GROWTH)
        curve, rows = onward(built, pushed, 1.0)
        usages = self.crack_usages(built.strains(rows))
        main = 0 if member.supports == "cantilever" else built.control - 1
        events = first_events(curve.x, [{"span": usages[:, main], "base": usages[:, 0]}])
        cracks = [events.get("span", float(curve.x[-1]))]
        if member.supports in ("fixed", "propped"):
            cracks.append(min(events.get("base", math.inf), cracks[0]))
        for at in cracks:
            curve = _with_tip(curve, at)
        point = YieldPoint(cracks[0], curve.greatest_until(cracks[0]))
        return StaticCurve(curve, {"cracking": cracks[-1]}, pushed.stalled), point

    def pushover(self, reach: float) -> MemberPushover:
        static, point = self._pushed
        return MemberPushover(static.curve, point, static.stalled)

    def drawn_curve(self, reach: float) -> StaticCurve:
        return self._pushed[0]


def _with_tip(curve: Curve, cracks_at: float) -> Curve:
    """The curve with a point at a crack that came within a step, carried on from the two steps before."""
    x, y = curve
    after = int(np.searchsorted(x, cracks_at * (1 - 1e-9)))
    if not 2 <= after < len(x) or y[after] >= y[after - 1]:
        return curve
    at = min(cracks_at, x[after] * (1 - 1e-6))
    tip = y[after - 1] + (at - x[after - 1]) * (y[after - 1] - y[after - 2]) / (
        x[after - 1] - x[after - 2]
    )
    return Curve(np.insert(x, after, at), np.insert(y, after, tip))


def analyse_rocking(case: MemberCase, fineness: float = 1.0) -> Result:
    """``fe``. A ``fineness`` of 2 halves the elements between the joints, and the step."""
    return analyse_component(RockingAnalysis(case, STATIC, fineness))


def rocking_curve(case: MemberCase, reach: float) -> StaticCurve:
    """Its pushover, which goes on to toppling whatever the ``reach``."""
    return RockingAnalysis(case, STATIC, 1.0).drawn_curve(reach)
