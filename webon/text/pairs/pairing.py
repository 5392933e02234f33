"""Name pairs from parallel text, by cost minimization and competitive linking (Huang et al., 2003)."""

import gc
import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from webon.files.pairs import Pair, read_pairs
from webon.files.source import label_of
from webon.model.folder import Model
from webon.names.english import exact_key
from webon.names.normalize import HAN, name_key
from webon.text.pairs.costs import TranslationCost, TransliterationCost, tagging_cost
from webon.text.pairs.windows import NameStretch, Side, chinese_side, english_side
from webon.text.tagging.spans import Span, substitute
from webon.text.tagging.tagger import Taggers

# Model 1 is trained on this many sentence pairs at a time, which bounds the memory that a corpus needs.
BLOCK = 50_000
MAX_PAIR_LENGTH = 10_000
# In a long line, a window is compared with this many of the other side's, the nearest in position. That keeps
# the work linear. Few sentences have more.
_NEAREST = 96

_LINE_BREAK = re.compile(r"[\t\r\n]+")


@dataclass(frozen=True)
class Weights:
    """The weights of equation 15, and the highest cost at which a pair is still linked.

    They were chosen among a few settings on the PUD sentences of docs/text-figures.md.
    """

    transliteration: float = 0.2
    translation: float = 0.1
    tagging: float = 0.7
    position: float = 0.05
    threshold: float = 0.16


class PairedSpans(NamedTuple):
    chinese: Span
    english: Span
    type: str
    cost: float


class PairedNames(NamedTuple):
    zh: str
    en: str
    type: str


class Linked(NamedTuple):
    """A sentence pair and its name pairs, in Chinese order."""

    pair: Pair
    links: list[PairedSpans]

    def mentions(self) -> Iterator[PairedNames]:
        for link in self.links:
            yield PairedNames(
                self.pair.zh[slice(*link.chinese)], self.pair.en[slice(*link.english)], link.type
            )

    def with_types(self) -> tuple[str, str]:
        """Both sentences with each paired name replaced by its type (Li et al., 2013, section 3.1)."""
        # Spaces keep a type apart from its neighbours, for whatever tokenizer reads the Chinese.
        chinese = substitute(self.pair.zh, [(link.chinese, f" {link.type} ") for link in self.links])
        english = substitute(self.pair.en, [(link.english, link.type) for link in self.links])
        return " ".join(chinese.split()), english


class NamePair(NamedTuple):
    """`probability` is the share of the Chinese name's links that went to this English."""

    zh: str
    en: str
    type: str
    count: int  # type: ignore[assignment]
    probability: float


def read_corpus(path: Path, encoding: str | None, report: Callable[[str], None]) -> Iterator[Pair]:
    """The sentence pairs of a file. A row that cannot be used is told to `report` and skipped."""
    for pair in read_pairs(path, encoding=encoding, report=report):
        if len(pair.zh) + len(pair.en) <= MAX_PAIR_LENGTH:
            yield pair
        else:
            report(
                f"{label_of(path)}, line {pair.line}: it is longer than {MAX_PAIR_LENGTH:,} characters; "
                "split it into sentences"
            )


def link_corpus(
    pairs: Iterable[Pair], taggers: Taggers, model: Model, max_cost: float | None = None
) -> Iterator[Linked]:
    weights = Weights() if max_cost is None else Weights(threshold=max_cost)
    remaining, transliteration = iter(pairs), TransliterationCost(model)
    while block := list(islice(remaining, BLOCK)):
        with _without_cycle_collection():
            sides = [read_sides(pair, taggers) for pair in block]
            linker = Linker(transliteration, TranslationCost(sides), weights)
            linked = [Linked(pair, linker.link(pair, *own)) for pair, own in zip(block, sides, strict=True)]
        del sides, linker  # or they would still fill memory while the next block is read
        yield from linked


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A block holds millions of objects and no cycles, and searching them again and again is slow."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def read_sides(pair: Pair, taggers: Taggers, open_ended: bool = True) -> tuple[Side, Side]:
    return (
        chinese_side(pair.zh, taggers.chinese.tag(pair.zh), open_ended),
        english_side(pair.en, taggers.english.tag(pair.en), open_ended),
    )


