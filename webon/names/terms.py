"""The terminology tables: descriptive words, and the head words that end the name of a body or a unit."""

import re
from collections.abc import Collection, Iterator
from enum import StrEnum
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from webon.names.tables import rows_in, word_set

LONGEST_TERM = 14
_TRADE_TABLES = ("trades", "products", "shops", "finance", "taiwan")


class Field(StrEnum):
    """A kind of body. A word's sense may depend on it."""

    COMPANY = "company"
    SHOP = "shop"
    BANK = "bank"
    COURT = "court"
    GOVERNMENT = "government"
    PARTY = "party"
    HOSPITAL = "hospital"
    SCHOOL = "school"
    UNIVERSITY = "university"
    RESEARCH = "research"
    ASSOCIATION = "association"
    UNIT = "unit"  # inside a parent, whose kind it takes
    BRANCH = "branch"  # likewise, and named after its location
    TAIWAN = "taiwan"  # not a kind of body, but any name in traditional script


BUSINESSES = frozenset((Field.COMPANY, Field.SHOP, Field.BANK))
DEPENDENT = frozenset((Field.UNIT, Field.BRANCH))


class Placing(StrEnum):
    """Where English puts a head word."""

    LAST = "last"  # Fruit Store
    OF = "of"  # Department of Chemistry
    FOR = "for"
    WHOLE = "whole"  # it has its own subject: Organization Department


class Wording(NamedTuple):
    """How a descriptive word is put: as the last one, the usual way first, and before another."""

    senses: tuple[str, ...]
    attributive: str
    fields: frozenset[str]  # where it holds; empty for the usual wording


class Head(NamedTuple):
    senses: tuple[str, ...]
    field: Field
    placing: Placing
    fields: frozenset[str]  # the parent's kinds under which it holds; empty for the usual one


_Row = TypeVar("_Row", Wording, Head)


@cache
def _rows(folder: str) -> dict[str, list[tuple[str, ...]]]:
    by_word: dict[str, list[tuple[str, ...]]] = {}
    for row in rows_in(folder, 5):
        by_word.setdefault(row[0], []).append(row)
    return by_word


@cache
def term_words() -> Collection[str]:
    return _rows("terms").keys()


@cache
def head_words() -> Collection[str]:
    return _rows("heads").keys()


@lru_cache(maxsize=16384)
def wordings(word: str) -> tuple[Wording, ...]:
    """Every row of a simplified word."""
    return tuple(
        Wording(tuple(english.split(" | ")), attributive, frozenset(fields.split()))
        for _, english, attributive, fields, *_ in _rows("terms").get(word, ())
    )


@lru_cache(maxsize=16384)
def heads(word: str) -> tuple[Head, ...]:
    return tuple(
        Head(tuple(english.split(" | ")), Field(field), Placing(placing), frozenset(fields.split()))
        for _, english, field, placing, fields, _ in _rows("heads").get(word, ())
    )


def suited(rows: tuple[_Row, ...], fields: Collection[str]) -> _Row:
    """The row for a name in these fields, or else the usual one."""
    if len(rows) == 1:
        return rows[0]
    return max(rows, key=lambda row: (len(row.fields.intersection(fields)), not row.fields))


@lru_cache(maxsize=16384)
def is_trade_word(word: str) -> bool:
    """Whether a business may be expected to use the term, and not only a school, an office or a society."""
    return any(row[-1] in _TRADE_TABLES for row in _rows("terms").get(word, ()))


def listed_english(word: str) -> Iterator[str]:
    """All that the tables give for a word, in any field."""
    for wording in wordings(word):
        yield from filter(None, (*wording.senses, wording.attributive))
    for head in heads(word):
        yield from head.senses


def last_word(key: str, words: Collection[str]) -> str:
    """The longest of the words that the simplified text ends with, or ""."""
    ending = key[-LONGEST_TERM:]
    while ending and ending not in words:
        ending = ending[1:]
    return ending


def has_head_noun(english: str) -> bool:
    """Whether the English has a noun that can head a name, as Academy can and Sciences cannot."""
    return not _head_nouns().isdisjoint(english.replace("Centre", "Center").split())


@cache
def _head_nouns() -> frozenset[str]:
    senses = (sense for rows in _rows("heads").values() for row in rows for sense in row[1].split(" | "))
    nouns = frozenset(re.split(" (?:of|for) ", sense)[0].split()[-1] for sense in senses)
    return nouns | {word.title() for word in word_set("english_words", "head")}
