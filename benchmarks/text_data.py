"""What the benchmarks of names in running text share."""

import argparse
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from webon.files.decoding import read_lines


def data_folder(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder that holds parallel/, mt-2021/, names/ and web/")
    return Path(parser.parse_args().data)


def records(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in read_lines(path)]


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0


def f_score(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall) if precision + recall else 0.0


def print_header(*headings: str) -> None:
    print(f"\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")


def print_row(label: str, values: Iterable[float | str], digits: int = 1) -> None:
    cells = (value if isinstance(value, str) else f"{value:.{digits}f}" for value in values)
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def names_in(record: dict[str, Any], side: str) -> list[tuple[str, str]]:
    """The gold names of one side of a pud-dev record, as (text, type)."""
    text = record["zh_simp" if side == "zh" else "en"]
    return [(text[start:end], kind) for start, end, kind in record[f"{side}_names"]]


def sure_pairs(record: dict[str, Any]) -> list[tuple[str, str, str]]:
    """(zh, en, type) for each type of which both sides have exactly one name."""
    pairs = []
    for kind in ("PER", "LOC", "ORG"):
        chinese, english = (
            [text for text, own in names_in(record, side) if own == kind] for side in ("zh", "en")
        )
        if len(chinese) == len(english) == 1:
            pairs.append((chinese[0], english[0], kind))
    return pairs
