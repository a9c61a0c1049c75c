"""The decorator ``blastbench.method``, and what it has been told."""

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TypeVar

from comparisons.kinds import kind_named
from comparisons.methods.user_method import Function, file_of
from comparisons.plugins.digests import module_digest
from workbench.errors import InputError
from workbench.fields import tidy_keyword
from workbench.hints import suggest
from workbench.schema import CASE_TYPES

Decorated = TypeVar("Decorated", bound=Function)
Key = tuple[str, str]  # A kind, and a name in its tidy form.

_NAME = re.compile(r"\w(?:[\w .+-]{0,58}\w)?")
_RESERVED = ("measured", "published")  # References of claims.


@dataclass(frozen=True)
class Declared:
    """A decorated function. If workers can import it, ``digest`` is of its code as it was imported."""

    kind: str
    name: str
    summary: str
    by_default: bool
    reads: tuple[Path, ...]
    function: Function
    digest: str


#: Those of imported modules, scripts and notebooks. A plug-in file's are kept apart.
IMPORTED: dict[Key, Declared] = {}
_collector: ContextVar[dict[Key, Declared] | None] = ContextVar("collector", default=None)


@contextmanager
def collecting() -> Iterator[dict[Key, Declared]]:
    """Gives the methods that are declared within it, which are then known nowhere else."""
    found: dict[Key, Declared] = {}
    token = _collector.set(found)
    try:
        yield found
    finally:
        _collector.reset(token)


def method(
    kind: str,
    name: str,
    *,
    by_default: bool = True,
    reads: str | PathLike[str] | Sequence[str | PathLike[str]] = (),
) -> Callable[[Decorated], Decorated]:
    """Declares a function of a case as a method for that ``kind``, and leaves the function as it is.

    It returns quantities in SI, like ``{"peak_displacement": 0.03}``, or raises
    ``NotApplicableError`` to decline the case. Unless ``by_default``, it runs only when it is named.
    ``reads`` lists files of data, relative to its own, a change to which makes its results stale.
    """
    if not isinstance(kind, str) or (kind := tidy_keyword(kind)) not in CASE_TYPES:
        raise InputError(f"{kind!r} is no kind of case; {suggest(str(kind), CASE_TYPES)}")
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise InputError(f"{name!r} cannot name a method; use letters, digits and hyphens")
    key = (kind, tidy_keyword(name))
    if key[1] in (*kind_named(kind).methods, *_RESERVED):
        raise InputError(f"{name!r} is one of blastbench's own names; choose another")

    def declare(function: Decorated) -> Decorated:
        in_a_file, home = _collector.get(), Path(file_of(function))
        known = IMPORTED if in_a_file is None else in_a_file
        digest = module_digest(function) if in_a_file is None else ""
        # A notebook's cell that is run again, or a module that is reloaded, replaces its method.
        if (earlier := known.get(key)) and (
            in_a_file is not None
            or (digest and earlier.digest and earlier.function.__module__ != function.__module__)
        ):
            first = Path(file_of(earlier.function)).name
            raise InputError(f"{name!r} is already a method in {first}; rename one")
        summary = (inspect.getdoc(function) or "Your own method").splitlines()[0]
        listed = [reads] if isinstance(reads, str | PathLike) else reads
        folder = home.parent if home.is_file() else Path.cwd()
        files = tuple(folder / each for each in listed)
        known[key] = Declared(kind, name, summary, by_default, files, function, digest)
        return function

    return declare
