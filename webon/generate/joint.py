"""Decoding with the joint model of Zhang et al. (2005): phrase pairs first, then their order."""

from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import Any

from webon.generate.ordering import Arcs
from webon.model.bigrams import edge
from webon.model.folder import Direction
from webon.model.phrases import Draft, Frame, Phrase

# All set by hand.
ORDER_WEIGHT = 0.45  # one wrong placing costs up to three steps, so the permutation model overstates
_ORDERS_BY_RANK = (6, 5, 4, 4, 3, 3, *[2] * 14)
BEAM = len(_ORDERS_BY_RANK)
_MARGIN = 12.0  # how far behind the best a partial path may be, in log probability


class JointDecoder:
    def __init__(self, direction: Direction) -> None:
        self._steps, self._permutation = direction.bigrams.steps, direction.permutation

    def arcs(self, phrases: Sequence[Phrase], frame: Frame) -> Arcs:
        return Arcs(phrases, frame, self._permutation)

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
            steps: dict[Phrase, list[tuple[Phrase, float]]] = {}
            for partial in _best(stacks[position], beam):
                score, last, _ = partial
                if last not in steps:
                    steps[last] = list(zip(phrases, self._steps(last, phrases, frame), strict=True))
                for phrase, step in steps[last]:
                    stacks[phrase.end].append((score + step, phrase, partial))
        closing = {last: self._steps(last, (ends,), frame)[0] for last in {one[1] for one in stacks[-1]}}
        complete = [(score + closing[last], last, before) for score, last, before in stacks[-1]]
        paths = [(partial[0], _unwind(partial)) for partial in _best(complete, beam)]
        return [(score, path) for score, path in paths if any(phrase.target for phrase in path)]

    @staticmethod
    def drafts(mappings: Sequence[tuple[float, list[Phrase]]], arcs: Arcs, limit: int) -> list[Draft]:
        """The mappings in their best orders. Better mappings get more orders."""
        mappings = mappings[:BEAM]
        orders = arcs.best_orders([path for _, path in mappings], _ORDERS_BY_RANK)
        ranked = [
            (score + ORDER_WEIGHT * order[0], score, path, order)
            for (score, path), own in zip(mappings, orders, strict=True)
            for order in own
        ]
        ranked.sort(key=itemgetter(0), reverse=True)
        drafts = []
        for _, score, path, order in ranked[:limit]:
            phrases, glues = arcs.worded(order)
            silent = tuple([one for one in path if not one.target]) if len(path) > len(phrases) else ()
            drafts.append(Draft(phrases, glues, silent, (), 0.0, True, score, order[0]))
        return drafts


def _best(stack: list[tuple[float, Phrase, Any]], beam: int) -> list[tuple[float, Phrase, Any]]:
    stack.sort(key=itemgetter(0), reverse=True)
    return [partial for partial in stack[:beam] if partial[0] > stack[0][0] - _MARGIN]


def _unwind(partial: tuple[float, Phrase, Any]) -> list[Phrase]:
    path = []
    while partial[2] is not None:
        path.append(partial[1])
        partial = partial[2]
    return path[::-1]
