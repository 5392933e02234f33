"""Candidate names: windows of any width over a page's English, cut to those worth ranking."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from webon.extract.aligner import Matching, best_fragment, best_matching
from webon.extract.links import NO_LINK, WEAK_LINK, Link, NameLinks
from webon.extract.page.layout import Layout
from webon.extract.page.mentions import Mention
from webon.extract.page.ties import STRONG_TIES, Block, Stretch, Tie
from webon.extract.sentences import Token, tokenize
from webon.extract.spacing import SpaceMender
from webon.extract.vocabulary import Vocabulary
from webon.extract.writing import written
from webon.names.english import LEGAL_WORDS, STOP_WORDS, match_key

# All set by hand.
_EXTRA_WORDS = 5  # beyond the number of Chinese words
_REPEAT_WEIGHT = 0.3
_LEAST_FIT = 0.4
_NEAR = 40  # characters from the name within which even unlinked English is a candidate
_LONGEST_TIED = 16
_UNTIED = (Tie.NONE, Tie.OTHER)


class Unit(NamedTuple):
    """A content word, or a phrase that translates one Chinese word."""

    first: int
    last: int  # inclusive, in tokens
    link: Link


@dataclass
class Sentence:
    layout: Layout
    tokens: list[Token]
    units: list[Unit]
    tie: Tie
    tied_to: Mention | None
    block: Block
    support: int
    tie_reach: int  # how many units the tie covers
    fragment: tuple[int, int]  # the paper's best fixed-width window, in units
    fragment_score: float


@dataclass
class Window:
    sentence: Sentence
    begin: int
    stop: int  # exclusive, in units
    fit: float  # the harmonic mean of coverage in both directions
    objections: tuple[str, ...] = ()  # the names of those that the ranker weighs

    @cached_property
    def units(self) -> list[Unit]:
        return self.sentence.units[self.begin : self.stop]

    @cached_property
    def token_span(self) -> tuple[int, int]:
        """With a leading "The" and the trailing legal form; the end is exclusive."""
        tokens, first, stop = self.sentence.tokens, self.units[0].first, self.units[-1].last + 1
        if first and tokens[first - 1].text in ("The", "THE") and tokens[first].gap.isspace():
            first -= 1
        while stop < len(tokens) and tokens[stop].lower in LEGAL_WORDS and "(" not in tokens[stop].gap:
            stop += 1
        return first, stop + _partnership_words(tokens[stop - 1 : stop + 5])

    @cached_property
    def tokens(self) -> list[Token]:
        return self.sentence.tokens[slice(*self.token_span)]

    @property
    def span(self) -> tuple[int, int]:
        return self.tokens[0].start, self.tokens[-1].end

    @cached_property
    def tie(self) -> Tie:
        sentence = self.sentence
        if sentence.tie == Tie.BEFORE:
            return sentence.tie if self.stop == len(sentence.units) else Tie.NONE
        opens = self.begin == 0 or (self.begin == 1 and sentence.tokens[0].text.isdigit())
        return sentence.tie if opens or (sentence.tie == Tie.OTHER and self.is_within_tie) else Tie.NONE

    @property
    def is_offered(self) -> bool:
        """Whether the page's layout gives it outright as the English of our name."""
        return self.tie in STRONG_TIES or (self.tie not in _UNTIED and self.sentence.block != Block.TEXT)

    @property
    def fills_its_block(self) -> bool:
        return self.begin == 0 and self.stop == len(self.sentence.units)

    @property
    def promise(self) -> float:
        return self.fit + (self.tie not in _UNTIED)

    @property
    def is_within_tie(self) -> bool:
        return self.sentence.tie != Tie.NONE and self.begin < self.sentence.tie_reach

    @cached_property
    def mask(self) -> int:
        mask = 0
        for unit in self.units:
            mask |= unit.link.mask
        return mask

    @cached_property
    def matching(self) -> Matching:
        return best_matching([unit.link.rows for unit in self.units])

    @cached_property
    def unlinked(self) -> list[str]:
        return [self.sentence.tokens[unit.first].lower for unit in self.units if not unit.link.weight]

    @cached_property
    def key(self) -> str:
        return match_key(" ".join(token.text for token in self.tokens))

    def english(self, vocabulary: Vocabulary) -> str:
        return written(self.tokens, vocabulary)

    def word_links(self, links: NameLinks) -> str:
        def words(unit: Unit) -> str:
            return " ".join(token.text for token in self.sentence.tokens[unit.first : unit.last + 1])

        pairs = sorted(self.matching.links)
        return ", ".join(f"{links.words[row].text}={words(self.units[column])}" for row, column in pairs)


