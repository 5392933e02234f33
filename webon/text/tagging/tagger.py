"""The person, place and organization taggers: a linear-chain CRF for each language."""

import json
import lzma
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from pathlib import Path

import pycrfsuite

from webon.errors import WebonError
from webon.text.tagging.chinese_features import ChineseFeatures
from webon.text.tagging.english_features import EnglishFeatures
from webon.text.tagging.origin import CharacterModel
from webon.text.tagging.spans import OUTSIDE, TYPES, Name, Span, names_of, places

# Raised whenever the features change, since weights mean nothing under other features.
FORMAT = 1
BUNDLED = Path(__file__).parents[2] / "data" / "taggers"
MANIFEST, CHARACTERS, CHINESE, ENGLISH = "manifest.json", "characters.json.xz", "zh.crf.xz", "en.crf.xz"

# Set by hand: they bound the search for stretches that may be names.
_SURELY_OUTSIDE = 0.98
_FAINT = 0.03
_LONGEST = 24
# Text is tagged a line at a time, and a very long line in pieces that end with a sentence where they can.
_PIECE = re.compile(r"[^\r\n]{1,2000}(?![^\r\n])|[^\r\n]{1,2000}(?:[。！？]|[.!?] )|[^\r\n]{1,2000}")


@dataclass(frozen=True)
class Tagging:
    """The best names, and `marginals[token][place]`: the probability of that place in each of TYPES.

    Tokens that are surely in no name have no marginals.
    """

    tokens: list[Span]
    names: list[Name]
    marginals: dict[int, dict[str, list[float]]]

    def probabilities(self, first: int, end: int) -> tuple[float, ...]:
        """For each of TYPES, that tokens first..end-1 are one name. The least sure token bounds it."""
        try:
            rows = [self.marginals[index][place] for index, place in enumerate(places(end - first), first)]
        except KeyError:
            return (0.0,) * len(TYPES)
        return tuple(map(min, zip(*rows, strict=True)))

    def suspected(self) -> Iterator[Span]:
        """The ranges of tokens that have at least a faint chance of being a name."""
        marginals = self.marginals
        for first, row in marginals.items():
            if sum(row["S"]) >= _FAINT:
                yield Span(first, first + 1)
            if sum(row["B"]) < _FAINT:
                continue
            for last in range(first + 1, first + _LONGEST):
                if last in marginals and sum(marginals[last]["E"]) >= _FAINT:
                    yield Span(first, last + 1)
                if last not in marginals or sum(marginals[last]["I"]) < _FAINT:
                    break


class Tagger:
    """Finds the names in one language. Not for use by several threads at once."""

    def __init__(self, features: ChineseFeatures | EnglishFeatures, weights: bytes) -> None:
        self._features = features
        self._weights = weights  # CRFsuite reads from this buffer for as long as it lives
        self._crf = pycrfsuite.Tagger()
        self._crf.open_inmemory(weights)
        self._known = set(self._crf.labels())
        self._labels = {place: [f"{place}-{kind}" for kind in TYPES] for place in "BIES"}

    def names(self, text: str) -> list[Name]:
        return [name for _, _, names in self._label(text) for name in names]

    def tag(self, text: str) -> Tagging:
        tagging, marginal, known = Tagging([], [], {}), self._crf.marginal, self._known
        for tokens, chosen, names in self._label(text):
            for step, index in enumerate(chosen):
                if OUTSIDE not in known or marginal(OUTSIDE, step) < _SURELY_OUTSIDE:
                    tagging.marginals[len(tagging.tokens) + index] = {
                        place: [marginal(label, step) if label in known else 0.0 for label in own]
                        for place, own in self._labels.items()
                    }
            tagging.tokens.extend(tokens)
            tagging.names.extend(names)
        return tagging

    def _label(self, text: str) -> Iterator[tuple[list[Span], list[int], list[Name]]]:
        """Each piece's tokens, the places of those that the CRF has just been run on, and its names."""
        for piece in _PIECE.finditer(text):
            tokens = self._features.tokens(piece[0])
            rows = self._features(piece[0], tokens)
            labels = self._crf.tag(list(rows.values())) if rows else []
            if offset := piece.start():
                tokens = [Span(start + offset, end + offset) for start, end in tokens]
            yield tokens, list(rows), names_of([tokens[index] for index in rows], labels)


class Taggers:
    """The taggers in a folder made by `webon train-taggers`, or the bundled ones. Each loads on first use."""

    def __init__(self, folder: str | Path | None = None) -> None:
        self._folder = Path(folder or BUNDLED)
        try:
            manifest = json.loads((self._folder / MANIFEST).read_bytes())
            found, self._digests = manifest["format"], dict(manifest["sha256"])
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise WebonError(
                f"{self._folder} holds no taggers; make them with `webon train-taggers`"
            ) from error
        if found != FORMAT:
            raise WebonError(
                f"the taggers in {self._folder} have format {found}, and this webon reads format {FORMAT}; "
                "train them again"
            )

    @cached_property
    def characters(self) -> CharacterModel:
        return CharacterModel(**json.loads(self._read(CHARACTERS)))

    @cached_property
    def chinese(self) -> Tagger:
        return Tagger(ChineseFeatures(self.characters), self._read(CHINESE))

    @cached_property
    def english(self) -> Tagger:
        return Tagger(EnglishFeatures(), self._read(ENGLISH))

    def _read(self, file: str) -> bytes:
        # CRFsuite trusts its input and would crash on a damaged file.
        path = self._folder / file
        packed = path.read_bytes() if path.is_file() else b""
        if sha256(packed).hexdigest() != self._digests.get(file):
            raise WebonError(f"{path} is missing or damaged; install webon or train the taggers again")
        return lzma.decompress(packed)
