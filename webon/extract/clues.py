"""Choosing English clue words by mutual information (Yang et al. 2009, section 5)."""

from collections.abc import Sequence
from typing import NamedTuple

from webon.model.associations import label_item
from webon.model.folder import Model
from webon.names.anatomy import OPTIONAL_WORDS
from webon.names.chunker import Label
from webon.names.english import content_words, title_case
from webon.names.numbers import chinese_numbers, english_forms
from webon.names.places import english_places
from webon.names.segmenter import Word

_WORD_WEIGHT = 0.7  # the paper's
# Set by hand.
_LEAST_CONFIDENCE, _NUMBER_CONFIDENCE = 0.05, 0.8


class Clue(NamedTuple):
    information: float
    english: str


class ClueChooser:
    def __init__(self, model: Model) -> None:
        self._lexicon = model.lexicon
        self._information = model.associations.information

    def clues(self, words: Sequence[Word]) -> list[str]:
        """The translations that can be trusted, the most informative first."""
        clues = []
        for word in words:
            english, confidence = self._translation(word)
            is_trusted = confidence > _LEAST_CONFIDENCE and word.text not in OPTIONAL_WORDS
            if is_trusted and (said := content_words(english)[0]):
                others = [other.text for other in words if other is not word]
                by_word, by_chunk = (
                    self._information(item, others) for item in (word.text, label_item(word.label))
                )
                information = _WORD_WEIGHT * by_word + (1 - _WORD_WEIGHT) * by_chunk
                clues.append(Clue(information, max(said, key=len)))
        return list(dict.fromkeys(clue.english for clue in sorted(clues, key=lambda clue: -clue.information)))

    def _translation(self, word: Word) -> tuple[str, float]:
        for _, _, value, ordinal in chinese_numbers(word.text):
            return english_forms(value, ordinal)[0], _NUMBER_CONFIDENCE
        if places := english_places(word.text):
            return places[0], 1.0
        if senses := self._lexicon.senses(word.text):
            # One company's rendering of a brand says little about another's.
            return senses[0].target, senses[0].share * (word.label != Label.NAME or senses[0].count > 1)
        loose = self._lexicon.loose_senses(word.text) if word.label != Label.NAME else ()
        return (title_case(loose[0][0]), loose[0][1]) if loose else ("", 0.0)
