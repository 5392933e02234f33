"""Searching for one name, round by round, until the answer is sure."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from webon.extract.candidates import Candidates
from webon.extract.clues import QueryBuilder
from webon.extract.guards import WEIGHED
from webon.extract.ranker import Find, Ranker
from webon.extract.vocabulary import Vocabulary
from webon.generate.parse import Parse
from webon.model.folder import Model
from webon.model.phrases import Guess
from webon.search.protocol import Query
from webon.search.searcher import Searcher

_SURE = 0.85  # past this, another paid query is unlikely to change the answer
_WINDOWS_SHOWN = 3


@dataclass
class Search:
    finds: list[Find] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    candidates: Candidates | None = None

    def explanation(self) -> list[str]:
        lines = [f"query: {' + '.join([f'“{query.name}”', *query.clues])}" for query in self.queries]
        if self.candidates is None:
            return lines
        for find in self.finds[:_WINDOWS_SHOWN]:
            source = (
                find.windows[0].sentence.block.value or find.windows[0].tie.value
                if find.windows
                else f"listed by {find.evidence[0].backend}"
            )
            lines.append(f"window: {find.english} ({find.confidence:.2f}; {source})")
            lines += [f"  links: {window.word_links(self.candidates.links)}" for window in find.windows[:1]]
        for window, objection in sorted(self.candidates.refused, key=lambda item: -item[0].fit)[
            :_WINDOWS_SHOWN
        ]:
            lines.append(f"refused: {window.sentence.layout.text[slice(*window.span)]!r}: {objection}")
        return lines


class Finder:
    def __init__(self, model: Model, searcher: Searcher, bar: float) -> None:
        self._model, self._searcher, self._sure = model, searcher, max(_SURE, bar)
        self._vocabulary = Vocabulary(model)
        self._builder = QueryBuilder(model)
        self._weighed = [one for one in WEIGHED if one.feature in model.ranker.ranker.feature_names]
        self._ranker = Ranker(model.ranker, self._vocabulary)

    def search(
        self, spellings: Sequence[str], parsed: Parse, guesses: Sequence[Guess], rejected: Collection[str]
    ) -> Search:
        """Look for each spelling in turn. `rejected` holds the match keys that may not be found."""
        search = Search()
        for name in spellings:
            for found in self._searcher.rounds(self._builder.queries(name, parsed.words)):
                search.failures += [failure for failure in found.failures if failure not in search.failures]
                search.queries += [found.query] * (found.query not in search.queries)
                if found.snippets:
                    search.candidates = search.candidates or Candidates(
                        parsed, guesses, self._model, self._vocabulary, self._weighed
                    )
                    search.candidates.add(name, found.snippets)
                    search.finds = self._ranker.rank(search.candidates, rejected)
                if search.finds and search.finds[0].confidence >= self._sure:
                    return search
        return search
