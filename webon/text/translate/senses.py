"""What a word means in one document, where it is a Chinese place and something else too."""

import re

from webon.names import cedict
from webon.names.divisions import Level, division_named
from webon.names.normalize import HAN_RANGES, fold
from webon.text.tagging.words import vocabulary

_LARGER_PLACE = re.compile(f"([{HAN_RANGES}]{{2,}}?)[省市县]?(?![{HAN_RANGES}])")


def kind_in(document: str, name: str, tagged_as: str) -> str:
    """The type of a name in a folded document; empty if it is only an ordinary word there: 和平, 富裕."""
    key, division = fold(name), division_named(name)
    if tagged_as == "ORG" or (division and (division.generic or division.level < Level.COUNTY)):
        return tagged_as
    if not division:
        is_proper = vocabulary().classes.get(key, "n")[:2] in ("ns", "nr", "nz")
        return "" if tagged_as == "LOC" and not is_proper and cedict.meanings(name) else tagged_as
    glosses = (gloss for entry in cedict.entries(name) if entry.is_proper for gloss in entry.glosses)
    larger = {fold(place) for gloss in glosses for place in _LARGER_PLACE.findall(gloss)} - {key}
    if re.search(f"{key}[区县市旗]", document) or any(place in document for place in larger):
        return "LOC"
    return "" if cedict.meanings(name) and tagged_as == "LOC" and _is_ordinary(key) else tagged_as


def _is_ordinary(key: str) -> bool:
    return vocabulary().classes.get(key) != "ns" or len(cedict.meanings(key)) > 1
