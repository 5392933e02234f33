"""Finding a zone, township, village or street by its shape. In doubt there is none."""

import re
from functools import cache

from webon.names.divisions.division import Division, Level
from webon.names.divisions.spelling import (
    generic_english,
    generics,
    peoples_pattern,
    pinyin_word,
    pinyin_words,
    street_name,
)
from webon.names.divisions.words import cuts, opens
from webon.names.normalize import HAN_RANGES

_LONGEST_STEM = 5
_REACH = 40  # past any stem with its suffix
_STEM = re.compile(f"(?:(?![省县区的与及暨局])[{HAN_RANGES}])*")
_STREET_END = re.compile("(?<=..)(?:路|大街|大道)$")
_STREET_PARTS = "东西南北中一二三四五六七八九"


def unlisted_at(name: str, text: str, start: int, before: Division | None) -> Division | None:
    """The place that begins here and can follow `before`. `text` is the name folded."""
    if before and not before.generic and text[start : start + 1] in "市镇乡村街路":
        return None  # the suffix of the bare name before, which is then something smaller: 吉隆镇
    cut = start - 1
    while (
        match := _suffix().search(text, cut + 1, start + _REACH)
    ) and match.start() <= start + _LONGEST_STEM:
        cut = match.start()
        if not _STEM.fullmatch(text, start, cut):
            return None
        if any(opens("trade", text, at) for at in range(start, cut - 1)) and not _is_street(text, match):
            return None
        level = generics()[match["kind"]][0]
        level = max(level, Level.COUNTY) if before and before.level > Level.PROVINCE else level
        if (before is None or level > before.level) and _convinces(text, start, match, level, before):
            stem = _spell(name[start:cut], text[start:cut], level)
            return Division(start, match.end(), stem, generic_english(match[0]), level, False)
    return None


@cache
def _suffix() -> re.Pattern[str]:
    kinds = [
        kind for kind, (level, _) in generics().items() if level >= Level.ZONE or kind in ("市", "县", "区")
    ]
    return re.compile(f"(?:{peoples_pattern()}(?=[乡镇]))?(?P<kind>{'|'.join(sorted(kinds, key=len)[::-1])})")


def _is_street(text: str, match: re.Match[str]) -> bool:
    """Streets are named after anything: 建设路, 大学东路."""
    return generics()[match["kind"]][0] == Level.STREET or bool(_STREET_END.search(text, 0, match.start()))


def _convinces(text: str, start: int, match: re.Match[str], level: Level, before: Division | None) -> bool:
    kind, end, length = match["kind"], match.end(), match.start() - start
    if cuts("whole", text, end) or (level != Level.ZONE and _is_ordinary(text, match)):
        return False
    if level == Level.ZONE:
        return length in (0, 2, 3) and (
            before is not None or length > 0 or kind != "新区" or end == len(text)
        )
    shortest = 1 if kind == "大街" and text[start] in "东西南北" else 2
    if length < shortest or _is_part_of_longer(text, match, level):
        return False
    is_confirmed = end == len(text) or opens("follows", text, end)
    after_suffix = before is not None and bool(before.generic)
    if level <= Level.COUNTY:
        if before is not None and opens("local", text, end):
            return length <= 3
        return length == 2 and (kind == "县" or (after_suffix and kind == "区"))
    if level == Level.STREET:
        longest = 5 if text[match.start() - 1] in _STREET_PARTS else 3
        return length <= longest and (is_confirmed or text[end].isdigit() or text[end] == "店")
    if level == Level.VILLAGE:
        in_township = before is not None and before.level == Level.TOWNSHIP
        return length <= 3 and (is_confirmed or (in_township and not opens("trade", text, end)))
    if kind == "街道" or match[0] != kind:
        return length <= 3 or after_suffix or bool(_STREET_END.search(text, start, match.start()))
    if is_confirmed:
        return length <= 3 or after_suffix
    if kind == "乡" and not (before and before.level == Level.COUNTY and before.generic != "City"):
        return False
    # Before a trade the suffix is the end of a brand: 深圳市金永镇科技.
    return before is not None and length <= 3 and not opens("trade", text, end)


def _is_ordinary(text: str, match: re.Match[str]) -> bool:
    return cuts("ordinary", text, match.end()) or (match[0] == "区" and text[match.start() - 1] == "社")


def _is_part_of_longer(text: str, match: re.Match[str], level: Level) -> bool:
    """Whether a suffix follows, so that this one is part of the name: 王村镇, 云中路街道."""
    following = _suffix().match(text, match.end())
    if not following or following[0] == match[0] or cuts("ordinary", text, following.end()):
        return False
    return generics()[following["kind"]][0] > Level.ZONE and (
        level > Level.TOWNSHIP or len(following[0]) == 1
    )


def _spell(stem: str, folded: str, level: Level) -> str:
    if level == Level.STREET:
        return street_name(stem)
    if street := _STREET_END.search(folded):
        return f"{street_name(stem[: street.start()])} {generic_english(street[0])}"
    return pinyin_words(stem) if level == Level.ZONE else pinyin_word(stem)
