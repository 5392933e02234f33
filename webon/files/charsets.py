"""Telling encodings apart by which reading makes the likeliest text.

General detectors need hundreds of bytes, and a list may be one short name. Most GBK is also valid Big5,
so only knowing which characters and words are common settles it.
"""

import codecs
import math
import re
from collections import Counter
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from webon.errors import UnclearInputError, WebonError
from webon.names.normalize import HAN, fold

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
# Files labelled with a narrow charset routinely use its superset.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "utf-8-sig": "utf-8"}
_CANDIDATES = ("utf-8", "gb18030", "cp950", "big5hkscs", "utf-16-le", "utf-16-be", "cp1252")
_RUN = re.compile(rb"[\x80-\xff](?:[\x30-\x7e]?[\x80-\xff])*[\x30-\x7e]?")
_SCORED_BYTES = 4096
_ADVICE = "save it as UTF-8, or pass --encoding if the command has it"

# Costs are negative natural logarithms of a rough probability.
_ASCII_COST, _PUNCTUATION_COST, _ACCENT_COST, _RARE_COST, _JUNK_COST = 3.5, 7.0, 9.0, 17.0, 25.0
_WORD_BONUS = 4.0
_UTF8_BONUS = 4.0  # it is the usual encoding, and seldom valid by chance
_CLEAR_MARGIN = 3.0
_WORST_MEAN_COST = 13.0
_PUNCTUATION = re.compile("[\u3000-\u3011\uff01-\uff5e\u2010-\u2026\xa0·]")
_ACCENTED_IN_WORD = re.compile("(?<=[A-Za-z])[À-ɏ]|[À-ɏ](?=[A-Za-z])")
_JUNK = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")


def codec_named(name: str) -> str:
    try:
        "".encode(name)
        codec = codecs.lookup(name).name
    except (LookupError, ValueError) as error:
        raise WebonError(f"unknown encoding {name!r}; try utf-8, utf-16, gb18030 or big5") from error
    return _SUPERSETS.get(codec, codec)


def marked_encoding(head: bytes) -> str | None:
    return next((codec for mark, codec in _MARKS if head.startswith(mark)), None)


def is_chinese_utf8(data: bytes) -> bool:
    """Other encodings all but never yield three Chinese characters of valid UTF-8 by chance."""
    try:
        return len(HAN.findall(data.decode()[:_SCORED_BYTES])) >= 3
    except UnicodeDecodeError:
        return False


def guess_encoding(sample: bytes, label: str, declared: str | None = None) -> str:
    """The encoding of bytes that have no mark. What a page `declared` only settles a close call."""
    if b"\0" in sample:
        if sample.count(b"\0") * 100 > len(sample) or not is_chinese_utf8(sample):
            return _likeliest(sample[:_SCORED_BYTES], ("utf-16-le", "utf-16-be", "utf-8"), label, declared)
        return "utf-8"
    if sample.isascii():
        return declared if declared and not declared.startswith("utf") else "utf-8"
    try:
        text = sample.decode()
    except UnicodeDecodeError:
        pass
    else:
        # A very short GBK text can be valid UTF-8 too: 茅台 is.
        if len(sample) - len(text) >= 6 or not _decodes(sample, "gb18030"):
            return "utf-8"
    if len(sample) > _SCORED_BYTES:
        sample = b" ".join(_RUN.findall(sample))[:_SCORED_BYTES]
    return _likeliest(sample, (*_CANDIDATES, declared) if declared else _CANDIDATES, label, declared)


def _likeliest(sample: bytes, candidates: tuple[str, ...], label: str, declared: str | None) -> str:
    readings: dict[str, str] = {}
    for codec in candidates:
        readings.setdefault(sample.decode(codec, "replace"), codec)
    costs = {text: _cost(text) for text in readings}
    if _decodes(sample, "utf-8"):
        costs[sample.decode("utf-8", "replace")] -= _UTF8_BONUS
    best, *others = sorted(costs, key=costs.__getitem__)
    close = [text for text in (best, *others) if costs[text] - costs[best] < _CLEAR_MARGIN]
    plausible = _is_plausible(best, costs[best])
    if declared and _decodes(sample, declared):
        chinese = plausible and HAN.search(best)
        if not chinese or sample.decode(declared, "replace") in close:
            return declared
    if not plausible:
        if readings[best] == "utf-8" and b"\0" not in sample:
            return "utf-8"
        raise WebonError(f"{label} is not text in UTF-8, UTF-16, GBK or Big5; {_ADVICE}")
    if len(close) > 1:
        rivals = " or ".join(f"{readings[text]} ({text.strip()[:20]})" for text in close)
        choices = {readings[text]: f"{readings[text]}: {text.strip()[:20]}" for text in close}
        raise UnclearInputError(f"{label} could be {rivals}; {_ADVICE}", "encoding", choices)
    return readings[best]


def _decodes(sample: bytes, codec: str) -> bool:
    try:
        codecs.getincrementaldecoder(codec)().decode(sample)
    except UnicodeError:
        return False
    return True


def _is_plausible(text: str, cost: float) -> bool:
    plain = sum(char.isascii() and not _JUNK.match(char) for char in text)
    return cost - plain * _ASCII_COST <= (len(text) - plain) * _WORST_MEAN_COST


def _cost(text: str) -> float:
    character_costs, words = _chinese_statistics()
    folded = fold(text)
    cost = len(_ACCENTED_IN_WORD.findall(text)) * (_ACCENT_COST - _RARE_COST)
    for position, char in enumerate(folded):
        if _JUNK.match(char):
            cost += _JUNK_COST
        elif char.isascii():
            cost += _ASCII_COST
        elif _PUNCTUATION.match(char):
            cost += _PUNCTUATION_COST
        else:
            cost += character_costs.get(char, _RARE_COST)
            if folded[position : position + 2] in words:
                cost -= _WORD_BONUS
    return cost


@cache
def _chinese_statistics() -> tuple[dict[str, float], frozenset[str]]:
    """Each character's cost, and the two-character words, from jieba's word list."""
    package = find_spec("jieba")
    assert package and package.origin
    counts: Counter[str] = Counter()
    words = set()
    with Path(package.origin).with_name("dict.txt").open(encoding="utf-8") as lines:
        for line in lines:
            word, count, _ = line.split(" ")
            if len(word) == 2:
                words.add(word)
            if len(word) <= 2:
                for char in word:
                    counts[char] += int(count)
    total = counts.total()
    costs = {char: min(math.log(total / count), _RARE_COST) for char, count in counts.items()}
    return costs, frozenset(words)
