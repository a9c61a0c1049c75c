"""A plan's cases, run into the store and read back from it a few at a time."""

import json
import logging
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest

import pandas as pd

from comparisons.kinds import kind_of
from comparisons.methods.child_process import default_jobs
from comparisons.methods.method import Options
from comparisons.methods.user_method import stamps
from comparisons.provenance import provenance, solver_digest
from comparisons.report.progress import progress
from comparisons.runner.batches import Batch, EditedError, Hashes
from comparisons.runner.blocks import Block
from comparisons.runner.cases import Outcome, analyse, lost_outcome, wanted_methods
from comparisons.runner.plan import Plan
from comparisons.runner.stages import Stage, merged, stages_of
from comparisons.runner.store import Store, StoreRebuiltError
from comparisons.runner.stored_blocks import StoredBlocks
from comparisons.runner.sweep_files import Sweep
from comparisons.runner.workers import PartlyDoneError, noting_faults, run_batches, workers_for
from workbench.errors import InputError
from workbench.findings import Finding
from workbench.schema.case import Case
from workbench.schema.columns import CaseColumns

log = logging.getLogger("blastbench")

_QUICK_BATCH = 250  # Cases without FE are sent, and stored, this many at a time.
_COLUMN_BATCH = 4096  # And this many, if they can be solved as columns.
_USER_BATCH = 50  # A user's method may be far slower than ours.
_PIECE = 4096  # Results, each of one case by one method, that are in memory as they are read back.
_FRESH_STARTS = 2  # Of one sweep, after its store is rebuilt or a file that it reads is edited.
_RESTART = 5.0  # s, in which a plug-in's process may have to start again for each case.

Finished = tuple[list[int], Block]  # The places of some cases in the plan, and their outcomes.


@dataclass(frozen=True)
class Piece:
    """Cases that follow one another in a sweep. Iterating gives the place and the outcome of each."""

    places: range
    block: Block

    def __len__(self) -> int:
        return len(self.places)

    def __iter__(self) -> Iterator[tuple[int, Outcome]]:
        return zip(self.places, map(self.block.outcome, range(len(self))), strict=True)


