"""Name pairs made ready for alignment: both sides taken apart, and filers' capitals evened out."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property

from webon.model.phrases import ROMANIZED_KINDS, Kind, Phrase
from webon.names import cedict
from webon.names.anatomy import Anatomy, dissect, final_keyword, inner_keyword_ends
from webon.names.english import content_words, exact_key, stem, strip_legal_form, title_case
from webon.names.normalize import HAN, fold, normalize
from webon.names.segmenter import Segmenter, general_tokenizer

_LONGEST_NAME = 40
_VOWEL = re.compile("[^b-df-hj-np-tv-xz]")
_MOST_WORDS = 24

Pairs = list[tuple[str, str]]


@dataclass
class AlignedSpan:
    """A Chinese stretch and the English words that translate it; none if it goes untranslated."""

    start: int
    end: int
    first: int
    last: int  # exclusive
    kind: Kind


@dataclass
class Example:
    name: str
    written: str  # the English as it came
    anatomy: Anatomy
    key: str
    words: list[str]
    glues: list[str]  # the function words before each word
    links: list[AlignedSpan] = field(default_factory=list)  # in Chinese order
    is_literal: bool = False  # a translation that nobody is known to use

    def english(self, first: int, last: int) -> str:
        if first >= last:
            return ""
        text = self.words[first]
        for glue, word in zip(self.glues[first + 1 : last], self.words[first + 1 : last], strict=True):
            text += f"{glue} {word}" if glue[:1] in (",", "") else f" {glue} {word}"
        return text

    @property
    def whole_english(self) -> str:
        return self.english(0, len(self.words))

    def phrase(self, link: AlignedSpan) -> Phrase:
        source = self.key[link.start : link.end]
        target = self.english(link.first, link.last)
        if link.kind in ROMANIZED_KINDS:
            target = title_case(target.lower())
        return Phrase(link.start, link.end, source, target, link.kind)

    @cached_property
    def stems(self) -> tuple[str, ...]:
        return tuple(stem(word.lower()) for word in self.words)

    @cached_property
    def inside_keywords(self) -> set[int]:
        """Offsets where no link may begin or end. 科学院 may part, as "Academy of Social Sciences" does."""
        ends = (*inner_keyword_ends(self.key), len(self.key))
        return {end - 1 for end in ends if final_keyword(self.key[:end])[1:] not in ("", "学院")}

    @property
    def is_complete(self) -> bool:
        """Whether the links account for everything on both sides."""
        chinese = sum(link.end - link.start for link in self.links)
        english = sum(link.last - link.first for link in self.links)
        return chinese == len(self.key) and english == len(self.words)


def prepare(pairs: Pairs, literal: Pairs | None = None) -> list[Example]:
    real, pairs = len(pairs), pairs + (literal or [])
    forms = _usual_forms(english for _, english in pairs)
    examples: dict[tuple[str, str], Example] = {}
    for number, (chinese, english) in enumerate(pairs):
        name = normalize(chinese)
        if not HAN.search(name) or HAN.search(english) or len(name) > _LONGEST_NAME:
            continue
        anatomy = dissect(name)
        key = fold(anatomy.stem)
        words, glues = content_words(
            _english_stem(english, key.endswith("公司"), "合伙" in anatomy.legal_form)
        )
        if 0 < len(words) <= _MOST_WORDS:
            words = [forms.get(word.lower()) or _plain_form(word) for word in words]
            glues = [_plain_glue(glue) for glue in glues]
            example = Example(name, english, anatomy, key, words, glues, is_literal=number >= real)
            examples.setdefault((key, exact_key(example.whole_english)), example)
    return list(examples.values())


def _english_stem(english: str, ends_in_company: bool, is_partnership: bool) -> str:
    text = unicodedata.normalize("NFKC", english).replace("’", "'")
    text = re.sub(r"\([^()]*\)", " ", text)
    if not text.isupper():
        text = re.sub(r",\s*[A-Z]{2,}\s*$", "", text)
    if is_partnership:
        text = re.sub(r"(?i)[\s,]+(?:(?:limited )?partnership|l\.?l?\.?p\.?)\s*$", "", text)
    text, legal_form = strip_legal_form(text.strip())
    if ends_in_company:
        return f"{text} {'Company' if re.search(r'(?i)co(?!rp)', legal_form) else 'Corporation'}"
    return text


def _plain_form(word: str) -> str:
    is_initials = not _VOWEL.search(word.lower()) and word.lower() not in ("st", "ng", "dr", "mt")
    return word.upper() if is_initials else title_case(word.lower())


def _plain_glue(glue: str) -> str:
    words = glue.split()
    if "and" in words:
        return "and"
    if "," in words:
        return ","
    return glue if glue == "of the" else glue.removesuffix(" the")


def _usual_forms(names: Iterable[str]) -> dict[str, str]:
    """Each word's commonest spelling in names that are written in mixed case."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for name in names:
        if not name.isupper() and not name.islower():
            for word in content_words(name)[0]:
                shouted = word.isupper() and len(word) > 4 and "." not in word
                seen[word.lower()][title_case(word.lower() if shouted else word)] += 1
    usual = {word: forms.most_common(1)[0][0] for word, forms in seen.items()}
    return {word: form for word, form in usual.items() if _VOWEL.search(word)}


@cache
def general_segmenter() -> Segmenter:
    """Jieba's own word counts, limited to short or dictionary words: for use before a lexicon exists."""
    counts, total = general_tokenizer().FREQ, general_tokenizer().total

    def count(word: str) -> float:
        if len(word) < 3:
            return float(counts.get(word, 0))
        is_word = word in cedict.headwords() and (len(word) == 3 or not final_keyword(word))
        return max(counts.get(word, 0), 3) if is_word else 0

    return Segmenter(count, total)
