"""A remote backend within a run: paced, counted, cached, and rested when it fails."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

from webon import paths
from webon.config import Config
from webon.errors import WebonError
from webon.names.normalize import name_key
from webon.net.failures import (
    BudgetError,
    BusyError,
    RefusedError,
    ServiceError,
    SilenceError,
    SuspendedError,
    TimedOutError,
    UnreachableError,
)
from webon.net.http import LONGEST_WAIT
from webon.net.ledger import Ledger
from webon.net.pacing import MachinePace
from webon.net.plain_text import plain_text
from webon.net.redaction import Redactor, public_url, secrets_in
from webon.options import Options
from webon.search.cache import SnippetCache
from webon.search.cleaning import cleaned
from webon.search.protocol import Query, Round, Snippet
from webon.search.remote import RemoteBackend

# A service that is down would cost every name of a long list its time-outs, so it gets a pause.
_STRIKES = {UnreachableError: 3, TimedOutError: 2, BusyError: 1}
_STRIKES_TO_PAUSE = 6
_PAUSE = 30.0
_SUSPENSION = 3660.0  # searx shuts off for an hour an engine that answered 429


@dataclass(frozen=True)
class Run:
    """What the services of one searcher have in common."""

    options: Options
    config: Config
    ledger: Ledger
    say: Callable[[str], None]
    cache: SnippetCache
    pace: MachinePace

    @classmethod
    def start(cls, options: Options, config: Config, ledger: Ledger, say: Callable[[str], None]) -> Self:
        folder = paths.cache_folder()
        cache = SnippetCache(folder, config.cache, say)
        return cls(options, config, ledger, say, cache, MachinePace(folder))

    @property
    def max_queries(self) -> int | None:
        return self.config.max_queries if self.options.max_queries is None else self.options.max_queries


class Outcome(NamedTuple):
    """What a search gave before it ended or failed."""

    snippets: tuple[Snippet, ...]
    error: Exception | None


class _RestingError(ServiceError):
    """The backend is not to be asked now."""


class Service:
    def __init__(self, kind: type[RemoteBackend], url: str, run: Run) -> None:
        self.name, self.uses_clues = kind.name, kind.uses_clues
        self.queries_made = 0
        self._run = run
        self._strikes = 0
        self._suspended = False
        self.backend = kind.configured(run.config, url, self._admit)
        self.stores = self.backend.stores
        self.identity = f"{self.name}:{public_url(self.backend.url)}".rstrip(":")
        self._suspension_key = f"suspended {self.identity}"
        self._rate, self._rate_group = self.backend.rate_in_force, self.backend.rate_key
        secrets = [self.backend.key, *secrets_in(self.backend.url), *secrets_in(run.config.network.proxy)]
        self._redact_message = Redactor(secrets)
        self.redact_page = Redactor(secrets, shortest=8)

    def require_ready(self) -> None:
        if lacking := self.backend.lacks():
            raise WebonError(f"the {self.name} backend needs {lacking}")

    def cached(self, query: Query) -> tuple[Snippet, ...] | None:
        options = self._run.options
        if not self.stores or (options.refresh and not options.offline):
            return None
        return self._run.cache.get(self._cache_key(query))

    def ask(self, query: Query) -> Outcome:
        """Search. This runs in a thread of its own, and so leaves the cache to `settle`."""
        snippets: list[Snippet] = []
        try:
            for snippet in self.backend.search(query):
                if (usable := self._usable(snippet)) and usable not in snippets:
                    snippets.append(usable)
        except Exception as error:  # a reply of the wrong shape can make a parser raise anything
            if isinstance(error, WebonError) and not isinstance(error, ServiceError):
                raise  # the run itself is at fault, as when its ledger is gone
            return Outcome(tuple(snippets), error)
        return Outcome(tuple(snippets), None)

    def settle(self, query: Query, outcome: Outcome) -> tuple[Round, bool]:
        """Cache a whole answer, or turn the failure into a warning. True if it is only a doubtful silence."""
        snippets = outcome.snippets
        if error := outcome.error or self._false_silence(answered=bool(snippets)):
            return Round(snippets, (self._warning_for(error),)), isinstance(error, SilenceError)
        self._strikes = 0
        if self.stores:
            # An answer that never mentions the name is a miss, however many pages it lists.
            key = name_key(query.name)
            mentioned = any(one.stated or key in name_key(one.title + one.text) for one in snippets)
            self._run.cache.put(self._cache_key(query), self.name, snippets, miss=not mentioned)
        return Round(snippets), False

    def close(self) -> None:
        self.backend.http.close()

    def _cache_key(self, query: Query) -> str:
        return json.dumps([self.identity, self.backend.pages, query.name, *query.clues])

    def _usable(self, snippet: Snippet) -> Snippet | None:
        fields = (snippet.url, snippet.title, snippet.text, "", snippet.stated)
        snippet = cleaned(Snippet(*(self.redact_page(text or "") for text in fields)), self.name)
        return snippet if snippet.url and (snippet.title or snippet.text) else None

    def _admit(self, delay: float) -> None:
        """Wait for our turn, and count the request."""
        ledger, limit = self._run.ledger, self._run.max_queries
        ready = time.monotonic() + delay
        # First among this machine's processes, then among the run's workers, wherever they are.
        for book in (self._run.pace, ledger):
            self._require_awake()
            if limit is not None and ledger.spent() >= limit:
                raise BudgetError
            time.sleep(book.reserve(self._rate_group, *self._rate, max(0.0, ready - time.monotonic())))
        self._require_awake()
        if not ledger.spend(limit):
            raise BudgetError
        self.queries_made += 1
        if advice := self.backend.advice():
            self._run.say(advice)

    def _require_awake(self) -> None:
        if self._run.ledger.rests(self.identity):
            raise _RestingError

    def _false_silence(self, *, answered: bool) -> ServiceError | None:
        """After a suspension, only a real result shows that an empty answer can be believed again."""
        if self._suspended or self._run.cache.is_marked(self._suspension_key):
            if not answered:
                return SilenceError("it answered nothing, and its engines may still be suspended")
            self._suspended = False
            self._run.cache.forget(self._suspension_key)
        return None

    def _warning_for(self, error: Exception) -> str:
        if isinstance(error, BudgetError):
            self._run.say(f"the limit of {self._run.max_queries} remote queries is reached; no more are made")
            return f"{self.name} was not searched: the query limit is reached"
        if isinstance(error, ServiceError):
            cause = plain_text(self._redact_message(str(error)))
        else:
            cause = f"its reply is not in the expected form ({type(error).__name__})"
        if isinstance(error, RefusedError):
            self._rest(None, f"{self.name} rests for this run: {cause}")
        if isinstance(error, RefusedError | _RestingError):
            return f"{self.name} was not searched: it is resting after a failure"
        if isinstance(error, SuspendedError):
            self._suspended = True
            self._run.cache.mark(self._suspension_key, _SUSPENSION)
        self._pause_if_down(error)
        return f"{self.name} search failed: {cause}"

    def _pause_if_down(self, error: Exception) -> None:
        asked = (error.retry_after or 0) if isinstance(error, BusyError) else 0
        self._strikes += next((count for kind, count in _STRIKES.items() if isinstance(error, kind)), 0)
        if asked > LONGEST_WAIT:
            self._rest(asked, f"{self.name} asked for a pause of {asked:.0f} s, and rests until then")
        elif self._strikes >= _STRIKES_TO_PAUSE:
            self._rest(max(_PAUSE, asked), f"{self.name} keeps failing, and is tried only now and then")
        elif asked:
            for book in (self._run.pace, self._run.ledger):  # the next name must wait too
                book.reserve(self._rate_group, *self._rate, asked)

    def _rest(self, seconds: float | None, notice: str) -> None:
        if self._run.ledger.rest(self.identity, seconds):
            self._run.say(notice)
