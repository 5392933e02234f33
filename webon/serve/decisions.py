"""Decisions made on the page. Each is in the dictionary at once, and can be undone later."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from webon.dictionary import editing
from webon.dictionary.database import as_json
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.names.normalize import name_key
from webon.serve.lists import Lists


class Decisions:
    def __init__(self, dictionary: Dictionary, lists: Lists) -> None:
        self._dictionary, self._lists = dictionary, lists

    def approve(self, name: str, english: str, shown: dict[str, Any] | None) -> None:
        """`shown` is the answer that the user saw. The evidence for the chosen English is kept."""
        choices = [shown, *shown["alternatives"]] if shown and shown["english"] else []
        evidence = editing.evidence_for(english, choices)
        with self._undoable(name):
            source = "added" if evidence is None else "approved"
            editing.add(self._dictionary, name, english, source=source, evidence=evidence or ())

    def reject(self, name: str, english: str) -> None:
        with self._undoable(name):
            editing.reject(self._dictionary, name, english)

    def can_undo(self, name: str) -> bool:
        return self._latest(name) is not None

    def undo(self, name: str) -> None:
        key, latest = name_key(name), self._latest(name)
        if latest is None:
            raise WebonError(f"there is no decision on {name} to undo")
        with self._lists.writing() as connection, self._dictionary.writing():
            is_untouched = as_json(editing.take_snapshot(self._dictionary, key)) == latest["after"]
            if is_untouched:
                editing.restore_snapshot(self._dictionary, json.loads(latest["before"]), key)
            connection.execute(
                "DELETE FROM decisions WHERE key = ? AND (id = ? OR NOT ?)", (key, latest["id"], is_untouched)
            )
        if not is_untouched:
            raise WebonError(
                f"the entry for {name} has been changed elsewhere since, so it was left as it is"
            )

    def _latest(self, name: str) -> Any:
        return self._lists.select_one(
            "SELECT * FROM decisions WHERE key = ? ORDER BY id DESC", [name_key(name)]
        )

    @contextmanager
    def _undoable(self, name: str) -> Iterator[None]:
        key = name_key(name)
        with self._lists.writing() as connection, self._dictionary.writing():
            before = as_json(editing.take_snapshot(self._dictionary, key))
            yield
            after = as_json(editing.take_snapshot(self._dictionary, key))
            if after != before:
                connection.execute("INSERT INTO decisions VALUES (NULL, ?, ?, ?)", (key, before, after))
