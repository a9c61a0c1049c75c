"""The report of one run, in the order in which a checker reads it."""

from dataclasses import replace

import pandas as pd

from comparisons.commands.inputs import input_sections
from comparisons.commands.pi_diagram import case_diagram
from comparisons.kinds.charts import overlay
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.display import with_unit
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.summary import comparison, every_quantity, readings, remarks, utilisations
from comparisons.report.tables import to_csv
from workbench.results import without_warnings
from workbench.schema.case import Case
from workbench.source import CaseSource

_LEADING = ("sdof", "sdof-calibrated", "fe")
_BOUND_UNITS = {"ductility": "1", "rotation": "rad", "displacement": "m", "drift": "m/m"}
_AT_SUPPORTS = "support_shear|reaction|shear_stress|_required"
# The figures that lead, by name; a kind may have any of them.
_DRAWINGS, _SHAPES = ("structure", "section", "load"), ("shape", "deflected-deck")


def _limit_in_words(case: Case, system: str) -> list[str]:
    if not (limit := case.design_limit):
        return []
    bounds = (
        f"{name} {with_unit(bound, _BOUND_UNITS[name], system)}"
        for name, bound in limit.bounds.items()
    )
    return [f"Checked against {limit.name}: {' and '.join(bounds)}, from {limit.source}."]


def _verdict(case: Case, table: pd.DataFrame, leading: pd.DataFrame) -> Section:
    last = leading.iloc[-1]
    state = f"By {last.method}: {without_warnings(last.note) or last.status}."
    banner = table.attrs.get(
        "verdict", f"No verdict, since the case has no [design] block. {state}"
    )
    text = [table.attrs["backing"], *_limit_in_words(case, table.attrs["units"])]
    tone = {True: "holds", False: "fails", None: ""}[table.attrs.get("passes")]
    return Section("Verdict", text, banner=(banner, tone), cautions=table.attrs["warnings"])


def _with_only(chart: Chart, methods: list[str], every: list[str]) -> Chart:
    others = set(every) - set(methods)
    panels = [
        replace(panel, lines=[line for line in panel.lines if line.label not in others])
        for panel in chart.panels
    ]
    return Chart(f"{chart.name}-recommended", f"The motion by {' and '.join(methods)}.", panels)


def _sections(source: CaseSource, analyses: Analyses[Case], table: pd.DataFrame) -> list[Section]:
    system, methods = table.attrs["units"], list(table.method.unique())
    leading = table[table.method.isin(_LEADING)] if set(methods) & set(_LEADING) else table
    charts = {chart.name: chart for chart in analyses.kind.charts(analyses)}

    def taken(*names: str) -> list[Chart]:
        return [charts.pop(name) for name in names if name in charts]

    drawn = [name for name in leading.method.unique() if name != "sdof-calibrated"]
    has_others = len(leading) < len(table)
    motion = [] if has_others else taken("displacement")
    if "displacement" in charts:
        motion = [_with_only(charts["displacement"], drawn, methods)]
    every, main = readings(table), readings(leading)
    supports = readings(leading[leading.quantity.str.contains(_AT_SUPPORTS)])
    chosen = [
        (
            name,
            analyses.kind.methods[name].summary.replace("`", ""),
            "; ".join(analyses.results[name].assumptions),
        )
        for name in methods
    ]
    sections = [
        _verdict(analyses.case, table, leading),
        Section("The structure and its load", charts=taken(*_DRAWINGS)),
        Section("Response", table=pd.DataFrame(comparison(main, system))),
        Section("Utilisation", table=pd.DataFrame(utilisations(main)), level=3),
        Section("Remarks", remarks(main, system), level=3),
        Section("Motion", charts=[*motion, *taken(*_SHAPES), *case_diagram(analyses)], level=3),
        Section(
            "At the supports",
            table=pd.DataFrame(every_quantity(supports, system)),
            charts=taken("reaction"),
        ),
    ]
    if has_others:
        sections += [
            Section(
                "Every method",
                remarks(readings(table.drop(leading.index)), system),
                pd.DataFrame(comparison(every, system)),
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


def write_run_report(
    folder: OutputFolder, source: CaseSource, analyses: Analyses[Case], table: pd.DataFrame
) -> None:
    """With the reactions' histories, in SI, if the kind has them."""
    histories = [
        pd.DataFrame({"method": line.label, "time": line.x, "reaction": line.y})
        for line in overlay(analyses, "reaction", table.method.unique())
    ]
    extra = {"reactions.csv": to_csv(pd.concat(histories))} if histories else {}
    sections = [each for each in _sections(source, analyses, table) if not each.is_empty]
    write_report(folder, analyses.case.name, sections, table, table.attrs["units"], extra)
