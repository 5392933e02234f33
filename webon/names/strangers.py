"""Names that are not a Chinese organization's, and that pinyin would get wrong without a word."""

import re

from webon.names import cedict
from webon.names.anatomy import final_keyword
from webon.names.divisions import division_named
from webon.names.normalize import HAN, fold
from webon.names.pinyin import join_syllables, romanize, syllables
from webon.names.tables import word_set, word_tuple
from webon.names.terms import head_words, last_word, term_words
from webon.names.variants import is_japanese_form, standard_characters
from webon.names.well_known import group_brands, known_body

_KANA, _HANGUL = re.compile("[ぁ-ゖァ-ヺ]{2}|々"), re.compile("[가-힣]")
_READ_AS_CHINESE = (
    "this looks like a {0} name, but its characters were read as Chinese; check the {0} reading"
)
_PERSON = "this looks like a person's name, and webon names organizations"


def stranger_warning(name: str) -> str:
    """For a normalized name that webon had to build; empty if nothing is amiss."""
    key = fold(standard_characters(name))
    if _is_person(key):
        return _PERSON
    if _HANGUL.search(name) or _is_marked(key, "korean"):
        return _READ_AS_CHINESE.format("Korean")
    if _KANA.search(name) or _is_marked(key, "japanese") or _has_japanese_form(name):
        return _READ_AS_CHINESE.format("Japanese")
    return ""


def personal_name(name: str) -> str:
    """A Chinese person's name in pinyin, surname first; empty for anything else."""
    key = fold(name)
    surname = _surname(key)
    if not (surname and len(key) - len(surname) < 3 and _is_person(key)) or key.endswith(_honorifics()):
        return ""
    return f"{romanize(name[: len(surname)])} {join_syllables(syllables(name[len(surname) :]))}"


def _surname(key: str) -> str:
    return next((one for one in (key[:2], key[:1]) if one in word_set("chinese_words", "surname")), "")


def _honorifics() -> tuple[str, ...]:
    return word_tuple("text_words", "honorific")


def _has_japanese_form(name: str) -> bool:
    return standard_characters(name) != name and any(map(is_japanese_form, name))


def _is_marked(key: str, country: str) -> bool:
    forms = word_tuple("chinese_words", f"{country} form")
    is_chinese_firm = key.endswith("有限公司") or key.startswith("朝鲜族")
    opens = key.startswith(word_tuple("chinese_words", country)) and not is_chinese_firm
    return opens or key.startswith(forms) or key.endswith(forms)


def _is_person(key: str) -> bool:
    if key.endswith(_honorifics()) and 2 < len(key) < 6:
        return bool(_surname(key))
    if known_body(key) or key in group_brands() or len(final_keyword(key)) > 1:
        return False
    if "·" in key:
        return all(map(HAN.match, key.replace("·", ""))) and not last_word(key, head_words())
    surname = _surname(key)
    given = key[len(surname) :]
    if not (surname and 0 < len(given) < 3 and all(map(HAN.match, given))):
        return False
    is_word = key in cedict.headwords() and not cedict.is_person(cedict.entries(key)[0])
    is_shop = given[-1] in "记氏店厂行社馆局所院站村镇乡县区市街路" or (
        len(given) > 1 and (given in term_words() or given in head_words())
    )
    return not (is_word or is_shop or division_named(key))
