"""Lists: a run's Chinese and English names are assigned jointly (Kuhn-Munkres), by its own pattern."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from webon.extract.aligner import best_matching
from webon.extract.page.fields import ChineseField
from webon.extract.page.likeness import Likeness
from webon.extract.page.ties import Block, Span, Stretch, Tie
from webon.names.english import match_key

_FILLER = re.compile(r"[\s:,.()\[\]【】“”\"'|*#=/—–·•、;-]*(?:(?:aka|a\.k\.a\.|also known as)\s*)?")
_NEXT_ITEM = re.compile(r"[\n;、•]|\|\s*\||(?<![0-9])[0-9]{1,3}[.)]\s")
_NEW_PARAGRAPH = re.compile(r"\n\s*(?:\n|[-*•] |[0-9]{1,3}[.、)])")
_NEW_ITEM = re.compile(r"[;、•]|\n\s*(?:[-*] |[0-9]{1,3}[.、)])")
_END_OF_RUN = re.compile(r"[。!?…]|\.{3}")
_LONGEST_GAP = 40
# All set by hand, against a likeness that runs from 0 to 1.
_NAME_WEIGHT, _TEXT_WEIGHT, _PATTERN_WEIGHT, _GAP_COST = 0.6, 0.15, 0.5, 0.03
_CLEAR_LEAD = 0.12
_PAIR_EVIDENCE = 0.13  # for a pattern, from each pair that it makes; a brand that fits counts for about two
_REACH = 14  # fields either side of our name, which bounds the time


class _Gap(IntEnum):
    SPACE = 0
    CELL = 1
    LINE = 2
    PARAGRAPH = 3


class _Pair(NamedTuple):
    chinese: int
    english: int  # places in the run
    gap: _Gap
    weight: float

    @property
    def pattern(self) -> tuple[bool, _Gap]:
        return self.chinese < self.english, self.gap


_Field = ChineseField | Stretch


def _gap(text: str) -> _Gap:
    if _NEW_PARAGRAPH.search(text):
        return _Gap.PARAGRAPH
    if _NEXT_ITEM.search(text):
        return _Gap.LINE
    return _Gap.CELL if re.search(r"[\t|,/]|  ", text) else _Gap.SPACE


def list_claims(
    text: str,
    chinese: Sequence[ChineseField],
    english: Sequence[Stretch],
    rows: Sequence[Span],
    likeness: Likeness,
) -> Iterator[Stretch]:
    """English that is already tied takes its Chinese name out of the pairing, and shows the run's pattern."""
    fields: list[_Field] = sorted([*chinese, *english], key=lambda field: field.start)
    start = 0
    for at in range(1, len(fields) + 1):
        gap = text[fields[at - 1].end : fields[at].start] if at < len(fields) else ""
        if at == len(fields) or len(gap) > _LONGEST_GAP or _END_OF_RUN.search(gap):
            run, start = fields[start:at], at
            ours = [
                n for n, field in enumerate(run) if isinstance(field, ChineseField) and field.mention
            ] or [0]
            near = run[max(0, ours[0] - _REACH) : ours[-1] + _REACH + 1]
            if len(near) > 1 and any(isinstance(field, Stretch) for field in near):
                goes_on = (
                    near[0] is not run[0] or "..." in text[max(0, near[0].start - 10) : near[0].start],
                    near[-1] is not run[-1] or "..." in text[near[-1].end : near[-1].end + 10],
                )
                unseen = {end for end, is_cut in zip((0, len(near) - 1), goes_on, strict=True) if is_cut}
                yield from _Run(text, near, rows, likeness).claims(unseen)


