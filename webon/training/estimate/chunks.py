"""Chunk labels read off the word alignments, and the CRF trained on them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import sklearn_crfsuite

from webon.model.phrases import Kind, chunk_label
from webon.names.anatomy import DIVISIONS
from webon.names.chunker import Label, features
from webon.names.places import is_place
from webon.training.align.leftovers import free_runs
from webon.training.corpus import Example

_SETTINGS = {"c1": 0.08, "c2": 0.15, "min_freq": 1.5, "max_iterations": 70}  # set by hand


def train_chunker(examples: Sequence[Example], folder: Path) -> None:
    modifiers = Counter(
        example.key[link.start : link.end]
        for example in examples
        for link in example.links
        if link.kind in (Kind.MODIFIER, Kind.KEYWORD)
    )
    labelled: dict[tuple[str, bool], list[str]] = {}
    for example in examples:
        if tags := chunk_tags(example, modifiers):
            labelled.setdefault((example.key, example.anatomy.is_company), tags)
    crf = sklearn_crfsuite.CRF(
        algorithm="lbfgs",
        all_possible_transitions=True,
        model_filename=str(folder / "chunker.crfsuite"),
        **_SETTINGS,
    )
    crf.fit((features(*name) for name in labelled), labelled.values())


def chunk_tags(example: Example, modifiers: Counter[str]) -> list[str]:
    """A tag for each character; none at all if an unaligned stretch cannot be told."""
    stretches = [(link.start, link.end, link.kind) for link in example.links]
    for start, end in free_runs(example)[0]:
        text = example.key[start:end]
        if all(modifiers[text[index : index + 2]] > 5 for index in range(0, len(text), 2)):
            stretches.append((start, end, Kind.MODIFIER))
        elif is_place(text):
            stretches.append((start, end, Kind.PLACE))
        else:
            return []
    tags: list[str] = []
    for start, end, kind in sorted(stretches):
        label, previous = chunk_label(kind), tags[-1][1] if tags else ""
        if previous == Label.LOCATION and example.key[start:end] in DIVISIONS:
            label, goes_on = Label.LOCATION, True
        else:
            goes_on = label == previous == Label.MODIFIER
        tags += [f"{'I' if goes_on else 'B'}{label}", *[f"I{label}"] * (end - start - 1)]
    return tags
