"""What is learned from loose sources: word translations from titles and registers, and Cantonese readings."""

import re
from collections import Counter, defaultdict
from pathlib import Path

from webon.model.model1 import train_model1
from webon.model.storage import StoredMap, write_json
from webon.names.anatomy import dissect
from webon.names.english import content_words, strip_legal_form, unaccented
from webon.names.normalize import HAN, fold, normalize
from webon.names.pinyin import readings
from webon.training.corpus import Pairs, general_segmenter

# One syllable as Hong Kong spells it.
_CANTONESE = re.compile(
    r"(ch|ts|sh|sz|kw|ng|[fhklmnpstwy])?(aa?|ai|au|ee?|ei|eu|i|iu|oo?|oi|ou|ue?|ui|ah)(ng|[mnptk])?"
)
_LEAST_COUNT = 2  # a pair seen once would only be a row of its file
_LEAST_SHARE, _LEAST_CHANCE, _RIVAL_SHARE = 0.08, 0.02, 0.4  # set by hand


def train_background(terms: Pairs, folder: Path) -> None:
    """Count the word pairs that Model 1 links in both directions, in entries of several words."""
    entries = sorted({entry for zh, en in terms if (entry := _tokenized(zh, en))})
    chinese, english = [zh for zh, _ in entries], [en for _, en in entries]
    forward, backward = (
        train_model1(chinese, english, floor=_LEAST_CHANCE),
        train_model1(english, chinese, floor=_LEAST_CHANCE),
    )
    links: dict[str, Counter[str]] = defaultdict(Counter)
    for sources, targets in entries:
        choices = [_likeliest(sources, backward.get(word, {})) for word in targets]
        for source in sources:
            row = forward.get(source, {})
            own = [
                word for word, best in zip(targets, choices, strict=True) if best == source and word in row
            ]
            own = [word for word in own if row[word] > _RIVAL_SHARE * max(row[other] for other in own)]
            is_romanized = len(own) == len(source) > 1 and all(map(_CANTONESE.fullmatch, own))
            if (
                not is_romanized
                and 0 < len(own) <= min(2, len(source))
                and " ".join(own) in " ".join(targets)
            ):
                links[source][" ".join(own)] += 1
    seen = Counter(word for sources in chinese for word in sources)
    table = {
        source: [
            (target, round(count / (seen[source] + 1), 3))
            for target, count in row.most_common(4)
            if count >= _LEAST_COUNT and count >= _LEAST_SHARE * seen[source]
        ]
        for source, row in links.items()
        if HAN.match(source)
    }
    StoredMap.write(folder / "background", {source: row for source, row in table.items() if row})


def _likeliest(words: tuple[str, ...], chances: dict[str, float]) -> str:
    return max((word for word in words if word in chances), key=chances.__getitem__, default="")


def _tokenized(chinese: str, english: str) -> tuple[tuple[str, ...], tuple[str, ...]] | None:
    words = content_words(strip_legal_form(unaccented(english).lower())[0])[0]
    if len(words) < 2:
        return None
    key = fold(dissect(normalize(chinese)).stem)
    parts = key.split("·") if "·" in key else general_segmenter().cut(key)
    return (tuple(parts), tuple(words)) if len(parts) > 1 else None


def train_cantonese(register: Pairs, folder: Path) -> None:
    """Read characters off company names that open with two Cantonese syllables."""
    openings = []
    for chinese, english in register:
        chars, words = fold(chinese[:2]), english.lower().split()[:2]
        if len(words) == 2 and all(map(HAN.match, chars)) and all(map(_CANTONESE.fullmatch, words)):
            openings.append(list(zip(chars, words, strict=False)))
    counts = Counter(pair for opening in openings for pair in opening)
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for first, second in openings:
        # A reading is trusted when its neighbour's is common. Registers come sorted and cut short,
        # so first words are a skewed sample and count for less.
        for (char, word), neighbour, weight in ((first, second, 1), (second, first, 10)):
            if counts[neighbour] > 2:
                votes[char][word] += weight * (1 if word in readings(char) else 3)
    spellings = {
        char: [word.title() for word, n in row.most_common(3) if 5 * n > max(row.values())]
        for char, row in votes.items()
        if max(row.values()) > 5
    }
    write_json(folder / "cantonese.json", spellings)
