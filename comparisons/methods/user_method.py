"""A user's function as a method. Whatever goes wrong in it is a failed row that names its line."""

import dis
import inspect
import traceback
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Concatenate

from comparisons.methods.constants import Constants
from comparisons.methods.user_answers import Answer, as_result
from workbench.errors import AnalysisError, InputError, NotApplicableError
from workbench.findings import Finding
from workbench.results import Result
from workbench.schema.case import Case

Function = Callable[Concatenate[Any, ...], Answer]  # Of the case of one kind, and any constants.

STAMP = "plugin "  # Before a method's name, in provenance.


@dataclass(frozen=True)
class UserMethod:
    """It can be sent to a worker. ``digest`` is of its code, and ``state`` of what else its results rest on.

    ``answer`` runs it in a child process. That takes a case, the quantities of which the result must have
    one, a time limit in s, and the values of its ``constants``.
    """

    kind: str
    name: str
    summary: str
    by_default: bool
    digest: str
    state: str
    answer: Callable[..., Result]
    constants: Constants = field(default_factory=dict, hash=False)


class Overdue(BaseException):
    """The time limit has run out. A user's ``except Exception`` does not catch it."""


def answer_of(
    function: Function,
    case: Case,
    leading: tuple[str, ...],
    alarm: AbstractContextManager[None],
    constants: Mapping[str, float],
) -> Result:
    """Calls the function in this process. Its errors are raised as ours, which any process can load."""
    try:
        with alarm:
            given = function(case, **constants)
    except NotApplicableError as refusal:
        raise NotApplicableError(refusal.reason) from None
    except BaseException as error:
        raise AnalysisError(Finding("plugin-error", text=blame(error, file_of(function)))) from None
    try:
        return as_result(given, leading)
    except Exception as error:
        text = f"{_returns_of(function)}: {error}"
        raise AnalysisError(Finding("plugin-error", text=text)) from None


def stamps(methods: Iterable[UserMethod], used: Collection[str] | None = None) -> dict[str, str]:
    """For an output's provenance: the hash of the code of these methods, or of those ``used``."""
    return {STAMP + each.name: each.digest for each in methods if used is None or each.name in used}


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
    name = "TimeoutError" if isinstance(error, Overdue) else name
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
