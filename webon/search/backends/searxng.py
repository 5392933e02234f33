"""A SearXNG instance, or its ancestor searx."""

from collections.abc import Iterator
from typing import Any

from webon.net.failures import RefusedError, ServiceError, SilenceError, SuspendedError
from webon.net.http import Reply
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend


class SearxngBackend(RemoteBackend):
    name = "searxng"
    path = "/search"
    rate = Rate(5, 5.0)

    def search(self, query: Query) -> Iterator[Snippet]:
        for page in range(1, self.pages + 1):
            reply = self.get({"q": self.phrase(query), "format": "json", "language": "all", "pageno": page})
            if reply["results"] == []:
                return
            for hit in reply["results"]:
                yield Snippet(hit.get("url"), hit.get("title"), hit.get("content"))

    def check(self, reply: Reply) -> None:
        if reply.status == 403:
            raise RefusedError("HTTP 403: the instance must list json under search.formats in its settings")
        if reply.status != 200 or reply.field("results"):
            return  # some engines fail on most searches, which is no failure while others answer
        if failed := reply.field("unresponsive_engines"):
            # Only searx sends a count, and only searx goes on to hide that an engine is suspended.
            kind = SilenceError if reply.field("number_of_results") is None else SuspendedError
            raise kind(f"its engines did not answer: {', '.join(map(_engine_and_reason, failed))}")
        if reply.detail:
            raise ServiceError(reply.detail)


def _engine_and_reason(failed: Any) -> str:
    return f"{failed[0]} ({failed[1]})" if isinstance(failed, list) and len(failed) > 1 else str(failed)
