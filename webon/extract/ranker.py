"""From candidate windows to found names with calibrated confidences."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from webon.answer import Evidence
from webon.extract.candidates import Candidates
from webon.extract.finds import Find
from webon.extract.page.ties import Tie
from webon.extract.vocabulary import Vocabulary
from webon.extract.windows import Window
from webon.extract.writing import polish
from webon.model.features import Features, Measures
from webon.model.network import Ranking, log_softmax, sigmoid
from webon.names.english import exact_key, match_key

POOLS_JUDGED = 5
DICTIONARY_BACKEND = "cedict"
# Set by hand: the training pages hold no registries and few former names.
_REGISTRY_CONFIDENCE, _LATER_NAME_FACTOR = 0.93, 0.8
_AGREEMENT_WEIGHT = _RIVALRY_WEIGHT = 0.5
_UNFIT_CEILING = 0.2  # for a former or garbled name: an alternative, but not the answer
_VOTE_WEIGHT = 0.1  # a spelling's sightings only break ties in polish
_MOST_EVIDENCE = 3


def pools(keys: Sequence[str], measures: Measures, scores: np.ndarray) -> tuple[list[list[int]], Measures]:
    """The windows of each spelling, best first, and what the calibrator is told of each such pool."""
    chances = np.exp(log_softmax(np.append(scores, 0.0)))
    members: dict[str, list[int]] = defaultdict(list)
    for index in np.argsort(-scores, kind="stable").tolist():
        members[keys[index]].append(index)
    ranked = sorted(members.values(), key=lambda pool: -chances[pool].sum())[:POOLS_JUDGED]
    masses = np.array([chances[pool].sum() for pool in ranked])
    standing = {
        "standing": masses,
        "log standing": np.log(masses + 1e-6),
        "pooled score": [np.logaddexp.reduce(scores[pool]) for pool in ranked],
        "chance of none": chances[-1],
        "behind the leader": masses[0] - masses,
    }
    return ranked, measures.rows([pool[0] for pool in ranked]).adding(standing)


def stated_class(candidates: Candidates, english: str, rank: int) -> str:
    return f"{'later' if rank else 'first'} {'linked' if candidates.is_linked(english) else 'unlinked'}"


class Ranker:
    def __init__(self, networks: Ranking, vocabulary: Vocabulary) -> None:
        self._ranker, self._calibrator, self._dictionary_precision = networks
        self._vocabulary = vocabulary

    def rank(self, candidates: Candidates, rejected: Collection[str] = ()) -> list[Find]:
        finds: dict[str, Find] = {}
        for find in (*self._stated(candidates), *self._from_windows(candidates)):
            if match_key(find.english) in rejected:
                continue
            known = finds.setdefault(match_key(find.english), find)
            if known is not find:
                # Sources copy each other, so agreement removes only some of the doubt.
                low, high = sorted((known.confidence, find.confidence))
                known.confidence = high + _AGREEMENT_WEIGHT * low * (1 - high)
                known.evidence = [*known.evidence, *find.evidence][:_MOST_EVIDENCE]
                known.windows += find.windows
        ranked = sorted(finds.values(), key=lambda find: (-find.confidence, find.english))
        for rival in ranked[1:]:
            rival.confidence *= 1 - _RIVALRY_WEIGHT * ranked[0].confidence
        return ranked

    def _stated(self, candidates: Candidates) -> Iterator[Find]:
        ranks: dict[str, int] = defaultdict(int)
        for snippet in sorted(
            candidates.stated, key=lambda one: (one.backend == DICTIONARY_BACKEND, one.backend)
        ):
            rank = ranks[snippet.backend]
            ranks[snippet.backend] += 1
            confidence = _REGISTRY_CONFIDENCE * _LATER_NAME_FACTOR**rank
            if snippet.backend == DICTIONARY_BACKEND:
                confidence = self._dictionary_precision[stated_class(candidates, snippet.stated, rank)]
            has_it = exact_key(snippet.stated) in exact_key(snippet.text)
            text = snippet.text if has_it else f"{snippet.title}\n{snippet.text}"
            yield Find(snippet.stated, confidence, [Evidence(snippet.url, text, snippet.backend)], [], True)

    def _from_windows(self, candidates: Candidates) -> Iterator[Find]:
        windows = candidates.shortlist()
        if not windows:
            return
        features = candidates.describe(windows)
        keys = [window.key for window in windows]
        judged, measures = pools(keys, features.measures, self._ranker.scores(features))
        confidences = np.minimum.accumulate(sigmoid(self._calibrator.scores(Features(measures))))
        for pool, confidence in zip(judged, confidences.tolist(), strict=True):
            find = self._pooled([windows[index] for index in pool], confidence)
            if not find.is_stated and candidates.is_garbled(find.english):
                find.confidence = min(find.confidence, _UNFIT_CEILING)
            yield find

    def _pooled(self, windows: list[Window], confidence: float) -> Find:
        spellings = [window.english(self._vocabulary) for window in windows]
        marks = [
            polish(w.tokens, text) + _VOTE_WEIGHT * spellings.count(text)
            for w, text in zip(windows, spellings, strict=True)
        ]
        english = spellings[marks.index(max(marks))]
        evidence: dict[str, Evidence] = {}
        for window, text in zip(windows, spellings, strict=True):
            if exact_key(text) == exact_key(english):
                layout = window.sentence.layout
                item = Evidence(layout.snippet.url, layout.passage(*window.span), layout.snippet.backend)
                evidence.setdefault(item.url, item)
        if any(window.tie == Tie.FORMER for window in windows):
            confidence = min(confidence, _UNFIT_CEILING)
        is_stated = any(
            (w.is_offered or w.tie == Tie.FORMER) and w.stop == w.sentence.tie_reach for w in windows
        )
        return Find(english, confidence, list(evidence.values())[:_MOST_EVIDENCE], windows, is_stated)
