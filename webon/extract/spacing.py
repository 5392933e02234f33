"""Putting back the spaces that text from PDF files loses: "ofTourismand" is "of Tourism and"."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from webon.names.english import LEGAL_WORDS, STOP_WORDS

_HUMPS = re.compile(r"[A-Z]+(?=[A-Z][a-z]{2}|Co$)|[A-Z]*[^A-Z]+|[A-Z]+")
_JOINERS = ("of", "and", "for", "the")
_CO_LTD = ("co", "ltd")  # too short for the vocabulary to vouch for
# All set by hand. A word costs its negative log frequency.
_JOINER_COST, _LOG_WORDS = 4.0, 14
_KNOWN, _COMMON = 4, 40  # times a word was seen in training names
_LONGEST_TOKEN = 120


class SpaceMender:
    def __init__(self, count: Callable[[str], int]) -> None:
        self._count = count
        self.split = lru_cache(maxsize=65536)(self._split)

    def _split(self, token: str) -> tuple[str, ...]:
        """The words in a run of letters. A brand such as PetroChina stays whole."""
        if not 4 < len(token) < _LONGEST_TOKEN or self._count(token.lower()) >= _KNOWN:
            return (token,)
        humps = _HUMPS.findall(token)
        words = [word for at, hump in enumerate(humps, 1) for word in self._split_hump(hump, at < len(humps))]
        lower = [word.lower() for word in words]
        common = [word for word in lower if self._count(word) >= _COMMON and len(word) > 3]
        is_phrase = (
            any(word in _JOINERS or word in LEGAL_WORDS for word in lower)
            or len(common) > 1
            or (len(token) > 13 and all(self._count(word) >= _KNOWN for word in lower))
            or any(len(word) > 6 for word in common)
        )
        return tuple(words) if is_phrase else (token,)

    def _split_hump(self, hump: str, is_followed: bool) -> list[str]:
        words = self._split_by_vocabulary(hump)
        if len(words) == 1 and is_followed and self._count(hump.lower()) < _KNOWN:
            ending = re.search("(?<=[a-z]{4})(?:of|and|for)$", hump)
            return [hump[: ending.start()], ending[0]] if ending else words
        return words

    def _split_by_vocabulary(self, hump: str) -> list[str]:
        lower = hump.lower()
        if len(hump) < 5 or self._count(lower) >= _KNOWN:
            return [hump]
        best: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}
        for start in range(len(hump)):
            for end in range(start + 2, min(len(hump), start + 20) + 1) if start in best else ():
                if (cost := self._cost(lower[start:end])) is not None:
                    option = (best[start][0] + cost, [*best[start][1], hump[start:end]])
                    best[end] = min(best.get(end, option), option)
        words = best.get(len(hump), (0.0, [hump]))[1]
        # Microelectronics is one word; a lost space shows in a joining word, or in sheer length.
        joined = any(word.lower() in (*_JOINERS, *_CO_LTD) for word in words[1:]) or words[0] in _JOINERS
        return words if joined or len(hump) > 17 else [hump]

    def _cost(self, word: str) -> float | None:
        if word in _JOINERS or word in _CO_LTD:
            return _JOINER_COST
        if len(word) < 4 or word in STOP_WORDS or self._count(word) < _KNOWN:
            return None
        return _LOG_WORDS - math.log(self._count(word))
