"""What the English of people and of places has in common: its parts, its spelling and its `Answer`."""

import re
from collections.abc import Sequence

from webon.answer import Answer, Doubt, Evidence
from webon.model.folder import Model
from webon.names import cedict
from webon.names.normalize import HAN_RANGES
from webon.names.pinyin import romanize
from webon.text.tagging.words import NAME_DOTS

# Set by hand, as rough rates at which each way gives the spelling that a translator chose.
_LISTED, OF_DIVISIONS, PLAIN, DOUBTED = 0.8, 0.7, 0.6, 0.3

_PART = re.compile(f"[{HAN_RANGES}]+|[^{HAN_RANGES}{NAME_DOTS}\\s]+")


def parts_of(name: str) -> list[str]:
    """The runs of Chinese characters and of other text, without the dots and spaces between them."""
    return _PART.findall(name)


def foreign_original(word: str, model: Model) -> str:
    spellings = model.speller.spell(word)
    return spellings[0].english if spellings else romanize(word)


def generated_answer(name: str, english: str, confidence: float, doubts: Sequence[Doubt] = ()) -> Answer:
    return Answer(name, english, "generated", confidence, doubts=tuple(doubts), generator="webon")


def cedict_answer(name: str, english: str) -> Answer:
    # A place may be listed only without the words for its level, however many follow it.
    listed = next(filter(None, (cedict.entries(name[:end]) for end in range(len(name), 0, -1))))
    entries = [entry for entry in listed if entry.is_proper] or listed
    evidence = Evidence(entries[0].url, " ".join(entry.line for entry in entries), "cedict")
    return Answer(name, english, "found", _LISTED, (evidence,))
