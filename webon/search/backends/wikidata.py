"""Wikidata: the English label of an item whose Chinese label is ours."""

from collections.abc import Iterator
from typing import Any

from webon.search.backends.registries import both_scripts, is_english, same_name, statement, without_qualifier
from webon.search.backends.subjects import is_described_as_organization
from webon.search.backends.wikimedia import WikimediaBackend
from webon.search.protocol import Query, Snippet

_CHINESE = ("zh", "zh-hans", "zh-hant", "zh-cn", "zh-tw", "zh-hk", "zh-mo", "zh-sg", "zh-my")
_PAGE_SIZE = 20


class WikidataBackend(WikimediaBackend):
    name = "wikidata"
    default_url = "https://www.wikidata.org"

    def search(self, query: Query) -> Iterator[Snippet]:
        for spelling in both_scripts(query.name):
            if ours := list(self._stated(spelling)):
                yield from ours
                return

    def _stated(self, name: str) -> Iterator[Snippet]:
        ids = self._candidates(name)
        if not ids:
            return
        # A search hit shows neither which of an item's names is its own nor, always, the label's language.
        reply = self.call(
            {
                "action": "wbgetentities",
                "ids": "|".join(ids),
                "props": "labels|descriptions",
                "languages": "|".join(("en", "mul", *_CHINESE)),
            }
        )
        for item_id, item in reply["entities"].items():
            labels = [_term(item, "labels", language) for language in _CHINESE]
            # An alias will not do: former names and merged bodies are listed as aliases.
            chinese = next((label for label in labels if same_name(label, name)), "")
            english = _term(item, "labels", "en") or _term(item, "labels", "mul")
            description = _term(item, "descriptions", "en")
            if description.startswith(("Wikimedia ", "Wikipedia ")):
                continue
            if chinese and is_english(english) and is_described_as_organization(chinese, description):
                url = f"https://www.wikidata.org/wiki/{item_id}"
                yield statement(url, chinese, without_qualifier(english, name))

    def _candidates(self, name: str) -> list[str]:
        search = {"action": "wbsearchentities", "type": "item", "language": "zh", "uselang": "en"}
        start = 0
        for _ in range(self.pages):
            reply = self.call({**search, "search": name, "limit": _PAGE_SIZE, "continue": start})
            ids = [hit["id"] for hit in reply["search"] if same_name(hit["match"].get("text"), name)]
            start = reply.get("search-continue")
            if ids or not start:
                return ids
        return []


def _term(item: Any, kind: str, language: str) -> str:
    term = (item.get(kind) or {}).get(language)
    return term["value"] if term and term.get("language") == language else ""
