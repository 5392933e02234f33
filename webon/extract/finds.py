"""What a search has come to. It loads none of the code that reads pages, which many look-ups never need."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from webon.answer import Evidence
from webon.search.protocol import Query, Snippet

if TYPE_CHECKING:
    from webon.extract.candidates import Candidates
    from webon.extract.windows import Window

CELL = "input"  # the backend of English that came with the name
_WINDOWS_SHOWN = 3


@dataclass
class Find:
    english: str
    confidence: float
    evidence: list[Evidence]
    windows: list["Window"] = field(default_factory=list)  # the best first
    is_stated: bool = False  # a page or registry offers it outright as the name


@dataclass
class Search:
    finds: list[Find] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    pages: list[str] = field(default_factory=list)  # those that were read
    candidates: "Candidates | None" = None
    cell_text: str = ""
    seen: list[tuple[str, Sequence[Snippet]]] = field(default_factory=list)  # by the spelling asked for

    @property
    def has_pages(self) -> bool:
        """Whether any result holds the Chinese name."""
        return any(one.backend != CELL for one in self.candidates.promise) if self.candidates else False

    def explanation(self) -> list[str]:
        lines = [f"query: {' + '.join([f'“{query.name}”', *query.clues])}" for query in self.queries]
        lines += [f"page: {url}" for url in self.pages]
        if self.candidates is None:
            return lines
        for find in self.finds[:_WINDOWS_SHOWN]:
            lines.append(f"window: {find.english} ({find.confidence:.2f}; {_source_of(find)})")
            lines += [f"  links: {window.word_links(self.candidates.links)}" for window in find.windows[:1]]
        refused = sorted(self.candidates.refused, key=lambda item: -item[0].fit)
        for window, objection in refused[:_WINDOWS_SHOWN]:
            lines.append(f"refused: {window.sentence.layout.text[slice(*window.span)]!r}: {objection}")
        return lines


def _source_of(find: Find) -> str:
    if not find.windows:
        return f"listed by {find.evidence[0].backend}"
    best = find.windows[0]
    return best.sentence.block.value or best.tie.value
