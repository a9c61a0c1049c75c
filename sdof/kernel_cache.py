"""How kernels are compiled and cached."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

from workbench.curves import Array

Function = TypeVar("Function", bound=Callable[..., object])

_SOURCES: dict[Dispatcher, set[str]] = {}  # The files on which each kernel depends.


class _FirstCompile(event.Listener):
    announced = False

    def on_start(self, started: event.Event) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith("sdof.")
        if ours and not self.announced:
            self.announced = True
            logging.getLogger("blastbench").info(
                "compiling the solver kernels that this run needs; later runs are quick"
            )

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _FirstCompile())


class _Cache(FunctionCache):
    """Numba's own first imports all that it could compile, which is a fifth of a short run.

    Code that is compiled already needs only the runtime.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, TypeError, OSError):  # Another Numba, or a file that is in use.
            return super().load_overload(sig, target_context)


def _called_sources(function: FunctionType) -> set[str]:
    """The files of the kernels that this function's module can call, and of those that they can."""
    found = set()
    for value in function.__globals__.values():
        for each in vars(value).values() if _is_ours(value, function) else (value,):
            if isinstance(each, Dispatcher):
                found |= _SOURCES.get(each, set())
    return found


def _is_ours(value: object, function: FunctionType) -> bool:
    package = function.__module__.partition(".")[0]
    return isinstance(value, ModuleType) and value.__name__.partition(".")[0] == package


def _compiled(function: Callable[..., object], **options: Any) -> Any:
    assert isinstance(function, FunctionType)
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    compiled = numba.njit(**options)(function)
    _SOURCES[compiled] = _called_sources(function) | {function.__code__.co_filename}
    return compiled


def kernel(function: Function) -> Function:
    """Compiles on first use. Numba caches beside the source, or else in the user's cache folder.

    Numba notices a change only in the function's own file. So the name under which it is cached
    carries a digest of the other files whose kernels it may have compiled in.
    """
    compiled = _compiled(function, nogil=True)
    called = sorted(_SOURCES[compiled] - {function.__code__.co_filename})
    if texts := b"".join(Path(name).read_bytes() for name in called):
        function.__qualname__ += f"_{hashlib.sha256(texts).hexdigest()[:8]}"
    with suppress(RuntimeError):  # Nowhere is writable: compile on every run.
        compiled._cache = _Cache(function)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """A part of a kernel, which Python cannot call. So it is quicker to compile, and has no cache."""
    return cast(Function, _compiled(function, no_cpython_wrapper=True, forceinline=True))


@inner
def first_columns(table: Array, kept: int, size: int) -> Array:
    """In a new table with ``size`` columns. This loop compiles far sooner than a slice's copy."""
    out = np.empty((len(table), size))
    for row in range(len(table)):
        for i in range(kept):
            out[row, i] = table[row, i]
    return out
