"""Tokens and names as character offsets, and the labels that carry one into the other."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

TYPES = ("PER", "LOC", "ORG")
OUTSIDE = "O"


class Span(NamedTuple):
    start: int
    end: int


class Name(NamedTuple):
    """`text[start:end]` is a name, and `type` is one of TYPES."""

    start: int
    end: int
    type: str


def overlap(one: Span | Name, other: Span | Name) -> bool:
    return one.start < other.end and other.start < one.end


def places(length: int) -> str:
    """Each token's place in a unit of that many tokens: Single, or Begin, Inside and End."""
    return "S" if length == 1 else f"B{'I' * (length - 2)}E"


def labels_of(tokens: Sequence[Span], names: Iterable[Name]) -> list[str]:
    labels = [OUTSIDE] * len(tokens)
    for name in names:
        covered = [index for index, token in enumerate(tokens) if overlap(token, name)]
        for index, place in zip(covered, places(len(covered)), strict=False):
            labels[index] = f"{place}-{name.type}"
    return labels


def names_of(tokens: Sequence[Span], labels: Sequence[str]) -> list[Name]:
    names: list[Name] = []
    previous = OUTSIDE
    for token, label in zip(tokens, labels, strict=True):
        if label[0] in "IE" and previous[0] in "BI":
            names[-1] = Name(names[-1].start, token.end, label[2:])
        elif label != OUTSIDE:
            names.append(Name(token.start, token.end, label[2:]))
        previous = label
    return names


def substitute(text: str, replacements: Iterable[tuple[Span | Name, str]]) -> str:
    """The text with each span, none of which overlap, replaced by its string."""
    pieces, position = [], 0
    for span, replacement in sorted(replacements, key=lambda item: item[0].start):
        pieces += [text[position : span.start], replacement]
        position = span.end
    return "".join([*pieces, text[position:]])


class NameMatcher:
    """Finds listed names in a row of units: characters, or with a space for `joint`, words."""

    def __init__(self, names: Mapping[str, str], joint: str = "") -> None:
        self._names, self._joint = names, joint
        self._openings: set[str] = set()
        for name in names:
            units = name.split(joint) if joint else name
            self._openings.update(joint.join(units[:end]) for end in range(1, len(units) + 1))

    def find(self, units: Sequence[str]) -> Iterator[Name]:
        """From left to right, the longest names, by their places among the units."""
        done = 0
        for start, text in enumerate(units):
            if start < done or text not in self._openings:
                continue
            kind, end = None, start + 1
            while text in self._openings:
                if text in self._names:
                    kind, done = self._names[text], end
                if end == len(units):
                    break
                text, end = text + self._joint + units[end], end + 1
            if kind:
                yield Name(start, done, kind)

    def marks(self, units: Sequence[str]) -> list[str]:
        """For each unit, its place in a name and that name's kind, or a dash."""
        marks = ["-"] * len(units)
        for start, end, kind in self.find(units):
            marks[start:end] = [place + kind for place in places(end - start)]
        return marks
