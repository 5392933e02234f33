"""The bigram model over phrase pairs (Zhang et al. 2005), which backs off to kinds of phrase."""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import log
from pathlib import Path
from typing import NamedTuple

from webon.model.phrases import Frame, Kind, Phrase
from webon.model.storage import StoredMap, read_json

_DISCOUNT = 0.75  # the customary absolute discount
# Set by hand: sightings of the general kind bigram that a pair's own counts are mixed with, and the weights
# of the chunker's opinion and of the sort of name.
_KIND_SMOOTHING = 4.0
_FIT_WEIGHT, _LEAN_WEIGHT = 0.5, 0.7


class _Row(NamedTuple):
    """What was seen after one pair."""

    pairs: dict[str, int]
    kinds: dict[str, int]
    total: int
    per_sighting: float  # the chance that discounting leaves to each sighting of a kind


_UNSEEN = _Row({}, {}, 0, 1 / _KIND_SMOOTHING)


def edge(frame: Frame) -> Phrase:
    return Phrase(frame.size, 0, Kind.EDGE, frame.context, Kind.EDGE)


class PairBigrams:
    def __init__(self, folder: Path, direction: str) -> None:
        self._bigrams = StoredMap(folder / f"bigrams-{direction}")
        self._kinds: dict[str, dict[str, float]] = read_json(folder / f"kinds-{direction}.json")
        self._row = lru_cache(maxsize=8192)(self._read_row)
        self._usual = cache(self._usual_kinds)

    def _read_row(self, token: str) -> _Row:
        if (stored := self._bigrams.get(token)) is None:
            return _UNSEEN
        pairs, kinds = stored
        total = sum(kinds.values())
        rest = 1 - (sum(pairs.values()) - _DISCOUNT * len(pairs)) / total if pairs else 1
        return _Row(pairs, kinds, total, rest / (total + _KIND_SMOOTHING))

    def _usual_kinds(self, kind: str, context: str) -> dict[str, float]:
        """The sightings that smoothing adds to each kind after this one."""
        chances = self._kinds.get(f"{kind} {context}") or self._kinds[kind]
        return {after: _KIND_SMOOTHING * chance for after, chance in chances.items()}

    def steps(self, previous: Phrase, phrases: Sequence[Phrase], frame: Frame) -> list[float]:
        """The score of each phrase as the next one in the source."""
        pairs, kinds, total, per_sighting = self._row(previous.token)
        usual, scores = self._usual(previous.kind, frame.context), []
        for phrase in phrases:
            chance = per_sighting * (kinds.get(phrase.kind, 0) + usual[phrase.kind]) * phrase.chance
            if phrase.token in pairs:
                # One token stands for all parents, so a particular one has only its share of that chance.
                share = phrase.chance if phrase.kind == Kind.PARENT else 1.0
                chance += share * (pairs[phrase.token] - _DISCOUNT) / total
            scores.append(log(chance + 1e-200) + _FIT_WEIGHT * phrase.fit + _LEAN_WEIGHT * phrase.lean)
        return scores
