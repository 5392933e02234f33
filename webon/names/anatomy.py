"""The parts of a Chinese name that rules alone can find: legal form, branch, brackets and region."""

import re
from dataclasses import dataclass
from functools import lru_cache

from webon.names.divisions import place_chain
from webon.names.normalize import fold, is_traditional
from webon.names.tables import any_of, rows, word_set
from webon.names.terms import head_words, last_word, term_words

REGIONS = ("cn", "hk", "tw")
DIVISIONS = word_set("keywords", "division")
CONJUNCTIONS = word_set("chinese_words", "conjunction")
OPTIONAL_WORDS = CONJUNCTIONS | word_set("chinese_words", "optional")
PARENT_KEYWORDS = word_set("keywords", "parent")
MINISTRIES = word_set("keywords", "ministry")
KEYWORDS = PARENT_KEYWORDS | MINISTRIES | word_set("keywords", "keyword")

_LEGAL_FORMS = {row[0]: dict(zip(REGIONS, row[1:], strict=True)) for row in rows("legal_forms")}
_LEGAL_FORM = re.compile(f"(?<=.)({'|'.join(map(re.escape, _LEGAL_FORMS))})((?:\\([^()]*\\))?)$")
INNER_LEGAL_FORM = re.compile("(?<=..)(?:有限(?:责任)?|股份|[总分支]|集团)公司|(?<=....)公司(?![治法律])")
_BRACKETS = re.compile(r"\(([^()]*)\)")
_REGION_CUES = {
    region: re.compile(r"^{0}|\({0}\)".format(any_of("chinese_words", region))) for region in ("hk", "tw")
}


@dataclass(frozen=True)
class Anatomy:
    stem: str  # the name without its legal form and brackets, in the script it was written in
    asides: tuple[tuple[int, str], ...]  # bracketed text, with its offset in the stem
    legal_form: str  # simplified
    afterword: str  # bracketed text after the legal form
    region: str  # "" where the name does not show it
    region_is_certain: bool
    is_company: bool  # by its legal form, or because it reads like a company's name without one

    @property
    def english_legal_form(self) -> str:
        return _LEGAL_FORMS[self.legal_form][self.region or "cn"] if self.legal_form else ""


@lru_cache(maxsize=256)
def dissect(name: str, region: str | None = None) -> Anatomy:
    """Take a normalized name apart."""
    legal_form = afterword = ""
    body = name
    if ending := _LEGAL_FORM.search(fold(name)):
        body, legal_form, afterword = name[: ending.start()], ending[1], name[ending.end(1) :].strip("()")
    stem, asides = "", []
    for index, piece in enumerate(_BRACKETS.split(body)):
        if index % 2 == 0:
            stem += piece.replace("(", "").replace(")", "")
        elif piece:
            asides.append((len(stem), piece))
    if not any(map(str.isalnum, stem)):  # nothing but brackets or a legal form: take the name as it stands
        stem, asides, legal_form, afterword = re.sub("[()]", "", name), [], "", ""
    shown, certain = (region, True) if region else _region(name, legal_form)
    return Anatomy(
        stem,
        tuple(asides),
        legal_form,
        afterword,
        shown,
        certain,
        bool(legal_form) or _reads_as_company(stem),
    )


def _reads_as_company(stem: str) -> bool:
    """So that 杭州云溪科技 is named as 杭州云溪科技有限公司 is."""
    key = fold(stem)
    head, term = last_word(key, head_words()), last_word(key, term_words())
    if len(head) >= len(term) or final_keyword(key)[1:]:
        return key.endswith(("集团", "控股", "银行")) and bool(place_chain(stem))
    return len(term) > 1 and len(key) - len(term) > 1 and not final_keyword(key)


def _region(name: str, legal_form: str) -> tuple[str, bool]:
    key, traditional = fold(name), is_traditional(name)
    for region, cue in _REGION_CUES.items():
        if cue.search(key):
            return region, traditional
    if not traditional:
        return "cn", False
    return {"股份有限公司": "tw", "(股)公司": "tw", "有限公司": "hk"}.get(legal_form, ""), False


def final_keyword(key: str) -> str:
    """The longest keyword that the simplified text ends with, or ""."""
    return last_word(key[-3:], KEYWORDS)


def inner_keyword_ends(key: str) -> list[int]:
    """Offsets where a parent's name could end and a unit's begin."""
    ends = []
    for end in range(3, len(key) - 1):
        keyword = final_keyword(key[:end])
        before = key[: end - len(keyword)]
        named = keyword in PARENT_KEYWORDS and len(before) >= 2
        ministry = key[end - 3 : end] in MINISTRIES and not key[end:].startswith("重点")
        if (named or ministry) and key[end] not in CONJUNCTIONS:
            ends.append(end)
    return ends
