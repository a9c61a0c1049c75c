"""What a method and a kind of case are, and the analyses of one case by its methods."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from importlib import import_module
from typing import (
    TYPE_CHECKING,
    Any,
    Concatenate,
    Generic,
    NamedTuple,
    Self,
    TypeVar,
    TypeVarTuple,
    cast,
)

from comparisons.methods.calculation import while_recording, whole_calculation, with_quantities
from comparisons.methods.child_process import child_process
from comparisons.methods.constants import Constants, values_of
from comparisons.methods.history import History
from comparisons.methods.parts import Part, Workshop
from comparisons.methods.user_method import UserMethod
from workbench.assessment.design_check import checked, cross_checks, load_checks, with_utilisations
from workbench.calculation import RECORD
from workbench.calculation import Step as CalculationStep
from workbench.checks import Check
from workbench.curves import Array
from workbench.errors import AnalysisError, CollapseError, NotApplicableError, solver_failures
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.quantities import quantity_named
from workbench.response.peaks import greatest_demands
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, SupportForces, collapsed, failed, measures, value_of
from workbench.schema.case import Case, CaseT
from workbench.size_limits import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from comparisons.methods.calibration_file import Calibration
    from comparisons.methods.steps import Step
    from comparisons.report.charts import Chart
    from workbench.response.pushover import StaticCurve


Arguments = TypeVarTuple("Arguments")
Value = TypeVar("Value")

# Our choice: an FE run that cannot account for as much energy as its load put in has no answer.
MOST_ENERGY_ERROR = 1.0


@dataclass(frozen=True)
class Method(Generic[CaseT]):
    """One way to analyse a kind of case. ``solve`` may raise NotApplicableError to decline it.

    ``outside`` says why a case is outside the method's range. It then runs only if it is named, and
    its result gives that reason.

    The next two fields only speed up the search for a pressure-impulse curve. ``under_multiples`` gives the
    peaks under any multiple of a case's load, with the rebound if that is asked for. ``rebound_is_within``
    says that no load of the case's shape can exceed a limit in rebound.

    ``constants`` can be fitted, and are the same for all the cases of a family. ``solve`` finds any that
    are to replace their defaults in ``Analyses.constants``.

    One that ``judges_itself`` returns a result with all of its checks, as a building's methods do.
    """

    summary: str
    solve: Callable[["Analyses[CaseT]"], Result]
    uses_fe: bool = False
    by_default: Callable[[CaseT], bool] = lambda case: True
    outside: Callable[[CaseT], Finding | str | None] = lambda case: None
    under_multiples: Callable[[CaseT, bool], Callable[[float], Result]] | None = None
    rebound_is_within: Callable[[CaseT, ResponseLimit], bool] = lambda case, limit: False
    constants: Callable[[CaseT], Constants] = lambda case: {}
    judges_itself: bool = False


class Likeness(NamedTuple):
    """The sort of structure, restraint and load, as codes. Cases with the same three are alike."""

    structure: str
    restraint: str = ""
    loading: str = ""


@dataclass(frozen=True)
class Kind(Generic[CaseT]):
    """All that the commands know about one kind of case. They never ask which kind it is."""

    methods: dict[str, Method[CaseT]]
    headline: str
    """The quantity on which methods are compared."""
    charts: Callable[["Analyses[CaseT]"], list["Chart"]]

    history: Callable[[CaseT, Result], History | None] = lambda case, result: None
    """A result's motion and total forces against time, if it has a motion."""

    steps_given: Callable[[CaseT], Iterable[CalculationStep]] = lambda case: ()
    """For the calculation sheet of any method: the load, and what else the case itself gives."""

    parts: Callable[["Analyses[CaseT]", str], Sequence[Part]] = lambda analyses, method: ()
    """The cases that it is made of, if any, as one of its methods has found them."""

    # The assessment.
    stands: Callable[[CaseT], bool] = lambda case: True
    """Whether it carries its own weight. If not, it has collapsed by every method, and none is run."""
    assess: Callable[["Analyses[CaseT]", Result], Result] = lambda analyses, result: result
    """Applies the kind's rules of collapse, response limits and checks of strength to any method's result."""
    checks: Callable[["Analyses[CaseT]", Result, ResponseLimit], Iterable[Check]] = (
        lambda analyses, result, limit: ()
    )
    """The further checks of a result that has a peak, where the case has a ``[design]`` block."""
    failure_modes: tuple[str, ...] = ()
    """The checks that such a result must have, besides its limit's. One that it lacks is not covered."""
    yield_deflection: Callable[[CaseT, bool], float] | None = None
    """The manual's XE in m, with the load or against it, by which a standard's ductility is measured."""
    is_symmetric: Callable[[CaseT], bool] = lambda case: False
    """Whether it is as stiff and as strong in rebound."""
    warnings: Callable[["Analyses[CaseT]"], Iterable[Finding]] = lambda analyses: ()
    """Warnings of effects that no method models, but that may matter in this case."""
    demands: Callable[[Result], Mapping[str, float]] = greatest_demands
    """The measures by which one response is more severe than another."""
    peaks_only: Callable[["Analyses[CaseT]", Result], Result] | None = None
    """``sdof`` with only those, where that is quicker. It is given its result under a like load."""
    peak_quantities: frozenset[str] = frozenset()
    """Those that ``peaks_only`` gives. A sweep that asks for no others uses it in place of ``sdof``."""
    in_columns: Callable[[CaseT], bool] = lambda case: False
    """Whether ``by_column`` covers it. It must then cover all cases between two such cases."""
    by_column: Callable[[CaseT], Mapping[str, Array | float]] = lambda case: {}
    """The quantities by ``sdof`` and the parameters, of a case that has arrays for its numbers."""
    limits: Callable[[CaseT], Sequence[ResponseLimit]] = lambda case: ()
    """The ranked limits, for which ``pi`` draws its curves unless it is given another."""
    arm: Callable[[CaseT], float] | None = None
    """The length in m over which deflection is support rotation."""

    # A user's own method.
    alternatives: tuple[str, ...] = ()
    """What it may return in place of the headline quantity."""
    implied: Callable[[CaseT, Result], Mapping[str, Measure]] = lambda case, result: {}
    """The quantities that follow from what it returns."""

    # Calibration.
    parameters: Callable[[CaseT, Result], dict[str, float]] = lambda case, result: {}
    """A case's dimensionless numbers, from its result by ``sdof``."""
    by_hand: Callable[[CaseT, float], Mapping[str, Measure]] = lambda case, headline: {}
    """The period, resistance and demands that go with a headline value, for a method that gives none."""
    family: Callable[[CaseT], str] = lambda case: str(case.kind)
    """Cases of one family share a calibration."""
    group: Callable[[CaseT], str] = lambda case: ""
    """Cases of one group are held out together when a calibration is judged."""

    # Static curves, and pressure-impulse curves.
    static_curves: Mapping[str, Callable[["Analyses[CaseT]", float], "StaticCurve"]] = field(
        default_factory=dict
    )
    """The methods of ``pushover``. Each is given the displacement to reach, in m."""
    one_pulse: Callable[[CaseT], Pulse] | None = None
    """The uniform load that does the work of a case's own. A kind that has it gets ``pi``."""
    is_weaker_in_rebound: Callable[[CaseT], bool] = lambda case: False
    """Whether it may be, so that a lighter load could exceed a limit which a heavier one meets."""
    closed_form: Callable[[CaseT], tuple[float, float, float] | None] = lambda case: None
    """The mass, stiffness and resistance, in SI, of a case that is an undamped elastic-plastic oscillator."""

    steps: Callable[["Analyses[CaseT]", str], Iterable["Step"]] | None = None
    """Those of ``explain``, from a method to the last oscillator before ``fe``."""

    # Measured tests.
    likeness: Callable[[CaseT], Likeness] = lambda case: Likeness(case.kind)
    """By this, the measured tests that are like a case are found."""
    untested_settings: Callable[[CaseT], list[str]] = lambda case: []
    """The settings that those tests were run with, and that the case lacks."""
    static_shear: Callable[[CaseT], tuple[float, float]] | None = None
    """The shear capacity at a support in N, and the share of a static load that the support takes."""

    @property
    def unit(self) -> str:
        """That of the headline quantity."""
        return quantity_named(self.headline).unit

    def as_defined(self, case: CaseT, limit: ResponseLimit) -> ResponseLimit:
        """A limit with the yield deflections of this case, if its ductility is a standard's."""
        if not self.yield_deflection or limit.standard_ductility == math.inf:
            return limit
        return limit._replace(
            yield_deflections=(
                self.yield_deflection(case, False),
                self.yield_deflection(case, True),
            )
        )


