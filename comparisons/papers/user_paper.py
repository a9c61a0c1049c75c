"""The ledger and figures of a user's own paper, from its folder."""

import logging
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from comparisons.kinds import kind_of
from comparisons.measured.readings import Combination, combinations
from comparisons.methods.method import Analyses, Options
from comparisons.methods.user_method import UserMethod
from comparisons.papers.curve_verdict import Tracing, overlaid
from comparisons.papers.digitised_curves import read_digitised
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    Trial,
    beside,
    compare,
    si_unit_of,
    without_peak,
)
from comparisons.papers.paper_file import PAPER_FILE, PaperFile, PublishedCurve, Value, read_paper
from comparisons.papers.trials import choosing, closest, misfit
from comparisons.papers.user_values import Stated, read_values
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import analyse, method_names
from comparisons.runner.workers import run_all
from workbench.errors import InputError, as_input_error
from workbench.fields import tidy_key
from workbench.findings import Finding, in_words
from workbench.hints import suggest
from workbench.io.numbers import parse_number, split_number
from workbench.io.text import in_any_case, toml_files
from workbench.io.workbooks import on_sheet
from workbench.results import value_of
from workbench.schema.case import CASE_FORMAT, Case
from workbench.source import CaseSource, fingerprint

log = logging.getLogger("blastbench")
_MOST_RESPONSES = 12
_MOTIONS = ("displacement", "motion")  # Each kind has a figure of one of these names.


@dataclass
class PaperCase:
    """One case, with every method that is asked of it. ``Cases.run`` fills in the last three fields."""

    case: Case
    label: str
    methods: tuple[str, ...] = ()
    finished: tuple[str, ...] = ()
    analyses: Analyses[Case] = field(init=False)
    warnings: list[Finding] = field(init=False)


Asked = tuple[PaperCase, tuple[str, ...]]  # The case of a value or a curve, and its methods.


class Cases:
    """The cases that a paper refers to.

    Call ``ask`` for each case and then ``run``, so that mistakes are found before any analysis starts.
    """

    def __init__(self, paper: PaperFile, file: Path, own: tuple[UserMethod, ...]) -> None:
        self._file, self._folder, self._own = file, file.parent, own
        self._written: dict[str, CaseSource] = {}
        for number, data in enumerate(paper.case, start=1):
            where, name = f"{file} case {number}", str(data.get("name", ""))
            if not name or name in self._written:
                raise InputError("must be given, and differ from the others'", where, "name")
            source = CaseSource.of({"format": CASE_FORMAT} | data)
            self._written[name] = replace(source, label=where, folder=file.parent)
        self._files = sorted(
            set(toml_files(self._folder)) - {file, in_any_case(self._folder / PAPER_FILE)}
        )
        self._read: dict[str, CaseSource] = {}
        self.queued: dict[str, PaperCase] = {}  # By the case's fingerprint.

    def _source(self, name: str, where: str) -> CaseSource:
        if name not in self._read:
            self._read[name] = self._find(name, where)
        return self._read[name]

    def _find(self, name: str, where: str) -> CaseSource:
        if name in self._written:
            return self._written[name]
        for path in map(in_any_case, (self._folder / f"{name}.toml", self._folder / name)):
            if path.is_file():
                return CaseSource.of(path)
        named = [each for each in map(CaseSource.of, self._files) if each.data["name"] == name]
        if len(named) == 1:
            return named[0]
        known = [*self._written, *(path.stem for path in self._files)]
        mend = suggest(name, known) if known else f"add {name}.toml to the folder"
        raise InputError(f"{name!r} does not name one case; {mend}", where, "case")

    def _methods_for(self, case: Case) -> tuple[UserMethod, ...]:
        return tuple(each for each in self._own if each.kind == case.kind)

    def case_under(
        self, name: str, changes: dict[str, Any], where: str, reading: Combination
    ) -> Case:
        """Make a case. What its row states, in ``changes``, is not altered by a reading."""
        source = self._source(name, where)
        if reading.changes(name):
            source = replace(
                source, label=f"{self._file}, case {name!r} under the reading {reading.name!r}"
            )
            return reading.validated(source, name, changes).parse()
        return (source.with_values(changes, where) if changes else source).parse()

    def ask(
        self,
        given: Value | PublishedCurve,
        label: str,
        changes: dict[str, Any],
        where: str,
        reading: Combination,
    ) -> Asked:
        """Check and queue the case and the methods of a published value or curve, and return both."""
        case = self.case_under(given.case, changes, where, reading)
        with as_input_error(where):
            names = method_names(given.method, kind_of(case, self._methods_for(case))) or ("fe",)
        queued = self.queued.setdefault(fingerprint(case), PaperCase(case, label))
        queued.methods = tuple(dict.fromkeys(queued.methods + names))
        return queued, names

    def run(self) -> None:
        """Analyse the queued cases that are not yet done, in parallel."""

        def work(each: PaperCase) -> None:
            options = Options(each.methods, user_methods=self._methods_for(each.case))
            each.analyses, outcome = analyse(each.case, options)
            each.warnings, each.finished = outcome.all_warnings, each.methods

        run_all(work, [each for each in self.queued.values() if each.finished != each.methods])


