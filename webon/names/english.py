"""English names as text: words, stems, capitals and keys for comparing."""

import re
import unicodedata
from functools import lru_cache

from webon.names.tables import word_set

LEGAL_WORDS = word_set("english_words", "legal") | word_set("english_words", "limited")
STOP_WORDS = word_set("english_words", "stop")

_WORD = re.compile(r"[^\W_]+")
_LEGAL_WORDS = "|".join(sorted(LEGAL_WORDS | word_set("english_words", "legal part"))).replace("_", " ")
_LEGAL_ENDS = frozenset(re.split("[ |]", _LEGAL_WORDS))
_LEGAL_TAIL = re.compile(f"(?: (?:{_LEGAL_WORDS}))+$")
_WRITTEN_LEGAL_TAIL = re.compile(rf"(?:[\s.,]+(?:{_LEGAL_WORDS})\b)+[\s.,]*$", re.IGNORECASE)
_ENDING = re.compile(r"(?<=...)(?:ically|icals?|ations?|ional|ions?|ials?|ies|ics?|ing|als?|es|[sey])$")
_AMPERSAND = re.compile(r"(?<=\w\w)&|&(?=\w\w)|(?<!\w)&|&(?!\w)")  # but not that of A&M
_FIRST_LETTER = re.compile(r"(?<![\w'])[a-z]")
_TOKEN = re.compile(
    r"No\. ?\d+|\w+&\w+|(?:[A-Z]\.){2,}|\b(?:St|Dr)\.|[^\W_]+(?:['-][^\W_]+)*(?:(?<=s)')?|,", re.IGNORECASE
)


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


def plain_words(name: str) -> list[str]:
    """Lower-case words without accents, punctuation or a leading article."""
    text = unaccented(name).casefold().replace("&", " and ").replace("centre", "center")
    words = text.split() if text.replace(" ", "").isalnum() else _WORD.findall(text)
    return words[1:] if len(words) > 1 and words[0] == "the" else words


def exact_key(name: str) -> str:
    """Equal for spellings that differ only in case, accents, spacing or punctuation."""
    return "".join(plain_words(name))


@lru_cache(maxsize=1024)
def match_key(name: str) -> str:
    """Like `exact_key`, and blind to the trailing legal form too."""
    words = plain_words(name)
    if words and words[-1] in _LEGAL_ENDS:
        return _LEGAL_TAIL.sub("", " ".join(words)).replace(" ", "")
    return "".join(words)


@lru_cache(maxsize=65536)
def stem(word: str) -> str:
    """A rough stem of a lower-case word, so that Agriculture and Agricultural meet."""
    word = unaccented(word).removesuffix("'s").replace("centre", "center")
    if len(word) > 4:
        word = _ENDING.sub("", word)
    return word[:9]


def title_case(text: str) -> str:
    """Capitals on all but stop words. A word that has capitals already keeps its form."""
    words = text.split()
    return " ".join(
        word if not word.islower() or (index and word in STOP_WORDS) else _FIRST_LETTER.sub(_upper, word)
        for index, word in enumerate(words)
    )


def _upper(match: re.Match[str]) -> str:
    return match[0].upper()


def strip_legal_form(name: str) -> tuple[str, str]:
    """The name without its trailing legal form, and that form as written."""
    ending = _WRITTEN_LEGAL_TAIL.search(name)
    return (name[: ending.start()], ending[0]) if ending and ending.start() else (name, "")


def content_words(name: str) -> tuple[list[str], list[str]]:
    """The words that carry meaning, and the stop words or comma before each ("" if none)."""
    words, glues, pending = [], [], []
    for token in _TOKEN.findall(_AMPERSAND.sub(" and ", name) if "&" in name else name):
        if token == "," or (token.lower() in STOP_WORDS and token != "A"):
            pending.append(token.lower())
        else:
            words.append(token)
            glues.append(" ".join(pending) if len(words) > 1 else "")
            pending = []
    return words, glues
