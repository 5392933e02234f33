"""What the model knows about English words by themselves."""

from functools import lru_cache

from webon.extract.spacing import SpaceMender
from webon.generate import phrases as kinds
from webon.generate.model import Model

_ORDINARY = 8  # times seen in training names


class Vocabulary:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.count = model.fluency.count
        self.mender = SpaceMender(self.count)
        self.kind = lru_cache(maxsize=32768)(self._kind)

    def _kind(self, word: str) -> str:
        """The kind of Chinese word that a lower-case word usually translates; "" for a rare one."""
        senses = self._model.reverse_lexicon.senses(word)
        if senses and max(self.count(word), senses[0].count) >= _ORDINARY:
            return senses[0].kind
        return kinds.MODIFIER if self.count(word) >= 3 * _ORDINARY else ""

    def chinese(self, word: str) -> str:
        """The usual Chinese for a word, its senses run together."""
        return "".join(
            sense.target for sense in self._model.reverse_lexicon.senses(word) if sense.share > 0.08
        )

    def is_ordinary(self, word: str) -> bool:
        return self.kind(word) in (kinds.MODIFIER, kinds.KEYWORD)

    def is_place(self, word: str) -> bool:
        return self.kind(word) == kinds.PLACE
