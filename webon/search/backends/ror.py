"""The Research Organization Registry."""

import re
from collections.abc import Iterator
from typing import Any

from webon.net.failures import ServiceError
from webon.net.http import Reply
from webon.search.backends.registries import both_scripts, is_english, same_name, statement, without_qualifier
from webon.search.backends.subjects import has_english_body_word
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend

_PAGE_SIZE = 20
_FOREIGN_WORD = re.compile(r"\b(?:d[aeiou]|d[aeo]s|de[lr]|et|und|voor|y)\b")


class RorBackend(RemoteBackend):
    name = "ror"
    default_url = "https://api.ror.org"
    path = "/v2/organizations"
    uses_clues = False
    default_pages = 2  # a university's units can push it off the first page
    rate = Rate(1, 0.16)

    def search(self, query: Query) -> Iterator[Snippet]:
        phrases = ('"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"' for name in both_scripts(query.name))
        params = {"query": " OR ".join(phrases), "all_status": "true"}
        closed: list[Snippet] = []
        for page in range(1, self.pages + 1):
            reply = self.get({**params, "page": page}, {"Client-Id": self.key} if self.key else None)
            active: list[Snippet] = []
            for record in reply["items"]:
                (closed if record.get("status") == "inactive" else active).extend(_stated(record, query.name))
            if active:  # a closed body's name may have passed to this one
                yield from active
                return
            if reply["number_of_results"] <= page * _PAGE_SIZE:
                break
        yield from closed

    def check(self, reply: Reply) -> None:
        if reply.status == 200 and reply.field("errors"):
            raise ServiceError(reply.detail)


def _reads_as_english(text: str, record: Any) -> bool:
    """For a name with no language. A company's is a brand, which is the same in English."""
    is_company = "company" in record.get("types", ())
    return text.isascii() and not _FOREIGN_WORD.search(text) and (is_company or has_english_body_word(text))


def _stated(record: Any, name: str) -> Iterator[Snippet]:
    # Aliases are left out on both sides: former names are among them.
    own = [entry for entry in record["names"] if {"label", "ror_display"} & set(entry["types"])]
    own.sort(key=lambda entry: "ror_display" not in entry["types"])
    chinese = next((entry["value"] for entry in own if same_name(entry["value"], name)), None)
    latin = [entry for entry in own if is_english(entry["value"])]
    names = [entry["value"] for entry in latin if entry.get("lang") == "en"]
    names += [
        one["value"] for one in latin if not one.get("lang") and _reads_as_english(one["value"], record)
    ]
    if not chinese or record.get("status") == "withdrawn":
        return
    if names:
        yield statement(record["id"], chinese, without_qualifier(names[0], name))
    elif own[0].get("lang") is None and is_english(own[0]["value"]):
        # With no language given it may be Portuguese, so it is only a mention.
        yield Snippet(record["id"], chinese, f"{chinese}（{without_qualifier(own[0]['value'], name)}）")
