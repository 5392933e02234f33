"""What a page's layout says: where our name stands by itself, and whose English a stretch is offered as."""

import re
from enum import Enum
from typing import NamedTuple

from webon.extract.sentences import narrowed
from webon.names.anatomy import KEYWORDS, dissect
from webon.names.normalize import HAN, HAN_RANGES, fold, name_pattern
from webon.names.places import is_place
from webon.names.tables import any_of, word_set
from webon.search.protocol import Snippet

_H = f"[{HAN_RANGES}]"
_HEADS = "|".join(sorted(word for word in KEYWORDS if len(word) > 1))
_FREE_BEFORE, _FREE_AFTER = word_set("chinese_words", "before"), word_set("chinese_words", "after")
_LONGER = re.compile(
    rf"(?:\({_H}{{2,6}}\))?[{HAN_RANGES}0-9]{{0,18}}?(?:{_HEADS}|[系部局处科所院会社馆站厂室])"
)
_ONLY_LEGAL_FORM = re.compile("(?:股份)?(?:有限)?(?:责任)?公司")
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
_OTHER_NAME = re.compile(rf"[{HAN_RANGES}()0-9]{{2}}(?:{_HEADS}|{_H}[系局所院社厂])(?:\({_H}{{2,6}}\))?$")
_NAME_FIELD = re.compile(rf"(?:名称|中文名|全称){_FILLER}({_H}[{HAN_RANGES}()]{{3,40}})")
_ALIAS = re.compile(rf"简称[为是]?{_FILLER}{_H}{{2,10}}$")
_RELATIVE = re.compile(
    "(?:[母子分总]|股东|控股|关联方?|保荐|承销商|主管|合作|供应商|客户)(?:机构|单位|人)?的?$"
)
_MARKER = re.compile(r"(?<![0-9])([0-9]{1,2}|[¹²³⁴⁵⁶⁷⁸⁹])[\s.、:()]*$")
_PLAIN_DIGITS = str.maketrans("¹²³⁴⁵⁶⁷⁸⁹", "123456789")
_CUT_BEFORE = re.compile(r"(?:\.{3}|…) ?(?:(?:of|and|for|&) )?$")
_CUT_AFTER = re.compile(r"(?:\.,)?(?:[ ,]*(?:of|and|for|&|the)\b)*[ ,(-]*(?:\.{3}|…)")
_REACH = 60
_FIELD_REACH = 600
_LONGEST_SNIPPET = 20_000  # far above any real one; it bounds the time that a freak can take


class Tie(Enum):
    """How a sentence is attached to a Chinese name."""

    NONE = "in running text"
    BRACKET = "in brackets after the name"
    LABEL = "labelled as its English name"
    FIELD = "a labelled field of its record"
    LINE = "on the next line"
    BESIDE = "right after the name"
    BEFORE = "right before the name"
    FORMER = "labelled as a former name"
    OTHER = "belongs to something else"


STRONG_TIES = (Tie.BRACKET, Tie.LABEL, Tie.FIELD)


class Mention(NamedTuple):
    start: int
    end: int
    left: str  # characters before it that may belong to a longer name
    right: str  # the rest of a longer name that it opens
    marker: int  # its number in a list, or 0

    @property
    def stands_alone(self) -> bool:
        return not self.left and not self.right


