"""Cutting a Chinese name by the grammar: openers, places, a brand, terms and a head, perhaps under a parent.

The cheapest cut wins. A piece costs by its role and by what stands before it, and the chunker has a say.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from webon.generate.pieces import (
    LONGEST_BRAND,
    Fit,
    Piece,
    Role,
    Stand,
    grammar_words,
    listed_pieces,
    locality_pieces,
    openers,
    place_pieces,
)
from webon.generate.reading import field_of
from webon.model.lexicon import Lexicon
from webon.names.anatomy import CONJUNCTIONS, Anatomy
from webon.names.divisions import Level, place_chain
from webon.names.normalize import fold
from webon.names.tables import word_set
from webon.names.terms import (
    BUSINESSES,
    DEPENDENT,
    Field,
    head_words,
    heads,
    is_trade_word,
    last_word,
    suited,
    term_words,
)
from webon.names.well_known import known_bodies

# All set by hand, by reading cuts of real names. They stand for negative log probabilities.
_COSTS = {
    Role.OPENER: 1.0,
    Role.LOCALITY: 5.0,
    Role.GROUP: 1.5,
    Role.NUMBER: 3.5,
    Role.TERM: 4.0,
    Role.LEARNT: 5.5,
    Role.GLOSSED: 9.0,
    Role.MUTE: 2.0,
    Role.HEAD: 2.0,
    Role.PARENT: 3.5,
}
_BRAND_COSTS = (0, 10.0, 4.6, 7.0, 10.0, 15.5, 20.0)  # by length
_STRAY_COST = 5.5  # for a brand, opener or place that does not stand where they do
_LATE_PLACE_COST = 3.0
_LONE_CHARACTER_COST = 2.5
_KNOWN_PARENT_COST = 1.0
_HEADLESS_COST = 5.0
_BAD_EDGE_COST = 2.5
_LONE_PRODUCT_COST = 0.5  # in all, between a brand and the head: 鞋厂
_LONG_NAME_COST = 3.0  # for a brand of over two characters, in a kind of body that seldom has one
_INNER_HEAD_COST = 2.0  # for a head word that only describes, where it might end a parent
_OUT_OF_FIELD_COST = 1.5  # for each character past the first, so that a compound yields to its parts
_LOCATION_TERM_COST = 2.5  # a branch's label is more often a place than a word
_FREQUENCY_WEIGHT = 1e-6  # it only settles ties, for the commoner words: 市政|公用事业
_FIT_WEIGHT, _WORST_FIT = 0.3, -10.0
_AUTHORITIES = (Field.GOVERNMENT, Field.PARTY, Field.COURT)
_NUMBERS, _UNLISTED = (Role.NUMBER, Role.FIXED), (Role.BRAND, Role.UNKNOWN)
_AFTER_A_NUMERAL, _ENDINGS = (Role.HEAD, Role.PARENT), (Role.HEAD, Role.FIXED)

# The stages: how far the name of the body at hand has come.
_OPEN, _PLACED, _NAMED, _DESCRIBED = range(4)

Span = tuple[int, int]
_Step = tuple[Piece, float, int]  # the piece as it stands after the others, its cost, and the stage after it


class _Path(NamedTuple):
    pieces: tuple[Piece, ...]
    stage: int
    last_role: Role | None
    is_unit: bool


_Arrival = tuple[float, _Path | None, Piece | None]  # the cost, the path before, and the last piece


class Cutter:
    def __init__(self, anatomy: Anatomy, fit: Fit, lexicon: Lexicon) -> None:
        self._anatomy, self._fit, self._lexicon = anatomy, fit, lexicon
        self._key = fold(anatomy.stem)
        self._last_head = last_word(self._key, head_words())
        self._last_field = suited(heads(self._last_head), ()).field if self._last_head else None
        # A branch is named after where it is, in any number of words.
        self._ends_as_branch = self._last_field == Field.BRANCH
        field = field_of(self._key)
        self._is_business = anatomy.is_company or field in BUSINESSES
        self._has_brands = self._is_business or field not in (Field.RESEARCH, Field.PARTY, Field.ASSOCIATION)

    def cut(self, start: int, fixed: Sequence[Span], *, may_nest: bool) -> tuple[Piece, ...]:
        """The cheapest pieces from `start` on. `fixed` stretches are pieces whatever else is cheaper.

        No cost is negative, so paths are extended cheapest first, and the first whole one wins.
        """
        size, fixed_ends = len(self._key), dict(fixed)
        queue = [(0.0, start, _OPEN)]
        best: dict[tuple[int, int], _Arrival] = {(start, _OPEN): (0.0, None, None)}  # by offset and stage
        listed: dict[int, list[Piece]] = {}
        while True:
            cost, at, stage = heappop(queue)
            least, before, last = best[at, stage]
            if cost > least:
                continue
            path = _extended(before, last, stage) if before and last else _Path((), stage, None, start > 0)
            if at == size:
                return path.pieces
            limit = min([begin for begin in fixed_ends if begin >= at], default=size) if fixed else size
            if at not in listed:
                options = [Piece(at, fixed_ends[at], Role.FIXED)] if limit == at else self._options(at, limit)
                listed[at] = options + self._parents(at, options) if may_nest else options
            for piece, price, after in self._steps(path, listed[at], at, limit):
                if piece.end == size and piece.role not in _ENDINGS and not self._anatomy.legal_form:
                    price += _HEADLESS_COST
                known = best.get((piece.end, after))
                if known is None or cost + price < known[0]:
                    best[piece.end, after] = cost + price, path, piece
                    heappush(queue, (cost + price, piece.end, after))

    def _options(self, start: int, limit: int) -> list[Piece]:
        stem = self._anatomy.stem
        return [
            *place_pieces(stem, start, limit),
            *locality_pieces(stem, start, limit),
            *listed_pieces(self._key, start, limit, self._lexicon),
        ]

    def _parents(self, start: int, options: list[Piece]) -> list[Piece]:
        """Where a parent's name could end: with a head word that begins here, or as a well-known body."""
        key, size = self._key, len(self._key)
        if not self._last_head and not self._anatomy.legal_form:
            return []
        ends = [] if self._anatomy.legal_form else [one.end for one in options if one.role == Role.HEAD]
        found = [
            Piece(start, end, Role.PARENT) for end in ends if end < size - 1 and self._may_head(start, end)
        ]
        # Such a branch's parent may go without a head: 云溪科技上海分公司.
        if key.endswith(grammar_words("firm's branch")):
            terms = (one.end for one in options if one.role == Role.TERM and start > 1)
            found += [Piece(start, end, Role.PARENT) for end in terms if place_chain(key, end)]
        for end in range(3, size - 1) if start == 0 else ():
            if (
                key[:end] in known_bodies()
                and key[end:].removesuffix("公司") not in (*grammar_words("holding"), "", "总")
                and (word := last_word(key[:end], head_words()))
            ):
                is_group = word == "集团" and bool(self._anatomy.legal_form)
                if is_group or not key.endswith(grammar_words("society")) or len(word) < 2 or word == "大学":
                    found.append(Piece(0, end, Role.PARENT))
        return found

    def _may_head(self, start: int, end: int) -> bool:
        word, key = self._key[start:end], self._key
        head = suited(heads(word), ())
        is_unit = self._last_field in DEPENDENT
        if start == 0 or (
            len(word) == 1 and word not in (*grammar_words("short parent"), *grammar_words("numbered"))
        ):
            return False
        if word.endswith(grammar_words("no parent")) or head.field in (Field.COMPANY, Field.SHOP):
            return word.endswith(grammar_words("chain")) or (
                is_unit and len(word) > 1 and not self._last_head.endswith("行")
            )
        if key.endswith(grammar_words("authority")) and not is_unit:
            return head.field in _AUTHORITIES
        return not key.endswith(grammar_words("society")) or head.field == Field.UNIVERSITY

    def _steps(self, path: _Path, listed: list[Piece], start: int, limit: int) -> list[_Step]:
        follows_numeral = path.last_role == Role.NUMBER
        steps = [
            step
            for piece in listed
            if (not follows_numeral or piece.role in _AFTER_A_NUMERAL)
            and (step := _RULES[piece.role](self, piece, path))
        ]
        return steps if follows_numeral else steps + self._brands(path, start, limit)

    def _brands(self, path: _Path, start: int, limit: int) -> list[_Step]:
        """Any stretch may be a brand, or an unknown word where no brand can stand."""
        key, terms, unlikely = self._key, term_words(), word_set("grammar_words", "no brand edge")
        brand, follows_brand = Role.BRAND, path.last_role in _UNLISTED
        is_in_place = not follows_brand and (path.stage < _NAMED or (path.is_unit and self._ends_as_branch))
        steps = []
        for end in range(start + 1, min(limit, start + LONGEST_BRAND) + 1):
            length = end - start
            cost = _BRAND_COSTS[length] + _misfit(self._fit.proper(start, end))
            if length > 2 and not self._has_brands:
                cost += _LONG_NAME_COST
            cuts_term = length > 2 and end < len(key) and key[end - 1 : end + 1] in terms  # 嘉润皮|革制品
            if cuts_term or key[start] in unlikely or key[end - 1] in unlikely:
                cost += _BAD_EDGE_COST
            if is_in_place:
                steps.append((Piece(start, end, brand), cost, _NAMED))
            elif path.stage == _NAMED and not follows_brand and length > 1:
                # A subsidiary's own, after its group's.
                steps.append((Piece(start, end, brand), cost + _LATE_PLACE_COST, _NAMED))
            else:
                steps.append((Piece(start, end, Role.UNKNOWN), cost + _STRAY_COST, _DESCRIBED))
        return steps

    def _describing(self, piece: Piece, path: _Path) -> _Step:
        start, end, role, _ = piece
        key, word = self._key, self._key[start:end]
        cost = _COSTS[role] + _LONE_CHARACTER_COST * (len(word) == 1) + _misfit(self._fit.common(start, end))
        if not self._has_brands and role == Role.GLOSSED:
            cost -= _LONG_NAME_COST
        if len(word) == 1 and path.last_role == Role.BRAND and key[end:] in head_words():
            cost = _LONE_PRODUCT_COST
        if self._is_business and word in term_words() and not is_trade_word(word):
            cost += _OUT_OF_FIELD_COST * (len(word) - 1)
        if not self._anatomy.legal_form and word in head_words():
            cost += _INNER_HEAD_COST
        if len(word) == 2 and path.is_unit and self._ends_as_branch and not key.endswith("公司"):
            cost += _LOCATION_TERM_COST
        return piece, cost - _FREQUENCY_WEIGHT * math.log1p(self._lexicon.word_count(word)), _DESCRIBED

    def _head(self, piece: Piece, path: _Path) -> _Step | None:
        if piece.end < len(self._key) or self._lacks_its_number(piece, path):
            return None
        return piece, _COSTS[piece.role] + (piece.end - piece.start == 1), _DESCRIBED

    def _parent(self, piece: Piece, path: _Path) -> _Step | None:
        if piece.start == 0:
            return piece, _KNOWN_PARENT_COST, _OPEN
        if self._lacks_its_number(piece, path) or not (path.is_unit or path.stage > _OPEN):
            return None
        return piece, _COSTS[piece.role] + (piece.end - piece.start == 1), _OPEN

    def _lacks_its_number(self, piece: Piece, path: _Path) -> bool:
        return (
            self._key[piece.start : piece.end] in grammar_words("numbered") and path.last_role not in _NUMBERS
        )

    def _mute(self, piece: Piece, path: _Path) -> _Step | None:
        earliest = _DESCRIBED if self._key[piece.start] in CONJUNCTIONS else _PLACED
        if path.stage < earliest or piece.start == len(self._key) - 1:
            return None
        return piece, _COSTS[piece.role], path.stage

    def _opener(self, piece: Piece, path: _Path) -> _Step | None:
        if piece.end == len(self._key):
            return None
        is_free = openers()[self._key[piece.start : piece.end]][1] in (Stand.SILENT, Stand.WITHIN)
        return piece, _COSTS[piece.role] + _STRAY_COST * (path.stage > _OPEN and not is_free), path.stage

    def _locality(self, piece: Piece, path: _Path) -> _Step:
        is_firm = bool(self._anatomy.legal_form)  # whose brand may well end in such a character
        cost = _COSTS[piece.role] + _LATE_PLACE_COST * is_firm
        return piece._replace(role=Role.PLACE), cost, max(path.stage, _PLACED)

    def _place(self, piece: Piece, path: _Path) -> _Step | None:
        after = max(path.stage, _PLACED)
        if not piece.places:
            return piece, _LATE_PLACE_COST, after
        if path.stage == _OPEN:
            return piece, 0.0, after
        if piece.places[0].level > Level.PREFECTURE and not piece.places[0].generic:
            return None  # this late, a small place needs its suffix
        return piece, _LATE_PLACE_COST * (1 if path.stage == _NAMED else 2), after

    def _group(self, piece: Piece, path: _Path) -> _Step:
        return piece, _COSTS[piece.role] + _STRAY_COST * (path.stage > _NAMED), _NAMED

    def _numeral(self, piece: Piece, path: _Path) -> _Step:
        return piece, _COSTS[piece.role], path.stage

    def _fixed(self, piece: Piece, path: _Path) -> _Step:
        return piece, 0.0, max(path.stage, _PLACED)


_RULES: dict[Role, Callable[[Cutter, Piece, _Path], _Step | None]] = {
    Role.OPENER: Cutter._opener,
    Role.PLACE: Cutter._place,
    Role.LOCALITY: Cutter._locality,
    Role.GROUP: Cutter._group,
    Role.FIXED: Cutter._fixed,
    Role.NUMBER: Cutter._numeral,
    Role.TERM: Cutter._describing,
    Role.LEARNT: Cutter._describing,
    Role.GLOSSED: Cutter._describing,
    Role.MUTE: Cutter._mute,
    Role.HEAD: Cutter._head,
    Role.PARENT: Cutter._parent,
}


def _extended(path: _Path, piece: Piece, stage: int) -> _Path:
    return _Path((*path.pieces, piece), stage, piece.role, path.is_unit or piece.role == Role.PARENT)


def _misfit(fit: float) -> float:
    return -_FIT_WEIGHT * (fit if fit > _WORST_FIT else _WORST_FIT)
