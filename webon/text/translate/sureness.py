"""Which names are forced on the engine. It can correct none of them, so only the sure ones are."""

from functools import cache

from webon.answer import Answer
from webon.names.anatomy import dissect
from webon.names.divisions import Level, division_named, place_chain
from webon.names.english import exact_key
from webon.names.normalize import fold, normalize
from webon.names.places import countries
from webon.text.tagging.words import vocabulary

# All set by hand.
_SOUND_FIND, _WELL_KNOWN = 0.5, 0.8
_LEAST_GENERATED = 0.15
_HOUSEHOLD_WORD = 2000  # occurrences in jieba's corpus; London and Paris have more, Berlin and Madrid fewer


def reason_to_leave(answer: Answer, kind: str) -> str:
    """Why the name is left to the engine; empty if it is to be protected."""
    if answer.origin == "dictionary":
        return ""
    if (kind == "LOC" and _every_engine_knows(answer)) or exact_key(answer.english) in _countries():
        return "every engine knows it"
    if answer.origin == "found":
        return "" if answer.confidence >= _SOUND_FIND else "a weak find"
    if answer.doubts:
        return "it has doubts"
    if kind != "ORG" or answer.confidence >= _WELL_KNOWN:
        return ""
    if answer.generator != "llm" and not _is_chinese_body(answer.name):
        return "it may have an English name of its own"
    return "" if answer.confidence >= _LEAST_GENERATED else "a weak guess"


def _every_engine_knows(answer: Answer) -> bool:
    """And an engine may write "American" or "Britain", as the sentence needs."""
    division = division_named(answer.name)
    is_province = division and division.level == Level.PROVINCE
    is_place = answer.evidence and answer.evidence[0].backend == "cedict"
    is_common = is_place and vocabulary().counts.get(fold(answer.name), 0) >= _HOUSEHOLD_WORD
    return bool(is_province or is_common)


def _is_chinese_body(name: str) -> bool:
    """Only for one of those is a translation likely to be the name."""
    name = normalize(name)
    places = place_chain(name)
    is_registered = dissect(name).legal_form not in ("", "株式会社")
    return (
        is_registered
        or bool(places and places[0].is_listed)
        or fold(name).startswith(("中国", "中华", "全国"))
    )


@cache
def _countries() -> frozenset[str]:
    return frozenset(exact_key(word) for words in countries().values() for word in words)
