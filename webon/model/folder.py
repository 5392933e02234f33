"""A model folder, as `webon train` writes it. Each part is opened on first use."""

import mmap
import zlib
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from webon.errors import WebonError
from webon.model.associations import Associations
from webon.model.bigrams import PairBigrams
from webon.model.fluency import Fluency
from webon.model.lexicon import Lexicon, PhraseTable
from webon.model.network import Ranking, read_ranking
from webon.model.permutation import PermutationModel
from webon.model.sounds import SoundModel
from webon.model.speller import Speller
from webon.model.storage import StoredMap, read_json
from webon.names.chunker import Chunker
from webon.names.segmenter import Segmenter

FORMAT_VERSION = 2  # in format 1, the networks do not name their features
MANIFEST = "model.json"
BUNDLED = Path(__file__).parents[1] / "data" / "model"


def checksum(path: Path) -> int:
    if not path.stat().st_size:
        return 0  # an empty file cannot be mapped
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return zlib.crc32(content)


class Direction:
    """The parts that translating into English ("en") and into Chinese ("zh") each have of their own."""

    def __init__(self, folder: Path, language: str) -> None:
        self._folder, self._language = folder, language

    @cached_property
    def bigrams(self) -> PairBigrams:
        return PairBigrams(self._folder, self._language)

    @cached_property
    def permutation(self) -> PermutationModel:
        return PermutationModel(self._folder, self._language)

    @cached_property
    def reranker(self) -> Ranking | None:
        """A model in training has none yet, but must already name the parents of nested names."""
        path = self._folder / f"reranker-{self._language}.json"
        return read_ranking(path) if path.exists() else None


class Model:
    def __init__(self, folder: Path, fingerprint: str = "") -> None:
        self.folder, self.fingerprint = folder, fingerprint
        self.to_english, self.to_chinese = Direction(folder, "en"), Direction(folder, "zh")

    @staticmethod
    def load(folder: str | Path | None = None) -> "Model":
        """The model in a folder, checked whole; the bundled one by default."""
        return _bundled() if folder is None else _checked(Path(folder).expanduser())

    @cached_property
    def chunker(self) -> Chunker:
        return Chunker(self.folder / "chunker.crfsuite")

    @cached_property
    def segmenter(self) -> Segmenter:
        return Segmenter(self.lexicon.word_count)

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.folder)

    @cached_property
    def speller(self) -> Speller:
        return Speller(self.folder)

    @cached_property
    def sounds(self) -> SoundModel:
        return SoundModel(**read_json(self.folder / "sounds.json"))

    @cached_property
    def rules(self) -> StoredMap:
        return StoredMap(self.folder / "rules")

    @cached_property
    def fluency(self) -> Fluency:
        return Fluency(self.folder)

    @cached_property
    def associations(self) -> Associations:
        return Associations(self.folder)

    @cached_property
    def reverse_lexicon(self) -> PhraseTable:
        return PhraseTable(self.folder / "reverse")

    @cached_property
    def ranker(self) -> Ranking:
        """The networks that judge names found on pages."""
        return read_ranking(self.folder / "ranker.json")


@cache
def _bundled() -> Model:
    return _checked(BUNDLED)


def _checked(folder: Path) -> Model:
    try:
        manifest: dict[str, Any] = read_json(folder / MANIFEST)
        version, files, fingerprint = manifest["format"], dict(manifest["files"]), manifest["fingerprint"]
    except (OSError, ValueError, KeyError, TypeError):
        raise WebonError(f"{folder} is not a webon model: it has no readable {MANIFEST}") from None
    if version not in (1, FORMAT_VERSION):
        raise WebonError(
            f"the model in {folder} has format {version}; this webon reads up to {FORMAT_VERSION}"
        )
    # The native readers would crash on a damaged file rather than complain.
    for name, expected in files.items():
        if not (folder / name).is_file() or checksum(folder / name) != expected:
            raise WebonError(f"the model in {folder} is damaged: {name} is missing or changed")
    return Model(folder, fingerprint)
