"""What every remote service passes through in a run: its pace, the query budget, and rests after failures."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from webon import paths
from webon.config import Config
from webon.net.failures import (
    BudgetError,
    BusyError,
    RefusedError,
    ServiceError,
    TimedOutError,
    UnreachableError,
)
from webon.net.http import LONGEST_WAIT
from webon.net.ledger import Ledger
from webon.net.pacing import MachinePace
from webon.options import Options
from webon.search.cache import SnippetCache
from webon.search.remote import Rate

# A service that is down would cost every name of a long list its time-outs, so it gets a pause.
_STRIKES = {UnreachableError: 3, TimedOutError: 2, BusyError: 1}
_STRIKES_TO_PAUSE = 6
_PAUSE = 30.0


@dataclass(frozen=True)
class Run:
    """What the services of one translator have in common."""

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

    @property
    def refreshes(self) -> bool:
        """Offline there is nothing but the cache, so it is read whatever `refresh` says."""
        return self.options.refresh and not self.options.offline


class _RestingError(ServiceError):
    """The service is not to be asked now."""


class Gate:
    """`name` is for messages. Services of one `identity` rest together, and of one `group` share a rate."""

    def __init__(self, run: Run, name: str, identity: str, group: str, rate: Rate) -> None:
        self.queries_made = 0
        self._run, self._name, self._identity, self._group, self._rate = run, name, identity, group, rate
        self._strikes = 0

    def admit(self, delay: float) -> None:
        """Wait for our turn, and count the request."""
        ledger, limit = self._run.ledger, self._run.max_queries
        ready = time.monotonic() + delay
        # First among this machine's processes, then among the run's workers, wherever they are.
        for book in (self._run.pace, ledger):
            self._require_awake()
            if limit is not None and ledger.spent() >= limit:
                raise BudgetError
            time.sleep(book.reserve(self._group, *self._rate, max(0.0, ready - time.monotonic())))
        self._require_awake()
        if not ledger.spend(limit):
            raise BudgetError
        self.queries_made += 1

    def succeeded(self) -> None:
        self._strikes = 0

    def failed(self, error: Exception, cause: str) -> str:
        """Rest the service if need be. Gives why it goes unasked, or "" if it was asked and may be again."""
        if isinstance(error, BudgetError):
            self._run.say(f"the limit of {self._run.max_queries} remote queries is reached; no more are made")
            return "the query limit is reached"
        if isinstance(error, RefusedError):
            self._rest(None, f"{self._name} rests for this run: {cause}")
        if isinstance(error, RefusedError | _RestingError):
            return "it is resting after a failure"
        self._pause_if_down(error)
        return ""

    def _require_awake(self) -> None:
        if self._run.ledger.rests(self._identity):
            raise _RestingError

    def _pause_if_down(self, error: Exception) -> None:
        asked = (error.retry_after or 0) if isinstance(error, BusyError) else 0
        self._strikes += next((count for kind, count in _STRIKES.items() if isinstance(error, kind)), 0)
        if asked > LONGEST_WAIT:
            self._rest(asked, f"{self._name} asked for a pause of {asked:.0f} s, and rests until then")
        elif self._strikes >= _STRIKES_TO_PAUSE:
            self._rest(max(_PAUSE, asked), f"{self._name} keeps failing, and is tried only now and then")
        elif asked:
            for book in (self._run.pace, self._run.ledger):  # the next name must wait too
                book.reserve(self._group, *self._rate, asked)

    def _rest(self, seconds: float | None, notice: str) -> None:
        if self._run.ledger.rest(self._identity, seconds):
            self._run.say(notice)