def _label(stated: Stated) -> str:
    def brief(value: object) -> str:
        number, unit = split_number(str(value))
        return f"{parse_number(number):g} {unit}".strip() if number else str(value)

    changed = (f"{field} {brief(value)}" for field, value in stated.changes.items())
    return stated.given.label or ", ".join((stated.given.case, *changed))


def _entry(stated: Stated, case: PaperCase, method: str) -> Entry:
    """Judge one published value against one method's result."""
    analyses = case.analyses
    given, result, kind = stated.given, analyses.results[method], analyses.kind
    quantity = tidy_key(given.quantity) or kind.headline
    known = {name: m.unit for each in analyses.results.values() for name, m in each.values.items()}
    known[kind.headline] = kind.unit
    if quantity not in known and result.status == "ok":
        problem = f"{quantity!r} is no result of {method}; {suggest(quantity, known)}"
        raise InputError(problem, stated.where, "quantity")
    with as_input_error(stated.where, "value"):
        unit = known.get(quantity) or si_unit_of(stated.amount("value")[1])
    label, value = f"{_label(stated)}: {method}", stated.in_si("value", unit)
    printed = Printed(given.item, label, quantity, value, unit, note=given.note)
    computed = value_of(result, quantity)
    warned = "the case has warnings" if case.warnings else ""
    note = in_words(without_peak(result) or in_words(*result.findings), warned)
    if math.isnan(value):
        return beside(printed, computed, in_words("no value is given", note), given.inputs)
    if math.isnan(computed) and result.status == "ok":
        note = in_words(f"{method} does not give it", note)
    slip = "" if math.isnan(computed) else given.misprint
    return compare(printed, computed, stated.tolerance(unit), given.inputs, note, slip)


def _with_curve(
    found: Reproduction, tracing: Tracing, analyses: Analyses[Case], method: str, system: str
) -> Reproduction:
    """Judge a digitised curve against one method. If that collapsed or failed, the curve differs."""
    result, words = analyses.results[method], f"{tracing.words}, {method}"
    if result.status == "ok":
        return overlaid(found, replace(tracing, words=words), system)
    printed = Printed(tracing.item, f"{tracing.file.name}: {words}", "curve", math.nan, "1")
    entry = beside(printed, math.nan, without_peak(result), tracing.inputs)
    return found + Reproduction([entry._replace(verdict="differs", evidence="analysis")])


def _tracing(curve: PublishedCurve, folder: Path) -> Tracing:
    file, tolerance = in_any_case(folder / curve.file), Tolerance(curve.tolerance, curve.reason)
    digitised = read_digitised(on_sheet(file, curve.sheet), curve.dataset)
    return Tracing(curve.item, "", file, digitised, curve.units, tolerance, curve.inputs)


