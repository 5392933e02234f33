"""The names in a Chinese document, each with its English."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from webon.answer import Answer, Evidence
from webon.config import load_config
from webon.dictionary.store import Dictionary
from webon.errors import WebonError
from webon.model.folder import Model
from webon.names.english import match_key
from webon.names.normalize import HAN, MAX_NAME_LENGTH, fold, name_key
from webon.options import Options
from webon.text.tagging import gazetteer
from webon.text.tagging.mending import whole_names
from webon.text.tagging.spans import TYPES, Name, NameMatcher, Span, overlap
from webon.text.tagging.tagger import Taggers
from webon.text.tagging.words import LATIN, NAME_DOTS
from webon.text.translate.people import ALIKE, PersonNamer
from webon.text.translate.places import PlaceNamer
from webon.text.translate.senses import kind_in
from webon.text.translate.sureness import reason_to_leave
from webon.translator import Translator

GLOSSARY_COLUMNS = ("zh", "en", "type", "count", "origin", "confidence", "protected")

_MOST_LISTED = 20
_BRACKETED = re.compile(rf" ?[（(] ?([{LATIN}][{LATIN} .'’-]*?) ?[）)]")
_CLAUSE = re.compile(r"[^，。；：！？]{1,60}")
_BRACKET_CONFIDENCE = 0.95  # set by hand
_EVIDENCE_MARGIN = 30


class Occurrence(NamedTuple):
    """`span` takes in the bracket after the name, where that only gives its English."""

    span: Span
    term: "Term"


@dataclass
class Term:
    type: str
    answer: Answer
    count: int = 0
    left_because: str = ""  # empty if the name is forced on the engine

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.answer.to_dict(),
            "type": self.type,
            "count": self.count,
            "protected": not self.left_because,
        }


@dataclass(frozen=True)
class Glossary:
    """`terms` are in order of first mention, and `mentions` has a list for each line."""

    terms: list[Term]
    mentions: list[list[Occurrence]]
    notices: Sequence[str] = ()

    def without_generated(self) -> "Glossary":
        terms = [term for term in self.terms if term.answer.origin != "generated"]
        mentions = [[one for one in line if one.term.answer.origin != "generated"] for line in self.mentions]
        return replace(self, terms=terms, mentions=mentions)

    def protect_all(self) -> None:
        for term in self.terms:
            term.left_because = ""

    def rows(self) -> Iterator[tuple[str, str, str, int, str, float, str]]:
        """The terms under GLOSSARY_COLUMNS."""
        for term in self.terms:
            answer, protected = term.answer, "no" if term.left_because else "yes"
            yield (
                answer.name,
                answer.english,
                term.type,
                term.count,
                answer.origin,
                round(answer.confidence, 2),
                protected,
            )

    def summary(self, is_translated: bool) -> Iterator[str]:
        """A translation cannot show which names are guesses or the engine's own, so they are listed."""
        origins = Counter(term.answer.origin for term in self.terms)
        text = (
            f"names: {len(self.terms):,} ({origins['found']:,} found, {origins['generated']:,} generated, "
            f"{origins['dictionary']:,} from your dictionary)"
        )
        guesses = [
            f"{one.name} = {one.english}"
            for term in self.terms
            if (one := term.answer).origin == "generated" and not term.left_because
        ]
        yield f"{text}; generated: {_listing(guesses)}" if is_translated and guesses else text
        if is_translated and (left := [term.answer.name for term in self.terms if term.left_because]):
            yield f"left to the engine, as unsure or well known: {_listing(left)}"


def _listing(items: list[str]) -> str:
    return "; ".join(items[:_MOST_LISTED]) + ("; --json lists them all" if len(items) > _MOST_LISTED else "")


def parse_types(text: str) -> frozenset[str]:
    types = frozenset(kind.strip().upper() for kind in text.split(","))
    if not types <= set(TYPES):
        raise WebonError(f"--types takes some of {','.join(TYPES)}, not {text!r}")
    return types


