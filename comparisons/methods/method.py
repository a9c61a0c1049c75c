"""What a method and a kind of case are, and the runner that applies methods to one case."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Generic, TypeVar, TypeVarTuple, cast

from comparisons.methods.child_process import child_process
from comparisons.methods.user_method import UserMethod
from workbench.assessment.design_check import checked
from workbench.errors import AnalysisError, NotApplicableError
from workbench.response_limits import ResponseLimit
from workbench.results import Measure, Result, join_notes
from workbench.schema.case import Case, CaseT
from workbench.size_limits import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from comparisons.methods.calibration_file import Calibration
    from comparisons.report.charts import Chart
    from workbench.loads.pulses import Pulse
    from workbench.response.pushover import StaticCurve

DECLINED, OUTSIDE = "does not apply", "outside its range"

Arguments = TypeVarTuple("Arguments")
Value = TypeVar("Value")


@dataclass(frozen=True)
class Method(Generic[CaseT]):
    """One way to analyse a kind of case. ``solve`` may raise NotApplicableError to decline it.

    ``outside`` says why a case is outside the method's range. It then runs only if it is named, and
    its note gives that reason.

    ``under_multiples`` and ``rebound_is_within`` only spare ``pi`` work: the first gives the peaks under
    any multiple of a case's load, with the rebound if that is asked for. The second says that no load
    of that shape passes a limit in rebound.
    """

    summary: str
    solve: Callable[["Analyses[CaseT]"], Result]
    uses_fe: bool = False
    by_default: Callable[[CaseT], bool] = lambda case: True
    outside: Callable[[CaseT], str] = lambda case: ""
    under_multiples: Callable[[CaseT, bool], Callable[[float], Result]] | None = None
    rebound_is_within: Callable[[CaseT, ResponseLimit], bool] = lambda case, limit: False


@dataclass(frozen=True)
class Kind(Generic[CaseT]):
    """All that the commands need to know about one kind of case.

    ``headline`` is the quantity on which methods are compared. ``parameters`` gives a case's
    dimensionless numbers from its ``sdof`` result; cases of one ``family`` share a calibration,
    and those of one ``group`` are held out together when it is judged. ``limits`` are those for which
    ``pi`` draws a curve unless it is given one. ``judged`` puts a method under the kind's limits.

    ``static_curves`` are the methods of ``pushover``, each given the displacement to reach. ``one_pulse``
    is the uniform load that does the work of a case's own; a kind that has it gets ``pi``, and needs no
    load for a pushover. Over ``arm``, in m, deflection is support rotation. ``likeness`` puts a case in
    words, by which measured tests that are like it are found.
    """

    methods: dict[str, Method[CaseT]]
    headline: str
    unit: str
    charts: Callable[["Analyses[CaseT]"], list["Chart"]]
    parameters: Callable[[CaseT, Result], dict[str, float]]
    family: Callable[[CaseT], str] = lambda case: str(case.kind)
    group: Callable[[CaseT], str] = lambda case: ""
    limits: Callable[[CaseT], Sequence[ResponseLimit]] = lambda case: ()
    cautions: Callable[["Analyses[CaseT]"], list[str]] = lambda analyses: []
    judged: Callable[[Method[CaseT]], Method[CaseT]] = lambda method: method
    static_curves: Mapping[str, Callable[["Analyses[CaseT]", float], "StaticCurve"]] = field(
        default_factory=dict
    )
    one_pulse: Callable[[CaseT], "Pulse"] | None = None
    arm: Callable[[CaseT], float] | None = None
    likeness: Callable[[CaseT], str] | None = None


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
    declined: dict[str, str] = field(default_factory=dict)
    _answers: dict[tuple[object, ...], object] = field(default_factory=dict)
    _spent: float = 0.0

    def result(self, method: str) -> Result:
        """A method's result. One that declines, or goes wrong in any way, has failed.

        If the case has a design limit, the result has been checked against it.
        """
        if method not in self.results:
            try:
                result = self.kind.methods[method].solve(self)
                if reason := self.kind.methods[method].outside(self.case):
                    result = replace(result, note=join_notes(f"{OUTSIDE}: {reason}", result.note))
            except NotApplicableError as refusal:
                self.declined[method] = str(refusal)
                result = Result("failed", note=f"{DECLINED}: {refusal}")
            except AnalysisError as failure:
                result = Result("failed", note=str(failure))
            except (ArithmeticError, LookupError, ValueError) as error:
                result = Result("failed", note=f"{type(error).__name__}: {error}")
            limit = self.case.design_limit
            self.results[method] = checked(result, limit) if limit else result
        return self.results[method]

    def require(self, method: str) -> Result:
        """A result that another method builds on, and fails or declines with."""
        result = self.result(method)
        if method in self.declined:
            raise NotApplicableError(self.declined[method])
        if result.status == "failed":
            raise AnalysisError(f"needs {method}, which failed: {result.note}")
        return result

    @cached_property
    def at_static_strength(self) -> "Analyses[CaseT]":
        """Those of the same case with no rate factors."""
        analysis = dict(self.case)["analysis"].model_copy(update={"strain_rate": "none"})
        return Analyses(
            self.case.model_copy(update={"analysis": analysis}), self.kind, self.options
        )

    def in_child(
        self, target: Callable[[CaseT, *Arguments], Value], *arguments: *Arguments
    ) -> Value:
        """``target(case, *arguments)`` in the child process, within what is left of the case's time."""
        key = (target, *arguments)
        if key not in self._answers:
            left, started = self.options.time_limit - self._spent, time.monotonic()
            if left <= 0:
                raise AnalysisError(
                    f"the case passed its time limit of {self.options.time_limit:g} s"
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
            raise AnalysisError(f"not converged: on a mesh twice as fine it has {fine.status}")
        added = {
            f"refined_{name}": fine.values[name],
            "discretisation_error": Measure(abs(result[name] / fine[name] - 1), "1"),
        }
        return replace(result, values={**result.values, **added})


def fe_method(summary: str, target: Callable[[CaseT, float], Result] | str) -> Method[CaseT]:
    """A method that is one function of the case and a fineness, run in the child process.

    The first release named it as text, ``module:function`` within ``fe_models``, which still works.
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
    outside: Callable[[CaseT], str] = lambda case: "",
) -> Method[CaseT]:
    """A method that needs only the case."""
    return Method(summary, lambda analyses: solve(analyses.case), uses_fe, by_default, outside)
