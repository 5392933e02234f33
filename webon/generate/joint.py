"""The joint model of Zhang et al. (2005): a bigram model over phrase pairs, then a permutation model."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from webon.generate.permutation import Arcs, PermutationModel
from webon.generate.phrases import Draft, Frame, Phrase
from webon.generate.storage import Table, read_json

EDGE = "#"  # the kind of the start and the end of a name
_DISCOUNT = 0.75
_KIND_SMOOTHING = 4.0
_FIT_WEIGHT, _LEAN_WEIGHT = 0.5, 0.7
ORDER_WEIGHT = 0.45  # one wrong placing costs up to three steps, so the permutation model overstates
_ORDERS_BY_RANK = (5, 4, 3, 2, 2, 1, 1, 1, 1, 1)
BEAM = len(_ORDERS_BY_RANK)
_MARGIN = 9.0


class _Followers(NamedTuple):
    """p(next pair | this pair) is `seen[pair] + by_kind[its kind] * p(pair | kind)`."""

    seen: dict[str, float]
    by_kind: dict[str, float]


def edge(frame: Frame) -> Phrase:
    return Phrase(frame.size, 0, EDGE, frame.context, EDGE)


class JointModel:
    def __init__(self, folder: Path, direction: str) -> None:
        self._bigrams = Table(folder / f"bigrams-{direction}")
        self._kinds: dict[str, dict[str, float]] = read_json(folder / f"kinds-{direction}.json")
        self.permutation = PermutationModel(folder, direction)
        self._seen = lru_cache(maxsize=8192)(self._read_row)
        self._followers = lru_cache(maxsize=8192)(self._smooth)

    def _read_row(self, token: str) -> tuple[dict[str, float], float, dict[str, int]]:
        pairs, kinds = self._bigrams.get(token, ({}, {}))
        total = sum(kinds.values())
        seen = {pair: (count - _DISCOUNT) / total for pair, count in pairs.items()}
        return seen, 1 - sum(seen.values()), kinds

    def _smooth(self, token: str, kind: str, context: str) -> _Followers:
        seen, rest, counts = self._seen(token)
        total = sum(counts.values()) + _KIND_SMOOTHING
        usual = self._kinds.get(f"{kind} {context}") or self._kinds[kind]
        by_kind = {
            after: rest * (counts.get(after, 0) + _KIND_SMOOTHING * chance) / total
            for after, chance in usual.items()
        }
        return _Followers(seen, by_kind)

    def _steps(self, previous: Phrase, phrases: Sequence[Phrase], frame: Frame) -> list[float]:
        seen, by_kind = self._followers(previous.token, previous.kind, frame.context)
        return [
            math.log(
                (_share(seen, phrase) if phrase.token in seen else 0.0)
                + by_kind[phrase.kind] * phrase.chance
                + 1e-200
            )
            + _FIT_WEIGHT * phrase.fit
            + _LEAN_WEIGHT * phrase.lean
            for phrase in phrases
        ]

    def mapping_score(self, path: Sequence[Phrase], frame: Frame) -> float:
        """The log probability of phrase pairs in source order."""
        ends = edge(frame)
        return sum(self._steps(one, (two,), frame)[0] for one, two in pairwise((ends, *path, ends)))

    def mappings(
        self, starting: Sequence[Sequence[Phrase]], frame: Frame, beam: int = BEAM
    ) -> list[tuple[float, list[Phrase]]]:
        """The best paths through the phrases, by a monotone stack decoder."""
        ends = edge(frame)
        stacks: list[list[tuple[float, Phrase, Any]]] = [[] for _ in range(frame.size + 1)]
        stacks[0].append((0.0, ends, None))
        for position, phrases in enumerate(starting):
            steps: dict[Phrase, list[float]] = {}
            for partial in _best(stacks[position], beam):
                score, last, _ = partial
                if last not in steps:
                    steps[last] = self._steps(last, phrases, frame)
                for phrase, step in zip(phrases, steps[last], strict=True):
                    stacks[phrase.end].append((score + step, phrase, partial))
        closing = {last: self._steps(last, (ends,), frame)[0] for last in {one[1] for one in stacks[-1]}}
        complete = [(score + closing[last], last, before) for score, last, before in stacks[-1]]
        paths = [(partial[0], _unwind(partial)) for partial in _best(complete, beam)]
        return [(score, path) for score, path in paths if any(phrase.target for phrase in path)]

    @staticmethod
    def drafts(mappings: Sequence[tuple[float, list[Phrase]]], arcs: Arcs, limit: int) -> list[Draft]:
        """The mappings in their best orders. Better mappings get more orders."""
        drafts: list[tuple[float, Draft]] = []
        for (score, path), count in zip(mappings, _ORDERS_BY_RANK, strict=False):
            if len(drafts) >= limit and drafts[limit - 1][0] >= score:
                break  # an order can only lower a mapping's score
            silent = tuple([phrase for phrase in path if not phrase.target])
            spoken = [phrase for phrase in path if phrase.target]
            for order_score, phrases, glues in arcs.best_orders(spoken, count):
                draft = Draft(phrases, glues, silent, (), 0.0, True, score, order_score)
                drafts.append((score + ORDER_WEIGHT * order_score, draft))
            drafts.sort(key=itemgetter(0), reverse=True)
        return [draft for _, draft in drafts[:limit]]


def _share(seen: dict[str, float], phrase: Phrase) -> float:
    # One token stands for all parents, so a particular parent has only its share of the token's chance.
    return seen[phrase.token] * (phrase.chance if phrase.kind == "P" else 1.0)


def _best(stack: list[tuple[float, Phrase, Any]], beam: int) -> list[tuple[float, Phrase, Any]]:
    stack.sort(key=itemgetter(0), reverse=True)
    return [partial for partial in stack[:beam] if partial[0] > stack[0][0] - _MARGIN]


def _unwind(partial: tuple[float, Phrase, Any]) -> list[Phrase]:
    path = []
    while partial[2] is not None:
        path.append(partial[1])
        partial = partial[2]
    return path[::-1]
