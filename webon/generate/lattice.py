"""The translations on offer for each stretch of a Chinese name."""

import re
from collections.abc import Iterable, Iterator

from webon.answer import Doubt
from webon.generate.pieces import Fit
from webon.model.lexicon import Lexicon, Sense
from webon.model.phrases import BRAND_KINDS, Frame, Kind, Phrase, Setting, Via
from webon.names.anatomy import CONJUNCTIONS, OPTIONAL_WORDS, Anatomy
from webon.names.normalize import HAN_RANGES, fold
from webon.names.numbers import chinese_numbers, english_forms
from webon.names.places import opens_with_chinese_place

_AND_SIGNS = CONJUNCTIONS | set("、,&/")
_PROPER_KINDS = BRAND_KINDS | {Kind.PLACE}
_NOT_CHINESE = re.compile(f"[^{HAN_RANGES}]+")
_OPTIONAL = re.compile(f"(?=({'|'.join(sorted(OPTIONAL_WORDS, key=lambda word: (-len(word), word)))}))")
_NUMBER_FORM_STEP = 0.2  # each way to write a number is this much rarer than the last; set by hand


def frame_of(anatomy: Anatomy, is_nested: bool) -> Frame:
    key, setting = fold(anatomy.stem), Setting(anatomy.region)
    if not anatomy.is_company and setting == Setting.MAINLAND:
        if is_nested:
            setting = Setting.UNIT
        elif not opens_with_chinese_place(anatomy.stem):
            setting = Setting.ANYWHERE
    cues = {index + 1: "and" for index, char in enumerate(key) if char in _AND_SIGNS}
    skips = {match.start(): match.end(1) for match in _OPTIONAL.finditer(key)}
    skips |= {match.start(): match.end() for match in re.finditer(r"\W+", key)}
    return Frame(len(key), anatomy.is_company, setting, cues, skips)


def fixed_phrases(key: str) -> Iterator[Phrase]:
    """Numbers and Latin text, which leave no choice of stretch."""
    rest = key
    for start, end, value, ordinal in chinese_numbers(key):
        rest = rest[:start] + "一" * (end - start) + rest[end:]
        for rank, form in enumerate(english_forms(value, ordinal)):
            chance = _NUMBER_FORM_STEP**rank
            yield Phrase(start, end, key[start:end], form, Kind.NUMBER, Via.NUMBER, chance, chance)
    for match in _NOT_CHINESE.finditer(rest):
        text = match[0].strip("·-、,;:/ 。") if any(map(str.isalnum, match[0])) else ""
        yield Phrase(*match.span(), match[0], text, Kind.VERBATIM if text else Kind.SILENT, Via.VERBATIM)


class Lattice:
    """It starts with the settled stretches, and is filled by `senses`. Then a full path always exists."""

    def __init__(self, anatomy: Anatomy, fit: Fit, given: list[Phrase], lexicon: Lexicon) -> None:
        """`given` phrases settle their stretches: a parent's names, or the user's own entries."""
        self.anatomy, self.fit, self.lexicon, self.key = anatomy, fit, lexicon, fold(anatomy.stem)
        self.frame = frame_of(anatomy, any(phrase.kind == Kind.PARENT for phrase in given))
        self._spans: dict[tuple[int, int], dict[str, Phrase]] = {}
        self.settled: set[int] = set()
        self._settle(given)
        self._settle(
            [one for one in fixed_phrases(self.key) if self.settled.isdisjoint(range(one.start, one.end))]
        )

    def _settle(self, phrases: Iterable[Phrase]) -> None:
        for phrase in phrases:
            self._spans.setdefault((phrase.start, phrase.end), {})[phrase.target.lower()] = phrase
            self.settled.update(range(phrase.start, phrase.end))

    def by_start(self) -> list[list[Phrase]]:
        """For each offset, the phrases that begin there and leave a way to the end."""
        starting: list[list[Phrase]] = [[] for _ in self.key]
        for start, end in sorted(self._spans, key=lambda span: -span[0]):
            if end == len(self.key) or starting[end]:
                starting[start] += self._spans[start, end].values()
        return starting

    def between(self, start: int, end: int) -> list[Phrase]:
        return list(self._spans.get((start, end), {}).values())

    def phrase(self, start: int, end: int, target: str) -> Phrase | None:
        return self._spans.get((start, end), {}).get(target.lower())

    def fit_as(self, start: int, end: int, kind: Kind) -> float:
        if kind in _PROPER_KINDS:
            return self.fit.proper(start, end)
        return 0.0 if kind == Kind.PARENT else self.fit.common(start, end)

    def add_learnt(self, start: int, end: int, sense: Sense, lean: float, why: str = "") -> None:
        """`why` says what makes it doubtful."""
        target, kind, count, chance, share, _ = sense
        fit = self.fit_as(start, end, kind)
        phrase = Phrase(
            start, end, self.key[start:end], target, kind, Via.LEXICON, chance, share, count, fit, lean
        )
        if why:
            phrase.doubts = self._doubts(phrase, why)
        self._spans.setdefault((start, end), {})[target.lower()] = phrase

    def add(
        self,
        start: int,
        end: int,
        target: str,
        kind: Kind,
        via: Via,
        base: float,
        share: float,
        why: str = "",
    ) -> Phrase:
        """Add a translation from outside the phrase table; `base` is its chance among unseen phrases."""
        chance = base * self.lexicon.novelty(kind)
        found = self._spans.setdefault((start, end), {})
        if (phrase := found.get(target.lower())) is None:
            phrase = found[target.lower()] = Phrase(
                start, end, self.key[start:end], target, kind, via, chance, share
            )
            phrase.fit, phrase.doubts = self.fit_as(start, end, kind), self._doubts(phrase, why)
        else:
            phrase.chance += chance * (phrase.kind == kind)
            phrase.doubts = phrase.doubts if why else ()
            if via in (Via.CEDICT, Via.TABLE, Via.KNOWN, Via.PLACE):
                phrase.target = target  # filers' capitals say nothing about UBS against Ubs
        return phrase

    def _doubts(self, phrase: Phrase, why: str) -> tuple[Doubt, ...]:
        return (Doubt(self.anatomy.stem[phrase.start : phrase.end], phrase.target, why),) if why else ()
