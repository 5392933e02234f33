"""Searching for the best orders of a name's phrases under the permutation model."""

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

import numpy as np

from webon.model.permutation import PermutationModel
from webon.model.phrases import Frame, Phrase

_MOST_PERMUTED = 10  # longer names keep their order, which bounds the time
# How far behind the best, in log probability, an order or a second glue may be. Set by hand, for speed.
_MARGIN, _GLUE_MARGIN = 16.0, 5.0

Order = tuple[float, tuple[Phrase, ...], tuple[str, ...]]


class Arcs:
    """The scores of all steps among one name's phrases."""

    def __init__(self, phrases: Sequence[Phrase], frame: Frame, model: PermutationModel) -> None:
        self._node = {phrase: index for index, phrase in enumerate(phrases, 1)}
        scores = model.step_scores(phrases, frame)
        self._glues, self._scores = model.glues, scores
        self._mass: list[list[float]] = np.exp(scores.astype(float)).sum(2).tolist()
        # With the glues along the first axis, NumPy reduces whole planes at a time.
        self._best: list[list[float]] = np.ascontiguousarray(scores.transpose(2, 0, 1)).max(0).tolist()
        self._best_glue: list[list[int]] = scores.argmax(2).tolist()

    def _normalizer(self, nodes: list[int]) -> float:
        mass = self._mass
        return sum([math.log(sum([mass[i][j] for j in nodes if j != i])) for i in nodes])

    def score(self, phrases: Sequence[Phrase], glues: Sequence[str]) -> float:
        """The log probability of one order. A glue the model lacks counts as its rarest."""
        nodes = [0, *(self._node[phrase] for phrase in phrases)]
        indices = [self._glues.index(glue) if glue in self._glues else -1 for glue in (*glues, "")]
        steps = zip(nodes, [*nodes[1:], 0], indices, strict=True)
        return sum(self._scores.item(step) for step in steps) - self._normalizer(nodes)

    def best_orders(self, phrases: Sequence[Phrase], count: int) -> list[Order]:
        """The best orders of phrases given in source order, and near ties in the choice of glue."""
        nodes = [0, *(self._node[phrase] for phrase in phrases)]
        scores = [[self._best[i][j] for j in nodes] for i in nodes]
        normalizer = self._normalizer(nodes)
        orders: list[Order] = []
        for score, path in best_permutations(scores, count):
            ordered = tuple([phrases[index - 1] for index in path])
            steps = [(nodes[i], nodes[j]) for i, j in zip((0, *path), path, strict=False)]
            glues = tuple([self._glues[self._best_glue[i][j]] for i, j in steps])
            if not orders and count > 1 and len(path) <= _MOST_PERMUTED:
                for place, (i, j) in enumerate(steps[1:], 1):
                    by_glue = self._scores[i, j].tolist()
                    second = sorted(by_glue)[-2]
                    if (loss := self._best[i][j] - second) < _GLUE_MARGIN:
                        other = (*glues[:place], self._glues[by_glue.index(second)], *glues[place + 1 :])
                        orders.append((score - loss - normalizer, ordered, other))
            orders.append((score - normalizer, ordered, glues))
        orders.sort(key=lambda order: -order[0])
        return [order for order in orders[:count] if order[0] > orders[0][0] - _MARGIN]


def best_permutations(scores: list[list[float]], count: int) -> Iterator[tuple[float, tuple[int, ...]]]:
    """The `count` best round trips from node 0, best first, leaving out any far behind the best.

    Risk-free pruning: partial paths with the same phrases and the same last phrase have the same futures,
    so only the best `count` of them are extended. Paths are taken in order of their best possible total.
    """
    size = len(scores)
    in_source_order = sum([scores[i - 1][i] for i in range(size)])
    if size - 1 > _MOST_PERMUTED:
        yield in_source_order, tuple(range(1, size))
        return
    ceilings = [max(row[:i] + row[i + 1 :]) for i, row in enumerate(scores)]
    bound, everything = sum(ceilings), (1 << size) - 2
    queue: list[tuple[float, int, int, tuple[int, ...]]] = [(0.0, 0, 0, ())]
    visits: dict[tuple[int, int], int] = {}
    # No path is wanted that is far behind even the source order.
    worst, found = bound - in_source_order + _MARGIN, 0
    while queue and found < count and queue[0][0] < worst:
        regret, covered, last, path = heappop(queue)
        if last == 0 and covered:
            worst, found = min(worst, regret + _MARGIN), found + 1
            yield bound - regret, path
            continue
        visits[covered, last] = seen = visits.get((covered, last), 0) + 1
        if seen > count:
            continue
        row, regret = scores[last], regret + ceilings[last]
        if covered == everything:
            heappush(queue, (regret - row[0], covered, 0, path))
        for node in range(1, size):
            if not covered >> node & 1 and regret - row[node] < worst:
                heappush(queue, (regret - row[node], covered | 1 << node, node, (*path, node)))
