"""The translations of a name that the grammar has read. None cuts across its pieces, so none is nonsense."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from webon.generate.lattice import Lattice
from webon.generate.pieces import ATTESTED, DESCRIBING, Piece, Role, Stand, openers
from webon.generate.reading import Reading
from webon.generate.senses import doubts
from webon.generate.senses.brands import SPELLINGS_TRIED, Brands
from webon.generate.senses.words import add_glosses, add_group_brand, add_inflected, add_listed, listed_senses
from webon.model.folder import Model
from webon.model.lexicon import Sense
from webon.model.phrases import ROMANIZED_KINDS, Kind, Phrase, Via
from webon.names import cedict
from webon.names.anatomy import CONJUNCTIONS, OPTIONAL_WORDS
from webon.names.divisions import Division, division_named, pinyin_words
from webon.names.numbers import bare_number, english_forms
from webon.names.tables import mapping
from webon.names.terms import BUSINESSES, Field, has_head_noun

# All set by hand. A chance is a translation's among the unseen phrases of its kind.
_PLACE_CHANCE, _OTHER_FORM = 1e-2, 0.15
_MUTE_CHANCE = 0.1
_SENSES_TRIED = 9
_LEAST_SHARE = 0.01  # of a word's sightings; rarer senses are mostly misalignments
_ATTESTED_BRAND_SHARE = 0.5
_LONGEST_PLAIN_BRAND = 4
_ORDINARY_FIT = -1.5
_ODD_BRAND_COST = 18.0  # of two characters; past it, about half of a long brand's endings are trade words
_ADJECTIVES = {"Province": "Provincial", "City": "Municipal"}
_COMMON_KINDS = (Kind.MODIFIER, Kind.KEYWORD, Kind.SILENT)


def place_forms(places: tuple[Division, ...]) -> tuple[str, str, str]:
    """A chain plainly, with its last division as an official adjective, and with that division's noun."""
    plain, last = _chain_of(places), places[-1]
    if last.generic not in _ADJECTIVES:
        return plain, plain, plain
    return plain, f"{plain} {_ADJECTIVES[last.generic]}", f"{plain} {last.generic}"


def _chain_of(places: Sequence[Division]) -> str:
    """A city goes unsaid before its namesake: 桃園市桃園區 is Taoyuan District."""
    outer = [place.english for place, inner in pairwise(places) if place.english != inner.name]
    return " ".join([*outer, places[-1].english])


