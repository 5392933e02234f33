"""Whether a person's name is Chinese or transliterated, from the characters that each kind is written in."""

import math
from dataclasses import dataclass

from webon.names.normalize import fold
from webon.text.tagging import gazetteer

# The log probability of a character that a kind of name was never seen with.
UNSEEN = -12.0
# How many Chinese and foreign names, without a separating dot, have each number of characters.
_CHINESE_LENGTHS = {1: 0.05, 2: 0.25, 3: 0.69, 4: 0.01}
_FOREIGN_LENGTHS = {1: 0.01, 2: 0.27, 3: 0.37, 4: 0.22}


@dataclass(frozen=True)
class CharacterModel:
    """Log probabilities of simplified characters: in common words, and in each part of a name."""

    common: dict[str, float]
    foreign: dict[str, float]
    given: dict[str, float]
    surname: dict[str, float]

    def split_chinese(self, name: str) -> tuple[str, str] | None:
        """The surname and given name, if a Chinese name is the likelier origin (naive Bayes)."""
        chars = fold(name)
        surnames = gazetteer.surnames()
        cut = 2 if chars[:2] in surnames and len(chars) > 1 else 1
        # A married woman in Hong Kong or Taiwan may carry two surnames: 林郑月娥.
        if cut == 1 and len(chars) == 4 and chars[1] in surnames:
            family = self.surname.get(chars[0], UNSEEN) + self.surname.get(chars[1], UNSEEN)
            cut = 2
        else:
            family = self.surname.get(chars[:cut], UNSEEN)
        if len(chars) - cut > 2:
            return None
        chinese = family + sum(self.given.get(char, UNSEEN) for char in chars[cut:])
        foreign = sum(self.foreign.get(char, UNSEEN) for char in chars)
        prior = math.log(_CHINESE_LENGTHS[len(chars)] / _FOREIGN_LENGTHS[len(chars)])
        return (name[:cut], name[cut:]) if chinese + prior >= foreign else None

    def looks_foreign(self, word: str) -> bool:
        """Whether the characters are likelier in a transliteration than in Chinese words."""
        odds = [self.foreign.get(char, UNSEEN) - self.common.get(char, UNSEEN) for char in fold(word)]
        return sum(odds) > 1
