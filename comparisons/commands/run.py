"""``run``, the main job: a case, or several, through both pipelines."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from comparisons.commands.inputs import Methods, PathName, log, options_for, what_was_read
from comparisons.commands.run_parts import Member, members_of
from comparisons.commands.validation_evidence import real_peaks, real_structure, validation_evidence
from comparisons.methods.calibrated import shown_names
from comparisons.methods.method import Analyses
from comparisons.methods.user_method import stamps
from comparisons.plugins.loader import Plugins
from comparisons.provenance import provenance
from comparisons.report.checks import check_records
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.part_table import part_records, part_table
from comparisons.report.summary import Results, comparison, in_reading_order, is_a_papers
from comparisons.report.tables import Columns
from comparisons.runner.cases import Outcome, analyse
from comparisons.runner.rows import results_table
from comparisons.runner.workshop import StoringWorkshop
from workbench.assessment.design_check import STANDINGS
from workbench.calculation import RECORD
from workbench.errors import InputError
from workbench.findings import Finding
from workbench.schema.case import Case
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike, CaseSource, fingerprint

if TYPE_CHECKING:
    import pandas as pd


class Settings(NamedTuple):
    """Those of :func:`run` that are the same for every case."""

    refine: bool
    calibration: PathName | None
    units: str | None
    time_limit: float
    plugins: Plugins


class Run(NamedTuple):
    """One case's outcome, the ``attrs`` of its table, and the analyses behind them.

    ``members`` are a building's components, or the cases of several ``files``.
    """

    outcome: Outcome
    attrs: dict[str, Any]
    analyses: Analyses[Case]
    source: CaseSource
    members: Sequence[Member] = ()
    files: Sequence[Run] = ()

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
        """The main quantities by each method, or else a line for each member; in the units of the run."""
        if self.members:
            entries, heading = (
                [each.entry for each in self.members],
                "case" if self.files else "component",
            )
            return part_table(entries, self.attrs["units"], heading)
        return comparison(self.listed, self.outcome.headline, self.attrs["units"])

    @property
    def has_failed(self) -> bool:
        """Whether any method has no answer."""
        outcomes = [each.outcome for each in self.files or [self]]
        return any(each.status == "failed" for own in outcomes for each in own.results.values())

    def table(self) -> pd.DataFrame:
        """As :func:`run` returns it."""
        table = results_table(self.outcome.rows())
        table.attrs = self.attrs
        return table


def run(
    case: CaseLike | Sequence[CaseLike],
    methods: Methods = None,
    *,
    out: PathName | None = None,
    refine: bool = False,
    calibration: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Analyses a case, or several, by each method.

    Parameters
    ----------
    case : path, mapping, case or a list of them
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
        In a building's rows, ``case`` is the component. For a building or a list, ``attrs["summary"]`` has a
        record for each component or case, as the rows of ``verdicts.csv``.
    """
    cases = [case] if isinstance(case, str) or not isinstance(case, Sequence) else case
    settings = Settings(refine, calibration, units, time_limit, plugins)
    return examine_all(cases, methods, out, settings).table()


def _summed_up(run: Run) -> Run:
    """With its members' lines and checks among its ``attrs``."""
    entries = [each.entry for each in run.members]
    run.attrs["summary"] = part_records(entries, run.attrs["units"])
    if checks := [row for each in run.members for row in each.checks()]:
        run.attrs["checks"] = checks
    return run


def _distinct(runs: Sequence[Run]) -> list[Member]:
    """Their members. One whose name is not its own is known by its file too."""
    listed = [
        (each.source.label, member)
        for each in runs
        for member in each.members or members_of(each.analyses, each.outcome)
    ]
    names = [member.outcome.case for _, member in listed]
    labels = [(label, member.outcome.case) for label, member in listed]
    return [
        member.named(f"{name} ({place if labels.count((label, name)) > 1 else label})")
        if names.count(name := member.outcome.case) > 1
        else member
        for place, (label, member) in enumerate(listed, start=1)
    ]


