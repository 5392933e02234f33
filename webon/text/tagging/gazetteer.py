"""What the installed dictionaries, CC-CEDICT and jieba's, know about words and names."""

import re
from collections import Counter
from functools import cache

from webon.names import cedict
from webon.names.english import unaccented
from webon.names.normalize import fold
from webon.names.tables import word_set
from webon.text.tagging.spans import NameMatcher
from webon.text.tagging.words import vocabulary

# A proper noun whose gloss does not say what it is. Most are countries and brands.
UNTYPED = "NAME"
NATIONALITY = "NATIONALITY"
NATIONALITY_ENDINGS = ("人", "语", "文", "族", "裔")
# jieba's word classes are too often wrong to be taken for the kind, but they hint at it.
_JIEBA_KINDS = {"ns": "-LOC", "nr": "-PER", "nrt": "-PER", "nrfg": "-PER", "nt": "-ORG"}

_LIFE_DATES = re.compile(r"\((?:c\. ?)?(?:\d{2,4}(?: BC)?|)-(?:c\. ?)?\d{0,4}(?: BC| AD)?\)")
_PROPER_READING = re.compile(r" \[[A-Z][a-z:]*\d")
_ADJECTIVE = re.compile(r"[A-Z][a-z]+(?:an|ese|ish|nch|[lqn]i)s?")
_GLOSSED_NATIONALITY = re.compile(
    r"/((?:[A-Z][a-z]+ )?[A-Z][a-z]+) \(?(?:person|people|language)(?:[/),]| \()"
)
_GLOSS_WORD = re.compile(r"(?<![A-Za-z'-])[a-z]+(?![\d:'])\b")
ORGANIZATION_ENDINGS, PLACE_ENDINGS = word_set("keywords", "organization"), word_set("keywords", "place")


def word_class(kind: str) -> frozenset[str]:
    return word_set("text_words", kind)


@cache
def _cues() -> dict[str, str]:
    return {word: kind for kind in ("PER", "LOC", "ORG", "OTHER") for word in word_class(kind)}


def kind_of_gloss(gloss: str) -> str:
    cues = _cues()
    if gloss.startswith(("abbr.", "see ", "also ", "CL:")):
        return UNTYPED
    kind = next((cues[word] for word in re.findall("[a-z]+", gloss.lower()) if word in cues), UNTYPED)
    dates = _LIFE_DATES.search(gloss)
    if dates and not cues.keys() & set(gloss[: dates.start()].lower().split()):
        return "PER"
    return kind


def _kind_of_entry(entry: cedict.CedictEntry) -> str:
    word = entry.simplified
    if len(word) > 2 and word.endswith(NATIONALITY_ENDINGS) and not _LIFE_DATES.search(entry.glosses[0]):
        return NATIONALITY
    hint = _JIEBA_KINDS.get(vocabulary().classes.get(word, ""), "")
    return next((kind for kind in map(kind_of_gloss, entry.glosses) if kind != UNTYPED), UNTYPED + hint)


@cache
def _proper_nouns() -> list[tuple[str, str, list[str]]]:
    """Each proper noun of two characters or more, in simplified script, with its kind and English names."""
    nouns = []
    for word, lines in cedict.all_lines().items():
        for entry in cedict.entries(word) if len(word) > 1 and _PROPER_READING.search(lines) else ():
            if entry.is_proper and entry.simplified == word:
                english = dict.fromkeys([*cedict.proper_names(word), *cedict.place_names(word)])
                nouns.append((fold(word), _kind_of_entry(entry), [unaccented(name) for name in english]))
    return nouns


@cache
def chinese_names() -> dict[str, str]:
    """CC-CEDICT's proper nouns with their kinds."""
    return {word: kind for word, kind, _ in reversed(_proper_nouns())}


@cache
def english_names() -> dict[str, str]:
    """The names in CC-CEDICT's glosses, without accents. The commonest Chinese word decides the kind."""
    counts = vocabulary().counts
    nouns = sorted(_proper_nouns(), key=lambda noun: counts.get(noun[0], 0))
    names = {name: kind for _, kind, english in nouns for name in english if kind != NATIONALITY}
    return names | dict.fromkeys(sorted(_nationalities()), NATIONALITY)


def _nationalities() -> set[str]:
    """Words such as Danish, which have a capital and are no names."""
    found = set(_GLOSSED_NATIONALITY.findall("\n".join(cedict.all_lines().values())))
    headings = set()
    for _, kind, english in _proper_nouns():
        if kind == NATIONALITY:
            found.update(filter(_ADJECTIVE.fullmatch, english))
        elif english and "LOC" in kind:
            # A country's gloss often goes on to its adjective: Canada, Canadian.
            place, *others = english
            headings.add(place)
            derived = (name for name in others if name[:3] == place[:3] and len(name) > len(place))
            found.update(filter(_ADJECTIVE.fullmatch, derived))
    # Most others are regular: Egyptian, Australian, Syrians.
    regular = {place + ("n" if place.endswith("a") else "ian") for place in headings if len(place) > 3}
    taken = {name for _, kind, english in _proper_nouns() if kind == "PER" for name in english}
    found |= regular - taken
    return (found | {f"{name}s" for name in found if name.endswith("an")}) - headings


@cache
def english_name_parts() -> dict[str, str]:
    """The kind of name that each capitalized word is alone, or else is most often part of."""
    votes: dict[str, Counter[str]] = {}
    for name, kind in english_names().items():
        for word in name.split():
            votes.setdefault(word, Counter())[kind] += 1
    return {word: english_names().get(word) or kinds.most_common(1)[0][0] for word, kinds in votes.items()}


@cache
def english_vocabulary() -> Counter[str]:
    """How often each word stands in lower case in a gloss: a common word does, a name does not."""
    return Counter(_GLOSS_WORD.findall("\n".join(cedict.all_lines().values())))


@cache
def surnames() -> dict[str, str]:
    """Chinese surnames with the readings they have as surnames: 曾 is Zeng, 单 is Shan."""
    found: dict[str, str] = {}
    for word, lines in cedict.all_lines().items():
        if len(word) <= 2 and (match := re.search(r"/(?:two-character )?surname ([A-Z][a-zü']+)/", lines)):
            found.setdefault(fold(word), match[1])
    return found


@cache
def chinese_finder() -> NameMatcher:
    return NameMatcher(chinese_names())


@cache
def english_finder() -> NameMatcher:
    return NameMatcher(english_names(), " ")
