"""What the English tagger sees of each token."""

import re
from functools import lru_cache

from webon.names.english import unaccented
from webon.text.tagging import gazetteer
from webon.text.tagging.spans import Span, places

_TOKEN = re.compile(
    r"(?:[A-Za-z]\.){2,}"  # U.S.
    r"|\b(?:[A-Z]|Mrs?|Ms|Dr|St|Mt|Jr|Sr|Co|Inc|Ltd|Corp|Prof|Gen|Sen|Rep|Gov)\."
    r"|['’]s\b|[^\W_]+(?:(?:['’](?!s\b)|&)[^\W_]+)*|\S"
)
_LINKS = frozenset({"of", "for", "and", "the", "de", "du", "da", "van", "von", "al", "bin", "&", "-"})
_OPENINGS = frozenset('^"“‘.:?!')
_CUES = ("title", "calendar", "PER", "LOC", "ORG", "OTHER")
_HEADLINE_SHARE = 0.85  # of long words with capitals; set by hand


def english_tokens(text: str) -> list[Span]:
    return [Span(*match.span()) for match in _TOKEN.finditer(text)]


class EnglishFeatures:
    tokens = staticmethod(english_tokens)

    def __call__(self, text: str, tokens: list[Span]) -> dict[int, list[str]]:
        """The features of the tokens that could be in a name or beside one, by their places."""
        words = [unaccented(text[start:end]).replace("’", "'") or "?" for start, end in tokens]
        listed = gazetteer.english_finder().marks(words)
        lower = ["^", "^", *(word.lower() for word in words), "^", "^"]
        shape = ["^", "^", *(_describe(word)[0] for word in words), "^", "^"]
        style = _style(words)
        in_run = _run_features(words)

        # Passing over the words far from any capital saves two thirds of the time.
        capitals = (index for index, word in enumerate(words) if style == "L" or word != lower[index + 2])
        chosen = {near for index in capitals for near in range(max(index - 1, 0), min(index + 2, len(words)))}

        rows = {}
        for index in sorted(chosen):
            at, word = index + 2, words[index]
            opens = lower[at - 1] in _OPENINGS
            row = [
                f"w={lower[at]}",
                f"w-1={lower[at - 1]}",
                f"w+1={lower[at + 1]}",
                f"s={shape[at]}{style}{'^' if opens else ''}",
                f"s-1={shape[at - 1]}|{shape[at]}",
                f"s+1={shape[at]}|{shape[at + 1]}",
                f"d={listed[index]}",
            ]
            if not word.islower():
                row += [
                    f"w-2={lower[at - 2]}",
                    f"w+2={lower[at + 2]}",
                    f"d^={listed[index]}{shape[at]}{opens}",
                ]
            rows[index] = [*row, *_describe(word)[1], *in_run[index]]
        return rows


@lru_cache(maxsize=100_000)
def _describe(word: str) -> tuple[str, list[str]]:
    """A word's shape, with how common it is in lower case, and its features that need no context."""
    if not word[0].isalpha():
        return "0" if word[0].isdigit() else word[0], []
    lower, vocabulary = word.lower(), gazetteer.english_vocabulary()
    count = vocabulary[lower] or vocabulary[re.sub("(?:s|ed|ing|ly)$", "", lower)] // 2
    common = sum(count >= bound for bound in (1, 4, 30))
    if word.islower():
        return f"x{min(common, 1)}", []
    case = _case_of(word)
    own = [f"end2={lower[-2:]}", f"end3={lower[-3:]}", f"end4={lower[-4:]}", f"start={lower[:3]}"]
    own += [f"part={gazetteer.english_name_parts().get(word)}{common}", f"cue={_cue(lower)}"]
    return f"{case}{common}", [*own, f"length={case}{min(len(word), 6)}"]


def _case_of(word: str) -> str:
    if word.endswith("."):
        return "X."
    if word.isupper():
        return "XX"
    return "Xx" if word.istitle() else "xX"


@lru_cache(maxsize=100_000)
def _cue(lower: str) -> str:
    return next((kind for kind in _CUES if lower in gazetteer.word_class(kind)), "")


def _style(words: list[str]) -> str:
    """Capitals say little in a headline, and their absence says little in text that has none."""
    long = [word for word in words if len(word) > 3 and word.isalpha()]
    capitalized = sum(word[0].isupper() for word in long)
    if len(long) > 3 and capitalized > _HEADLINE_SHARE * len(long):
        return "H"
    return "L" if all(word == word.lower() for word in words) else ""


def _mark(word: str, opens_sentence: bool) -> str:
    """X for a word whose capital suggests a name, l for one that can link two such words."""
    if not word[0].isupper():
        return "l" if word in _LINKS else " "
    is_common = _describe(word)[0][-1] != "0" and word.istitle() and word not in gazetteer.english_names()
    return " " if _cue(word.lower()) == "title" or word == "I" or (opens_sentence and is_common) else "X"


def _run_features(words: list[str]) -> list[list[str]]:
    """Each word in a run of capitalized words learns how the run starts and ends, and its context."""
    rows: list[list[str]] = [[] for _ in words]
    lower = ["^", *(word.lower() for word in words), "^", "^"]
    marks = "".join(_mark(word, lower[index] in _OPENINGS) for index, word in enumerate(words))
    for run in re.finditer("X+", marks):
        start, end = run.span()
        parts = gazetteer.english_name_parts()
        shared = [
            f"first={lower[start + 1]}",
            f"last={lower[end]}",
            f"before={lower[start]}",
            f"after={lower[end + 1]}",
            f"cues={_cue(lower[start + 1])}|{_cue(lower[end])}|{min(end - start, 2)}",
            f"round={_cue(lower[start])}|{_cue(lower[end + 1])}",
            f"parts={parts.get(words[start])}|{parts.get(words[end - 1])}|{min(end - start, 3)}",
        ]
        for index, place in enumerate(places(end - start), start):
            rows[index] += [*shared, f"run={place}{min(end - start, 4)}"]
    for run in re.finditer("X+(?:l{1,2}X+)+", marks):
        start, end = run.span()
        cues = "|".join(sorted({_cue(word) for word in lower[start + 1 : end + 1]}))
        link = lower[marks.index("l", start) + 1]
        for index, place in enumerate(places(end - start), start):
            rows[index].append(f"linked={place}{marks[index]}{link}{cues}")
    return rows
