"""Cutting words with jieba, by its own dictionary or by the caller's word counts."""

import sys
import warnings
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

from webon.names.chunker import Chunk, Label
from webon.names.numbers import chinese_numbers

# jieba tries to import pkg_resources, which takes ten times as long as the rest, and does as well without.
_hides_pkg_resources = sys.modules.setdefault("pkg_resources", None) is None  # type: ignore[arg-type]
try:
    with warnings.catch_warnings(action="ignore"):
        import jieba
finally:
    if _hides_pkg_resources:
        del sys.modules["pkg_resources"]

_LONGEST_WORD = 8
_TOTAL_COUNT = 200_000


class Word(NamedTuple):
    start: int
    end: int
    text: str  # simplified
    label: Label


class _Counts:
    """What jieba asks of its prefix dictionary, answered on demand."""

    def __init__(self, count: Callable[[str], float]) -> None:
        self.get = count

    def __contains__(self, text: str) -> bool:
        return len(text) <= _LONGEST_WORD

    def __getitem__(self, text: str) -> float:
        return self.get(text)


def _tokenizer(counts: Any, total: float) -> Any:
    """Filled here, since jieba's own start-up logs and leaves a cache in the system's temporary folder."""
    tokenizer = jieba.Tokenizer()
    tokenizer.FREQ, tokenizer.total, tokenizer.initialized = counts, total, True
    return tokenizer


@cache
def general_tokenizer() -> Any:
    """A jieba tokenizer with its own dictionary, whose counts are in `FREQ`."""
    return _tokenizer(*jieba.Tokenizer.gen_pfdict(jieba.Tokenizer().get_dict_file()))


def word_classes() -> dict[str, str]:
    """The part-of-speech tags of jieba's dictionary: nr for people, ns for places."""
    with jieba.Tokenizer().get_dict_file() as file:
        fields = file.read().decode().split()
    shared: dict[str, str] = {}
    return {word: shared.setdefault(tag, tag) for word, tag in zip(fields[::3], fields[2::3], strict=True)}


class Segmenter:
    def __init__(self, count: Callable[[str], float], total: float = _TOTAL_COUNT) -> None:
        self._jieba = _tokenizer(_Counts(count), total)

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
            for text in [key[start:end]] if label == Label.NAME else self.cut(key[start:end]):
                words.append(Word(start, start + len(text), text, label))
                start += len(text)
        return words
