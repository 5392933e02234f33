"""One ranking of both generators' drafts, and the chance that each is the accepted name."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from webon.generate.drafting import Shortlist
from webon.generate.joint import ORDER_WEIGHT
from webon.model.features import Features, Measures
from webon.model.fluency import EDGE, Fluency, tokens
from webon.model.network import Ranking, log_softmax, sigmoid
from webon.model.phrases import BRAND_KINDS, KINDS, Draft, Kind, Phrase, Setting, Via, context_key
from webon.model.speller import Speller
from webon.names.anatomy import DIVISIONS
from webon.names.chunker import Label

_UNTUNED_ACCURACY = 0.7  # set by hand; it only orders parents while a model is in training
_KIND_COUNTS = {kind: f"{kind.name.lower()} phrases" for kind in KINDS}
_VIA_COUNTS = {via: f"phrases via {via}" for via in Via}
_NO_COUNTS = dict.fromkeys([*_KIND_COUNTS.values(), *_VIA_COUNTS.values()], 0)
_SORTS = {
    context_key(is_company, setting): f"{'company' if is_company else 'body'} in {setting.name.lower()}"
    for is_company in (False, True)
    for setting in Setting
}
_COMMON = 4  # a phrase seen more often than this has flags of its own


def describe(shortlist: Shortlist, fluency: Fluency, speller: Speller) -> Features:
    drafts, may_lead, frame, is_domestic = shortlist
    index: dict[Phrase, int] = {}
    members = [
        [index.setdefault(one, len(index)) for one in (*draft.phrases, *draft.silent, draft.omitted) if one]
        for draft in drafts
    ]
    uses = np.zeros((len(drafts), len(index)))
    uses.put([row * len(index) + column for row, columns in enumerate(members) for column in columns], 1)
    by_phrase = Measures.of([_phrase_measures(phrase, speller) for phrase in index])
    summed = Measures(by_phrase.names, uses @ by_phrase.values)

    own = Measures.of([_draft_measures(draft, len(frame.cues), fluency) for draft in drafts])
    joint = _joint_scores(own)
    # How much of the list's probability stands behind a draft's phrases.
    support = np.log(np.exp(log_softmax(joint)) @ uses + 1e-4)
    nested = any(phrase.kind == Kind.PARENT for phrase in index)
    measures = own.beside(
        own.against_best("mapping score", "order score", "fluency lift"),
        summed,
        summed.against_best("chunker fit", "lean", "log share", "log chance", "words"),
    ).adding(
        {
            "joint standing": log_softmax(joint),
            "phrase support": uses @ support,
            "characters": frame.size,
            "nested": nested,
            "domestic": is_domestic,
            "may lead": may_lead,
            "must lead": np.array(may_lead) * (sum(may_lead) == 1),
            "best joint score per character": joint.max() / frame.size,
            **{name: frame.context == context for context, name in _SORTS.items()},
        }
    )
    sort = f"{frame.context}{nested:d}"
    own_flags = {phrase: _phrase_flags(phrase, sort) for phrase in index}
    return Features(measures, [_draft_flags(draft, own_flags, sort, speller) for draft in drafts])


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
        "unlisted words": not phrase.is_listed and phrase.kind in (Kind.MODIFIER, Kind.KEYWORD),
        "doubts": len(phrase.doubts),
        **_NO_COUNTS,
        _KIND_COUNTS[phrase.kind]: 1,
        _VIA_COUNTS[phrase.via]: 1,
    }


def _draft_measures(draft: Draft, conjunctions: int, fluency: Fluency) -> dict[str, float]:
    words = [EDGE, *tokens(draft.english()), EDGE]
    chances, lifts = zip(*map(fluency.step, words, words[1:]), strict=True)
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
        "missing ands": min(0, words.count("and") - conjunctions),
        "added ands": max(0, words.count("and") - conjunctions),
        "glues": len(draft.glues) - draft.glues.count(""),
        "log count of the rarest phrase": math.log1p(min([phrase.count for phrase in draft.phrases])),
    }


def _phrase_flags(phrase: Phrase, sort: str) -> list[str]:
    if phrase.via == Via.PLACE and phrase.source[-1] in DIVISIONS:
        return [f"{phrase.source[-1]} as {_generic(phrase)} {sort}"]
    if phrase.kind not in BRAND_KINDS:
        return [phrase.token, f"{phrase.token} {sort}", f"{phrase.kind} {phrase.via} {sort}"]
    origin = f"{phrase.kind} {phrase.via}"
    by_character = [f"{phrase.kind}@{char}" for char in phrase.source[:4]]
    return [f"{origin} {sort}", f"{origin} {len(phrase.source)} {phrase.start == 0}", *by_character]


def _generic(place: Phrase) -> str:
    """The English for a division's suffix, if it has any."""
    return place.target.rpartition(" ")[2] if " " in place.target else ""


def _tag(phrase: Phrase) -> str:
    if phrase.kind == Kind.KEYWORD:
        return phrase.target
    return Label.NAME if phrase.kind in BRAND_KINDS else phrase.kind


def _draft_flags(draft: Draft, own: dict[Phrase, list[str]], sort: str, speller: Speller) -> list[str]:
    in_source = draft.source_order()
    first, head = in_source[0], in_source[-1].token
    shape = "".join([f"{glue} {_tag(one)}" for glue, one in zip(draft.glues, draft.phrases, strict=True)])
    flags = [f"{shape} {sort}", f"{head} after {first.kind} {first.via}", f"{head} {len(in_source)}"]
    flags += [f"{draft.by_convention:d}c {head}"]
    flags += [f"{one.token}>{two.token}" for one, two in pairwise(in_source)]
    for phrase in in_source:
        flags += own[phrase]
        if phrase.via == Via.PLACE and phrase.source[-1] in DIVISIONS:
            flags.append(f"{phrase.source[-1]} as {_generic(phrase)}:{head}")
        elif phrase.count > _COMMON and phrase.kind != Kind.KEYWORD:
            flags.append(f"{phrase.token}:{head}")
    previous = ""
    for glue, phrase in zip(draft.glues, draft.phrases, strict=True):
        word = phrase.target if phrase.count > _COMMON else phrase.kind
        flags.append(f"{previous} {glue} {word}")
        previous = word
    flags += (f"{previous}$ {sort}", f"{first.source}^{head}")
    if draft.omitted:
        lost = draft.omitted
        brand = next((phrase.kind + phrase.via for phrase in in_source if phrase.kind in BRAND_KINDS), "")
        flags += [f"-{lost.source}", f"-{lost.kind} {brand} {len(in_source)}", f"-{lost.source} {head}"]
    if first.kind in (Kind.PLACE, Kind.FOREIGN, Kind.PARENT):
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
