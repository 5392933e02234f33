"""The English of a place in running text."""

import re

from webon.answer import Answer, Doubt
from webon.model.folder import Model
from webon.names import cedict
from webon.names.divisions import division_named, place_chain
from webon.names.english import exact_key
from webon.names.normalize import HAN, fold
from webon.names.pinyin import romanize
from webon.names.places import countries
from webon.names.tables import mapping
from webon.text.tagging import gazetteer
from webon.text.tagging.origin import CharacterModel
from webon.text.translate.answers import (
    DOUBTED,
    OF_DIVISIONS,
    PLAIN,
    cedict_answer,
    foreign_original,
    generated_answer,
    parts_of,
)

_UNLISTED_PLACE = "a place that no table lists"
_SEVERAL_PLACES = re.compile(r"[^,(]*[\u4e00-\u9fff][^(]* and [A-Z]|\w+ and \w+ provinces")
_PLACE_LEVELS = "省市州县郡区镇乡"


class PlaceNamer:
    def __init__(self, model: Model, characters: CharacterModel) -> None:
        self._model = model
        self._characters = characters

    def answer(self, name: str) -> Answer:
        """CC-CEDICT's name, or one built from the parts, smallest first: Denver, Colorado."""
        if english := listed_place(name):
            return cedict_answer(name, english)
        chain = place_chain(name)
        if (
            chain
            and chain[-1].end == len(name)
            and (chain[0].is_listed or not self._characters.looks_foreign(name[:-1]))
        ):
            english = ", ".join(division.english for division in reversed(chain))
            return generated_answer(name, english, OF_DIVISIONS)
        parts = list(reversed(_nested_places(name)))
        words = [self._one_place(part) for part in parts]
        doubts = [
            Doubt(part, word, _UNLISTED_PLACE)
            for part, word in zip(parts, words, strict=True)
            if not listed_place(part)
        ]
        return generated_answer(name, ", ".join(words), DOUBTED if doubts else PLAIN, doubts)

    def _one_place(self, name: str) -> str:
        if english := listed_place(name):
            return english
        features = mapping("place_features")
        endings = (fold(name[-size:]) for size in (3, 2, 1) if len(name) > size + 1)
        ending = next((one for one in endings if one in features), "")
        stem = name[: len(name) - len(ending)]
        words = [self._stem(part) if HAN.match(part) else part for part in parts_of(stem)]
        return features.get(ending, "{}").format(" ".join(words))

    def _stem(self, stem: str) -> str:
        if english := listed_place(stem):
            return english
        return foreign_original(stem, self._model) if self._characters.looks_foreign(stem) else romanize(stem)


def listed_place(name: str) -> str | None:
    """Only the main sense counts: later glosses are dated (Canton), or hold elsewhere (内地, Japan)."""
    kind, key = gazetteer.chinese_names().get(fold(name)), fold(name)
    if not kind and len(name) > 3 and key[-1] in "省州市" and not division_named(name[:-1]):
        return listed_place(name[:-1])  # English does without the level: Quebec
    # A gloss that describes a person says nothing of a place that is written alike.
    if not kind or (kind == "PER" and not cedict.place_names(name)):
        return None
    entries = [entry for entry in cedict.entries(name) if entry.is_proper]
    text = exact_key(" ".join(entry.line for entry in entries))
    division = division_named(name)
    for usual in (
        countries().get(key, ("",))[0],
        division.english if division else "",
        division.name if division else "",
    ):
        if usual and exact_key(usual) in text and (key in countries() or usual in entries[0].line):
            return usual
    first = next((gloss for entry in entries for gloss in entry.glosses if "surname" not in gloss), "")
    if _SEVERAL_PLACES.match(first):
        return None
    listed = (english.split(" in ")[0] for english in [*cedict.proper_names(name), *cedict.place_names(name)])
    return next((english for english in listed if re.match(f"(?:the )?{re.escape(english)}", first)), None)


def _nested_places(name: str) -> list[str]:
    """美国科罗拉多州丹佛市 is three places, each inside the one before."""
    for cut in range(len(name) - 2, 1, -1):
        is_place = fold(name[cut - 1]) in _PLACE_LEVELS or listed_place(name[cut:])
        if is_place and listed_place(name[:cut]) and fold(name[cut:]) not in mapping("place_features"):
            return [name[:cut], *_nested_places(name[cut:])]
    return [name]
