"""What a method and a kind of case are, and the analyses of one case by its methods."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar, TypeVarTuple, cast

from comparisons.methods.child_process import child_process
from comparisons.methods.user_method import UserMethod
from workbench.assessment.design_check import checked
from workbench.errors import AnalysisError, CollapseError, NotApplicableError, solver_failures
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.quantities import quantity_named
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, SupportForces, collapsed, failed, measures
from workbench.schema.case import Case, CaseT
from workbench.size_limits import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from comparisons.methods.calibration_file import Calibration
    from comparisons.report.charts import Chart
    from workbench.response.pushover import StaticCurve


Arguments = TypeVarTuple("Arguments")
Value = TypeVar("Value")


@dataclass(frozen=True)
class Method(Generic[CaseT]):
    """One way to analyse a kind of case. ``solve`` may raise NotApplicableError to decline it.

    ``outside`` says why a case is outside the method's range. It then runs only if it is named, and
    its result gives that reason.

    The last two fields only speed up the search for a pressure-impulse curve. ``under_multiples`` gives the
    peaks under any multiple of a case's load, with the rebound if that is asked for. ``rebound_is_within``
    says that no load of the case's shape can exceed a limit in rebound.
    """

    summary: str
    solve: Callable[["Analyses[CaseT]"], Result]
    uses_fe: bool = False
    by_default: Callable[[CaseT], bool] = lambda case: True
    outside: Callable[[CaseT], Finding | str | None] = lambda case: None
    under_multiples: Callable[[CaseT, bool], Callable[[float], Result]] | None = None
    rebound_is_within: Callable[[CaseT, ResponseLimit], bool] = lambda case, limit: False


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

    # The assessment.
    assess: Callable[["Analyses[CaseT]", Result], Result] = lambda analyses, result: result
    """Applies the kind's rules of collapse, response limits and shear checks to any method's result."""
    warnings: Callable[["Analyses[CaseT]"], Iterable[Finding]] = lambda analyses: ()
    """Warnings of effects that no method models, but that may matter in this case."""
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


@dataclass(frozen=True)
class Options:
    """How cases are run. With no ``methods``, every method that applies is.

    Of those, ``only`` keeps the named ones, so that a sweep can store its methods apart.
    """

    methods: tuple[str, ...] = ()
    refine: bool = False
    time_limit: float = DEFAULT_TIME_LIMIT
    calibration: "Calibration | None" = None
    user_methods: tuple[UserMethod, ...] = ()
    only: tuple[str, ...] | None = None


@dataclass
class Analyses(Generic[CaseT]):
    """The analyses of one case. Each runs once, however many methods build on it."""

    case: CaseT
    kind: Kind[CaseT]
    options: Options = field(default_factory=Options)
    results: dict[str, Result] = field(default_factory=dict)
    _answers: dict[tuple[object, ...], object] = field(default_factory=dict)
    _spent: float = 0.0

    def result(self, method: str) -> Result:
        """A method's result, assessed, and checked against the design limit if the case has one.

        A method that declines the case or reaches no answer has failed. Any other error is a fault in the
        code, and is raised.
        """
        if method not in self.results:
            result, limit = self._assessed(self.kind.methods[method]), self.case.design_limit
            self.results[method] = checked(result, limit) if limit else result
        return self.results[method]

    def _assessed(self, method: Method[CaseT]) -> Result:
        try:
            with solver_failures():
                result = self.kind.assess(self, _in_standard_form(method.solve(self)))
                reason = method.outside(self.case)
        except NotApplicableError as refusal:
            return failed(Finding("declined", reason=refusal.reason))
        except CollapseError as collapse:
            return collapsed(collapse.finding)
        except AnalysisError as failure:
            return failed(failure.finding)
        if reason:
            return replace(
                result, findings=(Finding("outside-range", reason=reason), *result.findings)
            )
        return result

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
            try:
                self._answers[key] = child_process().call(
                    target, self.case, *arguments, time_limit=left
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
        result = self.in_child(target, *arguments, 1.0)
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
    solve: Callable[[CaseT], Result],
    *,
    uses_fe: bool = False,
    by_default: Callable[[CaseT], bool] = lambda case: True,
    outside: Callable[[CaseT], Finding | str | None] = lambda case: None,
) -> Method[CaseT]:
    """A method that needs only the case."""
    return Method(summary, lambda analyses: solve(analyses.case), uses_fe, by_default, outside)
