"""Finishing an alignment: what is left over on both sides is mostly the brand."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from webon.model.phrases import BRAND_KINDS, Kind
from webon.names import cedict
from webon.names.anatomy import CONJUNCTIONS, KEYWORDS, OPTIONAL_WORDS, final_keyword, inner_keyword_ends
from webon.names.places import is_place
from webon.names.tables import word_set
from webon.training.align.anchors import Anchors, add_if_free
from webon.training.corpus import AlignedSpan, Example

Run = tuple[int, int]
Segment = tuple[str, ...]  # the stems of consecutive English words
Counts = dict[str, Counter[Segment]]

# Set by hand.
_USUAL_SHARE = 0.05
_USUAL = 12  # links after which a Chinese word counts as ordinary vocabulary
_COMPOUNDS = word_set("chinese_words", "compound")
_OPTIONAL = "|".join(sorted(OPTIONAL_WORDS, key=lambda word: (-len(word), word)))


def free_runs(example: Example) -> tuple[list[Run], list[Run]]:
    chinese = _gaps(len(example.key), ((link.start, link.end) for link in example.links))
    return chinese, _gaps(len(example.words), ((link.first, link.last) for link in example.links))


def _gaps(size: int, taken: Iterable[Run]) -> list[Run]:
    edges = [(0, 0), *sorted(run for run in taken if run[0] < run[1]), (size, size)]
    return [(left[1], right[0]) for left, right in pairwise(edges) if left[1] < right[0]]


class Leftovers:
    def __init__(self, anchors: Anchors, counts: Counts) -> None:
        self._anchors, self._counts = anchors, counts
        self._link_counts = {source: row.total() for source, row in counts.items()}

    def settle(self, example: Example) -> None:
        add_if_free(example, self._anchors.romanized(example, shortest=1))
        self._silence_optional_words(example)
        self._pair_runs(example)
        _complete_conjunctions(example)
        example.links = [part for link in example.links for part in self._keyword_apart(example, link)]
        example.links.sort(key=lambda link: link.start)
        _join_keyword_pieces(example)
        _join_compound_keyword(example)
        if example.anatomy.legal_form:
            _join_brand_pieces(example)
        self._correct_kinds(example)

    def _correct_kinds(self, example: Example) -> None:
        keyword_ends = {*inner_keyword_ends(example.key)}
        if final_keyword(example.key):
            keyword_ends.add(len(example.key))
        for link in example.links:
            source = example.key[link.start : link.end]
            if link.kind == Kind.PINYIN and self._is_usual(source) and link.start:
                link.kind = Kind.MODIFIER  # Jiaotong, Minzu
            if (
                link.kind in (Kind.MODIFIER, Kind.FOREIGN)
                and is_place(source)
                and not self._is_trade_word(source)
            ):
                link.kind = Kind.PLACE
            elif link.kind == Kind.MODIFIER and link.end in keyword_ends:
                link.kind = Kind.KEYWORD
            elif link.kind == Kind.MODIFIER and _is_only_a_name(source) and not self._is_usual(source):
                link.kind = Kind.FOREIGN

    def _is_usual(self, word: str) -> bool:
        return self._link_counts.get(word, 0) >= _USUAL

    def _is_trade_word(self, word: str) -> bool:
        return self._is_usual(word) and bool(cedict.meanings(word))

    def _keyword_apart(self, example: Example, link: AlignedSpan) -> list[AlignedSpan]:
        """师范大学 as Normal University is two links, each of which serves in more names."""
        keyword = final_keyword(example.key[link.start : link.end])
        cut = link.end - len(keyword)
        if link.kind != Kind.MODIFIER or len(keyword) < 2 or cut == link.start or link.last - link.first < 2:
            return [link]
        known, first, last = self._counts.get(keyword, Counter()), link.first, link.last
        for own, rest in (((last - 1, last), (first, last - 1)), ((first, first + 1), (first + 1, last))):
            if known[example.stems[own[0] : own[1]]] > _USUAL_SHARE * known.total():
                kind = Kind.FOREIGN if self._is_brand(example, (link.start, cut), rest) else Kind.MODIFIER
                return [
                    AlignedSpan(link.start, cut, *rest, kind),
                    AlignedSpan(cut, link.end, *own, Kind.MODIFIER),
                ]
        return [link]

    def _silence_optional_words(self, example: Example) -> None:
        place_ends = {link.end for link in example.links if link.kind == Kind.PLACE}
        for start, end in free_runs(example)[0]:
            text = example.key[start:end]
            opening = re.match(_OPTIONAL, text)
            joins = text[0] in CONJUNCTIONS and start > 0 and text[:2] not in cedict.headwords()
            if opening and (opening[0] == text or start in place_ends or len(opening[0]) > 1 or joins):
                example.links.append(AlignedSpan(start, start + opening.end(), 0, 0, Kind.SILENT))
            elif ending := re.search("(?:分校|校区|股份|公司)$", text):
                example.links.append(AlignedSpan(start + ending.start(), end, 0, 0, Kind.SILENT))

    def _pair_runs(self, example: Example) -> None:
        chinese, english = free_runs(example)
        is_company = bool(example.anatomy.legal_form)
        if not chinese or not english:
            return
        if self._is_brand(example, chinese[0], english[0]) and (is_company or len(english) == 1):
            start, end = self._trimmed(example.key, *chinese[0]) if is_company else chinese[0]
            if end - start <= 10 and english[0][1] - english[0][0] <= 4:
                example.links.append(
                    AlignedSpan(start, end, *english[0], _brand_kind(example, end - start, english[0]))
                )
            chinese, english = chinese[1:], english[1:]
        if len(chinese) == len(english) == 1:
            self._pair_last_runs(example, chinese[0], english[0])

    def _pair_last_runs(self, example: Example, chinese: Run, english: Run) -> None:
        (start, end), (first, last) = chinese, english
        length = end - start
        if length == 3 and self._is_usual(example.key[start : start + 2]):
            return  # a dropped word and a stray character, not one phrase
        if length < 5 and last - first <= min(3, length + 1) and "," not in example.glues[first + 1 : last]:
            example.links.append(AlignedSpan(start, end, first, last, Kind.MODIFIER))

    def _is_brand(self, example: Example, chinese: Run, english: Run) -> bool:
        text = example.key[chinese[0] : chinese[1]]
        rare = not all(map(self._anchors.is_common, example.words[english[0] : english[1]]))
        after_modifier = any(
            link.kind == Kind.MODIFIER and link.end <= chinese[0] and link.end - link.start > 1
            for link in example.links
        )
        if example.anatomy.legal_form:
            return not after_modifier and (rare or not self._is_usual(text))
        if self._anchors.speller.foreign_odds(text) > 0 and len(text) > 1:
            return rare and not self._is_usual(text)
        has_words = any(cedict.meanings(text[index : index + 2]) for index in range(max(1, len(text) - 1)))
        return rare and not has_words and not after_modifier

    def _trimmed(self, key: str, start: int, end: int) -> Run:
        """The run without a leading place and trailing trade words, which English names often omit."""
        for length in (3, 2):
            if end - start - length >= 2 and is_place(key[start : start + length]):
                start += length
                break
        while end - start >= 4 and self._is_usual(key[end - 2 : end]):
            end -= 2
        return start, end


def _is_only_a_name(word: str) -> bool:
    return (
        len(word) > 1
        and bool(cedict.proper_names(word))
        and not cedict.meanings(word)
        and not final_keyword(word)
    )


def _brand_kind(example: Example, length: int, english: Run) -> Kind:
    words = example.words[english[0] : english[1]]
    if len(words) == length > 1 and max(map(len, words)) < 7 and example.anatomy.region != "cn":
        return Kind.WADE_GILES if example.anatomy.region == "tw" else Kind.CANTONESE
    return Kind.MEANING if example.anatomy.legal_form else Kind.FOREIGN


def _complete_conjunctions(example: Example) -> None:
    """With no Chinese left over, the other half of "Science and Technology" belongs to the same link."""
    chinese, english = free_runs(example)
    if chinese:
        return
    for first, last in english:
        for link in example.links:
            if link.kind == Kind.MODIFIER and last - first == link.last - link.first == 1:
                after, before = link.first == last, link.last == first
                if (after or before) and example.glues[last if after else first] == "and":
                    link.first, link.last = min(first, link.first), max(last, link.last)
                    break


def _join_keyword_pieces(example: Example) -> None:
    for left, right in list(pairwise(example.links)):
        is_keyword = example.key[left.start : right.end] in KEYWORDS and left.last and right.last
        if is_keyword and left.end == right.start and (left.last == right.first or right.last == left.first):
            right.start, right.kind = left.start, Kind.MODIFIER
            right.first, right.last = min(left.first, right.first), max(left.last, right.last)
            example.links.remove(left)


def _join_compound_keyword(example: Example) -> None:
    """高等专科学校 is "College" as a whole, whichever of its words the English was linked to."""
    size = len(example.key)
    start = min((size - len(word) for word in _COMPOUNDS if example.key.endswith(word)), default=size)
    inside = [link for link in example.links if link.end > start]
    words = sorted(index for link in inside for index in range(link.first, link.last))
    has_gap = sum(link.end - link.start for link in inside) < size - start
    if words and has_gap and inside[0].start >= start and words[-1] - words[0] < len(words):
        example.links[-len(inside) :] = [AlignedSpan(start, size, words[0], words[-1] + 1, Kind.MODIFIER)]


def _join_brand_pieces(example: Example) -> None:
    """A brand is never split: 金 and 龙 as Golden and Dragon are one link."""
    joined: list[AlignedSpan] = []
    for link in example.links:
        last = joined[-1] if joined else None
        opens = not any(other.kind == Kind.MODIFIER for other in joined[:-1])
        touches = last and opens and (last.end, last.last) == (link.start, link.first) and link.last
        if last and touches and link.end - last.start <= 4 and _is_piece(last) and _is_piece(link):
            kind = last.kind if last.kind == link.kind != Kind.MODIFIER else Kind.MEANING
            joined[-1] = AlignedSpan(last.start, link.end, last.first, link.last, kind)
        else:
            joined.append(link)
    example.links = joined


def _is_piece(link: AlignedSpan) -> bool:
    if link.kind == Kind.MODIFIER:
        return link.end - link.start == 1
    return link.kind in BRAND_KINDS and link.kind != Kind.VERBATIM
