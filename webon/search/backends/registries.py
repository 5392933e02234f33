"""What the registries have in common: when a record is ours, and when its other name is English."""

import re

from webon.names.english import exact_key, unaccented
from webon.names.normalize import name_key, normalize, other_script
from webon.search.protocol import Snippet

# Filers and bots fill the English field with pinyin, which the Chinese word for the kind of body gives away.
_PINYIN_KEYWORD = re.compile(
    "(?:gongsi|hehuo|jituan|yinhang|daxue|xueyuan|xuexiao|zhongxue|xiaoxue|yiyuan|yanjiusuo|yanjiuyuan"
    "|xiehui|xuehui|jijinhui|weiyuanhui|shiwusuo|hezuoshe|chubanshe|bowuguan|tushuguan)$"
)
_QUALIFIER = re.compile(r"\s+\(([^()]*)\)$")


def same_name(listed: str | None, name: str) -> bool:
    return bool(listed) and name_key(listed or "") == name_key(name)


def both_scripts(name: str) -> list[str]:
    """For the services that match characters as they are written."""
    return list(dict.fromkeys([name, other_script(name)]))


def is_english(text: str) -> bool:
    """Whether the text is in Latin letters and is no letter-for-letter reading of a Chinese name."""
    letters = [char for char in unaccented(text) if char.isalpha()]
    return bool(letters) and all(map(str.isascii, letters)) and not _PINYIN_KEYWORD.search(exact_key(text))


def without_qualifier(english: str, name: str) -> str:
    """Drop a bracket that only tells entries apart, "(China)", but keep one that the Chinese name has too."""
    qualifier = _QUALIFIER.search(english)
    if qualifier and ("(" not in normalize(name) or qualifier[1].split(" ")[-1].islower()):
        return english[: qualifier.start()]
    return english


def statement(url: str, chinese: str, english: str) -> Snippet:
    return Snippet(url, chinese, f"{chinese}（{english}）", stated=english)
