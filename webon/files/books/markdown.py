"""The tables of a Markdown file."""

import re
from functools import partial

from webon.files.books.sheet import Sheet
from webon.files.decoding import decoded_lines, flag_undecoded
from webon.files.rows import Row
from webon.files.source import Source

_PIPE = re.compile(r"(?<!\\)\|")


def markdown_sheets(source: Source, codec: str) -> list[Sheet]:
    def row(number: int, line: str) -> Row:
        return flag_undecoded(Row(number, _cells(line)), codec)

    tables: list[list[Row]] = []
    previous, is_in_table, is_in_code = "", False, False
    for number, line in enumerate(decoded_lines(source, codec), 1):
        if line.lstrip().startswith(("```", "~~~")):
            is_in_code = not is_in_code
        if is_in_table and _continues(tables[-1], line):
            tables[-1].append(row(number, line))
        else:
            is_in_table = not is_in_code and "|" in previous and is_rule(line)
            if is_in_table:
                tables.append([row(number - 1, previous)])
        previous = line
    return [Sheet(f"table {at}", partial(iter, rows)) for at, rows in enumerate(tables, 1)]


def is_rule(line: str) -> bool:
    """Whether this is the line of dashes under a table's header."""
    return "|" in line and "-" in line and not line.strip(" \t|:-")


def _continues(table: list[Row], line: str) -> bool:
    has_one_column = len(table[0].cells) == 1
    return bool(line.strip()) and not line.startswith("#") and ("|" in line or has_one_column)


def _cells(line: str) -> list[str]:
    inner = re.sub(r"(?<!\\)\|$", "", line.strip().removeprefix("|"))
    return [cell.strip().replace("\\|", "|") for cell in _PIPE.split(inner)]
