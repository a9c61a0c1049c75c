"""``run``, the main job: one case through both pipelines."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from comparisons.commands.inputs import (
    Methods,
    PathName,
    log,
    options_for,
    results_table,
    what_was_read,
)
from comparisons.commands.validation_evidence import backing
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.summary import Reading
from comparisons.runner.rows import analyse
from workbench.assessment.verdict import verdict
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike, CaseSource, fingerprint

if TYPE_CHECKING:
    import pandas as pd


class Run(NamedTuple):
    """One case's rows, and all that is said of them."""

    rows: list[Reading]
    attrs: dict[str, Any]

    def table(self) -> pd.DataFrame:
        """As :func:`run` returns it."""
        table = results_table(self.rows, "")
        table.attrs = self.attrs
        return table


def run(
    case: CaseLike,
    methods: Methods = None,
    *,
    out: PathName | None = None,
    refine: bool = False,
    calibration: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Analyses a case file, or a mapping laid out like one, by each method.

    Returns a row for each method and quantity, in SI. ``out`` is a folder for the report, in
    ``units`` (``si`` or ``us``; by default the case's). ``refine`` repeats FE on a finer mesh.
    ``plugins`` are Python files with methods of your own. If the case has a ``[design]`` block,
    ``attrs["passes"]`` says whether it is shown to pass, and ``attrs["verdict"]`` says why.
    """
    return examine(case, methods, out, refine, calibration, units, time_limit, plugins).table()


def examine(
    case: CaseLike,
    methods: Methods,
    out: PathName | None,
    refine: bool,
    calibration: PathName | None,
    units: str | None,
    time_limit: float,
    plugins: Plugins,
) -> Run:
    """:func:`run`, short of making its DataFrame."""
    source = CaseSource.of(case)
    parsed, system = source.parse(), unit_choice(units, source.unit_system)
    options = options_for(parsed, methods, refine, calibration, time_limit, plugins)
    folder = None if out is None else OutputFolder(out)
    analyses, outcome = analyse(parsed, options)
    for warning in outcome.warnings:
        log.warning(warning)
    rows = [Reading(*row) for row in outcome.rows]
    attrs: dict[str, Any] = {
        "provenance": provenance(fingerprint(parsed))
        | stamps(options.user_methods, analyses.results),
        "units": system,
        "warnings": outcome.warnings,
        "read": what_was_read(parsed, system),
        "backing": backing(parsed),
    }
    if parsed.design_limit:
        ran = list(dict.fromkeys(row.method for row in rows))
        found = verdict(analyses, ran, len(outcome.warnings))
        attrs |= {"passes": found.passes, "verdict": found.line}
    done = Run(rows, attrs)
    if folder:
        from comparisons.commands.run_report import write_run_report

        write_run_report(folder, source, analyses, done.table())
    return done