@dataclass(frozen=True)
class StoredCases:
    """Every case of a plan, finished. They can be read for as long as the store is open."""

    plan: Plan
    options: Options
    stages: list[Stage]
    blocks: list[StoredBlocks]  # Those of each stage.
    provenance: dict[str, str]

    def pieces(self, task: str = "") -> Iterator[Piece]:
        """In the plan's order. A ``task`` is shown with its progress, so it must print nothing itself."""
        count, methods = len(self.plan.rows), wanted_methods(self.plan.first, self.options)
        size = max(_PIECE // max(len(methods), 1), 1)
        with progress(task, count) as advance:
            for start in range(0, count, size):
                yield (piece := self._piece(slice(start, start + size)))
                advance(len(piece))

    def _piece(self, part: slice) -> Piece:
        places, blocks = range(len(self.plan.rows))[part], [each.read(part) for each in self.blocks]
        if len(blocks) == 1:
            return Piece(places, blocks[0])
        outcomes = (
            merged(self.stages, [each.outcome(row) for each in blocks], self.options.methods)
            for row in range(len(places))
        )
        return Piece(places, Block.of(outcomes))

    def described(self, piece: Piece) -> pd.DataFrame:
        """For each case, its varied inputs and its parameters."""
        columns = zip(self.plan.fields, zip_longest(*self.plan.rows_at(piece.places)), strict=False)
        inputs = {field: list(map(_as_cell, cells)) for field, cells in columns if "." in field}
        described = {"case": piece.block.names, **inputs, **piece.block.descriptions()}
        return pd.DataFrame(described).infer_objects()

    def as_sweep(self, piece: Piece) -> Sweep:
        """These cases alone."""
        return self._sweep(piece.block.table(), self.described(piece))

    def as_rows(self, piece: Piece) -> Sweep:
        """The same with only the names of the cases, which is quicker."""
        return self._sweep(piece.block.table(), pd.DataFrame({"case": piece.block.names}))

    def headlines(self, piece: Piece, worded: int) -> Sweep:
        """The same again with only the leading quantity. For ``worded``, see :meth:`Block.table`."""
        rows = piece.block.table(piece.block.layouts[0].headline, worded)
        return self._sweep(rows, pd.DataFrame({"case": piece.block.names}))

    def _sweep(self, results: pd.DataFrame, cases: pd.DataFrame) -> Sweep:
        results.attrs["provenance"] = self.provenance
        kind, quantities = self.plan.first.kind, self.options.quantities
        return Sweep(kind, results, cases, self.provenance, quantities=quantities)

    def whole(self) -> Sweep:
        """All of them, in memory."""
        return self.as_sweep(self._piece(slice(None)))


def run_plan(
    plan: Plan,
    options: Options,
    store: Store,
    jobs: int | None,
    scheduler: str | None = None,
    describe: bool = False,
) -> StoredCases:
    """Validates every case, then runs those not yet stored. For ``describe``, see :func:`stages_of`."""
    if jobs is not None and not 1 <= jobs <= 1024:
        raise InputError("must be from 1 to 1024; give the number of workers", field="jobs")
    for warning in plan.warnings:
        log.warning(warning)
    for _ in range(_FRESH_STARTS):
        try:
            return _run_stages(plan, options, store, jobs, scheduler, describe)
        except StoreRebuiltError:
            continue
        except EditedError as error:
            log.warning(
                f"{error.label} reads a file that has been edited, so the sweep starts again with it"
            )
            # A copy has parsed no case, and so holds nothing of the old file.
            plan = replace(plan)
    return _run_stages(plan, options, store, jobs, scheduler, describe)


def _run_stages(
    plan: Plan,
    options: Options,
    store: Store,
    jobs: int | None,
    scheduler: str | None,
    describe: bool,
) -> StoredCases:
    hashes = Hashes(plan)
    stages = stages_of(options, tuple(kind_of(plan.first).methods), describe)
    stamp = provenance(hashes.of_all)
    blocks = []
    for stage in stages:
        blocks.append(StoredBlocks(store, stage.key, hashes.array))
        _run_stage(plan, stage, hashes, blocks[-1], jobs, scheduler)
        stamp |= stamps(stage.options.user_methods)
    return StoredCases(plan, options, stages, blocks, stamp)


def _solves_columns(case: Case, options: Options) -> bool:
    """Whether cases like this one can be solved all at once."""
    is_plain = not case.design and wanted_methods(case, options) == ["sdof"]
    return is_plain and kind_of(case).in_columns(case)


def run_batch(options: Options, digest: str, batch: Batch) -> Finished:
    """A worker's part. ``digest`` is that of the code which asked."""
    if digest != solver_digest():
        raise InputError("a worker has other versions of the solvers; install the same everywhere")
    places, cases = batch
    if isinstance(cases, CaseColumns) and all(
        _solves_columns(cases[row], options) for row in cases.extreme_rows()
    ):
        columns = kind_of(cases.like).by_column(cases.as_one())
        return places, Block.like(analyse(cases.like, options)[1], cases.names, columns)
    done: list[int] = []
    faults: list[str] = []

    def outcomes() -> Iterator[Outcome]:
        for place, case in zip(places, cases, strict=True):
            with noting_faults(faults, case):
                yield analyse(case, options)[1]
                done.append(place)

    block = Block.of(outcomes())
    if faults:
        raise PartlyDoneError([(done, block)] if done else [], faults)
    return places, block


def lost_batch(options: Options, batch: Batch, cause: Finding) -> Finished:
    """The same for a batch that has killed its worker."""
    return batch.places, Block.of(lost_outcome(case, options, cause) for case in batch.cases)


def _batch_size(case: Case, options: Options) -> int:
    methods = kind_of(case, options.user_methods).methods
    if any(methods[name].uses_fe for name in wanted_methods(case, options)):
        return 1
    if options.user_methods:
        return _USER_BATCH
    return _COLUMN_BATCH if _solves_columns(case, options) else _QUICK_BATCH


def _run_stage(
    plan: Plan,
    stage: Stage,
    hashes: Hashes,
    blocks: StoredBlocks,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    options, count, waiting = stage.options, len(hashes), blocks.waiting()
    if done := count - len(waiting):
        log.info(f"{done} of {count} {stage.label} are already stored")

    size = _batch_size(plan.first, options)
    starts = range(0, len(waiting), size)
    batches = (hashes.batches(waiting[start : start + size].tolist()) for start in starts)
    # A user's method has the time limit for each case, and FE has it for the one case of its batch.
    patience = options.time_limit + (options.time_limit + _RESTART) * size * len(
        options.user_methods
    )
    workers = workers_for(min(jobs or default_jobs(), max(len(starts), 1)), scheduler, patience)
    with closing(workers), progress(stage.label, count, done) as advance:

        def keep(finished: list[Finished]) -> None:
            blocks.keep(finished)
            advance(sum(len(places) for places, _ in finished))

        work = partial(run_batch, options, solver_digest())
        run_batches(workers, work, batches, keep, partial(lost_batch, options), Batch.singles)


def _as_cell(value: object) -> object:
    """A list is written as a table would give it."""
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return value.replace("e0 ", " ") if isinstance(value, str) else value
