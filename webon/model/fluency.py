"""A word bigram model of English names. Rare words share one token, so every brand reads alike."""

import math
from functools import lru_cache
from pathlib import Path

from webon.model.storage import StoredMap

EDGE, RARE = "#", "?"
_DISCOUNT = 0.75  # the customary absolute discount


class Fluency:
    def __init__(self, folder: Path) -> None:
        self._table = StoredMap(folder / "english")
        self._unigrams: dict[str, int] = self._table.get("")
        self._total = sum(self._unigrams.values())
        self._row = lru_cache(maxsize=4096)(self._read_row)
        self.step = lru_cache(maxsize=65536)(self._step)

    def token(self, word: str) -> str:
        return word if word in self._unigrams else RARE

    def count(self, word: str) -> int:
        return self._unigrams.get(word, 0)

    def _read_row(self, token: str) -> tuple[dict[str, int], int]:
        row = self._table.get(token, {})
        return row, sum(row.values())

    def _step(self, previous: str, word: str) -> tuple[float, float]:
        """log p(word | previous), and how far that is above log p(word), for lower-case words."""
        row, total = self._row(self.token(previous))
        token = self.token(word)
        usual = self._unigrams.get(token, 1) / self._total
        chance = (max(0, row.get(token, 0) - _DISCOUNT) + (_DISCOUNT * len(row) + 1) * usual) / (total + 1)
        return math.log(chance), math.log(chance / usual)


def tokens(english: str) -> list[str]:
    return english.lower().replace(",", " , ").replace("&", "and").split()
