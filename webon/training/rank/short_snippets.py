"""Real pages cut down to what a web engine shows: one or two short fragments, on one line."""

import re
from collections.abc import Sequence

from webon.names.normalize import HAN

_COLUMNS = 240  # a Chinese character takes two
_LEAD = 0.2  # the share of a fragment that comes before its first query word
_MOST_HITS = 30


def short_snippet(text: str, name: str, clues: Sequence[str]) -> str:
    line = " ".join(text.split())
    at_name = max(0, line.find(name))
    words = re.compile("|".join(map(re.escape, clues)) or "$^", re.IGNORECASE)

    def shown(span: tuple[int, int]) -> int:
        return len({word.lower() for word in words.findall(line, *span)})

    whole, first = _fragment(line, at_name, _COLUMNS), _fragment(line, at_name, _COLUMNS // 2)
    hits = [hit.start() for hit in words.finditer(line)][:_MOST_HITS]
    second = max((_fragment(line, at, _COLUMNS // 2) for at in hits), key=shown, default=whole)
    is_apart = second[0] > first[1] or second[1] < first[0]
    spans = sorted([first, second]) if is_apart and shown(second) > shown(whole) else [whole]
    body = " ... ".join(line[start:end].strip() for start, end in spans)
    return with_ellipses(body, cut_before=spans[0][0] > 0, cut_after=spans[-1][1] < len(line))


def with_ellipses(text: str, *, cut_before: bool, cut_after: bool) -> str:
    return f"{'... ' if cut_before else ''}{text}{' ...' if cut_after else ''}"


def _fragment(line: str, position: int, columns: int) -> tuple[int, int]:
    lead = line[max(0, position - columns) : position][::-1]
    start = position - _characters_in(lead, int(columns * _LEAD))
    return start, start + _characters_in(line[start : start + columns], columns)


def _characters_in(text: str, columns: int) -> int:
    for count, char in enumerate(text):
        columns -= 2 if HAN.match(char) else 1
        if columns < 0:
            return count
    return len(text)
