"""The organizations that a set of pages mentions."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from webon.files.pages import Page
from webon.names.normalize import HAN, fold, name_key, normalize
from webon.text.tagging import gazetteer
from webon.text.tagging.mending import whole_names
from webon.text.tagging.tagger import Tagger, Taggers
from webon.text.tagging.wholeness import is_common, is_self_evident, is_whole
from webon.text.tagging.words import vocabulary

# The tagger's belief in a name's start, and in the whole of it. Chosen by reading names from news pages.
_LIKELY, _SURE = 0.5, 0.9
_POSTCODE = re.compile(r"\d{6,}")
# No name runs over a clause's end, or over a space beside a Chinese character.
_CLAUSE = re.compile(r"(?:[^\s，。；！？,;!?|]|(?<=[A-Za-z]) (?=[A-Za-z])){2,}[，。；！？]?")


def organizations(pages: Iterable[Page]) -> Iterator[str]:
    """Each organization once. One that is only likely must turn up between other words as well."""
    tagger = Taggers().chinese
    settled: set[str] = set()
    first_sight: dict[str, str] = {}
    for page in pages:
        for clause in dict.fromkeys(_CLAUSE.findall(_POSTCODE.sub("\n", f"{page.title}\n{page.text}"))):
            # Tagging is by far the dearest step, and most clauses cannot hold a name that would be kept.
            if not _may_hold_one(fold(clause)):
                continue
            for name, belief in _likely_names(clause, tagger):
                if (key := name_key(name)) in settled or not is_whole(key):
                    continue
                before, _, after = clause.partition(name)
                setting = f"{before[-2:]} {after[:2]}"
                if belief >= _SURE or is_self_evident(key) or first_sight.setdefault(key, setting) != setting:
                    settled.add(key)
                    yield normalize(name)


def _likely_names(clause: str, tagger: Tagger) -> Iterator[tuple[str, float]]:
    tagging = tagger.tag(clause)
    starts = {token.start: at for at, token in enumerate(tagging.tokens)}
    ends = {token.end: at for at, token in enumerate(tagging.tokens, 1)}
    for start, end, kind in whole_names(clause, tagging):
        opening = tagging.marginals.get(starts.get(start, -1))
        is_cut = any(name.start < start < name.end for name in tagging.names)  # by us, and for a reason
        if kind == "ORG" and (is_cut or (opening and sum(opening["B"] + opening["S"]) >= _LIKELY)):
            belief = sum(tagging.probabilities(starts[start], ends[end])) if opening and end in ends else 0.0
            is_whole_line = end == len(clause) and _is_cut_off(clause, start)
            yield (clause if is_whole_line else clause[start:end]), belief


def _is_cut_off(line: str, start: int) -> bool:
    """Whether a line is one company's name, of which the tagger missed the first characters."""
    rest = fold(line[:start])
    is_word = is_common(rest) if len(rest) > 1 else vocabulary().classes.get(rest, "n")[0] in "pcvdru"
    return 0 < start <= 2 and all(map(HAN.match, rest)) and not is_word and fold(line).endswith("有限公司")


@cache
def _keywords() -> re.Pattern[str]:
    return re.compile("|".join(sorted(gazetteer.ORGANIZATION_ENDINGS)))


def _may_hold_one(clause: str) -> bool:
    if _keywords().search(clause, 2):
        return True
    return any(name.type == "ORG" for name in gazetteer.chinese_finder().find(clause))
