"""Ways of carrying names through an engine, each with its check that they all came back exactly once."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from webon.names.normalize import HAN
from webon.text.tagging.spans import Span, substitute
from webon.text.translate.engines import Request

PUNCTUATION = str.maketrans("，、。；：！？（）《》「」", ",,.;:!?()“”“”")


class Slot(NamedTuple):
    """Where a name stands in a sentence, and its English."""

    span: Span
    english: str


class Attempt(NamedTuple):
    """What to ask the engine, and how to make the sentence from its replies: None if a name was damaged."""

    requests: list[Request]
    finish: Callable[[Sequence[str]], str | None]


def by_placeholders(text: str, slots: Sequence[Slot]) -> Attempt:
    """Each name travels as a code such as Zx1q.

    Engines mangle brackets and hashes, and LibreTranslate copies the case of a code that has only one.
    """
    prefix = next(f"Z{'x' * length}" for length in count(1) if f"z{'x' * length}" not in text.lower())
    # Subword models may put spaces inside a code or change its case, and that much can be mended.
    code = re.compile(rf"{' ?'.join(prefix)} ?(\d{{1,4}}) ?q", re.IGNORECASE)
    debris = re.compile(rf"\b{prefix}", re.IGNORECASE)

    def finish(replies: Sequence[str]) -> str | None:
        found = list(code.finditer(replies[0]))
        if sorted(int(match[1]) for match in found) != list(range(1, len(slots) + 1)):
            return None
        if debris.search(code.sub(" ", replies[0])):
            return None
        return _put(
            replies[0], [Slot(Span(*match.span()), slots[int(match[1]) - 1].english) for match in found]
        )

    codes = [Slot(slot.span, f"{prefix}{number}q") for number, slot in enumerate(slots, 1)]
    return Attempt([Request(_put(text, codes), {})], finish)


def by_glossary(text: str, slots: Sequence[Slot]) -> Attempt:
    """The sentence goes as it is, with a list of its names."""
    glossary = {text[slice(*slot.span)]: slot.english for slot in slots}
    return Attempt([Request(text, glossary)], _checker(text, slots))


def inline(text: str, slots: Sequence[Slot]) -> Attempt:
    """The English names stand in the Chinese sentence, for the engine to copy."""
    return Attempt([Request(_put(text, slots), {})], _checker(text, slots))


def in_pieces(text: str, slots: Sequence[Slot]) -> Attempt:
    """Only the text between the names goes. No name can be lost, but the word order stays Chinese."""
    edges = [0, *(edge for slot in slots for edge in slot.span), len(text)]
    pieces = [text[start:end].strip() for start, end in zip(edges[::2], edges[1::2], strict=True)]

    def finish(replies: Sequence[str]) -> str | None:
        if not all(replies):
            return None
        remaining, parts = iter(replies), []
        for piece, slot in zip(pieces, [*slots, None], strict=True):
            english = next(remaining) if HAN.search(piece) else piece.translate(PUNCTUATION)
            # Engines end even a fragment with a full stop.
            parts += [english.removesuffix("."), slot.english] if slot else [english]
        joined = re.sub(r" (?=[,.;:!?)”])|(?<=[(“]) ", "", " ".join(filter(None, parts)))
        return re.sub(r"(?<!\.)\.\.$", ".", joined)

    return Attempt([Request(piece, {}) for piece in pieces if HAN.search(piece)], finish)


def plain(text: str, slots: Sequence[Slot]) -> Attempt:
    """For a sentence without names."""
    return Attempt([Request(text, {})], lambda replies: replies[0] or None)


def _checker(text: str, slots: Sequence[Slot]) -> Callable[[Sequence[str]], str | None]:
    # Longest first, so that China is not counted again inside Bank of China.
    names = sorted({slot.english for slot in slots}, key=lambda name: (-len(name), name))
    pattern = re.compile("|".join(f"({_spellings(name)})" for name in names))

    def occurrences(sentence: str) -> list[Slot]:
        return [
            Slot(Span(*match.span()), names[(match.lastindex or 1) - 1])
            for match in pattern.finditer(sentence)
        ]

    expected = Counter(slot.english for slot in occurrences(_put(text, slots)))

    def finish(replies: Sequence[str]) -> str | None:
        found = occurrences(replies[0])
        return _put(replies[0], found) if Counter(slot.english for slot in found) == expected else None

    return finish


def _spellings(name: str) -> str:
    """A name with its first word's capital, whatever became of its other capitals, article and last stop."""
    core = name.removeprefix("The ").removesuffix(".") or name
    rest = re.escape(core[1:]).replace("'", "['’]")
    article = "(?:[Tt]he )?" if name.startswith("The ") else ""
    return rf"(?<![A-Za-z0-9]){article}{re.escape(core[0])}(?i:{rest})(?![A-Za-z0-9])"


def _put(text: str, slots: Sequence[Slot]) -> str:
    """The text with the English in the slots, and no doubled article or stop, or words run together."""
    replacements = []
    starts, ends = {slot.span.start for slot in slots}, {slot.span.end for slot in slots}
    for (start, end), english in slots:
        if re.search(r"\b[Tt]he $", text[max(start - 5, 0) : start]):
            english = english.removeprefix("The ")
        if text[end : end + 1] == ".":
            english = english.removesuffix(".")
        before = " " if start in ends or _is_latin(text[start - 1 : start]) else ""
        after = " " if end not in starts and _is_latin(text[end : end + 1]) else ""
        replacements.append((Span(start, end), f"{before}{english}{after}"))
    return substitute(text, replacements)


def _is_latin(char: str) -> bool:
    return char.isascii() and char.isalnum()
