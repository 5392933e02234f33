"""What the workers of one run share: time slots, the query budget, and which backends rest."""

import math
import threading
import time
from typing import Protocol


class Ledger(Protocol):
    """Called from several threads. Only plain data passes, and never a clock reading, so it can be remote."""

    def reserve(self, service: str, requests: int, seconds: float, delay: float = 0.0) -> float:
        """Book a slot at least `delay` away, under a limit of `requests` in any `seconds`; give the wait."""

    def spend(self, limit: int | None) -> bool:
        """Count one query, unless `limit` have been made already."""

    def spent(self) -> int:
        """The queries counted so far."""

    def rest(self, backend: str, seconds: float | None = None) -> bool:
        """Rest a backend, by default for the run. True for the one caller who should tell the user."""

    def rests(self, backend: str) -> bool:
        """Whether the backend is not to be asked now."""


class MemoryLedger:
    """The ledger of one process, which may serve others from a manager or an actor."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._slots: dict[str, list[float]] = {}
        self._resting_until: dict[str, float] = {}
        self._spent = 0

    def reserve(self, service: str, requests: int, seconds: float, delay: float = 0.0) -> float:
        with self._lock:
            now = time.monotonic()
            self._slots[service] = with_next_slot(
                self._slots.get(service, []), requests, seconds, now + delay
            )
            return self._slots[service][-1] - now

    def spend(self, limit: int | None) -> bool:
        with self._lock:
            if limit is not None and self._spent >= limit:
                return False
            self._spent += 1
            return True

    def spent(self) -> int:
        return self._spent

    def rest(self, backend: str, seconds: float | None = None) -> bool:
        with self._lock:
            before = self._resting_until.get(backend, -math.inf)
            until = math.inf if seconds is None else time.monotonic() + seconds
            self._resting_until[backend] = max(before, until)
            # A first pause is news, and so is a pause that turns into a rest for good.
            return before == -math.inf or before < until == math.inf

    def rests(self, backend: str) -> bool:
        return self._resting_until.get(backend, -math.inf) > time.monotonic()


def with_next_slot(slots: list[float], requests: int, seconds: float, earliest: float) -> list[float]:
    """The latest `requests` slots after booking one more, which comes last."""
    slot = max([earliest, *slots[-1:]])
    if len(slots) >= requests:
        slot = max(slot, slots[-requests] + seconds)
    return [*slots, slot][-requests:]
