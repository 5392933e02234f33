"""The user's own index, answering with passages as a search engine would."""

from pathlib import Path

from webon.search.index import Index
from webon.search.passages import passages
from webon.search.protocol import Query, Snippet

_PAGES = 16


class LocalBackend:
    name = "local"
    uses_clues = True
    clues_only_rank = True  # no page is lost to a wrong clue, so there is nothing to back off from

    def __init__(self, path: str) -> None:
        self._index = Index(Path(path))

    def search(self, query: Query) -> list[Snippet]:
        pages = self._index.pages(query.name, query.hints or query.clues, _PAGES)
        chosen = ((url, title, passages(title, text, query)) for url, title, text in pages)
        return [Snippet(url, title, text, self.name) for url, title, text in chosen if text is not None]
