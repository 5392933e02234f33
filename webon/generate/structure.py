"""The learned rules of the structure grammar of Chen and Zong (2008).

A name is a region, a middle and a keyword chunk, any of which may be missing. Rules apply in rank:
glue (a parent and its unit), templates (two chunks spelled out), common rules (one), special rules
(word by word).
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from webon.generate.lattice import Lattice
from webon.model.phrases import Draft, Kind, Phrase
from webon.model.storage import StoredMap
from webon.names.chunker import Label
from webon.names.segmenter import Word

REGION, MIDDLE, KEYWORD, HOLE = 0, 1, 2, -1
# Set by hand: derivations kept at each step, senses of a word, and what each rank costs in log probability.
_BEAM, _SENSES_TRIED = 4, 3
_RANK_COST = {"template": 0.0, "common": 0.7, "special": 2.5}

Span = tuple[int, int]
Spans = tuple[Span, Span, Span]


class _Derivation(NamedTuple):
    score: float
    items: tuple[tuple[str, Phrase], ...]  # glue and phrase, in English order
    rules: tuple[str, ...]


_NOTHING = _Derivation(0.0, (), ())


def three_chunks(labelled: Sequence[tuple[int, int, Label | None]], start: int) -> Spans:
    """Region (the leading places and brand), middle and keyword, from stretches after `start`.

    A stretch that goes untranslated has no label.
    """
    size = labelled[-1][1]
    keyword = labelled[-1][0] if labelled[-1][2] == Label.KEYWORD else size
    region = start
    for _, end, label in labelled:
        if label not in (Label.LOCATION, Label.NAME, None) or end > keyword:
            break
        region = end
    return (start, region), (region, keyword), (keyword, size)


def rule_key(key: str, spans: Spans, terminals: Sequence[int], sort: str) -> str:
    """The Chinese side of a rule: the terminal chunks' text, and X for the chunks it leaves open."""
    parts = (
        key[start:end] if chunk in terminals else "X" * (end > start and len(terminals) > 1)
        for chunk, (start, end) in enumerate(spans)
    )
    return f"{'|'.join(parts)}|{sort}"


def glue_key(key: str, parent_end: int) -> str:
    return f"{key[parent_end - 2 : parent_end]}+{key[-2:]}"


def sort_of(is_company: bool, parent_end: int) -> str:
    """Rules are kept apart for companies, units of a parent, and the rest."""
    return "unit" if parent_end else "firm" if is_company else ""


class StructureModel:
    def __init__(self, rules: StoredMap) -> None:
        self._rules = lru_cache(maxsize=4096)(rules.get)

    def drafts(self, lattice: Lattice, words: Sequence[Word], templates: bool = True) -> list[Draft]:
        starting = lattice.by_start()
        parents = [phrase for phrase in starting[0] if phrase.kind == Kind.PARENT]
        parents = [phrase for phrase in parents if phrase.end < lattice.frame.size]
        parent_end = parents[0].end if parents else 0
        own = [word for word in words if word.start >= parent_end]
        spans = three_chunks([(word.start, word.end, word.label) for word in own], parent_end)
        sort = sort_of(lattice.frame.is_company, parent_end)
        derivations = _Deriver(self._rules, lattice, starting, own, spans, sort).whole(templates)
        if parents:
            derivations = _best(self._glued(parents, derivations, glue_key(lattice.key, parent_end)))
        drafts = []
        for score, items, rules in derivations:
            spoken = [(glue, phrase) for glue, phrase in items if phrase.target]
            if spoken:
                glues, phrases = zip(*spoken, strict=True)
                silent = tuple(phrase for _, phrase in items if not phrase.target)
                drafts.append(Draft(phrases, ("", *glues[1:]), silent, rules, score))
        return drafts

    def _glued(self, parents: list[Phrase], units: list[_Derivation], key: str) -> Iterator[_Derivation]:
        for chance, (parent_first, glue) in self._rules(key) or self._rules("+") or [(1.0, (False, ","))]:
            rule = f"glue: O X -> {f'O {glue} X' if parent_first else f'X {glue} O'}"
            for parent in parents:
                whole = _Derivation(math.log(chance * parent.share), (("", parent),), (rule,))
                for unit in units:
                    yield _joined(whole, glue, unit) if parent_first else _joined(unit, glue, whole)


