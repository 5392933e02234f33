"""The dictionary as people read it: one entry for each name."""

import datetime
import json
import sqlite3
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from webon.dictionary.store import Dictionary
from webon.names.english import exact_key, match_key
from webon.names.normalize import name_key

ANSWER_ORIGINS = ("dictionary", "found", "generated")
ORIGINS = (*ANSWER_ORIGINS, "rejected")

# An own entry hides what was mined. Of a name's mined answers a found one stands, and else the latest.
_ENTRIES = """
    SELECT key, zh, en, 'dictionary' AS origin, source, note, evidence AS details, created, updated,
        updated AS checked FROM own WHERE {chosen}
    UNION ALL
    SELECT key, zh, en, origin, 'mined', '', answer, created, updated, checked FROM mined AS entry
    WHERE {chosen} AND key NOT IN (SELECT key FROM own) AND rowid = (
        SELECT rowid FROM mined WHERE key = entry.key AND spelling = entry.spelling
            AND en_key NOT IN (SELECT en_key FROM rejected WHERE key = entry.key)
        ORDER BY origin = 'found' DESC, checked DESC)
    UNION ALL
    SELECT key, zh, en, 'rejected', 'rejected', '', '[]', created, created, created
    FROM rejected WHERE {chosen}
    ORDER BY key
"""


@dataclass(frozen=True)
class Entry:
    """An answer as `webon lookup --json` prints it, with where it came from and its dates in UTC.

    `source` is added, approved, imported, ror, mined or rejected.
    """

    name: str
    english: str
    origin: str
    confidence: float
    evidence: list[dict[str, str]]
    alternatives: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    source: str = ""
    note: str = ""
    created: str = ""
    updated: str = ""
    checked: str = ""
    doubts: list[dict[str, str]] = field(default_factory=list)
    generator: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def entries(
    dictionary: Dictionary, text: str = "", origins: Collection[str] = ANSWER_ORIGINS
) -> Iterator[Entry]:
    """Entries in the order of their Chinese. With `text`, those that hold it in either language."""
    chinese, english = name_key(text), exact_key(text)
    for row in dictionary.select(_ENTRIES.format(chosen="TRUE")):
        if row["origin"] not in origins:
            continue
        if chinese in row["key"] or (english and english in exact_key(row["en"])):
            yield _entry(dictionary, row)


def entry_for(dictionary: Dictionary, name: str) -> Entry | None:
    """The entry of this very spelling, or failing that of the name in any script."""
    rows = dictionary.select(_ENTRIES.format(chosen="key = :key"), {"key": name_key(name)})
    standing = [row for row in rows if row["origin"] != "rejected"]
    best = max(standing, key=lambda row: row["zh"] == name, default=None)
    return _entry(dictionary, best) if best else None


def _entry(dictionary: Dictionary, row: sqlite3.Row) -> Entry:
    details = json.loads(row["details"])  # a mined row's whole answer, or else only the evidence
    if row["source"] != "mined":
        confidence = 1.0 if row["origin"] == "dictionary" else 0.0
        details = {"confidence": confidence, "evidence": details, "alternatives": [], "warnings": []}
    rejected = dictionary.rejected(row["zh"]) if details["alternatives"] else set()
    return Entry(
        name=row["zh"],
        english=row["en"],
        origin=row["origin"],
        confidence=details["confidence"],
        evidence=details["evidence"],
        alternatives=[one for one in details["alternatives"] if match_key(one["english"]) not in rejected],
        warnings=details["warnings"],
        source=row["source"],
        note=row["note"],
        created=_date(row["created"]),
        updated=_date(row["updated"]),
        checked=_date(row["checked"]),
        doubts=details.get("doubts", []),
        generator=details.get("generator", "webon") if row["origin"] == "generated" else None,
    )


def _date(seconds: float) -> str:
    return datetime.datetime.fromtimestamp(seconds, datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
