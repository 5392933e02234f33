"""The translations of ordinary words: from the terminology tables, and from loose glosses."""

from collections.abc import Collection

from webon.generate.lattice import Lattice
from webon.generate.senses import doubts
from webon.model.fluency import Fluency
from webon.model.phrases import Kind, Via
from webon.names.terms import heads, suited, wordings
from webon.names.well_known import group_brands

# All set by hand. A chance is a translation's among the unseen phrases of its kind.
_TABLE_CHANCE, _GLOSS_CHANCE, _GROUP_CHANCE = 5e-4, 1e-4, 1e-2
_NEXT_SENSE = 0.3
_INFLECTED = 0.15  # the chance of the other number, against the table's own
_USUAL_WORD = 15  # times seen in training names
_OTHER_NUMBER = {"ies": "y", "y": "ies", "s": "", "": "s"}


def listed_senses(word: str, fields: Collection[str], *, is_head: bool) -> list[str]:
    """What the tables give for a word in a body of these fields, the usual wording first."""
    as_head = list(suited(heads(word), fields).senses) if heads(word) else []
    if (is_head and as_head) or not wordings(word):
        return as_head
    wording = suited(wordings(word), fields)
    return [*wording.senses, *filter(None, [wording.attributive])]


def add_listed(lattice: Lattice, start: int, end: int, senses: list[str], kind: Kind) -> None:
    for rank, english in enumerate(senses):
        share = _NEXT_SENSE ** min(rank, 1)
        lattice.add(start, end, english, kind, Via.TABLE, _TABLE_CHANCE * share, share).is_listed = True


def add_inflected(lattice: Lattice, start: int, end: int, english: str, fluency: Fluency) -> None:
    """The other number, where names use it: Instrument beside Instruments."""
    ending = next(ending for ending in _OTHER_NUMBER if english.endswith(ending))
    other = english.removesuffix(ending) + _OTHER_NUMBER[ending]
    is_usual = fluency.count(other.lower().rpartition(" ")[2]) >= _USUAL_WORD
    if is_usual and not lattice.phrase(start, end, other):
        lattice.add(start, end, other, Kind.MODIFIER, Via.INFLECTED, _TABLE_CHANCE * _INFLECTED, _INFLECTED)


def add_group_brand(lattice: Lattice, start: int, end: int) -> None:
    english = group_brands()[lattice.key[start:end]].english
    lattice.add(start, end, english, Kind.FOREIGN, Via.KNOWN, _GROUP_CHANCE, 1.0).is_listed = True


def add_glosses(lattice: Lattice, start: int, end: int) -> None:
    for english, chance in lattice.lexicon.fallback_senses(lattice.key[start:end]):
        lattice.add(
            start, end, english, Kind.MODIFIER, Via.GLOSS, _GLOSS_CHANCE * chance, chance, doubts.LOOSE_GLOSS
        )
