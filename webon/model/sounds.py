"""How alike a Chinese name and an English word sound: Huang et al.'s pinyin-to-letter model (2003)."""

import math
import re
from functools import lru_cache

from webon.names.english import unaccented
from webon.names.pinyin import syllables

GAP = "-"
# All set by hand.
_UNSEEN = 12.0  # the cost of an edit that training never made
_ODDS_SCALE = 0.6  # letters are not independent, so their log odds overstate
_PLAUSIBLE_OPENING = 3.6  # the most that the first letter's substitution may cost

Costs = dict[str, dict[str, float]]


@lru_cache(maxsize=8192)
def letters_of(text: str) -> str:
    return re.sub("[^a-z]", "", unaccented(text).lower())


def cost_grid(pinyin: str, english: str, costs: Costs) -> list[list[float]]:
    """The cheapest edit of each prefix of the pinyin into each prefix of the English."""
    insertions = [costs[GAP].get(letter, _UNSEEN) for letter in english]
    row = [0.0]
    for insertion in insertions:
        row.append(row[-1] + insertion)
    grid = [row]
    for sound in pinyin:
        substitutions = costs.get(sound, {})
        deletion = substitutions.get(GAP, _UNSEEN)
        above, left = row, row[0] + deletion
        row = [left]
        for diagonal, up, letter, insertion in zip(above, above[1:], english, insertions, strict=False):
            left = min(diagonal + substitutions.get(letter, _UNSEEN), up + deletion, left + insertion)
            row.append(left)
        grid.append(row)
    return grid


class SoundModel:
    """`costs[y][e]` is -log p(English letter e | pinyin letter y); `chance[e]` is -log p(e)."""

    def __init__(self, costs: Costs, chance: dict[str, float]) -> None:
        self._costs = costs
        self._chance = chance
        self._odds = lru_cache(maxsize=16384)(self._log_odds)

    def cost(self, chinese: str, english: str) -> float:
        """-log p(english | chinese) along the best letter alignment."""
        return cost_grid(_pinyin(chinese), letters_of(english), self._costs)[-1][-1]

    def similarity(self, chinese: str, english: str) -> float:
        """From 0 to 1: how much better the Chinese explains the English letters than chance does."""
        pinyin, letters = _pinyin(chinese), letters_of(english)
        if not pinyin or not letters:
            return 0.0
        if pinyin == letters:
            return 1.0
        return 1 / (1 + math.exp(min(30.0, -_ODDS_SCALE * self._odds(pinyin, letters))))

    def may_start_alike(self, chinese: str, english: str) -> bool:
        """A quick test that spares `similarity` most unrelated words."""
        return (
            self._costs.get(_pinyin(chinese)[:1], {}).get(english[:1].lower(), _UNSEEN) < _PLAUSIBLE_OPENING
        )

    def _log_odds(self, pinyin: str, letters: str) -> float:
        by_chance = sum(self._chance.get(letter, _UNSEEN) for letter in letters)
        return by_chance - cost_grid(pinyin, letters, self._costs)[-1][-1]


@lru_cache(maxsize=4096)
def _pinyin(chinese: str) -> str:
    return letters_of("".join(syllables(chinese)))
