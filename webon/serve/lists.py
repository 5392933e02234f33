"""The lists that were dropped on the page, their answers, and the decisions that can be undone."""

import json
import time
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from webon.dictionary.database import Database, as_json
from webon.dictionary.mined import key_of, readings, spelling_of
from webon.errors import WebonError
from webon.mining.names import SECTION, NameList, NameRow
from webon.mining.worklist import packed_cells, unpacked_cells
from webon.names.normalize import name_key

FORMAT_VERSION = 1


class State(StrEnum):
    RUNNING = "running"  # or waiting for its turn
    STOPPED = "stopped"
    DONE = "done"


class Kept(NamedTuple):
    """An answer, with the digest of the user's entries that it was made under."""

    answer: dict[str, Any]
    context: str
    failed: bool = False


class NoSuchListError(WebonError):
    """It was deleted, perhaps in another tab."""


class Lists(Database):
    kind, application_id, version = "file of lists", int.from_bytes(b"webl"), FORMAT_VERSION
    # `sureness` is the confidence of a name's first answer, so that the order holds still during a review.
    layout = (
        """CREATE TABLE lists (
            id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT NOT NULL, shape TEXT NOT NULL,
            messages TEXT NOT NULL, state TEXT NOT NULL, signature TEXT NOT NULL, created REAL NOT NULL)""",
        """CREATE TABLE rows (
            list INTEGER NOT NULL, line INTEGER NOT NULL, sheet TEXT NOT NULL, name TEXT NOT NULL,
            cells TEXT NOT NULL, problem TEXT NOT NULL)""",
        "CREATE INDEX rows_by_list ON rows (list, problem)",
        """CREATE TABLE names (
            list INTEGER NOT NULL, spelling TEXT NOT NULL, name TEXT NOT NULL, key TEXT NOT NULL,
            readings TEXT NOT NULL, sureness REAL, failed INTEGER NOT NULL, UNIQUE (spelling, list))""",
        "CREATE INDEX names_in_order ON names (list, sureness)",
        """CREATE TABLE answers (
            spelling TEXT PRIMARY KEY, answer TEXT NOT NULL, context TEXT NOT NULL,
            failed INTEGER NOT NULL)""",
        """CREATE TABLE decisions (
            id INTEGER PRIMARY KEY, key TEXT NOT NULL, before TEXT NOT NULL, after TEXT NOT NULL)""",
        "CREATE INDEX decisions_by_key ON decisions (key)",
    )

    @classmethod
    def beside(cls, dictionary: Path) -> "Lists":
        return cls(f"{dictionary}.lists")

    def add(self, title: str, names: NameList, signature: str) -> int:
        rows = list(names.rows)  # a file that turns out to be damaged must not hold the write lock
        headings = names.headings_for(max((len(row.values) for row in rows), default=0))
        shape = packed_cells({"headings": headings, "column": names.column, "titles": names.titles})
        distinct = {spelling_of(row.name): row.name for row in reversed(rows) if not row.problem}
        described = [
            (spelling, name, key_of(name), " ".join(map(name_key, readings(name))))
            for spelling, name in reversed(distinct.items())
        ]
        with self.writing() as connection:
            number = connection.execute(
                "INSERT INTO lists VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                (title, shape, as_json(names.remarks), State.RUNNING, signature, time.time()),
            ).lastrowid
            connection.executemany(
                "INSERT INTO rows VALUES (?, ?, ?, ?, ?, ?)",
                (
                    (number, row.line, row.sheet, row.name, packed_cells(row.values), row.problem)
                    for row in rows
                ),
            )
            connection.executemany(
                "INSERT INTO names VALUES (?, ?, ?, ?, ?, NULL, 0)", ((number, *one) for one in described)
            )
        return number or 0

    def delete(self, number: int) -> None:
        with self.writing() as connection:
            for table, column in (("lists", "id"), ("rows", "list"), ("names", "list")):
                connection.execute(f"DELETE FROM {table} WHERE {column} = ?", [number])
            connection.execute("DELETE FROM answers WHERE spelling NOT IN (SELECT spelling FROM names)")

    def numbers(self, state: State | None = None) -> list[int]:
        return [
            row[0]
            for row in self.select(
                "SELECT id FROM lists WHERE state = coalesce(?, state) ORDER BY id", [state]
            )
        ]

    def record(self, number: int) -> dict[str, Any]:
        if row := self.select_one("SELECT * FROM lists WHERE id = ?", [number]):
            return {**row, "shape": unpacked_cells(row["shape"]), "messages": json.loads(row["messages"])}
        raise NoSuchListError("there is no such list; it may have been deleted")

    def counts(self, number: int) -> dict[str, int]:
        row = self.select_one(
            """SELECT count(*) AS names, count(sureness) AS answered, total(failed) AS failed,
                (SELECT count(*) FROM rows WHERE list = ?1) AS rows,
                (SELECT count(*) FROM rows WHERE list = ?1 AND problem NOT IN ('', ?2)) AS refused
            FROM names WHERE list = ?1""",
            [number, SECTION],
        )
        return {name: int(value) for name, value in dict(row or {}).items()}

    def set_state(self, number: int, state: State, signature: str | None = None) -> None:
        with self.writing() as connection:
            connection.execute(
                "UPDATE lists SET state = ?, signature = coalesce(?, signature) WHERE id = ?",
                (state, signature, number),
            )

    def tell(self, number: int, message: str) -> None:
        with self.writing() as connection:
            if message not in (messages := self.record(number)["messages"]):
                connection.execute(
                    "UPDATE lists SET messages = ? WHERE id = ?", (as_json([*messages, message]), number)
                )

    def due(self, number: int) -> list[str]:
        statement = "SELECT name FROM names WHERE list = ? AND (sureness IS NULL OR failed) ORDER BY rowid"
        return [row[0] for row in self.select(statement, [number])]

    def in_order(self, number: int) -> list[tuple[str, str]]:
        """The answered names with their keys, least sure first."""
        # As one value: row by row, each step would wait its turn behind a busy thread.
        row = self.select_one(
            """SELECT json_group_array(json_array(name, key)) FROM (
                SELECT name, key FROM names WHERE list = ? AND sureness IS NOT NULL
                ORDER BY sureness, rowid)""",
            [number],
        )
        return list(map(tuple, json.loads(row[0]))) if row else []

    def rows(self, number: int, *, refused_only: bool = False) -> Iterator[NameRow]:
        for row in self.select(
            "SELECT * FROM rows WHERE list = ? AND (NOT ? OR problem NOT IN ('', ?)) ORDER BY rowid",
            [number, refused_only, SECTION],
        ):
            yield NameRow(
                row["line"], row["name"], unpacked_cells(row["cells"]), row["problem"], row["sheet"]
            )

    def names_holding(self, key: str) -> list[str]:
        statement = "SELECT DISTINCT name FROM names WHERE sureness IS NOT NULL AND instr(readings, ?)"
        return [row[0] for row in self.select(statement, [key])]

    def kept(self, name: str) -> Kept | None:
        row = self.select_one("SELECT * FROM answers WHERE spelling = ?", [spelling_of(name)])
        return Kept(json.loads(row["answer"]), row["context"], bool(row["failed"])) if row else None

    def keep(self, answers: Iterable[tuple[str, Kept]], number: int | None = None) -> None:
        """Answers for names of any list. Those of list `number` now count as answered."""
        with self.writing() as connection:
            for name, (answer, context, failed) in answers:
                spelling, sureness = spelling_of(name), answer["confidence"] or 0.0
                if connection.execute(
                    "UPDATE names SET failed = ? WHERE spelling = ?", (failed, spelling)
                ).rowcount:
                    connection.execute(
                        "INSERT OR REPLACE INTO answers VALUES (?, ?, ?, ?)",
                        (spelling, as_json(answer), context, failed),
                    )
                connection.execute(
                    "UPDATE names SET sureness = coalesce(sureness, ?) WHERE spelling = ? AND list = ?",
                    (sureness, spelling, number),
                )
