"""Word and phrase translations, from name pairs first and looser sources after."""

import math
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from webon.model.phrases import Kind
from webon.model.storage import StoredMap, read_json
from webon.names import cedict
from webon.names.anatomy import final_keyword
from webon.names.english import STOP_WORDS, plain_words, title_case
from webon.names.table_words import table_prefixes, table_words
from webon.names.terms import listed_english, term_words
from webon.names.well_known import group_brands

# All set by hand.
_DISCOUNT = 0.6  # taken from each count, and left to unseen phrases
_CONTEXT_SMOOTHING = 4  # sightings at large that a sense's count in one sort of name is mixed with
_WELL_ATTESTED = 8  # sightings after which loose senses are not offered
_FIRST_GLOSS_CHANCE = 0.3  # the second of CC-CEDICT's glosses has half of it, and so on
_UNSEEN_BRAND_CHARACTER_COST = 11.0
_NAME_CHANCE = 0.6  # of a proper noun's entry
_LISTED_CHANCE = 0.5  # of a sense in the terminology tables
_DISTRUST_PER_SIGHTING, _LEAST_TRUST = 0.2, 0.1  # loose senses count for less as the name pairs know more


class Sense(NamedTuple):
    target: str
    kind: Kind
    count: int  # type: ignore[assignment]  # hides tuple.count
    chance: float  # p(source, target | kind), discounted
    share: float  # p(target | source)
    by_context: dict[str, int]


class PhraseTable:
    """The phrase pairs of one direction."""

    def __init__(self, path: Path) -> None:
        self._table = StoredMap(path)
        self._totals: dict[str, tuple[int, int]] = read_json(path.with_suffix(".json"))
        self.senses = lru_cache(maxsize=16384)(self._senses)
        self.senses_in = lru_cache(maxsize=16384)(self._senses_in)
        self.prefixes = self._table.prefixes

    def _senses(self, source: str) -> tuple[Sense, ...]:
        total, rows = self._table.get(source, (0, ()))
        return tuple(
            Sense(
                target,
                Kind(kind),
                count,
                (count - _DISCOUNT) / self._totals[kind][0],
                count / (total + 0.5),
                contexts,
            )
            for target, kind, count, contexts in rows
        )

    def _senses_in(self, source: str, context: str) -> list[tuple[Sense, float]]:
        """The senses, the likeliest in that sort of name first, each with its log gain from the context."""
        senses = self.senses(source)
        total = sum(sense.by_context.get(context, 0) for sense in senses) + _CONTEXT_SMOOTHING
        shares = [(one.by_context.get(context, 0) + _CONTEXT_SMOOTHING * one.share) / total for one in senses]
        ranked = sorted(zip(shares, senses, strict=True), key=lambda item: -item[0])
        return [(sense, math.log(share / sense.share)) for share, sense in ranked]

    def novelty(self, kind: Kind) -> float:
        """The chance that a phrase of this kind is one that training never saw."""
        tokens, types = self._totals.get(kind, (0, 0))
        return (_DISCOUNT * types + 1) / (tokens + 1)


class Lexicon(PhraseTable):
    """Chinese to English. Words are looked up in simplified script."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder / "lexicon")
        self._background = StoredMap(folder / "background")
        self.brand_costs: dict[str, float] = read_json(folder / "brands.json")
        self.cantonese: dict[str, list[str]] = read_json(folder / "cantonese.json")
        self.loose_senses = lru_cache(maxsize=16384)(self._loose_senses)
        self.fallback_senses = lru_cache(maxsize=16384)(self._fallback_senses)
        self.translations = lru_cache(maxsize=16384)(self._translations)
        self.word_count = lru_cache(maxsize=32768)(self._word_count)

    def brand_cost(self, text: str) -> float:
        """-log p(characters) in a brand of Chinese origin."""
        return sum([self.brand_costs.get(char, _UNSEEN_BRAND_CHARACTER_COST) for char in text])

    def known_prefixes(self, text: str) -> set[str]:
        """The words that the text starts with and that some source has. No other has `translations`."""
        return {
            *self.prefixes(text),
            *self._background.prefixes(text),
            *cedict.headwords().prefixes(text),
            *table_prefixes(text),
        }

    def _loose_senses(self, word: str) -> tuple[tuple[str, float], ...]:
        """Lower-case translations from outside the name pairs, with rough probabilities, best first."""
        chances: dict[str, float] = dict(self._background.get(word, ()))
        glosses = [gloss.lower() for gloss in cedict.meanings(word)[:5]] if word in cedict.headwords() else []
        for rank, gloss in enumerate(glosses):
            # Statistics often catch only the head of a phrase: "coast" for "east coast".
            partial = sum(
                chances.pop(part, 0) for part in gloss.split() if len(word) > 2 and part not in glosses
            )
            chances[gloss] = chances.get(gloss, 0) + partial + _FIRST_GLOSS_CHANCE / (1 + rank)
        return tuple(sorted(chances.items(), key=lambda item: -item[1]))

    def _fallback_senses(self, word: str) -> list[tuple[str, float]]:
        """The best loose senses, capitalized, for a word that the name pairs hardly have."""
        if sum(sense.count for sense in self.senses(word)) >= _WELL_ATTESTED:
            return []
        return [(title_case(english), chance) for english, chance in self.loose_senses(word)[:3]]

    def _translations(self, word: str) -> dict[str, float]:
        """Each lower-case English word that may appear in the word's translation, with its probability."""
        senses = self.senses(word)
        trust = max(_LEAST_TRUST, 1 / (1 + _DISTRUST_PER_SIGHTING * sum(sense.count for sense in senses)))
        names = (*cedict.place_names(word), *cedict.proper_names(word)) if word in cedict.headwords() else ()
        weighted = [(sense.target, sense.share) for sense in senses]
        weighted += [(english, chance * trust) for english, chance in self.loose_senses(word)]
        if word in table_words():
            weighted += [(english, _LISTED_CHANCE * trust) for english in _listed(word)]
        weighted += [(name, _NAME_CHANCE * trust) for name in dict.fromkeys(names)]
        chances: dict[str, float] = {}
        for english, chance in weighted:
            for part in _content_words(english):
                chances[part] = min(1.0, chances[part] + chance if part in chances else chance)
        return chances

    def _word_count(self, word: str) -> float:
        """A frequency for the segmenter. Whole organizations are not words."""
        if len(word) > 3 and final_keyword(word) not in ("", word):
            return 0
        return sum(sense.count for sense in self.senses(word)) + 2 * (
            word in cedict.headwords() or word in term_words()
        )


@lru_cache(maxsize=16384)
def _content_words(english: str) -> tuple[str, ...]:
    return tuple([word for word in plain_words(english.replace("'", "")) if word not in STOP_WORDS])


def _listed(word: str) -> list[str]:
    brand = group_brands().get(word)
    return [*dict.fromkeys(listed_english(word)), *([brand.english] if brand else [])]
