"""What the words and brackets round a stretch of English say about whose name it is."""

import re
from collections.abc import Sequence
from itertools import pairwise

from webon.extract.page.mentions import Mention, is_organization
from webon.extract.page.ties import Block, Stretch, Tie
from webon.names.english import LEGAL_WORDS, STOP_WORDS
from webon.names.normalize import HAN_RANGES
from webon.names.patterns import lazy_pattern
from webon.names.tables import any_of

_H = f"[{HAN_RANGES}]"
_FILLER = r"[\s:：,()\[\]【】“”\"'|*#=、-]*"
_OWNER, _ENGLISH, _NAME, _OTHER, _FORMER = (
    any_of("labels", kind) for kind in ("owner", "english", "name", "other", "former")
)
_LABEL = re.compile(
    rf"{_OWNER}*(?:{_ENGLISH}{_NAME}?|英译名?"
    rf"|(?i:english(?: name)?)(?=\s*:))(?:\(如有\))?[为是]?{_FILLER}$"
)
_SHORT_LABEL = re.compile(rf"{_OTHER}(?:\(如有\))?[为是]?{_FILLER}$")
_FORMER_LABEL = re.compile(rf"{_FORMER}{_ENGLISH}?{_NAME}?[为是]?{_FILLER}$")
_TRAILING_FILLER = re.compile(f"{_FILLER}$")
_NAME_FIELD = lazy_pattern(rf"(?:名称|中文名|全称){_FILLER}({_H}[{HAN_RANGES}()]{{3,40}})")
_ALIAS = lazy_pattern(rf"简称[为是]?{_FILLER}{_H}{{2,10}}$")
_RELATIVE = re.compile(
    "(?:[母子分总]|股东|控股|关联方?|保荐|承销商|主管|合作|供应商|客户)(?:机构|单位|人)?的?$"
)
_SUBJECT = lazy_pattern(rf"{_H}(?:{_H}|[0-9]|\({_H}{{2,8}}\))*$")
_ACRONYM = "[A-Z][A-Z&0-9/]{1,10}[A-Z0-9][a-z]?"
_GLOSS = lazy_pattern(
    rf"(?P<close>[.)]{{0,2}})[\s*”\"]{{0,4}}(?:\({_ACRONYM}\)[\s*]{{0,3}})?"
    rf"[(\[]\s*(?:{_ACRONYM}\s*[,;/]\s*"
    rf"|(?i:(?:in |simplified |traditional )?chinese(?: name)?)\s*:\s*)?[“\"「]?"
    rf"(?={_H})"
)
_GLOSSED = lazy_pattern(rf"{_H}(?:{_H}|[0-9A-Z]| ?\n ?|\({_H}[\s{HAN_RANGES}]{{1,8}}\))*")
_WORD = re.compile(r"[A-Za-z][\w'&-]*")
_COPYRIGHT = re.compile(r"(?i:©|\(c\)|copyright)[\s©,0-9-]*$")
_YEARS = re.compile(r"(?:(?:19|20)[0-9]{2}[\s,-]*)+")
_REACH = 60
_FIELD_REACH = 600
_FOOTER_REACH = 100


