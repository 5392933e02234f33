"""A quick measure of how well English fits a Chinese name, for comparing the names on one page."""

from functools import lru_cache

from webon.model.folder import Model
from webon.model.sounds import letters_of
from webon.names.anatomy import dissect
from webon.names.english import LEGAL_WORDS, STOP_WORDS, plain_words, stem, strip_legal_form
from webon.names.normalize import fold
from webon.names.pinyin import syllables
from webon.names.well_known import known_body

_LEAST_CHANCE = 0.05  # of a translation; set by hand
_LEGAL_FORM_BONUS = 0.15  # set by hand
_LONGEST_NAME = 40
_MUTE = STOP_WORDS | LEGAL_WORDS


class Likeness:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._profile = lru_cache(maxsize=4096)(self._read_profile)
        self.between = lru_cache(maxsize=16384)(self._between)

    def _between(self, chinese: str, english: str) -> float:
        """From 0 to 1: the mean of the shares of each side that the other explains."""
        size, masks = self._profile(chinese[-_LONGEST_NAME:])
        words = [word for word in plain_words(english.replace("'", "")) if word not in _MUTE]
        covered = explained = 0
        for word in words:
            mask = masks.get(stem(word), 0) | masks.get(word, 0)
            covered, explained = covered | mask, explained + bool(mask)
        shares = (covered.bit_count() / size + explained / len(words)) / 2 if words else 0.0
        are_companies = chinese.endswith(("公司", "集团")) and bool(strip_legal_form(english)[1])
        return min(1.0, shares + _LEGAL_FORM_BONUS * are_companies)

    def _read_profile(self, chinese: str) -> tuple[int, dict[str, int]]:
        """The name's length, and for each English word or stem the characters that it may stand for."""
        anatomy, lexicon = dissect(chinese), self._model.lexicon
        text = anatomy.stem + "".join(aside for _, aside in anatomy.asides)
        key, sounds = fold(text), [letters_of(syllable) for syllable in syllables(text)]
        masks: dict[str, int] = {}
        for start in range(len(key)):
            for end in range(start + 1, min(len(key), start + 4) + 1):
                words = ["".join(sounds[start:end])]
                if end - start > 1:
                    words += [
                        stem(w)
                        for w, chance in lexicon.translations(key[start:end]).items()
                        if chance > _LEAST_CHANCE
                    ]
                else:
                    words += [reading.lower() for reading in lexicon.cantonese.get(key[start], ())]
                for word in words:
                    masks[word] = masks.get(word, 0) | (1 << end) - (1 << start)
        rest = (1 << len(key)) - 1
        for word in plain_words(body.english) if (body := known_body(fold(anatomy.stem))) else ():
            masks.setdefault(stem(word), rest)
        return max(1, len(key)), masks
