"""What people put into a cell besides one Chinese name: markup, line wraps, further names, its English."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from webon.names.anatomy import PARENT_KEYWORDS, dissect, final_keyword
from webon.names.divisions import place_chain
from webon.names.english import LEGAL_WORDS, plain_words
from webon.names.glossed_bodies import glossed_names
from webon.names.markup import without_markup
from webon.names.normalize import HAN, HAN_RANGES, MAX_NAME_LENGTH, fold, normalize
from webon.names.patterns import lazy_pattern
from webon.names.tables import mapping, word_set
from webon.names.terms import has_head_noun, head_words, last_word, term_words
from webon.names.well_known import group_brands, known_body

_PLAIN = lazy_pattern(f"[{HAN_RANGES}()（）]+")
_GAP = re.compile(r"\s*[;；、,，/／|｜]\s*|\s+")
_OPENING, _CLOSING = "(（[【", ")）]】"
_WORDS = (
    r"[A-Za-zÀ-ɏＡ-Ｚａ-ｚ](?:[^\u2e80-\u9fff\uf900-\ufaff\U00020000-\U0003ffff()（）]|[(（][ -'*-~]+[)）])*"
)
_PARTING = r"[\s/／|｜;；,，、:：–—-]"
_BRACKETED_ENGLISH = lazy_pattern(rf"\s*[(（]\s*(?:英文(?:名称?|名稱)?[:：]\s*)?({_WORDS})[)）]\s*$")
_ENGLISH_AFTER = lazy_pattern(rf"(?<=[^\x00-\u024f])({_PARTING}*)({_WORDS})$")
_ENGLISH_BEFORE = lazy_pattern(rf"^({_WORDS})(?:[(（](.+)[)）]\s*$)?")
_BRANCH = re.compile("(?:[分支](?:行|公司|部|所|校|会)|店|代表处|办事处|营业部)$")
_SHORTEST_LONE_WORD = 3


class Cell(NamedTuple):
    """All as the user wrote it, less markup."""

    text: str  # the first name with its English
    name: str  # the first Chinese name, on one line
    english: str = ""
    further_names: tuple[str, ...] = ()


@lru_cache(maxsize=256)
def read_cell(written: str) -> Cell:
    if _PLAIN.fullmatch(written) or len(written) > MAX_NAME_LENGTH:  # the second is refused anyway
        return Cell(written, written)
    text = without_markup(written)
    first, *others = list(_names(text)) or [text]
    chinese, english = _parted(first)
    further = tuple(_unwrapped(_parted(other)[0]) for other in others)
    return Cell(first, _unwrapped(chinese), " ".join(english.split()), further)


def _unwrapped(name: str) -> str:
    """A line wrap leaves a space in English, and nothing beside Chinese."""

    def joint(gap: re.Match[str]) -> str:
        neighbours = name[gap.start() - 1 : gap.start()] + name[gap.end() : gap.end() + 1]
        return " " if neighbours.isascii() else ""

    return re.sub(r"\s*[\n\r\t]\s*", joint, name)


def _parted(text: str) -> tuple[str, str]:
    """The Chinese, and English that translates it. Latin letters inside a name (TCL科技, 云溪KTV) stay."""
    if (match := _BRACKETED_ENGLISH.search(text)) and len(match[1]) >= _SHORTEST_LONE_WORD:
        chinese, english = text[: match.start()], match[1]
        if HAN.search(chinese):
            return chinese, english
    if match := _ENGLISH_AFTER.search(text):
        chinese, english = text[: match.start()], match[2]
        is_apart = match[1] or _key(chinese).endswith("公司")
        if _is_english_name(english) or (
            is_apart and len(english) >= _SHORTEST_LONE_WORD and _is_whole(chinese)
        ):
            return chinese, english
    if match := _ENGLISH_BEFORE.match(text):
        english, chinese = match[1], match[2] or text[match.end() :]
        is_apart = re.search(r"[\n\t/／|｜;；]\s*$", english) or (match[2] and _is_whole(chinese))
        stands_alone = (
            HAN.match(chinese) and not _BRANCH.search(_key(chinese)) and _key(chinese) not in _bare_endings()
        )
        if stands_alone and (is_apart or (_is_english_name(english) and _is_whole(chinese))):
            return chinese, re.sub(f"{_PARTING}+$", "", english)
    return text, ""


def _is_english_name(text: str) -> bool:
    words = plain_words(text)
    if LEGAL_WORDS.issuperset(words):
        return False
    return len(words) > 2 or (len(words) == 2 and (has_head_noun(text.title()) or words[-1] in LEGAL_WORDS))


def _names(text: str) -> Iterator[str]:
    gaps = [gap for gap in _GAP.finditer(text) if not _is_in_brackets(text, gap.start())]
    start = 0
    for gap in gaps:
        left, mark = text[start : gap.start()], unicodedata.normalize("NFKC", gap[0]).strip()
        # The next name is judged up to a gap that is surely no line wrap.
        end = next((one.start() for one in gaps if one.start() > gap.start() and one[0].strip()), len(text))
        right = text[gap.end() : end]
        if not HAN.search(left):
            start = start if left.strip() else gap.end()
        elif (mark and gap.end() == len(text)) or _are_two(_parted(left)[0], right, mark, text):
            yield left
            start = gap.end()
    if HAN.search(text[start:]):
        yield text[start:]


def _is_in_brackets(text: str, at: int) -> bool:
    return sum(map(text[:at].count, _OPENING)) > sum(map(text[:at].count, _CLOSING))


def _are_two(left: str, right: str, mark: str, text: str) -> bool:
    if not HAN.search(right):
        return False
    if mark in (";", "、"):  # but in 教育、科技工作部 the two words share a head
        return mark == ";" or _is_whole(left) or not _has_head(_key(text))
    if not _is_whole(left):
        return False
    following = _key(_parted(re.split(r"\s", right)[0])[0])
    return may_stand_alone(following, _key(left)) or may_stand_alone(_key(_parted(right)[0]), _key(left))


def may_stand_alone(key: str, before: str) -> bool:
    """Whether this is a body of its own, and not the rest of a wrapped name: 医学院, 无锡分行, 有限公司."""
    if key.endswith("医院") and before.endswith(("医学院", "医科大学", "医学部")):
        return False
    if known_body(key) or key in group_brands():
        return True
    if _BRANCH.search(key) or key.startswith(("附", "第", "(")) or "附属" in key:
        return False
    anatomy, keyword = dissect(key), final_keyword(key)
    if key in _bare_endings() or anatomy.stem in _bare_endings():
        return False
    if anatomy.legal_form or keyword == "公司":
        return bool(dissect(before).legal_form) or bool(place_chain(key))
    if (
        place_chain(key)
        and keyword in PARENT_KEYWORDS
        and not keyword.endswith(("研究院", "研究所", "委员会"))
    ):
        return True
    own = key.removesuffix(last_word(key, head_words()))
    is_named = len(own) > 1 and own not in term_words()
    return keyword in word_set("keywords", "sovereign") and is_named


def _is_whole(text: str) -> bool:
    key = _key(text)
    is_listed = known_body(key) or key in group_brands() or key in mapping("abbreviations")
    return bool(is_listed or glossed_names(key)) or _has_head(key)


def _has_head(key: str) -> bool:
    head = last_word(re.sub(r"\([^()]*\)$", "", key), head_words()) or final_keyword(key)
    is_term = len(last_word(key, term_words())) > len(head)
    return bool(dissect(key).legal_form) or (bool(head) and len(key) > max(len(head), 2) and not is_term)


def _bare_endings() -> set[str]:
    return {*mapping("legal_forms"), "公司", "集团", "控股", "股份", "责任公司", "中国", "集团公司", "总公司"}


def _key(text: str) -> str:
    return fold(normalize(text))
