"""A Chinese tagger's names, mended for uses where a missed or cut-off name costs more than a spare one."""

import re
from functools import cache

from webon.names.normalize import HAN_RANGES, fold
from webon.names.tables import mapping
from webon.names.terms import term_words
from webon.text.tagging import gazetteer
from webon.text.tagging.edges import bodies_in
from webon.text.tagging.spans import TYPES, Name, overlap
from webon.text.tagging.tagger import Tagging
from webon.text.tagging.words import segment, vocabulary

# The probability at which a stretch that the tagger passed over is a name after all. Less will do for one
# that CC-CEDICT lists, and for an organization that runs from a tagged place to a word such as 医院.
# Both are set by hand.
_LIKELY = 0.3
_PLAUSIBLE = 0.05
_COMMON = 2000  # occurrences in jieba's corpus
_BRACKETS = str.maketrans("（）", "()")
_DATELINE = re.compile(r"[\d一二三四五六七八九十]日(?:电(?![力子信气视影商])|讯)")
_TRADE = re.compile(f"[{HAN_RANGES}]{{2,10}}?(?=(?:股份)?有限|合伙企业)")
_SENTENCE_MARK = re.compile("[，。；！？]")
# The rest of a name that was cut at a bracketed place: 云溪|（中国）网络技术有限公司.
_BRACKETED_COMPANY = re.compile(
    rf"\([{HAN_RANGES}]{{2,4}}\)[^\W\d的是在与和及]{{0,12}}?(?:有限(?:责任)?公司|合伙企业(?:\(\w{{2,4}}合伙\))?)"
)


def whole_names(text: str, tagging: Tagging) -> list[Name]:
    key = fold(text).translate(_BRACKETS)
    names: list[Name] = []
    for name in sorted(_with_suspected(key, tagging)):
        if names and name.start < names[-1].end:
            names[-1] = names[-1]._replace(end=max(name.end, names[-1].end))
        elif end := _registered_end(key, name):
            names.append(Name(name.start, end, "ORG"))
        else:
            names.append(_without_title(key, name))
    return [part for name in names for part in _parts(key, name) if not _is_spurious(key, part)]


def _registered_end(key: str, name: Name) -> int:
    """Where a legal form ends that only brackets and trade words part from the name; 0 if none does."""
    tail = _legal_tail().match(key, name.end) or _BRACKETED_COMPANY.match(key, name.end)
    trade = None if tail else _TRADE.match(key, name.end)
    if trade and all(word in term_words() for word in segment(trade[0])):
        tail = _legal_tail().match(key, trade.end())
    return tail.end() if tail else 0


def _parts(key: str, name: Name) -> list[Name]:
    if dateline := _DATELINE.match(key, max(0, name.start - 1)):  # 8月9|日电: NEC is 日电 too
        name = name._replace(start=max(name.start, dateline.end()))
    text = key[name.start : name.end]
    if len(text) < 2 and dateline:
        return []
    if name.type != "ORG" or " " in text:
        return [name]
    return [Name(name.start + start, name.start + end, "ORG") for start, end in bodies_in(text)]


def _is_spurious(key: str, name: Name) -> bool:
    text = key[name.start : name.end]
    if _SENTENCE_MARK.search(text):
        return True
    if name.type == "PER":
        return len(text) == 1 and text not in gazetteer.surnames()
    if text in gazetteer.chinese_names():
        return False
    # 美国公司 is any company in the country, and 际社会 is the end of a phrase whose first word was cut.
    is_any_company = text.endswith("公司") and gazetteer.chinese_names().get(text[:-2]) == "NAME-LOC"
    counts = vocabulary().counts
    cuts_a_word = name.start > 0 and counts.get(key[name.start - 1 : name.start + 1], 0) > _COMMON
    return is_any_company or (cuts_a_word and not counts.get(text[:2]))


def _with_suspected(key: str, tagging: Tagging) -> list[Name]:
    names, tokens = tagging.names, tagging.tokens
    keywords = tuple(word for word in gazetteer.ORGANIZATION_ENDINGS if len(word) > 1)
    suspected = [(tagging.probabilities(*span), span) for span in tagging.suspected()]
    for chances, (first, end) in sorted(suspected, key=lambda item: -sum(item[0])):
        name = Name(tokens[first].start, tokens[end - 1].end, TYPES[chances.index(max(chances))])
        text, chance = key[name.start : name.end], sum(chances)
        rivals = [other for other in names if overlap(other, name)]
        if not rivals:
            listed = gazetteer.chinese_names().get(text)
            if len(text) > 1 and chance >= (_PLAUSIBLE if listed in TYPES else _LIKELY):
                names = [*names, name._replace(type=listed) if listed in TYPES else name]
        elif name.type == "ORG" and chance >= _PLAUSIBLE and text.endswith(keywords):
            place, *others = rivals
            if not others and place.type == "LOC" and place.start == name.start and place.end + 2 < name.end:
                names = [*(other for other in names if other != place), name]
    return names


def _without_title(key: str, name: Name) -> Name:
    text = key[name.start : name.end]
    has_title = name.type == "PER" and len(text) > 2 and text[-2:] in gazetteer.word_class("honorific")
    return name._replace(end=name.end - 2) if has_title else name


@cache
def _legal_tail() -> re.Pattern[str]:
    forms = "|".join(map(re.escape, sorted(mapping("legal_forms"), key=len, reverse=True)))
    place = rf"(?:\([{HAN_RANGES}]{{2,4}}\))?"
    return re.compile(rf"{place}(?:集团|控股)?{place}(?:{forms})(?:\(\w{{2,4}}合伙\))?")
