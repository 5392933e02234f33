"""Building an English name: take the Chinese apart, draft, rerank, and put it together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from webon.generate.drafting import Drafter, Settings, Shortlist
from webon.generate.established import established_name, users_name
from webon.generate.parse import Parse, around_entries, parse, user_phrases
from webon.generate.reranker import describe, rerank
from webon.model.folder import Model
from webon.model.phrases import Draft, Guess, Kind, Phrase, Via
from webon.names.anatomy import Anatomy, final_keyword
from webon.names.divisions import division_named
from webon.names.english import LEGAL_WORDS, match_key, strip_legal_form
from webon.names.normalize import HAN, fold, name_key
from webon.names.places import english_places
from webon.names.strangers import personal_name

# All set by hand.
_SHORT_FORM_CONFIDENCE = 0.5  # of a well-known unit without its parent, where the full name is not the one
_LEAST_PARENT_SHARE, _PERSON_CONFIDENCE = 0.01, 0.3
_LONGEST_REMARK = 4  # characters in a bracket such as (附属医院)

Parts = tuple[tuple[str, str], ...]


class Generator:
    def __init__(self, model: Model, settings: Settings | None = None) -> None:
        self._model, self._settings = model, settings or Settings()
        self._drafter = Drafter(model, self._settings)
        self._remembered = lru_cache(maxsize=4096)(self._leading)
        self.parse = lru_cache(maxsize=8)(self._parse)

    def _parse(self, name: str) -> Parse:
        return parse(name, self._model, self._settings.region)

    def generate(self, name: str, parts: Mapping[str, str] | None = None) -> list[Guess]:
        """Distinct names for a normalized one, best first. `parts` are the user's entries inside it."""
        guesses = self._generate(name, tuple(sorted((parts or {}).items())))
        if not parts and (person := personal_name(name)):  # or 王建国 would be King's Jianguo
            whole = Phrase(0, len(name), fold(name), person, Kind.PINYIN, Via.ROMANIZED)
            return _led_by(Guess(person, _PERSON_CONFIDENCE, Draft((whole,), ("",))), guesses)
        return guesses

    def _generate(self, name: str, parts: Parts) -> list[Guess]:
        if own := users_name(name, dict(parts), self._settings.region):
            return [own]
        if not HAN.search(name):
            return [Guess(name, 1.0)]
        parsed = self.parse(name)
        shortlist = self.shortlist(parsed, parts)
        features = describe(shortlist, self._model.fluency, self._model.speller)
        asides = [(offset, self._aside(text, parts)) for offset, text in parsed.anatomy.asides]
        afterword = [self._aside(parsed.anatomy.afterword, parts)] if parsed.anatomy.afterword else []
        ending = "".join(f" ({guess.english})" for guess in afterword)
        bracketed = tuple(
            doubt for guess in (*(guess for _, guess in asides), *afterword) for doubt in guess.doubts
        )
        guesses = []
        for index, chance in rerank(features, self._model.to_english.reranker, shortlist.may_lead):
            draft = shortlist.drafts[index]
            english = _written(draft, asides, parsed.anatomy) + ending
            guesses.append(Guess(english, chance, draft, draft.doubts() + bracketed))
        for short in self._without_other_name(name, parsed, parts):
            guesses.insert(1, short._replace(confidence=min(short.confidence, guesses[0].confidence)))
        is_users = any(phrase.via == Via.USER for phrase in shortlist.drafts[0].phrases)
        known = None if is_users else established_name(name, self._settings.region)
        return _led_by(known, [*_without_parent(known, parsed), *guesses]) if known else guesses

    def _leading(self, name: str, parts: Parts) -> list[Guess]:
        """The two best full names of a part, which is all that a longer name takes from it."""
        return [guess for guess in self._generate(name, parts) if not guess.omits][:2]

    def _without_other_name(self, name: str, parsed: Parse, parts: Parts) -> list[Guess]:
        """A closing bracket that holds a second name of the body is mostly left out in English."""
        first, _, other = name.removesuffix(")").rpartition("(")
        if not (name.endswith(")") and parsed.anatomy.asides and len(other) > _LONGEST_REMARK):
            return []
        if len(final_keyword(fold(other))) < 2 or not final_keyword(fold(first)):
            return []
        guess = self._remembered(first, parts)[0]
        omitted = Phrase(len(first), len(name), other, "", Kind.SILENT)
        return [guess._replace(draft=replace(guess.draft, omitted=omitted))] if guess.draft else []

    def shortlist(self, parsed: Parse, parts: Parts = ()) -> Shortlist:
        """The drafts for the stem."""
        entries = user_phrases(parsed, dict(parts))
        given = [*self._parents(parsed, parts), *entries]
        return self._drafter.shortlist(around_entries(parsed, entries, self._model), given)

    def _parents(self, parsed: Parse, parts: Parts) -> list[Phrase]:
        """The parent is named as it would be alone. Its second name only serves the alternatives."""
        if not parsed.parent:
            return []
        phrases = []
        for guess in self._remembered(parsed.parent, parts):
            share = guess.confidence + _LEAST_PARENT_SHARE
            vias = [phrase.via for phrase in guess.draft.phrases] if guess.draft else [Via.USER]
            via = Via.USER if Via.USER in vias else vias[0] if len(vias) == 1 else Via.BUILT
            source = parsed.key[: parsed.parent_end]
            phrases.append(
                Phrase(
                    0, len(source), source, guess.english, Kind.PARENT, via, share, share, doubts=guess.doubts
                )
            )
        # Phrases that differ only in case would share one place in the lattice.
        return phrases[:1] + [one for one in phrases[1:] if one.target.lower() != phrases[0].target.lower()]

    def _aside(self, text: str, parts: Parts) -> Guess:
        if name_key(text) not in dict(parts):
            division = division_named(text)
            for place in (division.english,) if division else english_places(text):
                return Guess(place, 1.0)
        return self._remembered(text, parts)[0]


