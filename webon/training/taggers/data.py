"""Reading what the taggers learn from: annotated sentences, and lists of names."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from webon.errors import WebonError
from webon.files.decoding import read_lines
from webon.files.pairs import read_pairs
from webon.names.normalize import HAN_RANGES, fold
from webon.text.tagging import gazetteer
from webon.text.tagging.origin import CharacterModel
from webon.text.tagging.spans import TYPES, Name
from webon.text.tagging.words import vocabulary

_HAN_ONLY = re.compile(f"[{HAN_RANGES}]+")
_FOREIGN_PERSON = re.compile(f"[{HAN_RANGES}]+(?:·[{HAN_RANGES}]+){{1,2}}")
_CAPITALIZED = re.compile(r"[A-Z][^\W\d]+(?: [A-Z][^\W\d]+){0,2}")
_NAME_CLASSES = ("nr", "nrt", "nrfg", "ns", "nt", "nz")
# A character in this many transliterations is typical of them.
_TYPICALLY_FOREIGN = 150


class TaggedSentence(NamedTuple):
    text: str
    names: list[Name]


def read_examples(path: Path) -> Iterator[TaggedSentence]:
    """JSON lines such as {"text": "...", "names": [[start, end, "ORG"]]}."""
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            text, names = record["text"], sorted(Name(*name) for name in record["names"])
            ends = [0, *(name.end for name in names)]
            is_valid = isinstance(text, str) and all(
                previous <= name.start < name.end <= len(text)
                and text[name.start : name.end].strip()
                and name.type in TYPES
                for previous, name in zip(ends, names, strict=False)
            )
        except (ValueError, KeyError, TypeError):
            is_valid = False
        if not is_valid:
            raise WebonError(
                f'{path}, line {number}: expected {{"text": ..., "names": [[start, end, "PER|LOC|ORG"]]}} '
                "with names that lie in the text and do not overlap"
            )
        yield TaggedSentence(text, names)


@dataclass(frozen=True)
class NameLists:
    """(Chinese, English) names of each kind."""

    organizations: list[tuple[str, str]]
    places: list[tuple[str, str]]
    people: list[tuple[str, str]]
    transliterations: list[tuple[str, str]]


def read_name_lists(data: Path) -> NameLists:
    def pairs(pattern: str) -> list[tuple[str, str]]:
        files = sorted(data.glob(pattern))
        return [(pair.zh, pair.en) for file in files for pair in read_pairs(file, report=lambda _: None)]

    titles = pairs("lexicon/wikipedia-titles*")
    transliterations = [pair for pair in pairs("lexicon/transliterations*") if _HAN_ONLY.fullmatch(pair[0])]
    return NameLists(
        organizations=pairs("names/*train.*"),
        places=[(zh, en) for zh, en in pairs("lexicon/places*") if _CAPITALIZED.fullmatch(en)],
        people=[
            (zh, en) for zh, en in titles if _FOREIGN_PERSON.fullmatch(zh) and _CAPITALIZED.fullmatch(en)
        ],
        transliterations=[(zh, en.title()) for zh, en in transliterations],
    )


def chinese_people(lists: NameLists) -> list[str]:
    """The three-character Chinese names in jieba's dictionary."""
    foreign = _foreign_characters(lists)
    return [
        word
        for word, tag in vocabulary().classes.items()
        if tag in ("nr", "nrfg") and len(word) == 3 and word[0] in gazetteer.surnames()
        if not all(foreign[char] > _TYPICALLY_FOREIGN for char in word[1:])
    ]


def estimate_characters(lists: NameLists) -> CharacterModel:
    people = chinese_people(lists)
    common = (word for word, tag in vocabulary().classes.items() if tag not in _NAME_CLASSES)
    family = Counter(name[0] for name in people)
    # Two-character surnames are rare, and too few of them are in the sample to count.
    family.update({surname: len(people) // 2000 for surname in gazetteer.surnames() if len(surname) == 2})
    return CharacterModel(
        common=_log_probabilities(_count(common), least=1),
        foreign=_log_probabilities(_foreign_characters(lists), least=2),
        given=_log_probabilities(_count(name[1:] for name in people), least=2),
        surname=_log_probabilities(family, least=1),
    )


def _foreign_characters(lists: NameLists) -> Counter[str]:
    return _count(fold(zh) for zh, _ in lists.transliterations)


def _count(words: Iterable[str]) -> Counter[str]:
    return Counter("".join(words))


def _log_probabilities(counts: Counter[str], least: int) -> dict[str, float]:
    total = counts.total()
    return {key: round(math.log(count / total), 2) for key, count in sorted(counts.items()) if count >= least}
