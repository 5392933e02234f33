"""Serper, which serves Google's results."""

from collections.abc import Iterator
from typing import Any

from webon.names.normalize import is_traditional
from webon.net.failures import RefusedError, ServiceError
from webon.net.http import Reply
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend


class _PatternError(ServiceError):
    """Free accounts may be denied quoted phrases."""


class SerperBackend(RemoteBackend):
    name = "serper"
    default_url = "https://google.serper.dev"
    path = "/search"
    needs_key = True
    rate = Rate(1, 0.2)
    _may_quote = True

    def search(self, query: Query) -> Iterator[Snippet]:
        for page in range(1, self.pages + 1):
            reply = self._page(query, page)
            if "organic" not in reply and "searchParameters" not in reply:
                raise ServiceError("the reply does not say what was searched")
            if not reply.get("organic"):
                return
            for hit in reply["organic"]:
                yield Snippet(hit.get("link"), hit.get("title"), hit.get("snippet"))

    def check(self, reply: Reply) -> None:
        message = str(reply.field("message") or "")
        if "not enough credits" in message.lower():
            raise RefusedError(f"the quota is spent ({reply.summary})")
        if "pattern not allowed" in message.lower():
            raise _PatternError(reply.summary)
        if 403 in (reply.status, reply.field("statusCode")):
            raise RefusedError(f"the key was refused ({reply.summary})")
        if reply.status == 200 and reply.detail:
            raise ServiceError(reply.detail)

    def _page(self, query: Query, page: int) -> Any:
        text = self.phrase(query) if self._may_quote else self.phrase(query).replace('"', "")
        country = "tw" if is_traditional(query.name) else "cn"
        body = {"q": text, "gl": country, "hl": f"zh-{country}", "autocorrect": False, "page": page}
        try:
            return self.post(body, {"X-API-KEY": self.key})
        except _PatternError:
            if not self._may_quote:
                raise
            self._may_quote = False
            return self._page(query, page)
