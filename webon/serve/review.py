"""Answers as they stand now, with the user's decisions laid over them."""

import json
from collections.abc import Iterator
from concurrent.futures import wait
from typing import Any

from webon.dictionary.database import as_json
from webon.dictionary.entries import entry_for
from webon.dictionary.mined import MinedAnswers
from webon.errors import WebonError
from webon.mining.worklist import Result, refusal
from webon.names.anatomy import dissect
from webon.names.cells import read_cell
from webon.names.english import match_key
from webon.names.normalize import check_name, name_key
from webon.serve.decisions import Decisions
from webon.serve.desk import Desk, Stores
from webon.serve.marks import marked

PAGE_SIZE, _MOST_ALTERNATIVES = 25, 4
_MOMENT = 0.06  # seconds that a decision waits for its name's next answer


class Review:
    """For one request."""

    def __init__(self, desk: Desk, stores: Stores) -> None:
        self._desk, self._stores = desk, stores
        self._decisions = Decisions(stores.dictionary, stores.lists)

    def card(self, name: str, fallback: dict[str, Any] | None = None) -> dict[str, Any]:
        """What the page shows for a name. One that is `updating` is worth asking for again."""
        answer, is_current = (fallback, True) if fallback else self._standing(name)
        if not is_current:
            self._desk.update([name], first=True)
        can_undo = self._decisions.can_undo(read_cell(name).name)
        return {**marked({**answer, "name": name}), "updating": not is_current, "can_undo": can_undo}

    def page(self, number: int, offset: int | None) -> dict[str, Any]:
        """Without an offset, the page that holds the first name with no decision."""
        ordered = self._stores.lists.in_order(number)
        statement = "SELECT json_group_array(own.key) FROM json_each(?) JOIN own ON own.key = value"
        row = self._stores.dictionary.select_one(statement, [as_json([key for _, key in ordered])])
        own = set(json.loads(row[0])) if row else set()
        undecided = [at for at, (_, key) in enumerate(ordered) if key not in own]
        if offset is None:
            offset = undecided[0] // PAGE_SIZE * PAGE_SIZE if undecided else 0
        return {
            "offset": offset,
            "size": PAGE_SIZE,
            "total": len(ordered),
            "decided": len(ordered) - len(undecided),
            "cards": [self.card(name) for name, _ in ordered[offset : offset + PAGE_SIZE]],
        }

    def decide(self, name: str, action: str, english: str) -> dict[str, Any]:
        bare = read_cell(check_name(name)).name
        if action == "approve":
            self._decisions.approve(bare, english, self._standing(name)[0])
        elif action == "reject":
            self._decisions.reject(bare, english)
        elif action == "undo":
            self._decisions.undo(bare)
        else:
            raise WebonError(f"a decision is approve, reject or undo, not {action!r}")
        if not self._standing(name)[1]:
            wait(self._desk.update([name], first=True), _MOMENT)
        card = self.card(name)
        self._desk.update(self._longer_names(bare))
        return card

    def results(self, number: int) -> Iterator[Result]:
        """Every row with its present answer, for a download."""
        lists = self._stores.lists
        names = [name for name, _ in lists.in_order(number)]
        wait(self._desk.update([name for name in names if not self._standing(name)[1]]))
        for row in lists.rows(number):
            if row.problem or not lists.kept(row.name):
                yield Result(row, refusal(row.name, row.problem or "it has not been looked up yet"), False)
            else:
                yield Result(row, {**self._standing(row.name)[0], "name": row.name}, False)

    def _standing(self, name: str) -> tuple[dict[str, Any], bool]:
        """The answer, and whether it was made under the user's present entries."""
        dictionary, bare = self._stores.dictionary, read_cell(name).name
        kept, own = self._desk.kept(name, self._stores), dictionary.own_name(bare)
        if kept and not own:
            return kept.answer, kept.context == self._stores.freshness.context(name)
        entry = entry_for(dictionary, bare)
        answer = {**refusal(name, "it is being looked up"), "warnings": []}
        if entry:
            answer = {field: getattr(entry, field) for field in answer}
        if own and kept and kept.answer["origin"] != "dictionary":  # so that the user can still pick another
            earlier = [kept.answer, *kept.answer["alternatives"]] if kept.answer["english"] else []
            barred = {match_key(own), *dictionary.rejected(bare)}
            fields = ("english", "origin", "confidence", "evidence", "generator")
            answer["alternatives"] = [
                {field: one[field] for field in fields}
                for one in earlier
                if match_key(one["english"]) not in barred
            ][:_MOST_ALTERNATIVES]
        return answer, bool(own)

    def _longer_names(self, name: str) -> list[str]:
        """An entry also bears on names that have it without its legal form, or with one."""
        key, dictionary = name_key(name), self._stores.dictionary
        key = key.removesuffix(dissect(key).legal_form)
        listed = self._stores.lists.names_holding(key)
        mined = MinedAnswers(dictionary, self._desk.signature).names_holding(key)
        return [other for other in dict.fromkeys([*listed, *mined]) if name_key(other) != name_key(name)]
