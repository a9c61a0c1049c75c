"""Hashes of users' code, so that no result is kept past an edit."""

import hashlib
import sys
import uuid
from collections.abc import Iterable
from pathlib import Path

from comparisons.methods.user_method import Function
from workbench.io.text import read_bytes
from workbench.size_limits import MAX_TABLE_BYTES


def digest_of(*contents: bytes, files: Iterable[Path] = ()) -> str:
    """The same whichever line ends a checkout has, and wherever the files are."""
    digest = hashlib.sha256()
    for content in (*contents, *(read_bytes(path, MAX_TABLE_BYTES) for path in files)):
        digest.update(hashlib.sha256(content.replace(b"\r\n", b"\n")).digest())
    return digest.hexdigest()[:16]


def module_digest(function: Function) -> str:
    """Of the module or the whole package that holds it; empty if importing that would not declare it."""
    top = sys.modules.get(str(getattr(function, "__module__", "")).partition(".")[0])
    is_nested = "<locals>" in getattr(function, "__qualname__", "<locals>")
    if top is None or top.__name__ == "__main__" or is_nested:
        return ""
    folders = map(Path, getattr(top, "__path__", ()))
    files = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    files = files or [Path(getattr(top, "__file__", None) or "")]
    return digest_of(files=files) if all(map(Path.is_file, files)) else ""


def value_digest(function: Function) -> str:
    """Of a script's or a notebook's function, with the globals that it uses as they are now."""
    import cloudpickle

    try:
        return digest_of(cloudpickle.dumps(function))
    except Exception:  # It holds something that cannot be hashed, so none of its results is reused.
        return uuid.uuid4().hex[:16]
