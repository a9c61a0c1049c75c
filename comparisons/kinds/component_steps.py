"""The order in which ``explain`` changes the assumptions of a member's or a plate's method."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

from comparisons.methods.method import Analyses
from comparisons.methods.steps import FE_CURVE, Step
from fe_models.member.column_paper import ELEMENT_LENGTH
from sdof.member import rocking
from sdof.member import stepwise as member_stepwise
from sdof.member.analysis import analyse_member
from sdof.member.column_paper import Departures, analyse_column_paper
from sdof.member.ufc import ufc_procedure as member_procedure
from sdof.plate import stepwise as plate_stepwise
from sdof.plate.analysis import analyse_plate
from sdof.plate.ufc import ufc_procedure as plate_procedure
from sdof.stepwise import HandOscillator, SectionSteps, manuals_oscillator, reported_oscillator
from workbench.errors import AnalysisError, CollapseError, NotApplicableError
from workbench.findings import Finding
from workbench.results import RateFactors, Result, value_of
from workbench.schema.component import ComponentT
from workbench.schema.member import MemberCase
from workbench.schema.plate import PlateCase

_MANUAL = "sdof-ufc"
# The steps that are listed even where they change nothing.
_ALWAYS = ("axial load", "membrane action")
_LATER = 1.005  # Our choice: a plate's later swings are a step if they add this much to its peak.
# Our choice: a plate's curves are drawn to this multiple of the greater simplified peak.
_REACH = 4.0


def _hand_oscillator(
    analyses: Analyses[ComponentT], method: str, by_the_manual: Callable[[], HandOscillator]
) -> Callable[[], HandOscillator] | None:
    """How to find the method's elastic-plastic oscillator; None if its result describes none."""
    if method == _MANUAL:
        try:
            manuals = by_the_manual()
        except NotApplicableError:  # The manual treats this material in another way.
            return None
        except (CollapseError, AnalysisError):
            return by_the_manual  # Each step that needs it then says why it has no peak.
        return lambda: manuals
    result = analyses.result(method)
    found = None if result.rate_factors else reported_oscillator(result)
    return found and (lambda: found)


def _in_bending(steps: SectionSteps[ComponentT], method: str) -> Iterator[Step]:
    if method != _MANUAL:
        yield Step("solution", steps.as_reported)
    yield Step("stiffness", steps.stiffness)
    yield Step("strength", steps.strength)
    yield Step("hardening", steps.hardening)
    yield Step("strain rate", steps.strain_rate)
    yield Step("crushed section", steps.crushed_section)


def _to_sdof(analyses: Analyses[ComponentT], method: str) -> Iterator[Step]:
    """One step for a method whose assumptions cannot be taken apart."""
    if method != "sdof":
        yield Step("section analysis", partial(analyses.result, "sdof"))


def column_paper_steps(case: MemberCase, factors: RateFactors) -> Iterator[Step]:
    """From the column paper's oscillator toward its FE model, which holds these rate factors."""
    onward = Departures(past_crushing=True)
    hinged = replace(onward, hinge_length=2 * ELEMENT_LENGTH)
    for name, departures in (
        ("no stop at crushing", onward),
        ("a hinge two FE elements long", hinged),
        ("rate factors held at their last values", replace(hinged, factors=factors)),
    ):
        yield Step(name, partial(analyse_column_paper, case, departures))


def rocking_steps(analyses: Analyses[MemberCase], method: str) -> Iterator[Step]:
    """From a method to ``sdof``, for a wall that cracks and rocks."""
    if method != _MANUAL:
        yield from _to_sdof(analyses, method)
        return
    case = analyses.case
    undamped = case.with_member(damping_ratio=0.0)
    free = undamped.with_member(axial_restraint="none", gap=0.0)
    yield Step("cracking and rocking", partial(rocking.with_manuals_mass, free))
    yield Step("load-mass factor", partial(rocking.analyse_rocking, free))
    yield Step("arching", partial(rocking.analyse_rocking, undamped))
    if case.member.damping_ratio:
        yield Step("damping", partial(analyses.result, "sdof"))


def yielding_steps(analyses: Analyses[MemberCase], method: str) -> Iterator[Step]:
    """From a method to ``sdof``, for a member that yields."""
    case = analyses.case
    if method == "sdof-column-paper":
        yield from column_paper_steps(case, analyses.result(method).rate_factors or RateFactors())
    by_the_manual = partial(manuals_oscillator, case, member_procedure)
    if oscillator := _hand_oscillator(analyses, method, by_the_manual):
        before, restored = member_stepwise.restorations(case)
        yield from _in_bending(member_stepwise.section_steps(before, oscillator), method)
        last = _once(analyses, before, analyse_member)
        yield Step("load-mass factor", last)
        for name, each in restored.items():
            last = last if each is before else _once(analyses, each, analyse_member)
            if each is not before or name in _ALWAYS:
                yield Step(name, last)
            before = each
    else:
        yield from _to_sdof(analyses, method)


def _once(
    analyses: Analyses[ComponentT], case: ComponentT, analyse: Callable[[ComponentT], Result]
) -> Callable[[], Result]:
    """``sdof`` on a variant of the case, run only once. On the case itself it is the method's own result."""
    if case is analyses.case:
        return partial(analyses.result, "sdof")
    return cache(partial(analyse, case))


def plate_steps(analyses: Analyses[PlateCase], method: str) -> Iterator[Step]:
    """The same for a plate, whose membrane action changes its shape and so comes before its mass."""
    case = analyses.case
    by_the_manual = partial(manuals_oscillator, case, plate_procedure)
    if oscillator := _hand_oscillator(analyses, method, by_the_manual):
        damping, limit = case.plate.damping_ratio, case.collapse_deflection
        undamped = plate_stepwise.with_plate(case, damping_ratio=0.0) if damping else case
        peaks = (value_of(analyses.result(name), default=limit) for name in (method, "sdof"))
        reach = min(_REACH * max(peaks), limit)
        steps = plate_stepwise.section_steps(undamped, oscillator, reach)

        def with_membrane() -> float:
            factors = steps.rate_factors() if case.has_variable_rate else case.ufc_factors
            return steps.with_own_mass(plate_stepwise.plate_sides(undamped, factors, reach / 2))

        yield from _in_bending(steps, method)
        yield Step("membrane action", with_membrane)
        first = Step("load-mass factor", partial(plate_stepwise.first_crest, undamped))
        later = Step("later swings", _once(analyses, undamped, analyse_plate))
        if value_of(later.result()) > _LATER * value_of(first.result()):
            yield from (first, later)
        else:
            yield first._replace(analyse=later.analyse)
        if damping:
            yield Step("damping", partial(analyses.result, "sdof"))
    else:
        yield from _to_sdof(analyses, method)
    yield Step(FE_CURVE, partial(_plate_on_fe_curve, analyses))


def _plate_on_fe_curve(analyses: Analyses[PlateCase]) -> float:
    fe = analyses.require("fe")
    if fe.rate_factors is None or "resistance" not in fe.curves:
        raise AnalysisError(Finding("no-fe-curve", causes=fe.findings))
    return plate_stepwise.peak_on_pushover(analyses.case, fe.curves["resistance"], fe.rate_factors)
