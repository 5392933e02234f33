"""Which of CC-CEDICT's glosses are an organization's own name, whole."""

import re
from functools import lru_cache

from webon.names import cedict
from webon.names.anatomy import dissect
from webon.names.english import LEGAL_WORDS, exact_key, match_key, plain_words, stem
from webon.names.normalize import fold
from webon.names.tables import word_set
from webon.names.terms import head_words, last_word, listed_english
from webon.names.well_known import known_body

_DESCRIPTION = re.compile(r" (?:in|at) [A-Z]\w+$")  # "Yuelu Academy in Changsha"
_CUES = {kind: word_set("text_words", kind) for kind in ("ORG", "PER", "LOC", "OTHER")}
_BODY_WORDS = _CUES["ORG"] | word_set("english_words", "head") | LEGAL_WORDS


@lru_cache(maxsize=4096)
def glossed_names(name: str) -> tuple[str, ...]:
    """A town, a person or a book may share the name, and a gloss may be dated, cut short or simply wrong."""
    if fold(name) not in cedict.headwords() or cedict.place_names(name) or cedict.meanings(name):
        return ()
    names = cedict.proper_names(name)
    if body := known_body(fold(dissect(name).stem)):
        return tuple(english for english in names if match_key(english) == match_key(body.english))[:1]
    return tuple(english for english in names if _names_a_body(name, english))


def source_entry(name: str, english: str) -> cedict.CedictEntry:
    entries = cedict.entries(name)
    return next((entry for entry in entries if exact_key(english) in exact_key(entry.line)), entries[0])


def _names_a_body(name: str, english: str) -> bool:
    entry = source_entry(name, english)
    gloss = next((gloss for gloss in entry.glosses if english in gloss), english)
    # In "Suzhou or Soochow University" the first name borrows its last word from the second.
    if cedict.is_person(entry) or (
        re.match(rf"{re.escape(english)} or [A-Z]", gloss) and not _has_body_word(english)
    ):
        return False
    if _DESCRIPTION.search(english) and not name.endswith("分校"):
        return False
    head = last_word(fold(name), head_words())
    if len(head) > 1 and len(name) > len(head):
        wanted = {stem(word) for sense in listed_english(head) for word in plain_words(sense)}
        is_firm = head.endswith(("公司", "集团", "银行"))
        return is_firm or _has_body_word(english) or bool(wanted & set(map(stem, plain_words(english))))
    if _has_body_word(english.rpartition(" of ")[0] or english) and " " in english:
        return True
    described = plain_words(" ".join(entry.glosses).replace(english, ""))
    return next((kind for word in described for kind in _CUES if word in _CUES[kind]), "") == "ORG"


def _has_body_word(english: str) -> bool:
    return not _BODY_WORDS.isdisjoint(plain_words(english))
