"""`webon train`: from name pairs to a model folder."""

import hashlib
import multiprocessing
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from webon.errors import WebonError
from webon.files.folders import replacing_folder
from webon.files.pages import read_pages
from webon.files.pairs import read_pairs
from webon.model.folder import BUNDLED, FORMAT_VERSION, MANIFEST, Model, checksum
from webon.model.phrases import Kind
from webon.model.speller import Speller
from webon.model.storage import read_json, write_json
from webon.search.index import build_index
from webon.training import sources
from webon.training.align.alignment import align
from webon.training.align.anchors import Anchors
from webon.training.corpus import Example, Pairs, prepare
from webon.training.estimate.background import train_background, train_cantonese
from webon.training.estimate.generators import train_generators
from webon.training.estimate.sounds import train_sounds
from webon.training.estimate.spelling import train_speller
from webon.training.folds import Fold, split
from webon.training.rank.found import Lookout, Sighting, train_ranker
from webon.training.rank.generated import Trial, forward_trials, reverse_trials, tune_reranker
from webon.version import __version__

# All set by hand.
_FOLDS = 4
_LEAST_FOR_TUNING = 400
_LEAST_FOR_RANKING = 60
_LEAST_TERMS = 2000

Report = Callable[[str], None]


@dataclass(frozen=True)
class Material:
    pairs: Sequence[Path]
    literal: Sequence[Path] = ()
    terms: Sequence[Path] = ()
    register: Path | None = None
    pages: Sequence[Path] = ()


def train(material: Material, output: Path, *, seed: int = 0, jobs: int = 1, report: Report) -> None:
    """Parts for which there is too little material are taken from the bundled model, and that is reported."""
    pairs = _read(material.pairs, report)
    if not prepare(pairs[:1000]):
        files = ", ".join(map(str, material.pairs))
        raise WebonError(f"{files} has no pair of a Chinese and an English name to learn from")
    names = [zh for zh, _ in pairs]
    literal = sources.unseen(_read(material.literal, report), names)
    terms = sources.unseen(_read(material.terms, report), names)
    register = sources.unseen(_read([material.register] if material.register else [], report), names)
    with (
        replacing_folder(output, MANIFEST, "model") as folder,
        tempfile.TemporaryDirectory(prefix="webon-train-") as scratch,
        _workers(jobs) as pool,
    ):
        index = Path(scratch, "index") if material.pages else None
        if index:
            report(f"indexed {build_index(index, read_pages(material.pages, report))} pages")
        examples = _learn_words(pairs, literal, terms, register, folder, pool, report)
        folds = split(examples, _FOLDS, seed) if len(examples) >= _LEAST_FOR_TUNING else []
        held_out = [
            (fold, Path(shutil.copytree(folder, Path(scratch, str(n))))) for n, fold in enumerate(folds)
        ]
        report(f"training the generators on {len(examples)} pairs")
        _learn_generators(examples, held_out, folder, seed, pool, report)
        _learn_ranker(held_out, index, folder, seed, pool, report)
        _write_manifest(folder, seed, len(examples))


def _read(paths: Sequence[Path], report: Report) -> Pairs:
    return [(pair.zh, pair.en) for path in paths for pair in read_pairs(path, report=report)]


