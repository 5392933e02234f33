"""Reading a Chinese name by the grammar: openers, places, a brand, terms and a head, perhaps under a parent.

The cheapest cut wins. A piece costs by its role and by what stands before it, and the chunker has a say.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from webon.generate.pieces import (
    DESCRIBING,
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
from webon.model.lexicon import Lexicon
from webon.names.anatomy import CONJUNCTIONS, Anatomy
from webon.names.divisions import place_chain
from webon.names.normalize import fold, is_traditional
from webon.names.terms import (
    BUSINESSES,
    DEPENDENT,
    Field,
    Head,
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
    Role.PLACE: 0.0,
    Role.LOCALITY: 5.0,
    Role.GROUP: 1.5,
    Role.FIXED: 0.0,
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
_FIT_WEIGHT, _WORST_FIT = 0.3, -10.0
_LONGEST_MINISTRY = 6
_AUTHORITIES = (Field.GOVERNMENT, Field.PARTY, Field.COURT)

Span = tuple[int, int]


class _Stage(IntEnum):
    """How far the name of the body at hand has come."""

    OPEN = 0
    PLACED = 1
    NAMED = 2
    DESCRIBED = 3


class _Path(NamedTuple):
    cost: float
    pieces: tuple[Piece, ...]


@dataclass(frozen=True)
class Reading:
    """The pieces after the parent, if there is one."""

    pieces: tuple[Piece, ...]
    head: Head | None
    field: Field  # a unit has its parent's
    parent_field: Field | None
    fields: frozenset[str]  # those that choose among the senses of its words

    @property
    def is_branch(self) -> bool:
        return self.head is not None and self.head.field == Field.BRANCH


def field_of(key: str) -> Field | None:
    """The kind of body that a simplified name shows by its ending."""
    if key.endswith("公司") and not key.endswith(("分公司", "支公司")):
        return Field.BANK if "银行" in key else Field.COMPANY
    if any(key.startswith(word) for word, (_, stand) in openers().items() if stand == Stand.PARTY):
        return Field.PARTY
    word = last_word(key, head_words())
    field = suited(heads(word), ()).field if word else None
    if (
        word == "部"
        and len(key) > _LONGEST_MINISTRY
        and is_trade_word(last_word(key[:-1], term_words()))
        and place_chain(key)
    ):
        return Field.SHOP  # 五金部
    if field not in DEPENDENT:
        return field
    earlier = (last_word(key[:end], head_words()) for end in range(len(key) - len(word), 1, -1))
    fields = (suited(heads(one), ()).field for one in earlier if len(one) > 1)
    return next((one for one in fields if one not in DEPENDENT), Field.GOVERNMENT)


class Reader:
    def __init__(self, anatomy: Anatomy, fit: Fit, lexicon: Lexicon) -> None:
        self._anatomy, self._fit, self._lexicon = anatomy, fit, lexicon
        self._key = fold(anatomy.stem)
        self._last_head = last_word(self._key, head_words())
        field = field_of(self._key)
        self._is_business = anatomy.is_company or field in BUSINESSES
        self._has_brands = self._is_business or field not in (Field.RESEARCH, Field.PARTY, Field.ASSOCIATION)

    def cut(self, start: int, fixed: Sequence[Span], *, may_nest: bool) -> tuple[Piece, ...]:
        """The cheapest pieces from `start` on. `fixed` stretches are pieces whatever else is cheaper."""
        size, fixed_ends = len(self._key), dict(fixed)
        paths: list[dict[_Stage, _Path]] = [{} for _ in range(size + 1)]
        paths[start][_Stage.OPEN] = _Path(0.0, ())
        for at in range(start, size):
            if not paths[at]:
                continue
            limit = min((begin for begin in fixed_ends if begin >= at), default=size)
            options = (
                [Piece(at, fixed_ends[at], Role.FIXED)]
                if limit == at
                else [*self._options(at, limit, paths[at])]
            )
            if may_nest:
                options += self._parents(at, options)
            for stage, (cost, pieces) in paths[at].items():
                for option in options:
                    if step := self._step(option, stage, pieces, start > 0):
                        piece, price, after = step
                        known = paths[piece.end].get(after)
                        if known is None or cost + price < known.cost:
                            paths[piece.end][after] = _Path(cost + price, (*pieces, piece))
        return min(paths[size].values(), key=self._total).pieces

    def _total(self, path: _Path) -> float:
        lacks_head = path.pieces[-1].role not in (Role.HEAD, Role.FIXED) and not self._anatomy.legal_form
        return path.cost + _HEADLESS_COST * lacks_head

    def reading(self, pieces: tuple[Piece, ...]) -> Reading:
        key, last = self._key, pieces[-1]
        parent_field = field_of(key[: pieces[0].start]) or Field.COMPANY if pieces[0].start else None
        script = (
            {Field.TAIWAN} if is_traditional(self._anatomy.stem) or self._anatomy.region == "tw" else set()
        )
        rows = heads(key[last.start :]) if last.role in (Role.HEAD, Role.FIXED) else ()
        under = {parent_field} if parent_field else set()
        head = suited(rows, script | under) if rows else None
        if head is None or (self._anatomy.legal_form and head.field not in BUSINESSES):
            is_public = (
                head is None
                and pieces[0].role == Role.OPENER
                and openers()[key[pieces[0].start : pieces[0].end]][1] == Stand.SILENT
            )
            field = Field.ASSOCIATION if is_public else Field.COMPANY
        elif head.field in DEPENDENT or (parent_field and key.endswith(grammar_words("no parent"))):
            field = parent_field or (Field.HOSPITAL if Field.HOSPITAL in head.fields else Field.GOVERNMENT)
        else:
            field = head.field if key[last.start :] != "部" else field_of(key) or head.field
        return Reading(pieces, head, field, parent_field, frozenset({field, *script}))

    def _options(self, start: int, limit: int, stages: dict[_Stage, _Path]) -> Iterator[Piece]:
        stem = self._anatomy.stem
        yield from place_pieces(stem, start, limit, must_be_plain=_Stage.OPEN not in stages)
        yield from locality_pieces(stem, start, limit)
        yield from listed_pieces(stem, start, limit, self._lexicon)
        for end in range(start + 1, min(limit, start + LONGEST_BRAND) + 1):
            yield Piece(start, end, Role.BRAND)

    def _parents(self, start: int, options: list[Piece]) -> list[Piece]:
        """Where a parent's name could end: with a head word that begins here, or as a well-known body."""
        key, size = self._key, len(self._key)
        if not self._last_head and not self._anatomy.legal_form:
            return []
        ends = [] if self._anatomy.legal_form else [one.end for one in options if one.role == Role.HEAD]
        found = [
            Piece(start, end, Role.PARENT) for end in ends if end < size - 1 and self._may_head(start, end)
        ]
        if self._key.endswith(
            grammar_words("firm's branch")
        ):  # its parent may go without a head: 云溪科技上海分公司
            terms = (one.end for one in options if one.role == Role.TERM and start > 1)
            found += [Piece(start, end, Role.PARENT) for end in terms if place_chain(key, end)]
        for end in range(3, size - 1) if start == 0 else ():
            is_own_ending = key[end:].removesuffix("公司") in (*grammar_words("holding"), "", "总")
            if (
                key[:end] in known_bodies()
                and not is_own_ending
                and (word := last_word(key[:end], head_words()))
            ):
                is_group = word == "集团" and bool(self._anatomy.legal_form)
                if is_group or not key.endswith(grammar_words("society")) or len(word) < 2 or word == "大学":
                    found.append(Piece(0, end, Role.PARENT))
        return found

    def _may_head(self, start: int, end: int) -> bool:
        word, key = self._key[start:end], self._key
        head = suited(heads(word), ())
        is_unit = suited(heads(self._last_head), ()).field in DEPENDENT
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

    def _step(
        self, piece: Piece, stage: _Stage, before: tuple[Piece, ...], is_unit: bool
    ) -> tuple[Piece, float, _Stage] | None:
        """The piece as it stands after the others, its cost, and the stage that it leads to."""
        start, end, role, _ = piece
        is_last, is_lone = end == len(self._key), end - start == 1
        if before and before[-1].role == Role.NUMBER and role not in (Role.HEAD, Role.PARENT):
            return None
        is_unit = is_unit or any(one.role == Role.PARENT for one in before)
        if role == Role.BRAND:
            cost = _BRAND_COSTS[end - start] - _FIT_WEIGHT * max(_WORST_FIT, self._fit.proper(start, end))
            cost += _LONG_NAME_COST * (end - start > 2 and not self._has_brands)
            cost += _BAD_EDGE_COST * self._has_bad_edge(start, end)
            follows_brand = bool(before) and before[-1].role in (Role.BRAND, Role.UNKNOWN)
            if (stage < _Stage.NAMED or self._is_location(is_unit)) and not follows_brand:
                return piece, cost, _Stage.NAMED
            if stage == _Stage.NAMED and not follows_brand and not is_lone:
                return piece, cost + _LATE_PLACE_COST, _Stage.NAMED  # a subsidiary's own, after its group's
            return piece._replace(role=Role.UNKNOWN), cost + _STRAY_COST, _Stage.DESCRIBED
        cost = _COSTS[role]
        if role in DESCRIBING:
            cost += _LONE_CHARACTER_COST * is_lone - _FIT_WEIGHT * max(
                _WORST_FIT, self._fit.common(start, end)
            )
            cost -= _LONG_NAME_COST * (role == Role.GLOSSED and not self._has_brands)
            if is_lone and before and before[-1].role == Role.BRAND and self._key[end:] in head_words():
                cost = _LONE_PRODUCT_COST
            if role == Role.TERM and self._is_business and end - start > 1:
                word = self._key[start:end]
                cost += (
                    _OUT_OF_FIELD_COST
                    * (end - start - 1)
                    * (word in term_words() and not is_trade_word(word))
                )
            cost += _INNER_HEAD_COST * (not self._anatomy.legal_form and self._key[start:end] in head_words())
            cost += _LOCATION_TERM_COST * (
                end - start == 2 and self._is_location(is_unit) and not self._key.endswith("公司")
            )
            return piece, cost, _Stage.DESCRIBED
        if role == Role.HEAD:
            needs_number = self._key[start:end] in grammar_words("numbered")
            is_numbered = bool(before) and before[-1].role in (Role.NUMBER, Role.FIXED)
            return (
                (piece, cost + is_lone, _Stage.DESCRIBED) if is_last and is_numbered >= needs_number else None
            )
        if role == Role.PARENT:
            if self._key[start:end] in grammar_words("numbered") and before[-1].role not in (
                Role.NUMBER,
                Role.FIXED,
            ):
                return None
            if start == 0:
                return piece, _KNOWN_PARENT_COST, _Stage.OPEN
            return (piece, cost + is_lone, _Stage.OPEN) if is_unit or stage > _Stage.OPEN else None
        if role == Role.MUTE:
            return (
                (piece, cost, stage)
                if (stage >= (_Stage.DESCRIBED if self._key[start] in CONJUNCTIONS else _Stage.PLACED))
                and not (is_lone and is_last)
                else None
            )
        if role == Role.OPENER:
            is_free = openers()[self._key[start:end]][1] in (Stand.SILENT, Stand.WITHIN)
            if is_last:
                return None
            return piece, cost + _STRAY_COST * (stage > _Stage.OPEN and not is_free), stage
        if role == Role.LOCALITY:
            is_firm = bool(self._anatomy.legal_form)  # whose brand may well end in such a character
            return (
                piece._replace(role=Role.PLACE),
                cost + _LATE_PLACE_COST * is_firm,
                max(stage, _Stage.PLACED),
            )
        if role == Role.PLACE:
            if not piece.places:
                return piece, _LATE_PLACE_COST, max(stage, _Stage.PLACED)
            late = (stage > _Stage.OPEN) + (stage == _Stage.DESCRIBED or (stage == _Stage.PLACED))
            return piece, _LATE_PLACE_COST * late, max(stage, _Stage.PLACED)
        if role == Role.GROUP:
            return piece, cost + _STRAY_COST * (stage > _Stage.NAMED), _Stage.NAMED
        return piece, cost, max(stage, _Stage.PLACED) if role == Role.FIXED else stage

    def _has_bad_edge(self, start: int, end: int) -> bool:
        """Whether a brand would take in a suffix, or with its third character cut a term: 嘉润皮|革制品."""
        key, unlikely = self._key, grammar_words("no brand edge")
        cuts_term = end - start > 2 and key[end - 1 : end + 1] in term_words() and end < len(key)
        return key[start] in unlikely or key[end - 1] in unlikely or cuts_term

    def _is_location(self, is_unit: bool) -> bool:
        """A branch is named after where it is, in any number of words."""
        return is_unit and bool(self._last_head) and suited(heads(self._last_head), ()).field == Field.BRANCH
