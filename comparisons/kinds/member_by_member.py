"""A building analysed as practice does it: each component on rigid supports, from the faces down.

A support takes the reactions of what it carries, and gives nothing back. Components are known here only
through their kinds.
"""

import threading
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.calculation import with_final_checks
from comparisons.methods.method import Analyses, Options
from comparisons.methods.parts import Answer, Part
from sdof.building.periods import support_period
from workbench.assessment.building import judged_part, with_beam_beside_support, worse_result
from workbench.assessment.design_check import standing
from workbench.checks import Check, assumed, compared, covered_within, not_covered
from workbench.curves import Curve
from workbench.errors import AnalysisError, CollapseError, FieldError, NotApplicableError
from workbench.findings import Finding
from workbench.loads.shapes import load_of
from workbench.response import load_path
from workbench.response.load_path import Reaction
from workbench.results import Measure, Result, collapsed, failed, measures
from workbench.schema.bearing import Bearing, Placed
from workbench.schema.building import BuildingCase, Component
from workbench.schema.case import Case
from workbench.schema.member import MemberCase
from workbench.source import fingerprint

# Our choice. Once the blast is over, reactions go on for the first of these many periods, or for the next
# until the support has turned back. They then fade over one more. An undamped component would swing for
# ever, and so give a support of its own period far more energy than it has.
_HOLDS = (1, 2, 4, 8, 16)
_NEARLY = 0.99  # Of an extreme: undamped swings that come this near to it are repeats of it.
_SAMPLES_OF_SUPPORT, _SAMPLES_OF_CARRIED = 100, 24  # In a period of each, at the least.


class _Column(MemberCase):
    """A member that takes a column's limits, however little it happens to carry."""

    @property
    def is_compressed(self) -> bool:
        return True


_FIRST_USE = (
    threading.Lock()
)  # Pydantic builds a model on first use, which two threads must not do at once.


class Analysed(NamedTuple):
    """A component, with what its supports need to know of it.

    ``cases`` are those that were run: for a column, at its greatest and least axial force. By the time
    ``settled`` the blast is over, and it and all that it carries have peaked.
    """

    part: Part
    cases: tuple[Case, ...] = ()
    settled: float = 0.0
    axial: Reaction | None = None


def _turns_back(result: Result, after: float) -> float:
    """When it is first moving against the load, from ``after`` on; that time, if it has no peak."""
    if result.status != "ok":
        return after
    times, moved = result.curves["displacement"]
    returning = (np.diff(moved) < 0) & (times[1:] >= after)
    return float(times[1:][returning].min(initial=times[-1]))


def _peaked(result: Result) -> float:
    """The time by which it has gone furthest each way."""
    if result.status != "ok":
        return 0.0
    times, moved = result.curves["displacement"]
    swings = (moved - moved[0], moved[0] - moved)
    return max(float(times[(each >= _NEARLY * each.max()).argmax()]) for each in swings)


def _with_limits(cases: Sequence[MemberCase]) -> tuple[list[MemberCase], list[Check]]:
    """A column's cases, all under the limit that goes with the first one's axial force."""
    first = cases[0]
    with _FIRST_USE:
        _Column.model_rebuild()
    columns: list[MemberCase] = [_Column.model_construct(**vars(each)) for each in cases]
    for choice in (columns,) if first.is_compressed else (list(cases), columns):
        try:
            if first.design:
                first.design.check_keys(first.design_keys, choice[0].component)
        except FieldError as error:
            reason = Finding("limit-not-for-column", problem=str(error))
        else:
            return choice, []
    return [each.without_design() for each in cases], [not_covered("design", reason)]


