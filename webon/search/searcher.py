"""Asking the backends in rounds, the free ones first, for as long as the caller wants more."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from webon.backend_names import PATH_ARGUMENTS
from webon.config import load_config
from webon.net.background import in_background
from webon.net.failures import ServiceError
from webon.net.ledger import Ledger, MemoryLedger
from webon.options import Options
from webon.search import catalog
from webon.search.protocol import Backend, Query, Round, Snippet
from webon.search.recording import IncompleteRecordingError, Recorder
from webon.search.remote import RemoteBackend

if TYPE_CHECKING:
    from webon.search.service import Run, Service

    _Due = dict[Service, dict[int, Query]]

__all__ = ["Round", "Searcher"]


class Searcher:
    """The backends of one run. Workers that pass the same `ledger` share its limits."""

    def __init__(self, options: Options, ledger: Ledger | None = None) -> None:
        self._options = options
        self._ledger = MemoryLedger() if ledger is None else ledger
        self._local: dict[str, Backend] = {}
        self._services: dict[str, Service] = {}
        self._run: Run | None = None
        self._notices: list[str] = []
        self._said: set[str] = set()
        self._recorder: Recorder | None = None
        if options.no_search:
            return
        self._config = load_config(options.config)
        for spec in options.backends or self._config.backends:
            self._add(spec)
        named = {service.name for service in self._services.values()}
        for spec in catalog.web_specs(self._config) if options.web else ():
            if spec not in named:  # `--backend ror:MIRROR --web` means the mirror alone
                self._add(spec)
        if options.record is not None:
            withheld = {service.name for service in self._services.values() if not service.stores}
            self._recorder = Recorder(Path(options.record), withheld, self._say_once)

    @property
    def remote(self) -> bool:
        """Whether names leave this machine."""
        return bool(self._services) and not self._options.offline

    @property
    def queries_made(self) -> int:
        """Requests sent by this searcher, retries and further pages included."""
        return sum(service.queries_made for service in self._services.values())

    @property
    def signature(self) -> str:
        """Differs between searchers that could find different things. It holds no secret."""
        suffix = " (cache only)" if self._options.offline else ""
        return ", ".join(sorted([*self._local, *(name + suffix for name in self._services)])) or "none"

    def rounds(self, queries: Sequence[Query]) -> Iterator[Round]:
        """New snippets for one name, a round at a time. Nothing is asked before its round is wanted."""
        if not queries:
            return
        seen: set[Snippet] = set()
        take = self._recorder.start(queries[0].name) if self._recorder else None
        for found in self._all_rounds(queries):
            fresh = tuple(snippet for snippet in dict.fromkeys(found.snippets) if snippet not in seen)
            seen.update(fresh)
            found = replace(found, snippets=fresh)
            if take:
                take.add(found)
            yield found

    def take_notices(self) -> list[str]:
        """What the user should be told and has not been. Each thing comes once in a run."""
        return [self._notices.pop(0) for _ in range(len(self._notices))]

    def close(self) -> None:
        for service in self._services.values():
            service.close()
        if self._run:
            self._run.cache.close()
        for backend in self._local.values():
            if close := getattr(backend, "close", None):
                close()

    def _add(self, spec: str) -> None:
        name, argument = catalog.split_spec(spec)
        kind = catalog.backend_class(name)
        if issubclass(kind, RemoteBackend):
            from webon.search.service import Run, Service

            self._run = self._run or Run.start(self._options, self._config, self._ledger, self._say_once)
            service = Service(kind, argument, self._run)
            if not self._options.offline:
                service.require_ready()
            self._services.setdefault(service.identity, service)
            return
        identity = name
        if name in PATH_ARGUMENTS:
            argument = os.path.expanduser(argument)  # noqa: PTH111 (the shell leaves ~ alone after a colon)
            identity += f":{os.path.realpath(argument)}"
        elif argument:  # a plug-in's, which may be a secret
            identity += f":{hashlib.sha256(os.fsencode(argument)).hexdigest()[:8]}"
        if identity not in self._local:
            self._local[identity] = kind(argument) if argument else kind()

    def _say_once(self, notice: str) -> None:
        # Of all the run's workers, the ledger tells only the first that something is news.
        if notice not in self._said and self._ledger.rest(f"notice: {notice}"):
            self._notices.append(notice)
        self._said.add(notice)

    def _all_rounds(self, queries: Sequence[Query]) -> Iterator[Round]:
        cached, due = self._split_by_cache(queries)
        local = [
            (backend, _distinct(_useful(queries, backend), backend.uses_clues))
            for backend in self._local.values()
        ]
        for step, query in enumerate(queries):
            parts = [_ask_local(backend, own[step]) for backend, own in local if step in own]
            if step == 0:
                parts += cached
            if parts:
                yield _joined(parts, query)
        if not self._options.offline:
            yield from self._remote_rounds(queries, due)
        elif any(due.values()):
            self._say_once("offline: remote backends answered only what was in the cache")

    def _remote_rounds(self, queries: Sequence[Query], due: "_Due") -> Iterator[Round]:
        for step, query in enumerate(queries):
            asking = {
                service: in_background(partial(service.ask, own[step]))
                for service, own in due.items()
                if step in own
            }
            answers = []
            for service, future in asking.items():
                answers.append(service.settle(due[service][step], future.result()))
                if answers[-1].failures:
                    del due[service]  # fewer clues will not mend it
            if answers:
                yield _joined(answers, query)

    def _split_by_cache(self, queries: Sequence[Query]) -> tuple[list[Round], "_Due"]:
        """What the cache holds, in the order in which it was once fetched, and what is left to ask."""
        cached = []
        wanted = {service: _distinct(queries, service.uses_clues) for service in self._services.values()}
        for step in range(len(queries)):
            for service, own in wanted.items():
                if step in own and (snippets := service.cached(own[step])) is not None:
                    cached.append(Round(snippets))
                    del own[step]
        return cached, wanted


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
