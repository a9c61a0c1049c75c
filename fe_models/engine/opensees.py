"""The gateway to OpenSeesPy. No other module imports it, so every command can be recorded here."""

import ctypes
import importlib.util
import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial, wraps
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

from workbench.errors import AnalysisError
from workbench.findings import Finding

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

# In the order in which they depend on one another.
_BUNDLED = ("libquadmath", "libgfortran", "libgomp", "libblas", "liblapack")


def preload_bundled_libraries() -> None:
    """The 3.7 wheel ships BLAS and its runtime but does not tell the linker where."""
    spec = importlib.util.find_spec("openseespylinux")
    for folder in (spec.submodule_search_locations or []) if spec else []:
        for name in _BUNDLED:
            for library in sorted(Path(folder, "lib").glob(f"{name}.so*")):
                ctypes.CDLL(str(library), ctypes.RTLD_GLOBAL)


@cache
def _load() -> Any:
    try:
        preload_bundled_libraries()
        import openseespy.opensees as module
    except (ImportError, OSError, RuntimeError) as error:
        cause: BaseException = error
        while cause.__context__:  # OpenSeesPy hides the linker's message behind its own.
            cause = cause.__context__
        raise AnalysisError(Finding("no-opensees", error=str(cause))) from None
    return module


class Call(NamedTuple):
    """A recorded OpenSees command, with the :func:`part` of the model that it builds.

    For an :func:`analysis`, ``named`` holds its arguments and ``opening`` its commands up to the first step.
    """

    command: str
    arguments: tuple[Any, ...]
    part: str = ""
    named: dict[str, Any] | None = None
    opening: Sequence["Call"] = ()


class _Recorder:
    """Lists the commands that change the model or step it. Those that only ask are left out."""

    def __init__(self) -> None:
        self.calls: list[Call] | None = None
        self.part, self.is_opening = "", False

    def run(self, command: str, *arguments: Any) -> Any:
        answer = getattr(_load(), command)(*arguments)
        if self.calls is not None and (answer is None or command == "analyze"):
            self.calls.append(Call(command, arguments, self.part))
            if self.is_opening and command == "analyze":
                self.calls = None
        return answer


class _OnFirstUse:
    """A stand-in for OpenSeesPy that loads it on first use, so that FE modules import without it."""

    def __getattr__(self, command: str) -> Any:
        if command.startswith("_"):
            raise AttributeError(command)
        if _recorder.calls is not None:
            return partial(_recorder.run, command)
        function = vars(self)[command] = getattr(_load(), command)
        return function


ops = _OnFirstUse()
_recorder = _Recorder()
_tags = count(1)


@contextmanager
def _recording_to(calls: list[Call], is_opening: bool = False) -> Iterator[None]:
    before = _recorder.calls, _recorder.is_opening
    _recorder.calls, _recorder.is_opening = calls, is_opening
    vars(ops).clear()
    try:
        yield
    finally:
        _recorder.calls, _recorder.is_opening = before
        vars(ops).clear()


@contextmanager
def recording() -> Iterator[list[Call]]:
    """Record the commands given within the block, into the list yielded.

    Each model's tags then start at one.
    """
    calls: list[Call] = []
    with _recording_to(calls):
        yield calls


def analysis(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Marks a function that a recording lists as one call, and not as the steps that it takes."""

    @wraps(function)
    def noted(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        if _recorder.calls is None:
            return function(*arguments, **named)
        bound = inspect.signature(function).bind(*arguments, **named)
        bound.apply_defaults()
        opening: list[Call] = []
        _recorder.calls.append(Call(function.__name__, (), "", bound.arguments, opening))
        with _recording_to(opening, is_opening=True):
            return function(*arguments, **named)

    return noted


def part(name: str) -> None:
    """Name the part of the model that is built next, for the comments of an exported script."""
    _recorder.part = name


def new_tag() -> int:
    """A tag that nothing in this process has used."""
    return next(_tags)


def new_model(dimensions: int, freedoms: int) -> None:
    """Clears the one global model."""
    global _tags
    if _recorder.calls is not None:
        _tags, _recorder.part = count(1), ""
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", freedoms)


def add_node(*coordinates: float) -> int:
    """Add a node at these coordinates in m, and return its tag."""
    tag = new_tag()
    ops.node(tag, *map(float, coordinates))
    return tag


def add_uniaxial(name: str, *arguments: object) -> int:
    """Add a uniaxial material, and return its tag."""
    ops.uniaxialMaterial(name, tag := new_tag(), *arguments)
    return tag


def add_spring(start: int, end: int, direction: int, material: int, tag: int = 0) -> int:
    """Join two nodes by a zero-length spring in one direction, and return its tag, by default a new one."""
    tag = tag or new_tag()
    ops.element("zeroLength", tag, start, end, "-mat", material, "-dir", direction)
    return tag
