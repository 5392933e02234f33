"""Building an English name: take the Chinese apart, draft with both models, rerank, and put it together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from webon.generate.joint import BEAM, JointDecoder
from webon.generate.lattice import Lattice
from webon.generate.parse import Parse, parse, user_phrases
from webon.generate.reranker import describe, rerank
from webon.generate.structure import StructureModel
from webon.model.folder import Model
from webon.model.phrases import BRAND_KINDS, Draft, Frame, Guess, Kind, Phrase, Via
from webon.names import cedict
from webon.names.anatomy import Anatomy, final_keyword, split_branch
from webon.names.english import LEGAL_WORDS, match_key, stem, strip_legal_form
from webon.names.normalize import HAN, name_key
from webon.names.places import english_places

# All set by hand.
_SHORTENED = 4  # the best drafts, which also get short forms
_RIVAL_PARENT_SHARE = 0.2  # a parent's second name is tried if it is this usual
_LISTED_PARENT_SHARE = 0.5  # of CC-CEDICT's name for a parent that training never saw
_USER_ENTRY_CONFIDENCE = 0.95
_DICTIONARY_CONFIDENCE = 0.8  # about the share of its entries that the training pairs agree with
_BRANCH_CONFIDENCE = 0.7  # branches follow a convention that the training pairs hardly show

Parts = tuple[tuple[str, str], ...]
Ranked = list[tuple[Draft, float]]


@dataclass(frozen=True)
class Settings:
    region: str | None = None
    method: str | None = None
    templates: bool = True
    beam: int = 7
    joint_drafts: int = 12


# Training has time for longer lists, which show the reranker more of what it must reject.
FOR_TRAINING = Settings(beam=BEAM, joint_drafts=16)


class Generator:
    def __init__(self, model: Model, settings: Settings | None = None) -> None:
        self._model, self._settings = model, settings or Settings()
        self._structure = StructureModel(model.rules)
        self._remembered = lru_cache(maxsize=512)(self._generate)
        self.parse = lru_cache(maxsize=8)(self._parse)

    def _parse(self, name: str) -> Parse:
        return parse(name, self._model, self._settings.region)

    def generate(self, name: str, parts: Mapping[str, str] | None = None) -> list[Guess]:
        """Distinct names for a normalized one, best first. `parts` are the user's entries inside it."""
        return self._generate(name, tuple(sorted((parts or {}).items())))

    def _generate(self, name: str, parts: Parts) -> list[Guess]:
        if own := dict(parts).get(name_key(name)):
            return [Guess(own, _USER_ENTRY_CONFIDENCE)]
        if not HAN.search(name):
            return [Guess(name, 1.0)]
        if branch := split_branch(name):
            return self._branch(*branch, parts)
        parsed = self.parse(name)
        drafts, frame = self.drafts(parsed, parts)
        features = describe(drafts, frame, self._model.fluency, self._model.speller)
        asides = [(offset, self._aside(text, parts)) for offset, text in parsed.anatomy.asides]
        ending = f" ({self._aside(parsed.anatomy.afterword, parts)})" if parsed.anatomy.afterword else ""
        may_lead = [draft.omitted is None for draft in drafts]
        order = rerank(features, self._model.to_english.reranker, may_lead)
        ranked = [(drafts[index], chance) for index, chance in order]
        if not parts:
            ranked = _established_first(parsed, ranked)
        return [Guess(_written(one, asides, parsed.anatomy) + ending, chance, one) for one, chance in ranked]

    def drafts(self, parsed: Parse, parts: Parts = ()) -> tuple[list[Draft], Frame]:
        """Both generators' n-best lists for the stem, merged, each draft scored by the joint model."""
        model, settings, joint = self._model, self._settings, JointDecoder(self._model.to_english)
        given = [*self._parents(parsed, parts), *user_phrases(parsed, dict(parts))]
        lattice = Lattice(parsed.anatomy, parsed.chunking, given, model.lexicon, model.speller)
        frame = lattice.frame
        mappings = joint.mappings(lattice.starting, frame, settings.beam)
        if not mappings:  # a name of function words alone must still be given some English
            voiced = [[one for one in options if one.target] or options for options in lattice.starting]
            mappings = joint.mappings(voiced, frame)
        derived = []
        if settings.method != "joint":
            derived = self._structure.drafts(lattice, parsed.words_around(given), settings.templates)
        if derived and settings.method == "structure":
            mappings = []
        paths = [*(path for _, path in mappings), *(draft.phrases for draft in derived)]
        spoken = dict.fromkeys(phrase for path in paths for phrase in path if phrase.target)
        arcs = joint.arcs(list(spoken), frame)

        merged: dict[str, Draft] = {}
        for draft in (*joint.drafts(mappings, arcs, settings.joint_drafts), *derived):
            known = merged.setdefault(match_key(draft.english()), draft)
            if known is draft and not draft.by_joint:
                draft.mapping_score = joint.mapping_score(draft.source_order(), frame)
                draft.order_score = arcs.score(draft.phrases, draft.glues)
            elif draft.rules and not known.rules:
                known.rules, known.rule_score = draft.rules, draft.rule_score
        sound = filter(None, map(_undoubled, merged.values()))
        drafts = list({draft.english(): draft for draft in reversed([*sound])}.values())[::-1] or [
            *merged.values()
        ]
        short = {match_key(one.english()): one for one in reversed([*_short_forms(drafts, frame)])}
        return drafts + [one for key, one in short.items() if key not in merged], frame

    def _parents(self, parsed: Parse, parts: Parts) -> list[Phrase]:
        """The parent's established names or, if it has none, our best guesses at it."""
        if not parsed.parent:
            return []
        source = parsed.key[: parsed.parent_end]
        names: dict[str, tuple[float, Via, int]] = {}
        if not any(part in name_key(parsed.parent) for part, _ in parts):
            for sense in self._model.lexicon.senses(source)[:2]:
                if sense.kind == Kind.PARENT and (sense.share > _RIVAL_PARENT_SHARE or not names):
                    names[sense.target] = (sense.share, Via.LEXICON, sense.count)
            for english in cedict.proper_names(parsed.parent)[:1]:
                if match_key(english) not in map(match_key, names):
                    names[english] = (
                        _LISTED_PARENT_SHARE / (1 + sum(count for _, _, count in names.values())),
                        Via.CEDICT,
                        0,
                    )
        if not names:
            guesses = [guess for guess in self._remembered(parsed.parent, parts) if not guess.omits][:2]
            via = Via.BUILT if guesses[0].draft else Via.USER
            names = {guess.english: (guess.confidence + 0.01, via, 0) for guess in guesses}
        return [
            Phrase(0, parsed.parent_end, source, english, Kind.PARENT, via, share, share, count)
            for english, (share, via, count) in names.items()
        ]

    def _aside(self, text: str, parts: Parts) -> str:
        places = english_places(text) if name_key(text) not in dict(parts) else ()
        return places[0] if places else self._remembered(text, parts)[0].english

    def _branch(self, company: str, place: str, branch: str, parts: Parts) -> list[Guess]:
        guesses = self._remembered(company, parts)
        ending = " ".join(filter(None, [place and self._aside(place, parts), branch]))
        return [
            Guess(f"{guess.english} {ending}", guess.confidence * _BRANCH_CONFIDENCE, guess.draft)
            for guess in guesses
        ]


