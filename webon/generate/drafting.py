"""The list of drafts for one name: the conventions', the learned grammar's and the joint model's, merged."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from webon.generate.conventions import Conventions, is_settled_by_convention
from webon.generate.joint import BEAM, JointDecoder
from webon.generate.lattice import Lattice
from webon.generate.parse import Parse
from webon.generate.pieces import Role, openers
from webon.generate.reading import Reading
from webon.generate.senses.domestic import DomesticSenses
from webon.generate.senses.foreign import ForeignSenses
from webon.generate.structure import StructureModel
from webon.model.folder import Model
from webon.model.phrases import BRAND_KINDS, ROMANIZED_KINDS, Draft, Frame, Kind, Phrase, Via
from webon.names.english import match_key, stem
from webon.names.places import countries
from webon.names.terms import BUSINESSES, suited, wordings

_SHORTENED = 4  # the best drafts, which also get short forms; set by hand


@dataclass(frozen=True)
class Settings:
    region: str | None = None
    method: str | None = None
    templates: bool = True
    conventions: bool = True
    beam: int = BEAM
    joint_drafts: int = 36


class Shortlist(NamedTuple):
    drafts: list[Draft]
    may_lead: list[bool]
    frame: Frame
    is_domestic: bool


class Drafter:
    def __init__(self, model: Model, settings: Settings) -> None:
        self._model, self._settings = model, settings
        self._joint, self._structure = JointDecoder(model.to_english), StructureModel(model.rules)

    def shortlist(self, parsed: Parse, given: list[Phrase]) -> Shortlist:
        """`given` are the parent's names, the best first, and the user's entries."""
        lattice = Lattice(parsed.anatomy, parsed.fit, given, self._model.lexicon)
        parent = given[0] if parsed.parent else None
        conventional = None
        if parsed.reading:
            plain = DomesticSenses(lattice, parsed.reading, self._model).fill()
            if self._settings.method != "joint" and self._settings.conventions:
                conventional = Conventions(lattice, parsed.reading, plain).draft(parent)
        else:
            ForeignSenses(lattice, self._model.speller).fill()
        drafts = self._merged(parsed, lattice, given, conventional)
        short = {match_key(one.english()): one for one in reversed([*_short_forms(drafts, lattice.frame)])}
        full = {match_key(draft.english()) for draft in drafts}
        drafts += [draft for key, draft in short.items() if key not in full]

        leaders = [draft for draft in drafts if not draft.omitted]
        leaders = [draft for draft in leaders if not parent or parent in draft.phrases] or leaders
        if parsed.reading:
            # A guess never displaces a sure wording, however likely the models find it.
            faults = [_faults(draft, parsed.reading) for draft in leaders]
            leaders = [draft for draft, own in zip(leaders, faults, strict=True) if own == min(faults)]
            if parsed.anatomy.region == "hk" and parsed.anatomy.region_is_certain:
                leaders = [
                    one for one in leaders if any(p.kind == Kind.CANTONESE for p in one.phrases)
                ] or leaders
            if conventional and is_settled_by_convention(parsed.reading, lattice):
                leaders = [conventional]
        return Shortlist(drafts, [draft in leaders for draft in drafts], lattice.frame, bool(parsed.reading))

    def _merged(
        self, parsed: Parse, lattice: Lattice, given: list[Phrase], conventional: Draft | None
    ) -> list[Draft]:
        """Each draft once, scored by the joint model."""
        settings, joint, frame, starting = self._settings, self._joint, lattice.frame, lattice.by_start()
        mappings = joint.mappings(starting, frame, settings.beam)
        if not mappings:  # a name of function words alone must still be given some English
            voiced = [[one for one in options if one.target] or options for options in starting]
            mappings = joint.mappings(voiced, frame)
        derived = [conventional] if conventional else []
        if settings.method != "joint":
            derived += self._structure.drafts(lattice, parsed.words_around(given), settings.templates)
        if derived and settings.method == "structure":
            mappings = []
        paths = [*(path for _, path in mappings), *(draft.phrases for draft in derived)]
        arcs = joint.arcs(list(dict.fromkeys(one for path in paths for one in path if one.target)), frame)
        for draft in derived:
            draft.mapping_score = joint.mapping_score(draft.source_order(), frame)
            draft.order_score = arcs.score(draft.phrases, draft.glues)

        merged = {match_key(conventional.english()): conventional} if conventional else {}
        for draft in (*joint.drafts(mappings, arcs, settings.joint_drafts), *derived):
            known = merged.setdefault(match_key(draft.english()), draft)
            if draft.by_joint and not known.by_joint:
                known.by_joint, known.mapping_score, known.order_score = (
                    True,
                    draft.mapping_score,
                    draft.order_score,
                )
            elif draft.rules and not known.rule_score and draft is not known:
                known.rules, known.rule_score = known.rules + draft.rules, draft.rule_score
        sound = (draft if draft is conventional else _undoubled(draft) for draft in merged.values())
        distinct: dict[str, Draft] = {}
        for draft in filter(None, sound):
            if draft is conventional or not _is_garbled(draft, frame, bool(parsed.reading)):
                distinct.setdefault(draft.english(), draft)
        return list((distinct or merged).values())


def _is_garbled(draft: Draft, frame: Frame, is_domestic: bool) -> bool:
    """A parent inside its unit; in a Chinese name also "and" by the head or brand, or a trade before it."""
    if any(phrase.kind == Kind.PARENT for phrase in draft.phrases[1:-1]):
        return True
    for glue, before, phrase in zip(draft.glues[1:], draft.phrases, draft.phrases[1:], strict=False):
        is_bare_head = phrase.end == frame.size and phrase.kind == Kind.KEYWORD and " " not in phrase.target
        joins_head = is_bare_head and glue == "and" and phrase.start not in frame.cues
        is_displaced = not glue and phrase.kind in ROMANIZED_KINDS and before.kind == Kind.MODIFIER
        parts_brand = (
            glue.isalpha()
            and glue != "of"
            and phrase.start not in frame.cues
            and frame.is_company
            and bool({before.kind, phrase.kind} & BRAND_KINDS)
        )
        if is_domestic and (
            joins_head
            or parts_brand
            or (is_displaced and before.start > phrase.start and before.source not in openers())
        ):
            return True
    return False


def _faults(draft: Draft, reading: Reading) -> tuple[int, bool, int]:
    """The worst first: a business's brand that is not its sound, an adjective left dangling, any doubt."""
    guessed = (one for one in draft.phrases if one.doubts and one.via != Via.ROMANIZED)
    brands = sum(one.start < end and start < one.end for one in guessed for start, end in _brands(reading))
    rows = wordings(draft.phrases[-1].source)
    dangles = bool(rows) and draft.phrases[-1].target == suited(rows, reading.fields).attributive
    return brands, dangles and reading.head is not None, len(draft.doubts())