def _parity_chart(name: str, judged: Iterable[tuple[str, Entry]]) -> Chart:
    """Plot an item's computed values against the published ones, in a panel for each quantity."""
    groups: dict[tuple[str, str], dict[str, list[tuple[float, float]]]] = {}
    methods: dict[str, int] = {}
    for method, entry in judged:
        if np.isfinite(entry.published + entry.computed):
            by_method = groups.setdefault((entry.quantity, entry.unit), {})
            by_method.setdefault(method, []).append((entry.published, entry.computed))
            methods.setdefault(method, len(methods))
    panels = []
    for (quantity, unit), by_method in groups.items():
        every = np.concatenate(list(by_method.values()))
        ends = 1.1 * np.array([min(every.min(), 0.0), max(every.max(), 0.0)])
        lines = [Line("equal", ends, ends, "guide")]
        for method, pairs in by_method.items():
            theirs, own = np.array(pairs).T
            lines.append(Line(method, theirs, own, "points", methods[method]))
        panels.append(Panel(Axis("Published", unit), Axis("Ours", unit), lines, quantity))
    return Chart(name, "Each value that both the paper and our analysis have.", panels)


def _charts(analyses: Analyses[Case]) -> dict[str, Chart]:
    """The figures of a case's report by name, with the motion first."""
    charts = sorted(analyses.kind.charts(analyses), key=lambda chart: chart.name not in _MOTIONS)
    return {chart.name: chart for chart in charts if chart.panels}


def _panel_for(curve: PublishedCurve, analyses: Analyses[Case], where: str) -> Panel:
    """The panel of the case's own report on which a curve belongs."""
    charts = _charts(analyses)
    shows = curve.shows or next(iter(charts))
    if shows not in charts:
        raise InputError(f"{shows!r} is not drawn; {suggest(shows, charts)}", where, "shows")
    panels = {(each.title or each.y.label).lower(): each for each in charts[shows].panels}
    name = curve.panel.lower() or next(iter(panels))
    if name not in panels:
        raise InputError(f"{name!r} is not drawn; {suggest(name, panels)}", where, "panel")
    return replace(panels[name], title=f"{curve.case}, {name if len(panels) > 1 else shows}")


class UserPaper:
    """A user's paper, read and checked, which can be judged under any of its readings."""

    def __init__(self, path: Path, system: str, plugins: Plugins) -> None:
        self.file = file = in_any_case(path / PAPER_FILE) if path.is_dir() else path
        self.paper, self.system = read_paper(file), system
        self.values = read_values(self.paper, file)
        self.cases = Cases(self.paper, file, tuple(user_methods(plugins)))
        if not self.values and not self.paper.curve:
            mend = "name their table values.csv, or run blastbench new paper"
            raise InputError(f"has no published values; {mend}", str(path))
        self.curves = {
            f"{file} curve {n}": each for n, each in enumerate(self.paper.curve, start=1)
        }
        self.tracings = [_tracing(curve, file.parent) for curve in self.paper.curve]

    def _every_case(self, reading: Combination) -> list[Case]:
        uses = [(each.given.case, each.changes, each.where) for each in self.values]
        uses += [(curve.case, {}, where) for where, curve in self.curves.items()]
        return [self.cases.case_under(*use, reading) for use in uses]

    def readings(self) -> list[Combination]:
        """Check each declared reading, and return the combinations of them that make valid cases."""
        declared = self.paper.reading
        if not declared:
            return [Combination()]
        every, given = combinations(declared, str(self.file)), self._every_case(Combination())
        used = [each.given.case for each in self.values] + [c.case for c in self.paper.curve]
        for number, reading in enumerate(declared, start=1):
            where = f"{self.file} reading {number}"
            for name in (name for name in reading.cases if name not in used):
                problem = f"{name!r} is the case of no value or curve; {suggest(name, set(used))}"
                raise InputError(problem, where, "cases")
            if self._every_case(Combination((reading,))) == given:
                log.warning(f"{where}: changes no case, since each has or states those values")
        valid = []
        for each in every:
            try:
                self._every_case(each)
            except InputError as error:
                log.warning(f"a combination is left out, since it makes no valid case: {error}")
            else:
                valid.append(each)
        return valid

    def ask(self, reading: Combination, values: Iterable[Stated]) -> list[Asked]:
        """Queue the analyses of these values."""
        return [self.cases.ask(v.given, _label(v), v.changes, v.where, reading) for v in values]

    def misfits(self, readings: Sequence[Combination]) -> dict[Combination, float]:
        """Run each reading on the values that are named to choose one, and return its misfit on them."""
        named = [each for each in self.values if each.given.chooses]
        asked = {reading: self.ask(reading, named) for reading in readings}
        self.cases.run()
        return {r: misfit([e for _, e in _judged(named, own)]) for r, own in asked.items()}

    def ask_all(self, reading: Combination) -> tuple[list[Asked], list[Asked]]:
        """Queue the analyses of every value, and of every curve."""
        curves = [self.cases.ask(c, c.case, {}, where, reading) for where, c in self.curves.items()]
        return self.ask(reading, self.values), curves

    def under(self, reading: Combination) -> Reproduction:
        """Judge and draw the paper under one reading."""
        of_values, of_curves = self.ask_all(reading)
        self.cases.run()
        judged = _judged(self.values, of_values)
        cases = list({id(case): case for case, _ in of_values + of_curves}.values())

        # Draw the figures that take digitised curves, a parity plot for each item, and each case's response.
        panels: dict[str, dict[str, Panel]] = {}  # By item and title.
        overlays = []
        for (where, curve), tracing, (case, methods) in zip(
            self.curves.items(), self.tracings, of_curves, strict=True
        ):
            panel = _panel_for(curve, case.analyses, where)
            panels.setdefault(curve.item, {})[panel.title] = panel
            overlays += [(replace(tracing, words=panel.title), case.analyses, m) for m in methods]
        caption = "The digitised points over ours."
        charts = {item: Chart(item, caption, list(own.values())) for item, own in panels.items()}
        for item in dict.fromkeys(entry.item for _, entry in judged):
            name = f"{item} values" if item in charts else item
            charts[name] = _parity_chart(name, ((m, e) for m, e in judged if e.item == item))
        responses = [
            replace(chart.panels[0], title=each.label)
            for each in cases[:_MOST_RESPONSES]
            for chart in list(_charts(each.analyses).values())[:1]
        ]
        caption = f"The response of each case, up to {_MOST_RESPONSES} of them."
        charts.setdefault("responses", Chart("responses", caption, responses))
        found = Reproduction([entry for _, entry in judged], list(charts.values()))

        if rows := [(case.label, str(each)) for case in cases for each in case.warnings]:
            table = pd.DataFrame(rows, columns=["case", "warning"])
            found.tables["warnings"] = "What our models leave out of these cases.", table

        # Overlay and judge the digitised curves.
        for overlay in overlays:
            found = _with_curve(found, *overlay, self.system)
        return replace(found, entries=[e._replace(reading=reading.name) for e in found.entries])


