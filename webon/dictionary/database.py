"""The dictionary's SQLite file: its layout, its format version, and its errors in plain words."""

import json
import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ClassVar, Self

from webon import paths
from webon.errors import WebonError

FORMAT_VERSION = 1
_BUSY_SECONDS = 120

# `key` is name_key of the Chinese, `en_key` is match_key of the English, and times are Unix seconds.
_LAYOUT = (
    """CREATE TABLE own (
        key TEXT PRIMARY KEY, zh TEXT NOT NULL, en TEXT NOT NULL, en_key TEXT NOT NULL,
        source TEXT NOT NULL, note TEXT NOT NULL, evidence TEXT NOT NULL,
        created REAL NOT NULL, updated REAL NOT NULL)""",
    "CREATE INDEX own_by_english ON own (en_key)",
    """CREATE TABLE rejected (
        key TEXT NOT NULL, en_key TEXT NOT NULL, zh TEXT NOT NULL, en TEXT NOT NULL, created REAL NOT NULL,
        PRIMARY KEY (key, en_key))""",
    # One row for each spelling and set of settings, so that a quick offline run cannot wipe out
    # what a paid search found. `context` digests the user's entries that bore on the answer.
    """CREATE TABLE mined (
        key TEXT NOT NULL, spelling TEXT NOT NULL, signature TEXT NOT NULL, zh TEXT NOT NULL,
        en TEXT NOT NULL, en_key TEXT NOT NULL, origin TEXT NOT NULL, confidence REAL NOT NULL,
        answer TEXT NOT NULL, context TEXT NOT NULL, failed INTEGER NOT NULL, news TEXT,
        created REAL NOT NULL, updated REAL NOT NULL, checked REAL NOT NULL,
        PRIMARY KEY (key, spelling, signature))""",
    "CREATE TABLE refreshes (job TEXT PRIMARY KEY, started REAL NOT NULL)",
)


class Database:
    """Opened on first use. A missing file reads as empty, and only writing creates it."""

    kind: ClassVar[str] = "dictionary"
    application_id: ClassVar[int] = int.from_bytes(b"webn")
    version: ClassVar[int] = FORMAT_VERSION
    layout: ClassVar[Sequence[str]] = _LAYOUT

    def __init__(self, path: str | Path | None = None) -> None:
        self.path = Path(path).expanduser() if path else paths.dictionary_file()
        self._connection: sqlite3.Connection | None = None

    def select(self, statement: str, values: Sequence[Any] | dict[str, Any] = ()) -> Iterator[sqlite3.Row]:
        try:
            if connection := self._connection or self._open_existing():
                yield from connection.execute(statement, values)
        except sqlite3.Error as error:
            raise self._explain(error) from error

    def select_one(self, statement: str, values: Sequence[Any] = ()) -> sqlite3.Row | None:
        return next(self.select(statement, values), None)

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which a nested use joins."""
        try:
            connection = self._connection or self._open_existing() or self._create()
            if connection.in_transaction:
                yield connection
                return
            with connection:
                connection.execute("BEGIN IMMEDIATE")
                yield connection
        except sqlite3.Error as error:
            raise self._explain(error) from error

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _connect(self, mode: str) -> sqlite3.Connection:
        connection = sqlite3.connect(
            f"{self.path.absolute().as_uri()}?{mode}",
            uri=True,
            timeout=_BUSY_SECONDS,
            isolation_level=None,
            check_same_thread=False,
        )
        connection.row_factory = sqlite3.Row
        return connection

    def _open_existing(self) -> sqlite3.Connection | None:
        if not self.path.exists():
            return None
        # Even reading makes side files, which a read-only folder does not allow.
        frozen = not os.access(self.path.parent, os.W_OK) and not Path(f"{self.path}-wal").exists()
        connection = self._connect("immutable=1" if frozen else "mode=rw")
        try:
            if self._has_layout(connection):
                self._connection = connection
        finally:
            if not self._connection:
                connection.close()
        return self._connection

    def _has_layout(self, connection: sqlite3.Connection) -> bool:
        owner, version, tables = connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if not owner and not tables:
            return False
        if owner != self.application_id:
            raise WebonError(f"{self.path} is a database of another program, not a webon {self.kind}")
        if version > self.version:
            raise WebonError(
                f"the {self.kind} {self.path} has format {version}, and this webon reads "
                f"format {self.version}; upgrade webon"
            )
        return True

    def _create(self) -> sqlite3.Connection:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        connection = self._connect("mode=rwc")
        _use_write_ahead_log(connection)
        with connection:
            connection.execute("BEGIN IMMEDIATE")
            if not self._has_layout(connection):  # another process may have got here first
                for statement in self.layout:
                    connection.execute(statement)
                connection.execute(f"PRAGMA application_id = {self.application_id}")
                connection.execute(f"PRAGMA user_version = {self.version}")
        self._connection = connection
        return connection

    def _explain(self, error: sqlite3.Error) -> WebonError:
        kind = getattr(error, "sqlite_errorname", "")
        if kind.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            return WebonError(
                f"{self.path} is damaged or is not a webon {self.kind} ({error}); "
                "restore it from a backup, or move it away to start a new one"
            )
        if kind.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            return WebonError(
                f"cannot write the {self.kind} {self.path}: {error}. What it held is safe; "
                "free some disk space and run the same command again"
            )
        return WebonError(f"cannot use the {self.kind} {self.path}: {error}")


def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """With the log, readers and a mining run never wait for each other."""
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            # SQLite's own waiting does not cover two processes making this switch at once.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
