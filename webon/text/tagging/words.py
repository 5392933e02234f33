"""Chinese running text as tokens and words. jieba's dictionary supplies the words and their word classes."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from webon.names.normalize import HAN_RANGES, fold
from webon.names.segmenter import general_tokenizer, word_classes
from webon.text.tagging.spans import Span

LATIN = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿＡ-Ｚａ-ｚ"
NAME_DOTS = "·•‧・∙･"

# Stands for any token but a Chinese character, so that jieba sees one character a token.
_OTHER = "\ufffc"
_NOT_HAN = re.compile(f"[^{HAN_RANGES}]")
_TOKEN = re.compile(rf"[{LATIN}][{LATIN}\d]*|\d+(?:[.,]\d+)*|\S")


@dataclass(frozen=True)
class JiebaDictionary:
    """jieba's dictionary. `classes` holds its part-of-speech tags: nr for people, ns for places."""

    classes: dict[str, str]
    counts: dict[str, int]
    tokenizer: Any


@cache
def vocabulary() -> JiebaDictionary:
    tokenizer = general_tokenizer()
    return JiebaDictionary(word_classes(), tokenizer.FREQ, tokenizer)


def chinese_tokens(text: str) -> list[Span]:
    """Single characters, Latin words and numbers. Spaces are left out, so segmented text reads the same."""
    return [Span(*match.span()) for match in _TOKEN.finditer(text)]


def characters(text: str, tokens: list[Span]) -> str:
    """One simplified character a token."""
    return fold(_NOT_HAN.sub(_OTHER, "".join([text[start] for start, _ in tokens])))


@lru_cache(maxsize=16)  # a sentence is cut for the tagger, and again for pairing
def segment(chars: str) -> tuple[str, ...]:
    """The words of a string from `characters`. A word the dictionary lacks falls into single characters."""
    route: dict[int, tuple[float, int]] = {}
    tokenizer = vocabulary().tokenizer
    tokenizer.calc(chars, tokenizer.get_DAG(chars), route)
    words, start = [], 0
    while start < len(chars):
        words.append(chars[start : route[start][1] + 1])
        start += len(words[-1])
    return tuple(words)
