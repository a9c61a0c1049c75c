"""Finished results on disk, each under a key of all that it depends on."""

import logging
import os
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NoReturn

from workbench.errors import InputError
from workbench.source import check_format

log = logging.getLogger("blastbench")

STORE_FORMAT = 1
_APPLICATION = 0x424C5354  # "BLST", in SQLite's header: the file is ours.
_APPLICATION_AT = 68  # Its place in that header.
_SUFFIXES = (".sqlite", ".sqlite3", ".db")
# What SQLite says of a file that has been cut short or written over.
_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "SQLITE_CONSTRAINT", "SQLITE_TOOBIG")


class StoreRebuiltError(OSError):
    """The store was damaged, and a new one has taken its place. Cases that it held may be gone."""


class Store:
    """An SQLite file. Each write is a transaction, so a kill or a full disk costs only that one.

    Each entry ends in a checksum, since SQLite would not notice a digit that had changed on the disk.
    """

    def __init__(self, path: Path | None) -> None:
        """With no path, results are held in memory."""
        self.path, self.name = path, str(path or ":memory:")
        # SQLite would say so only at the first write, after a case had been run.
        for place in (path.parent, path) if path else ():
            if place.exists() and not os.access(place, os.W_OK):
                raise InputError("is read-only; keep the results in another folder", str(place))
        with suppress(StoreRebuiltError), self._reporting():
            self._open()

    def _open(self) -> None:
        self.connection = _connect(self.name)
        owner, version, tables = (
            self.connection.execute(query).fetchone()[0]
            for query in (
                "PRAGMA application_id",
                "PRAGMA user_version",
                "SELECT count(*) FROM sqlite_master",
            )
        )
        if tables and owner != _APPLICATION:
            raise self._not_ours()
        if tables:
            check_format(version, STORE_FORMAT, self.name)
        else:
            self.connection.executescript(
                f"BEGIN; PRAGMA application_id = {_APPLICATION};"
                f"PRAGMA user_version = {STORE_FORMAT};"
                "CREATE TABLE IF NOT EXISTS results (key TEXT PRIMARY KEY, value BLOB); COMMIT;"
            )

    def _not_ours(self) -> InputError:
        return InputError(
            "it is not a blastbench store; move it or choose another folder", self.name
        )

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError:
            self.rebuild("its schema cannot be read")
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorname", "")
            if code.startswith(_DAMAGE):
                self.rebuild(str(error))
            in_use = code.startswith("SQLITE_BUSY")
            mend = "let the program that is using it end" if in_use else "make room"
            raise OSError(
                f"{self.name}: {error}; finished cases are kept, so {mend} and run it again"
            ) from None

    def rebuild(self, damage: str) -> NoReturn:
        """Sets the file aside, and starts a new one with those of its entries that are still sound."""
        self.connection.close()
        if not (self.path and _may_be_ours(self.path)):
            raise self._not_ours() from None
        names = (f"{self.name}.damaged{f'-{number}' if number > 1 else ''}" for number in count(1))
        aside = next(name for name in names if not Path(name).exists())
        self.path.replace(aside)
        with suppress(FileNotFoundError):
            Path(f"{self.name}-journal").replace(f"{aside}-journal")
        self._open()
        self.put(_sound_entries(aside))
        log.warning(
            f"{self.name} is damaged ({damage}), so it is set aside as {Path(aside).name} and rebuilt"
        )
        raise StoreRebuiltError(f"{self.name} has been rebuilt; run the command again") from None

    def get(self, key: str) -> bytes | None:
        """The content under a key, or None."""
        with self._reporting():
            row = self.connection.execute(
                "SELECT value FROM results WHERE key = ?", (key,)
            ).fetchone()
        if row is None:
            return None
        if (content := _checked(key.encode(), row[0])) is None:
            self.rebuild("a result is not as it was written")
        return content

    def starting_with(self, prefix: str) -> Iterator[tuple[str, bytes]]:
        """The entries whose keys start so. The store is not locked between one and the next."""
        with self._reporting():
            query = "SELECT key FROM results WHERE key >= ? AND key < ?"
            rows = self.connection.execute(query, (prefix, f"{prefix}~")).fetchall()
            keys = [key.decode() for (key,) in rows]
        return ((key, content) for key in keys if (content := self.get(key)))

    def put(self, entries: Iterable[tuple[str, bytes]]) -> None:
        """Stores all of these keys and contents, or none."""
        rows = ((key, content + _checksum(key.encode() + content)) for key, content in entries)
        with self._reporting(), self.connection:
            self.connection.executemany("REPLACE INTO results VALUES (?, ?)", rows)

    def close(self) -> None:
        """Releases the file."""
        self.connection.close()


def _connect(name: str) -> sqlite3.Connection:
    connection = sqlite3.connect(name, timeout=60)
    # Damaged text may not decode.
    connection.text_factory = bytes
    return connection


def _checksum(content: bytes) -> bytes:
    return b"%08x" % zlib.crc32(content)


def _checked(key: object, value: object) -> bytes | None:
    """An entry's content, or None if it does not match its checksum."""
    if not (isinstance(key, bytes) and isinstance(value, bytes)):
        return None
    return value[:-8] if _checksum(key + value[:-8]) == value[-8:] else None


def _sound_entries(name: str) -> Iterator[tuple[str, bytes]]:
    """Those of a damaged store, as far as it can be read."""
    with suppress(sqlite3.Error, UnicodeDecodeError), closing(_connect(name)) as damaged:
        for key, value in damaged.execute("SELECT key, value FROM results"):
            if (content := _checked(key, value)) is not None:
                yield key.decode(), content


def _may_be_ours(path: Path) -> bool:
    """A file that is neither named nor marked as a store was given by mistake, and must not be moved."""
    with path.open("rb") as stream:
        mark = stream.read(_APPLICATION_AT + 4)[_APPLICATION_AT:]
    return path.suffix.lower() in _SUFFIXES or mark == _APPLICATION.to_bytes(4)