@dataclass(frozen=True)
class Options:
    """How cases are run. With no ``methods``, every method that applies is.

    Of those, ``only`` keeps the named ones, so that a sweep can store its methods apart. With no
    ``quantities``, every one is worked out.
    """

    methods: tuple[str, ...] = ()
    refine: bool = False
    time_limit: float = DEFAULT_TIME_LIMIT
    calibration: "Calibration | None" = None
    user_methods: tuple[UserMethod, ...] = ()
    only: tuple[str, ...] | None = None
    quantities: tuple[str, ...] = ()
    warns: bool = True  # Whether to look for effects that no method models.
    workshop: Workshop = field(default_factory=Workshop, compare=False)  # For a case's parts.


@dataclass
class Analyses(Generic[CaseT]):
    """The analyses of one case. Each runs once, however many methods build on it.

    With ``only_peaks``, which is never for a case that has a design check, ``sdof`` is not assessed.
    """

    case: CaseT
    kind: Kind[CaseT]
    options: Options = field(default_factory=Options)
    results: dict[str, Result] = field(default_factory=dict)
    fineness: float = 1.0
    only_peaks: bool = False
    _known: dict[str, Result] = field(default_factory=dict)
    _answers: dict[tuple[object, ...], object] = field(default_factory=dict)
    _spent: float = 0.0
    constants: Mapping[str, float] = field(default_factory=dict)

    def result(self, method: str) -> Result:
        """A method's result, assessed, and put through the design check if the case has one.

        A method that declines the case or reaches no answer has failed. Any other error is a fault in the
        code, and is raised.
        """
        if method not in self.results:
            self.results[method] = self.unlisted(method)
        return self.results[method]

    def unlisted(self, method: str) -> Result:
        """The same, without adding the method to those that a report shows."""
        if method not in self._known and self.kind.methods[method].judges_itself:
            self._known[method] = self.kind.methods[method].solve(self)
        if method not in self._known:
            result = self._assessed(self.kind.methods[method])
            of_strength = result.checks
            if self.case.design:
                result = checked(
                    result,
                    self._design_checks(method, result),
                    self.kind.failure_modes,
                    self.case.design.waive or (),
                )
            else:
                result = with_utilisations(result).changed(checks=()) if result.checks else result
            if RECORD.is_on and result.status != "failed":
                given, checks = self.kind.steps_given(self.case), result.checks or of_strength
                result = whole_calculation(result, self.case.load, given, checks)
            self._known[method] = result
        return self._known[method]

    @cached_property
    def limit(self) -> ResponseLimit | None:
        """That of the case's ``[design]`` block."""
        limit = self.case.design_limit
        return limit and self.kind.as_defined(self.case, limit)

    @cached_property
    def damage_levels(self) -> list[ResponseLimit]:
        """The ranked limits that every result is placed among."""
        return [self.kind.as_defined(self.case, limit) for limit in self.kind.limits(self.case)]

    def _design_checks(self, method: str, result: Result) -> Iterator[Check]:
        case, kind = self.case, self.kind
        yield from load_checks(case.load)
        if result.status != "ok" or not (limit := self.limit):
            return
        yield from kind.checks(self, result, limit)
        only_pushes = bool(kind.one_pulse and not kind.one_pulse(case).suction)
        by_sdof = result if method == "sdof" else self.unlisted("sdof")
        yield from cross_checks(
            result,
            limit,
            by_sdof,
            only_pushes and kind.is_symmetric(case),
            method not in ("sdof", "fe"),
        )
        if "discretisation_error" in result and self.options.refine:
            coarse = replace(self.options, refine=False)
            refined = replace(
                self, options=coarse, fineness=2.0, results={}, _known={"sdof": by_sdof}
            )
            for check in refined.result(method).checks:
                yield check._replace(source=f"{check.authority}; on the finer mesh")

    def once(self, work: Callable[[Self], Value]) -> Value:
        """``work(self)``, which is done once for all the methods."""
        if (work,) not in self._answers:
            self._answers[work,] = work(self)
        return cast(Value, self._answers[work,])

    def _assessed(self, method: Method[CaseT]) -> Result:
        if not self.kind.stands(self.case):
            return collapsed(Finding("too-heavy"))
        try:
            with solver_failures():
                quick = self.kind.peaks_only
                if self.only_peaks and quick and method is self.kind.methods["sdof"]:
                    return quick(self, Result())
                result = _in_standard_form(method.solve(self))
                result = with_quantities(result) if RECORD.is_on else result
                if reason := method.outside(self.case):
                    outside = Finding("outside-range", reason=reason)
                    result = replace(result, findings=(outside, *result.findings))
                result = self.kind.assess(self, result)
        except NotApplicableError as refusal:
            return failed(Finding("declined", reason=refusal.reason))
        except CollapseError as collapse:
            return collapsed(collapse.finding)
        except AnalysisError as failure:
            return failed(failure.finding)
        if reason:  # It leads the findings, whatever the assessment has put before it.
            result = replace(result, findings=tuple(dict.fromkeys((outside, *result.findings))))
        return result

    def with_constants(self, method: str, values: Mapping[str, float]) -> Result:
        """A method's answer, not yet assessed, with these values in place of its constants' defaults."""
        return self.kind.methods[method].solve(replace(self, constants=values))

    def require(self, method: str) -> Result:
        """A result that another method builds on, and fails or declines with."""
        result = self.result(method)
        if result.has("declined"):
            raise NotApplicableError(result.findings[0]["reason"])
        if result.status == "failed":
            raise AnalysisError(Finding("needs-method", method=method, causes=result.findings))
        return result

    @cached_property
    def at_static_strength(self) -> "Analyses[CaseT]":
        """Those of the same case with no rate factors."""
        return Analyses(self.case.at_static_strength(), self.kind, self.options)

    def in_child(
        self, target: Callable[[CaseT, *Arguments], Value], *arguments: *Arguments
    ) -> Value:
        """``target(case, *arguments)`` in the child process, within what is left of the case's time."""
        key = (target, *arguments)
        if key not in self._answers:
            left, started = self.options.time_limit - self._spent, time.monotonic()
            if left <= 0:
                raise AnalysisError(
                    Finding("time-limit", what="case", seconds=self.options.time_limit)
                )
            call = cast(Any, partial(while_recording, target)) if RECORD.is_on else target
            try:
                self._answers[key] = child_process().call(
                    call, self.case, *arguments, time_limit=left
                )
            finally:
                self._spent += time.monotonic() - started
        return cast(Value, self._answers[key])

    def fe(
        self, target: Callable[[CaseT, *Arguments, float], Result], *arguments: *Arguments
    ) -> Result:
        """An FE result, from a function whose last argument is the fineness of its mesh and step.

        On request, the change that halving them makes is added.
        """
        result = self.in_child(target, *arguments, self.fineness)
        if (error := value_of(result, "energy_error")) > MOST_ENERGY_ERROR:
            raise AnalysisError(Finding("energy-imbalance", error=error))
        name = self.kind.headline
        if not self.options.refine or name not in result.values:
            return result
        fine = self.in_child(target, *arguments, 2.0)
        if name not in fine.values:
            raise AnalysisError(Finding("mesh-not-converged", status=fine.status))
        error = abs(result[name] / fine[name] - 1)
        return result.with_values(
            measures(**{f"refined_{name}": fine[name]}, discretisation_error=error)
        )


