"""Tests of the words round a possible place. All take folded text."""

from functools import cache

from webon.names.tables import word_set


def words(kind: str) -> frozenset[str]:
    return word_set("divisions/words", kind)


def opens(kind: str, text: str, at: int) -> bool:
    """Whether a word of this kind begins here."""
    return text.startswith(_by_first_character(kind).get(text[at : at + 1], ()), at)


def cuts(kind: str, text: str, at: int) -> bool:
    """Whether a place that ended here would break a word of this kind."""
    return any(
        text.endswith(before, 0, at) and text.startswith(after, at)
        for before, after in _by_character_before(kind).get(text[at - 1], ())
    )


@cache
def _by_first_character(kind: str) -> dict[str, tuple[str, ...]]:
    index: dict[str, tuple[str, ...]] = {}
    for word in words(kind):
        index[word[0]] = (*index.get(word[0], ()), word)
    return index


@cache
def _by_character_before(kind: str) -> dict[str, list[tuple[str, str]]]:
    index: dict[str, list[tuple[str, str]]] = {}
    for word in words(kind):
        before, _, after = word.partition("|")
        index.setdefault(before[-1], []).append((before, after))
    return index