@dataclass(frozen=True)
class Linker:
    transliteration: TransliterationCost
    translation: TranslationCost
    weights: Weights = Weights()

    def link(self, pair: Pair, chinese: Side, english: Side) -> list[PairedSpans]:
        """The cheapest pair is linked, its rivals for either name drop out, and so on.

        No cost is negative, so the slow ones wait until a pair is the cheapest without them. Most never are.
        """
        weights, queue = self.weights, []
        for source, target in _neighbours(chinese.windows, english.windows):
            tagging, kind = tagging_cost(source, target)
            cost = weights.tagging * tagging + weights.position * (source.position - target.position) ** 2
            if cost <= weights.threshold:
                queue.append((cost, False, source, target, kind))
        heapify(queue)
        links: list[PairedSpans] = []
        taken_zh, taken_en = bytearray(len(pair.zh)), bytearray(len(pair.en))
        while queue:
            cost, is_complete, source, target, kind = heappop(queue)
            zh, en = Span(source.start, source.end), Span(target.start, target.end)
            if 1 in taken_zh[slice(*zh)] or 1 in taken_en[slice(*en)]:
                continue
            if is_complete:
                links.append(PairedSpans(zh, en, kind, cost))
                taken_zh[slice(*zh)] = [1] * (zh.end - zh.start)
                taken_en[slice(*en)] = [1] * (en.end - en.start)
                continue
            cost += weights.translation * self.translation(source, target)
            if cost <= weights.threshold:
                unexplained = self.transliteration(pair.zh[slice(*zh)], source.words, pair.en[slice(*en)])
                cost += weights.transliteration * unexplained
            if cost <= weights.threshold:
                heappush(queue, (cost, True, source, target, kind))
        return sorted(links)


def _neighbours(
    sources: list[NameStretch], targets: list[NameStretch]
) -> Iterator[tuple[NameStretch, NameStretch]]:
    targets = sorted(targets, key=lambda one: one.position)
    positions = [one.position for one in targets]
    for source in sources:
        first = max(0, min(bisect(positions, source.position) - _NEAREST // 2, len(targets) - _NEAREST))
        yield from ((source, target) for target in targets[first : first + _NEAREST])


def training_corpus(corpus: Sequence[Linked]) -> Iterator[tuple[str, str]]:
    """Every sentence pair, and then once more each that has names, with their types in their place."""
    originals = ((linked.pair.zh, linked.pair.en) for linked in corpus)
    for pair in chain(originals, (linked.with_types() for linked in corpus if linked.links)):
        yield _LINE_BREAK.sub(" ", pair[0]), _LINE_BREAK.sub(" ", pair[1])


def dictionary_of(corpus: Iterable[Linked]) -> list[NamePair]:
    """Each Chinese name's English names, best first; the commonest names come first.

    Spellings that differ only in script, case or punctuation are counted together, under the commonest.
    """
    names: dict[str, dict[str, Counter[PairedNames]]] = {}
    for linked in corpus:
        for mention in linked.mentions():
            if HAN.search(mention.zh):
                translations = names.setdefault(name_key(mention.zh), {})
                translations.setdefault(exact_key(mention.en), Counter())[mention] += 1
    groups = [_entries(list(translations.values())) for translations in names.values()]
    groups.sort(key=lambda entries: -sum(entry.count for entry in entries))
    return [entry for entries in groups for entry in entries]


def _entries(translations: Sequence[Counter[PairedNames]]) -> list[NamePair]:
    everything = sum(translations, Counter())
    zh = _commonest(mention.zh for mention in everything.elements())
    return [
        NamePair(
            zh,
            _commonest(mention.en for mention in one.elements()),
            _commonest(mention.type for mention in one.elements()),
            one.total(),
            round(one.total() / everything.total(), 4),
        )
        for one in sorted(translations, key=lambda one: -one.total())
    ]


def _commonest(texts: Iterable[str]) -> str:
    return Counter(texts).most_common(1)[0][0]
