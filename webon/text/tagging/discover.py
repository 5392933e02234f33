"""The organizations that a set of pages mentions."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from webon.files.pages import Page
from webon.names import cedict
from webon.names.anatomy import dissect
from webon.names.divisions import place_chain
from webon.names.normalize import HAN, HAN_RANGES, fold, name_key, normalize
from webon.names.places import countries
from webon.names.terms import head_words, last_word, term_words
from webon.names.well_known import group_brands, known_body
from webon.text.tagging import gazetteer
from webon.text.tagging.mending import whole_names
from webon.text.tagging.tagger import Tagger, Taggers
from webon.text.tagging.words import segment, vocabulary

_SHORTEST, _LONGEST = 4, 40
_SURE = 0.5  # the tagger's belief in a name; set by hand
_POSTCODE = re.compile(r"\d{6,}")
# No name runs over a clause's end, or over a space beside a Chinese character.
_CLAUSE = re.compile(r"(?:[^\s，。；！？,;!?|]|(?<=[A-Za-z]) (?=[A-Za-z])){2,}[，。；！？]?")
_WELL_FORMED = re.compile(rf"[A-Za-z{HAN_RANGES}](?:[\w·&、 -]|\([{HAN_RANGES}]{{2,8}}\))+")
# PDF files often hold a bold line several times over: 公公公公司司司司.
_STUTTER = re.compile(r"(\D)\1\1")
_BRANCH, _PARENT = (
    re.compile("[分支](?:公司|行|局|院|校)$"),
    re.compile("公司|银行|证券|保险|集团|局|大学|院|学校|[中小]学"),
)
_PLURAL = re.compile(r"[\d两多]家|上市公司$|子公司$(?<!电子公司)")


def organizations(pages: Iterable[Page]) -> Iterator[str]:
    """Each organization once, as it was first written. References such as 该公司 are left out."""
    tagger = Taggers().chinese
    seen: set[str] = set()
    for page in pages:
        for clause in dict.fromkeys(_CLAUSE.findall(_POSTCODE.sub("\n", f"{page.title}\n{page.text}"))):
            # Tagging is by far the dearest step, and most clauses cannot hold a name that would be kept.
            for name in _sure_names(clause, tagger) if _may_hold_one(fold(clause)) else ():
                if (key := name_key(name)) not in seen and _is_whole(key):
                    seen.add(key)
                    yield normalize(name)


def _sure_names(clause: str, tagger: Tagger) -> Iterator[str]:
    tagging = tagger.tag(clause)
    index = {token.start: at for at, token in enumerate(tagging.tokens)}
    for start, end, kind in whole_names(clause, tagging):
        opening = tagging.marginals.get(index.get(start, -1))
        is_cut = any(name.start < start < name.end for name in tagging.names)  # by us, and for a reason
        # The end of a name is checked by its last word, so the doubt lies in where it starts.
        if kind == "ORG" and (is_cut or (opening and sum(opening["B"] + opening["S"]) >= _SURE)):
            yield clause if end == len(clause) and _is_cut_off(clause, start) else clause[start:end]


def _is_cut_off(line: str, start: int) -> bool:
    """Whether a line is one company's name, of which the tagger missed the first characters."""
    rest = fold(line[:start])
    is_word = _is_common(rest) if len(rest) > 1 else vocabulary().classes.get(rest, "n")[0] in "pcvdru"
    return 0 < start <= 2 and all(map(HAN.match, rest)) and not is_word and fold(line).endswith("有限公司")


@cache
def _keywords() -> re.Pattern[str]:
    return re.compile("|".join(sorted(gazetteer.ORGANIZATION_ENDINGS)))


@cache
def _listed() -> dict[str, str]:
    return {name: kind for name, kind in gazetteer.chinese_names().items() if kind == "ORG"}


def _may_hold_one(clause: str) -> bool:
    if _keywords().search(clause, _SHORTEST // 2):
        return True
    return any(name.type == "ORG" for name in gazetteer.chinese_finder().find(clause))


def _is_whole(key: str) -> bool:
    if key in _listed() or (known_body(key) and len(key) > 2):
        return True
    if (
        not _SHORTEST <= len(key) <= _LONGEST
        or not _WELL_FORMED.fullmatch(key)
        or _STUTTER.search(key)
        or _PLURAL.search(key)
        or _is_common(key)
    ):
        return False
    opens_with_a_name = any(key[:size] in gazetteer.chinese_names() for size in (2, 3, 4))
    if key.startswith(tuple(gazetteer.word_class("pointer"))) and not opens_with_a_name:
        return False
    stem = re.sub(r"\(.{2,8}\)$", "", key)
    return _has_head(stem) and not (_is_bare_unit(key) or _is_bare_branch(stem) or _is_description(stem))


def _has_head(key: str) -> bool:
    """体系, 网站 and 团队 only look as if they ended in one."""
    if key.endswith(tuple(gazetteer.word_class("not a head"))):
        return False
    ending = last_word(key, gazetteer.ORGANIZATION_ENDINGS | {"合伙企业"})
    if len(ending) == 1 and ending in gazetteer.word_class("weak head"):
        return len(last_word(key, head_words())) > 1 or key.endswith(tuple(gazetteer.word_class("head")))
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
    places = place_chain(key)
    opener = next(
        (
            key[:end]
            for end in (4, 3, 2)
            if key[:end] in countries() or key[:end] in gazetteer.word_class("scope")
        ),
        "",
    )
    start = max(len(opener), places[-1].end if places and places[0].is_listed else 0)
    if (start and not key.endswith(tuple(gazetteer.word_class("any")))) or (
        key.endswith(("有限公司", "总公司", "集团公司")) and start
    ):
        return False
    rest = key[start:].removesuffix(
        last_word(key, head_words()) or last_word(key, gazetteer.ORGANIZATION_ENDINGS)
    )
    rest = dissect(key[start:]).stem if dissect(key).legal_form else rest
    words = segment(rest)
    if dissect(key).legal_form:  # a brand may be an ordinary word, but it is no trade
        return all(word in term_words() for word in words)
    return all(
        word in term_words() or word in "与和及" or (len(word) > 1 and _is_common(word)) for word in words
    ) and not any(key[:end] in group_brands() for end in (2, 3, 4))


def _is_bare_unit(key: str) -> bool:
    """Hundreds of universities have a 外国语学院, so without its parent it names none of them."""
    if not key.endswith(("学院", "系")) or key.startswith(("国", "中")):
        return False
    words = segment(key)
    subjects = [words[-1].removesuffix("学院"), *words[:-1]]
    return all(
        word in ("", "与", "和") or (len(word) > 1 and _is_common(word)) for word in subjects if word != "系"
    )


def _is_common(word: str) -> bool:
    return word in cedict.headwords() and not cedict.entries(word)[0].is_proper
