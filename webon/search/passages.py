"""Choosing the passages of a page that bear on a name, as a search engine would, but cut at blocks."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from webon.names.normalize import HAN_RANGES, fold
from webon.names.sightings import sightings
from webon.names.tables import any_of
from webon.search.protocol import Query

OPENING = 6  # words are matched by their first letters, so that Agriculture finds Agricultural
# All set by hand.
_PASSAGES_OF_A_KIND = 3
_CLUE_SPREAD = 130
_MOST_HITS = 2000
_FURTHEST_EDGE = 150
_BEFORE_NAME, _AFTER_NAME, _LABEL_REACH = 40, 120, 500
_NEIGHBOURS, _LONGEST_ITEM, _LONGEST_ROW = 12, 120, 600  # lines either side, and their lengths
_LONGEST_TABLE = 250  # rows back to its header
_EDGE = re.compile(f"[{HAN_RANGES};；。]|\n\n")
_CELL_EDGE = re.compile("[\t|]")
_LATIN = re.compile("[A-Za-z]{3}")
_LABEL = re.compile(any_of("labels", "english") + any_of("labels", "heading"))

Span = tuple[int, int]


def passages(title: str, text: str, query: Query) -> str | None:
    """None if the page does not hold the name."""
    key = fold(text)
    mentions = list(islice(sightings(query.name, key), _MOST_HITS))
    if not mentions and not any(sightings(query.name, fold(title))):
        return None
    spans = [*_round_name(key, mentions or [(0, 0)]), *_round_clues(text, query.hints or query.clues)]
    return _joined(text, [_at_blocks(text, span) for span in spans])


def _round_name(key: str, mentions: list[Span]) -> Iterator[Span]:
    """The first mention and those with English beside them, each with its list or its labelled field."""
    beside_english = (span for span in mentions if _has_english_beside(key, span))
    for start, end in dict.fromkeys([*islice(beside_english, _PASSAGES_OF_A_KIND), mentions[0]]):
        label = _LABEL.search(key, end, end + _LABEL_REACH)
        yield start - _BEFORE_NAME, (label.end() if label else end) + _AFTER_NAME
        yield from _list_round(key, _line_at(key, start))


def _line_at(text: str, position: int) -> Span:
    end = text.find("\n", position)
    return text.rfind("\n", 0, position) + 1, len(text) if end < 0 else end


def _is_row(text: str, line: Span) -> bool:
    return line[1] - line[0] < _LONGEST_ROW and bool(_CELL_EDGE.search(text, *line))


def _is_item(text: str, line: Span) -> bool:
    return line[1] - line[0] < _LONGEST_ITEM or _is_row(text, line)


def _has_english_beside(key: str, span: Span) -> bool:
    line = _line_at(key, span[0])
    return bool(_LATIN.search(key, *line if _is_row(key, line) else (max(0, span[0] - 30), span[1] + 30)))


def _list_round(text: str, line: Span) -> Iterator[Span]:
    """The items or rows round this one, which show the pattern, and a table's header."""
    if not _is_item(text, line):
        return
    start, end = line
    for _ in range(_NEIGHBOURS):
        if start and _is_item(text, above := _line_at(text, start - 1)):
            start = above[0]
        if end < len(text) and _is_item(text, below := _line_at(text, end + 1)):
            end = below[1]
    yield start, end
    top = line
    for _ in range(_LONGEST_TABLE if _is_row(text, line) else 0):
        if not top[0] or not _is_row(text, above := _line_at(text, top[0] - 1)):
            yield top
            return
        top = above


def _round_clues(text: str, clues: Sequence[str]) -> list[Span]:
    """Where the most different clues stand close together: in papers that is far from the Chinese."""
    hits = _hits(text, [clue[:OPENING].lower() for clue in clues if clue])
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


def _hits(text: str, words: list[str]) -> list[tuple[int, str]]:
    """Where lower-case words stand, in any case and without overlaps."""
    lower = text.replace("İ", "I").lower() if words else ""  # only İ grows in lower case
    places = []
    for rank, word in enumerate(words):
        at = -len(word)
        for _ in range(_MOST_HITS):
            if (at := lower.find(word, at + len(word))) < 0:
                break
            places.append((at, rank))
    hits, end = [], 0
    for at, rank in sorted(places)[:_MOST_HITS]:
        if at >= end:
            hits.append((at, words[rank]))
            end = at + len(words[rank])
    return hits


def _at_blocks(text: str, span: Span) -> Span:
    """The span widened to whole rows or lines, and failing that so as not to cut English in two."""
    start, end = max(0, span[0]), min(len(text), span[1])
    first, last = _line_at(text, start), _line_at(text, end)
    if _is_item(text, first):
        start = first[0]
    elif earlier := list(_EDGE.finditer(text, max(0, start - _FURTHEST_EDGE), start)):
        start = earlier[-1].start()
    elif start - first[0] < _FURTHEST_EDGE:
        start = first[0]
    if _is_item(text, last):
        end = last[1]
    elif later := _EDGE.search(text, end, end + _FURTHEST_EDGE):
        end = later.end()
    elif last[1] - end < _FURTHEST_EDGE:
        end = last[1]
    return start, end


def _joined(text: str, spans: list[Span]) -> str:
    merged: list[list[int]] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1] + 20:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    # A gap between whole lines has a line to itself, so that it does not seem to cut a name.
    pieces = ["..."] if merged[0][0] else []
    for start, end in merged:
        if start:
            pieces.append("\n" if text[start - 1] == "\n" else " ")
        pieces.append(text[start:end])
        if end < len(text):
            pieces.append("\n..." if text[end] == "\n" else " ...")
    return "".join(pieces)
