"""People and places in English. Organizations have the whole look-up chain; these need less."""

import re
from functools import cache

from webon.answer import Answer, Doubt, Evidence
from webon.generate.senses.doubts import FROM_SOUND
from webon.model.folder import Model
from webon.names import cedict
from webon.names.divisions import division_named, place_chain
from webon.names.english import exact_key
from webon.names.normalize import HAN, HAN_RANGES, fold
from webon.names.numbers import chinese_numbers, roman_numeral
from webon.names.pinyin import join_syllables, romanize, syllables
from webon.names.places import countries
from webon.names.tables import mapping, word_set
from webon.text.tagging import gazetteer
from webon.text.tagging.origin import CharacterModel
from webon.text.tagging.words import NAME_DOTS

# Set by hand, as rough rates at which each way gives the spelling that a translator chose.
_CONFIDENCE = {"cedict": 0.8, "pinyin": 0.6, "transliteration": 0.3, "place": 0.3, "division": 0.7}
_MAY_BE_NO_NAME = "read as a Chinese person's name, which it may not be"
_UNLISTED_PLACE = "a place that no table lists"
# Above this, a Chinese name and an English word are taken to sound alike.
ALIKE = 0.6

_PARTS = re.compile(f"[{HAN_RANGES}]+|[^{HAN_RANGES}{NAME_DOTS}\\s]+")
_DIGITS = "一二三四五六七八九"
_REGNAL = re.compile(f"(.{{2,}}?)([二三]?十[{_DIGITS}]?|[{_DIGITS}])世")
_SEVERAL_PLACES = re.compile(r"[^,(]*[\u4e00-\u9fff][^(]* and [A-Z]|\w+ and \w+ provinces")
_PLACE_LEVELS = "省市州县郡区镇乡"


class PeopleAndPlaces:
    def __init__(self, model: Model, characters: CharacterModel) -> None:
        self._model = model
        self._characters = characters

    def person(self, name: str) -> Answer:
        """CC-CEDICT's name; or else, by the name's origin, pinyin or a foreign original."""
        listed = self._listed_people(name)
        if len(listed) == 1 and not _is_ambiguous(name):
            return _found(name, listed[0])
        parts = _PARTS.findall(name)
        if parts == [name] and not listed and (split := self._characters.split_chinese(name)):
            english = _chinese_person(*split)
            is_plain = fold(split[0]) in word_set("chinese_words", "surname") and not _is_ambiguous(name)
            is_plain &= not self._characters.looks_foreign(split[1])
            return _built(
                name, english, "pinyin", [] if is_plain else [Doubt(name, english, _MAY_BE_NO_NAME)]
            )
        words = [self._foreign_person(part) if HAN.match(part) else part for part in parts]
        doubts = [
            Doubt(part, word, FROM_SOUND)
            for part, word in zip(parts, words, strict=True)
            if HAN.match(part) and not self._is_settled(part, len(parts) > 1)
        ]
        return _built(name, re.sub(" ?- ?", "-", " ".join(words)), "transliteration", doubts)

    def place(self, name: str) -> Answer:
        """CC-CEDICT's name, or one built from the parts, smallest first: Denver, Colorado."""
        if english := _listed_place(name):
            return _found(name, english)
        chain = place_chain(name)
        if (
            chain
            and chain[-1].end == len(name)
            and (chain[0].is_listed or not self._characters.looks_foreign(name[:-1]))
        ):
            english = ", ".join(division.english for division in reversed(chain))
            return _built(name, english, "division", [])
        parts = list(reversed(_nested_places(name)))
        words = [self._one_place(part) for part in parts]
        doubts = [
            Doubt(part, word, _UNLISTED_PLACE)
            for part, word in zip(parts, words, strict=True)
            if not _listed_place(part)
        ]
        return _built(name, ", ".join(words), "place", doubts)

    def _is_settled(self, word: str, is_part: bool) -> bool:
        """Whether CC-CEDICT gives this word of a foreign name one spelling."""
        if monarch := _REGNAL.fullmatch(word):
            return self._is_settled(monarch[1], True)
        listed = self._listed_people(word)
        if not is_part and _is_ambiguous(word):
            return False
        return len(listed) == 1 or (not listed and (fold(word) in _name_parts() or bool(_namesake(word))))

    def _listed_people(self, name: str) -> list[str]:
        """What CC-CEDICT's glosses of people call this name. Several spellings are no finding."""
        looks_chinese = self._characters.split_chinese(name) is not None
        spellings = []
        for gloss in (gloss for entry in cedict.entries(name) if entry.is_proper for gloss in entry.glosses):
            if len(name) < 2 or gazetteer.kind_of_gloss(gloss) not in ("PER", gazetteer.UNTYPED):
                continue
            english = cedict.name_in_gloss(gloss)
            if not english or exact_key(english) not in exact_key(gloss):
                continue
            if "(name)" in gloss or "Japanese surname" in gloss:
                spellings.append(english)
            elif not looks_chinese:
                spellings += self._part_that_sounds_alike(name, english, gloss)
            # Many people share a short Chinese name, and few of them are the ancient one in a dictionary.
            elif gazetteer.kind_of_gloss(gloss) == "PER" and (len(name) > 2 or "(19" in gloss):
                spellings.append(english)
        return list(dict.fromkeys(spellings))

    def _part_that_sounds_alike(self, name: str, english: str, gloss: str) -> list[str]:
        """The gloss of 奥巴马 is Barack Obama, of which the text says only the second word."""
        if any(dot in name for dot in NAME_DOTS):
            return [english]
        sounds = self._model.sounds
        best = max((english, *english.split()), key=lambda choice: sounds.similarity(name, choice))
        if sounds.similarity(name, best) >= ALIKE:
            return [best]
        return [english] if len(name) > 3 and gazetteer.kind_of_gloss(gloss) == "PER" else []

    def _foreign_person(self, word: str) -> str:
        if monarch := _REGNAL.fullmatch(word):
            return f"{self._foreign_person(monarch[1])} {_roman(monarch[2])}"
        return (
            next(iter(self._listed_people(word)), None)
            or _name_parts().get(fold(word))
            or _namesake(word)
            or self._original(word)
        )

    def _original(self, word: str) -> str:
        spellings = self._model.speller.spell(word)
        return spellings[0].english if spellings else romanize(word)

    def _one_place(self, name: str) -> str:
        if english := _listed_place(name):
            return english
        features = mapping("place_features")
        ending = next(
            (
                fold(name[-size:])
                for size in (3, 2, 1)
                if len(name) > size + 1 and fold(name[-size:]) in features
            ),
            "",
        )
        stem = name[: len(name) - len(ending)]
        words = [self._stem(part) if HAN.match(part) else part for part in _PARTS.findall(stem)]
        return features.get(ending, "{}").format(" ".join(words))

    def _stem(self, stem: str) -> str:
        if english := _listed_place(stem):
            return english
        return self._original(stem) if self._characters.looks_foreign(stem) else romanize(stem)


