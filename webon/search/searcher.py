"""Asking the backends in rounds, the free ones first, for as long as the caller wants more."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from webon.backend_names import PATH_ARGUMENTS
from webon.config import load_config
from webon.net.addresses import endpoint_of
from webon.net.ledger import Ledger, MemoryLedger
from webon.options import Options
from webon.search import catalog
from webon.search.asking import Asking
from webon.search.backends.recorded import RecordedBackend
from webon.search.duration import forecast
from webon.search.protocol import Backend, Query, Round, Snippet
from webon.search.recording import Recorder, Take
from webon.search.remote import RemoteBackend

if TYPE_CHECKING:
    from webon.search.gate import Run
    from webon.search.result_pages import PageReader
    from webon.search.service import Service

__all__ = ["Round", "Searcher"]

# A name's search goes on within its batch or not at all, so only the latest need be remembered.
_TAKES_KEPT, _RESULTS_KEPT = 256, 8192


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
        self._name = ""
        self._takes: dict[str, Take] = {}
        self._pages_to_read = 0
        self._listers: dict[tuple[str, str], Service] = {}
        self._readers: dict[Service, PageReader] = {}
        self._config = load_config(options.config)
        if options.no_search:
            return
        self._pages_to_read = self._config.read_pages if options.read_pages is None else options.read_pages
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
    def run(self) -> "Run":
        """The cache and limits that remote services share. A local look-up never needs them."""
        from webon.search.gate import Run

        self._run = self._run or Run.start(self._options, self._config, self._ledger, self._say_once)
        return self._run

    @property
    def destinations(self) -> list[str]:
        """The remote backends that names are sent to."""
        return [] if self._options.offline else [service.name for service in self._services.values()]

    @property
    def takes_variants(self) -> bool:
        """Local backends and registries know both scripts by themselves."""
        return any(service.uses_clues for service in self._services.values()) or bool(self._recordings())

    @property
    def queries_made(self) -> int:
        """Requests sent by this searcher, retries and further pages included."""
        return sum(service.gate.queries_made for service in self._services.values())

    @property
    def pages_to_read(self) -> int:
        """The most result pages that may be read for a name."""
        return self._pages_to_read

    @property
    def pages_read(self) -> int:
        """Result pages that this searcher fetched from their sites. They are no queries."""
        return sum(reader.pages_read for reader in self._readers.values())

    @property
    def signature(self) -> str:
        """Differs between searchers that could find different things. It holds no secret."""
        suffix = " (cache only)" if self._options.offline else ""
        names = ", ".join(sorted([*self._local, *(name + suffix for name in self._services)])) or "none"
        return names + (f", reading {self._pages_to_read} pages" if self._pages_to_read else "")

    def rounds(self, queries: Sequence[Query], *, resumed: bool = False) -> Iterator[Round]:
        """New snippets for one name, a round at a time. Nothing is asked before its round is wanted.

        Variants may follow in the same list, or in a later call before the next name. A `resumed` search
        adds to the name's recording instead of replacing it.
        """
        if not queries:
            return
        seen: set[Snippet] = set()
        name = self._name = self._name_behind(queries[0])
        if self._recorder and not ((resumed or queries[0].is_variant) and name in self._takes):
            _keep(self._takes, name, self._recorder.start(name), _TAKES_KEPT)
        take = self._takes.get(name)
        asking = Asking(
            # One that takes no clues has said all that it has.
            [backend for backend in self._local.values() if backend.uses_clues or not resumed],
            [service for service in self._services.values() if service.uses_clues or not resumed],
            offline=self._options.offline,
            on_result=self._remember_lister,
            say=self._say_once,
        )
        for found in asking.rounds(name, queries):
            fresh = tuple(snippet for snippet in dict.fromkeys(found.snippets) if snippet not in seen)
            seen.update(fresh)
            found = replace(found, snippets=fresh)
            if take:
                take.add(found)
            yield found

    def may_read(self, snippet: Snippet) -> bool:
        """Whether this is a web search's result, live or recorded, with a page behind it."""
        if snippet.stated or endpoint_of(snippet.url) is None:
            return False
        if any(one.name == snippet.backend and one.uses_clues for one in self._services.values()):
            return True
        return bool(self._recordings()) and catalog.searches_the_web(snippet.backend)

    def read_page(self, snippet: Snippet, query: Query) -> Snippet | None:
        """The passages of the result's page that bear on the name. None is no failure of the search."""
        if not (self._pages_to_read and self.may_read(snippet)):
            return None
        name = self._name_behind(query)
        replayed = (recording.page(name, snippet.url, query) for recording in self._recordings())
        page = next(filter(None, replayed), None) or self._fetched_page(snippet, query)
        if page is None:
            return None
        page = replace(page, backend=snippet.backend)
        if take := self._takes.get(name):
            take.add_page(query, page)
        return page

    def forecast(self, names: int) -> str:
        """How long so many names will take, as a message. Empty where no name leaves the machine."""
        if not self.destinations:
            return ""
        backends = [service.backend for service in self._services.values()]
        message = forecast(names, backends, self._config, self.run.max_queries)
        reads = self._pages_to_read and any(backend.uses_clues for backend in backends)
        return message + (". Reading result pages adds to that" if reads else "")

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
            from webon.search.service import Service

            service = Service(kind, argument, self.run)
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

    def _remember_lister(self, service: "Service", found: Round) -> None:
        for snippet in found.snippets if self._pages_to_read else ():
            _keep(self._listers, (snippet.backend, snippet.url), service, _RESULTS_KEPT)

    def _fetched_page(self, snippet: Snippet, query: Query) -> Snippet | None:
        service = self._listers.get((snippet.backend, snippet.url))
        if service is None and not self._recordings():  # what only a recording lists is never fetched
            service = next((one for one in self._services.values() if one.name == snippet.backend), None)
        if service is None:
            return None
        if service not in self._readers:
            from webon.search.result_pages import PageReader

            self._readers[service] = PageReader(service, self.run)
        return self._readers[service].read(snippet, query)

    def _recordings(self) -> list[RecordedBackend]:
        return [backend for backend in self._local.values() if isinstance(backend, RecordedBackend)]

    def _name_behind(self, query: Query) -> str:
        """A variant belongs to the name that was last asked as written."""
        return self._name if query.is_variant and self._name else query.name


def _keep(latest: dict[Any, Any], key: object, value: object, most: int) -> None:
    latest.pop(key, None)
    latest[key] = value
    if len(latest) > most:
        del latest[next(iter(latest))]
