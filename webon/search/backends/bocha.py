"""Bocha (博查), a search service in mainland China."""

from collections.abc import Iterator

from webon.net.failures import BusyError, RefusedError, ServiceError
from webon.net.http import Reply
from webon.search.protocol import Query, Snippet
from webon.search.remote import RemoteBackend


class BochaBackend(RemoteBackend):
    name = "bocha"
    default_url = "https://api.bochaai.com"
    path = "/v1/web-search"
    needs_key = True

    def search(self, query: Query) -> Iterator[Snippet]:
        # Its paging cannot be relied on, so further pages come as one longer list.
        body = {"query": self.phrase(query), "count": min(20 * self.pages, 50), "summary": True}
        reply = self.post(body, {"Authorization": f"Bearer {self.key}"})
        for hit in (reply["data"].get("webPages") or {}).get("value") or ():
            short, long = hit.get("snippet") or "", hit.get("summary") or ""
            text = long if short.rstrip(".… ") in long else " ... ".join(filter(None, (short, long)))
            yield Snippet(hit.get("url"), hit.get("name"), text)

    def check(self, reply: Reply) -> None:
        # The body's code is a number on success and a string on failure, and can differ from the status.
        code = str(reply.field("code") or "")
        cause = f"code {code}: {reply.detail}".rstrip(": ")
        if code == "401":
            raise RefusedError(f"the key was refused ({cause})")
        if code == "403":
            raise RefusedError(f"the balance is spent ({cause})")
        if code in ("429", "500"):
            raise BusyError(cause, reply.retry_after)
        if reply.status == 200 and reply.body is not None and code != "200":
            raise ServiceError(cause if code else "the reply has no code")