class _Deriver:
    def __init__(
        self,
        rules: Any,
        lattice: Lattice,
        starting: list[list[Phrase]],
        words: list[Word],
        spans: Spans,
        sort: str,
    ) -> None:
        self._rules, self._lattice, self._words, self._spans, self._sort = rules, lattice, words, spans, sort
        self._starting = starting
        self._inner = [self._chunk(chunk) for chunk in (REGION, MIDDLE, KEYWORD)]

    def _present(self, chunk: int) -> bool:
        return self._spans[chunk][0] < self._spans[chunk][1]

    def whole(self, templates: bool) -> list[_Derivation]:
        found: list[_Derivation] = []
        for hole in (REGION, MIDDLE, KEYWORD) if templates else ():
            terminals = [chunk for chunk in (REGION, MIDDLE, KEYWORD) if chunk != hole]
            if all(map(self._present, terminals)):
                found += self._apply("template", terminals, self._inner[hole])
        if len(found) < _BEAM:
            rest = self._around(KEYWORD, self._inner[MIDDLE])
            found += self._around(REGION, rest)
        return _best(found)

    def _around(self, chunk: int, inside: list[_Derivation]) -> list[_Derivation]:
        """Place the region or keyword by a common rule; failing one, keep the Chinese order."""
        if not self._present(chunk):
            return inside
        if inside[0].items and (found := self._apply("common", [chunk], inside)):
            return _best(found)
        pairs = [(own, rest) for own in self._inner[chunk] for rest in inside]
        return _best([_joined(a, "", b) if chunk == REGION else _joined(b, "", a) for a, b in pairs])

    def _chunk(self, chunk: int) -> list[_Derivation]:
        if not self._present(chunk):
            return [_NOTHING]
        found = self._apply("common", [chunk], [_NOTHING]) if chunk == MIDDLE else []
        return _best(found or self._word_by_word(*self._spans[chunk]))

    def _apply(self, rank: str, terminals: list[int], fillings: list[_Derivation]) -> list[_Derivation]:
        key = rule_key(self._lattice.key, self._spans, terminals, self._sort)
        found = []
        for chance, pattern in self._rules(key) or ():
            before: list[tuple[str, Phrase]] = []
            after: list[tuple[str, Phrase]] = []
            side, hole_glue = before, ""
            for glue, chunk, start, end, english in pattern:
                if chunk == HOLE:
                    side, hole_glue = after, glue
                    continue
                offset = self._spans[chunk][0]
                if (phrase := self._lattice.phrase(offset + start, offset + end, english)) is None:
                    break
                side.append((glue, phrase))
            else:
                shown = " ".join(f"{item[0]} {'X' if item[1] == HOLE else item[4]}" for item in pattern)
                rule = f"{rank}: {key.rpartition('|')[0].strip('|')} -> {' '.join(shown.split())}"
                opening = _Derivation(math.log(chance) - _RANK_COST[rank], tuple(before), (rule,))
                closing = _Derivation(0.0, tuple(after), ())
                found += [
                    _joined(_joined(opening, hole_glue, filling), None, closing) for filling in fillings
                ]
        return found

    def _word_by_word(self, start: int, end: int) -> list[_Derivation]:
        found = [_Derivation(-_RANK_COST["special"], (), (f"special: {self._lattice.key[start:end]}",))]
        position = start
        while position < end:
            limit = next(word.end for word in self._words if word.end > position)
            options = self._options(position, limit)
            total = sum(phrase.chance for phrase in options) or 1.0
            glue = self._lattice.frame.cues.get(position, "")
            found = _best(
                [
                    _Derivation(
                        score + math.log(phrase.chance / total + 1e-9), (*items, (glue, phrase)), rules
                    )
                    for score, items, rules in found
                    for phrase in options
                ]
            )
            position = options[0].end
        return found

    def _options(self, start: int, limit: int) -> list[Phrase]:
        """The translations of the word, or else of its longest part that has some."""
        ends = {phrase.end for phrase in self._starting[start]}
        end = max((end for end in ends if end <= limit), default=min(ends))
        return sorted(self._lattice.between(start, end), key=attrgetter("chance"), reverse=True)[
            :_SENSES_TRIED
        ]


def _joined(left: _Derivation, glue: str | None, right: _Derivation) -> _Derivation:
    items = right.items
    if items and glue is not None:
        items = ((glue, items[0][1]), *items[1:])
    return _Derivation(left.score + right.score, left.items + items, left.rules + right.rules)


def _best(derivations: Iterable[_Derivation]) -> list[_Derivation]:
    return sorted(derivations, key=attrgetter("score"), reverse=True)[:_BEAM]
