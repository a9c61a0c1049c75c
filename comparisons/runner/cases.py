"""Runs a case's methods, and collects their results and its warnings. Commands call :func:`analyse`."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.calibrated import shown_names
from comparisons.methods.method import Analyses, Kind, Options
from comparisons.methods.suction_check import suction_warnings
from comparisons.runner.rows import ResultRow, result_rows
from workbench.assessment.design_check import checked
from workbench.assessment.verdict import Verdict, verdict
from workbench.errors import InputError
from workbench.fields import tidy_key
from workbench.findings import Finding
from workbench.hints import spelt_as, suggest
from workbench.quantities import quantities as every_quantity
from workbench.quantities import quantity_named
from workbench.results import Result, failed
from workbench.schema.case import Case, CaseT


class Outcome(NamedTuple):
    """The results of one case by its methods.

    ``warnings`` are about the case, and are the same whichever methods run. ``omissions`` name the methods
    that would have run by default, but declined it. ``description`` is what a calibration needs to know.
    ``parts`` are the outcomes of a building's components, which a sweep does not keep.
    """

    case: str
    headline: str
    results: dict[str, Result]
    description: dict[str, float | str]
    warnings: Sequence[Finding] = ()
    omissions: Sequence[Finding] = ()
    parts: Sequence["Outcome"] = ()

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
    def is_final(self) -> bool:
        """A failure is tried again, and so is a result that rests on code which its key does not cover."""
        return not (
            self.has_failed or any(each.has("unhashed-import") for each in self.results.values())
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
        """A row for each method and quantity; of each of its parts, if it has any."""
        if self.parts:
            return [row for part in self.parts for row in part.rows()]
        return [
            row
            for method, result in self.results.items()
            for row in result_rows(self.case, method, result, self.headline, self.warnings)
        ]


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


def quantity_names(quantities: str | Sequence[str] | None, has_own: bool) -> tuple[str, ...]:
    """The quantities asked for, from a list or from text with commas.

    If a sweep ``has_own`` methods, they may give quantities that we do not know.
    """
    given = quantities.split(",") if isinstance(quantities, str) else quantities or ()
    known = [name for name in every_quantity() if "{" not in name]
    names = []
    for name in filter(None, (str(each).strip() for each in given)):
        names.append(tidy_key(name) if quantity_named(tidy_key(name)).unit else name)
        if not (has_own or quantity_named(names[-1]).unit):
            raise InputError(f"{name!r} is no quantity; {suggest(name, known)}", field="quantities")
    if quantities is not None and not names:
        raise InputError("names none; give one like peak_displacement", field="quantities")
    return tuple(dict.fromkeys(names))


def leading_quantity(kind: Kind[CaseT], quantities: Sequence[str]) -> str:
    """That on which methods are compared: the kind's own, unless only others are asked for."""
    return quantities[0] if quantities and kind.headline not in quantities else kind.headline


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


def needs_only_peaks(case: Case, options: Options, wanted: Collection[str]) -> bool:
    """Whether ``sdof`` may leave out the forces on the supports, and all that follows from them.

    A design check always needs them, and so does a calibration.
    """
    if (
        case.design
        or not options.quantities
        or any(name.endswith("-calibrated") for name in wanted)
    ):
        return False
    return kind_of(case).peak_quantities.issuperset(options.quantities)


def analyse(case: CaseT, options: Options) -> tuple[Analyses[CaseT], Outcome]:
    """Runs the methods. One that declines is a failed result if it was asked for, and else an omission."""
    analyses = analyses_for(case, options)
    kind = analyses.kind
    calibrated_from = options.calibration.method if options.calibration else "sdof"
    wanted = wanted_methods(case, options)
    analyses.only_peaks = needs_only_peaks(case, options, wanted)
    results = {name: analyses.result(name) for name in wanted}
    description, by_sdof = _description(case), analyses.results.get("sdof")
    if by_sdof and kind.headline in by_sdof and not options.quantities:
        description |= kind.parameters(case, by_sdof)
    warnings = list(case.load.warnings)
    if options.warns and not analyses.only_peaks:
        warnings += [*kind.warnings(analyses), *suction_warnings(analyses)]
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
    if options.quantities:
        results = {name: _only(each, options.quantities) for name, each in results.items()}
    headline = leading_quantity(kind, options.quantities)
    parts = _part_outcomes(analyses, results)
    return analyses, Outcome(case.name, headline, results, description, warnings, omissions, parts)


def _part_outcomes(analyses: Analyses[CaseT], methods: Collection[str]) -> list[Outcome]:
    found = {name: parts for name in methods if (parts := analyses.kind.parts(analyses, name))}
    outcomes = []
    for each in zip(*found.values(), strict=True):
        case, results = each[0].case, dict(zip(found, (part.result for part in each), strict=True))
        warnings = list(dict.fromkeys(warning for part in each for warning in part.warnings))
        outcomes.append(Outcome(case.name, kind_of(case).headline, results, {}, warnings))
    return outcomes


def _only(result: Result, quantities: Collection[str]) -> Result:
    kept = {name: each for name, each in result.values.items() if name in quantities}
    return result if len(kept) == len(result.values) else replace(result, values=kept)


def lost_outcome(case: Case, options: Options, cause: Finding) -> Outcome:
    """That of a case whose methods have all failed for one cause."""
    result = checked(failed(cause), ()) if case.design else failed(cause)
    results = dict.fromkeys(wanted_methods(case, options), result)
    headline = leading_quantity(kind_of(case), options.quantities)
    return Outcome(case.name, headline, results, _description(case))


def run_methods(case: CaseT, *methods: str) -> Analyses[CaseT]:
    """A case's analyses, with these methods already run."""
    analyses = analyses_for(case)
    for method in methods:
        analyses.result(method)
    return analyses
