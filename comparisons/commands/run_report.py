"""The report of one run, in the order in which a checker reads it."""

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from comparisons.commands.histories import history_table
from comparisons.commands.inputs import input_sections
from comparisons.commands.pi_diagram import case_diagram
from comparisons.kinds.charts import overlay
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.checks import check_table
from comparisons.report.display import with_unit
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.sheet import COLUMNS, how_to_read, sheet_records, sheets
from comparisons.report.summary import (
    Results,
    comparison,
    every_quantity,
    in_reading_order,
    other_quantities,
    remarks,
    utilisations,
)
from comparisons.report.tables import to_csv
from comparisons.runner.cases import Outcome
from workbench.assessment.verdict import Verdict
from workbench.findings import in_words
from workbench.quantities import limited_quantities
from workbench.schema.case import Case, TitleBlock
from workbench.source import CaseSource

TONES = {"PASS": "holds", "FAIL": "fails", "NO VERDICT": "failed"}  # Of a verdict's banner.
_LEADING = ("sdof", "sdof-calibrated", "fe")
_ON_THE_SHEET = ("sdof-ufc", "sdof", "fe")
# The figures that lead, by name; a kind may have any of them.
_DRAWINGS, _SHAPES = ("structure", "section", "load"), ("shape", "deflected-deck")


def limit_in_words(case: Case, system: str) -> list[str]:
    if not (limit := case.design_limit):
        return []
    bounds = (
        f"{name} {with_unit(bound, limited_quantities()[name].unit, system)}"
        for name, bound in limit.bounds.items()
    )
    return [f"Checked against {limit.name}: {' and '.join(bounds)}, from {limit.source}."]


def _verdict(case: Case, table: pd.DataFrame, leading: Results, found: Verdict | None) -> Section:
    method, last = list(leading.items())[-1]
    state = f"By {method}: {in_words(*last.findings) or last.status}."
    banner = table.attrs.get(
        "verdict", f"No verdict, since the case has no [design] block. {state}"
    )
    text = [
        table.attrs["backing"],
        table.attrs["real_structure"],
        *limit_in_words(case, table.attrs["units"]),
    ]
    if multiple := table.attrs.get("load_multiple"):
        text.insert(0, multiple["note"])
    tone = TONES[found.standing] if found else ""
    return Section("Verdict", text, banner=(banner, tone), cautions=table.attrs["warnings"])


def _checks(outcome: Outcome, system: str) -> list[Section]:
    if not (found := outcome.verdict):
        return []
    listed = pd.DataFrame(check_table(outcome.results[found.method].checks, system))
    return [Section(f"The checks by {found.method}", table=listed, level=3)]


def _with_only(chart: Chart, methods: list[str], every: list[str]) -> Chart:
    others = set(every) - set(methods)
    panels = [
        replace(panel, lines=[line for line in panel.lines if line.label not in others])
        for panel in chart.panels
    ]
    return Chart(f"{chart.name}-recommended", f"The motion by {' and '.join(methods)}.", panels)


def on_the_sheet(results: Results, named: Collection[str]) -> Results:
    """The manual's method, which can be followed by hand; then ``sdof``, ``fe`` and any that was named."""
    order = dict.fromkeys((*_ON_THE_SHEET, *named))
    return {name: results[name] for name in order if name in results} or results


def sheet_sections(
    results: Results, system: str, part: str = "", is_first: bool = True
) -> list[Section]:
    """The calculation sheet of a case, or of one ``part`` of a run. The first says how to read them."""
    sections = []
    for method, sheet in sheets(results, system).items():
        result = results[method]
        text = [f"It also uses lines {sheet.shared}, above."] if sheet.shared else []
        text += (
            [f"It has collapsed: {in_words(*result.findings)}."] if result.status != "ok" else []
        )
        if wordy := [each for each in result.checks if None in (each.demand, each.capacity)]:
            listed = ", ".join(f"{each.name} ({each.outcome})" for each in wordy)
            text.append(f"These checks have no ratio to work out: {listed}.")
        sections.append(Section(f"By {method}", text, level=3, sheet=sheet))
    title = f"Calculation sheet: {part}" if part else "Calculation sheet"
    text = [how_to_read(system) if is_first else "Its lines are numbered afresh."]
    return [Section(title, text, starts_page=True), *sections] if sections else []


def title_block(case: Case, title: str) -> dict[str, str]:
    """Its entries by their labels. Those that the case leaves out are blank, to be filled in by hand."""
    entries = {name.capitalize(): text for name, text in case.title_block or TitleBlock()}
    return {"Project": entries.pop("Project"), "Case": title} | entries


