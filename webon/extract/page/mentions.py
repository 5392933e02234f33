"""Where our name stands on a page, and whether it is a name by itself there or part of a longer one."""

import re
from enum import IntEnum
from typing import NamedTuple

from webon.names import cedict
from webon.names.anatomy import KEYWORDS, dissect
from webon.names.divisions import division_named, place_chain
from webon.names.normalize import HAN_RANGES, name_key
from webon.names.patterns import lazy_pattern
from webon.names.places import countries, is_place
from webon.names.sightings import sightings
from webon.names.tables import word_tuple
from webon.names.terms import head_words, last_word
from webon.names.well_known import group_brands, known_bodies

_H = f"[{HAN_RANGES}]"
_HEADS = "|".join(sorted(word for word in KEYWORDS if len(word) > 1))
_FREE_BEFORE, _FREE_AFTER, _PREFIXES, _PAGE_WORDS, _INTRODUCERS = (
    word_tuple("chinese_words", kind) for kind in ("before", "after", "prefix", "page", "introducer")
)
_BEFORE = lazy_pattern(rf"{_H}{{1,8}}\Z")
_WRAPPED_BEFORE = lazy_pattern(rf"\(({_H}{{1,8}}) ?\n ?\Z")
_LONGER = lazy_pattern(
    rf"(?:\({_H}{{2,6}}\))?[{HAN_RANGES}0-9]{{0,18}}?(?:{_HEADS}|[系部局处科所院会社馆站厂室])"
)
_ONLY_LEGAL_FORM = re.compile("(?:股份)?(?:有限)?(?:责任)?公司")
_BRACKETED_PLACE = lazy_pattern(rf"\(({_H}{{2,4}})\)")
_MARKER = re.compile(r"(?<![0-9])([0-9]{1,2}|[¹²³⁴⁵⁶⁷⁸⁹])[\s.、:()]*$")
_PLAIN_DIGITS = str.maketrans("¹²³⁴⁵⁶⁷⁸⁹", "123456789")
_ORGANIZATION = lazy_pattern(
    rf"(?:{_HEADS}|{_H}[系局所院社厂会部店行]|合伙|合伙企业)(?:\({_H}{{2,6}}\))?\)?$"
)


class Edge(IntEnum):
    """What the characters before a name make of it."""

    FREE = 0
    DOUBTFUL = 1  # an ordinary word, which may also be a brand, or another body, which may be its parent
    JOINED = 2


class Mention(NamedTuple):
    start: int
    end: int
    left: str  # characters before it that may belong to a longer name
    right: str  # the rest of a longer name that it opens
    marker: int  # its number in a list, or 0
    edge: Edge

    @property
    def stands_alone(self) -> bool:
        return self.edge != Edge.JOINED and not self.right


def is_organization(text: str) -> bool:
    """Whether simplified text ends as the name of a body does."""
    return len(text) > 3 and not text.endswith(_PAGE_WORDS) and bool(_ORGANIZATION.search(text))


def marker_before(key: str, position: int) -> int:
    match = _MARKER.search(key[max(0, position - 7) : position])
    return int(match[1].translate(_PLAIN_DIGITS)) if match else 0


def find_mentions(key: str, name: str) -> list[Mention]:
    """`key` is the page in simplified script."""
    own, has_legal_form = name_key(name), bool(dissect(name).legal_form)
    mentions = []
    for start, end in sightings(name, key):
        if not has_legal_form and (legal_form := _ONLY_LEGAL_FORM.match(key, end)):
            end = legal_form.end()
        near = key[max(0, start - 12) : start]
        before = found[0] if (found := _BEFORE.search(near)) else ""
        before = before or (found[1] if (found := _WRAPPED_BEFORE.search(near)) else "")
        edge = _left_edge(before, own)
        mentions.append(
            Mention(start, end, before * bool(edge), _rest(key, end, own), marker_before(key, start), edge)
        )
    return mentions


def _left_edge(before: str, own: str) -> Edge:
    if not before or before.endswith(own) or before.endswith((*_INTRODUCERS, *_PAGE_WORDS)):
        return Edge.FREE
    endings = [before[-length:] for length in (4, 3, 2) if length <= len(before)]
    # Nothing but a parent or a larger place goes before a place.
    is_placed = bool(place_chain(own)) or own.startswith("中国")
    if _straddles(before, own):
        return Edge.JOINED
    if any(division_named(word) or is_place(word) or word in countries() for word in endings):
        return Edge.DOUBTFUL if is_placed else Edge.JOINED
    if is_organization(before) or any(word in group_brands() or word in known_bodies() for word in endings):
        return Edge.DOUBTFUL if is_placed or dissect(own).legal_form else Edge.JOINED
    if before[-1] in _FREE_BEFORE:
        return Edge.FREE
    if any(word in cedict.headwords() and cedict.meanings(word) for word in endings):
        return Edge.FREE if is_placed else Edge.DOUBTFUL
    return Edge.DOUBTFUL if is_placed and len(before) > 1 and before[-1] not in _PREFIXES else Edge.JOINED


def _straddles(before: str, own: str) -> bool:
    """Whether a place begins before our name and ends inside it: 湖|北京山, 西|安徽."""
    return division_named(before[-1] + own[0]) is not None and not place_chain(own)


def _rest(key: str, end: int, own: str) -> str:
    """What follows our name as part of a longer one."""
    if (campus := _BRACKETED_PLACE.match(key, end)) and is_place(campus[1]):
        longer = _LONGER.match(key, end)
        return longer[0] if longer else campus[0]
    if key[end : end + 1] in _FREE_AFTER or key.startswith((own, *_PAGE_WORDS), end):
        return ""
    longer = _LONGER.match(key, end)
    if not longer or "的" in longer[0]:
        return ""
    # A head word of one character is more often the start of an ordinary word: 处于, 会议, 部分.
    is_lone = len(last_word(longer[0], head_words())) < 2 and longer[0][-2:] not in KEYWORDS
    return (
        ""
        if is_lone
        and cedict.meanings(key[longer.end() - 1 : longer.end() + 1])
        and key[longer.end() :][:1].isalpha()
        else longer[0]
    )
