"""Readings of Chinese names. Always pass the name as written: folding the script changes some readings."""

import json
import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from webon.names import cedict
from webon.names.english import exact_key
from webon.names.normalize import HAN, fold
from webon.names.tables import mapping

UNREADABLE = "?"  # stands for a character with no known reading
_LONGEST_WORD = 5
_PINYIN = re.compile(
    r"(?:(?:[zcs]h|w(?!i)|[b-df-hj-np-tx-z']|^)(?:[iu]?(?:ang|eng|ong|a[ino]?|e[in]?|ou?)|ing?|un|ui|iu|i|u)){1,4}"
)
_TONE_MARKS = re.compile("[\u0300\u0301\u0304\u030c\u0302]")


@cache
def _character_table() -> dict[str, str]:
    # Importing pypinyin would also load its phrases, which cost more than the rest of a look-up.
    spec = find_spec("pypinyin")
    assert spec and spec.origin
    table: dict[str, str] = json.loads(Path(spec.origin).with_name("pinyin_dict.json").read_bytes())
    return table


@cache
def readings(char: str) -> tuple[str, ...]:
    """A character's toneless readings, the likeliest in a name first; empty if it has none."""
    toned = unicodedata.normalize("NFD", _character_table().get(str(ord(char)), ""))
    listed = unicodedata.normalize("NFC", _TONE_MARKS.sub("", toned)).split(",")
    in_names = mapping("readings").get(char) or mapping("readings").get(fold(char), "")
    return tuple(dict.fromkeys(filter(None, [in_names, *listed])))


@lru_cache(maxsize=4096)
def syllables(text: str) -> tuple[str, ...]:
    """One toneless syllable a character. A character without a reading stands for itself."""
    key, listed = fold(text), mapping("readings")
    result: list[str] = []
    while (start := len(result)) < len(text):
        words = cedict.headwords().prefixes(text[start : start + _LONGEST_WORD])
        for end in range(min(len(text), start + _LONGEST_WORD), start + 1, -1):
            if own := listed.get(key[start:end]):
                result += own.split()
                break
            if text[start:end] in words and (reading := _dictionary_reading(text[start:end])):
                result += reading
                break
        else:
            result.append((readings(text[start]) or (text[start],))[0])
    return tuple(result)


@lru_cache(maxsize=8192)
def _dictionary_reading(word: str) -> list[str]:
    reading = cedict.entries(word)[0].syllables
    return reading if len(reading) == len(word) and all(map(HAN.match, word)) else []


def join_syllables(parts: tuple[str, ...] | list[str]) -> str:
    """One capitalized word, with an apostrophe before an inner a, e or o: Xi'an."""
    word = ""
    for part in parts:
        part = UNREADABLE if HAN.match(part) else part
        word += f"'{part}" if word[-1:].islower() and len(part) and part[0] in "aeo" else part
    return word[:1].upper() + word[1:]


def is_pinyin(word: str) -> bool:
    """Whether a lower-case word could be one to four syllables of pinyin."""
    return bool(_PINYIN.fullmatch(word))


def romanize(text: str) -> str:
    """The text as one pinyin word, or a place's conventional spelling (Shaanxi, Harbin)."""
    return mapping("places").get(fold(text)) or join_syllables(syllables(text))


def is_romanization(text: str, english: str) -> bool:
    """Whether the English is nothing but the text's pinyin."""
    return exact_key(english) == exact_key("".join(syllables(text)))
