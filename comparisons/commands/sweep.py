"""``sweep``: validates every case, runs those that are not stored, and tables them all."""

import logging
from array import array
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from comparisons.commands.inputs import (
    Methods,
    PathName,
    input_sections,
    options_for,
    what_was_read,
)
from comparisons.commands.outside_values import Joining, Tables, is_table, named_tables
from comparisons.commands.sizing import Sizing
from comparisons.commands.sweep_summary import MOST_SHOWN, Overview
from comparisons.commands.sweep_verdicts import VerdictCount, verdict_table
from comparisons.kinds import kind_of
from comparisons.methods.calibrated import fitted_to, shown_names
from comparisons.methods.method import Options
from comparisons.plugins.loader import Plugins
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import write_report
from comparisons.report.tables import csv_pieces
from comparisons.runner.blocks import Block
from comparisons.runner.cases import needs_only_peaks, quantity_names, wanted_methods
from comparisons.runner.plan import Plan, make_plan
from comparisons.runner.store import Store
from comparisons.runner.stored_cases import StoredCases, run_plan
from comparisons.runner.sweep_files import DESCRIPTION_FILES, header_pieces
from workbench.errors import InputError
from workbench.findings import Finding
from workbench.hints import suggest
from workbench.io.frames import TableLike
from workbench.schema.case import Case
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseLike, CaseSource

log = logging.getLogger("blastbench")


class Request(NamedTuple):
    """The arguments of :func:`sweep`."""

    case: CaseLike
    table: "TableLike | None"
    methods: Methods
    out: PathName | None
    jobs: int | None
    scheduler: str | None
    store: PathName | None
    refine: bool
    calibration: PathName | None
    units: str | None
    time_limit: float
    plugins: Plugins
    predictions: Tables
    reference: "TableLike | None"
    quantities: str | Sequence[str] | None = None


class Swept(NamedTuple):
    """A sweep that has run. ``opening`` has its first cases and first failures, and its ``attrs``."""

    opening: pd.DataFrame
    stored: StoredCases
    joining: Joining

    def results(self, task: str = "") -> Iterator[pd.DataFrame]:
        """Every row, a few cases at a time."""
        for piece in self.stored.pieces(task):
            yield self.joining.onto(self.stored.as_rows(piece)).results


