"""Training the ranker of found names on pages and known pairs, with models that never saw those names."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from webon.extract.candidates import Candidates
from webon.extract.clues import QueryBuilder
from webon.extract.ranker import pools, stated_class
from webon.extract.vocabulary import Vocabulary
from webon.generate.generator import Generator
from webon.model.features import Features
from webon.model.folder import Model
from webon.model.network import Network
from webon.model.storage import write_json
from webon.names.english import match_key
from webon.search.backends.cedict import CedictBackend
from webon.search.backends.local import LocalBackend
from webon.training.corpus import Example
from webon.training.rank.fitting import Choice, Recipe, fit_ensemble, fit_network, one_by_one

RANKER = Recipe(hidden=32, epochs=25, with_none=True, flag_rate=0.05, decay=2e-3, least_flag_count=6)
CALIBRATOR = Recipe(hidden=8, epochs=6, with_none=True, decay=4e-3)
_PARTS = 3


class Sighting(NamedTuple):
    """One held-out name's candidates: windows from pages, and how CC-CEDICT's entries fared."""

    name: str
    choice: Choice | None
    keys: list[str]
    stated: list[tuple[str, bool]]


def sightings(names: Mapping[str, list[Example]], model: Model, index: Path) -> Iterator[Sighting]:
    generator, builder, vocabulary = Generator(model), QueryBuilder(model), Vocabulary(model)
    local, dictionary = LocalBackend(str(index)), CedictBackend()
    for examples in names.values():
        name = examples[0].name
        parsed = generator.parse(name)
        query = builder.queries(name, parsed.words)[0]
        if not (snippets := [*dictionary.search(query), *local.search(query)]):
            continue
        accepted = {key for example in examples for key in _accepted_keys(example.written)}
        candidates = Candidates(parsed, generator.generate(name), model, vocabulary)
        candidates.add(name, snippets)
        stated = [
            (stated_class(candidates, snippet.stated, rank), match_key(snippet.stated) in accepted)
            for rank, snippet in enumerate(candidates.stated)
        ]
        windows = candidates.shortlist()
        keys = [window.key for window in windows]
        choice = Choice(*candidates.describe(windows), np.isin(keys, list(accepted))) if windows else None
        yield Sighting(name, choice, keys, stated)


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
