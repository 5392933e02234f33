"""Searching for one name, round by round, until the answer is sure."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from webon.answer import Evidence
from webon.extract.finds import CELL, Search
from webon.extract.plan import QueryPlanner
from webon.generate.parse import Parse
from webon.model.folder import Model
from webon.model.phrases import Guess
from webon.names.cells import Cell
from webon.names.normalize import normalize
from webon.search.protocol import Query, Snippet
from webon.search.searcher import Searcher

if TYPE_CHECKING:
    from webon.extract.candidates import Candidates
    from webon.extract.ranker import Ranker
    from webon.extract.vocabulary import Vocabulary

_SURE = 0.7  # past this, another query did not change the answers on the simulated engine
_CELL_URL = "input:"


class _Hunt(NamedTuple):
    search: Search
    start_candidates: Callable[[], "Candidates"]  # they take time to set up, and most names get no snippet
    rejected: Collection[str]


class Finder:
    def __init__(self, model: Model, searcher: Searcher, bar: float) -> None:
        self._model, self._searcher, self._sure = model, searcher, max(_SURE, bar)
        self._planner = QueryPlanner(model)

    @cached_property
    def vocabulary(self) -> "Vocabulary":
        from webon.extract.vocabulary import Vocabulary

        return Vocabulary(self._model)

    @cached_property
    def _ranker(self) -> "Ranker":
        from webon.extract.ranker import Ranker

        return Ranker(self._model.ranker, self.vocabulary)

    def search(
        self,
        spellings: Sequence[str],
        parsed: Parse,
        guesses: Sequence[Guess],
        rejected: Collection[str],
        cell: Cell,
    ) -> Search:
        """Look for each spelling in turn. `rejected` holds the match keys that may not be found."""
        search = Search()
        hunt = self._hunt(search, parsed, guesses, rejected)
        if cell.english:
            # A cell ties its two names as firmly as brackets do on a page.
            search.cell_text, tied = (
                cell.text,
                Snippet(_CELL_URL, "", f"{cell.name}（{cell.english}）", CELL),
            )
            if self._take(hunt, normalize(cell.name), [tied]):
                return search
        for name in spellings:
            queries = self._planner.queries(name, parsed, guesses)
            if self._ask(hunt, queries) or self._read_pages(hunt, queries[0]):
                return search
        if self._searcher.takes_variants and not (search.has_pages or search.failures):
            for variant in self._planner.variants(queries[0]):
                if self._ask(hunt, [variant]) or self._read_pages(hunt, variant):
                    break
        return search

    def is_sure(self, search: Search) -> bool:
        return bool(search.finds) and search.finds[0].confidence >= self._sure

    def confirm(
        self,
        search: Search,
        proposed: str,
        parsed: Parse,
        guesses: Sequence[Guess],
        rejected: Collection[str],
    ) -> None:
        """Go on with an LLM's name among the guesses: read the snippets again, then ask with its words."""
        if not search.has_pages:
            return  # no page has the Chinese, and more words in a query will bring none
        hunt = self._hunt(search, parsed, guesses, rejected)
        search.candidates = hunt.start_candidates()
        for name, snippets in search.seen:
            search.candidates.add(name, snippets)
        self._rank(hunt, search.candidates)
        for name in dict.fromkeys(query.name for query in search.queries if not query.is_variant):
            query = self._planner.for_proposal(name, proposed, search.queries)
            if self.is_sure(search) or search.failures or query in search.queries:
                return
            if not self._ask(hunt, [query], resumed=True):
                self._read_pages(hunt, query)

    def _hunt(
        self, search: Search, parsed: Parse, guesses: Sequence[Guess], rejected: Collection[str]
    ) -> _Hunt:
        def start() -> "Candidates":
            from webon.extract.candidates import Candidates
            from webon.extract.guards import WEIGHED

            weighed = [one for one in WEIGHED if one.feature in self._model.ranker.ranker.feature_names]
            return Candidates(parsed, guesses, self._model, self.vocabulary, weighed)

        return _Hunt(search, start, rejected)

    def _ask(self, hunt: _Hunt, queries: list[Query], *, resumed: bool = False) -> bool:
        """Gives whether the answer is now sure."""
        search = hunt.search
        for found in self._searcher.rounds(queries, resumed=resumed):
            search.failures += [failure for failure in found.failures if failure not in search.failures]
            search.queries += [found.query] * (found.query not in search.queries)
            if found.snippets and self._take(hunt, queries[0].name, found.snippets):
                return True
        return False

    def _read_pages(self, hunt: _Hunt, query: Query) -> bool:
        """The likeliest result pages, first those whose snippet cuts a name off."""
        search = hunt.search
        if not (self._searcher.pages_to_read and search.candidates):
            return False
        promise = search.candidates.promise
        for snippet in sorted(filter(self._searcher.may_read, promise), key=lambda one: -promise[one]):
            if snippet.url not in search.pages and len(search.pages) < self._searcher.pages_to_read:
                search.pages.append(snippet.url)
                page = self._searcher.read_page(snippet, query)
                if page and self._take(hunt, query.name, [page]):
                    return True
        return False

    def _take(self, hunt: _Hunt, name: str, snippets: Sequence[Snippet]) -> bool:
        search = hunt.search
        search.candidates = search.candidates or hunt.start_candidates()
        earlier = {snippet for spelling, own in search.seen if spelling == name for snippet in own}
        search.seen.append((name, [snippet for snippet in snippets if snippet not in earlier]))
        search.candidates.add(*search.seen[-1])
        self._rank(hunt, search.candidates)
        return self.is_sure(search)

    def _rank(self, hunt: _Hunt, candidates: "Candidates") -> None:
        hunt.search.finds = self._ranker.rank(candidates, hunt.rejected)
        quoted = Evidence(_CELL_URL, hunt.search.cell_text, CELL)
        for find in hunt.search.finds:
            find.evidence = [quoted if one.backend == CELL else one for one in find.evidence]
