"""A model folder, as `webon train` writes it. Each part is opened on first use."""

import zlib
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from webon.errors import WebonError
from webon.generate.fluency import Fluency
from webon.generate.joint import JointModel
from webon.generate.lexicon import Lexicon, PhraseTable
from webon.generate.reranker import Reranker
from webon.generate.sounds import SoundModel
from webon.generate.speller import Speller
from webon.generate.storage import read_json
from webon.generate.structure import StructureModel
from webon.names.chunker import Chunker
from webon.names.segmenter import Segmenter

FORMAT_VERSION = 1
MANIFEST = "model.json"
BUNDLED = Path(__file__).parents[1] / "data" / "model"


def checksum(path: Path) -> int:
    return zlib.crc32(path.read_bytes())


class Model:
    def __init__(self, folder: Path, fingerprint: str = "") -> None:
        self.folder, self.fingerprint = folder, fingerprint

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
    def structure(self) -> StructureModel:
        return StructureModel(self.folder)

    @cached_property
    def joint(self) -> JointModel:
        return JointModel(self.folder, "en")

    @cached_property
    def fluency(self) -> Fluency:
        return Fluency(self.folder)

    @cached_property
    def reranker(self) -> Reranker:
        return Reranker(self.folder, "en")

    @cached_property
    def reverse_lexicon(self) -> PhraseTable:
        return PhraseTable(self.folder / "reverse")

    @cached_property
    def reverse_joint(self) -> JointModel:
        return JointModel(self.folder, "zh")

    @cached_property
    def reverse_reranker(self) -> Reranker:
        return Reranker(self.folder, "zh")


@cache
def _bundled() -> Model:
    return _checked(BUNDLED)


def _checked(folder: Path) -> Model:
    try:
        manifest: dict[str, Any] = read_json(folder / MANIFEST)
        version, files, fingerprint = manifest["format"], dict(manifest["files"]), manifest["fingerprint"]
    except (OSError, ValueError, KeyError, TypeError):
        raise WebonError(f"{folder} is not a webon model: it has no readable {MANIFEST}") from None
    if version != FORMAT_VERSION:
        raise WebonError(f"the model in {folder} has format {version}; this webon reads {FORMAT_VERSION}")
    # The native readers would crash on a damaged file rather than complain.
    for name, expected in files.items():
        if not (folder / name).is_file() or checksum(folder / name) != expected:
            raise WebonError(f"the model in {folder} is damaged: {name} is missing or changed")
    return Model(folder, fingerprint)
