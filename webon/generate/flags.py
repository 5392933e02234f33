"""What the reranker is told of each draft in words: its phrases, their pairs, and the way they are joined.

Drafts have most of their phrases in common, so the flags come in groups that are made once.
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import Any

from webon.model.features import Features, Measures
from webon.model.phrases import BRAND_KINDS, Draft, Kind, Phrase, Via
from webon.model.speller import Speller
from webon.names.anatomy import DIVISIONS
from webon.names.chunker import Label

_COMMON = 4  # a phrase seen more often than this has flags of its own
_NAMESAKES = (Kind.PLACE, Kind.FOREIGN, Kind.PARENT)
_TAGS: dict[Kind, str] = {
    kind: (Label.NAME if kind in BRAND_KINDS else kind).value for kind in Kind if kind != Kind.KEYWORD
}


class DraftFlags:
    def __init__(self, sort: str, speller: Speller) -> None:
        self._sort, self._speller = sort, speller
        self._groups: list[list[str]] = []
        self._known: dict[Hashable, int] = {}

    def added_to(self, measures: Measures, drafts: Sequence[Draft]) -> Features:
        by_mapping: dict[tuple[Phrase, ...], list[int]] = {}
        flags, memberships = [], []
        for draft in drafts:
            in_source = draft.source_order()
            first, last = in_source[0], in_source[-1]
            groups = by_mapping.get(in_source) or by_mapping.setdefault(in_source, self._shared(in_source))
            if first.kind in _NAMESAKES:
                groups = [*groups, self._group(self._namesake, first, last, draft.phrases[0] is first)]
            memberships.append(groups)
            flags.append(self._own(draft, last.token))
        return Features(measures, flags, self._groups, memberships)

    def _group(self, flags_of: Callable[..., list[str]], *subject: Any) -> int:
        """The number of the group for a subject. No two functions take the same."""
        if subject not in self._known:
            self._known[subject] = len(self._groups)
            self._groups.append(flags_of(*subject))
        return self._known[subject]

    def _shared(self, in_source: tuple[Phrase, ...]) -> list[int]:
        """The groups that do not depend on the order."""
        return [self._group(_mapping, in_source), *[self._group(self._phrase, one) for one in in_source]]

    def _phrase(self, phrase: Phrase) -> list[str]:
        sort, origin = self._sort, " ".join((phrase.kind, phrase.via))
        if _has_suffix(phrase):
            return [f"{_suffix_as(phrase)} {sort}"]
        if phrase.kind not in BRAND_KINDS:
            return [phrase.token, f"{phrase.token} {sort}", f"{origin} {sort}"]
        by_character = map((phrase.kind + "@").__add__, phrase.source[:4])
        return [f"{origin} {sort}", f"{origin} {len(phrase.source)} {phrase.start == 0}", *by_character]

    def _namesake(self, first: Phrase, last: Phrase, leads: bool) -> list[str]:
        """Universities follow a city with "of" more often than a founder, and habits differ by country."""
        cost, personal = self._speller.profile(first.target.rpartition(" ")[2])
        place, kind = "01"[leads], str(first.kind)
        with_head = place + last.token
        return [
            f"{with_head} {kind} {round(personal * 3)} {' ' in first.target}",
            f"{with_head} {kind} {first.via} {int(cost)}",
            f"{with_head} -{first.target[-2:]}",
            f"{place} {first.token}",
            f"{place} {kind}-{first.target[-3:]}",
            f"{place} {kind}{first.source[-1]} {last.source}",
        ]

    def _own(self, draft: Draft, head: str) -> list[str]:
        flags, shape, previous = [f"{'01'[draft.by_convention]}c {head}"], "", ""
        for glue, phrase in zip(draft.glues, draft.phrases, strict=True):
            word = phrase.target if phrase.count > _COMMON else str(phrase.kind)
            flags.append(f"{previous} {glue} {word}")
            shape, previous = f"{shape}{glue} {_TAGS.get(phrase.kind, phrase.target)}", word
        flags += (f"{shape} {self._sort}", f"{previous}$ {self._sort}")
        if lost := draft.omitted:
            in_source = draft.source_order()
            brand = next((phrase.kind + phrase.via for phrase in in_source if phrase.kind in BRAND_KINDS), "")
            flags += [f"-{lost.source}", f"-{lost.kind} {brand} {len(in_source)}", f"-{lost.source} {head}"]
        return flags


def _mapping(in_source: tuple[Phrase, ...]) -> list[str]:
    first, head = in_source[0], in_source[-1].token
    flags = [f"{head} after {first.kind} {first.via}", f"{head} {len(in_source)}", f"{first.source}^{head}"]
    for one, two in pairwise(in_source):
        flags.append(f"{one.token}>{two.token}")
    for phrase in in_source:
        if _has_suffix(phrase):
            flags.append(f"{_suffix_as(phrase)}:{head}")
        elif phrase.count > _COMMON and phrase.kind != Kind.KEYWORD:
            flags.append(f"{phrase.token}:{head}")
    return flags


def _has_suffix(phrase: Phrase) -> bool:
    return phrase.source[-1:] in DIVISIONS and phrase.via == Via.PLACE


def _suffix_as(place: Phrase) -> str:
    """A division's suffix, and its English if it has any."""
    return f"{place.source[-1]} as {place.target.rpartition(' ')[2] if ' ' in place.target else ''}"
