"""What runs inside a plug-in's process. That holds one plug-in at a time, and answers cases with it."""

import faulthandler
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import invalidate_caches
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple, Self

from comparisons.methods.child_process import end_descendants
from comparisons.methods.constants import Constants
from comparisons.methods.user_method import Overdue, answer_of, file_of
from comparisons.plugins.decorator import Declared, Key, collecting, digest_of
from comparisons.plugins.sources import InstalledPackage, PluginFile, SentFunction, Source
from comparisons.plugins.user_modules import Stamp, UserModules, file_of_module, stamp_of
from workbench.errors import AnalysisError, InputError, ReasonedError
from workbench.findings import Finding
from workbench.results import Result
from workbench.schema.case import Case

Hashes = frozenset[tuple[str, str]]  # Each module's name, or each data file's, with its hash.

_LAST_CHANCE = 2.0  # s past the time limit.
_CORES = os.cpu_count() or 1


class Surroundings(NamedTuple):
    """What a user's code would find in the calling process, whose child may be older than the command."""

    folder: Path
    search_path: list[str]
    environment: dict[str, str]
    arguments: list[str]

    @classmethod
    def here(cls) -> Self:
        """Those of this process."""
        return cls(Path.cwd(), list(sys.path), dict(os.environ), list(sys.argv))

    def adopt(self) -> None:
        """Make them this process's."""
        os.chdir(self.folder)
        sys.path[:], sys.argv = self.search_path, self.arguments
        os.environ.clear()
        os.environ.update(self.environment)
        invalidate_caches()


class Listed(NamedTuple):
    """A method without its function. ``place`` is its file and line."""

    kind: str
    name: str
    summary: str
    by_default: bool
    digest: str
    place: str
    constants: Constants


class Listing(NamedTuple):
    """What a plug-in declares and uses. ``stamps`` are of its files, and ``libraries`` is a hash."""

    methods: dict[Key, Listed]
    hashes: Hashes
    stamps: dict[str, Stamp]
    libraries: str


class Reply(NamedTuple):
    """A value or an error. ``is_spent`` asks for a new process now; ``is_tied``, for the next plug-in."""

    value: Any = None
    error: Exception | None = None
    is_spent: bool = False
    is_tied: bool = False


def data_hashes(methods: dict[Key, Declared]) -> Hashes:
    """Those of the data files that are here. A worker may have its own way to find the others."""
    return frozenset(
        (f"the file {path.name}, which {each.name} reads,", digest_of(files=[path]))
        for each in methods.values()
        for path in each.reads
        if path.is_file()
    )


class _Plugin:
    """The plug-in that this process holds. ``expected`` is what the command hashed when it began."""

    def __init__(self, label: str = "", expected: Hashes = frozenset()) -> None:
        self.label, self.expected, self.folder = label, expected, Path()
        self.modules = UserModules({name.partition(".")[0] for name, _ in expected})
        self.methods: dict[Key, Declared] = {}
        self.is_overdue = self.is_tied = False
        self._imported, self._module_count = set(sys.modules), 0
        self._unhashed: list[str] = []
        self._checked: object = None

    def _own_modules(self) -> dict[str, str]:
        """The names and files of the user's modules that have been imported for it."""
        files = {
            name: file_of_module(sys.modules[name]) for name in {*sys.modules} - self._imported
        }
        return {name: file for name, file in files.items() if self.modules.is_users(name, file)}

    def record_compiled(self) -> None:
        """Record the compiled modules that it has imported since the last look."""
        if len(sys.modules) != self._module_count:
            self._module_count = len(sys.modules)
            for name, file in self._own_modules().items():
                if not file.lower().endswith(".py") and Path(file).is_file():
                    self.modules.read(name, file)
                    # Python cannot import one afresh.
                    self.is_tied = True

    def forget(self) -> None:
        """Let its modules, and the folders that are their packages, be imported afresh."""
        for name in self._own_modules():
            while name and name not in self._imported:
                sys.modules.pop(name, None)
                name = name.rpartition(".")[0]

    def data_stamps(self) -> dict[str, Stamp]:
        """Those of the files that its methods read."""
        return {str(path): stamp_of(path) for each in self.methods.values() for path in each.reads}

    def unhashed(self) -> list[str]:
        """The modules that it has imported but the command did not hash. A changed file is an error."""
        self.record_compiled()
        state = (len(self.modules.contents), self.data_stamps())
        if state != self._checked:
            hashed = {name for name, _ in self.expected}
            found = self.modules.hashes() | data_hashes(self.methods)
            others = sorted({name for name, _ in found - self.expected})
            if changed := [name for name in others if name in hashed]:
                raise InputError(
                    f"{changed[0]} was edited as the command ran, or a worker has another version; "
                    "finished cases are kept, so make it the same everywhere and run it again",
                    self.label,
                )
            self._unhashed, self._checked = others, state
        return self._unhashed