class WindowCutter:
    def __init__(self, links: NameLinks, vocabulary: Vocabulary) -> None:
        self._links, self._vocabulary = links, vocabulary
        self._hints = links.hints()
        # Beside the name, its own pinyin helps to part words that have run together.
        self._mender = SpaceMender(lambda word: vocabulary.count(word) or 5 * bool(links.phrase(word)))
        self._known: dict[str, Link] = {}

    def windows(self, layout: Layout) -> list[Window]:
        """The page's windows: first those that its layout ties to the name, then by fit."""
        found = (window for sentence in self.sentences(layout) for window in self._cut(sentence))
        return sorted(found, key=lambda window: -window.promise)

    def sentences(self, layout: Layout) -> Iterator[Sentence]:
        """The English that stands near the name or a label, or has some of the name's words."""
        lower = layout.text.lower() if len(layout.text.lower()) == len(layout.text) else layout.text
        for stretch in layout.stretches:
            span = stretch[:2]
            is_near = bool(stretch.mention) or layout.nearest(*span)[1] < _NEAR
            mender = self._mender if is_near else self._vocabulary.mender
            if (is_near or self._has_hints(lower[slice(*span)])) and (
                sentence := self._read(layout, stretch, mender)
            ):
                yield sentence

    def _has_hints(self, text: str) -> bool:
        """Two that do not overlap, or one for a name of one word."""
        present = list(filter(text.__contains__, self._hints))
        if not present or len(self._links.words) < 2:
            return bool(present)
        start, first = min((text.find(hint), hint) for hint in present)
        return any(map(text[start + len(first) :].__contains__, present))

    def _read(self, layout: Layout, stretch: Stretch, mender: SpaceMender) -> Sentence | None:
        tokens = tokenize(layout.text, stretch[:2], mender)
        _, _, tie, mention, block, support, _ = stretch
        units = self._listen(tokens, list(self._units(tokens)), tie != Tie.NONE)
        if not units:
            return None
        width = len(self._links.words)
        start, matching = best_fragment([unit.link.rows for unit in units], width)
        fragment = (start, min(len(units), start + width))
        reach = len(units) if block == Block.GLOSS or tie == Tie.BEFORE else _reach(tokens, units)
        return Sentence(
            layout, tokens, units, tie, mention, block, support, reach, fragment, matching.score / width
        )

    def _units(self, tokens: list[Token]) -> Iterator[Unit]:
        content = [at for at, token in enumerate(tokens) if not self._is_filler(tokens, at)]
        letters = [tokens[at].lower.replace("'", "") for at in content]
        place = 0
        while place < len(content):
            first, length = content[place], 1
            text = tokens[first].text
            link = self._known.get(text) or self._known.setdefault(text, self._links.of(text))
            for count in (4, 3, 2):
                if place + count <= len(content) and (
                    phrase := self._links.phrase("".join(letters[place : place + count]))
                ):
                    last = content[place + count - 1]
                    if not any("," in token.gap for token in tokens[first + 1 : last + 1]):
                        link, length = phrase, count
                        break
            yield Unit(first, content[place + length - 1], link)
            place += length

    @staticmethod
    def _is_filler(tokens: list[Token], at: int) -> bool:
        token = tokens[at]
        if token.lower in STOP_WORDS:
            return token.text not in ("A", "An", "De", "La", "Le", "Di", "Du", "On", "To", "Y")
        return at > 0 and (token.lower in LEGAL_WORDS or _is_partnership_word(tokens, at))

    def _listen(self, tokens: list[Token], units: list[Unit], is_tied: bool) -> list[Unit]:
        """Link rare words by sound, but only beside other evidence: many words sound a little alike."""
        for place, unit in enumerate(units):
            token = tokens[unit.first]
            if unit.link is NO_LINK and token.text[0].isupper() and len(token.text) > 2:
                beside = any(other.link.weight > WEAK_LINK for other in units[max(0, place - 2) : place + 3])
                if (beside or (is_tied and place < 4)) and not self._vocabulary.is_ordinary(token.lower):
                    units[place] = unit._replace(link=self._links.heard(token.text))
        return units

    def _cut(self, sentence: Sentence) -> Iterator[Window]:
        units, links = sentence.units, self._links
        size, characters = len(units), links.mask.bit_count()
        is_ours = sentence.tie not in _UNTIED
        if not is_ours and not any(unit.link.mask for unit in units):
            return
        joints = [_joint(sentence, place) for place in range(size + 1)]
        for begin in range(size):
            linked = units[begin].link.weight > 0
            if joints[begin] == _FUSED or not (
                linked or joints[begin] == _BREAK or _starts_capitals(sentence, begin)
            ):
                continue
            opens_tie = is_ours and begin == 0 and sentence.tie != Tie.BEFORE
            mask, weight, taken = 0, 0.0, set[int]()
            longest = _LONGEST_TIED if opens_tie else len(links.words) + _EXTRA_WORDS
            for stop in range(begin + 1, min(size, begin + longest) + 1):
                link = units[stop - 1].link
                # A second word for the same characters adds less: it is usually the address.
                if free := link.rows.keys() - taken:
                    taken.add(max(free, key=link.rows.__getitem__))
                weight += link.weight if free or link.mask & ~mask else _REPEAT_WEIGHT * link.weight
                mask |= link.mask
                if joints[stop] == _FUSED or not (link.weight or joints[stop] == _BREAK):
                    continue
                covered, explained = (mask & links.mask).bit_count() / characters, weight / (stop - begin)
                fit = 2 * covered * explained / (covered + explained + 1e-9)
                whole_tie = opens_tie or (
                    sentence.tie == Tie.BEFORE
                    and stop == size
                    and (joints[begin] == _BREAK or _starts_capitals(sentence, begin))
                )
                if fit > _LEAST_FIT or (whole_tie and joints[stop] == _BREAK):
                    yield Window(sentence, begin, stop, fit)


