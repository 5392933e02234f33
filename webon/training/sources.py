"""Choosing training material from the looser sources: a company register, term lists and CC-CEDICT."""

import re
from collections.abc import Iterable

from webon.names import cedict
from webon.names.anatomy import final_keyword
from webon.names.normalize import fold, name_key
from webon.names.pinyin import romanize
from webon.training.corpus import Pairs

_MOST_FROM_REGISTER = 4000


def unseen(pairs: Pairs, known: Iterable[str]) -> Pairs:
    """The pairs for other names than the known ones, so that held-out names stay held out."""
    keys = set(map(name_key, known))
    return [(zh, en) for zh, en in pairs if name_key(zh) not in keys]


def organizations_among(terms: Pairs) -> Pairs:
    return [
        (zh, en)
        for zh, en in terms
        if len(zh) > 3
        and "·" not in zh
        and " " in en
        and (len(final_keyword(fold(zh))) > 1 or fold(zh)[-1] in "党军局会馆院所部署团社")
    ]


def translations_among(register: Pairs, cantonese: dict[str, list[str]]) -> Pairs:
    """A sample of the companies whose English name opens with the sound of their Chinese one."""
    related = []
    for zh, en in register:
        words = en.title().split()
        by_character = zip(fold(zh[:2]), words, strict=False)
        if len(words) > 3 and (
            words[0] == romanize(zh[:2]) or all(w in cantonese.get(c, ()) for c, w in by_character)
        ):
            related.append((zh, en))
    return related[:: len(related) // _MOST_FROM_REGISTER + 1]


def cedict_names() -> Pairs:
    """CC-CEDICT's proper nouns with their English names."""
    proper = (word for word, lines in cedict.all_lines().items() if re.search(r" \[[A-Z]", lines))
    simplified = (word for word in proper if cedict.entries(word)[0].simplified == word)
    return [
        (word, name)
        for word in simplified
        for name in cedict.place_names(word)[:1] or cedict.proper_names(word)
    ]
