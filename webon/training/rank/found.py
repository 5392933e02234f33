"""Training the ranker of found names on real and invented pages, with models that never saw those names."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from webon.extract.candidates import Candidates
from webon.extract.plan import QueryPlanner
from webon.extract.ranker import pools, stated_class
from webon.extract.vocabulary import Vocabulary
from webon.generate.generator import Generator
from webon.model.features import Features
from webon.model.folder import Model
from webon.model.network import Network
from webon.model.phrases import Guess
from webon.model.storage import write_json
from webon.names.english import match_key
from webon.search.backends.cedict import CedictBackend
from webon.search.backends.local import LocalBackend
from webon.search.index import Index
from webon.search.passages import passages
from webon.search.protocol import Query, Snippet
from webon.training.corpus import Example
from webon.training.rank.fitting import Choice, Recipe, fit_ensemble, fit_network, one_by_one
from webon.training.rank.invented.cast import Cast
from webon.training.rank.invented.layouts import PageMaker
from webon.training.rank.short_snippets import short_snippet

RANKER = Recipe(hidden=32, epochs=25, with_none=True, flag_rate=0.05, decay=2e-3, least_flag_count=6)
CALIBRATOR = Recipe(hidden=8, epochs=6, with_none=True, decay=4e-3)
_PARTS = 3
# Set by hand.
_INVENTED_PAGES, _INVENTED_WEIGHT = 2000, 0.6  # for each fold; a real page weighs 1
_COMPANY_SHARE = 3  # companies are where the English is most often unlike the Chinese
_LITERAL_SHARE = 0.3
_RESULTS_SHOWN, _TITLE_SHOWN = 8, 30
_TIDY = re.compile(r"[A-Z][A-Za-z0-9 &.,'()-]{5,110}")


class Sighting(NamedTuple):
    """One held-out name's candidates: windows from pages, and how CC-CEDICT's entries fared."""

    name: str
    choice: Choice | None
    keys: list[str]
    stated: list[tuple[str, bool]]


class Lookout:
    """Gathers sightings with the model of one fold."""

    def __init__(self, model: Model) -> None:
        self._model, self._generator, self._planner = model, Generator(model), QueryPlanner(model)
        self._vocabulary = Vocabulary(model)

    def on_real_pages(self, names: Mapping[str, list[Example]], folder: Path) -> Iterator[Sighting]:
        """Each name as the local index shows its pages, and every other one as a web engine would."""
        local, index, dictionary = LocalBackend(str(folder)), Index(folder), CedictBackend()
        for number, examples in enumerate(names.values()):
            # A page that differs from a literal translation is right, so those teach nothing.
            name, real = examples[0].name, [example.written for example in examples if not example.is_literal]
            if not real or not (index.pages(name, (), 1) or dictionary.search(Query(name))):
                continue
            guesses = self._generator.generate(name)
            queries = self._planner.queries(name, self._generator.parse(name), guesses)
            if snippets := [*dictionary.search(queries[0]), *local.search(queries[0])]:
                yield self._sighting(name, snippets, guesses, real, 1.0)
            if number % 2:
                short = [
                    Snippet(url, title[:_TITLE_SHOWN], short_snippet(text, name, query.clues))
                    for query in queries[:2]
                    for url, title, text in index.pages(name, query.clues, _RESULTS_SHOWN)
                ]
                yield self._sighting(name, list(dict.fromkeys(short)), guesses, real, 1.0)

    def on_invented_pages(self, names: Mapping[str, list[Example]], seed: int) -> Iterator[Sighting]:
        random = Random(seed)
        examples = [example for example, *_ in names.values() if _TIDY.fullmatch(example.written)]
        if not examples:
            return
        maker = PageMaker(Cast(examples, random), random)
        weights = [
            (_COMPANY_SHARE if one.anatomy.legal_form else 1) * (_LITERAL_SHARE if one.is_literal else 1)
            for one in examples
        ]
        for example in random.choices(examples, weights, k=min(len(examples), _INVENTED_PAGES)):
            page, guesses = maker.page(example), self._generator.generate(example.name)
            query = self._planner.queries(example.name, self._generator.parse(example.name), guesses)[0]
            if text := passages("", page.text, query):
                accepted = [*page.accepted, *(one.written for one in names[example.key])]
                yield self._sighting(query.name, [Snippet("", "", text)], guesses, accepted, _INVENTED_WEIGHT)

    def _sighting(
        self, name: str, snippets: list[Snippet], guesses: list[Guess], english: list[str], weight: float
    ) -> Sighting:
        accepted = {key for one in english for key in _accepted_keys(one)}
        parsed = self._generator.parse(name)
        candidates = Candidates(parsed, guesses, self._model, self._vocabulary)
        candidates.add(name, snippets)
        stated = [
            (stated_class(candidates, snippet.stated, rank), match_key(snippet.stated) in accepted)
            for rank, snippet in enumerate(candidates.stated)
        ]
        windows = candidates.shortlist()
        keys = [window.key for window in windows]
        choice = None
        if windows:
            features = candidates.describe(windows)
            choice = Choice(features.measures, features.flags, np.isin(keys, list(accepted)), weight)
        return Sighting(name, choice, keys, stated)


def _accepted_keys(english: str) -> set[str]:
    return {match_key(english), match_key(re.sub(r"\s*[(（,，]\s*[A-Z]{2,}[)）]?\s*$", "", english))}


def train_ranker(seen: Sequence[Sighting], folder: Path, seed: int) -> None:
    lists = [(sighting.choice, sighting.keys) for sighting in seen if sighting.choice]
    graded = []
    for part in range(_PARTS):
        others = [choice for index, (choice, _) in enumerate(lists) if index % _PARTS != part]
        ranker = Network(fit_network(others, RANKER, seed))
        for choice, keys in lists[part::_PARTS]:
            scores = ranker.scores(Features(choice.measures, choice.flags))
            judged, measures = pools(keys, choice.measures, scores)
            graded += one_by_one(measures, choice.right[[pool[0] for pool in judged]])
    outcomes = Counter(outcome for sighting in seen for outcome in sighting.stated)
    classes = [f"{rank} {link}" for rank in ("first", "later") for link in ("linked", "unlinked")]
    parameters = {
        "ranker": fit_ensemble([choice for choice, _ in lists], RANKER, seed),
        "calibrator": fit_ensemble(graded, CALIBRATOR, seed),
        "dictionary": {
            name: round((outcomes[name, True] + 3) / (outcomes[name, True] + outcomes[name, False] + 4), 3)
            for name in classes
        },
    }
    write_json(folder / "ranker.json", parameters)