_FUSED, _SPACE, _BREAK = range(3)
_PARTNERSHIP = re.compile(r"(?:(?:limited |general )?partnership ){1,2}|l p |llp |lp ")


def _is_partnership_word(tokens: list[Token], at: int) -> bool:
    words = [token.lower for token in tokens[at - 1 : at + 2]]
    return (
        words[1] in ("partnership", "llp", "lp")
        or words[1:] in (["general", "partnership"], ["l", "p"])
        or words[:2] == ["l", "p"]
    )


def _partnership_words(tokens: list[Token]) -> int:
    """How many words after the first finish a partnership's form: Partnership (Limited Partnership)."""
    form = _PARTNERSHIP.match("".join(f"{token.lower} " for token in tokens[1:]))
    return form[0].count(" ") if form else 0


def _joint(sentence: Sentence, place: int) -> int:
    """What lies between a unit and the one before it."""
    if place in (0, len(sentence.units)):
        return _BREAK
    left, right = sentence.units[place - 1].last, sentence.units[place].first
    tokens = sentence.tokens[left : right + 1]
    gap = "".join(token.gap for token in tokens[1:])
    if gap == "-":
        return _FUSED
    changes = tokens[0].text.isdigit() != tokens[-1].text.isdigit() or (
        tokens[-1].text.islower() and not tokens[0].text.islower()
    )
    return (
        _BREAK
        if gap.strip(" ") or changes or any(token.lower in LEGAL_WORDS for token in tokens[1:])
        else _SPACE
    )


def _starts_capitals(sentence: Sentence, place: int) -> bool:
    at = sentence.units[place].first
    return sentence.tokens[at].text[0].isupper() and sentence.tokens[at - 1].text.islower()


def _reach(tokens: list[Token], units: list[Unit]) -> int:
    """A tie holds until its bracket closes or its line ends."""
    depth = 0
    for at, token in enumerate(tokens[1:], 1):
        depth += token.gap.count("(") - token.gap.count(")")
        if depth < 0 or "\n" in token.gap:
            return sum(unit.first < at for unit in units)
    return len(units)
