"""``histories``: each method's motion and total forces against time."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from comparisons.commands.inputs import Methods, log
from comparisons.commands.run import examine
from comparisons.commands.run_parts import Member
from comparisons.kinds.charts import DISPLACEMENT, RESISTANCE, TIME
from comparisons.methods.history import History
from comparisons.methods.method import Analyses
from comparisons.plugins.loader import Plugins
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import Outcome
from workbench.findings import in_words
from workbench.schema.case import Case
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike


def histories(
    case: CaseLike,
    methods: Methods = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Gives the motion of a case by each method, with its resistance, load and reaction.

    A method that gives only a peak has no rows, and nor has an analysis that failed. A collapse has the
    rows that lead up to it.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded.
    methods : str or list of str, optional
        Such as ``"sdof,fe"``. By default, every method whose range covers the case.
    time_limit : float
        In s, for all the FE analyses of one case.
    plugins : path or list of paths, optional
        Python files with methods of your own.

    Returns
    -------
    DataFrame
        A row for each ``method`` and ``time`` in s, with ``displacement`` in m. ``resistance``, ``load`` and
        ``reaction`` are totals in N, the last over all the supports. ``attrs["status"]`` says how each
        method ended. A building's rows end with ``case``, which is the component.
    """
    done = examine(case, methods, time_limit=time_limit, plugins=plugins)
    table, results = history_table(done.analyses, done.outcome), done.outcome.results
    if done.members:
        table = member_histories(done.members)
    drawn = set(table.method)
    for method, result in results.items():
        if result.status != "ok":
            log.warning(f"{method} {result.status}: {in_words(*result.findings)}")
        elif method not in drawn and methods:
            log.warning(f"{method} follows no motion in time, so it has no history")
    table.attrs = {key: done.attrs[key] for key in ("provenance", "units", "warnings")}
    table.attrs["status"] = {method: result.status for method, result in results.items()}
    return table


def history_table(analyses: Analyses[Case], outcome: Outcome) -> pd.DataFrame:
    """The rows of ``histories.csv``."""
    found = {
        method: history
        for method, result in outcome.results.items()
        if result.status != "failed" and (history := analyses.kind.history(analyses.case, result))
    }
    values = np.hstack([np.empty((len(History._fields), 0)), *found.values()])
    table = pd.DataFrame(values.T, columns=History._fields)
    table.insert(0, "method", [method for method, each in found.items() for _ in each.time])
    return table


def member_histories(members: Sequence[Member]) -> pd.DataFrame:
    """The rows of ``histories.csv``, with each member's name last."""
    tables = [
        history_table(
            analyses, each.outcome._replace(results={method: each.outcome.results[method]})
        ).assign(case=each.outcome.case)
        for each in members
        for method, analyses in each.by_method.items()
    ]
    return pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)


def history_charts(table: pd.DataFrame) -> list[Chart]:
    """Each column against time, and the loop of resistance against displacement."""
    axes = {
        "time": TIME,
        "displacement": DISPLACEMENT,
        "resistance": RESISTANCE,
        "load": Axis("Total load", "N"),
        "reaction": Axis("Total reaction", "N"),
    }

    def chart(name: str, x: str, y: str) -> Chart:
        methods = table.dropna(subset=y).groupby("method", sort=False)
        lines = [Line(str(method), rows[x], rows[y]) for method, rows in methods]
        caption = f"{axes[y].label} against {x}, by each method."
        return Chart(name, caption, [Panel(axes[x], axes[y], lines)])

    against_time = [chart(name, "time", name) for name in History._fields[1:]]
    return [*against_time, chart("hysteresis", "displacement", "resistance")]
