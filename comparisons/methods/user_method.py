"""A user's function as a method. Whatever goes wrong in it is a failed row that names its line."""

import dis
import inspect
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from comparisons.methods.user_answers import Answer, as_result
from workbench.errors import AnalysisError, InputError, NotApplicableError
from workbench.findings import Finding
from workbench.results import Result
from workbench.schema.case import Case

Function = Callable[[Any], Answer]  # Of the case of one kind.

STAMP = "plugin "  # Before a method's name, in provenance.

# A user's code need not be safe in threads, and standard output is shared by them all.
_ONE_AT_A_TIME = threading.RLock()


@dataclass(frozen=True)
class UserMethod:
    """It can be sent to a worker, where ``find`` gives the function. ``digest`` is of its code."""

    kind: str
    name: str
    summary: str
    by_default: bool
    digest: str
    find: Callable[[], Function]

    def answer(self, case: Case, leading: tuple[str, ...], time_limit: float) -> Result:
        """The function's result, which must have one of the ``leading`` quantities."""
        function = self.find()
        try:
            with printing_aside(), _within(time_limit):
                given = function(case.model_copy(deep=True))  # A record's arrays are not frozen.
        except NotApplicableError:
            raise
        except (Exception, SystemExit) as error:
            raise AnalysisError(
                Finding("plugin-error", text=blame(error, file_of(function)))
            ) from None
        try:
            return as_result(given, leading)
        except (ValueError, TypeError, AttributeError) as error:
            raise AnalysisError(
                Finding("plugin-error", text=f"{_returns_of(function)}: {error}")
            ) from None


def stamps(methods: Iterable[UserMethod], used: Collection[str] | None = None) -> dict[str, str]:
    """For an output's provenance: the hash of the code of these methods, or of those ``used``."""
    return {STAMP + each.name: each.digest for each in methods if used is None or each.name in used}


@contextmanager
def printing_aside() -> Iterator[None]:
    """What a user's code prints goes to standard error, and not among the rows of results."""
    with _ONE_AT_A_TIME, redirect_stdout(sys.stderr):
        yield


@contextmanager
def _within(seconds: float) -> Iterator[None]:
    """Ends an endless loop. Only a main thread can be sent the alarm, and not on Windows."""
    is_main = threading.current_thread() is threading.main_thread()
    if not (is_main and hasattr(signal, "setitimer")) or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return

    def ring(*_: object) -> None:
        raise TimeoutError(f"it exceeded the time limit of {seconds:g} s")

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def file_of(function: Function) -> str:
    """Where it was written; empty for a callable that has no code of its own."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code.co_filename if code else ""


def blame(error: BaseException, file: str) -> str:
    """The error, after the last line that it passed through in this file or one beside it."""
    frames = [(each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__)]
    said = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        frames, said = [*frames, (error.filename, error.lineno)], error.msg
    own = [each for each in frames if Path(each[0]).parent == Path(file).parent]
    where = f"{Path(own[-1][0]).name} line {own[-1][1]}: " if own else ""
    # An InputError says all that is needed without its name.
    name = "" if isinstance(error, InputError) else type(error).__name__
    return where + ": ".join(filter(None, (name, said)))


def _returns_of(function: Function) -> str:
    """The lines from which a bad value can have come."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    if code is None:
        return "the method"
    returns = (each for each in dis.get_instructions(code) if each.opname.startswith("RETURN_"))
    lines = {each.positions.lineno for each in returns if each.positions}
    listed = " or ".join(map(str, sorted(filter(None, lines))))
    return f"{Path(code.co_filename).name} line {listed or code.co_firstlineno}"
