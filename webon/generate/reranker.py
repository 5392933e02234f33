"""One ranking of both generators' drafts, and the chance that each is the accepted name."""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from webon.generate.fluency import EDGE, Fluency, tokens
from webon.generate.joint import ORDER_WEIGHT
from webon.generate.network import Network, log_softmax, sigmoid
from webon.generate.phrases import FOREIGN, KEYWORD, KINDS, PARENT, PLACE, Draft, Frame, Phrase
from webon.generate.speller import Speller
from webon.generate.storage import read_json

_VIAS = (
    "lexicon",
    "place",
    "cedict",
    "gloss",
    "sound",
    "guess",
    "romanized",
    "characters",
    "initials",
    "built",
)
_UNTUNED_ACCURACY = 0.7
_CONTEXTS = ("0", "0cn", "0any", "0unit", "0hk", "0tw", "1cn", "1hk", "1tw")


class Features(NamedTuple):
    measures: np.ndarray
    flags: list[list[str]]


def describe(drafts: Sequence[Draft], frame: Frame, fluency: Fluency, speller: Speller) -> Features:
    index: dict[Phrase, int] = {}
    members = [
        [index.setdefault(one, len(index)) for one in (*draft.phrases, *draft.silent, draft.omitted) if one]
        for draft in drafts
    ]
    uses = np.zeros((len(drafts), len(index)))
    uses.put([row * len(index) + column for row, columns in enumerate(members) for column in columns], 1)
    summed = uses @ np.array([_phrase_measures(phrase, speller) for phrase in index], float)

    rows = np.array([_draft_measures(draft, len(frame.cues), fluency) for draft in drafts], float)
    joint = rows[:, 0] + ORDER_WEIGHT * rows[:, 1]
    # How much of the list's probability stands behind a draft's phrases.
    support = np.log(np.exp(log_softmax(joint)) @ uses + 1e-4)
    nested = any(phrase.kind == PARENT for phrase in index)
    sort = f"{frame.context}{nested:d}"
    shared = [frame.size, nested, joint.max() / frame.size, *(frame.context == one for one in _CONTEXTS)]
    measures = np.column_stack(
        [
            rows,
            rows[:, :3] - rows[:, :3].max(0),
            log_softmax(joint),
            uses @ support,
            summed,
            summed[:, :5] - summed[:, :5].max(0),
            np.full((len(drafts), len(shared)), shared),
        ]
    )
    own_flags = {phrase: _phrase_flags(phrase, sort) for phrase in index}
    return Features(measures, [_draft_flags(draft, own_flags, sort, speller) for draft in drafts])


def _phrase_measures(phrase: Phrase, speller: Speller) -> list[float]:
    spelled = phrase.via == "sound"
    cost = speller.profile(phrase.target.split()[-1])[0] if spelled else 0.0
    surprise = -math.log(phrase.chance + 1e-200)
    row = [
        phrase.fit,
        phrase.lean,
        math.log(phrase.share + 1e-4),
        -surprise,
        len(phrase.target.split()),
        math.log1p(phrase.count),
        phrase.count == 1,
        cost,
        (surprise - cost) / (phrase.end - phrase.start) if spelled else 0.0,
        phrase.target.count(" ") if spelled else 0,
        phrase.end - phrase.start == 1 and phrase.count < 3,
        *[0.0] * (len(KINDS) + len(_VIAS)),
    ]
    row[11 + KINDS.index(phrase.kind)] = 1
    if phrase.via in _VIAS:
        row[11 + len(KINDS) + _VIAS.index(phrase.via)] = 1
    return row


def _draft_measures(draft: Draft, conjunctions: int, fluency: Fluency) -> list[float]:
    words = [EDGE, *tokens(draft.english()), EDGE]
    chances, lifts = zip(*map(fluency.step, words, words[1:]), strict=True)
    return [
        draft.mapping_score,
        draft.order_score,
        sum(lifts),
        sum(chances),
        min(lifts),
        draft.by_joint,
        draft.omitted is not None,
        bool(draft.rules),
        draft.rule_score,
        "template:" in "".join(draft.rules),
        min(0, words.count("and") - conjunctions),
        max(0, words.count("and") - conjunctions),
        len(draft.glues) - draft.glues.count(""),
        math.log1p(min([phrase.count for phrase in draft.phrases])),
    ]


