"""A plug-in's child process, so that whatever its code does costs no more than its own results.

Each plug-in has a process to itself, which is kept from case to case and from command to command.
"""

import codecs
import os
import pickle
import select
import subprocess
import sys
import threading
import uuid
from collections.abc import Callable, Mapping
from contextlib import nullcontext, redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from comparisons.methods.child_process import ChildProcess, Fork, Process, end_descendants
from comparisons.methods.user_method import Function, answer_of
from comparisons.plugins import host
from comparisons.plugins.decorator import IMPORTED, Key
from comparisons.plugins.host import Hashes, Listing, Reply, Surroundings
from comparisons.plugins.sources import InstalledPackage, PluginFile, SentFunction, Source
from workbench.errors import AnalysisError, InputError
from workbench.findings import Finding
from workbench.results import Result
from workbench.schema.case import Case

# In s. Importing may be slow, so it gets this long even if a case gets less.
_LEAST_TIME_TO_LOAD = 30.0
# In s: for the child's own alarm to act, and for a child that is idle to close its files.
_GRACE, _TIME_TO_END = 1.0, 3.0

# A user's code need not be safe beside itself: it may use one scratch file for every case.
_ONE_AT_A_TIME = threading.RLock()
_THIS_PROCESS = uuid.uuid4().hex


def _here() -> str:
    return f"{_THIS_PROCESS} {os.getpid()}"


@dataclass(frozen=True)
class Plugin:
    """One version of a plug-in, which can be sent to a worker. ``slot`` chooses its child process there."""

    source: Source
    slot: int
    hashes: Hashes = frozenset()
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    made_in: str = field(default_factory=_here)

    def answer(
        self,
        key: Key,
        case: Case,
        leading: tuple[str, ...],
        time_limit: float,
        constants: Mapping[str, float] | None = None,
    ) -> Result:
        """The result of one of its methods, which must have one of the ``leading`` quantities."""
        values = dict(constants or {})
        with _ONE_AT_A_TIME:
            process = _process(self.slot)
            if function := process.prepare(self, time_limit):
                with redirect_stdout(sys.stderr):
                    return answer_of(
                        function, case.model_copy(deep=True), leading, nullcontext(), values
                    )
            result: Result = process.ask(
                host.answer, key, case, leading, time_limit, values, limit=time_limit
            )
            return result


def describe(
    source: PluginFile | InstalledPackage, slot: int, time_limit: float
) -> tuple[Plugin, Listing]:
    """Load a plug-in in its process, and list its methods."""
    with _ONE_AT_A_TIME:
        process = _process(slot)
        try:
            listing: Listing = process.load(host.describe, source, time_limit=time_limit)
        except AnalysisError as error:
            problem = f"{error.reason}; put code that runs on import in a function"
            raise InputError(problem, source.label, "cannot be loaded") from None
        plugin = Plugin(source, slot, listing.hashes)
        process.holds = plugin.token
        return plugin, listing


def fork_for(plugin: Plugin) -> None:
    """Start the process of a function that cannot be sent, before other threads can be holding locks."""
    with _ONE_AT_A_TIME:
        _process(plugin.slot).fork(plugin)