def _in_standard_form(result: Result) -> Result:
    """Turns the note of a user's method into a finding, and names the support of its forces."""
    result = replace(result, checks=()) if result.checks else result
    if isinstance(result.supports, SupportForces):
        result = replace(result, supports={"support": result.supports})
    words = {"broken": result.broken, "remark": result.note}
    if not any(words.values()):
        return result
    findings = (Finding(code, text=str(text)) for code, text in words.items() if text)
    return replace(result, note="", broken="").with_findings(*findings)


def fe_method(summary: str, target: Callable[[CaseT, float], Result] | str) -> Method[CaseT]:
    """A method that is one function of the case and a fineness, run in the child process.

    For compatibility, it may be named as the first release did: ``module:function`` within ``fe_models``.
    """
    if not isinstance(target, str):
        return Method(summary, lambda analyses: analyses.fe(target), uses_fe=True)
    return Method(summary, lambda analyses: analyses.fe(partial(_named, target)), uses_fe=True)


def _named(target: str, case: Case, fineness: float) -> Result:
    module, _, name = target.replace("deck", "bridge").replace("leaf", "roof").partition(":")
    home = import_module(f"fe_models.{module}")
    home = home if hasattr(home, name) else import_module(f"{home.__name__}.analysis")
    return cast(Result, getattr(home, name)(case, *([fineness] if fineness != 1 else [])))


def direct_method(
    summary: str,
    solve: Callable[Concatenate[CaseT, ...], Result],
    *,
    uses_fe: bool = False,
    by_default: Callable[[CaseT], bool] = lambda case: True,
    outside: Callable[[CaseT], Finding | str | None] = lambda case: None,
    constants: Callable[[CaseT], Constants] = lambda case: {},
) -> Method[CaseT]:
    """A method that needs only the case. ``solve`` is given each of its ``constants`` by keyword."""

    def answer(analyses: Analyses[CaseT]) -> Result:
        return solve(analyses.case, **values_of(constants(analyses.case), analyses.constants))

    return Method(summary, answer, uses_fe, by_default, outside, constants=constants)
