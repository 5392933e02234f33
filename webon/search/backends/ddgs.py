"""The ddgs package, which reads the result pages of several search engines."""

import math
import time
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec

from webon.names.normalize import is_traditional
from webon.net.background import in_background
from webon.net.failures import BusyError, TimedOutError, UnreachableError
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend

# Not its encyclopedias, which would answer the probe while the engines block us, and not Brave, whose
# results may not be stored.
_ENGINES = "duckduckgo,mojeek,startpage,yahoo"
_PROBE = "大学"


class DdgsBackend(RemoteBackend):
    name = "ddgs"
    rate = Rate(3, 6.0)

    def lacks(self) -> str:
        if self.url:
            return "no address: it chooses its own"
        return "" if find_spec("ddgs") else "the ddgs package: install webon with its ddgs extra"

    def search(self, query: Query) -> Iterator[Snippet]:
        region = "tw-tzh" if is_traditional(query.name) else "cn-zh"
        for page in range(1, self.pages + 1):
            hits = self._hits(self.phrase(query), region, page)
            if not hits:
                # ddgs reports being blocked as "no results". A word that always has some tells them apart.
                if page == 1 and not self._hits(_PROBE, region, 1):
                    raise BusyError("it finds nothing even for a common word, so it is probably blocked")
                return
            for hit in hits:
                yield Snippet(hit.get("href", ""), hit.get("title", ""), hit.get("body", ""))

    def _hits(self, text: str, region: str, page: int) -> list[dict[str, str]]:
        from ddgs import DDGS
        from ddgs.exceptions import DDGSException, TimeoutException

        # It has an HTTP client of its own, so ours only paces and counts.
        self.http.admit(0.0)
        network = self.http.settings
        patience = math.ceil(network.connect_timeout)
        client = DDGS(proxy=network.proxy, timeout=patience)
        search = partial(client.text, text, region=region, page=page, max_results=10, backend=_ENGINES)
        started = time.monotonic()
        try:
            return in_background(search).result(network.timeout)
        except (TimeoutException, TimeoutError):
            raise TimedOutError("timed out") from None
        except DDGSException as error:
            if "no results" not in str(error).lower():
                raise UnreachableError("cannot reach its search engines") from None
        if time.monotonic() - started >= patience:  # it also says "no results" when it gave up waiting
            raise TimedOutError("timed out")
        return []
