"""How a stretch of English is attached to a Chinese name."""

from enum import Enum
from typing import NamedTuple

from webon.extract.page.mentions import Mention

Span = tuple[int, int]


class Tie(Enum):
    """How a sentence is attached to a Chinese name."""

    NONE = "in running text"
    BRACKET = "in brackets after the name"
    LABEL = "labelled as its English name"
    FIELD = "a labelled field of its record"
    LINE = "on the next line"
    BESIDE = "right after the name"
    BEFORE = "right before the name"
    FORMER = "labelled as a former name"
    OTHER = "belongs to something else"


STRONG_TIES = (Tie.BRACKET, Tie.LABEL, Tie.FIELD)


class Block(Enum):
    """The part of a page that pairs the two names, where that says more than the tie."""

    TEXT = ""
    GLOSS = "with the Chinese in brackets after it"
    ROW = "in its row of a table"
    ITEM = "in its item of a list"
    FOOTER = "in a copyright line"


class Stretch(NamedTuple):
    """English that no name reaches out of, and whose it is."""

    start: int
    end: int
    tie: Tie = Tie.NONE
    mention: Mention | None = None
    block: Block = Block.TEXT
    support: int = 0  # other rows or items that pair their names in the same way
    owner: str = ""  # the other Chinese name that it belongs to, if that is known
