"""Bringing in glossaries, review sheets, name pairs and the ROR dump: all of a file, or none of it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from webon.dictionary import editing
from webon.dictionary.exchange import XML_SUFFIXES, xml_pairs
from webon.dictionary.review import read_decision
from webon.dictionary.ror import is_ror_dump, ror_pairs
from webon.dictionary.store import Dictionary
from webon.errors import InvalidNameError, WebonError
from webon.files.pairs import Pair, pairs_in
from webon.files.sheets import unguarded
from webon.files.source import label_of, open_source
from webon.files.table import read_table
from webon.names.cells import read_cell
from webon.names.english import match_key
from webon.names.normalize import name_key

# An entry gives way only to one from a source at least as close to the user.
_RANKS = {"ror": 0, "imported": 1, "added": 2, "approved": 2}

REFUSED = "refused"
UNDECIDED = "left undecided"
KEPT = "kept as you had them"


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """Each field is a flag of `webon dict import`."""

    chinese_column: str | None = None
    english_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    replace: bool = False
    approve_all: bool = False
    min_probability: float = 0
    types: tuple[str, ...] = ()


def import_file(
    dictionary: Dictionary, path: str | Path, options: ImportOptions, tell: Callable[[str], None]
) -> Counter[str]:
    """How many rows met each outcome. A bad row is told with its line, and stops nothing."""
    outcomes: Counter[str] = Counter()
    importer = _Importer(dictionary, options)
    with _open_pairs(path, options, tell) as pairs, dictionary.writing():
        for pair, problem in pairs:
            try:
                outcome = REFUSED if problem else importer.take(pair)
            except InvalidNameError as error:
                outcome, problem = REFUSED, str(error)
            if outcome == KEPT and "ror" not in pair.extra:
                problem = f"{pair.zh} stays {dictionary.own_name(pair.zh)}; --replace would make it {pair.en}"
            if problem:
                tell(f"{label_of(path)}, line {pair.line}: {problem}")
            outcomes[outcome] += 1
    if not outcomes:
        raise WebonError(f"{label_of(path)} holds no pair of a Chinese and an English name")
    return outcomes


@contextmanager
def _open_pairs(
    path: str | Path, options: ImportOptions, tell: Callable[[str], None]
) -> Iterator[Iterable[tuple[Pair, str]]]:
    with open_source(path) as source:
        if source.suffix in XML_SUFFIXES:
            yield xml_pairs(source)
        elif is_ror_dump(source):
            yield list(ror_pairs(source))  # read before the dictionary is locked, as it takes a while
        else:
            named = [options.chinese_column or "zh", options.english_column or "en"]
            with read_table(source, encoding=options.encoding, sheet=options.sheet, headings=named) as table:
                for remark in table.title_remarks():
                    tell(remark)
                # In the output of `webon mine`, this is the English that the origin and a decision refer to.
                mined = "webon_english" if "webon_english" in table.header else None
                yield pairs_in(table, options.chinese_column, options.english_column or mined)


class _Importer:
    def __init__(self, dictionary: Dictionary, options: ImportOptions) -> None:
        self._dictionary, self._options = dictionary, options
        self._taken: dict[str, str] = {}

    def take(self, pair: Pair) -> str:
        """Apply one row, and name the outcome."""
        name, english = unguarded(pair.zh), unguarded(pair.en)
        extra = {heading: unguarded(cell) for heading, cell in pair.extra.items()}
        origin, exported = extra.get("webon_origin", extra.get("origin")), extra.get("exported")
        if origin == "" and not english:  # a section's heading, or a row that `webon mine` refused
            return "without an answer"
        name = read_cell(name).name if origin else name  # what the answer in that row is for
        edited = exported is not None and english.split() != exported.split()
        decision = read_decision(extra.get("decision", ""))
        if decision == "reject":
            editing.reject(self._dictionary, name, exported or english)
            if not (exported and edited and english):
                return "rejected"
        if edited or decision:
            self._approve(*editing.check_pair(name, english), extra.get("note", ""))
            return "corrected" if edited else "approved"

        # An untouched row of an export must not undo what the user has decided since.
        own = self._dictionary.own_name(name)
        if origin == "rejected":
            if own and match_key(own) == match_key(english):
                return "unchanged"
            editing.reject(self._dictionary, name, english)
            return "rejected"
        # A machine's answer becomes the user's own only when they say so.
        mined = origin in ("found", "generated") or (exported is not None and origin != "dictionary")
        if mined and not self._options.approve_all:
            return UNDECIDED
        if own and exported is not None and not self._options.replace:
            return "unchanged"
        if self._is_filtered(extra):
            return "filtered out"
        if extra.get("ambiguous") and "ror" in extra:
            return "skipped as shared by two organizations"
        return self._add(*editing.check_pair(name, english), extra)

    def _approve(self, name: str, english: str, note: str) -> None:
        earlier = self._taken.setdefault(name_key(name), english)
        if earlier != english:
            raise InvalidNameError(f"an earlier row gives {name} as {earlier}")
        editing.approve(self._dictionary, name, english, note)

    def _add(self, name: str, english: str, extra: dict[str, str]) -> str:
        key = name_key(name)
        if match_key(english) in self._dictionary.rejected(name):
            return "skipped as rejected earlier"
        if key in self._taken:
            return "skipped as a further row of a name"
        self._taken[key] = english
        record = extra.get("ror", "") if "ambiguous" in extra else ""
        source = "ror" if record else "imported"
        present = self._dictionary.select_one("SELECT en, source FROM own WHERE key = ?", [key])
        if present and present["en"] == english:
            return "unchanged"
        if present and _RANKS[present["source"]] > _RANKS[source] and not self._options.replace:
            return KEPT
        evidence = [{"url": record, "text": f"{name}: {english}", "backend": "ror"}] if record else []
        editing.add(
            self._dictionary, name, english, source=source, note=extra.get("note", ""), evidence=evidence
        )
        return "replaced" if present else "added"

    def _is_filtered(self, extra: dict[str, str]) -> bool:
        options = self._options
        if options.types and _needed(extra, "type").upper() not in map(str.upper, options.types):
            return True
        if not options.min_probability:
            return False
        probability = _needed(extra, "probability")
        try:
            return float(probability.replace(",", ".")) < options.min_probability
        except ValueError as error:
            raise InvalidNameError(f"the probability {probability!r} is not a number") from error


def _needed(extra: dict[str, str], heading: str) -> str:
    if heading not in extra:
        raise WebonError(f"the file has no column {heading!r} to filter by")
    return extra[heading]
