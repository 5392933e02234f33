"""Holding a name that an LLM proposed against the Chinese, word by word."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from webon.answer import Doubt
from webon.extract.links import NameLinks, mask_of
from webon.extract.vocabulary import Vocabulary
from webon.generate.parse import Parse
from webon.model.folder import Model
from webon.model.phrases import Guess
from webon.model.sounds import letters_of
from webon.names.chunker import Label
from webon.names.divisions import Division, Level, division_named, place_chain
from webon.names.divisions.gazetteer import places_by_stem
from webon.names.english import content_words, match_key, plain_words, stem, strip_legal_form, unaccented
from webon.names.numbers import any_numbers, chinese_numbers, english_number, roman_number
from webon.names.places import countries
from webon.names.segmenter import Word
from webon.names.well_known import known_bodies

OTHER_PLACE = "a place that disagrees with the Chinese"
OTHER_NUMBER = "a number that disagrees with the Chinese"
OTHER_BRAND = "a brand that does not follow from the Chinese, and that the LLM does not claim to know"
ANOTHER_BODY = "the words of another, well-known body's name"
UNRELATED = "little in common with the Chinese"

_GUESSES_TRUSTED = 3
# The share of the Chinese characters that the English must account for, and of the English words that the
# Chinese must. Set by hand, as the recorded answers hold no junk.
_LEAST_CHINESE_SAID, _LEAST_ENGLISH_EXPLAINED = 0.34, 0.3


class Comparer:
    """For one pair of names. `guesses` are our own English for the Chinese."""

    def __init__(
        self, english: str, parsed: Parse, guesses: Sequence[Guess], model: Model, vocabulary: Vocabulary
    ) -> None:
        self._english, self._parsed, self._vocabulary = english, parsed, vocabulary
        self._sounds = model.sounds
        self._links = links = NameLinks(parsed, guesses, model)
        self._ours = plain_words(guesses[0].english)
        self._words = content_words(unaccented(strip_legal_form(english)[0]).replace("-", " "))[0]
        self._masks = [links.of(word).mask for word in self._words]
        self._link_phrases()
        self._link_our_words(guesses[:_GUESSES_TRUSTED])
        if not parsed.reading:  # a foreign name is spelt by sound
            for at, word in enumerate(self._words):
                self._masks[at] = self._masks[at] or links.heard(word).mask
        self._said = 0
        for mask in self._masks:
            self._said |= mask
        self._loose = [word for word, mask in zip(self._words, self._masks, strict=True) if not mask]

    def doubts(self, is_known: bool) -> tuple[Doubt, ...]:
        doubts = [*self._places(is_known), *self._numbers()]
        if match_key(self._english) in _famous_names() and self._loose and not self._opens_alike():
            doubts.append(Doubt(self._parsed.anatomy.stem, self._english, ANOTHER_BODY))
        elif not (self._is_translation() or (is_known and self._may_be_trade_name())):
            doubts.append(Doubt(self._parsed.anatomy.stem, self._english, UNRELATED))
        elif not is_known:
            doubts += self._brands(taken={word for doubt in doubts for word in doubt.en.split()})
        return tuple(doubts)

    def _opens_alike(self) -> bool:
        """A foreign body has several Chinese spellings, and the table only one."""
        chinese = self._parsed.anatomy.stem
        return not self._parsed.reading and self._sounds.may_start_alike(chinese, self._loose[0])

    def _is_translation(self) -> bool:
        said = (self._said & self._links.mask).bit_count() / max(1, self._links.mask.bit_count())
        explained = 1 - len(self._loose) / max(1, len(self._words))
        return said >= _LEAST_CHINESE_SAID and explained >= _LEAST_ENGLISH_EXPLAINED

    def _may_be_trade_name(self) -> bool:
        """A name in use may share little with the Chinese, but it is of the same kind of body."""
        has_brand = any(not self._vocabulary.kind(word.lower()) for word in self._loose)
        if self._parsed.anatomy.legal_form:
            has_legal_form = bool(strip_legal_form(self._english)[1])
            return has_legal_form and (has_brand or bool(self._said and self._loose))
        return has_brand and bool(self._said & self._links.word_masks[-1])

    def _link_phrases(self) -> None:
        for start in range(len(self._words)):
            for stop in range(start + 2, min(start + 4, len(self._words)) + 1):
                if link := self._links.phrase(letters_of("".join(self._words[start:stop]))):
                    self._masks[start:stop] = [mask | link.mask for mask in self._masks[start:stop]]

    def _link_our_words(self, guesses: Sequence[Guess]) -> None:
        for phrase in (phrase for guess in guesses if guess.draft for phrase in guess.draft.phrases):
            stems = set(map(stem, plain_words(phrase.target)))
            for at, word in enumerate(self._words):
                if not self._masks[at] and stem(word.lower()) in stems:
                    self._masks[at] = mask_of(phrase.start, phrase.end)

    def _places(self, is_known: bool) -> Iterator[Doubt]:
        """A real name often drops or adds a place, so one that the LLM knows is doubted only for a swap."""
        letters, divisions = letters_of(unaccented(self._english)), list(self._divisions())
        missing = [(text, one) for text, one in divisions if letters_of(one.name) not in letters]
        misread = sum(mask_of(one.start, one.end) for _, one in missing)
        largest = Level.COUNTY if missing else Level.PREFECTURE
        strays = [
            word
            for word, mask in zip(self._words, self._masks, strict=True)
            if (not mask or mask & misread)
            and _place_levels().get(letters_of(word), Level.STREET) <= largest
            and word.lower() not in self._ours
        ]
        if (missing and strays) or ((missing or strays) and not is_known):
            yield Doubt("".join(text for text, _ in missing), " ".join(strays), OTHER_PLACE)

    def _divisions(self) -> Iterator[tuple[str, Division]]:
        text, reading = self._parsed.anatomy.stem, self._parsed.reading
        if reading:
            within = (division for piece in reading.pieces for division in piece.places)
            for division in dict.fromkeys([*(place_chain(text) if self._parsed.parent else ()), *within]):
                if division.is_listed and set(plain_words(division.name)) <= set(self._ours):
                    yield text[division.start : division.end], division
        for aside in self._parsed.all_asides:
            if named := division_named(aside):
                yield aside, named._replace(start=0, end=0)

    def _numbers(self) -> Iterator[Doubt]:
        key = self._links.key
        theirs = {value: word for word in self._words if (value := _number_in(word)) is not None}
        ours = set(map(english_number, self._ours))
        due = {
            value: key[start:end]
            for start, end, value in any_numbers(key)
            if value in ours or (start - 1, end, value, True) in chinese_numbers(key)
        }
        possible = {value for _, _, value in any_numbers(key)} | ours
        lacking = [text for value, text in due.items() if value not in theirs]
        # A lone I, V or X may be a letter.
        extra = [word for value, word in theirs.items() if value not in possible and word not in "IVX"]
        if lacking or extra:
            yield Doubt(" ".join(lacking), " ".join(extra), OTHER_NUMBER)

    def _brands(self, taken: set[str]) -> Iterator[Doubt]:
        missing = [word for word in self._links.missing(self._said) if self._is_brand(word)]
        loose = [word for word in self._loose if word not in taken]
        rare = [word for word in loose if not self._vocabulary.kind(word.lower())]
        # Where an ordinary Chinese word is unaccounted for, a rare English one may be its technical term.
        if missing or (rare and not self._links.missing(self._said)):
            chinese = "".join(self._links.text[word.start : word.end] for word in missing)
            yield Doubt(chinese, " ".join(rare or loose), OTHER_BRAND)

    def _is_brand(self, word: Word) -> bool:
        if not self._parsed.reading or word.end <= self._parsed.parent_end:
            return word.label == Label.NAME
        pieces = self._parsed.words_around(())
        return any(one.label == Label.NAME and one.start <= word.start < one.end for one in pieces)


def _number_in(word: str) -> int | None:
    digits = re.search("[0-9]{1,9}", word)
    return int(digits[0]) if digits else english_number(word.lower()) or roman_number(word)


@cache
def _famous_names() -> frozenset[str]:
    """What a small model offers when it knows nothing."""
    return frozenset(match_key(one.english) for one in known_bodies().values())


@cache
def _place_levels() -> dict[str, Level]:
    """Countries and listed divisions by their letters, each with the level of the largest so spelt."""
    levels = {letters_of(noun): Level.PROVINCE for noun, _ in countries().values() if noun != "China"}
    for place in (place for places in places_by_stem().values() for place in places):
        letters = letters_of(place.name)
        levels[letters] = min(place.level, levels.get(letters, place.level))
    return levels
