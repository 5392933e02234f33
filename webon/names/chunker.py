"""The CRF chunker of Yang et al. (2009): location, name, modifier and keyword chunks."""

import threading
from enum import StrEnum
from functools import lru_cache
from itertools import repeat
from operator import add
from pathlib import Path
from typing import NamedTuple

import pycrfsuite

from webon.names import cedict
from webon.names.anatomy import DIVISIONS, KEYWORDS
from webon.names.divisions import place_chain
from webon.names.places import is_place
from webon.names.table_words import table_prefixes
from webon.names.terms import head_words, term_words


class Label(StrEnum):
    """The CRF's tags are these values after B, where a chunk begins, or I."""

    LOCATION = "L"
    NAME = "N"
    MODIFIER = "M"
    KEYWORD = "K"


LONGEST_PLACE = 7


class Chunk(NamedTuple):
    start: int
    end: int
    label: Label


class Chunking(NamedTuple):
    """With, for each character, the chance that a place or a brand begins there, and that one goes on."""

    chunks: list[Chunk]
    proper_begins: list[float]
    proper_continues: list[float]


def features(key: str, is_company: bool) -> list[list[str]]:
    """The paper's templates over the uni-, bi- and trigrams that touch each simplified character.

    C: the characters; W: they are a word; L: a place; SK: a keyword; SL: a place's suffix; P: position.
    Ours besides: T and H, a term or a head word of the tables; D, a division of the opening chain.
    """
    size, padded, words = len(key), f"^^{key}$$", cedict.headwords()
    company = str(int(is_company))
    rows = [
        [
            f"C-1={padded[i + 1]}",
            f"C0={key[i]}",
            f"C1={padded[i + 3]}",
            f"C-2C-1={padded[i : i + 2]}",
            f"C-1C0={padded[i + 1 : i + 3]}",
            f"C0C1={padded[i + 2 : i + 4]}",
            f"C1C2={padded[i + 3 : i + 5]}",
            f"C-2C-1C0={padded[i : i + 3]}",
            f"C-1C0C1={padded[i + 1 : i + 4]}",
            f"C0C1C2={padded[i + 2 : i + 5]}",
            f"P={min(i, 7)}{company}",
            f"P-={min(size - i, 7)}{company}",
        ]
        for i in range(size)
    ]
    for start in range(size):
        stretch = key[start : start + LONGEST_PLACE]
        for gram in sorted({*words.prefixes(stretch), *table_prefixes(stretch)}):
            for offset, names in _lexical_features(gram):
                if 0 <= start + offset < size:
                    rows[start + offset] += names
    for division in place_chain(key):
        for at in range(division.start, min(size, division.end + 1)):
            part = "first" if at == division.start else "after" if at == division.end else "inside"
            rows[at].append(f"D={part}{bool(division.generic):d}")
    return rows


@lru_cache(maxsize=16384)
def _lexical_features(gram: str) -> list[tuple[int, list[str]]]:
    """What the gram is, as told to each of its characters and to its two neighbours."""
    length = len(gram)
    known = length > 1 and gram in cedict.headwords()
    tests = (
        "W" * (known and length < 5),
        "L" * (known and is_place(gram)),
        "T" * (gram in term_words()),
        "H" * (gram in head_words()),
        "SK" * (gram in KEYWORDS),
        "SL" * (gram in DIVISIONS),
    )
    passed = list(filter(None, tests))
    return [(at, [f"{test}{length}:{at}" for test in passed]) for at in range(-1, length + 1) if passed]


class Chunker:
    def __init__(self, path: Path) -> None:
        self._tagger = pycrfsuite.Tagger()
        self._tagger.open(str(path))
        self._lock = threading.Lock()
        self._tags = set(self._tagger.labels())

    def chunk(self, key: str, is_company: bool) -> Chunking:
        with self._lock:  # the tagger holds one name at a time
            tags = self._tagger.tag(features(key, is_company))
            begins, continues = (
                list(
                    map(add, self._chances(side + Label.NAME, key), self._chances(side + Label.LOCATION, key))
                )
                for side in "BI"
            )
        chunks: list[Chunk] = []
        for index, (side, label) in enumerate(tags):
            goes_on = side == "I" and chunks and chunks[-1].label == label
            chunks.append(Chunk(chunks.pop().start if goes_on else index, index + 1, Label(label)))
        return Chunking(chunks, begins, continues)

    def keyword_breaks(self, key: str, is_company: bool) -> list[float]:
        """For each character, the chance that a keyword ends before it and another chunk begins."""
        with self._lock:
            self._tagger.set(features(key, is_company))
            keyword = map(add, *(self._chances(side + Label.KEYWORD, key) for side in "BI"))
            begins = map(sum, zip(*(self._chances("B" + label, key) for label in Label), strict=True))
            return [ended * begun for ended, begun in zip((0.0, *keyword), begins, strict=False)]

    def _chances(self, tag: str, key: str) -> list[float]:
        if tag not in self._tags:
            return [0.0] * len(key)
        return list(map(self._tagger.marginal, repeat(tag), range(len(key))))
