"""The permutation model: a bigram model of which phrase follows which, and with what word between.

It is log-linear rather than counted, so that a phrase never seen still has its kind and place to go by.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from webon.model.phrases import Frame, Kind, Phrase
from webon.model.storage import read_array, read_json

GLUES = {
    "en": ("", "of", "and", ",", "for", "of the", "to", "at", "in", "on", "de"),
    "zh": ("", "省", "市", "与", "和"),
}
MOVES = 4
_NEXT, _ONWARD, _PREVIOUS, _BACK = range(MOVES)  # in the source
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
    rows = {}
    for start, end in set(spans):
        row = rows[start, end] = bytearray()
        for left, right in spans:
            if end <= left:
                row.append(_NEXT if end == left or skip(end) == left else _ONWARD)
            else:
                row.append(_PREVIOUS if right == start or skip(right) == start else _BACK)
    return np.frombuffer(b"".join([rows[span] for span in spans]), np.uint8).reshape(len(spans), -1)


class PermutationModel:
    def __init__(self, folder: Path, direction: str) -> None:
        index = read_json(folder / f"permutation-{direction}.json")
        self._single: dict[str, int] = index["single"]
        self._paired: dict[str, dict[str, int]] = index["paired"]
        self.glues = GLUES[direction]
        weights = read_array(folder / f"permutation-{direction}.npy")
        self._weights = weights.reshape(-1, len(self.glues)).astype(np.float32)  # by feature and move
        self._node = lru_cache(maxsize=8192)(self._read_node)

    def _read_node(self, look: _Look) -> tuple[Any, ...]:
        """Its own features, then the features that it opens by its tag and word, and its keys to them."""
        leaving, entering, (tag, word), right_halves = _traits(look)
        own = tuple(map(self._single.get, leaving + entering, repeat(0)))
        return own, self._paired.get(tag, _NO_PAIRS), self._paired.get(word, _NO_PAIRS), *right_halves

    def step_scores(self, phrases: Sequence[Phrase], frame: Frame) -> np.ndarray:
        """By the node left, the node entered and the glue between. Node 0 is the name's edge."""
        own, by_tag, by_word, tags, words = zip(*map(self._node, _looks(phrases, frame)), strict=True)
        size, absent = len(own), repeat(0)
        paired: list[int] = []
        for tables, keys in ((by_tag, tags), (by_word, words)):
            for table in tables:
                paired += map(table.get, keys, absent)
        leaving, entering = np.fromiter(chain(*own), int).reshape(size, 2, -1).transpose(1, 2, 0)
        features = np.empty((2 * len(leaving) + 2, size, size), int)
        features[: len(leaving)], features[len(leaving) : -2] = leaving[:, :, None], entering[:, None]
        features.reshape(-1)[-len(paired) :] = paired
        scores = np.add.reduce(self._weights.take(features * MOVES + moves(phrases, frame), 0))
        scores[0, :, 1:] = scores[:, 0, 1:] = _IMPOSSIBLE  # glue stands only between phrases
        return np.asarray(scores)