def read_glossary(
    lines: Sequence[str], source: str, options: Options, taggers: Taggers, types: Collection[str] = TYPES
) -> Glossary:
    """`source` names the document, for evidence that comes from it."""
    model = Model.load(options.model or load_config(options.config).model)
    with Translator(options) as translator, Dictionary(options.dictionary) as dictionary:
        glossary = _Resolver(taggers, model, translator, dictionary).glossary(lines, source, types)
        notices = [
            f"{term.answer.name}: {warning}" for term in glossary.terms for warning in term.answer.warnings
        ]
        notices += translator.take_notices()
        if translator.queries_made:
            notices.append(f"remote queries made: {translator.queries_made}")
    return replace(glossary, notices=notices)


class _Resolver:
    """The user's dictionary wins; then what the document itself says; then the way that suits the type."""

    def __init__(
        self, taggers: Taggers, model: Model, translator: Translator, dictionary: Dictionary
    ) -> None:
        self._tagger, self._sounds = taggers.chinese, model.sounds
        self._translator, self._dictionary = translator, dictionary
        self._people = PersonNamer(model, taggers.characters)
        self._places = PlaceNamer(model, taggers.characters)

    def glossary(self, lines: Sequence[str], source: str, types: Collection[str]) -> Glossary:
        names = _spread(lines, [self._names(line) for line in lines])
        stated: dict[str, Answer] = {}
        for number, (line, own) in enumerate(zip(lines, names, strict=True), 1):
            for name in own:
                for key, answer in self._stated(line, name, f"{source}:{number}").items():
                    stated.setdefault(key, answer)
        terms = self._terms(lines, names, stated, types)
        mentions = [list(_occurrences(line, own, terms)) for line, own in zip(lines, names, strict=True)]
        for _, term in chain.from_iterable(mentions):
            term.count += 1
        return Glossary(list(terms.values()), mentions)

    def _terms(
        self, lines: Sequence[str], names: list[list[Name]], stated: dict[str, Answer], types: Collection[str]
    ) -> dict[str, Term]:
        """By their keys, in order of first mention."""
        written: dict[str, str] = {}
        votes: dict[str, Counter[str]] = {}
        for line, own in zip(lines, names, strict=True):
            for start, end, kind in own:
                key = name_key(line[start:end])
                written.setdefault(key, line[start:end])
                votes.setdefault(key, Counter())[kind] += 1
        document = fold("\n".join(lines))
        kinds = {}
        for key, name in written.items():
            tagged_as = votes[key].most_common(1)[0][0]
            is_settled = key in stated or self._dictionary.own_name(name)
            kinds[name] = tagged_as if is_settled else kind_in(document, name, tagged_as)
        bodies = [name for name, kind in kinds.items() if kind == "ORG" and kind in types]
        answers = dict(zip(bodies, self._translator.lookup_many(bodies, top=1), strict=True))
        terms = {}
        for key, name in written.items():
            if (kind := kinds[name]) in types:
                answer = answers.get(name) or self._resolve(name, kind, stated.get(key))
                terms[key] = Term(kind, answer, left_because=reason_to_leave(answer, kind))
        return terms

    def _names(self, line: str) -> list[Name]:
        tagged = [name for name in whole_names(line, self._tagger.tag(line)) if _needs_english(line, name)]
        for own in self._own_names(line):
            touched = [name for name in tagged if overlap(name, own)]
            # An entry that is only a part of a tagged name is reused by the look-up of the whole.
            if all(own.start <= name.start and name.end <= own.end for name in touched):
                kind = next((name.type for name in touched if name[:2] == own), "ORG")
                tagged = [*(name for name in tagged if name not in touched), Name(*own, kind)]
        return sorted(tagged)

    def _own_names(self, line: str) -> list[Span]:
        """Where the user's own entries stand in the line, whatever the tagger made of them."""
        known = {key for clause in _CLAUSE.findall(line) for key in self._dictionary.known_parts(clause)}
        if not known:
            return []
        keys = {at: key for at, char in enumerate(line) if (key := name_key(char))}
        offsets, matches = list(keys), NameMatcher(dict.fromkeys(known, "own")).find(list(keys.values()))
        return [Span(offsets[start], offsets[end - 1] + 1) for start, end, _ in matches]

    def _stated(self, line: str, name: Name, url: str) -> dict[str, Answer]:
        """A person or place followed by its original in brackets, and each part of such a name."""
        bracket = _BRACKETED.match(line, name.end)
        if not bracket or name.type == "ORG" or bracket[1].isupper() or not bracket[1][0].isupper():
            return {}
        chinese, english = line[name.start : name.end], bracket[1]
        parts = re.split(f"[{NAME_DOTS}]", chinese)
        pairs = [(chinese, english)]
        if len(parts) == len(english.split()) > 1:
            pairs += zip(parts, english.split(), strict=True)
        elif len(parts) == 1 and " " in english and name.type == "PER":
            # 库克（Tim Cook）: the bracket says more than the name does.
            pairs.append((chinese, english.split()[-1]))
        passage = line[max(name.start - _EVIDENCE_MARGIN, 0) : bracket.end() + _EVIDENCE_MARGIN]
        evidence = (Evidence(url, passage, "document"),)
        return {
            name_key(zh): Answer(zh, en, "found", _BRACKET_CONFIDENCE, evidence)
            for zh, en in reversed(pairs)
            if self._is_original(zh, en)
        }

    def _is_original(self, chinese: str, english: str) -> bool:
        """The English sounds like the name, and no word at either end of it is to spare."""
        words, similarity = english.split(), partial(self._sounds.similarity, chinese)
        shorter = (" ".join(words[1:]), " ".join(words[:-1]))
        return similarity(english) >= max(ALIKE, *map(similarity, shorter))

    def _resolve(self, name: str, kind: str, stated: Answer | None) -> Answer:
        if own := self._dictionary.own_name(name):
            return Answer(name, own, "dictionary", 1.0)
        built = self._people.answer(name) if kind == "PER" else self._places.answer(name)
        for answer in filter(None, (stated, built)):
            if match_key(answer.english) not in self._dictionary.rejected(name):
                return answer
        return self._translator.lookup(name, top=1)


