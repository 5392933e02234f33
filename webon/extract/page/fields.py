"""The Chinese and the English texts of a page that may each be a name."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from webon.extract.page.mentions import Mention, is_organization
from webon.extract.page.ties import Span
from webon.names.normalize import HAN_RANGES
from webon.names.patterns import lazy_pattern

_H = f"[{HAN_RANGES}]"
_CHINESE = lazy_pattern(rf"{_H}(?:{_H}|[0-9]{{1,4}}(?={_H})|\({_H}{{2,8}}\))*")
_LEAD_IN = re.compile(
    r"[\s,./+-]*(?:\(?[0-9]{1,3}[.)]\s+|[0-9]{1,3}\s+(?=[A-Z]))?(?:(?:aka|a\.k\.a\.|also known as)\s+)?"
)
_TRAILER = re.compile(r"(?:\s+[0-9]{1,3}[.)]?|[\s,(/+-])*$")
_NAME_LIKE = re.compile(r"(?:the )?[a-z]{0,3}[A-Z0-9À-Þ]")
_NO_NAME = re.compile(r"^[^A-Za-z]*$|^\S*[0-9]{4}\S*$|\.(?:com|cn|net|org)\b")


class ChineseField(NamedTuple):
    start: int
    end: int
    text: str  # simplified
    is_name: bool
    mention: Mention | None  # if it is our name


def chinese_fields(key: str, mentions: Sequence[Mention]) -> list[ChineseField]:
    """Runs of Chinese. Our name is cut out of its run, unless it is only part of a longer name there."""
    own = [mention for mention in mentions if not mention.right]
    fields = [ChineseField(m.start, m.end, "".join(key[m.start : m.end].split()), True, m) for m in own]
    edges = [0, *(edge for mention in own for edge in mention[:2]), len(key)]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        for run in _CHINESE.finditer(key, start, max(start, end)):
            fields.append(
                ChineseField(
                    *run.span(), run[0], is_organization(run[0]) or key.endswith("... ", 0, run.start()), None
                )
            )
    return sorted(fields, key=lambda field: field.start)


def english_fields(text: str, span: Span) -> Iterator[Span]:
    """Each line of a stretch of English, without its list number, if it looks like a name."""
    start = span[0]
    for line in text[slice(*span)].split("\n"):
        lead, trailer = _LEAD_IN.match(line), _TRAILER.search(line)
        assert lead and trailer
        body = line[lead.end() : trailer.start()]
        if _NAME_LIKE.match(body) and not _NO_NAME.search(body):
            yield start + lead.end(), start + trailer.start()
        start += len(line) + 1
