"""Whether a stretch that was tagged as an organization is the whole name of one, by its own characters."""

import re
from functools import cache

from webon.names import cedict
from webon.names.anatomy import CONJUNCTIONS, dissect
from webon.names.divisions import place_chain
from webon.names.glossed_bodies import glossed_names
from webon.names.normalize import HAN_RANGES
from webon.names.places import countries
from webon.names.tables import word_tuple
from webon.names.terms import head_words, last_word, term_words
from webon.names.well_known import group_brands, known_body, opens_with_group_brand
from webon.text.tagging import gazetteer
from webon.text.tagging.words import segment

_SHORTEST, _LONGEST = 4, 40
_WELL_FORMED = re.compile(rf"[A-Za-z{HAN_RANGES}](?:[\w·&、 -]|\([{HAN_RANGES}]{{2,8}}\))+")
# PDF files often hold a bold line several times over, and pages a title twice: 公公公公司司司司.
_STUTTER = re.compile(r"(\D)\1\1|(.{6,}).*\2$")
_UNIVERSITY = re.compile(".{2,8}大学(?=..)")  # before its unit
_BRANCH = re.compile("[分支](?:公司|行|局|院|校)$")
_PARENT = re.compile("公司|银行|证券|保险|人寿|集团|局|大学|院|学校|[中小]学")
_PLURAL = re.compile(
    r"[\d一两多百]家|\d所|[十三四五]大(?![学道])|上市公司$|[与和及]公司$|子公司$(?<!电子公司)|(?i:xx)"
)


def is_self_evident(key: str) -> bool:
    """Whether its own words show that it is a name, however little the tagger believes it."""
    if _is_listed(key) or dissect(key).legal_form:
        return True
    if university := _UNIVERSITY.match(key):
        start = university.end()
    elif not (start := _after_divisions(key)):
        return False  # after a country, such words are as often a description: 韩国电池工厂
    reached = {start}
    for end in range(start + 1, len(key) + 1):
        words = (key[at:end] for at in list(reached))
        if any(word in term_words() or word in head_words() or word in CONJUNCTIONS for word in words):
            reached.add(end)
    return len(key) in reached


def _is_listed(key: str) -> bool:
    return len(key) > 2 and bool(known_body(key) or (key in _listed() and glossed_names(key)))


@cache
def _listed() -> frozenset[str]:
    return frozenset(name for name, kind in gazetteer.chinese_names().items() if kind == "ORG")


def _after_divisions(key: str) -> int:
    """Where the Chinese divisions that open the key end; 0 unless the first is a listed one."""
    places = place_chain(key)
    return places[-1].end if places and places[0].is_listed else 0


def _after_places(key: str) -> int:
    openers = (
        end
        for end in range(6, 1, -1)
        if key[:end] in countries() or key[:end] in gazetteer.word_class("scope")
    )
    return max(next(openers, 0), _after_divisions(key))


def is_whole(key: str) -> bool:
    if _is_listed(key):
        return True
    if (
        not _SHORTEST <= len(key) <= _LONGEST
        or not _WELL_FORMED.fullmatch(key)
        or _STUTTER.search(key)
        or _PLURAL.search(key)
        or is_common(key)
    ):
        return False
    opens_with_a_name = any(key[:size] in gazetteer.chinese_names() for size in (2, 3, 4))
    if key.startswith(word_tuple("text_words", "pointer")) and not opens_with_a_name:
        return False
    stem = re.sub(r"\(.{2,8}\)$", "", key)
    return _has_head(stem) and not (_is_bare_unit(key) or _is_bare_branch(stem) or _is_description(stem))


def _has_head(key: str) -> bool:
    """体系, 网站 and 团队 only look as if they ended in one."""
    if key.endswith(word_tuple("text_words", "not a head")):
        return False
    ending = last_word(key, gazetteer.ORGANIZATION_ENDINGS | {"合伙企业"})
    if len(ending) == 1 and ending in gazetteer.word_class("weak head"):
        is_unit = ending == "系" and ("大学" in key or "学院" in key)
        return (
            is_unit or len(last_word(key, head_words())) > 1 or key.endswith(word_tuple("text_words", "head"))
        )
    return bool(ending)


def _is_bare_branch(key: str) -> bool:
    """陕西分公司 does not say whose."""
    branch = _BRANCH.search(key)
    if not branch:
        return False
    is_brand = any(key[:end] in group_brands() or known_body(key[:end]) for end in range(2, len(key)))
    return not is_brand and not _PARENT.search(key, 2, branch.start())


def _is_description(key: str) -> bool:
    """Ordinary words alone, as in 小额贷款公司 and 韩国汽车公司, say what a body is and not which."""
    start, anatomy = _after_places(key), dissect(key)
    if start and (
        key.endswith(("总公司", "集团公司"))
        or anatomy.legal_form
        or not key.endswith(word_tuple("text_words", "any"))
    ):
        return False
    if anatomy.legal_form:  # a brand may be an ordinary word, but it is no trade
        return all(word in term_words() for word in segment(anatomy.stem))
    head = last_word(key, head_words()) or last_word(key, gazetteer.ORGANIZATION_ENDINGS)
    words = segment(key[start:].removesuffix(head))
    is_ordinary = all(
        word in term_words() or word in "与和及" or (len(word) > 1 and is_common(word)) for word in words
    )
    return is_ordinary and not opens_with_group_brand(key)


def _is_bare_unit(key: str) -> bool:
    """Hundreds of universities have a 外国语学院, so without its parent it names none of them."""
    if not key.endswith(("学院", "系")) or key.startswith(("国", "中")):
        return False
    words = segment(key)
    subjects = [words[-1].removesuffix("学院"), *words[:-1]]
    return all(
        word in ("", "与", "和") or (len(word) > 1 and is_common(word)) for word in subjects if word != "系"
    )


def is_common(word: str) -> bool:
    return word in cedict.headwords() and not cedict.entries(word)[0].is_proper
