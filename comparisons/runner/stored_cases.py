"""A plan's cases, run into the store and read back from it a few at a time."""

import json
import logging
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import pandas as pd

from comparisons.commands.inputs import results_table
from comparisons.kinds import kind_of
from comparisons.methods.child_process import default_jobs
from comparisons.methods.method import Options
from comparisons.methods.user_method import stamps
from comparisons.provenance import provenance
from comparisons.report.progress import progress
from comparisons.runner.plan import Hashes, Plan
from comparisons.runner.rows import Outcome, wanted_methods
from comparisons.runner.stages import Stage, merged, stages_of
from comparisons.runner.store import Store
from comparisons.runner.sweep_files import Sweep
from comparisons.runner.workers import Batch, Finished, run_batches
from workbench.errors import InputError

log = logging.getLogger("blastbench")

_QUICK_BATCH = 250  # Cases without FE are sent, and stored, this many at a time.
_USER_BATCH = 50  # A user's method may be far slower than ours.
_PIECE = 500  # Cases that are in memory at once as they are read back.

Piece = list[tuple[int, str, Outcome]]  # Each case's place in the sweep, name and outcome.


@dataclass(frozen=True)
class StoredCases:
    """Every case of a plan, finished. They can be read for as long as the store is open."""

    plan: Plan
    order: tuple[str, ...]
    stages: list[Stage]
    hashes: Hashes
    store: Store
    provenance: dict[str, str]

    def pieces(self, task: str = "") -> Iterator[Piece]:
        """In the plan's order. A ``task`` is shown with its progress, so it must print nothing itself."""
        outcomes = self._outcomes()
        with progress(task, len(self.hashes)) as advance:
            while piece := list(islice(outcomes, _PIECE)):
                yield piece
                advance(len(piece))

    def _outcomes(self) -> Iterator[tuple[int, str, Outcome]]:
        for index, digest in enumerate(self.hashes):
            kept = [self.store.get(stage.key + digest) for stage in self.stages]
            parts = [Outcome.unpacked(*each) for each in kept]
            yield index, kept[0][0], merged(self.stages, parts, self.order)

    def described(self, piece: Piece) -> list[dict[str, object]]:
        """For each case, its varied inputs and its parameters."""
        rows = []
        for index, name, outcome in piece:
            pairs = zip(self.plan.fields, self.plan.rows[index], strict=False)
            inputs = {field: _as_cell(value) for field, value in pairs if "." in field}
            rows.append({"case": name, **inputs, **outcome.description})
        return rows

    def as_sweep(self, piece: Piece) -> Sweep:
        """These cases alone."""
        results = results_table([row for *_, outcome in piece for row in outcome.rows], "")
        results.attrs["provenance"] = self.provenance
        cases = pd.DataFrame(self.described(piece))
        return Sweep(self.plan.first.kind, results, cases, self.provenance)

    def whole(self) -> Sweep:
        """All of them, in memory."""
        return self.as_sweep(list(self._outcomes()))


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
    hashes = Hashes(plan)
    stages = stages_of(options, tuple(kind_of(plan.first).methods), describe)
    stamp = provenance(hashes.of_all)
    for stage in stages:
        _run_stage(plan, stage, hashes, store, jobs, scheduler)
        stamp |= stamps(stage.options.user_methods)
    return StoredCases(plan, options.methods, stages, hashes, store, stamp)


def _is_done(kept: Sequence[Any] | None) -> bool:
    return kept is not None and not Outcome.unpacked(*kept).has_failed


def _run_stage(
    plan: Plan, stage: Stage, hashes: Hashes, store: Store, jobs: int | None, scheduler: str | None
) -> None:
    options, count, names = stage.options, len(hashes), dict[int, str]()
    methods = kind_of(plan.first, options.user_methods).methods
    uses_fe = any(methods[name].uses_fe for name in wanted_methods(plan.first, options))
    size = 1 if uses_fe else _USER_BATCH if options.user_methods else _QUICK_BATCH
    waiting = array(
        "i", (n for n, each in enumerate(hashes) if not _is_done(store.get(stage.key + each)))
    )
    if done := count - len(waiting):
        log.info(f"{done} of {count} {stage.label} are already stored")

    def batch_of(places: Iterable[int]) -> Batch:
        batch = [(index, plan.case(index)) for index in places]
        names.update((index, case.name) for index, case in batch)
        return batch

    with progress(stage.label, count, done) as advance:

        def keep(finished: Finished) -> None:
            store.put(
                (stage.key + hashes[index], (names.pop(index), *outcome.packed()))
                for index, outcome in finished
            )
            advance(len(finished))

        starts = range(0, len(waiting), size)
        workers = min(jobs or default_jobs(), max(len(starts), 1))
        batches = (batch_of(waiting[start : start + size]) for start in starts)
        run_batches(batches, options, workers, scheduler, keep)


def _as_cell(value: object) -> object:
    """A list is written as a table would give it."""
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return value.replace("e0 ", " ") if isinstance(value, str) else value
