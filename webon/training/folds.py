"""Splitting the pairs for cross-fitting."""

import zlib
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from webon.names.english import match_key
from webon.training.corpus import Example


class Fold(NamedTuple):
    training: list[Example]
    held_out: dict[str, list[Example]]  # each name's variants


def split(examples: Sequence[Example], count: int, seed: int) -> list[Fold]:
    """Pairs that share their Chinese or their English stay together, or a fold would hold its own answers."""
    leader: dict[str, str] = {}

    def find(key: str) -> str:
        while leader.setdefault(key, key) != key:
            key = leader[key]
        return key

    for example in examples:
        leader[find(match_key(example.whole_english))] = find(example.key)
    folds = [Fold([], defaultdict(list)) for _ in range(count)]
    for example in examples:
        own = zlib.crc32(f"{seed}{find(example.key)}".encode()) // 256 % count
        folds[own].held_out[example.key].append(example)
        for fold in folds[:own] + folds[own + 1 :]:
            fold.training.append(example)
    return folds