class DomesticSenses:
    def __init__(self, lattice: Lattice, reading: Reading, model: Model) -> None:
        self._lattice, self._reading, self._model = lattice, reading, model
        self._key, self._brands = lattice.key, Brands(lattice, model.speller)

    def fill(self) -> dict[Piece, Phrase]:
        """Gives each piece's plain translation, which is what the conventions use."""
        pieces = self._reading.pieces
        for is_common, run in groupby(pieces, lambda one: one.role in (*DESCRIBING, Role.HEAD, Role.MUTE)):
            if is_common:
                self._add_learnt_words(list(run))
        if pieces[0].start == 0 and self._lattice.settled.isdisjoint(range(len(self._key))):
            self._add_learnt(0, len(self._key), (Kind.PARENT,), 1)
        return {piece: self._add(piece) for piece in pieces}

    def _add(self, piece: Piece) -> Phrase:
        lattice, (start, end, role, _) = self._lattice, piece
        if role == Role.PLACE:
            return self._add_place(piece)
        if role == Role.BRAND:
            return self._add_brand(start, end)
        if role == Role.OPENER:
            english, stand = openers()[self._key[start:end]]
            if stand == Stand.SILENT:
                return lattice.add(start, end, "", Kind.SILENT, Via.TABLE, _MUTE_CHANCE, 1.0)
            self._add_learnt(start, end, (Kind.PLACE, Kind.MODIFIER), ATTESTED)
            kind = Kind.MODIFIER if stand == Stand.WITHIN else Kind.PLACE
            return lattice.add(start, end, english, kind, Via.TABLE, _PLACE_CHANCE, 1.0)
        if role == Role.NUMBER and (number := bare_number(self._key[:end], start)):
            for rank, form in enumerate(english_forms(number[1], ordinal=True)):
                lattice.add(start, end, form, Kind.NUMBER, Via.NUMBER, _OTHER_FORM**rank, _OTHER_FORM**rank)
        if role == Role.MUTE:
            return lattice.add(start, end, "", Kind.SILENT, Via.TABLE, _MUTE_CHANCE, 1.0)
        if role == Role.GROUP:
            add_group_brand(lattice, start, end)
        elif role in (Role.TERM, Role.HEAD):
            return self._add_term(start, end, role == Role.HEAD)
        elif role == Role.GLOSSED:
            add_glosses(lattice, start, end)
        elif role == Role.LEARNT and (best := lattice.between(start, end)):
            add_inflected(lattice, start, end, best[0].target, self._model.fluency)
        if role == Role.UNKNOWN or (
            not any(phrase.target for phrase in lattice.between(start, end)) and role != Role.FIXED
        ):
            return self._brands.add_romanized(start, end, doubts.LEFT_IN_PINYIN, is_pinyin_only=True)[0]
        return max(
            lattice.between(start, end), key=lambda one: (not one.doubts, bool(one.target), one.chance)
        )

    def _add_place(self, piece: Piece) -> Phrase:
        start, end, _, places = piece
        forms = [mapping("places")[self._key[start:end]]] if not places else [*place_forms(places)]
        if (
            places
            and places[-1].name
            and places[-1].generic not in ("", *_ADJECTIVES)
            and places[-1].is_listed
        ):
            forms.append(_chain_of([*places[:-1], places[-1]._replace(generic="")]))
        added = []
        for rank, english in enumerate(dict.fromkeys(forms)):
            share = _OTHER_FORM if rank else 1.0
            added.append(
                self._lattice.add(start, end, english, Kind.PLACE, Via.PLACE, _PLACE_CHANCE * share, share)
            )
        if not places:
            self._add_learnt(start, end, (Kind.PLACE, Kind.MODIFIER), ATTESTED, skipping=forms[0])
        return added[0]

    def _add_brand(self, start: int, end: int) -> Phrase:
        lattice, brands, word = self._lattice, self._brands, self._key[start:end]
        if self._reading.is_branch and self._reading.parent_field and lattice.anatomy.region != "hk":
            english = pinyin_words(lattice.anatomy.stem[start:end])
            return lattice.add(start, end, english, Kind.PLACE, Via.PLACE, _PLACE_CHANCE, 1.0)
        if (
            lattice.anatomy.region != "cn"
            and not lattice.anatomy.is_company
            and (area := division_named(word))
        ):
            return lattice.add(start, end, area.english, Kind.PLACE, Via.PLACE, _PLACE_CHANCE, 1.0)
        self._add_learnt_brand(start, end)
        halves = [(start, start + 2), (start + 2, end)] if len(word) == _LONGEST_PLAIN_BRAND else []
        if sum(self._add_learnt_brand(*half) for half in halves):
            for half in halves:
                brands.add_romanized(*half)
        why = doubts.MAY_HIDE_A_WORD if self._may_hide_a_word(start, end) else ""
        # Taiwan's schools and agencies write their names in pinyin; its firms do not.
        is_official = Field.TAIWAN in self._reading.fields and (
            self._reading.field not in BUSINESSES or bool(self._reading.parent_field)
        )
        plain = brands.add_romanized(
            start, end, why, is_pinyin_only=is_official and lattice.anatomy.region != "hk"
        )
        if len(word) > 1:
            if not cedict.place_names(word):
                brands.add_proper_names(start, end, doubts.BORROWED)
            if brands.may_be_foreign(start, end):
                spellings = self._model.speller.spell_prefixes(word, SPELLINGS_TRIED)
                brands.add_spellings(start, end, spellings.get(len(word), [])[:2])
            brands.add_meanings(start, end)
        return plain[0]

    def _add_learnt_brand(self, start: int, end: int) -> bool:
        """Gives whether any of these senses is more than the brand's sound."""
        lattice, word, added = self._lattice, self._key[start:end], False
        for sense, lean in lattice.lexicon.senses_in(word, lattice.frame.context)[:_SENSES_TRIED]:
            is_misplaced = sense.kind == Kind.PLACE and division_named(word)
            if (
                sense.target
                and sense.kind != Kind.PARENT
                and not is_misplaced
                and self._brands.suits_region(sense)
            ):
                lattice.add_learnt(start, end, sense, lean, "" if _is_attested(sense) else doubts.BORROWED)
                added |= sense.kind not in ROMANIZED_KINDS
        return added

    def _may_hide_a_word(self, start: int, end: int) -> bool:
        """A brand may be longer than brands are, or end in what looks like an ordinary word."""
        ends_in_word = end - start > 1 and self._lattice.fit.common(end - 2, end) > _ORDINARY_FIT
        if end - start == 2:
            return ends_in_word and bool(cedict.meanings(self._key[start:end]))
        ending = self._key[end - 2 : end]
        ends_oddly = end - start > 3 and self._model.lexicon.brand_cost(ending) > _ODD_BRAND_COST
        return end - start > _LONGEST_PLAIN_BRAND or ends_in_word or ends_oddly

    def _add_term(self, start: int, end: int, is_head: bool) -> Phrase:
        lattice, reading = self._lattice, self._reading
        senses = listed_senses(self._key[start:end], reading.fields, is_head=False)
        if is_head and reading.head:
            senses = list(reading.head.senses)
        add_listed(lattice, start, end, senses, Kind.KEYWORD if is_head else Kind.MODIFIER)
        if not is_head:
            add_inflected(lattice, start, end, senses[0], self._model.fluency)
        return next(one for one in lattice.between(start, end) if one.target == senses[0])

    def _add_learnt_words(self, run: list[Piece]) -> None:
        """Training names may put several pieces as one phrase, or a long piece as several."""
        edges = {run[0].start, *(piece.end for piece in run)}
        for start, end, is_inside in self._spans(run, edges):
            self._add_learnt(start, end, _COMMON_KINDS, 1 + is_inside)

    def _spans(self, run: list[Piece], edges: set[int]) -> Iterator[tuple[int, int, bool]]:
        for piece in run:
            for start in range(piece.start, piece.end):
                for source in self._lattice.lexicon.prefixes(self._key[start : run[-1].end]):
                    end = start + len(source)
                    if start in edges and end in edges:
                        yield start, end, False
                    elif piece.end - piece.start > 3 and end <= piece.end and self._is_word(source):
                        yield start, end, True

    def _is_word(self, source: str) -> bool:
        return source in CONJUNCTIONS or (len(source) > 1 and bool(listed_senses(source, (), is_head=False)))

    def _add_learnt(
        self, start: int, end: int, kinds: tuple[Kind, ...], least: int, skipping: str = ""
    ) -> None:
        lattice, word = self._lattice, self._key[start:end]
        least = max(least, ATTESTED * (len(word) == 1))
        ends_name = (
            end == len(self._key) and self._reading.head is not None and not lattice.anatomy.legal_form
        )
        for sense, lean in lattice.lexicon.senses_in(word, lattice.frame.context)[:_SENSES_TRIED]:
            if (
                sense.kind in kinds
                and sense.count >= least
                and sense.share >= _LEAST_SHARE
                and sense.target != skipping
            ):
                is_weak = sense.count == 1 and sense.kind != Kind.PARENT
                if has_head_noun(sense.target) if ends_name else sense.target or word in OPTIONAL_WORDS:
                    lattice.add_learnt(start, end, sense, lean, doubts.SELDOM_SEEN if is_weak else "")


def _is_attested(sense: Sense) -> bool:
    """A brand's English, other than its sound, needs several names behind it and few against."""
    return sense.kind in ROMANIZED_KINDS or (sense.count >= ATTESTED and sense.share >= _ATTESTED_BRAND_SHARE)
