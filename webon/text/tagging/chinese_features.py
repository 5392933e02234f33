"""What the Chinese tagger sees of each token."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from webon.names import cedict
from webon.text.tagging import gazetteer
from webon.text.tagging.origin import UNSEEN, CharacterModel
from webon.text.tagging.spans import Span, places
from webon.text.tagging.words import NAME_DOTS, characters, chinese_tokens, segment, vocabulary

_PAD = ["^"] * 2
_QUOTES = str.maketrans("「」『』", "“”“”")
# Signs that a word may be in a name: jieba's class or a capital, rarity, a head word nearby, foreign sound.
_NAME_TAGS = frozenset({"nr", "nrt", "nrfg", "ns", "nt", "nz", "j", "Aa", "AA", "A.", "·"})
_RARE = frozenset({"0", "1", "0c"})
_NEAR_HEADS = frozenset({"D0", "D1", "D2", "k0", "k1", "k2"})
_FOREIGN_STEPS = ("2", "3")
# A gap this short between such words may be the middle of one name.
_BRIDGED = 3
# Where a character's log odds are cut into steps. Set by hand; trained taggers depend on them.
_FOREIGN_CUTS, _GIVEN_CUTS, _SURNAME_CUTS = (-2.5, 0, 1.5), (-1.5, 0.7), (-9, -6.5)


class ChineseFeatures:
    tokens = staticmethod(chinese_tokens)

    def __init__(self, model: CharacterModel) -> None:
        self._model = model
        self._profile = lru_cache(maxsize=20_000)(self._profile_of)

    def __call__(self, text: str, tokens: list[Span]) -> dict[int, list[str]]:
        """The features of the tokens that could be in a name or beside one, by their places."""
        chars = characters(text, tokens)
        units = [
            char if char.isalpha() else _symbol(text[a:b]) for char, (a, b) in zip(chars, tokens, strict=True)
        ]
        unit = [*_PAD, *units, *_PAD]
        foreign, given, surname = zip(*map(self._profile, unit), strict=True)
        entry = ["-", *gazetteer.chinese_finder().marks(chars), "-"]
        words = _Words(segment(chars), units)

        # Passing over the plainly common words halves the time.
        chosen: list[int] = []
        done = 0
        for index, place in enumerate(words.places):
            at = index + 2
            is_surname = surname[at] == "2"
            is_name_character = place == "S" and (is_surname or foreign[at] in _FOREIGN_STEPS)
            if is_name_character or entry[at - 1] != "-" or words.may_name[words.of_token[index]]:
                start = done if index - done <= _BRIDGED else index - 1
                done = max(done, min(index + (4 if is_surname else 2), len(units)))
                chosen += range(start, done)

        rows = {}
        for index in chosen:
            at = index + 2
            before, this, after = unit[at - 1 : at + 2]
            of_word, short, ahead = words.features(index)
            rows[index] = [
                f"c={this}",
                f"c-1={before}",
                f"c+1={after}",
                f"c-2={unit[at - 2]}",
                f"c+2={unit[at + 2]}",
                f"c-1c={before}{this}",
                f"cc+1={this}{after}",
                f"f={foreign[at]}{short}",
                f"f3={foreign[at - 1]}{foreign[at]}{foreign[at + 1]}",
                f"f<={foreign[at - 2]}{foreign[at - 1]}{foreign[at]}",
                f"f>={foreign[at]}{foreign[at + 1]}{foreign[at + 2]}",
                f"s0={surname[at]}{given[at + 1]}{given[at + 2]}",
                f"s1={surname[at - 1]}{given[at]}{given[at + 1]}",
                f"s2={surname[at - 2]}{given[at - 1]}{given[at]}",
                f"s={surname[at]}{short}",
                f"g={given[at]}{short}",
                f"d={entry[at - 1]}",
                f"dw={entry[at - 1]}{short}",
                f"d-1={entry[at - 2]}",
                f"d+1={entry[at]}",
                f"k={ahead}",
                f"kd={ahead[:1]}{entry[at - 1]}{short[0]}",
                *of_word,
                *(_latin_features(text[slice(*tokens[index])]) if this in ("Aa", "AA") else ()),
            ]
        return rows

    def _profile_of(self, unit: str) -> tuple[str, str, str]:
        """How much the unit suggests a transliteration, a given name and a surname, each in a few steps."""
        if len(unit) > 1 or not unit.isalpha():
            mark = unit if unit == "·" or len(unit) > 1 else "."
            return mark, mark, mark
        common = self._model.common.get(unit, UNSEEN + 2)
        return (
            _step(self._model.foreign.get(unit, 2 * UNSEEN) - common, _FOREIGN_CUTS),
            _step(self._model.given.get(unit, 2 * UNSEEN) - common, _GIVEN_CUTS),
            _step(self._model.surname.get(unit, UNSEEN), _SURNAME_CUTS),
        )


def _latin_features(word: str) -> list[str]:
    is_common = gazetteer.english_vocabulary()[word.lower()] > 2
    listed = gazetteer.english_name_parts().get(word)
    return [f"latin={listed}{is_common}{word.isupper()}", f"latin-kind={listed}", f"latin-end={word[-2:]}"]


def _step(value: float, bounds: Iterable[float]) -> str:
    return str(sum(value > bound for bound in bounds))


@lru_cache(maxsize=10_000)
def _symbol(token: str) -> str:
    """A token that is no Chinese character: Latin words and numbers by their shape alone."""
    if token in NAME_DOTS:
        return "·"
    token = unicodedata.normalize("NFKC", token)
    if token[0].isdigit():
        return "00"
    if token[0].isalpha():
        return _latin_shape(token)
    return token.translate(_QUOTES) if token.isprintable() else "?"


def _latin_shape(word: str) -> str:
    if word.islower():
        return "aa"
    if len(word) == 1:
        return "A."
    return "AA" if word.isupper() else "Aa"


@lru_cache(maxsize=100_000)
def _describe(word: str) -> tuple[str, str, str]:
    """A word's class, how common it is, and the kind of name that it can end."""
    known = vocabulary()
    rarity = min(int(math.log10(known.counts.get(word, 0) + 1)), 4)
    is_common = any(not entry.is_proper for entry in cedict.entries(word))
    endings = [word[-length:] for length in (4, 3, 2, 1)]
    if any(len(end) > 1 and end in gazetteer.ORGANIZATION_ENDINGS for end in endings):
        head = "K"
    elif word[-1] in gazetteer.ORGANIZATION_ENDINGS:
        head = "k"
    else:
        head = "D" if any(end in gazetteer.PLACE_ENDINGS for end in endings) else ""
    return known.classes.get(word, "x"), f"{rarity}{'c' if is_common else ''}", head


