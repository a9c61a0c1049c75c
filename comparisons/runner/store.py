"""Finished results on disk, each under a key of all that it depends on."""

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from workbench.errors import InputError
from workbench.source import check_format

STORE_FORMAT = 1
_APPLICATION = 0x424C5354  # "BLST", in SQLite's header: the file is ours.


class Store:
    """An SQLite file. Each write is a transaction, so a kill or a full disk costs only that one."""

    def __init__(self, path: Path | None) -> None:
        """With no path, results are held in memory."""
        self.name = str(path or ":memory:")
        # SQLite would say so only at the first write, after a case had been run.
        for place in (path.parent, path) if path else ():
            if place.exists() and not os.access(place, os.W_OK):
                raise InputError("is read-only; keep the results in another folder", str(place))
        with self._reporting():
            self.connection = sqlite3.connect(self.name, timeout=60)
            owner, version, tables = (
                self.connection.execute(query).fetchone()[0]
                for query in (
                    "PRAGMA application_id",
                    "PRAGMA user_version",
                    "SELECT count(*) FROM sqlite_master",
                )
            )
            if tables and owner != _APPLICATION:
                raise sqlite3.DatabaseError("it is not a blastbench store")
            if tables:
                check_format(version, STORE_FORMAT, self.name)
            else:
                self.connection.executescript(
                    f"BEGIN; PRAGMA application_id = {_APPLICATION};"
                    f"PRAGMA user_version = {STORE_FORMAT};"
                    "CREATE TABLE IF NOT EXISTS results (key TEXT PRIMARY KEY, value TEXT); COMMIT;"
                )

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            in_use = error.sqlite_errorname.startswith("SQLITE_BUSY")
            mend = "let the program that is using it end" if in_use else "make room"
            raise OSError(
                f"{self.name}: {error}; finished cases are kept, so {mend} and run it again"
            ) from None
        except sqlite3.DatabaseError as error:
            raise InputError(f"{error}; move it or choose another folder", self.name) from None

    def get(self, key: str) -> str | None:
        """The text under a key, or None."""
        with self._reporting():
            row = self.connection.execute(
                "SELECT value FROM results WHERE key = ?", (key,)
            ).fetchone()
        return row[0] if row else None

    def put(self, entries: Iterable[tuple[str, str]]) -> None:
        """Stores all of these keys and texts, or none."""
        with self._reporting(), self.connection:
            self.connection.executemany("REPLACE INTO results VALUES (?, ?)", entries)

    def close(self) -> None:
        """Releases the file."""
        self.connection.close()
