"""The list of drafts for one name: the conventions', the learned grammar's and the joint model's, merged."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from webon.generate.conventions import Conventions, is_settled_by_convention
from webon.generate.joint import BEAM, JointDecoder
from webon.generate.lattice import Lattice
from webon.generate.parse import Parse
from webon.generate.senses.domestic import DomesticSenses
from webon.generate.senses.foreign import ForeignSenses
from webon.generate.soundness import least_faulty, said_once, sound_drafts
from webon.generate.structure import StructureModel
from webon.model.folder import Model
from webon.model.phrases import BRAND_KINDS, Draft, Frame, Kind, Phrase
from webon.names.english import match_key
from webon.names.places import countries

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
                conventional = conventional and said_once(conventional)
        else:
            ForeignSenses(lattice, self._model.speller).fill()
        merged = self._merged(parsed, lattice, given, conventional)
        drafts = sound_drafts(merged, conventional, lattice.frame, bool(parsed.reading))
        if short := {
            match_key(one.english()): one for one in reversed([*_short_forms(drafts, lattice.frame)])
        }:
            full = {match_key(draft.english()) for draft in drafts}
            drafts += [draft for key, draft in short.items() if key not in full]

        if conventional and parsed.reading and is_settled_by_convention(parsed.reading, lattice):
            leaders = {conventional}
        else:
            leaders = set(_leaders(drafts, parent, parsed))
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
        arcs = joint.arcs([one for one in dict.fromkeys(chain(*paths)) if one.target], frame)
        for draft in derived:
            draft.mapping_score = joint.mapping_score(draft.source_order(), frame)
            draft.order_score = arcs.score(draft.phrases, draft.glues)

        merged = {match_key(conventional.english()): conventional} if conventional else {}
        for draft in (*joint.drafts(mappings, arcs, settings.joint_drafts), *derived):
            known = merged.setdefault(match_key(draft.english()), draft)
            if draft.by_joint and not known.by_joint:
                known.by_joint = True
                known.mapping_score, known.order_score = draft.mapping_score, draft.order_score
            elif draft.rules and not known.rule_score and draft is not known:
                known.rules, known.rule_score = known.rules + draft.rules, draft.rule_score
        return list(merged.values())


def _leaders(drafts: list[Draft], parent: Phrase | None, parsed: Parse) -> list[Draft]:
    leaders = [draft for draft in drafts if not draft.omitted]
    if parent:
        leaders = [draft for draft in leaders if parent in draft.phrases] or leaders
    if not parsed.reading:
        return leaders
    leaders = least_faulty(leaders, parsed.reading)
    if parsed.anatomy.region == "hk" and parsed.anatomy.region_is_certain:
        return [one for one in leaders if any(p.kind == Kind.CANTONESE for p in one.phrases)] or leaders
    return leaders


def _short_forms(drafts: list[Draft], frame: Frame) -> Iterator[Draft]:
    """Units often go without their parent, companies without their city or a word of their trade, and
    foreign bodies without the country that the Chinese adds.
    """
    for rank, draft in enumerate(drafts[:_SHORTENED]):
        if len(draft.phrases) < 3:
            continue
        has_brand = rank < 2 and frame.is_company and any(one.kind in BRAND_KINDS for one in draft.phrases)
        for index, phrase in enumerate(draft.phrases):
            if (
                (has_brand and phrase.kind in (Kind.PLACE, Kind.MODIFIER))
                or (phrase.start == 0 and phrase.source in countries())
                or (phrase is draft.phrases[-1] and phrase.kind == Kind.PARENT)
            ):
                yield draft.without(index)
