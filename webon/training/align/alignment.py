"""Word alignment of name pairs after Chen and Zong (2008): Approach II on top of Approach I."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from webon.model.model1 import train_model1
from webon.model.phrases import Kind
from webon.names import cedict
from webon.names.anatomy import CONJUNCTIONS, KEYWORDS, final_keyword
from webon.names.english import content_words, stem
from webon.names.terms import listed_english
from webon.training.align.anchors import Anchors, add_if_free, is_free
from webon.training.align.leftovers import Counts, Leftovers, Segment, free_runs
from webon.training.corpus import AlignedSpan, Example, general_segmenter

# All set by hand.
_CHARACTER_GLOSS_COUNT = 0.3  # a word's gloss counts as one sighting, and a character's as this
_USUAL_CHANCE = 0.02
_LONGEST_CHINESE, _LONGEST_ENGLISH = 6, 3
_LEAST_LINK = 0.08
_ROUNDS = 2


def align(examples: Sequence[Example], anchors: Anchors) -> None:
    """Fill in each example's links. Each round counts the links of the one before."""
    for example in examples:
        anchors.add_to(example)
    anchored = [list(example.links) for example in examples]
    counts = _approach_one(examples)
    for _ in range(_ROUNDS):
        scores = _SegmentScores(examples, counts)
        leftovers = Leftovers(anchors, counts)
        counts = defaultdict(Counter)
        for example, fixed in zip(examples, anchored, strict=True):
            example.links = [AlignedSpan(**vars(link)) for link in fixed]
            _approach_two(example, scores)
            leftovers.settle(example)
            for link in example.links:
                if link.first < link.last and link.kind in (Kind.MODIFIER, Kind.KEYWORD, Kind.PLACE):
                    counts[example.key[link.start : link.end]][example.stems[link.first : link.last]] += 1


def _listed(word: str) -> list[str]:
    """A compound head is left to its parts, each of which serves in more names."""
    return [] if final_keyword(word) not in ("", word) and len(word) > 3 else list(listed_english(word))


@cache
def _glosses(word: str) -> frozenset[Segment]:
    names = cedict.proper_names(word)[:1] if len(word) < 5 else ()
    english = (*cedict.meanings(word), *names, *_listed(word))
    return frozenset(tuple(stem(one.lower()) for one in content_words(gloss)[0]) for gloss in english)


def _approach_one(examples: Sequence[Example]) -> Counts:
    """Model 1 in both directions, keeping the united links that are consecutive on both sides."""
    sides = []
    for example in examples:
        chinese_runs, english_runs = free_runs(example)
        atoms = []
        for start, end in chinese_runs:
            for word in general_segmenter().cut(example.key[start:end]):
                atoms.append((start, word))
                start += len(word)
        stems = example.stems
        sides.append((atoms, [(i, stems[i]) for first, last in english_runs for i in range(first, last)]))
    chinese = [[word for _, word in atoms] for atoms, _ in sides]
    english = [[word for _, word in words] for _, words in sides]
    for word in sorted({word for sentence in chinese for word in sentence}):
        for gloss in sorted(_glosses(word)):
            chinese.append([word])
            english.append(list(gloss))
    forward, backward = train_model1(chinese, english, 8), train_model1(english, chinese, 8)

    counts: Counts = defaultdict(Counter)
    for example, (atoms, words) in zip(examples, sides, strict=True):
        links = _best_links(atoms, words, forward) | {(a, w) for w, a in _best_links(words, atoms, backward)}
        for own_atoms, own_words in _components(links):
            start, end = own_atoms[0][0], own_atoms[-1][0] + len(own_atoms[-1][1])
            source = "".join(word for _, word in own_atoms)
            if source == example.key[start:end] and own_words[-1][0] - own_words[0][0] < len(own_words):
                counts[source][tuple(word for _, word in own_words)] += 1
    return counts


Token = tuple[int, str]


def _best_links(
    sources: list[Token], targets: list[Token], table: dict[str, dict[str, float]]
) -> set[tuple[Token, Token]]:
    links = set()
    for target in targets if sources else ():
        chance, source = max((table.get(source[1], {}).get(target[1], 0), source) for source in sources)
        if chance > _LEAST_LINK:
            links.add((source, target))
    return links


def _components(links: set[tuple[Token, Token]]) -> list[tuple[list[Token], list[Token]]]:
    groups: list[tuple[set[Token], set[Token]]] = []
    for atom, word in sorted(links):
        touched = [group for group in groups if atom in group[0] or word in group[1]]
        groups = [group for group in groups if group not in touched]
        groups.append(({atom}.union(*(g[0] for g in touched)), {word}.union(*(g[1] for g in touched))))
    return [(sorted(atoms), sorted(words)) for atoms, words in groups]


