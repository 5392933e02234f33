"""Every way to cut and translate a foreign body's name, for the models to choose from."""

from webon.generate.lattice import Lattice
from webon.generate.senses import doubts
from webon.generate.senses.brands import SPELLINGS_TRIED, Brands
from webon.generate.senses.words import add_glosses, add_group_brand, add_listed, listed_senses
from webon.model.lexicon import Sense
from webon.model.phrases import Kind, Via
from webon.model.speller import Speller
from webon.names import cedict
from webon.names.anatomy import DIVISIONS, final_keyword
from webon.names.divisions import division_named
from webon.names.normalize import is_traditional
from webon.names.pinyin import join_syllables, syllables
from webon.names.places import countries, english_places
from webon.names.table_words import table_words
from webon.names.tables import mapping
from webon.names.terms import Field, head_words, heads, last_word, suited
from webon.names.well_known import group_brands

# All set by hand. A chance is a translation's among the unseen phrases of its kind, and a fit is the
# chunker's log chance.
_PLACE_CHANCE, _NEXT_PLACE = 1e-3, 0.3
_LONGEST_ENTRY, _LONGEST_SPELLING, _LONGEST_BRAND = 20, 14, 5
_SENSES_TRIED = 7
_WELL_ATTESTED = 20  # sightings that a single character's sense needs
_WORST_FIT = -7.0  # per phrase; a brand must fit better, as every stretch can be romanized
_WORST_BRAND_FIT, _WORST_FOREIGN_FIT, _WORST_UNLISTED_FIT, _GOOD_FIT = -5.0, -3.5, -3.0, -2.0
_SURELY_GOES_ON = -0.01


class ForeignSenses:
    def __init__(self, lattice: Lattice, speller: Speller) -> None:
        self._lattice, self._speller, self._brands = lattice, speller, Brands(lattice, speller)
        self._key, self._stem, self._fit = lattice.key, lattice.anatomy.stem, lattice.fit
        head = last_word(self._key, head_words())
        self._fields = {suited(heads(head), ()).field if head else Field.COMPANY}
        self._fields |= {Field.TAIWAN} if is_traditional(self._stem) else set()

    def fill(self) -> None:
        limit = len(self._key)
        for start in reversed(range(limit)):
            if start in self._lattice.settled:
                limit = start
            else:
                self._add_from(start, limit)

    def _add_from(self, start: int, limit: int) -> None:
        lattice, key, words, places = self._lattice, self._key, cedict.headwords(), mapping("places")
        for source in lattice.lexicon.prefixes(key[start:limit]):
            self._add_learnt(start, source)
        entries = {len(word) for text in {key, self._stem} for word in words.prefixes(text[start:limit])}
        for end in range(start + 1, min(limit, start + _LONGEST_ENTRY) + 1):
            part = key[start:end]
            is_listed = part in table_words() and self._add_listed(start, end)
            if len(part) in entries or part in places or part in countries():
                self._add_names(start, end)
                worst = _WORST_FIT if len(part) > 1 else _GOOD_FIT
            else:
                worst = _WORST_UNLISTED_FIT if 1 < len(part) < 5 else 0.0
            if not is_listed and self._fit.common(start, end) > worst:
                add_glosses(lattice, start, end)
        if self._fit.opening[start] > _WORST_BRAND_FIT:
            self._add_brands(start, limit)
        if not any(phrase.target for phrase in lattice.between(start, start + 1)):
            self._brands.add_romanized(start, start + 1, doubts.LEFT_IN_PINYIN)

    def _add_listed(self, start: int, end: int) -> bool:
        word, is_last = self._key[start:end], end == len(self._key)
        if (brand := group_brands().get(word)) and self._key.startswith(brand.cues or "", end):
            add_group_brand(self._lattice, start, end)
        senses = listed_senses(word, self._fields, is_head=is_last) if len(word) > 1 or is_last else []
        if senses and self._fit.common(start, end) > _WORST_FIT:
            add_listed(self._lattice, start, end, senses, Kind.KEYWORD if is_last else Kind.MODIFIER)
        return bool(senses)

    def _add_learnt(self, start: int, source: str) -> None:
        lattice, end = self._lattice, start + len(source)
        for sense, lean in lattice.lexicon.senses_in(source, lattice.frame.context)[:_SENSES_TRIED]:
            fits = lattice.fit_as(start, end, sense.kind) > _WORST_FIT * (1 + (sense.count > 2))
            if fits and self._allows(source, sense, start, end):
                is_word = sense.kind in (Kind.MODIFIER, Kind.KEYWORD)
                is_weak = is_word and (
                    sense.count < 2
                    or (
                        len(source) == 1
                        and sense.kind == Kind.MODIFIER
                        and source not in DIVISIONS
                        and sense.count < _WELL_ATTESTED
                    )
                )
                lattice.add_learnt(start, end, sense, lean, doubts.SELDOM_SEEN if is_weak else "")

    def _allows(self, source: str, sense: Sense, start: int, end: int) -> bool:
        if sense.kind == Kind.PARENT:
            return start == 0 and end == len(self._key)
        if sense.kind == Kind.SILENT:
            return end - start < len(self._key)
        # Filers write Shanxi for both provinces; we must not.
        conventional = mapping("places").get(source)
        is_misspelt = conventional not in (None, sense.target) and sense.target == join_syllables(
            syllables(source)
        )
        return self._brands.suits_region(sense) and not is_misspelt

    def _add_names(self, start: int, end: int) -> None:
        if end - start < 2:
            return
        written = self._stem[start:end]
        places = english_places(written)[:2]
        if division := division_named(written):
            places = tuple(dict.fromkeys([division.name, *places]))
        country = countries().get(self._key[start:end], ())
        for rank, place in enumerate(dict.fromkeys([*country, *places])):
            share = _NEXT_PLACE**rank
            self._lattice.add(start, end, place, Kind.PLACE, Via.PLACE, _PLACE_CHANCE * share, share)
        is_organization = end - start > 2 and bool(final_keyword(self._key[start:end]))
        if not places and (not is_organization or (start == 0 and end < len(self._key))):
            self._brands.add_proper_names(start, end)

    def _add_brands(self, start: int, limit: int) -> None:
        fit, brands, places = self._fit, self._brands, mapping("places")
        ends = [
            end
            for end in range(start + 1, min(limit, start + _LONGEST_SPELLING) + 1)
            if fit.proper(start, end) > _WORST_BRAND_FIT
            and (end == limit or self._key[end] in DIVISIONS or fit.inside[end] < _SURELY_GOES_ON)
        ]
        native = [end for end in ends if end - start <= _LONGEST_BRAND and self._key[start:end] not in places]
        for end in native:
            is_division = end - start > 2 and self._key[end - 1] in DIVISIONS
            if not (is_division and english_places(self._stem[start:end])):
                is_brand = fit.proper(start, end) >= _GOOD_FIT and not brands.may_be_foreign(start, end)
                brands.add_romanized(start, end, "" if is_brand else doubts.LEFT_IN_PINYIN)
        foreign = [
            e for e in ends if fit.proper(start, e) > _WORST_FOREIGN_FIT and brands.may_be_foreign(start, e)
        ]
        if foreign:
            spellings = self._speller.spell_prefixes(self._key[start : foreign[-1]], SPELLINGS_TRIED)
            for end in foreign:
                brands.add_spellings(start, end, spellings.get(end - start, []))
        for end in native:
            if end - start > 1 and fit.proper(start, end) >= _GOOD_FIT:
                brands.add_meanings(start, end)
