"""Variant characters, put into the forms that the tables and the model know."""

from functools import lru_cache

from webon.names.normalize import HAN, HAN_RANGES, fold, from_japanese, is_traditional
from webon.names.patterns import lazy_pattern
from webon.names.tables import mapping

_REPEATED = lazy_pattern(f"([{HAN_RANGES}])[々〻]")


@lru_cache(maxsize=64)
def standard_characters(name: str) -> str:
    """As long as the name, and in its script: 𠮷野家 is 吉野家, and 佐々木 is 佐佐木."""
    if "々" in name or "〻" in name:
        name = _REPEATED.sub(r"\1\1", name)
    mapped = "".join(map(_standard, name))
    if mapped == name or is_traditional("".join(char for char in name if _standard(char) == char)):
        return mapped
    return "".join(old if old == new else fold(new) for old, new in zip(name, mapped, strict=True))


@lru_cache(maxsize=8192)
def _standard(char: str) -> str:
    if not HAN.match(char) or char.encode("gb2312", "ignore") or char.encode("big5", "ignore"):
        return char
    standard = mapping("variants").get(char) or (char if fold(char) != char else from_japanese(char))
    return standard if len(standard) == 1 else char


def is_japanese_form(char: str) -> bool:
    return char not in mapping("variants") and _standard(char) != char