def _brands(reading: Reading) -> list[tuple[int, int]]:
    return [piece[:2] for piece in reading.pieces if piece.role == Role.BRAND and reading.field in BUSINESSES]


def _short_forms(drafts: list[Draft], frame: Frame) -> Iterator[Draft]:
    """Units often go without their parent, companies without their city or a word of their trade, and
    foreign bodies without the country that the Chinese adds.
    """
    for rank, draft in enumerate(drafts[:_SHORTENED]):
        has_brand = frame.is_company and any(phrase.kind in BRAND_KINDS for phrase in draft.phrases)
        for index, phrase in enumerate(draft.phrases) if len(draft.phrases) > 2 else ():
            is_spare = has_brand and rank < 2 and phrase.kind in (Kind.PLACE, Kind.MODIFIER)
            is_spare |= phrase.start == 0 and phrase.source in countries() and len(draft.phrases) > 2
            if is_spare or (phrase.kind == Kind.PARENT and index == len(draft.phrases) - 1):
                yield draft.without(index)


def _undoubled(draft: Draft) -> Draft | None:
    """Two phrases with no character in common may not give the same word: 卫生与健康 is Health, once."""
    givers: dict[str, Phrase] = {}
    for index, phrase in enumerate(draft.phrases):
        for word in (
            _stems(phrase.target) if phrase.kind != Kind.PARENT and phrase.kind not in BRAND_KINDS else ()
        ):
            other = givers.setdefault(word, phrase)
            if other is not phrase and not set(other.source) & set(phrase.source):
                is_synonym = other is draft.phrases[index - 1] and _stems(other.target) == _stems(
                    phrase.target
                )
                return _undoubled(replace(draft.without(index), omitted=None)) if is_synonym else None
    return draft


@lru_cache(maxsize=8192)
def _stems(english: str) -> tuple[str, ...]:
    return tuple(stem(word.lower()) for word in english.split() if not word.islower())
