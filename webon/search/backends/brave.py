"""The Brave Search API."""

import re
from collections.abc import Iterator

from webon.names.normalize import is_traditional
from webon.net.failures import BusyError, RefusedError, ServiceError
from webon.net.http import Reply
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend


class BraveBackend(RemoteBackend):
    name = "brave"
    default_url = "https://api.search.brave.com"
    path = "/res/v1/web/search"
    needs_key = True
    may_store = False  # its terms allow storage on special plans only
    rate = Rate(1, 1.05)  # the slowest plan's

    def search(self, query: Query) -> Iterator[Snippet]:
        params = {
            "q": " ".join(self.phrase(query).split()[:50])[:400],
            "count": 20,
            "country": "ALL",
            "search_lang": "zh-hant" if is_traditional(query.name) else "zh-hans",
            "result_filter": "web",
            "spellcheck": "false",
            "text_decorations": "false",
            "extra_snippets": "true",
        }
        for page in range(self.pages):
            reply = self.get({**params, "offset": page}, {"X-Subscription-Token": self.key})
            if not reply.get("web") and not reply["query"]:
                raise ServiceError("the reply does not say what was searched")
            for hit in reply["web"]["results"] if reply.get("web") else ():
                passages = [hit.get("description"), *(hit.get("extra_snippets") or ())]
                yield Snippet(hit.get("url"), hit.get("title"), " ... ".join(filter(None, passages)))
            if not reply.get("query", {}).get("more_results_available"):
                return

    def check(self, reply: Reply) -> None:
        code = reply.field("error", "code")
        if code == "SUBSCRIPTION_TOKEN_INVALID":
            raise RefusedError(f"the key was refused ({reply.summary})")
        if reply.status == 429:
            # Each header lists the limit for a second, then that for a month, where 0 means none.
            limit, left, reset = (_counts(reply, part) for part in ("Limit", "Remaining", "Reset"))
            if code == "QUOTA_LIMITED" or (left[1:] == [0] and limit[1:] != [0]):
                raise RefusedError(f"the quota is spent ({reply.summary})")
            raise BusyError(
                f"too many requests ({reply.summary})", reply.retry_after or next(iter(reset), None)
            )
        if reply.status == 200 and reply.field("error"):
            raise ServiceError(reply.detail)


def _counts(reply: Reply, part: str) -> list[int]:
    return [int(count) for count in re.findall("[0-9]+", reply.headers.get(f"X-RateLimit-{part}", ""))]
