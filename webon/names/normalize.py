"""Normal forms of Chinese names. Script conversion only ever makes keys, never text to show or read."""

import re
import sys
import unicodedata
from functools import cache, lru_cache
from typing import Any

from webon.errors import InvalidNameError
from webon.names.markup import without_markup

MAX_NAME_LENGTH = 200
HAN_RANGES = "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
HAN = re.compile(f"[{HAN_RANGES}]")

_PUNCTUATION = str.maketrans("【〔〖[{】〕〗]}‧・•∙—–―‐−’‘", "((((()))))····-----''", '“”"《》〈〉「」『』')
SURROGATE = re.compile("[\ud800-\udfff]")
_STRAY_SPACE = re.compile(r"(?<![A-Za-z0-9.,&]) | (?![A-Za-z0-9&])")


def check_name(name: str) -> str:
    """The name trimmed, or an error that says why it cannot be looked up."""
    name = _check_text(name)
    if not HAN.search(normalize(name if name.isalnum() else without_markup(name))):
        raise InvalidNameError(f"the name {name!r} has no Chinese character")
    return name


def check_english_name(name: str) -> str:
    """As `check_name`, for a name to be put into Chinese."""
    name = _check_text(name)
    if HAN.search(name) or not re.search("[A-Za-z]", normalize(name)):
        raise InvalidNameError(f"the name {name!r} is not written in Latin letters")
    return name


def _check_text(name: str) -> str:
    name = name.strip()
    if len(name) > MAX_NAME_LENGTH:
        raise InvalidNameError(f"the name has {len(name)} characters; the limit is {MAX_NAME_LENGTH}")
    if SURROGATE.search(name):
        raise InvalidNameError("the name holds bytes that are not valid text; pass it as UTF-8")
    if not normalize(name):
        raise InvalidNameError("the name is blank")
    return name


@lru_cache(maxsize=64)
def normalize(name: str) -> str:
    """Half-width forms, round brackets, no quotes or invisible characters, spaces only in Latin text."""
    text = " ".join(unicodedata.normalize("NFKC", name).translate(_PUNCTUATION).split())
    if not text.isprintable():
        text = "".join(char for char in text if char.isprintable())
    return _STRAY_SPACE.sub("", re.sub("[\ufe00-\ufe0f\U000e0100-\U000e01ef]", "", text))


def fold(text: str) -> str:
    """Simplified script, character for character, so that offsets carry over."""
    return _folded_name(text) if len(text) <= MAX_NAME_LENGTH else _folded_page(text)


@lru_cache(maxsize=1024)
def _folded_name(text: str) -> str:
    return text.translate(_SIMPLIFIED)


def _folded_page(text: str) -> str:
    """Many times as fast as `str.translate`."""
    import numpy as np

    table, codes = _simplified_codes(), np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    folded = table.take(codes)
    if not folded.all():
        for code in set(codes[folded == 0].tolist()):
            table[code] = ord(_SIMPLIFIED[code])
        folded = table.take(codes)
    return str(folded.tobytes(), "utf-32-le", "surrogatepass")


@cache
def _simplified_codes() -> Any:
    """By code point; 0 until the character is met."""
    import numpy as np

    return np.zeros(sys.maxunicode + 1, "<u4")


def name_key(name: str) -> str:
    """Equal for spellings of one name that differ in script, width, case or spacing."""
    return fold(normalize(name)).casefold().replace(" ", "")


def is_traditional(text: str) -> bool:
    """Whether some character belongs to traditional script alone (乾 belongs to both)."""
    folded = fold(text)
    changed = (old for old, new in zip(text, folded, strict=True) if old != new)
    return folded != text and any(not char.encode("gb2312", "ignore") for char in changed)


def other_script(name: str) -> str:
    """The name as pages in the other script would write it, for searching."""
    return str(_converter("t2s" if is_traditional(name) else "s2tw").convert(name))


def as_written(text: str, name: str, key: str) -> str:
    """The text with each stretch of the key put back as the name has it. The two are equally long."""

    def original(match: re.Match[str]) -> str:
        start = -1 if match[0] in name else key.find(match[0])
        return match[0] if start < 0 else name[start : start + len(match[0])]

    return text if key == name else re.sub(f"[{HAN_RANGES}]+", original, text)


def from_japanese(char: str) -> str:
    """The traditional form of a character that Japan has simplified."""
    return str(_converter("jp2t").convert(char))


@cache
def _converter(direction: str) -> Any:
    import opencc

    return opencc.OpenCC(direction)


class _SimplifiedTable(dict[int, str]):
    """A `str.translate` table filled as characters are met."""

    def __missing__(self, code: int) -> str:
        char = chr(code)
        simplified = _converter("t2s").convert(char) if HAN.match(char) else char
        self[code] = simplified if len(simplified) == 1 else char
        return self[code]


_SIMPLIFIED = _SimplifiedTable()
