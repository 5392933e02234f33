"""The pages behind one backend's results, from the cache or from their sites."""

import hashlib
from dataclasses import replace
from typing import TYPE_CHECKING

from webon.errors import WebonError
from webon.files.pages.responses import response_page
from webon.net.addresses import endpoint_of
from webon.net.failures import NoPageError, PageError, PrivateAddressError
from webon.net.plain_text import printable
from webon.search.gate import Run
from webon.search.passages import passages
from webon.search.protocol import Query, Snippet
from webon.search.service import Service

if TYPE_CHECKING:
    from webon.net.visitor import Visitor

FORMAT_VERSION = 1  # of the entries for pages and robots.txt. It is in their keys, so others are never met.
_LABEL = "result pages"  # in `webon cache stats`
_LONGEST_TITLE = 500


class PageReader:
    def __init__(self, service: Service, run: Run) -> None:
        self.pages_read = 0
        self._service, self._run = service, run
        self._visitor: Visitor | None = None
        self._refreshed: set[str] = set()

    def read(self, snippet: Snippet, query: Query) -> Snippet | None:
        for page in self._whole(snippet.url):
            if (text := passages(page.title, page.text, query)) is not None:
                return replace(snippet, title=page.title, text=text)
        return None

    def _whole(self, url: str) -> tuple[Snippet, ...]:
        """The page, or nothing. All of it is cached, since one list can answer a thousand names."""
        options, cache, stores = self._run.options, self._run.cache, self._service.stores
        key = _key("page", self._service, url)
        stale = self._run.refreshes and key not in self._refreshed
        if stores and not stale and (cached := cache.get(key)) is not None:
            return cached
        if options.offline:
            return ()
        try:
            found: tuple[Snippet, ...] = (self._fetch(url),)
        except NoPageError:
            found = ()
        except PrivateAddressError:
            self._run.say("a result page was not read, as its address is not public")
            return ()
        except PageError:
            return ()
        self.pages_read += len(found)
        if stores:
            cache.put(key, _LABEL, found, miss=not found)
            if options.refresh:
                self._refreshed.add(key)
        return found

    def _fetch(self, url: str) -> Snippet:
        if self._visitor is None:
            # Merely importing requests opens a socket, which --offline must not do.
            from webon.net.visitor import Visitor

            run, own = self._run, endpoint_of(self._service.backend.url)
            self._visitor = Visitor(run.config.network, own, run.pace, run.ledger, _Shelf(self._service, run))
        got = self._visitor.fetch(url)
        kind = " ".join(got.headers.get("Content-Type", "").split())
        try:  # by the reader of saved crawls, so that a page reads the same either way
            page = response_page(f"HTTP/1.1 200 OK\r\nContent-Type: {kind}\r\n\r\n".encode() + got.body, url)
        except WebonError:
            page = None
        if page is None:
            raise NoPageError("not readable as text")
        title, text = (self._service.redact_page(printable(part)) for part in (page.title, page.text))
        return Snippet("", title[:_LONGEST_TITLE], text)


class _Shelf:
    """robots.txt files in the snippet cache."""

    def __init__(self, service: Service, run: Run) -> None:
        self._service, self._run = service, run

    def get(self, url: str) -> str | None:
        if self._run.options.refresh or not self._service.stores:
            return None
        return self._run.cache.note(_key("robots", self._service, url))

    def put(self, url: str, text: str, seconds: float) -> None:
        if self._service.stores:
            self._run.cache.put_note(_key("robots", self._service, url), text, seconds)


def _key(kind: str, service: Service, url: str) -> str:
    # By backend, as the address rule is; and hashed, as a URL can hold a token.
    digest = hashlib.sha256(url.encode(errors="replace")).hexdigest()
    return f"{kind}{FORMAT_VERSION} {service.identity} {digest}"