def _established_first(parsed: Parse, ranked: Ranked) -> Ranked:
    """CC-CEDICT's name for the whole stem leads, unless it has no word in common with our own reading."""
    is_organization = len(parsed.key) > 2 and final_keyword(parsed.key) and not english_places(parsed.key)
    names = cedict.proper_names(parsed.anatomy.stem) if is_organization else ()
    if not names or not set(_stems(names[0])) & set(_stems(ranked[0][0].english())):
        return ranked
    # The dictionary is careless with plurals, so a draft that differs only in endings is preferred.
    alike = (
        draft for draft, _ in ranked if _stems(draft.english()) == _stems(names[0]) and not draft.omitted
    )
    whole = Phrase(0, len(parsed.key), parsed.key, names[0], Kind.PARENT, Via.CEDICT)
    leader = next(alike, None) or Draft((whole,), ("",))
    rest = [
        (draft, min(chance, 1 - _DICTIONARY_CONFIDENCE)) for draft, chance in ranked if draft is not leader
    ]
    return [(leader, _DICTIONARY_CONFIDENCE), *rest]


def _short_forms(drafts: list[Draft], frame: Frame) -> Iterator[Draft]:
    """Units often go without their parent, and companies without their city or a word of their trade."""
    for rank, draft in enumerate(drafts[:_SHORTENED]):
        has_brand = frame.is_company and any(phrase.kind in BRAND_KINDS for phrase in draft.phrases)
        for index, phrase in enumerate(draft.phrases) if len(draft.phrases) > 2 else ():
            is_spare = has_brand and rank < 2 and phrase.kind in (Kind.PLACE, Kind.MODIFIER)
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


def _written(draft: Draft, asides: Sequence[tuple[int, str]], anatomy: Anatomy) -> str:
    """The draft with its brackets after the words they followed, and its legal form."""
    if not asides and not anatomy.legal_form:
        return draft.english()
    pieces = draft.pieces()
    for offset, aside in asides:
        before = [index for index, phrase in enumerate(draft.phrases) if phrase.start < offset]
        if not before:
            pieces[0] = f" ({aside}){pieces[0]}"
        elif offset == len(anatomy.stem):
            pieces[-1] += f" ({aside})"
        else:
            pieces[max(before, key=lambda index: draft.phrases[index].start)] += f" ({aside})"
    english = "".join(pieces).lstrip(", ")
    if not anatomy.legal_form:
        return english
    if english.rpartition(" ")[2].lower().strip(".") in LEGAL_WORDS:
        if draft.phrases[-1].via == Via.USER:
            return english
        english = strip_legal_form(english)[0]
    return f"{english} {anatomy.english_legal_form}"
