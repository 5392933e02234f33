"""The English sentences in a page that mixes languages, as words with the text between them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from webon.extract.spacing import SpaceMender
from webon.names.normalize import HAN_RANGES
from webon.names.patterns import lazy_pattern

_LETTER = "A-Za-zÀ-ÖØ-öø-ɏ"
_RUN = lazy_pattern(rf"[{_LETTER}0-9][^{HAN_RANGES}。;:!?|=<>{{}}\[\]【】《》“”\"$\\#*©@_、…\t]*")
_ADDRESS = r"(?<![\w.])[a-z0-9][a-z0-9.-]*\.(?:com|cn|net|org|edu|gov|tw|hk|io)\b\S*"  # but not JD.com
_REMARK = r", (?:the|an?|which) (?=[a-z])|(?i:all rights reserved)"
_BREAK = re.compile(rf"\.{{3,}}|\n\s*\n|\s[-–—/]+\s|{_ADDRESS}|{_REMARK}")
_TOKEN = re.compile(
    rf"[{_LETTER}]+(?:'[{_LETTER}]+)*(?:(?<=s)'(?!\w))?|[0-9]+(?:(?:st|nd|rd|th)(?![a-z]))?|&"
)
_HAS_WORD = re.compile(f"[{_LETTER}]{{2}}")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "\u3000\xa0\r’‘´`‐‑", "   ''''--"
)
_WIDE = re.compile(f"[{''.join(map(chr, _NARROW))}]+")


class Token(NamedTuple):
    start: int
    end: int
    text: str
    lower: str
    gap: str  # the text since the word before; a space where a lost one was restored


def narrowed(text: str) -> str:
    """Full-width forms as ASCII, character for character."""
    return _WIDE.sub(lambda run: run[0].translate(_NARROW), text)


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """Stretches of narrowed text that no name can reach out of."""
    for run in _RUN.finditer(text):
        start = run.start()
        for stop in (*_BREAK.finditer(text, start, run.end()), None):
            end = stop.start() if stop else run.end()
            if _HAS_WORD.search(text, start, end):
                yield start, end
            start = stop.end() if stop else end


def tokenize(text: str, span: tuple[int, int], mender: SpaceMender) -> list[Token]:
    tokens: list[Token] = []
    previous = span[0]
    for match in _TOKEN.finditer(text, *span):
        start = match.start()
        gap = text[previous:start]
        for word in mender.split(match[0]):
            previous = start + len(word)
            tokens.append(Token(start, previous, word, word.lower(), gap))
            start, gap = previous, " "
    return tokens
