"""Links that need no statistics: numbers, Latin text, places, romanizations and transliterations."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import log

from webon.generate.lattice import fixed_phrases
from webon.model.phrases import Kind
from webon.model.sounds import letters_of
from webon.model.speller import LONGEST_CHUNK, Speller
from webon.names.anatomy import DIVISIONS
from webon.names.chunker import LONGEST_PLACE
from webon.names.divisions import division_named
from webon.names.english import exact_key
from webon.names.numbers import english_number
from webon.names.pinyin import syllables
from webon.names.places import english_places, is_place
from webon.names.wade_giles import wade_giles
from webon.training.corpus import AlignedSpan, Example

# Set by hand.
_COMMON_WORD = 150  # an English word seen this often is translated, not transliterated
_RARE_WORD = 15  # one seen no more often than this may be a brand
_SOUND_ODDS = 1.5


def is_free(example: Example, link: AlignedSpan) -> bool:
    return not example.inside_keywords.intersection((link.start, link.end)) and not any(
        (link.start < other.end and other.start < link.end)
        or (link.first < other.last and other.first < link.last)
        for other in example.links
    )


def add_if_free(example: Example, links: Iterable[AlignedSpan]) -> None:
    for link in links:
        if is_free(example, link):
            example.links.append(link)


class Anchors:
    def __init__(
        self, examples: Sequence[Example], speller: Speller, cantonese: dict[str, list[str]]
    ) -> None:
        self.speller, self._cantonese = speller, cantonese
        self._word_counts = Counter(word for example in examples for word in example.words)
        self._char_counts = Counter(char for example in examples for char in example.key)
        self._char_total = self._char_counts.total() + 20000

    def is_common(self, word: str) -> bool:
        return self._word_counts[word] > _RARE_WORD

    def add_to(self, example: Example) -> None:
        add_if_free(example, _fixed(example))
        spelled = [*self.romanized(example, shortest=2), *_places(example)]
        # The longest first; a place wins a tie.
        add_if_free(example, sorted(spelled, key=lambda link: link.end - link.start)[::-1])
        heard = sorted(self._transliterated(example), key=lambda item: -item[0])
        add_if_free(example, [link for _, link in heard])

    def romanized(self, example: Example, shortest: int) -> Iterator[AlignedSpan]:
        stem, key = example.anatomy.stem, example.key
        systems = {Kind.PINYIN: [{letters_of(one), one.replace("ü", "v")} for one in syllables(stem)]}
        if example.anatomy.region != "cn":
            systems = {
                Kind.CANTONESE: [{one.lower() for one in self._cantonese.get(char, ())} for char in key],
                Kind.WADE_GILES: [{one} for one in wade_giles(stem).lower().split(" ")],
                **systems,
            }
        words = [letters_of(word) for word in example.words]
        for kind, options in systems.items():
            if len(options) != len(key):
                continue
            for start in range(len(key)):
                for first in range(len(words)):
                    for end, last in _spelled_out(options, start, words, first):
                        if end - start >= shortest and not any(example.glues[first + 1 : last]):
                            place = is_place(key[start:end]) or key[end : end + 1] in DIVISIONS
                            yield AlignedSpan(start, end, first, last, Kind.PLACE if place else kind)

    def _transliterated(self, example: Example) -> Iterator[tuple[float, AlignedSpan]]:
        taken = {index for link in example.links for index in range(link.first, link.last)}
        for index, word in enumerate(example.words):
            if index not in taken and self._word_counts[word] < _COMMON_WORD and len(word) > 2:
                for odds, start, end in self._sound_spans(example.key, letters_of(word)):
                    if end - start > 1 and odds > _SOUND_ODDS:
                        yield odds, AlignedSpan(start, end, index, index + 1, Kind.FOREIGN)

    def _sound_spans(self, key: str, letters: str) -> Iterator[tuple[float, int, int]]:
        """Stretches that could transliterate the letters, with the log odds against chance."""
        reached: dict[int, tuple[float, int]] = {}
        for position, char in enumerate(key):
            chunks = self.speller.chunks(char)
            rarity = -log((self._char_counts[char] + 10) / self._char_total)
            after: dict[int, tuple[float, int]] = {}
            for done, (odds, start) in {**reached, 0: (0.0, position)}.items() if chunks else ():
                for end in range(done + 1, min(len(letters), done + LONGEST_CHUNK) + 1):
                    if (weight := chunks.get(letters[done:end])) is not None:
                        after[end] = max(after.get(end, (-99.0, 0)), (odds + weight + rarity, start))
            if whole := after.pop(len(letters), None):
                yield whole[0], whole[1], position + 1
            reached = after


def _spelled_out(
    options: list[set[str]], start: int, words: list[str], first: int
) -> Iterator[tuple[int, int]]:
    """Ends on both sides up to which the syllables from `start` spell the words from `first`."""
    rest, last = words[first], first + 1
    for end in range(start + 1, min(len(options), start + 5) + 1):
        fitting = [one for one in options[end - 1] if one and rest.startswith(one)]
        if not fitting:
            return
        rest = rest[max(map(len, fitting)) :]
        if not rest:
            yield end, last
            # A word of several syllables is whole; single syllables may go on (Kai Kai).
            if last == len(words) or end - start > last - first:
                return
            rest, last = words[last], last + 1


def _segments(example: Example) -> Iterator[tuple[str, int, int]]:
    for first in range(len(example.words)):
        for last in range(first + 1, min(len(example.words), first + 4) + 1):
            yield exact_key(example.english(first, last)), first, last


def _places(example: Example) -> Iterator[AlignedSpan]:
    stem = example.anatomy.stem
    segments = list(_segments(example))
    for start in range(len(stem)):
        for end in range(start + 2, min(len(stem), start + LONGEST_PLACE) + 1):
            # 北京市 is left to be 北京 and 市, so that "City" has something to link to.
            if end - start > 2 and example.key[end - 1] in DIVISIONS and is_place(stem[start : end - 1]):
                continue
            keys = set(map(exact_key, english_places(stem[start:end])))
            if end - start > 2 and (listed := division_named(stem[start:end])):
                keys.add(exact_key(listed.name))
            if keys:
                yield from (
                    AlignedSpan(start, end, i, j, Kind.PLACE) for text, i, j in segments if text in keys
                )


def _fixed(example: Example) -> Iterator[AlignedSpan]:
    for phrase in fixed_phrases(example.key):
        if not phrase.target:
            yield AlignedSpan(phrase.start, phrase.end, 0, 0, Kind.SILENT)
            continue
        for text, first, last in _segments(example):
            value = english_number(text) if phrase.kind == Kind.NUMBER else None
            if text == exact_key(phrase.target) or (value and value == english_number(phrase.target.lower())):
                yield AlignedSpan(phrase.start, phrase.end, first, last, phrase.kind)