class MemberByMember:
    """The components of one building, each by the method of this name."""

    def __init__(self, analyses: Analyses[BuildingCase], method: str) -> None:
        self.building, self.options, self.method = analyses.case, analyses.options, method
        self.done: dict[str, Analysed] = {}

    def parts(self) -> list[Part]:
        """Analyses them all, and returns them in the order of the file."""
        for stage in self.building.stages():
            found = self.options.workshop.each(self.analysed, stage)
            self.done.update(zip((each.name for each in stage), found, strict=True))
        return [self.done[name].part for name in self.building.by_name]

    def is_coupled(self, component: Component) -> bool:
        """Whether it is analysed together with what it carries."""
        return False

    def solved(self, case: Case) -> Answer:
        """One case by itself, with its warnings."""
        refine = self.options.refine and self.method != "sdof"

        def work() -> Answer:
            analyses = analyses_for(
                case, Options(refine=refine, time_limit=self.options.time_limit)
            )
            result = analyses.result(self.method)
            return Answer((result,), (*case.load.warnings, *analyses.kind.warnings(analyses)))

        key = fingerprint(case, type(case).__name__, self.method, refine)
        return self.options.workshop.answer(key, work)

    def split(self, component: Placed) -> tuple[list[Bearing], list[Bearing]]:
        """What bears across it, and what bears along it."""
        bearings = self.building.bearings(self.building.by_name[component.name])
        return (
            [each for each in bearings if not each.given.is_axial],
            [each for each in bearings if each.given.is_axial],
        )

    def _run_on(self, case: Case, edge: str | None, until: float) -> Reaction:
        """The force on one support or edge, with the dead load as the case's own model has it."""
        longer = load_path.running_on(case.without_design(), until)

        def work() -> Answer:
            analyses = analyses_for(longer, Options(time_limit=self.options.time_limit))
            return Answer((analyses.result(self.method),))

        key = fingerprint(longer, self.method, "running on")
        (result,) = self.options.workshop.answer(key, work).results
        history = kind_of(case).history(longer, result) if result.status == "ok" else None
        if not history:
            raise AnalysisError(Finding("no-reaction", name=case.name, causes=result.findings))
        if isinstance(case, MemberCase):
            curve, share = result.curves["reaction"], load_path.static_share(case.member)
            dead = load_path.modelled_dead_reaction(case.member)
        else:
            # An edge takes a fixed share of the whole, which gives it its own greatest reaction.
            peaks = {name: each.reaction for name, each in (result.supports or {}).items()}
            peak = peaks[edge] if edge else max(peaks.values(), default=history.reaction.max())
            share, at_rest = peak / history.reaction.max(), history.resistance[0]
            curve, dead = Curve(history.time, share * history.reaction), share * at_rest
        pulse = case.load.pulse()
        scale = share * getattr(case, "force_per_load", 1.0)
        static = Curve(pulse.points.x, scale * pulse.points.y)
        blast = Curve(curve.x, curve.y - dead)
        blast = load_path.continued(blast, static, result["natural_period"], until)
        # A plate whose dead load was left off, since it goes further without it, still has that weight.
        weight = 0.0 if isinstance(case, MemberCase) else share * getattr(case, "dead_load", 0.0)
        return Reaction(max(dead, weight), blast)

    def dead_reaction(self, bearing: Bearing) -> float:
        """The static force of one of what bears there."""
        carried = bearing.carried
        if not isinstance(carried.case, MemberCase):
            return self._run_on(carried.case, bearing.given.edge, 0.0).dead
        above = self.split(carried)[0]
        return load_path.dead_reaction(carried, above, list(map(self.dead_reaction, above)))

    def reaction(self, bearing: Bearing, until: float) -> Reaction:
        """Of one of what bears there, as far as this time. A column on a column passes on its axial force."""
        done = self.done[bearing.carried.name]
        if bearing.is_in_line:
            above_it = bearing.carried.case
            assert isinstance(above_it, MemberCase)
            return done.axial or Reaction(
                above_it.axial_load, Curve(np.array([0.0, until]), np.zeros(2))
            )
        found = (self._run_on(case, bearing.given.edge, until) for case in done.cases)
        blasts = [max(found, key=lambda each: each.extremes[0]).blast]
        for above in self.split(bearing.carried)[0]:
            if above.at_ends:
                blasts.append(self.reaction(above, until).times(above.at_ends).blast)
        return Reaction(self.dead_reaction(bearing), load_path.summed(blasts))

    def _period(self, bearing: Bearing) -> float:
        return self.done[bearing.carried.name].part.result["natural_period"]

    def _axial_force(self, case: MemberCase, along: Sequence[Bearing], settled: float) -> Reaction:
        ends = [
            each.load.pulse().acting[1] for up in along for each in self.done[up.carried.name].cases
        ]
        until = max(settled, *ends) + max(map(self._period, along))
        force = load_path.together(
            [self.reaction(each, until).times(each.multiple) for each in along]
        )
        return force._replace(dead=force.dead + case.axial_load)

    def _at_axial_extremes(
        self, case: MemberCase, force: Reaction, is_bent: bool
    ) -> tuple[list[MemberCase], list[Check]]:
        """Compression adds P-delta, and may add strength in bending and shear. So both ends are tried."""
        greatest, least = map(float, force.extremes)
        crushing = min(case.squash_load, case.euler_load)
        if greatest >= crushing:
            raise CollapseError(Finding("axial-overload", force=greatest, capacity=crushing))
        checks = []
        if least < 0:
            source = "the steel in tension, at static strength"
            checks.append(compared("axial", -least, case.tension_capacity, "N", source))
        has_torn = least < 0 and -least >= case.tension_capacity
        forces = [greatest, least] if is_bent and not has_torn else [greatest]
        members = (case.member.model_copy(update={"axial_load": each}) for each in forces)
        cases, gaps = _with_limits([case.model_copy(update={"member": each}) for each in members])
        return cases, checks + gaps

    def _under_reactions(
        self, component: Component, cases: list[MemberCase], settled: float
    ) -> tuple[list[MemberCase], Check]:
        """The cases under what bears across them, for as long as they take to reach their peaks."""
        across, own = self.split(component)[0], max(map(support_period, cases))
        above = list(map(self._period, across))
        step, period = (
            min(own / _SAMPLES_OF_SUPPORT, min(above) / _SAMPLES_OF_CARRIED),
            max(own, *above),
        )
        for periods in _HOLDS:
            hold, until = settled + periods * period, settled + (periods + 1) * period
            passed = [self.reaction(each, until).times(each.multiple).blast for each in across]
            forces = [load_path.faded(each, step, hold, until) for each in passed]
            force = load_path.summed([*forces, *load_path.face_force(component)])
            loaded = [load_path.under_force(each, force) for each in cases]
            turned = max(_turns_back(self.solved(each).results[0], settled) for each in loaded)
            if turned <= hold:
                break
        return loaded, covered_within("history", turned, hold, "s", Finding("not-yet-peaked"))

    def with_dead_loads(self, component: Component) -> MemberCase:
        """A support under its own dead load, and that of all which bears across it."""
        across = self.split(component)[0]
        return load_path.with_dead_loads(component, across, list(map(self.dead_reaction, across)))

    def analysed(self, component: Component) -> Analysed:
        """One component, once all that it carries has been."""
        above = [self.done[each.name] for each in self.building.carried_by(component)]
        ends = [component.case.load.pulse().acting[1]] if component.face else []
        settled = max(*ends, *(each.settled for each in above), 0.0)
        cases: Sequence[Case] = [component.case]
        checks: list[Check] = []
        force = None
        try:
            if lost := [each.part.case.name for each in above if each.part.result.status != "ok"]:
                raise NotApplicableError(Finding("carried-is-lost", names=lost))
            if above:
                across, along = self.split(component)
                members = [self.with_dead_loads(component)]
                if along:
                    force = self._axial_force(members[0], along, settled)
                    is_bent = bool(across or component.face)
                    members, checks = self._at_axial_extremes(members[0], force, is_bent)
                if across:
                    members, ended = self._under_reactions(component, members, settled)
                    checks.append(ended)
                elif not component.face:
                    members = [_bowed(each) for each in members]
                cases = members
            answers = [self.solved(each) for each in cases]
        except CollapseError as collapse:
            answers, cases = [Answer((collapsed(collapse.finding),))], []
        except NotApplicableError as refusal:
            answers, cases = [Answer((failed(Finding("declined", reason=refusal.reason)),))], []
        except AnalysisError as failure:
            answers, cases = [Answer((failed(failure.finding),))], []
        results = [each.results[0] for each in answers]
        worst = worse_result(results)
        checks += (check for each in results for check in each.checks)
        warnings = [warning for each in answers for warning in each.warnings]
        case = cases[worst] if cases else None
        part = self.part(component, case, results[worst], checks, warnings, force)
        return Analysed(part, tuple(cases), max(settled, *map(_peaked, results)), force)

    def part(
        self,
        component: Component,
        case: Case | None,
        result: Result,
        checks: Sequence[Check],
        warnings: Sequence[Finding],
        axial: Reaction | None = None,
    ) -> Part:
        """With the checks of its place in the building. ``case`` is None if its load is not known."""
        across, along = self.split(component)
        loads: list[tuple[str, Measure | None]] = []
        values: dict[str, Measure] = {}
        if component.face:
            values = measures(face_pressure=component.case.load.pulse().peak)
            loads.append((component.face, values["face_pressure"]))
        if across:
            peak = Measure(case.load.pulse().peak, case.load.unit) if case else None
            loads.append((("with " if loads else "") + _sources(across), peak))
        if across and isinstance(case, MemberCase):
            values |= measures(
                carried_force=case.load.pulse().peak * case.force_per_load,
                carried_dead_load=sum(each.multiple * self.dead_reaction(each) for each in across),
            )
        if axial:
            values |= measures(axial_force=axial.extremes[0], least_axial_force=axial.extremes[1])
            history = Curve(axial.blast.x, axial.dead + axial.blast.y)
            result = result.changed(curves={**result.curves, "axial_force": history})
        if along:
            loads.append((f"axial, {_sources(along)}", values.get("axial_force")))
        result = judged_part(
            result.with_values(values) if result.status == "ok" else result,
            [
                *checks,
                *with_beam_beside_support(checks, component.case, across),
                *self._path_checks(component),
            ],
            component.case.design,
        )
        result = with_final_checks(result) if result.steps else result
        replaced = [Finding("load-replaced", file=component.file)] if component.had_load else []
        shown = case or component.case
        return Part(shown, result, tuple(dict.fromkeys((*replaced, *warnings))), tuple(loads))

    def _path_checks(self, component: Component) -> Iterator[Check]:
        conditions = (component.case if component.face else self.building).load.conditions.items()
        yield from (assumed(name, condition) for name, condition in conditions)
        below = [
            each for each in self.building.components if each.carries and not self.is_coupled(each)
        ]
        if any(up.carried is component for each in below for up in self.split(each)[0]):
            yield assumed("coupling", Finding("supports-stay-put"))
        if not component.carries:
            return
        names = dict.fromkeys(each.name for each in self.building.carried_by(component))
        doubted = [name for name in names if standing(self.done[name].part.result.checks) != "PASS"]
        if doubted:
            yield not_covered("load-path", Finding("carried-does-not-pass", names=doubted))
        else:
            yield Check("load-path", "pass")
        case = component.case
        if self.split(component)[0] and isinstance(case, MemberCase) and not case.member.dead_load:
            yield assumed("own-weight", Finding("is-weightless"))


def _bowed(case: MemberCase) -> MemberCase:
    spread = case.model_copy(
        update={
            "member": case.member.model_copy(update={"loading": "uniform", "loaded_width": None})
        }
    )
    return spread.under(load_of(load_path.bow_load(spread, support_period(spread)), "N/m"))


def _sources(bearings: Sequence[Bearing]) -> str:
    return " + ".join(f"{each.given.sides:g} × {each.carried.name}" for each in bearings)