def _without_parent(known: Guess, parsed: Parse) -> list[Guess]:
    own, comma, _ = known.english.partition(", ")
    if not (comma and parsed.parent and known.draft) or parsed.anatomy.legal_form:
        return []
    parent = Phrase(0, parsed.parent_end, parsed.key[: parsed.parent_end], "", Kind.PARENT)
    return [Guess(own, _SHORT_FORM_CONFIDENCE, replace(known.draft, omitted=parent))]


def _led_by(known: Guess, guesses: list[Guess]) -> list[Guess]:
    others = [guess for guess in guesses if match_key(guess.english) != match_key(known.english)]
    others.sort(key=lambda guess: -guess.confidence)
    return [
        known,
        *(guess._replace(confidence=guess.confidence * (1 - known.confidence)) for guess in others),
    ]


def _written(draft: Draft, asides: Sequence[tuple[int, Guess]], anatomy: Anatomy) -> str:
    """The draft with its brackets after the words they followed, and its legal form."""
    english = _with_asides(draft, asides, anatomy) if asides else draft.english()
    if not anatomy.legal_form:
        return english
    if english.rpartition(" ")[2].lower().strip(".") in LEGAL_WORDS:
        if draft.phrases[-1].via == Via.USER:
            return english
        english = strip_legal_form(english)[0]
    form = anatomy.english_legal_form
    return f"{english.removesuffix(' ' + form.split()[0])} {form}"  # "Partnership" only once


def _with_asides(draft: Draft, asides: Sequence[tuple[int, Guess]], anatomy: Anatomy) -> str:
    pieces = draft.pieces()
    for offset, (aside, *_) in asides:
        before = [index for index, phrase in enumerate(draft.phrases) if phrase.start < offset]
        if not before:
            pieces[0] = f" ({aside}){pieces[0]}"
        elif offset == len(anatomy.stem):
            pieces[-1] += f" ({aside})"
        else:
            pieces[max(before, key=lambda index: draft.phrases[index].start)] += f" ({aside})"
    return "".join(pieces).lstrip(", ")