class Layout:
    def __init__(self, snippet: Snippet, name: str) -> None:
        self.snippet = snippet
        repeats_title = snippet.title.strip() in snippet.text[: len(snippet.title) + 10]
        self.original = snippet.text if repeats_title else f"{snippet.title}\n\n{snippet.text}"
        if len(self.original) > _LONGEST_SNIPPET:
            self.original = f"{self.original[:_LONGEST_SNIPPET]}..."
        self.text = narrowed(self.original)
        self._key = fold(self.text)
        self._has_legal_form = bool(dissect(name).legal_form)
        self.mentions = [self._mention(*match.span()) for match in name_pattern(name).finditer(self._key)]
        self._by_end = {mention.end: mention for mention in self.mentions}
        self.is_titled = bool(name_pattern(name).fullmatch(fold(narrowed(snippet.title.strip()))))

    def _mention(self, start: int, end: int) -> Mention:
        key = self._key
        before = re.search(f"{_H}{{1,6}}$", key[max(0, start - 6) : start])
        left = before[0] if before and before[0][-1] not in _FREE_BEFORE else ""
        right = ""
        if not self._has_legal_form and (legal_form := _ONLY_LEGAL_FORM.match(key, end)):
            end = legal_form.end()
        if key[end : end + 1] not in _FREE_AFTER and (longer := _LONGER.match(key, end)):
            right = longer[0]
        elif (campus := re.match(rf"\(({_H}{{2,4}})\)", key[end : end + 6])) and is_place(campus[1]):
            right = campus[0]
        return Mention(start, end, left, right, self.marker_before(start))

    def marker_before(self, position: int) -> int:
        match = _MARKER.search(self._key[max(0, position - 7) : position])
        return int(match[1].translate(_PLAIN_DIGITS)) if match else 0

    def nearest(self, start: int, end: int) -> tuple[Mention, int]:
        """The mention closest to a stretch, one that stands alone if there is any, and its distance."""
        distances = ((one, max(one.start - end, start - one.end, 0)) for one in self.mentions)
        return min(distances, key=lambda item: (bool(item[0].right), item[1]))

    def tie(self, start: int, end: int) -> tuple[Tie, Mention | None]:
        """How the English between two offsets is attached, and to which mention."""
        offset = max(0, start - _REACH)
        before = self._key[offset:start]
        label = _LABEL.search(before)
        if _FORMER_LABEL.search(
            before[: label.start() + 2] if label else before[-12:]
        ) and not self._by_end.get(start):
            return (Tie.FORMER, self.nearest(start, end)[0]) if label else (Tie.OTHER, None)
        if not label and _SHORT_LABEL.search(before[-20:]):
            return Tie.OTHER, None
        opening = before[: label.start()] if label else before
        subject = _TRAILING_FILLER.sub("", opening, count=1)
        gap = opening[len(subject) :]
        closed = self._by_end.get(offset + len(subject) + 1)  # a name that ends in a bracket
        if mention := closed or self._by_end.get(offset + len(subject)):
            kind = (
                Tie.LABEL if label else Tie.LINE if "\n" in gap else Tie.BRACKET if "(" in gap else Tie.BESIDE
            )
            return kind, mention
        names_another = _OTHER_NAME.search(subject + ")" * gap.startswith(")")) and not _ALIAS.search(subject)
        if (
            names_another
            and (label or gap.strip(" )")[-1:] in ("(", ":") or not gap.strip())
            and "\n" not in gap
        ):
            return Tie.OTHER, None
        if label and _RELATIVE.search(opening):
            return Tie.OTHER, None
        if label:
            return self._field_owner(offset + label.start())
        if names_another and gap.strip(" )") == "\n" and self._is_whole_line(offset + len(subject)):
            return Tie.OTHER, None
        return self._tie_to_following(end)

    def _is_whole_line(self, end: int) -> bool:
        line = self._key[max(0, end - _REACH) : end].rpartition("\n")[2].strip()
        return all(HAN.match(char) or char in "()" for char in line)

    def _field_owner(self, position: int) -> tuple[Tie, Mention | None]:
        """A field belongs to the last name given as a field or as a heading of its own."""
        earlier = [one for one in self.mentions if one.end <= position and not one.right]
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
        if any(_OTHER_NAME.search(text) and len(text) > 3 for text in named):
            return Tie.OTHER, None
        return Tie.FIELD, earlier[-1]

    def _tie_to_following(self, end: int) -> tuple[Tie, Mention | None]:
        following = re.match(rf"[.\s]{{0,3}}(\(?)({_H}[{HAN_RANGES}]*)", self._key[end : end + _REACH])
        if following:
            for mention in self.mentions:
                fills_bracket = following[1] and mention.end == end + following.end(2)
                if (fills_bracket or mention.start == end + following.start(2)) and not mention.right:
                    return Tie.BEFORE, mention
            if (
                following[1]
                and _OTHER_NAME.search(following[2])
                and not following[2].startswith(("简称", "以下"))
            ):
                return Tie.OTHER, None
        return Tie.NONE, None

    def is_cut_before(self, start: int) -> bool:
        return bool(_CUT_BEFORE.search(self.text[max(0, start - 12) : start]))

    def is_cut_after(self, end: int) -> bool:
        return bool(_CUT_AFTER.match(self.text, end))

    def passage(self, start: int, end: int) -> str:
        """The page's own words round a stretch, with the Chinese name too even where it stands far off."""
        mention, distance = self.nearest(start, end)
        spans = sorted([(start, end), (mention.start, mention.end)])
        if distance < 100:
            spans = [(spans[0][0], spans[1][1])]
        return " ... ".join(self.original[max(0, a - 20) : b + 30].strip() for a, b in spans)
