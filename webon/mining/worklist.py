"""One run's rows and answers, kept on disk so that memory does not grow with the list."""

import datetime
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from webon.dictionary.mined import spelling_of
from webon.errors import WebonError
from webon.mining.names import NameRow

_PAGE = 256
_LAYOUT = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE names (
        id INTEGER PRIMARY KEY, spelling TEXT UNIQUE, name TEXT,
        context TEXT, stale INTEGER, answer TEXT, failed INTEGER, news TEXT);
    CREATE TABLE rows (line INTEGER, name TEXT, cells TEXT, problem TEXT, sheet TEXT, spelling TEXT);
"""
_DATES: dict[str, Any] = {kind.__name__: kind for kind in (datetime.datetime, datetime.date, datetime.time)}
_DATE_TAG = "\0date"


class Task(NamedTuple):
    """A distinct name that needs an answer."""

    id: int
    name: str
    context: str


class Result(NamedTuple):
    """A row with its answer, as the object of `webon lookup --json`."""

    row: NameRow
    answer: dict[str, Any]
    failed: bool


def refusal(name: str, reason: str) -> dict[str, Any]:
    unanswered = dict.fromkeys(("english", "origin", "confidence"))
    return {
        "name": name,
        **unanswered,
        "evidence": [],
        "alternatives": [],
        "warnings": [reason],
        "doubts": [],
        "generator": None,
    }


class Worklist:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        self.row_count = 0
        self.width = 0

    def add(self, row: NameRow) -> None:
        spelling = None if row.problem else spelling_of(row.name)
        cells = packed_cells(row.values)
        self._connection.execute(
            "INSERT INTO rows VALUES (?, ?, ?, ?, ?, ?)",
            (row.line, row.name, cells, row.problem, row.sheet, spelling),
        )
        if spelling:
            self._connection.execute(
                "INSERT OR IGNORE INTO names (spelling, name) VALUES (?, ?)", (spelling, row.name)
            )
        self.row_count += 1
        self.width = max(self.width, len(row.values))

    def names(self) -> Iterator[Task]:
        return self._tasks("TRUE")

    def set_due(self, task: Task, stale: bool) -> None:
        self._connection.execute(
            "UPDATE names SET context = ?, stale = ? WHERE id = ?", (task.context, stale, task.id)
        )

    def due(self) -> Iterator[Task]:
        """Names with no good answer come before stale ones, in case the queries run out."""
        yield from self._tasks("stale = 0")
        yield from self._tasks("stale = 1")

    def set_answer(self, task: Task, answer: dict[str, Any], failed: bool, news: str | None) -> None:
        self._connection.execute(
            "UPDATE names SET answer = ?, failed = ?, news = ? WHERE id = ?",
            (json.dumps(answer), failed, news, task.id),
        )

    def with_news(self) -> Iterator[tuple[str, str]]:
        return self._connection.execute("SELECT name, news FROM names WHERE news IS NOT NULL")

    def results(self) -> Iterator[Result]:
        """Every row, in the order of the input."""
        for line, name, cells, problem, sheet, answer, failed in self._connection.execute(
            "SELECT line, rows.name, cells, problem, sheet, answer, failed "
            "FROM rows LEFT JOIN names USING (spelling) ORDER BY rows.rowid"
        ):
            row = NameRow(line, name, unpacked_cells(cells), problem, sheet)
            record = refusal(name, problem) if problem else {**json.loads(answer), "name": name}
            yield Result(row, record, bool(failed))

    def _tasks(self, condition: str) -> Iterator[Task]:
        # A page at a time, as the caller updates the table meanwhile.
        statement = (
            f"SELECT id, name, context FROM names WHERE id > ? AND {condition} ORDER BY id LIMIT {_PAGE}"
        )
        last = 0
        while page := self._connection.execute(statement, [last]).fetchall():
            yield from map(Task._make, page)
            last = page[-1][0]


@contextmanager
def open_worklist() -> Iterator[Worklist]:
    """SQLite removes a database without a name by itself, even when the process is killed."""
    try:
        with closing(sqlite3.connect("")) as connection:
            connection.executescript(_LAYOUT)
            yield Worklist(connection)
    except sqlite3.OperationalError as error:
        raise WebonError(
            f"cannot write a temporary file: {error}. Free some disk space or set TMPDIR, "
            "and run the same command again"
        ) from error


def packed_cells(values: Any) -> str:
    """As JSON that keeps dates."""
    return json.dumps(values, default=_tag_date)


def unpacked_cells(text: str) -> Any:
    return json.loads(text, object_hook=_untag_date)


def _tag_date(value: Any) -> Any:
    kind = type(value).__name__
    return {_DATE_TAG: [kind, value.isoformat()]} if kind in _DATES else str(value)


def _untag_date(value: dict[str, Any]) -> Any:
    if _DATE_TAG not in value:
        return value
    kind, text = value[_DATE_TAG]
    return _DATES[kind].fromisoformat(text)
