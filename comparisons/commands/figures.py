"""``figures``: the figures of any report, to draw on the user's own axes."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from comparisons.commands.fragility_report import fragility_charts
from comparisons.commands.histories import history_charts
from comparisons.commands.inputs import Methods
from comparisons.commands.parts_report import parts_sections
from comparisons.commands.pi import pi_chart
from comparisons.commands.pushover import pushover_chart
from comparisons.commands.run import examine
from comparisons.commands.run_report import run_sections
from comparisons.plugins.loader import Plugins
from comparisons.report.chart_file import read_charts
from comparisons.report.charts import Chart
from workbench.errors import InputError
from workbench.source import CaseLike, CaseSource

# The tables that hold all that their figures need, each by a column that only it has.
_BY_COLUMN: dict[str, Callable[[pd.DataFrame], Sequence[Chart]]] = {
    "reaction": history_charts,
    "load_factor": fragility_charts,
    "impulse": lambda table: [pi_chart(table, [])],
    "event": lambda table: [pushover_chart(table)],
}


def figures(
    source: CaseLike | pd.DataFrame, methods: Methods = None, *, plugins: Plugins = None
) -> dict[str, Chart]:
    """Gives the figures of a report, each of which can be drawn on your own matplotlib axes.

    Parameters
    ----------
    source : folder, case or DataFrame
        The ``out`` folder of any command; or a case, which is run for the figures of its report; or the
        table that ``histories``, ``fragility``, ``pi`` or ``pushover`` returned.
    methods : str or list of str, optional
        For a case, such as ``"sdof,fe"``. By default, every method whose range covers it.
    plugins : path or list of paths, optional
        For a case, Python files with methods of your own.

    Returns
    -------
    dict of str to Chart
        By the names of their files, such as ``"displacement"``. Draw one with ``.plot(ax)``.
    """
    if isinstance(source, pd.DataFrame):
        if not (column := next((name for name in _BY_COLUMN if name in source), "")):
            problem = "has no figure of its own; give the folder that its command wrote with out"
            raise InputError(problem, field="DataFrame")
        charts = _BY_COLUMN[column](source)
    elif isinstance(source, str | PathLike) and Path(source).is_dir():
        charts = read_charts(Path(source))
    else:
        case = CaseSource.of(source)
        done = examine(case, methods, plugins=plugins)
        if done.members:
            sections = parts_sections(done)
        else:
            sections = run_sections(case, done.analyses, done.outcome, done.table())
        charts = [chart for section in sections for chart in section.charts]
    return {chart.name: chart for chart in charts if not chart.is_empty}
