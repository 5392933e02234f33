"""Answers as they stand now, with the user's decisions laid over them."""

import json
from collections.abc import Iterator
from concurrent.futures import wait
from functools import cached_property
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


class _Standing:
    """A name's answer at one moment. Its two parts cost several queries each, so they wait to be asked."""

    def __init__(self, name: str, desk: Desk, stores: Stores) -> None:
        self._name, self._bare, self._stores = name, read_cell(name).name, stores
        self._kept, self._own = desk.kept(name, stores), stores.dictionary.own_name(self._bare)

    @cached_property
    def is_current(self) -> bool:
        """Whether the answer was made under the user's present entries."""
        if self._own:
            return True
        return self._kept is not None and self._kept.context == self._stores.freshness.context(self._name)

    @cached_property
    def answer(self) -> dict[str, Any]:
        kept, own = self._kept, self._own
        if kept and not own:
            return kept.answer
        answer = {**refusal(self._name, ""), "warnings": []}
        if entry := entry_for(self._stores.dictionary, self._bare):
            answer = {field: getattr(entry, field) for field in answer}
        if own and kept and kept.answer["origin"] != "dictionary":
            answer["alternatives"] = self._passed_over(kept.answer, own)
        return answer

    def _passed_over(self, earlier: dict[str, Any], own: str) -> list[dict[str, Any]]:
        """The choices from before the user's decision, so that they can still pick another."""
        choices = [earlier, *earlier["alternatives"]] if earlier["english"] else []
        barred = {match_key(own), *self._stores.dictionary.rejected(self._bare)}
        fields = ("english", "origin", "confidence", "evidence", "generator")
        allowed = [one for one in choices if match_key(one["english"]) not in barred]
        return [{field: one[field] for field in fields} for one in allowed[:_MOST_ALTERNATIVES]]


class Review:
    """For one request."""

    def __init__(self, desk: Desk, stores: Stores) -> None:
        self._desk, self._stores = desk, stores
        self._decisions = Decisions(stores.dictionary, stores.lists)

    def card(self, name: str, answer: dict[str, Any] | None = None) -> dict[str, Any]:
        """What the page shows for a name. One that is `updating` is worth asking for again."""
        is_current = True
        if answer is None:
            standing = self._standing(name)
            answer, is_current = standing.answer, standing.is_current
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
            self._decisions.approve(bare, english, self._standing(name).answer)
        elif action == "reject":
            self._decisions.reject(bare, english)
        elif action == "undo":
            self._decisions.undo(bare)
        else:
            raise WebonError(f"a decision is approve, reject or undo, not {action!r}")
        if not self._standing(name).is_current:
            wait(self._desk.update([name], first=True), _MOMENT)
        card = self.card(name)
        self._desk.update(self._longer_names(bare))
        return card

    def results(self, number: int) -> Iterator[Result]:
        """Every row with its present answer, for a download."""
        lists = self._stores.lists
        names = [name for name, _ in lists.in_order(number)]
        wait(self._desk.update([name for name in names if not self._standing(name).is_current]))
        for row in lists.rows(number):
            if row.problem or not lists.kept(row.name):
                yield Result(row, refusal(row.name, row.problem or "it has not been looked up yet"), False)
            else:
                yield Result(row, {**self._standing(row.name).answer, "name": row.name}, False)

    def _standing(self, name: str) -> _Standing:
        return _Standing(name, self._desk, self._stores)

    def _longer_names(self, name: str) -> list[str]:
        """An entry also bears on names that have it without its legal form, or with one."""
        key, dictionary = name_key(name), self._stores.dictionary
        key = key.removesuffix(dissect(key).legal_form)
        listed = self._stores.lists.names_holding(key)
        mined = MinedAnswers(dictionary, self._desk.signature).names_holding(key)
        return [other for other in dict.fromkeys([*listed, *mined]) if name_key(other) != name_key(name)]
