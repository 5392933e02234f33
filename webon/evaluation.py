"""Scoring answers against accepted names."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from webon.answer import Answer
from webon.errors import WebonError
from webon.files.pairs import read_pairs
from webon.names.english import exact_key, match_key, plain_words, strip_legal_form

RESAMPLES, SEED = 1000, 12345
_BINS = 10
# Each measure is the ratio of two of an outcome's columns.
_COLUMNS = ("one", "match", "exact", "top5", "found", "found_right", "confidence")
_MEASURES = {
    "match": ("match", "one"),
    "exact": ("exact", "one"),
    "top5": ("top5", "one"),
    "precision": ("found_right", "found"),
    "recall": ("found_right", "one"),
}


@dataclass
class Case:
    name: str
    group: str
    accepted: list[str]


def read_gold(path: Path, report: Callable[[str], None]) -> list[Case]:
    """Accepted names are joined by " | " in one cell, or given on several rows."""
    cases: dict[str, Case] = {}
    for pair in read_pairs(path, report=report):
        case = cases.setdefault(pair.zh, Case(pair.zh, pair.extra.get("group", ""), []))
        case.accepted += pair.en.split(" | ")
    if not cases:
        raise WebonError(f"{path} has no pairs to score against")
    return list(cases.values())


def data_signature(cases: Sequence[Case]) -> str:
    return hashlib.sha256(repr(cases).encode(errors="replace")).hexdigest()[:12]


def is_match(english: str, accepted: str) -> bool:
    """Equal but for case, punctuation and legal form, and not merely so because words are run together."""
    ours, theirs = (len(plain_words(strip_legal_form(name)[0])) for name in (english, accepted))
    return match_key(english) == match_key(accepted) and 3 * ours >= 2 * theirs


def _outcome(case: Case, answer: Answer | None) -> list[float]:
    if answer is None:
        return [1, 0, 0, 0, 0, 0, 0]
    names = [answer.english, *(other.english for other in answer.alternatives[:4])]
    hits = [any(is_match(english, accepted) for accepted in case.accepted) for english in names]
    exact = hits[0] and exact_key(answer.english) in map(exact_key, case.accepted)
    found = answer.origin == "found"
    return [1, hits[0], exact, any(hits), found, found and hits[0], answer.confidence]


def scores(cases: Sequence[Case], answers: Sequence[Answer | None]) -> Iterator[dict[str, Any]]:
    """For all names and then each group: percentages with 95% bootstrap intervals, and calibration error."""
    outcomes = np.array([_outcome(case, answer) for case, answer in zip(cases, answers, strict=True)], float)
    groups = np.array([case.group for case in cases])
    yield {"group": "all", **_summary(outcomes)}
    for group in sorted({case.group for case in cases} - {""}):
        yield {"group": group, **_summary(outcomes[groups == group])}


def _summary(outcomes: np.ndarray) -> dict[str, Any]:
    size, random = len(outcomes), np.random.default_rng(SEED)
    totals = np.array(
        [outcomes.sum(0), *(outcomes[random.integers(size, size=size)].sum(0) for _ in range(RESAMPLES))]
    )
    summary: dict[str, Any] = {"names": size}
    for measure, columns in _MEASURES.items():
        above, below = (totals[:, _COLUMNS.index(column)] for column in columns)
        shares = 100 * above[below > 0] / below[below > 0]
        summary[measure] = _with_interval(shares) if below[0] else None
    confidence, right = (outcomes[:, _COLUMNS.index(column)] for column in ("confidence", "match"))
    bins = np.minimum((confidence * _BINS).astype(int), _BINS - 1)
    summary["calibration_error"] = round(float(np.abs(np.bincount(bins, confidence - right)).sum() / size), 3)
    return summary


def _with_interval(shares: np.ndarray) -> dict[str, float]:
    """The first share is that of the names as they are, and the others those of the resamples."""
    value, low, high = np.round([shares[0], *np.percentile(shares, [2.5, 97.5])], 1).tolist()
    return {"value": value, "low": low, "high": high}
