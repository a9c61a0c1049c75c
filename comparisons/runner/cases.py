"""Runs a case's methods, and collects their results and its warnings. Commands call :func:`analyse`."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, Self

from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.calibrated import shown_names
from comparisons.methods.method import Analyses, Kind, Options
from comparisons.methods.suction_check import suction_warnings
from comparisons.runner.rows import ResultRow, result_rows
from workbench.assessment.design_check import checked
from workbench.assessment.verdict import Verdict, verdict
from workbench.checks import Check
from workbench.errors import InputError
from workbench.findings import Finding, finding_from_json
from workbench.hints import spelt_as, suggest
from workbench.results import Measure, Result, failed
from workbench.schema.case import Case, CaseT


class Outcome(NamedTuple):
    """The results of one case by its methods.

    ``warnings`` are about the case, and are the same whichever methods run. ``omissions`` name the methods
    that would have run by default, but declined it. ``description`` is what a calibration needs to know.
    """

    case: str
    headline: str
    results: dict[str, Result]
    description: dict[str, float | str]
    warnings: Sequence[Finding] = ()
    omissions: Sequence[Finding] = ()

    @property
    def all_warnings(self) -> list[Finding]:
        """What a user is warned of."""
        return [*self.warnings, *self.omissions]

    @property
    def has_failed(self) -> bool:
        """Whether any method failed, other than by declining the case."""
        return any(
            each.status == "failed" and not each.has("declined") for each in self.results.values()
        )

    @property
    def verdict(self) -> Verdict | None:
        """None if the case has no ``[design]`` block."""
        return verdict(self.results, len(self.all_warnings))

    def renamed(self, names: Mapping[str, str]) -> Self:
        """With some of its methods under other names."""
        return self._replace(
            results={names.get(key, key): each for key, each in self.results.items()}
        )

    def rows(self) -> list[ResultRow]:
        """A row for each method and quantity."""
        return [
            row
            for method, result in self.results.items()
            for row in result_rows(self.case, method, result, self.headline, self.warnings)
        ]

    def to_json(self) -> str:
        """For the store, which keeps no curves."""
        results = {
            name: (each.status, list(each.values.items()), each.findings, each.checks)
            for name, each in self.results.items()
        }
        kept = (
            self.case,
            self.headline,
            list(results.items()),
            list(self.description.items()),
            *self[-2:],
        )
        return json.dumps(kept, separators=(",", ":"), default=Finding.as_json)

    @classmethod
    def from_json(cls, text: str) -> Self:
        """From what :meth:`to_json` gave."""
        case, headline, kept, description, *warnings = json.loads(
            text, object_hook=finding_from_json
        )
        results = {
            method: Result(
                status,
                {name: Measure(*each) for name, each in values},
                findings=tuple(findings),
                checks=tuple(map(Check._make, checks)),
            )
            for method, (status, values, findings, checks) in kept
        }
        return cls(case, headline, results, dict(description), *warnings)


def method_names(methods: str | Sequence[str] | None, kind: Kind[CaseT]) -> tuple[str, ...]:
    """The methods asked for, from a list or from text with commas."""
    return chosen_names(methods, kind.methods, " (your own needs --plugin)")


def chosen_names(
    methods: str | Sequence[str] | None, known: Collection[str], hint: str = ""
) -> tuple[str, ...]:
    """The same, from among any names."""
    given = methods.split(",") if isinstance(methods, str) else methods or ()
    names = tuple(dict.fromkeys(spelt_as(name, known) for name in given if name.strip()))
    for name in names:
        if name not in known:
            problem = f"{name!r} is no method for this kind of case; {suggest(name, known)}"
            raise InputError(problem + hint, field="methods")
    return names


def wanted_methods(case: Case, options: Options) -> list[str]:
    """Those asked for, or those that run by default. A calibration brings its own method."""
    methods = kind_of(case, options.user_methods).methods
    names = list(options.methods) or [
        name for name, each in methods.items() if each.by_default(case) and not each.outside(case)
    ]
    if options.calibration and "sdof-calibrated" not in names:
        names.append("sdof-calibrated")
    return [name for name in names if options.only is None or name in options.only]


def _description(case: Case) -> dict[str, float | str]:
    return {"family": kind_of(case).family(case), "group": kind_of(case).group(case)}


def analyse(case: CaseT, options: Options) -> tuple[Analyses[CaseT], Outcome]:
    """Runs the methods. One that declines is a failed result if it was asked for, and else an omission."""
    analyses = analyses_for(case, options)
    kind = analyses.kind
    calibrated_from = options.calibration.method if options.calibration else "sdof"
    results = {name: analyses.result(name) for name in wanted_methods(case, options)}
    description, by_sdof = _description(case), analyses.results.get("sdof")
    if by_sdof and kind.headline in by_sdof:
        description |= kind.parameters(case, by_sdof)
    warnings = [*case.load.warnings, *kind.warnings(analyses), *suction_warnings(analyses)]
    omissions = []
    for name in [
        name for name in results if results[name].has("declined") and name not in options.methods
    ]:
        reason = results.pop(name).findings[0]["reason"]
        omissions.append(
            Finding(
                "method-omitted", method=shown_names(kind, options).get(name, name), reason=reason
            )
        )
        if name == "sdof-calibrated" and calibrated_from in results:
            results[calibrated_from] = results[calibrated_from].with_findings(
                Finding("not-calibrated", reason=reason)
            )
    return analyses, Outcome(case.name, kind.headline, results, description, warnings, omissions)


def lost_outcome(case: Case, options: Options, cause: Finding) -> Outcome:
    """That of a case whose methods have all failed for one cause."""
    result = checked(failed(cause), ()) if case.design else failed(cause)
    results = dict.fromkeys(wanted_methods(case, options), result)
    return Outcome(case.name, kind_of(case).headline, results, _description(case))


def run_methods(case: CaseT, *methods: str) -> Analyses[CaseT]:
    """A case's analyses, with these methods already run."""
    analyses = analyses_for(case)
    for method in methods:
        analyses.result(method)
    return analyses
