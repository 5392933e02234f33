"""The English of a person's name in running text."""

import re
from functools import cache

from webon.answer import Answer, Doubt
from webon.generate.senses.doubts import FROM_SOUND
from webon.model.folder import Model
from webon.names import cedict
from webon.names.divisions import division_named
from webon.names.english import exact_key
from webon.names.normalize import HAN, fold
from webon.names.numbers import chinese_numbers, roman_numeral
from webon.names.pinyin import join_syllables, romanize, syllables
from webon.names.tables import word_set
from webon.text.tagging import gazetteer
from webon.text.tagging.origin import CharacterModel
from webon.text.tagging.words import NAME_DOTS
from webon.text.translate.answers import (
    DOUBTED,
    PLAIN,
    cedict_answer,
    foreign_original,
    generated_answer,
    parts_of,
)
from webon.text.translate.places import listed_place

_MAY_BE_NO_NAME = "read as a Chinese person's name, which it may not be"
# Above this, a Chinese name and an English word are taken to sound alike.
ALIKE = 0.6

_DIGITS = "一二三四五六七八九"
_REGNAL = re.compile(f"(.{{2,}}?)([二三]?十[{_DIGITS}]?|[{_DIGITS}])世")


class PersonNamer:
    def __init__(self, model: Model, characters: CharacterModel) -> None:
        self._model = model
        self._characters = characters

    def answer(self, name: str) -> Answer:
        """CC-CEDICT's name; or else, by the name's origin, pinyin or a foreign original."""
        listed = self._listed_people(name)
        if len(listed) == 1 and not _is_ambiguous(name):
            return cedict_answer(name, listed[0])
        parts = parts_of(name)
        if parts == [name] and not listed and (split := self._characters.split_chinese(name)):
            english = _chinese_person(*split)
            is_plain = fold(split[0]) in word_set("chinese_words", "surname") and not _is_ambiguous(name)
            is_plain &= not self._characters.looks_foreign(split[1])
            doubts = [] if is_plain else [Doubt(name, english, _MAY_BE_NO_NAME)]
            return generated_answer(name, english, PLAIN, doubts)
        words = [self._foreign_person(part) if HAN.match(part) else part for part in parts]
        doubts = [
            Doubt(part, word, FROM_SOUND)
            for part, word in zip(parts, words, strict=True)
            if HAN.match(part) and not self._is_settled(part, len(parts) > 1)
        ]
        english = re.sub(" ?- ?", "-", " ".join(words))
        return generated_answer(name, english, DOUBTED if doubts else PLAIN, doubts)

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
            or foreign_original(word, self._model)
        )


def _chinese_person(surname: str, given: str) -> str:
    surnames = gazetteer.surnames()
    family = surnames.get(fold(surname)) or " ".join(
        surnames.get(fold(char)) or romanize(char) for char in surname
    )
    return f"{family} {join_syllables(syllables(given))}".strip()


def _namesake(word: str) -> str:
    """A foreign place of this name, which a person spells alike: Washington."""
    english = None if division_named(word) else listed_place(word)
    return english if english and " " not in english else ""


def _is_ambiguous(name: str) -> bool:
    """Whether the characters are an ordinary word or a Chinese place too: 小岛, 福田."""
    return bool(cedict.meanings(name) or division_named(name))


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
