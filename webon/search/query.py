"""Choosing English clue words by mutual information (Yang et al. 2009, section 5)."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from webon.generate.model import Model
from webon.generate.storage import Table
from webon.names.anatomy import OPTIONAL_WORDS
from webon.names.chunker import NAME
from webon.names.english import content_words, title_case
from webon.names.numbers import chinese_numbers, english_forms
from webon.names.places import english_places
from webon.names.segmenter import Word
from webon.search.protocol import Query

_WORD_WEIGHT = 0.7
_LEAST_CONFIDENCE = 0.05
_CLUE_COUNTS = (4, 2, 0)


class Clue(NamedTuple):
    information: float
    english: str


class QueryBuilder:
    def __init__(self, model: Model) -> None:
        self._lexicon = model.lexicon
        self._row = lru_cache(maxsize=2048)(Table(model.folder / "associations").get)

    def queries(self, name: str, words: Sequence[Word]) -> list[Query]:
        """The query with the most clues first, then fewer, then the bare name."""
        clues = list(dict.fromkeys(clue.english for clue in self.clues(words)))
        return list(dict.fromkeys(Query(name, tuple(clues[:count])) for count in _CLUE_COUNTS))

    def clues(self, words: Sequence[Word]) -> list[Clue]:
        """The translations that can be trusted, the most informative first."""
        clues = []
        for word in words:
            english, confidence = self._translation(word)
            if (
                confidence > _LEAST_CONFIDENCE
                and word.text not in OPTIONAL_WORDS
                and content_words(english)[0]
            ):
                others = [other.text for other in words if other is not word]
                by_word, by_chunk = (
                    self._information(item, others) for item in (word.text, f"/{word.label}")
                )
                information = _WORD_WEIGHT * by_word + (1 - _WORD_WEIGHT) * by_chunk
                clues.append(Clue(information, max(content_words(english)[0], key=len)))
        return sorted(clues, key=lambda clue: -clue.information)

    def _translation(self, word: Word) -> tuple[str, float]:
        for _, _, value, ordinal in chinese_numbers(word.text):
            return english_forms(value, ordinal)[0], 0.8
        if places := english_places(word.text):
            return places[0], 1.0
        if senses := self._lexicon.senses(word.text):
            # One company's rendering of a brand says little about another's.
            return senses[0].target, senses[0].share * (word.label != NAME or senses[0].count > 1)
        loose = self._lexicon.loose_senses(word.text) if word.label != NAME else ()
        return (title_case(loose[0][0]), loose[0][1]) if loose else ("", 0.0)

    def _information(self, item: str, others: Sequence[str]) -> float:
        """The sum of log p(x, y) / (p(x) p(y)), counting the name at hand as one more sighting."""
        row, total = self._row(item) or {}, self._row("")[""] + 1
        return sum(
            math.log((row.get(other, 0) + 1) * total / (row.get("", 0) + 1) / (self._seen(other) + 1))
            for other in others
        )

    def _seen(self, word: str) -> int:
        return int((self._row(word) or {}).get("", 0))
