"""The permutation model: a bigram model of which phrase follows which, and with what word between.

It is log-linear rather than counted, so that a phrase never seen still has its kind and place to go by.
"""

from collections.abc import Sequence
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


class Traits(NamedTuple):
    """A phrase's features when it is left and when it is entered, and its halves of the paired features."""

    leaving: tuple[str, ...]
    entering: tuple[str, ...]
    left_halves: tuple[str, str]
    right_halves: tuple[str, str]


def traits(phrases: Sequence[Phrase], frame: Frame) -> list[Traits]:
    """The traits of the name's edge, then of each phrase."""
    nested = any(phrase.kind == Kind.PARENT for phrase in phrases)
    sort = f"{frame.context}{nested:d}"
    rows = [
        Traits((f"<#{sort}", "", "", "", ""), (f">#{sort}", "", "", "", ""), (f"t#{sort}", "w#"), ("#", "#"))
    ]
    for phrase in phrases:
        words = phrase.target.split()
        place = f"{phrase.kind}{phrase.start == 0:d}{phrase.end == frame.size:d}"
        tag = words[-1] if phrase.kind == Kind.KEYWORD else place
        own = (
            phrase.token,
            f"{place} {sort}",
            f"{phrase.kind} {frame.cues.get(phrase.start)} {frame.cues.get(phrase.end)}",
            f"{phrase.kind}-{words[-1][-2:]} {min(len(words), 3)}",
        )
        rows.append(
            Traits(
                (f"<={words[-1]}", *[f"<{trait}" for trait in own]),
                (f">={words[0]}", *[f">{trait}" for trait in own]),
                (f"t{tag} {sort}", f"w{words[-1]}"),
                (tag, words[0]),
            )
        )
    return rows


def moves(phrases: Sequence[Phrase], frame: Frame) -> np.ndarray:
    """The kind of move in the source from each node to each other. Node 0 is the name's edge."""
    starts = np.array([frame.size, *(phrase.start for phrase in phrases)])
    ends = np.array([0, *(phrase.end for phrase in phrases)])
    beyond = np.array([frame.skips.get(end, -1) for end in ends.tolist()])
    touching = (ends[:, None] == starts) | (beyond[:, None] == starts)
    return np.where(ends[:, None] <= starts, 1 - touching, 3 - touching.T)


class PermutationModel:
    def __init__(self, folder: Path, direction: str) -> None:
        index = read_json(folder / f"permutation-{direction}.json")
        self._single: dict[str, int] = index["single"]
        self._paired: dict[str, dict[str, int]] = index["paired"]
        self._weights = read_array(folder / f"permutation-{direction}.npy").astype(np.float32)
        self.glues = GLUES[direction]

    def step_scores(self, phrases: Sequence[Phrase], frame: Frame) -> np.ndarray:
        """By the node left, the node entered and the glue between. Node 0 is the name's edge."""
        rows, move = traits(phrases, frame), moves(phrases, frame)
        weights, single, nodes = self._weights, self._single, np.arange(len(rows))
        leaving = weights[[[single.get(name, 0) for name in row.leaving] for row in rows]].sum(1)
        entering = weights[[[single.get(name, 0) for name in row.entering] for row in rows]].sum(1)
        scores = leaving[nodes[:, None], move] + entering[nodes, move]
        for half in (0, 1):
            rights = [row.right_halves[half] for row in rows]
            known = [self._paired.get(row.left_halves[half], {}) for row in rows]
            scores += weights[[[ids.get(right, 0) for right in rights] for ids in known], move]
        scores[0, :, 1:] = scores[:, 0, 1:] = _IMPOSSIBLE  # glue stands only between phrases
        return np.asarray(scores)
