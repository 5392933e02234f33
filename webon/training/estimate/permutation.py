"""Fitting the permutation model: each phrase picks its successor and the glue before it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import sparse

from webon.model.permutation import GLUES, MOVES, moves, traits
from webon.model.storage import write_json
from webon.training.estimate.samples import Sample

# All set by hand.
_LEAST_WEIGHT = 0.03  # smaller ones are stored as zero, which packs well
_EPOCHS, _BATCHES = 8, 40
_RATE, _DECAY = 0.25, 0.6
_LEAST_COUNT = 3


def train_permutation(samples: Sequence[Sample], folder: Path, direction: str, seed: int) -> None:
    glues = GLUES[direction]
    usable = [s for s in samples if 0 < len(s.order) < 12 and all(glue in glues for glue, _ in s.order)]
    described = [traits([phrase for _, phrase in sample.order], sample.frame) for sample in usable]
    singles = Counter(
        name for rows in described for row in rows for name in (*row.leaving, *row.entering) if name
    )
    pairs = Counter(
        halves
        for rows in described
        for one, two in pairwise((*rows, rows[0]))
        for halves in zip(one.left_halves, two.right_halves, strict=True)
    )
    single = {name: index for index, name in enumerate((n for n in singles if singles[n] >= _LEAST_COUNT), 1)}
    paired: dict[str, dict[str, int]] = defaultdict(dict)
    size = len(single) + 1
    for (left, right), count in pairs.items():
        if count >= _LEAST_COUNT - 1:
            paired[left][right], size = size, size + 1

    batches: list[tuple[list[list[int]], list[int], list[int], list[tuple[int, int]]]]
    batches = [([], [], [], []) for _ in range(min(_BATCHES, len(usable)))]
    for place, number in enumerate(np.random.default_rng(seed).permutation(len(usable))):
        arcs, arc_moves, starts, taken = batches[place % len(batches)]
        sample, rows = usable[number], described[number]
        move = moves([phrase for _, phrase in sample.order], sample.frame).tolist()
        leaving = [[single.get(name, 0) for name in row.leaving] for row in rows]
        entering = [[single.get(name, 0) for name in row.entering] for row in rows]
        for i, glue in enumerate([*(glue for glue, _ in sample.order), ""]):
            starts.append(len(arcs))
            first, second = (paired.get(half, {}) for half in rows[i].left_halves)
            for j, row in enumerate(rows):
                if j == (i + 1) % len(rows):
                    taken.append((len(arcs), glues.index(glue)))
                if j != i:
                    both = [first.get(row.right_halves[0], 0), second.get(row.right_halves[1], 0)]
                    arcs.append(leaving[i] + entering[j] + both)
                    arc_moves.append(move[i][j])
    weights = np.zeros((size * MOVES, len(glues)), np.float32)
    _fit(weights, [_ArcBatch(*batch) for batch in batches])
    weights = np.where(abs(weights) < _LEAST_WEIGHT, 0, np.round(weights * 32) / 32)
    np.save(folder / f"permutation-{direction}.npy", weights.reshape(size, MOVES, -1).astype(np.float16))
    write_json(folder / f"permutation-{direction}.json", {"single": single, "paired": paired})


class _ArcBatch:
    def __init__(
        self, arcs: list[list[int]], arc_moves: list[int], starts: list[int], taken: list[tuple[int, int]]
    ) -> None:
        ids = np.array(arcs)
        self.used, columns = np.unique(
            (ids * MOVES + np.array(arc_moves)[:, None]).ravel(), return_inverse=True
        )
        present = (ids.ravel() > 0).astype(np.float32)
        self.features = sparse.csr_matrix((present, columns, np.arange(0, ids.size + 1, ids.shape[1])))
        self.starts, self.sizes = np.array(starts), np.diff([*starts, len(arcs)])
        self.taken = tuple(np.array(taken).T)


def _fit(weights: np.ndarray, batches: list[_ArcBatch]) -> None:
    """AdaGrad on the log likelihood, with a Gaussian prior spread over the batches that use a feature."""
    squares = np.full_like(weights, 0.1)
    uses = np.zeros(len(weights), np.float32)
    for batch in batches:
        uses[batch.used] += 1
    for batch in batches * _EPOCHS:
        own = weights[batch.used]
        errors = np.exp((batch.features @ own).clip(-40, 40))
        errors /= np.repeat(np.add.reduceat(errors.sum(1), batch.starts), batch.sizes)[:, None]
        errors[batch.taken] -= 1
        gradient = batch.features.T @ errors + _DECAY * own / uses[batch.used, None]
        squares[batch.used] += gradient**2
        weights[batch.used] = own - _RATE * gradient / np.sqrt(squares[batch.used])
