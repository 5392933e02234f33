"""How tables are written in a page's text: a line for each row, and a tab between cells."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from webon.errors import WebonError
from webon.files import limits
from webon.names.normalize import HAN

_LINE_BREAK = re.compile("[\n\r\v\f\x85\u2028\u2029]")
_SPACES = re.compile(r"\s+")


@dataclass
class GridCell:
    """`lines` are those of a document, where an empty one marks the edge of a table."""

    lines: list[str] = field(default_factory=list)
    columns: int = 1
    rows: int = 1


def cell_text(text: str) -> str:
    """On one line. Chinese has no spaces, so a name that was wrapped is whole again."""
    text = text.strip()

    def gap(match: re.Match[str]) -> str:
        wrapped = _LINE_BREAK.search(match[0]) and HAN.match(text[match.start() - 1])
        return "" if wrapped and HAN.match(text[match.end()]) else " "

    return _SPACES.sub(gap, text)


def row_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows of one width, without the empty ones."""
    width = max(map(len, rows), default=0)
    return ["\t".join(row) + "\t" * (width - len(row)) for row in rows if any(row)]


def spread(
    rows: Sequence[Sequence[GridCell]], label: str, tidy: Callable[[str], str] = cell_text
) -> list[list[str]]:
    """Each row's texts by column. A merged cell has its text in the first of its places."""
    free_from: list[int] = []  # for each column, the first row that no cell above reaches
    placed = []
    for number, row in enumerate(rows):
        texts: list[str] = []
        for cell in row:
            while len(texts) < len(free_from) and free_from[len(texts)] > number:
                texts.append("")
            start, end = len(texts), len(texts) + cell.columns
            if end > limits.MAX_COLUMNS:
                raise WebonError(f"{label} has more than the limit of {limits.MAX_COLUMNS:,} columns")
            if end * len(rows) > limits.MAX_PAGE_BYTES:
                raise limits.too_large(f"a table in {label}", limits.MAX_PAGE_BYTES)
            texts += [tidy("\n".join(cell.lines)), *[""] * (cell.columns - 1)]
            free_from[start:end] = [number + cell.rows] * cell.columns
        placed.append(texts)
    return placed


def set_apart(lines: list[str]) -> list[str]:
    return ["", *lines, ""] if lines else []


def page_text(lines: Iterable[str]) -> str:
    # Not strip(), which would take the empty cells off the first and last rows.
    return re.sub("\n{3,}", "\n\n", "\n".join(lines)).strip("\n")
