"""Searching for the best orders of a name's phrases under the permutation model."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import pairwise, permutations
from operator import itemgetter

import numpy as np

from webon.model.permutation import PermutationModel
from webon.model.phrases import Frame, Phrase

_MOST_ENUMERATED = 6  # phrases up to which scoring every order at once is quicker than searching
_MOST_PERMUTED = 10  # longer names keep their order, which bounds the time
# How far behind the best, in log probability, an order or a second glue may be. Set by hand, for speed.
_MARGIN, _GLUE_MARGIN = 16.0, 5.0
_ROUNDING = 1e-6

Trip = tuple[float, tuple[int, ...]]  # a score, and the places in a mapping in the order that they are taken
Order = tuple[float, tuple[int, ...], int]  # a score, the nodes, and which has its second-best glue, or 0


class Arcs:
    """The scores of all steps among one name's phrases, which are its nodes. Node 0 is the name's edge."""

    def __init__(self, phrases: Sequence[Phrase], frame: Frame, model: PermutationModel) -> None:
        self._phrases, self._node = phrases, {phrase: index for index, phrase in enumerate(phrases, 1)}
        self._glues, self._scores = model.glues, model.step_scores(phrases, frame)
        self._mass = np.add.reduce(np.exp(self._scores, dtype=float), 2)
        self._mass.flat[:: len(phrases) + 2] = 0  # no node follows itself
        ranked = np.sort(self._scores)
        self._best = ranked[:, :, -1]
        self._glue_lead: list[list[float]] = (self._best - ranked[:, :, -2]).tolist()
        self._best_glue: list[list[int]] = self._scores.argmax(2).tolist()

    def score(self, phrases: Sequence[Phrase], glues: Sequence[str]) -> float:
        """The log probability of one order. A glue the model lacks counts as its rarest."""
        nodes, mass = [0, *map(self._node.__getitem__, phrases)], self._mass.item
        indices = [self._glues.index(glue) if glue in self._glues else -1 for glue in (*glues, "")]
        normalizer = sum([math.log(sum([mass(i, j) for j in nodes])) for i in nodes])
        return sum(map(self._scores.item, nodes, [*nodes[1:], 0], indices)) - normalizer

    def best_orders(self, mappings: Sequence[Sequence[Phrase]], counts: Sequence[int]) -> list[list[Order]]:
        """For each mapping, so many of its best orders and near ties in the choice of glue."""
        by_length: dict[int, dict[int, list[int]]] = {}
        for rank, phrases in enumerate(mappings):
            nodes = [0, *[self._node[phrase] for phrase in phrases if phrase.target]]
            by_length.setdefault(len(nodes), {})[rank] = nodes
        orders: list[list[Order]] = [[]] * len(mappings)
        for alike in by_length.values():
            array = np.array(list(alike.values()))
            steps = array[:, :, None], array[:, None, :]
            normalizers = np.add.reduce(np.log(np.add.reduce(self._mass[steps], 2)), 1).tolist()
            trips = best_trips(self._best[steps], counts[next(iter(alike))])
            for (rank, nodes), own, normalizer in zip(alike.items(), trips, normalizers, strict=True):
                orders[rank] = self._orders(nodes, own[: counts[rank]], normalizer, counts[rank])
        return orders

    def _orders(self, nodes: list[int], trips: list[Trip], normalizer: float, count: int) -> list[Order]:
        floor, node_at = trips[0][0] - _MARGIN, nodes.__getitem__
        orders = [
            (score - normalizer, tuple(map(node_at, places)), 0) for score, places in trips if score > floor
        ]
        score, path, _ = orders[0]
        if count == 1 or len(path) > _MOST_PERMUTED:
            return orders
        lead = self._glue_lead
        reglued = [(score - lead[i][j], path, j) for i, j in pairwise(path) if lead[i][j] < _GLUE_MARGIN]
        return sorted(reglued + orders, key=itemgetter(0), reverse=True)[:count] if reglued else orders

    def worded(self, order: Order) -> tuple[tuple[Phrase, ...], tuple[str, ...]]:
        """The phrases, and the glue before each."""
        _, path, reglued = order
        phrases, glues, last = [], [], 0
        for node in path:
            glue = self._best_glue[last][node]
            if node == reglued:
                by_glue = self._scores[last, node].tolist()
                by_glue[glue] = -math.inf
                glue = by_glue.index(max(by_glue))
            phrases.append(self._phrases[node - 1])
            glues.append(self._glues[glue])
            last = node
        return tuple(phrases), tuple(glues)


def best_trips(scores: np.ndarray, count: int) -> list[list[Trip]]:
    """For each square of step scores, the `count` best round trips from place 0, best first."""
    if scores.shape[1] - 1 > _MOST_ENUMERATED:
        found: list[list[Trip]] = [[]]
        for square in scores:  # rival mappings are much alike, so one's best trips set the next a high bar
            found.append(list(best_permutations(square, count, [places for _, places in found[-1]])))
        return found[1:]
    trips, steps_taken = _every_trip(scores.shape[1])
    costs = scores.reshape(len(scores), -1) @ steps_taken
    best, cost = costs.argsort(kind="stable")[:, :count].tolist(), costs.item
    return [[(-cost(row, at), trips[at]) for at in own] for row, own in enumerate(best)]


@cache
def _every_trip(size: int) -> tuple[list[tuple[int, ...]], np.ndarray]:
    """With a column for each trip, which has -1 for each step that it takes."""
    trips = list(permutations(range(1, size)))
    stops = np.pad(trips, ((0, 0), (1, 1)))
    steps_taken = np.zeros((size * size, len(trips)), np.float32)
    np.put_along_axis(steps_taken, (stops[:, :-1] * size + stops[:, 1:]).T, -1, 0)
    return trips, steps_taken


def best_permutations(
    scores: np.ndarray, count: int, known: Sequence[tuple[int, ...]] = ()
) -> Iterator[Trip]:
    """The `count` best round trips from node 0, best first, leaving out any far behind the best.

    Risk-free pruning: partial paths with the same phrases and the same last phrase have the same futures,
    so only the best `count` of them are extended. Paths are taken in order of their best possible total.
    `known` are any distinct trips; the better they are, the shorter the search.
    """
    size = len(scores)

    def total(places: Sequence[int]) -> float:
        return float(sum(map(scores.item, (0, *places), (*places, 0))))

    in_source_order = total(range(1, size))
    if size - 1 > _MOST_PERMUTED:
        yield in_source_order, tuple(range(1, size))
        return
    bound, regrets = _regrets(scores)
    choices = [sorted(zip(row[1:], range(1, size), strict=True)) for row in regrets]
    everything = (1 << size) - 2
    queue: list[tuple[float, int, int, tuple[int, ...]]] = [(0.0, 0, 0, ())]
    visits: dict[tuple[int, int], int] = {}
    # No path is wanted that is far behind even the source order.
    worst, found = bound - in_source_order + _MARGIN, 0
    if len(known) >= count:
        worst = min(worst, bound - min(map(total, known)) + _ROUNDING)
    while queue and found < count and queue[0][0] < worst:
        regret, covered, last, path = heappop(queue)
        if last == 0 and covered:
            worst, found = min(worst, regret + _MARGIN), found + 1
            yield bound - regret, path
            continue
        visits[covered, last] = seen = visits.get((covered, last), 0) + 1
        if seen > count:
            continue
        if covered == everything:
            heappush(queue, (regret + regrets[last][0], covered, 0, path))
        for loss, node in choices[last]:
            if regret + loss >= worst:
                break
            if not covered >> node & 1:
                heappush(queue, (regret + loss, covered | 1 << node, node, (*path, node)))


def _regrets(scores: np.ndarray) -> tuple[float, list[list[float]]]:
    """A score that no trip beats, and what each step loses of it. A trip enters and leaves each node once."""
    costs = -scores.astype(float)
    np.fill_diagonal(costs, np.inf)
    leaving = costs.min(1, keepdims=True)
    entering = (costs - leaving).min(0)
    return -float(leaving.sum() + entering.sum()), (costs - leaving - entering).tolist()
