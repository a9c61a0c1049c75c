"""How kernels are compiled and cached."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


class _FirstCompile(event.Listener):
    announced = False

    def on_start(self, started: Any) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith("sdof.")
        if ours and not self.announced:
            self.announced = True
            logging.getLogger("blastbench").info(
                "compiling the solver kernels; later runs are quick"
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _FirstCompile())


def kernel(function: Function) -> Function:
    """Compiles on first use. Numba caches beside the source, or else in the user's cache folder."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # Nowhere is writable: compile on every run.
        return cast(Function, numba.njit(**options)(function))
