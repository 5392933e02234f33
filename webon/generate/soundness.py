"""What no translator would write: drafts that are thrown out, and faults that keep a draft from leading."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, pairwise

from webon.generate.pieces import Role, openers
from webon.generate.reading import Reading
from webon.model.phrases import BRAND_KINDS, ROMANIZED_KINDS, Draft, Frame, Kind, Phrase, Via
from webon.names.english import stem
from webon.names.terms import BUSINESSES, suited, wordings

_PROPER_KINDS = BRAND_KINDS | {Kind.PARENT}
_KEPT_WHOLE = _PROPER_KINDS | {Kind.NUMBER}


def sound_drafts(
    drafts: list[Draft], conventional: Draft | None, frame: Frame, is_domestic: bool
) -> list[Draft]:
    """The drafts that are not garbled, each with no word doubled; all of them if none is left."""
    phrases = set().union(*[draft.phrases for draft in drafts])
    echoing, parents = _echoing(phrases), {phrase for phrase in phrases if phrase.kind == Kind.PARENT}
    sound: dict[str, Draft] = {}
    for given in drafts:
        is_clear = given is conventional or echoing.isdisjoint(given.phrases)
        draft = given if is_clear else _undoubled(said_once(given))
        if draft and (
            draft is conventional
            or (parents.isdisjoint(draft.phrases[1:-1]) and not (is_domestic and _is_garbled(draft, frame)))
        ):
            sound.setdefault(draft.english(), draft)
    return list(sound.values()) or drafts


def _is_garbled(draft: Draft, frame: Frame) -> bool:
    """Whether a Chinese name has "and" by its head or brand, or a trade moved before its brand."""
    before = draft.phrases[0]
    for glue, phrase in zip(draft.glues[1:], draft.phrases[1:], strict=True):
        if not glue:
            is_displaced = before.start > phrase.start and phrase.kind in ROMANIZED_KINDS
            if is_displaced and before.kind == Kind.MODIFIER and before.source not in openers():
                return True
        elif glue != "of" and glue.isalpha() and phrase.start not in frame.cues:
            if frame.is_company and (before.kind in BRAND_KINDS or phrase.kind in BRAND_KINDS):
                return True
            if (
                glue == "and"
                and phrase.end == frame.size
                and phrase.kind == Kind.KEYWORD
                and " " not in phrase.target
            ):
                return True
        before = phrase
    return False


def _echoing(phrases: set[Phrase]) -> set[Phrase]:
    """Those with a word that a phrase elsewhere in the name has too."""
    givers: dict[str, list[Phrase]] = {}
    for phrase in phrases:
        for word in _stems(phrase.target):
            givers.setdefault(word, []).append(phrase)
    return {
        one
        for own in givers.values()
        if len(own) > 1
        for one in own
        for other in own
        if one.start >= other.end
    }


def said_once(draft: Draft) -> Draft:
    """Where one phrase ends with the word that the next begins with: 矿泉水|水业 is Mineral Water."""
    for at, (before, phrase) in enumerate(pairwise(draft.phrases), 1):
        if draft.glues[at] or not _repeats(phrase, before):
            continue
        rest = phrase.target.split()[1:]
        trimmed = replace(phrase, target=" ".join(rest), kind=phrase.kind if rest else Kind.SILENT)
        phrases, glues, silent = list(draft.phrases), list(draft.glues), draft.silent
        if rest:
            phrases[at] = trimmed
        else:
            del phrases[at], glues[at]
            silent += (trimmed,)
        return said_once(replace(draft, phrases=tuple(phrases), glues=tuple(glues), silent=silent))
    return draft


def _repeats(phrase: Phrase, before: Phrase) -> bool:
    if before.kind == Kind.PLACE and phrase.kind in ROMANIZED_KINDS:
        is_same = phrase.source in before.source  # 百色市|百色|中学, but 东莞市|东冠 only sounds the same
        return is_same and before.target.endswith(phrase.target) and " " not in phrase.target
    if before.kind in _KEPT_WHOLE or phrase.kind in _KEPT_WHOLE:
        return False
    (*opening, last), (first, *rest) = before.target.split(), phrase.target.split()
    if opening and not rest and phrase.kind == Kind.MODIFIER and not first.islower():
        return _stems(last) == _stems(first)  # Light Industry|Industrial
    return last == first


def _undoubled(draft: Draft) -> Draft | None:
    """Neighbouring synonyms are said once (卫生与健康); other phrases share a word only with a character."""
    givers: dict[str, Phrase] = {}
    for index, phrase in enumerate(draft.phrases):
        for word in _stems(phrase.target) if phrase.kind not in _PROPER_KINDS else ():
            other = givers.setdefault(word, phrase)
            if other is phrase:
                continue
            if other is draft.phrases[index - 1] and _stems(other.target) == _stems(phrase.target):
                return _undoubled(replace(draft.without(index), omitted=None))
            if set(other.source).isdisjoint(phrase.source):
                return None
    return draft


@lru_cache(maxsize=8192)
def _stems(english: str) -> tuple[str, ...]:
    return tuple(stem(word.lower()) for word in english.split() if not word.islower())


def least_faulty(drafts: Sequence[Draft], reading: Reading) -> list[Draft]:
    """A guess never displaces a sure wording, however likely the models find it.

    The worst fault is a business's brand that is not its sound; then a dangling adjective, then any doubt.
    """
    lasts = {draft.phrases[-1] for draft in drafts} if reading.head else ()
    dangling = {phrase for phrase in lasts if _is_adjective(phrase, reading)}
    doubted = {one for one in set(chain(*[draft.source_order() for draft in drafts])) if one.doubts}
    faults = []
    for draft in drafts:
        brands = doubts = 0
        for phrase in doubted.intersection(draft.source_order()):
            brands += _brands_guessed(phrase, reading)
            doubts += len(phrase.doubts)
        faults.append((brands, draft.phrases[-1] in dangling, doubts))
    least = min(faults)
    return [draft for draft, own in zip(drafts, faults, strict=True) if own == least]


def _is_adjective(phrase: Phrase, reading: Reading) -> bool:
    rows = wordings(phrase.source)
    return bool(rows) and phrase.target == suited(rows, reading.fields).attributive


def _brands_guessed(phrase: Phrase, reading: Reading) -> int:
    if reading.field not in BUSINESSES or not phrase.target or phrase.via == Via.ROMANIZED:
        return 0
    return sum(
        phrase.start < end and start < phrase.end and role == Role.BRAND
        for start, end, role, _ in reading.pieces
    )
