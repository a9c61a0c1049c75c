"""A plug-in file. Its text travels with it, so a worker needs no copy."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import invalidate_caches
from pathlib import Path
from types import ModuleType
from typing import NamedTuple, Self

from comparisons.methods.user_method import blame, printing_aside
from comparisons.plugins.decorator import Declared, Key, collecting, digest_of
from workbench.errors import InputError
from workbench.io.text import decode, read_bytes
from workbench.size_limits import MAX_TOML_BYTES

_OURS = ("blastbench", "workbench", "sdof", "fe_models", "comparisons", "__main__")


class Loaded(NamedTuple):
    """A file's methods. The digest covers the modules beside it that it imports, and its data."""

    methods: dict[Key, Declared]
    digest: str


class PluginFile(NamedTuple):
    """The path and text of a plug-in file. ``label`` names it in errors."""

    label: str
    path: str
    text: str

    @classmethod
    def read(cls, path: Path) -> Self:
        """Read the file without running it."""
        if path.suffix.lower() != ".py":
            raise InputError("is no Python file; give one that ends in .py", str(path), "--plugin")
        return cls(str(path), str(path.resolve()), decode(read_bytes(path, MAX_TOML_BYTES)))

    def load(self) -> Loaded:
        """Run the file afresh, as a module of its own, and collect the methods that it declares."""
        digest = digest_of(self.path.encode(), self.text.encode())
        module = ModuleType(f"blastbench_plugin_{digest}")
        module.__file__ = self.path
        with printing_aside(), collecting() as methods, _beside(Path(self.path)) as neighbours:
            sys.modules[module.__name__] = module  # Dataclasses and numba look it up.
            try:
                exec(compile(self.text, self.path, "exec", dont_inherit=True), vars(module))
            except (Exception, SystemExit) as error:
                raise InputError(blame(error, self.path), self.label, "cannot be loaded") from None
        if not methods:
            mend = 'put @blastbench.method("member", "mine") above a function'
            raise InputError(f"declares no method; {mend}", self.label)
        data = [path for each in methods.values() for path in each.reads]
        return Loaded(methods, digest_of(self.text.encode(), files=[*neighbours, *data]))


@contextmanager
def _beside(plugin: Path) -> Iterator[list[Path]]:
    """Let a plug-in import the modules in its folder, and list their files. They too run afresh each time."""
    folder, before = plugin.parent, set(sys.modules)
    files: list[Path] = []
    added = [] if str(folder) in sys.path else [str(folder)]
    sys.path += added
    invalidate_caches()
    try:
        yield files
    finally:
        sys.path[:] = [entry for entry in sys.path if entry not in added]
        for name, module in sorted(sys.modules.copy().items()):
            top = name.partition(".")[0]
            home = str(folder / top)
            file = getattr(module, "__dict__", {}).get("__file__") or ""
            if top not in _OURS and file.startswith((f"{home}.py", home + os.sep)):
                if Path(file) != plugin:
                    files.append(Path(file))
                if name not in before:
                    del sys.modules[name]
