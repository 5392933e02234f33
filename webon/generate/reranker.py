"""One ranking of both generators' drafts, and the chance that each is the accepted name."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain

import numpy as np

from webon.generate.drafting import Shortlist
from webon.generate.flags import DraftFlags
from webon.generate.joint import ORDER_WEIGHT
from webon.model.features import Features, Measures
from webon.model.fluency import EDGE, Fluency, tokens
from webon.model.network import Ranking, log_softmax, sigmoid
from webon.model.phrases import KINDS, Draft, Kind, Phrase, Setting, Via, context_key
from webon.model.speller import Speller

_UNTUNED_ACCURACY = 0.7  # set by hand; it only orders parents while a model is in training
_COUNTED = (*(f"{kind.name.lower()} phrases" for kind in KINDS), *(f"phrases via {via}" for via in Via))
_KIND_COLUMN = {kind: column for column, kind in enumerate(KINDS)}
_VIA_COLUMN = {via: column for column, via in enumerate(Via, len(KINDS))}
_SORTS = {
    context_key(is_company, setting): f"{'company' if is_company else 'body'} in {setting.name.lower()}"
    for is_company in (False, True)
    for setting in Setting
}
_WORDS = (Kind.MODIFIER, Kind.KEYWORD)


def describe(shortlist: Shortlist, fluency: Fluency, speller: Speller) -> Features:
    drafts, may_lead, frame, is_domestic = shortlist
    members = [draft.phrases + draft.silent + ((draft.omitted,) if draft.omitted else ()) for draft in drafts]
    column = {phrase: at for at, phrase in enumerate(dict.fromkeys(chain(*members)))}
    uses = _ones([map(column.__getitem__, own) for own in members], len(column))
    counted = _ones([(_KIND_COLUMN[one.kind], _VIA_COLUMN[one.via]) for one in column], len(_COUNTED))
    by_phrase = Measures.of([_phrase_measures(one, speller) for one in column]).beside(
        Measures(_COUNTED, counted)
    )
    summed = Measures(by_phrase.names, uses.dot(by_phrase.values))

    own = Measures.of([_draft_measures(draft, len(frame.cues), fluency) for draft in drafts])
    joint = _joint_scores(own)
    standing = log_softmax(joint)
    # How much of the list's probability stands behind a draft's phrases.
    support = np.log(np.exp(standing).dot(uses) + 1e-4)
    sort = frame.sort(column)
    measures = own.beside(
        own.against_best("mapping score", "order score", "fluency lift"),
        summed,
        summed.against_best("chunker fit", "lean", "log share", "log chance", "words"),
    ).adding(
        {
            "joint standing": standing,
            "phrase support": uses.dot(support),
            "may lead": may_lead,
            "must lead": may_lead if sum(may_lead) == 1 else 0,
        },
        alike={
            "characters": frame.size,
            "nested": sort.endswith("1"),
            "domestic": is_domestic,
            "best joint score per character": max(joint.tolist()) / frame.size,
            **_sort_measures(frame.context),
        },
    )
    return DraftFlags(sort, speller).added_to(measures, drafts)


def _ones(rows: Sequence[Iterable[int]], width: int) -> np.ndarray:
    """A table of zeros, but for these columns of each row."""
    table = np.zeros((len(rows), width))
    table.put([row * width + column for row, columns in enumerate(rows) for column in columns], 1)
    return table


@cache
def _sort_measures(own: str) -> dict[str, float]:
    return {name: context == own for context, name in _SORTS.items()}


def _joint_scores(measures: Measures) -> np.ndarray:
    return np.asarray(measures.column("mapping score") + ORDER_WEIGHT * measures.column("order score"))


def _phrase_measures(phrase: Phrase, speller: Speller) -> dict[str, float]:
    spelled = phrase.via == Via.SOUND
    cost = speller.profile(phrase.target.split()[-1])[0] if spelled else 0.0
    surprise = -math.log(phrase.chance + 1e-200)
    return {
        "chunker fit": phrase.fit,
        "lean": phrase.lean,
        "log share": math.log(phrase.share + 1e-4),
        "log chance": -surprise,
        "words": len(phrase.target.split()),
        "log count": math.log1p(phrase.count),
        "seen once": phrase.count == 1,
        "spelt word's cost": cost,
        "spelling cost per character": (surprise - cost) / (phrase.end - phrase.start) if spelled else 0.0,
        "spelt spaces": phrase.target.count(" ") if spelled else 0,
        "rare single characters": phrase.end - phrase.start == 1 and phrase.count < 3,
        "listed phrases": phrase.is_listed,
        "unlisted words": not phrase.is_listed and phrase.kind in _WORDS,
        "doubts": len(phrase.doubts),
    }


def _draft_measures(draft: Draft, conjunctions: int, fluency: Fluency) -> dict[str, float]:
    words = [EDGE, *tokens(draft.english()), EDGE]
    chances, lifts = zip(*map(fluency.step, words, words[1:]), strict=True)
    spare_ands = words.count("and") - conjunctions
    return {
        "mapping score": draft.mapping_score,
        "order score": draft.order_score,
        "fluency lift": sum(lifts),
        "fluency": sum(chances),
        "least fluency lift": min(lifts),
        "by the joint model": draft.by_joint,
        "short form": draft.omitted is not None,
        "by the structure model": bool(draft.rules),
        "by convention": draft.by_convention,
        "rule score": draft.rule_score,
        "by a template": "template:" in "".join(draft.rules),
        "missing ands": spare_ands if spare_ands < 0 else 0,
        "added ands": spare_ands if spare_ands > 0 else 0,
        "glues": len(draft.glues) - draft.glues.count(""),
        "log count of the rarest phrase": math.log1p(min([phrase.count for phrase in draft.phrases])),
    }


def with_standing(measures: Measures, scores: np.ndarray) -> Measures:
    """The calibrator's input: the features, and where the ranking put each draft."""
    standing = log_softmax(scores)
    return measures.adding(
        {"log standing": standing, "standing": np.exp(standing), "behind the leader": scores - scores.max()}
    )


def rerank(
    features: Features, networks: Ranking | None, may_lead: Sequence[bool] = ()
) -> list[tuple[int, float]]:
    """The drafts' indices, best first, with their confidences."""
    if networks:
        scores = networks.ranker.scores(features)
        chances = sigmoid(networks.calibrator.scores(Features(with_standing(features.measures, scores))))
    else:
        scores = _joint_scores(features.measures)
        chances = _UNTUNED_ACCURACY * np.exp(log_softmax(scores))
    order = ordered(scores, may_lead)
    return list(zip(order, np.minimum.accumulate(chances[order]).tolist(), strict=True))


def ordered(scores: np.ndarray, may_lead: Sequence[bool]) -> list[int]:
    """By score, but with the best draft that may lead in front."""
    order: list[int] = np.argsort(-scores, kind="stable").tolist()
    if may_lead:
        order.insert(0, order.pop(next(at for at, index in enumerate(order) if may_lead[index])))
    return order
