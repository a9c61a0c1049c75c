"""From a user's folder to its ledger and figures."""

import logging
import math
from dataclasses import replace
from pathlib import Path

import pandas as pd

from comparisons.methods.method import Analyses
from comparisons.papers import user_figures as figures
from comparisons.papers.curve_overlay import Tracing, overlaid
from comparisons.papers.digitised_curves import read_digitised
from comparisons.papers.ledger import (
    Entry,
    Printed,
    Reproduction,
    Tolerance,
    beside,
    compare,
    si_unit_of,
    without_peak,
)
from comparisons.papers.paper_file import PAPER_FILE, PublishedCurve, read_paper
from comparisons.papers.user_cases import Cases
from comparisons.papers.user_values import Stated, read_values
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.report.charts import Chart
from workbench.errors import InputError
from workbench.fields import tidy_key
from workbench.findings import in_words
from workbench.hints import suggest
from workbench.io.numbers import parse_number, split_number
from workbench.results import value_of
from workbench.schema.case import Case
from workbench.source import fingerprint

log = logging.getLogger("blastbench")
_MOST_RESPONSES = 12


def _label(stated: Stated) -> str:
    def brief(value: object) -> str:
        number, unit = split_number(str(value))
        return f"{parse_number(number):g} {unit}".strip() if number else str(value)

    changed = (f"{field} {brief(value)}" for field, value in stated.changes.items())
    return stated.given.label or ", ".join((stated.given.case, *changed))


def _entry(stated: Stated, analyses: Analyses[Case], method: str, is_warned: bool) -> Entry:
    given, result, kind = stated.given, analyses.results[method], analyses.kind
    quantity = tidy_key(given.quantity) or kind.headline
    known = {name: m.unit for each in analyses.results.values() for name, m in each.values.items()}
    known[kind.headline] = kind.unit
    if quantity not in known and result.status == "ok":
        problem = f"{quantity!r} is no result of {method}; {suggest(quantity, known)}"
        raise InputError(problem, stated.where, "quantity")
    try:
        unit = known.get(quantity) or si_unit_of(stated.amount("value")[1])
    except ValueError as error:
        raise InputError(str(error), stated.where, "value") from None
    label, value = f"{_label(stated)}: {method}", stated.in_si("value", unit)
    printed = Printed(given.item, label, quantity, value, unit, note=given.note)
    computed = value_of(result, quantity)
    note = in_words(
        without_peak(result) or in_words(*result.findings),
        "the case has warnings" if is_warned else "",
    )
    if math.isnan(value):
        return beside(printed, computed, given.inputs, in_words("no value is given", note))
    if math.isnan(computed) and result.status == "ok":
        note = in_words(f"{method} does not give it", note)
    slip = "" if math.isnan(computed) else given.misprint
    return compare(printed, computed, stated.tolerance(unit), given.inputs, note, slip)


def _with_curve(
    found: Reproduction, tracing: Tracing, analyses: Analyses[Case], method: str, system: str
) -> Reproduction:
    """A method that collapsed or failed has no curve to agree with."""
    result = analyses.results[method]
    if result.status == "ok":
        return overlaid(found, replace(tracing, words=f"{tracing.words}, {method}"), system)
    label = f"{tracing.file.name}: {tracing.words}, {method}"
    entry = beside(
        Printed(tracing.item, label, "curve", math.nan, "1"),
        math.nan,
        tracing.inputs,
        without_peak(result),
    )
    return found + Reproduction([entry._replace(verdict="differs", evidence="analysis")])


def _tracing(curve: PublishedCurve, folder: Path) -> Tracing:
    file, tolerance = folder / curve.file, Tolerance(curve.tolerance, curve.reason)
    digitised = read_digitised(file, curve.dataset)
    return Tracing(curve.item, "", file, digitised, curve.units, tolerance, curve.inputs)


def _warnings(cases: Cases, labels: dict[str, str]) -> dict[str, tuple[str, pd.DataFrame]]:
    """They are logged too, as ``run`` logs them."""
    rows = [(label, each) for key, label in labels.items() for each in cases.warnings[key]]
    for label, warning in rows:
        log.warning(f"{label}: {warning}")
    table = pd.DataFrame(rows, columns=["case", "warning"])
    return {"warnings": ("What our models leave out of these cases.", table)} if rows else {}


def reproduce_folder(path: Path, system: str, plugins: Plugins = None) -> Reproduction:
    """The paper in a folder, or in a file laid out as ``paper.toml`` is."""
    file = path / PAPER_FILE if path.is_dir() else path
    paper = read_paper(file)
    values, cases = read_values(paper, file), Cases(paper, file, tuple(user_methods(plugins)))
    if not values and not paper.curve:
        problem = (
            "has no published values; name their table values.csv, or run blastbench new paper"
        )
        raise InputError(problem, str(path))
    places = [f"{file} curve {number}" for number in range(1, len(paper.curve) + 1)]
    tracings = [_tracing(curve, file.parent) for curve in paper.curve]
    of_values = [cases.ask(v.given.case, v.changes, v.given.method, v.where) for v in values]
    of_curves = [
        cases.ask(c.case, {}, c.method, at) for c, at in zip(paper.curve, places, strict=True)
    ]
    cases.run()

    judged = [
        (method, _entry(stated, cases.analyses[key], method, bool(cases.warnings[key])))
        for stated, (key, methods) in zip(values, of_values, strict=True)
        for method in methods
    ]
    panels = [
        figures.panel_for(curve, cases.analyses[key], where)
        for curve, (key, _), where in zip(paper.curve, of_curves, places, strict=True)
    ]
    charts = {}
    for item in dict.fromkeys(curve.item for curve in paper.curve):
        own = zip(paper.curve, panels, strict=True)
        distinct = {each.title: each for curve, each in own if curve.item == item}
        charts[item] = Chart(item, "The digitised points over ours.", list(distinct.values()))
    for item in dict.fromkeys(entry.item for _, entry in judged):
        name = f"{item} values" if item in charts else item
        charts[name] = figures.parity(name, (each for each in judged if each[1].item == item))
    labels: dict[str, str] = {}
    written = [*map(_label, values), *(curve.case for curve in paper.curve)]
    for label, (key, _) in zip(written, of_values + of_curves, strict=True):
        labels.setdefault(key, label)
    responses = [
        figures.response(cases.analyses[key], label)
        for key, label in list(labels.items())[:_MOST_RESPONSES]
    ]
    caption = f"The response of each case, up to {_MOST_RESPONSES} of them."
    charts.setdefault("responses", Chart("responses", caption, responses))

    found = Reproduction(
        [entry for _, entry in judged], list(charts.values()), _warnings(cases, labels)
    )
    for tracing, panel, (key, methods) in zip(tracings, panels, of_curves, strict=True):
        placed = replace(tracing, words=panel.title)
        for method in methods:
            found = _with_curve(found, placed, cases.analyses[key], method, system)
    return replace(
        found,
        citation=paper.citation,
        shows=dict.fromkeys((entry.item for entry in found.entries), ""),
        inputs_hash=fingerprint(list(cases.analyses), [each[:5] for each in found.entries]),
    )