class _PluginProcess(ChildProcess):
    """All that it prints goes to standard error. ``holds`` is the token of the plug-in that it has loaded."""

    calls_per_child = sys.maxsize

    def __init__(self) -> None:
        super().__init__()
        self.holds, self._is_tied, self._is_busy = "", False, False
        self._inherited: Callable[[], None] | None = None

    def prepare(self, plugin: Plugin, time_limit: float) -> Function | None:
        """Make sure that it holds this plug-in. Returns the function if no child here can run that."""
        source = plugin.source
        if self.holds == plugin.token and self._process and self._process.poll() is None:
            return None
        if not (isinstance(source, SentFunction) and plugin.made_in == _here()):
            self._restore(plugin, source, time_limit)
            return None
        # Only the first pickle has the present values of the user's modules.
        if source.pickles[0]:
            with suppress(InputError, AnalysisError):
                self._restore(plugin, source._replace(pickles=source.pickles[:1]), time_limit)
                return None
        return None if self.fork(plugin) else IMPORTED[source.key].function

    def _restore(self, plugin: Plugin, source: Source, time_limit: float) -> None:
        try:
            self.load(host.restore, source, plugin.hashes, time_limit=time_limit)
        except InputError as error:
            if plugin.made_in == _here():
                raise
            mend = "a worker is sent the plug-in alone, so give it all that the plug-in uses"
            raise InputError(f"{error}; {mend}, or use one job") from None
        self.holds = plugin.token

    def fork(self, plugin: Plugin) -> bool:
        """Become a copy of the calling process, which has the function already. Windows cannot."""
        source = plugin.source
        if not (isinstance(source, SentFunction) and hasattr(os, "fork")):
            return False
        self.close()
        methods = source.as_method(IMPORTED[source.key].function)
        self._inherited = partial(host.inherit, source.label, methods)
        try:
            self.start()
        finally:
            self._inherited = None
        self.holds, self._is_tied = plugin.token, True
        return True

    def load(
        self, target: Callable[..., Reply], source: Source, *more: object, time_limit: float
    ) -> Any:
        """Replace the plug-in that it holds, by one of the host's functions that load."""
        if self._is_tied:
            self.close()
        self.holds, limit = "", max(time_limit, _LEAST_TIME_TO_LOAD)
        return self.ask(target, source, Surroundings.here(), *more, limit=limit)

    def ask(self, target: Callable[..., Reply], *arguments: object, limit: float) -> Any:
        """The value of one of the host's functions, or the error that it replies with."""
        self._is_busy = True
        reply = self.call(target, *arguments, time_limit=limit)
        self._relay()
        self._is_busy, self._is_tied = reply.is_spent, self._is_tied or reply.is_tied
        if reply.is_spent:
            self.close()
        if reply.error:
            raise reply.error
        return reply.value

    def _launch(self, settings: dict[str, str]) -> Process:
        if self._inherited:
            return Fork(self._inherited, self._log)
        # Nothing waits in a buffer, where a crash would lose it.
        unbuffered = {"PYTHONUNBUFFERED": "1", "GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}
        threads = {"OPENBLAS_NUM_THREADS": os.environ.get("OPENBLAS_NUM_THREADS", "1")}
        return super()._launch(settings | unbuffered | threads | {"PYTHONIOENCODING": "utf-8"})

    def _watchdog_time(self, time_limit: float) -> float | None:
        """A watchdog's thread would treble the cost of a quick case, so the host's timers stand in for it."""
        return None if self.holds and hasattr(select, "poll") else time_limit + 2 * _GRACE

    def _receive(self, process: Process, time_limit: float) -> object:
        """Keep the time here, out of the user's reach. Windows has only the child's watchdog."""
        self._is_busy = True
        if process.stdout and hasattr(select, "poll"):
            pipe = select.poll()
            pipe.register(process.stdout, select.POLLIN)
            if not pipe.poll(min(1e3 * (time_limit + _GRACE), 2**31 - 1)):
                raise TimeoutError
        return super()._receive(process, time_limit)

    def _overdue(self, time_limit: float) -> Finding:
        return Finding("time-limit", what="plugin", seconds=time_limit)

    def _died(self, status: int | None, log: str) -> Finding:
        return Finding("plugin-crashed", status=status, log=log)

    def _relay(self) -> None:
        """Pass on what the child has printed, to wherever standard error now goes, as in a notebook."""
        if not self._log.seek(0, os.SEEK_END):
            return
        self._log.seek(0)
        pieces = iter(partial(self._log.read, 2**16), b"")
        with suppress(OSError, ValueError):
            for text in codecs.iterdecode(pieces, "utf-8", "replace"):
                sys.stderr.write(text)
        self._clear_log()

    def close(self) -> None:
        """End a child that is at work, with any solver that it started. An idle one may first tidy up."""
        if (process := self._process) and process.stdin:
            if not self._is_busy:
                with suppress(OSError, subprocess.TimeoutExpired):
                    pickle.dump(None, process.stdin)
                    process.stdin.flush()
                    process.wait(_TIME_TO_END)
            if process.poll() is None:
                end_descendants(process.pid)
            self._relay()
        self.holds, self._is_tied, self._is_busy = "", False, False
        super().close()


_processes: dict[tuple[int, int], _PluginProcess] = {}


def _process(slot: int) -> _PluginProcess:
    """A fork of this process gets children of its own."""
    if (key := (os.getpid(), slot)) not in _processes:
        _processes[key] = _PluginProcess()
    return _processes[key]
