"""Where an organization's name starts and ends, when a tagger has run it into the sentence round it."""

import re
from collections.abc import Iterator
from itertools import accumulate

from webon.names.anatomy import dissect
from webon.names.cells import may_stand_alone
from webon.names.divisions import Level, place_chain
from webon.names.tables import any_of
from webon.names.terms import head_words, term_words
from webon.names.well_known import group_brands, known_body, opens_with_group_brand
from webon.text.tagging import gazetteer
from webon.text.tagging.spans import Span
from webon.text.tagging.words import segment, vocabulary

_JOINT = re.compile(any_of("text_words", "joint"))
_PROSE_CLASSES = frozenset(("v", "d", "p", "c", "r", "f", "t", "uj", "ul", "ad", "df"))  # jieba's
# Set by hand, as occurrences in jieba's corpus: rarer words, and short ones, are often part of a brand.
_FREQUENT, _FREQUENT_CHARACTER = 300, 60_000
_SHORTEST = 2


def bodies_in(key: str) -> Iterator[Span]:
    """The names in a simplified stretch that was tagged as one."""
    if known_body(key) or key in gazetteer.chinese_names():
        yield Span(0, len(key))
    elif cut := _first_of_two(key):
        yield from bodies_in(key[: cut.start])
        yield from (Span(cut.end + start, cut.end + end) for start, end in bodies_in(key[cut.end :]))
    elif prose := _last_prose_word(key):
        if _ends_a_body(key[: prose.start]):
            yield from bodies_in(key[: prose.start])
        if _is_named(rest := key[prose.end :]):
            yield Span(prose.end, prose.end + len(rest))
    else:
        yield Span(0, len(key))


def _first_of_two(key: str) -> Span | None:
    """The gap between two bodies: 云溪大学|和|青禾医院. But 工业和信息化部 is one."""
    for joint in _JOINT.finditer(key, _SHORTEST):
        left, right = key[: joint.start()], key[joint.end() :]
        is_listed = known_body(left) or gazetteer.chinese_names().get(left, "").endswith("ORG")
        if (
            (is_listed or _ends_a_body(left) or (len(left) > 5 and known_body(right)))
            and len(right) > 2
            and right not in head_words()
        ):
            return Span(*joint.span())
    if not key.endswith(("大学", "有限公司", "银行")):
        return None
    for end in range(4, len(key) - 3):  # two names with nothing between them
        left, right = key[:end], key[end:]
        if left.endswith(("大学", "公司", "银行")) and place_chain(right) and may_stand_alone(right, left):
            return Span(end, end)
    return None


def _ends_a_body(key: str) -> bool:
    endings = tuple(ending for ending in gazetteer.ORGANIZATION_ENDINGS if len(ending) > 1)
    return len(key) > 3 and (
        key.endswith((*endings, "合伙)")) or (key[-3:] in head_words() and key[-1] in "局厅部")
    )


def _last_prose_word(key: str) -> Span | None:
    words = segment(key)
    places = place_chain(key)
    brand_start = places[-1].end if places else 0
    is_registered = bool(dissect(key).legal_form)
    for word, end in reversed(list(zip(words, accumulate(map(len, words)), strict=True))):
        start = end - len(word)
        if end <= brand_start or end == len(key) or key.count("(", 0, start) > key.count(")", 0, start):
            continue
        may_be_in_brand = is_registered and len(word) == 1 and brand_start and end <= brand_start + 3
        if word in gazetteer.word_class("prose") and not may_be_in_brand:
            return Span(start, end)
        # A brand may be any word at all, but it stands right after the places.
        is_brand = start <= brand_start + 2 and not _opens_a_name(key[end:])
        if _is_prose(word) and not is_brand and not _is_in_term(key, start, end):
            return Span(start, end)
    return None


def _is_prose(word: str) -> bool:
    known = vocabulary()
    least = _FREQUENT if len(word) > 1 else _FREQUENT_CHARACTER
    is_function = known.classes.get(word) in _PROSE_CLASSES and not _JOINT.fullmatch(word)
    return is_function and known.counts[word] >= least and word not in gazetteer.word_class("naming")


def _is_in_term(key: str, start: int, end: int) -> bool:
    stretches = (
        key[left:right] for left in range(max(0, start - 4), start + 1) for right in range(end, end + 7)
    )
    return any(
        len(text) > 1 and (text in term_words() or text in head_words() or text in group_brands())
        for text in stretches
    )


def _opens_a_name(key: str) -> bool:
    if key.startswith(("中国", "国家")) or any(known_body(key[:end]) for end in range(3, len(key) + 1)):
        return True
    if not (places := place_chain(key)):
        return False
    first = places[0]
    return first.is_listed and first.level <= Level.PREFECTURE and len(key) > first.end + 4


def _is_named(key: str) -> bool:
    """Whether what is left after a cut can be trusted to be a whole name."""
    return _opens_a_name(key) or opens_with_group_brand(key) or gazetteer.chinese_names().get(key) == "ORG"