def run_sections(
    source: CaseSource, analyses: Analyses[Case], outcome: Outcome, table: pd.DataFrame
) -> list[Section]:
    """Some of them may be empty."""
    system, every = table.attrs["units"], in_reading_order(outcome.results)
    methods = list(every)
    leading = (*_LEADING, *table.attrs["shown_as"].values())
    main = {name: result for name, result in every.items() if name in leading} or every
    has_others = len(main) < len(every)
    charts = {chart.name: chart for chart in analyses.kind.charts(analyses)}

    def taken(*names: str) -> list[Chart]:
        return [charts.pop(name) for name in names if name in charts]

    drawn = [
        name for name in main if name in ("sdof", "fe") or name not in leading or main[name].curves
    ]
    motion = [] if has_others else taken("displacement")
    if "displacement" in charts:
        motion = [_with_only(charts["displacement"], drawn, methods)]
    chosen = [
        (
            name,
            analyses.kind.methods[name].summary.replace("`", ""),
            "; ".join(every[name].assumptions),
        )
        for name in methods
    ]
    sections = [
        _verdict(analyses.case, table, main, outcome.verdict),
        *_checks(outcome, system),
        Section("The structure and its load", charts=taken(*_DRAWINGS)),
        Section("Response", table=pd.DataFrame(comparison(every, outcome.headline, system))),
        Section("Utilisation", table=pd.DataFrame(utilisations(every)), level=3),
        Section("Remarks", remarks(every, system), level=3),
        Section("Motion", charts=[*motion, *taken(*_SHAPES), *case_diagram(analyses)], level=3),
        Section(
            "At the supports",
            table=pd.DataFrame(every_quantity(every, system, "supports")),
            charts=taken("reaction"),
        ),
    ]
    return [
        *sections,
        *sheet_sections(on_the_sheet(every, analyses.options.methods), system),
        Section("More figures", charts=list(charts.values()), starts_page=True),
        Section(
            "Other quantities",
            table=pd.DataFrame(other_quantities(every, system)),
        ),
        Section("Methods", table=pd.DataFrame(chosen, columns=["method", "is", "and chose"])),
        *input_sections(source, analyses.case, system),
    ]


def _as_shown(analyses: Analyses[Case], shown_as: dict[str, str]) -> Analyses[Case]:
    """With a calibration of another method than ``sdof`` under that method's name."""
    if not (shown_as and (calibration := analyses.options.calibration)):
        return analyses
    how = "fitted constants" if calibration.constants else "a fitted correction"
    summary, methods = f"{calibration.method} with {how} and a 90% interval", analyses.kind.methods
    added = {name: replace(methods[row], summary=summary) for row, name in shown_as.items()}
    results = {shown_as.get(name, name): each for name, each in analyses.results.items()}
    return replace(analyses, kind=replace(analyses.kind, methods=methods | added), results=results)


def reaction_rows(analyses: Analyses[Case], outcome: Outcome) -> list[pd.DataFrame]:
    """Those of ``reactions.csv``, for each method that has them."""
    return [
        pd.DataFrame({"method": line.label, "time": line.x, "reaction": line.y})
        for line in overlay(analyses, "reaction", outcome.results)
    ]


def write_run_report(
    folder: OutputFolder,
    source: CaseSource,
    analyses: Analyses[Case],
    outcome: Outcome,
    table: pd.DataFrame,
) -> None:
    """With the histories, and any checks, load multiple and reactions at one support; in SI."""
    reactions = reaction_rows(analyses, outcome)
    extra = {"reactions.csv": to_csv(pd.concat(reactions))} if reactions else {}
    extra["histories.csv"] = to_csv(history_table(analyses, outcome))
    if "load_multiple" in table.attrs:
        extra["load-multiple.csv"] = to_csv(pd.DataFrame([table.attrs["load_multiple"]]))
    if "checks" in table.attrs:
        extra["checks.csv"] = to_csv(pd.DataFrame(table.attrs["checks"]))
    shown = _as_shown(analyses, table.attrs["shown_as"]), outcome.renamed(table.attrs["shown_as"])
    sheet = on_the_sheet(shown[1].results, analyses.options.methods)
    extra["calculation.csv"] = to_csv(pd.DataFrame(sheet_records(sheet), columns=COLUMNS))
    sections = [each for each in run_sections(source, *shown, table) if not each.is_empty]
    title, system = analyses.case.name, table.attrs["units"]
    heading = title_block(analyses.case, title)
    write_report(folder, title, sections, table, system, extra, title_block=heading)
