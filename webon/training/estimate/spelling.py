"""Training the speller: which letters each character stands for, and a vocabulary of English name words."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import marisa_trie
import numpy as np

from webon.model.speller import COST_STEP, LONGEST_CHUNK, NOT_A_WORD
from webon.model.storage import StoredMap, write_json
from webon.names.english import unaccented
from webon.names.normalize import HAN_RANGES, fold
from webon.names.pinyin import readings

# All set by hand.
_UNSEEN_COST = 9.0  # of letters that a syllable has not stood for
_WORST_COST = 5.5  # a character; past it, a pair is no transliteration
_DISCOUNT = 0.6
_WARM_UP_PAIRS = 25000
_CHUNKS_KEPT = 40
_BONUS_WEIGHT, _BONUS_SMOOTHING = 0.6, 2.0
_LOAN = 0.3  # how much a character borrows from those that sound the same
_FLATTENING = 0.9  # word counts are damped: organizations are named after rarer words than articles are

Weights = dict[str, dict[str, float]]


def train_speller(terms: Sequence[tuple[str, str]], folder: Path) -> None:
    _write_vocabulary(terms, folder)
    pairs = sorted({pair for zh, en in terms for pair in _word_pairs(zh, en)})
    sample = pairs[:: len(pairs) // _WARM_UP_PAIRS + 1]
    weights = _proportional_start(sample)
    for batch in (sample, sample, sample, pairs):
        splits = [(zh, split) for zh, en in batch if (split := _best_split(zh, en, weights))]
        weights = _by_syllable(splits)
    _write_channel(splits, folder)


def _word_pairs(chinese: str, english: str) -> Iterator[tuple[str, str]]:
    words = re.split("[ -]", unaccented(english.split(",")[0]).replace("'", ""))
    parts = re.split("[·-]", fold(chinese))
    if len(parts) == len(words):
        for part, word in zip(parts, words, strict=True):
            if re.fullmatch(f"[{HAN_RANGES}]{{2,9}}", part) and word.isalpha() and word.isascii():
                sounds = [_syllable(char) for char in part]
                if len(part) < len(word) <= 4 * len(part) and word.lower() != "".join(sounds):
                    yield part, word.lower()


def _syllable(char: str) -> str:
    return (readings(char) or ("",))[0]


def _proportional_start(pairs: Sequence[tuple[str, str]]) -> Weights:
    """Count each syllable with the letters at about the same place in the word."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for zh, en in pairs:
        for index, char in enumerate(zh):
            start, end = (round(place * len(en) / len(zh)) for place in (index, index + 1))
            for left in {start, max(0, start - 1), start + 1} if index else {0}:
                for right in {end - 1, end, end + 1} if index + 1 < len(zh) else {end}:
                    if left < right <= len(en):
                        counts[_syllable(char)][en[left:right]] += 1
    return _normalized(counts)


def _by_syllable(splits: Sequence[tuple[str, list[str]]]) -> Weights:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for zh, split in splits:
        for char, letters in zip(zh, split, strict=True):
            counts[_syllable(char)][letters] += 1
    return _normalized(counts)


def _normalized(counts: dict[str, Counter[str]]) -> Weights:
    weights = {}
    for syllable, row in counts.items():
        total = row.total()
        weights[syllable] = {letters: math.log(n / total) for letters, n in row.items() if n > 1}
    return weights


def _best_split(chinese: str, english: str, weights: Weights) -> list[str]:
    """The word cut into one piece a character; empty if it is no transliteration."""
    best: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}
    for char in chinese:
        row = weights.get(_syllable(char), {})
        reached: dict[int, tuple[float, list[str]]] = {}
        for start, (score, pieces) in best.items():
            for end in range(start + 1, min(len(english), start + LONGEST_CHUNK) + 1):
                total = score + row.get(english[start:end], -_UNSEEN_COST - end + start)
                if total > -20 - 2 * len(chinese) and (end not in reached or total > reached[end][0]):
                    reached[end] = (total, [*pieces, english[start:end]])
        best = reached
    score, pieces = best.get(len(english), (-math.inf, []))
    return pieces if score > -_WORST_COST * len(chinese) else []


