"""A digitised curve added to a paper's figure and to its ledger."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from comparisons.papers.curve_verdict import judge
from comparisons.papers.digitised_curves import Digitised
from comparisons.papers.ledger import Inputs, Printed, Reproduction, Tolerance, factor_to
from comparisons.report.charts import Chart
from comparisons.report.display import shown, si_unit
from comparisons.report.panels import Axis, Line, Panel
from workbench.curves import Curve
from workbench.errors import InputError
from workbench.hints import suggest

DEFAULT_SHARE = 0.1


@dataclass(frozen=True)
class Tracing:
    """A digitised curve, and where it belongs. It is judged against each line that ``words`` fit."""

    item: str
    words: str
    file: Path
    digitised: Digitised
    units: tuple[str, str] | None
    tolerance: Tolerance
    inputs: Inputs = "assumed"


def _words(*texts: str) -> set[str]:
    return {" ".join(each.lower().split()) for each in re.split("[:,]", ",".join(texts))} - {""}


def _is_ours(line: Line) -> bool:
    published = _words(line.label) & {"published", "printed"}
    is_drawn = np.isfinite(np.asarray(line.x, float) * np.asarray(line.y, float)).sum() > 1
    return bool(line.label and is_drawn and not published and line.style not in ("guide", "points"))


def _name(panel: Panel, line: Line) -> str:
    return ", ".join(filter(None, (panel.title, line.label)))


def _in_si(tracing: Tracing, panel: Panel, system: str) -> tuple[Curve, str]:
    """The points, and how their units were settled."""
    given, axes = tracing.units or tracing.digitised.units, (panel.x, panel.y)
    units = given or tuple(shown(1.0, axis.unit, system)[1] for axis in axes)

    def converted(values: np.ndarray, unit: str, axis: Axis) -> np.ndarray:
        try:
            found = values * factor_to(unit, si_unit(axis.unit))
        except ValueError as error:
            raise InputError(f"{axis.label}: {error}", str(tracing.file), "units") from None
        if axis.log and found.min() <= 0:
            problem = f"{axis.label} is logarithmic; remove the points at or below zero"
            raise InputError(problem, str(tracing.file))
        return found

    points = Curve(*map(converted, tracing.digitised.points, units, axes))
    said = " and ".join(unit or "no unit" for unit in units)
    return points, f"read in {said}" + ("" if given else ", as our figure is: none were given")


def _chosen(chart: Chart, tracing: Tracing) -> list[tuple[int, Line]]:
    lines = [
        (n, line) for n, panel in enumerate(chart.panels) for line in panel.lines if _is_ours(line)
    ]
    chosen = [
        (n, line)
        for n, line in lines
        if _words(tracing.words) <= _words(chart.panels[n].title, line.label)
    ]
    if not chosen:
        known = "; ".join(_name(chart.panels[n], line) for n, line in lines) or "none"
        problem = f"{tracing.words!r} fits no line of {tracing.item}, whose lines are: {known}"
        raise InputError(problem, str(tracing.file), "curve")
    return chosen


def overlaid(found: Reproduction, tracing: Tracing, system: str) -> Reproduction:
    """With the curve drawn on its figure, and its entries after those that the figure had."""
    charts = {chart.name: chart for chart in found.charts}
    if tracing.item not in charts:
        problem = f"{tracing.item!r} is not drawn; {suggest(tracing.item, charts)}"
        raise InputError(problem, str(tracing.file), "curve")
    chart, added, name = charts[tracing.item], [], tracing.file.name
    panels = list(chart.panels)
    for index, line in _chosen(chart, tracing):
        panel = chart.panels[index]
        points, read = _in_si(tracing, panel, system)
        label = Printed(tracing.item, f"{name}: {_name(panel, line)}", "", math.nan, "", note=read)
        added += judge(label, panel, line, points, tracing.tolerance, tracing.inputs)
        others = [each for each in panel.lines if each.label != f"digitised: {name}"]
        drawn = Line(f"digitised: {name}", *points, "points", len(others) + 1)
        panels[index] = replace(panel, lines=[*others, drawn])
    charts[chart.name] = replace(chart, panels=panels)
    return replace(found, entries=found.entries + added, charts=list(charts.values()))
