"""The pieces that the grammar cuts a Chinese name into, and every piece that may begin at a point."""

import math
import re
from collections.abc import Iterator
from enum import Enum, IntEnum, auto
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from webon.model.lexicon import Lexicon
from webon.model.phrases import Kind
from webon.names import cedict
from webon.names.anatomy import CONJUNCTIONS, INNER_LEGAL_FORM
from webon.names.chunker import Chunking
from webon.names.divisions import Division, place_chain
from webon.names.normalize import fold
from webon.names.numbers import bare_number
from webon.names.table_words import table_prefixes
from webon.names.tables import mapping, rows, word_set, word_tuple
from webon.names.terms import LONGEST_TERM, head_words, last_word, term_words
from webon.names.well_known import group_brands

LONGEST_BRAND = 6
ATTESTED = 3  # different training names that must agree on a translation; set by hand
_LONGEST_LEARNT = 4
_NO_CHANCE = 1e-4


class Role(IntEnum):
    OPENER = auto()  # 中国, 中共, 财团法人
    PLACE = auto()
    LOCALITY = auto()  # shaped like a town or a street; it becomes a place if it is chosen
    GROUP = auto()  # a well-known brand
    BRAND = auto()  # any other stretch where a brand may stand
    FIXED = auto()  # a number, Latin text, or the user's own entry
    NUMBER = auto()  # a bare numeral before a head word
    TERM = auto()
    LEARNT = auto()  # in no table, but the training names agree on it
    GLOSSED = auto()  # only CC-CEDICT has it
    UNKNOWN = auto()
    MUTE = auto()  # a conjunction, or a word that English does without
    HEAD = auto()
    PARENT = auto()  # the end of a parent's name


DESCRIBING = frozenset((Role.TERM, Role.LEARNT, Role.GLOSSED))


class Piece(NamedTuple):
    start: int
    end: int
    role: Role
    places: tuple[Division, ...] = ()


class Stand(Enum):
    """Where English puts an opener."""

    BEFORE = "before"
    WITHIN = "within"
    PARTY = "party"
    STATE = "state"
    SILENT = "silent"


@cache
def openers() -> dict[str, tuple[str, Stand]]:
    return {chinese: (english, Stand(stand)) for chinese, english, stand in rows("openers")}


@cache
def grammar_words(kind: str) -> tuple[str, ...]:
    return word_tuple("grammar_words", kind)


class Fit:
    """The chunker's log chance that a stretch is ordinary words, or one place or brand."""

    def __init__(self, chunking: Chunking) -> None:
        begins, continues = chunking.proper_begins, chunking.proper_continues
        common = [math.log(1 - one - two + _NO_CHANCE) for one, two in zip(begins, continues, strict=True)]
        self._common = [0.0, *accumulate(common)]
        # Places and brands are often taken for each other, so they share their chances.
        self.opening = [math.log(chance + _NO_CHANCE) for chance in begins]
        self.inside = [math.log(chance + _NO_CHANCE) for chance in continues]
        self._inside = [0.0, *accumulate(self.inside)]

    def common(self, start: int, end: int) -> float:
        return self._common[end] - self._common[start]

    def proper(self, start: int, end: int) -> float:
        return self.opening[start] + self._inside[end] - self._inside[start + 1]


def listed_pieces(key: str, start: int, limit: int, lexicon: Lexicon) -> list[Piece]:
    """The pieces that some table or the lexicon knows, from `start` up to `limit` at most."""
    pieces = []
    number = bare_number(key[:limit], start)
    if number and _opens_head(key, number[0]) and key[start : number[0] + 1] not in term_words():  # not 五金
        pieces.append(Piece(start, number[0], Role.NUMBER))
    text = key[start:limit][:LONGEST_TERM]
    words = {text[0], *table_prefixes(text), *cedict.headwords().prefixes(text)}
    for word in sorted(words.union(lexicon.prefixes(text[:_LONGEST_LEARNT]))):
        end = start + len(word)
        if (brand := group_brands().get(word)) and key.startswith(brand.cues or "", end):
            pieces.append(Piece(start, end, Role.GROUP))
        roles = _roles(word, lexicon)
        if word in grammar_words("numbered") and not _follows_number(key, start):
            roles = [role for role in roles if role != Role.HEAD]
        if key.endswith(grammar_words("founded")) and key[max(0, start - 1) : end] in grammar_words(
            "founder"
        ):
            roles = [Role.MUTE]  # the 立 of a library that a township runs
        for role in roles:
            pieces.append(Piece(start, end, role))
    return pieces


@lru_cache(maxsize=16384)
def _roles(word: str, lexicon: Lexicon) -> list[Role]:
    """What a word may be, wherever it stands."""
    is_opener, is_head = word in openers(), word in head_words()
    roles = [Role.OPENER] * is_opener + [Role.HEAD] * is_head
    if word in CONJUNCTIONS or word in grammar_words("mute"):
        roles.append(Role.MUTE)
    elif word in term_words() or (is_head and len(word) > 1):
        roles.append(Role.TERM)
    elif len(word) == 1 or is_opener:
        pass
    elif word in mapping("places"):
        roles.append(Role.PLACE)
    elif len(word) <= _LONGEST_LEARNT and _is_attested_word(word, lexicon):
        roles.append(Role.LEARNT)
    elif word in cedict.headwords() and cedict.meanings(word):
        roles.append(Role.GLOSSED)
    return roles


def _follows_number(key: str, at: int) -> bool:
    return at > 0 and (key[at - 1].isdigit() or bare_number(key, at - 1) is not None)


def _opens_head(key: str, at: int) -> bool:
    """Only a short head, as a firm's brand may well end in a numeral."""
    return any(key[at:end] in head_words() for end in range(at + 1, at + 4))


def _is_attested_word(word: str, lexicon: Lexicon) -> bool:
    best = next(iter(lexicon.senses(word)), None)
    return (
        best is not None and best.kind == Kind.MODIFIER and best.count >= ATTESTED and not _ends_in_head(word)
    )


def _ends_in_head(word: str) -> bool:
    return len(word) > 2 and bool(last_word(word, head_words()))


def place_pieces(stem: str, start: int, limit: int) -> Iterator[Piece]:
    """The chain of divisions from `start`, and each shorter one."""
    chain = place_chain(stem[:limit], start)
    for count in range(1, len(chain) + 1):
        yield Piece(start, chain[count - 1].end, Role.PLACE, tuple(chain[:count]))


def locality_pieces(stem: str, start: int, limit: int) -> Iterator[Piece]:
    """What would be a town, a village or a street if the name ended with it."""
    key, suffixes = fold(stem), word_set("grammar_words", "locality")
    if suffixes.isdisjoint(key[start + 2 : start + LONGEST_BRAND]) or key[start : start + 2] in openers():
        return
    for end in range(start + 3, min(limit, start + LONGEST_BRAND) + 1):
        if key[end - 1] in suffixes:
            chain = place_chain(stem[:end], start)
            if len(chain) == 1 and chain[0].end == end:
                yield Piece(start, end, Role.LOCALITY, tuple(chain))


def inner_company_end(key: str) -> int:
    """The end of the last legal form that has a unit's or an outlet's name after it, or 0."""
    ends = (match.end() for match in INNER_LEGAL_FORM.finditer(key))
    return max((end for end in ends if re.search(r"\w", key[end:])), default=0)
