"""Finding a listed place at a point in a name. The place before it settles the doubtful ones."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from webon.names.divisions.division import Division, Level
from webon.names.divisions.gazetteer import Place, places_by_stem
from webon.names.divisions.spelling import generic_english, peoples_pattern
from webon.names.divisions.words import cuts, opens, words

_LONGEST_STEM = 8


class PlaceMatch(NamedTuple):
    place: Place
    start: int
    suffix: str
    level: Level

    @property
    def end(self) -> int:
        return self.start + len(self.place.stem) + len(self.suffix)

    @property
    def division(self) -> Division:
        suffix = self.suffix
        if suffix == "区" and self.level == Level.PROVINCE:
            suffix = "自治区"
        elif suffix == "镇" and self.place.is_taiwanese:
            suffix = "乡"  # both are officially townships
        return Division(self.start, self.end, self.place.name, generic_english(suffix), self.level, True)


def listed_at(name: str, text: str, start: int, parent: PlaceMatch | None) -> PlaceMatch | None:
    """The listed place that begins here and can follow `parent`. `text` is the name folded."""
    fitting = [mention for mention in mentions(text, start) if _fits(mention, text, parent)]
    return max(fitting, key=lambda mention: rank(mention, name != text, parent)) if fitting else None


def rank(mention: PlaceMatch, is_traditional: bool, parent: PlaceMatch | None = None) -> tuple[int, ...]:
    """Longest first; then the one inside the parent, the one with this very suffix, the largest."""
    place = mention.place
    is_inside = parent is not None and _contains(parent, place)
    suits_script = bool(mention.suffix) and place.is_mainland != is_traditional  # 连江县 against 連江縣
    return mention.end, is_inside, mention.suffix == place.suffix, suits_script, -place.level


def mentions(text: str, start: int) -> Iterator[PlaceMatch]:
    """Every reading of the text from here as a listed place, with its suffix and without."""
    index = places_by_stem()
    for end in range(start + 1, min(len(text), start + _LONGEST_STEM) + 1):
        if places := index.get(text[start:end]):
            written = match[0] if (match := _suffix().match(text, end)) else ""
            for place in places:
                if written and (level := _level_with(place, written)):
                    yield PlaceMatch(place, start, written, level)
                if len(place.stem) > 1 and not (place.suffix == "旗" and place.stem[-1] in "左右前中后"):
                    yield PlaceMatch(place, start, "", place.level)


@cache
def _suffix() -> re.Pattern[str]:
    peoples = peoples_pattern()
    return re.compile(f"(?:{peoples})?(?:自治[区州县旗]|[区县])|特别行政区|[地新林矿特]区|[省市旗盟州镇乡]")


def _level_with(place: Place, suffix: str) -> Level | None:
    """The level of a place written with this suffix, which may be an earlier or shorter one than its own."""
    if suffix == place.suffix:
        return place.level
    if len(place.stem) == 1:
        return None
    if "自治" in place.suffix and suffix[-1] == place.suffix[-1] and suffix[0] not in "地新林矿特":
        return place.level  # 恩施州, 广西自治区
    if place.level == Level.PROVINCE:
        return place.level if suffix in ("省", "特区") and place.suffix != "市" else None
    if place.level == Level.PREFECTURE and suffix in ("市", "地区", "盟"):
        is_capital = place.code.endswith("01") or not place.is_mainland  # 武汉地区 is only the Wuhan area
        is_league = place.code.startswith("15")
        return place.level if {"市": True, "地区": not is_capital, "盟": is_league}[suffix] else None
    if place.level == Level.PREFECTURE:
        return (Level.COUNTY if place.is_mainland else place.level) if suffix == "县" else None
    if suffix in ("镇", "乡"):
        return Level.TOWNSHIP if place.is_taiwanese else None
    return Level.COUNTY if suffix in ("市", "县", "区") or suffix.endswith("自治县") else None


def _contains(parent: PlaceMatch, place: Place) -> bool:
    # A former division is filed under its province where its city has changed.
    is_former = place.code.endswith("/") and parent.place.code.startswith(place.code[:-1])
    return is_former or place.code.startswith(parent.place.code)


def _fits(mention: PlaceMatch, text: str, parent: PlaceMatch | None) -> bool:
    place, end = mention.place, mention.end
    if (parent and mention.level <= parent.level) or cuts("whole", text, end):
        return False
    is_inside = parent is not None and _contains(parent, place)
    if place.is_minor and not is_inside:
        return not parent and place.is_taiwanese and mention.suffix == place.suffix and len(place.stem) > 1
    if not mention.suffix:
        return _fits_bare(mention, text, parent, is_inside)
    if _suffix_opens_next(mention, text):
        return False
    if is_inside:
        return True
    if parent and place.is_mainland != parent.place.is_mainland:
        return False
    if mention.suffix != place.suffix:
        is_doubtful = parent is not None or (place.stem in words("word") and mention.suffix != "县")
        return not is_doubtful or opens("local", text, end)
    return len(place.stem) > 1 or place.suffix != "区" or opens("local", text, end)  # 城区, 东区


def _suffix_opens_next(mention: PlaceMatch, text: str) -> bool:
    """Whether the suffix belongs to the next word instead: 济南|市中区, 台北|市立."""
    if mention.place.is_taiwanese:
        # After a district, 立 more often opens a school's own name: 北投区|立农国民小学.
        is_founder = not mention.place.is_minor or opens("public", text, mention.end + 1)
        return is_founder and text.startswith("立", mention.end)
    if mention.suffix != mention.place.suffix and text.startswith("立", mention.end):
        return True  # 新北市立 is not Changzhou's 新北区
    return mention.suffix == "市" and any(
        other.suffix == "区" and other.place.stem[1:] and _contains(mention, other.place)
        for other in mentions(text, mention.end - 1)
    )


def _fits_bare(mention: PlaceMatch, text: str, parent: PlaceMatch | None, is_inside: bool) -> bool:
    stem, end = mention.place.stem, mention.end
    if parent and not is_inside:
        return False  # 上海大同 is a brand
    if opens("local", text, end) or end == len(text):
        return True
    if stem in words("word"):
        return False
    if mention.level < Level.COUNTY:
        return bool(parent) or stem not in words("brand")
    if opens("trade", text, end + 1) and not opens("trade", text, end) and text[end] not in "新市县区":
        return False  # the start of a longer brand: 深圳市宝安泰科技
    is_in_own_city = parent is not None and (parent.place.suffix != "省" or mention.place.suffix != "区")
    return stem not in words("brand") or is_in_own_city
