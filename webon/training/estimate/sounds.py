"""Iterative training of the pinyin-to-letter model (Huang et al. 2003, section 2.2)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from string import ascii_lowercase

from webon.model.sounds import GAP, Costs, cost_grid, letters_of
from webon.model.storage import write_json
from webon.names.pinyin import syllables

# The share of the candidates, best first, that each round trusts to be transliterations.
_TRUSTED_SHARES = (0.3, 0.4, 0.5, 0.6, 0.65, 0.7)
_ALPHABET = ascii_lowercase + GAP
_PSEUDOCOUNT = 0.1  # set by hand; a letter staying itself gets one more
_ADDED = 1 + _PSEUDOCOUNT * len(_ALPHABET)


def train_sounds(candidates: Iterable[tuple[str, str]], folder: Path) -> None:
    """Learn from pairs of which only some are transliterations, starting from plain edit distance."""
    spelled = {(letters_of("".join(syllables(zh))), letters_of(en)) for zh, en in candidates}
    # Plain pinyin would teach only that every letter stays itself.
    pairs = sorted(
        (pinyin, english) for pinyin, english in spelled if pinyin and english != pinyin and english
    )
    costs: Costs = {a: {b: float(a != b) for b in _ALPHABET} for a in _ALPHABET}
    for share in _TRUSTED_SHARES:
        graded = sorted(
            pairs, key=lambda pair: cost_grid(pair[0], pair[1], costs)[-1][-1] / len("".join(pair))
        )
        costs = _estimate(edit for pair in graded[: int(share * len(pairs))] for edit in _edits(*pair, costs))
    letters = Counter(ascii_lowercase + "".join(english for _, english in pairs))
    chance = {letter: round(-math.log(count / letters.total()), 3) for letter, count in letters.items()}
    write_json(folder / "sounds.json", {"costs": costs, "chance": chance})


def _edits(pinyin: str, english: str, costs: Costs) -> Iterator[tuple[str, str]]:
    grid = cost_grid(pinyin, english, costs)
    i, j = len(pinyin), len(english)
    while i or j:
        if i and j and grid[i][j] == grid[i - 1][j - 1] + costs[pinyin[i - 1]][english[j - 1]]:
            i, j = i - 1, j - 1
            yield pinyin[i], english[j]
        elif i and grid[i][j] == grid[i - 1][j] + costs[pinyin[i - 1]][GAP]:
            i -= 1
            yield pinyin[i], GAP
        else:
            j -= 1
            yield GAP, english[j]


def _estimate(edits: Iterable[tuple[str, str]]) -> Costs:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for sound, letter in edits:
        counts[sound][letter] += 1
    # An insertion competes with every other step, a substitution only with its own letter's.
    totals = {sound: counts[sound].total() for sound in ascii_lowercase}
    totals[GAP] = sum(totals.values()) + counts[GAP].total()
    return {
        sound: {
            letter: round(
                -math.log((counts[sound][letter] + _PSEUDOCOUNT + (sound == letter)) / (total + _ADDED)), 3
            )
            for letter in _ALPHABET
        }
        for sound, total in totals.items()
    }
