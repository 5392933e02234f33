"""A remote backend within a run: paced, counted, cached, and rested when it fails."""

import json
from typing import NamedTuple

from webon.errors import WebonError
from webon.names.normalize import name_key
from webon.net.failures import ServiceError, SilenceError, SuspendedError
from webon.net.plain_text import plain_text
from webon.net.redaction import Redactor, public_url, secrets_in
from webon.search.cleaning import cleaned
from webon.search.gate import Gate, Run
from webon.search.protocol import Query, Round, Snippet
from webon.search.remote import RemoteBackend

_SUSPENSION = 3660.0  # searx shuts off for an hour an engine that answered 429


class Outcome(NamedTuple):
    """What a search gave before it ended or failed."""

    snippets: tuple[Snippet, ...]
    error: Exception | None


class Service:
    def __init__(self, kind: type[RemoteBackend], url: str, run: Run) -> None:
        self.name, self.uses_clues = kind.name, kind.uses_clues
        self._run = run
        self._suspended = False
        self.backend = kind.configured(run.config, url, self._admit)
        self.stores = self.backend.stores
        self.identity = f"{self.name}:{public_url(self.backend.url)}".rstrip(":")
        self._suspension_key = f"suspended {self.identity}"
        self.gate = Gate(run, self.name, self.identity, self.backend.rate_key, self.backend.rate_in_force)
        secrets = [self.backend.key, *secrets_in(self.backend.url), *secrets_in(run.config.network.proxy)]
        self._redact_message = Redactor(secrets)
        self.redact_page = Redactor(secrets, shortest=8)

    def require_ready(self) -> None:
        if lacking := self.backend.lacks():
            raise WebonError(f"the {self.name} backend needs {lacking}")

    def cached(self, query: Query) -> tuple[Snippet, ...] | None:
        if not self.stores or self._run.refreshes:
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
        self.gate.succeeded()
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
        self.gate.admit(delay)
        if advice := self.backend.advice():
            self._run.say(advice)

    def _false_silence(self, *, answered: bool) -> ServiceError | None:
        """After a suspension, only a real result shows that an empty answer can be believed again."""
        if self._suspended or self._run.cache.is_marked(self._suspension_key):
            if not answered:
                return SilenceError("it answered nothing, and its engines may still be suspended")
            self._suspended = False
            self._run.cache.forget(self._suspension_key)
        return None

    def _warning_for(self, error: Exception) -> str:
        if isinstance(error, ServiceError):
            cause = plain_text(self._redact_message(str(error)))
        else:
            cause = f"its reply is not in the expected form ({type(error).__name__})"
        if reason := self.gate.failed(error, cause):
            return f"{self.name} was not searched: {reason}"
        if isinstance(error, SuspendedError):
            self._suspended = True
            self._run.cache.mark(self._suspension_key, _SUSPENSION)
        return f"{self.name} search failed: {cause}"
