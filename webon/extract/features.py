"""What the ranker is told about each window."""

import math
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import groupby, pairwise
from string import ascii_lowercase, ascii_uppercase, digits

from webon.extract.guards import WEIGHED
from webon.extract.links import WEAK_LINK, NameLinks
from webon.extract.page.mentions import Edge
from webon.extract.page.ties import Block, Tie
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window
from webon.model.features import Features, Measures
from webon.model.fluency import EDGE, Fluency
from webon.model.phrases import Guess
from webon.names.chunker import Label
from webon.names.english import LEGAL_WORDS, STOP_WORDS, match_key, plain_words, stem
from webon.names.normalize import HAN
from webon.names.terms import has_head_noun

# The paper gives no values, and these are not tuned.
_ALIGNMENT_WEIGHT, _COUNT_WEIGHT, _DISTANCE_WEIGHT = 1.0, 0.1, 0.2
_COMPARED = ("paper's score", "fit", "coverage", "likeness to our guesses")
_NO_NEIGHBOUR = -4  # stands for the fluency of a word pair that punctuation parts
_FREQUENT = 150  # times seen in training names, after which a word has flags of its own
_MARKS = {"commas": ",", "full stops": ".", "line breaks": "\n", "brackets": "("}
_MANY_ROWS, _LONGEST_ACRONYM = 5, 6
_NEARLY = 0.7  # difflib's ratio; set by hand
_CLASSES = str.maketrans(digits + ascii_lowercase + ascii_uppercase, "0" * 10 + "a" * 26 + "A" * 26)

