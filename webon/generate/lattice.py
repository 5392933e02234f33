"""Every way to translate each stretch of a Chinese name.

Brands are where the origin of a name is decided: pinyin, Cantonese, Wade-Giles, a foreign original and
the plain meaning compete, each scored by how likely its characters are in names of that origin.
"""

import math
import re
from collections.abc import Iterator
from itertools import accumulate

from webon.model.lexicon import Lexicon, Sense
from webon.model.phrases import BRAND_KINDS, ROMANIZED_KINDS, Frame, Kind, Phrase, Setting, Via
from webon.model.speller import Speller, Spelling
from webon.names import cedict
from webon.names.anatomy import CONJUNCTIONS, DIVISIONS, OPTIONAL_WORDS, Anatomy, final_keyword
from webon.names.chunker import Chunking, Label
from webon.names.english import title_case
from webon.names.normalize import HAN_RANGES, fold
from webon.names.numbers import chinese_numbers, english_forms
from webon.names.pinyin import join_syllables, syllables
from webon.names.places import english_places, opens_with_chinese_place
from webon.names.tables import mapping
from webon.names.wade_giles import wade_giles

_AND_SIGNS = CONJUNCTIONS | set("、,&/")
_NOT_CHINESE = re.compile(f"[^{HAN_RANGES}]+")
_OPTIONAL = re.compile(f"(?=({'|'.join(sorted(OPTIONAL_WORDS, key=lambda word: (-len(word), word)))}))")
# All set by hand. A chance is a translation's among the unseen phrases of its kind,
# and a fit is the chunker's log chance.
_PLACE_CHANCE, _GLOSS_CHANCE, _NAME_CHANCE = 1e-3, 1e-4, 5e-5
_UNSEEN_BRAND_CHARACTER_COST = 11.0
_WORST_FOREIGN_FIT = -3.5
_LONGEST_ENTRY = 20
_LONGEST_BRAND = 5
_BRAND_LENGTH_COST = (0, 3.5, 0.3, 2.0, 2.6, 5.0)
_SENSES_TRIED = 7
_WORST_FIT = -7.0  # per phrase; a brand must fit better, as every stretch can be romanized
_WORST_BRAND_FIT = -5.0
_LEAST_FOREIGN_ODDS, _LEAST_FOREIGN_ODDS_FOR_FIRMS = -2.0, 0.0
_REGIONAL = {"cn": Kind.PINYIN, "hk": Kind.CANTONESE, "tw": Kind.WADE_GILES}


def frame_of(anatomy: Anatomy, is_nested: bool) -> Frame:
    key, setting = fold(anatomy.stem), Setting(anatomy.region)
    if not anatomy.legal_form and setting == Setting.MAINLAND:
        if is_nested:
            setting = Setting.UNIT
        elif not opens_with_chinese_place(anatomy.stem):
            setting = Setting.ANYWHERE
    cues = {index + 1: "and" for index, char in enumerate(key) if char in _AND_SIGNS}
    skips = {match.start(): match.end(1) for match in _OPTIONAL.finditer(key)}
    skips |= {match.start(): match.end() for match in re.finditer(r"\W+", key)}
    return Frame(len(key), bool(anatomy.legal_form), setting, cues, skips)


def fixed_phrases(key: str) -> Iterator[Phrase]:
    """Numbers and Latin text, which leave no choice of stretch."""
    taken: set[int] = set()
    for start, end, value, ordinal in chinese_numbers(key):
        taken.update(range(start, end))
        for rank, form in enumerate(english_forms(value, ordinal)):
            yield Phrase(start, end, key[start:end], form, Kind.NUMBER, Via.NUMBER, 0.2**rank, 0.2**rank)
    for match in _NOT_CHINESE.finditer("".join("一" if i in taken else char for i, char in enumerate(key))):
        text = match[0].strip("·-、,;:/ 。") if any(map(str.isalnum, match[0])) else ""
        yield Phrase(*match.span(), match[0], text, Kind.VERBATIM if text else Kind.SILENT, Via.VERBATIM)


