"""The loader of users' methods. Code is loaded only here, and a case file can never ask for any."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from importlib import import_module, metadata
from pathlib import Path

from comparisons.methods.user_method import Function, UserMethod, printing_aside
from comparisons.plugins.decorator import (
    IMPORTED,
    Declared,
    Key,
    Paths,
    as_list,
    digest_of,
    value_digest,
)
from comparisons.plugins.files import Loaded, PluginFile
from workbench.errors import InputError

ENTRY_POINTS = "blastbench.methods"
Plugins = Paths | None

log = logging.getLogger("blastbench")
_loaded: dict[tuple[PluginFile, str], Loaded] = {}  # By the file and its digest.


def user_methods(plugins: Plugins = None) -> tuple[UserMethod, ...]:
    """Gather the methods of installed packages, this process, and these files, which take precedence."""
    _import_installed()
    found = {key: _of_this_process(key, each) for key, each in IMPORTED.items()}
    homes: dict[Key, str] = {}
    files = (PluginFile.read(Path(each)) for each in as_list(plugins))
    for file in {each.path: each for each in files}.values():
        loaded = file.load()
        _loaded[file, loaded.digest] = loaded
        for key, each in loaded.methods.items():
            if key in homes:
                problem = f"{each.name!r} is already a method in {homes[key]}; rename one"
                raise InputError(problem, file.label)
            homes[key] = file.label
            found[key] = _method(each, loaded.digest, partial(_in_file, file, loaded.digest, key))
    return tuple(found.values())


@cache
def _import_installed() -> None:
    """Import the installed plug-ins. A broken one gets a warning, so that it does not stop every command."""
    for point in metadata.entry_points(group=ENTRY_POINTS):
        try:
            with printing_aside():
                point.load()
        except (Exception, SystemExit) as error:
            log.warning(
                f"the installed methods of {point.value} are left out, since it cannot be imported "
                f"({type(error).__name__}: {error}); mend or uninstall it"
            )
            continue
        homes = {each.function.__module__.partition(".")[0] for each in IMPORTED.values()}
        if point.module.partition(".")[0] not in homes:
            log.warning(f"{point.value} is installed as a plug-in, but has no @blastbench.method")


def _method(declared: Declared, digest: str, find: Callable[[], Function]) -> UserMethod:
    return UserMethod(
        declared.kind, declared.name, declared.summary, declared.by_default, digest, find
    )


def _of_this_process(key: Key, declared: Declared) -> UserMethod:
    """Workers import a module for themselves. A script's or a notebook's function is sent to them."""
    function, code = declared.function, declared.digest
    digest = digest_of((code or value_digest(function)).encode(), files=declared.reads)
    find = partial(_in_module, function.__module__, code, key) if code else lambda: function
    return _method(declared, digest, find)


def _in_file(file: PluginFile, digest: str, key: Key) -> Function:
    if (file, digest) not in _loaded:
        mend = "a worker is sent this file alone, so give it all that the file imports or reads"
        _import_installed()  # Or one that the file imports would be taken for a part of it.
        try:
            loaded = file.load()
        except InputError as error:
            raise InputError(f"{error}; {mend}") from None
        if loaded.digest != digest:
            raise InputError(f"a worker has other versions of what it uses; {mend}", file.label)
        _loaded[file, digest] = loaded
    return _loaded[file, digest].methods[key].function


def _in_module(module: str, digest: str, key: Key) -> Function:
    with suppress(ImportError):
        import_module(module)
    if key not in IMPORTED or IMPORTED[key].digest != digest:
        problem = "a worker lacks it, or has another version; install the same everywhere"
        raise InputError(problem, module)
    return IMPORTED[key].function
