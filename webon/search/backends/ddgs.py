"""The ddgs package, which reads the result pages of several search engines."""

import math
import os
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, wait
from enum import Enum, auto
from functools import partial
from importlib.util import find_spec
from typing import Any

from webon.config import BackendSettings
from webon.names.normalize import is_traditional, name_key
from webon.net.background import in_background
from webon.net.failures import BusyError, RefusedError, ServiceError, TimedOutError, UnreachableError
from webon.net.http import Http
from webon.search.protocol import Query, Snippet
from webon.search.remote import Rate, RemoteBackend

# Not its encyclopedias, and not Brave, whose results may not be stored.
_ENGINES = ("duckduckgo", "mojeek", "startpage", "yahoo")
# These draw on Bing or Google. That Mojeek's small index lacks a name says little.
_WITNESSES = frozenset(("duckduckgo", "startpage", "yahoo"))
_PROBE = '"大学"'
_GRACE = 1.0  # for the other engines, once one has the name
_BENCH = 300.0  # an engine that hangs would cost every miss the whole time-out


class _Silence(Enum):
    BLOCKED = auto()
    TIMED_OUT = auto()
    BROKEN = auto()


_Answers = dict[str, list[Snippet] | _Silence]


class DdgsBackend(RemoteBackend):
    """Asks the package's engines itself, since `DDGS.text` reports a block and a miss alike."""

    name = "ddgs"
    rate = Rate(3, 6.0)

    def __init__(self, settings: BackendSettings, http: Http) -> None:
        super().__init__(settings, http)
        self._benched_until: dict[str, float] = {}

    def lacks(self) -> str:
        if self.url:
            return "no address: it chooses its own"
        return "" if find_spec("ddgs") else "the ddgs package: install webon with its ddgs extra"

    def search(self, query: Query) -> Iterator[Snippet]:
        region, key = "tw-tzh" if is_traditional(query.name) else "cn-zh", name_key(query.name)

        def has_name(hits: Iterable[Snippet]) -> bool:
            return any(key in name_key(hit.title + hit.text) for hit in hits)

        engines = self._awake()
        for page in range(1, self.pages + 1):
            answers = self._ask(engines, self.phrase(query), region, page, has_name)
            found = _found(answers)
            hits = [hit for own in found.values() for hit in own]
            yield from hits
            if page == 1 and not has_name(hits) and not _WITNESSES & found.keys():
                self._confirm_miss(answers, region)
            if not found:
                if [] not in answers.values():
                    raise _failure(answers)
                return
            engines = list(found)

    def _confirm_miss(self, answers: _Answers, region: str) -> None:
        """A CAPTCHA page reads as no results, so an engine that gave none must find a common word."""
        answers = {engine: answer for engine, answer in answers.items() if engine in _WITNESSES}
        if empty := [engine for engine, answer in answers.items() if answer == []]:
            answers = self._ask(empty, _PROBE, region, 1, bool)
        if not _found(answers):
            raise _failure(answers)

    def _awake(self) -> list[str]:
        present = [engine for engine in _ENGINES if engine in _engine_classes()]
        if _WITNESSES.isdisjoint(present):
            raise RefusedError("this version of ddgs lacks the engines; install webon with its ddgs extra")
        awake = [engine for engine in present if self._benched_until.get(engine, 0) <= time.monotonic()]
        return present if _WITNESSES.isdisjoint(awake) else awake

    def _ask(
        self, engines: list[str], text: str, region: str, page: int, enough: Callable[[list[Snippet]], bool]
    ) -> _Answers:
        """The engines side by side, until all have answered or one has `enough`."""
        # It has an HTTP client of its own, so ours only paces and counts.
        self.http.admit(0.0)
        network = self.http.settings
        patience = network.connect_timeout + network.timeout  # its client has one limit for both
        proxy = network.proxy or os.environ.get("DDGS_PROXY")
        ask = partial(_ask_engine, text=text, region=region, page=page, proxy=proxy, patience=patience)
        pending = {in_background(partial(ask, engine)): engine for engine in engines}
        answers: _Answers = {}
        deadline = end = time.monotonic() + patience
        while pending and (done := wait(pending, end - time.monotonic(), FIRST_COMPLETED).done):
            for future in done:
                answers[pending.pop(future)] = answer = future.result()
                if isinstance(answer, list) and enough(answer):
                    end = min(end, time.monotonic() + _GRACE)
        if end == deadline:
            answers |= dict.fromkeys(pending.values(), _Silence.TIMED_OUT)
        for engine, answer in answers.items():
            self._benched_until[engine] = time.monotonic() + _BENCH if answer is _Silence.TIMED_OUT else 0
        return {engine: answers[engine] for engine in engines if engine in answers}


def _engine_classes() -> dict[str, Any]:
    from ddgs.engines import ENGINES

    return ENGINES["text"]


def _ask_engine(
    engine: str, *, text: str, region: str, page: int, proxy: str | None, patience: float
) -> list[Snippet] | _Silence:
    from ddgs.exceptions import TimeoutException

    try:
        client = _engine_classes()[engine](proxy=proxy, timeout=math.ceil(patience))
        hits = client.search(text, region=region, page=page)
    except Exception as error:  # a changed page can make a scraper raise anything
        # Its text may hold the proxy, so only the kind of failure is passed on.
        slow = isinstance(error, TimeoutException) or "timed out" in str(error)
        return _Silence.TIMED_OUT if slow else _Silence.BROKEN
    if hits is None:  # any status but 200
        return _Silence.BLOCKED
    # A notice such as "No results" can parse as a hit with no address.
    return [Snippet(hit.href, hit.title, hit.body) for hit in hits if hit.href]


def _found(answers: _Answers) -> dict[str, list[Snippet]]:
    return {engine: hits for engine, hits in answers.items() if isinstance(hits, list) and hits}


def _failure(answers: _Answers) -> ServiceError:
    if [] in answers.values():
        return BusyError("it finds nothing even for a common word, so it is probably blocked")
    if _Silence.BLOCKED in answers.values():
        return BusyError("its search engines refuse to answer, so it is probably blocked")
    if _Silence.TIMED_OUT in answers.values():
        return TimedOutError("timed out")
    return UnreachableError("cannot reach its search engines")
