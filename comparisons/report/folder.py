"""An output folder, in which only files that blastbench wrote are ever replaced."""

import codecs
import errno
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from os import PathLike
from pathlib import Path

from workbench.errors import InputError

Content = bytes | str | Iterable[str]  # Text may come in pieces, so that it is never held whole.

MANIFEST = "provenance.json"
# These describe one set of results, and go when those are replaced by others that lack them.
_COMPANIONS = (
    "checks.csv",
    "verdicts.csv",
    "load-multiple.csv",
    "histories.csv",
    "drivers.csv",
    "fe-runs.csv",
)
_RESULTS, _SWEEP = "results.csv", "sweep.json"
_MARK = "blastbench output"
_DENIED = (errno.EACCES, errno.EPERM, errno.EROFS)


class OutputFolder:
    """Its manifest records the versions, the input's hash and the hash of each file written."""

    def __init__(
        self, path: str | PathLike[str], names: Iterable[str] = (), results: str = _RESULTS
    ) -> None:
        """Checks ``names`` at once, so that a clash is found before any analysis is spent.

        ``results`` is the file of the command's rows.
        """
        self.path = Path(path)
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = "its parent is read-only" if error.errno in _DENIED else error.strerror
            problem = f"cannot be made a folder ({cause}); choose another"
            raise InputError(problem, str(path), "--out") from None
        for folder in filter(Path.is_dir, (self.path, self.path / "figures")):
            _check_writable(folder)
        with _locked(self.path, alone=False):
            self._ours = self._read_manifest()
            self._check(["report.html", results, *names])

    def locked(self) -> AbstractContextManager[None]:
        """Keeps every other command out of the folder, for as long as a sweep runs."""
        return _locked(self.path, alone=True)

    def _read_manifest(self) -> dict[str, list[str]]:
        path = self.path / MANIFEST
        if not path.exists():
            return {}
        try:
            manifest = json.loads(path.read_bytes())
            if manifest["kind"] == _MARK:
                return dict(manifest["files"])
        except (OSError, ValueError, KeyError, TypeError):
            pass
        raise self._not_ours(path)

    @staticmethod
    def _not_ours(path: Path) -> InputError:
        problem = (
            "was not written by blastbench, or was edited since; move it or choose another folder"
        )
        return InputError(problem, str(path), "--out")

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        return path.is_file() and _hash(path) in self._ours.get(name, ())

    def _check(self, names: Collection[str]) -> None:
        if _RESULTS in names and _SWEEP not in names and (self.path / _SWEEP).exists():
            problem = f"holds a sweep, whose {_RESULTS} this would replace; choose another folder"
            raise InputError(problem, str(self.path), "--out")
        for name in names:
            path = self.path / name
            if path.is_symlink() or (path.exists() and not self._is_ours(name)):
                raise self._not_ours(path)

    def write(self, files: Mapping[str, Content], provenance: Mapping[str, str]) -> None:
        """Writes all the files, or none if one would replace somebody else's.

        Our figures and verdicts that this output does not have are removed, so that none is left stale.
        """
        self._check(files)
        with ExitStack() as stack:
            staged = {
                name: stack.enter_context(_staged(self.path / name, content))
                for name, content in files.items()
            }
            fresh = {name: [_hash(partial)] for name, partial in staged.items()}
            # Until the last file is in place, both its old and its new content count as ours.
            either = {name: self._ours.get(name, []) + hashes for name, hashes in fresh.items()}
            self._save_manifest(self._ours | either, provenance)
            for name, partial in staged.items():
                partial.replace(self.path / name)
        figures = [f"figures/{path.name}" for path in self.path.glob("figures/*")]
        for name in [*figures, *(_COMPANIONS if _RESULTS in files else ())]:
            if name not in files and self._is_ours(name):
                (self.path / name).unlink()
                del self._ours[name]
        self._ours |= fresh
        self._save_manifest(self._ours, provenance)

    def _save_manifest(self, files: Mapping[str, list[str]], provenance: Mapping[str, str]) -> None:
        manifest = {"kind": _MARK, **provenance, "files": files}
        write_atomically(self.path / MANIFEST, json.dumps(manifest, indent=1).encode())


def _check_writable(folder: Path) -> None:
    try:
        with tempfile.TemporaryFile(dir=folder):
            pass
    except OSError as error:
        denied = error.errno in _DENIED
        state = "is read-only" if denied else f"cannot be written to ({error.strerror})"
        raise InputError(f"{state}; choose another folder", str(folder), "--out") from None


@contextmanager
def _locked(folder: Path, alone: bool) -> Iterator[None]:
    """The lock is the system's, on the folder itself, so a kill leaves none behind."""
    with ExitStack() as stack:
        try:
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)
            fcntl.flock(handle, (fcntl.LOCK_EX if alone else fcntl.LOCK_SH) | fcntl.LOCK_NB)
            # Closing would not release it if a fork still had the handle.
            stack.callback(fcntl.flock, handle, fcntl.LOCK_UN)
        except BlockingIOError:
            problem = "is in use by another sweep; wait for that to end, or choose another folder"
            raise InputError(problem, str(folder), "--out") from None
        except (ImportError, OSError):
            pass  # Windows and some network disks have no such lock.
        yield


def _hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextmanager
def _staged(path: Path, content: Content) -> Iterator[Path]:
    """The content in a file beside the path, which is removed unless it is moved there."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial, is_ascii = path.with_name(f".{path.name}.blastbench-part"), True
    try:
        with partial.open("wb") as stream:
            for piece in [content] if isinstance(content, bytes | str) else content:
                is_ascii = is_ascii and (isinstance(piece, bytes) or piece.isascii())
                stream.write(piece if isinstance(piece, bytes) else piece.encode())
        if path.suffix == ".csv" and not is_ascii:
            _mark_as_unicode(partial)
        yield partial
    finally:
        partial.unlink(missing_ok=True)


def _mark_as_unicode(path: Path) -> None:
    """Spreadsheets read CSV as UTF-8 only if it has a byte-order mark, which plain ASCII does not need."""
    with _staged(path, codecs.BOM_UTF8) as marked:
        with marked.open("ab") as stream, path.open("rb") as text:
            shutil.copyfileobj(text, stream)
        marked.replace(path)


def write_atomically(path: Path, content: bytes) -> None:
    """A reader finds the old file or the new one, never a part."""
    with _staged(path, content) as partial:
        partial.replace(path)
