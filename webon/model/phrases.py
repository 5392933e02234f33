"""The pieces that both generators build names from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache
from operator import add, attrgetter
from typing import NamedTuple

from webon.answer import Doubt, Maker
from webon.names.chunker import Label


class Kind(StrEnum):
    """The part that a phrase plays in a name. Models store these values."""

    PLACE = "L"
    MODIFIER = "M"
    KEYWORD = "K"
    NUMBER = "O"
    PARENT = "P"
    SILENT = "D"
    PINYIN = "Np"
    CANTONESE = "Nh"
    WADE_GILES = "Nt"
    FOREIGN = "Ns"
    MEANING = "No"  # a brand that is translated or invented
    VERBATIM = "Nl"
    EDGE = "#"  # the start and the end of a name


ROMANIZED_KINDS = (Kind.PINYIN, Kind.CANTONESE, Kind.WADE_GILES)
BRAND_KINDS = frozenset((*ROMANIZED_KINDS, Kind.FOREIGN, Kind.MEANING, Kind.VERBATIM))
KINDS: tuple[Kind, ...] = tuple(kind for kind in Kind if kind != Kind.EDGE)
_LABELS = {Kind.PLACE: Label.LOCATION, Kind.KEYWORD: Label.KEYWORD} | dict.fromkeys(BRAND_KINDS, Label.NAME)


def chunk_label(kind: Kind) -> Label:
    return _LABELS.get(kind, Label.MODIFIER)


class Via(StrEnum):
    """Where a translation came from."""

    LEXICON = "lexicon"
    PLACE = "place"
    CEDICT = "cedict"  # a proper noun's entry
    GLOSS = "gloss"  # a common word's entry, or statistics from titles
    SOUND = "sound"  # a word of the speller's vocabulary
    GUESS = "guess"  # spelt letter by letter
    ROMANIZED = "romanized"
    CHARACTERS = "characters"  # no longer offered, but stored models name it; likewise the next
    INITIALS = "initials"
    TABLE = "table"  # the terminology
    KNOWN = "well-known"
    INFLECTED = "inflected"
    BUILT = "built"  # a parent that was generated
    NUMBER = "number"
    VERBATIM = "verbatim"
    USER = "user"


class Setting(StrEnum):
    """Where a name belongs, as far as its Chinese shows. Models store these values."""

    MAINLAND = "cn"
    HONG_KONG = "hk"
    TAIWAN = "tw"
    UNIT = "unit"  # under a parent
    ANYWHERE = "any"  # simplified, but with no Chinese place
    UNKNOWN = ""


_START, _KIND, _TARGET, _DOUBTS = map(attrgetter, ("start", "kind", "target", "doubts"))
_COUNTED_TOGETHER = (Kind.PARENT, Kind.NUMBER)


@dataclass(slots=True, eq=False)
class Phrase:
    """A stretch of the source name with one translation."""

    start: int
    end: int
    source: str
    target: str
    kind: Kind
    via: Via = Via.LEXICON
    chance: float = 1.0  # p(source, target | kind)
    share: float = 1.0  # p(target | source)
    count: int = 0  # times seen in training
    fit: float = 0.0  # log chance, by the chunker, that this stretch is of this kind
    lean: float = 0.0  # log of how much likelier this translation is in this sort of name than at large
    is_listed: bool = False  # the tables give it for this kind of body
    doubts: tuple[Doubt, ...] = ()
    token: str = field(init=False)  # its name in the n-gram models

    def __post_init__(self) -> None:
        if self.kind not in _COUNTED_TOGETHER:
            self.token = f"{self.source}|{self.target}"
        elif self.kind == Kind.PARENT:
            self.token = f"{Kind.PARENT}|{self.source[-2:]}"
        else:
            self.token = f"{Kind.NUMBER}|{self.target[:1].isdigit():d}{self.target.startswith('No.'):d}"


@dataclass(slots=True)
class Frame:
    """What the models may know of the source name besides its phrases."""

    size: int
    is_company: bool
    setting: Setting
    cues: dict[int, str]  # the function word that stands before a position
    skips: dict[int, int]  # from the start of a word that may go untranslated to its end
    context: str = field(init=False)  # the sort of name, as the model's tables key it

    def __post_init__(self) -> None:
        self.context = context_key(self.is_company, self.setting)

    def sort(self, phrases: Iterable[Phrase]) -> str:
        """The context, and whether there is a parent among the phrases."""
        return self.context + "01"[Kind.PARENT in map(_KIND, phrases)]

    def is_company_in(self, *settings: Setting) -> bool:
        return self.is_company and self.setting in settings


def context_key(is_company: bool, setting: Setting) -> str:
    return f"{is_company:d}{setting}"


@dataclass(slots=True, eq=False)
class Draft:
    """A whole translation: phrases in target order, each with the function words before it."""

    phrases: tuple[Phrase, ...]
    glues: tuple[str, ...]
    silent: tuple[Phrase, ...] = ()
    rules: tuple[str, ...] = ()  # the structure model's derivation
    rule_score: float = 0.0
    by_joint: bool = False
    mapping_score: float = 0.0
    order_score: float = 0.0
    omitted: Phrase | None = None  # what a short form leaves out
    by_convention: bool = False
    _in_source: tuple[Phrase, ...] = field(default=(), init=False)
    _english: str = field(default="", init=False)

    def source_order(self) -> tuple[Phrase, ...]:
        self._in_source = self._in_source or tuple(sorted(self.phrases + self.silent, key=_START))
        return self._in_source

    def doubts(self) -> tuple[Doubt, ...]:
        return sum(map(_DOUBTS, self.source_order()), ())

    def without(self, index: int) -> "Draft":
        """The short form that lacks one phrase. It keeps the full form's scores."""
        phrases = self.phrases[:index] + self.phrases[index + 1 :]
        glues = ("", *self.glues[1:index], *self.glues[index + 1 + (index == 0) :])
        scores = self.mapping_score, self.order_score
        return Draft(
            phrases, glues, self.silent, (), 0.0, self.by_joint, *scores, omitted=self.phrases[index]
        )

    def pieces(self) -> list[str]:
        """Each phrase's English with the glue before it, ready to be concatenated."""
        return list(map(add, map(_spaced, self.glues), map(_TARGET, self.phrases)))

    def english(self) -> str:
        self._english = self._english or "".join(self.pieces()).lstrip(", ")
        return self._english

    def chinese(self) -> str:
        return "".join(glue + phrase.target for glue, phrase in zip(self.glues, self.phrases, strict=True))


@cache
def _spaced(glue: str) -> str:
    return f" {glue} " if glue[:1].isalpha() else f"{glue} "


class Guess(NamedTuple):
    english: str
    confidence: float
    draft: Draft | None = None
    doubts: tuple[Doubt, ...] = ()
    generator: Maker = "webon"

    @property
    def omits(self) -> str:
        """The Chinese that this name leaves untranslated, if it is a short form."""
        return self.draft.omitted.source if self.draft and self.draft.omitted else ""

    def derivation(self) -> list[str]:
        if self.draft is None:
            return []
        pairs = (f"{p.source} = {p.target or '-'} ({p.via})" for p in self.draft.source_order())
        scores = f"phrase pairs {self.draft.mapping_score:.1f}, order {self.draft.order_score:.1f}"
        return [
            f"phrases: {'; '.join(pairs)}",
            *(f"structure model, {rule}" for rule in self.draft.rules),
            *([f"joint model, log probabilities: {scores}"] if self.draft.by_joint else []),
        ]
