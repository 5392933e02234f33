"""Finding a name in a page's text. A regular expression for each name would take longer to compile."""

import re
from collections.abc import Iterator
from functools import lru_cache

from webon.names.normalize import name_key

_GAP = re.compile("[ \u3000\xa0]?(?:\r?\n[ \u3000]{0,8}){0,2}")  # a stray space, or a line wrap
_FULL_WIDTH = 0xFEE0  # how far above ASCII those forms lie


def sightings(name: str, text: str) -> Iterator[tuple[int, int]]:
    """The name's spans in folded text, whatever the case and width of its letters, spaces or wraps."""
    key, first, forms = _forms(name)
    start = _find(text, first, 0) if key else -1
    while start >= 0:
        end = start + len(key) if text.startswith(key, start) else _end(text, start + 1, forms)
        if end:
            yield start, end
        start = _find(text, first, end or start + 1)


@lru_cache(maxsize=64)
def _forms(name: str) -> tuple[str, str, list[str]]:
    key, forms = name_key(name), []
    for char in key:
        cases = {char, char.upper()[0]}
        wide = {chr(ord(one) + _FULL_WIDTH) for one in cases if "!" <= one <= "~"}
        forms.append("".join(cases | wide))
    return key, "".join(forms[:1]), forms[1:]


def _find(text: str, forms: str, start: int) -> int:
    if len(forms) == 1:
        return text.find(forms, start)
    match = re.compile(f"[{re.escape(forms)}]").search(text, start)
    return match.start() if match else -1


def _end(text: str, at: int, forms: list[str]) -> int:
    """0 if the rest of the name does not follow."""
    for allowed in forms:
        if text[at : at + 1].isspace() and (gap := _GAP.match(text, at)):
            at = gap.end()
        if at == len(text) or text[at] not in allowed:
            return 0
        at += 1
    return at