class Labels:
    def __init__(self, text: str, key: str, mentions: Sequence[Mention]) -> None:
        self._text, self._key, self._mentions = text, key, mentions
        self._by_end = {mention.end: mention for mention in mentions}

    def opening(self, start: int, end: int) -> Stretch | None:
        """The English from `start` that a label or a bracket before it attaches, up to where that ends."""
        tie, mention, owner = self._tie_from_before(start)
        if tie == Tie.NONE:
            return None
        depth = 0
        for at in range(start, end):
            depth += (self._text[at] == "(") - (self._text[at] == ")")
            if depth < 0:
                return Stretch(start, at, tie, mention, owner=owner)
        return Stretch(start, end, tie, mention, owner=owner)

    def _tie_from_before(self, start: int) -> tuple[Tie, Mention | None, str]:
        offset = max(0, start - _REACH)
        before = self._key[offset:start]
        label = _LABEL.search(before)
        if (
            _FORMER_LABEL.search(before[: label.start() + 2] if label else before[-12:])
            and start not in self._by_end
        ):
            nearest = min(self._mentions, key=lambda mention: abs(mention.end - start))
            return (Tie.FORMER, nearest, "") if label else (Tie.OTHER, None, "")
        if not label and _SHORT_LABEL.search(before[-20:]):
            return Tie.OTHER, None, ""
        opening = before[: label.start()] if label else before
        subject = _TRAILING_FILLER.sub("", opening, count=1)
        gap = opening[len(subject) :]
        if gap.startswith(")"):  # a name that ends in a bracket
            subject, gap = subject + ")", gap[1:]
        is_bracket = bool(re.fullmatch(r"[ *”\"]{0,3}\n?[(\[][\s“\"]*", gap))
        if not label and not is_bracket:
            return Tie.NONE, None, ""
        end = offset + len(subject)
        if mention := self._by_end.get(end) or self._by_end.get(end - subject.endswith(")")):
            return Tie.LABEL if label else Tie.BRACKET, mention, ""
        other = found[0] if (found := _SUBJECT.search(subject.replace("\n", ""))) else ""
        if is_organization(other) and not _ALIAS.search(subject) and (is_bracket or "\n" not in gap):
            return Tie.OTHER, None, other
        if not label:
            return Tie.NONE, None, ""
        return (
            (Tie.OTHER, None, "")
            if _RELATIVE.search(opening)
            else (*self._field_owner(offset + label.start()), "")
        )

    def _field_owner(self, position: int) -> tuple[Tie, Mention | None]:
        """A field belongs to the last name given as a field or as a heading of its own."""
        earlier = [one for one in self._mentions if one.end <= position and not one.right]
        if not earlier or position - earlier[-1].end > _FIELD_REACH:
            return Tie.NONE, None
        between = self._key[earlier[-1].end : position]
        lines = [line.strip() for line in between.split("\n")[1:]]
        named = [
            *_NAME_FIELD.findall(between),
            *(line for line in lines if re.fullmatch(f"[{HAN_RANGES}()]+", line)),
        ]
        lead = re.split("[。\n;]", between)
        if len(lead) > 1:
            named += re.findall(f"^{_H}+", lead[-1])
        if any(is_organization(text) for text in named):
            return Tie.OTHER, None
        return Tie.FIELD, earlier[-1]

    def glossed(self, start: int, end: int) -> Stretch | None:
        """The end of the English, if a Chinese name in brackets follows it."""
        endings = (word.end() for word in reversed([*_WORD.finditer(self._text, max(start, end - 40), end)]))
        found = [(at, match) for at in endings if (match := _GLOSS.match(self._text, at))]
        if not found:
            return None
        stop, bracket = found[-1]
        chinese = _GLOSSED.match(self._key, bracket.end())
        assert chinese
        span = (
            self._name_start(start, stop, "公司" in "".join(chinese[0].split())[:-2]),
            bracket.end("close"),
        )
        for mention in self._mentions:
            is_inside = chinese.start() <= mention.start < chinese.end() and not mention.right
            if is_inside and (mention.start == chinese.start() or mention.end >= chinese.end()):
                return Stretch(*span, Tie.BEFORE, mention, Block.GLOSS)
        other = "".join(chinese[0].split())
        if is_organization(other) and not other.startswith(("简称", "以下")):
            return Stretch(*span, Tie.OTHER, block=Block.GLOSS, owner=other)
        return None

    def _name_start(self, start: int, end: int, is_nested: bool) -> int:
        """A name reaches back to a word of the sentence, or to the legal form of an earlier name."""
        words, has_words = [*_WORD.finditer(self._text, start, end)], False
        for word, following in reversed([*pairwise(words)]):
            has_words |= following[0].lower() not in LEGAL_WORDS and following[0] != "Partnership"
            is_prose = word[0].islower() and word[0] not in STOP_WORDS and word[0] not in LEGAL_WORDS
            closes = word[0].lower() in ("ltd", "inc") and has_words and not is_nested
            if is_prose or closes:
                return following.start()
        return start

    def footer(self, start: int, end: int) -> Stretch | None:
        """The holder of a copyright, on a line where our name is the only body."""
        if not _COPYRIGHT.search(self._text, max(0, start - 30), start):
            return None
        left = max(self._key.rfind("\n", 0, start) + 1, start - _FOOTER_REACH)
        line = self._key[left : end + _FOOTER_REACH].partition("\n")[0]
        ours = [one for one in self._mentions if left <= one.start < left + len(line) and one.stands_alone]
        if len(ours) != 1:
            return None
        rest = line[: ours[0].start - left] + " " + line[ours[0].end - left :]
        if any(is_organization(re.sub("版权所有$", "", text)) for text in re.findall(f"{_H}+", rest)):
            return None
        years = _YEARS.match(self._text, start, end)
        return Stretch(years.end() if years else start, end, Tie.BESIDE, ours[0], Block.FOOTER)
