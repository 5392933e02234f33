"""What the model knows about English words by themselves."""

from functools import lru_cache

from webon.extract.page.likeness import Likeness
from webon.extract.spacing import SpaceMender
from webon.model.folder import Model
from webon.model.phrases import Kind

# Set by hand.
_ORDINARY = 8  # times seen in training names
_USUAL_SHARE = 0.08


class Vocabulary:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.count = model.fluency.count
        self.likeness = Likeness(model)
        self.mender = SpaceMender(self.count)
        self.kind = lru_cache(maxsize=32768)(self._kind)

    def _kind(self, word: str) -> str:
        """The kind of Chinese word that a lower-case word usually translates; "" for a rare one."""
        senses = self._model.reverse_lexicon.senses(word)
        if senses and max(self.count(word), senses[0].count) >= _ORDINARY:
            return senses[0].kind
        return Kind.MODIFIER if self.count(word) >= 3 * _ORDINARY else ""

    def chinese(self, word: str) -> str:
        """The usual Chinese for a word, its senses run together."""
        return "".join(
            sense.target for sense in self._model.reverse_lexicon.senses(word) if sense.share > _USUAL_SHARE
        )

    def is_ordinary(self, word: str) -> bool:
        return self.kind(word) in (Kind.MODIFIER, Kind.KEYWORD)

    def is_place(self, word: str) -> bool:
        return self.kind(word) == Kind.PLACE
