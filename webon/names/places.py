"""Places: the conventional spellings first, then CC-CEDICT's."""

from functools import cache, lru_cache

from webon.names import cedict
from webon.names.anatomy import DIVISIONS
from webon.names.normalize import fold
from webon.names.pinyin import romanize
from webon.names.tables import mapping, rows


@lru_cache(maxsize=16384)
def english_places(word: str) -> tuple[str, ...]:
    """A place's English names without "Province" or "County"; empty if the word is no known place."""
    key = fold(word)
    if conventional := mapping("places").get(key) or (key[-1:] in "省市" and mapping("places").get(key[:-1])):
        return (conventional,)
    names = cedict.place_names(word) if word in cedict.headwords() or key in cedict.headwords() else ()
    if names and len(key) == 2 and key[1] in DIVISIONS and len(names[0]) < len(romanize(word)) - 1:
        return (romanize(word),)  # one syllable never stands alone: 单县 is Shanxian
    return names


def is_place(word: str) -> bool:
    return bool(english_places(word))


def opens_with_chinese_place(name: str) -> bool:
    """A place counts as Chinese if its English name is its pinyin or a conventional spelling."""
    openings = (name[:length] for length in (2, 3, 4))
    return any(romanize(word) in english_places(word) and fold(word) not in countries() for word in openings)


@cache
def countries() -> dict[str, tuple[str, str]]:
    """Each country's English name and its adjective."""
    return {chinese: (noun, adjective) for chinese, noun, adjective in rows("countries")}
