"""The decorator ``blastbench.method``, and the register of the methods that it has declared.

Each method has a hash of its code, so that a stored result is never reused after an edit.
"""

import hashlib
import inspect
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TypeVar

from comparisons.methods.constants import Constants
from comparisons.methods.user_method import Function, file_of
from comparisons.plugins.declared_constants import declared_constants
from workbench.errors import InputError
from workbench.fields import tidy_keyword
from workbench.hints import suggest
from workbench.io.text import read_bytes
from workbench.schema import CASE_TYPES
from workbench.size_limits import MAX_TABLE_BYTES

Decorated = TypeVar("Decorated", bound=Function)
Paths = str | PathLike[str] | Sequence[str | PathLike[str]]
Key = tuple[str, str]  # A kind, and a name in its tidy form.
_NAME = re.compile(r"\w(?:[\w .+-]{0,58}\w)?")
_RESERVED = ("measured", "published")  # References of claims.


@dataclass(frozen=True)
class Declared:
    """A decorated function. If it is in an imported module, ``digest`` is of that as it was imported."""

    kind: str
    name: str
    summary: str
    by_default: bool
    reads: tuple[Path, ...]
    function: Function
    digest: str
    constants: Constants = field(default_factory=dict)


#: The methods of imported modules, scripts and notebooks. Those of a plug-in file are kept apart.
IMPORTED: dict[Key, Declared] = {}
_collector: ContextVar[dict[Key, Declared] | None] = ContextVar("collector", default=None)
_left_out: ContextVar[Collection[str]] = ContextVar("left_out", default=())


@contextmanager
def collecting(leaving_out: Collection[str] = ()) -> Iterator[dict[Key, Declared]]:
    """Collect the methods that are declared within the block, and keep them out of ``IMPORTED``.

    Those of the top-level packages in ``leaving_out`` are dropped.
    """
    found: dict[Key, Declared] = {}
    tokens = _collector.set(found), _left_out.set(leaving_out)
    try:
        yield found
    finally:
        _collector.reset(tokens[0])
        _left_out.reset(tokens[1])


def check_name(kind: str, name: str, file: str = "", place: str = "") -> None:
    """Refuse a name that is one of our own."""
    # This loads the solvers, which a plug-in's process may never need.
    from comparisons.kinds import kind_named

    if tidy_keyword(name) in (*kind_named(kind).methods, *_RESERVED):
        raise InputError(f"{name!r} is one of blastbench's own names; choose another", file, place)


def as_list(given: Paths | None) -> list[str | PathLike[str]]:
    """Return an argument that may be one path, several or none, as a list."""
    return [given] if isinstance(given, str | PathLike) else list(given or ())


def method(
    kind: str,
    name: str,
    *,
    by_default: bool = True,
    reads: Paths = (),
    constants: Mapping[str, tuple[float, float]] | None = None,
) -> Callable[[Decorated], Decorated]:
    """Declare a function of a case as a method of your own.

    The function returns quantities in SI, like ``{"peak_displacement": 0.03}``, or raises
    ``NotApplicableError`` to decline the case.

    Parameters
    ----------
    kind : {"oscillator", "member", "plate", "frame", "bridge", "roof"}
        The kind of case that the function takes.
    name : str
        The method's name, in letters, digits and hyphens. It cannot be one of blastbench's own.
    by_default : bool, default True
        Whether it runs when no methods are named. If False, it runs only when it is named.
    reads : str, path or a sequence of them, optional
        Data files that it reads, relative to its own file. A change to one makes its stored results stale.
    constants : mapping of str to pairs of floats, optional
        The arguments that ``calibrate`` may fit, each with its lower and upper bound. Until then, each has
        its default in the function.

    Returns
    -------
    callable
        A decorator that registers the function and returns it unchanged.
    """
    if not isinstance(kind, str) or (kind := tidy_keyword(kind)) not in CASE_TYPES:
        raise InputError(f"{kind!r} is no kind of case; {suggest(str(kind), CASE_TYPES)}")
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise InputError(f"{name!r} cannot name a method; use letters, digits and hyphens")
    key = (kind, tidy_keyword(name))
    # The loader checks the names of those that are collected.
    if _collector.get() is None:
        check_name(kind, name)

    def declare(function: Decorated) -> Decorated:
        if _top_of(function) in _left_out.get():
            return function
        in_a_file, home = _collector.get(), Path(file_of(function))
        known = IMPORTED if in_a_file is None else in_a_file
        digest = _module_digest(function) if in_a_file is None else ""
        # A notebook's cell that is run again, or a module that is reloaded, replaces its method.
        if (earlier := known.get(key)) and (
            in_a_file is not None
            or (digest and earlier.digest and earlier.function.__module__ != function.__module__)
        ):
            first = Path(file_of(earlier.function)).name
            raise InputError(f"{name!r} is already a method in {first}; rename one")
        summary = (inspect.getdoc(function) or "Your own method").splitlines()[0]
        folder = home.parent if home.is_file() else Path.cwd()
        files = tuple(folder / each for each in as_list(reads))
        bounded = declared_constants(function, {} if constants is None else constants)
        known[key] = Declared(kind, name, summary, by_default, files, function, digest, bounded)
        return function

    return declare


def digest_of(*contents: bytes, files: Iterable[Path] = ()) -> str:
    """Hash these contents and files. Neither their line endings nor their paths affect the hash."""
    digest = hashlib.sha256()
    for content in (*contents, *(read_bytes(path, MAX_TABLE_BYTES) for path in files)):
        digest.update(hashlib.sha256(content.replace(b"\r\n", b"\n")).digest())
    return digest.hexdigest()[:16]


def package_files(top: str) -> list[tuple[str, Path]]:
    """List the Python files of a top-level package or module that has been imported, with their names."""
    module = sys.modules.get(top)
    found = [
        (".".join((top, *path.relative_to(folder).with_suffix("").parts)), path)
        for folder in map(Path, getattr(module, "__path__", ()))
        for path in sorted(folder.rglob("*.py"))
    ]
    found = found or [(top, Path(getattr(module, "__file__", None) or ""))]
    return [(name.removesuffix(".__init__"), path) for name, path in found if path.is_file()]


def _top_of(function: Function) -> str:
    return str(getattr(function, "__module__", "")).partition(".")[0]


def _module_digest(function: Function) -> str:
    """Hash the module or package that holds a function; empty if importing that would not declare it."""
    is_nested = "<locals>" in getattr(function, "__qualname__", "<locals>")
    if is_nested or _top_of(function) == "__main__":
        return ""
    files = [path for _, path in package_files(_top_of(function))]
    return digest_of(files=files) if files else ""
