"""The ways to put a brand: pinyin, Cantonese, Wade-Giles, a foreign original, or its meaning.

Each is scored by how likely its characters are in names of that origin (Li et al. 2013).
"""

import math
from itertools import pairwise

from webon.generate.lattice import Lattice
from webon.generate.senses import doubts
from webon.model.lexicon import Sense
from webon.model.phrases import ROMANIZED_KINDS, Kind, Phrase, Setting, Via
from webon.model.speller import Speller, Spelling
from webon.names import cedict
from webon.names.english import title_case
from webon.names.pinyin import UNREADABLE, join_syllables, syllables
from webon.names.wade_giles import wade_giles

REGIONAL = {"cn": Kind.PINYIN, "hk": Kind.CANTONESE, "tw": Kind.WADE_GILES}
# All set by hand. A chance is a translation's among the unseen phrases of its kind.
_LENGTH_COSTS = (0, 3.5, 0.3, 2.0, 2.6, 5.0, 6.0)
_NAME_CHANCE, _NEXT_NAME = 5e-5, 0.2  # of CC-CEDICT's proper nouns
_MEANING_WEIGHT = 3
# A word seen in titles is worth more than its sound alone, but must not crowd its rivals out.
_SEEN_WEIGHT, _MOST_SEEN_CHANCE, _LEAST_SEEN_CHANCE = 10, 2e-5, 1e-6
_SPELLING_MARGIN, _GUESS_MARGIN, _GUESS_SHARE = 7, 3, 0.1
_LEAST_FOREIGN_ODDS, _LEAST_FOREIGN_ODDS_FOR_FIRMS = -2.0, 0.0
SPELLINGS_TRIED = 7


class Brands:
    def __init__(self, lattice: Lattice, speller: Speller) -> None:
        self._lattice, self._speller, self._lexicon = lattice, speller, lattice.lexicon
        self._key, self._anatomy = lattice.key, lattice.anatomy
        self._syllables = syllables(lattice.anatomy.stem)

    def pinyin(self, start: int, end: int) -> str:
        """Four syllables are two words in most brands."""
        sounds = [syllable.replace("ü", "v") for syllable in self._syllables[start:end]]
        cuts = [*range(0, max(len(sounds) - 1, 1), 2), len(sounds)]
        return " ".join(join_syllables(sounds[left:right]) for left, right in pairwise(cuts))

    def add_romanized(
        self, start: int, end: int, why: str = "", *, is_pinyin_only: bool = False
    ) -> list[Phrase]:
        """The region's own romanization comes first."""
        word, region = self._key[start:end], "cn" if is_pinyin_only else self._anatomy.region
        forms = {}
        if region in ("hk", "") and all(char in self._lexicon.cantonese for char in word):
            forms[Kind.CANTONESE] = " ".join(self._lexicon.cantonese[char][0] for char in word)
        if region in ("tw", ""):
            forms[Kind.WADE_GILES] = wade_giles(self._anatomy.stem[start:end])
        pinyin = {Kind.PINYIN: self.pinyin(start, end)}
        if not (forms and self._anatomy.region_is_certain):
            forms = forms | pinyin if region else pinyin | forms
        return [
            self._lattice.add(
                start, end, english, kind, Via.ROMANIZED, self._chance(start, end), 1.0,
                doubts.NO_READING if UNREADABLE in english else why,
            )
            for kind, english in forms.items()
        ]  # fmt: skip

    def add_meanings(self, start: int, end: int) -> None:
        for english, chance in self._lexicon.loose_senses(self._key[start:end])[:2]:
            base = self._chance(start, end) * chance * _MEANING_WEIGHT
            self._lattice.add(
                start, end, title_case(english), Kind.MEANING, Via.GLOSS, base, chance, doubts.BY_MEANING
            )

    def add_proper_names(self, start: int, end: int, why: str = "") -> None:
        names = [name for name in cedict.proper_names(self._anatomy.stem[start:end]) if name[0].isalnum()]
        for rank, name in enumerate(names[:2]):
            share = _NEXT_NAME**rank
            self._lattice.add(start, end, name, Kind.FOREIGN, Via.CEDICT, _NAME_CHANCE * share, share, why)

    def may_be_foreign(self, start: int, end: int) -> bool:
        word = self._key[start:end]
        least = _LEAST_FOREIGN_ODDS_FOR_FIRMS if self._anatomy.is_company else _LEAST_FOREIGN_ODDS
        return len(word) > 1 and self._speller.foreign_odds(word, self._lexicon.brand_cost(word)) > least

    def add_spellings(self, start: int, end: int, spellings: list[Spelling]) -> None:
        word, add, why = self._key[start:end], self._lattice.add, doubts.FROM_SOUND
        best = spellings[0].score if spellings else -math.inf
        seen = min(_MOST_SEEN_CHANCE, _SEEN_WEIGHT * math.exp(best)) if spellings else _LEAST_SEEN_CHANCE
        for english, chance in () if cedict.meanings(word) else self._lexicon.loose_senses(word)[:2]:
            add(start, end, title_case(english), Kind.FOREIGN, Via.GLOSS, seen * chance, chance, why)
        for english, score in spellings:
            if score > best - _SPELLING_MARGIN:
                add(
                    start, end, english, Kind.FOREIGN, Via.SOUND, math.exp(score), math.exp(score - best), why
                )
        for english, score in self._speller.guess(word):
            if score > best - _GUESS_MARGIN:
                add(start, end, english, Kind.FOREIGN, Via.GUESS, math.exp(score), _GUESS_SHARE, why)

    def suits_region(self, sense: Sense) -> bool:
        anatomy = self._anatomy
        if sense.kind in ROMANIZED_KINDS and anatomy.region_is_certain:
            return sense.kind == REGIONAL[anatomy.region]
        if sense.kind == Kind.WADE_GILES:
            return not self._lattice.frame.is_company_in(Setting.MAINLAND)
        return sense.kind != Kind.CANTONESE or anatomy.region in ("hk", "")

    def _chance(self, start: int, end: int) -> float:
        return math.exp(-self._lexicon.brand_cost(self._key[start:end]) - _LENGTH_COSTS[end - start])
