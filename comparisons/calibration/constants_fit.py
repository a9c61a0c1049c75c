"""The fit of a method's own constants to cases whose answers are known, and its cross-validation."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from comparisons.calibration.estimation import Estimate, Estimation, Rows
from comparisons.calibration.interval import fit_interval, held_out_widths
from comparisons.calibration.known_answers import KnownAnswers
from comparisons.calibration.ranges import split_ranges, varies
from comparisons.calibration.regression import Groups, folds
from comparisons.calibration.training_set import LEAST_GROUPS
from comparisons.kinds import kind_of
from comparisons.methods.calibration_file import Calibration, FittedConstant
from comparisons.methods.constants import Constants
from comparisons.methods.method import Analyses, Kind, Options
from comparisons.methods.own_parameters import model_settings, own_parameters
from comparisons.methods.plugin_adapter import plugin_method
from comparisons.methods.user_method import UserMethod, stamps
from comparisons.report.agreement import statistics
from workbench.curves import Array
from workbench.errors import InputError, ReasonedError, solver_failures
from workbench.findings import in_words
from workbench.hints import spelt_as, suggest
from workbench.results import Result, value_of
from workbench.schema.case import Case

_LEAST_CASES, _CASES_PER_CONSTANT = 5, 3


@dataclass(frozen=True)
class ConstantsFit:
    """``method`` on those of the cases that are within its range. ``chosen`` limits what is fitted."""

    known: KnownAnswers
    method: str
    chosen: Sequence[str] = ()
    user_methods: tuple[UserMethod, ...] = ()

    def __post_init__(self) -> None:
        label, cases = self.known.label, self.known.cases
        if len({kind_of(case).family(case) for case in cases}) > 1:
            raise InputError("mixes families of cases; fit each by itself", label)
        if self.method not in self.kind.methods:
            hint = suggest(self.method, self.kind.methods)
            problem = f"{self.method!r} is not loaded; give its file with --plugin, or {hint}"
            raise InputError(problem, label, "method")
        if self.method == self.known.reference:
            raise InputError(f"{self.method!r} is the reference; fit to another", label, "method")
        least = max(_LEAST_CASES, _CASES_PER_CONSTANT * len(self.constants))
        if (count := len(self.cases)) < least:
            problem = f"has {count} cases that {self.method} covers and that have a reference"
            why = f" ({self.example(self.left_out)})" if self.left_out else ""
            raise InputError(f"{problem}{why}; give at least {least}", label)

    @cached_property
    def kind(self) -> Kind[Case]:
        """That of the cases, with the user's methods."""
        return kind_of(self.known.cases[0], self.user_methods)

    @cached_property
    def constants(self) -> Constants:
        """Those that are fitted."""
        case = self.known.cases[0]
        declared = self.kind.methods[self.method].constants(case)
        if not declared:
            able = [name for name, each in self.kind.methods.items() if each.constants(case)]
            mend = "declare them with constants= of @blastbench.method"
            mend += f", or choose {' or '.join(able)}" if able else ""
            raise InputError(f"{self.method!r} has no constants; {mend}", field="method")
        names = [spelt_as(name, declared) for name in self.chosen]
        for name in set(names) - set(declared):
            problem = f"{name!r} is no constant of {self.method}; {suggest(name, declared)}"
            raise InputError(problem, field="--constants")
        return {name: each for name, each in declared.items() if name in names or not names}

    def _result(self, case: Case, values: Mapping[str, float]) -> Result:
        """As ``run`` gives it, with the kind's rules of collapse, but without the design check."""
        method = self.kind.methods[self.method]
        fitted = replace(method, solve=lambda each: each.with_constants(self.method, values))
        kind = replace(self.kind, methods=self.kind.methods | {"": fitted})
        return Analyses(case.model_copy(update={"design": None}), kind, Options()).result("")

    @cached_property
    def _at_defaults(self) -> dict[int, Result]:
        """By the place of each case that has a reference."""
        places = np.flatnonzero(self.known.values > 0).tolist()
        return {place: self._result(self.known.cases[place], {}) for place in places}

    @cached_property
    def left_out(self) -> dict[int, Result]:
        """Those that are not fitted to, with the result that says why. One that collapses still is."""
        return {
            place: result
            for place, result in self._at_defaults.items()
            if result.status == "failed" or result.has("outside-range")
        }

    @property
    def failures(self) -> dict[int, Result]:
        """Those of them that are within the method's range."""
        return {
            place: result
            for place, result in self.left_out.items()
            if not (result.has("declined") or result.has("outside-range"))
        }

    def example(self, results: Mapping[int, Result]) -> str:
        """The first of some cases, with what its result says."""
        place, result = next(iter(results.items()))
        reasons = [
            each for each in result.findings if each.code == "outside-range"
        ] or result.findings
        return f"{self.known.names[place]}: {in_words(*reasons) or result.status}"

    def missed_collapses(self, values: Mapping[str, float]) -> int:
        """The cases within its range in which the reference collapses, and these constants give a peak."""
        results = (self._result(self.known.cases[place], values) for place in self.known.collapsed)
        return sum(each.status == "ok" and not each.has("outside-range") for each in results)

    @cached_property
    def _places(self) -> list[int]:
        return [place for place in self._at_defaults if place not in self.left_out]

    @cached_property
    def cases(self) -> list[Case]:
        """Those that are fitted to."""
        return [self.known.cases[place] for place in self._places]

    @cached_property
    def reference(self) -> pd.Series:
        """Their known answers, by name."""
        names = pd.Index([self.known.names[place] for place in self._places], name="case")
        return pd.Series(self.known.values[self._places], names)

    def _headlines(self, results: Sequence[Result]) -> pd.Series:
        values = pd.Series([value_of(each, self.kind.headline) for each in results], dtype=float)
        return values.where(values > 0).set_axis(self.reference.index)

    @cached_property
    def unfitted(self) -> list[Result]:
        """The method's results for them, with its defaults."""
        return [self._at_defaults[place] for place in self._places]

    @property
    def predicted(self) -> pd.Series:
        """The headline quantity of those."""
        return self._headlines(self.unfitted)

    @cached_property
    def groups(self) -> Groups:
        """What is held out together: whole groups if there are enough, and otherwise single cases."""
        groups = np.array([self.known.groups[place] for place in self._places])
        return groups if len(set(groups)) >= LEAST_GROUPS else np.arange(len(groups))

    @cached_property
    def _bare_kind(self) -> Kind[Case]:
        """For the trials. What blastbench adds to a user's answer often costs more than the answer."""
        kind = self.kind
        bare = replace(
            kind, implied=lambda case, got: {} if kind.headline in got else kind.implied(case, got)
        )
        own = (each for each in self.user_methods if each.kind == self.cases[0].kind)
        return replace(
            kind, methods=kind.methods | {each.name: plugin_method(each, bare) for each in own}
        )

    def _errors(self, values: dict[str, float], rows: Rows) -> Array:
        found = np.full(len(rows), math.nan)
        for place in np.flatnonzero(rows):
            with suppress(ReasonedError), solver_failures():
                analyses = Analyses(self.cases[place], self._bare_kind)
                result = analyses.with_constants(self.method, values)
                found[place] = value_of(result, self.kind.headline)
        return np.asarray(np.log(np.where(found > 0, found, math.nan) / self.reference))[rows]

    @cached_property
    def _estimation(self) -> Estimation:
        return Estimation(self.constants, self._errors, self.groups)

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        """From all the cases, rounded as they are saved."""
        found = {}
        for name, each in self._estimation.estimates().items():
            low, high, _ = self.constants[name]
            value, lower, upper = (min(max(float(f"{x:.5g}"), low), high) for x in each[:3])
            found[name] = Estimate(value, lower, upper, each.findings)
        return found

    @cached_property
    def held_out_results(self) -> list[Result]:
        """Each case's result, with constants that were fitted without its group."""
        results: dict[int, Result] = {}
        for held_out in folds(self.groups):
            values = self._estimation.without(held_out)
            results |= {
                place: self._result(self.cases[place], values)
                for place in np.flatnonzero(held_out).tolist()
            }
        return [results[place] for place in sorted(results)]

    @cached_property
    def _fitted_results(self) -> list[Result]:
        values = {name: each.value for name, each in self.estimates.items()}
        return [self._result(case, values) for case in self.cases]

    @cached_property
    def _answered(self) -> Rows:
        """Which cases have an answer both held out and with the constants that are saved."""
        both = self._headlines(self.held_out_results) * self._headlines(self._fitted_results)
        if (count := both.count()) < LEAST_GROUPS:
            problem = (
                f"{self.method} has an answer for {count} cases once it is fitted; check its bounds"
            )
            raise InputError(problem, self.known.label)
        return np.asarray(both.notna())

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Those of the cases that have an answer, by the fitted method."""
        rows = [
            own_parameters(self.kind, self.cases[place], self._fitted_results[place].values)
            | model_settings(self.cases[place])
            for place in np.flatnonzero(self._answered)
        ]
        return pd.DataFrame(rows, self.reference.index[self._answered]).dropna(axis=1)

    @property
    def _varied(self) -> pd.DataFrame:
        return self.parameters[[name for name, each in self.parameters.items() if varies(each)]]

    @cached_property
    def _held_out_errors(self) -> Array:
        ratios = self._headlines(self.held_out_results) / self.reference
        return np.asarray(np.log(ratios))[self._answered]

    @cached_property
    def held_out(self) -> pd.DataFrame:
        """Each case's value and 90% interval, from a fit that did not see it."""
        value, spread = self._headlines(self.held_out_results), np.full(len(self.cases), math.nan)
        groups = self.groups[self._answered]
        groups = groups if len(set(groups)) > 1 else np.arange(len(groups))
        widths = held_out_widths(self._varied, self._held_out_errors, groups)
        spread[self._answered] = np.exp(widths)
        return pd.DataFrame({"value": value, "lower": value / spread, "upper": value * spread})

    @property
    def coverage(self) -> float:
        """The share of the known answers inside their held-out intervals."""
        return float(self.reference.between(self.held_out.lower, self.held_out.upper).mean())

    def calibration(self) -> Calibration:
        """The constants that are fitted to every case, and the interval from the held-out errors."""
        interval = fit_interval(self._varied, self._held_out_errors)
        ranges, others = split_ranges(self.parameters, self.parameters.columns)
        judged = statistics(np.exp(self._held_out_errors)) | {"coverage": self.coverage}
        return Calibration(
            format=1,
            family=self.kind.family(self.cases[0]),
            method=self.method,
            quantity=self.kind.headline,
            terms=(),
            half_width=interval.half_width,
            width_terms=interval.terms,
            ranges=ranges,
            other_ranges=others,
            held_out={name: round(value, 4) for name, value in judged.items()},
            provenance={**self.known.provenance, **stamps(self.user_methods, [self.method])},
            reference=self.known.reference,
            constants={
                name: FittedConstant(value=each.value, lower=each.lower, upper=each.upper)
                for name, each in self.estimates.items()
            },
            own_parameters=True,
        )