class _Run:
    def __init__(self, text: str, fields: list[_Field], rows: Sequence[Span], likeness: Likeness) -> None:
        self._text, self._rows, self._likeness = text, rows, likeness
        self._chinese = {at: field for at, field in enumerate(fields) if isinstance(field, ChineseField)}
        self._english = {at: field for at, field in enumerate(fields) if isinstance(field, Stretch)}
        self._names = [field for field in self._chinese.values() if field.is_name]
        self._pairs = self._nearest(
            [*filter(None, (self._pair(fields, *two) for two in pairwise(range(len(fields)))))]
        )

    def _fit(self, chinese: ChineseField, english: Stretch) -> float:
        return self._likeness.between(chinese.text, self._text[english.start : english.end])

    def _pair(self, fields: list[_Field], left: int, right: int) -> _Pair | None:
        chinese, english = (left, right) if left in self._chinese else (right, left)
        start, end = fields[left].end, fields[right].start
        between = self._text[start:end]
        if chinese not in self._chinese or english not in self._english or not _FILLER.fullmatch(between):
            return None
        if "\n" in between and any(a <= start <= b or a <= end <= b for a, b in self._rows):
            return None  # nothing pairs out of a table's row
        name, stretch, gap = self._chinese[chinese], self._english[english], _gap(between)
        if stretch.tie != Tie.NONE:
            is_its_own = "(" in between and (chinese < english) == (stretch.block != Block.GLOSS)
            return _Pair(chinese, english, _Gap.SPACE, 3 * _NAME_WEIGHT) if is_its_own else None
        weight = _NAME_WEIGHT + self._fit(name, stretch) if name.is_name else _TEXT_WEIGHT
        return _Pair(chinese, english, gap, weight - _GAP_COST * gap)

    def _nearest(self, pairs: list[_Pair]) -> list[_Pair]:
        """English on one line with a name is not for the name on the next."""
        return [
            pair
            for pair in pairs
            if not any(
                other.english == pair.english
                and other.gap < pair.gap
                and (self._chinese[other.chinese].is_name or other.gap < _Gap.LINE <= pair.gap)
                for other in pairs
            )
        ]

    def _assignment(self, pattern: tuple[bool, _Gap]) -> list[_Pair]:
        columns: list[dict[int, float]] = [{} for _ in range(max(self._english) + 1)]
        for pair in self._pairs:
            is_usual = pair.pattern == pattern and self._chinese[pair.chinese].is_name
            columns[pair.english][pair.chinese] = pair.weight + _PATTERN_WEIGHT * is_usual
        links = best_matching(columns).links
        return [pair for pair in self._pairs if (pair.chinese, pair.english) in links]

    def _evidence(self, pattern: tuple[bool, _Gap], cut_ends: set[int]) -> float:
        """How many names the pattern pairs, and how much better they fit than the other neighbours do."""
        named = [pair for pair in self._pairs if self._chinese[pair.chinese].is_name]
        evidence = 0.0
        for pair in (pair for pair in named if pair.pattern == pattern):
            rivals = [
                one
                for one in named
                if one is not pair and (one.english == pair.english or one.chinese == pair.chinese)
            ]
            evidence += sum(pair.weight - one.weight for one in rivals) / 4
            # Where the list was cut, its last name may just as well belong with the next.
            evidence += _PAIR_EVIDENCE * cut_ends.isdisjoint(pair[:2])
        return evidence

    def claims(self, cut_ends: set[int]) -> Iterator[Stretch]:
        evidence = {
            pattern: self._evidence(pattern, cut_ends)
            for pattern in sorted({pair.pattern for pair in self._pairs})
        }
        best = max(evidence.values(), default=0.0)
        # A pair stands only if every reading that is nearly as good has it too.
        readings = [
            self._assignment(pattern) for pattern, own in evidence.items() if own > best - _CLEAR_LEAD
        ]
        chosen = readings[0] if readings else []
        by_english = {pair.english: pair for pair in chosen if all(pair in pairs for pairs in readings)}
        named = [pair for pair in chosen if self._chinese[pair.chinese].is_name]
        for at, stretch in self._english.items():
            if stretch.tie == Tie.NONE:
                pair = by_english.get(at)
                yield (
                    self._claim(stretch, pair, named)
                    if pair and self._holds(pair, named)
                    else self._stray(stretch, named)
                )

    def _holds(self, pair: _Pair, named: list[_Pair]) -> bool:
        """Against the pattern of the other items, a name is the neighbour of a missing one."""
        others = [other for other in named if other is not pair]
        name, stretch = self._chinese[pair.chinese], self._english[pair.english]
        if not name.is_name:
            return False
        if any(other.pattern == pair.pattern for other in others):
            return True
        if _NEW_ITEM.search(self._text, min(name.end, stretch.end), max(name.start, stretch.start)):
            return False
        if len(self._names) < 2:
            return True
        if pair.gap >= _Gap.LINE and any(
            other.gap != pair.gap or other.pattern != pair.pattern for other in others
        ):
            return False
        rivals = [self._fit(other, stretch) for other in self._names if other.text not in name.text]
        is_alone = (
            pair.gap < _Gap.LINE
            and sum(other.english == pair.english and other.gap == pair.gap for other in self._pairs) == 1
        )
        return is_alone or self._fit(name, stretch) > max(rivals, default=-1.0) + _CLEAR_LEAD

    def _claim(self, stretch: Stretch, pair: _Pair, named: list[_Pair]) -> Stretch:
        name = self._chinese[pair.chinese]
        support = sum(other.pattern == pair.pattern for other in named) - 1
        block = Block.ITEM if support else Block.TEXT
        if not name.mention:
            return stretch._replace(tie=Tie.OTHER, block=block, owner=name.text)
        tie = Tie.BEFORE if pair.english < pair.chinese else Tie.LINE if pair.gap >= _Gap.LINE else Tie.BESIDE
        return stretch._replace(tie=tie, mention=name.mention, block=block, support=support)

    def _stray(self, stretch: Stretch, named: list[_Pair]) -> Stretch:
        """English without a partner in a list is ours only if we have none, and clearly fit it best."""
        ours = next((name for name in self._names if name.mention), None)
        rivals = [self._fit(name, stretch) for name in self._names if not name.mention]
        if ours is None or (len(self._english) < 2 and not rivals):
            return stretch
        rivals += [self._fit(ours, other) for other in self._english.values() if self._differ(other, stretch)]
        is_list = len({pair.pattern for pair in named}) < len(named)
        is_ours = not is_list and self._fit(ours, stretch) > max(rivals, default=0.0) + _CLEAR_LEAD
        return stretch if is_ours else stretch._replace(tie=Tie.OTHER)

    def _differ(self, one: Stretch, other: Stretch) -> bool:
        first, second = (match_key(self._text[stretch.start : stretch.end]) for stretch in (one, other))
        return first not in second and second not in first
