"""An LLM's proposal as one more guess: how far it is trusted, and where it stands among ours."""

import math
from collections.abc import Callable, Sequence

from webon.answer import Doubt
from webon.extract.proposals import OTHER_BRAND
from webon.generate.llm.messages import Proposal
from webon.generate.parse import Parse
from webon.model.phrases import Guess

# A logistic regression on one large model's recorded answers; benchmarks/llm.py fits it.
WEIGHTS = {
    "bias": -0.23,
    "known": 2.41,
    "is our first": 0.34,
    "among our five": 0.33,
    "a Chinese institution": -1.41,
}
_DOUBTED_CONFIDENCE = 0.05  # set by hand: the most for a name that disagrees with the Chinese


def rank_among(own: Sequence[Guess], proposal: Proposal, key: Callable[[str], str]) -> int | None:
    """The place of the first of our own guesses that has the proposal's key."""
    wanted = key(proposal.text)
    return next((at for at, guess in enumerate(own) if key(guess.english) == wanted), None)


def signs(proposal: Proposal, parsed: Parse, rank: int | None) -> dict[str, float]:
    """What speaks for a proposal. `rank` is its place among our own guesses."""
    return {
        "bias": 1.0,
        "known": proposal.known,
        "is our first": rank == 0,
        "among our five": rank is not None and rank < 5,
        # Such bodies go by several wordings, of which the model knows one.
        "a Chinese institution": bool(parsed.reading) and not parsed.anatomy.legal_form,
    }


def as_guess(proposal: Proposal, parsed: Parse, doubts: tuple[Doubt, ...], rank: int | None) -> Guess:
    score = sum(WEIGHTS[name] * value for name, value in signs(proposal, parsed, rank).items())
    confidence = 1 / (1 + math.exp(-score))
    doubts = () if rank == 0 and proposal.known else doubts
    if any(doubt.why != OTHER_BRAND for doubt in doubts):
        confidence = min(confidence, _DOUBTED_CONFIDENCE)
    return Guess(proposal.text, confidence, None, doubts, "llm")


def merged(proposed: Guess, own: Sequence[Guess], rank: int | None) -> list[Guess]:
    """A doubted proposal never leads. One that repeats a guess of ours takes that guess's place, or leads."""
    if rank is not None and own[rank].confidence >= proposed.confidence and not (rank and own[0].doubts):
        return list(own)
    others = [guess for at, guess in enumerate(own) if at != rank]
    is_better = proposed.confidence > own[0].confidence or bool(own[0].doubts)
    if rank == 0 or (is_better and not proposed.doubts):
        rest = 1 - proposed.confidence
        return [proposed, *(guess._replace(confidence=guess.confidence * rest) for guess in others)]
    proposed = proposed._replace(confidence=min(proposed.confidence, own[0].confidence))
    return [others[0], proposed, *others[1:]]
