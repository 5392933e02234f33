"""The English of a place's name and of its suffix. CC-CEDICT is not asked: it misreads 石鼓 and 民乐."""

import re
from functools import cache, lru_cache
from itertools import pairwise

from webon.names.divisions.division import Level
from webon.names.normalize import HAN_RANGES, fold
from webon.names.patterns import lazy_pattern
from webon.names.pinyin import join_syllables, readings
from webon.names.tables import mapping, rows

_LONGEST_READING = 3
_DIRECTIONS = {"东": "East", "西": "West", "南": "South", "北": "North", "中": "Middle"}
_ORDINALS = {"一": "1st", "二": "2nd", "三": "3rd"} | {
    char: f"{n}th" for n, char in enumerate("四五六七八九", 4)
}
_RUNS = lazy_pattern(f"([{HAN_RANGES}]+)|([^{HAN_RANGES}]+)")


@cache
def generics() -> dict[str, tuple[Level, str]]:
    """Each suffix with its usual level and its English."""
    return {suffix: (Level[level], english) for suffix, level, english in rows("divisions/generics")}


@cache
def peoples_pattern() -> str:
    """Matches the ethnic groups before a suffix. Only a long name can go without 族: 哈萨克自治州."""
    names = mapping("divisions/peoples")
    long_names = "|".join(name for name in names if len(name) > 2 or name in ("蒙古", "锡伯"))
    return f"(?:(?:{'|'.join(names)}|各)族|{long_names})+"


@lru_cache(maxsize=512)
def generic_english(suffix: str) -> str:
    """The English of a suffix, with any ethnic groups that open it: Tujia and Miao Autonomous County."""
    if not suffix or suffix in generics():
        return generics()[suffix][1] if suffix else ""
    groups = re.match(peoples_pattern(), suffix)
    assert groups
    peoples = mapping("divisions/peoples")
    names = [peoples[name] for name in re.findall("|".join(sorted(peoples, key=len)[::-1]), groups[0])]
    listed = " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    return f"{listed} {generic_english(suffix[groups.end() :])}".strip()


@lru_cache(maxsize=8192)
def pinyin_word(text: str) -> str:
    """One ASCII word, with the readings that characters have in place names."""
    return join_syllables(_syllables(text))


def pinyin_words(text: str) -> str:
    """Words of two syllables, the last of three if one is left over. Letters and digits stay as written."""
    words = []
    for han, other in _RUNS.findall(text):
        parts = _syllables(han)
        cuts = [*range(0, max(len(parts) - 1, 1), 2), len(parts)]
        words += [other.strip(), *(join_syllables(parts[start:end]) for start, end in pairwise(cuts))]
    return " ".join(filter(None, words))


def street_name(stem: str) -> str:
    """A street's name before "Road". A direction or number is a word only after two syllables: 云中路."""
    last = fold(stem[-1])
    if len(stem) == 1 and last in _DIRECTIONS:
        return _DIRECTIONS[last]
    if len(stem) > 2 and (part := _DIRECTIONS.get(last) or _ORDINALS.get(last)):
        return f"{street_name(stem[:-1])} {part}"
    customary = mapping("divisions/customary").get(fold(stem)) if len(stem) > 2 else None  # 乌鲁木齐路
    return customary or pinyin_words(stem)


def _syllables(text: str) -> list[str]:
    key, own, shared = fold(text), mapping("divisions/readings"), mapping("readings")
    result: list[str] = []
    while (start := len(result)) < len(text):
        words = (key[start:end] for end in range(min(len(key), start + _LONGEST_READING), start, -1))
        known = next(filter(None, (own.get(word) or (word[1:] and shared.get(word)) for word in words)), "")
        result += known.split() or (readings(text[start]) or (text[start],))[:1]
    return [syllable.replace("ü", "u").replace("ê", "e") for syllable in result]
