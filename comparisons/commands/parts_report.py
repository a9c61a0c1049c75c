"""The one report of a building, or of several case files: a summary, and then each member's own pages."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from comparisons.commands.histories import member_histories
from comparisons.commands.inputs import input_sections
from comparisons.commands.run import Run
from comparisons.commands.run_parts import Member
from comparisons.commands.run_report import (
    TONES,
    limit_in_words,
    on_the_sheet,
    reaction_rows,
    sheet_sections,
    title_block,
)
from comparisons.kinds.charts import TIME, overlay
from comparisons.report.charts import Chart
from comparisons.report.checks import check_table
from comparisons.report.folder import OutputFolder
from comparisons.report.page import Section, write_report
from comparisons.report.panels import Axis, Panel
from comparisons.report.part_table import part_records
from comparisons.report.sheet import COLUMNS, sheet_records
from comparisons.report.summary import (
    comparison,
    every_quantity,
    other_quantities,
    remarks,
    utilisations,
)
from comparisons.report.tables import to_csv

# Of each member's figures. Run by itself, a case has them all.
_SHOWN = ("section", "load", "displacement", "reaction")


def _pages(member: Member, anchor: str, system: str) -> Iterator[Section]:
    outcome, analyses = member.outcome, member.analyses
    case, results, found = analyses.case, outcome.results, outcome.verdict
    charts = {chart.name: chart for chart in analyses.kind.charts(analyses)}
    axial = Chart(
        "axial-force",
        "The axial force, with compression positive. The column is analysed at its greatest and its least.",
        [Panel(TIME, Axis("Axial force", "N"), overlay(analyses, "axial_force"))],
    )
    # A support that was never analysed has no load to draw.
    shown = _SHOWN if any(each.curves for each in results.values()) else _SHOWN[:1]
    drawn = [*(charts[name] for name in shown if name in charts), axial]
    yield Section(
        outcome.case,
        [*limit_in_words(case, system), *remarks(results, system)],
        pd.DataFrame(comparison(results, outcome.headline, system)),
        anchor=anchor,
        banner=found and (str(found.finding), TONES[found.standing]),
        cautions=[str(each) for each in outcome.all_warnings],
    )
    if found:
        checks = pd.DataFrame(check_table(results[found.method].checks, system))
        yield Section(f"The checks by {found.method}", table=checks, level=3)
    figures = [replace(chart, name=f"{anchor}-{chart.name}") for chart in drawn]
    yield Section("Its load and response", charts=figures, level=3)
    for title, columns in (
        ("Utilisation", utilisations(results)),
        ("At the supports", every_quantity(results, system, "supports")),
        ("Other quantities", other_quantities(results, system)),
    ):
        yield Section(title, table=pd.DataFrame(columns), level=3)


def parts_sections(run: Run) -> list[Section]:
    """Of a run that has members. Some may be empty."""
    system, wholes = run.attrs["units"], run.files or [run]
    anchors = {each.outcome.case: f"part-{n}" for n, each in enumerate(run.members, start=1)}
    banner = (
        (run.attrs["verdict"], TONES[run.attrs["standing"]]) if "verdict" in run.attrs else None
    )
    sections = [
        Section("Verdict", banner=banner, cautions=run.attrs["warnings"]),
        Section("Summary", table=pd.DataFrame(run.comparison()), links=anchors),
    ]
    for number, whole in enumerate(wholes, start=1):
        if whole.outcome.parts:
            analyses, prefix = whole.analyses, f"{number}-" if run.files else ""
            charts = [
                replace(each, name=prefix + each.name) for each in analyses.kind.charts(analyses)
            ]
            methods = (
                f"{name}: {analyses.kind.methods[name].summary.replace('`', '')}."
                for name in whole.outcome.results
            )
            title = f"The faces and the load path of {whole.outcome.case}"
            sections.append(Section(title, list(methods), charts=charts))
    for member in run.members:
        sections += _pages(member, anchors[member.outcome.case], system)
    for number, member in enumerate(run.members):
        results = on_the_sheet(member.outcome.results, run.analyses.options.methods)
        sections += sheet_sections(results, system, member.outcome.case, is_first=not number)
    for whole in wholes:
        for section in input_sections(whole.source, whole.analyses.case, system):
            sections.append(replace(section, title=f"{section.title}: {whole.outcome.case}"))
    return sections


def write_parts_report(folder: OutputFolder, run: Run) -> None:
    """With the summary, the checks, the histories and the reactions; in SI."""
    members, system = run.members, run.attrs["units"]
    tables = {
        "verdicts.csv": pd.DataFrame(part_records([each.entry for each in members], system)),
        "histories.csv": member_histories(members),
    }
    steps = [
        row | {"case": each.outcome.case}
        for each in members
        for row in sheet_records(on_the_sheet(each.outcome.results, run.analyses.options.methods))
    ]
    tables["calculation.csv"] = pd.DataFrame(steps, columns=[*COLUMNS, "case"])
    if "checks" in run.attrs:
        tables["checks.csv"] = pd.DataFrame(run.attrs["checks"])
    reactions = [
        rows.assign(case=each.outcome.case)
        for each in members
        for rows in reaction_rows(each.analyses, each.outcome)
    ]
    if reactions:
        tables["reactions.csv"] = pd.concat(reactions)
    sections = [each for each in parts_sections(run) if not each.is_empty]
    extra = {name: to_csv(table) for name, table in tables.items()}
    heading = title_block(run.analyses.case, run.outcome.case)
    write_report(
        folder, run.outcome.case, sections, run.table(), system, extra, title_block=heading
    )
