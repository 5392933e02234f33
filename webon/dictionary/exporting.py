"""Choosing the entries and the format of an export, and the plain glossary."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from webon.dictionary.entries import ANSWER_ORIGINS, ORIGINS, Entry, entries
from webon.dictionary.exchange import TBX_VERSIONS, write_tbx, write_tmx
from webon.dictionary.review import write_review
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.files.atomic import atomic_text, would_overwrite
from webon.files.sheets import SHEET_SUFFIXES, write_json_lines
from webon.names.normalize import normalize

_GLOSSARY_SUFFIXES = (".tsv", ".utf8", ".txt", ".tab")
_WRITERS: dict[str, Callable[[Path, Iterable[Entry]], None]] = {
    ".tmx": write_tmx,
    ".tbx": write_tbx,
    ".jsonl": lambda path, chosen: write_json_lines(path, map(Entry.to_dict, chosen)),
}
# DeepL's limits, which Google's are no tighter than.
_TERM_BYTES = 1024
_GLOSSARY_BYTES = 10_000_000
_NOT_IN_A_TERM = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """Each field is a flag of `webon dict export`."""

    review: bool = False
    below: float = 0.9
    generated: bool = False
    origins: tuple[str, ...] = ()
    min_confidence: float = 0
    reverse: bool = False
    tbx_version: int | None = None


def export(dictionary: Dictionary, path: Path, options: ExportOptions, tell: Callable[[str], None]) -> int:
    """Write the format that the path's ending names, and give the number of entries in it."""
    suffix = path.suffix.lower()
    sheet = suffix in SHEET_SUFFIXES and (options.review or suffix != ".tsv")
    glossary = suffix in _GLOSSARY_SUFFIXES and not sheet
    if options.review and not sheet:
        raise WebonError(f"a review sheet ends in .xlsx, .csv or .tsv, which {path} does not")
    if not (sheet or glossary or suffix in _WRITERS):
        raise WebonError(f"{path} must end in .tsv or .utf8 (glossary), .tmx, .tbx, .xlsx, .csv or .jsonl")
    if options.reverse and not glossary:
        raise WebonError("--reverse is for a glossary: a file that ends in .tsv or .utf8")
    if options.tbx_version is not None and suffix != ".tbx":
        raise WebonError("--tbx-version is for a file that ends in .tbx")
    if options.tbx_version not in (None, *TBX_VERSIONS):
        raise WebonError(f"--tbx-version takes 2 or 3, not {options.tbx_version}")
    if would_overwrite(path, [dictionary.path]):
        raise WebonError(f"{path} is the dictionary itself")

    chosen = _choose(dictionary, options, for_people=sheet or suffix == ".jsonl")
    if glossary:
        return _write_glossary(path, chosen, options.reverse, tell)
    if suffix == ".tbx":
        chosen = _at_least_one(chosen)
    written = 0

    def counted() -> Iterator[Entry]:
        nonlocal written
        for entry in chosen:
            written += 1
            yield entry

    if sheet:
        write_review(path, counted())
    elif options.tbx_version:
        write_tbx(path, counted(), options.tbx_version)
    else:
        _WRITERS[suffix](path, counted())
    return written


def _choose(dictionary: Dictionary, options: ExportOptions, for_people: bool) -> Iterator[Entry]:
    """Sheets and JSON say where each name came from; a translation tool would take any name as true."""
    usual: tuple[str, ...] = ANSWER_ORIGINS if options.generated else ("dictionary", "found")
    if for_people:
        usual = ("found", "generated") if options.review else ORIGINS
    elif "rejected" in options.origins:
        raise WebonError("rejected names can be exported only to .xlsx, .csv or .jsonl")
    for entry in entries(dictionary, origins=options.origins or usual):
        sure = entry.origin == "found" and entry.confidence >= options.below
        if entry.confidence >= options.min_confidence and not (options.review and sure):
            yield entry


def _at_least_one(chosen: Iterator[Entry]) -> Iterator[Entry]:
    first = next(chosen, None)
    if first is None:
        raise WebonError("there is no entry to export, and a TBX file must have one")
    return chain([first], chosen)


def _write_glossary(path: Path, chosen: Iterable[Entry], reverse: bool, tell: Callable[[str], None]) -> int:
    """Two columns with no header, quoting or mark, and each source once, as DeepL demands."""
    best: dict[str, tuple[tuple[int, float], str]] = {}
    for entry in chosen:
        pair = [_NOT_IN_A_TERM.sub(" ", term).strip() for term in (entry.name, entry.english)]
        source, target = reversed(pair) if reverse else pair
        if max(len(source.encode()), len(target.encode())) > _TERM_BYTES:
            tell(f"left out {entry.name}: a glossary term may have at most {_TERM_BYTES:,} bytes")
            continue
        candidate = ((-ORIGINS.index(entry.origin), entry.confidence), f"{source}\t{target}\n")
        key = normalize(source)
        best[key] = max(best.get(key, candidate), candidate, key=lambda item: item[0])
    with atomic_text(path) as stream:
        stream.writelines(line for _, line in best.values())
    if path.stat().st_size > _GLOSSARY_BYTES:
        tell("the glossary is over the 10 MB that DeepL and Google take; --min-confidence makes it smaller")
    return len(best)
