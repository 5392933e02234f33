"""Words inside chunks, cut by jieba with the caller's word counts in place of its own dictionary."""

import warnings
from collections.abc import Callable, Iterable
from typing import NamedTuple

from webon.names.chunker import NAME, Chunk
from webon.names.numbers import chinese_numbers

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import jieba

_LONGEST_WORD = 8
_TOTAL_COUNT = 200_000


class Word(NamedTuple):
    start: int
    end: int
    text: str  # simplified
    label: str


class _Counts:
    """What jieba asks of its prefix dictionary, answered on demand."""

    def __init__(self, count: Callable[[str], float]) -> None:
        self.get = count

    def __contains__(self, text: str) -> bool:
        return len(text) <= _LONGEST_WORD

    def __getitem__(self, text: str) -> float:
        return self.get(text)


class Segmenter:
    def __init__(self, count: Callable[[str], float], total: float = _TOTAL_COUNT) -> None:
        self._jieba = jieba.Tokenizer()
        self._jieba.FREQ, self._jieba.total, self._jieba.initialized = _Counts(count), total, True

    def cut(self, key: str) -> list[str]:
        """The words of simplified text. A number stays whole."""
        words, done = [], 0
        for start, end, _, _ in chinese_numbers(key):
            words += [*self._jieba.cut(key[done:start], HMM=False), key[start:end]]
            done = end
        return [*words, *self._jieba.cut(key[done:], HMM=False)]

    def words(self, key: str, chunks: Iterable[Chunk]) -> list[Word]:
        """The words of a chunked name. A brand is never split."""
        words = []
        for start, end, label in chunks:
            for text in [key[start:end]] if label == NAME else self.cut(key[start:end]):
                words.append(Word(start, start + len(text), text, label))
                start += len(text)
        return words
