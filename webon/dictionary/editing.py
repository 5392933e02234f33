"""The user's decisions: adding, approving, rejecting and removing."""

import time
import unicodedata
from collections.abc import Sequence
from typing import Any

from webon.dictionary.database import as_json
from webon.dictionary.entries import Entry, entry_for
from webon.dictionary.store import Dictionary
from webon.errors import InvalidNameError, WebonError
from webon.names.english import exact_key, match_key
from webon.names.normalize import HAN, check_name, name_key

MAX_ENGLISH_LENGTH = 500

Snapshot = dict[str, list[tuple[Any, ...]]]


def check_pair(name: str, english: str) -> tuple[str, str]:
    """Both names trimmed and on one line, or an error that says why they cannot be an entry."""
    name, english = " ".join(check_name(name).split()), " ".join(english.split())
    if not exact_key(english):
        raise InvalidNameError(f"the English name of {name} is blank, or has no letter or digit")
    if len(english) > MAX_ENGLISH_LENGTH:
        raise InvalidNameError(
            f"the English has {len(english)} characters; the limit is {MAX_ENGLISH_LENGTH}"
        )
    if any(unicodedata.category(char) in ("Cc", "Cs") or char == "\ufffd" for char in name + english):
        raise InvalidNameError(f"{name} = {english} holds a control character or a damaged one")
    if HAN.search(english):
        raise InvalidNameError(f"the English name {english!r} has Chinese characters")
    return name, english


def add(
    dictionary: Dictionary,
    name: str,
    english: str,
    *,
    source: str = "added",
    note: str = "",
    evidence: Sequence[dict[str, str]] = (),
) -> None:
    """Make an own entry. Asking for an English name outright takes back its rejection."""
    name, english = check_pair(name, english)
    key, now = name_key(name), time.time()
    note = note.encode(errors="replace").decode()
    with dictionary.writing() as connection:
        connection.execute("DELETE FROM rejected WHERE key = ? AND en_key = ?", (key, match_key(english)))
        connection.execute(
            """INSERT INTO own VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO UPDATE SET
                zh = excluded.zh, en = excluded.en, en_key = excluded.en_key, source = excluded.source,
                note = coalesce(nullif(excluded.note, ''), note), evidence = excluded.evidence,
                updated = excluded.updated""",
            (key, name, english, match_key(english), source, note, as_json(evidence), now, now),
        )


def approve(dictionary: Dictionary, name: str, english: str | None = None, note: str = "") -> str:
    """Make the mined answer, or `english` in its place, an own entry. Evidence for it is kept."""
    entry = entry_for(dictionary, check_name(name))
    english = _meant(entry, name, english)
    evidence = evidence_for(english, [entry.to_dict(), *entry.alternatives] if entry else [])
    add(dictionary, name, english, source="approved", note=note, evidence=evidence or [])
    return english


def evidence_for(english: str, choices: Sequence[dict[str, Any]]) -> list[dict[str, Any]] | None:
    """That of the first choice with this English; None if no choice has it."""
    same = (choice["evidence"] for choice in choices if match_key(choice["english"]) == match_key(english))
    return next(same, None)


def reject(dictionary: Dictionary, name: str, english: str | None = None) -> str:
    """Bar the present answer, or `english`, for this name, in any case and with any legal form."""
    name, english = check_pair(name, _meant(entry_for(dictionary, check_name(name)), name, english))
    keys = (name_key(name), match_key(english))
    with dictionary.writing() as connection:
        connection.execute("DELETE FROM own WHERE key = ? AND en_key = ?", keys)
        connection.execute(
            "INSERT OR IGNORE INTO rejected VALUES (?, ?, ?, ?, ?)", (*keys, name, english, time.time())
        )
    return english


def remove(dictionary: Dictionary, names: Sequence[str], *, rejections: bool = False) -> None:
    """Forget the own entries and mined answers of all the names or of none; or else their rejections."""
    with dictionary.writing() as connection:
        for name in names:
            key = name_key(check_name(name))
            tables = ("rejected",) if rejections else ("own", "mined")
            if not sum(
                connection.execute(f"DELETE FROM {table} WHERE key = ?", [key]).rowcount for table in tables
            ):
                raise WebonError(f"the dictionary has no {'rejection' if rejections else 'entry'} for {name}")


def take_snapshot(dictionary: Dictionary, key: str | None = None) -> Snapshot:
    """All that a look-up reads, or that of one name, as plain data: for a remote worker, or to undo."""
    condition, values = ("TRUE", []) if key is None else ("key = ?", [key])
    return {
        table: [tuple(row) for row in dictionary.select(f"SELECT * FROM {table} WHERE {condition}", values)]
        for table in ("own", "rejected")
    }


def restore_snapshot(dictionary: Dictionary, snapshot: Snapshot, key: str | None = None) -> None:
    """With a `key`, the snapshot replaces what the dictionary has for that name."""
    with dictionary.writing() as connection:
        for table, rows in snapshot.items():
            connection.execute(f"DELETE FROM {table} WHERE key = ?", [key])
            for row in rows:
                connection.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def _meant(entry: Entry | None, name: str, english: str | None) -> str:
    if english is not None:
        return english
    if entry is None:
        raise WebonError(
            f"the dictionary has no answer for {name}; mine it first, or give the English name too"
        )
    return entry.english
