"""The rounds of one list of queries: which backend gets which query, and when one is given up."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from webon.net.background import in_background
from webon.net.failures import ServiceError
from webon.search.backends.recorded import RecordedBackend
from webon.search.protocol import Backend, Query, Round
from webon.search.recording import IncompleteRecordingError

if TYPE_CHECKING:
    from webon.search.service import Service


class _Errand:
    """One remote backend's share of the queries for one spelling."""

    def __init__(self, service: "Service", queries: Sequence[Query]) -> None:
        self.service = service
        self.due = _distinct(queries, service.uses_clues)
        self._answered = False
        self._doubts: tuple[str, ...] = ()

    def from_cache(self, step: int) -> Round | None:
        if step not in self.due or (snippets := self.service.cached(self.due[step])) is None:
            return None
        return self.take(step, Round(snippets))

    def take(self, step: int, found: Round, *, doubtful: bool = False) -> Round:
        """A `doubtful` silence is a failure only if no other query shows what the backend has."""
        query = self.due.pop(step)
        self._answered |= bool(found.snippets) or not (found.failures or query.clues)
        if doubtful:
            self._doubts = self._doubts or found.failures
        elif found.failures:
            self.due.clear()  # fewer clues will not mend it
            return found
        return replace(found, failures=() if self.due or self._answered else self._doubts)


class Asking:
    """`on_result` hears which service listed which snippets, and `say` what the user should know."""

    def __init__(
        self,
        local: Iterable[Backend],
        services: Iterable["Service"],
        *,
        offline: bool,
        on_result: Callable[["Service", Round], None],
        say: Callable[[str], None],
    ) -> None:
        self._local, self._services = list(local), list(services)
        self._offline, self._on_result, self._say = offline, on_result, say

    def rounds(self, name: str, queries: Sequence[Query]) -> Iterator[Round]:
        """The name as written, then each of its variants."""
        if written := [query for query in queries if not query.is_variant]:
            yield from self._written_rounds(written)
        variants = [query for query in queries if query.is_variant]
        for spelling in dict.fromkeys(query.name for query in variants):
            for found in self._variant_rounds(name, [one for one in variants if one.name == spelling]):
                # What a source states of the variant, it does not state of our name.
                yield replace(found, snippets=tuple(replace(one, stated="") for one in found.snippets))

    def _written_rounds(self, queries: Sequence[Query]) -> Iterator[Round]:
        errands = [_Errand(service, queries) for service in self._services]
        cached = self._cached(errands, len(queries))
        local = [(one, _distinct(_useful(queries, one), one.uses_clues)) for one in self._local]
        for step, query in enumerate(queries):
            parts = [_ask_local(backend, own[step]) for backend, own in local if step in own]
            if step == 0:
                parts += cached
            if parts:
                yield _joined(parts, query)
        yield from self._remote_rounds(errands, queries)

    def _variant_rounds(self, name: str, queries: Sequence[Query]) -> Iterator[Round]:
        errands = [_Errand(service, queries) for service in self._services if service.uses_clues]
        replayed = [one.variant(name, queries[0]) for one in self._local if isinstance(one, RecordedBackend)]
        if parts := [*filter(None, replayed), *self._cached(errands, len(queries))]:
            yield _joined(parts, queries[0])
        yield from self._remote_rounds(errands, queries)

    def _cached(self, errands: list[_Errand], steps: int) -> list[Round]:
        """What the cache holds, in the order in which it was once fetched."""
        cached = []
        for step in range(steps):
            for errand in errands:
                if found := errand.from_cache(step):
                    self._on_result(errand.service, found)
                    cached.append(found)
        return cached

    def _remote_rounds(self, errands: list[_Errand], queries: Sequence[Query]) -> Iterator[Round]:
        if self._offline:
            if any(errand.due for errand in errands):
                self._say("offline: remote backends answered only what was in the cache")
            return
        for step, query in enumerate(queries):
            asking = {
                errand: in_background(partial(errand.service.ask, errand.due[step]))
                for errand in errands
                if step in errand.due
            }
            answers = []
            for errand, future in asking.items():
                found, doubtful = errand.service.settle(errand.due[step], future.result())
                if found.failures and not doubtful:
                    self._services.remove(errand.service)  # nor will another spelling
                self._on_result(errand.service, found)
                answers.append(errand.take(step, found, doubtful=doubtful))
            if answers:
                yield _joined(answers, query)


def _useful(queries: Sequence[Query], backend: Backend) -> Sequence[Query]:
    return queries[:1] if getattr(backend, "clues_only_rank", False) else queries


def _distinct(queries: Sequence[Query], uses_clues: bool) -> dict[int, Query]:
    """The queries that differ for one backend, by their place in the sequence."""
    own = [query if uses_clues else Query(query.name) for query in queries]
    return {step: query for step, query in enumerate(own) if query not in own[:step]}


def _ask_local(backend: Backend, query: Query) -> Round:
    try:
        snippets = backend.search(query)
        return Round(tuple(one if one.backend else replace(one, backend=backend.name) for one in snippets))
    except IncompleteRecordingError as error:
        return error.recorded
    except ServiceError as error:
        return Round(failures=(f"{backend.name} search failed: {error}",))


def _joined(parts: Iterable[Round], query: Query) -> Round:
    parts = list(parts)
    snippets = tuple(snippet for part in parts for snippet in part.snippets)
    return Round(snippets, tuple(dict.fromkeys(text for part in parts for text in part.failures)), query)
