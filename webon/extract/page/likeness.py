"""A quick measure of how well English fits a Chinese name, for comparing the names on one page."""

from collections import defaultdict
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from webon.extract.links import mask_of
from webon.model.folder import Model
from webon.model.sounds import letters_of
from webon.names.anatomy import dissect
from webon.names.english import LEGAL_WORDS, STOP_WORDS, plain_words, stem, strip_legal_form
from webon.names.normalize import fold
from webon.names.pinyin import syllables
from webon.names.well_known import known_body

_LEAST_CHANCE = 0.05  # of a translation; set by hand
_LEGAL_FORM_BONUS = 0.15  # set by hand
_LONGEST_NAME, _LONGEST_WORD = 40, 4
_MUTE = STOP_WORDS | LEGAL_WORDS


class _Profile(NamedTuple):
    size: int
    masks: dict[str, int]  # for each English word or stem, the characters that it may stand for


class Likeness:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._profile = lru_cache(maxsize=4096)(self._read_profile)
        self._stems = lru_cache(maxsize=16384)(self._likely_stems)
        self.between = lru_cache(maxsize=16384)(self._between)

    def _between(self, chinese: str, english: str) -> float:
        """From 0 to 1: the mean of the shares of each side that the other explains."""
        (size, masks), words = self._profile(chinese[-_LONGEST_NAME:]), _words(english)
        covered = explained = 0
        for word, own_stem in words:
            if mask := masks.get(own_stem, 0) | masks.get(word, 0):
                covered, explained = covered | mask, explained + 1
        shares = (covered.bit_count() / size + explained / len(words)) / 2 if words else 0.0
        are_companies = chinese.endswith(("公司", "集团")) and bool(strip_legal_form(english)[1])
        return min(1.0, shares + _LEGAL_FORM_BONUS * are_companies)

    def _read_profile(self, chinese: str) -> _Profile:
        anatomy, lexicon = dissect(chinese), self._model.lexicon
        text = anatomy.stem + "".join(aside for _, aside in anatomy.asides)
        key, sounds = fold(text), list(map(letters_of, syllables(text)))
        masks: dict[str, int] = defaultdict(int)
        for start, char in enumerate(key):
            stop = start + _LONGEST_WORD
            for end, spelled in enumerate(accumulate(sounds[start:stop]), start + 1):
                masks[spelled] |= mask_of(start, end)
            for reading in lexicon.cantonese.get(char, ()):
                masks[reading.lower()] |= mask_of(start, start + 1)
            for word in lexicon.known_prefixes(key[start:stop]):
                for english in self._stems(word) if len(word) > 1 else ():
                    masks[english] |= mask_of(start, start + len(word))
        rest = mask_of(0, len(key))
        for word in plain_words(body.english) if (body := known_body(fold(anatomy.stem))) else ():
            masks.setdefault(stem(word), rest)
        return _Profile(max(1, len(key)), dict(masks))

    def _likely_stems(self, word: str) -> tuple[str, ...]:
        chances = self._model.lexicon.translations(word)
        return tuple([stem(english) for english, chance in chances.items() if chance > _LEAST_CHANCE])


@lru_cache(maxsize=256)
def _words(english: str) -> list[tuple[str, str]]:
    """Those that say something, each with its stem."""
    return [(word, stem(word)) for word in plain_words(english.replace("'", "")) if word not in _MUTE]
