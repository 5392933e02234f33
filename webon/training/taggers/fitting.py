"""Training the person, place and organization taggers."""

import json
import lzma
from collections.abc import Callable, Iterable
from dataclasses import asdict
from hashlib import sha256
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import pycrfsuite

from webon.errors import WebonError
from webon.files.atomic import atomic_bytes, check_writable
from webon.files.pages import read_pages
from webon.text.tagging.chinese_features import ChineseFeatures
from webon.text.tagging.english_features import EnglishFeatures
from webon.text.tagging.spans import labels_of
from webon.text.tagging.tagger import CHARACTERS, CHINESE, ENGLISH, FORMAT, MANIFEST, Tagger
from webon.training.taggers.data import (
    NameLists,
    TaggedSentence,
    estimate_characters,
    read_examples,
    read_name_lists,
)
from webon.training.taggers.examples import chinese_filler, english_filler, from_pages, substituted
from webon.training.taggers.inserting import inserted

Report = Callable[[str], None]

# The L1 term sets most weights to zero, which keeps the files small.
# All set by hand.
_SETTINGS = {"c1": 0.15, "c2": 0.3, "feature.minfreq": 2, "feature.possible_transitions": True}
_ROUNDS = 90
_DRAFT_ROUNDS = 35
_ENGLISH_COPIES = 3
_PAGE_SENTENCES, _INSERTIONS = 1500, 5000


def train_taggers(data: Path, output: Path, seed: int = 1, report: Report = lambda _: None) -> None:
    """Read the folder `data`, laid out as docs/text.md says, and write the taggers into `output`."""
    chinese, english = _annotated(data, "zh"), _annotated(data, "en")
    output.mkdir(parents=True, exist_ok=True)
    check_writable(output / MANIFEST)
    lists = read_name_lists(data)
    characters = estimate_characters(lists)
    files = {CHARACTERS: json.dumps(asdict(characters), ensure_ascii=False).encode()}
    report(f"training the English tagger on {len(english):,} annotated sentences")
    files[ENGLISH] = _train_english(english, lists, Random(seed))
    report(f"training the Chinese tagger on {len(chinese):,} annotated sentences")
    files[CHINESE] = _train_chinese(chinese, lists, Random(seed), ChineseFeatures(characters), data / "web")

    packed = {name: lzma.compress(content) for name, content in files.items()}
    digests = {name: sha256(content).hexdigest() for name, content in packed.items()}
    manifest = json.dumps({"format": FORMAT, "seed": seed, "sha256": digests}, indent=2)
    for name, content in {**packed, MANIFEST: f"{manifest}\n".encode()}.items():
        with atomic_bytes(output / name) as file:
            file.write(content)


def _annotated(data: Path, language: str) -> list[TaggedSentence]:
    # WikiANN's automatic labels lowered F1 by three points.
    files = [file for file in sorted(data.glob(f"ner/{language}-*.jsonl*")) if "wikiann" not in file.name]
    examples = [example for file in files for example in read_examples(file)]
    if not any(example.names for example in examples):
        raise WebonError(f"there are no sentences with names in {data / 'ner' / language}-*.jsonl[.gz]")
    return examples


def _train_english(examples: list[TaggedSentence], lists: NameLists, random: Random) -> bytes:
    learner = _Learner(EnglishFeatures())
    learner.add(examples)
    learner.add(substituted(examples * _ENGLISH_COPIES, english_filler(lists, examples, random)))
    return learner.train(_ROUNDS)


def _train_chinese(
    examples: list[TaggedSentence], lists: NameLists, random: Random, features: ChineseFeatures, pages: Path
) -> bytes:
    learner = _Learner(features)
    learner.add(examples)
    learner.add(substituted(examples, chinese_filler(lists, examples, random)))
    if pages.is_dir():
        draft = Tagger(features, learner.train(_DRAFT_ROUNDS))
        learner.add(from_pages(read_pages([pages]), lists, draft, random, _PAGE_SENTENCES))
        names = sorted({zh for zh, _ in lists.organizations})
        learner.add(inserted(read_pages([pages]), names, draft, random, _INSERTIONS))
    return learner.train(_ROUNDS)


class _Learner:
    """CRFsuite's trainer, fed a sentence at a time so that the features never pile up in Python."""

    def __init__(self, features: ChineseFeatures | EnglishFeatures) -> None:
        self._features = features
        self._trainer = pycrfsuite.Trainer("lbfgs", _SETTINGS, verbose=False)

    def add(self, examples: Iterable[TaggedSentence]) -> None:
        for text, names in examples:
            tokens = self._features.tokens(text)
            rows, labels = self._features(text, tokens), labels_of(tokens, names)
            if rows:
                self._trainer.append(list(rows.values()), [labels[index] for index in rows])

    def train(self, rounds: int) -> bytes:
        self._trainer.set("max_iterations", rounds)
        with TemporaryDirectory() as folder:
            path = Path(folder) / "weights"
            self._trainer.train(str(path))
            return path.read_bytes()
