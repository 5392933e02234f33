"""Expanding short forms of organizations' names: 北大 to 北京大学."""

import re

from webon.names import cedict
from webon.names.anatomy import KEYWORDS, dissect, final_keyword
from webon.names.normalize import fold
from webon.names.tables import mapping

_WHOLE = {short: full for short, full in mapping("abbreviations").items() if short[0] != "-"}
_ENDINGS = {short[1:]: full for short, full in mapping("abbreviations").items() if short[0] == "-"}
_OPENING = re.compile("|".join(sorted(_WHOLE, key=len, reverse=True)))
_ENDING = re.compile(f"(?<=..)({'|'.join(_ENDINGS)})")


def expand(name: str) -> tuple[str, list[tuple[str, str]]]:
    """The normalized name written out, and each short form with what it was read as."""
    key, changes = fold(name), []
    if key not in _WHOLE and len(key) < 5 and not final_keyword(key)[1:]:
        for full in cedict.referents(name)[:1]:
            if final_keyword(full) and not cedict.place_names(name):
                return full, [(name, full)]
    if (match := _OPENING.match(key)) and _stands_for_a_parent(key, match.end(), _WHOLE[match[0]]):
        changes.append((name[: match.end()], _WHOLE[match[0]]))
        name = _WHOLE[match[0]] + name[match.end() :]
    key = fold(name)
    for match in reversed(list(_ENDING.finditer(key))):
        if _stands_for_a_parent(key, match.end(), _ENDINGS[match[0]]):
            changes.append((name[match.start() : match.end()], _ENDINGS[match[0]]))
            name = name[: match.start()] + _ENDINGS[match[0]] + name[match.end() :]
    return name, changes


def _stands_for_a_parent(key: str, end: int, full: str) -> bool:
    """Not where the characters begin another word (北大荒, 医大学), nor in a company's brand (北大方正)."""
    rest = key[end:]
    if not rest:
        return True
    if len(rest) < 2 or dissect(key).legal_form or key.startswith(full) or rest.startswith(full[-2:]):
        return False
    if key[end - 1 : end + 1] in KEYWORDS and rest[:2] not in ("学报", "学生"):
        return False
    if key[: end + 1] in cedict.headwords() and rest[:2] not in cedict.headwords():
        return False
    return (bool(final_keyword(rest)) or rest in _ENDINGS) and not rest.endswith(("集团", "公司", "控股"))