@contextmanager
def _workers(jobs: int) -> Iterator[Executor]:
    """Fresh processes with one hash seed and one thread, so that sums are always taken in one order."""
    settings = {"PYTHONHASHSEED": "0", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    before = dict(os.environ)
    os.environ.update(settings)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
        os.environ.clear()
        os.environ.update(before)


def _inherit(patterns: Sequence[str], folder: Path, what: str, report: Report) -> None:
    report(f"{what}: kept from the bundled model")
    for pattern in patterns:
        for path in BUNDLED.glob(pattern):
            shutil.copyfile(path, folder / path.name)


def _learn_words(
    pairs: Pairs, literal: Pairs, terms: Pairs, register: Pairs, folder: Path, pool: Executor, report: Report
) -> list[Example]:
    """Everything that the folds share: the models from loose sources, and the word alignment."""
    has_terms = len(terms) >= _LEAST_TERMS
    listed = sources.unseen(sources.cedict_names(), (zh for zh, _ in pairs + terms)) if has_terms else []
    if has_terms:
        report(f"learning words and spellings from {len(terms)} terms")
        background = pool.submit(train_background, terms + register, folder)
        speller = pool.submit(train_speller, terms + sources.cedict_names(), folder)
    else:
        patterns = ("background.*", "spelling.*", "vocabulary.*", "sounds.json")
        _inherit(
            patterns, folder, f"general vocabulary and transliteration (under {_LEAST_TERMS} terms)", report
        )
    if register:
        train_cantonese(register, folder)
    else:
        _inherit(["cantonese.json"], folder, "Cantonese readings (no register)", report)
    related = sources.translations_among(register, read_json(folder / "cantonese.json"))
    if has_terms:
        speller.result()
    report("aligning words")
    examples = pool.submit(
        _aligned, pairs + sources.organizations_among(terms + listed) + related, literal, folder
    ).result()
    if has_terms:
        pool.submit(train_sounds, _sound_candidates(examples), folder).result()
        background.result()
    return examples


def _aligned(pairs: Pairs, literal: Pairs, folder: Path) -> list[Example]:
    examples = prepare(pairs, literal)
    align(examples, Anchors(examples, Speller(folder), read_json(folder / "cantonese.json")))
    return examples


def _sound_candidates(examples: Sequence[Example]) -> Pairs:
    brands = [
        (example.anatomy.stem[link.start : link.end], example.words[link.first])
        for example in examples
        for link in example.links
        if link.kind in (Kind.FOREIGN, Kind.MEANING) and link.last - link.first == 1
    ]
    return brands + [(zh, en) for zh, en in sources.cedict_names() if " " not in en]


def _learn_generators(
    examples: list[Example],
    held_out: list[tuple[Fold, Path]],
    folder: Path,
    seed: int,
    pool: Executor,
    report: Report,
) -> None:
    tried = [pool.submit(_try_fold, fold, place, seed) for fold, place in held_out]
    whole = pool.submit(train_generators, examples, folder, seed)
    if tried:
        results = [future.result() for future in tried]
        report(f"tuning the rerankers on {_FOLDS} held-out folds")
        for side, direction in enumerate(("en", "zh")):
            trials = [trial for result in results for trial in result[side]]
            pool.submit(tune_reranker, trials, folder, direction, seed).result()
    else:
        _inherit(["reranker-*.json"], folder, f"rerankers (under {_LEAST_FOR_TUNING} pairs)", report)
    whole.result()


def _try_fold(fold: Fold, folder: Path, seed: int) -> tuple[list[Trial], list[Trial]]:
    train_generators(fold.training, folder, seed)
    model = Model(folder)
    return list(forward_trials(fold.held_out, model)), list(reverse_trials(fold.held_out, model))


def _learn_ranker(
    held_out: list[tuple[Fold, Path]],
    index: Path | None,
    folder: Path,
    seed: int,
    pool: Executor,
    report: Report,
) -> None:
    seen: list[Sighting] = []
    invented: list[Sighting] = []
    if index and held_out:
        report("looking the held-out names up in the pages, and in invented ones")
        for _, place in held_out:
            shutil.copy(folder / "reranker-en.json", place)
        searches = [
            pool.submit(_search_fold, fold.held_out, place, index, seed * _FOLDS + number)
            for number, (fold, place) in enumerate(held_out)
        ]
        for real, made in (future.result() for future in searches):
            seen, invented = seen + real, invented + made
    found = sum(bool(sighting.choice and sighting.choice.right.any()) for sighting in seen)
    if found >= _LEAST_FOR_RANKING:
        report(f"training the ranker on {len(seen)} names, {found} of them with their English on a page")
        pool.submit(train_ranker, seen + invented, folder, seed).result()
    else:
        _inherit(
            ["ranker.json"], folder, f"ranker (under {_LEAST_FOR_RANKING} held-out pairs on pages)", report
        )


def _search_fold(
    names: dict[str, list[Example]], folder: Path, index: Path, seed: int
) -> tuple[list[Sighting], list[Sighting]]:
    lookout = Lookout(Model(folder))
    return list(lookout.on_real_pages(names, index)), list(lookout.on_invented_pages(names, seed))


def _write_manifest(folder: Path, seed: int, pairs: int) -> None:
    files = sorted(folder.iterdir())
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files))
    manifest = {
        "format": FORMAT_VERSION,
        "made_by": f"webon {__version__}",
        "seed": seed,
        "pairs": pairs,
        "fingerprint": digest.hexdigest()[:12],
        "files": {path.name: checksum(path) for path in files},
    }
    write_json(folder / MANIFEST, manifest)
