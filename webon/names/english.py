"""Comparing English names."""

import re
import unicodedata

from webon.names.tables import word_set

_WORD = re.compile(r"[^\W_]+")
_LEGAL_WORDS = "co|company|corp|corporation|inc|incorporated|limited|ltd|llc|plc|coltd|joint stock|liability"
_LEGAL_TAIL = re.compile(f"(?: (?:{_LEGAL_WORDS}))+$")

STOP_WORDS = word_set("english_words", "stop")


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


def plain_words(name: str) -> list[str]:
    """Lower-case words without accents, punctuation or a leading article."""
    text = unaccented(name).casefold().replace("&", " and ").replace("centre", "center")
    words = _WORD.findall(text)
    return words[1:] if len(words) > 1 and words[0] == "the" else words


def exact_key(name: str) -> str:
    """Equal for spellings that differ only in case, accents, spacing or punctuation."""
    return "".join(plain_words(name))


def match_key(name: str) -> str:
    """Like `exact_key`, and blind to the trailing legal form too."""
    return _LEGAL_TAIL.sub("", " ".join(plain_words(name))).replace(" ", "")