def _write_channel(splits: Sequence[tuple[str, list[str]]], folder: Path) -> None:
    by_char: dict[str, Counter[str]] = defaultdict(Counter)
    by_syllable: dict[str, Counter[str]] = defaultdict(Counter)
    ahead: Counter[str] = Counter()  # how often these letters lay ahead when a character was chosen
    for zh, split in splits:
        for index, char in enumerate(zh):
            by_char[char][split[index]] += 1
            by_syllable[_syllable(char)][split[index]] += 1
            rest = "".join(split[index:])[:LONGEST_CHUNK]
            ahead.update(rest[:length] for length in range(1, len(rest) + 1))
    total = sum(row.total() for row in by_char.values())
    table: dict[str, Any] = {}
    characters = {}
    for char, own in by_char.items():
        shared = by_syllable[_syllable(char)]
        loan = _LOAN * own.total() / shared.total()
        counts = {letters: max(0, own[letters] - _DISCOUNT) + loan * n for letters, n in shared.items()}
        kept = sorted(counts, key=lambda letters: -counts[letters])
        kept = [letters for rank, letters in enumerate(kept) if rank < _CHUNKS_KEPT or own[letters]]
        weights = [(letters, round(math.log(counts[letters] / (ahead[letters] + 3)), 2)) for letters in kept]
        table[char] = sorted(weights, key=lambda item: -item[1])
        characters[char] = (round(-math.log(own.total() / total), 2), kept[0])
    StoredMap.write(folder / "spelling", table | _neighbour_bonuses(splits, by_char))
    write_json(folder / "spelling.json", characters)


def _neighbour_bonuses(
    splits: Sequence[tuple[str, list[str]]], by_char: dict[str, Counter[str]]
) -> dict[str, Weights]:
    """For two characters in a row: how far each pair of spellings was seen more often than by chance."""
    seen = Counter(pair for zh, split in splits for pair in pairwise(zip(zh, split, strict=True)))
    totals = {char: row.total() for char, row in by_char.items()}
    table: dict[str, Weights] = defaultdict(lambda: defaultdict(dict))
    for ((one, first), (two, second)), count in seen.items():
        chance = by_char[one][first] / totals[one] * by_char[two][second] / totals[two]
        table[one + two][first][second] = round(
            _BONUS_WEIGHT * math.log1p(count / _BONUS_SMOOTHING / chance), 1
        )
    return table


def _write_vocabulary(terms: Sequence[tuple[str, str]], folder: Path) -> None:
    counts: Counter[str] = Counter()
    personal: Counter[str] = Counter()
    for zh, en in terms:
        found = re.findall(r"\b[A-Z][a-z]{2,}\b", unaccented(en.title() if en.islower() else en))
        words = [word.lower() for word in found]
        counts.update(words)
        if "·" in zh or en.islower():
            personal.update(words)
    total = sum(count**_FLATTENING for count in counts.values())
    costs = {word: round(-math.log(count**_FLATTENING / total) / COST_STEP) for word, count in counts.items()}
    outlook: dict[str, int] = {}
    for word in sorted(costs, key=costs.__getitem__):
        for length in range(1, len(word) + 1):
            outlook.setdefault(word[:length], costs[word])
    trie = marisa_trie.Trie(sorted(outlook))
    trie.save(str(folder / "vocabulary.keys"))
    columns = np.zeros((3, len(trie)), np.uint8)
    for prefix, index in trie.items():
        share = personal[prefix] / max(1, counts[prefix])
        columns[:, index] = outlook[prefix], costs.get(prefix, NOT_A_WORD), round(255 * share)
    np.save(folder / "vocabulary.npy", columns)
