"""The one runner of many jobs: in this process, on threads, on local workers or on a Dask cluster."""

import asyncio
import faulthandler
import logging
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from comparisons.methods.child_process import default_jobs
from workbench.errors import AnalysisError, InputError, InternalError, ReasonedError
from workbench.findings import Finding

if TYPE_CHECKING:
    from loky import ProcessPoolExecutor

Item = TypeVar("Item")
Value = TypeVar("Value")

_BATCHES_PER_WORKER = 500  # Local workers are replaced after this many.
_GRACE = 120.0  # s beyond the time limit, for compiling, before a hung worker is ended.
_MOST_THREADS = 8
_WATCH_EVERY = 2.0  # s

log = logging.getLogger("blastbench")


class Workers:
    """Where jobs are run. This one runs each in the calling thread, as it is submitted."""

    def width(self) -> int:
        """How many jobs may be waiting or running at once."""
        return 1

    def submit(self, job: Callable[[], Value]) -> Future[Value]:
        """Starts a job."""
        future: Future[Value] = Future()
        future.set_result(job())
        return future

    def watch(self) -> None:
        """Called every few seconds while no job finishes."""

    def lost(self) -> BaseException:
        """The error to raise if a job has been cancelled."""
        return CancelledError()

    def close(self) -> None:
        """Ends any workers that are still there."""


class _Threads(Workers):
    """For jobs that wait on FE, since each thread has an FE process of its own. Results keep their curves."""

    def __init__(self) -> None:
        self.count = min(default_jobs(), _MOST_THREADS)
        self.executor = ThreadPoolExecutor(self.count)

    def width(self) -> int:
        return 2 * self.count

    def submit(self, job: Callable[[], Value]) -> Future[Value]:
        return self.executor.submit(job)


_threads = cache(_Threads)  # They are kept, and so their FE processes are started only once.


class _LocalPool(Workers):
    """loky's processes. A crash breaks the pool, and the next job gets a new one."""

    def __init__(self, count: int, patience: float) -> None:
        self.count, self.patience, self.submitted = count, patience, 0
        self.executor: ProcessPoolExecutor | None = None

    def width(self) -> int:
        return 2 * self.count

    def submit(self, job: Callable[[], Value]) -> Future[Value]:
        from loky import BrokenProcessPool, ProcessPoolExecutor

        if self.executor and self.submitted < _BATCHES_PER_WORKER * self.count:
            self.submitted += 1
            with suppress(BrokenProcessPool):
                return self.executor.submit(_watched, job, self.patience)  # type: ignore[no-any-return]
        if self.executor:
            self.executor.shutdown(wait=True)
        # An idle worker leaves by itself, so none outlives a parent that is killed.
        settings = {"OPENBLAS_NUM_THREADS": "1"}
        self.executor, self.submitted = ProcessPoolExecutor(self.count, timeout=10, env=settings), 0
        return self.submit(job)

    def close(self) -> None:
        if self.executor:
            self.executor.shutdown(wait=True, kill_workers=True)


def _watched(job: Callable[[], Value], patience: float) -> Value:
    """Ends this worker if the job hangs."""
    faulthandler.dump_traceback_later(min(patience, 1e8) + _GRACE, exit=True, file=2)
    try:
        return job()
    finally:
        faulthandler.cancel_dump_traceback_later()


class _Cluster(Workers):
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
        self.is_empty = False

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
            return 2 * max(int(sum(self.client.nthreads().values())), 1)

    def submit(self, job: Callable[[], Value]) -> Future[Value]:
        with self._connected():
            return self.executor.submit(job)  # type: ignore[no-any-return]

    def watch(self) -> None:
        """Says once that there are no workers. It waits on, since a cluster's queue may yet start some."""
        # A lost scheduler cancels its jobs, and is reported then.
        with suppress(AnalysisError), self._connected():
            was_empty, self.is_empty = self.is_empty, not self.client.nthreads()
            if self.is_empty and not was_empty:
                log.warning(
                    f"the Dask scheduler at {self.address} has no workers, so the sweep is waiting; "
                    f"start one with: dask worker {self.address}"
                )

    def lost(self) -> BaseException:
        return _lost(self.address)

    def close(self) -> None:
        with suppress(AnalysisError), self._connected():
            self.executor.shutdown(wait=False)
        self.client.close()