_plugin = _Plugin()
_cached_code = SourceFileLoader.get_code


def _code_from_source(loader: SourceFileLoader, fullname: str) -> CodeType | None:
    """Python trusts bytecode if its source has the same size and second, which a quick edit can keep."""
    if not _plugin.modules.is_users(fullname, loader.path):
        return _cached_code(loader, fullname)
    content = _plugin.modules.read(fullname, loader.path)
    return compile(content, loader.path, "exec", dont_inherit=True)


def _load(source: Source, surroundings: Surroundings, expected: Hashes) -> None:
    global _plugin
    _plugin.forget()
    surroundings.adopt()
    # The loader itself is changed, since a module that is imported by its path meets no import hook.
    SourceFileLoader.get_code = _code_from_source  # type: ignore[assignment, method-assign]
    _plugin = _Plugin(source.label, expected)
    _plugin.methods = source.load(_plugin.modules)
    _plugin.folder = Path.cwd()
    _plugin.modules.follow_again()
    _plugin.record_compiled()


def _replying(work: Callable[[], object]) -> Reply:
    try:
        value, error = work(), None
    except (InputError, ReasonedError) as raised:
        value, error = None, raised
    return Reply(value, error, _plugin.is_overdue, _plugin.is_tied)


def describe(source: PluginFile | InstalledPackage, surroundings: Surroundings) -> Reply:
    """Load a plug-in as it is now, and reply with its :class:`Listing`."""

    def work() -> Listing:
        _load(source, surroundings, frozenset())
        methods, modules = _plugin.methods, _plugin.modules
        stamps = modules.stamps | _plugin.data_stamps()
        _plugin.expected = modules.hashes() | data_hashes(methods)
        digests = source.digests(methods, modules)
        listed = {
            key: Listed(
                each.kind,
                each.name,
                each.summary,
                each.by_default,
                digests[key],
                _place(each),
                each.constants,
            )
            for key, each in methods.items()
        }
        return Listing(listed, _plugin.expected, stamps, modules.of_libraries())

    return _replying(work)


def _place(method: Declared) -> str:
    line = getattr(getattr(method.function, "__code__", None), "co_firstlineno", None)
    return Path(file_of(method.function)).name + (f" line {line}" if line else "")


def restore(source: Source, surroundings: Surroundings, expected: Hashes) -> Reply:
    """Load a plug-in that has been hashed elsewhere, and check that it is the same here."""

    def work() -> None:
        _load(source, surroundings, expected)
        _plugin.unhashed()
        # A function that is sent brings its modules with it.
        found = _plugin.modules.hashes() | data_hashes(_plugin.methods)
        if (missing := expected - found) and not isinstance(source, SentFunction):
            raise InputError(f"{min(missing)[0]} is not found", source.label)

    return _replying(work)


def inherit(label: str, methods: dict[Key, Declared]) -> None:
    """Hold methods that this process has as a fork of its parent."""
    global _plugin
    _plugin = _Plugin(label)
    _plugin.methods, _plugin.folder, _plugin.expected = methods, Path.cwd(), data_hashes(methods)


def answer(
    key: Key, case: Case, leading: tuple[str, ...], time_limit: float, constants: dict[str, float]
) -> Reply:
    """Reply with one method's result. Each case starts in the folder that the plug-in's import left."""

    def work() -> Result:
        # The process that held the plug-in died just before this case was sent.
        if not _plugin.methods:
            raise AnalysisError(Finding("plugin-crashed", status=None, log=""))
        if key not in _plugin.methods:
            raise InputError(
                "a worker has another version; install the same everywhere", _plugin.label
            )
        os.chdir(_plugin.folder)
        try:
            with collecting():
                function = _plugin.methods[key].function
                result = answer_of(function, case, leading, _alarm(time_limit), constants)
        finally:
            unhashed = _plugin.unhashed()
        return (
            result.with_findings(Finding("unhashed-import", modules=unhashed))
            if unhashed
            else result
        )

    return _replying(work)


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Stop an endless loop so that its row can name the line. The parent ends whatever this cannot.

    In case the parent has been killed, this process also ends itself if it ignores the alarm, or if native
    code uses more processor time than every core could give within the limit.
    """
    if not hasattr(signal, "setitimer"):
        yield
        return
    overdue = Overdue(f"it exceeded the time limit of {seconds:g} s")

    def ring(*_: object) -> None:
        _plugin.is_overdue = True
        faulthandler.dump_traceback_later(_LAST_CHANCE, exit=True, file=2)
        end_descendants(os.getpid())
        raise overdue

    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    signal.setitimer(signal.ITIMER_PROF, min((seconds + _LAST_CHANCE) * _CORES, 1e8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.setitimer(signal.ITIMER_PROF, 0)
        # The function may have caught the alarm, and then answered or declined.
        if _plugin.is_overdue:
            raise overdue
