"""Writing a found name out cleanly. Only spacing, case and punctuation are ever repaired."""

import re
from collections.abc import Sequence
from itertools import pairwise

from webon.extract.sentences import Token
from webon.extract.vocabulary import Vocabulary
from webon.names.english import STOP_WORDS, strip_legal_form
from webon.names.pinyin import is_pinyin
from webon.names.tables import mapping

# Set by hand, against 1 for each repair.
_LEGAL_FORM_MERIT, _CAPITALS_FAULT, _COMMA_MERIT = 3, 2, 0.2
_SPACES = re.compile(r"\s+")


def written(tokens: Sequence[Token], vocabulary: Vocabulary) -> str:
    name = strip_legal_form(" ".join(token.text for token in tokens))[0]
    is_shouted = name.isupper() and any(vocabulary.kind(token.lower) for token in tokens)
    text = ""
    for at, token in enumerate(tokens):
        word = _recased(token, at, vocabulary) if is_shouted or token.text.islower() else token.text
        text += (_tidy_gap(tokens[at - 1], token) if at else "") + word
    text += ")" * (text.count("(") - text.count(")"))
    name, legal_form = strip_legal_form(text)
    return name + _tidy_legal_form(legal_form)


def _recased(token: Token, at: int, vocabulary: Vocabulary) -> str:
    if token.lower in STOP_WORDS and at and (len(token.text) > 1 or token.text.islower()):
        return token.lower
    if token.text.islower() and at and not token.gap.endswith(" "):
        return token.text  # Hi-tech
    is_known = vocabulary.is_ordinary(token.lower) or vocabulary.is_place(token.lower) or token.lower == "the"
    is_word = is_known or len(token.text) > 4 or is_pinyin(token.lower)
    return token.text.capitalize() if is_word or token.text.islower() else token.text


def _tidy_gap(before: Token, token: Token) -> str:
    gap = _SPACES.sub(" ", token.gap)
    if "&" in (before.text, token.text):
        return "" if not gap and max(len(before.text), len(token.text)) < 3 else " "
    gap = re.sub(r" ?, ?", ", ", re.sub(r" ?\( ?", " (", re.sub(r" ?\) ?", ") ", gap))).replace(") ,", "),")
    if gap == "." and len(token.text) > 1 and len(before.text) > 1:
        return ". "
    return _SPACES.sub(" ", gap)


def _tidy_legal_form(legal_form: str) -> str:
    forms = mapping("english_legal_forms")
    words = [forms.get(word, word.title()) for word in re.findall("[a-z]+", legal_form.lower())]
    if not words:
        return ""
    opening = ", " if legal_form.lstrip(" .").startswith(",") and words[0] in ("Inc.", "Ltd.", "LLC") else " "
    return opening + " ".join(words).replace(". L", "., L").replace(". I", "., I")


def polish(tokens: Sequence[Token], english: str) -> float:
    """How well a spelling was written on its page: the fewer repairs it needed, the better."""
    name = strip_legal_form(" ".join(token.text for token in tokens))[0]
    restored = sum(token.start == before.end and token.gap == " " for before, token in pairwise(tokens))
    stray_case = sum(
        word.islower() != (word.lower() in STOP_WORDS) for word in name.split()[1:] if word.isalpha()
    )
    return (
        _LEGAL_FORM_MERIT * bool(strip_legal_form(english)[1])
        - _CAPITALS_FAULT * name.isupper()
        - restored
        - min(2, stray_case)
        + _COMMA_MERIT * ("," in english)
    )
