"""Runs a function in a child process, so that a crash, an exit or a hang costs one result."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, TypeVarTuple, cast

from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.size_limits import DEFAULT_TIME_LIMIT

_CALLS_PER_CHILD = 50  # OpenSees leaks memory across wipe().
_LOG_TAIL = 300

Arguments = TypeVarTuple("Arguments")
Value = TypeVar("Value")


class ChildProcess:
    """A reusable child. All that it prints goes to a log, which is quoted when a call fails."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._calls = 0
        atexit.register(self.close)

    def start(self) -> "subprocess.Popen[bytes]":
        """The running child, started anew if the last one died or has done its share."""
        if self._process is None or self._process.poll() is not None:
            self.close()
            self._log = tempfile.TemporaryFile()  # noqa: SIM115 - lives as long as the child
            search_path = os.pathsep.join(entry or str(Path.cwd()) for entry in sys.path)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "comparisons.methods.child_loop"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=os.environ | {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
            )
            self._calls = 0
        return self._process

    def call(
        self,
        target: Callable[[*Arguments], Value],
        *arguments: *Arguments,
        time_limit: float = DEFAULT_TIME_LIMIT,
    ) -> Value:
        """The value of a module's function, or the error that it raises on purpose.

        A crash, an exit or a hang is an AnalysisError, and any other error an InternalError.
        """
        process = self.start()
        assert process.stdin and process.stdout
        started = time.monotonic()
        self._log.seek(0)
        self._log.truncate()
        try:
            pickle.dump((target, arguments, time_limit), process.stdin)
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            late = time.monotonic() - started >= time_limit
            reason = (
                Finding("time-limit", what="fe-process", seconds=time_limit)
                if late
                else self._crash()
            )
            self.close()
            raise AnalysisError(reason) from None
        except BaseException:
            self.close()  # An interrupted child would answer the next call with this one's result.
            raise
        self._calls += 1
        if isinstance(answer, Exception) or self._calls >= _CALLS_PER_CHILD:
            self.close()
        if isinstance(answer, Exception):
            raise answer
        return cast(Value, answer)

    def _crash(self) -> Finding:
        """With the last that the child printed."""
        assert self._process
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=5)
        self._log.seek(0)
        tail = " ".join(self._log.read().decode(errors="replace").split())[-_LOG_TAIL:]
        return Finding("fe-crashed", status=self._process.returncode, log=tail)

    def close(self) -> None:
        """Ends the child, if there is one."""
        if self._process is not None:
            process, self._process = self._process, None
            process.kill()
            with contextlib.suppress(OSError), process, self._log:
                pass  # Leaving the block closes the pipes and reaps the child.


_local = threading.local()


def child_process() -> ChildProcess:
    """This thread's child. OpenSees holds one global model, so threads cannot share one."""
    if getattr(_local, "owner", None) != os.getpid():
        _local.child, _local.owner = ChildProcess(), os.getpid()
    child: ChildProcess = _local.child
    return child


def default_jobs() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