class _SegmentScores:
    """score(o, e) = (f * idf(o) * log2(|o| + 1))^0.5 * p(o|e)^0.25 * p(e|o)^0.25"""

    def __init__(self, examples: Sequence[Example], counts: Counts) -> None:
        self._weights: dict[str, dict[Segment, float]] = defaultdict(dict)
        for source in {text for example in examples for _, _, text in _stretches(example.key)}:
            # A pair that one name alone supports is left to the leftovers.
            row = {segment: float(n) for segment, n in counts.get(source, {}).items() if n > 1}
            is_headword = source in cedict.headwords()
            if is_headword or _listed(source):
                for gloss in sorted(_glosses(source)):
                    row[gloss] = row.get(gloss, 0) + (1.0 if len(source) > 1 else _CHARACTER_GLOSS_COUNT)
            if row and (is_headword or CONJUNCTIONS.isdisjoint(source[0] + source[-1])):
                self._weights[source] = row
        self._found = {id(example): list(self._present(example)) for example in examples}
        self._together: Counter[tuple[str, Segment]] = Counter(
            (source, segment) for found in self._found.values() for _, source, segment in found
        )
        self._by_source = {source: math.fsum(row.values()) for source, row in self._weights.items()}
        self._by_segment: dict[Segment, float] = defaultdict(float)
        self._most: Counter[Segment] = Counter()
        for (source, segment), count in self._together.items():
            self._by_segment[segment] += self._weights[source][segment]
            self._most[segment] = max(self._most[segment], count)

    def _present(self, example: Example) -> Iterator[tuple[AlignedSpan, str, Segment]]:
        stems = example.stems
        segments = [
            (first, last, stems[first:last])
            for first in range(len(stems))
            for last in range(first + 1, min(len(stems), first + _LONGEST_ENGLISH) + 1)
            if "," not in example.glues[first + 1 : last]
        ]
        inside = _inside_words(example.key)
        for start, end, source in _stretches(example.key):
            if (row := self._weights.get(source)) and start not in inside and end not in inside:
                for first, last, segment in segments:
                    if segment in row:
                        yield AlignedSpan(start, end, first, last, Kind.MODIFIER), source, segment

    def ranked(self, example: Example) -> list[tuple[AlignedSpan, bool]]:
        """The possible links, best first, each with whether it is a usual way to translate its Chinese."""
        scored = []
        for link, source, segment in self._found[id(example)]:
            weight = self._weights[source][segment]
            forward, backward = weight / self._by_source[source], weight / self._by_segment[segment]
            frequency = self._together[source, segment] / self._most[segment]
            rarity = math.log2(2 + len(self._most) / len(self._weights[source]))
            score = (frequency * rarity * math.log2(len(source) + 1)) ** 0.5 * (forward * backward) ** 0.25
            # Among equals, prefer words at about the same place, as a word may come twice.
            drift = abs(link.start / len(example.key) - link.first / len(example.words))
            scored.append((score - 1e-6 * drift, link, min(forward, backward) > _USUAL_CHANCE))
        scored.sort(key=lambda item: -item[0])
        return [(link, usual) for _, link, usual in scored]


@cache
def _inside_words(key: str) -> set[int]:
    """The middles of two-character dictionary words, unless a keyword starts there (医|学院)."""
    words = general_segmenter().cut(key)
    starts = accumulate(map(len, words), initial=0)
    middles = (
        start + 1
        for start, word in zip(starts, words, strict=False)
        if len(word) == 2 and word in cedict.headwords()
    )
    return {middle for middle in middles if key[middle : middle + 2] not in KEYWORDS}


def _stretches(key: str) -> Iterator[tuple[int, int, str]]:
    for start in range(len(key)):
        for end in range(start + 1, min(len(key), start + _LONGEST_CHINESE) + 1):
            yield start, end, key[start:end]


def _approach_two(example: Example, scores: _SegmentScores) -> None:
    """Take the best segment pairs greedily, then let each grow over what is still unlinked."""
    ranked = scores.ranked(example)
    add_if_free(example, [link for link, _ in ranked])
    for larger, usual in ranked:
        inside = [link for link in example.links if _holds(larger, link)] if usual else []
        if len(inside) == 1 and inside[0].kind == Kind.MODIFIER and inside[0] is not larger:
            example.links.remove(inside[0])
            example.links.append(larger if is_free(example, larger) else inside[0])


def _holds(outer: AlignedSpan, inner: AlignedSpan) -> bool:
    chinese = outer.start <= inner.start and inner.end <= outer.end
    return chinese and outer.first <= inner.first and inner.last <= outer.last
