"""The report of one run, in the order in which a checker reads it."""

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
from comparisons.report.summary import Results, comparison, every_quantity, remarks, utilisations
from comparisons.report.tables import to_csv
from comparisons.runner.cases import Outcome
from workbench.assessment.verdict import Verdict
from workbench.findings import in_words
from workbench.quantities import limited_quantities
from workbench.schema.case import Case
from workbench.source import CaseSource

TONES = {"PASS": "holds", "FAIL": "fails", "NO VERDICT": "failed"}  # Of a verdict's banner.
_LEADING = ("sdof", "sdof-calibrated", "fe")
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


def run_sections(
    source: CaseSource, analyses: Analyses[Case], outcome: Outcome, table: pd.DataFrame
) -> list[Section]:
    """Some of them may be empty."""
    system, every, methods = table.attrs["units"], outcome.results, list(outcome.results)
    leading = (*_LEADING, *table.attrs["shown_as"].values())
    main = {name: result for name, result in every.items() if name in leading} or every
    others = {name: result for name, result in every.items() if name not in main}
    charts = {chart.name: chart for chart in analyses.kind.charts(analyses)}

    def taken(*names: str) -> list[Chart]:
        return [charts.pop(name) for name in names if name in charts]

    drawn = [
        name for name in main if name in ("sdof", "fe") or name not in leading or main[name].curves
    ]
    motion = [] if others else taken("displacement")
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
        Section("Response", table=pd.DataFrame(comparison(main, outcome.headline, system))),
        Section("Utilisation", table=pd.DataFrame(utilisations(main)), level=3),
        Section("Remarks", remarks(main, system), level=3),
        Section("Motion", charts=[*motion, *taken(*_SHAPES), *case_diagram(analyses)], level=3),
        Section(
            "At the supports",
            table=pd.DataFrame(every_quantity(main, system, "supports")),
            charts=taken("reaction"),
        ),
    ]
    if others:
        sections += [
            Section(
                "Every method",
                remarks(others, system),
                pd.DataFrame(comparison(every, outcome.headline, system)),
            ),
            Section(
                "Utilisation by every method", table=pd.DataFrame(utilisations(every)), level=3
            ),
        ]
    return [
        *sections,
        Section("More figures", charts=list(charts.values())),
        Section("Every quantity", table=pd.DataFrame(every_quantity(every, system))),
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
    sections = [each for each in run_sections(source, *shown, table) if not each.is_empty]
    write_report(folder, analyses.case.name, sections, table, table.attrs["units"], extra)
