"""Batches of cases on this process, on local workers or on a Dask cluster."""

import asyncio
import faulthandler
import logging
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING

from comparisons.kinds import kind_of
from comparisons.methods.method import Options
from comparisons.provenance import solver_digest
from comparisons.runner.rows import Outcome, analyse, result_rows, wanted_methods
from workbench.errors import AnalysisError, InputError
from workbench.results import Result
from workbench.schema.case import Case

if TYPE_CHECKING:
    from loky import ProcessPoolExecutor

Batch = list[tuple[int, Case]]  # Each case, with its place in the sweep.
Finished = list[tuple[int, Outcome]]

_BATCHES_PER_WORKER = 500  # Local workers are replaced after this many.
_GRACE = 120.0  # s beyond the time limit, for compiling, before a hung worker is ended.


def run_batch(batch: Batch, options: Options, digest: str, watchdog: bool = False) -> Finished:
    """Analyses each case. ``digest`` is that of the code which asked."""
    if digest != solver_digest():
        raise InputError("a worker has other versions of the solvers; install the same everywhere")
    for method in options.user_methods:
        method.find()  # Code that a worker cannot load stops the sweep, and is not a failed row.
    if watchdog:
        # A user's method has the time limit for each case.
        limit = options.time_limit * (1 + len(batch) * len(options.user_methods))
        faulthandler.dump_traceback_later(min(limit, 1e8) + _GRACE, exit=True, file=2)
    try:
        return [(index, analyse(case, options)[1]) for index, case in batch]
    finally:
        if watchdog:
            faulthandler.cancel_dump_traceback_later()


def _crashed(case: Case, options: Options, error: BaseException) -> Outcome:
    result = Result("failed", note=f"its worker crashed ({type(error).__name__})")
    rows = [
        row for name in wanted_methods(case, options) for row in result_rows(case, name, result)
    ]
    kind = kind_of(case)
    return Outcome(rows, {"family": kind.family(case), "group": kind.group(case)}, [])


class _LocalPool:
    """loky workers. A crash breaks the pool, and the next batch gets a new one."""

    def __init__(self, jobs: int) -> None:
        self.jobs, self.submitted = jobs, 0
        self.executor: ProcessPoolExecutor | None = None

    def width(self) -> int:
        return self.jobs

    def submit(self, batch: Batch, options: Options, digest: str) -> Future[Finished]:
        from loky import BrokenProcessPool, ProcessPoolExecutor

        if self.executor and self.submitted < _BATCHES_PER_WORKER * self.jobs:
            self.submitted += 1
            try:
                return self.executor.submit(run_batch, batch, options, digest, True)  # type: ignore[no-any-return]
            except BrokenProcessPool:
                pass
        if self.executor:
            self.executor.shutdown(wait=True)
        # An idle worker leaves by itself, so none outlives a parent that is killed.
        settings = {"OPENBLAS_NUM_THREADS": "1"}
        self.executor, self.submitted = ProcessPoolExecutor(self.jobs, timeout=10, env=settings), 0
        return self.submit(batch, options, digest)

    def close(self) -> None:
        if self.executor:
            self.executor.shutdown(wait=True, kill_workers=True)


class _Cluster:
    """Dask workers. Cases and results travel as messages, so no disk is shared."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client

            self.client = Client(address, timeout=10, set_as_default=False)
        except ImportError:
            raise InputError("needs Dask; install the cluster extra", field="--scheduler") from None
        except (OSError, ValueError) as error:
            problem = f"cannot reach {address} ({error}); check that the scheduler is running"
            raise InputError(problem, field="--scheduler") from None
        logging.getLogger("distributed.client").addFilter(_is_not_cancellation)
        self.address, self.executor = address, self.client.get_executor(pure=False)

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            if self.client.status != "running":
                raise ConnectionError(self.client.status)
            yield
        except Exception as error:
            # Dask reports a lost connection by many classes, some of them plain exceptions.
            if isinstance(error, OSError | CancelledError) or self.client.status != "running":
                raise _lost(self.address) from None
            raise

    def width(self) -> int:
        with self._connected():
            return max(int(sum(self.client.nthreads().values())), 1)

    def submit(self, batch: Batch, options: Options, digest: str) -> Future[Finished]:
        with self._connected():
            return self.executor.submit(run_batch, batch, options, digest)  # type: ignore[no-any-return]

    def close(self) -> None:
        with suppress(AnalysisError), self._connected():
            self.executor.shutdown(wait=False)
        self.client.close()


def _is_not_cancellation(record: logging.LogRecord) -> bool:
    """A client that has lost its scheduler logs tracebacks as it closes, which bury our message."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _lost(scheduler: str | None) -> AnalysisError:
    return AnalysisError(
        f"the Dask scheduler at {scheduler} was lost; finished cases are kept in the store, "
        "so start it again and repeat the command to go on"
    )


def run_batches(
    batches: Iterator[Batch],
    options: Options,
    jobs: int,
    scheduler: str | None,
    keep: Callable[[Finished], None],
) -> None:
    """Hands each batch's outcomes to ``keep`` as it finishes.

    When a worker dies, every case that it may have held is run again alone, so that only the one
    that kills it becomes a failed row.
    """
    digest = solver_digest()
    if jobs == 1 and not scheduler:
        for batch in batches:
            keep(run_batch(batch, options, digest))
        return
    with closing(_Cluster(scheduler) if scheduler else _LocalPool(jobs)) as pool:
        running: dict[Future[Finished], Batch] = {}
        suspects: Batch = []
        while True:
            room = 0 if suspects else 2 * pool.width() - len(running)
            for _, batch in zip(range(room), batches, strict=False):
                running[pool.submit(batch, options, digest)] = batch
            alone = not running
            if alone and not suspects:
                return
            if alone:
                batch = [suspects.pop()]
                running[pool.submit(batch, options, digest)] = batch
            # Dask cancels what it held when its scheduler goes. What did finish is kept first.
            for future in sorted(
                wait(running, return_when=FIRST_COMPLETED).done, key=Future.cancelled
            ):
                if future.cancelled():
                    raise _lost(scheduler)
                batch, error = running.pop(future), future.exception()
                if isinstance(error, InputError):
                    raise error
                if error is None:
                    keep(future.result())
                elif alone:
                    keep([(index, _crashed(case, options, error)) for index, case in batch])
                else:
                    suspects += batch
