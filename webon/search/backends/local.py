"""The user's own index, answering with passages as a search engine would."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from webon.names.normalize import HAN_RANGES, fold, name_pattern
from webon.search.index import Index
from webon.search.protocol import Query, Snippet

_PAGES = 16
_PASSAGES_OF_A_KIND = 3
_CLUE_SPREAD = 130
_OPENING = 6
_MOST_HITS = 2000
_EDGE = re.compile(f"[{HAN_RANGES};；。]|\n\n")
_FURTHEST_EDGE = 150
_LATIN = re.compile("[A-Za-z]{3}")
_LABEL = re.compile("[英外]文(?:名|全称)")

Span = tuple[int, int]


class LocalBackend:
    name = "local"
    uses_clues = True
    clues_only_rank = True  # no page is lost to a wrong clue, so there is nothing to back off from

    def __init__(self, path: str) -> None:
        self._index = Index(Path(path))

    def search(self, query: Query) -> list[Snippet]:
        pattern, snippets = name_pattern(query.name), []
        for url, title, text in self._index.pages(query.name, query.clues, _PAGES):
            key = fold(text)
            mentions = [match.span() for match in islice(pattern.finditer(key), _MOST_HITS)]
            if mentions or pattern.search(fold(title)):
                spans = [*_round_name(key, mentions or [(0, 0)]), *_round_clues(text, query.clues)]
                snippets.append(Snippet(url, title, _passages(text, spans), self.name))
        return snippets


def _round_name(key: str, mentions: list[Span]) -> list[Span]:
    """The first mention and those with English beside them, and a labelled field that follows."""
    beside_english = [span for span in mentions if _LATIN.search(key, max(0, span[0] - 10), span[1] + 30)]
    spans = []
    for start, end in list(dict.fromkeys([*beside_english[:_PASSAGES_OF_A_KIND], mentions[0]])):
        label = _LABEL.search(key, end, end + 500)
        spans.append((start - 40, (label.end() if label else end) + 120))
    return spans


def _round_clues(text: str, clues: Sequence[str]) -> list[Span]:
    """Where the most different clues stand close together: in papers that is far from the Chinese."""
    if not clues:
        return []
    pattern = re.compile("|".join(re.escape(clue[:_OPENING]) for clue in clues), re.IGNORECASE)
    hits = [(match.start(), match[0].lower()) for match in islice(pattern.finditer(text), _MOST_HITS)]
    clusters = []
    for place, (start, _) in enumerate(hits):
        near = [hit for hit in hits[place : place + 12] if hit[0] < start + _CLUE_SPREAD]
        clusters.append((-len({word for _, word in near}), start, near[-1][0]))
    spans: list[Span] = []
    for count, start, end in sorted(clusters):
        is_new = all(end < left or right < start for left, right in spans)
        if is_new and len(spans) < _PASSAGES_OF_A_KIND and (-count > 1 or not spans):
            spans.append((start - 80, end + 90))
    return spans


def _passages(text: str, spans: list[Span]) -> str:
    """The spans, widened so as not to cut English in two where that can be helped, and joined."""
    merged: list[list[int]] = []
    for start, end in sorted(spans):
        start, end = max(0, start), min(len(text), end)
        earlier = list(_EDGE.finditer(text, max(0, start - _FURTHEST_EDGE), start))
        later = _EDGE.search(text, end, end + _FURTHEST_EDGE)
        start = earlier[-1].start() if earlier else start * (start > _FURTHEST_EDGE)
        end = later.end() if later else end if end + _FURTHEST_EDGE < len(text) else len(text)
        if merged and start <= merged[-1][1] + 20:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    body = " ... ".join(text[start:end] for start, end in merged)
    return f"{'... ' * (merged[0][0] > 0)}{body}{' ...' * (merged[-1][1] < len(text))}"
