"""The stretches of a tagged sentence that may be one half of a name pair (open-ended windows)."""

import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from webon.text.tagging import gazetteer
from webon.text.tagging.spans import Span
from webon.text.tagging.tagger import Tagging
from webon.text.tagging.words import characters, segment

# A window that is a tagged name with one word more or less gets at least this share of its probability.
_INHERITED = 0.2
_BRACKETS = re.compile("[()（）“”《》]")


class NameStretch(NamedTuple):
    start: int
    end: int
    words: tuple[str, ...]
    types: tuple[float, ...]  # the tagger's probability for each of TYPES
    position: float  # of its middle in the sentence, from 0 to 1


class Side(NamedTuple):
    """One language's half of a sentence pair: its words in lower case or simplified script, and windows."""

    words: tuple[str, ...]
    windows: list[NameStretch]


def chinese_side(text: str, tagging: Tagging, open_ended: bool = True) -> Side:
    chars = characters(text, tagging.tokens)

    def spell(first: int, end: int) -> str:
        return chars[first:end] if chars[first].isalpha() else text[slice(*tagging.tokens[first])].lower()

    return _side(text, tagging, {0, *accumulate(map(len, segment(chars)))}, spell, open_ended)


def english_side(text: str, tagging: Tagging, open_ended: bool = True) -> Side:
    def spell(first: int, _: int) -> str:
        return text[slice(*tagging.tokens[first])].lower()

    words, windows = _side(text, tagging, set(range(len(tagging.tokens) + 1)), spell, open_ended)
    # Japanese translates 日本 perfectly, and is not its name.
    kinds = gazetteer.english_names()
    return Side(
        words, [one for one in windows if kinds.get(text[one.start : one.end]) != gazetteer.NATIONALITY]
    )


def _side(
    text: str, tagging: Tagging, word_edges: set[int], spell: Callable[[int, int], str], open_ended: bool
) -> Side:
    """Positions here count tokens. `spell` gives the word between two edges."""
    tokens = tagging.tokens
    starts = [token.start for token in tokens]
    tagged = [Span(bisect_left(starts, name.start), bisect_left(starts, name.end)) for name in tagging.names]
    # No word may straddle the edge of a name.
    edges = sorted(word_edges.union(*tagged))

    def words(first: int, end: int) -> tuple[str, ...]:
        cuts = [first, *edges[bisect_right(edges, first) : bisect_left(edges, end)], end]
        return tuple([sys.intern(word) for cut in pairwise(cuts) if (word := spell(*cut))[0].isalnum()])

    chances = {span: tagging.probabilities(*span) for span in tagged}
    if open_ended:
        chances |= {span: tagging.probabilities(*span) for span in tagging.suspected()}
        for name in tagged:
            inherited = [_INHERITED * chance for chance in chances[name]]
            for span in _moved(name, edges):
                chances[span] = tuple(map(max, inherited, chances.get(span, inherited)))
    windows = []
    for (first, end), types in chances.items():
        start, stop = tokens[first].start, tokens[end - 1].end
        if _is_well_formed(text[start:stop]):
            windows.append(
                NameStretch(start, stop, words(first, end), types, (first + end) / 2 / len(tokens))
            )
    return Side(words(0, len(tokens)) if tokens else (), windows)


def _moved(name: Span, edges: list[int]) -> Iterator[Span]:
    first, end = bisect_left(edges, name.start), bisect_left(edges, name.end)
    for start, stop in ((first - 1, end), (first + 1, end), (first, end - 1), (first, end + 1)):
        if 0 <= start < stop < len(edges):
            yield Span(edges[start], edges[stop])


def _is_well_formed(name: str) -> bool:
    """No name starts or ends with loose punctuation, or holds half a pair of brackets."""
    ending = name.rstrip(")）").removesuffix(".")[-1:]
    return name[0].isalnum() and ending.isalnum() and len(_BRACKETS.findall(name)) % 2 == 0
