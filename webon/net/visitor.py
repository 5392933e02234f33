"""Fetching a stranger's page with good manners: robots.txt, a pace for each host, and few redirects."""

import hashlib
import time
from collections import Counter
from collections.abc import Callable
from typing import Protocol
from urllib.parse import urljoin, urlsplit

from webon.config import NetworkSettings
from webon.files.pages.responses import may_be_page
from webon.net.addresses import Endpoint
from webon.net.failures import NoPageError, PageError, PrivateAddressError
from webon.net.ledger import Ledger
from webon.net.pacing import MachinePace
from webon.net.page_transport import Download, PageRequest, as_sent
from webon.net.reply import Reply
from webon.net.robots import LARGEST_FILE, Robots, rules_in

MOST_REDIRECTS = 5
ROBOTS_SECONDS = 86400.0
_REST, _LONGEST_REST = 600.0, 86400.0
_FAILURES_TO_REST = 3
_SITES_KEPT = 256
_PACE_FILES = 1024  # hosts share them, or the cache folder would gain two files for every host ever seen


class RobotsShelf(Protocol):
    """Keeps robots.txt files between runs and between workers."""

    def get(self, url: str) -> str | None: ...

    def put(self, url: str, text: str, seconds: float) -> None: ...


class Visitor:
    """Reads the pages that one backend lists. `own` is that backend's host and port."""

    def __init__(
        self,
        settings: NetworkSettings,
        own: Endpoint | None,
        pace: MachinePace,
        ledger: Ledger,
        shelf: RobotsShelf,
    ) -> None:
        self._settings, self._own, self._pace, self._ledger, self._shelf = settings, own, pace, ledger, shelf
        self._robots: dict[str, tuple[float, Robots]] = {}
        self._failures: Counter[str] = Counter()  # in a row, by site

    def fetch(self, url: str) -> Download:
        """HTML or plain text with status 200. Anything else raises `PageError`."""
        got = self._follow(url, int(self._settings.max_reply_mb * 1e6), may_be_page, self._delay_if_allowed)
        if got.status == 408 or got.status == 429 or got.status >= 500:
            raise PageError(f"HTTP {got.status}")
        if got.status != 200 or got.cut or not got.body:
            raise NoPageError("gone, too large or not text")
        return got

    def _follow(
        self, url: str, limit: int, wanted: Callable[[str], bool], delay_for: Callable[[str], float]
    ) -> Download:
        """The last reply, which is still a redirect if there were too many."""
        left = self._settings.connect_timeout + self._settings.timeout
        target, url = url, ""
        for _ in range(MOST_REDIRECTS + 1):
            url = as_sent(target, url)
            self._wait_for_turn(url, delay_for(url))
            started = time.monotonic()
            got = self._send(url, left, limit, wanted)
            left -= time.monotonic() - started
            if not (target := got.location):
                break
            if left <= 0:
                raise PageError("timed out")
        return got

    def _send(self, url: str, seconds: float, limit: int, wanted: Callable[[str], bool]) -> Download:
        try:
            got = PageRequest(url, self._own, self._settings).send(seconds, limit, wanted)
        except PageError:
            self._failures[_site(url)] += 1
            if self._failures[_site(url)] >= _FAILURES_TO_REST:  # or it costs every name a time-out
                self._ledger.rest(_site(url), _REST)
            raise
        del self._failures[_site(url)]
        asked = Reply(got.status, got.headers, None).retry_after
        if got.status == 429 or (got.status == 503 and asked):
            self._ledger.rest(_site(url), _REST if asked is None else min(asked, _LONGEST_REST))
        return got

    def _wait_for_turn(self, url: str, delay: float) -> None:
        host = (urlsplit(url).hostname or "").rstrip(".")
        shared = int(hashlib.sha256(host.encode()).hexdigest(), 16) % _PACE_FILES
        seconds = max(delay, 60 / self._settings.page_requests_per_minute)
        # First among this machine's processes, then among the run's workers, wherever they are.
        for book, key in ((self._pace, f"pages {shared}"), (self._ledger, f"pages {host}")):
            self._require_awake(url)
            time.sleep(book.reserve(key, 1, seconds))

    def _require_awake(self, url: str) -> None:
        if self._ledger.rests(_site(url)):
            raise PageError("the site is left alone after a failure")

    def _delay_if_allowed(self, url: str) -> float:
        robots = self._robots_at(urljoin(url, "/robots.txt"))
        if not robots.allows(url):
            raise PageError("robots.txt forbids it")
        return robots.delay

    def _robots_at(self, url: str) -> Robots:
        until, robots = self._robots.pop(url, (0.0, None))
        if robots is None or until < time.monotonic():
            text = self._shelf.get(url)
            robots = Robots(self._fetch_rules(url) if text is None else text)
            until = time.monotonic() + ROBOTS_SECONDS / 2
        self._robots[url] = until, robots
        if len(self._robots) > _SITES_KEPT:
            del self._robots[next(iter(self._robots))]
        return robots

    def _fetch_rules(self, url: str) -> str:
        self._require_awake(url)
        try:
            text = rules_in(self._follow(url, LARGEST_FILE, lambda kind: True, lambda hop: 0.0))
        except PrivateAddressError:
            raise
        except PageError:
            text = None
        if text is None:
            self._ledger.rest(_site(url), _REST)
            raise PageError("robots.txt cannot be read")
        # Half of the standard's day on the shelf, and the other half in the memory of whoever takes it.
        self._shelf.put(url, text, ROBOTS_SECONDS / 2)
        return text


def _site(url: str) -> str:
    return f"site {urlsplit(url).netloc}"