def _occurrences(line: str, names: list[Name], terms: dict[str, Term]) -> Iterator[Occurrence]:
    for start, end, _ in names:
        if term := terms.get(name_key(line[start:end])):
            bracket = _BRACKETED.match(line, end)
            if bracket and match_key(bracket[1]) == match_key(term.answer.english):
                end = bracket.end()
            yield Occurrence(Span(start, end), term)


def _needs_english(line: str, name: Name) -> bool:
    """A lone character, such as each half of 中美, is left to the engine unless it is a surname."""
    text = line[name.start : name.end]
    return bool(HAN.search(text)) and (len(text) > 1 or name.type == "PER") and len(text) <= MAX_NAME_LENGTH


def _spread(lines: Sequence[str], names: list[list[Name]]) -> list[list[Name]]:
    """A name that was tagged once is a name wherever it recurs, if it is too long to do so by chance."""
    known = {
        fold(line[start:end]): kind
        for line, own in zip(lines, names, strict=True)
        for start, end, kind in own
        if end - start > 2
    }
    finder, spread = NameMatcher(known), []
    for line, own in zip(lines, names, strict=True):
        key = fold(line)
        # 西班牙语 is Spanish, not Spain and a word after it.
        repeats = (
            one for one in finder.find(key) if not key.startswith(gazetteer.NATIONALITY_ENDINGS, one.end)
        )
        spread.append(
            sorted([*own, *(one for one in repeats if not any(overlap(one, name) for name in own))])
        )
    return spread
