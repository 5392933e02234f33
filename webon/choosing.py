"""Putting found and generated names into one order."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import merge
from itertools import chain, islice
from operator import attrgetter

from webon.answer import Alternative, Answer, Doubt
from webon.errors import InvalidNameError, WebonError
from webon.extract.finds import Find
from webon.model.phrases import Guess
from webon.names.english import match_key

DEFAULT_BAR = 0.3
_NOISE = 0.03  # of the answer's confidence; set by hand
_LEAST_RIVAL = 0.12  # below this, a window that no page offers outright is noise, not a rival
_CONFIDENCE = attrgetter("confidence")


def generated(guesses: Iterable[Guess], weight: float = 1.0) -> Iterator[Alternative]:
    for guess in guesses:
        yield Alternative(guess.english, "generated", guess.confidence * weight, (), guess.generator)


def choices(
    finds: Sequence[Find], guesses: Sequence[Guess], rejected: Collection[str], bar: float
) -> Iterator[Alternative]:
    """The answer, then its alternatives. A find under the bar is never the answer, however weak the guess."""
    found = [
        Alternative(find.english, "found", find.confidence, tuple(find.evidence))
        for rank, find in enumerate(finds)
        if find.is_stated or find.confidence >= (_LEAST_RIVAL if rank else min(bar, _LEAST_RIVAL))
    ]
    allowed = (guess for guess in guesses if not rejected or match_key(guess.english) not in rejected)
    if found and found[0].confidence >= bar:
        ordered = chain(found, generated(allowed, 1 - found[0].confidence))
    elif first := list(generated(islice(allowed, 1))):
        found.sort(key=_CONFIDENCE, reverse=True)
        others = generated(sorted(allowed, key=_CONFIDENCE, reverse=True))
        ordered = chain(first, merge(found, others, key=_CONFIDENCE, reverse=True))
    else:
        return
    seen = set()
    for choice in ordered:
        if (key := match_key(choice.english)) not in seen:
            seen.add(key)
            yield choice


def answer_from(name: str, ordered: Iterable[Alternative], top: int) -> Answer:
    if top < 1:
        raise WebonError(f"top must be at least 1, not {top}")
    kept = list(islice(ordered, top))
    if not kept:
        raise InvalidNameError(
            f"every name webon can offer for {name} was rejected; add one with `webon dict add`"
        )
    best = kept[0]
    return Answer(
        name,
        best.english,
        best.origin,
        best.confidence,
        best.evidence,
        tuple(kept[1:]),
        generator=best.generator,
    )


def is_noise(origin: str, confidence: float, answer_confidence: float) -> bool:
    """Whether an alternative is not worth a person's glance: a faint guess under a far surer answer."""
    return origin == "generated" and confidence < _NOISE * answer_confidence


def notes_on(answer: Answer, guesses: Sequence[Guess]) -> Iterator[str]:
    """No word is dropped in silence, and an alternative has no other place for its doubts."""
    others = {other.english for other in answer.alternatives if other.origin == "generated"}
    shown = others | {answer.english} if answer.origin == "generated" else others
    for guess in guesses:
        if guess.omits and guess.english in shown:
            yield f"“{guess.english}” is a short form without {guess.omits}"
        if guess.generator == "llm" and guess.doubts and guess.english in others:
            yield f"the LLM's “{guess.english}” has {guess.doubts[0].why}"


def doubts_of(answer: Answer, guesses: Sequence[Guess]) -> tuple[Doubt, ...]:
    chosen = (guess for guess in guesses if answer.origin == "generated" and guess.english == answer.english)
    return next((guess.doubts for guess in chosen), ())
