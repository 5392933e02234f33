"""The tables that are plain counts over the samples."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise, permutations
from pathlib import Path

from webon.model.associations import TOTAL, label_item
from webon.model.bigrams import edge
from webon.model.fluency import EDGE, RARE, tokens
from webon.model.phrases import BRAND_KINDS, ROMANIZED_KINDS, Kind, Phrase, chunk_label
from webon.model.storage import StoredMap, write_json
from webon.names import cedict
from webon.names.english import STOP_WORDS, plain_words
from webon.names.terms import listed_english
from webon.training.corpus import Example, general_segmenter
from webon.training.estimate.samples import Sample

# All set by hand.
_SENSES_KEPT = 20
_KIND_PSEUDOCOUNT, _KIND_SMOOTHING = 0.2, 20
_CHARACTERS_IN_USE = 6000  # each gets half a sighting

Senses = dict[str, dict[str, Counter[str]]]  # source, target, kind


def write_phrase_table(samples: Sequence[Sample], path: Path, vetted: bool) -> None:
    """Only parts of names are kept: a phrase that is a whole name would just repeat its row."""
    seen: Senses = defaultdict(lambda: defaultdict(Counter))
    contexts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    counted = set()
    for sample in samples:
        for phrase in sample.phrases:
            is_whole = phrase.end - phrase.start == sample.frame.size
            sighting = (sample.key, phrase.source, phrase.target)  # a name's variants are one sighting
            if phrase.kind not in (Kind.NUMBER, Kind.VERBATIM) and not is_whole and sighting not in counted:
                counted.add(sighting)
                seen[phrase.source][phrase.target][phrase.kind] += 1
                contexts[phrase.source, phrase.target][sample.frame.context] += 1
    totals: dict[str, list[int]] = defaultdict(lambda: [0, 0])
    table = {}
    for source, targets in seen.items():
        senses = [(target, row.most_common(1)[0][0], row.total()) for target, row in targets.items()]
        for _, kind, count in senses:
            totals[kind][0] += count
            totals[kind][1] += 1
        total = sum(count for _, _, count in senses)
        senses = [sense for sense in senses if 200 * sense[2] > total or sense[2] > 2]
        if vetted:
            senses = [sense for sense in senses if sense[2] > 2 or _is_plausible(source, *sense[:2], seen)]
        senses = sorted(senses, key=lambda sense: -sense[2])[:_SENSES_KEPT]
        table[source] = (total, [(*sense, contexts[source, sense[0]]) for sense in senses])
    StoredMap.write(path, table)
    write_json(path.with_suffix(".json"), totals)


def _is_plausible(source: str, target: str, kind: str, seen: Senses) -> bool:
    """A rare translation of known words must be like one of theirs; otherwise it is a misalignment."""
    if kind not in (Kind.MODIFIER, Kind.KEYWORD):
        return True
    offered = {word[:4] for word in plain_words(target)} - STOP_WORDS
    words = general_segmenter().cut(source)
    if not (whole := _usual_openings(source, seen)) or not offered <= whole:
        # Each of several words must be accounted for, or the phrase would swallow it.
        by_word = [_usual_openings(word, seen) for word in words if len(word) > 1]
        compounds = "".join(plain_words(target))
        if len(by_word) > 1:
            return kind == Kind.KEYWORD or all(
                not own or any(one[:3] in compounds for one in own) for own in by_word
            )
    is_established = sum(row.total() for row in seen[source].values()) > 5
    return not is_established or bool(
        offered & whole.union(*(_usual_openings(char, seen) for char in source))
    )


def _usual_openings(word: str, seen: Senses) -> set[str]:
    learned = [target for target, row in seen.get(word, {}).items() if row.total() > 2]
    return {
        one[:4]
        for english in (*learned, *cedict.meanings(word), *listed_english(word))
        for one in plain_words(english)
    } - STOP_WORDS


def write_bigrams(samples: Sequence[Sample], folder: Path, direction: str) -> None:
    """Which phrase pair follows which, and which kind follows which pair and which kind."""
    pairs: dict[str, Counter[str]] = defaultdict(Counter)
    kinds_after: dict[str, Counter[str]] = defaultdict(Counter)
    by_kind: dict[str, Counter[str]] = defaultdict(Counter)
    every_kind = tuple(Kind)
    brands = set()
    for sample in samples:
        ends = edge(sample.frame)
        for one, two in pairwise((ends, *sample.phrases, ends)):
            if one.end == two.start:
                pairs[one.token][two.token] += 1
                kinds_after[one.token][two.kind] += 1
                by_kind[one.kind][two.kind] += 1
                by_kind[f"{one.kind} {sample.frame.context}"][two.kind] += 1
                if two.kind in BRAND_KINDS:
                    brands.add(two.token)
    rows = {
        token: ({after: n for after, n in row.items() if n > 1 or after not in brands}, kinds_after[token])
        for token, row in pairs.items()
        if row.total() > 1
    }
    StoredMap.write(folder / f"bigrams-{direction}", rows)
    smoothed = {}
    for name in {*by_kind, *every_kind}:
        own, general = by_kind[name], by_kind[name.split()[0]]
        prior = {
            kind: (general[kind] + _KIND_PSEUDOCOUNT)
            / (general.total() + _KIND_PSEUDOCOUNT * len(every_kind))
            for kind in every_kind
        }
        smoothed[name] = {
            kind: float(
                f"{(own[kind] + _KIND_SMOOTHING * prior[kind]) / (own.total() + _KIND_SMOOTHING):.4g}"
            )
            for kind in prior
        }
    write_json(folder / f"kinds-{direction}.json", smoothed)


def write_brand_characters(samples: Sequence[Sample], folder: Path) -> None:
    """-log p(character) in brands of Chinese origin: one side of the origin classifier."""
    phrases = (phrase for sample in samples for phrase in sample.phrases)
    brands = {
        phrase.source
        for phrase in phrases
        if phrase.kind in (*ROMANIZED_KINDS, Kind.MEANING, Kind.PLACE) and _is_native(phrase)
    }
    counts = Counter(char for brand in brands for char in brand)
    total = counts.total() + _CHARACTERS_IN_USE / 2
    write_json(
        folder / "brands.json", {char: round(-math.log((n + 0.5) / total), 2) for char, n in counts.items()}
    )


def _is_native(phrase: Phrase) -> bool:
    return phrase.kind != Kind.PLACE or len(phrase.source) == 2


def write_english_model(examples: Sequence[Example], folder: Path) -> None:
    names = [tokens(example.whole_english) for example in examples]
    seen = Counter(word for name in names for word in name)
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    for name in names:
        words = [EDGE, *(word if seen[word] > 3 else RARE for word in name), EDGE]
        for one, two in pairwise(words):
            rows[one][two] += 1
            rows[""][two] += 1
    StoredMap.write(folder / "english", rows)


def write_associations(examples: Sequence[Example], folder: Path) -> None:
    """How often words and chunk labels share a name, for the query builder's mutual information."""
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    names = {example.key: example for example in examples}
    for example in names.values():
        words = {example.key[link.start : link.end] for link in example.links}
        labels = {label_item(chunk_label(link.kind)) for link in example.links}
        for item in words | labels:
            rows[item][TOTAL] += 1
        for one, two in permutations(words | labels, 2):
            rows[one][two] += 1
    table = {
        item: {other: n for other, n in row.items() if n > 1} for item, row in rows.items() if row[TOTAL] > 1
    }
    StoredMap.write(folder / "associations", {**table, TOTAL: {TOTAL: len(names)}})