class Lattice:
    """`starting[i]` lists the phrases that begin at offset i of the stem. A full path always exists."""

    def __init__(
        self, anatomy: Anatomy, chunking: Chunking, given: list[Phrase], lexicon: Lexicon, speller: Speller
    ) -> None:
        """`given` phrases settle their stretches: a parent's names, or the user's own entries."""
        self.key = fold(anatomy.stem)
        self.frame = frame_of(anatomy, any(phrase.kind == Kind.PARENT for phrase in given))
        self._anatomy, self._chunking, self._lexicon, self._speller = anatomy, chunking, lexicon, speller
        self._syllables = syllables(anatomy.stem)
        self._spans: dict[tuple[int, int], dict[str, Phrase]] = {}
        self._measure_fit()

        settled = {index for phrase in given for index in range(phrase.start, phrase.end)}
        fixed = [one for one in fixed_phrases(self.key) if not settled & set(range(one.start, one.end))]
        for phrase in (*given, *fixed):
            self._spans.setdefault((phrase.start, phrase.end), {})[phrase.target.lower()] = phrase
            settled.update(range(phrase.start, phrase.end))
        limit = len(self.key)
        for start in reversed(range(len(self.key))):
            if start in settled:
                limit = start
            else:
                self._add_from(start, limit)

        self.starting: list[list[Phrase]] = [[] for _ in self.key]
        for (start, _), found in self._spans.items():
            self.starting[start] += found.values()

    def between(self, start: int, end: int) -> list[Phrase]:
        return list(self._spans.get((start, end), {}).values())

    def phrase(self, start: int, end: int, target: str) -> Phrase | None:
        return self._spans.get((start, end), {}).get(target.lower())

    def _measure_fit(self) -> None:
        begins, continues = self._chunking.begins, self._chunking.continues
        common = zip(
            begins[Label.MODIFIER],
            continues[Label.MODIFIER],
            begins[Label.KEYWORD],
            continues[Label.KEYWORD],
            strict=True,
        )
        self._common_fit = [0.0, *accumulate(math.log(sum(chances) + 1e-4) for chances in common)]
        # Places and brands are often taken for each other, so they share their chances.
        self._opening_fit = [
            math.log(a + b + 1e-4) for a, b in zip(begins[Label.NAME], begins[Label.LOCATION], strict=True)
        ]
        inside = [a + b for a, b in zip(continues[Label.NAME], continues[Label.LOCATION], strict=True)]
        self._inside_fit = [0.0, *accumulate(math.log(chance + 1e-4) for chance in inside)]

    def _fit(self, start: int, end: int, kind: Kind) -> float:
        if kind == Kind.PARENT:
            return 0.0
        if kind == Kind.PLACE or kind in BRAND_KINDS:
            return self._opening_fit[start] + self._inside_fit[end] - self._inside_fit[start + 1]
        return self._common_fit[end] - self._common_fit[start]

    def _add(
        self, start: int, end: int, target: str, kind: Kind, via: Via, base: float, share: float
    ) -> None:
        """Add a translation from outside the phrase table; `base` is its chance among unseen phrases."""
        chance = base * self._lexicon.novelty(kind)
        found = self._spans.setdefault((start, end), {})
        if (known := found.get(target.lower())) is None:
            fit = self._fit(start, end, kind)
            found[target.lower()] = Phrase(
                start, end, self.key[start:end], target, kind, via, chance, share, 0, fit
            )
        else:
            known.chance += chance * (known.kind == kind)
            if via == Via.CEDICT:
                known.target = target  # filers' capitals say nothing about UBS against Ubs

    def _add_from(self, start: int, limit: int) -> None:
        key, stem, words, places = self.key, self._anatomy.stem, cedict.headwords(), mapping("places")
        for source in self._lexicon.prefixes(key[start:limit]):
            self._add_learned(start, source)
        for end in range(start + 1, min(limit, start + _LONGEST_ENTRY) + 1):
            if (part := key[start:end]) in words or part in places or stem[start:end] in words:
                self._add_dictionary_senses(start, end)
            elif 1 < end - start < 5 and self._common_fit[end] - self._common_fit[start] > -3:
                self._add_loose_senses(start, end)
        if self._opening_fit[start] > _WORST_BRAND_FIT:
            self._add_brands(start, limit)
        if (start, start + 1) not in self._spans or not any(p.target for p in self.between(start, start + 1)):
            self._add_romanized(start, start + 1)

    def _add_learned(self, start: int, source: str) -> None:
        end = start + len(source)
        for sense, lean in self._lexicon.senses_in(source, self.frame.context)[:_SENSES_TRIED]:
            fit = self._fit(start, end, sense.kind)
            if fit > _WORST_FIT * (1 + (sense.count > 2)) and self._allows(source, sense, start, end):
                self._spans.setdefault((start, end), {})[sense.target.lower()] = Phrase(
                    start, end, source, sense.target, sense.kind, Via.LEXICON, sense.chance, sense.share,
                    sense.count, fit, lean,
                )  # fmt: skip

    def _allows(self, source: str, sense: Sense, start: int, end: int) -> bool:
        if sense.kind == Kind.PARENT:
            return start == 0 and end == len(self.key)
        if sense.kind == Kind.SILENT:
            return end - start < len(self.key)
        if sense.kind in ROMANIZED_KINDS and self._anatomy.region_is_certain:
            return sense.kind == _REGIONAL[self._anatomy.region]
        if sense.kind == Kind.WADE_GILES:
            return not self.frame.is_company_in(Setting.MAINLAND)
        if sense.kind == Kind.CANTONESE:
            return self._anatomy.region in ("hk", "")
        if sense.kind == Kind.PLACE and sense.count < 5 and not self._may_be_place(start, end):
            return False
        # Filers write Shanxi for both provinces; we must not.
        conventional = mapping("places").get(source)
        return conventional in (None, sense.target) or sense.target != join_syllables(syllables(source))

    def _may_be_place(self, start: int, end: int) -> bool:
        """In a Hong Kong or Taiwan firm's name, the name of a mainland county is just a brand."""
        is_local_firm = self._anatomy.region_is_certain and self.frame.is_company_in(
            Setting.HONG_KONG, Setting.TAIWAN
        )
        pinyin = join_syllables(self._syllables[start:end])
        is_county = self.key[start:end] not in mapping("places") and pinyin in english_places(
            self.key[start:end]
        )
        return not (is_local_firm and is_county)

    def _add_dictionary_senses(self, start: int, end: int) -> None:
        word, written = self.key[start:end], self._anatomy.stem[start:end]
        if end - start > 1:
            places = english_places(written)[:2]
            for rank, place in enumerate(places if self._may_be_place(start, end) else ()):
                self._add(start, end, place, Kind.PLACE, Via.PLACE, _PLACE_CHANCE * 0.3**rank, 0.3**rank)
            is_organization = end - start > 2 and bool(final_keyword(word))
            if not places and (not is_organization or (start == 0 and end < len(self.key))):
                for rank, name in enumerate(cedict.proper_names(written)[:2]):
                    self._add(start, end, name, Kind.FOREIGN, Via.CEDICT, _NAME_CHANCE * 0.2**rank, 0.2**rank)
        if self._fit(start, end, Kind.MODIFIER) > (_WORST_FIT if end - start > 1 else -2):
            self._add_loose_senses(start, end)

    def _add_loose_senses(self, start: int, end: int) -> None:
        word = self.key[start:end]
        for english, chance in self._lexicon.fallback_senses(word):
            self._add(start, end, english, Kind.MODIFIER, Via.GLOSS, _GLOSS_CHANCE * chance, chance)

    def _add_brands(self, start: int, limit: int) -> None:
        ends = [
            end
            for end in range(start + 1, min(limit, start + 14) + 1)
            if self._fit(start, end, Kind.PINYIN) > _WORST_BRAND_FIT and self._may_end_brand(end, limit)
        ]
        native = [end for end in ends if end - start <= _LONGEST_BRAND]
        for end in native:
            self._add_romanized(start, end)
        least_odds = _LEAST_FOREIGN_ODDS_FOR_FIRMS if self.frame.is_company else _LEAST_FOREIGN_ODDS
        likely = (
            end
            for end in ends
            if end - start > 1 and self._fit(start, end, Kind.FOREIGN) > _WORST_FOREIGN_FIT
        )
        foreign = [
            end
            for end in likely
            if self._speller.foreign_odds(self.key[start:end], self._brand_cost(start, end)) > least_odds
        ]
        spellings = self._speller.spell_prefixes(self.key[start : foreign[-1]], 4) if foreign else {}
        for end in foreign:
            self._add_spellings(start, end, spellings.get(end - start, []))
        for end in native:
            self._add_meaning(start, end)

    def _may_end_brand(self, end: int, limit: int) -> bool:
        if end == limit or self.key[end] in DIVISIONS:
            return True
        return self._inside_fit[end + 1] - self._inside_fit[end] < -0.01

    def _brand_cost(self, start: int, end: int) -> float:
        costs = self._lexicon.brand_costs
        return sum(costs.get(char, _UNSEEN_BRAND_CHARACTER_COST) for char in self.key[start:end])

    def _add_spellings(self, start: int, end: int, spellings: list[Spelling]) -> None:
        word = self.key[start:end]
        best = spellings[0].score if spellings else -math.inf
        # A word seen in titles is worth more than its sound alone, but must not crowd its rivals out.
        seen = min(2e-5, 10 * math.exp(best)) if spellings else 1e-6
        for english, chance in () if cedict.meanings(word) else self._lexicon.loose_senses(word)[:2]:
            self._add(start, end, title_case(english), Kind.FOREIGN, Via.GLOSS, seen * chance, chance)
        for english, score in spellings:
            if score > best - 5:
                self._add(
                    start, end, english, Kind.FOREIGN, Via.SOUND, math.exp(score), math.exp(score - best)
                )
        for english, score in self._speller.guess(word):
            if score > best - 3:
                self._add(start, end, english, Kind.FOREIGN, Via.GUESS, math.exp(score), 0.1)

    def _add_romanized(self, start: int, end: int) -> None:
        word, region = self.key[start:end], self._anatomy.region
        is_division = (
            len(word) > 2 and word[-1] in DIVISIONS and english_places(self._anatomy.stem[start:end])
        )
        if is_division or word in mapping("places"):
            return
        base = math.exp(-self._brand_cost(start, end) - _BRAND_LENGTH_COST[end - start])
        sounds = [syllable.replace("ü", "v") for syllable in self._syllables[start:end]]
        # Four syllables are two words in most brands.
        halves = (sounds[:2], sounds[2:]) if len(sounds) > 3 else (sounds,)
        forms = {Kind.PINYIN: " ".join(map(join_syllables, halves))}
        if region in ("tw", ""):
            forms[Kind.WADE_GILES] = wade_giles(self._anatomy.stem[start:end])
        if region in ("hk", "") and all(char in self._lexicon.cantonese for char in word):
            forms[Kind.CANTONESE] = " ".join(self._lexicon.cantonese[char][0] for char in word)
        if self._anatomy.region_is_certain and _REGIONAL[region] in forms:
            forms = {_REGIONAL[region]: forms[_REGIONAL[region]]}
        for kind, english in forms.items():
            self._add(start, end, english, kind, Via.ROMANIZED, base, 1.0)

    def _add_meaning(self, start: int, end: int) -> None:
        word = self.key[start:end]
        if end - start < 2 or self._fit(start, end, Kind.MEANING) < -2 or word in mapping("places"):
            return
        base = math.exp(-self._brand_cost(start, end) - _BRAND_LENGTH_COST[end - start])
        for english, chance in self._lexicon.loose_senses(word)[:2]:
            self._add(start, end, title_case(english), Kind.MEANING, Via.GLOSS, base * chance * 3, chance)
        if self.frame.is_company_in(Setting.MAINLAND):
            initials = "".join(syllable[0] for syllable in self._syllables[start:end]).upper()
            if initials.isascii():
                self._add(start, end, initials, Kind.MEANING, Via.INITIALS, base * 0.02 * len(word), 0.1)
        by_character = [self._lexicon.loose_senses(char)[:1] for char in word]
        if len(word) == 2 and all(by_character) and self.frame.is_company:
            english = " ".join(senses[0][0] for senses in by_character)
            chance = math.prod(senses[0][1] for senses in by_character)
            self._add(
                start, end, title_case(english), Kind.MEANING, Via.CHARACTERS, base * chance * 0.1, chance
            )
