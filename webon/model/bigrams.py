"""The bigram model over phrase pairs (Zhang et al. 2005), which backs off to kinds of phrase."""

import math
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from webon.model.phrases import Frame, Kind, Phrase
from webon.model.storage import StoredMap, read_json

_DISCOUNT = 0.75  # the customary absolute discount
# Set by hand: sightings of the general kind bigram that a pair's own counts are mixed with, and the weights
# of the chunker's opinion and of the sort of name.
_KIND_SMOOTHING = 4.0
_FIT_WEIGHT, _LEAN_WEIGHT = 0.5, 0.7


class _Followers(NamedTuple):
    """p(next pair | this pair) is `seen[pair] + by_kind[its kind] * p(pair | kind)`."""

    seen: dict[str, float]
    by_kind: dict[str, float]


def edge(frame: Frame) -> Phrase:
    return Phrase(frame.size, 0, Kind.EDGE, frame.context, Kind.EDGE)


class PairBigrams:
    def __init__(self, folder: Path, direction: str) -> None:
        self._bigrams = StoredMap(folder / f"bigrams-{direction}")
        self._kinds: dict[str, dict[str, float]] = read_json(folder / f"kinds-{direction}.json")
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

    def steps(self, previous: Phrase, phrases: Sequence[Phrase], frame: Frame) -> list[float]:
        """The score of each phrase as the next one in the source."""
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


def _share(seen: dict[str, float], phrase: Phrase) -> float:
    # One token stands for all parents, so a particular parent has only its share of the token's chance.
    return seen[phrase.token] * (phrase.chance if phrase.kind == Kind.PARENT else 1.0)