class _Words:
    """A sentence's words, between two marks for its edges."""

    def __init__(self, words: Sequence[str], units: list[str]) -> None:
        self._spelled, self._described = ["^"], [("^", "", "")]
        self.of_token: list[int] = []
        for at, word in enumerate(words, 1):
            first = units[len(self.of_token)]
            self._spelled.append(word if word.isalpha() else first)
            self._described.append(_describe(word) if word.isalpha() else (first, "", ""))
            self.of_token += [at] * len(word)
        self._spelled.append("^")
        self._described.append(("^", "", ""))
        self._lengths = [0, *map(len, words)]
        self.places = "".join(map(places, self._lengths[1:]))
        self._ahead = ["-", *_heads_ahead(self._spelled, self._described), "-"]
        self.may_name = [
            tag in _NAME_TAGS or rarity in _RARE or ahead[0] == "K" or ahead in _NEAR_HEADS
            for (tag, rarity, _), ahead in zip(self._described, self._ahead, strict=True)
        ]

    def features(self, token: int) -> tuple[list[str], str, str]:
        """The features of a token's word, its place and class in short, and the head word ahead."""
        at, place = self.of_token[token], self.places[token]
        before, (tag, rarity, head), after = self._described[at - 1 : at + 2]
        row = [
            f"w={place}{self._spelled[at]}",
            f"t={place}{tag}{min(self._lengths[at], 4)}",
            f"r={place}{tag}{rarity}",
        ]
        if place in "BS":
            row += [f"w-1={self._spelled[at - 1]}", f"t-1={before[0]}|{tag}", f"h-1={before[2]}"]
        if place in "ES":
            row += [f"w+1={self._spelled[at + 1]}", f"t+1={tag}|{after[0]}", f"h={head}|{after[2]}"]
        return row, f"{place}{tag}", self._ahead[at]


def _heads_ahead(spelled: list[str], described: list[tuple[str, str, str]]) -> list[str]:
    """For each word, the next head word of a name and how far off it is, unless the phrase ends first."""
    result, head, distance = [], "", 0
    for word, (tag, _, own_head) in zip(spelled[-2:0:-1], described[-2:0:-1], strict=True):
        distance += 1
        if own_head == "K" or (own_head and not (head == "K" and distance < 7)):
            head, distance = own_head, 0
        elif word in "的了是在" or not (tag[0].isalnum() or word in "()·"):
            head = ""
        result.append(f"{head}{min(distance, 6)}" if head and distance < 10 else "-")
    return result[::-1]
