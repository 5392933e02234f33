"""GLEIF's register of legal entities."""

from collections.abc import Iterator
from typing import Any

from webon.net.failures import ServiceError
from webon.net.http import Reply
from webon.search.backends.registries import is_english, same_name, statement
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend

_FULL_WIDTH, _HALF_WIDTH = str.maketrans("()", "（）"), str.maketrans("（）", "()")


class GleifBackend(RemoteBackend):
    name = "gleif"
    default_url = "https://api.gleif.org"
    path = "/api/v1/lei-records"
    uses_clues = False
    default_pages = 2  # its matching is loose, and a firm's funds and branches come along
    rate = Rate(1, 1.02)

    def search(self, query: Query) -> Iterator[Snippet]:
        # A comma would separate alternatives.
        name = query.name.replace(",", " ").replace("，", " ")
        # Registered names have full-width brackets, which some filers type as ASCII.
        for spelling in dict.fromkeys([name.translate(_FULL_WIDTH), name.translate(_HALF_WIDTH)]):
            if ours := self._find(spelling, query.name):
                yield from ours
                return

    def _find(self, spelling: str, name: str) -> list[Snippet]:
        params = {"filter[entity.names]": spelling, "page[size]": 50}
        for page in range(1, self.pages + 1):
            reply = self.get({**params, "page[number]": page}, {"Accept": "application/vnd.api+json"})
            ours = [snippet for record in reply["data"] for snippet in _stated(record, name)]
            if ours or not reply["data"] or page >= reply["meta"]["pagination"]["lastPage"]:
                return ours
        return []

    def check(self, reply: Reply) -> None:
        if reply.status == 200 and reply.field("errors"):
            raise ServiceError(reply.detail)


def _stated(record: Any, name: str) -> Iterator[Snippet]:
    entity = record["attributes"]["entity"]
    if record["attributes"].get("registration", {}).get("status") in ("ANNULLED", "DUPLICATE"):
        return
    # Previous names, trading names and machine transliterations count on neither side.
    others = [*(entity.get("otherNames") or ()), *(entity.get("transliteratedOtherNames") or ())]
    legal = [
        entity["legalName"],
        *(one for one in others if one["type"] == "ALTERNATIVE_LANGUAGE_LEGAL_NAME"),
    ]
    chinese = next((one["name"] for one in legal if same_name(one["name"], name)), None)
    candidates = [one for one in legal if (one.get("language") or "").startswith("en")]
    candidates += [one for one in others if one["type"] == "PREFERRED_ASCII_TRANSLITERATED_LEGAL_NAME"]
    english = next((one["name"] for one in candidates if is_english(one["name"])), None)
    if chinese and english:
        yield statement(f"https://search.gleif.org/#/record/{record['id']}", chinese, english)
