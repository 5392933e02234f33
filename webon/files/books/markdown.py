"""The tables of a Markdown file."""

import re
from collections.abc import Iterable
from functools import partial

from webon.files.books.sheet import Sheet
from webon.files.rows import Row

_PIPE = re.compile(r"(?<!\\)\|")


def markdown_sheets(lines: Iterable[str]) -> list[Sheet]:
    tables: list[list[Row]] = []
    previous, is_in_table, is_in_code = "", False, False
    for number, line in enumerate(lines, 1):
        is_in_code ^= line.lstrip().startswith(("```", "~~~"))
        if (
            is_in_table
            and line.strip()
            and ("|" in line or len(tables[-1][0].cells) == 1)
            and not line.startswith("#")
        ):
            tables[-1].append(Row(number, _cells(line)))
        else:
            is_in_table = not is_in_code and "|" in previous and is_rule(line)
            tables += [[Row(number - 1, _cells(previous))]] * is_in_table
        previous = line
    return [Sheet(f"table {at}", partial(iter, rows)) for at, rows in enumerate(tables, 1)]


def is_rule(line: str) -> bool:
    """Whether this is the line of dashes under a table's header."""
    return "|" in line and "-" in line and not line.strip(" \t|:-")


def _cells(line: str) -> list[str]:
    inner = re.sub(r"(?<!\\)\|$", "", line.strip().removeprefix("|"))
    return [cell.strip().replace("\\|", "|") for cell in _PIPE.split(inner)]
