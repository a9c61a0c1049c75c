"""The figures of a user's paper."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from comparisons.methods.method import Analyses
from comparisons.papers.ledger import Entry
from comparisons.papers.paper_file import PublishedCurve
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.errors import InputError
from workbench.hints import suggest
from workbench.schema.case import Case


def parity(name: str, judged: Iterable[tuple[str, Entry]]) -> Chart:
    """An item's entries, each with its method, in a panel for each quantity."""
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


def response(analyses: Analyses[Case], label: str) -> Panel:
    """The first figure of the case's own report."""
    return replace(analyses.kind.charts(analyses)[0].panels[0], title=label)


def panel_for(curve: PublishedCurve, analyses: Analyses[Case], where: str) -> Panel:
    """The panel of the case's own report on which a curve belongs."""
    charts = {chart.name: chart for chart in analyses.kind.charts(analyses) if chart.panels}
    shows = curve.shows or next(iter(charts))
    if shows not in charts:
        raise InputError(f"{shows!r} is not drawn; {suggest(shows, charts)}", where, "shows")
    panels = {(each.title or each.y.label).lower(): each for each in charts[shows].panels}
    name = curve.panel.lower() or next(iter(panels))
    if name not in panels:
        raise InputError(f"{name!r} is not drawn; {suggest(name, panels)}", where, "panel")
    return replace(panels[name], title=f"{curve.case}, {name if len(panels) > 1 else shows}")