def sweep(
    case: CaseLike,
    table: "TableLike | None" = None,
    methods: Methods = None,
    *,
    out: PathName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: PathName | None = None,
    refine: bool = False,
    calibration: PathName | None = None,
    units: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
    predictions: Tables = None,
    reference: "TableLike | None" = None,
    quantities: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """Runs a base case with each row of a table, or as its ``[sweep]`` block says.

    Finished cases are stored, and the same call goes on from them. Failed ones are tried again.

    Parameters
    ----------
    case : path, mapping or case
        A case file, a mapping laid out like one, or a case that is already loaded.
    table : DataFrame or path, optional
        A row for each case, under headers like ``load.peak [kPa]``. A file is CSV or xlsx.
    methods : str or list of str, optional
        Such as ``"sdof,fe"``. By default, every method whose range covers the case.
    out : path, optional
        A folder for the report, its figures and the rows as CSV.
    jobs : int, optional
        The number of local workers. By default there is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler to run on.
    store : path, optional
        The file that keeps finished cases. By default it is in ``out``, or else in memory.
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
    predictions : DataFrame, path or a list of them, optional
        Tables of values from elsewhere, with units in their headers. They join as methods, by case name.
    reference : str, DataFrame or path, optional
        The method that the others are compared with, or one more such table. By default it is ``fe``.
    quantities : str or list of str, optional
        The only ones to give, such as ``"peak_displacement"``, which may be quicker. By default, all.

    Returns
    -------
    DataFrame
        The rows of :func:`run` for every case, in SI. With a ``[design]`` block, ``attrs["verdicts"]`` counts
        the cases by their verdicts, and ``attrs["passes"]`` says whether all of them pass. If they differ in
        design, ``attrs["lightest"]`` has the ``case``, ``changes`` and ``mass`` of the lightest that passes.
    """
    request = Request(**locals())
    pieces: list[pd.DataFrame] = []
    with swept(request, pieces) as done:
        results = pd.concat(pieces, ignore_index=True)
    results.attrs = done.opening.attrs
    return results


@contextmanager
def swept(request: Request, kept: list[pd.DataFrame] | None = None) -> Iterator[Swept]:
    """Runs a sweep and writes its folder. Its rows are held in memory only if they are to be ``kept``."""
    base = CaseSource.of(request.case)
    system = unit_choice(request.units, base.unit_system)
    plan = make_plan(base, request.table)
    settings = (request.refine, request.calibration, request.time_limit, request.plugins)
    options = options_for(plan.first, request.methods, *settings)
    options = replace(
        options, quantities=quantity_names(request.quantities, bool(options.user_methods))
    )
    joining = _joining(plan, options, request.predictions, request.reference)
    folder = None if request.out is None else OutputFolder(request.out, DESCRIPTION_FILES)
    path = (
        Path(request.store) if request.store else folder.path / "store.sqlite" if folder else None
    )
    with ExitStack() as stack:
        if folder:
            stack.enter_context(folder.locked())
        store = stack.enter_context(closing(Store(path)))
        stored = run_plan(
            plan, options, store, request.jobs, request.scheduler, bool(joining.tables)
        )
        plan, overview, counts = stored.plan, Overview(len(plan.rows)), array("i")
        verdicts, sizing, given = VerdictCount(), Sizing(plan, system), set[str]()
        columns = dict.fromkeys(["case", *(field for field in plan.fields if "." in field)])
        for piece in stored.pieces("summing up"):
            block, is_first = piece.block, not piece.places.start
            part = joining.onto(stored.headlines(piece, MOST_SHOWN if is_first else 0))
            overview.add(part, block.warnings())
            verdicts.add(map(block.outcome, block.with_checks()))
            sizing.add(piece)
            given.update(
                row[0] for each in block.layouts for _, _, own in each.methods for row in own
            )
            if folder:
                columns |= dict.fromkeys(
                    name for each in block.layouts for name, _ in each.description
                )
                counts.extend(_row_counts(block, joining).tolist())
            if kept is not None:
                kept.append(joining.onto(stored.as_rows(piece)).results)
        warnings = [*overview.warnings(), *_quantity_warnings(plan.first, options, given)]
        for line in warnings:
            log.warning(line)
        opening = overview.opening()
        opening.attrs = {
            "provenance": overview.sample.provenance,
            "units": system,
            "cases": len(plan.rows),
            "summary": overview.agreement().to_dict("list"),
            "reference": joining.reference,
            "shown_as": shown_names(kind_of(plan.first, options.user_methods), options),
            "warnings": [*joining.warnings, *plan.warnings, *warnings],
            "read": [f"{plan.first.name}: {line}" for line in what_was_read(plan.first, system)],
            **verdicts.attrs(len(plan.rows)),
            **sizing.attrs(),
        }
        if options.calibration and options.calibration.constants:
            opening.attrs["read"].append(
                f"Ran {fitted_to(options.calibration, options.user_methods)}."
            )
        done = Swept(opening, stored, joining)
        if folder:
            _write(folder, done, overview, verdicts, sizing, counts, list(columns))
        yield done


def _row_counts(block: Block, joining: Joining) -> NDArray[np.intp]:
    """How many rows each case has. A table that joins gives one to each case that it names."""
    counts = block.row_counts()
    for table in joining.tables:
        counts += [name in table.values for name in block.names]
    return counts


def _quantity_warnings(case: Case, options: Options, given: Collection[str]) -> Iterator[str]:
    """What a sweep for only some quantities has left out. ``given`` are those that have a value."""
    if needs_only_peaks(case, options, wanted_methods(case, options)):
        yield str(Finding("only-peaks"))
    if lacking := [name for name in options.quantities if name not in given]:
        yield str(Finding("quantities-lacking", names=lacking))


def _write(
    folder: OutputFolder,
    done: Swept,
    overview: Overview,
    verdicts: VerdictCount,
    sizing: Sizing,
    counts: Sequence[int],
    case_columns: list[str],
) -> None:
    plan, attrs = done.stored.plan, done.opening.attrs
    cases = (
        done.stored.described(piece).reindex(columns=case_columns)
        for piece in done.stored.pieces("writing cases.csv")
    )
    files = {
        "results.csv": csv_pieces(done.results("writing results.csv")),
        "cases.csv": csv_pieces(cases),
        "sweep.json": header_pieces(overview.sample, plan, folder.path, counts),
    }
    if "verdicts" in attrs:
        pieces = done.stored.pieces("writing verdicts.csv")
        files["verdicts.csv"] = csv_pieces(
            verdict_table(each for _, each in piece) for piece in pieces
        )
    sections = [*verdicts.sections(len(plan.rows)), *sizing.sections()]
    sections += overview.sections(attrs["warnings"], attrs["shown_as"])
    sections += input_sections(plan.base, plan.first, attrs["units"])
    title = f"Sweep of {plan.base.data['name']}"
    write_report(folder, title, sections, done.opening, attrs["units"], files)


def _joining(
    plan: Plan, options: Options, tables: Tables, reference: "TableLike | None"
) -> Joining:
    """Read before any case is run, so that a slip in a name or a unit costs nothing."""
    tables, reference = named_tables(tables, reference)
    if not (tables or reference):
        return Joining([], "fe", [], {})
    kind = kind_of(plan.first, options.user_methods)
    if (tables or is_table(reference or "")) and kind.headline not in (
        options.quantities or [kind.headline]
    ):
        problem = f"lack {kind.headline}, which is what a table gives; add it"
        raise InputError(problem, field="quantities")
    joining = Joining.read(
        tables, reference or "fe", plan.names(), (kind.headline, kind.unit), kind.methods
    )
    known = [*wanted_methods(plan.first, options), *(each.method for each in joining.tables)]
    if reference and joining.reference not in known:
        problem = f"{joining.reference!r} is no file, and no method of this sweep; "
        raise InputError(problem + suggest(joining.reference, known), field="--reference")
    return joining
