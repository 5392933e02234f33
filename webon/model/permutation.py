"""The permutation model: a bigram model of which phrase follows which, and with what word between.

It is log-linear rather than counted, so that a phrase never seen still has its kind and place to go by.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

import numpy as np

from webon.model.phrases import Frame, Kind, Phrase
from webon.model.storage import read_array, read_json

GLUES = {
    "en": ("", "of", "and", ",", "for", "of the", "to", "at", "in", "on", "de"),
    "zh": ("", "省", "市", "与", "和"),
}
MOVES = 4  # to the next source phrase, further on, to the previous one, further back
_IMPOSSIBLE = -50
_NO_PAIRS: dict[str, int] = {}


class Traits(NamedTuple):
    """A phrase's features when it is left and when it is entered, and its halves of the paired features."""

    leaving: tuple[str, ...]
    entering: tuple[str, ...]
    left_halves: tuple[str, str]
    right_halves: tuple[str, str]


# All that a node's traits depend on: its token, kind and English, whether it is first and last in the
# source, the function words before and after it, and the sort of name.
_Look = tuple[str, str, str, bool, bool, str | None, str | None, str]


def _looks(phrases: Sequence[Phrase], frame: Frame) -> list[_Look]:
    sort, size, cue = frame.sort(phrases), frame.size, frame.cues.get
    return [
        ("", Kind.EDGE, "", True, True, None, None, sort),
        *[
            (p.token, p.kind, p.target, p.start == 0, p.end == size, cue(p.start), cue(p.end), sort)
            for p in phrases
        ],
    ]


def _traits(look: _Look) -> Traits:
    token, kind, target, is_first, is_last, cue_before, cue_after, sort = look
    if not token:
        return Traits(
            (f"<#{sort}", "", "", "", ""), (f">#{sort}", "", "", "", ""), (f"t#{sort}", "w#"), ("#", "#")
        )
    words, place = target.split(), kind + "01"[is_first] + "01"[is_last]
    tag = words[-1] if kind == Kind.KEYWORD else place
    own = (
        token,
        f"{place} {sort}",
        f"{kind} {cue_before} {cue_after}",
        f"{kind}-{words[-1][-2:]} {min(len(words), 3)}",
    )
    return Traits(
        (f"<={words[-1]}", *map("<".__add__, own)),
        (f">={words[0]}", *map(">".__add__, own)),
        (f"t{tag} {sort}", f"w{words[-1]}"),
        (tag, words[0]),
    )


def traits(phrases: Sequence[Phrase], frame: Frame) -> list[Traits]:
    """The traits of the name's edge, then of each phrase."""
    return list(map(_traits, _looks(phrases, frame)))


def moves(phrases: Sequence[Phrase], frame: Frame) -> np.ndarray:
    """The kind of move in the source from each node to each other. Node 0 is the name's edge."""
    spans, skip = [(frame.size, 0), *[(phrase.start, phrase.end) for phrase in phrases]], frame.skips.get
    rows = {
        (start, end): [
            (0 if end == left or skip(end) == left else 1)
            if end <= left
            else (2 if right == start or skip(right) == start else 3)
            for left, right in spans
        ]
        for start, end in set(spans)
    }
    return np.array([rows[span] for span in spans])


class PermutationModel:
    def __init__(self, folder: Path, direction: str) -> None:
        index = read_json(folder / f"permutation-{direction}.json")
        self._single: dict[str, int] = index["single"]
        self._paired: dict[str, dict[str, int]] = index["paired"]
        self._weights = read_array(folder / f"permutation-{direction}.npy").astype(np.float32)
        self._node = lru_cache(maxsize=8192)(self._read_node)
        self.glues = GLUES[direction]

    def _read_node(self, look: _Look) -> tuple[tuple[int, ...], tuple[dict[str, int], ...], tuple[str, str]]:
        """Its own rows of the weights, and the two halves of the keys to its pairs' rows."""
        leaving, entering, (tag, word), right_halves = _traits(look)
        rows = tuple(map(self._single.get, leaving + entering, repeat(0)))
        return rows, (self._paired.get(tag, _NO_PAIRS), self._paired.get(word, _NO_PAIRS)), right_halves

    def step_scores(self, phrases: Sequence[Phrase], frame: Frame) -> np.ndarray:
        """By the node left, the node entered and the glue between. Node 0 is the name's edge."""
        own_rows, lefts, rights = zip(*map(self._node, _looks(phrases, frame)), strict=True)
        weights, size, move = self._weights, len(own_rows), moves(phrases, frame)
        own = np.add.reduce(weights.take(own_rows, 0).reshape(size, 2, -1, *weights.shape[1:]), 2)
        pair_rows: list[int] = []
        for tables, keys in zip(zip(*lefts, strict=True), zip(*rights, strict=True), strict=True):
            for table in tables:
                pair_rows += map(table.get, keys, repeat(0))
        by_tag, by_word = weights[np.array(pair_rows).reshape(2, size, size), move]
        nodes = np.arange(size)
        scores = own[nodes[:, None], 0, move] + own[nodes, 1, move] + by_tag + by_word
        scores[0, :, 1:] = scores[:, 0, 1:] = _IMPOSSIBLE  # glue stands only between phrases
        return np.asarray(scores)
