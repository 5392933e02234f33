"""What the ranker is told about each window."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from webon.extract.layout import Tie
from webon.extract.links import NameLinks
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window
from webon.generate.fluency import EDGE, Fluency
from webon.generate.phrases import Guess
from webon.generate.reranker import Features
from webon.names.chunker import LABELS
from webon.names.english import LEGAL_WORDS, STOP_WORDS, match_key, plain_words, stem
from webon.names.normalize import HAN

_ALIGNMENT_WEIGHT, _COUNT_WEIGHT, _DISTANCE_WEIGHT = 1.0, 0.1, 0.2
_COMPARED = 4  # the leading features are also given relative to the best window's


def paper_score(alignment: float, count: int, distance: int) -> float:
    """Formula 4 of Yang et al. (2009)."""
    nearness = math.log(1 / max(1, distance) + 1)
    return _ALIGNMENT_WEIGHT * alignment + _COUNT_WEIGHT * math.log(count + 1) + _DISTANCE_WEIGHT * nearness


class WindowFeatures:
    def __init__(
        self,
        links: NameLinks,
        guesses: Sequence[Guess],
        is_company: bool,
        vocabulary: Vocabulary,
        fluency: Fluency,
    ) -> None:
        self._links, self._is_company, self._vocabulary, self._fluency = (
            links,
            is_company,
            vocabulary,
            fluency,
        )
        self._guessed = {match_key(guess.english): guess.confidence for guess in reversed(guesses)}
        self._guess_pairs = [_word_pairs(plain_words(guess.english)) for guess in guesses[:3]]
        self._sort = f"{is_company:d}{bool(links.parent_mask):d}"
        self._own: dict[int, tuple[list[float], list[str]]] = {}

    def describe(self, windows: Sequence[Window]) -> Features:
        votes = Counter(
            key for key, _ in {(window.key, window.sentence.layout.snippet.url) for window in windows}
        )
        tied = {window.key for window in windows if window.tie != Tie.NONE}
        shared = [len(self._links.words), self._is_company, bool(self._links.parent_mask), bool(tied)]
        rows, flags = [], []
        for window in windows:
            if id(window) not in self._own:
                self._own[id(window)] = self._describe(window)
            row, own_flags = self._own[id(window)]
            distance = window.sentence.layout.nearest(*window.span)[1]
            count = votes[window.key]
            score = paper_score(window.matching.score / len(self._links.words), count, distance)
            rows.append([score, *row, math.log(count), math.log1p(distance), window.key in tied, *shared])
            flags.append(own_flags)
        measures = np.array(rows, float)
        leading = measures[:, :_COMPARED]
        return Features(np.column_stack([measures, leading - leading.max(0)]), flags)

    def _describe(self, window: Window) -> tuple[list[float], list[str]]:
        edges, edge_flags = self._edges(window)
        flags = [*edge_flags, f"tie {window.tie.name} {self._sort}"]
        flags += [f"extra {self._word_class(word)}" for word in window.unlinked]
        flags += [
            f"lacks {word.text if word.label in 'MK' else word.label}"
            for word in self._links.missing(window.mask)
        ]
        return [*self._coverage(window), *edges, *self._layout(window), *self._wording(window)], flags

    def _coverage(self, window: Window) -> list[float]:
        links, units, matching = self._links, window.units, window.matching
        matched = {row: units[column].link.rows[row] for row, column in matching.links}
        missing = self._links.missing(window.mask)
        pairs = _word_pairs([token.lower.replace("&", "and") for token in window.tokens])
        own = links.mask & ~links.parent_mask
        spare = len(units) - len(window.unlinked) - len(matching.links)
        return [
            window.fit,
            (window.mask & links.mask).bit_count() / links.mask.bit_count(),
            max(
                (2 * len(pairs & other) / (len(pairs) + len(other)) for other in self._guess_pairs), default=0
            ),
            matching.score / len(links.words),
            matching.score / len(units),
            min(matched.get(row, 0) for row in range(len(links.words))),
            len(links.words) - len(matched),
            spare,
            (window.mask & own).bit_count() / max(1, own.bit_count()),
            (links.parent_mask & ~window.mask).bit_count() / max(1, links.parent_mask.bit_count()),
            *(sum(word.label == label for word in missing) for label in LABELS),
            sum(self._vocabulary.is_ordinary(word) for word in window.unlinked),
            sum(self._vocabulary.is_place(word) for word in window.unlinked),
            len(window.unlinked),
            sum(0 < unit.link.weight < 0.5 for unit in units),
            len(units) - len(links.words),
            window.key in self._guessed,
            self._guessed.get(window.key, 0),
            (window.begin, window.stop) == window.sentence.fragment,
            window.sentence.fragment_score,
        ]

    def _edges(self, window: Window) -> tuple[list[float], list[str]]:
        sentence, (first, stop), (start, end) = window.sentence, window.token_span, window.span
        tokens, units, text, step = sentence.tokens, sentence.units, sentence.layout.text, self._fluency.step
        opening, closing = tokens[window.units[0].first].lower, tokens[window.units[-1].last].lower
        before = tokens[first - 1].lower if first else EDGE
        after = tokens[stop].lower if stop < len(tokens) else EDGE
        left, right = _shape(text[max(0, start - 4) : start])[-3:], _shape(text[end : end + 4])[:3]
        outer = [units[at].link if 0 <= at < len(units) else None for at in (window.begin - 1, window.stop)]
        inner = [window.units[0].link, window.units[-1].link]
        rest = [0, 0]
        for at, unit in enumerate(window.units):
            rest[0] |= unit.link.mask if at else 0
            rest[1] |= unit.link.mask if at + 1 < len(window.units) else 0
        measures = [
            step(EDGE, opening)[1],
            step(closing, EDGE)[1],
            step(before, opening)[1] if left.endswith("a ") else -4,
            step(closing, after)[1] if right.startswith(" a") or right.startswith(" A") else -4,
            *(link.weight for link in inner),
            *(bool(link.mask & ~others) for link, others in zip(inner, rest, strict=True)),
            *(link.weight if link and link.mask & ~window.mask else 0 for link in outer),
            left[-2:] in ("a ", "A ") or left[-1:] in ("a", "A"),
            right[:2] in (" a", " A") or right[:1] in ("a", "A"),
            right[:2] in (".", ".)", ")", ".\n", "\n") or right[:1] in (")", "\n"),
            self._vocabulary.is_place(closing),
            after.isdigit() or self._vocabulary.is_place(after),
        ]
        tied = window.tie != Tie.NONE
        flags = [
            f"left {left}",
            f"right {right}",
            f"left {left[-1:]} {tied}",
            f"right {right[:2]} {tied}",
            f"before {self._word_class(before)} {left[-2:]}",
            f"after {self._word_class(after)} {right[:2]}",
            f"opens {self._word_class(opening)}",
            f"closes {self._word_class(closing)} {_shape(tokens[window.units[-1].first].gap).strip()}",
        ]
        return measures, flags

    def _layout(self, window: Window) -> list[float]:
        sentence, layout = window.sentence, window.sentence.layout
        mention = sentence.tied_to or layout.nearest(*window.span)[0]
        marker, markers = layout.marker_before(window.span[0]), {one.marker for one in layout.mentions} - {0}
        return [
            *(window.tie == tie for tie in Tie if tie != Tie.OTHER),
            window.is_within_tie and window.tie == Tie.NONE,
            window.tie != Tie.NONE and window.stop == sentence.tie_reach,
            window.stop > sentence.tie_reach > window.begin,
            bool(mention.left),
            bool(mention.right),
            layout.is_titled,
            marker in markers,
            bool(marker and markers) and marker not in markers,
        ]

    def _wording(self, window: Window) -> list[float]:
        tokens = window.tokens
        has_legal_form = tokens[-1].lower in LEGAL_WORDS
        words = [
            token for token in tokens if token.lower not in STOP_WORDS and token.lower not in LEGAL_WORDS
        ]
        gaps = "".join(token.gap for token in tokens[1:] if token.lower not in LEGAL_WORDS)
        lifts = [self._fluency.step(one.lower, two.lower)[1] for one, two in pairwise(tokens)]
        rare = [token for token in words if not self._vocabulary.count(token.lower)]
        return [
            has_legal_form and self._is_company,
            has_legal_form and not self._is_company,
            sum(token.lower in LEGAL_WORDS for token in tokens[: tokens.index(words[-1])]) if words else 0,
            sum(token.text.islower() for token in words) / max(1, len(words)),
            sum(token.text.isdigit() for token in words),
            len(words),
            *(gaps.count(mark) for mark in ",.\n("),
            sum(lifts) / max(1, len(lifts)),
            len(rare),
            max((len(token.text) for token in rare), default=0),
            len(words) - len({stem(token.lower) for token in words}),
        ]

    def _word_class(self, word: str) -> str:
        if word.isdigit():
            return "0" * min(3, len(word))
        is_frequent = self._vocabulary.count(word) > 150 and not self._vocabulary.is_place(word)
        return word if is_frequent or word in (EDGE, "china") else f"<{self._vocabulary.kind(word)}>"


def _shape(text: str) -> str:
    """Characters by class, with runs cut to one."""
    text = re.sub("[0-9]", "0", re.sub("[a-z]", "a", re.sub("[A-Z]", "A", HAN.sub("中", text))))
    return re.sub(r"(.)\1+", r"\1", text, flags=re.DOTALL)


def _word_pairs(words: Sequence[str]) -> set[object]:
    stems = [stem(word) for word in words if word not in LEGAL_WORDS]
    return {*stems, *pairwise((EDGE, *stems, EDGE))}