def _judged(values: Sequence[Stated], asked: Sequence[Asked]) -> list[tuple[str, Entry]]:
    """Judge each published value by each of its methods, unless it is used to choose the reading."""
    return [
        (method, choosing(entry) if stated.given.chooses else entry)
        for stated, (case, methods) in zip(values, asked, strict=True)
        for method in methods
        for entry in [_entry(stated, case, method)]
    ]


def reproduce_folder(
    path: Path, system: str, plugins: Plugins = None, every_reading: bool = False
) -> Reproduction:
    """Reproduce the paper in a folder, or in a file laid out like ``paper.toml``.

    Unless ``every_reading`` is asked for, the readings that are not chosen are run only on the values that
    choose among them.
    """
    # Read and check every input, and only then run the analyses.
    paper = UserPaper(path, system, plugins)
    readings, choosers = paper.readings(), sum(each.given.chooses for each in paper.values)
    paper.ask_all(readings[0])
    if not every_reading:
        paper.cases.queued.clear()  # Those were only checked: another reading may be chosen.
    for reading in readings if every_reading else ():
        paper.ask_all(reading)
    misfits = paper.misfits(readings)
    chosen = closest(misfits)
    judged = {each: paper.under(each) for each in (readings if every_reading else [chosen])}

    found = judged[chosen]
    if len(readings) > 1:
        entries = {reading: each.entries for reading, each in judged.items()}
        chosen_on = "the values marked chooses" if choosers else ""
        found.trials = [Trial("the paper", misfits, chosen, chosen_on, entries)]
    if "warnings" in found.tables:  # Log them, as ``run`` does.
        for label, warning in found.tables["warnings"][1].itertuples(index=False):
            log.warning(f"{label}: {warning}")
    found.citation, found.shows = paper.paper.citation, {entry.item: "" for entry in found.entries}
    numbers = [(e.item, e.case, e.quantity, e.published, e.computed) for e in found.entries]
    return replace(found, inputs_hash=fingerprint(list(paper.cases.queued), numbers))