Row = dict[str, float]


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
        words = (word for guess in guesses[:3] for word in plain_words(guess.english))
        self._expected = [word for word in dict.fromkeys(words) if vocabulary.is_ordinary(word)]
        self._sort = f"{is_company:d}{bool(links.parent_mask):d}"
        self._own: dict[int, tuple[Row, list[str]]] = {}

    def describe(self, windows: Sequence[Window]) -> Features:
        votes = Counter(
            key for key, _ in {(window.key, window.sentence.layout.snippet.url) for window in windows}
        )
        tied = {window.key for window in windows if window.tie != Tie.NONE}
        shared = {
            "Chinese words": len(self._links.words),
            "company": self._is_company,
            "nested": bool(self._links.parent_mask),
            "any is tied": bool(tied),
        }
        rows, flags = [], []
        for window in windows:
            if id(window) not in self._own:
                self._own[id(window)] = self._describe(window)
            row, own_flags = self._own[id(window)]
            distance = window.sentence.layout.nearest(*window.span)[1]
            count = votes[window.key]
            score = paper_score(window.matching.score / len(self._links.words), count, distance)
            rows.append(
                {
                    "paper's score": score,
                    **row,
                    "log pages": math.log(count),
                    "log distance": math.log1p(distance),
                    "tied somewhere": window.key in tied,
                    **shared,
                }
            )
            flags.append(own_flags)
        measures = Measures.of(rows)
        return Features(measures.beside(measures.against_best(*_COMPARED)), flags)

    def _describe(self, window: Window) -> tuple[Row, list[str]]:
        edges, edge_flags = self._edges(window)
        flags = [*edge_flags, f"tie {window.tie.name} {self._sort}"]
        flags.append(
            f"block {window.sentence.block.name} {window.tie.name} {window.fills_its_block:d} {self._sort}"
        )
        flags += [f"extra {self._word_class(word)}" for word in window.unlinked]
        flags += [
            f"lacks {word.text if word.label in (Label.MODIFIER, Label.KEYWORD) else word.label}"
            for word in self._links.missing(window.mask)
        ]
        return self._coverage(window) | edges | self._layout(window) | self._wording(window), flags

    def _coverage(self, window: Window) -> Row:
        links, units, matching = self._links, window.units, window.matching
        matched = {row: units[column].link.rows[row] for row, column in matching.links}
        missing = self._links.missing(window.mask)
        pairs = _word_pairs([token.lower.replace("&", "and") for token in window.tokens])
        own = links.mask & ~links.parent_mask
        spare = len(units) - len(window.unlinked) - len(matching.links)
        return {
            "fit": window.fit,
            "coverage": (window.mask & links.mask).bit_count() / links.mask.bit_count(),
            "likeness to our guesses": max(
                (2 * len(pairs & other) / (len(pairs) + len(other)) for other in self._guess_pairs), default=0
            ),
            "matching per Chinese word": matching.score / len(links.words),
            "matching per English word": matching.score / len(units),
            "weakest match": min(matched.get(row, 0) for row in range(len(links.words))),
            "unmatched Chinese words": len(links.words) - len(matched),
            "linked but unmatched words": spare,
            "coverage of the unit": (window.mask & own).bit_count() / max(1, own.bit_count()),
            "share of the parent missing": (links.parent_mask & ~window.mask).bit_count()
            / max(1, links.parent_mask.bit_count()),
            **{
                f"missing {label.name.lower()}s": sum(word.label == label for word in missing)
                for label in Label
            },
            "unlinked ordinary words": sum(self._vocabulary.is_ordinary(word) for word in window.unlinked),
            "unlinked places": sum(self._vocabulary.is_place(word) for word in window.unlinked),
            "unlinked words": len(window.unlinked),
            "lacks the head": links.words[-1] in missing
            or any(word.label == Label.KEYWORD for word in missing),
            "only a part of ours": bool(missing) and not window.unlinked,
            "brand swapped": bool(window.unlinked) and any(word.label == Label.NAME for word in missing),
            "weak links": sum(0 < unit.link.weight < WEAK_LINK for unit in units),
            "extra length": len(units) - len(links.words),
            "is one of our guesses": window.key in self._guessed,
            "confidence as our guess": self._guessed.get(window.key, 0),
            "is the paper's fragment": (window.begin, window.stop) == window.sentence.fragment,
            "fragment score": window.sentence.fragment_score,
        }

    def _edges(self, window: Window) -> tuple[Row, list[str]]:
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
        measures = {
            "opens like a name": step(EDGE, opening)[1],
            "closes like a name": step(closing, EDGE)[1],
            "fluency from the word before": step(before, opening)[1]
            if left.endswith("a ")
            else _NO_NEIGHBOUR,
            "fluency to the word after": step(closing, after)[1]
            if right[:2] in (" a", " A")
            else _NO_NEIGHBOUR,
            "first link": inner[0].weight,
            "last link": inner[1].weight,
            "first link is needed": bool(inner[0].mask & ~rest[0]),
            "last link is needed": bool(inner[1].mask & ~rest[1]),
            **{
                f"new link just {side}": link.weight if link and link.mask & ~window.mask else 0
                for side, link in zip(("before", "after"), outer, strict=True)
            },
            "a word runs into it": left[-2:] in ("a ", "A ") or left[-1:] in ("a", "A"),
            "it runs into a word": right[:2] in (" a", " A") or right[:1] in ("a", "A"),
            "ends a line or bracket": right[:2] in (".", ".)", ")", ".\n", "\n") or right[:1] in (")", "\n"),
            "ends in a place": self._vocabulary.is_place(closing),
            "an address follows": after.isdigit() or self._vocabulary.is_place(after),
        }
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

    def _layout(self, window: Window) -> Row:
        sentence, layout = window.sentence, window.sentence.layout
        mention = sentence.tied_to or layout.nearest(*window.span)[0]
        marker, markers = layout.marker_before(window.span[0]), {one.marker for one in layout.mentions} - {0}
        return {
            **{f"tie {tie.name.lower()}": window.tie == tie for tie in Tie if tie != Tie.OTHER},
            "inside a tie": window.is_within_tie and window.tie == Tie.NONE,
            "fills its tie": window.tie != Tie.NONE and window.stop == sentence.tie_reach,
            "overruns its tie": window.stop > sentence.tie_reach > window.begin,
            "Chinese before the mention": bool(mention.left),
            "Chinese after the mention": bool(mention.right),
            "the mention may be part of a longer name": mention.edge == Edge.DOUBTFUL,
            **{
                f"in a {block.name.lower()}": window.is_offered and sentence.block == block
                for block in Block
                if block != Block.TEXT
            },
            "offered": window.is_offered,
            "offered whole": window.is_offered and window.fills_its_block,
            "tied and whole": window.tie != Tie.NONE and window.fills_its_block,
            "log rows alike": math.log1p(min(sentence.support, _MANY_ROWS)),
            "lead of another name": layout.rival_lead(" ".join(token.text for token in window.tokens)),
            **{objection.feature: objection.feature in window.objections for objection in WEIGHED},
            "the page's title is the name": layout.is_titled,
            "same list number": marker in markers,
            "another list number": bool(marker and markers) and marker not in markers,
        }

    def _wording(self, window: Window) -> Row:
        tokens = window.tokens
        has_legal_form = tokens[-1].lower in LEGAL_WORDS
        words = [
            token for token in tokens if token.lower not in STOP_WORDS and token.lower not in LEGAL_WORDS
        ]
        gaps = "".join(token.gap for token in tokens[1:] if token.lower not in LEGAL_WORDS)
        lifts = [self._fluency.step(one.lower, two.lower)[1] for one, two in pairwise(tokens)]
        rare = [token for token in words if not self._vocabulary.count(token.lower)]
        inner = tokens[: tokens.index(words[-1])] if words else []
        return {
            "legal form on both sides": has_legal_form and self._is_company,
            "legal form in English only": has_legal_form and not self._is_company,
            "inner legal words": sum(token.lower in LEGAL_WORDS for token in inner),
            "share in lower case": sum(token.text.islower() for token in words) / max(1, len(words)),
            "numbers": sum(token.text.isdigit() for token in words),
            "words": len(words),
            **{name: gaps.count(mark) for name, mark in _MARKS.items()},
            "mean fluency lift": sum(lifts) / max(1, len(lifts)),
            "misspelt words": sum(self._is_misspelt(token.lower) for token in rare),
            "one word": len(words) == 1,
            "short capitals": len(words) == 1
            and words[0].text.isupper()
            and len(words[0].text) < _LONGEST_ACRONYM,
            "opens with a rare word": bool(rare) and rare[0] is words[0],
            "has a head noun": has_head_noun(" ".join(token.text.title() for token in words)),
            "rare words": len(rare),
            "longest rare word": max((len(token.text) for token in rare), default=0),
            "repeated words": len(words) - len({stem(token.lower) for token in words}),
        }

    def _is_misspelt(self, word: str) -> bool:
        """Whether a rare word is nearly one of our own guess's, as in badly scanned text."""
        return word not in self._expected and bool(get_close_matches(word, self._expected, 1, _NEARLY))

    def has_lost_letters(self, word: str) -> bool:
        """Whether an unknown lower-case word is one of our own guess's with a letter left out."""
        slips = (own[:at] + own[at + 1 :] for own in self._expected for at in range(1, len(own) - 1))
        return not self._vocabulary.count(word) and word in slips

    def _word_class(self, word: str) -> str:
        if word.isdigit():
            return "0" * min(3, len(word))
        is_frequent = self._vocabulary.count(word) > _FREQUENT and not self._vocabulary.is_place(word)
        return word if is_frequent or word in (EDGE, "china") else f"<{self._vocabulary.kind(word)}>"


def _shape(text: str) -> str:
    """Characters by class, with runs cut to one."""
    return "".join([kind for kind, _ in groupby(HAN.sub("中", text).translate(_CLASSES))])


def _word_pairs(words: Sequence[str]) -> set[object]:
    stems = [stem(word) for word in words if word not in LEGAL_WORDS]
    return {*stems, *pairwise((EDGE, *stems, EDGE))}
