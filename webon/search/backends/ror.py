"""The Research Organization Registry."""

import re
from collections.abc import Iterator
from typing import Any

from webon.net.failures import ServiceError
from webon.net.http import Reply
from webon.search.backends.registries import is_english, same_name, statement, without_qualifier
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend

_PAGE_SIZE = 20


class RorBackend(RemoteBackend):
    name = "ror"
    default_url = "https://api.ror.org"
    path = "/v2/organizations"
    uses_clues = False
    default_pages = 2  # a university's units can push it off the first page
    rate = Rate(1, 0.16)

    def search(self, query: Query) -> Iterator[Snippet]:
        phrase = '"' + re.sub(r'["\\]', r"\\\g<0>", query.name) + '"'
        for page in range(1, self.pages + 1):
            reply = self.get({"query": phrase, "page": page}, {"Client-Id": self.key} if self.key else None)
            ours = [snippet for record in reply["items"] for snippet in _stated(record, query.name)]
            yield from ours
            if ours or reply["number_of_results"] <= page * _PAGE_SIZE:
                return

    def check(self, reply: Reply) -> None:
        if reply.status == 200 and reply.field("errors"):
            raise ServiceError(reply.detail)


def _stated(record: Any, name: str) -> Iterator[Snippet]:
    # Aliases are left out on both sides: former names are among them.
    own = [entry for entry in record["names"] if {"label", "ror_display"} & set(entry["types"])]
    own.sort(key=lambda entry: "ror_display" not in entry["types"])
    chinese = next((entry["value"] for entry in own if same_name(entry["value"], name)), None)
    english = next(
        (one["value"] for one in own if one.get("lang") == "en" and is_english(one["value"])), None
    )
    if not chinese or record.get("status") == "withdrawn":
        return
    if english:
        yield statement(record["id"], chinese, without_qualifier(english, name))
    elif own[0].get("lang") is None and is_english(own[0]["value"]):
        # With no language given it may be Portuguese, so it is only a mention.
        yield Snippet(record["id"], chinese, f"{chinese}（{without_qualifier(own[0]['value'], name)}）")