def _phrase_flags(phrase: Phrase, sort: str) -> list[str]:
    if phrase.kind[0] != "N":
        return [phrase.token, f"{phrase.token} {sort}", f"{phrase.kind} {phrase.via} {sort}"]
    origin = f"{phrase.kind} {phrase.via}"
    by_character = [f"{phrase.kind}@{char}" for char in phrase.source[:4]]
    return [f"{origin} {sort}", f"{origin} {len(phrase.source)} {phrase.start == 0}", *by_character]


def _draft_flags(draft: Draft, own: dict[Phrase, list[str]], sort: str, speller: Speller) -> list[str]:
    in_source = draft.source_order()
    first, head = in_source[0], in_source[-1].token
    tags = [
        f"{glue} {phrase.target if phrase.kind == KEYWORD else phrase.kind[0]}"
        for glue, phrase in zip(draft.glues, draft.phrases, strict=True)
    ]
    shape = "".join(tags)
    flags = [f"{shape} {sort}", f"{head} after {first.kind} {first.via}", f"{head} {len(in_source)}"]
    flags += [f"{one.token}>{two.token}" for one, two in pairwise(in_source)]
    for phrase in in_source:
        flags += own[phrase]
        if phrase.count > 4 and phrase.kind != KEYWORD:
            flags.append(f"{phrase.token}:{head}")
    previous = ""
    for glue, phrase in zip(draft.glues, draft.phrases, strict=True):
        word = phrase.target if phrase.count > 4 else phrase.kind
        flags.append(f"{previous} {glue} {word}")
        previous = word
    flags += (f"{previous}$ {sort}", f"{first.source}^{head}")
    if draft.omitted:
        lost = draft.omitted
        brand = next((phrase.kind + phrase.via for phrase in in_source if phrase.kind[0] == "N"), "")
        flags += [f"-{lost.source}", f"-{lost.kind} {brand} {len(in_source)}", f"-{lost.source} {head}"]
    if first.kind in (PLACE, FOREIGN, PARENT):
        # Universities follow a city with "of" more often than a founder, and habits differ by country.
        cost, personal = speller.profile(first.target.rpartition(" ")[2])
        leads = f"{draft.phrases[0] is first:d}{head}"
        flags += [
            f"{leads} {first.kind} {round(personal * 3)} {' ' in first.target}",
            f"{leads} {first.kind} {first.via} {int(cost)}",
            f"{leads} -{first.target[-2:]}",
            f"{leads[0]} {first.token}",
            f"{leads[0]} {first.kind}-{first.target[-3:]}",
            f"{leads[0]} {first.kind}{first.source[-1]} {in_source[-1].source}",
        ]
    return flags


def with_standing(measures: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """The calibrator's input: the features, and where the ranking put each draft."""
    standing = log_softmax(scores)
    return np.column_stack([measures, standing, np.exp(standing), scores - scores.max()])


class Reranker:
    def __init__(self, folder: Path, direction: str) -> None:
        path = folder / f"reranker-{direction}.json"
        # A model in training has none yet, but must already name the parents of nested names.
        self._networks = (
            {role: Network(values) for role, values in read_json(path).items()} if path.exists() else {}
        )

    def rank(self, features: Features, may_lead: Sequence[bool] = ()) -> list[tuple[int, float]]:
        """The drafts' indices, best first, with their confidences."""
        if self._networks:
            scores = self._networks["ranker"].scores(*features)
            chances = sigmoid(self._networks["calibrator"].scores(with_standing(features.measures, scores)))
        else:
            scores = features.measures[:, :2] @ [1, ORDER_WEIGHT]  # the joint model's own score
            chances = _UNTUNED_ACCURACY * np.exp(log_softmax(scores))
        order = np.argsort(-scores, kind="stable").tolist()
        if may_lead:
            order.insert(0, order.pop(next(at for at, index in enumerate(order) if may_lead[index])))
        return list(zip(order, np.minimum.accumulate(chances[order]).tolist(), strict=True))
