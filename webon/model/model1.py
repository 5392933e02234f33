"""IBM Model 1: word translation probabilities by expectation maximization over sparse arrays."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

NULL = ""
_BATCH = 4000

Sentences = Sequence[Sequence[str]]


def train_model1(
    sources: Sentences, targets: Sentences, iterations: int = 5, floor: float = 1e-3
) -> dict[str, dict[str, float]]:
    """p(target word | source word), as `table[source][target]`, without entries under `floor`.

    The source word `NULL` stands for target words that translate nothing.
    """
    source_ids: dict[str, int] = {NULL: 0}
    target_ids: dict[str, int] = {}
    encoded = [
        (
            np.array([0, *(source_ids.setdefault(word, len(source_ids)) for word in source)], np.int64),
            np.array([target_ids.setdefault(word, len(target_ids)) for word in target], np.int64),
        )
        for source, target in zip(sources, targets, strict=True)
        if source and target
    ]
    if not encoded:
        return {}
    width = len(target_ids)
    batches = [_cells(encoded[start : start + _BATCH], width) for start in range(0, len(encoded), _BATCH)]
    pairs = np.unique(np.concatenate([distinct for distinct, _, _ in batches]))
    batches = [(np.searchsorted(pairs, distinct), cells, lengths) for distinct, cells, lengths in batches]
    source_of = pairs // width

    probability = np.ones(len(pairs))
    for _ in range(iterations):
        counts = np.zeros(len(pairs))
        for places, cells, lengths in batches:
            weights = probability[places][cells]
            weights /= np.repeat(np.add.reduceat(weights, np.cumsum(lengths) - lengths), lengths)
            counts[places] += np.bincount(cells, weights)
        probability = counts / np.bincount(source_of, counts)[source_of]

    source_words, target_words = list(source_ids), list(target_ids)
    table: dict[str, dict[str, float]] = defaultdict(dict)
    kept = probability >= floor
    for pair, value in zip(pairs[kept].tolist(), probability[kept].tolist(), strict=True):
        table[source_words[pair // width]][target_words[pair % width]] = value
    return dict(table)


def _cells(
    batch: list[tuple[np.ndarray, np.ndarray]], width: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A batch's distinct word pairs, each cell's index into them, and the cells per target token."""
    pairs = np.concatenate([(target[:, None] + source * width).ravel() for source, target in batch])
    lengths = np.concatenate([np.full(len(target), len(source)) for source, target in batch])
    distinct, cells = np.unique(pairs, return_inverse=True)
    return distinct, cells.astype(np.int32), lengths
