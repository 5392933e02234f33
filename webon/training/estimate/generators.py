"""Everything that is estimated from aligned pairs alone, for the final model or for one fold's."""

from collections.abc import Sequence
from pathlib import Path

from webon.training.corpus import Example
from webon.training.estimate import counts
from webon.training.estimate.chunks import train_chunker
from webon.training.estimate.permutation import train_permutation
from webon.training.estimate.rules import write_rules
from webon.training.estimate.samples import forward_samples, reverse_samples


def train_generators(examples: Sequence[Example], folder: Path, seed: int) -> None:
    train_chunker(examples, folder)
    forward = forward_samples(examples)
    for direction, table, samples in (
        ("en", "lexicon", forward),
        ("zh", "reverse", reverse_samples(examples)),
    ):
        counts.write_phrase_table(samples, folder / table, vetted=direction == "en")
        counts.write_bigrams(samples, folder, direction)
        train_permutation(samples, folder, direction, seed)
    write_rules(forward, folder)
    counts.write_brand_characters(forward, folder)
    counts.write_english_model(examples, folder)
    counts.write_associations(examples, folder)
