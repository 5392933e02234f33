"""Recovering a foreign original from its Chinese transliteration: 诺基亚 to Nokia.

A noisy channel. A unigram model of English name words proposes spellings, and a model of which letters
each character stands for, alone and beside the one before, judges them. No pair of names is stored.
"""

import math
from functools import lru_cache
from heapq import nlargest
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from webon.model.storage import StoredMap, read_array, read_json, read_trie
from webon.names.normalize import fold

LONGEST_CHUNK = 6
COST_STEP = 0.1  # the unit of the word costs stored as bytes
NOT_A_WORD = 255
_UNBOUNDED = 99.0
# The rest are set by hand.
_PROMISE_WEIGHT = 0.7  # how much of the best bonus ahead a partial spelling may count on
_BEAM, _MARGIN = 24, 10.0
_CHUNKS_TRIED, _PROMISES_TRIED = 40, 16
_NEW_WORD_COST, _TYPICAL_WORD_COST = 1.0, 9.0
_TYPICAL_CHARACTER_COST = 8
_LONGEST_NAME = 14
_UNUSED = (13.0, "")

Weights = dict[str, float]


class Spelling(NamedTuple):
    english: str
    score: float  # log p(english, chinese)


# A spelling under way: its hope (the score with the best that the rest of the word might add), its score,
# the finished words, the word at hand, and that word's last letters.
_Partial = tuple[float, float, str, str, str]


class _Pairs(NamedTuple):
    """How much likelier two neighbouring characters make each pair of spellings, and each first spelling."""

    bonuses: dict[str, Weights]
    promises: Weights


class Speller:
    def __init__(self, folder: Path) -> None:
        self._table = StoredMap(folder / "spelling")
        self._prefixes = read_trie(folder / "vocabulary.keys")
        # For each prefix: the cost of its best completion, its own cost as a word, and its use for people.
        self._outlook, self._word_cost, self._personal = (
            row.tobytes() for row in read_array(folder / "vocabulary.npy")
        )
        self.characters: dict[str, tuple[float, str]] = read_json(folder / "spelling.json")
        self.chunks = lru_cache(maxsize=8192)(self._chunks)
        self._pairs = lru_cache(maxsize=4096)(self._read_pairs)

    def _read_pairs(self, chars: str) -> _Pairs:
        rows = self._table.get(chars, {}) if len(chars) == 2 else {}
        best = ((first, _PROMISE_WEIGHT * max(row.values())) for first, row in rows.items())
        return _Pairs(rows, dict(nlargest(_PROMISES_TRIED, best, key=lambda item: item[1])))

    def _chunks(self, char: str) -> dict[str, float]:
        """log p(character | letters) for the letters it may stand for, likeliest first."""
        return dict(self._table.get(char, ()))

    def character_cost(self, char: str) -> float:
        """-log p(character) within transliterations."""
        return self.characters.get(char, _UNUSED)[0]

    def foreign_odds(self, chinese: str, native_cost: float | None = None) -> float:
        """The log odds, by its characters, that a name is a transliteration (Li et al. 2013).

        `native_cost` is -log p(chinese) as a Chinese name. Before that is learnt, a typical one stands in.
        """
        native = _TYPICAL_CHARACTER_COST * len(chinese) if native_cost is None else native_cost
        return native - sum(map(self.character_cost, chinese))

    def profile(self, word: str) -> tuple[float, float]:
        """A word's cost in the vocabulary, and the share of its uses that name a person."""
        index = self._prefixes.get(word.lower())
        if index is None:
            return NOT_A_WORD * COST_STEP, 0.0
        return self._word_cost[index] * COST_STEP, self._personal[index] / 255

    def spell(self, chinese: str, top: int = 4) -> list[Spelling]:
        """Likely originals, best first; failing any in the vocabulary, a letter-by-letter guess."""
        return self.spell_prefixes(fold(chinese), top).get(len(chinese)) or self.guess(fold(chinese))

    def guess(self, chinese: str) -> list[Spelling]:
        """Each character's usual letters, for an original that the vocabulary lacks."""
        usual = [self.characters.get(char, _UNUSED)[1] for char in chinese]
        if not all(usual):
            return []
        return [Spelling("".join(usual).title(), -sum(self.character_cost(char) + 2 for char in chinese))]

    def spell_prefixes(self, chinese: str, top: int) -> dict[int, list[Spelling]]:
        """Spellings of every prefix of the simplified text, by its length."""
        spellings = {}
        beam: list[_Partial] = [(0.0, 0.0, "", "", "")]
        for at, char in enumerate(chinese[:_LONGEST_NAME]):
            before, ahead = self._pairs(chinese[max(0, at - 1) : at + 1]), self._pairs(chinese[at : at + 2])
            extended, finished = self._extend(beam, self.chunks(char), before.bonuses, ahead.promises)
            best = sorted(finished.items(), key=itemgetter(1), reverse=True)[:top]
            if best:
                spellings[at + 1] = [Spelling(words.title(), score) for words, score in best]
            beam = sorted(extended, reverse=True)[:_BEAM]
            for words, score in best[: at > 0]:
                beam.append((score - _TYPICAL_WORD_COST, score - _NEW_WORD_COST, f"{words} ", "", ""))
            if not beam:
                break
        return spellings

    def _extend(
        self, beam: list[_Partial], chunks: Weights, bonuses: dict[str, Weights], promises: Weights
    ) -> tuple[list[_Partial], Weights]:
        usual = dict(islice(chunks.items(), _CHUNKS_TRIED))
        usual.update((letters, chunks[letters]) for letters in promises if letters in chunks)
        options = sorted(
            [(weight + promises.get(one, 0), weight, one) for one, weight in usual.items()], reverse=True
        )
        find, outlook, word_cost = self._prefixes.get, self._outlook, self._word_cost
        extended: dict[str, _Partial] = {}
        finished: Weights = {}
        floor = -math.inf
        for _, score, words, word, last in beam:
            favoured = [
                (_UNBOUNDED, chunks[letters] + bonus, letters)
                for letters, bonus in bonuses.get(last, {}).items()
                if letters in chunks
            ]
            ceiling = score - outlook[find(word)] * COST_STEP if word else _UNBOUNDED
            for promise, weight, letters in favoured + options:
                if ceiling + promise < floor:
                    break
                index = find(word + letters)
                if index is None:
                    continue
                total = score + weight
                hope = total - outlook[index] * COST_STEP + promises.get(letters, 0)
                text = words + word + letters
                if word_cost[index] != NOT_A_WORD:
                    finished[text] = max(finished.get(text, -math.inf), total - word_cost[index] * COST_STEP)
                if hope > floor and (text not in extended or extended[text][0] < hope):
                    floor = max(floor, hope - _MARGIN)
                    extended[text] = (hope, total, words, word + letters, letters)
        return list(extended.values()), finished
