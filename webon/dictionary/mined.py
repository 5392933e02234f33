"""The answers that mining stores, and later reuses."""

import json
import time
from dataclasses import dataclass
from typing import Any

from webon.dictionary.database import as_json
from webon.dictionary.store import Dictionary
from webon.names.abbreviations import expand
from webon.names.cells import read_cell
from webon.names.english import exact_key, match_key
from webon.names.normalize import MAX_NAME_LENGTH, name_key, normalize
from webon.names.variants import standard_characters

DAY = 86_400
_OTHER_SETTINGS_KEPT = 3
_REFRESH_RESUMES_FOR = 7 * DAY


@dataclass(frozen=True)
class Stored:
    """`answer` is as `webon lookup --json` prints it; `news` is "new" or "changed" until reported."""

    answer: dict[str, Any]
    context: str
    failed: bool
    news: str | None
    checked: float


def key_of(name: str) -> str:
    """A cell's answer is filed under the name in it."""
    return name_key(read_cell(name).name)


def spelling_of(name: str) -> str:
    """Equal for names that must get the same answer. Spaces matter where they may part two names."""
    cell = read_cell(name)
    return name.strip() if cell.english or cell.further_names else normalize(name)


def readings(name: str) -> list[str]:
    """The name as written, bare, and with abbreviations spelt out. The user's word on each bears on it."""
    if len(name.strip()) > MAX_NAME_LENGTH:
        return []
    written = normalize(read_cell(name).name)
    return list(dict.fromkeys([normalize(name), written, expand(standard_characters(written))[0]]))


class MinedAnswers:
    """The answers of one `signature`, which stands for the version, model, backends and settings."""

    def __init__(self, dictionary: Dictionary, signature: str) -> None:
        self._dictionary, self._signature = dictionary, signature

    def get(self, name: str) -> Stored | None:
        row = self._dictionary.select_one(
            "SELECT * FROM mined WHERE key = ? AND spelling = ? AND signature = ?", self._identity(name)
        )
        if not row:
            return None
        return Stored(
            json.loads(row["answer"]), row["context"], bool(row["failed"]), row["news"], row["checked"]
        )

    def put(self, name: str, answer: dict[str, Any], context: str, failed: bool) -> Stored:
        """Store an answer, and give back what stands: a failed search does not undo an earlier find."""
        identity = self._identity(name)
        now = created = updated = checked = time.time()
        news: str | None = "new"
        with self._dictionary.writing() as connection:
            earlier = connection.execute(
                "SELECT * FROM mined WHERE key = ? AND spelling = ? "
                "ORDER BY signature = ? DESC, checked DESC",
                identity,
            ).fetchall()
            if earlier:
                last = earlier[0]
                same_settings = last["signature"] == self._signature
                is_find_lost = last["origin"] == "found" and answer["origin"] == "generated"
                if failed and same_settings and is_find_lost and last["en_key"] not in self._rejected(name):
                    answer, checked = self._carried_over(last["answer"], answer, name), last["checked"]
                same_english = exact_key(last["en"]) == exact_key(answer["english"])
                same = same_english and last["origin"] == answer["origin"]
                unreported = last["news"] if same_settings else None
                news = unreported or (None if same else "changed")
                created = last["created"]
                updated = last["updated"] if same else now
            english = answer["english"]
            choice = (
                read_cell(name).name,
                english,
                match_key(english),
                answer["origin"],
                answer["confidence"],
                as_json(answer),
            )
            connection.execute(
                f"INSERT OR REPLACE INTO mined VALUES ({', '.join('?' * 15)})",
                (*identity, *choice, context, failed, news, created, updated, checked),
            )
            others = [row for row in earlier if row["signature"] != self._signature]
            for row in sorted(others, key=lambda row: row["origin"] != "found")[_OTHER_SETTINGS_KEPT:]:
                connection.execute(
                    "DELETE FROM mined WHERE key = ? AND spelling = ? AND signature = ?",
                    (*identity[:2], row["signature"]),
                )
        return Stored(answer, context, failed, news, checked)

    def forget(self, name: str) -> None:
        with self._dictionary.writing() as connection:
            connection.execute("DELETE FROM mined WHERE key = ?", [key_of(name)])

    def names_holding(self, key: str) -> list[str]:
        statement = "SELECT spelling FROM mined WHERE signature = ? AND instr(key, ?)"
        return [row[0] for row in self._dictionary.select(statement, [self._signature, key])]

    def mark_reported(self, name: str) -> None:
        with self._dictionary.writing() as connection:
            connection.execute(
                "UPDATE mined SET news = NULL WHERE key = ? AND spelling = ? AND signature = ?",
                self._identity(name),
            )

    def begin_refresh(self, job: str) -> float:
        """When this job began to ask everything again: now, or in a run that did not finish."""
        now = time.time()
        with self._dictionary.writing() as connection:
            connection.execute("DELETE FROM refreshes WHERE started < ?", [now - _REFRESH_RESUMES_FOR])
            connection.execute("INSERT OR IGNORE INTO refreshes VALUES (?, ?)", (job, now))
            return float(
                connection.execute("SELECT started FROM refreshes WHERE job = ?", [job]).fetchone()[0]
            )

    def end_refresh(self, job: str) -> None:
        with self._dictionary.writing() as connection:
            connection.execute("DELETE FROM refreshes WHERE job = ?", [job])

    def _identity(self, name: str) -> tuple[str, str, str]:
        # The script a name is written in can change its answer, so spellings are kept apart.
        return key_of(name), spelling_of(name), self._signature

    def _rejected(self, name: str) -> set[str]:
        return {key for reading in readings(name) for key in self._dictionary.rejected(reading)}

    def _carried_over(self, stored: str, failure: dict[str, Any], name: str) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(stored)
        rejected = self._rejected(name)
        others = [other for other in answer["alternatives"] if match_key(other["english"]) not in rejected]
        warnings = [*failure["warnings"], "this answer is from an earlier run"]
        return {**answer, "alternatives": others, "warnings": warnings}
