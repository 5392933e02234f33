"""Whether an encyclopedia's entry is about an organization, and whether about the one asked for."""

import re
from collections.abc import Iterable

from webon.names.anatomy import MINISTRIES, PARENT_KEYWORDS, dissect
from webon.names.normalize import name_key
from webon.names.tables import word_set

# These end the names of buildings, tissues and ideas as often.
_VAGUE = {"中心", "组织", "联盟"}
_HEADS = tuple(
    word
    for word in sorted(word_set("keywords", "organization") | PARENT_KEYWORDS | MINISTRIES)
    if len(word) > 1 and word not in _VAGUE
)
_BODY = (
    f"(?:{'|'.join(_HEADS)}|企业|[造产应营售发行务包厂]商|机构|机关|部门|单位|团体|社团|法人|政党|院校|学府|高校"
    "|智库|媒体|球队|球会|车队|乐团|剧团|财团|[工药车]厂|连锁店|超市"
    "|(?:国际|政府间?|政治|[营盈牟]利|民间|社会|群众|慈善|军事|合作|性)组织)"
)
_DEFINITION = re.compile("(?:是|(?<=,)为|为(?=一[家所间个]))([^,;]*)")
_DEFINES_BODY = re.compile(f"^(?!指|一[种类]).*{_BODY}(?:之一)?$")
# Only categories that are sets of bodies: one named after a body also holds its products and buildings.
_CATEGORY = re.compile(
    f"年(?:成立|建立|创立|创建|创办|设立|开业)的.*{_BODY}$|:总部(?:位于|设于|在)"
    "|(?:上市公司|高等院校|政党|政府机构|组成部门)$"
)
_ENGLISH_BODY = re.compile(
    r"\b(?:academy|administration|agency|airline|association|authority|bank|bureau|business|chain|club"
    r"|college|commission|committee|company|conglomerate|corporation|council|court|department|enterprise"
    r"|federation|firm|foundation|hospital|institute|institution|laboratory|library|(?:auto)?maker"
    r"|manufacturer|ministry|museum|newspaper|observatory|organi[sz]ation|party|publisher|retailer|school"
    r"|society|subsidiary|team|union|university|broadcaster|research cent(?:er|re))\b",
    re.IGNORECASE,
)
_ENGLISH_OTHER = re.compile(r"\b(?:film|novel|book|series|album|song|game|(?:metro|railway) station|type)$")
_ENGLISH_HEAD_END = re.compile(r"[,;(]| (?:of|in|at|on|by|for|from|with|that|which|\w+ed (?:in|by|at|to))\b")
_ASIDE = re.compile(r"\([^()]*\)")
_FULL_NAME = "(?:全称|全名|正式名称|公司名称|注册名称|法定名称)[为是:]?"
_COMPANY = re.compile("(?:有限|责任|股份|集团|总)公司|株式会社")
# All else that a title leaves out, be it a trade, a place or 集团, may mark another member of the group.
_FILLERS = ("", "技术", "科技")


def is_organization(title: str, lead: str, categories: Iterable[str]) -> bool:
    """By a Chinese article's title, opening and categories. What shows no sign of being one is not."""
    if lead.lstrip().startswith("《"):  # a book or film, whatever it is called
        return False
    definition = _DEFINITION.search(_without_asides(_first_sentence(lead)))
    kind = definition[1] if definition else ""
    if _DEFINES_BODY.search(kind) or any(_CATEGORY.search(name_key(one)) for one in categories):
        return True
    return _is_named_as_body(title) and not kind.startswith(("指", "一种", "一类", "一部"))


def is_described_as_organization(name: str, description: str) -> bool:
    """By a Chinese name and a short English description, such as "electronics company in Beijing"."""
    head = _ENGLISH_HEAD_END.split(description)[0].strip()
    if _ENGLISH_OTHER.search(head):
        return False
    return has_english_body_word(head.rpartition(" ")[2]) or _is_named_as_body(name)


def has_english_body_word(text: str) -> bool:
    return bool(_ENGLISH_BODY.search(text))


def is_same_body(name: str, title: str, lead: str) -> bool:
    """Whether the article that `name` redirects to is its own, and not a parent's or a successor's."""
    key, sentence = name_key(name), _first_sentence(lead)
    if re.search(f"(?:^|^[^,(]*[,(]{_FULL_NAME}){re.escape(key)}(?:[(,;)是为]|$)", sentence):
        return True
    subject = _DEFINITION.split(sentence)[0]
    if _COMPANY.search(subject):  # it gives a legal name, and not ours
        return False
    anatomy, short = dissect(key), _without_asides(name_key(title))
    if not anatomy.legal_form or anatomy.asides or anatomy.afterword:
        return False
    return any(anatomy.stem == short.removesuffix("公司") + filler for filler in _FILLERS)


def _is_named_as_body(name: str) -> bool:
    key = _without_asides(name_key(name))
    return bool(dissect(key).legal_form) or (
        key.endswith(_HEADS) and (key not in _HEADS or key in MINISTRIES)
    )


def _first_sentence(lead: str) -> str:
    return name_key(lead.partition("。")[0])


def _without_asides(text: str) -> str:
    while (shorter := _ASIDE.sub("", text)) != text:
        text = shorter
    return text
