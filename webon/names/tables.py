"""The linguistic tables in webon/data/tables: tab-separated, with # comments."""

import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parents[1] / "data" / "tables"


@cache
def rows(table: str) -> tuple[tuple[str, ...], ...]:
    lines = (_FOLDER / f"{table}.tsv").read_text(encoding="utf-8").splitlines()
    return tuple([tuple(line.split("\t")) for line in lines if line and line[0] != "#"])


def rows_in(folder: str, columns: int) -> list[tuple[str, ...]]:
    """The rows of every table in a folder, filled up with empty columns, and then the table's name."""
    tables = sorted(path.stem for path in (_FOLDER / folder).glob("*.tsv"))
    filled = []
    for table in tables:
        ending = (*[""] * columns, table)
        filled += [row + ending[len(row) :] for row in rows(f"{folder}/{table}")]
    return filled


@cache
def mapping(table: str) -> dict[str, str]:
    """The first column mapped to the second."""
    return {row[0]: row[1] for row in rows(table)}


@cache
def word_set(table: str, kind: str) -> frozenset[str]:
    """The space-separated words on the rows that have `kind` among the classes of their first column."""
    return frozenset(word for row in rows(table) if kind in row[0].split(",") for word in row[1].split())


@cache
def word_tuple(table: str, kind: str) -> tuple[str, ...]:
    """As `word_set`, for `str.startswith` and `str.endswith`."""
    return tuple(sorted(word_set(table, kind)))


def any_of(table: str, kind: str) -> str:
    """A pattern for the words of a class, the longest first."""
    words = sorted(word_set(table, kind), key=lambda word: (-len(word), word))
    return f"(?:{'|'.join(map(re.escape, words))})"
