"""What it costs to pair a Chinese window with an English one (Huang et al., 2003, section 3)."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from operator import mul

from webon.model.folder import Model
from webon.model.model1 import train_model1
from webon.names import cedict
from webon.names.english import STOP_WORDS, exact_key, plain_words
from webon.names.normalize import HAN
from webon.names.pinyin import syllables
from webon.text.pairs.windows import NameStretch, Side
from webon.text.tagging.spans import TYPES

# All set by hand. Smaller word probabilities are noise, and would fill the memory.
_LEAST_PROBABILITY = 0.01
_ITERATIONS = 5
_FUNCTION_WORDS = 200
_LONGEST_PIECE = 100  # words
# The least that a tagger is taken to believe in a name, and in a type that it did not choose.
_LEAST_BELIEF = 0.002
_TYPE_DOUBT = 0.1
_LONGEST_SOUND = 9
_LIKELY_NAME = 0.5
_LEAST_TRANSLATION = 0.03
_WHOLE_NAME_WEIGHT, _SOUND_WEIGHT = 0.9, 0.99  # so that a listed translation wins a tie


class TranslationCost:
    """Equations 9 and 10, by IBM Model 1 in both directions. Costs are per word, from 0 to 1."""

    def __init__(self, sentences: Sequence[tuple[Side, Side]]) -> None:
        chinese, english = ([pair[side] for pair in sentences] for side in (0, 1))
        pieces = list(_in_pieces(_without_function_words(chinese), _without_function_words(english)))
        sources, targets = ([piece[side] for piece in pieces] for side in (0, 1))
        self._to_english = train_model1(sources, targets, _ITERATIONS, _LEAST_PROBABILITY)
        self._to_chinese = train_model1(targets, sources, _ITERATIONS, _LEAST_PROBABILITY)

    def __call__(self, chinese: NameStretch, english: NameStretch) -> float:
        words = [word for word in english.words if word not in STOP_WORDS] or english.words
        forward = _mean_cost(self._to_english, chinese.words, words)
        return (forward + _mean_cost(self._to_chinese, words, chinese.words)) / 2


def _in_pieces(sources: list[list[str]], targets: list[list[str]]) -> Iterator[list[list[str]]]:
    """Model 1's work grows with the square of a line's length, so a long one is cut into equal shares."""
    for sides in zip(sources, targets, strict=True):
        count = 1 + min(map(len, sides)) // _LONGEST_PIECE
        for at in range(count):
            yield [words[at * len(words) // count : (at + 1) * len(words) // count] for words in sides]


def _without_function_words(sides: list[Side]) -> list[list[str]]:
    """The commonest words that are hardly ever in a name. Without them Model 1 has a third of the work."""
    counts = Counter(word for side in sides for word in side.words)
    named = Counter(
        word for side in sides for one in side.windows if sum(one.types) > _LIKELY_NAME for word in one.words
    )
    dropped = {word for word, count in counts.most_common(_FUNCTION_WORDS) if count > 100 + 20 * named[word]}
    return [[word for word in side.words if word not in dropped] for side in sides]


def _mean_cost(table: dict[str, dict[str, float]], sources: Sequence[str], targets: Sequence[str]) -> float:
    rows = [table[word] for word in sources if word in table]
    total = 0.0
    for target in targets:
        total += math.log(min(1.0, _LEAST_PROBABILITY + sum([row.get(target, 0.0) for row in rows])))
    return total / len(targets) / math.log(_LEAST_PROBABILITY)


class TransliterationCost:
    """Equation 8: words are linked greedily, by sound or through the dictionaries. From 0 to 1."""

    def __init__(self, model: Model) -> None:
        self._sounds, self._lexicon = model.sounds, model.lexicon
        self._likeness = lru_cache(maxsize=200_000)(self._word_likeness)
        self._cost = lru_cache(maxsize=200_000)(self._name_cost)

    def __call__(self, chinese: str, words: tuple[str, ...], english: str) -> float:
        return self._cost(chinese, words, english)

    def _name_cost(self, chinese: str, words: tuple[str, ...], english: str) -> float:
        whole, key = "".join(words), exact_key(english)
        if exact_key(chinese) == key or key in _known_keys(whole):
            return 0.0
        targets = [
            word for word in plain_words(re.sub(r"['’]s\b|['’.]", "", english)) if word not in STOP_WORDS
        ]
        if not targets:
            return 1.0
        if _pinyin(whole) in (key, "".join([targets[-1], *targets[:-1]])):
            return 0.0
        parts = re.split(r"[^\w]+", chinese)
        cuts = {words, _with_unknown_words(words), tuple(filter(None, parts))}
        best = max(self._coverage(units, targets) for units in cuts)
        if len(targets) > 1 and len(parts) == 1:
            best = max(best, _WHOLE_NAME_WEIGHT * self._likeness(whole, "".join(targets)))
        return 1 - best

    def _coverage(self, units: Sequence[str], targets: Sequence[str]) -> float:
        """The share of both names that the links explain."""
        links = [
            (self._likeness(unit, word), i, j)
            for i, unit in enumerate(units)
            for j, word in enumerate(targets)
        ]
        explained_units: dict[int, float] = {}
        explained_words: dict[int, float] = {}
        for likeness, i, j in sorted(links, reverse=True):
            # One word can stand for several only by meaning, which is when the link is sure.
            if (i not in explained_units and j not in explained_words) or likeness == 1:
                explained_units.setdefault(i, likeness)
                explained_words.setdefault(j, likeness)
        return (sum(explained_units.values()) / len(units) + sum(explained_words.values()) / len(targets)) / 2

    def _word_likeness(self, unit: str, word: str) -> float:
        if not HAN.search(unit):
            return float(exact_key(unit) == word)
        translations = self._lexicon.translations(unit)
        if any(translations.get(form, 0) > _LEAST_TRANSLATION for form in (word, word.removesuffix("s"))):
            return 1.0
        fits = len(unit) <= _LONGEST_SOUND and len(unit) <= len(word) <= 4 * len(unit) + 2
        return _SOUND_WEIGHT * self._sounds.similarity(unit, word) if fits else 0.0


@lru_cache(maxsize=50_000)
def _known_keys(chinese: str) -> frozenset[str]:
    if chinese not in cedict.headwords():
        return frozenset()
    return frozenset(map(exact_key, (*cedict.proper_names(chinese), *cedict.place_names(chinese))))


@lru_cache(maxsize=50_000)
def _pinyin(chinese: str) -> str:
    return exact_key("".join(syllables(chinese)))


def _with_unknown_words(words: tuple[str, ...]) -> tuple[str, ...]:
    """Runs of single characters joined, since a name that the segmenter does not know falls apart."""
    runs = groupby(words, key=lambda word: len(word) == 1)
    return tuple(unit for is_single, run in runs for unit in (["".join(run)] if is_single else run))


def tagging_cost(chinese: NameStretch, english: NameStretch) -> tuple[float, str]:
    """Equation 14: the cost of the one type that suits both windows best, from 0 to 1, and that type."""
    beliefs = list(map(mul, _beliefs(chinese.types), _beliefs(english.types)))
    best = max(beliefs)
    return math.log(best) / math.log(_LEAST_BELIEF**2), TYPES[beliefs.index(best)]


@lru_cache(maxsize=256)
def _beliefs(types: tuple[float, ...]) -> list[float]:
    # A tagger is surer that something is a name than of its type.
    return [min(1.0, own + _TYPE_DOUBT * (sum(types) - own) + _LEAST_BELIEF) for own in types]
