"""Taiwan's customary romanization."""

import re
from functools import cache

from webon.names.pinyin import join_syllables, syllables
from webon.names.tables import mapping


@cache
def _convert(syllable: str) -> str:
    table = mapping("wade_giles")
    parts = re.fullmatch("([zcs]h|[b-df-hj-np-tw-z]?)(.+)", syllable)
    if syllable in table or not parts:
        return table.get(syllable, syllable)
    return table.get(f"{parts[1]}-", parts[1]) + table.get(f"-{parts[2]}", parts[2])


def wade_giles(text: str) -> str:
    """One capitalized word a character: 正新 is Cheng Hsin."""
    return " ".join(join_syllables([_convert(syllable)]) for syllable in syllables(text))