def _chinese_person(surname: str, given: str) -> str:
    surnames = gazetteer.surnames()
    family = surnames.get(fold(surname)) or " ".join(
        surnames.get(fold(char)) or romanize(char) for char in surname
    )
    return f"{family} {join_syllables(syllables(given))}".strip()


def _namesake(word: str) -> str:
    """A foreign place of this name, which a person spells alike: Washington."""
    english = None if division_named(word) else _listed_place(word)
    return english if english and " " not in english else ""


def _is_ambiguous(name: str) -> bool:
    """Whether the characters are an ordinary word or a Chinese place too: 小岛, 福田."""
    return bool(cedict.meanings(name) or division_named(name))


def _listed_place(name: str) -> str | None:
    """Only the main sense counts: later glosses are dated (Canton), or hold elsewhere (内地, Japan)."""
    kind, key = gazetteer.chinese_names().get(fold(name)), fold(name)
    if not kind and len(name) > 3 and key[-1] in "省州市" and not division_named(name[:-1]):
        return _listed_place(name[:-1])  # English does without the level: Quebec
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
        is_place = fold(name[cut - 1]) in _PLACE_LEVELS or _listed_place(name[cut:])
        if is_place and _listed_place(name[:cut]) and fold(name[cut:]) not in mapping("place_features"):
            return [name[:cut], *_nested_places(name[cut:])]
    return [name]


@cache
def _name_parts() -> dict[str, str]:
    """Given names and surnames, as CC-CEDICT spells them inside full names."""
    parts: dict[str, str] = {}
    for name in gazetteer.chinese_names():
        for english in cedict.proper_names(name)[:1] if "·" in name else ():
            if name.count("·") == english.count(" "):
                parts = dict(zip(name.split("·"), english.split(), strict=True)) | parts
    return parts


def _roman(numeral: str) -> str:
    _, _, value, _ = next(chinese_numbers(f"第{numeral}"))
    return roman_numeral(value)


def _built(name: str, english: str, way: str, doubts: list[Doubt]) -> Answer:
    confidence = _CONFIDENCE["pinyin" if way != "division" and not doubts else way]
    return Answer(name, english, "generated", confidence, doubts=tuple(doubts), generator="webon")


def _found(name: str, english: str) -> Answer:
    # A place may be listed only without the words for its level, however many follow it.
    listed = next(filter(None, (cedict.entries(name[:end]) for end in range(len(name), 0, -1))))
    entries = [entry for entry in listed if entry.is_proper] or listed
    evidence = Evidence(entries[0].url, " ".join(entry.line for entry in entries), "cedict")
    return Answer(name, english, "found", _CONFIDENCE["cedict"], (evidence,))