def examine_all(
    cases: Sequence[CaseLike], methods: Methods, out: PathName | None, settings: Settings
) -> Run:
    """:func:`examine` for any number of cases, which pass only if every one does."""
    if len(cases) == 1:
        return examine(cases[0], methods, out, *settings)
    if not cases:
        raise InputError("is an empty list; give one case or more", field="case")
    sources = [CaseSource.of(each) for each in cases]
    refine, calibration, units, time_limit, plugins = settings
    for source in sources:  # A slip in the last file is found before the first is run.
        options_for(source.parse(), methods, refine, calibration, time_limit, plugins)
    system = unit_choice(units, sources[0].unit_system)
    folder = None if out is None else OutputFolder(out)
    settings = settings._replace(units=system)
    with RECORD.recording() if folder else nullcontext():
        runs = [examine(each, methods, None, *settings, is_one_of_many=True) for each in sources]
    members = _distinct(runs)
    attrs: dict[str, Any] = {
        "provenance": {
            name: text for each in runs for name, text in each.attrs["provenance"].items()
        }
        | provenance(fingerprint(*(each.analyses.case for each in runs))),
        "units": system,
        "shown_as": {},
        **{
            key: [f"{each.outcome.case}: {line}" for each in runs for line in each.attrs[key]]
            for key in ("warnings", "read")
        },
    }
    standings = [each.attrs["standing"] for each in runs if "standing" in each.attrs]
    if standings:
        counts = [standings.count(each) for each in STANDINGS]
        standing = "FAIL" if counts[-1] else "PASS" if counts[0] == len(runs) else "NO VERDICT"
        counted = Finding("sweep-verdicts", counts=counts, cases=len(runs))
        attrs |= {"passes": standing == "PASS", "standing": standing}
        attrs["verdict"] = str(Finding("verdict-of-files", standing=standing, counted=counted))
    parts = [each.outcome for each in members]
    outcome = Outcome(f"{len(runs)} cases", runs[0].outcome.headline, {}, {}, parts=parts)
    done = _summed_up(Run(outcome, attrs, runs[0].analyses, sources[0], members, runs))
    if folder:
        from comparisons.commands.parts_report import write_parts_report

        write_parts_report(folder, done)
    return done


def examine(
    case: CaseLike,
    methods: Methods = None,
    out: PathName | None = None,
    refine: bool = False,
    calibration: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
    is_one_of_many: bool = False,
) -> Run:
    """Parses, analyses and judges one case. :func:`run` makes a DataFrame of what this returns."""
    source = CaseSource.of(case)
    parsed, system = source.parse(), unit_choice(units, source.unit_system)
    options = options_for(parsed, methods, refine, calibration, time_limit, plugins)
    folder = None if out is None else OutputFolder(out)
    workshop = StoringWorkshop(folder.path if folder else None)
    with RECORD.recording() if folder else nullcontext():
        analyses, outcome = analyse(parsed, replace(options, workshop=workshop))
    workshop.tell()
    warnings = [str(each) for each in outcome.all_warnings]
    for warning in warnings:
        log.warning(f"{parsed.name}: {warning}" if is_one_of_many else warning)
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
        attrs["standing"] = found.standing
    done = Run(outcome, attrs, analyses, source)
    if outcome.parts:
        done = _summed_up(done._replace(members=list(members_of(analyses, outcome))))
    if folder and done.members:
        from comparisons.commands.parts_report import write_parts_report

        write_parts_report(folder, done)
    elif folder:
        from comparisons.commands.load_multiple import load_multiple
        from comparisons.commands.run_report import write_run_report

        if multiple := load_multiple(source, analyses, outcome):
            attrs["load_multiple"] = multiple._asdict()
        write_run_report(folder, source, analyses, outcome, done.table())
    return done