def _is_not_cancellation(record: logging.LogRecord) -> bool:
    """A client that has lost its scheduler logs tracebacks as it closes, which bury our message."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _lost(scheduler: str) -> AnalysisError:
    return AnalysisError(
        f"the Dask scheduler at {scheduler} was lost; finished cases are kept in the store, "
        "so start it again and repeat the command to go on"
    )


def workers_for(jobs: int, scheduler: str | None, patience: float) -> Workers:
    """Those of a sweep. A local worker whose job takes far more than ``patience`` seconds is ended."""
    if scheduler:
        return _Cluster(scheduler)
    return _LocalPool(jobs, patience) if jobs > 1 else Workers()


class PartlyDoneError(Exception):
    """Work on an item met ``faults``, but has ``values`` for the parts of it that did not."""

    def __init__(self, values: list[Any], faults: list[str]) -> None:
        self.values, self.faults = values, faults


@contextmanager
def noting_faults(faults: list[str], item: object) -> Iterator[None]:
    """A fault in our own code within it is not raised. Its traceback is added to ``faults``."""
    try:
        yield
    except (InputError, ReasonedError):
        raise
    except Exception:
        faults.append(f"in {getattr(item, 'name', 'one case')}:\n{traceback.format_exc()}")


def _attempt(work: Callable[[Item], Value], items: list[Item]) -> tuple[list[Value], list[str]]:
    """The values of a job's items, and a traceback for each fault."""
    finished: list[Value] = []
    faults: list[str] = []
    for item in items:
        with noting_faults(faults, item):
            try:
                finished.append(work(item))
            except PartlyDoneError as partly:
                finished += partly.values
                faults += partly.faults
    return finished, faults


def _whole(item: Item) -> list[Item]:
    return [item]


def run_batches(
    workers: Workers,
    work: Callable[[Item], Value],
    jobs: Iterator[list[Item]],
    keep: Callable[[list[Value]], None],
    crashed: Callable[[Item, Finding], Value] | None = None,
    parts: Callable[[Item], list[Item]] = _whole,
) -> None:
    """Does ``work`` on the items of each job, and hands their values to ``keep`` as the job finishes.

    When a worker dies, the ``parts`` of every item that it may have held are run again alone, so that only
    the one that kills it gets the value ``crashed``. A fault in our own code is raised after the rest.
    """
    running: dict[Future[tuple[list[Value], list[str]]], list[Item]] = {}
    suspects: list[Item] = []
    faults: list[str] = []
    while True:
        for job in islice(jobs, 0 if suspects else max(workers.width() - len(running), 0)):
            running[workers.submit(partial(_attempt, work, job))] = job
        if alone := not running:
            if not suspects:
                break
            job = [suspects.pop()]
            running[workers.submit(partial(_attempt, work, job))] = job
        while not (done := wait(running, _WATCH_EVERY, FIRST_COMPLETED).done):
            workers.watch()
        # Dask cancels what it held when its scheduler goes. What did finish is kept first.
        for future in sorted(done, key=Future.cancelled):
            if future.cancelled():
                raise workers.lost()
            job, error = running.pop(future), future.exception()
            if error is None:
                keep(future.result()[0])
                faults += future.result()[1]
            elif crashed is None or isinstance(error, InputError):
                raise error
            elif alone:
                cause = Finding("worker-crashed", error=type(error).__name__)
                keep([crashed(item, cause) for item in job])
            else:
                suspects += [part for item in job for part in parts(item)]
    if faults:
        raise InternalError(
            f"{len(faults)} of the cases met a fault, and the rest are done. The first is {faults[0]}"
        )


def run_all(work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
    """``work`` on each item, on this process's threads. The values are in the order of the items."""
    values: dict[int, Value] = {}
    jobs = ([_Placed(*each)] for each in enumerate(items))
    run_batches(_threads(), lambda each: (each.place, work(each.item)), jobs, values.update)
    return [values[place] for place in sorted(values)]


class _Placed(NamedTuple):
    place: int
    item: Any

    @property
    def name(self) -> str:
        return str(getattr(self.item, "name", "one case"))
