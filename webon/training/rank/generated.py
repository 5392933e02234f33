"""Tuning the rerankers on names that the generators were not trained on."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from webon.generate.established import established_name
from webon.generate.generator import Generator
from webon.generate.reranker import describe, ordered, with_standing
from webon.generate.reverse import ReverseGenerator, describe_reverse
from webon.model.features import Features, Measures
from webon.model.folder import Model
from webon.model.network import Network
from webon.model.storage import write_json
from webon.names.english import match_key, plain_words, strip_legal_form
from webon.training.corpus import Example
from webon.training.rank.fitting import Choice, Recipe, fit_ensemble, fit_network, one_by_one

RANKER = Recipe(flag_rate=0.045, least_flag_count=2)
CALIBRATOR = Recipe(hidden=12, epochs=3, with_none=True, decay=2e-3)
# Set by hand.
_NEAR_MISS_WEIGHT, _NEAR_MISS_CEILING = 0.3, 0.9
_LITERAL_WEIGHT = 0.5
_LEAST_CLOSENESS = 0.25  # a list with no draft this close teaches nothing
_CALIBRATED_RANKS = 5
_MOST_REVERSED = 2000


class Trial:
    """One held-out name's drafts, and how close each came: 1 if it is an accepted name."""

    def __init__(self, features: Features, closeness: Sequence[float], is_literal: bool = False) -> None:
        self.is_literal = is_literal
        self.measures = Measures(features.measures.names, features.measures.values.astype(np.float32))
        self.flags = [list(map(sys.intern, row)) for row in features.all_flags()]
        self.closeness = np.array(closeness)

    def choice(self) -> Choice:
        # Where the brand cannot be guessed, the rest of the name still has something to teach.
        best = self.closeness.max()
        weight = (1 if best == 1 else _NEAR_MISS_WEIGHT) * (_LITERAL_WEIGHT if self.is_literal else 1)
        return Choice(self.measures, self.flags, self.closeness == best, weight)


def forward_trials(names: Mapping[str, list[Example]], model: Model) -> Iterator[Trial]:
    generator = Generator(model)
    for number, examples in enumerate(names.values()):
        is_literal = all(example.is_literal for example in examples)
        accepted = [example.whole_english for example in examples]
        # The reranker never decides an established name, and half of the literal ones teach it enough.
        if established_name(examples[0].name, None) or (is_literal and number % 2):
            continue
        shortlist = generator.shortlist(generator.parse(examples[0].name))
        closeness = [
            max(_closeness(one.english(), english) for english in accepted) for one in shortlist.drafts
        ]
        yield Trial(describe(shortlist, model.fluency, model.speller), closeness, is_literal)


def reverse_trials(names: Mapping[str, list[Example]], model: Model) -> Iterator[Trial]:
    generator = ReverseGenerator(model)
    for example, *_ in list(names.values())[:: len(names) // _MOST_REVERSED + 1]:
        drafts, frame = generator.drafts(example.words, example.glues, bool(example.anatomy.legal_form))
        written = [draft.chinese() for draft in drafts]
        closeness = [
            1 if text == example.key else _NEAR_MISS_CEILING * _overlap(text, example.key) for text in written
        ]
        yield Trial(describe_reverse(drafts, frame), closeness)


def _closeness(english: str, accepted: str) -> float:
    if match_key(english) == match_key(accepted):
        return 1.0
    return _NEAR_MISS_CEILING * _overlap(
        *(plain_words(strip_legal_form(name)[0]) for name in (english, accepted))
    )


def _overlap(one: Sequence[str], two: Sequence[str]) -> float:
    first, second = ({*items, *pairwise(("^", *items, "$"))} for items in (one, two))
    return 2 * len(first & second) / (len(first) + len(second))


def tune_reranker(trials: Sequence[Trial], folder: Path, direction: str, seed: int) -> None:
    """The calibrator learns from rankings made by a ranker that had not seen those names either.

    It leaves literal translations out: they are far easier to hit than the names that people really use.
    """
    graded = []
    for half in (0, 1):
        ranker = Network(fit_network(_informative(trials[half::2]), RANKER, seed))
        for trial in (trial for trial in trials[1 - half :: 2] if not trial.is_literal):
            scores = ranker.scores(Features(trial.measures, trial.flags))
            may_lead = trial.measures.column("may lead") > 0 if direction == "en" else ()
            top = ordered(scores, list(may_lead))[:_CALIBRATED_RANKS]
            graded += one_by_one(with_standing(trial.measures, scores).rows(top), trial.closeness[top] == 1)
    parameters = {
        "ranker": fit_ensemble(_informative(trials), RANKER, seed),
        "calibrator": fit_network(graded, CALIBRATOR, seed),
    }
    write_json(folder / f"reranker-{direction}.json", parameters)


def _informative(trials: Sequence[Trial]) -> list[Choice]:
    return [trial.choice() for trial in trials if trial.closeness.max() > _LEAST_CLOSENESS] or [
        trials[0].choice()
    ]
