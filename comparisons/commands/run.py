"""``run``, the main job: one case through both pipelines."""

from __future__ import annotations

from contextlib import nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple

from comparisons.commands.inputs import Methods, PathName, log, options_for, what_was_read
from comparisons.commands.validation_evidence import real_peaks, real_structure, validation_evidence
from comparisons.methods.calibrated import shown_names
from comparisons.methods.method import Analyses
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance
from comparisons.report.checks import check_records
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.summary import Results, comparison, in_reading_order, is_a_papers
from comparisons.report.tables import Columns
from comparisons.runner.cases import Outcome, analyse
from comparisons.runner.rows import results_table
from workbench.calculation import RECORD
from workbench.schema.case import Case
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike, CaseSource, fingerprint

if TYPE_CHECKING:
    import pandas as pd


class Run(NamedTuple):
    """One case's outcome, the ``attrs`` of its table, and the analyses behind them."""

    outcome: Outcome
    attrs: dict[str, Any]
    analyses: Analyses[Case]

    @property
    def shown(self) -> Outcome:
        """As people see it, with a calibrated method under its own name."""
        return self.outcome.renamed(self.attrs["shown_as"])

    @property
    def listed(self) -> Results:
        """The results that a terminal lists. A paper's method must have been named, or have failed."""
        named = self.analyses.options.methods
        return {
            name: result
            for name, result in in_reading_order(self.shown.results).items()
            if name in named or result.status == "failed" or not is_a_papers(name)
        }

    def comparison(self) -> Columns:
        """The main quantities by each method, in the units of the run."""
        return comparison(self.listed, self.outcome.headline, self.attrs["units"])

    def table(self) -> pd.DataFrame:
        """As :func:`run` returns it."""
        table = results_table(self.outcome.rows())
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
    """Analyses one case by each method.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded.
    methods : str or list of str, optional
        Such as ``"sdof,fe"``. By default, every method whose range covers the case.
    out : path, optional
        A folder for the report, its figures and the rows as CSV.
    refine : bool
        Whether to repeat FE with half the element size and time step, and report the change.
    calibration : path, optional
        A file or folder that ``calibrate`` wrote, to apply. Its rows are called ``sdof-calibrated``.
    units : {"si", "us"}, optional
        The units of the report. By default they are those that most of the case is written in.
    time_limit : float
        In s, for all the FE analyses of one case.
    plugins : path or list of paths, optional
        Python files with methods of your own.

    Returns
    -------
    DataFrame
        A row for each method and quantity, in SI. If the case has a ``[design]`` block, ``attrs["passes"]``
        says whether it is shown to pass, and ``attrs["verdict"]`` says why. ``attrs["checks"]`` lists each
        check by each method, as the rows of ``checks.csv``. With ``out``, ``attrs["load_multiple"]`` has the
        multiple of its load up to which it passes.
        Where measured tests are like the case,
        ``attrs["real_peaks"]`` lists by method the 90% interval on the real peak, and its ``safe_factor``.
    """
    return examine(case, methods, out, refine, calibration, units, time_limit, plugins).table()


def examine(
    case: CaseLike,
    methods: Methods = None,
    out: PathName | None = None,
    refine: bool = False,
    calibration: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> Run:
    """Parses, analyses and judges one case. :func:`run` makes a DataFrame of what this returns."""
    source = CaseSource.of(case)
    parsed, system = source.parse(), unit_choice(units, source.unit_system)
    options = options_for(parsed, methods, refine, calibration, time_limit, plugins)
    folder = None if out is None else OutputFolder(out)
    with RECORD.recording() if folder else nullcontext():
        analyses, outcome = analyse(parsed, options)
    warnings = [str(each) for each in outcome.all_warnings]
    for warning in warnings:
        log.warning(warning)
    shown_as = shown_names(analyses.kind, options)
    real = list(real_peaks(parsed, outcome.results, options))
    named = [each._replace(method=shown_as.get(each.method, each.method)) for each in real]
    attrs: dict[str, Any] = {
        "provenance": provenance(fingerprint(parsed))
        | stamps(options.user_methods, analyses.results),
        "units": system,
        "warnings": warnings,
        "read": what_was_read(parsed, system),
        "backing": str(validation_evidence(parsed)),
        "real_structure": str(real_structure(parsed, named, system)),
        "real_peaks": [each._asdict() for each in real],
        "shown_as": shown_as,
    }
    if found := outcome.renamed(shown_as).verdict:
        checks = check_records(outcome.results)
        attrs |= {"passes": found.passes, "verdict": str(found.finding), "checks": checks}
    done = Run(outcome, attrs, analyses)
    if folder:
        from comparisons.commands.load_multiple import load_multiple
        from comparisons.commands.run_report import write_run_report

        if multiple := load_multiple(source, analyses, outcome):
            attrs["load_multiple"] = multiple._asdict()
        write_run_report(folder, source, analyses, outcome, done.table())
    return done
