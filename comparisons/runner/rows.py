"""One case through its methods, as rows of the table that everything else is built on."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from comparisons.kinds import analyses_for, kind_of
from comparisons.methods.method import DECLINED, Analyses, Kind, Options
from comparisons.report.summary import Reading
from workbench.errors import InputError
from workbench.hints import spelt_as, suggest
from workbench.loads.shapes import HistoryLoad
from workbench.results import WARNING, Result, join_notes
from workbench.schema.case import Case, CaseT

COLUMNS = list(Reading._fields)
Row = tuple[str, str, str, float | None, str, str, str, float | None, float | None]


class Outcome(NamedTuple):
    """What is kept of one case: its rows, and what a calibration needs to know about it."""

    rows: list[Row]
    description: dict[str, float | str]
    warnings: list[str]

    @property
    def has_failed(self) -> bool:
        """Whether any method failed, other than by declining the case."""
        return any(row[5] == "failed" and not row[6].startswith(DECLINED) for row in self.rows)

    def packed(self) -> tuple[object, ...]:
        """For the store: without the case's name, and with what a method's rows share said once."""
        shared = groupby(self.rows, itemgetter(1, 5, 6))
        methods = [(*key, [(*row[2:5], *row[7:]) for row in rows]) for key, rows in shared]
        return methods, self.description, self.warnings

    @classmethod
    def unpacked(cls, name: str, methods: list[Any], *rest: Any) -> "Outcome":
        """From a case's name and what :meth:`packed` gave."""
        rows = [
            (name, method, quantity, value, unit, status, note, lower, upper)
            for method, status, note, values in methods
            for quantity, value, unit, lower, upper in values
        ]
        return cls(rows, *rest)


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


def result_rows(case: Case, method: str, result: Result, *warnings: str) -> list[Row]:
    """A result with no headline value still has that row, empty, to carry its status."""
    kind, name, status = kind_of(case), case.name, result.status
    note = join_notes(result.note, *warnings)
    rows: list[Row] = [
        (name, method, quantity, float(value), unit, status, note, lower, upper)
        for quantity, (value, unit, lower, upper) in result.values.items()
    ]
    if kind.headline not in result.values:
        rows.insert(0, (name, method, kind.headline, None, kind.unit, status, note, None, None))
    return rows


def history_of(case: Case) -> HistoryLoad | None:
    """The case's load, if it is a history."""
    load = vars(case)["load"]
    return load if isinstance(load, HistoryLoad) else None


def analyse(case: CaseT, options: Options) -> tuple[Analyses[CaseT], Outcome]:
    """Runs the methods. One that declines is a failed row if it was asked for, else a warning.

    Warnings about the case itself are the same whichever methods run, and end each row's note.
    """
    analyses = analyses_for(case, options)
    kind, corrected = analyses.kind, options.calibration.method if options.calibration else "sdof"
    results = {name: analyses.result(name) for name in wanted_methods(case, options)}
    description: dict[str, float | str] = {"family": kind.family(case), "group": kind.group(case)}
    own = analyses.results.get("sdof")
    if own and kind.headline in own.values:
        description |= kind.parameters(case, own)
    # On a copy, so that an analysis which only a warning needs is in no figure.
    cautions = kind.cautions(replace(analyses, results=dict(analyses.results)))
    cautions += history.warnings if (history := history_of(case)) else ()
    warnings, said = list(cautions), [WARNING + caution for caution in cautions]
    for name, reason in analyses.declined.items():
        if name in results and name not in options.methods:
            del results[name]
            warnings.append(f"{name} does not apply: {reason}")
            if name == "sdof-calibrated" and corrected in results:
                note = join_notes(results[corrected].note, f"not calibrated: {reason}")
                results[corrected] = replace(results[corrected], note=note)
    rows = [
        row for name, result in results.items() for row in result_rows(case, name, result, *said)
    ]
    return analyses, Outcome(rows, description, warnings)
